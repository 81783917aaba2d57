"""Which track lies where, and which way each set of points faces."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.track.line import Line, Points


class Spot(NamedTuple):
    """A position on a track of that name."""

    track: str
    position_m: Decimal


class Layout:
    """Each track name's unbroken ranges: rows that touch are one range."""

    def __init__(self, line: Line) -> None:
        self.ranges: dict[str, list[tuple[Decimal, Decimal]]] = defaultdict(list)
        for track in sorted(line.tracks, key=lambda track: track.from_m):
            ranges = self.ranges[track.name]
            if ranges and ranges[-1][1] >= track.from_m:
                ranges[-1] = (ranges[-1][0], max(ranges[-1][1], track.to_m))
            elif track.from_m < track.to_m:
                ranges.append((track.from_m, track.to_m))

    def range_at(self, track: str, position_m: Decimal) -> tuple[Decimal, Decimal] | None:
        """The range of `track` that holds the position, ends included."""
        ranges = self.ranges.get(track, [])
        index = bisect_right(ranges, position_m, key=lambda found: found[0]) - 1
        return ranges[index] if index >= 0 and position_m <= ranges[index][1] else None

    def ends(self, points: Points) -> tuple[Spot, Spot] | None:
        """Where a nominal train enters and leaves `points`; None if no train could."""
        one, other = Spot(points.from_track, points.from_m), Spot(points.to_track, points.to_m)
        ways = [way for way in ((one, other), (other, one)) if self._passable(*way)]
        return ways[0] if len(ways) == 1 else None

    def _passable(self, low: Spot, high: Spot) -> bool:
        before, after = self.range_at(*low), self.range_at(*high)
        if before is None or after is None or low.position_m > high.position_m:
            return False
        return before[0] < low.position_m and high.position_m < after[1]
