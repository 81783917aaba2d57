"""The rows of a delivery, and the balises and groups that they make."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, get_args

from etcs_codec.codec import Telegram
from etcs_codec.deliveries.labels import CaseColumns, RowAspect
from etcs_codec.information.groups import GroupMessage, GroupPacket
from etcs_codec.information.identity import GroupId
from etcs_codec.track.line import Direction, Role, opposite
from etcs_codec.track.rails.model import Place
from etcs_codec.track.rails.signalling import LocatedSignal

NOTE_PREFIX = "DELIVERY"
"""Starts the rule of every note about a delivery."""
RESTRICTIONS = frozenset({65, 66, 141})
"""The packets that lay and lift temporary speed restrictions."""
_AUTHORITY = 12


@dataclass(frozen=True, kw_only=True, eq=False)
class DeliveryRow:
    """One telegram. `number` is its row in the sheet, and `word` its aspect as written there.

    `hex` is the user bits up to packet 255; if they do not decode, `telegram` is None and `hex`
    is as given. `nid_bg` and `n_pig` are the columns', or else the header's.
    """

    number: int
    track: str
    position_m: Decimal
    occurrence: int
    hex: str
    telegram: Telegram | None
    nid_c: int | None
    nid_bg: int
    n_pig: int
    label: CaseColumns
    word: str
    signal: str

    @property
    def order(self) -> tuple[object, ...]:
        """A key that sorts the rows of a balise, whatever their order in the sheet."""
        return get_args(RowAspect).index(self.label.aspect), self.label, self.word, self.hex

    def packets(self, direction: Direction) -> tuple[GroupPacket, ...]:
        """The packets for a train that passes the group in this direction."""
        return GroupMessage((self.telegram,)).packets(direction) if self.telegram else ()

    def authorities(self, direction: Direction) -> list[GroupPacket]:
        """The packets 12 for that direction, infill or not, if it is sent for a train route."""
        packets = self.packets(direction) if self.label.aspect == "proceed" else ()
        return [sent for sent in packets if sent.number == _AUTHORITY]


class DeliveryFault(NamedTuple):
    """What is wrong with some rows, or with `is_error` false, what was assumed of them."""

    rule: str
    message: str
    rows: tuple[DeliveryRow, ...]
    is_error: bool = True


@dataclass(eq=False)
class DeliveredBalise:
    """The rows with one place and one identity. `place` faces rising km."""

    rows: list[DeliveryRow]
    place: Place

    @property
    def first(self) -> DeliveryRow:
        """The balise's first row, which tells its place and identity."""
        return self.rows[0]

    @property
    def is_switchable(self) -> bool:
        """Whether any of its telegrams has an aspect."""
        return any(row.label.aspect != "fixed" for row in self.rows)

    @property
    def sends_only_restrictions(self) -> bool:
        """Whether it sends nothing but temporary speed restrictions, while it has its encoder."""
        sent = (row.telegram for row in self.rows if row.telegram and row.label.aspect != "default")
        return {packet.NID_PACKET for each in sent for packet in each.packets} <= RESTRICTIONS


@dataclass(eq=False)
class DeliveredGroup:
    """A group of a delivery. `balises` are in N_PIG order; the rest is found out step by step.

    `origin` is where the first lies, facing as the trains that the group serves. N_PIG rises that
    way, unless the group `is_turned`. A single balise that no link names may have no direction.
    """

    balises: list[DeliveredBalise]
    origin: Place
    direction: Direction = "nominal"
    is_turned: bool = False
    has_direction: bool = True
    role: Role = "relocation"
    signal: LocatedSignal | None = None
    level: int = 1
    faults: list[DeliveryFault] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[DeliveryRow]:
        """The rows of all its balises."""
        return [row for balise in self.balises for row in balise.rows]

    @cached_property
    def identity(self) -> GroupId:
        """The group's identity, with the NID_C that most of its telegrams have."""
        return GroupId(commonest((row.nid_c for row in self.rows), 0), self.rows[0].nid_bg)

    @property
    def is_switchable(self) -> bool:
        """Whether any of its balises is switchable."""
        return any(balise.is_switchable for balise in self.balises)

    @property
    def served(self) -> Direction:
        """The Q_DIR of the trains that it serves."""
        return "reverse" if self.is_turned else "nominal"

    def packets(self, direction: Direction) -> Iterator[GroupPacket]:
        """All that it can send to a train that passes it in this direction."""
        return (packet for row in self.rows for packet in row.packets(direction))

    def facing(self, direction: Direction) -> Place:
        """Its origin, for a train that runs in a direction of the track."""
        return self.origin if direction == self.direction else self.origin.turned

    def turn(self) -> None:
        """Let it serve the trains that run the other way."""
        self.origin, self.direction = self.origin.turned, opposite(self.direction)


def commonest(values: Iterable[int | None], default: int) -> int:
    """The value that occurs most; of equals, the lowest."""
    counts = Counter(value for value in values if value is not None)
    return min(counts, key=lambda value: (-counts[value], value), default=default)
