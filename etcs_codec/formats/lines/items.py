"""The rows of a sheet as tracks, points, signals and the rest."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from etcs_codec.formats.lines import cells
from etcs_codec.formats.lines.cells import Cell, CellError
from etcs_codec.formats.lines.columns import LineColumn, folded, spellings
from etcs_codec.formats.lines.positions import ANYWHERE, KmRange, PositionReader
from etcs_codec.formats.lines.tables import Findings, FoundSheet
from etcs_codec.track.line import Jump, km, level_name

_EVERY_TRACK = spellings("all,todas,todos")
_STRAIGHT = str.maketrans("’\u2018\u00b4`\u2032\u2010\u2011–—", "'''''----")
_ReadCells = dict[tuple[str, str, str], dict[str, Any]]
"""What each column's different cells gave, since a long table repeats them."""


@dataclass
class Known:
    """What the sheets that are read first tell the others. `names` are by sheet."""

    names: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    axes: set[str] = field(default_factory=set)
    extent: KmRange | None = None
    jumps: Sequence[Jump] = ()


@dataclass
class Items:
    """The records of a sheet, each with its row, and the rows that could not be placed."""

    records: list[Any] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    lost_rows: list[int] = field(default_factory=list)


def read_items(table: FoundSheet, known: Known, findings: Findings) -> Items:
    """Read every row. One with a faulty cell is kept if it has a place, to be judged further."""
    items = Items()
    positions = PositionReader(table, known.extent, findings)
    read: _ReadCells = {}
    for row in table.rows:
        used = [column for column in table.columns if table.cell(row, column) != ""]
        if not used:
            continue
        if len(used) == 1:
            cause = "this row is not complete; if it is a remark, start it with #"
            findings.refuse(table.place(row, used[0]), cause)
            items.lost_rows.append(row)
            continue
        values = _row_values(table, row, positions, known, findings, read)
        unread = [c for c in table.sheet.columns if c.required and c.attribute not in values]
        if any(column.holds in ("km", "track", "signal") for column in unread):
            items.lost_rows.append(row)
            continue
        for column in unread:
            values[column.attribute] = 0 if column.holds in ("number", "whole") else f"?{row}"
        if any(column.name == "name" for column in table.sheet.columns):
            values.setdefault("name", "")
        items.records.append(table.sheet.record(**values))
        items.rows.append(row)
    return items


def _row_values(
    table: FoundSheet,
    row: int,
    positions: PositionReader,
    known: Known,
    findings: Findings,
    read: _ReadCells,
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for column in table.sheet.columns:
        cell = table.cell(row, column.name)
        if cell == "":
            by_length = column.name == "to_km" and "length_m" in table.columns
            headed = column.name in table.columns or by_length
            if column.required and headed and not (by_length and table.cell(row, "length_m") != ""):
                findings.refuse(table.place(row, column.name), f"{column.name} is empty")
            continue
        if (key := (column.name, repr(cell), getattr(cell, "unit", ""))) in read:
            values |= read[key]
            continue
        with findings.at(table.place(row, column.name)):
            if column.holds != "length":
                read[key] = _cell_values(cell, column, positions, known)
                values |= read[key]
            elif "from_m" in values:
                _end_by_length(values, positions.length_m(row, values["from_m"]), known.jumps)
    # The km after a jump is where the jump is, so it need not say which it is.
    is_jump = table.sheet.record is Jump
    if is_jump and values.pop("to_occurrence", 0) == 1 and values.get("from_m", 0) > values["to_m"]:
        findings.refuse(table.place(row, "to_km"), "after a jump back, this km is not its first")
    return values


def _cell_values(
    cell: Cell, column: LineColumn, positions: PositionReader, known: Known
) -> dict[str, Any]:
    if column.holds == "km":
        cell, occurrence = cells.without_occurrence(cell)
        position_m = positions.position_m(cell, column.name)
        return {column.attribute: position_m, column.occurrence: occurrence}
    if column.holds == "signal":
        return {column.attribute: _signal(cells.text_in(cell), positions, known)}
    return {column.attribute: value_in(cell, column, known)}


def _end_by_length(values: dict[str, Any], length_m: Decimal, jumps: Sequence[Jump]) -> None:
    start_m, end_m = values["from_m"], cells.tidy(values["from_m"] + length_m)
    low, high = sorted((start_m, end_m))
    within = [jump for jump in jumps if low <= jump.from_m < high]
    if within and "to_m" not in values:
        raise CellError(f"the km jump at {km(within[0].from_m)}, so give to_km, not a length")
    ends = (end_m, end_m + sum(jump.to_m - jump.from_m for jump in within))
    if values.setdefault("to_m", end_m) not in ends:
        raise CellError(f"this length ends at {km(ends[1])}, not {km(values['to_m'])}")


def value_in(cell: Cell, column: LineColumn, known: Known) -> object:
    """What a cell holds, in a column of any kind but positions, lengths and signals."""
    if column.read:
        return column.read(cell)
    match column.holds:
        case "number" if column.unit == "m":
            return cells.number_in(cell, "m", lambda metres: metres <= ANYWHERE[1])
        case "number":
            return cells.number_in(cell, column.unit, cells.is_small)
        case "steps":
            return cells.steps_in(cell, column.unit, column.step_unit)
        case "whole":
            return cells.whole_in(cell)
        case "digits":
            return cells.digits_in(cell)
        case "code":
            return cells.code_in(cell, column)
        case "track":
            return _name(cells.text_in(cell), known.names["tracks"])
        case "tracks":
            return (
                ()
                if _means_all(cell, known.names["tracks"])
                else _list(cell, known.names["tracks"])
            )
        case "points":
            return _list(cell, known.names["points"])
        case "levels":
            return _levels(cell)
    text = cells.text_in(cell)
    if column.name == "axis" and known.extent is None:
        known.axes.add(_name(text, known.axes))
    return _name(text, known.axes) if column.name == "axis" else text


def _signal(text: str, positions: PositionReader, known: Known) -> str:
    """`S1`, or `S1@17.228` or `S1@17.228@2` however its km is typed. A track may stand for it."""
    signals, tracks = known.names["signals"], known.names["tracks"]
    if (name := _name(text, signals | tracks)) in signals | tracks or "@" not in text:
        return name
    name, typed, *track = (part.strip() for part in text.split("@"))
    cell, occurrence = cells.without_occurrence(typed)
    at = km(positions.position_m(cell, ""), occurrence).removeprefix("km ")
    return "@".join([_name(name, signals), at, *(_name(each, tracks) for each in track)])


def _means_all(cell: Cell, names: Collection[str]) -> bool:
    text = _name(cells.text_in(cell), names)
    return text not in names and (text == "*" or folded(text) in _EVERY_TRACK)


def _name(text: str, names: Collection[str]) -> str:
    """A name as its own sheet spells it, where only case, a curly mark or a `.0` differs."""
    if text in names:
        return text

    def plain(name: str) -> str:
        return re.sub(r"^([0-9]+)[.,]0$", r"\1", name).casefold().translate(_STRAIGHT)

    alike = [name for name in names if plain(name) == plain(text)]
    return alike[0] if len(alike) == 1 else text


def _list(cell: Cell, names: Collection[str]) -> tuple[str, ...]:
    text = _name(cells.text_in(cell), names)
    if text in names:
        return (text,)
    # Where the decimal mark is a comma, a spreadsheet makes `1,2` a number, and `1,10` 1.1.
    if isinstance(cell, float) and text.partition(".")[2] + "0" in names:
        raise CellError("the spreadsheet made this list a number; separate the names with ;")
    found: list[str] = []
    for part in filter(None, re.split(r" ?[,;|] ?", text)):
        words = [_name(word, names) for word in re.split(r" (?:y|and) | ?[ /.+&] ?", part)]
        is_list = _name(part, names) not in names and all(word in names for word in words)
        found += words if is_list else [_name(part, names)]
    return tuple(found or [text])


def _levels(cell: Cell) -> tuple[str, ...]:
    if isinstance(cell, float) and not cell.is_integer():
        return tuple(cells.text_in(cell).split("."))
    text = re.sub(r"(?i)\b(level|nivel|stm|ntc) (?=[0-9])", r"\1", cells.text_in(cell))
    return tuple(level_name(word) or word for word in re.split(r"[ ,;|/>]+", text) if word)
