"""The tables of a plan's workbook and of a work order's."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from etcs_codec.errors import InputError
from etcs_codec.formats.spreadsheet import CENTRED, HEADING, KM, LEFT, Book, Value, put
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.line import km

HEX = {"font_name": "Consolas", "font_size": 9, **LEFT}
RED = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
AMBER = {"font_color": "#7F6000", "bg_color": "#FFEB9C"}
RULE = {"top": 1, "top_color": "#BFC7D1"}
_MOST_ROWS = 1_048_576  # Excel's own limits.
_MOST_HEIGHT = 409
_LINE_HEIGHT = 15
_FILTER_WIDTH = 5


class SheetColumn(NamedTuple):
    """A column of a sheet, widened to hold its heading. `key` names its value in a row."""

    key: str
    heading: str
    width: int = 0
    style: dict[str, Any] = LEFT


Row = dict[str, Value]
KM_COLUMN = SheetColumn("km", "km", 12, KM | CENTRED)


def km_column(say: Wording) -> SheetColumn:
    return KM_COLUMN._replace(heading=say("km"))


def km_cell(position_m: Decimal, occurrence: int) -> Value:
    """A km as a number or, if it exists twice, as the line's sheets write it."""
    return km(position_m, occurrence).removeprefix("km ") if occurrence else position_m / 1000


class SheetTable:
    """Rows under a heading that stays in view, with a filter. `top` rows are left free above."""

    def __init__(
        self,
        book: Book,
        name: str,
        columns: Sequence[SheetColumn],
        rows: Iterable[Row],
        top: int = 0,
    ) -> None:
        self.sheet = sheet = book.add_sheet(name)
        self._book, self._top, self._last = book, top, top
        self._keys = [column.key for column in columns]
        widths = [max(column.width, len(column.heading) + _FILTER_WIDTH) for column in columns]
        sheet.set_row(top, 22)
        for index, column in enumerate(columns):
            sheet.set_column(index, index, widths[index])
            alignment = CENTRED if column.style["align"] == "center" else LEFT
            put(sheet, top, index, column.heading, book.format(HEADING, alignment))
        styles = [book.format({"valign": "top"}, column.style) for column in columns]
        wrapped = [
            (c.key, w) for c, w in zip(columns, widths, strict=True) if "text_wrap" in c.style
        ]
        for row in rows:
            self._last += 1
            if self._last == _MOST_ROWS:
                raise InputError(f"the sheet {name} needs more than Excel's {_MOST_ROWS:,} rows")
            for index, key in enumerate(self._keys):
                put(sheet, self._last, index, row[key], styles[index])
            if wrapped:
                lines = max(_lines(row[key], width) for key, width in wrapped)
                sheet.set_row(self._last, min(_LINE_HEIGHT * lines, _MOST_HEIGHT))
        sheet.freeze_panes(top + 1, 0 if top else 1)
        sheet.repeat_rows(top)
        sheet.autofilter(top, 0, self._last, len(columns) - 1)
        sheet.set_footer("&L&A&R&P / &N")

    def mark(self, key: str, rule: dict[str, Any]) -> None:
        """Give a column a conditional format."""
        self._conditional(self._keys.index(key), self._keys.index(key), rule)

    def colour(self, key: str, text: str, colours: dict[str, str]) -> None:
        """Colour the cells of a column that hold a text."""
        rule = {"type": "cell", "criteria": "==", "value": f'"{text}"'}
        self.mark(key, rule | {"format": self._book.format(colours)})

    def rule_off(self, key: str) -> None:
        """Draw a line above each row in which a column has another value."""
        letter = chr(ord("A") + self._keys.index(key))
        differs = f"=${letter}{self._top + 2}<>${letter}{self._top + 1}"
        rule = {"type": "formula", "criteria": differs, "format": self._book.format(RULE)}
        self._conditional(0, len(self._keys) - 1, rule)

    def print_up_to(self, key: str) -> None:
        """Leave a column, and those after it, off the paper."""
        self.sheet.print_area(0, 0, self._last, self._keys.index(key) - 1)

    def _conditional(self, first: int, last: int, rule: dict[str, Any]) -> None:
        if self._last > self._top:
            self.sheet.conditional_format(self._top + 1, first, self._last, last, rule)


def _lines(value: Value, width: int) -> int:
    return sum(max(len(textwrap.wrap(line, width)), 1) for line in str(value or "").split("\n"))
