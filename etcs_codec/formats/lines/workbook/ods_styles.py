"""The styles of an OpenDocument workbook, with their number formats in Excel's notation."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from etcs_codec.formats.lines.workbook.formatting import Attributes, Style

_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style")
_LITERALS = ("text", "embedded-text", "currency-symbol")
_CODES = {"number": "0", "scientific-number": "0", "fraction": "?/?"}
_MOST_PARENTS = 20


class OdsStyles:
    """A workbook's styles by name, gathered from the elements outside its sheets."""

    def __init__(self) -> None:
        self._formats: dict[str, str] = {}
        self._sections: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._styles: dict[str, Attributes] = {}
        self._conditional: dict[str, list[str]] = defaultdict(list)
        self._format = self._style = self._text = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self._text = ""
        if tag in _NUMBER_STYLES:
            self._format = attributes.get("name", "")
            self._formats[self._format] = "%" * (tag == "percentage-style")
        elif self._format and tag in _CODES:
            thousands = math.log10(float(attributes.get("display-factor", 1))) / 3
            self._formats[self._format] += _CODES[tag] + "," * round(thousands)
        elif self._format and tag == "map":
            condition = attributes.get("condition", "").removeprefix("value()").replace("!=", "<>")
            self._sections[self._format].append((condition, attributes.get("apply-style-name", "")))
        elif tag == "style":
            self._style = attributes.get("name", "")
            self._styles[self._style] = attributes
        elif self._style and tag == "map":
            self._conditional[self._style].append(attributes.get("apply-style-name", ""))
        elif self._style and tag == "text-properties":
            self._styles[self._style] |= attributes

    def text(self, text: str) -> None:
        self._text = (self._text + text)[:100]

    def end(self, tag: str) -> None:
        if tag in _LITERALS and self._format:
            self._formats[self._format] += f'"{self._text}"' + "000" * (tag == "embedded-text")
        elif tag in _NUMBER_STYLES:
            self._format = ""
        elif tag == "style":
            self._style = ""

    def named(self, name: str) -> Style:
        number_format = self._inherited(name, "data-style-name")
        sections = self._sections.get(number_format, ())
        codes = [f"[{condition}]{self._formats.get(each, '0')}" for condition, each in sections]
        code = ";".join([*codes, self._formats.get(number_format, "")])
        return Style(code, self._inherited(name, "text-line-through-style") not in ("", "none"))

    def conditional(self, name: str) -> list[Style]:
        """The styles that conditions may put in the place of this one."""
        return [self.named(each) for each in self._conditional.get(name, ())]

    def _inherited(self, name: str, key: str) -> str:
        return next((style[key] for style in self._lineage(name) if key in style), "")

    def _lineage(self, name: str) -> Iterator[Attributes]:
        for _ in range(_MOST_PARENTS):
            if name not in self._styles:
                return
            yield self._styles[name]
            name = self._styles[name].get("parent-style-name", "")
