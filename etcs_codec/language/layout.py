"""A header, packet or message in one system version: a tree of variables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from etcs_codec.language.definitions import Definitions
from etcs_codec.language.variable import Variable

Direction = Literal["track to train", "train to track"]
Kind = Literal["header", "packet", "message"]
DOWN: Direction = "track to train"
UP: Direction = "train to track"
WHAT_FOLLOWS = "what follows"
_UNIT_BITS = {"bits": 1, "bytes": 8}


@dataclass(frozen=True, eq=False)
class Slot:
    """One use of a variable."""

    variable: Variable
    suffix: str = ""
    fixed: int | None = None
    default: int | None = None
    scale: Slot | None = None
    """The slot whose measure is this one's step."""
    counts_from: str | None = None
    """For an inner length, the key of the first slot that it counts, or `WHAT_FOLLOWS`."""

    @cached_property
    def key(self) -> str:
        return self.variable.name + self.suffix

    @property
    def other_keys(self) -> tuple[str, ...]:
        return tuple(alias + self.suffix for alias in self.variable.aliases)


@dataclass(frozen=True, eq=False)
class Rest:
    """Opaque bits, up to the length of the packet."""

    variable: Variable

    @property
    def key(self) -> str:
        return self.variable.name


@dataclass(frozen=True, eq=False)
class When:
    """A condition: `body` is present if `subject` has one of `values` (if `negated`, none)."""

    subject: Slot
    values: frozenset[int]
    negated: bool
    body: tuple[Node, ...]

    def holds(self, raw: int) -> bool:
        return (raw in self.values) != self.negated


@dataclass(frozen=True, eq=False)
class Repeat:
    """A list: `counter`, then that many entries. If `leading`, one more entry comes first.

    A list of fixed length has no counter, and always `count` entries.
    """

    key: str
    counter: Variable | None
    leading: bool
    entry: str | None
    """The entries' class, or None for plain values, where `body` is one slot."""
    body: tuple[Node, ...]
    count: int = 0

    @property
    def item(self) -> Slot:
        """The one slot of a list of plain values."""
        (slot,) = self.body
        assert isinstance(slot, Slot)
        return slot

    @property
    def is_text(self) -> bool:
        return self.entry is None and self.item.variable.form == "text"

    @property
    def counter_bits(self) -> int:
        return self.counter.bits if self.counter else 0

    @property
    def fewest(self) -> int:
        return self.count + self.leading

    @property
    def most(self) -> int:
        return self.fewest + (self.counter.highest if self.counter else 0)


Node = Slot | Rest | When | Repeat
Member = Slot | Rest | Repeat


def members(body: tuple[Node, ...]) -> Iterator[Member]:
    """What a record with this body holds, in wire order, whatever the conditions."""
    for node in body:
        if isinstance(node, When):
            yield from members(node.body)
        else:
            yield node


def unit_bits(length: Slot) -> int:
    """How many bits one unit of a length is."""
    return _UNIT_BITS[length.variable.length or "bits"]


def walk(body: tuple[Node, ...]) -> Iterator[Node]:
    """Every node at every depth, in wire order."""
    for node in body:
        yield node
        if isinstance(node, When | Repeat):
            yield from walk(node.body)


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    kind: Kind
    name: str
    title: str
    clause: str
    version: str
    direction: Direction
    media: tuple[str, ...]
    number: int | None
    """NID_PACKET or NID_MESSAGE; None for a header, and for the layout of unknown packets."""
    body: tuple[Node, ...]
    required: tuple[tuple[int, ...], ...]
    """A message's packets: for each place, the numbers that may stand there."""
    optional: tuple[int, ...]
    ends_with: int | None
    """A header's closing packet."""
    definitions: Definitions

    def __repr__(self) -> str:
        return f"<Layout {self.name} {self.version}>"

    @property
    def label(self) -> str:
        """The layout's name in the path to a field."""
        return self.kind if self.number is None else f"{self.kind} {self.number}"

    @cached_property
    def length(self) -> Slot | None:
        """The slot that holds the length of the whole, if there is one."""
        return next((n for n in self.body if isinstance(n, Slot) and n.variable.length), None)

    @cached_property
    def inner_lengths(self) -> dict[Slot, int]:
        """Each further length, such as an application's own, and the bit that it counts from.

        It counts to the end of the layout, and unless it says otherwise from the end of `length`.
        """
        lengths = [node for node in self.body if isinstance(node, Slot) and node.variable.length]
        starts = {slot.key: offset for slot, offset in self.offsets.items()}

        def start(slot: Slot) -> int:
            if slot.counts_from and slot.counts_from != WHAT_FOLLOWS:
                return starts[slot.counts_from]
            before = slot if slot.counts_from else lengths[0]
            return self.offsets[before] + before.variable.bits

        return {slot: start(slot) for slot in lengths[1:]}

    @cached_property
    def checked_lengths(self) -> dict[Slot, int]:
        """The inner lengths that say where they count from. Any other decodes whatever it holds."""
        return {slot: start for slot, start in self.inner_lengths.items() if slot.counts_from}

    @cached_property
    def plain_lengths(self) -> tuple[Slot, ...]:
        """The inner lengths that do not say where they count from."""
        return tuple(slot for slot in self.inner_lengths if not slot.counts_from)

    def inner_length(self, slot: Slot, bits: int) -> int:
        """The right value of an inner length, where the layout's own fields take `bits`."""
        return -((self.inner_lengths[slot] - bits) // unit_bits(slot))

    @cached_property
    def offsets(self) -> dict[Slot, int]:
        """The slots that come before any condition or list, with their places in bits."""
        found, offset = {}, 0
        for node in self.body:
            if not isinstance(node, Slot):
                break
            found[node] = offset
            offset += node.variable.bits
        return found

    @cached_property
    def marks(self) -> tuple[tuple[Slot, int], ...]:
        """The fixed slots, with their places, by which this layout is told from others."""
        return tuple((slot, at) for slot, at in self.offsets.items() if slot.fixed is not None)
