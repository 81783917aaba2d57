"""Braking distances: a delay, then a steady deceleration that descents weaken."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from math import ceil

from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.spans import Span, Spans

_KMH = Decimal("3.6")
_GRAVITY_PER_MILLE = Decimal("0.00981")
_WEAKEST = Decimal("0.25")  # The share of the deceleration that is left on the steepest descent.


def run_in(seconds: Decimal, speed_kmh: Decimal) -> Decimal:
    """The distance covered in a time, in whole metres, rounded up."""
    return Decimal(ceil(seconds * speed_kmh / _KMH))


class Brake:
    """Distances in whole metres. No credit is taken for a climb."""

    def __init__(self, deceleration: Decimal, delay_s: Decimal, descents: Iterable[Span]) -> None:
        self._deceleration, self._delay_s = deceleration, delay_s
        spans = list(descents)
        self._ahead = Spans(spans)
        self._behind = Spans(Span(-end, -start, value) for start, end, value in spans)

    def distance_from(self, at: Decimal, speed_kmh: Decimal) -> Decimal:
        """How far a train runs if it is told to brake at a run position."""
        delay = run_in(self._delay_s, speed_kmh)
        return delay + self._slowing(self._ahead, at + delay, speed_kmh)

    def distance_to(self, at: Decimal, speed_kmh: Decimal) -> Decimal:
        """How far before a run position a train must be told, to stop there."""
        return run_in(self._delay_s, speed_kmh) + self._slowing(self._behind, -at, speed_kmh)

    def _slowing(self, descents: Spans, origin: Decimal, speed_kmh: Decimal) -> Decimal:
        energy, at = (speed_kmh / _KMH) ** 2 / 2, origin
        rate = level = self._deceleration
        for start, end, permille in descents.within(origin, INFINITE):
            if energy <= level * (start - at):
                break
            energy, at = energy - level * (start - at), start
            weakened = max(level + permille * _GRAVITY_PER_MILLE, level * _WEAKEST)
            if energy <= weakened * (end - at):
                rate = weakened
                break
            energy, at = energy - weakened * (end - at), end
        return Decimal(ceil(at + energy / rate - origin))
