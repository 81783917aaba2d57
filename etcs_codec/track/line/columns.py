"""How a record's field is declared as a column of its sheet, once for readers and checks alike."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import MISSING, dataclass, fields, replace
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from etcs_codec.track.line.exact import Steps, without_none
from etcs_codec.track.parameters import NumberSpec

Holds = Literal[
    "text",
    "digits",
    "track",
    "tracks",
    "signal",
    "points",
    "km",
    "length",
    "number",
    "whole",
    "steps",
    "code",
    "levels",
]
_BY_TYPE: dict[object, Holds] = {str: "text", Decimal: "number", int: "whole", Steps: "steps"}


@dataclass(frozen=True)
class Column:
    """What a field's type does not tell of its column. Lists are separated by commas.

    `headings` are the other names that people give it, and `units` the spellings of its unit, the
    proper one first. A number must lie `within` a range, and any value pass `fault`, which says
    what is wrong with it. Unless `required` says otherwise, only a field with a default may be
    left empty. `by_length` lets a column length_m stand for it. The template shows the `hint`.
    """

    headings: str = ""
    units: str = ""
    holds: Holds | None = None
    within: NumberSpec | None = None
    fault: Callable[[Any], str | None] | None = None
    choices: tuple[object, ...] = ()
    required: bool | None = None
    by_length: bool = False
    step_unit: str = "km/h"
    hint: str = ""

    def also(self, headings: str = "", **changes: Any) -> Column:
        """The same column with further headings, or another hint or range."""
        return replace(self, headings=f"{self.headings},{headings}", **changes)

    def fault_of(self, value: Any) -> str | None:
        """Why the column cannot hold `value`, if it cannot."""
        if self.fault and (cause := self.fault(value)):
            return cause
        if self.within:
            numbers = [number for _, number in value] if self.holds == "steps" else [value]
            return next(filter(None, (self.within.fault(Decimal(each)) for each in numbers)), None)
        if self.choices and value not in self.choices:
            return f"{value!r} is not one of {', '.join(str(c) for c in self.choices if c != '')}"
        return None


@dataclass(frozen=True)
class SheetOf:
    """Declares a tuple of `Line` as a sheet. `since` is the format that brought it."""

    other_names: str
    purpose: str
    since: int = 1


class DeclaredColumn(NamedTuple):
    """A column by its `name` on the sheet, and the `attribute` that holds its value."""

    name: str
    attribute: str
    column: Column


class DeclaredSheet(NamedTuple):
    name: str
    record: type
    sheet: SheetOf


def _declarations(record: type, kind: type) -> list[tuple[str, Any, Any]]:
    hints = get_type_hints(record, include_extras=True)
    return [
        (field.name, get_args(hints[field.name])[0], mark)
        for field in fields(record)
        for mark in getattr(hints[field.name], "__metadata__", ())
        if isinstance(mark, kind)
    ]


@cache
def columns_of(record: type) -> tuple[DeclaredColumn, ...]:
    """A record's columns in order, each completed from its field's type and default."""
    needed = {field.name for field in fields(record) if field.default is MISSING}
    found = []
    for attribute, annotation, column in _declarations(record, Column):
        kind = without_none(annotation)
        words = get_args(kind) if get_origin(kind) is Literal else (True, False) * (kind is bool)
        choices = column.choices or words
        holds = column.holds or ("code" if choices else _BY_TYPE[kind])
        required = attribute in needed if column.required is None else column.required
        name = re.sub("_m$", "_km", attribute) if holds == "km" else attribute
        complete = replace(column, holds=holds, choices=choices, required=required)
        found.append(DeclaredColumn(name.removeprefix("position_"), attribute, complete))
    return tuple(found)


@cache
def sheets_of(line: type) -> tuple[DeclaredSheet, ...]:
    found = _declarations(line, SheetOf)
    return tuple(DeclaredSheet(name, get_args(rows)[0], sheet) for name, rows, sheet in found)


def occurrence_of(name: str) -> str:
    """The attribute that says which of two equal km the column `name` means."""
    return name.removesuffix("km") + "occurrence"
