"""What a sheet shows its author that its columns do not tell the planner."""

from __future__ import annotations

import re
from dataclasses import replace
from decimal import Decimal

from etcs_codec.codec.numbers import conversion_hint, converted, unit_named
from etcs_codec.formats.lines.cells import Cell, shown
from etcs_codec.formats.lines.columns import folded, spellings
from etcs_codec.formats.lines.sheets import SETTINGS
from etcs_codec.formats.lines.tables import Findings, FoundSheet

_NUMERIC = ("km", "length", "number")
_TOTALS = spellings("total,totals,sum,totales,suma")


def without_row_of_units(table: FoundSheet, findings: Findings) -> FoundSheet:
    """A first row of only units or dashes belongs to the headings, and must agree with them."""
    if table.sheet is SETTINGS or not table.rows:
        return table
    row = table.rows[0]
    texts = ((c, shown(table.cell(row, c.name)).strip("()[]-–")) for c in table.sheet.columns)
    units = [(column, text) for column, text in texts if text]
    if not all(column.unit and unit_named(unit) for column, unit in units):
        return table
    for column, unit in units:
        own = "m" if column.name in table.in_metres else column.unit
        if converted(Decimal(1), unit, own) != 1:
            cause = f"this column is in {unit}, but is read in {own}: convert its numbers"
            findings.refuse(table.place(row, column.name), cause)
    return replace(table, rows=table.rows[1:])


def report_oversights(table: FoundSheet, top: int, filled: list[int], findings: Findings) -> None:
    """Report the oversights of a sheet. `top` is the row of headings; `filled` omits remarks."""
    titles = [shown(cell) for cell in table.grid.rows[top]]
    report_headless_cells(table, titles, findings)
    if table.grid.separator == ",":
        _report_split_numbers(table, titles, findings)
    for row in filled:
        if row < top and _looks_like_an_item(table, row):
            findings.refuse(table.grid.place(row, 0), "this row lies above the headings")
        elif row < top and sum(_is_number(table.cell(row, name)) for name in table.columns) > 1:
            cause = "this row of numbers lies above the headings, so it is not read"
            findings.warn(table.grid.place(row, 0), cause)
        elif row < top:
            _report_units_in_title(table, row, findings)
    for index in table.unit_columns if table.sheet is not SETTINGS else ():
        _report_other_units(table, index, findings)
    _report_what_seems_withdrawn(table, top, findings)
    for row in table.rows[-1:]:
        if folded(next(filter(None, map(shown, table.grid.rows[row])))) in _TOTALS:
            cause = "this looks like a row of totals, and is read all the same; put # before it"
            findings.warn(table.grid.place(row, 0), cause)


def report_headless_cells(table: FoundSheet, titles: list[str], findings: Findings) -> None:
    first = next(index for index, title in enumerate(titles) if title)
    warned = set()
    for row in table.rows:
        for index, cell in enumerate(table.grid.rows[row]):
            if (index < len(titles) and titles[index]) or not shown(cell):
                continue
            place = table.grid.place(row, index)
            if index > first:
                cause = f"{shown(cell)[:40]!r} has no heading; did a comma split a cell in two?"
                findings.refuse(place, cause)
            elif index not in warned:
                findings.warn(place, "this column has no heading, so it is not read")
                warned.add(index)


def _report_split_numbers(table: FoundSheet, titles: list[str], findings: Findings) -> None:
    """Report numbers that a decimal comma has cut in two, pushing digits into an unread column."""
    kinds = {column.name: column.holds for column in table.sheet.columns}
    numeric = {i for name, i in table.columns.items() if kinds[name] in _NUMERIC or name == "value"}
    read = set(table.columns.values())
    for unread in (
        i for i, title in enumerate(titles) if title and i not in read and i - 1 in read
    ):
        for row in table.rows:
            cells = [shown(cell) for cell in table.grid.rows[row][: unread + 1]]
            if len(cells) <= unread or not cells[unread].isdigit():
                continue
            pairs = ((i, ",".join(cells[i : i + 2])) for i in sorted(numeric) if i < unread)
            if split := [pair for pair in pairs if re.fullmatch(r"-?[0-9]+,[0-9]+", pair[1])]:
                index, number = split[-1]
                cause = (
                    f"{cells[unread]!r} is not read; if {number} is one number, put it in quotes"
                )
                findings.warn(table.grid.place(row, index), cause)
                break


def _looks_like_an_item(table: FoundSheet, row: int) -> bool:
    """Whether a row is no title: sorting a sheet can move its headings down among the items."""
    if table.sheet is SETTINGS:
        return False
    needed = [c for c in table.sheet.columns if c.required and c.name in table.columns]
    texts = [(column, shown(table.cell(row, column.name))) for column in needed]
    return len(texts) > 1 and all(
        text[:1].isdigit() if column.holds == "km" else text for column, text in texts
    )


def _is_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"-?[0-9][0-9.,+]*", shown(cell)))


def _units(table: FoundSheet) -> set[str]:
    """The units in which the table's columns are read."""
    columns = [column for column in table.sheet.columns if column.name in table.columns]
    return {"m" if c.name in table.in_metres else c.unit for c in columns if c.unit}


def _report_units_in_title(table: FoundSheet, row: int, findings: Findings) -> None:
    units = _units(table)
    for index, cell in enumerate(table.grid.rows[row]):
        for word in re.findall(
            r"(?i)(?:\b(?:in|en) |[(\[])([^\s\d()\[\],;.]+)|\b(mph)\b", shown(cell)
        ):
            unit = unit_named("".join(word))
            if unit and unit not in units and (own := _own_unit(unit, units)):
                cause = f"this title speaks of {unit}, but the numbers are read as {own}"
                findings.warn(table.grid.place(row, index), cause)


def _own_unit(unit: str, units: set[str]) -> str | None:
    """The one of `units` that measures what `unit` does."""
    return next((own for own in sorted(units) if conversion_hint(Decimal(1), unit, own)), None)


def _report_other_units(table: FoundSheet, index: int, findings: Findings) -> None:
    units = _units(table)
    for row in table.rows:
        cells = table.grid.rows[row]
        text = shown(cells[index]) if index < len(cells) else ""
        if text.strip("-–") and all(converted(Decimal(1), text, own) != 1 for own in units):
            place = table.grid.place(row, index)
            if own := _own_unit(text, units):
                findings.refuse(place, f"this row is in {text}, but is read in {own}: convert it")
            else:
                findings.warn(place, f"{text[:40]!r} is no unit of this sheet, so it is not read")


def _report_what_seems_withdrawn(table: FoundSheet, top: int, findings: Findings) -> None:
    grid, advice = table.grid, "and is read all the same; delete it, or put # before it"
    for index in sorted(table.columns.values()):
        if any(index in hidden for hidden in grid.hidden_columns):
            findings.warn(grid.place(top, index), f"this column is hidden, {advice}")
    for row in table.rows if grid.struck or grid.hidden_rows else ():
        used = sorted(index for name, index in table.columns.items() if table.cell(row, name) != "")
        if struck := [index for index in used if (row, index) in grid.struck]:
            what = "row" if len(struck) > 1 else "cell"
            findings.warn(grid.place(row, struck[0]), f"this {what} is struck through, {advice}")
        elif used and row in grid.hidden_rows:
            findings.warn(grid.place(row, used[0]), f"this row is hidden, {advice}")
