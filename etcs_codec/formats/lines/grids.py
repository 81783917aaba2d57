"""The cells of one sheet or CSV file, before they have any meaning, and the limits of size."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from etcs_codec.formats.lines.cells import Cell

MOST_BYTES = 20_000_000
MOST_ROWS = 100_000
MOST_CELLS = 5_000_000
MOST_TITLE_ROWS = 100

ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Grid:
    """A sheet or CSV file. `label` names it in messages; `fault` says why it has no rows."""

    name: str
    label: str
    rows: Sequence[Sequence[Cell]] = ()
    fault: str | None = None
    warning: str | None = None
    hidden_rows: Collection[int] = ()
    hidden_columns: Sequence[range] = ()
    struck: Collection[tuple[int, int]] = ()
    """The rows and columns of the cells whose text is struck through."""
    separator: str = ""
    """The separator of a CSV file."""

    def place(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it, from indices that count from 0: `signals!C14`."""
        return f"{self.label}!{_letters(column)}{row + 1}"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def size_fault(rows: int, columns: int) -> str | None:
    if rows > MOST_ROWS:
        return f"goes beyond the limit of {MOST_ROWS:,} rows"
    if rows * columns > MOST_CELLS:
        return f"{rows:,} rows of {columns:,} columns are over the limit of {MOST_CELLS:,} cells"
    return None
