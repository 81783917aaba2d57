"""The targets in a message's profiles, each with its limits (3.13.8.2)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from etcs_codec.braking.authority.ceiling import ceiling_of
from etcs_codec.braking.authority.records import (
    END_OF_AUTHORITY,
    LIMIT_OF_AUTHORITY,
    SPEED_REDUCTION,
    Curves,
    Release,
    Target,
)
from etcs_codec.braking.model import DEFAULT_EDITION, model_of
from etcs_codec.braking.national_values import BrakingValues, NationalValues, braking_values
from etcs_codec.braking.position import PositionModel
from etcs_codec.braking.rails import Gradients, Rails
from etcs_codec.braking.release import release_speed
from etcs_codec.braking.supervision import Limits, Supervision
from etcs_codec.braking.train import Train
from etcs_codec.errors import UsageError
from etcs_codec.information.profiles import Authority, Profiles, SpeedStretch, covered_to

SPEED_STEP_KMH = 5
_BEYOND_THE_LAST_CHANGE_M = 200


def curves_of(
    train: Train,
    profiles: Profiles,
    national_values: NationalValues = None,
    *,
    title: str = "",
    edition: str = DEFAULT_EDITION,
    level: int = 1,
    reduced_adhesion: Sequence[tuple[float, float]] = (),
    position_error: bool = True,
    step_kmh: int = SPEED_STEP_KMH,
) -> Curves:
    """The curves of a train that has just read `profiles`, and reads each group that they link."""
    authority, values = profiles.authority, braking_values(national_values)
    if authority and not authority.main_kmh:
        raise UsageError("V_MAIN is 0, which trips a train: there is no curve to follow")
    end_m = authority.supervised_m if authority else _last_change_m(train, profiles)
    links = {link.distance_m: link for link in profiles.links if link.distance_m > 0}
    groups = [(0, None), *((place, link.accuracy) for place, link in links.items())]
    model, gradients = model_of(train, values, edition), _gradients(profiles)
    passed = groups if position_error else ()
    rails = Rails(train.length_m, gradients, reduced_adhesion)
    supervision = Supervision(model, rails, PositionModel(model, passed))
    ceiling = ceiling_of(train, profiles, end_m)
    target = partial(_target, supervision, ceiling, step_kmh)
    targets = [
        target(SPEED_REDUCTION, after.start_m, after.kmh, after.start_m)
        for before, after in pairwise(ceiling)
        if after.kmh < before.kmh
    ]
    supervised_m = release = None
    if authority and not authority.end_kmh:
        supervised_m = end_m
        targets.append(target(END_OF_AUTHORITY, authority.end_m, 0, supervised_m))
        allowed = partial(
            release_speed,
            *(train, authority.end_m, supervised_m),
            gradients=gradients,
            national_values=values,
            edition=edition,
            level=level,
            reduced_adhesion=reduced_adhesion,
            groups=passed,
        )
        release = _release(supervision, authority, ceiling, allowed)
    elif authority and authority.end_kmh < max(each.kmh for each in ceiling):
        targets.append(target(LIMIT_OF_AUTHORITY, end_m, authority.end_kmh, end_m))
    return Curves(
        title=title,
        train=train,
        edition=edition,
        ceiling=ceiling,
        speeds=profiles.speeds,
        gradients=profiles.gradients,
        reduced_adhesion=tuple(reduced_adhesion),
        groups=((0, str(profiles.reference)), *((at, str(to.group)) for at, to in links.items())),
        targets=tuple(sorted(filter(None, targets), key=lambda each: each.place_m)),
        supervised_m=supervised_m,
        release=release,
        notes=(*_notes(train, profiles, values, end_m), _position_note(train, position_error)),
    )


def _last_change_m(train: Train, profiles: Profiles) -> float:
    stretches = (*profiles.speeds, *profiles.restrictions)
    if not stretches:
        raise UsageError("there is no authority, speed profile or speed restriction to brake for")
    described_m = covered_to(profiles.speeds)
    if 0 < described_m < math.inf:
        return described_m
    places = (place for each in stretches for place in (each.start_m, each.end_m))
    return max(filter(math.isfinite, places)) + train.length_m + _BEYOND_THE_LAST_CHANGE_M


def _gradients(profiles: Profiles) -> Gradients:
    """What the profile does not cover is level (3.13.4.1.3)."""
    pairs = {each.end_m: 0.0 for each in profiles.gradients if each.end_m < math.inf}
    pairs |= {
        each.start_m: each.permille for each in profiles.gradients if each.start_m < each.end_m
    }
    return Gradients(sorted(pairs.items()))


def _target(
    supervision: Supervision,
    ceiling: Sequence[SpeedStretch],
    step_kmh: int,
    kind: str,
    place_m: float,
    kmh: float,
    foot_m: float,
) -> Target | None:
    """None if the train is never faster than the target where it would be told of it."""
    found: dict[float, Limits] = {}

    def at(speed: float) -> Limits:
        if speed not in found:
            found[speed] = supervision.limits(speed, place_m, kmh, foot_m)
        return found[speed]

    faster = [each for each in ceiling if each.start_m <= place_m and each.kmh > kmh]
    met = [each.kmh for each in faster if place_m - at(each.kmh).I < each.end_m]
    if not met:
        return None
    steps = (speed for speed in range(0, math.ceil(max(met)), step_kmh) if speed > kmh)
    speeds = sorted({kmh, *steps, *met})
    return Target(kind, place_m, kmh, met[0], tuple((speed, at(speed)) for speed in speeds))


def _release(
    supervision: Supervision,
    authority: Authority,
    ceiling: Sequence[SpeedStretch],
    allowed: Callable[..., float],
) -> Release | None:
    if authority.release is None:
        return None
    end_m, supervised_m = authority.end_m, authority.supervised_m
    if not isinstance(authority.release, str):
        kmh, source = authority.release, "given in the authority"
    elif authority.release == "national value":
        kmh, source = supervision.model.values.V_NVREL, "the national value"
    else:
        kmh, source = allowed(), "calculated on board"

    def start_m(speed: float) -> float:
        found = supervision.limits(speed, end_m, 0, supervised_m)
        return end_m - max(found.SBI1 or 0, found.SBI2, 0)

    presumed_m = start_m(min(kmh, max(each.kmh for each in ceiling)))
    near = (each.kmh for each in ceiling if each.end_m >= presumed_m and each.start_m <= end_m)
    if (lowest := min(near)) < kmh:
        kmh, source = (
            lowest,
            f"{source} as {kmh:g} km/h, and held to the speed profile",
        )  # 3.13.9.4.9
    return Release(kmh, source, start_m(kmh), partial(allowed, groups=()))


def _position_note(train: Train, position_error: bool) -> str:
    if not position_error:
        return "The train's position has no error."
    odometer = f"{train.odometer_error_m:g} m + {train.odometer_error_percent:g} %"
    return f"The position error is the last group's accuracy + {odometer} of the run from it."


def _notes(train: Train, profiles: Profiles, values: BrakingValues, end_m: float) -> Iterator[str]:
    if (covered_m := covered_to(profiles.gradients)) < end_m:
        yield f"No gradient is given at {covered_m:.0f} m: where there is none, the line is level."
    if (covered_m := covered_to(profiles.speeds)) < end_m:
        yield f"No line speed is given at {covered_m:.0f} m: the other speed limits hold there."
    if any(each.categories for each in profiles.speeds):
        yield "The train takes the basic speed, or that of its brake position where that is lower."
    for mode in dict.fromkeys(each.mode for each in profiles.modes):
        yield f"The {mode} area of packet 80 is left out."
    if train.brake_percentage is None and profiles.conditions:
        yield "No track condition switches a special brake off: the train has one brake model."
    if values.Q_NVGUIPERM:
        yield "The guidance curve that Q_NVGUIPERM permits is left out: P and I may come earlier."
