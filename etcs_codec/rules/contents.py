"""What a message orders, picked from its `Profiles` for the rules that ask the same thing.

A packet with no clear meaning counts as absent here. SPARE-VALUE or PACKET-REPEAT reports it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from etcs_codec.codec import Packet, layout_of
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import profiles_in
from etcs_codec.information.records import Authority, Level, LevelOrder, ModeStretch, Rbc
from etcs_codec.information.units import Spare, units_for
from etcs_codec.information.version_1 import is_version_1
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.rule import NotChecked, Problem
from etcs_codec.rules.wording import NONE

_SPARE = phrase("a spare value leaves the packet without meaning")


def own(message: Message) -> Profiles:
    """What a message says that is not infill."""
    return message.readable_parts[0]


def in_version_1(message: Message, *numbers: int) -> bool:
    """Whether a message has one of these packets in system version 1.x."""
    return any(map(is_of_version_1, message.packets(*numbers)))


def is_of_version_1(packet: Packet) -> bool:
    """Whether a packet is of system version 1.x."""
    return is_version_1(packet.version)


def meaning_of(packet: Packet) -> Profiles:
    """What one packet says by itself. Raises `NotChecked` if it has a spare value."""
    found = profiles_in([packet], GroupId(0, 0))
    if found.unread:
        raise NotChecked(_SPARE)
    return found


def step_m(message: Message, *numbers: int) -> float:
    """The coarsest Q_SCALE of these packets: how far their distances may be rounded."""
    try:
        return max((units_for(each).metres(1) for each in message.packets(*numbers)), default=0)
    except Spare:
        raise NotChecked(_SPARE) from None


def mode_areas(message: Message, mode: str, *, infill: bool | None = None) -> list[ModeStretch]:
    """The areas of its mode profiles for a mode; with `infill`, only the infill's or the others."""
    parts = message.readable_parts if 80 in message.numbers else ()
    chosen = parts if infill is None else parts[1:] if infill else parts[:1]
    return [area for part in chosen for area in part.modes if area.mode == mode]


def has_on_sight(message: Message) -> bool:
    """Whether a message has an On Sight area."""
    return bool(mode_areas(message, "on sight"))


def has_shunting(message: Message) -> bool:
    """Whether a message has a Shunting area."""
    return bool(mode_areas(message, "shunting"))


def trips(message: Message) -> bool:
    """Whether a message has V_MAIN 0, and not as infill."""
    authority = own(message).authority
    return authority is not None and not authority.main_kmh


def stops_shunting(message: Message) -> bool:
    """Whether packet 132 says stop."""
    return 132 in message.numbers and any(p.stop_if_shunting for p in message.readable_parts)


def stops_staff_responsible(message: Message) -> bool:
    """Whether packet 137 says stop."""
    parts = message.readable_parts if 137 in message.numbers else ()
    return any(part.stop_if_staff_responsible for part in parts)


def shortest_time_out_s(authority: Authority) -> float:
    """The least time of an authority's section timers; infinite if it has none."""
    return min((timer.seconds for timer in authority.section_timers), default=math.inf)


def release_speeds(authority: Authority) -> dict[str, float | str]:
    """An authority's release speeds, by the names of their variables."""
    at_overlap = None if authority.overlap_m is None else authority.release
    speeds = {"V_RELEASEDP": authority.danger_point_release, "V_RELEASEOL": at_overlap}
    return {name: kmh for name, kmh in speeds.items() if kmh is not None}


def level_order(message: Message) -> LevelOrder | None:
    """A message's packet 41, unless that is infill."""
    return own(message).level_order if 41 in message.numbers else None


def immediate_order(message: Message) -> LevelOrder | None:
    """A message's packet 41, if that changes the level at once."""
    order = level_order(message)
    return order if order and not order.border_m else None


def announced_order(message: Message) -> LevelOrder | None:
    """A message's packet 41, if that changes the level further on."""
    order = level_order(message)
    return order if order and order.border_m else None


def level_names(levels: Iterable[Level]) -> list[str]:
    """Levels as a line's `levels` sheet spells them."""
    return [each.name if each.nid_ntc is None else f"STM {each.nid_ntc}" for each in levels]


def first_level(order: LevelOrder) -> str:
    """The level of the highest priority."""
    return level_names(order.levels)[0]


def called_rbc(message: Message) -> Rbc | None:
    """The RBC with which a message orders a session to be established."""
    session = None if message.numbers.isdisjoint((32, 42)) else own(message).session
    return session.rbc if session and session.establish else None


def not_used(message: Message, *numbers: int) -> Iterator[Problem]:
    """A problem for each of these packets, which a country does without."""
    for layout in map(layout_of, message.packets(*numbers)):
        text = phrase("{label} ({title}) is not used here", label=layout.label, title=layout.title)
        yield Problem(text, layout.label, NONE)
    message.need_whole()
