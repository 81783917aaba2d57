"""Making one header or packet that reaches a goal."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any

from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.building import with_length
from etcs_codec.codec.records import record_class
from etcs_codec.codec.storage import Record
from etcs_codec.errors import EncodeError
from etcs_codec.language.layout import Layout, Member, Node, Repeat, Slot, When, walk
from etcs_codec.language.sizes import Body, conditions, least_bits
from etcs_codec.vectors import standard
from etcs_codec.vectors.chance import Chance, notable_values

Goal = tuple[Node, int]
"""A slot and its value, a condition and whether it holds, or a list or data and its length."""
_RANDOM_TRIES = 4
_CHOICE_BITS = 5
"""Up to this width, named values are the ordinary choices."""
_USUAL_ENTRIES, _USUAL_CHARACTERS, _USUAL_DATA_BITS = 3, 20, 40


@dataclass(frozen=True)
class Wish:
    """What a sample is to reach: `goal` for certain, `wanted` if it can. A `lean` one is short."""

    goal: Goal | None = None
    wanted: Container[Goal] = ()
    lean: bool = False
    direction: int | None = None
    """The value for Q_DIR."""


@cache
def values_of(layout: Layout, slot: Slot, sender: str) -> tuple[int, ...]:
    """The values that are worth a vector, among those that the sender may give the slot."""
    if slot.fixed is not None:
        return (slot.fixed,)
    variable = slot.variable
    named = conditions(layout.body).get(slot, frozenset())
    near = {raw + step for raw in named for step in (-1, 0, 1)}
    fitting = (raw for raw in near if variable.lowest <= raw <= variable.highest)
    found = {*notable_values(variable), *(raw for raw in fitting if not variable.is_spare(raw))}
    return tuple(raw for raw in sorted(found) if standard.may_ever(layout, slot, raw, sender))


@cache
def _enclosing(body: Body, inner: Node) -> tuple[Node, ...]:
    return tuple(n for n in walk(body) if isinstance(n, When | Repeat) and inner in walk(n.body))


class Sample:
    """A `record`, and the goals that it `reached`. Raises `EncodeError` if it came to nothing."""

    def __init__(self, layout: Layout, sender: str, chance: Chance, wish: Wish) -> None:
        self._layout, self._sender, self._chance, self._wish = layout, sender, chance, wish
        self._aim: Node | None = wish.goal[0] if wish.goal else None
        self._aimed = wish.goal[1] if wish.goal else 0
        self._way = () if self._aim is None else _enclosing(layout.body, self._aim)
        self._needs = [(node, True) for node in self._way if isinstance(node, When)]
        if isinstance(self._aim, When):
            self._needs.append((self._aim, bool(self._aimed)))
        self._raw: dict[Slot, int] = {}
        self._before: dict[str, int] = {}
        self._index, self._is_last = 0, True
        self.reached: set[Goal] = set()
        cls = record_class(layout)
        self.record = cls._of(with_length(cls, self._values(cls)))

    def _values(self, cls: type[Record]) -> tuple[Any, ...]:
        return tuple(map(dict(self._body(cls, cls._body)).get, cls._members))

    def _body(self, cls: type[Record], body: Body) -> Iterator[tuple[Member, Any]]:
        for node in body:
            if isinstance(node, When):
                holds = node.holds(self._raw[node.subject])
                self.reached.add((node, holds))
                yield from self._body(cls, node.body) if holds else ()
            elif isinstance(node, Repeat):
                yield node, self._entries(cls, node)
            elif not isinstance(node, Slot):
                length = self._length(node, 0, _USUAL_DATA_BITS)
                yield node, to_bits(self._chance.bits(length), length)
            elif not node.variable.length:
                yield node, self._slot(node, body)

    def _slot(self, slot: Slot, body: Body) -> int:
        raw = slot.fixed
        if raw is None:
            raw = next(
                (raw for raw in self._candidates(slot, body) if self._suits(slot, raw)), None
            )
        if raw is None:
            raise EncodeError("no value suits", slot.key)
        self._raw[slot] = self._before[slot.variable.canonical] = raw
        self.reached.add((slot, raw))
        return raw

    def _candidates(self, slot: Slot, body: Body) -> Iterator[int]:
        """Values for the slot, the most welcome first."""
        chance, wish = self._chance, self._wish
        if slot is self._aim:
            yield self._aimed
        if slot.key == "Q_DIR" and wish.direction is not None:
            yield wish.direction
        notable = values_of(self._layout, slot, self._sender)
        first = chance.below(len(notable) or 1)
        notable = notable[first:] + notable[:first]
        if wish.lean and slot in conditions(body):
            onward = body[body.index(slot) + 1 :]
            yield from sorted(notable, key=lambda raw: least_bits(onward, self._raw | {slot: raw}))
        yield from (raw for raw in notable if (slot, raw) in wish.wanted)
        variable = slot.variable
        drawn = (chance.raw(variable) for _ in range(_RANDOM_TRIES * chance.bits(1)))
        # A special value, such as an unknown time, is sent only where a goal asks for it.
        special = variable.values if variable.bits > _CHOICE_BITS else ()
        yield from chain((raw for raw in chain(drawn, notable) if raw not in special), notable)

    def _suits(self, slot: Slot, raw: int) -> bool:
        variable = slot.variable
        return (
            all(when.holds(raw) == holds for when, holds in self._needs if when.subject is slot)
            and not variable.is_spare(raw)
            and standard.may_ever(self._layout, slot, raw, self._sender)
            and standard.may_here(variable.canonical, raw, self._before, self._index, self._is_last)
        )

    def _entries(self, cls: type[Record], repeat: Repeat) -> Any:
        fewest = max(repeat.fewest, int(repeat in self._way))
        usual = min(repeat.most, _USUAL_CHARACTERS if repeat.is_text else _USUAL_ENTRIES)
        if standard.must_be_empty(repeat, self._before):
            return ()
        count, outer = (
            self._length(repeat, fewest, max(usual, fewest)),
            (self._index, self._is_last),
        )
        entries = []
        for index in range(count):
            self._index, self._is_last = index, index == count - 1
            if repeat.entry is None:
                entries.append(self._slot(repeat.item, repeat.body))
            else:
                entry_class = cls._entry_classes[repeat]
                entries.append(entry_class._of(self._values(entry_class)))  # type: ignore[arg-type]
        self._index, self._is_last = outer
        return bytes(entries).decode("latin-1") if repeat.is_text else tuple(entries)

    def _length(self, node: Node, fewest: int, usual: int) -> int:
        length = fewest
        if node is self._aim:
            length = self._aimed
        elif not self._wish.lean:
            length += self._chance.below(usual - fewest + 1)
        self.reached.add((node, length))
        return length
