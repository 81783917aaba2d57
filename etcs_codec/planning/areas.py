"""Which levels and which RBC hold where."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.line import Direction, Line, sign
from etcs_codec.track.parameters import INFINITE


@dataclass(frozen=True)
class Area:
    """The levels, highest priority first, and the RBC if one of them is level 2."""

    levels: tuple[str, ...]
    rbc: int | None = None
    rbc_number: str | None = None

    def has(self, *levels: int) -> bool:
        """Whether it is equipped for any of these levels."""
        return any(str(level) in self.levels for level in levels)


class Border(NamedTuple):
    """Where a train leaves one area for another, as a run position."""

    at: Decimal
    before: Area
    after: Area

    @property
    def changes_level(self) -> bool:
        return self.before.levels != self.after.levels

    def enters(self, level: int) -> bool:
        return self.after.has(level) and not self.before.has(level)

    @property
    def changes_rbc(self) -> bool:
        return self.before.has(2) and self.after.has(2) and self.before.rbc != self.after.rbc


class Areas:
    """A line's areas in the order that a train meets them."""

    def __init__(self, line: Line, level: int, direction: Direction) -> None:
        stretches = _stretches(line, level)
        self.borders = [
            Border(at * sign(direction), *(before, after)[:: sign(direction)])
            for (_, before), (at, after) in pairwise(stretches)
            if before != after
        ][:: sign(direction)]
        first = stretches[0 if direction == "nominal" else -1][1]
        self._areas = [first, *(border.after for border in self.borders)]
        self._edges = [border.at for border in self.borders]

    def at(self, at: Decimal) -> Area:
        """The area at a run position; on a border, the one being entered."""
        return self._areas[bisect_right(self._edges, at)]

    def has(self, level: int, start: Decimal, end: Decimal) -> bool:
        """Whether any of a range is equipped for a level. A border belongs to both its sides."""
        touched = self._areas[bisect_left(self._edges, start) : bisect_right(self._edges, end) + 1]
        return any(area.has(level) for area in touched)

    def extent(self, at: Decimal, *levels: int) -> tuple[Decimal, Decimal]:
        """The unbroken stretch equipped for any of `levels` that holds `at`, or else comes next."""
        first = bisect_left(self._edges, at)
        while first < len(self._edges) and not self._areas[first].has(*levels):
            first += 1
        last = first
        while first > 0 and self._areas[first - 1].has(*levels):
            first -= 1
        while last < len(self._edges) and self._areas[last + 1].has(*levels):
            last += 1
        start = self._edges[first - 1] if first else -INFINITE
        return start, self._edges[last] if last < len(self._edges) else INFINITE


def _stretches(line: Line, level: int) -> list[tuple[Decimal, Area]]:
    """Each area with the chainage where it starts, leaving no gap."""

    def area(levels: tuple[str, ...], rbc: int | None = None, number: str | None = None) -> Area:
        if "2" not in levels:
            return Area(levels)
        return Area(levels, line.rbc_id if rbc is None else rbc, number or line.rbc_number)

    reached, end = line.extent_m
    stretches = []
    for row in sorted(line.levels, key=lambda row: row.from_m):
        if row.to_m > reached and row.from_m < end:
            if row.from_m > reached:
                stretches.append((reached, area((str(level),))))
            stretches.append((max(row.from_m, reached), area(row.levels, row.rbc, row.rbc_number)))
            reached = row.to_m
    if reached < end:
        stretches.append((reached, area((str(level),))))
    return stretches
