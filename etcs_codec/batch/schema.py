"""The tables and their columns. They depend on the definitions alone, never on the telegrams."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from etcs_codec.codec.framing import first_header
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import (
    DOWN,
    UP,
    Direction,
    Layout,
    Member,
    Node,
    Repeat,
    Slot,
    members,
)
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

HEADERS = "headers"
MESSAGES = "messages"
ERRORS = "errors"
# NumPy wraps round in silence, so leave room to scale a raw value into its unit.
_HEADROOM = 100
_EXACT_AS_FLOAT = 1 << 53


@dataclass(frozen=True)
class ColumnSpec:
    dtype: np.dtype[Any]
    optional: bool = False
    """Whether a row may lack this column, by a condition or by its version."""
    integer_type: np.dtype[Any] | None = None
    """The type that holds its values, even where `dtype` is object. None for text."""

    @property
    def text(self) -> bool:
        return self.dtype.kind in "OU" and self.integer_type is None


@dataclass(frozen=True)
class Schema:
    pointers: tuple[str, ...]
    """The first columns, which tell where a row belongs. No two rows agree in all of them."""
    columns: dict[str, ColumnSpec]


def table_name(layout: Layout) -> str:
    """The name of a layout's table. All headers share one, as do all radio messages' variables."""
    return {"header": HEADERS, "message": MESSAGES}.get(layout.kind, layout.name)


def column_name(member: Member) -> str:
    """The name of a variable's column: its newest name, so that all versions share a column."""
    if isinstance(member, Repeat):
        is_pointer = member.key == "packet" or member.key.replace("sub", "") == "entry"
        return member.key + "_" * is_pointer
    return member.variable.canonical + (member.suffix if isinstance(member, Slot) else "")


@cache
def schemas(definitions: Definitions | None) -> dict[str, Schema]:
    """Every table that telegrams can fill, with the columns of all its versions."""
    return _schemas(definitions, lambda known: (*known.headers(), *_packets(known, DOWN)))


@cache
def radio_schemas(definitions: Definitions | None) -> dict[str, Schema]:
    """The tables that only radio messages can fill."""
    return _schemas(definitions, lambda known: (*known.all_messages(), *_packets(known, UP)))


def schema_of(name: str, definitions: Definitions | None) -> Schema | None:
    """A table's schema, of either kind; None if there is no such table."""
    return schemas(definitions).get(name) or radio_schemas(definitions).get(name)


def _packets(known: Language, direction: Direction) -> Iterator[Layout]:
    for layout in (*known.all_packets(direction), known.unknown_packet(direction)):
        if layout.number != first_header().ends_with:
            yield layout


def _schemas(
    definitions: Definitions | None, layouts: Callable[[Language], Iterable[Layout]]
) -> dict[str, Schema]:
    bodies: dict[str, list[tuple[Node, ...]]] = defaultdict(list)
    for version in reversed(system_versions()):
        for layout in layouts(language(version, definitions)):
            for name, body in _tables(table_name(layout), layout.body):
                bodies[name].append(body)
    return {name: _schema(name, found) for name, found in bodies.items()}


def _tables(name: str, body: tuple[Node, ...]) -> Iterator[tuple[str, tuple[Node, ...]]]:
    yield name, body
    for member in members(body):
        if isinstance(member, Repeat) and not member.is_text:
            yield from _tables(f"{name}.{member.key}", member.body)


def _schema(table: str, bodies: list[tuple[Node, ...]]) -> Schema:
    columns = {"telegram": ColumnSpec(np.dtype(np.int64))}
    places = ["packet"] * (table.partition(".")[0] not in (HEADERS, MESSAGES))
    places += ["sub" * depth + "entry" for depth in range(table.count("."))]
    columns |= dict.fromkeys(places, ColumnSpec(np.dtype(np.int16)))
    pointers = tuple(columns)
    if table in (HEADERS, MESSAGES):
        columns["version"] = ColumnSpec(np.array(system_versions()).dtype)
        columns["bit_length"] = ColumnSpec(np.dtype(np.int32))

    uses: dict[str, list[Member]] = defaultdict(list)
    for body in bodies:
        for member in members(body):
            uses[column_name(member)].append(member)
    unconditional = {node for body in bodies for node in body}
    for name, found in uses.items():
        optional = len(found) < len(bodies) or not unconditional.issuperset(found)
        columns[name] = _column(found, optional)
    return Schema(pointers, columns)


def _column(uses: list[Member], optional: bool) -> ColumnSpec:
    largest = 0
    for member in uses:
        if isinstance(member, Slot):
            largest = max(largest, member.variable.highest)
        elif isinstance(member, Repeat) and not member.is_text:
            largest = max(largest, member.most)
        else:
            return ColumnSpec(np.dtype(object), optional)
    roomy = [each for each in (np.int16, np.int32) if largest * _HEADROOM <= np.iinfo(each).max]
    widest = np.int64 if largest <= np.iinfo(np.int64).max else np.uint64
    integer_type: np.dtype[Any] = np.dtype(roomy[0] if roomy else widest)
    # pandas turns masked integers into floats, which would round the widest.
    would_round = optional and largest >= _EXACT_AS_FLOAT
    return ColumnSpec(np.dtype(object) if would_round else integer_type, optional, integer_type)
