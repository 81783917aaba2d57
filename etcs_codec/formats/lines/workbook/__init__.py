"""The cells of a workbook: .xlsx, .xls or .ods."""

from __future__ import annotations

import io
import zlib
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import cast
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from defusedxml import ElementTree
from python_calamine import (
    CalamineError,
    CalamineSheet,
    PasswordError,
    SheetVisibleEnum,
    load_workbook,
)

from etcs_codec.errors import InputError
from etcs_codec.formats.lines.columns import is_remark
from etcs_codec.formats.lines.grids import MOST_CELLS, ZIP_MARK, Grid, size_fault
from etcs_codec.formats.lines.workbook import ods, xlsx
from etcs_codec.formats.lines.workbook.formatting import CellPlace, SheetFormatting, Style
from etcs_codec.formats.lines.workbook.number_formats import as_shown

MOST_UNPACKED_BYTES = 200_000_000

_XLSB_WORKBOOK = "xl/workbook.bin"
_DAMAGE = (
    *(CalamineError, BadZipFile, zlib.error, ElementTree.ParseError, ExpatError),
    *(EOFError, LookupError, OSError, RuntimeError, StopIteration, ValueError),
)


def workbook_grids(path: Path, data: bytes, *, every: bool = False) -> list[Grid]:
    """The sheets; unless `every`, without those whose names mark them as remarks."""

    def is_wanted(name: str) -> bool:
        return every or not is_remark(name.strip())

    try:
        by_sheet = _read_formatting(data, is_wanted) if data.startswith(ZIP_MARK) else {}
        workbook = load_workbook(io.BytesIO(data))
        return [
            _grid(
                workbook.get_sheet_by_name(sheet.name),
                by_sheet.get(sheet.name, SheetFormatting(sheet.name)),
                is_hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in workbook.sheets_metadata
            if is_wanted(sheet.name)
        ]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except PasswordError:
        raise InputError(f"{path}: the workbook has a password; save it without one") from None
    except _DAMAGE as error:
        cause = "damaged, too large, protected by a password, or not a workbook"
        raise InputError(f"{path}: {cause} ({error})") from None
    except BaseException as error:
        # Calamine reports some damage by a Rust panic, whose class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{path}: damaged, or not a workbook") from None


def _read_formatting(data: bytes, is_wanted: Callable[[str], bool]) -> dict[str, SheetFormatting]:
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(f"unpacks to over the limit of {MOST_UNPACKED_BYTES:,} bytes")
        members = {name.lower() for name in archive.namelist()}
        if xlsx.WORKBOOK in members:
            return xlsx.read_formatting(archive, is_wanted)
        if ods.CONTENT in archive.namelist():
            return ods.read_formatting(archive)
        if _XLSB_WORKBOOK not in members:
            raise ValueError("it holds no sheets")
        return {}


def _grid(sheet: CalamineSheet, formatting: SheetFormatting, *, is_hidden: bool) -> Grid:
    last_row, last_column = sheet.end or (-1, -1)
    if fault := size_fault(last_row + 1, last_column + 1):
        return Grid(sheet.name, sheet.name, fault=fault)
    rows = sheet.to_python(skip_empty_area=False)
    rows += [[] for _ in range(formatting.rows - len(rows))]
    for cells in rows:
        cells += [""] * (formatting.columns - len(cells))
    conditional = _conditional_formats(formatting)
    for row, column in formatting.styles.keys() | conditional.keys():
        if type(number := rows[row][column]) in (int, float):
            own = formatting.styles.get((row, column), Style()).code
            rows[row][column] = as_shown(
                cast(float, number), own, conditional.get((row, column), ())
            )
    for (row, column), text in formatting.lost.items():
        rows[row][column] = text
    # A value that is merged over several rows holds for each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or formatting.merged:
        for cells in rows[top + 1 : bottom + 1]:
            if left < min(len(cells), len(rows[top])) and any(cell != "" for cell in cells):
                cells[left] = rows[top][left]
    warnings = ["the sheet is hidden, and is read all the same"] * is_hidden
    if any(style.struck for *_, style in formatting.conditional):
        warnings.append("a conditional format may strike cells through; they are read all the same")
    return Grid(
        sheet.name,
        sheet.name,
        rows,
        warning="; ".join(warnings) or None,
        hidden_rows=formatting.hidden_rows,
        hidden_columns=formatting.hidden_columns,
        struck={place for place, style in formatting.styles.items() if style.struck},
    )


def _conditional_formats(formatting: SheetFormatting) -> dict[CellPlace, list[str]]:
    """The number formats that conditions may give each cell."""
    found: dict[CellPlace, list[str]] = {}
    cells = 0
    for all_rows, all_columns, style in dict.fromkeys(formatting.conditional):
        rows = range(all_rows.start, min(all_rows.stop, formatting.rows))
        columns = range(all_columns.start, min(all_columns.stop, formatting.columns))
        if style.code and (cells := cells + len(rows) * len(columns)) > MOST_CELLS:
            raise InputError(
                f"{formatting.name}: conditional formats cover over {MOST_CELLS:,} cells"
            )
        for place in product(rows, columns) if style.code else ():
            found.setdefault(place, []).append(style.code)
    return found
