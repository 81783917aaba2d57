"""Balise group messages: the telegrams of one passage, put together as a train does.

Clauses are those of Subset-026. This judges whether telegrams belong together, not what their
packets say: `profiles` reads those, and the rule sets judge them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from etcs_codec.errors import UsageError
from etcs_codec.track.trackside import Direction

if TYPE_CHECKING:
    from etcs_codec.codec import Field, Telegram

DIRECTIONS: tuple[Direction, Direction] = ("nominal", "reverse")
INFILL_REFERENCE, DEFAULT_INFORMATION = 136, 254
_Q_DIR = {"reverse": 0, "nominal": 1}
_BOTH_DIRECTIONS = 2
_COPY_OF_NEXT, _COPY_OF_PREVIOUS = 1, 2
_FITS_NONE, _FITS_ALL = 254, 255


class GroupId(NamedTuple):
    """NID_C and NID_BG. For a loop, NID_C and NID_LOOP."""

    country: int
    group: int

    def __str__(self) -> str:
        return f"{self.country}/{self.group}"


@dataclass(frozen=True)
class GroupPacket:
    """A packet of a message, from the balise whose N_PIG is `position`.

    `infill` is None, or the group that an earlier packet 136 of its telegram names: the packet is
    then infill, and its distances count from that group (8.4.1.3.1).
    """

    packet: Any
    position: int
    version: str
    infill: GroupId | None = None

    @property
    def number(self) -> int:
        return int(self.packet.NID_PACKET)


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class GroupMessage:
    """What a group said in one passage. `telegrams` are in the order received, one a balise.

    A loop's telegram is a whole message by itself, at position 0.
    """

    telegrams: tuple[Telegram, ...]

    @property
    def identity(self) -> GroupId:
        return identity_of(self.telegrams[0])

    @property
    def is_loop(self) -> bool:
        return _is_loop(self.telegrams[0])

    @property
    def size(self) -> int:
        """How many balises the group has, by its headers."""
        return 1 if self.is_loop else max(int(t.header.N_TOTAL) for t in self.telegrams) + 1

    @property
    def linked(self) -> bool:
        """Whether the group is marked as one that linking announces."""
        return not self.is_loop and any(t.header.Q_LINK for t in self.telegrams)

    @property
    def positions(self) -> tuple[int, ...]:
        """The N_PIG of each telegram, in the order received."""
        return tuple(map(position_of, self.telegrams))

    @property
    def passed(self) -> Direction | None:
        """The direction in which the group was passed; None if the order does not tell."""
        return _direction_of(self.positions)

    @property
    def missing(self) -> tuple[int, ...]:
        """The N_PIG of each balise that was not heard, duplicated or not."""
        heard = self.positions
        return tuple(position for position in range(self.size) if position not in heard)

    @property
    def reference(self) -> int | None:
        """The N_PIG of the location reference: 0, or 1 standing in for it, or None if missed."""
        if 0 in self.positions:
            return 0
        return 1 if 0 in self._twins().values() else None

    @property
    def used(self) -> tuple[Telegram, ...]:
        """The telegrams that make the message, by N_PIG (8.3.2.3), with one of each duplicate pair.

        That is the one without default information, else the one received last (3.16.2.4.8).
        """
        heard = dict(zip(self.positions, self.telegrams, strict=True))
        order = list(heard)
        dropped = {
            min(pair, key=lambda at: (not _is_default(heard[at]), order.index(at)))
            for pair in self._pairs()
        }
        return tuple(heard[position] for position in sorted(heard) if position not in dropped)

    @property
    def faults(self) -> tuple[GroupFault, ...]:
        if self.is_loop:
            return ()
        return (
            *self._missing_faults(),
            *self._header_faults(),
            *self._counter_faults(),
            *self._duplicate_faults(),
        )

    @property
    def consistent(self) -> bool:
        """Whether a train would take these telegrams for one whole message."""
        return not any(fault.rejects for fault in self.faults)

    @property
    def spare_fields(self) -> tuple[Field, ...]:
        """The spare values and unknown packet numbers, for which too a train rejects a message."""
        return tuple(field for telegram in self.used for field in telegram.fields() if field.spare)

    def packets(self, direction: Direction | None) -> tuple[GroupPacket, ...]:
        """The packets for a train that passes in `direction`, in order, packets 136 included.

        With None, those that hold for both directions: all that a train may use when it cannot
        tell its direction (3.6.3.1.4).
        """
        if direction is not None and direction not in _Q_DIR:
            raise UsageError(f"{direction!r} is not a direction; use 'nominal' or 'reverse'")
        return tuple(found for telegram in self.used for found in _packets_of(telegram, direction))

    def _twins(self) -> dict[int, int]:
        """For each balise that says it is a duplicate, the one that it copies."""
        steps = {_COPY_OF_NEXT: 1, _COPY_OF_PREVIOUS: -1}
        headers = () if self.is_loop else (telegram.header for telegram in self.telegrams)
        return {h.N_PIG: h.N_PIG + steps[h.M_DUP] for h in headers if h.M_DUP in steps}

    def _pairs(self) -> list[tuple[int, int]]:
        """The pairs that were both heard and name each other."""
        twins = self._twins()
        return [(a, b) for a, b in sorted(twins.items()) if a < b and twins.get(b) == a]

    def _missing_faults(self) -> Iterator[GroupFault]:
        copied = self._twins().values()
        for position in self.missing:
            text = f"the balise with N_PIG {position} is missing"
            if position in copied:
                text += ", but its duplicate was read"
                yield GroupFault("missing", (position,), text, "3.16.2.4.2", rejects=False)
            else:
                yield GroupFault("missing", (position,), text, "3.16.2.4.1")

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
        counted = [t for t in judged if t.header.M_MCOUNT not in (_FITS_ALL, _FITS_NONE)]
        if len({telegram.header.M_MCOUNT for telegram in counted}) > 1:
            text = f"M_MCOUNT differs: {_listed('M_MCOUNT', counted)}"
            yield GroupFault(
                "counter", tuple(sorted(map(position_of, counted))), text, "3.16.2.4.7"
            )
        for position in (position_of(t) for t in judged if t.header.M_MCOUNT == _FITS_NONE):
            text = f"M_MCOUNT is {_FITS_NONE} at N_PIG {position}, which fits no message"
            yield GroupFault("counter", (position,), text, "3.16.2.4.7")

    def _duplicate_faults(self) -> Iterator[GroupFault]:
        heard = dict(zip(self.positions, self.telegrams, strict=True))
        twins = self._twins()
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


def assemble_group(telegrams: Iterable[Telegram]) -> GroupMessage:
    """The message of one passage of one group, from its telegrams in the order received.

    A telegram that was read twice counts once. Missing or inconsistent balises are in `faults`.
    Raises `UsageError` for no telegrams, several groups, or two telegrams from one balise.
    """
    heard: dict[int, Telegram] = {}
    for telegram in telegrams:
        first = next(iter(heard.values()), telegram)
        if _sender(telegram) != _sender(first):
            names = f"{identity_of(first)} and {identity_of(telegram)}"
            raise UsageError(f"telegrams of two groups, {names}; assemble_groups splits them")
        if heard.setdefault(position_of(telegram), telegram) != telegram:
            where = f"group {identity_of(first)}, N_PIG {position_of(telegram)}"
            raise UsageError(f"{where}: two different telegrams; assemble_groups splits them")
    if not heard:
        raise UsageError("a group's message needs at least one telegram")
    return GroupMessage(tuple(heard.values()))


def assemble_groups(telegrams: Iterable[Telegram]) -> Iterator[GroupMessage]:
    """Split a stream of telegrams into passages, lazily, and give the message of each.

    A passage goes on while the group is the same and N_PIG keeps rising or keeps falling. The
    same telegram again at once is a second reading of its balise, unless the train turns back.
    """
    passage: list[Telegram] = []
    repeated = False
    for telegram in telegrams:
        if passage and telegram == passage[-1]:
            repeated = True
            continue
        if passage and not _continues(passage, telegram):
            yield GroupMessage(tuple(passage))
            turned = repeated and _turns_back(passage, telegram)
            passage = passage[-1:] if turned else []
        passage.append(telegram)
        repeated = False
    if passage:
        yield GroupMessage(tuple(passage))


def identity_of(telegram: Telegram) -> GroupId:
    header = telegram.header
    return GroupId(header.NID_C, header.NID_LOOP if _is_loop(telegram) else header.NID_BG)


def position_of(telegram: Telegram) -> int:
    return 0 if _is_loop(telegram) else int(telegram.header.N_PIG)


def named_group(entry: Any, country: int) -> GroupId:
    """The group that an entry names. `country` is that of the entry before, or of the header."""
    return GroupId(entry.NID_C if entry.Q_NEWCOUNTRY else country, entry.NID_BG)


def _is_loop(telegram: Telegram) -> bool:
    return bool(telegram.header.Q_MEDIA)


def _sender(telegram: Telegram) -> tuple[bool, GroupId]:
    return _is_loop(telegram), identity_of(telegram)


def _direction_of(positions: Iterable[int]) -> Direction | None:
    steps = {(after > before) - (after < before) for before, after in pairwise(positions)}
    return "nominal" if steps == {1} else "reverse" if steps == {-1} else None


def _continues(passage: list[Telegram], telegram: Telegram) -> bool:
    positions = map(position_of, (*passage, telegram))
    return _sender(telegram) == _sender(passage[0]) and _direction_of(positions) is not None


def _turns_back(passage: list[Telegram], telegram: Telegram) -> bool:
    return len(passage) > 1 and telegram == passage[-2]


def _is_default(telegram: Telegram) -> bool:
    return any(packet.NID_PACKET == DEFAULT_INFORMATION for packet in telegram.packets)


def _differ(one: Telegram, other: Telegram) -> bool:
    return one.packets != other.packets and not (_is_default(one) or _is_default(other))


def _listed(name: str, telegrams: Iterable[Telegram]) -> str:
    ordered = sorted(telegrams, key=position_of)
    return ", ".join(f"{getattr(t.header, name)} at N_PIG {position_of(t)}" for t in ordered)


def _packets_of(telegram: Telegram, direction: Direction | None) -> Iterator[GroupPacket]:
    wanted = (_BOTH_DIRECTIONS, _Q_DIR.get(direction or ""))
    infill = None
    for packet in telegram.packets:
        valid = getattr(packet, "Q_DIR", _BOTH_DIRECTIONS) in wanted
        if packet.NID_PACKET == INFILL_REFERENCE and (valid or direction is None):
            infill = named_group(packet, telegram.header.NID_C)
        if valid:
            yield GroupPacket(packet, position_of(telegram), telegram.version, infill)
