"""What the template and the plan's workbook share: one look, and text that stays text."""

from __future__ import annotations

import datetime
import struct
from collections.abc import Sequence
from decimal import Decimal
from io import BytesIO
from typing import Any
from zipfile import ZipFile

import xlsxwriter

INK = "#1F3A5F"
HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK, "valign": "vcenter"}
TITLE = {"bold": True, "font_size": 16, "font_color": INK}
QUIET = {"font_color": "#5F6B7A"}
LEFT = {"align": "left", "indent": 1}
CENTRED = {"align": "center"}
WRAPPED = {"text_wrap": True, "valign": "top"}
KM = {"num_format": "0.000##"}

# A real time would make two workbooks of the same input differ.
_CREATED = datetime.datetime(2000, 1, 1)

_UNIX = 3

Value = str | int | float | Decimal | None


class Book:
    """An XlsxWriter workbook in memory, whose formats are given as dicts."""

    def __init__(self, title: str) -> None:
        self._data = BytesIO()
        self._workbook = xlsxwriter.Workbook(self._data, {"in_memory": True})
        self._workbook.set_properties({"title": title, "created": _CREATED})
        self._formats: dict[str, Any] = {}

    def add_sheet(self, name: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        # Names such as track 1 are text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def format(self, *parts: dict[str, Any]) -> Any:
        merged = {key: value for part in parts for key, value in part.items()}
        if repr(merged) not in self._formats:
            self._formats[repr(merged)] = self._workbook.add_format(merged)
        return self._formats[repr(merged)]

    def finish(self) -> bytes:
        """The .xlsx file."""
        self._workbook.close()
        return as_made_anywhere(self._data.getvalue())


def as_made_anywhere(archive: bytes) -> bytes:
    """A zip file without the mark of the system that made it, which differs on Windows."""
    data = bytearray(archive)
    with ZipFile(BytesIO(archive)) as members:
        at = members.start_dir
    while data[at : at + 4] == b"PK\x01\x02":
        data[at + 5] = _UNIX
        at += 46 + sum(struct.unpack_from("<3H", data, at + 28))  # Its name, extra and comment.
    return bytes(data)


def put(sheet: Any, row: int, column: int, value: Value, style: Any = None) -> None:
    """Write a cell. Text is never taken for a formula, a link or a number."""
    if value is None or value == "":
        sheet.write_blank(row, column, None, style)
    elif not isinstance(value, str):
        sheet.write_number(row, column, float(value), style)
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would take this for its own XML of rich text.
        sheet.write_rich_string(row, column, "<", "r", value[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, value, style)


def put_row(sheet: Any, row: int, values: Sequence[Value], style: Any = None) -> None:
    for column, value in enumerate(values):
        put(sheet, row, column, value, style)
