"""A stretch of the diagram as shapes: rulers on top, then the tracks, then the lanes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import ceil, dist, floor

from etcs_codec.formats.drawing.labels import Labels, LabelSpot
from etcs_codec.formats.drawing.margins import GUTTER, RULER_HEIGHT, Margins, Window, lanes_height
from etcs_codec.formats.drawing.records import Diagram, GroupMark, Mark, Rail
from etcs_codec.formats.drawing.shapes import (
    Box,
    DrawnText,
    Figure,
    Layers,
    PaperPoint,
    Polyline,
    box_of,
    text_width,
)
from etcs_codec.formats.drawing.spacing import platform_words
from etcs_codec.formats.drawing.symbols import (
    CHANGES,
    OBJECTS,
    SIGNALS,
    SYMBOLS,
    condition_symbol,
    fork_symbol,
)
from etcs_codec.track.schematic.frames import interpolate
from etcs_codec.track.schematic.ways import Vertex

ROW_HEIGHT = 18.5
LAYERS = (
    *("GRID", "STRUCTURES", "OBJECTS", "SPEEDS", "GRADIENTS", "LEVELS", "TRACKS", "POINTS"),
    *("KM", "SIGNALS", "BALISES", "REVISION"),
    *("TRACK_NAMES", "POINT_NAMES", "SIGNAL_NAMES", "GROUP_NAMES", "FRAME"),
)
_OUTER = 11.5  # The margin beyond the first and the last row.
_PLATE_INSET = 2
_BESIDE = 4.8  # From a track to the middle of a label.
_MARK_LAYERS = {
    **dict.fromkeys(SIGNALS, ("SIGNALS", "SIGNAL_NAMES")),
    **dict.fromkeys(OBJECTS, ("OBJECTS", "OBJECTS")),
    **dict.fromkeys(CHANGES, ("REVISION", "REVISION")),
    "toe": ("POINTS", "POINT_NAMES"),
    "jump": ("KM", "KM"),
}


def strip_height(rows: float, rulers: int, lanes: float) -> float:
    return rulers * RULER_HEIGHT + 2 * _OUTER + rows * ROW_HEIGHT + lanes


class Strip:
    """A strip of the diagram, with only the rows, rulers and lanes that its window holds."""

    def __init__(self, diagram: Diagram, window: Window) -> None:
        self.window, self._diagram = window, diagram
        self._layers: Layers = {name: [] for name in LAYERS}
        self._margins = margins = Margins(diagram, window, self._layers)
        self._rails = [(r, path) for r in diagram.rails for path in _clipped(r.path, window)]
        self._signals = [signal for signal in diagram.signals if window.holds(signal.at)]
        self._marks = [mark for mark in diagram.marks if window.holds(mark.at)]
        self._groups = [g for g in diagram.groups if any(window.holds(s.at) for s in g.spots)]
        rows = [vertex.row for _, path in self._rails for vertex in path]
        rows += [mark.row for mark in (*self._signals, *self._marks)]
        rows += [spot.row for group in self._groups for spot in group.spots]
        self._first_row, last_row = floor(min(rows, default=0)), ceil(max(rows, default=0))
        self._top = len(margins.tiers) * RULER_HEIGHT
        self._bottom = self._y(last_row) + _OUTER
        self.height = self._bottom + lanes_height(margins.lanes)
        self._labels = Labels(Box(GUTTER + 0.5, self._top, window.width - 0.5, self._bottom))

    @cached_property
    def layers(self) -> Layers:
        """The strip's shapes. Symbols come before labels; earlier labels choose first."""
        self._margins.draw(self._bottom, self.height)
        self._draw_bands(self._diagram)
        for toe, onward in self._diagram.forks():
            if self.window.holds(toe.at):
                beyond = self.window.x_beyond(onward.at), self._y(onward.row)
                self._draw("POINTS", [fork_symbol(self._point(toe), beyond)], (0, 0), 1)
        for mark in (*self._signals, *self._marks):
            self._draw(_layers(mark)[0], SYMBOLS[mark.kind], self._point(mark), mark.heading)
        for group in self._groups:
            self._draw_balises(group)
        unnamed = self._draw_rails()
        for signal in self._signals:
            self._name_mark(signal)
        for group in self._groups:
            self._name_group(group)
        for mark in self._marks:
            self._name_mark(mark)
        for name, (x, y) in unnamed:
            spots = [(x + 2, y + side * 2, 1) for side in (-1, 1)]
            self._layers["TRACK_NAMES"] += self._labels.place([(name, "small")], spots, (x, y))
        for rail, path in self._rails:
            self._give_speed(rail, path)
        return self._layers

    def _y(self, row: float) -> float:
        return self._top + _OUTER + (row - self._first_row) * ROW_HEIGHT

    def _point(self, spot: Vertex | Mark) -> PaperPoint:
        return self.window.x(spot.at), self._y(spot.row)

    def _draw(self, layer: str, figures: Iterable[Figure], at: PaperPoint, heading: int) -> None:
        for figure in (figure.moved(*at, heading) for figure in figures):
            self._layers[layer].append(figure)
            self._labels.reserve(box_of([figure]))

    def _draw_rails(self) -> list[tuple[str, PaperPoint]]:
        """Draw the rails, each track's name on a plate. Returns the names that found no room."""
        lines = [(rail, [self._point(vertex) for vertex in path]) for rail, path in self._rails]
        for rail, points in lines:
            layer = "POINTS" if rail.kind == "points" else "TRACKS"
            self._layers[layer].append(Polyline(points, rail.kind))
            if not rail.is_level:
                self._labels.reserve_line(points)
        level = [(rail, points) for rail, points in lines if rail.is_level]
        unnamed = [
            (rail.name, points[0]) for rail, points in level if not self._plate(rail, points)
        ]
        for _, points in level:
            self._labels.reserve_line(points)
        return unnamed

    def _give_speed(self, rail: Rail, path: Sequence[Vertex]) -> None:
        """Write a connection's speed beside it, off its middle, where another may cross."""
        if not rail.speed:
            return
        points = [self._point(vertex) for vertex in path]
        xs, ys = zip(*points, strict=True)
        runs = [0.0, *accumulate(max(dist(*ends), 0.001) for ends in pairwise(points))]
        along = [
            (interpolate(runs, xs, share * runs[-1]), interpolate(runs, ys, share * runs[-1]))
            for share in (0.27, 0.73, 0.5)
        ]
        spots = [(x + s * gap, y, s) for x, y in along for gap in (1.4, 2.2, 3.4) for s in (1, -1)]
        self._layers["SPEEDS"] += self._labels.place([(rail.speed, "limit")], spots, along[0])

    def _plate(self, rail: Rail, points: Sequence[PaperPoint]) -> bool:
        (left, y), (right, _) = points
        for words in (rail.caption, rail.name):
            width = text_width(words, "small") + 1.6
            starts = range(ceil(left + 1), floor(right - width))
            for x in (*starts[_PLATE_INSET:], *starts[:_PLATE_INSET]):
                box = Box(x, y - 1.5, x + width, y + 1.5)
                if self._labels.is_free(box._replace(left=x - 1, right=box.right + 1)):
                    self._labels.reserve(box)
                    text = DrawnText(x + width / 2, y, words, "small")
                    self._layers["TRACK_NAMES"] += [box.outline("plate"), text]
                    return True
        return False

    def _draw_bands(self, diagram: Diagram) -> None:
        window = self.window
        for band in (band for band in diagram.bands if window.meets(band.start, band.end)):
            for start, end in (ends for ends in band.over if window.meets(ends[0].at, ends[1].at)):
                (left, y), (right, _) = self._point(start), self._point(end)
                if band.kind in ("tunnel", "viaduct", "neutral"):
                    self._layers["STRUCTURES"] += condition_symbol(band.kind, left, right, y)
                elif band.kind == "platform" and band in diagram.platforms:
                    box = Box(left, y + 7.8, right, y + 10.7)
                    self._layers["OBJECTS"].append(box.outline("object"))
                    middle = (left + right) / 2, y + 9.25
                    words = [(platform_words(band), "small")]
                    self._layers["OBJECTS"] += self._labels.place(words, [(*middle, 0)], middle)
                    self._labels.reserve(box)

    def _draw_balises(self, group: GroupMark) -> None:
        for balise in group.balises:
            if balise.at is not None and self.window.holds(balise.at):
                figures = [each._replace(pen=balise.occupancy) for each in SYMBOLS[balise.kind]]
                figures += SYMBOLS["extra"] * balise.extra
                at = self._point(Vertex(balise.at, balise.row))
                self._draw("BALISES", figures, at, group.heading)

    def _name_group(self, group: GroupMark) -> None:
        points = [self._point(spot) for spot in group.spots if self.window.holds(spot.at)]
        x, y = (points[0][0] + points[-1][0]) / 2, points[0][1]
        spots: list[LabelSpot] = [
            (x + shift, y + side * group.heading * _BESIDE, 0)
            for side in (1, -1)
            for shift in (0, -1, 1, -2.5, 2.5)
        ]
        lines = [(group.name, "number"), (group.balises[0].km, "small")]
        self._layers["GROUP_NAMES"] += self._labels.place(lines, spots, (x, y))

    def _name_mark(self, mark: Mark) -> None:
        (x, y), heading = self._point(mark), mark.heading
        box, owner = box_of(SYMBOLS[mark.kind]), (x, y)
        ahead, behind = x + heading * (box.right + 0.8), x + heading * (box.left - 0.8)
        beside = y + heading * _BESIDE
        spots: list[LabelSpot]
        if mark.kind in SIGNALS or mark.kind in OBJECTS:
            spots = [(ahead, beside, heading), (behind, beside, -heading)]
            owner = x + heading * (box.right - 1), y + heading * box.bottom
        elif mark.kind in ("buffer", "open"):
            spots = [(ahead, y, heading), (x, y - 2.8, -heading), (x, y + 2.8, -heading)]
        else:
            away = heading * (3.4 if mark.kind == "toe" else 4.3 if mark.name else 2.9)
            spots = [(x - s, y + off, s) for off in (away, -away) for s in (0, 1, -1)]
            spots[3:3] = [(x + s * 0.6, y + away, s) for s in (1, -1)]
        pen = "name" if mark.kind in SIGNALS else "revised" if mark.kind in CHANGES else "words"
        lines = [(mark.name, pen), (mark.km, "small")]
        self._layers[_layers(mark)[1]] += self._labels.place(lines, spots, owner)


def _layers(mark: Mark) -> tuple[str, str]:
    """The layer of a mark's symbol, and the layer of its label."""
    return _MARK_LAYERS.get(mark.kind, ("TRACKS", "TRACK_NAMES"))


def _clipped(path: Sequence[Vertex], window: Window) -> Iterator[list[Vertex]]:
    """The parts of a path that lie in a window. A slant stays straight across its edge."""
    part: list[Vertex] = []
    for ends in pairwise(path):
        if window.meets(*sorted(end.at for end in ends)):
            first, last = (_inside(end, other, window) for end, other in (ends, ends[::-1]))
            if part and part[-1] != first:
                yield part
                part = []
            part += [last] if part else [first, last]
    if part:
        yield part


def _inside(vertex: Vertex, other: Vertex, window: Window) -> Vertex:
    at = min(max(vertex.at, window.start), window.end)
    if at == vertex.at:
        return vertex
    x, here, there = map(window.spacing.x, (at, vertex.at, other.at))
    return Vertex(at, vertex.row + (other.row - vertex.row) * (x - here) / (there - here))
