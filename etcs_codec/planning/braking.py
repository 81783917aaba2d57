"""How far trains need to stop: by a steady deceleration, and by the curves of the line's trains."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from math import ceil

from etcs_codec.braking.national_values import braking_values
from etcs_codec.braking.rails import Gradients
from etcs_codec.braking.release import overrun_m
from etcs_codec.braking.supervision import indication_m
from etcs_codec.braking.train import DEFAULT_TRAIN, train_of
from etcs_codec.errors import InputError, UsageError
from etcs_codec.track.rails.model import ZERO, Part, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import ahead, behind
from etcs_codec.track.spans import Span, lowest

FURTHEST = Decimal(30_000)
"""The braking distance that is taken where a descent outweighs a train's brake."""
_KMH = Decimal("3.6")
_GRAVITY_PER_MILLE = Decimal("0.00981")
_WEAKEST = Decimal("0.25")  # The share of the deceleration that is left on the steepest descent.
_STEEPEST_REACH = 4  # How many times its distance on the level a train's gradients are read for.


def run_in(seconds: Decimal, speed_kmh: Decimal) -> Decimal:
    """The distance covered in a time, in whole metres, rounded up."""
    return Decimal(ceil(seconds * speed_kmh / _KMH))


class Brakes:
    """Braking distances in whole metres, over the lowest gradient of every way.

    The rule set's decelerations take no credit for a climb. Where the line has `trains`, a
    warning must also come before the indication point of each (Subset-026 3.13.9.3.6).
    """

    def __init__(
        self,
        railway: Railway,
        parameters: Mapping[str, Decimal],
        national_values: Mapping[str, object],
    ) -> None:
        self._values = braking_values(national_values)
        self._description, self._delay_s = railway.description, parameters["brake_delay_s"]
        self._service = parameters["service_deceleration"]
        self._emergency = parameters["emergency_deceleration"]
        try:
            self.trains = [train_of(record) for record in railway.line.trains]
        except UsageError as error:
            raise InputError(f"trains: {error}") from None
        self.longest_train_m = Decimal(
            ceil(max(t.length_m for t in self.trains or [DEFAULT_TRAIN]))
        )
        self._on_the_level = cache(self._indication_on_the_level)

    def warning_from(self, place: Place, speed_kmh: Decimal) -> Decimal:
        """How far beyond a place a stop must lie, for no train to brake before that place."""
        delay = run_in(self._delay_s, speed_kmh)
        slopes = self._slopes(ahead(place, delay + _longest(speed_kmh, self._service)))
        needed = delay + _slowing(slopes, delay, speed_kmh, self._service)
        if self.trains:
            gradients = self._around(place, self._on_the_level(speed_kmh) * _STEEPEST_REACH)
            while (indicated := self._indication(speed_kmh, needed, gradients)) > needed:
                needed = indicated
        return needed

    def emergency_to(self, goal: Sequence[Part], speed_kmh: Decimal) -> Decimal:
        """How far before position 0 of some parts a train must be told, to stop there."""
        return self._distance_to(goal, speed_kmh, self._emergency)

    def warning_to(self, goal: Sequence[Part], speed_kmh: Decimal) -> Decimal:
        """As `emergency_to`, but for the service brake too, and for the line's trains."""
        own = (self._distance_to(goal, speed_kmh, d) for d in (self._service, self._emergency))
        return max(*own, self.indication_to(goal, speed_kmh))

    def indication_to(self, goal: Sequence[Part], speed_kmh: Decimal) -> Decimal:
        """The distance of the indication point, for the line's trains; 0 if it has none."""
        if not self.trains:
            return ZERO
        reach = self._on_the_level(speed_kmh) * _STEEPEST_REACH + self.longest_train_m
        return self._indication(speed_kmh, ZERO, _profile(self._slopes(behind(goal, -reach))))

    def slowing_to(self, goal: Sequence[Part], speed_kmh: Decimal, lower_kmh: Decimal) -> Decimal:
        """How far before position 0 of some parts a train must be told, to slow down by there.

        Where the line has no trains, the default train counts.
        """
        if speed_kmh <= lower_kmh:
            return ZERO
        saved = (lower_kmh / _KMH) ** 2 / 2 / self._service
        reach = _longest(speed_kmh, self._service) + self.longest_train_m
        gradients = _profile(self._slopes(behind(goal, -reach)))
        indicated = max(
            indication_m(
                train,
                float(speed_kmh),
                0,
                gradients=gradients,
                national_values=self._values,
                target_speed_kmh=float(lower_kmh),
            )
            for train in self.trains or [DEFAULT_TRAIN]
        )
        steady = self._distance_to(goal, speed_kmh, self._service) - saved
        return Decimal(ceil(max(steady, Decimal(min(indicated, float(FURTHEST))))))

    def overruns(self, end: Place, room_m: Decimal, speeds_kmh: Iterable[int]) -> Iterable[float]:
        """Lazily, how far the worst train runs beyond an end of authority from each speed."""
        gradients = self._around(end, room_m)
        trains = self.trains or [DEFAULT_TRAIN]
        return (
            max(
                overrun_m(t, kmh, 0, gradients=gradients, national_values=self._values)
                for t in trains
            )
            for kmh in speeds_kmh
        )

    def _distance_to(self, goal: Sequence[Part], speed_kmh: Decimal, rate: Decimal) -> Decimal:
        slopes = self._slopes(behind(goal, -_longest(speed_kmh, rate)))
        mirrored = [Span(-end, -start, value) for start, end, value in reversed(slopes)]
        return run_in(self._delay_s, speed_kmh) + _slowing(mirrored, ZERO, speed_kmh, rate)

    def _slopes(self, parts: Iterable[Part]) -> list[Span]:
        """The gradients of some parts. One that several ways reach counts for all of them."""
        return lowest(
            Span(start - part.spread * (start < 0), end + part.spread * (end > 0), value)
            for part in parts
            for start, end, value in self._description.gradients(part)
        )

    def _around(self, place: Place, reach: Decimal) -> Gradients:
        return _profile(self._slopes([*behind(place, -self.longest_train_m), *ahead(place, reach)]))

    def _indication_on_the_level(self, speed_kmh: Decimal) -> Decimal:
        return self._indication(speed_kmh, ZERO, Gradients(()))

    def _indication(self, speed_kmh: Decimal, target: Decimal, gradients: Gradients) -> Decimal:
        kmh, target_m = float(speed_kmh), float(target)
        worst = max(
            indication_m(t, kmh, target_m, gradients=gradients, national_values=self._values)
            for t in self.trains
        )
        return Decimal(ceil(min(worst, float(FURTHEST))))


def _profile(slopes: list[Span]) -> Gradients:
    return Gradients((start, value) for start, _, value in slopes)


def _longest(speed_kmh: Decimal, rate: Decimal) -> Decimal:
    return Decimal(ceil((speed_kmh / _KMH) ** 2 / 2 / rate / _WEAKEST))


def _slowing(slopes: list[Span], origin: Decimal, speed_kmh: Decimal, level: Decimal) -> Decimal:
    energy, at, rate = (speed_kmh / _KMH) ** 2 / 2, origin, level
    for start, end, permille in slopes:
        if permille >= 0 or end <= at:
            continue
        start = max(start, at)
        if energy <= level * (start - at):
            break
        energy, at = energy - level * (start - at), start
        weakened = max(level + permille * _GRAVITY_PER_MILLE, level * _WEAKEST)
        if energy <= weakened * (end - at):
            rate = weakened
            break
        energy, at = energy - weakened * (end - at), end
    return Decimal(ceil(at + energy / rate - origin))
