"""One header or packet as plain `construct` combinators, on a stream of one byte a bit.

The fast path is tested against these, so they take nothing from it but the records to fill.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

import construct as c
from bitstring import Bits

from etcs_codec.codec.records import record_class
from etcs_codec.codec.storage import Record
from etcs_codec.language.layout import Layout, Node, Repeat, Slot, When
from etcs_codec.language.variable import Variable

_Depths = Mapping[Slot, int]
"""For each slot in sight, how many contexts deep it lies."""


@cache
def part(layout: Layout) -> Any:
    """A Construct that parses to a record and builds from one. A packet's length is measured."""
    cls = record_class(layout)
    fields = list(_fields(cls, layout.body, {}, 0))
    # A message's own length is measured with its packets.
    lengths = [layout.length] if layout.length and layout.kind == "packet" else []
    lengths += layout.checked_lengths
    if not lengths:
        return _as_record(cls, c.Struct(*fields))

    def right_lengths(bits: int) -> dict[str, int]:
        return {
            s.key: bits if s is layout.length else layout.inner_length(s, bits) for s in lengths
        }

    def are_right(context: Any) -> bool:
        right = {} if context._building else right_lengths(context._io.tell() - context._start)
        return all(context[key] == length for key, length in right.items())

    struct = c.Struct("_start" / c.Tell, *fields, "_length_is_right" / c.Check(are_right))

    def measured(record: Record) -> dict[str, Any]:
        values = _by_key(record)
        return values | right_lengths(len(struct.build(values | {s.key: 0 for s in lengths})))

    return _as_record(cls, struct, measured)


def _integer(variable: Variable) -> Any:
    return c.BitsInteger(variable.bits, signed=variable.signed)


def slot_form(slot: Slot) -> Any:
    number = _integer(slot.variable)
    return number if slot.fixed is None else c.Const(slot.fixed, number)


def converted(form: Any, parsed: Callable[[Any], Any], built: Callable[[Any], Any]) -> Any:
    return c.ExprAdapter(form, lambda found, _: parsed(found), lambda given, _: built(given))


def _by_key(record: Record) -> dict[str, Any]:
    return {member.key: v for member, v in zip(record._members, record._values, strict=True)}


def _as_record(cls: type[Record], struct: Any, built: Callable[[Record], Any] = _by_key) -> Any:
    def parsed(found: Mapping[str, Any]) -> Record:
        return cls._of(tuple(found[member.key] for member in cls._members))

    return converted(struct, parsed, built)


def _fields(cls: type[Record], body: tuple[Node, ...], above: _Depths, depth: int) -> Iterator[Any]:
    """The named members of a Struct whose context is `depth` deep."""
    depths = dict(above)
    for node in body:
        if isinstance(node, Slot):
            depths[node] = depth
            yield node.key / slot_form(node)
        elif isinstance(node, When):
            holds = _condition(node, depth - depths[node.subject])
            for field in _fields(cls, node.body, depths, depth):
                yield field.name / c.If(holds, field.subcon)
        elif isinstance(node, Repeat):
            yield node.key / _list(cls, node, depths, depth)
        else:
            assert cls._layout.length is not None
            yield node.key / _payload(cls._layout.length.key)


def _condition(when: When, levels_up: int) -> Callable[[Any], bool]:
    def holds(context: Any) -> bool:
        for _ in range(levels_up):
            context = context._
        return when.holds(context[when.subject.key])

    return holds


def _list(cls: type[Record], repeat: Repeat, above: _Depths, depth: int) -> Any:
    def entry(depth: int) -> Any:
        if repeat.entry is None:
            return slot_form(repeat.item)
        entry_class = cls._entry_classes[repeat]
        return _as_record(
            entry_class, c.Struct(*_fields(entry_class, repeat.body, above, depth + 1))
        )

    # PrefixedArray and Sequence each open a context, as Struct does; Array does not.
    if repeat.counter is None:
        entries = c.Array(repeat.count, entry(depth))
    elif repeat.leading:
        more = c.PrefixedArray(_integer(repeat.counter), entry(depth + 2))
        entries = converted(
            c.Sequence(entry(depth + 1), more),
            lambda found: [found[0], *found[1]],
            lambda given: [given[0], given[1:]],
        )
    else:
        entries = c.PrefixedArray(_integer(repeat.counter), entry(depth + 1))
    if repeat.is_text:
        return converted(entries, lambda codes: "".join(map(chr, codes)), _character_codes)
    return converted(entries, tuple, list)


def _character_codes(text: str) -> list[int]:
    return [ord(character) for character in text]


def _payload(length: str) -> Any:
    to_the_end = c.Bytes(lambda context: _unread(context, length))
    return converted(
        c.IfThenElse(c.this._parsing, to_the_end, c.GreedyBytes),
        lambda bits: Bits(bin="".join(map(str, bits))),
        lambda payload: bytes(map(int, payload.bin)),
    )


def _unread(context: Any, length: str) -> Any:
    return context._start + context[length] - context._io.tell()
