"""What a sheet and a column are, and how their names are matched."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from etcs_codec.formats.wording.catalogue import wordings
from etcs_codec.track.line.columns import Holds as Holds
from etcs_codec.track.line.columns import occurrence_of

_LIKENESS = 0.8


def folded(text: str) -> str:
    """`text` without case, accents, spaces or punctuation: `P.K. Vía` becomes `pkvia`."""
    return re.sub(r"[^\w%‰]|_", "", unicodedata.normalize("NFKD", text).casefold())


def lookalike(text: str, words: Iterable[str]) -> str | None:
    """The one of the folded `words` that `text` seems to be a slip for."""
    close = get_close_matches(folded(text)[:100], list(words), 1, _LIKENESS)
    return close[0] if close else None


def spellings(words: str) -> tuple[str, ...]:
    """The words of a comma-separated list, folded."""
    return tuple(folded(word) for word in words.split(",") if word)


def in_every_language(*names: str) -> tuple[str, ...]:
    """The names of sheets or columns as each language's template has them, folded."""
    return tuple(folded(say.name(name)) for name in names for say in wordings())


@dataclass(frozen=True)
class LineColumn:
    """A column. Its heading is `name`, or one of `headings` with or without one of `units`."""

    name: str
    holds: Holds
    headings: str
    required: bool = True
    units: str = ""
    codes: Mapping[str, object] = field(default_factory=dict)
    hint: str = ""
    step_unit: str = "km/h"
    read: Callable[[Any], object] | None = None
    """The column's own reader of a cell, which raises `CellError`."""

    @property
    def unit(self) -> str:
        """The unit that the column's numbers are in."""
        return self.units.partition(",")[0]

    @property
    def attribute(self) -> str:
        """Where its value goes in the sheet's record."""
        return "position_m" if self.name == "km" else re.sub("_km$", "_m", self.name)

    @property
    def occurrence(self) -> str:
        """Where a km's `(1)` or `(2)` goes."""
        return occurrence_of(self.name)


@dataclass(frozen=True)
class ColumnHeading:
    """A column as some sheet heads it. Positions may be headed as metres: `PK (m)`."""

    column: LineColumn
    in_metres: bool = False


@dataclass(frozen=True)
class Sheet:
    """A sheet to read. `record` is its rows' class, and `since` the format that brought it."""

    name: str
    other_names: str
    columns: tuple[LineColumn, ...]
    record: type = dict
    since: int = 1
    purpose: str = ""

    @cached_property
    def headings(self) -> dict[str, ColumnHeading]:
        """Every folded heading that the sheet may have."""
        known: dict[str, ColumnHeading] = {}
        for column in self.columns:
            known |= dict.fromkeys(in_every_language(column.name), ColumnHeading(column))
            for word in spellings(column.headings):
                for unit in ("", *spellings(column.units)):
                    known[word + unit] = ColumnHeading(column, column.holds == "km" and unit == "m")
        return known

    def heading(self, text: str) -> ColumnHeading | None:
        if found := self.headings.get(folded(text)):
            return found
        # A hint in brackets may follow, but never beside a number, where it could be a unit.
        found = self.headings.get(folded(text.partition("(")[0]))
        return found if found and not found.column.units else None


_UNIT_HEADINGS = (*in_every_language("unit"), *spellings("units,unidades"))
REMARKS = (
    *_UNIT_HEADINGS,
    *in_every_language("notes", "meaning", "allowed", "default", "Read me"),
    *spellings("note,comment,comments,remark,remarks,description,help"),
    *spellings("nota,notas,comentario,comentarios,observación,descripción,ayuda"),
)


def is_remark(name: str) -> bool:
    """Whether a sheet or column of this name is meant for people alone."""
    return name.startswith("#") or folded(name) in REMARKS


def is_unit_heading(name: str) -> bool:
    return folded(name) in _UNIT_HEADINGS and not name.startswith("#")
