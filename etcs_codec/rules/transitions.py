"""What the national rules on level transitions share."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import Packet
from etcs_codec.rules.geometry import Seen
from etcs_codec.rules.packets import NOW, length, metres
from etcs_codec.rules.rule import NotChecked, Problem
from etcs_codec.rules.subjects import Message

_BEYOND_ANNOUNCED_M = 1000  # How far past the announced place an order is still looked for.


def orders(message: Message) -> list[Packet]:
    """The packets 41 that change the level at once."""
    return [p for p in message.packets(41, infill=False) if p.D_LEVELTR in (0, NOW)]


def announcements(message: Message) -> list[Packet]:
    """The packets 41 that change the level further on."""
    return [p for p in message.packets(41, infill=False) if p.D_LEVELTR not in (0, NOW)]


def _is_border(messages: list[Message]) -> bool:
    return any(orders(message) or 46 in message.numbers for message in messages)


def is_border(seen: Seen) -> bool:
    return _is_border(seen.site.messages(seen.direction))


def groups_to_border(message: Message, announcement: Packet) -> list[Seen]:
    """The groups from an announcement up to and with those that give the order, on every way."""
    geometry, site = message.need_site()
    limit = metres(announcement, announcement.D_LEVELTR) + _BEYOND_ANNOUNCED_M
    ahead = geometry.groups_until(
        site, message.direction, lambda s: is_border(s) or s.distance > limit
    )
    return [seen for seen in ahead if seen.distance <= limit]


def distance_to_order(message: Message, announcement: Packet) -> float:
    """From an announcement to the group that gives the order, on the track or by linking."""
    survey = message.survey
    if survey.geometry:
        distances = [s.distance for s in groups_to_border(message, announcement) if is_border(s)]
    else:
        distances = [
            link.distance_m
            for link in message.parts[0].links
            if _is_border([p.messages[link.direction] for p in survey.groups.get(link.group, ())])
        ]
    if not distances:
        raise NotChecked("needs the distance to the group that gives the order")
    return distances[0]


def off_formula(
    packet: Packet, name: str, steps: int, expected: float, formula: str
) -> Iterator[Problem]:
    """A problem if a distance differs from its formula by more than rounding."""
    found = metres(packet, steps)
    if abs(found - expected) > metres(packet, 1) + 1:
        yield Problem(f"{name} is not {formula}", length(found), length(expected))
