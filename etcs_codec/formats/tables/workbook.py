"""A capture as a workbook: a row for each telegram, and a sheet for each packet."""

from __future__ import annotations

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from etcs_codec.codec import Field, Packet, RadioMessage, Telegram, layout_of
from etcs_codec.codec.tree import raw_text
from etcs_codec.errors import InputError
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.recorder import RecorderMessage
from etcs_codec.formats.files import replacing
from etcs_codec.formats.plain import printable
from etcs_codec.formats.spreadsheet import HEADING, Book, put
from etcs_codec.formats.text.views import sender

FORMAT = 1
MOST_CELLS = 2_000_000
"""The most cells in the workbook, which is built in memory. No sheet can then be too long."""
_LONGEST_SHEET_NAME, _WIDEST_COLUMN = 31, 44
_EARLIEST_DATE = datetime.datetime(1900, 3, 1)
"""The date from which Excel's calendar is right."""
_EXACT_IN_EXCEL = 10**15
_INDEX = re.compile(r"\[\d+\]")
_COMPUTED = ("NID_PACKET", "L_PACKET", "N_ITER", "L_TEXT")

_Row = dict[str, Any]


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[_Row] = []


def write_workbook(findings: Iterable[Found], path: Path) -> None:
    """Write a capture's decoded findings. Raises `InputError` as soon as they are too many."""
    tables: dict[tuple[Any, ...], _Table] = {(0,): _Table("Telegrams")}
    cells = 0
    for order, name, row in _rows(findings):
        row = {key: value for key, value in row.items() if value is not None}
        if (cells := cells + len(row)) > MOST_CELLS:
            cause = f"a workbook holds at most {MOST_CELLS:,} values; use --format parquet or csv"
            raise InputError(f"{path}: {cause}")
        tables.setdefault(order, _Table(name)).rows.append(row)
    book = Book(f"Decoded ETCS telegrams, format {FORMAT}")
    taken: Counter[str] = Counter()
    for _, table in sorted(tables.items()):
        name = table.name[:_LONGEST_SHEET_NAME]
        taken[name.lower()] += 1
        if (count := taken[name.lower()]) > 1:
            name = f"{name[: _LONGEST_SHEET_NAME - 4]} {count}"
        _fill(book, book.add_sheet(name), table.rows)
    with replacing(path) as scratch:
        scratch.write_bytes(book.finish())


def _rows(findings: Iterable[Found]) -> Iterator[tuple[tuple[Any, ...], str, _Row]]:
    """Each row, after its sheet's place among the sheets and its name."""
    count = 0
    for found in findings:
        whole = None if found.error else found.telegram
        count += whole is not None
        origin = {
            "file": found.file_name,
            "line": found.line_number,
            "time": found.time,
            "location_m": found.location_m,
            "source": found.source,
        }
        if found.error:
            yield (1,), "Errors", origin | {"error": str(found.error), "hex": found.digits or None}
        if found.record:
            carried = {"telegram": count if whole else None}
            yield (2,), "Recorder", origin | _recorded(found.record) | carried
        if whole is None:
            continue
        yield (0,), "Telegrams", {"telegram": count} | origin | _overview(whole)
        for place, packet in enumerate(whole.packets, 1):
            layout = layout_of(packet)
            title = layout.name if layout.number is None else f"{layout.number} {layout.name}"
            order = 3, layout.direction, 256 if layout.number is None else layout.number, title
            start = {
                "telegram": count,
                "time": found.time,
                "sender": sender(whole),
                "packet": place,
            }
            for row in _packet_rows(packet):
                yield order, title, start | row


def _overview(whole: Telegram | RadioMessage) -> _Row:
    fields = whole.fields()
    end = next((at for at, f in enumerate(fields) if f.name == "NID_PACKET"), len(fields))
    return {
        "sender": sender(whole),
        "version": whole.version,
        "packets": " ".join(str(packet.NID_PACKET) for packet in whole.packets),
        "bits": whole.bit_length,
        "hex": whole.hex(),
        **{_heading(field.path.partition(", ")[2], field): _value(field) for field in fields[:end]},
    }


def _recorded(record: RecorderMessage) -> _Row:
    country, group = record.reference_group or (None, None)
    brake, is_commanded = record.brake or (None, None)
    other = next((field for field in record.fields if field.name == "OTHER_DATA"), None)
    return {
        "NID_MESSAGE": record.number,
        "message": record.title,
        "recorded time": record.time,
        "speed (km/h)": record.speed_kmh,
        "mode": record.mode,
        "level": record.level,
        "NID_C": country,
        "NID_BG": group,
        "distance (m)": record.distance_m,
        "side": {True: "nominal", False: "reverse", None: None}[record.nominal_side],
        "NID_ENGINE": record.nid_engine,
        "peer": record.peer,
        "brake": brake and f"{brake}, {'' if is_commanded else 'not '}commanded",
        "error": record.error,
        "error in": record.faulty_group,
        "OTHER_DATA": other and _value(other),
    }


def _packet_rows(packet: Packet) -> Iterator[_Row]:
    """A row for each entry of its lists, which repeats the values of all that holds the entry."""
    entries: dict[str, _Row] = {"": {}}
    for field in packet.fields():
        is_unknown = field.name == "NID_PACKET" and field.spare
        if field.name in _COMPUTED and not is_unknown:
            continue
        path = field.path.partition(", ")[2]
        if field._variable.form == "text":
            values = entries.setdefault(path.rpartition(".")[0], {})
            key = _INDEX.sub("", path)
            values[key] = values.get(key, "") + chr(field.raw)
        else:
            entry = path if path.endswith("]") else path.rpartition(".")[0]
            key = _heading(_INDEX.sub("", path), field)
            entries.setdefault(entry, {})[key] = _value(field)
    for entry, values in entries.items():
        if entry or len(entries) == 1:
            holders = (own for name, own in entries.items() if not name or entry.startswith(name))
            row = {key: value for own in holders for key, value in own.items()}
            yield {"entry": entry or None} | row | values


def _heading(key: str, field: Field) -> str:
    """A variable's heading. Versions that name it differently share a column."""
    key = key.replace(field.name, field._variable.canonical)
    return f"{key} ({field.unit})" if field.unit else key


def _value(field: Field) -> Any:
    """The measure, or else the meaning in words, or else the raw number."""
    variable, value = field._variable, field.value
    if variable.form == "opaque":
        return value
    if variable.is_measure and value is not None:
        return value
    if field.spare and field.name != "NID_PACKET":
        return f"spare ({field.raw})"
    if (
        field.name.startswith("NID_")
        and isinstance(value, int)
        and field.raw not in variable.values
    ):
        return field.raw
    return field.meaning or (field.raw if field.raw < _EXACT_IN_EXCEL else raw_text(field))


def _columns(rows: Sequence[_Row]) -> list[str]:
    """Every row's keys, each new one behind the key that it follows in its row."""
    columns: list[str] = []
    for keys in dict.fromkeys(map(tuple, rows)):
        at = 0
        for key in keys:
            if key not in columns:
                columns.insert(at, key)
            at = max(at, columns.index(key) + 1)
    return columns


def _fill(book: Book, sheet: Any, rows: Sequence[_Row]) -> None:
    columns = {key: at for at, key in enumerate(_columns(rows) or ["telegram"])}
    widths = {key: len(key) + 3 for key in columns}
    for number, row in enumerate(rows, 1):
        for key, value in row.items():
            if isinstance(value, datetime.datetime | datetime.time):
                shown = _put_time(book, sheet, number, columns[key], value)
            else:
                shown = printable(value) if isinstance(value, str) else value
                put(sheet, number, columns[key], shown)
            widths[key] = max(widths[key], len(str(shown)))
    for key, column in columns.items():
        put(sheet, 0, column, key, book.format(HEADING))
        sheet.set_column(column, column, min(widths[key], _WIDEST_COLUMN) + 1)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)


def _put_time(
    book: Book, sheet: Any, row: int, column: int, time: datetime.datetime | datetime.time
) -> str:
    """Write a time, in UTC if it has a zone, since a date cell has none. Gives the cell's look."""
    look = "hh:mm:ss.000"
    if isinstance(time, datetime.datetime):
        if time.replace(tzinfo=None) < _EARLIEST_DATE:
            put(sheet, row, column, time.isoformat())
            return time.isoformat()
        look = f"yyyy-mm-dd {look}"
        if time.tzinfo:
            time, look = time.astimezone(datetime.UTC), f'{look} "UTC"'
    sheet.write_datetime(row, column, time.replace(tzinfo=None), book.format({"num_format": look}))
    return look
