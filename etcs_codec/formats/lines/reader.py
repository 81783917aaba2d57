"""Reading a line from a workbook or a folder of CSV files, with every fault at once."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import StrPath, read_bytes
from etcs_codec.formats.lines.cells import shown
from etcs_codec.formats.lines.csv_files import TEXT_ENDINGS, folder_grids
from etcs_codec.formats.lines.grids import MOST_BYTES, WORKBOOK_MARKS, Grid
from etcs_codec.formats.lines.headings import find_tables, missing_columns
from etcs_codec.formats.lines.items import Items, Known, read_items
from etcs_codec.formats.lines.settings import read_settings
from etcs_codec.formats.lines.tables import Findings, FoundSheet
from etcs_codec.track import Fault, Line, line_faults
from etcs_codec.track.line import km

_HARDLY_A_GRADIENT = 0.1
_HARDLY_A_TRACK_M = 1_000_000


def read_line(
    path: StrPath, *, encoding: str | None = None, warn: Callable[[str], object] | None = None
) -> Line:
    """The line in a workbook (.xlsx, .xls, .ods), or in a folder with a CSV file for each sheet.

    Raises `InputError` with every fault, each by sheet and cell. `warn` is told of each sheet or
    column that is not read; without it they become Python warnings. `encoding` is that of the CSV
    files, for when it is neither Unicode nor a Western European code page.
    """
    findings = Findings()
    grids = _grids(Path(path), encoding, findings)
    tables = find_tables(grids, str(path), findings)
    keywords: dict[str, Any] = {}
    key_places: dict[str, str] = {}
    if "line" in tables:
        keywords, key_places = read_settings(tables.pop("line"), findings)
    items = _read_sheets(tables, findings)
    keywords |= {sheet: found.records for sheet, found in items.items()}
    line = Line(**{"tracks": (), "signals": (), **keywords})

    _warn_of_wrong_units(line, tables, items, findings)
    reported = set(findings.faults)
    for fault in line_faults(line):
        if fault.sheet == "line":
            place = key_places.get(fault.column, str(path))
            findings.refuse(place, f"{fault.column}: {fault.message}")
        elif not (reported and _follows_from_another(fault, tables, items)):
            place = _place(fault, tables, items)
            if place not in reported:
                findings.refuse(place, fault.message)

    if line.trains:
        _judge_trains(tables["trains"], items["trains"], findings)

    for message in findings.warnings:
        if warn:
            warn(message)
        else:
            warnings.warn(message, stacklevel=2)
    if findings.faults:
        places = sorted(findings.faults, key=lambda place: _reading_order(place, grids))
        raise InputError(*(f"{at}: {cause}" for at in places for cause in findings.faults[at]))
    return line


def _grids(path: Path, encoding: str | None, findings: Findings) -> list[Grid]:
    if path.is_dir():
        return folder_grids(path, encoding, findings.warn)
    data = read_bytes(path, limit=MOST_BYTES)
    if data.startswith(WORKBOOK_MARKS):
        from etcs_codec.formats.lines.workbook import workbook_grids

        return workbook_grids(path, data)
    if path.suffix.lower() in TEXT_ENDINGS:
        raise InputError(f"{path}: a CSV file is only one sheet; give the folder that holds them")
    raise InputError(f"{path}: not a workbook (.xlsx, .xls, .ods) or a folder of CSV files")


def _read_sheets(tables: dict[str, FoundSheet], findings: Findings) -> dict[str, Items]:
    """Read the sheets. The tracks give the others their extent; the jumps, where a length ends."""
    known = Known()
    for sheet in {"tracks", "points", "signals"} & tables.keys():
        known.names[sheet] = _names(tables[sheet], tables[sheet].rows)
    if "tracks" in tables and "jumps" in tables:
        # Read on trial, since the tracks need the jumps, which need the tracks.
        known.jumps = read_items(tables["jumps"], Known(), Findings()).records
    items = {}
    for sheet in sorted(tables, key=lambda sheet: (sheet != "tracks", sheet != "jumps")):
        items[sheet] = read_items(tables[sheet], known, findings)
        if sheet == "jumps":
            known.jumps = items[sheet].records
        elif sheet == "tracks" and items[sheet].records:
            ends = [end for track in items[sheet].records for end in (track.from_m, track.to_m)]
            known.extent = min(ends), max(ends)
    return items


def _warn_of_wrong_units(
    line: Line, tables: dict[str, FoundSheet], items: dict[str, Items], findings: Findings
) -> None:
    if 0 < max((abs(row.permille) for row in line.gradients), default=0) < _HARDLY_A_GRADIENT:
        cause = "every gradient is below 0.1 per mille; are the cells formatted as per cent?"
        findings.warn(tables["gradients"].grid.label, cause)
    for index, track in enumerate(line.tracks):
        if track.to_m - track.from_m >= _HARDLY_A_TRACK_M:
            cause = f"read as {km(track.to_m)}; if these are metres, head the columns from_m, to_m"
            findings.warn(tables["tracks"].place(items["tracks"].rows[index], "to_km"), cause)


def _judge_trains(table: FoundSheet, trains: Items, findings: Findings) -> None:
    """Refuse, on a row with no other fault, a train whose braking cannot be worked out."""
    from etcs_codec.braking.train import train_of

    for row, train in zip(trains.rows, trains.records, strict=True):
        is_whole = not missing_columns(table.sheet, set(table.columns))
        if is_whole and not any(table.place(row, c) in findings.faults for c in table.columns):
            try:
                train_of(train)
            except UsageError as error:
                cause = str(error).removeprefix(f"train {train.name}: ")
                column, _, rest = cause.partition(": ")
                if column in table.columns:
                    findings.refuse(table.place(row, column), rest)
                else:
                    findings.refuse(table.place(row, "brake_percentage"), cause)


def _names(table: FoundSheet, rows: Iterable[int]) -> set[str]:
    return {shown(table.cell(row, "name")) for row in rows}


def _follows_from_another(
    fault: Fault, tables: dict[str, FoundSheet], items: dict[str, Items]
) -> bool:
    """Whether `fault` may be no more than the trace of a row or column that could not be read."""
    if fault.sheet not in tables:
        return True
    table, found = tables[fault.sheet], items[fault.sheet]
    if fault.column in missing_columns(table.sheet, set(table.columns)):
        return True
    if fault.index is None or fault.message.startswith("no gradient"):
        return bool(found.lost_rows)
    lacking = {sheet for sheet, each in items.items() if each.lost_rows}
    if "jumps" in lacking and "exist" in fault.message:
        return True
    if fault.sheet in ("routes", "groups") and lacking - {"routes", "groups", "trains", "objects"}:
        return fault.column in ("from_signal", "to_signal", "via", "signal", "track")
    if fault.sheet == "tracks" or "tracks" not in tables:
        return False
    if "name" not in tables["tracks"].columns:
        return "track" in fault.message
    lost = _names(tables["tracks"], items["tracks"].lost_rows)
    return any(f"track {name} " in f"{fault.message} " for name in lost) or (
        bool(lost) and fault.message.startswith("lies outside the line")
    )


def _place(fault: Fault, tables: dict[str, FoundSheet], items: dict[str, Items]) -> str:
    table = tables.get(fault.sheet)
    if table is None or fault.index is None:
        return table.grid.label if table else fault.sheet
    return table.place(items[fault.sheet].rows[fault.index], fault.column)


def _reading_order(place: str, grids: list[Grid]) -> tuple[int, int, int, str]:
    """A sort key for faults: by sheet, row and column, after what concerns the whole file."""
    labels = [grid.label for grid in grids]
    if place in labels:
        return labels.index(place), 0, 0, ""
    if (found := re.fullmatch(r"(?s)(.*)!([A-Z]+)([0-9]+)", place)) and found[1] in labels:
        return labels.index(found[1]), int(found[3]), len(found[2]), found[2]
    return -1, 0, 0, ""
