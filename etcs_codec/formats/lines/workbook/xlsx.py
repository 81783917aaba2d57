"""The formatting of an Excel workbook's sheets."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from zipfile import ZipFile

from defusedxml import ElementTree

from etcs_codec.formats.lines.cells import UNCALCULATED
from etcs_codec.formats.lines.grids import MOST_CELLS
from etcs_codec.formats.lines.workbook.formatting import (
    Attributes,
    CellPlace,
    SheetFormatting,
    Style,
    scan,
)

WORKBOOK = "xl/workbook.xml"

_STYLES, _TEXTS = "xl/styles.xml", "xl/sharedstrings.xml"
_BUILT_IN_FORMATS = {
    **dict.fromkeys(("9", "10", "67", "68"), "0%"),
    **dict.fromkeys(("12", "13", "69", "70"), "# ?/?"),
}
_TRUE = ("1", "true")
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,7})\$?([0-9]{1,10})")


def read_formatting(
    archive: ZipFile, is_wanted: Callable[[str], bool]
) -> dict[str, SheetFormatting]:
    members = {name.lower(): name for name in archive.namelist()}
    book = ElementTree.fromstring(archive.read(members[WORKBOOK]))
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    # A program that writes formulas without working them out asks for this, and stores 0.
    is_stale = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    sheet_of_styles = archive.read(members[_STYLES]) if _STYLES in members else b"<styleSheet/>"
    styles, conditional = _styles(sheet_of_styles)
    struck = _struck_texts(archive, members[_TEXTS]) if _TEXTS in members else set()
    by_sheet, cells = {}, 0
    for sheet in book.iterfind(".//{*}sheet"):
        name = sheet.attrib["name"]
        if is_wanted(name):
            link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
            member = posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
            by_sheet[name] = SheetFormatting(name, cells)
            scanner = _XlsxScanner(by_sheet[name], styles, conditional, struck, is_stale)
            with archive.open(members[member.lower()]) as xml:
                scan(xml, scanner.start, scanner.end, scanner.text)
            cells = by_sheet[name].cells_so_far
    return by_sheet


def _styles(xml: bytes) -> tuple[dict[str, Style], dict[str, Style]]:
    """The styles of cells and of conditional formats that matter, each by its number."""
    root = ElementTree.fromstring(xml)
    formats = _BUILT_IN_FORMATS | {
        each.attrib["numFmtId"]: each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(_strikes("strike", each.attrib) for each in font.iterfind("{*}strike"))
    }
    styles = (
        Style(formats.get(each.get("numFmtId", ""), ""), each.get("fontId") in struck)
        for each in root.iterfind("{*}cellXfs/{*}xf")
    )
    conditional = (
        Style(
            "".join(_code_of(each.attrib) for each in change.iterfind("{*}numFmt")),
            any(_strikes("strike", each.attrib) for each in change.iterfind("{*}font/{*}strike")),
        )
        for change in root.iterfind("{*}dxfs/{*}dxf")
    )
    return _numbered(styles), _numbered(conditional)


def _numbered(styles: Iterable[Style]) -> dict[str, Style]:
    return {str(number): style for number, style in enumerate(styles) if style != Style()}


def _code_of(number_format: Attributes) -> str:
    built_in = _BUILT_IN_FORMATS.get(number_format.get("numFmtId", ""), "")
    return number_format.get("formatCode") or built_in


def _place(reference: str) -> CellPlace | None:
    if not (found := _REFERENCE.fullmatch(reference)):
        return None
    column = -1
    for letter in found[1].upper():
        column = (column + 1) * 26 + ord(letter) - ord("A")
    return int(found[2]) - 1, column


def _areas(references: str) -> Iterator[tuple[range, range]]:
    """The rows and columns of each area in `B2 C2:C9`. One that is not understood is all."""
    for first, _, last in (area.partition(":") for area in references.split()):
        top, left = _place(first) or (0, 0)
        bottom, right = _place(last or first) or (MOST_CELLS, MOST_CELLS)
        yield range(top, bottom + 1), range(left, right + 1)


def _struck_texts(archive: ZipFile, member: str) -> set[str]:
    """The numbers of the shared texts of which a part is struck through."""
    struck, count = set(), 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal count
        count += tag == "si"
        if _strikes(tag, attributes):
            struck.add(str(count - 1))

    with archive.open(member) as xml:
        scan(xml, start)
    return struck


def _strikes(tag: str, attributes: Attributes) -> bool:
    return tag == "strike" and attributes.get("val", "1") in _TRUE


class _XlsxScanner:
    def __init__(
        self,
        formatting: SheetFormatting,
        styles: dict[str, Style],
        conditional: dict[str, Style],
        struck: set[str],
        is_stale: bool,
    ) -> None:
        self._formatting, self._styles, self._is_stale = formatting, styles, is_stale
        self._conditional, self._struck = conditional, struck
        self._area = ""
        self._own_styles: list[Style] = []
        self._row = self._column = -1
        self._row_is_hidden = self._in_value = False
        self._cell: Attributes = {}
        self._children: set[str] = set()
        self._value = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            following = self._row, self._column + 1
            self._row, self._column = _place(attributes.get("r", "")) or following
            self._cell, self._children, self._value = attributes, set(), ""
        elif tag in ("v", "f", "is") or _strikes(tag, attributes):
            self._children.add(tag)
            self._in_value = tag == "v"
        elif tag == "conditionalFormatting":
            self._area, self._children, self._own_styles = attributes.get("sqref", ""), set(), []
        elif tag == "cfRule" and attributes.get("dxfId") in self._conditional:
            self._own_styles.append(self._conditional[attributes["dxfId"]])
        elif tag == "numFmt":  # An extension's rule holds its style, and then names its area.
            self._own_styles.append(Style(_code_of(attributes)))
        elif tag == "sqref":
            self._in_value, self._value = True, ""
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            self._row_is_hidden = attributes.get("hidden") in _TRUE or attributes.get("ht") == "0"
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            columns = range(int(attributes["min"]) - 1, int(attributes["max"]))
            self._formatting.hidden_columns.append(columns)

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = (self._value + text)[:10_000]

    def end(self, tag: str) -> None:
        self._in_value = False
        if tag == "conditionalFormatting":
            styles = self._own_styles + [Style(struck=True)] * ("strike" in self._children)
            areas = _areas(self._area or self._value)
            self._formatting.conditional += [(*area, style) for area in areas for style in styles]
        if tag != "c" or not self._children:
            return
        formatting, place, kind = self._formatting, (self._row, self._column), self._cell.get("t")
        formatting.reach(*place)
        if self._row_is_hidden:
            formatting.hidden_rows.add(self._row)
        if style := self._styles.get(self._cell.get("s", "0")):
            formatting.styles[place] = style
        if "strike" in self._children or (kind == "s" and self._value in self._struck):
            formatting.styles[place] = Style(struck=True)
        if kind == "e":
            formatting.lost[place] = self._value or "#N/A"
        elif "f" in self._children and "is" not in self._children:
            is_empty_text = kind == "str" and "v" in self._children
            is_placeholder = self._is_stale and self._value in ("", "0", "0.0")
            if is_placeholder or not (self._value or is_empty_text):
                formatting.lost[place] = UNCALCULATED
