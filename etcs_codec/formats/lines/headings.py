"""Which grid is which sheet, where its headings are, and which rows hold its items."""

from __future__ import annotations

import re
from collections.abc import Iterator

from etcs_codec.codec.numbers import unit_named
from etcs_codec.formats.lines.cells import SPREADSHEET_ERROR, shown
from etcs_codec.formats.lines.columns import (
    ColumnHeading,
    Sheet,
    folded,
    is_remark,
    is_unit_heading,
    lookalike,
)
from etcs_codec.formats.lines.grids import MOST_TITLE_ROWS, Grid
from etcs_codec.formats.lines.oversights import (
    report_headless_cells,
    report_oversights,
    without_row_of_units,
)
from etcs_codec.formats.lines.settings import stated_format
from etcs_codec.formats.lines.sheets import (
    REQUIRED_SHEETS,
    SETTINGS,
    SHEET_NAMES,
    SHEETS,
    sheets_named_in,
)
from etcs_codec.formats.lines.tables import Findings, FoundSheet

_HOW_TO_LEAVE_OUT = "or put # before its name to leave it out"
_WITH_A_UNIT = re.compile(
    r"(.+?)(?: ?[(\[] ?(?P<bracket>[^()\[\]]+)[)\]]|[ _](?:in |en )?([^ _]+))"
)


def find_tables(grids: list[Grid], where: str, findings: Findings) -> dict[str, FoundSheet]:
    """The sheets that can be read, by their English names."""
    named: dict[str, Grid] = {}
    # Exact names go first, so that `signals (old)` never takes the place of `signals`.
    for grid in sorted(grids, key=lambda grid: folded(grid.name) not in SHEET_NAMES):
        sheet = SHEET_NAMES.get(folded(grid.name)) or _sheet_within_name(grid)
        if sheet is None:
            _report_unknown_sheet(grid, findings)
        elif sheet.name in named:
            cause = f"{named[sheet.name].label} is the {sheet.name} sheet already; join the two"
            findings.refuse(grid.label, f"{cause}, {_HOW_TO_LEAVE_OUT}")
        else:
            named[sheet.name] = grid
            if folded(grid.name) not in SHEET_NAMES:
                findings.warn(grid.label, f"read as the {sheet.name} sheet")
    tables = {}
    stated = None
    for sheet in SHEETS:
        if sheet.name in named and _is_the_users_own(sheet, named[sheet.name], stated):
            wanted = ", ".join(missing_columns(sheet, heading_row(sheet, named[sheet.name])[1]))
            findings.warn(named[sheet.name].label, f"has no heading {wanted}, so it is not read")
        elif sheet.name in named:
            if table := found_sheet(sheet, named[sheet.name], findings):
                tables[sheet.name] = table
                stated = stated_format(table) if sheet is SETTINGS else stated
        elif sheet.name in REQUIRED_SHEETS:
            findings.refuse(where, f"there is no {sheet.name} sheet")
    return tables


def _is_the_users_own(sheet: Sheet, grid: Grid, stated: int | None) -> bool:
    """Whether a line of an earlier format means something else by a sheet such as `trains`."""
    if sheet.since <= (stated or 1) or grid.fault:
        return False
    found = heading_row(sheet, grid)[1]
    texts = [text for row in grid.rows for cell in row if (text := shown(cell))]
    if _gives_ranges(sheet) and any(text[0].isdigit() for text in texts):
        return bool(stated) and not found & {"from_km", "to_km"}  # Else a limit might be lost.
    return bool(texts and missing_columns(sheet, found)) and (bool(stated) or len(found) < 2)


def _gives_ranges(sheet: Sheet) -> bool:
    return "from_km" in missing_columns(sheet, set())


def _sheet_within_name(grid: Grid) -> Sheet | None:
    """The sheet that is meant by a name such as `03 Señales`, if the headings bear it out."""
    for sheet in sheets_named_in(grid.name):
        if not missing_columns(sheet, heading_row(sheet, grid)[1]):
            return sheet
    return None


def _report_unknown_sheet(grid: Grid, findings: Findings) -> None:
    """Refuse what may hold part of the line, since a plan without it could be unsafe."""
    if not grid.fault and not any(shown(cell) for row in grid.rows for cell in row):
        return
    close = lookalike(grid.name, SHEET_NAMES)
    if close and not _is_the_users_own(SHEET_NAMES[close], grid, None):
        cause = f"no such sheet; name it {SHEET_NAMES[close].name}"
        findings.refuse(grid.label, f"{cause}, {_HOW_TO_LEAVE_OUT}")
        return
    for sheet in SHEETS:
        columns = heading_row(sheet, grid)[1]
        has_a_range = _gives_ranges(sheet) and {"from_km", "to_km"} & columns and len(columns) > 1
        if has_a_range or (sheet.name != "objects" and not missing_columns(sheet, columns)):
            names = ", ".join(sheet.name for sheet in SHEETS)
            cause = f"no such sheet, yet it seems to describe the line; name it one of {names}"
            findings.refuse(grid.label, f"{cause}, {_HOW_TO_LEAVE_OUT}")
            return
    findings.warn(grid.label, "no such sheet, so it is not read")


def heading_row(sheet: Sheet, grid: Grid) -> tuple[int, set[str]]:
    """The first row that names most of the sheet's columns, and those columns."""
    best: tuple[int, set[str]] = (0, set())
    for index, row in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        headings = (sheet.heading(shown(cell)) for cell in row if cell and isinstance(cell, str))
        columns = {heading.column.name for heading in headings if heading}
        if len(columns) > len(best[1]):
            best = index, columns
    return best


def missing_columns(sheet: Sheet, columns: set[str]) -> list[str]:
    present = columns | {"to_km"} if "length_m" in columns else columns
    return [c.name for c in sheet.columns if c.required and c.name not in present]


def found_sheet(sheet: Sheet, grid: Grid, findings: Findings) -> FoundSheet | None:
    if grid.fault:
        findings.refuse(grid.label, grid.fault)
        return None
    if grid.warning:
        findings.warn(grid.label, grid.warning)
    top, found = heading_row(sheet, grid)
    filled = list(_filled_rows(sheet, grid, top if len(found) > 1 else len(grid.rows), findings))
    if sheet is SETTINGS and len(found) < 2:
        return _headless_settings(grid, filled, findings)
    if not filled and sheet.name not in REQUIRED_SHEETS:
        return None
    if len(found) < 2:
        wanted = ", ".join(missing_columns(sheet, set()))
        findings.refuse(grid.label, f"no row of headings was found; it needs {wanted}")
        return None
    titles = [shown(cell) for cell in grid.rows[top]]
    headings = _headings(sheet, grid, top, findings)
    for name in missing_columns(sheet, found):
        findings.refuse(grid.label, f"row {top + 1} has no heading {name}")
    # Headings come again on each page of a sheet that was laid out for printing.
    rows = tuple(i for i in filled if i > top and list(map(shown, grid.rows[i])) != titles)
    columns = {heading.column.name: index for index, heading in headings.items()}
    in_metres = frozenset(h.column.name for h in headings.values() if h.in_metres)
    units = tuple(index for index, title in enumerate(titles) if is_unit_heading(title))
    table = without_row_of_units(FoundSheet(sheet, grid, columns, in_metres, rows, units), findings)
    report_oversights(table, top, filled, findings)
    return table


def _filled_rows(sheet: Sheet, grid: Grid, top: int, findings: Findings) -> Iterator[int]:
    """The rows that are neither blank nor remarks. A # in a column of notes is only a note."""
    titles = map(shown, grid.rows[top]) if top < len(grid.rows) else ()
    notes = {index for index, title in enumerate(titles) if is_remark(title)}
    for row, cells in enumerate(grid.rows):
        texts = {index: text for index, cell in enumerate(cells) if (text := shown(cell))}
        if not texts:
            continue
        first, *others = [t for index, t in texts.items() if index not in notes or row < top] or [
            "#"
        ]
        if row == top or not first.startswith("#") or SPREADSHEET_ERROR.fullmatch(first):
            yield row
            if row > top and next(iter(texts.values())) == "#":
                cause = "a # in this column leaves nothing out, so the row is read"
                findings.warn(grid.place(row, min(texts)), cause)
        elif others and (first[1:2].isalnum() or any(re.match(r"-?\d", text) for text in others)):
            # It may as well be a name, such as #1, or an item that was left out for a while.
            findings.warn(grid.place(row, 0), "this row starts with #, so it is not read")


def _headings(sheet: Sheet, grid: Grid, top: int, findings: Findings) -> dict[int, ColumnHeading]:
    titles = dict(enumerate(map(shown, grid.rows[top])))
    titles = {index: title for index, title in titles.items() if title and not is_remark(title)}
    headings: dict[int, ColumnHeading] = {}
    unknown = []
    for index, title in titles.items():
        heading = sheet.heading(title)
        if heading is None:
            unknown.append(index)
        elif any(heading.column is other.column for other in headings.values()):
            cause = f"{title!r} is a second {heading.column.name} column; remove it"
            findings.refuse(grid.place(top, index), f"{cause}, {_HOW_TO_LEAVE_OUT}")
        else:
            headings[index] = heading
    present = {heading.column.name for heading in headings.values()}
    absent = {
        word: h.column.name for word, h in sheet.headings.items() if h.column.name not in present
    }
    for index in unknown:
        place, title = grid.place(top, index), titles[index]
        if wrong_unit := _in_another_unit(title, sheet, present):
            findings.refuse(place, wrong_unit)
        elif close := lookalike(title, absent):
            cause = f"no such column as {title!r}; name it {absent[close]}"
            findings.refuse(place, f"{cause}, {_HOW_TO_LEAVE_OUT}")
        else:
            findings.warn(place, f"no such column as {title!r}, so it is not read")
    return headings


def _in_another_unit(title: str, sheet: Sheet, present: set[str]) -> str | None:
    """The fault of `Speed (mph)`, which a new heading alone would not mend."""
    if found := _WITH_A_UNIT.fullmatch(title):
        heading, unit = sheet.heading(found[1]), found["bracket"] or found[3]
        column = heading.column if heading and (found["bracket"] or unit_named(unit)) else None
        if column and column.unit and column.name not in present:
            if unit_named(unit):
                return f"{title!r} is in {unit}: convert its numbers to {column.unit}"
            advice = f"convert its numbers to {column.unit} if need be, and head it {column.name}"
            return f"cannot tell the unit of {title!r}: {advice}"
    return None


def _headless_settings(grid: Grid, filled: list[int], findings: Findings) -> FoundSheet | None:
    """Keys and values need no headings: they start at the first row with two cells."""
    for row in filled:
        used = [index for index, cell in enumerate(grid.rows[row]) if shown(cell)]
        if len(used) > 1:
            columns = {"key": used[0], "value": used[0] + 1}
            table = FoundSheet(
                SETTINGS, grid, columns, frozenset(), tuple(filled[filled.index(row) :])
            )
            report_headless_cells(table, [""] * used[0] + list(columns), findings)
            return table
    if filled:
        findings.refuse(grid.label, "no keys and values were found; they go in two columns")
    return None
