"""The formatting of an OpenDocument workbook's sheets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import product
from zipfile import ZipFile

from etcs_codec.errors import InputError
from etcs_codec.formats.lines.cells import UNCALCULATED
from etcs_codec.formats.lines.workbook.formatting import Attributes, SheetFormatting, Style, scan
from etcs_codec.formats.lines.workbook.ods_styles import OdsStyles

CONTENT = "content.xml"

# A few bytes can repeat a space, or a cell, without end.
_MOST_CHARACTERS = 100_000_000
_CELLS = ("table-cell", "covered-table-cell")
_PARAGRAPHS = ("p", "h")


def read_formatting(archive: ZipFile) -> dict[str, SheetFormatting]:
    """The formatting of every sheet. None is left out, since calamine loads them all."""
    scanner = _OdsScanner()
    for member in ("styles.xml", CONTENT):
        if member in archive.namelist():
            with archive.open(member) as xml:
                scan(xml, scanner.start, scanner.end, scanner.text)
    return scanner.by_sheet


@dataclass
class _Cell:
    """A cell so far. `text` is its own, without that of a drawing or comment anchored to it."""

    attributes: Attributes
    length: int
    text: str = ""
    depth: int = 0
    in_paragraph: bool = False
    has_drawing: bool = False
    struck: bool = False


class _OdsScanner:
    def __init__(self) -> None:
        self.by_sheet: dict[str, SheetFormatting] = {}
        self._formatting = SheetFormatting("")
        self._styles = OdsStyles()
        self._style, self._conditional = cache(self._styles.named), cache(self._styles.conditional)
        self._column_styles: list[tuple[range, str]] = []
        self._rows = self._columns = range(0)
        self._row: Attributes = {}
        self._cell: _Cell | None = None
        self._characters = 0

    def start(self, tag: str, prefixed: Attributes) -> None:
        attributes = {key.rpartition(":")[2]: value for key, value in prefixed.items()}
        if self._cell:
            self._start_within(self._cell, tag, attributes)
        elif tag in _CELLS:
            self._columns = _next(self._columns, attributes.get("number-columns-repeated"))
            if "error" in (value for key, value in prefixed.items() if key.endswith("value-type")):
                attributes["value-type"] = "error"
            self._cell = _Cell(attributes, len(attributes.get("string-value", "")))
        elif tag == "table-column":
            self._columns = _next(self._columns, attributes.get("number-columns-repeated"))
            self._note_column(attributes)
        elif tag == "table-row":
            self._rows = _next(self._rows, attributes.get("number-rows-repeated"))
            self._row, self._columns = attributes, range(0)
        elif tag == "table":
            self._formatting = SheetFormatting(
                attributes.get("name", ""), self._formatting.cells_so_far
            )
            self.by_sheet[self._formatting.name] = self._formatting
            self._rows = self._columns = range(0)
            self._column_styles = []
        else:
            self._styles.start(tag, attributes)

    def _start_within(self, cell: _Cell, tag: str, attributes: Attributes) -> None:
        cell.depth += 1
        if cell.depth == 1:
            cell.in_paragraph = tag in _PARAGRAPHS
            cell.has_drawing |= not cell.in_paragraph
        if tag == "s":
            cell.length += abs(int(attributes.get("c", 1)))
        if cell.in_paragraph:
            cell.text += " " * (tag in (*_PARAGRAPHS, "s", "tab", "line-break"))
            cell.struck |= self._style(attributes.get("style-name", "")).struck

    def _note_column(self, attributes: Attributes) -> None:
        if attributes.get("visibility", "visible") != "visible":
            self._formatting.hidden_columns.append(self._columns)
        name = attributes.get("default-cell-style-name", "")
        if self._style(name) != Style() or self._conditional(name):
            self._column_styles.append((self._columns, name))

    def text(self, text: str) -> None:
        if self._cell is None:
            self._styles.text(text)
            return
        self._cell.length += len(text)
        if self._cell.in_paragraph and self._cell.depth:
            self._cell.text += text

    def end(self, tag: str) -> None:
        cell = self._cell
        if cell is None:
            self._styles.end(tag)
        elif cell.depth:
            cell.depth -= 1
        else:
            self._cell = None
            if cell.length or {"value-type", "value", "formula"} & cell.attributes.keys():
                self._note_cell(cell)

    def _note_cell(self, cell: _Cell) -> None:
        formatting, attributes, rows, columns = (
            self._formatting,
            cell.attributes,
            self._rows,
            self._columns,
        )
        formatting.reach(rows[-1], columns[-1])
        self._characters += cell.length * len(rows) * len(columns)
        if self._characters > _MOST_CHARACTERS:
            raise InputError(f"its cells are over the limit of {_MOST_CHARACTERS:,} characters")
        if self._row.get("visibility", "visible") != "visible":
            formatting.hidden_rows.update(rows)
        if (spanned := int(attributes.get("number-rows-spanned", 1))) > 1:
            formatting.merged.append(((rows[0], columns[0]), (rows[0] + spanned - 1, columns[0])))
        of_column = next((name for span, name in self._column_styles if columns[0] in span), "")
        name = attributes.get("style-name") or self._row.get("default-cell-style-name", of_column)
        style, kind, text = self._style(name), attributes.get("value-type"), cell.text.strip()
        style = Style("0%" if kind == "percentage" else style.code, style.struck or cell.struck)
        if style != Style():
            formatting.styles.update(dict.fromkeys(product(rows, columns), style))
        formatting.conditional += [(rows, columns, each) for each in self._conditional(name)]
        if kind == "error":
            shown = text if text.startswith("#") else "#N/A"
        elif "formula" in attributes and not (kind or cell.length):
            shown = UNCALCULATED
        elif cell.has_drawing and kind in (None, "string") and "string-value" not in attributes:
            shown = text
        else:
            return
        formatting.lost.update(dict.fromkeys(product(rows, columns), shown))


def _next(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + max(int(repeated or 1), 1))
