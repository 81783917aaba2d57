"""Choosing Q_SCALE, and rounding distances to it."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.errors import EncodeError
from etcs_codec.phrases import phrase

MILLION = 1_000_000
_LONGEST = 32_765  # In steps: 32767 is often special, and rounding outwards may add one.

Number = float | Decimal


class TooFar(EncodeError):
    """A distance that its Q_SCALE cannot reach."""


def millionths(value: Number) -> int:
    """A measure as an exact number, without the noise of a float's last digits."""
    try:
        if not isinstance(value, str | bool):
            return round(value * MILLION)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise EncodeError(f"expected a finite number, not {value!r}")


class DistanceScale(NamedTuple):
    """A Q_SCALE. Its methods give a distance in metres as a count of steps."""

    code: int
    step_um: int

    def down(self, metres: Number) -> int:
        return millionths(metres) // self.step_um

    def up(self, metres: Number) -> int:
        return -(-millionths(metres) // self.step_um)

    def nearest(self, metres: Number) -> int:
        return round(millionths(metres) / self.step_um)

    def metres(self, steps: Number) -> float:
        return int(steps) * self.step_um / MILLION


DECIMETRES, METRES, DECAMETRES = (DistanceScale(code, 100_000 * 10**code) for code in range(3))


def scale_for(distances: Collection[Number]) -> DistanceScale:
    """Metres if they lose nothing; otherwise the finest step that reaches every distance."""
    exact = [abs(millionths(distance)) for distance in distances]
    longest, is_whole = max(exact, default=0), not any(each % MILLION for each in exact)
    for scale in (METRES, DECAMETRES) if is_whole else (DECIMETRES, METRES, DECAMETRES):
        if longest <= _LONGEST * scale.step_um:
            return scale
    km = f"{longest / MILLION / 1000:.1f}"
    raise TooFar(phrase("{km} km is beyond the 327 km that a packet can express", km=km))
