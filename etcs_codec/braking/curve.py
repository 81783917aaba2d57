"""A deceleration curve: arcs of parabola, joined where speed step or rail changes (3.13.8)."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from etcs_codec.braking.model import KMH, Brake, Model
from etcs_codec.braking.rails import Rails
from etcs_codec.errors import UsageError
from etcs_codec.phrases import phrase


class BrakeTooWeak(UsageError):
    """A descent outweighs the brake, so that there is no curve."""


def place_at_speed(
    model: Model, brake: Brake, rails: Rails, through_m: float, through_kmh: float, kmh: float
) -> float:
    """Where the curve through a place and a speed has the speed `kmh`."""
    if kmh == through_kmh:
        return through_m
    way = -1 if kmh > through_kmh else 1
    starts = brake.starts_kmh
    if way < 0:
        step = bisect_right(starts, through_kmh) - 1
        stages = [*starts[step + 1 : bisect_left(starts, kmh)], kmh]
    else:
        step = bisect_left(starts, through_kmh) - 1
        stages = [*starts[step : bisect_right(starts, kmh) - 1 : -1], kmh]

    place, energy = through_m, _energy(through_kmh)
    stretches = rails.stretches(place, way)
    edge, permille, slippery = next(stretches)
    slope = model.gradient_deceleration(permille)
    for stage in map(_energy, stages):
        while True:
            level = (brake.slippery if slippery else brake.dry)[step][1]
            deceleration = level + slope
            if deceleration <= 0:
                raise BrakeTooWeak(
                    phrase(
                        "at {place} m the {brake} brake's {level} m/s² cannot slow the train on a "
                        "gradient of {permille} ‰",
                        place=f"{place:.0f}",
                        brake=brake.name,
                        level=f"{level:.2f}",
                        permille=f"{permille:g}",
                    )
                )
            needed, room = abs(stage - energy) / deceleration, abs(edge - place)
            if needed <= room:
                break
            place, energy = edge, energy - way * room * deceleration
            edge, permille, slippery = next(stretches)
            slope = model.gradient_deceleration(permille)
        place, energy, step = place + way * needed, stage, step - way
    return place


def _energy(kmh: float) -> float:
    return (kmh / KMH) ** 2 / 2
