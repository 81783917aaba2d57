"""A line's tracks and points as a graph, for trains that run one way.

Positions here are *run positions*: metres that rise as the train runs, so chainage for nominal
trains and its negative for reverse ones. Points are as long as their km differ, which makes the
distance between two places the same over every path, and leaves the graph without cycles.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.layout import Layout, Spot
from etcs_codec.track.line import Direction, Line, sign


@dataclass(eq=False)
class Leg:
    """A stretch of track with no points in it, or the connection that points make.

    `piece` is the same number in both directions. `tracks` has one name, or a connection's two.
    A leg that routes may not take this way is not `open`, and joins no other.
    """

    piece: int
    tracks: tuple[str, ...]
    start: Decimal
    end: Decimal
    points: int | None = None
    open: bool = True
    from_buffer: bool = False
    to_buffer: bool = False
    following: list[Leg] = field(default_factory=list, repr=False)
    preceding: list[Leg] = field(default_factory=list, repr=False)

    @property
    def is_track(self) -> bool:
        return self.points is None

    def stops_at(self, at: Decimal) -> bool:
        """Whether it ends in a buffer stop at this run position."""
        return self.to_buffer and at == self.end


class Path(NamedTuple):
    """A run over successive legs, from `start` on the first to `end` on the last."""

    legs: tuple[Leg, ...]
    start: Decimal
    end: Decimal

    def then(self, other: Path) -> Path:
        """This path and one that starts where it ends."""
        return Path(self.legs + other.legs[1:], self.start, other.end)

    def parts(self) -> Iterator[tuple[Leg, Decimal, Decimal]]:
        """Each leg, with where the path enters and leaves it."""
        for leg in self.legs:
            if leg.start <= self.end:
                yield leg, max(leg.start, self.start), min(leg.end, self.end)

    @property
    def points(self) -> tuple[int, ...]:
        """The connections that it takes, as indices into the line's points."""
        return tuple(leg.points for leg in self.legs if leg.points is not None)


class Graph:
    """`legs` come in running order: each after all that lead to it.

    With `any_way`, the tracks' own directions are ignored, which gives the rails as they lie.
    """

    def __init__(self, line: Line, direction: Direction, *, any_way: bool = False) -> None:
        self.sign = sign(direction)
        self.by_piece = list(_legs(line, direction, any_way))
        self.start = min(leg.start for leg in self.by_piece)
        _join(self.by_piece)
        order = TopologicalSorter({leg: leg.preceding for leg in self.by_piece})
        self.legs = list(order.static_order())
        _close_idle_connections(self.legs)
        self._by_track: dict[str, list[Leg]] = defaultdict(list)
        for leg in sorted(self.by_piece, key=lambda leg: leg.start):
            if leg.is_track:
                self._by_track[leg.tracks[0]].append(leg)

    def leg_at(self, track: str, at: Decimal) -> Leg:
        """The leg of a track that holds a run position; at points, the one that leads to them."""
        legs = self._by_track[track]
        return legs[bisect_left(legs, at, key=lambda leg: leg.end)]

    def legs_between(self, start: Spot, end: Spot) -> list[Leg]:
        """The legs that a train from one spot can enter short of another, if it can get there."""
        first, last = (self.leg_at(track, at * self.sign) for track, at in (start, end))
        legs = list(ahead([first], lambda leg: leg.end < end.position_m * self.sign))
        return legs if first.open and last in legs else []


def ahead(legs: Iterable[Leg], goes_on: Callable[[Leg], bool]) -> Iterator[Leg]:
    """`legs`, and once each the legs that follow any for which `goes_on`."""
    return _walk(legs, lambda leg: leg.following if goes_on(leg) else ())


def behind(legs: Iterable[Leg], goes_on: Callable[[Leg], bool]) -> Iterator[Leg]:
    """`legs`, and once each the legs that precede any for which `goes_on`."""
    return _walk(legs, lambda leg: leg.preceding if goes_on(leg) else ())


def joined(legs: Iterable[Leg]) -> Iterator[Leg]:
    """`legs`, and once each the legs that any chain of routes joins to them."""
    return _walk(legs, lambda leg: leg.following + leg.preceding)


def _walk(legs: Iterable[Leg], neighbours: Callable[[Leg], Iterable[Leg]]) -> Iterator[Leg]:
    found = list(dict.fromkeys(legs))
    seen = set(found)
    for leg in found:
        yield leg
        for other in neighbours(leg):
            if other not in seen:
                seen.add(other)
                found.append(other)


def _legs(line: Line, direction: Direction, any_way: bool) -> Iterator[Leg]:
    layout = Layout(line)
    connections = {index: layout.ends(points) for index, points in enumerate(line.points)}
    cuts: dict[str, set[Decimal]] = defaultdict(set)
    for ends in connections.values():
        for spot in ends or ():
            cuts[spot.track].add(spot.position_m)

    def leg(piece: int, low: Spot, high: Spot, points: int | None, is_open: bool) -> Leg:
        first, last = (low, high)[:: sign(direction)]
        tracks = (first.track,) if points is None else (first.track, last.track)
        start, end = (spot.position_m * sign(direction) for spot in (first, last))
        return Leg(piece, tracks, start, end, points, is_open)

    pieces = list(_pieces(line, cuts))
    for piece, (low, high, way) in enumerate(pieces):
        yield leg(piece, low, high, None, any_way or way in ("both", direction))
    for index, ends in connections.items():
        assert ends is not None, "the line's faults are checked first"
        yield leg(len(pieces) + index, *ends, index, True)


def _pieces(line: Line, cuts: dict[str, set[Decimal]]) -> Iterator[tuple[Spot, Spot, str]]:
    """The tracks, cut at points and where their direction changes."""
    stretches: list[tuple[str, Decimal, Decimal, str]] = []
    for track in sorted(line.tracks, key=lambda track: (track.name, track.from_m)):
        low = track.from_m
        if stretches:
            name, earlier, high, way = stretches[-1]
            if (name, high, way) == (track.name, low, track.direction):
                low = earlier
                stretches.pop()
        stretches.append((track.name, low, track.to_m, track.direction))
    in_order = {name: sorted(positions) for name, positions in cuts.items()}
    for name, low, high, way in stretches:
        every = in_order.get(name, [])
        inner = every[bisect_left(every, low) : bisect_left(every, high)]
        for start, end in pairwise(dict.fromkeys([low, *inner, high])):
            yield Spot(name, start), Spot(name, end), way


def _join(legs: list[Leg]) -> None:
    leaving: dict[tuple[str, Decimal], list[Leg]] = defaultdict(list)
    for leg in legs:
        leaving[leg.tracks[0], leg.start].append(leg)
    arrivals = {(leg.tracks[-1], leg.end) for leg in legs}
    for leg in legs:
        onward = leaving.get((leg.tracks[-1], leg.end), [])
        leg.to_buffer = not onward
        leg.from_buffer = (leg.tracks[0], leg.start) not in arrivals
        for other in onward:
            if leg.open and other.open:
                leg.following.append(other)
                other.preceding.append(leg)


def _close_idle_connections(legs: list[Leg]) -> None:
    """Close the connections that no route can reach or leave."""
    for leg in [*legs, *reversed(legs)]:
        if not leg.is_track and not (leg.following and leg.preceding):
            for other in leg.following:
                other.preceding.remove(leg)
            for other in leg.preceding:
                other.following.remove(leg)
            leg.open, leg.following, leg.preceding = False, [], []
