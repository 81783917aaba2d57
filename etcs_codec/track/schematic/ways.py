"""How a connection or a join is drawn between two ends of track: slanting, or turning back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from math import cos, pi, sin
from typing import NamedTuple

from etcs_codec.track.schematic.lengths import LengthEnd
from etcs_codec.track.schematic.ordering import Bar, DrawnLink

SAME_SPOT_M = 25
"""Ends that overlap by less are drawn as meeting: a file's chainages may disagree."""
TURN_M = 20
"""How far a way bulges where it turns back."""
_ARC = [(sin(pi * step / 14), (1 - cos(pi * step / 14)) / 2) for step in range(1, 14)]


class Vertex(NamedTuple):
    """A spot of the drawing.

    `at` is metres across: the km, on a line with one axis and no jumps.
    """

    at: float
    row: float


class Corner(NamedTuple):
    """A corner of a way. `turn` is the side that it bulges to, if it turns back from here."""

    at: float
    bar: Bar
    turn: int = 0


@dataclass(eq=False)
class Turn:
    """The half turn between two corners. It reaches as far as its `apex`."""

    first: Corner
    last: Corner

    def __post_init__(self) -> None:
        self.side = side = self.first.turn
        self.apex = side * (max(side * self.first.at, side * self.last.at) + TURN_M)

    @property
    def rows(self) -> list[int]:
        return sorted((self.first.bar.row, self.last.bar.row))

    @property
    def span(self) -> tuple[float, float]:
        spots = self.first.at, self.last.at, self.apex
        return min(spots), max(spots)

    def surrounds(self, other: Turn) -> bool:
        (top, bottom), (upper, lower) = self.rows, other.rows
        is_near = self.span[0] < other.span[1] and other.span[0] < self.span[1]
        return is_near and self.side == other.side and top <= upper and lower <= bottom

    def arc(self) -> Iterator[Vertex]:
        first, last = self.first, self.last
        for out, down in _ARC:
            start = first.at if down < 0.5 else last.at
            row = first.bar.row + down * (last.bar.row - first.bar.row)
            yield Vertex(round(start + out * (self.apex - start), 3), round(row, 3))


@dataclass(eq=False)
class Way:
    """A drawn way from `first` to `last`. If it runs back it gets a `carrier`: a bar of its own."""

    first: LengthEnd
    last: LengthEnd
    corners: list[Corner]
    carrier: Bar | None = None

    @cached_property
    def turns(self) -> dict[Corner, Turn]:
        """The way's half turns, by their first corners."""
        return {one: Turn(one, other) for one, other in pairwise(self.corners) if one.turn}

    def links(self) -> Iterator[DrawnLink]:
        for one, other in pairwise(self.corners):
            if one.bar is not other.bar:
                left, right = sorted((one, other), key=lambda corner: corner.at)
                start, end = self.turns[one].span if one.turn else (left.at, right.at)
                yield DrawnLink(left.bar, start, right.bar, end, one.turn)

    @cached_property
    def path(self) -> list[Vertex]:
        """The way's vertices. Ask once the bars have their rows, and the turns are nested."""
        path = [Vertex(self.corners[0].at, self.corners[0].bar.row)]
        for one, other in pairwise(self.corners):
            path += self.turns[one].arc() if one.turn else ()
            path.append(Vertex(other.at, other.bar.row))
        return path


def nest_turns(ways: Iterable[Way]) -> None:
    """Let each turn reach beyond those within it, as the outer track of a double ring does."""
    turns = [turn for way in ways for turn in way.turns.values()]
    turns.sort(key=lambda turn: turn.rows[1] - turn.rows[0])
    for inner, outer in combinations(turns, 2):
        if outer.surrounds(inner):
            side = outer.side
            outer.apex = side * max(side * outer.apex, side * inner.apex + TURN_M)


def goes_right(first: LengthEnd, last: LengthEnd) -> bool:
    return first.side > last.side and last.at > first.at - SAME_SPOT_M


def turning_way(first: LengthEnd, last: LengthEnd) -> Way:
    """A way between ends that face alike, as on a triangle, or apart, as on a ring."""
    one, other = first.length.bar, last.length.bar
    side = first.side
    if side == last.side and one is not other and abs(first.at - last.at) <= 3 * TURN_M:
        return Way(first, last, [Corner(first.at, one, side), Corner(last.at, other)])
    carrier = Bar(0, 0, max(one.number, other.number))
    if side != last.side:
        corners = [Corner(first.at, one, side), Corner(first.at, carrier)]
        corners += [Corner(last.at, carrier, last.side), Corner(last.at, other)]
    elif first.at * side <= last.at * side:
        start = first.at + side * TURN_M
        end = side * max(side * start, side * last.at)
        corners = [Corner(first.at, one), Corner(start, carrier)]
        corners += [Corner(end, carrier, side), Corner(last.at, other)]
    else:
        return turning_way(last, first)
    carrier.low, carrier.high = sorted((corners[1].at, corners[2].at))
    return Way(first, last, corners, carrier)
