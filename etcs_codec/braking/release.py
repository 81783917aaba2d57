"""The release speed that a supervised location allows (3.13.9.4.8)."""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass

from etcs_codec.braking.arguments import number, rows
from etcs_codec.braking.curve import BrakeTooWeak, place_at_speed
from etcs_codec.braking.model import (
    DEFAULT_EDITION,
    KMH,
    Model,
    allowed_speed_error_kmh,
    ceiling_margin_kmh,
    model_of,
)
from etcs_codec.braking.national_values import GivenValues
from etcs_codec.braking.position import PositionModel
from etcs_codec.braking.rails import Gradients, Pairs, Rails
from etcs_codec.braking.supervision import (
    checked_speed,
    checked_supervised,
    service_times,
    traction_s,
)
from etcs_codec.braking.train import FASTEST_KMH, Train, top_speed_kmh
from etcs_codec.errors import UsageError

_TRIP_DELAY_S = 1  # Subset-041 5.2.1.13
_STEPS_PER_KMH = 10


def release_speed(
    train: Train,
    target_m: float,
    supervised_m: float,
    *,
    gradients: Gradients | Pairs = (),
    national_values: GivenValues = None,
    edition: str = DEFAULT_EDITION,
    level: int = 1,
    reduced_adhesion: bool | Pairs = False,
    groups: Pairs = (),
    reductions: Pairs = (),
) -> float:
    """The highest km/h from which a train that is tripped at `target_m` stops by `supervised_m`.

    Rounded down to 0.1 km/h, and 0 if no speed is low enough. With `groups`, the train is tripped
    later by its position's confidence interval, as it reckons on board. `reductions` are (place,
    km/h) falls in speed: those between the trip and `supervised_m` must be met too. The rest is as
    in `limits`.
    """
    model = model_of(train, national_values, edition)
    target = number("target_m", target_m)
    supervised = checked_supervised(supervised_m, target)
    rails = Rails(train.length_m, gradients, reduced_adhesion)
    trip = _trip(model, rails, target, level, groups)
    steps = range(1, math.floor(top_speed_kmh(train) * _STEPS_PER_KMH) + 1)

    def highest(place_m: float, kmh: float) -> float:
        def beyond(step: int) -> float:
            speed = step / _STEPS_PER_KMH
            return trip.late_m(speed, place_m, kmh) if kmh else trip.stop_m(speed) - place_m

        return max(bisect_right(steps, 0.0, key=beyond) / _STEPS_PER_KMH, kmh)

    falls = [
        (number("reductions", place), number("reductions", kmh, 0, FASTEST_KMH))
        for place, kmh in rows("reductions", reductions, "(place m, km/h)")
    ]
    between = [fall for fall in falls if trip.place_m <= fall[0] <= supervised]
    return min(highest(*each) for each in [(supervised, 0), *between])


def overrun_m(
    train: Train,
    release_kmh: float,
    target_m: float,
    *,
    gradients: Gradients | Pairs = (),
    national_values: GivenValues = None,
    level: int = 1,
    groups: Pairs = (),
) -> float:
    """How far beyond `target_m` a train stops that is tripped there; infinite if it cannot."""
    model, target = model_of(train, national_values, DEFAULT_EDITION), number("target_m", target_m)
    trip = _trip(model, Rails(train.length_m, gradients, False), target, level, groups)
    kmh = checked_speed(train, "release_kmh", min(release_kmh, top_speed_kmh(train)))
    return trip.stop_m(kmh) - target


@dataclass(frozen=True)
class _Trip:
    """A train that is tripped at `place_m`, and whose brake is full on `delay_s` later."""

    model: Model
    rails: Rails
    place_m: float
    delay_s: float

    def stop_m(self, kmh: float) -> float:
        """Where the front stops, by the speed at which the train passes the end of authority."""
        try:
            return self._curve(*self._braking_from(kmh), 0)
        except BrakeTooWeak:
            return math.inf

    def late_m(self, kmh: float, target_m: float, target_kmh: float) -> float:
        """How far beyond the EBD of a speed reduction the brake comes full on."""
        start_m, speed = self._braking_from(kmh)
        crossing = target_kmh + ceiling_margin_kmh("EBI", target_kmh)
        try:
            return start_m - self._curve(target_m, crossing, max(speed, target_kmh))
        except BrakeTooWeak:
            return math.inf

    def _braking_from(self, kmh: float) -> tuple[float, float]:
        if not self.model.values.Q_NVINHSMICPERM:
            kmh += max(allowed_speed_error_kmh(kmh), self.model.speed_error_kmh(kmh))
        return self.place_m + kmh / KMH * self.delay_s, kmh

    def _curve(self, through_m: float, through_kmh: float, kmh: float) -> float:
        model = self.model
        return place_at_speed(model, model.emergency, self.rails, through_m, through_kmh, kmh)


def _trip(model: Model, rails: Rails, target_m: float, level: int, groups: Pairs) -> _Trip:
    if level not in (1, 2, 3):
        raise UsageError(f"level: {level!r} is not 1, 2 or 3")
    train = model.train
    trip_m = target_m + PositionModel(model, groups).interval_at(target_m)
    trip_m += train.antenna_to_front_m if level == 1 else 0
    if model.edition == "3.3.0":
        _, t_bs2, _ = service_times(model, model.service.build_up_s)
        delay_s = max(model.emergency.build_up_s, traction_s(train, t_bs2))
    else:
        # No warning comes before a trip, so traction is not cut early.
        delay_s = max(model.emergency.build_up_s, train.t_traction_cut_off_s)
        delay_s += _TRIP_DELAY_S if level == 1 else 0
    return _Trip(model, rails, trip_m, delay_s)
