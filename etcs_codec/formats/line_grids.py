"""The cells of a workbook or of a folder of CSV files, before they have any meaning."""

from __future__ import annotations

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from etcs_codec.errors import InputError
from etcs_codec.formats.files import read_bytes, text_stream
from etcs_codec.formats.line_cells import Cell
from etcs_codec.formats.line_sheets import SETTINGS, SHEET_NAMES, SHEETS, folded, is_remark

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

MOST_BYTES = 20_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ROWS = 100_000
MOST_CELLS = 5_000_000
MOST_TITLE_ROWS = 100

_TEXT_ENDINGS = (".csv", ".tsv", ".txt")
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)
_SEPARATORS = ";,\t|"
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})([0-9]{1,9})"[^<>/]*>')


@dataclass(frozen=True)
class Grid:
    """A sheet or CSV file. `label` names it in messages; `fault` says why it has no rows."""

    name: str
    label: str
    rows: Sequence[Sequence[Cell]] = ()
    fault: str | None = None

    def place(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it, from indices that count from 0: `signals!C14`."""
        return f"{self.label}!{_letters(column)}{row + 1}"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def read_grids(path: Path, encoding: str | None) -> list[Grid]:
    """Every sheet of a line, but for those whose names mark them as remarks."""
    if path.is_dir():
        return _folder_grids(path, encoding)
    data = read_bytes(path, limit=MOST_BYTES)
    if data.startswith((_ZIP, _OLE)):
        return _workbook_grids(path, data)
    if path.suffix.lower() in _TEXT_ENDINGS:
        raise InputError(f"{path}: a CSV file is only one sheet; give the folder that holds them")
    raise InputError(f"{path}: not a workbook (.xlsx, .xls, .ods) or a folder of CSV files")


def _folder_grids(folder: Path, encoding: str | None) -> list[Grid]:
    try:
        files = sorted(folder.iterdir(), key=lambda file: file.name)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    grids, workbooks = [], []
    for file in files:
        # Office programs and macOS leave files of their own beside the user's.
        if file.name.startswith((".", "~$")) or is_remark(file.stem) or file.is_dir():
            continue
        if file.suffix.lower() in _TEXT_ENDINGS:
            grids.append(_csv_grid(file, encoding))
        elif file.suffix.lower() in _WORKBOOK_ENDINGS:
            workbooks.append(file)
    read = {SHEET_NAMES.get(folded(grid.name), SETTINGS).name for grid in grids}
    for file in workbooks:
        if not grids:
            raise InputError(f"{folder}: holds no CSV files; did you mean {file}?")
        sheet = SHEET_NAMES.get(folded(file.stem), SETTINGS)
        if sheet is not SETTINGS and sheet.name not in read:
            grids.append(Grid(file.stem, file.name, fault="in a folder, save it as CSV"))
    return grids


def _csv_grid(file: Path, encoding: str | None) -> Grid:
    name = file.name.lower().removesuffix(file.suffix.lower()).removesuffix(".csv")
    data = read_bytes(file, limit=MOST_BYTES)
    text = text_stream(io.BytesIO(data), encoding or _code_page(data)).read().rstrip("\x1a\x00")
    if data.startswith((_ZIP, _OLE)) or "\x00" in text:
        return Grid(name, file.name, fault="not text; save it as CSV")
    separator = max(_SEPARATORS, key=lambda separator: _words_found(text, separator))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in islice(reader, MOST_ROWS + 1):
            if any(_swallows_rows(cell, separator, row) for cell in row):
                return Grid(name, file.name, fault=f"row {len(rows) + 1} has an unclosed quote")
            rows.append(row)
    except csv.Error as error:
        return Grid(name, file.name, fault=f"row {len(rows) + 1} cannot be read: {error}")
    if fault := _size_fault(len(rows), max(map(len, rows), default=0)):
        return Grid(name, file.name, fault=fault)
    return Grid(name, file.name, rows)


def _swallows_rows(cell: str, separator: str, row: list[str]) -> bool:
    """Whether a quoted cell runs on over what were meant as further rows."""
    return any(line.count(separator) >= max(len(row) - 2, 1) for line in cell.split("\n")[1:])


def _code_page(data: bytes) -> str | None:
    """For what is not UTF-8, the one of Excel's CSV code pages that gives most Spanish letters."""
    try:
        data.decode()
    except UnicodeDecodeError:
        letters = {
            page: len(re.findall("[áéíóúñüÁÉÍÓÚÑ]", data.decode(page, "replace")))
            for page in _CODE_PAGES
        }
        best = max(letters, key=letters.__getitem__)
        mixed = re.search("[áéíóúñ]", data.decode(errors="ignore"))
        return None if best == "cp1252" or mixed else best
    return None


def _words_found(text: str, separator: str) -> tuple[int, int]:
    """How well a separator splits the top of a file: into headings, or else into any cells."""
    headings = cells = 0
    for line in islice(io.StringIO(text), MOST_TITLE_ROWS):
        words = {folded(word) for word in line[:2000].split(separator)}
        if len(words) > 1:
            headings = max(headings, *(len(words & sheet.headings.keys()) for sheet in SHEETS))
            cells += 1
    return headings if headings > 1 else 0, cells


def _size_fault(rows: int, columns: int) -> str | None:
    if rows > MOST_ROWS:
        return f"goes beyond the limit of {MOST_ROWS:,} rows"
    if rows * columns > MOST_CELLS:
        return f"{rows:,} rows of {columns:,} columns are over the limit of {MOST_CELLS:,} cells"
    return None


def _workbook_grids(path: Path, data: bytes) -> list[Grid]:
    from python_calamine import CalamineError, PasswordError, load_workbook

    try:
        if data.startswith(_ZIP):
            _check_unpacked_size(path, data)
        workbook = load_workbook(io.BytesIO(data))
        names = [name for name in workbook.sheet_names if not is_remark(name.strip())]
        return [_sheet_grid(workbook.get_sheet_by_name(name)) for name in names]
    except PasswordError:
        raise InputError(f"{path}: the workbook has a password; save it without one") from None
    except (CalamineError, *_UNPACKING_ERRORS) as error:
        raise InputError(f"{path}: damaged, or not a workbook: {error}") from None
    except BaseException as error:
        # The library's Rust half reports some damage by a panic, whose class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        raise InputError(f"{path}: damaged, or not a workbook") from None


def _check_unpacked_size(path: Path, data: bytes) -> None:
    """Refuse before the library sets memory aside for every cell up to the furthest one."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(f"{path}: unpacks to over the limit of {MOST_UNPACKED_BYTES:,} bytes")
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                continue
            rows, letters = 0, b""
            for found in _FILLED_CELL.finditer(archive.read(name)):
                rows = max(rows, int(found[2]))
                letters = max(letters, found[1].rjust(3))
            columns = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters.strip())))
            if fault := _size_fault(rows, columns):
                raise InputError(f"{path}: {Path(name).stem}: {fault}")


def _sheet_grid(sheet: CalamineSheet) -> Grid:
    last_row, last_column = sheet.end or (-1, -1)
    if fault := _size_fault(last_row + 1, last_column + 1):
        return Grid(sheet.name, sheet.name, fault=fault)
    rows = sheet.to_python(skip_empty_area=False)
    # A value that is merged over several rows holds for each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row) and any(cell != "" for cell in row):
                row[left] = rows[top][left]
    return Grid(sheet.name, sheet.name, rows)
