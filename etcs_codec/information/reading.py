"""Reading the profiles out of a message's packets."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import GroupMessage, GroupPacket
from etcs_codec.information.identity import GroupId, named_group
from etcs_codec.information.profiles import (
    Authority,
    ConditionStretch,
    GradientStretch,
    Link,
    ModeStretch,
    Profiles,
    Restriction,
    SpeedStretch,
)
from etcs_codec.information.units import Spare, Units, units_of


def profiles_of(message: GroupMessage, direction: Direction | None) -> Profiles:
    """The profiles that a message gives a train passing in `direction`, infill left out."""
    return all_profiles(message.identity, message.packets(direction))[0]


def infill_of(message: GroupMessage, direction: Direction | None) -> tuple[Profiles, ...]:
    """The infill profiles, as distances from the group that packet 136 names.

    A sound message names at most one group for each direction.
    """
    return _infill(message.identity, message.packets(direction))


def all_profiles(sender: GroupId, packets: Sequence[GroupPacket]) -> tuple[Profiles, ...]:
    """The sender's own profiles, then any infill, from its packets for one direction."""
    own = [sent for sent in packets if sent.infill is None]
    infill = _infill(sender, packets) if len(own) < len(packets) else ()
    return _profiles(sender, sender.country, own), *infill


def _infill(sender: GroupId, packets: Sequence[GroupPacket]) -> tuple[Profiles, ...]:
    references = dict.fromkeys([sent.infill for sent in packets if sent.infill])
    return tuple(
        _profiles(group, sender.country, [sent for sent in packets if sent.infill == group])
        for group in references
    )


def _authority(packet: Any, units: Units, country: int) -> dict[str, Any]:
    ends = units.places(packet.sections, "L_SECTION")
    end = (ends[-1] if ends else 0) + units.count(packet, "L_ENDSECTION")
    danger_point = overlap = None
    release: float | str | None = None
    if packet.Q_DANGERPOINT:
        danger_point = units.metres(end + units.count(packet, "D_DP"))
    if packet.Q_OVERLAP:
        overlap = units.metres(end + units.count(packet, "D_OL"))
    if packet.Q_OVERLAP or packet.Q_DANGERPOINT:
        name = "V_RELEASEOL" if packet.Q_OVERLAP else "V_RELEASEDP"
        release = units.number(packet, name)
        release = units.words(packet, name) if release == math.inf else release
    main, at_end = units.number(packet, "V_MAIN"), units.number(packet, "V_EMA")
    sections = tuple(map(units.metres, (*ends, end)))
    found = Authority(main, sections[-1], at_end, sections, danger_point, overlap, release)
    return {"authority": found}


def _category(units: Units, entry: Any) -> tuple[str, float]:
    if getattr(entry, "NC_CDDIFF", None) is not None:
        return f"cant deficiency {units.words(entry, 'NC_CDDIFF')}", units.number(entry, "V_DIFF")
    return units.words(entry, "NC_DIFF"), units.number(entry, "V_DIFF")


def _speeds(packet: Any, units: Units, country: int) -> dict[str, Any]:
    found, cleared = [], None
    for start, end, entry in units.stretches(packet.speeds, "D_STATIC"):
        if (kmh := units.number(entry, "V_STATIC")) != math.inf:
            categories = tuple([_category(units, category) for category in entry.categories])
            found.append(SpeedStretch(start, end, kmh, not entry.Q_FRONT, categories))
        elif cleared is None and not found:
            cleared = start
    return {"speeds": tuple(found), "speeds_cleared_m": cleared}


def _gradients(packet: Any, units: Units, country: int) -> dict[str, Any]:
    found, cleared = [], None
    for start, end, entry in units.stretches(packet.gradients, "D_GRADIENT"):
        if (permille := units.number(entry, "G_A")) != math.inf:
            found.append(GradientStretch(start, end, permille if entry.Q_GDIR else -permille))
        elif cleared is None and not found:
            cleared = start
    return {"gradients": tuple(found), "gradients_cleared_m": cleared}


def _links(packet: Any, units: Units, country: int) -> dict[str, Any]:
    found = []
    for place, entry in zip(units.places(packet.links, "D_LINK"), packet.links, strict=True):
        group = named_group(entry, country)
        country = group.country
        direction: Direction = "nominal" if entry.Q_LINKORIENTATION else "reverse"
        reaction = units.words(entry, "Q_LINKREACTION")
        found.append(Link(units.metres(place), group, direction, reaction, entry.Q_LOCACC))
    return {"links": tuple(found)}


def _conditions(packet: Any, units: Units, country: int) -> dict[str, Any]:
    if packet.Q_TRACKINIT:
        return {"conditions_cleared_m": units.distance(packet, "D_TRACKINIT")}
    name = "M_TRACKCOND" if packet.NID_PACKET == 68 else "M_TRACKCONDBC"
    areas = units.areas(packet.conditions, "D_TRACKCOND", "L_TRACKCOND")
    return {"conditions": tuple(ConditionStretch(a, b, units.words(e, name)) for a, b, e in areas)}


def _restrictions(packet: Any, units: Units, country: int) -> dict[str, Any]:
    [(start, end, _)] = units.areas([packet], "D_TSR", "L_TSR")
    found = Restriction(
        start, end, units.number(packet, "V_TSR"), packet.NID_TSR, not packet.Q_FRONT
    )
    return {"restrictions": (found,)}


def _modes(packet: Any, units: Units, country: int) -> dict[str, Any]:
    found = []
    for start, end, entry in units.areas(packet.profiles, "D_MAMODE", "L_MAMODE"):
        mode, kmh = units.words(entry, "M_MAMODE"), units.number(entry, "V_MAMODE")
        notice = units.distance(entry, "L_ACKMAMODE")
        found.append(ModeStretch(start, end, mode, None if kmh == math.inf else kmh, notice))
    return {"modes": tuple(found)}


_READERS: dict[int, Callable[[Any, Units, int], dict[str, Any]]] = {
    5: _links,
    12: _authority,
    21: _gradients,
    27: _speeds,
    65: _restrictions,
    68: _conditions,
    80: _modes,
    206: _conditions,
}


@lru_cache(maxsize=1024)
def _read(packet: Any, version: str, country: int) -> dict[str, Any]:
    """The cases of a group, and its neighbours, send many of the same packets."""
    return _READERS[packet.NID_PACKET](packet, units_of(version, packet.Q_SCALE), country)


def _profiles(reference: GroupId, country: int, packets: Iterable[GroupPacket]) -> Profiles:
    values: dict[str, Any] = {}
    unread: list[str] = []
    seen: set[int] = set()
    # Another version's packet with one of these numbers is unknown, and its layout has no number.
    known = [sent for sent in packets if sent.packet._layout.number in _READERS]
    numbers = [sent.packet._layout.number for sent in known]
    for number, (packet, position, version, _) in zip(numbers, known, strict=True):
        # A train that knows packet 206 takes it in place of packet 68 (6.6.3.2.3).
        if number == 68 and 206 in numbers:
            continue
        if number in seen and number != 65:
            cause = "the message already has one for this direction"
            unread.append(_unread(number, position, cause))
            continue
        seen.add(number)
        try:
            read = _read(packet, version, country if number == 5 else 0)
        except Spare as spare:
            unread.append(_unread(number, position, spare))
            continue
        if number == 65:
            read = {"restrictions": values.get("restrictions", ()) + read["restrictions"]}
        values |= read
    return Profiles(reference, **values, unread=tuple(unread))


def _unread(number: int, position: int, cause: object) -> str:
    return f"packet {number} at N_PIG {position}: {cause}"
