"""Walking a `Trackside`: lengths, paths, and what a train meets on them.

A broken connection is a dead end here, never an error; `trackside_faults` reports it.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Generic, TypeVar

from etcs_codec.track.trackside import (
    DIAGONAL,
    Balise,
    Connection,
    Direction,
    Place,
    Point,
    Segment,
    Signal,
    Trackside,
)

Placed = TypeVar("Placed", Signal, Balise)
Heading = tuple[str, Direction]
"""A segment, and the direction in which a train runs over it."""

_DIGITS = 6  # Sums of lengths are rounded, so that equal distances compare equal.


@dataclass(frozen=True)
class Leg:
    """A run over one segment, from the offset `start` to the offset `end`."""

    segment: str
    direction: Direction
    start: float
    end: float

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def covers(self, offset: float) -> bool:
        return min(self.start, self.end) <= offset <= max(self.start, self.end)


@dataclass(frozen=True)
class Path:
    """A way that a train can take without turning back."""

    legs: tuple[Leg, ...]

    @property
    def length(self) -> float:
        return round(sum(leg.length for leg in self.legs), _DIGITS)

    @property
    def end(self) -> Place:
        return Place(self.legs[-1].segment, self.legs[-1].end)

    def measured(self) -> Iterator[tuple[float, Leg]]:
        """Each leg, after the distance at which it begins."""
        distance = 0.0
        for leg in self.legs:
            yield distance, leg
            distance = round(distance + leg.length, _DIGITS)


@dataclass(frozen=True)
class Met(Generic[Placed]):
    """A signal or balise, `distance` metres on, passed in `direction` along its segment."""

    distance: float
    element: Placed
    direction: Direction

    @property
    def facing(self) -> bool:
        """Whether the train runs in the element's own direction."""
        return self.direction == self.element.direction


class Network:
    """The track of a trackside, indexed for walking. Build one and keep it."""

    def __init__(self, trackside: Trackside) -> None:
        self.trackside = trackside
        self._parts = {part.id: part for part in trackside.parts}
        self._connections = {joint.id: joint for joint in trackside.connections}
        self._spans = {s.id: span for s in trackside.segments if (span := self._span(s))}
        self._signals = self._by_segment(trackside.signals)
        self._balises = self._by_segment(trackside.balises)

    def span(self, segment: str) -> tuple[float, float] | None:
        """The chainage of a segment's left and right ends; None if it or either is unknown."""
        return self._spans.get(segment)

    def length(self, segment: str) -> float | None:
        """None where `span` is."""
        span = self.span(segment)
        return None if span is None else round(abs(span[1] - span[0]), _DIGITS)

    def chainage(self, place: Place) -> float | None:
        """Metres from the line's origin; None where `span` is."""
        span = self.span(place.segment)
        if span is None:
            return None
        return span[0] + place.offset if span[1] >= span[0] else span[0] - place.offset

    def is_diagonal(self, segment: str) -> bool:
        return self._parts[segment].row == DIAGONAL

    def tip(self, point: Point) -> str:
        """The connection at a point's tip: the one alone on its side, else the one listed first."""
        sides = [self._is_left_of(point, name) for name in point.connections]
        alone = (name for name, side in zip(point.connections, sides, strict=True)
                 if sides.count(side) == 1 and None not in sides)  # fmt: skip
        return next(alone, point.connections[0])

    def onward(self, segment: str, direction: Direction) -> list[Heading]:
        """The segments that a train can enter on leaving this one."""
        part = self._parts[segment]
        found: list[Heading] = []
        leaving = [(segment, part.connections[-1 if direction == "nominal" else 0])]
        for name, through in leaving:  # The list grows as points lead on to further parts.
            beyond = self._parts.get(self._across(name, through))
            if beyond is None or through not in beyond.connections:
                continue
            if isinstance(beyond, Point):
                tip = self.tip(beyond)
                exits = [c for c in beyond.connections if (c == tip) != (through == tip)]
                leaving += [(beyond.id, c) for c in exits if (beyond.id, c) not in leaving]
            elif beyond.id in self._spans:
                from_left = through == beyond.connections[0]
                found.append((beyond.id, "nominal" if from_left else "reverse"))
        return found

    def settle(self, place: Place) -> list[Place]:
        """Where a place really is: an offset beyond its segment runs on along the track.

        Beyond facing points that gives a place on each leg, and beyond the track's end none.
        """
        length = self.length(place.segment)
        if length is None:
            return []
        if 0 <= place.offset <= length:
            return [place]
        start = Place(place.segment, min(max(place.offset, 0), length))
        excess = round(abs(place.offset - start.offset), _DIGITS)
        legs = self._reach(start, "reverse" if place.offset < 0 else "nominal", excess)
        ends = (leg for begun, leg in legs if round(begun + leg.length, _DIGITS) == excess)
        return list(dict.fromkeys(Place(leg.segment, leg.end) for leg in ends))

    def path(
        self,
        start: Place,
        direction: Direction,
        goal: Place,
        *,
        via: Sequence[str] = (),
        prefer: Container[Heading] = (),
    ) -> Path | None:
        """The way from `start` to `goal` over the segments `via`, in that order; None if none.

        Of several it keeps longest to `prefer`, then takes the fewest diagonals, then is shortest.
        """
        if start.segment not in self._spans:
            return None
        goals = {place.segment: place.offset for place in self.settle(goal)}
        order = count()
        first = self._leg(start.segment, direction, start.offset)
        queue: list[tuple[tuple[float, int, float], int, int, tuple[Leg, ...]]]
        queue = [((0.0, 0, 0.0), next(order), 0, (first,))]
        entered: set[tuple[Heading, int]] = set()
        while queue:
            (astray, diagonals, distance), _, passed, legs = heapq.heappop(queue)
            last = legs[-1]
            passed += passed < len(via) and via[passed] == last.segment
            if passed == len(via) and last.segment in goals and last.covers(goals[last.segment]):
                return Path((*legs[:-1], replace(last, end=goals[last.segment])))
            for heading in self.onward(last.segment, last.direction):
                if (heading, passed) not in entered:
                    entered.add((heading, passed))
                    leg = self._leg(*heading)
                    cost = (
                        round(
                            astray + leg.length * (bool(prefer) and heading not in prefer), _DIGITS
                        ),
                        diagonals + self.is_diagonal(leg.segment),
                        round(distance + leg.length, _DIGITS),
                    )
                    heapq.heappush(queue, (cost, next(order), passed, (*legs, leg)))
        return None

    def routes(self, start: Place, direction: Direction, *, limit: float) -> Iterator[Path]:
        """Every way onward, each `limit` metres long or to where the track ends or closes a loop.

        Their number can double at each facing point: prefer `balises_ahead` where it will do.
        """
        if start.segment not in self._spans:
            return
        stack: list[tuple[float, tuple[Leg, ...]]]
        stack = [(0.0, (self._leg(start.segment, direction, start.offset, limit),))]
        while stack:
            begun, legs = stack.pop()
            reached = round(begun + legs[-1].length, _DIGITS)
            taken = {(leg.segment, leg.direction) for leg in legs}
            onward = self.onward(legs[-1].segment, legs[-1].direction) if reached < limit else []
            further = [self._leg(*h, limit=limit - reached) for h in onward if h not in taken]
            stack += [(reached, (*legs, leg)) for leg in reversed(further)]
            if not further:
                yield Path(legs)

    def balises_on(self, path: Path) -> list[Met[Balise]]:
        """The balises on a path, its two ends included, nearest first."""
        return _met(self._balises, path.measured())

    def signals_on(self, path: Path) -> list[Met[Signal]]:
        """The signals on a path, facing the train or not, nearest first."""
        return _met(self._signals, path.measured())

    def balises_ahead(
        self, start: Place, direction: Direction, *, limit: float
    ) -> list[Met[Balise]]:
        """The balises within `limit` metres by any route, once for each distance, nearest first."""
        return _met(self._balises, self._reach(start, direction, limit))

    def signals_ahead(
        self, start: Place, direction: Direction, *, limit: float
    ) -> list[Met[Signal]]:
        """The same as `balises_ahead`, for signals."""
        return _met(self._signals, self._reach(start, direction, limit))

    def _reach(self, start: Place, direction: Direction, limit: float) -> list[tuple[float, Leg]]:
        """Every leg within `limit` metres, after the distance at which it begins."""
        if start.segment not in self._spans:
            return []
        found = [(0.0, self._leg(start.segment, direction, start.offset, limit))]
        entries: defaultdict[Heading, set[float]] = defaultdict(set)
        for begun, leg in found:
            reached = round(begun + leg.length, _DIGITS)
            for heading in self.onward(leg.segment, leg.direction) if reached < limit else ():
                # The cap keeps a ring of track from being walked without end.
                if reached not in entries[heading] and len(entries[heading]) < 64:
                    entries[heading].add(reached)
                    found.append((reached, self._leg(*heading, limit=limit - reached)))
        return found

    def _leg(
        self,
        segment: str,
        direction: Direction,
        start: float | None = None,
        limit: float = float("inf"),
    ) -> Leg:
        length = self.length(segment) or 0.0
        if direction == "nominal":
            start = 0.0 if start is None else start
            end = max(start, min(length, start + limit))
        else:
            start = length if start is None else start
            end = min(start, max(0.0, start - limit))
        return Leg(segment, direction, start, round(end, _DIGITS))

    def _across(self, part: str, connection: str) -> str:
        joint = self._connections.get(connection)
        if joint is None or part not in joint.parts:
            return ""
        return joint.parts[1 - joint.parts.index(part)]

    def _is_left_of(self, point: Point, connection: str) -> bool | None:
        beyond = self._parts.get(self._across(point.id, connection))
        if beyond is None:
            return None
        if isinstance(beyond, Segment):
            return connection == beyond.connections[-1]
        return self._connections[connection].parts[1] == point.id

    def _span(self, segment: Segment) -> tuple[float, float] | None:
        left, right = (self._connections.get(name) for name in segment.connections)
        if left is None or right is None:
            return None
        return _chainage_of(segment, left), _chainage_of(segment, right)

    def _by_segment(self, elements: Iterable[Placed]) -> dict[str, list[tuple[float, Placed]]]:
        index: dict[str, list[tuple[float, Placed]]] = {}
        for element in elements:
            for place in self.settle(element.place):
                index.setdefault(place.segment, []).append((place.offset, element))
        return index


def _chainage_of(segment: Segment, joint: Connection) -> float:
    return joint.chainages[1 if joint.parts[1] == segment.id else 0]


def _met(
    index: dict[str, list[tuple[float, Placed]]], legs: Iterable[tuple[float, Leg]]
) -> list[Met[Placed]]:
    found: dict[tuple[float, int], Met[Placed]] = {}
    for begun, leg in legs:
        for offset, element in index.get(leg.segment, ()):
            if leg.covers(offset):
                distance = round(begun + abs(offset - leg.start), _DIGITS)
                found[distance, id(element)] = Met(distance, element, leg.direction)
    return sorted(found.values(), key=lambda met: met.distance)
