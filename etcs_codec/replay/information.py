"""What a group's message tells a train that passes in one direction, as plain values."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from etcs_codec.information.groups import GroupMessage
from etcs_codec.information.identity import GroupId, named_group
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import infill_of, profiles_of
from etcs_codec.replay.acceptance import PacketId
from etcs_codec.replay.states import Level
from etcs_codec.track.line import Direction

_LEVELS: dict[int, Level] = {0: "0", 1: "NTC", 2: "1", 3: "2", 4: "3"}
_KNOWN = frozenset(PacketId)


@dataclass(frozen=True)
class Information:
    """A message's own packets, or its infill for one group. Distances count from `reference`.

    `stops` are those of packets 132 and 137 that say stop. `border` is the distance of packet 41,
    0 if it is for now. `section` is the length that repositioning gives.
    """

    sender: GroupId
    infill: bool
    packets: frozenset[PacketId]
    profiles: Profiles
    stops: frozenset[PacketId]
    levels: tuple[Level, ...]
    border: float
    conditional_levels: tuple[Level, ...]
    revoked: tuple[int, ...]
    section: float
    shunting_groups: tuple[GroupId, ...] | None

    @property
    def reference(self) -> GroupId:
        return self.profiles.reference


def information_of(message: GroupMessage, direction: Direction | None) -> tuple[Information, ...]:
    """The message's own information, and then its infill."""
    sent = message.packets(direction)
    own = [p.packet for p in sent if p.infill is None]
    found = [_information(message.identity, profiles_of(message, direction), own, infill=False)]
    for profiles in infill_of(message, direction):
        packets = [p.packet for p in sent if p.infill == profiles.reference]
        found.append(_information(message.identity, profiles, packets, infill=True))
    return tuple(found)


def _information(
    sender: GroupId, profiles: Profiles, sent: list[Any], *, infill: bool
) -> Information:
    # A packet that its telegram's version does not know has a number, but no meaning.
    known = [p for p in sent if p.NID_PACKET in _KNOWN and not hasattr(p, "OTHER_DATA")]
    first = {PacketId(packet.NID_PACKET): packet for packet in reversed(known)}
    aspects = {
        PacketId.STOP_IF_SHUNTING: "Q_ASPECT",
        PacketId.STOP_IF_STAFF_RESPONSIBLE: "Q_SRSTOP",
    }
    shunting = first.get(PacketId.SHUNTING_GROUPS)
    return Information(
        sender,
        infill,
        frozenset(first),
        profiles,
        stops=frozenset(p for p in aspects if p in first and not getattr(first[p], aspects[p])),
        levels=_levels(first.get(PacketId.LEVEL_ORDER)),
        border=_distance(first.get(PacketId.LEVEL_ORDER), "D_LEVELTR"),
        conditional_levels=_levels(first.get(PacketId.CONDITIONAL_LEVEL_ORDER)),
        revoked=tuple(p.NID_TSR for p in known if p.NID_PACKET == PacketId.REVOCATION),
        section=_distance(first.get(PacketId.REPOSITIONING), "L_SECTION"),
        shunting_groups=None if shunting is None else tuple(_groups(shunting, sender.country)),
    )


def _levels(order: Any) -> tuple[Level, ...]:
    return () if order is None else tuple(_LEVELS[entry.M_LEVELTR] for entry in order.levels)


def _distance(packet: Any, name: str) -> float:
    fields = () if packet is None else packet.fields()
    return next((field.value for field in fields if field.name == name), None) or 0


def _groups(packet: Any, country: int) -> Iterator[GroupId]:
    for entry in packet.groups:
        group = named_group(entry, country)
        country = group.country
        yield group
