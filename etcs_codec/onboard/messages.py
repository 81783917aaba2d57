"""Messages as the unit judges them: read once, and sorted into their own part and any infill."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from etcs_codec.codec import RadioMessage, Telegram, decode
from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import DIRECTIONS, GroupFault, GroupMessage, GroupPacket
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import all_profiles, number_of, packets_of, profiles_of
from etcs_codec.information.records import RadioInformation
from etcs_codec.onboard.acceptance import MessageId, PacketId, Source, acts_on

_NEWEST_VERSION = 48
"""The M_VERSION of system version 3.0."""
_FRAMING = (136, 145, 255)
"""Packets that say how to take a message, and nothing about the line."""
_ORDERS = frozenset(MessageId)
_CACHED = 4096


@dataclass(frozen=True, eq=False)
class Information:
    """A message's own packets, or its infill for one group, for one direction.

    `packets` are those that the unit acts on, and `passed_over` the numbers of the others. `name`
    is the sender in words, and `nid_bg` the group that sends. `radio` is a radio message's header.
    """

    name: str
    nid_bg: int | None
    source: Source
    profiles: Profiles
    packets: frozenset[PacketId]
    passed_over: tuple[int, ...]
    version_x: int
    radio: RadioInformation | None = None

    @property
    def order(self) -> MessageId | None:
        """The kind of a radio message that is itself an order."""
        is_order = self.radio is not None and self.radio.number in _ORDERS
        return MessageId(self.radio.number) if self.radio and is_order else None


class ReceivedMessage:
    """A balise group's message, read once however many units receive it.

    `direction` is that in which the group is passed; by default, the order of its telegrams tells.
    """

    def __init__(self, group: GroupMessage, direction: Direction | None = None) -> None:
        self._group = group
        self._identity, self._linked = group.identity, group.linked
        self._passed = direction or group.passed
        self._version_x = max(telegram.header.M_VERSION for telegram in group.telegrams) >> 4
        self._read: dict[Direction | None, tuple[Information, ...]] = {}

    @staticmethod
    def of_hex(telegrams: Iterable[str]) -> ReceivedMessage:
        """The message of these telegrams, in the order in which they are passed."""
        return _of_hex(tuple(telegrams))

    @cached_property
    def _faults(self) -> tuple[GroupFault, ...]:
        return tuple(fault for fault in self._group.faults if fault.rejects)

    @cached_property
    def _invalid(self) -> str | None:
        """The first spare value, in words. A later version's unknown packets pass (3.17.3.11)."""
        later = any(t.header.M_VERSION > _NEWEST_VERSION for t in self._group.telegrams)
        spare = (f for f in self._group.spare_fields if not (later and f.name == "NID_PACKET"))
        return next((f"{field.path} is {field.raw}, which is spare" for field in spare), None)

    @cached_property
    def _inconsistency(self) -> str | None:
        return "; ".join(map(str, self._faults)) or self._invalid

    @cached_property
    def _directional(self) -> bool:
        """Whether some of its packets hold for one direction only."""
        both = len(self._group.packets(None))
        return any(len(self._group.packets(way)) > both for way in DIRECTIONS)

    def _information(self, direction: Direction | None) -> tuple[Information, ...]:
        """Its own information, and then its infill."""
        if direction not in self._read:
            sent = self._group.packets(direction)
            self._read[direction] = _parts(self._identity, sent, self._version_x)
        return self._read[direction]


@lru_cache(_CACHED)
def message_of(telegrams: tuple[Telegram, ...]) -> ReceivedMessage:
    """The message of one passage. A line's groups are passed again and again."""
    return ReceivedMessage(GroupMessage(telegrams))


@lru_cache(_CACHED)
def _of_hex(telegrams: tuple[str, ...]) -> ReceivedMessage:
    return ReceivedMessage(GroupMessage(tuple(map(decode, telegrams))))


def _parts(sender: GroupId, sent: Sequence[GroupPacket], version_x: int) -> tuple[Information, ...]:
    parts = []
    for index, profiles in enumerate(all_profiles(sender, sent)):
        source: Source = "infill" if index else "balise"
        own = [each for each in sent if each.infill == (profiles.reference if index else None)]
        name, numbers = f"group {sender.group}", _numbers(own, source)
        parts.append(Information(name, sender.group, source, profiles, *numbers, version_x))
    return tuple(parts)


def radio_part(
    message: RadioMessage, header: RadioInformation, direction: Direction | None
) -> Information:
    """What an RBC's message tells a train that passed the reference group in `direction`."""
    numbers = _numbers(packets_of(message, direction), "radio")
    profiles = profiles_of(message, direction)
    name, version_x = f"message {header.number}", int(message.version[0])
    return Information(name, None, "radio", profiles, *numbers, version_x, header)


def _numbers(
    sent: Iterable[GroupPacket], source: Source
) -> tuple[frozenset[PacketId], tuple[int, ...]]:
    used, others = set(), set()
    for each in sent:
        # A packet that its telegram's version does not know has a number, but no meaning.
        number = number_of(each.packet)
        if number is not None and acts_on(number, source):
            used.add(PacketId(number))
        elif number not in _FRAMING:
            others.add(each.number)
    return frozenset(used), tuple(sorted(others))
