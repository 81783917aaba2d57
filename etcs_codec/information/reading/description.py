"""Reading the packets of the track description."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from etcs_codec.information import version_1
from etcs_codec.information.identity import named_groups
from etcs_codec.information.records import (
    AdhesionStretch,
    AxleLoadStretch,
    ConditionStretch,
    Extent,
    GeographicalPosition,
    GradientStretch,
    LevelCrossing,
    Link,
    ModeStretch,
    Restriction,
    SpeedStretch,
    TractionChange,
)
from etcs_codec.information.records.description import CANT_DEFICIENCY
from etcs_codec.information.units import Units, variable_in

if TYPE_CHECKING:
    from etcs_codec.codec import Packet
    from etcs_codec.codec.storage import Record

REPLACES, KEEPS = 1, 2  # Q_DIFF


def speeds(packet: Packet, units: Units) -> tuple[SpeedStretch, ...]:
    return tuple(
        [
            speed(start, end, entry, units)
            for start, end, entry in units.stretches(packet.speeds, "D_STATIC")
            if units.number(entry, "V_STATIC") != math.inf
        ]
    )


def speed(start: float, end: float, entry: Record, units: Units) -> SpeedStretch:
    kmh, until_rear = units.number(entry, "V_STATIC"), not entry.Q_FRONT
    if not entry.categories:
        return SpeedStretch(start, end, kmh, until_rear)
    named = [(_category(each, units), each) for each in entry.categories]
    replacing, keeping = (
        tuple(name for name, each in named if getattr(each, "Q_DIFF", None) == q_diff)
        for q_diff in (REPLACES, KEEPS)
    )
    categories = tuple((name, units.number(each, "V_DIFF")) for name, each in named)
    return SpeedStretch(start, end, kmh, until_rear, categories, replacing, keeping)


def _category(entry: Record, units: Units) -> str:
    if hasattr(entry, "Q_DIFF") and units.words(entry, "Q_DIFF") == CANT_DEFICIENCY:
        return f"{CANT_DEFICIENCY} {units.words(entry, 'NC_CDDIFF')}"
    return units.words(entry, "NC_DIFF")


def speeds_cleared(packet: Packet, units: Units) -> float | None:
    return _end_marker_first(packet.speeds, "D_STATIC", "V_STATIC", units)


def gradients(packet: Packet, units: Units) -> tuple[GradientStretch, ...]:
    return tuple(
        [
            GradientStretch(start, end, permille if entry.Q_GDIR else -permille)
            for start, end, entry in units.stretches(packet.gradients, "D_GRADIENT")
            if (permille := units.number(entry, "G_A")) != math.inf
        ]
    )


def gradients_cleared(packet: Packet, units: Units) -> float | None:
    return _end_marker_first(packet.gradients, "D_GRADIENT", "G_A", units)


def _end_marker_first(
    entries: Sequence[Record], distance: str, value: str, units: Units
) -> float | None:
    is_marker = units.number(entries[0], value) == math.inf
    return units.distance(entries[0], distance) if is_marker else None


def default_gradient(packet: Packet, units: Units) -> float:
    return units.number(packet, "G_TSR") * (1 if packet.Q_GDIR else -1)


def links(packet: Packet, units: Units, country: int) -> tuple[Link, ...]:
    entries = packet.links
    places, groups = units.places(entries, "D_LINK"), named_groups(entries, country)
    return tuple(
        [
            Link(
                units.metres(place),
                group,
                "nominal" if entry.Q_LINKORIENTATION else "reverse",
                units.words(entry, "Q_LINKREACTION"),
                entry.Q_LOCACC,
            )
            for place, group, entry in zip(places, groups, entries, strict=True)
        ]
    )


def cleared(packet: Packet, units: Units) -> float | None:
    """Where Q_TRACKINIT ends what is stored. Packet 51 of version 1.x does so at once."""
    if not packet.Q_TRACKINIT:
        return None
    return units.distance(packet, "D_TRACKINIT") if hasattr(packet, "D_TRACKINIT") else 0


def conditions(packet: Packet, units: Units) -> tuple[ConditionStretch, ...]:
    name = "M_TRACKCOND" if packet.NID_PACKET == 68 else "M_TRACKCONDBC"
    areas = units.areas(packet.conditions or (), "D_TRACKCOND", "L_TRACKCOND")
    return tuple([ConditionStretch(start, end, units.words(e, name)) for start, end, e in areas])


def metal_masses(packet: Packet, units: Units) -> tuple[Extent, ...]:
    areas = units.areas(packet.masses, "D_TRACKCOND", "L_TRACKCOND")
    return tuple(Extent(start, end) for start, end, _ in areas)


def axle_load_category(holder: Record, units: Units) -> str:
    if version_1.is_version_1(units.version):
        return version_1.axle_load_category(units.number(holder, "M_AXLELOAD"))
    return units.words(holder, "M_AXLELOADCAT")


def axle_loads(packet: Packet, units: Units) -> tuple[AxleLoadStretch, ...]:
    areas = units.areas(packet.restrictions or (), "D_AXLELOAD", "L_AXLELOAD")
    return tuple(axle_load(start, end, entry, units) for start, end, entry in areas)


def axle_load(start: float, end: float, entry: Record, units: Units) -> AxleLoadStretch:
    limits = tuple(
        (axle_load_category(load, units), units.number(load, "V_AXLELOAD")) for load in entry.loads
    )
    # From 3.0, a speed is for its own category only (6.5.2.3.12.1).
    return AxleLoadStretch(start, end, limits, not entry.Q_FRONT, units.version < "3")


def _area(packet: Packet, units: Units, distance: str, length: str) -> tuple[float, float]:
    [(start, end, _)] = units.areas([packet], distance, length)
    return start, end


def restrictions(packet: Packet, units: Units) -> tuple[Restriction]:
    area, kmh = _area(packet, units, "D_TSR", "L_TSR"), units.number(packet, "V_TSR")
    return (Restriction(*area, kmh, packet.NID_TSR, not packet.Q_FRONT),)


def level_crossings(packet: Packet, units: Units) -> tuple[LevelCrossing]:
    kmh = units.number(packet, "V_LX") if packet.Q_LXSTATUS else None
    stopping = units.distance(packet, "L_STOPLX") if packet.Q_STOPLX else None
    return (LevelCrossing(*_area(packet, units, "D_LX", "L_LX"), packet.NID_LX, kmh, stopping),)


def adhesion(packet: Packet, units: Units) -> AdhesionStretch:
    return AdhesionStretch(*_area(packet, units, "D_ADHESION", "L_ADHESION"), not packet.M_ADHESION)


def reversing_area(packet: Packet, units: Units) -> Extent:
    return Extent(*_area(packet, units, "D_STARTREVERSE", "L_REVERSEAREA"))


def modes(packet: Packet, units: Units) -> tuple[ModeStretch, ...]:
    return tuple(
        ModeStretch(
            start,
            end,
            units.words(entry, "M_MAMODE"),
            None if (kmh := units.number(entry, "V_MAMODE")) == math.inf else kmh,
            units.distance(entry, "L_ACKMAMODE"),
            bool(getattr(entry, "Q_MAMODE", 1)),
        )
        for start, end, entry in units.areas(packet.profiles, "D_MAMODE", "L_MAMODE")
    )


def traction_change(packet: Packet, units: Units) -> TractionChange:
    start = units.distance(packet, "D_TRACTION")
    if hasattr(packet, "M_VOLTAGE"):
        return TractionChange(start, units.words(packet, "M_VOLTAGE"), packet.NID_CTRACTION)
    if packet.M_TRACTION not in version_1.TRACTION_SYSTEMS:
        return TractionChange(start, None, m_traction=packet.M_TRACTION)
    voltage, system = version_1.TRACTION_SYSTEMS[packet.M_TRACTION]
    return TractionChange(start, variable_in(units.version, "M_VOLTAGE").meaning(voltage), system)


def positions(packet: Packet, units: Units, country: int) -> tuple[GeographicalPosition, ...]:
    groups = named_groups(packet.positions, country)
    return tuple(
        GeographicalPosition(
            group,
            units.distance(entry, "D_POSOFF"),
            None if units.value(entry, "M_POSITION") is None else entry.M_POSITION,
            bool(entry.Q_MPOSITION),
        )
        for group, entry in zip(groups, packet.positions, strict=True)
    )
