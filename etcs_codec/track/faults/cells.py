"""Values that are wrong in themselves, whatever the rest of the line says."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.track.faults.fault import Fault
from etcs_codec.track.line import Line
from etcs_codec.track.line.columns import columns_of, occurrence_of, sheets_of
from etcs_codec.track.parameters import NATIONAL_VALUES, PARAMETERS, NumberSpec, value_fault

SHEETS = tuple(sheet.name for sheet in sheets_of(Line))
_OCCURRENCE = NumberSpec("", "", 0, 99, 1)
_MOST_JUMPS = 500


def can_be_placed(line: Line) -> bool:
    """Whether a line's numbers are fit to be compared and added."""
    values = (v for sheet in SHEETS for item in getattr(line, sheet) for v in vars(item).values())
    is_finite = all(value.is_finite() for value in values if isinstance(value, Decimal))
    return is_finite and len(line.jumps) <= _MOST_JUMPS


def _column_faults(item: object, record: type) -> Iterator[tuple[str, str]]:
    for name, attribute, column in columns_of(record):
        value = getattr(item, attribute)
        if value is not None and (cause := column.fault_of(value)):
            yield name, cause
        occurrence = getattr(item, occurrence_of(name), 0) if column.holds == "km" else 0
        if occurrence and (cause := _OCCURRENCE.fault(Decimal(occurrence))):
            yield name, cause


def setting_faults(line: Line) -> Iterator[Fault]:
    causes: list[tuple[str, str | None]] = list(_column_faults(line, Line))
    for table, pairs in ((NATIONAL_VALUES, line.national_values), (PARAMETERS, line.parameters)):
        causes += [(key, value_fault(table, key, value)) for key, value in pairs]
        causes += [(key, "given twice") for key, value in pairs if dict(pairs)[key] != value]
    return (Fault("line", None, key, cause) for key, cause in causes if cause)


def cell_faults(line: Line) -> Iterator[Fault]:
    if not line.tracks:
        yield Fault("tracks", None, "", "the line has no tracks")
    if len(line.jumps) > _MOST_JUMPS:
        yield Fault("jumps", None, "", f"a line may have at most {_MOST_JUMPS} jumps")
    for sheet, record, _ in sheets_of(Line):
        for index, item in enumerate(getattr(line, sheet)):
            yield from (Fault(sheet, index, *fault) for fault in _column_faults(item, record))
