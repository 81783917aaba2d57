"""The most restrictive speed profile of one train (3.13.7)."""

from __future__ import annotations

from itertools import pairwise

from etcs_codec.braking.conversion import PASSENGER_P
from etcs_codec.braking.train import Train, top_speed_kmh
from etcs_codec.information.profiles import Profiles, SpeedStretch


def ceiling_of(train: Train, profiles: Profiles, end_m: float) -> tuple[SpeedStretch, ...]:
    """From the reference group to `end_m`, for the train's front."""
    highest = top_speed_kmh(train)
    if profiles.authority and profiles.authority.main_kmh:
        highest = min(highest, profiles.authority.main_kmh)
    restrictions = [
        (each.start_m, each.end_m + train.length_m * each.until_rear, _own_kmh(train, each))
        for each in profiles.speeds
    ]
    restrictions += [
        (each.start_m, each.end_m + train.length_m * each.until_rear, each.kmh)
        for each in profiles.restrictions
    ]
    edges = {place for start, end, _ in restrictions for place in (start, end) if 0 < place < end_m}
    found: list[SpeedStretch] = []
    for start, end in pairwise([0, *sorted(edges), end_m]):
        kmh = min([highest, *(kmh for a, b, kmh in restrictions if a <= start < b)])
        joins = found and found[-1].kmh == kmh
        found.append(SpeedStretch(found.pop().start_m if joins else start, end, kmh))
    return tuple(found)


def _own_kmh(train: Train, stretch: SpeedStretch) -> float:
    category = "passenger" if train.brake_position == PASSENGER_P else train.brake_position
    return min([stretch.kmh, *(kmh for name, kmh in stretch.categories if name == category)])
