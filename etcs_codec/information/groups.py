"""Balise group messages: the telegrams of one passage, put together as a train does.

Clauses are those of Subset-026. This judges whether telegrams belong together, not what their
packets say: `profiles` reads those, and the rule sets judge them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Literal, NamedTuple

from etcs_codec.errors import UsageError
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId, identity_of, named_group, position_of

if TYPE_CHECKING:
    from etcs_codec.codec import Field, Packet, Telegram

DIRECTIONS: tuple[Direction, Direction] = ("nominal", "reverse")
INFILL_REFERENCE, DEFAULT_INFORMATION = 136, 254
Q_DIR = {"reverse": 0, "nominal": 1}
BOTH_DIRECTIONS = 2
_TO_TWIN = {1: 1, 2: -1}
"""By M_DUP: from a duplicate's N_PIG to that of the balise that it copies."""
FITS_NONE, FITS_ALL = 254, 255  # M_MCOUNT


class GroupPacket(NamedTuple):
    """A packet of a message, from the balise whose N_PIG is `position`.

    `infill` is None, or the group that an earlier packet 136 of its telegram names: the packet is
    then infill, and its distances count from that group (8.4.1.3.1).
    """

    packet: Packet
    position: int
    version: str
    infill: GroupId | None = None

    @property
    def number(self) -> int:
        number: int = self.packet.NID_PACKET
        return number


@dataclass(frozen=True, slots=True)
class GroupFault:
    """Why telegrams do not make one whole message. `positions` are the N_PIG concerned.

    A train rejects the message if `rejects`; the other faults it would not notice or can bear.
    """

    kind: Literal["missing", "counter", "header", "duplicate"]
    positions: tuple[int, ...]
    message: str
    clause: str
    rejects: bool = True

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, slots=True)
class GroupMessage:
    """What a group said in one passage. `telegrams` are in the order received, one a balise.

    A loop's telegram is a whole message by itself, at position 0.
    """

    telegrams: tuple[Telegram, ...]
    identity: GroupId = field(init=False, repr=False, compare=False)
    is_loop: bool = field(init=False, repr=False, compare=False)
    linked: bool = field(init=False, repr=False, compare=False)
    """Whether the group is marked as one that linking announces."""
    positions: tuple[int, ...] = field(init=False, repr=False, compare=False)
    """The N_PIG of each telegram, in the order received."""
    size: int = field(init=False, repr=False, compare=False)
    """How many balises the group has, by its headers."""
    used: tuple[Telegram, ...] = field(init=False, repr=False, compare=False)
    """The telegrams that make the message, by N_PIG (8.3.2.3), with one of each duplicate pair.

    That is the one without default information, else the one received last (3.16.2.4.8).
    """

    def __post_init__(self) -> None:
        telegrams, keep = self.telegrams, object.__setattr__
        if not telegrams:
            raise UsageError("a group's message needs at least one telegram")
        headers = [telegram.header for telegram in telegrams]
        is_loop = bool(headers[0].Q_MEDIA)
        keep(self, "identity", identity_of(telegrams[0]))
        keep(self, "is_loop", is_loop)
        keep(self, "linked", not is_loop and 1 in [header.Q_LINK for header in headers])
        keep(self, "positions", tuple([0 if is_loop else header.N_PIG for header in headers]))
        keep(self, "size", 1 if is_loop else max([header.N_TOTAL for header in headers]) + 1)
        keep(self, "used", self._used() if len(telegrams) > 1 else telegrams)

    @property
    def passed(self) -> Direction | None:
        """The direction in which the group was passed; None if the order does not tell."""
        return direction_of(self.positions)

    @property
    def missing(self) -> tuple[int, ...]:
        """The N_PIG of each balise that was not heard, duplicated or not."""
        heard = self.positions
        return tuple([position for position in range(self.size) if position not in heard])

    @property
    def reference(self) -> int | None:
        """The N_PIG of the location reference: 0, or 1 standing in for it, or None if missed."""
        if 0 in self.positions:
            return 0
        return 1 if 0 in self._twins().values() else None

    @property
    def faults(self) -> tuple[GroupFault, ...]:
        """What keeps these telegrams from being one whole message, such as a missed balise."""
        if self.is_loop:
            return ()
        is_plain = self._is_plain()
        if is_plain and len(set(self.positions)) == self.size:
            return ()
        twins = {} if is_plain else self._twins()
        missing = [_missing(position, position in twins.values()) for position in self.missing]
        if is_plain:
            return tuple(missing)
        others = (self._header_faults(), self._counter_faults(), self._duplicate_faults(twins))
        return tuple(chain(missing, *others))

    @property
    def consistent(self) -> bool:
        """Whether a train would take these telegrams for one whole message."""
        return not any(fault.rejects for fault in self.faults)

    @property
    def spare_fields(self) -> tuple[Field, ...]:
        """The spare values and unknown packet numbers, for which too a train rejects a message."""
        return tuple(each for telegram in self.used for each in telegram._spare_fields())

    def packets(self, direction: Direction | None) -> tuple[GroupPacket, ...]:
        """The packets for a train that passes in `direction`, in order, packets 136 included.

        With None, those that hold for both directions: all that a train may use when it cannot
        tell its direction (3.6.3.1.4).
        """
        _check_direction(direction)
        found: list[GroupPacket] = []
        for telegram in self.used:
            if packets := telegram.packets:
                country = telegram.header.NID_C
                found += packets_for(packets, direction, country, position_of(telegram))
        return tuple(found)

    def _repr_html_(self) -> str:
        from etcs_codec.codec.notebook import Row, html_table

        rows: list[Row] = [f"Fault: {fault} ({fault.clause})" for fault in self.faults]
        rows += [f"Fault: {f.path} is {f.raw}, which is spare" for f in self.spare_fields]
        rows += [
            (way, sent.position, sent.number, sent.packet.title, sent.infill or "")
            for way in DIRECTIONS
            for sent in self.packets(way)
        ]
        heard = f"Group {self.identity}: {len(self.telegrams)} of {self.size} balises"
        caption = f"Loop {self.identity}" if self.is_loop else heard
        return html_table(caption, ("Direction", "N_PIG", "Packet", "Title", "Infill from"), rows)

    def _used(self) -> tuple[Telegram, ...]:
        twins, order = self._twins(), list(self.positions)
        if not twins and order == sorted(set(order)):
            return self.telegrams
        heard = dict(zip(order, self.telegrams, strict=True))
        for one, other in twins.items():
            if one < other and twins.get(other) == one:
                pair = (one, other)
                del heard[min(pair, key=lambda at: (not _is_default(heard[at]), order.index(at)))]
        return tuple([heard[position] for position in sorted(heard)])

    def _twins(self) -> dict[int, int]:
        """For each balise that says it is a duplicate, the one that it copies."""
        headers = () if self.is_loop else [telegram.header for telegram in self.telegrams]
        return {h.N_PIG: h.N_PIG + _TO_TWIN[h.M_DUP] for h in headers if h.M_DUP in _TO_TWIN}

    def _is_plain(self) -> bool:
        """Whether the headers agree and mark no duplicate, so that only a balise can be missing."""
        first, counter = self.telegrams[0].header, FITS_ALL
        for telegram in self.telegrams:
            header = telegram.header
            if (own := header.M_MCOUNT) != FITS_ALL:
                if own == FITS_NONE or counter not in (own, FITS_ALL):
                    return False
                counter = own
            if header.M_DUP or self.size - 1 != header.N_TOTAL or header.Q_LINK != first.Q_LINK:
                return False
        return max(self.positions) < self.size

    def _header_faults(self) -> Iterator[GroupFault]:
        for name in ("N_TOTAL", "Q_LINK"):
            if len({getattr(telegram.header, name) for telegram in self.telegrams}) > 1:
                text = f"{name} differs: {_listed(name, self.telegrams)}"
                yield GroupFault("header", tuple(sorted(self.positions)), text, "8.4.2.1")
        for header in (telegram.header for telegram in self.telegrams):
            if header.N_PIG > header.N_TOTAL:
                text = f"N_PIG {header.N_PIG} is beyond N_TOTAL {header.N_TOTAL}"
                yield GroupFault("header", (header.N_PIG,), text, "3.4.1.2")

    def _counter_faults(self) -> Iterator[GroupFault]:
        # A duplicate's counter counts too, unless it gives way as default information.
        used = self.used
        judged = [t for t in self.telegrams if t in used or not _is_default(t)]
        counted = [t for t in judged if t.header.M_MCOUNT not in (FITS_ALL, FITS_NONE)]
        if len({telegram.header.M_MCOUNT for telegram in counted}) > 1:
            text = f"M_MCOUNT differs: {_listed('M_MCOUNT', counted)}"
            yield GroupFault(
                "counter", tuple(sorted(map(position_of, counted))), text, "3.16.2.4.7"
            )
        for position in (position_of(t) for t in judged if t.header.M_MCOUNT == FITS_NONE):
            text = f"M_MCOUNT is {FITS_NONE} at N_PIG {position}, which fits no message"
            yield GroupFault("counter", (position,), text, "3.16.2.4.7")

    def _duplicate_faults(self, twins: dict[int, int]) -> Iterator[GroupFault]:
        heard = dict(zip(self.positions, self.telegrams, strict=True))
        for one, other in sorted(twins.items()):
            if not 0 <= other < self.size:
                cause = "a balise that the group does not have"
            elif other in heard and twins.get(other) != one:
                cause = f"N_PIG {other}, which is not marked as its duplicate"
            elif other in heard and one < other and _differ(heard[one], heard[other]):
                cause = f"N_PIG {other}, but their packets differ"
            else:
                continue
            text = f"N_PIG {one} is marked as a duplicate of {cause}"
            yield GroupFault("duplicate", (one,), text, "7.5.1.63", rejects=False)


@cache
def _missing(position: int, is_copied: bool) -> GroupFault:
    text = f"the balise with N_PIG {position} is missing"
    if is_copied:
        text += ", but its duplicate was read"
        return GroupFault("missing", (position,), text, "3.16.2.4.2", rejects=False)
    return GroupFault("missing", (position,), text, "3.16.2.4.1")


def direction_of(positions: Iterable[int]) -> Direction | None:
    steps = {(after > before) - (after < before) for before, after in pairwise(positions)}
    return "nominal" if steps == {1} else "reverse" if steps == {-1} else None


def _is_default(telegram: Telegram) -> bool:
    return any(packet.NID_PACKET == DEFAULT_INFORMATION for packet in telegram.packets)


def _differ(one: Telegram, other: Telegram) -> bool:
    return one.packets != other.packets and not (_is_default(one) or _is_default(other))


def _listed(name: str, telegrams: Iterable[Telegram]) -> str:
    ordered = sorted(telegrams, key=position_of)
    return ", ".join(f"{getattr(t.header, name)} at N_PIG {position_of(t)}" for t in ordered)


def _check_direction(direction: Direction | None) -> None:
    if direction is not None and direction not in Q_DIR:
        raise UsageError(f"{direction!r} is not a direction; use 'nominal' or 'reverse'")


def packets_for(
    packets: Iterable[Packet], direction: Direction | None, country: int, position: int = 0
) -> Iterator[GroupPacket]:
    """The packets of one telegram or radio message that hold in `direction`."""
    _check_direction(direction)
    wanted, infill = (BOTH_DIRECTIONS, Q_DIR.get(direction or "")), None
    for packet in packets:
        valid = getattr(packet, "Q_DIR", BOTH_DIRECTIONS) in wanted
        if (valid or direction is None) and packet.NID_PACKET == INFILL_REFERENCE:
            infill = named_group(packet, country)
        if valid:
            yield GroupPacket(packet, position, packet.version, infill)
