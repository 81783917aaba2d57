"""The cells of a folder of CSV files, whatever their separator and code page."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from etcs_codec.errors import InputError
from etcs_codec.formats.files import StrPath, read_bytes, text_stream
from etcs_codec.formats.lines.columns import Sheet, folded, is_remark
from etcs_codec.formats.lines.grids import (
    MOST_BYTES,
    MOST_ROWS,
    MOST_TITLE_ROWS,
    WORKBOOK_MARKS,
    Grid,
    size_fault,
)
from etcs_codec.formats.lines.sheets import SETTINGS, SHEETS, sheets_named_in

TEXT_ENDINGS = (".csv", ".tsv", ".txt")
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods")
_SEPARATORS = ";,\t|"
# Only within a word: elsewhere, Windows's dash and apostrophe would pass for a Macintosh ñ and í.
_SPANISH_LETTER = (
    r"(?<=[A-Za-z])[áéíóúü](?=[a-z])|(?<=[AEIOUaeiouáéíóú])ñ(?=[aeiouáéíóú])"
    r"|(?<=[A-Z])[ÁÉÍÓÚÑ](?=[A-Z])"
)
# As in King’s, don’t and l’est
_APOSTROPHE = r"(?<=[A-Za-z])’(?:s|t|d|m|ll|re|ve)\b|\b[DdLlOo]’(?=[aeiouh][a-z]{2})"
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
# What systems and `etcs plan` leave beside the user's files
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")
_PLAN_FILES = ("plan.json", "plan.xlsx", "report.html", "trackside.xml")


def folder_grids(
    folder: Path, encoding: str | None, warn: Callable[[str, str], None]
) -> list[Grid]:
    """Every CSV file. Whatever else is there is named, unless its name marks it as a remark."""
    try:
        files = sorted(folder.iterdir(), key=lambda file: file.name)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    files = [file for file in files if not _is_no_input(file)]
    sheets = [file for file in files if file.suffix.lower() in TEXT_ENDINGS and not file.is_dir()]
    grids = [csv_grid(file, encoding) for file in sheets]
    read = {sheet.name for grid in grids for sheet in sheets_named_in(grid.name)}
    for file in files:
        if file in sheets:
            continue
        is_workbook = file.suffix.lower() in _WORKBOOK_ENDINGS
        if is_workbook and not sheets:
            raise InputError(f"{folder}: holds no CSV files; did you mean {file}?")
        meant = [s.name for s in sheets_named_in(file.stem) if s is not SETTINGS]
        if is_workbook and meant and read.isdisjoint(meant):
            grids.append(Grid(meant[0], file.name, fault="in a folder, save it as CSV"))
        elif file.is_dir():
            warn(file.name, "a folder within the line's folder is not read")
        else:
            warn(file.name, "is no CSV file, so it is not read as part of the line")
    return grids


def _is_no_input(file: Path) -> bool:
    name = file.name.lower()
    if name.startswith((".", "~$")) or name in _SYSTEM_FILES or is_remark(file.stem):
        return True
    of_a_plan = file if file.is_dir() else file.parent if name in _PLAN_FILES else None
    return of_a_plan is not None and os.path.exists(of_a_plan / "plan.json")


def csv_grid(source: StrPath, encoding: str | None, sheets: Sequence[Sheet] = SHEETS) -> Grid:
    """A CSV file, cut at the separator that best brings out the headings of one of `sheets`."""
    file = Path(source)
    name = file.name.lower().removesuffix(file.suffix.lower()).removesuffix(".csv")
    data = read_bytes(source, limit=MOST_BYTES)
    text = text_stream(io.BytesIO(data), encoding or _code_page(data)).read().rstrip("\x1a\x00")
    if data.startswith(WORKBOOK_MARKS) or "\x00" in text:
        return Grid(name, file.name, fault="not text; save it as CSV")
    separator = max(_SEPARATORS, key=lambda separator: _words_found(text, separator, sheets))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in islice(reader, MOST_ROWS + 1):
            if any(_swallows_rows(cell, separator, row) for cell in row):
                return Grid(name, file.name, fault=f"row {len(rows) + 1} has an unclosed quote")
            rows.append(row)
    except csv.Error as error:
        return Grid(name, file.name, fault=f"row {len(rows) + 1} cannot be read: {error}")
    if fault := size_fault(len(rows), max(map(len, rows), default=0)):
        return Grid(name, file.name, fault=fault)
    warning = None
    if not text.strip():
        warning = "the file is empty"
    elif not encoding and _seems_garbled(data, text):
        warning = "some text may be in another code page; name it with --encoding"
    return Grid(name, file.name, rows, warning=warning, separator=separator)


def _seems_garbled(data: bytes, text: str) -> bool:
    """Whether a Western code page has given what no Western word has: three accents in a row."""
    run = re.search(r"[^\x00-\x7f]{3}", text)
    return bool(run and b"\x00" not in data and run[0].encode() not in data)


def _swallows_rows(cell: str, separator: str, row: list[str]) -> bool:
    """Whether a quoted cell runs on over what were meant as further rows."""
    return any(line.count(separator) >= max(len(row) - 2, 1) for line in cell.split("\n")[1:])


def _code_page(data: bytes) -> str | None:
    """For what is not UTF-8, the one of Excel's CSV code pages that gives most likely words."""
    try:
        data.decode()
    except UnicodeDecodeError:
        letters = {
            page: len(re.findall(f"{_SPANISH_LETTER}|{_APOSTROPHE}", data.decode(page, "replace")))
            for page in _CODE_PAGES
        }
        best = max(letters, key=letters.__getitem__)
        mixed = re.search("[áéíóúñ]", data.decode(errors="ignore"))
        return None if best == "cp1252" or mixed else best
    return None


def _words_found(text: str, separator: str, sheets: Sequence[Sheet]) -> tuple[int, int]:
    """How well a separator splits the top of a file: into headings, or else into any cells."""
    headings = cells = 0
    for line in islice(io.StringIO(text), MOST_TITLE_ROWS):
        words = {folded(word) for word in line[:2000].split(separator)}
        if len(words) > 1:
            headings = max(headings, *(len(words & sheet.headings.keys()) for sheet in sheets))
            cells += 1
    return headings if headings > 1 else 0, cells
