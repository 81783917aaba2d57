"""Which packets send each member of `Profiles`, with their Q_DIR and Q_SCALE."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Generic, TypeVar

from etcs_codec.codec import Packet, layout_of, vocabulary
from etcs_codec.errors import EncodeError
from etcs_codec.information import records
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.units import variable_in
from etcs_codec.information.writing import authority, description, orders, profiles
from etcs_codec.information.writing.national_values import national_values
from etcs_codec.information.writing.raw import Inexact, PacketValues, RawValues, Values
from etcs_codec.information.writing.scales import (
    DECAMETRES,
    DECIMETRES,
    METRES,
    DistanceScale,
    TooFar,
    scale_for,
)
from etcs_codec.language.layout import members

_Value = TypeVar("_Value")
_Packets = list[PacketValues]
_HIGHEST_DISTANCE = 32_767


@dataclass(frozen=True, slots=True)
class PacketSender:
    """Who sends, and how. With `safe`, what is not exact is rounded to the safe side.

    `scale` is the Q_SCALE to use; by default it is chosen for each packet.
    """

    version: str
    country: int
    q_dir: int
    safe: bool = False
    scale: DistanceScale | None = None

    def packets(self, writer: Callable[[_Value, RawValues], _Packets], value: _Value) -> _Packets:
        """What `writer` makes of `value`, in the Q_SCALE that suits it."""
        if self.scale:
            return self._in_scale(self.scale, writer, value)
        if self.safe:
            raw = RawValues(self.version, self.country, METRES, safe=True)
            try:
                packets = writer(value, raw)
                if (scale := scale_for(raw.distances)) == METRES:
                    return self._finished(packets, METRES)
            except Inexact:
                scale = DECIMETRES
            return self._in_scale(scale, writer, value)
        try:
            return self._in_scale(METRES, writer, value)
        except TooFar:
            return self._in_scale(DECAMETRES, writer, value)
        except Inexact as inexact:
            try:
                return self._in_scale(DECIMETRES, writer, value)
            except TooFar:
                raise Inexact(f"steps of 0.1 m reach only 3276.7 m, and {inexact}") from None

    def _in_scale(
        self, scale: DistanceScale, writer: Callable[[_Value, RawValues], _Packets], value: _Value
    ) -> _Packets:
        raw = RawValues(self.version, self.country, scale, self.safe)
        return self._finished(writer(value, raw), scale)

    def _finished(self, packets: _Packets, scale: DistanceScale) -> _Packets:
        for name, values in packets:
            self._check_distances(values, scale)
            values["Q_DIR"] = self.q_dir
            if _has_scale(self.version, name):
                values["Q_SCALE"] = scale.code
        return packets

    def _check_distances(self, values: Values, scale: DistanceScale) -> None:
        """Writers give special values by name, so a number must not be taken for one."""
        for name, value in values.items():
            if type(value) is list:
                for entry in value:
                    if type(entry) is dict:
                        self._check_distances(entry, scale)
            elif type(value) is int and not 0 <= value < _HIGHEST_DISTANCE:
                variable = variable_in(self.version, name)
                if variable.scaled_by and value < 0:
                    raise EncodeError(f"would be negative: {scale.metres(value):g} m", name)
                if variable.scaled_by and (value > _HIGHEST_DISTANCE or value in variable.values):
                    far, step = scale.metres(value), scale.metres(1)
                    raise TooFar(f"{far:g} m is too far for steps of {step:g} m", name)


@cache
def _class_of(version: str, name: str) -> type[Packet]:
    if not hasattr(vocabulary(version), name):
        raise EncodeError(f"version {version} has no packet {name}")
    found: type[Packet] = getattr(vocabulary(version), name)
    return found


@cache
def _has_scale(version: str, name: str) -> bool:
    return any(each.key == "Q_SCALE" for each in members(layout_of(_class_of(version, name)).body))


def built(packet: PacketValues, version: str) -> Packet:
    """Build the packet that these values describe."""
    return _class_of(version, packet.name)(**packet.values)


@dataclass(frozen=True)
class _Member(Generic[_Value]):
    """How a member is sent, and the class of its value or of its entries."""

    writer: Callable[[_Value, RawValues], _Packets]
    kind: type | None = None
    is_list: bool = False
    one_by_one: bool = False


def _sends(name: str) -> _Member[bool]:
    return _Member(lambda *_: [PacketValues(name, {})], bool)


def _stop(name: str, variable: str) -> _Member[bool]:
    return _Member(lambda stop, _: [PacketValues(name, {variable: int(not stop)})], bool)


def _lists(name: str) -> _Member[Sequence[GroupId]]:
    def writer(groups: Sequence[GroupId], raw: RawValues) -> _Packets:
        return [PacketValues(name, {"groups": list(raw.groups(groups))})]

    return _Member(writer, tuple, is_list=True)


def _revocation(nid_tsr: int, raw: RawValues) -> _Packets:
    return [PacketValues("TsrRevocation", {"NID_TSR": nid_tsr})]


def _repositioning(end_m: float, raw: RawValues) -> _Packets:
    return [PacketValues("Repositioning", {"L_SECTION": raw.down(end_m)})]


def _track_ahead_free(group: GroupId, raw: RawValues) -> _Packets:
    return [PacketValues("TrackAheadFree", *raw.groups([group]))]


def _system_version(version: str, raw: RawValues) -> _Packets:
    return [PacketValues("SystemVersionOrder", {"M_VERSION": raw.named("M_VERSION", version)})]


def infill_reference(group: GroupId, raw: RawValues) -> _Packets:
    """The infill location reference, packet 136."""
    return [PacketValues("InfillLocationReference", *raw.groups([group]))]


_MEMBERS = {
    "system_version": _Member(_system_version, str),
    "national_values": _Member(national_values, records.NationalValues),
    "authority": _Member(authority.authority, records.Authority),
    "modes": _Member(authority.modes, records.ModeStretch, is_list=True),
    "section_end_m": _Member(_repositioning),
    "gradients": _Member(profiles.gradients, records.GradientStretch, is_list=True),
    "gradients_cleared_m": _Member(profiles.gradients_cleared),
    "speeds": _Member(profiles.speeds, records.SpeedStretch, is_list=True),
    "speeds_cleared_m": _Member(profiles.speeds_cleared),
    "axle_loads": _Member(description.axle_loads, records.AxleLoadStretch, is_list=True),
    "axle_loads_cleared_m": _Member(description.axle_loads_cleared),
    "links": _Member(description.links, records.Link, is_list=True),
    "revocations": _Member(_revocation, int, is_list=True, one_by_one=True),
    "restrictions": _Member(description.restriction, records.Restriction, True, one_by_one=True),
    "inhibits_revocable_restrictions": _sends("RevocableTsrInhibition"),
    "default_gradient": _Member(profiles.default_gradient),
    "level_crossings": _Member(description.level_crossing, records.LevelCrossing, True, True),
    "conditions": _Member(description.conditions, records.ConditionStretch, is_list=True),
    "conditions_cleared_m": _Member(description.conditions_cleared),
    "metal_masses": _Member(description.metal_masses, records.Extent, is_list=True),
    "traction_change": _Member(description.traction_change, records.TractionChange),
    "adhesion": _Member(description.adhesion, records.AdhesionStretch),
    "level_order": _Member(orders.level_order, records.LevelOrder),
    "conditional_levels": _Member(orders.conditional_levels, records.Level, is_list=True),
    "network": _Member(orders.network, records.RadioNetwork),
    "session": _Member(orders.session, records.SessionOrder),
    "handover": _Member(orders.handover, records.Handover),
    "text": _Member(orders.plain_text, records.Text),
    "fixed_text": _Member(orders.fixed_text, records.Text),
    "positions": _Member(description.positions, records.GeographicalPosition, is_list=True),
    "stop_if_shunting": _stop("DangerForShunting", "Q_ASPECT"),
    "stop_if_staff_responsible": _stop("StopIfInStaffResponsible", "Q_SRSTOP"),
    "shunting_groups": _lists("ShuntingAreaGroups"),
    "staff_responsible_groups": _lists("StaffResponsibleGroups"),
    "track_ahead_free_to": _Member(_track_ahead_free, tuple),
    "reversing_area": _Member(description.reversing_area, records.Extent),
    "reversing_limits": _Member(orders.reversing_limits, records.ReversingLimits),
    "loop": _Member(orders.loop, records.LoopMarker),
    "inhibits_consistency_reaction": _sends("ConsistencyReactionInhibition"),
    "default_information": _sends("DefaultInformation"),
}
_NOTHING = Profiles(GroupId(0, 0))
_DEFAULTS = {name: getattr(_NOTHING, name) for name in _MEMBERS}


def members_of(given: Profiles) -> Iterator[str]:
    """The names of the members that have something to send, in the order of sending."""
    return (name for name, nothing in _DEFAULTS.items() if getattr(given, name) != nothing)


def write_member(given: Profiles, name: str, sender: PacketSender) -> _Packets:
    """The packets that send one member. Raises `EncodeError`."""
    member, value = _MEMBERS[name], getattr(given, name)
    assert isinstance(member, _Member)
    if member.is_list and not isinstance(value, tuple):
        raise EncodeError(f"expected a list, not {type(value).__name__}")
    for each in value if member.is_list else (value,):
        if member.kind and not isinstance(each, member.kind):
            raise EncodeError(f"expected {member.kind.__name__}, not {type(each).__name__}")
    if name.endswith("_cleared_m") and getattr(given, own := name.removesuffix("_cleared_m")):
        raise EncodeError(f"cannot be sent together with {own}")
    parts = value if member.one_by_one else (value,)
    return [packet for part in parts for packet in sender.packets(member.writer, part)]


def write(given: Profiles, sender: PacketSender) -> _Packets:
    """The packets that send all of `given` but its `other_packets`. Raises `EncodeError`."""
    return [packet for name in members_of(given) for packet in write_member(given, name, sender)]
