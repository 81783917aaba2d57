"""Where the rows of tracks meet: by touching, by a join, or by points and which way they face."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.line import Direction, Join, Line, Points, km, opposite, sign
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.rows import Complaint, Rows, Spot, TrackRow


class Exit(NamedTuple):
    """A way of leaving a spot."""

    row: TrackRow
    run: Decimal
    direction: Direction

    @property
    def turned(self) -> Exit:
        return self._replace(direction=opposite(self.direction))

    @property
    def has_track(self) -> bool:
        """Whether its own row goes on that way."""
        return self.run != (self.row.high if self.direction == "nominal" else self.row.low)


class Turnout(NamedTuple):
    """A row of the points sheet: the exit by which trains enter it at each end.

    `km_length` is how far the km of its ends differ, if they tell its length.
    """

    number: int
    exits: tuple[Exit, Exit]
    length: Decimal
    km_length: Decimal | None


class Junctions:
    """Where the rows meet. A row that joins nothing is left out, and told in `complaints`.

    `bridges` are points that only span a jump of one track, which needs none.
    """

    def __init__(self, line: Line, rows: Rows) -> None:
        self._rows = rows
        self.complaints: list[Complaint] = []
        self._goes_on_as: dict[Exit, Exit] = {}
        self.turnouts: list[Turnout] = []
        self.bridges: list[tuple[int, Spot]] = []
        for end, start in self._touching():
            self._join(end, start)
        for index, join in enumerate(line.joins):
            try:
                self._join_row(join)
            except Misplaced as error:
                self.complaints.append(Complaint("joins", index, error.column, str(error)))
        self._made: set[frozenset[Exit]] = set()
        for index, points in enumerate(line.points):
            self._add_points(index, points)

    def onward(self, way_out: Exit) -> Exit:
        """The same exit, named by the row that goes on there, if one does."""
        return self._goes_on_as.get(way_out, way_out)

    def _touching(self) -> Iterator[tuple[Exit, Exit]]:
        for by_chainage in self._rows.by_name.values():
            starts = {row.track.from_m: row for rows in by_chainage.values() for row in rows}
            for rows in by_chainage.values():
                pairs = [(row, other) for row, other in pairwise(rows) if row.high == other.low]
                for row in rows:
                    other = starts.get(row.track.to_m, row)
                    pairs += [(row, other)] * (other.chainage is not row.chainage)
                for row, other in pairs:
                    yield Exit(row, row.high, "nominal"), Exit(other, other.low, "reverse")

    def _join(self, one: Exit, other: Exit) -> None:
        self._goes_on_as |= {one: other.turned, other: one.turned}

    def _join_row(self, join: Join) -> None:
        one = self._rows.spots(join.from_track, join.from_m, join.from_occurrence, "from_")
        other = self._rows.spots(join.to_track, join.to_m, join.to_occurrence, "to_")
        if one == other and len(one) == 2:
            return  # Rows of one name that touch are joined already.
        ends = []
        for (spot, *_), prefix, track, position_m in (
            (one, "from_", join.from_track, join.from_m),
            (other, "to_", join.to_track, join.to_m),
        ):
            end = Exit(*spot, "nominal" if spot.run == spot.row.high else "reverse")
            if end.has_track:
                cause = f"track {track} does not end at {km(position_m)}; a branch needs points"
                raise Misplaced(cause, f"{prefix}km")
            if end in self._goes_on_as or end in ends:
                cause = f"track {track} is already joined at {km(position_m)}"
                raise Misplaced(cause, f"{prefix}km")
            ends.append(end)
        self._join(*ends)

    def _add_points(self, index: int, points: Points) -> None:
        spots = []
        for prefix, track, position_m, occurrence in (
            ("from_", points.from_track, points.from_m, points.from_occurrence),
            ("to_", points.to_track, points.to_m, points.to_occurrence),
        ):
            try:
                spots.append(self._rows.spots(track, position_m, occurrence, prefix)[0])
            except Misplaced as error:
                self.complaints.append(Complaint("points", index, error.column, str(error)))
        try:
            if len(spots) == 2:
                self._connect(index, points, *spots)
        except Misplaced as error:
            self.complaints.append(Complaint("points", index, error.column, str(error)))

    def _connect(self, index: int, points: Points, one: Spot, other: Spot) -> None:
        if one == other and points.from_m != points.to_m:
            self.bridges.append((index, one))
            return
        apart = _apart(points, one, other)
        facings = self._facings(points, one, other, apart)
        exits = Exit(*one, facings[0]), Exit(*other, facings[1])
        if facings[0] == facings[1] or (apart is not None and apart * sign(facings[0]) < 0):
            apart = None
        if one == other or (apart is not None and self._on_one_track(one, other)):
            raise Misplaced("the points join a track to itself", "to_track")
        if not all(self._has_tip(end) for end in exits):
            cause = "the points join nothing: one of their tracks does not go on beyond them"
            raise Misplaced(cause, "to_km")
        km_length = None if apart is None else abs(apart)
        length = km_length if points.true_length_m is None else points.true_length_m
        if length is None:
            axes = one.row.chainage.axis != other.row.chainage.axis
            cause = "the tracks are on different axes" if axes else "the km do not tell it"
            raise Misplaced(f"the points need their length, as {cause}", "true_length_m")
        if (made := frozenset(map(self.onward, exits))) in self._made:
            raise Misplaced("an earlier row makes the same connection", "name")
        self._made.add(made)
        self.turnouts.append(Turnout(index, exits, length, km_length))

    def _has_tip(self, end: Exit) -> bool:
        return self.onward(end.turned).has_track

    def _on_one_track(self, one: Spot, other: Spot) -> bool:
        """Whether one named track runs unbroken between two spots."""
        low, high = sorted((one, other), key=lambda spot: spot.run)
        row = low.row
        while row is not high.row and row.high < high.run:
            onward = self.onward(Exit(row, row.high, "nominal"))
            if onward.row.track.name != low.row.track.name or onward.row.low != row.high:
                return False
            row = onward.row
        return row is high.row

    def _facings(
        self, points: Points, one: Spot, other: Spot, apart: Decimal | None
    ) -> tuple[Direction, Direction]:
        """Which way points face: as given, else as the km tell, else as the tracks' ends force."""
        given = points.from_facing, points.to_facing
        if apart:
            by_km: Direction = "nominal" if apart > 0 else "reverse"
            if given[0] in (None, by_km) and given[1] in (None, opposite(by_km)):
                return by_km, opposite(by_km)
        first, second = (
            facing or self._only_facing(spot)
            for facing, spot in zip(given, (one, other), strict=True)
        )
        if apart == 0:  # On one axis and at one km, the two ends face away from each other.
            is_possible = any(given) or first is None or first != second
            first, second = (
                first or (second and opposite(second)),
                second or (first and opposite(first)),
            )
            if not (first and second and is_possible):
                cause = "both ends have the same km, which does not tell which way the points face"
                raise Misplaced(f"{cause}: give from_facing and to_facing", "to_km")
        if first and second:
            return first, second
        track = points.to_track if first else points.from_track
        column = "to_facing" if first else "from_facing"
        cause = (
            f"the km do not tell which way the points face: in {column}, say nominal or reverse,"
            f" as a train on track {track} runs when it can turn onto them"
        )
        raise Misplaced(cause, column)

    def _only_facing(self, spot: Spot) -> Direction | None:
        exits = (Exit(*spot, "nominal"), Exit(*spot, "reverse"))
        possible = [end.direction for end in exits if self._has_tip(end)]
        return possible[0] if len(possible) == 1 else None


def _apart(points: Points, one: Spot, other: Spot) -> Decimal | None:
    """How far the km rise from one end to the other; None if the two tracks do not agree."""
    if one.row.chainage is other.row.chainage:
        return other.run - one.run
    if one.row.chainage.axis != other.row.chainage.axis:
        return None
    try:
        on_first = one.row.chainage.run(points.to_m, points.to_occurrence) - one.run
        on_second = other.run - other.row.chainage.run(points.from_m, points.from_occurrence)
    except Misplaced:
        return None
    return on_first if on_first == on_second else None
