"""The most restrictive speed profile of one train (Subset-026 3.13.7)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.braking.conversion import PASSENGER_P
from etcs_codec.braking.train import Train, top_speed_kmh
from etcs_codec.errors import UsageError
from etcs_codec.information.records import SpeedStretch
from etcs_codec.information.records.description import AXLE_LOAD_CATEGORIES
from etcs_codec.onboard.stored import Stored

Limit = tuple[float, float, float]
"""From and to which place of the train's front a speed holds, and its km/h."""
_OTHER_CATEGORIES = ("passenger", "freight P", "freight G")


class OnboardTrainData(NamedTuple):
    """What a train's speed depends on. Without a `train` it is a point, with no top speed."""

    train: Train | None
    length: float
    top_kmh: float
    cant_deficiency_mm: float
    categories: tuple[str, ...]
    axle_load: str | None

    @staticmethod
    def of(
        train: Train | None, cant_deficiency_mm: float, categories: Iterable[str]
    ) -> OnboardTrainData:
        named = [categories] if isinstance(categories, str) else list(categories)
        for name in named:
            if name not in (*_OTHER_CATEGORIES, *AXLE_LOAD_CATEGORIES):
                known = ", ".join((*_OTHER_CATEGORIES, *AXLE_LOAD_CATEGORIES))
                raise UsageError(f"categories: {name!r} is not one of {known}")
        others = tuple(name for name in named if name in _OTHER_CATEGORIES)
        axle_load = next((name for name in named if name in AXLE_LOAD_CATEGORIES), None)
        if train is None:
            return OnboardTrainData(None, 0, math.inf, cant_deficiency_mm, others, axle_load)
        own = "passenger" if train.brake_position == PASSENGER_P else train.brake_position
        top = top_speed_kmh(train)
        return OnboardTrainData(
            train, train.length_m, top, cant_deficiency_mm, others or (own,), axle_load
        )

    def temporary_limits(self, stored: Stored) -> list[Limit]:
        """The limits that need no authority (4.5.2)."""
        length = self.length
        return [(r.start_m, r.end_m + length * r.until_rear, r.kmh) for r in stored.restrictions]

    def line_limits(self, stored: Stored) -> list[Limit]:
        """The static, axle load and signalled speeds."""
        length, cant, categories = self.length, self.cant_deficiency_mm, self.categories
        found = [(s.start_m, s.end_m, s.kmh) for s in stored.signal_speeds]
        for s in stored.speeds:
            kmh = s.kmh_for(cant, categories) if s.categories else s.kmh
            found.append((s.start_m, s.end_m + length * s.until_rear, kmh))
        if category := self.axle_load:
            for a in stored.axle_loads:
                found.append((a.start_m, a.end_m + length * a.until_rear, a.kmh_for(category)))
        return found


def lowest(limits: Sequence[Limit], low: float, high: float) -> float | None:
    """The lowest speed anywhere from `low` to `high`; None if there is no limit."""
    kmh = min([kmh for start, end, kmh in limits if start <= high and low < end], default=math.inf)
    return None if kmh == math.inf else kmh


def profile_of(limits: Sequence[Limit], start_m: float) -> tuple[SpeedStretch, ...]:
    """The lowest of the limits at each place from `start_m`. Where none holds, it has a gap."""
    edges = {edge for start, end, _ in limits for edge in (start, end) if start_m < edge < math.inf}
    found: list[list[float]] = []
    for start, end in pairwise([start_m, *sorted(edges), math.inf]):
        if (kmh := lowest(limits, start, start)) is None:
            continue
        if found and found[-1][1:] == [start, kmh]:
            found[-1][1] = end
        else:
            found.append([start, end, kmh])
    return tuple([SpeedStretch(start, end, kmh) for start, end, kmh in found])
