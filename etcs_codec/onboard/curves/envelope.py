"""Each limit as one line of speed over distance: the lowest of the ceiling and all targets."""

from __future__ import annotations

import math
from bisect import bisect_left

from etcs_codec.braking.model import ceiling_margin_kmh
from etcs_codec.braking.supervision import Limits
from etcs_codec.onboard.curves.records import END_OF_AUTHORITY, Curves, Target

CurvePoints = list[tuple[float, float]]
"""(place, km/h) pairs, by rising place."""


def start_m(curves: Curves) -> float:
    """The reference group, or the first indication if that lies before it."""
    return min([0, *(indication_m(curves, target) for target in curves.targets)])


def indication_m(curves: Curves, target: Target) -> float:
    """Where the driver is told of a target: no sooner than the train can have its speed."""
    place = target.place_m - target.limits.I
    first = next(s for s in curves.ceiling if s.kmh == target.approach_kmh and place < s.end_m)
    return place if first is curves.ceiling[0] else max(place, first.start_m)


def curve(target: Target, limit: str) -> CurvePoints:
    """One of a target's limits. `SBI` is the earlier of SBI1 and SBI2."""
    found = ((kmh, _distance(limits, limit)) for kmh, limits in reversed(target.by_speed))
    return [(target.place_m - metres, kmh) for kmh, metres in found if metres is not None]


def envelope(curves: Curves, limit: str, resolution: int = 500) -> CurvePoints:
    """`I`, `P`, `W`, `SBI` or `EBI` up to the end of the authority, in about so many steps."""
    ends = [target.place_m for target in curves.targets if target.kind == END_OF_AUTHORITY]
    first, last = start_m(curves), min([curves.ceiling[-1].end_m, *ends])
    release = curves.release if limit not in ("I", "P") else None
    falls = [(target, curve(target, limit)) for target in curves.targets]

    def speed_at(place: float) -> float:
        if release and release.kmh and place >= release.start_m:
            return release.kmh
        kmh = next((each for each in curves.ceiling if place < each.end_m), curves.ceiling[-1]).kmh
        kmh += ceiling_margin_kmh(limit, kmh)
        for target, points in falls:
            if place <= target.place_m:
                floor = target.kmh and target.kmh + ceiling_margin_kmh(limit, target.kmh)
                kmh = min(kmh, max(_speed_on(points, place), floor))
        return kmh

    edges = [each.start_m for each in curves.ceiling] + ([release.start_m] if release else [])
    places = {first + (last - first) * step / resolution for step in range(resolution + 1)}
    places |= {edge - before for edge in edges for before in (0, 0.001)}
    places |= {points[-1][0] for _, points in falls}
    return [(place, speed_at(place)) for place in sorted(places) if first <= place <= last]


def _distance(limits: Limits, limit: str) -> float | None:
    if limit == "SBI":
        return limits.SBI2 if limits.SBI1 is None else max(limits.SBI1, limits.SBI2)
    metres: float | None = getattr(limits, limit)
    return metres


def _speed_on(points: CurvePoints, place: float) -> float:
    """The speed at a place between the points; the first two also give the ceiling's margin."""
    after = max(bisect_left(points, (place,)), 1)
    if after == len(points):
        return points[-1][1]
    (x0, v0), (x1, v1) = points[after - 1], points[after]
    return v0 + (v1 - v0) * (place - x0) / (x1 - x0) if x1 > x0 else math.inf
