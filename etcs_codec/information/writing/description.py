"""Writing linking, restrictions and track conditions. The safe side is a wider restriction."""

from __future__ import annotations

import math
from collections.abc import Sequence

from etcs_codec.errors import EncodeError
from etcs_codec.information import version_1
from etcs_codec.information.groups import Q_DIR
from etcs_codec.information.records import (
    AdhesionStretch,
    AxleLoadStretch,
    ConditionStretch,
    Extent,
    GeographicalPosition,
    LevelCrossing,
    Link,
    Restriction,
    TractionChange,
)
from etcs_codec.information.records.description import AXLE_LOAD_CATEGORIES
from etcs_codec.information.units import variable_in
from etcs_codec.information.writing.raw import PacketValues, RawValues, Values, increments
from etcs_codec.information.writing.scales import MILLION, millionths

MOST_ACCURACY_M = 63


def links(given: Sequence[Link], raw: RawValues) -> list[PacketValues]:
    """Packet 5. Whole distances are rounded, so errors do not add up; Q_LOCACC takes the rest."""
    before = [0, *(link.distance_m for link in given)]
    places = [raw.nearest(link.distance_m, at) for link, at in zip(given, before, strict=False)]
    groups, entries = raw.groups(link.group for link in given), []
    for link, place, step, group in zip(given, places, increments(places), groups, strict=True):
        accuracy = link.accuracy
        if raw.safe and 0 <= accuracy <= MOST_ACCURACY_M:
            error = abs(millionths(link.distance_m) - place * raw.scale.step_um)
            accuracy = min(math.ceil((millionths(accuracy) + error) / MILLION), MOST_ACCURACY_M)
        if link.direction not in Q_DIR:
            raise EncodeError(f"{link.direction!r} is neither 'nominal' nor 'reverse'")
        entries.append(
            {
                "D_LINK": step,
                **group,
                "Q_LINKORIENTATION": Q_DIR[link.direction],
                "Q_LINKREACTION": raw.named("Q_LINKREACTION", link.reaction),
                "Q_LOCACC": raw.lower("Q_LOCACC", accuracy),
            }
        )
    return [PacketValues("Linking", {"links": entries})]


def _areas(given: Sequence[Extent], raw: RawValues, name: str) -> list[Values]:
    areas = [raw.area(each, widened=not _permits(each)) for each in given]
    steps = increments(start for start, _ in areas)
    return [
        {f"D_{name}": step, f"L_{name}": length}
        for step, (_, length) in zip(steps, areas, strict=True)
    ]


def _permits(stretch: Extent) -> bool:
    """Whether the stretch allows what is otherwise restricted, so that narrower is safer."""
    if isinstance(stretch, AdhesionStretch):
        return not stretch.slippery
    return isinstance(stretch, ConditionStretch) and stretch.name == "tunnel stopping area"


def conditions(given: Sequence[ConditionStretch], raw: RawValues) -> list[PacketValues]:
    """Packet 68. In version 1.1, what it lacks goes in packet 206, and the rest in both."""

    def packet(name: str, variable: str, sent: Sequence[ConditionStretch]) -> PacketValues:
        is_old = raw.is_version_1 and variable == "M_TRACKCOND"
        entries = [
            area | {variable: raw.named(variable, each.name if is_old else each.kind)}
            for each, area in zip(sent, _areas(sent, raw, "TRACKCOND"), strict=True)
        ]
        return PacketValues(name, {"Q_TRACKINIT": 0, "conditions": entries})

    known = variable_in(raw.version, "M_TRACKCOND").values.values()
    plain = [each for each in given if raw.version != "1.1" or each.name in known]
    packets = [packet("TrackCondition", "M_TRACKCOND", plain)] if plain else []
    if len(plain) < len(given):
        packets.append(packet("ExtendedTrackCondition", "M_TRACKCONDBC", given))
    return packets


def conditions_cleared(place: float, raw: RawValues) -> list[PacketValues]:
    return [PacketValues("TrackCondition", {"Q_TRACKINIT": 1, "D_TRACKINIT": raw.up(place)})]


def metal_masses(given: Sequence[Extent], raw: RawValues) -> list[PacketValues]:
    return [PacketValues("BigMetalMasses", {"masses": _areas(given, raw, "TRACKCOND")})]


def axle_loads(given: Sequence[AxleLoadStretch], raw: RawValues) -> list[PacketValues]:
    entries = [
        area | {"Q_FRONT": int(not each.until_rear), "loads": loads(each, raw)}
        for each, area in zip(given, _areas(given, raw, "AXLELOAD"), strict=True)
    ]
    return [PacketValues("AxleLoadSpeedProfile", {"Q_TRACKINIT": 0, "restrictions": entries})]


def loads(stretch: AxleLoadStretch, raw: RawValues) -> list[Values]:
    """The list of speeds by axle load in an entry of packet 51."""
    speeds = stretch.speeds
    if unknown := [name for name, _ in speeds if name not in AXLE_LOAD_CATEGORIES]:
        raise EncodeError(f"{unknown[0]!r} is not one of {', '.join(AXLE_LOAD_CATEGORIES)}")
    if raw.version >= "3":
        table = ((name, stretch.kmh_for(name)) for name in AXLE_LOAD_CATEGORIES)
        speeds = tuple(row for row in table if row[1] != math.inf)
    elif not stretch.and_heavier:
        raw.needs("3.0", "a speed that does not bind heavier axle loads")
    return [_load(name, raw) | {"V_AXLELOAD": raw.lower("V_AXLELOAD", kmh)} for name, kmh in speeds]


def _load(category: str, raw: RawValues) -> Values:
    if raw.is_version_1 and category in version_1.AXLE_LOAD_TONNES:
        return {"M_AXLELOAD": raw.measure("M_AXLELOAD", version_1.AXLE_LOAD_TONNES[category])}
    raw.needs("2.0", f"axle load category {category}")
    return {"M_AXLELOADCAT": raw.named("M_AXLELOADCAT", category)}


def axle_loads_cleared(place: float, raw: RawValues) -> list[PacketValues]:
    if place:
        raw.needs("2.0", "ending the speeds by axle load beyond the reference")
    distance: Values = {} if raw.is_version_1 else {"D_TRACKINIT": raw.up(place)}
    return [PacketValues("AxleLoadSpeedProfile", {"Q_TRACKINIT": 1, **distance})]


def restriction(given: Restriction, raw: RawValues) -> list[PacketValues]:
    [values] = _areas([given], raw, "TSR")
    values |= {"NID_TSR": given.nid_tsr, "Q_FRONT": int(not given.until_rear)}
    values["V_TSR"] = raw.lower("V_TSR", given.kmh)
    return [PacketValues("TemporarySpeedRestriction", values)]


def level_crossing(given: LevelCrossing, raw: RawValues) -> list[PacketValues]:
    [values] = _areas([given], raw, "LX")
    values |= {"NID_LX": given.nid_lx, "Q_LXSTATUS": int(not given.protected)}
    if given.kmh is not None:
        values["V_LX"] = raw.lower("V_LX", given.kmh)
        values["Q_STOPLX"] = int(given.stopping_length is not None)
    if given.stopping_length is not None:
        if given.protected:
            raise EncodeError("needs kmh, the speed of an unprotected crossing", "stopping_length")
        values["L_STOPLX"] = raw.down(given.stopping_length)
    return [PacketValues("LevelCrossing", values)]


def adhesion(given: AdhesionStretch, raw: RawValues) -> list[PacketValues]:
    [values] = _areas([given], raw, "ADHESION")
    return [PacketValues("AdhesionFactor", values | {"M_ADHESION": int(not given.slippery)})]


def reversing_area(given: Extent, raw: RawValues) -> list[PacketValues]:
    start, length = raw.area(given, widened=False)
    return [PacketValues("ReversingArea", {"D_STARTREVERSE": start, "L_REVERSEAREA": length})]


def traction_change(given: TractionChange, raw: RawValues) -> list[PacketValues]:
    values: Values = {"D_TRACTION": raw.exact(given.start_m)}
    if given.voltage is None:
        if not raw.is_version_1:
            raise EncodeError(f"M_TRACTION {given.m_traction} has no translation")
        return [PacketValues("TractionChange", values | {"M_TRACTION": given.m_traction})]
    system = (raw.named("M_VOLTAGE", given.voltage), given.nid_ctraction)
    if raw.is_version_1 and system in version_1.M_TRACTION:
        values["M_TRACTION"] = version_1.M_TRACTION[system]
        return [PacketValues("TractionChange", values)]
    raw.needs("1.1", f"{given.voltage} with NID_CTRACTION {given.nid_ctraction}")
    values |= {"M_VOLTAGE": system[0], "NID_CTRACTION": system[1]}
    return [PacketValues("Extended" * raw.is_version_1 + "TractionChange", values)]


def positions(given: Sequence[GeographicalPosition], raw: RawValues) -> list[PacketValues]:
    def chainage(metres: float | None) -> int | str:
        if metres is None:
            return raw.endless("M_POSITION")
        return raw.lower("M_POSITION", round(metres) if raw.safe else metres)

    entries = [
        {
            **group,
            "D_POSOFF": raw.nearest(each.offset),
            "Q_MPOSITION": int(each.rises),
            "M_POSITION": chainage(each.chainage),
        }
        for each, group in zip(given, raw.groups(each.group for each in given), strict=True)
    ]
    return [PacketValues("GeographicalPosition", {"positions": entries})]
