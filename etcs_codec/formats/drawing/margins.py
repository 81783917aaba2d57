"""What a strip has above and below its tracks: the km rulers, and the lanes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, floor, fsum
from typing import NamedTuple

from etcs_codec.formats.drawing.labels import Labels
from etcs_codec.formats.drawing.records import Band, Diagram, Lane, Ruler
from etcs_codec.formats.drawing.shapes import PENS, Box, DrawnText, Layers, Polyline
from etcs_codec.formats.drawing.spacing import PaperSpacing, band_width
from etcs_codec.formats.drawing.symbols import OBJECTS, SYMBOLS

RULER_HEIGHT = 5.5
GUTTER = 21  # The room for the titles of the lanes.
SIDE = 14  # Between the tracks and each side, for labels.
_TIER_HEIGHT = 6.8
_TICK_STEPS = (100_000, 10_000, 5000, 1000, 500, 100, 50)
_TICK_GAP = 11
_MOST_TICKS = 2000
_BAND_LAYERS = {"speed": "SPEEDS", "slope": "GRADIENTS"}
_BAND_LAYERS |= dict.fromkeys(("tunnel", "viaduct", "neutral"), "STRUCTURES")
_BAND_LAYERS |= dict.fromkeys(("level1", "level2", "unfitted"), "LEVELS")


class Window(NamedTuple):
    """The part of a diagram from `start` to `end`, on a strip that is `width` wide in all."""

    spacing: PaperSpacing
    start: float
    end: float
    left: float
    stretch: float
    width: float

    @classmethod
    def of(cls, spacing: PaperSpacing, left: float, right: float, room: float) -> Window:
        """The window between two of the spacing's millimetres, drawn `room` wide."""
        start = spacing.at(left) if left > 0 else spacing.metres[0]
        end = spacing.at(right) if right < spacing.millimetres[-1] else spacing.metres[-1]
        return cls(spacing, start, end, left, room / (right - left), GUTTER + room + 2 * SIDE)

    def x(self, at: float) -> float:
        return self.x_beyond(min(max(at, self.start), self.end))

    def x_beyond(self, at: float) -> float:
        """The x of a position, as if the strip had no edges."""
        return GUTTER + SIDE + (self.spacing.x(at) - self.left) * self.stretch

    def holds(self, at: float) -> bool:
        return self.start <= at <= self.end

    def meets(self, start: float, end: float) -> bool:
        return self.holds(start) if start == end else start < self.end and self.start < end


def lanes_height(lanes: Iterable[Lane]) -> float:
    return fsum(lane.tiers * _TIER_HEIGHT + 0.8 for lane in lanes)


class Margins:
    def __init__(self, diagram: Diagram, window: Window, layers: Layers) -> None:
        self._window, self._layers, self._km_title = window, layers, diagram.km_title
        self._rulers = [
            ruler
            for ruler in diagram.rulers
            if window.meets(ruler.scales[0].start, ruler.scales[-1].end)
        ]
        self.tiers = sorted({ruler.tier for ruler in self._rulers})
        shown = (
            Lane(lane.title, [Band(**vars(b)) for b in lane.bands if window.meets(b.start, b.end)])
            for lane in diagram.lanes
        )
        self.lanes = [lane for lane in shown if lane.bands]

    def draw(self, top: float, bottom: float) -> None:
        """Draw the margins. `top` is that of the lanes, and `bottom` that of the strip."""
        window, frame = self._window, self._layers["FRAME"]
        frame.append(Box(0, 0, window.width, bottom).outline("line"))
        frame.append(Polyline([(GUTTER, 0), (GUTTER, bottom)], "thin"))
        for number, tier in enumerate(self.tiers):
            y = number * RULER_HEIGHT
            self._title(self._km_title, y, RULER_HEIGHT, y + RULER_HEIGHT)
            labels = Labels(Box(GUTTER, y, window.width, y + RULER_HEIGHT))
            for ruler in (ruler for ruler in self._rulers if ruler.tier == tier):
                self._draw_ruler(ruler, labels, y + RULER_HEIGHT, top * (len(self._rulers) == 1))
        for lane in self.lanes:
            height = lanes_height([lane])
            self._title(lane.title, top, height, top)
            labels = Labels(Box(GUTTER, top, window.width, top + height))
            # Those that the strip's edge has cut short take what room is left.
            for band in sorted(lane.bands, key=lambda band: not self._fits(band)):
                self._draw_band(band, labels, top + 0.4 + (band.tier + 0.5) * _TIER_HEIGHT)
            top += height

    def _title(self, words: str, top: float, height: float, rule: float) -> None:
        line = Polyline([(0, rule), (self._window.width, rule)], "thin")
        title = DrawnText(1.2, top + height / 2, words, "words", 1)
        self._layers["FRAME"] += [line, title.fitted(GUTTER - 2)]

    def _draw_ruler(self, ruler: Ruler, labels: Labels, y: float, grid_to: float) -> None:
        window, shapes = self._window, self._layers["KM"]
        start, end = ruler.scales[0].start, ruler.scales[-1].end
        left, right = window.x(start), window.x(end)
        if ruler.name or not grid_to:
            first = [(left, y - 2)] * window.holds(start)
            last = [(right, y - 2)] * window.holds(end)
            shapes.append(Polyline([*first, (left, y - 0.4), (right, y - 0.4), *last], "line"))
            spot = left + 0.8, y - 3.2
            shapes += labels.place([(ruler.name, "number")], [(*spot, 1)], spot)
        for x in (window.x(at) for at in ruler.jumps() if window.holds(at)):
            shapes += [figure.moved(x, y - 2) for figure in SYMBOLS["jump"]]
            labels.reserve(Box(x - 1, y - RULER_HEIGHT, x + 1, y))
        ticks: list[float] = []
        for position_m, x in _ticks(ruler, window):
            text = DrawnText(
                x, y - 3.2, f"{position_m / 1000:.10g}", "small" if position_m % 1000 else "name"
            )
            box = text.box._replace(left=text.box.left - 1.5, right=text.box.right + 1.5)
            if labels.is_free(box):
                labels.reserve(box)
                ticks.append(x)
                shapes += [text, Polyline([(x, y - 1.6), (x, y)], "line")]
        self._layers["GRID"] += [Polyline([(x, y), (x, grid_to)], "grid") for x in ticks if grid_to]

    def _span(self, band: Band) -> tuple[float, float]:
        """A band's left and right x.

        If it goes on beyond the window, it reaches into the margin.
        """
        window = self._window
        left = window.x(band.start) - SIDE * (band.start < window.start)
        return left, window.x(band.end) + SIDE * (band.end > window.end)

    def _fits(self, band: Band) -> bool:
        left, right = self._span(band)
        return left == right or right - left > band_width(band) - 1

    def _draw_band(self, band: Band, labels: Labels, y: float) -> None:
        left, right = self._span(band)
        shapes = self._layers[_BAND_LAYERS.get(band.kind, "OBJECTS")]
        lines = [(band.name, "words"), (band.km, "small")]
        if band.start == band.end:
            shapes += [figure.moved(left, y) for figure in OBJECTS[band.kind]]
            shapes += labels.place(lines, [(left + 2.2, y, 1), (left - 2.2, y, -1)], (left, y))
            return
        box = Box(left, y - 2.8, right, y + 2.8)
        shapes.append(box.outline(band.kind if band.kind in PENS else "object"))
        if band.rise is not None:
            lines[0] = f"{_arrow(band.rise)} {band.name}".strip(), "words"
        spots = [((left + right) / 2, y, 0), (right - 0.6, y, -1), (left + 0.6, y, 1)]
        shapes += labels.place(lines, spots, spots[0][:2])


def _arrow(rise: float) -> str:
    return "↗" if rise > 0 else "↘" if rise else ""


def _ticks(ruler: Ruler, window: Window) -> Iterator[tuple[int, float]]:
    """A ruler's ticks: round numbers first, then finer ones wherever the spacing leaves room."""
    scales = [s for s in ruler.scales if window.meets(s.start, s.end)]
    for step in _TICK_STEPS:
        for scale in scales:
            low, high = sorted(map(scale.position_m, (window.start, window.end)))
            numbers = range(ceil(low / step), floor(high / step) + 1)
            for position_m in (n * step for n in numbers if len(numbers) < _MOST_TICKS):
                before, x, after = (window.x(scale.at(position_m + d)) for d in (-step, 0, step))
                if step >= 1000 or abs(after - before) > 2 * _TICK_GAP:
                    yield position_m, x
