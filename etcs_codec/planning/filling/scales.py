"""Choosing Q_SCALE, and rounding distances to it."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal
from math import ceil, floor
from typing import NamedTuple

from etcs_codec.phrases import phrase

_LONGEST = 32_765  # In steps: 32767 is often special, and rounding outwards may add one.


class TooFar(Exception):
    """A distance that no Q_SCALE can express."""


class DistanceScale(NamedTuple):
    code: int
    step_m: Decimal

    def down(self, distance_m: Decimal) -> int:
        return floor(distance_m / self.step_m)

    def up(self, distance_m: Decimal) -> int:
        return ceil(distance_m / self.step_m)

    def nearest(self, distance_m: Decimal) -> int:
        return round(distance_m / self.step_m)


DECIMETRES, METRES, DECAMETRES = (
    DistanceScale(0, Decimal("0.1")),
    DistanceScale(1, Decimal(1)),
    DistanceScale(2, Decimal(10)),
)


def scale_for(distances_m: Collection[Decimal]) -> DistanceScale:
    """Metres if they lose nothing; otherwise the finest step that reaches every distance."""
    longest = max(distances_m)
    whole = not any(distance % 1 for distance in distances_m)
    for scale in (METRES, DECAMETRES) if whole else (DECIMETRES, METRES, DECAMETRES):
        if longest <= _LONGEST * scale.step_m:
            return scale
    raise TooFar(
        phrase("{km} km is beyond the 327 km that a packet can express", km=f"{longest / 1000:.1f}")
    )
