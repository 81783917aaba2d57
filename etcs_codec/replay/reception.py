"""What the antenna hears: telegrams, gathered into the crossings of their groups."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from string import hexdigits

from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.information.groups import DIRECTIONS, GroupFault, GroupMessage
from etcs_codec.information.identity import GroupId, identity_of, position_of
from etcs_codec.replay.events import Event
from etcs_codec.replay.information import Information, information_of
from etcs_codec.replay.route import Sender
from etcs_codec.track.line import Direction

LONGEST_GAP = 12
"""Metres from a balise to the next of its group (Subset-040 4.1.1.2)."""
_MOST_STEPS = 7
"""From the first N_PIG to the last."""
_NEWEST_VERSION = 48
"""The M_VERSION of system version 3.0."""
_CACHED = 4096


class HeardMessage:
    """A group's message, with what a train asks of it worked out once for all runs of a sweep."""

    def __init__(self, group: GroupMessage) -> None:
        self.group = group
        self.identity, self.linked, self.passed = group.identity, group.linked, group.passed
        self._information: dict[Direction | None, tuple[Information, ...]] = {}

    @cached_property
    def faults(self) -> tuple[GroupFault, ...]:
        return tuple(fault for fault in self.group.faults if fault.rejects)

    @cached_property
    def invalid(self) -> str | None:
        """The first spare value, in words. A later version's unknown packets pass (3.17.3.11)."""
        later = any(t.header.M_VERSION > _NEWEST_VERSION for t in self.group.telegrams)
        spare = (f for f in self.group.spare_fields if not (later and f.name == "NID_PACKET"))
        return next((f"{field.path} is {field.raw}, which is spare" for field in spare), None)

    @cached_property
    def directional(self) -> bool:
        """Whether some of its packets hold for one direction only."""
        both = len(self.group.packets(None))
        return any(len(self.group.packets(way)) > both for way in DIRECTIONS)

    def information(self, direction: Direction | None) -> tuple[Information, ...]:
        if direction not in self._information:
            self._information[direction] = information_of(self.group, direction)
        return self._information[direction]

    def has(self, number: int, direction: Direction | None) -> bool:
        """Whether it has that packet, other than as infill."""
        return any(p.number == number and not p.infill for p in self.group.packets(direction))


@dataclass(frozen=True)
class Crossing:
    """A group was passed: from `first_m`, until at `done_m` no more of it could come.

    `reference_m` is None if the location reference was missed. `message` is None if nothing of it
    could be read, and then `too_new` tells whether its system version is why.
    """

    first_m: float
    done_m: float
    reference_m: float | None = None
    message: HeardMessage | None = None
    too_new: bool = False


@dataclass
class _Heard:
    """The balises of one group so far."""

    locations: list[float] = field(default_factory=list)
    hexes: list[str] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    last_position: int = 0

    def continues(self, location: float, position: int) -> bool:
        step = position - self.positions[-1]
        onward = (self.positions[-1] - self.positions[0]) * step >= 0 and step != 0
        near = round(location - self.locations[-1], 6) <= LONGEST_GAP * abs(step)
        return onward and near and not self.complete

    @property
    def complete(self) -> bool:
        first, last = self.positions[0], self.positions[-1]
        if first == last:
            return self.last_position == 0
        return last == (self.last_position if last > first else 0)

    def crossing(self) -> Crossing:
        message = _message(tuple(self.hexes))
        reference = message.group.reference
        reference_m = None if reference is None else self.locations[self.positions.index(reference)]
        done_m = self.locations[-1] + (0 if self.complete else LONGEST_GAP)
        return Crossing(self.locations[0], done_m, reference_m, message)


def clusters(senders: Sequence[Sender]) -> list[Sequence[Sender]]:
    """Balises in order, cut wherever those before cannot bear on what is heard of those after."""
    starts: list[int] = []
    latest: dict[str | GroupId, int] = {}
    for index, sender in enumerate(senders):
        telegram = _telegram(sender.hex) if sender.hex else None
        keys: list[str | GroupId] = [sender.group]
        if isinstance(telegram, Telegram):
            keys.append(identity_of(telegram))
        reaches = [(latest.get(key, -1), LONGEST_GAP * _MOST_STEPS) for key in keys]
        near = [
            other
            for other, reach in (*reaches, (index - 1, LONGEST_GAP))
            if other >= 0 and round(sender.location_m - senders[other].location_m, 6) <= reach
        ]
        starts.append(index)
        while near and starts[-1] > min(near):
            starts.pop()
        latest |= dict.fromkeys(keys, index)
    return [senders[start:stop] for start, stop in pairwise([*starts, len(senders)])]


def listen(senders: Iterable[Sender]) -> tuple[list[Event], list[Crossing]]:
    """An event for each balise, and the crossings in the order in which they are done."""
    events: list[Event] = []
    heard: list[_Heard] = []
    latest: dict[GroupId, _Heard] = {}
    crossings: list[Crossing] = []
    unread: dict[str, float] = {}
    read: set[str] = set()
    for sender in senders:
        at, digits = sender.location_m, sender.hex
        if digits is None:
            events.append(Event(at, "unprogrammed", f"balise {sender.id} has no telegram"))
        elif _version_x(digits) == 0:
            text = f"balise {sender.id}: its system version is from before ETCS"
            events.append(Event(at, "ignored", text, clause="3.17.3.5"))
        elif isinstance(telegram := _telegram(digits), str):
            events.append(Event(at, "read_error", f"balise {sender.id}: {telegram}"))
            if (_version_x(digits) or 0) > _NEWEST_VERSION >> 4:
                crossings.append(Crossing(at, at, too_new=True))
            else:
                unread[sender.group] = at
        else:
            identity, position = identity_of(telegram), position_of(telegram)
            events.append(Event(at, "balise", _summary(digits), identity.group, hex=digits))
            read.add(sender.group)
            if identity not in latest or not latest[identity].continues(at, position):
                latest[identity] = _Heard(last_position=telegram.header.N_TOTAL)
                heard.append(latest[identity])
            latest[identity].locations.append(at)
            latest[identity].hexes.append(digits)
            latest[identity].positions.append(position)
    # Beside balises that were read, one that was not is simply missing from their message.
    crossings += [Crossing(at, at) for group, at in unread.items() if group not in read]
    crossings += [group.crossing() for group in heard]
    return events, sorted(crossings, key=lambda crossing: crossing.done_m)


def _version_x(digits: str) -> int | None:
    """The X of M_VERSION, which follows Q_UPDOWN in the first digit."""
    return int(digits[0], 16) & 7 if set(digits) <= set(hexdigits) else None


@lru_cache(_CACHED)
def _telegram(digits: str) -> Telegram | str:
    """The telegram, or why a train cannot read it."""
    try:
        telegram = decode(digits)
    except DecodeError as error:
        return str(error)
    if telegram.header.Q_MEDIA or not telegram.header.Q_UPDOWN:
        return "its header is not that of a balise telegram to a train"
    return telegram


def _readable(digits: str) -> Telegram:
    telegram = _telegram(digits)
    assert isinstance(telegram, Telegram)
    return telegram


@lru_cache(_CACHED)
def _message(hexes: tuple[str, ...]) -> HeardMessage:
    return HeardMessage(GroupMessage(tuple(map(_readable, hexes))))


@lru_cache(_CACHED)
def _summary(digits: str) -> str:
    """In the words of the laboratory's log."""
    telegram = _readable(digits)
    header = telegram.header
    numbers = " ".join(str(packet.NID_PACKET) for packet in telegram.packets)
    which = f"{header.N_PIG + 1} of {header.N_TOTAL + 1}"
    return f"Id({header.NID_C},{header.NID_BG}), {which}, p({numbers}), counter={header.M_MCOUNT}"
