"""Which members of `Profiles` each packet gives, and how the packets of one message combine."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from etcs_codec.information.groups import INFILL_REFERENCE, GroupPacket
from etcs_codec.information.identity import GroupId, named_group, named_groups
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import description, orders
from etcs_codec.information.reading.authority import authority
from etcs_codec.information.reading.national_values import braking_values_in, national_values
from etcs_codec.information.records import NationalBrakingValues, NationalValues, RadioNetwork
from etcs_codec.information.units import Spare, Units, units_for
from etcs_codec.language.layout import DOWN

if TYPE_CHECKING:
    from etcs_codec.codec import Packet

_READERS: dict[int, dict[str, Callable[[Packet, Units], object]]] = {
    2: {"system_version": orders.system_version},
    3: {"national_values": national_values},
    12: {"authority": authority},
    15: {"authority": authority},
    16: {"section_end_m": lambda packet, units: units.distance(packet, "L_SECTION")},
    21: {"gradients": description.gradients, "gradients_cleared_m": description.gradients_cleared},
    27: {"speeds": description.speeds, "speeds_cleared_m": description.speeds_cleared},
    31: {"handover": orders.handover},
    32: {"session": orders.session},
    39: {"traction_change": description.traction_change},
    41: {"level_order": orders.level_order},
    42: {"session": orders.session},
    45: {"network": orders.network},
    46: {"conditional_levels": orders.levels},
    51: {"axle_loads": description.axle_loads, "axle_loads_cleared_m": description.cleared},
    64: {"inhibits_revocable_restrictions": lambda *_: True},
    65: {"restrictions": description.restrictions},
    66: {"revocations": lambda packet, _: (packet.NID_TSR,)},
    67: {"metal_masses": description.metal_masses},
    68: {"conditions": description.conditions, "conditions_cleared_m": description.cleared},
    71: {"adhesion": description.adhesion},
    72: {"text": orders.text},
    73: {"text": orders.text},
    74: {"fixed_text": orders.text},
    76: {"fixed_text": orders.text},
    80: {"modes": description.modes},
    88: {"level_crossings": description.level_crossings},
    131: {"handover": orders.handover},
    132: {"stop_if_shunting": lambda packet, _: not packet.Q_ASPECT},
    134: {"loop": orders.loop},
    137: {"stop_if_staff_responsible": lambda packet, _: not packet.Q_SRSTOP},
    138: {"reversing_area": description.reversing_area},
    139: {"reversing_limits": orders.reversing_limits},
    141: {"default_gradient": description.default_gradient},
    145: {"inhibits_consistency_reaction": lambda *_: True},
    203: {"braking": lambda packet, _: braking_values_in(packet)},
    206: {"conditions": description.conditions, "conditions_cleared_m": description.cleared},
    239: {"traction_change": description.traction_change},
    245: {"network_kind": orders.network},
    254: {"default_information": lambda *_: True},
}
# These name groups, and so need the sender's country.
_GROUP_READERS: dict[int, dict[str, Callable[[Packet, Units, int], object]]] = {
    5: {"links": description.links},
    49: {"shunting_groups": lambda packet, _, country: named_groups(packet.groups, country)},
    63: {"staff_responsible_groups": lambda sent, _, country: named_groups(sent.groups, country)},
    79: {"positions": description.positions},
    90: {"track_ahead_free_to": lambda packet, _, country: named_group(packet, country)},
}
_LISTED = (65, 66, 88)  # A message may have several (8.4.1.4) ...
_ONE_IN_EACH_TELEGRAM = (145, 254)  # ... and these say nothing more for it.
GIVES_WAY_TO = {39: 239, 68: 206, 70: 207}
"""A train that knows version 1.1 takes these packets in place of those of 1.0 (6.6.3.2.3)."""


def number_of(packet: Packet) -> int | None:
    """The number of a track-to-train packet that its system version knows; None for any other."""
    return packet.NID_PACKET if packet.is_known and packet.direction == DOWN else None


@lru_cache(maxsize=1024)
def _read(packet: Packet, country: int) -> Mapping[str, object]:
    """The members that one packet gives. Cached, since groups send many of the same packets."""
    number, units = packet.NID_PACKET, units_for(packet)
    if number in _READERS:
        return {name: read(packet, units) for name, read in _READERS[number].items()}
    return {name: read(packet, units, country) for name, read in _GROUP_READERS[number].items()}


def combined(
    reference: GroupId, country: int, packets: Sequence[GroupPacket], *, by_radio: bool = False
) -> Profiles:
    """The profiles of the packets that a message has for one direction and one reference."""
    if not packets:
        return Profiles._of({"reference": reference})
    values: dict[str, object] = {}
    unread: list[str] = []
    others: list[Packet] = []
    seen: set[str] = set()
    numbers = [number_of(sent.packet) for sent in packets]
    for number, (packet, position, _, _) in zip(numbers, packets, strict=True):
        readers = number and (_READERS.get(number) or _GROUP_READERS.get(number))
        if not (number and readers):
            others += [packet] * (number != INFILL_REFERENCE)
            continue
        if number in GIVES_WAY_TO and GIVES_WAY_TO[number] in numbers:
            continue
        member = next(iter(readers))
        try:
            if member in seen and number not in _LISTED and number not in _ONE_IN_EACH_TELEGRAM:
                raise Spare("the message already has one for this direction")
            seen.add(member)
            read = _read(packet, country if number in _GROUP_READERS else 0)
        except Spare as cause:
            unread.append(f"packet {number}{'' if by_radio else f' at N_PIG {position}'}: {cause}")
            continue
        earlier, later = values.get(member), read[member]
        if isinstance(earlier, tuple) and isinstance(later, tuple):
            values[member] = earlier + later
        else:
            values |= read
    if "braking" in values or "network_kind" in values:
        unread += _join_supplements(values)
    values |= {"reference": reference, "unread": tuple(unread), "other_packets": tuple(others)}
    return Profiles._of(values)


def _join_supplements(values: dict[str, object]) -> list[str]:
    """Makes packet 203 a part of packet 3, and 245 of 45. Gives what then remains unread."""
    unread = []
    if isinstance(braking := values.pop("braking", None), NationalBrakingValues):
        if isinstance(national := values.get("national_values"), NationalValues):
            values["national_values"] = replace(national, braking=braking)
        else:
            unread.append("packet 203: it needs packet 3 in the same message")
    if isinstance(typed := values.pop("network_kind", None), RadioNetwork):
        named = values.get("network")
        if typed.kind == "FRMCS" and named is None:
            values["network"] = typed
        elif typed.kind != "FRMCS" and isinstance(named, RadioNetwork):
            values["network"] = replace(named, kind=typed.kind)
        else:
            relation = "excludes" if named else "needs"
            unread.append(f"packet 245: {typed.kind} {relation} packet 45 in the same message")
    return unread
