"""The speeds and gradients that a train meets, by run position (see `graph`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from etcs_codec.track.graph import Leg, Path
from etcs_codec.track.line import Direction, Line, sign
from etcs_codec.track.spans import Span, Spans

_ALL_TRACKS = ""  # No track may have this name.


def run_range(direction: Direction, from_m: Decimal, to_m: Decimal) -> tuple[Decimal, Decimal]:
    """Where a train enters and leaves a range of chainage."""
    return (from_m, to_m) if direction == "nominal" else (-to_m, -from_m)


def _by_track(rows: Iterable[tuple[tuple[str, ...], Span]]) -> dict[str, Spans]:
    spans = defaultdict(list)
    for tracks, span in rows:
        for track in tracks or (_ALL_TRACKS,):
            spans[track].append(span)
    return defaultdict(Spans, {track: Spans(own) for track, own in spans.items()})


class Terrain:
    """Spans along a path may overlap, as over points, where both tracks count: the lowest holds."""

    def __init__(self, line: Line, direction: Direction) -> None:
        def span(from_m: Decimal, to_m: Decimal, value: Decimal) -> Span:
            return Span(*run_range(direction, from_m, to_m), value)

        self._points = line.points
        self._track_speeds = _by_track(
            ((row.name,), span(row.from_m, row.to_m, row.speed_kmh)) for row in line.tracks
        )
        self._limits = _by_track(
            (row.tracks, span(row.from_m, row.to_m, row.speed_kmh)) for row in line.speeds
        )
        slopes = [
            (row.tracks, span(row.from_m, row.to_m, row.permille * sign(direction)))
            for row in line.gradients
        ]
        self._gradients = _by_track(slopes or [((), span(*line.extent_m, Decimal(0)))])
        self.descents = [slope for _, slope in slopes if slope.value < 0]
        """Where any track falls."""

    def line_speeds(self, leg: Leg, start: Decimal, end: Decimal) -> Iterator[Span]:
        """The track's own speed, or the diverging speed, before any limit is laid on it."""
        if leg.points is None:
            yield from self._track_speeds[leg.tracks[0]].within(start, end)
        else:
            yield Span(start, end, self._points[leg.points].diverging_speed_kmh)

    def speeds(self, path: Path) -> Iterator[Span]:
        """Every speed that holds on the path, in km/h. Points with no length give an empty span."""
        for leg, start, end in path.parts():
            if not leg.is_track:
                yield from self.line_speeds(leg, start, end)
            yield from self._limits[_ALL_TRACKS].within(start, end)
            for track in leg.tracks:
                yield from self._track_speeds[track].within(start, end)
                yield from self._limits[track].within(start, end)

    def gradients(self, path: Path) -> Iterator[Span]:
        """Every gradient on the path, in per mille, positive uphill."""
        for leg, start, end in path.parts():
            for track in leg.tracks:
                yield from self._gradients[track].over(self._gradients[_ALL_TRACKS], start, end)
