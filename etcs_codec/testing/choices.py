"""Drawing one header or packet for `testing`, within a number of bits."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from hypothesis import assume
from hypothesis import strategies as st

from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.building import with_length
from etcs_codec.codec.framing import NUMBER_BITS, claimant, version_slot
from etcs_codec.codec.records import layout_of, record_class
from etcs_codec.codec.storage import Record
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Direction, Layout, Member, Repeat, Slot, When, walk
from etcs_codec.language.sizes import Body, cases, conditions, countable_bits, least_bits
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import version_code

_FEW_BITS = 5
"""Up to this width, every value is as likely as any other."""
_MOSTLY = st.sampled_from([False] + [True] * 7)
_SELDOM = st.sampled_from([False] * 23 + [True])
_ALL = 1 << 13
# How many may follow those that must be there. Short lists leave room for many packets.
_MORE_ENTRIES = st.sampled_from([0] * 5 + [1] * 9 + [2] * 6 + [3, 3, 5, 12])
_MORE_PACKETS = st.sampled_from([0, 1, 2, 4] + [16] * 27 + [_ALL])
_MOST_WEIGHT = 5


def least(layout: Layout) -> int:
    return least_bits(layout.body)


class Drawing:
    """One example. `room` is the bits left over if all that is still to come is at its smallest.

    Whatever makes the example longer is paid for from `room` first, so nothing is drawn in vain.
    """

    def __init__(self, draw: st.DrawFn, known: Language, room: int, spare: bool) -> None:
        self._draw, self._language, self._spare = draw, known, spare
        self._room = room
        self._raw: dict[Slot, int] = {}

    def record(self, layout: Layout) -> Any:
        """A header or packet whose least size is already paid for."""
        cls = record_class(layout)
        # Room that an inner length could not count is kept for the next packet.
        countable = countable_bits(layout)
        kept = 0 if countable is None else max(self._room + least(layout) - countable, 0)
        self._room -= kept
        values = with_length(cls, self._values(cls))
        self._room += kept
        assume(not claimant(self._language, cls, values))
        return cls._of(values)

    def packet(self, by_size: Sequence[Layout]) -> Any:
        """One of these packets. The least size of the first is already paid for."""
        self._room += least(by_size[0])
        fitting = bisect_right(by_size, self._room, key=least)
        layout = self._draw(_weighted(tuple(by_size[:fitting])))
        self._room -= least(layout)
        return self.record(layout)

    def packets(self, by_size: Sequence[Layout], fewest: int, most: int | None) -> list[Any]:
        """A list of these packets. The least size of the `fewest` is already paid for."""
        if not by_size:
            return []
        count = min(fewest + self._draw(_MORE_PACKETS), _ALL if most is None else most)
        return self._several(lambda: self.packet(by_size), least(by_size[0]), fewest, count)

    def _values(self, cls: type[Record]) -> tuple[Any, ...]:
        return tuple(map(dict(self._body(cls, cls._body)).get, cls._members))

    def _body(self, cls: type[Record], body: Body) -> Iterator[tuple[Member, Any]]:
        for at, node in enumerate(body):
            if isinstance(node, When):
                if node.holds(self._raw[node.subject]):
                    yield from self._body(cls, node.body)
            elif isinstance(node, Repeat):
                yield node, self._repeat(cls, node)
            elif not isinstance(node, Slot):
                yield node, self._payload()
            elif node in conditions(body):
                yield node, self._subject(layout_of(cls), node, body[at:])
            elif not node.variable.length:
                yield node, self._slot(layout_of(cls), node)

    def _slot(self, layout: Layout, slot: Slot, named: frozenset[int] = frozenset()) -> int:
        if slot.fixed is not None:
            return slot.fixed
        if layout.kind == "header" and slot is version_slot(layout):
            return version_code(layout.version)
        if layout.kind == "packet" and slot is layout.body[0]:
            return self._draw(_unknown_numbers(self._language, layout.direction))
        return self._draw(_raw_values(slot, named, self._spare))

    def _subject(self, layout: Layout, slot: Slot, onward: Body) -> int:
        """A slot that conditions test, with a value whose consequences there is room for."""
        named, paid = conditions(onward)[slot], least_bits(onward, self._raw)

        def cost(raw: int) -> int:
            return slot.variable.bits + least_bits(onward[1:], self._raw | {slot: raw}) - paid

        raw = self._slot(layout, slot, named)
        if cost(raw) > self._room:
            raw = min(cases(slot, named), key=cost)
        self._room -= cost(raw)
        self._raw[slot] = raw
        return raw

    def _repeat(self, cls: type[Record], repeat: Repeat) -> Any:
        fewest, each = repeat.fewest, least_bits(repeat.body, self._raw)

        def entry() -> tuple[Any, int]:
            """An entry and its size."""
            if repeat.entry is None:
                return self._slot(layout_of(cls), repeat.item), each
            entry_class, before = cls._entry_classes[repeat], self._room
            return entry_class._of(self._values(entry_class)), each + before - self._room

        if repeat.is_text:
            text = self._draw(_texts(fewest, min(repeat.most, fewest + self._room // each)))
            self._room -= each * (len(text) - fewest)
            sized = [(character, each) for character in text]
        else:
            count = min(fewest + self._draw(_MORE_ENTRIES), repeat.most)
            sized = self._several(entry, each, fewest, count)
        entries = [found for found, _ in sized]
        # Chance hardly ever fills a list. Copies do it with one choice, which shrinks at once.
        if self._draw(_SELDOM) and sized:
            last, size = sized[-1]
            copies = min(repeat.most - len(entries), self._room // max(size, 1))
            entries += [last] * copies
            self._room -= size * copies
        return "".join(entries) if repeat.is_text else tuple(entries)

    def _several(self, one: Callable[[], Any], each: int, fewest: int, most: int) -> list[Any]:
        """From `fewest` to `most` results of `one`, as many as fit at `each` bits or more."""
        found: list[Any] = []

        def add() -> None:
            self._room -= each if len(found) >= fewest else 0
            found.append(one())

        # Shrinking cannot cut a long entry from a list, but it can switch one off and drop what
        # that drew. So each entry has a switch, and the entries that must be there come last.
        call = _calls(add)
        switched = _MOSTLY.flatmap(lambda on: call if on else st.none())
        for _ in range(most):
            if len(found) >= fewest and each > self._room:
                break
            self._draw(switched)
        while len(found) < fewest:
            add()
        return found

    def _payload(self) -> Any:
        length = self._draw(_payload_lengths(self._room))
        self._room -= length
        return to_bits(self._draw(st.integers(0, (1 << length) - 1)), length)


@st.composite
def _calls(draw: st.DrawFn, function: Callable[[], None]) -> None:
    """An element that draws through `function`. Hypothesis wants `draw` to be used."""
    draw(st.none())
    function()


@cache
def _weighted(layouts: tuple[Layout, ...]) -> st.SearchStrategy[Layout]:
    """A strategy for one of the layouts, which favours those with more conditions and lists."""

    def weight(layout: Layout) -> int:
        branches = sum(isinstance(node, When | Repeat) for node in walk(layout.body))
        return min(3 + branches, _MOST_WEIGHT)

    return st.sampled_from([layout for layout in layouts for _ in range(weight(layout))])


@cache
def _texts(shortest: int, longest: int) -> st.SearchStrategy[str]:
    return st.text(st.characters(codec="latin-1"), min_size=shortest, max_size=longest)


@cache
def _payload_lengths(most: int) -> st.SearchStrategy[int]:
    return st.integers(0, min(most, 64)) | st.integers(0, most)


@cache
def _unknown_numbers(known: Language, direction: Direction) -> st.SearchStrategy[int]:
    numbers = range(1 << NUMBER_BITS)
    return st.sampled_from([n for n in numbers if not known.packets(direction, n)])


@cache
def _raw_values(slot: Slot, named: frozenset[int], spare: bool) -> st.SearchStrategy[int]:
    """Any value, with the special ones, the limits and the `named` ones made likely."""
    variable = slot.variable

    def allowed(raw: int) -> bool:
        return variable.lowest <= raw <= variable.highest and (spare or not variable.is_spare(raw))

    def simplest_first(values: Any) -> list[int]:
        return sorted(filter(allowed, set(values)), key=lambda v: (v != slot.default, abs(v), v))

    if variable.bits <= _FEW_BITS:
        return st.sampled_from(simplest_first(range(variable.lowest, variable.highest + 1)))
    notable = simplest_first([*_notable(variable), *named, slot.default or 0])
    anything = st.integers(variable.lowest, variable.highest)
    if variable.form == "digits":
        room = variable.bits // 4
        digits = st.text("0123456789", min_size=1, max_size=room)
        numbers = digits.map(lambda number: int(number.ljust(room, "F"), 16))
        anything = numbers | anything if spare else numbers
    elif variable.flags and not spare:
        mask = sum(1 << bit for bit in variable.flags)
        anything = anything.map(lambda raw: raw & mask)
    if variable.spare and not spare:
        anything = anything.map(lambda raw: raw if allowed(raw) else notable[0])
    if slot.default is not None:
        return st.sampled_from(notable) | anything
    return anything | st.sampled_from(notable)


def _notable(variable: Variable) -> Iterator[int]:
    yield from (variable.lowest, variable.highest, variable.highest - 1, *variable.values)
    yield from (1 << bit for bit in variable.flags)
    for span in (*variable.spare, *(span for span, _ in variable.ranges)):
        yield from (span.start - 1, span.start, span.stop - 1, span.stop)
