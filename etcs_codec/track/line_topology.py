"""A line's tracks and points as the laboratory's ends, segments, connections and points."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count, pairwise

from etcs_codec.errors import InputError
from etcs_codec.track.layout import Layout, Spot
from etcs_codec.track.line import Line, km
from etcs_codec.track.trackside import (
    DIAGONAL,
    Connection,
    End,
    Place,
    Point,
    Segment,
    Trackside,
)

_ROW_STEP = 4  # As the laboratory's own files space their rows.


def km_tag(position_m: Decimal) -> str:
    """A position as part of an id: `km17.228`."""
    return km(position_m).replace(" ", "")


class Names:
    """Hands out ids, each only once."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def take(self, wanted: str) -> str:
        numbered = (wanted if n == 1 else f"{wanted}_{n}" for n in count(1))
        name = next(name for name in numbered if name not in self._taken)
        self._taken.add(name)
        return name


@dataclass
class _Part:
    """A track part while its connections are being made."""

    kind: type[End | Segment | Point]
    id: str
    row: int
    left: list[str] = field(default_factory=list)
    right: list[str] = field(default_factory=list)


_Arm = tuple[int, _Part]
"""A part that meets others at a spot, after the row that it leads to."""


class Topology:
    """Cuts each track at its points. A segment is named for its track and its left end."""

    def __init__(self, line: Line) -> None:
        self._layout = Layout(line)
        self._rows = _rows(line, self._layout)
        self._names = Names()
        self._parts: list[_Part] = []
        self._connections: list[Connection] = []
        self._arriving: defaultdict[Spot, list[_Arm]] = defaultdict(list)
        self._leaving: defaultdict[Spot, list[_Arm]] = defaultdict(list)
        self._starts: defaultdict[str, list[tuple[Decimal, str]]] = defaultdict(list)
        self.diagonals = self._lay_diagonals(line)
        """The segment of each of the line's points."""
        self._lay_tracks()
        for spot in sorted({*self._arriving, *self._leaving}, key=lambda spot: spot[::-1]):
            self._join_at(spot)

    def trackside(self) -> Trackside:
        """The topology, with no signals or balises."""
        made: dict[type, list] = {End: [], Segment: [], Point: []}  # type: ignore[type-arg]
        for part in self._parts:
            # A point's tip is the side with one connection, and comes first.
            near, far = sorted((part.left, part.right), key=len)
            made[part.kind].append(part.kind(part.id, part.row, (*near, *far)))
        joints = tuple(self._connections)
        return Trackside(tuple(made[End]), tuple(made[Segment]), joints, tuple(made[Point]))

    def place(self, track: str, position_m: Decimal, *, before: bool = False) -> Place:
        """The place of a position. At a cut it is on the left segment if `before`."""
        if self._layout.range_at(track, position_m) is None:
            raise InputError(f"there is no track {track} at {km(position_m)}")
        starts = self._starts[track]
        index = bisect_right(starts, position_m, key=lambda start: start[0]) - 1
        at_cut = (
            starts[index][0] == position_m and self._range_start(track, position_m) < position_m
        )
        start, segment = starts[index - (before and at_cut)]
        return Place(segment, float(position_m - start))

    def _range_start(self, track: str, position_m: Decimal) -> Decimal:
        found = self._layout.range_at(track, position_m)
        assert found is not None
        return found[0]

    def _row(self, spot: Spot) -> int:
        return self._rows[spot.track, self._range_start(*spot)]

    def _part(self, kind: type[End | Segment | Point], name: str, row: int) -> _Part:
        self._parts.append(_Part(kind, self._names.take(re.sub(r"[^\w./+-]+", "_", name)), row))
        return self._parts[-1]

    def _lay(self, part: _Part, low: Spot, high: Spot) -> str:
        self._leaving[low].append((self._row(high), part))
        self._arriving[high].append((self._row(low), part))
        return part.id

    def _lay_diagonals(self, line: Line) -> list[str]:
        laid = []
        for points in line.points:
            ends = self._layout.ends(points)
            if ends is None:
                raise InputError(f"points {points.name} at {km(points.from_m)} cannot be passed")
            laid.append(self._lay(self._part(Segment, f"X_{points.name}", DIAGONAL), *ends))
        return laid

    def _lay_tracks(self) -> None:
        joints = sorted({*self._arriving, *self._leaving})
        for track, ranges in self._layout.ranges.items():
            cuts = [spot.position_m for spot in joints if spot.track == track]
            for start, end in ranges:
                for low, high in pairwise([start, *(at for at in cuts if start < at < end), end]):
                    row = self._rows[track, start]
                    part = self._part(Segment, f"T{track}_{km_tag(low)}", row)
                    self._lay(part, Spot(track, low), Spot(track, high))
                    self._starts[track].append((low, part.id))

    def _join_at(self, spot: Spot) -> None:
        """Merge what arrives into one part, split what leaves from one, and join those two."""
        # Seen from the tip, the left leg comes first: the lower row if facing, else the higher.
        arriving = [part for _, part in sorted(self._arriving[spot], key=lambda arm: -arm[0])]
        leaving = [part for _, part in sorted(self._leaving[spot], key=lambda arm: arm[0])]
        left, right = self._fan(spot, arriving, facing=False), self._fan(spot, leaving, facing=True)
        self._join(spot, left, right)

    def _fan(self, spot: Spot, arms: list[_Part], *, facing: bool) -> _Part:
        name, row = f"{spot.track}_{km_tag(spot.position_m)}", self._row(spot)
        if not arms:
            return self._part(End, f"END_{name}", row)
        stem = arms[0]
        for arm in arms[1:]:
            point = self._part(Point, f"P_{name}", row)
            for leg in (stem, arm):
                self._join(spot, *((point, leg) if facing else (leg, point)))
            stem = point
        return stem

    def _join(self, spot: Spot, left: _Part, right: _Part) -> None:
        row = self._row(spot)
        if left.kind is right.kind is Point:
            # The laboratory's files always have a segment between two points.
            between = self._part(Segment, f"{left.id}-{right.id}", row)
            self._join(spot, left, between)
            left = between
        name, at = self._names.take(f"C_{left.id}_{right.id}"), float(spot.position_m)
        row = DIAGONAL if DIAGONAL in (left.row, right.row) else row
        self._connections.append(Connection(name, row, (left.id, right.id), (at, at)))
        left.right.append(name)
        right.left.append(name)


def _rows(line: Line, layout: Layout) -> dict[tuple[str, Decimal], int]:
    """The row of each range of track, by name and start: the line's own, or the first free one."""
    rows: dict[tuple[str, Decimal], int] = {}
    taken: defaultdict[int, list[tuple[Decimal, Decimal]]] = defaultdict(list)
    for track in sorted(line.tracks, key=lambda track: (track.row is None, not track.main)):
        span = layout.range_at(track.name, track.from_m)
        if span is not None and (track.name, span[0]) not in rows:
            free = (n for n in count() if all(b < span[0] or span[1] < a for a, b in taken[n]))
            row = next(free) if track.row is None else track.row
            rows[track.name, span[0]] = row
            taken[row].append(span)
    lowest = min(rows.values(), default=0)
    return {key: (row - lowest) * _ROW_STEP for key, row in rows.items()}
