"""The curves of a train that receives a balise group's message."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from etcs_codec.braking.authority.records import Curves
from etcs_codec.braking.authority.targets import SPEED_STEP_KMH, curves_of
from etcs_codec.braking.model import DEFAULT_EDITION
from etcs_codec.braking.national_values import (
    PACKET_NUMBERS,
    BrakingValues,
    amended,
    braking_values,
)
from etcs_codec.braking.rails import EVERYWHERE
from etcs_codec.braking.train import Train
from etcs_codec.information.groups import DIRECTIONS, GroupMessage
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import infill_of, profiles_of
from etcs_codec.track.trackside import Direction

_ADHESION = 71
_LEFT_OUT = {
    41: "level transition",
    51: "axle load speeds",
    52: "permitted braking distance",
    88: "level crossing",
    141: "default gradient",
}


def usual_direction(message: GroupMessage) -> Direction:
    """The direction that has most to brake for; of equals, that in which the group was passed."""

    def rank(direction: Direction) -> tuple[bool, ...]:
        profiles = _profiles(message, direction)
        speeds = profiles.speeds or profiles.restrictions
        return bool(profiles.authority), bool(speeds), direction == message.passed

    return max(DIRECTIONS, key=rank)


def curves_on_receiving(
    train: Train,
    message: GroupMessage,
    direction: Direction,
    *,
    national_values: BrakingValues | None = None,
    amendments: tuple[tuple[str, Any], ...] = (),
    edition: str = DEFAULT_EDITION,
    slippery: bool = False,
    position_error: bool = True,
    step_kmh: int = SPEED_STEP_KMH,
) -> Curves:
    """Without `national_values`, the message's own hold. `amendments` change either, by name."""
    profiles = _profiles(message, direction)
    is_infill = profiles.reference != message.identity
    sent = message.packets(direction)
    packets = [each.packet for each in sent if (each.infill is not None) == is_infill]
    notes = []
    if is_infill:
        notes.append(f"This is infill: places count from group {profiles.reference}.")
    if national_values is None:
        national_values, note = _own_values(message, [each.packet for each in sent])
        notes.append(note)
    else:
        notes.append("The national values are those of the plan, or of the telegrams named.")
    if amendments:
        notes.append(f"Set by hand: {', '.join(f'{name} {to}' for name, to in amendments)}.")
    numbers = {packet.NID_PACKET for packet in packets}
    notes += [f"Packet {n}, {what}, is left out." for n, what in _LEFT_OUT.items() if n in numbers]
    curves = curves_of(
        train,
        profiles,
        amended(national_values, amendments),
        title=f"Group {message.identity}, {direction}",
        edition=edition,
        reduced_adhesion=[EVERYWHERE] if slippery else _slippery_areas(packets),
        position_error=position_error,
        step_kmh=step_kmh,
    )
    return replace(curves, notes=(*notes, *curves.notes))


def unread_in(message: GroupMessage, direction: Direction) -> list[str]:
    """Why a train would not take the message as the curves do."""
    return [
        *(fault.message for fault in message.faults if fault.rejects),
        *(f"{field.path}: {field.raw} is spare" for field in message.spare_fields),
        *_profiles(message, direction).unread,
    ]


def _profiles(message: GroupMessage, direction: Direction) -> Profiles:
    own = profiles_of(message, direction)
    infill = (each for each in infill_of(message, direction) if each.authority)
    return own if own.authority else next(infill, own)


def _own_values(message: GroupMessage, packets: Sequence[Any]) -> tuple[BrakingValues, str]:
    sent = [packet for packet in packets if packet.NID_PACKET in PACKET_NUMBERS]
    general = next((packet for packet in sent if packet.NID_PACKET == 3), None)
    if general is None:
        cause = "the message has no packet 3"
    elif general.countries and message.identity.country not in general.countries:
        cause = "packet 3 is for other countries"
    elif start := _measure(general, "D_VALIDNV"):
        cause = f"packet 3 holds only from {start:g} m"
    else:
        return braking_values(sent), "The national values are the message's own."
    return BrakingValues(), f"The national values are the defaults: {cause}."


def _slippery_areas(packets: Sequence[Any]) -> list[tuple[float, float]]:
    return [
        (start := _measure(packet, "D_ADHESION"), start + _measure(packet, "L_ADHESION"))
        for packet in packets
        if packet.NID_PACKET == _ADHESION and packet.M_ADHESION == 0
    ]


def _measure(packet: Any, name: str) -> float:
    """0 for a special value, such as "now"."""
    return float(next(field.value for field in packet.fields() if field.name == name) or 0)
