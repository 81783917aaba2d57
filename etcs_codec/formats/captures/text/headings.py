"""A table's headings, and the cells of its rows."""

from __future__ import annotations

import re
import unicodedata
from functools import cache


def cells_of(line: str, delimiter: str) -> list[tuple[int, str]]:
    """Where each cell starts, and its text. Without a delimiter, spaces part them."""
    found = _cell_pattern(delimiter).finditer(line.rstrip("\r\n"))
    return [(cell.start(1), cell[1].strip().strip("\"'").strip()) for cell in found]


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if not delimiter:
        return re.compile(r'("[^"]*"|\S+)')
    mark = re.escape(delimiter)
    return re.compile(rf'(?:^|(?<={mark}))( *"(?:[^"]|"")*" *(?={mark}|$)|[^{mark}]*)(?:{mark}|$)')


def plain_name(heading: str) -> str:
    """`Location (m)` as `location_m`."""
    letters = unicodedata.normalize("NFKD", heading).encode("ascii", "ignore").decode()
    return "_".join(re.findall("[a-z0-9]+", letters.lower())) or heading.strip().casefold()
