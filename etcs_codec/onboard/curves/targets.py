"""The targets in a message's profiles, each with its limits (3.13.8.2)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from etcs_codec.braking.model import DEFAULT_EDITION, model_of
from etcs_codec.braking.national_values import BrakingValues
from etcs_codec.braking.position import PositionModel
from etcs_codec.braking.rails import EVERYWHERE, Rails
from etcs_codec.braking.release import release_speed
from etcs_codec.braking.supervision import Limits, Supervision
from etcs_codec.braking.train import Train
from etcs_codec.errors import UsageError
from etcs_codec.information.profiles import Profiles, covered_to
from etcs_codec.information.records import Authority, SpeedStretch
from etcs_codec.onboard.curves.records import (
    END_OF_AUTHORITY,
    LIMIT_OF_AUTHORITY,
    SPEED_REDUCTION,
    Curves,
    Release,
    Target,
)
from etcs_codec.onboard.modes import area_kmh
from etcs_codec.onboard.state import State, gradients_under, slippery_areas
from etcs_codec.onboard.stored import before
from etcs_codec.phrases import phrase

SPEED_STEP_KMH = 5
_BEYOND_THE_LAST_CHANGE_M = 200
_AREAS = {
    "on sight": phrase("On Sight"),
    "shunting": phrase("Shunting"),
    "limited supervision": phrase("Limited Supervision"),
}


def curves_of(
    state: State,
    profiles: Profiles,
    values: BrakingValues,
    *,
    title: str = "",
    edition: str = DEFAULT_EDITION,
    slippery: bool = False,
    position_error: bool = True,
    step_kmh: int = SPEED_STEP_KMH,
) -> Curves:
    """The curves of a unit that has just taken `profiles`, and reads each group that they link."""
    authority, train = profiles.authority, state._memory.data.train
    assert train is not None
    if authority and not authority.main_kmh:
        raise UsageError(phrase("V_MAIN is 0, which trips a train: there is no curve to follow"))
    end_m = authority.supervised_m if authority else _last_change_m(train, profiles)
    reduced_adhesion = [EVERYWHERE] if slippery else slippery_areas(state._memory)
    links = {link.distance_m: link for link in profiles.links if link.distance_m > 0}
    groups = [(0, None), *((place, link.accuracy) for place, link in links.items())]
    model, gradients = model_of(train, values, edition), gradients_under(state.gradients)
    passed = groups if position_error else ()
    rails = Rails(train.length_m, gradients, reduced_adhesion)
    supervision = Supervision(model, rails, PositionModel(model, passed))
    profile = state.speed_profile
    ceiling = before(profile, end_m) or (SpeedStretch(0, end_m, profile[0].kmh),)
    target = partial(_target, supervision, ceiling, step_kmh)
    falls = [(high.end_m, low.kmh) for high, low in pairwise(ceiling) if low.kmh < high.kmh]
    targets = [target(SPEED_REDUCTION, place, kmh, place) for place, kmh in falls]
    supervised_m = release = None
    if authority and any(
        a.mode == "shunting" and a.start_m < authority.end_m for a in state.mode_areas
    ):
        authority = None  # On entering Shunting the train deletes it (4.10).
    if authority and not authority.end_kmh:
        supervised_m = end_m
        targets.append(target(END_OF_AUTHORITY, authority.end_m, 0, supervised_m))
        allowed = partial(
            release_speed,
            *(train, authority.end_m, supervised_m),
            gradients=gradients,
            national_values=values,
            edition=edition,
            reduced_adhesion=reduced_adhesion,
            groups=passed,
            reductions=falls,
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
        notes=(*_notes(state, profiles, values, end_m), _position_note(train, position_error)),
    )


def _last_change_m(train: Train, profiles: Profiles) -> float:
    stretches = (*profiles.speeds, *profiles.restrictions)
    if not stretches:
        cause = phrase("there is no authority, speed profile or speed restriction to brake for")
        raise UsageError(cause)
    described_m = covered_to(profiles.speeds)
    if 0 < described_m < math.inf:
        return described_m
    places = (place for each in stretches for place in (each.start_m, each.end_m))
    return max(filter(math.isfinite, places)) + train.length_m + _BEYOND_THE_LAST_CHANGE_M


def _target(
    supervision: Supervision,
    ceiling: Sequence[SpeedStretch],
    step_kmh: int,
    kind: str,
    place_m: float,
    kmh: float,
    foot_m: float,
) -> Target | None:
    """A target with its limits; None if the train is never faster where it would be told of it."""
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
        kmh, source = authority.release, phrase("given in the authority")
    elif authority.release == "national value":
        kmh, source = supervision.model.values.V_NVREL, phrase("the national value")
    else:
        kmh, source = allowed(), phrase("calculated on board")

    def start_m(speed: float) -> float:
        found = supervision.limits(speed, end_m, 0, supervised_m)
        return end_m - max(found.SBI1 or 0, found.SBI2, 0)

    presumed_m = start_m(min(kmh, max(each.kmh for each in ceiling)))
    near = (each.kmh for each in ceiling if each.end_m >= presumed_m and each.start_m <= end_m)
    if (lowest := min(near)) < kmh:  # 3.13.9.4.9
        source = phrase(
            "{source} as {kmh} km/h, and held to the speed profile", source=source, kmh=f"{kmh:g}"
        )
        kmh = lowest
    return Release(kmh, source, start_m(kmh), partial(allowed, groups=(), reductions=()))


def _position_note(train: Train, position_error: bool) -> str:
    if not position_error:
        return phrase("The train's position has no error.")
    return phrase(
        "The position error is the last group's accuracy + {odometer} of the run from it.",
        odometer=f"{train.odometer_error_m:g} m + {train.odometer_error_percent:g} %",
    )


def _notes(state: State, profiles: Profiles, values: BrakingValues, end_m: float) -> Iterator[str]:
    data = state._memory.data
    if (covered_m := covered_to(profiles.gradients)) < end_m:
        yield phrase(
            "No gradient is given at {place} m: where there is none, the line is level.",
            place=f"{covered_m:.0f}",
        )
    if (covered_m := covered_to(profiles.speeds)) < end_m:
        yield phrase(
            "No line speed is given at {place} m: the other speed limits hold there.",
            place=f"{covered_m:.0f}",
        )
    if any(each.categories for each in profiles.speeds):
        yield phrase(
            "The train takes the speeds of its brake position and a cant deficiency of {mm} mm.",
            mm=f"{data.cant_deficiency_mm:g}",
        )
    for area in state.mode_areas:
        yield phrase(
            "{mode} begins at {place} m, with {kmh} km/h. The driver is taken to acknowledge it.",
            mode=_AREAS[area.mode],
            place=f"{area.start_m:.0f}",
            kmh=f"{area_kmh(area, state.national_values):g}",
        )
        if area.mode == "shunting":
            yield phrase(
                "In Shunting the train supervises only that speed, and no end of authority."
            )
    if data.train and data.train.brake_percentage is None and profiles.conditions:
        yield phrase(
            "No track condition switches a special brake off: the train has one brake model."
        )
    if values.Q_NVGUIPERM:
        yield phrase(
            "The guidance curve that Q_NVGUIPERM permits is left out: P and I may come earlier."
        )
