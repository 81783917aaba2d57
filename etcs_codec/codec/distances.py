"""Distances, whose raw value means nothing without the Q_SCALE of their packet."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from etcs_codec.codec.quantity import Quantity
from etcs_codec.codec.storage import Record
from etcs_codec.codec.values import is_physical
from etcs_codec.language.layout import Member, Node, Repeat, Slot, walk

Steps = Mapping[Slot, Decimal]
"""For each distance, what one raw unit of it measures."""


@cache
def distances_in(body: tuple[Node, ...]) -> tuple[Slot, ...]:
    """The scaled slots, at every depth."""
    return tuple(node for node in walk(body) if isinstance(node, Slot) and node.scale)


@cache
def scale_slot(body: tuple[Node, ...]) -> Slot | None:
    """The record's own Q_SCALE, which may be left out where every distance is physical."""
    scales = {distance.scale for distance in distances_in(body)}
    return next((n for n in body if isinstance(n, Slot) and n in scales), None)


def outer_steps(entry: Record) -> Steps:
    """The steps that an entry brought from the packet that it was taken from."""
    return getattr(entry, "_steps", {})


def steps_of(record: Record) -> Steps:
    """The steps that the record's own scales give, and those that it brought."""
    cls: Any = type(record)
    own = _own_steps(cls, *[record._values[at] for at in _scale_places(cls)])
    outer = outer_steps(record)
    return {**outer, **own} if outer else own


@cache
def _scale_places(cls: type[Record]) -> tuple[int, ...]:
    scales = {distance.scale for distance in distances_in(cls._body)}
    return tuple(at for at, member in enumerate(cls._members) if member in scales)


@lru_cache(4096)
def _own_steps(cls: Any, *raws: int | None) -> Steps:
    raw_of = {cls._members[at]: raw for at, raw in zip(_scale_places(cls), raws, strict=True)}
    steps = {}
    for distance in distances_in(cls._body):
        assert distance.scale is not None
        raw = raw_of.get(distance.scale)
        if raw is not None and (step := distance.scale.variable.measure(raw)) is not None:
            steps[distance] = step
    return steps


def as_measure(slot: Slot, value: Any, step: Decimal | None) -> Any:
    """A raw distance as a Quantity. Special and spare values, and all else, stay as they are."""
    amount = slot.variable.measure(value, step) if step and type(value) is int else None
    return value if amount is None else Quantity(amount, slot.variable.unit or "")


def keywords_of(record: Record, steps: Steps) -> dict[str, Any]:
    """The keywords that build a record, with entries as dicts and these distances as measures."""
    keywords = record._keywords()
    for key, value in keywords.items():
        member = record._members[record._index[key]]
        if isinstance(member, Slot):
            keywords[key] = as_measure(member, value, steps.get(member))
        elif isinstance(member, Repeat) and member.entry:
            keywords[key] = [keywords_of(entry, steps) for entry in value]
        elif isinstance(member, Repeat) and member.item in steps:
            keywords[key] = [as_measure(member.item, raw, steps[member.item]) for raw in value]
    return keywords


def with_lists(cls: type[Record], given: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords that can be read once for each scale: a generator would be empty the second time."""
    keywords = dict(given)
    for repeat in cls._members:
        if isinstance(repeat, Repeat) and _is_list(entries := keywords.get(repeat.key)):
            inner = cls._entry_classes.get(repeat)
            keywords[repeat.key] = [
                with_lists(inner, entry) if inner and isinstance(entry, Mapping) else entry
                for entry in entries  # type: ignore[union-attr]
            ]
    return keywords


def holds_a_measure(cls: type[Record], given: Mapping[str, Any]) -> bool:
    """Whether any distance among these keywords is a measure, or in an entry that has its step."""

    def is_measure(member: Member, value: Any) -> bool:
        if isinstance(member, Slot):
            return bool(member.scale) and is_physical(member.variable, value)
        if not isinstance(member, Repeat) or not _is_list(value):
            return False
        if member.entry is None:
            return any(is_measure(member.item, item) for item in value)
        entries = (keywords_of(e, outer_steps(e)) if isinstance(e, Record) else e for e in value)
        inner = cls._entry_classes[member]
        return any(isinstance(e, Mapping) and holds_a_measure(inner, e) for e in entries)

    known = (key for key in given if key in cls._index)
    return any(is_measure(cls._members[cls._index[key]], given[key]) for key in known)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
