"""What a sheet's XML tells that its values do not: its size, and how its cells are shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from etcs_codec.errors import InputError
from etcs_codec.formats.lines.grids import MOST_CELLS, size_fault

CellPlace = tuple[int, int]
"""A row and a column, counted from 0."""
Attributes = dict[str, str]


@dataclass(frozen=True)
class Style:
    """A cell's number format, in Excel's notation, and whether its text is struck through."""

    code: str = ""
    struck: bool = False


@dataclass
class SheetFormatting:
    """A sheet's size and formatting. `lost` has the cells whose values are not what they seem."""

    name: str
    cells_before: int = 0
    """How many cells the workbook's earlier sheets have."""
    rows: int = 0
    columns: int = 0
    lost: dict[CellPlace, str] = field(default_factory=dict)
    styles: dict[CellPlace, Style] = field(default_factory=dict)
    conditional: list[tuple[range, range, Style]] = field(default_factory=list)
    """The rows and columns to which a condition may give another style."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[tuple[CellPlace, CellPlace]] = field(default_factory=list)

    @property
    def cells_so_far(self) -> int:
        return self.cells_before + self.rows * self.columns

    def reach(self, row: int, column: int) -> None:
        """Refuse what is too large, before memory is set aside up to the furthest cell."""
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            if fault := size_fault(self.rows, self.columns):
                raise InputError(f"{self.name}: {fault}")
            if self.cells_so_far > 2 * MOST_CELLS:
                raise InputError(f"its sheets are over the limit of {2 * MOST_CELLS:,} cells")


def scan(
    xml: IO[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Tell of each element as it streams by, with no prefix to its name."""

    def refuse_doctype(*_: object) -> None:
        raise ValueError("it declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.ParseFile(xml)
