"""The speeds, gradients, track conditions, level crossings and levels on a line's network."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import accumulate, pairwise
from typing import Generic, NamedTuple, TypeVar

from etcs_codec.track.line import (
    Condition,
    Landmark,
    LevelArea,
    SpeedLimit,
    TemporaryRestriction,
    sign,
)
from etcs_codec.track.rails.categories import CANT_DEFICIENCIES, speed_for
from etcs_codec.track.rails.chainage import Chainage
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Part, Piece, Place
from etcs_codec.track.rails.rows import Ranged
from etcs_codec.track.rails.walking import straight_on
from etcs_codec.track.spans import Span, Spans

Value = TypeVar("Value")
Sheet = TypeVar("Sheet", bound=Ranged)
_ALL_TRACKS = ""  # No track may have this name.
_SHORTEST_POINTS = Decimal(1)  # The length over which a slip's straight speed holds.
_HALF_A_CROSSING = Decimal(5)  # Half the width of a level crossing that has only one km.


class Covered(NamedTuple, Generic[Value]):
    """A row of a sheet over some offsets of a leg, which may reach beyond the leg.

    `rises` is whether the train runs nominal on that row's axis.
    """

    start: Decimal
    end: Decimal
    row: Value
    rises: bool


class _RowIndex(Generic[Value]):
    """Rows by the chainage, the track and the runs that they cover."""

    def __init__(self, rows: Iterable[tuple[Chainage, str, Decimal, Decimal, Value]]) -> None:
        self._rows: dict[tuple[Chainage, str], list[tuple[Decimal, Decimal, Value]]]
        self._rows = defaultdict(list)
        for chainage, track, low, high, row in sorted(rows, key=lambda found: found[2]):
            self._rows[chainage, track].append((low, high, row))
        self._reached = {k: list(accumulate((r[1] for r in v), max)) for k, v in self._rows.items()}

    def on(self, leg: Leg, piece: Piece, *tracks: str) -> Iterator[Covered[Value]]:
        """The rows for these tracks that overlap a piece; by default, its own and all."""
        low, high = sorted((piece.first, piece.last))
        for track in tracks or (piece.track, _ALL_TRACKS):
            if rows := self._rows.get((piece.chainage, track)):
                first = bisect_right(self._reached[piece.chainage, track], low)
                for start, end, row in rows[first : bisect_left(rows, high, key=lambda r: r[0])]:
                    if end > low:
                        ends = sorted(leg.along(piece.offset_of(run)) for run in (start, end))
                        yield Covered(ends[0], ends[1], row, piece.rises == leg.is_forward)

    def within(self, part: Part) -> Iterator[Covered[Value]]:
        """The rows that overlap a part, in its positions and cut to it."""
        leg, origin = part.leg, part.origin
        for piece in leg.stretch.pieces if self._rows else ():
            low, high = _bounds(leg, piece)
            for start, end, row, rises in self.on(leg, piece):
                start, end = origin + max(start, low), origin + min(end, high)
                if start < part.end and end > part.start:
                    yield Covered(max(start, part.start), min(end, part.end), row, rises)


def _holds(covered: Covered[SpeedLimit] | Covered[TemporaryRestriction]) -> bool:
    return covered.row.direction != ("reverse" if covered.rises else "nominal")


def _bounds(leg: Leg, piece: Piece) -> tuple[Decimal, Decimal]:
    ends = leg.along(piece.start), leg.along(piece.end)
    return min(ends), max(ends)


def _cut(leg: Leg, piece: Piece, covered: Covered[Value], value: Decimal) -> Span:
    low, high = _bounds(leg, piece)
    return Span(max(covered.start, low), min(covered.end, high), value)


class TrackDescription:
    """A line's speeds, gradients and conditions, by part.

    Spans are in the positions of the part asked for. Over points, both tracks count.
    """

    def __init__(self, network: LineNetwork) -> None:
        self._network, self._line = network, network.line
        line, rows = network.line, network.rows
        self._tracks = _RowIndex(
            (row.chainage, row.track.name, row.low, row.high, row.track.speed_kmh)
            for row in rows.all
        )
        self._limits = self._index(line.speeds)
        self._slopes = self._index(line.gradients)
        self._conditions = self._index(line.conditions)
        self._levels = self._index(line.levels)
        self._restrictions = self._index(line.restrictions)
        self._crossings = _RowIndex(self._crossing_runs())
        self._straight: dict[Leg, list[Span]] = defaultdict(list)
        self._lay_straight_speeds()
        self.categories = list(dict.fromkeys(row.category for row in line.speeds if row.category))
        self._line_speeds = cache(self._find_line_speeds)
        self._speeds = cache(self._find_speeds)
        self._gradients = cache(self._find_gradients)

    def _index(self, rows: Sequence[Sheet]) -> _RowIndex[Sheet]:
        return _RowIndex(
            (chainage, track, low, high, row)
            for row in rows
            for chainage, (low, high) in self._network.rows.ranges(row).items()
            for track in dict.fromkeys(getattr(row, "tracks", ())) or (_ALL_TRACKS,)
        )

    def _crossing_runs(self) -> Iterator[tuple[Chainage, str, Decimal, Decimal, Landmark]]:
        for item in (item for item in self._line.objects if item.kind == "level crossing"):
            for chainage, (low, high) in self._network.rows.extent(item).items():
                half = ZERO if low < high else _HALF_A_CROSSING
                yield chainage, item.track, low - half, high + half, item

    def _lay_straight_speeds(self) -> None:
        network = self._network
        limits = []
        for index, stretch in network.connections.items():
            if (speed := self._line.points[index].straight_speed_kmh) is not None:
                for leg in (stretch.forward, stretch.backward):
                    straight = leg.preceding[0].following[0]
                    limits += [(straight.start, leg.length, speed)] * straight.is_track
        for index, spot in network.junctions.bridges:
            speed = self._line.points[index].diverging_speed_kmh
            limits.append((network.place_of(spot, "nominal"), ZERO, speed))
        for start, length, speed in limits:
            for leg, origin, low, high, *_ in straight_on(
                start, length or _SHORTEST_POINTS
            ).parts():
                first, last = low - origin, high - origin
                self._straight[leg].append(Span(first, last, speed))
                self._straight[leg.opposite].append(
                    Span(leg.length - last, leg.length - first, speed)
                )

    def line_speeds(self, part: Part) -> Iterator[Span]:
        """The track's own speed, or the diverging speed, before any limit is laid on it.

        Points with no length give an empty span.
        """
        if part.leg.points is None:
            return _within(self._line_speeds(part.leg), part)
        speed = self._line.points[part.leg.points].diverging_speed_kmh
        return iter([Span(part.start, part.end, speed)])

    def speeds(self, part: Part, *categories: str) -> Iterator[Span]:
        """The speeds in km/h of a train of these categories, or else basic. The lowest holds."""
        if not part.leg.is_track:
            yield from self.line_speeds(part)
        yield from _within(self._speeds(part.leg, frozenset(categories) - {""}), part)

    def idle_limits(self) -> list[int]:
        """The indices of the categories' limits that no train may reach anywhere."""
        heeded = set()
        for leg in self._network.legs if self.categories else ():
            for start, end, row, _ in self._limits_on(leg):
                is_cant = row.category in CANT_DEFICIENCIES
                kind = frozenset([row.category, *CANT_DEFICIENCIES[-1:] * (not is_cant)])
                if any(
                    s.value >= row.speed_kmh for s in self._speeds(leg, kind).within(start, end)
                ):
                    heeded.add(row)
        rows = enumerate(self._line.speeds)
        return [index for index, row in rows if row.category and row not in heeded]

    def restrictions(self, part: Part) -> list[Covered[TemporaryRestriction]]:
        """The temporary speed restrictions that hold for the trains over a part, cut to it."""
        return list(filter(_holds, self._restrictions.within(part)))

    def crossings(self, part: Part) -> list[Covered[Landmark]]:
        """The level crossings on a part, cut to it."""
        return list(self._crossings.within(part))

    def gradients(self, part: Part) -> Iterator[Span]:
        """The gradients in per mille, positive uphill. A faulty line may leave gaps."""
        return _within(self._gradients(part.leg), part)

    def conditions(self, leg: Leg) -> list[Covered[Condition]]:
        """The tunnels, viaducts and neutral sections on a leg. Only at its dead ends do they
        reach beyond it."""
        found = []
        for piece in leg.stretch.pieces:
            low, high = _bounds(leg, piece)
            for covered in self._conditions.on(leg, piece):
                start = max(covered.start, low) if low or leg.preceding else covered.start
                goes_on = high < leg.length or leg.following
                end = min(covered.end, high) if goes_on else covered.end
                found.append(covered._replace(start=start, end=end))
        return found

    def levels(self, leg: Leg) -> list[tuple[Decimal, LevelArea | None]]:
        """The offsets from which each row of the levels sheet holds; None where it is silent."""
        if leg.is_track:
            pieces = leg.stretch.pieces[:: 1 if leg.is_forward else -1]
            return [change for piece in pieces for change in self._levels_of(leg, piece)]
        # A connection is in the areas of its two ends, and of none between.
        tips = (next(o for o in side if o.is_track) for side in (leg.preceding, leg.following))
        before, after = (self.levels(tip)[end][1] for tip, end in zip(tips, (-1, 0), strict=True))
        changes = (
            start if row is after else end
            for piece in leg.stretch.pieces
            for start, end, row, _ in self._levels.on(leg, piece)
            if row is after or row is before
        )
        border = min(max(next(changes, leg.length), ZERO), leg.length)
        return [(ZERO, before)] if before is after else [(ZERO, before), (border, after)]

    def level_at(self, place: Place) -> LevelArea | None:
        """The row of the levels sheet at a place; on a border, the one being entered."""
        return [row for start, row in self.levels(place.leg) if start <= place.offset][-1]

    def _levels_of(self, leg: Leg, piece: Piece) -> Iterator[tuple[Decimal, LevelArea | None]]:
        reached, high = _bounds(leg, piece)
        for start, end, row, _ in sorted(self._levels.on(leg, piece), key=lambda c: c.start):
            if start > reached:
                yield reached, None
            yield max(start, reached), row
            reached = end
        if reached < high:
            yield reached, None

    def _track_speeds(self, leg: Leg) -> Iterator[Span]:
        for piece in leg.stretch.pieces:
            for covered in self._tracks.on(leg, piece, piece.track):
                yield _cut(leg, piece, covered, covered.row)

    def _find_line_speeds(self, leg: Leg) -> Spans:
        return Spans(self._track_speeds(leg))

    def _limits_on(self, leg: Leg) -> list[Covered[SpeedLimit]]:
        return list(filter(_holds, self._limits.within(Part(leg, ZERO, ZERO, leg.length))))

    def _find_speeds(self, leg: Leg, categories: frozenset[str]) -> Spans:
        spans = [*self._track_speeds(leg), *self._straight.get(leg, ())]
        limits = self._limits_on(leg)
        if not any(limit.row.category for limit in limits):
            return Spans([*spans, *(Span(s, e, row.speed_kmh) for s, e, row, _ in limits)])
        for start, end in pairwise(sorted({edge for limit in limits for edge in limit[:2]})):
            rows = dict.fromkeys(limit.row for limit in limits if limit.start <= start < limit.end)
            if (kmh := speed_for(rows, categories)).is_finite():
                spans.append(Span(start, end, kmh))
        return Spans(spans)

    def _find_gradients(self, leg: Leg) -> Spans:
        if not self._line.gradients:
            return Spans([Span(ZERO, leg.length, ZERO)])
        spans: list[Span] = []
        for piece in leg.stretch.pieces:
            way = sign("nominal" if piece.rises == leg.is_forward else "reverse")
            own, general = (
                Spans(
                    _cut(leg, piece, covered, covered.row.permille * way)
                    for covered in self._slopes.on(leg, piece, track)
                )
                for track in (piece.track, _ALL_TRACKS)
            )
            spans += own.over(general, ZERO, leg.length)
        found = Spans(spans)
        if leg.is_track:
            return found
        # Between two axes, neither may have km beside the connection: the worse of its ends holds.
        before, after = (
            next(o for o in side if o.is_track) for side in (leg.preceding, leg.following)
        )
        ends = [*self._gradients(before).within(ZERO, before.length)][-1:]
        ends += [*self._gradients(after).within(ZERO, after.length)][:1]
        beneath = Spans(Span(ZERO, leg.length, span.value) for span in ends)
        return Spans(found.over(beneath, ZERO, leg.length))


def _within(spans: Spans, part: Part) -> Iterator[Span]:
    origin = part.origin
    for start, end, value in spans.within(part.start - origin, part.end - origin):
        yield Span(start + origin, end + origin, value)
