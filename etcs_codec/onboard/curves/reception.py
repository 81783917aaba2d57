"""The curves of a train that receives a balise group's message."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from etcs_codec.braking.arguments import number
from etcs_codec.braking.model import DEFAULT_EDITION
from etcs_codec.braking.national_values import amended, braking_values
from etcs_codec.braking.train import FASTEST_KMH, Train
from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import DIRECTIONS, GroupMessage
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import infill_of, profiles_of
from etcs_codec.information.records import NationalValues
from etcs_codec.onboard.curves.records import Curves
from etcs_codec.onboard.curves.targets import SPEED_STEP_KMH, curves_of
from etcs_codec.onboard.memory import DEFAULT_VALUES
from etcs_codec.onboard.modes import NATIONAL_SPEEDS
from etcs_codec.onboard.storing import suppose
from etcs_codec.onboard.unit import Unit
from etcs_codec.phrases import phrase

_LEFT_OUT = {
    41: phrase("level transition"),
    51: phrase("axle load speeds"),
    52: phrase("permitted braking distance"),
    88: phrase("level crossing"),
    141: phrase("default gradient"),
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
    national_values: NationalValues | None = None,
    cant_deficiency_mm: float = 0,
    amendments: tuple[tuple[str, Any], ...] = (),
    edition: str = DEFAULT_EDITION,
    slippery: bool = False,
    position_error: bool = True,
    step_kmh: int = SPEED_STEP_KMH,
) -> Curves:
    """The curves that a message gives.

    Without `national_values`, the message's own hold. `amendments` change either, by name.
    """
    profiles = _profiles(message, direction)
    is_infill = profiles.reference != message.identity
    notes: list[str] = []
    if is_infill:
        reference = profiles.reference
        notes.append(phrase("This is infill: places count from group {group}.", group=reference))
    if national_values is None:
        national_values, note = _own_values(message, direction)
        notes.append(note)
    else:
        notes.append(
            phrase("The national values are those of the plan, or of the telegrams named.")
        )
    if amendments:
        values = ", ".join(f"{name} {to}" for name, to in amendments)
        notes.append(phrase("Set by hand: {values}.", values=values))
    sent = message.packets(direction)
    notes += _left_out(each.number for each in sent if (each.infill is not None) == is_infill)
    speeds: dict[str, Any] = {
        name: number(name, kmh, 0, FASTEST_KMH)
        for name, kmh in amendments
        if name in NATIONAL_SPEEDS.values()
    }
    national_values = replace(national_values, **speeds)
    unit = Unit(train, cant_deficiency_mm=cant_deficiency_mm, national_values=national_values)
    suppose(unit._memory, profiles)
    curves = curves_of(
        unit.state,
        profiles,
        amended(braking_values(national_values), amendments),
        title=f"Group {message.identity}, {direction}",
        edition=edition,
        slippery=slippery,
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


def _left_out(numbers: Iterable[int]) -> Iterator[str]:
    for each in sorted(_LEFT_OUT.keys() & numbers):
        yield phrase("Packet {number}, {what}, is left out.", number=each, what=_LEFT_OUT[each])


def _own_values(message: GroupMessage, direction: Direction) -> tuple[NationalValues, str]:
    values = profiles_of(message, direction).national_values
    if values is None:
        cause = phrase("the message has no packet 3")
    elif values.countries and message.identity.country not in values.countries:
        cause = phrase("packet 3 is for other countries")
    elif values.start_m:
        cause = phrase("packet 3 holds only from {start} m", start=f"{values.start_m:g}")
    else:
        return values, phrase("The national values are the message's own.")
    return DEFAULT_VALUES, phrase("The national values are the defaults: {cause}.", cause=cause)
