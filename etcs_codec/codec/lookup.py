"""Finding a field by its name or its path."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from etcs_codec.codec.distances import steps_of
from etcs_codec.codec.field import Field
from etcs_codec.codec.storage import Record
from etcs_codec.errors import UsageError
from etcs_codec.language.layout import Member, Repeat, Slot, When, walk
from etcs_codec.language.source import did_you_mean

_INDEX = re.compile(r"\[\d+\]")


def field_named(name: str, fields: Sequence[Field], records: Iterable[Record]) -> Field | None:
    """The field at this path, or the first of this name; None if the records do not send it."""
    wanted = {name}
    known: set[str] = set()
    for record in records:
        if name in record._index:
            key = record._members[record._index[name]].key
            if isinstance(record._members[record._index[name]], Repeat):
                raise UsageError(f"{name} is a list: read its attribute, or name a field in it")
            # A record's own variable is never mistaken for its namesake in a list.
            return next((each for each in fields if _inner_path(each) == key), None)
        for node in walk(record._body):
            if isinstance(node, Slot):
                known |= {node.key, *node.other_keys}
                wanted |= {node.key} if name in node.other_keys else set()
            elif isinstance(node, Repeat):
                known |= {node.key, node.counter.name} if node.counter else {node.key}
            elif not isinstance(node, When):
                known.add(node.key)
        if found := next((each for each in fields if _is_called(each, wanted)), None):
            return found
    words = _INDEX.sub("", str(name)).rpartition(", ")[2].split(".")
    if unknown := [word for word in words if word not in known]:
        raise UsageError(f"there is no field {unknown[0]}{did_you_mean(unknown[0], known)}")
    return None


def _inner_path(field: Field) -> str:
    return field.path.partition(", ")[2]


def _is_called(field: Field, names: set[str]) -> bool:
    inner = _inner_path(field)
    last = inner.rpartition(".")[2]
    return not names.isdisjoint((field.path, inner, field.name if "[" in last else last))


def entry_field(entry: Record, name: str) -> Field | None:
    """One of an entry's own variables, with its offset from the start of the entry."""
    slots = [key for key, at in entry._index.items() if isinstance(entry._members[at], Slot)]
    if name not in slots:
        raise UsageError(f"there is no field {name}{did_you_mean(str(name), slots)}")
    at = entry._index[name]
    slot, raw = entry._members[at], entry._values[at]
    if raw is None:
        return None
    assert isinstance(slot, Slot)
    step = steps_of(entry).get(slot)
    if not isinstance(raw, int):
        raise UsageError(f"{name} has no raw value until its entry is in a packet")
    offset = sum(map(_bits, entry._members[:at], entry._values))
    return Field(slot.variable, raw, offset, slot.variable.bits, slot.key, step)


def _bits(member: Member, value: Any) -> int:
    if value is None:
        return 0
    if not isinstance(member, Repeat):
        return member.variable.bits
    if member.entry is None:
        return member.counter_bits + len(value) * member.item.variable.bits
    return member.counter_bits + sum(sum(map(_bits, e._members, e._values)) for e in value)
