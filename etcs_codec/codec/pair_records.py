"""From (name, value) pairs in wire order to one header or packet after another."""

from __future__ import annotations

from collections.abc import Iterator
from numbers import Integral
from typing import Any, NamedTuple

from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.building import check_count, with_length
from etcs_codec.codec.numbers import radix_digits, written_number
from etcs_codec.codec.records import record_class
from etcs_codec.codec.storage import Record
from etcs_codec.codec.values import from_bit_pattern, payload_of, raw_of, text_of
from etcs_codec.errors import EncodeError
from etcs_codec.language.layout import Layout, Member, Node, Repeat, Rest, Slot, When
from etcs_codec.language.variable import Variable


class StatedCount(NamedTuple):
    """A length or a counter, as the pairs give it."""

    at: int
    """The index of its pair."""
    raw: int
    path: str
    part: int
    """The index of its header or packet: 0 for the header, 1 for the first packet, and so on."""


class RecordReader:
    """Reads records from pairs. `at` indexes the next pair or, after an error, the one to blame."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        self._pairs = pairs
        self._counters: set[str] = set()
        self._counter_is_unreadable = False
        self._rewind(trust_counters=True)

    def _rewind(self, trust_counters: bool) -> None:
        self.at, self._trust_counters = 0, trust_counters
        self._raw: dict[Slot, int] = {}
        self._parts_begun = 0
        self.contradictions: list[tuple[StatedCount, EncodeError]] = []
        """The lengths and counters that the other fields contradict."""

    def _ahead(self, variable: Variable) -> Any:
        """The value that the header or packet at hand gives this variable."""
        for at in range(self.at, len(self._pairs)):
            name, value = self._pairs[at]
            if at > self.at and name == "NID_PACKET":
                break
            if _names(variable, name):
                return value
        return None

    def _part(self, layout: Layout) -> Any:
        cls = record_class(layout)
        self._bits = 0
        self._parts_begun += 1
        self._stated_length: StatedCount | None = None
        self._inner_lengths: dict[Slot, StatedCount | None] = {}
        label = layout.label
        if layout.kind == "packet" and layout.number is None:
            label += f" {self._pairs[self.at][1]}"
        values = with_length(cls, self._values(cls, f"{label}, "))
        for slot, stated in self._inner_lengths.items():
            self._compare(stated, values[cls._index[slot.key]], f"{slot.variable.length} to count")
        return cls._of(values)

    def _values(self, cls: type[Record], path: str) -> tuple[Any, ...]:
        found = dict(self._body(cls, cls._body, path))
        return tuple(map(found.get, cls._members))

    def _body(
        self, cls: type[Record], body: tuple[Node, ...], path: str
    ) -> Iterator[tuple[Member, Any]]:
        for node in body:
            if isinstance(node, When):
                if node.holds(self._raw[node.subject]):
                    yield from self._body(cls, node.body, path)
            elif isinstance(node, Repeat):
                yield node, self._repeat(cls, node, path + node.key)
            elif isinstance(node, Rest):
                yield node, self._payload(node.variable, path + node.key)
            elif node is cls._layout.length:
                self._stated_length = self._computed(node.variable, path + node.key)
            elif node.variable.length:
                self._inner_lengths[node] = self._computed(node.variable, path + node.key)
            else:
                yield node, self._slot(node, path + node.key)

    def _next_is(self, variable: Variable) -> bool:
        return self.at < len(self._pairs) and _names(variable, self._pairs[self.at][0])

    def _slot(self, slot: Slot, path: str) -> int:
        variable = slot.variable
        if not self._next_is(variable):
            found = self._pairs[self.at][0] if self.at < len(self._pairs) else "the end"
            raise EncodeError(f"is missing; {found} stands in its place", path)
        given = self._pairs[self.at][1]
        if variable.signed:
            number = written_number(given) if isinstance(given, str) else given
            if type(number) is int:
                given = from_bit_pattern(variable, number)
        scale = slot.scale.variable.measure(self._raw[slot.scale]) if slot.scale else None
        try:
            raw = self._raw[slot] = raw_of(variable, given, scale)
        except ValueError as error:
            raise EncodeError(str(error), path) from None
        if slot.fixed is not None and raw != slot.fixed:
            raise EncodeError(f"must be {slot.fixed}, not {raw}", path)
        self.at += 1
        self._bits += variable.bits
        return raw

    def _computed(self, variable: Variable, path: str) -> StatedCount | None:
        """A length or counter, if it is stated."""
        if not self._next_is(variable):
            self._bits += variable.bits
            return None
        try:
            return StatedCount(
                self.at, self._slot(Slot(variable), path), path, self._parts_begun - 1
            )
        except EncodeError:
            self._counter_is_unreadable = type(self._pairs[self.at][1]) is not int
            raise

    def _compare(self, stated: StatedCount | None, actual: int, what: str) -> None:
        if stated and stated.raw != actual:
            error = EncodeError(f"says {stated.raw}, but there are {actual} {what}", stated.path)
            self.contradictions.append((stated, error))

    def _repeat(self, cls: type[Record], repeat: Repeat, path: str) -> Any:
        entries: list[Any] = []

        def entry() -> None:
            place = f"{path}[{len(entries)}]"
            if repeat.entry is not None:
                entry_class = cls._entry_classes[repeat]
                entries.append(entry_class._of(self._values(entry_class, f"{place}.")))
            elif repeat.is_text and self._next_is(repeat.item.variable):
                entries.extend(self._characters(repeat.item, place))
            else:
                entries.append(self._slot(repeat.item, place))

        if repeat.leading:
            entry()
        stated = None
        if repeat.counter:
            self._counters.add(repeat.counter.name)
            stated = self._computed(repeat.counter, f"{path}.{repeat.counter.name}")
        if repeat.count or (stated and self._trust_counters):
            while len(entries) < repeat.fewest + (stated.raw if stated else 0):
                entry()
        else:
            while len(entries) <= repeat.most and self._opens(repeat.body):
                entry()
        check_count(repeat, len(entries), path)
        self._compare(stated, len(entries) - repeat.leading, "entries to count")
        return bytes(entries).decode("latin-1") if repeat.is_text else tuple(entries)

    def _opens(self, body: tuple[Node, ...]) -> bool:
        """Whether the next pair can be the first of an entry with this body."""
        for node in body:
            if isinstance(node, Repeat):
                counter = None if node.leading else node.counter
                return self._opens(node.body) or bool(counter and self._next_is(counter))
            if not isinstance(node, When):
                return self._next_is(node.variable)
            if node.holds(self._raw[node.subject]):
                return self._opens(node.body)
        return False

    def _characters(self, slot: Slot, path: str) -> bytes:
        given = self._pairs[self.at][1]
        if not isinstance(given, str):
            return bytes([self._slot(slot, path)])
        try:
            characters = text_of(given).encode("latin-1")
        except ValueError as error:
            raise EncodeError(str(error), path) from None
        self.at += 1
        self._bits += slot.variable.bits * len(characters)
        return characters

    def _payload(self, variable: Variable, path: str) -> Any:
        if not self._next_is(variable):
            return payload_of(b"")
        given = self._pairs[self.at][1]
        try:
            if isinstance(given, Integral) and not isinstance(given, bool) and self._stated_length:
                given, width = int(given), self._stated_length.raw - self._bits
                if given < 0 or given.bit_length() > width:
                    raise ValueError(f"does not fit the {max(width, 0)} bits that L_PACKET leaves")
                given = to_bits(given, width)
            payload = payload_of(given)
            if isinstance(given, str) and self._stated_length:
                _require_whole_digits(given, self._stated_length.raw - self._bits)
        except ValueError as error:
            raise EncodeError(str(error), path) from None
        self.at += 1
        return payload


def _require_whole_digits(given: str, width: int) -> None:
    """Refuse hex that is longer or shorter than its field, since it does not tell at which end."""
    base, digits = radix_digits(given) or (2, "")
    if base == 16 and 4 * len(digits) != width:
        cause = f"has {4 * len(digits)} bits in hex, but L_PACKET leaves {max(width, 0)}"
        raise ValueError(f"{cause}: write it in binary, or leave L_PACKET out")


def _names(variable: Variable, name: str) -> bool:
    return name == variable.name or name in variable.aliases
