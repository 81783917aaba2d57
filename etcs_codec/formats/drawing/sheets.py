"""The diagram on A3 sheets, each with a frame, a legend and a title block."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, fsum
from typing import NamedTuple

from etcs_codec.formats.drawing.foot import FOOT_HEIGHT, Legend, foot
from etcs_codec.formats.drawing.margins import GUTTER, SIDE, Window, lanes_height
from etcs_codec.formats.drawing.records import Diagram, TitleBlock
from etcs_codec.formats.drawing.shapes import Box, DrawnText, Layers, Shape
from etcs_codec.formats.drawing.spacing import PaperSpacing
from etcs_codec.formats.drawing.strip import Strip, strip_height
from etcs_codec.formats.drawing.tracks import ranges_shown
from etcs_codec.formats.wording.catalogue import Wording

WIDTH, HEIGHT = 420, 297
FRAME = Box(10, 10, WIDTH - 10, HEIGHT - 10)
_CAPTION = 5
_ROOM = Box(FRAME.left + 2, FRAME.top + 1, FRAME.right - 2, FRAME.bottom - FOOT_HEIGHT - 2)
_STRIP_WIDTH, _STRIP_HEIGHT = _ROOM.right - _ROOM.left, _ROOM.bottom - _ROOM.top - _CAPTION
_ENLARGED = (1.4, 1.25, 1.1)
_SQUEEZED = (0.92, 0.85)  # Scales that are used only to stay on one sheet.
_CUT_WITHIN = 0.35
_ONE_MORE_STRIP = 2  # A further strip costs as much as a cut through so many tracks.
_MOST_STRETCH = 2.5


class PlacedShapes(NamedTuple):
    """Shapes, scaled and then moved."""

    layers: Layers
    x: float = 0
    y: float = 0
    scale: float = 1


class _Scaled(NamedTuple):
    strip: Strip
    scale: float

    @property
    def height(self) -> float:
        return _CAPTION + self.strip.height * self.scale


def sheets_of(
    diagram: Diagram, spacing: PaperSpacing, block: TitleBlock, samples: Legend, say: Wording
) -> list[list[PlacedShapes]]:
    """The shapes of each sheet. The strips of a sheet share its spare height."""
    pages = _Paging(diagram, spacing).best()
    numbers = [number for number, page in enumerate(pages, 1) for _ in page]
    sheets, count = [], 0
    for number, page in enumerate(pages, 1):
        sheet = say("{number} of {count}", number=number, count=len(pages))
        shapes: list[Shape] = [FRAME.outline("frame"), *foot(FRAME, block, samples, sheet, say)]
        gap = (_ROOM.bottom - _ROOM.top - fsum(each.height for each in page)) / (len(page) + 1)
        y, placed = _ROOM.top + gap, []
        for each in page:
            placed.append(PlacedShapes(each.strip.layers, _ROOM.left, y + _CAPTION, each.scale))
            shapes += _caption(diagram, each.strip.window, y + _CAPTION - 2.2, numbers, count, say)
            y, count = y + each.height + gap, count + 1
        sheets.append([*placed, PlacedShapes({"FRAME": shapes})])
    return sheets


class _Paging:
    """Cuts a diagram into strips, and puts as many on a sheet as fit."""

    def __init__(self, diagram: Diagram, spacing: PaperSpacing) -> None:
        self._diagram, self._spacing = diagram, spacing
        self._costs = _cutting_costs(diagram, spacing)
        rows = max((vertex.row for rail in diagram.rails for vertex in rail.path), default=0)
        tiers = len({ruler.tier for ruler in diagram.rulers})
        self._most_scale = _STRIP_HEIGHT / strip_height(rows, tiers, lanes_height(diagram.lanes))

    def best(self) -> list[list[_Scaled]]:
        """The strips of each sheet, as large as can be without needing another sheet."""
        usual = self._pages(1)
        if len(usual) == 2:
            usual = next((p for p in map(self._pages, _SQUEEZED) if len(p) == 1), usual)
        return next((p for p in map(self._pages, _ENLARGED) if len(p) <= len(usual)), usual)

    def _pages(self, scale: float) -> list[list[_Scaled]]:
        pages: list[list[_Scaled]] = [[]]
        for left, right in pairwise(self._cuts(_room_at(min(scale, self._most_scale)))):
            strip = self._strip(left, right, scale)
            if pages[-1] and fsum(s.height for s in (*pages[-1], strip)) > _CAPTION + _STRIP_HEIGHT:
                pages.append([])
            pages[-1].append(strip)
        return pages

    def _strip(self, left: float, right: float, scale: float) -> _Scaled:
        """A strip as wide as the sheet, and as near to this scale as fits."""

        def strip_at(scale: float) -> _Scaled:
            room = min(_room_at(scale), (right - left) * _MOST_STRETCH) if left else _room_at(scale)
            return _Scaled(Strip(self._diagram, Window.of(self._spacing, left, right, room)), scale)

        first = strip_at(min(_STRIP_WIDTH / (right - left + GUTTER + 2 * SIDE), scale))
        fitting = _STRIP_HEIGHT / first.strip.height
        return first if first.scale <= fitting else strip_at(fitting)

    def _cuts(self, room: float) -> list[float]:
        total, cuts = self._spacing.millimetres[-1], [0.0]
        while (left := total - cuts[-1]) > room + 0.01:
            count = ceil(left / room)
            even, enough = cuts[-1] + left / count, total - room * (count - 1)
            near = range(int(even - room * _CUT_WITHIN), int(cuts[-1] + room) + 1)
            tried = (
                (self._costs[x] + abs(even - x) / 60 + _ONE_MORE_STRIP * (x < enough), x)
                for x in near
            )
            cuts.append(min(tried)[1])
        return [*cuts, total]


def _room_at(scale: float) -> float:
    return _STRIP_WIDTH / scale - GUTTER - 2 * SIDE


def _cutting_costs(diagram: Diagram, spacing: PaperSpacing) -> list[float]:
    """The cost of a cut at each millimetre: least over few tracks, clear of groups and points."""
    costs = [0.0] * (ceil(spacing.millimetres[-1]) + 1)

    def charge(start: float, end: float, cost: float, margin: float = 0) -> None:
        first, last = spacing.x(start) - margin, spacing.x(end) + margin
        for x in range(max(ceil(first), 0), min(int(last) + 1, len(costs))):
            costs[x] += cost

    for rail in diagram.rails:
        charge(min(rail.path).at, max(rail.path).at, 1 if rail.is_level else 4)
    for spots in filter(None, (group.spots for group in diagram.groups)):
        charge(min(spots).at, max(spots).at, 100, 2)
    for mark in (*diagram.signals, *diagram.marks):
        charge(mark.at, mark.at, 2, 5)
    for band in diagram.bands:
        charge(band.start, band.start, 0.2, 6)
        charge(band.end, band.end, 0.2, 6)
    return costs


def _caption(
    diagram: Diagram, window: Window, y: float, numbers: Sequence[int], index: int, say: Wording
) -> Iterator[DrawnText]:
    """A strip's caption. `numbers` has the sheet of every strip."""
    ranges = " · ".join(ranges_shown(diagram.rulers, window.start, window.end, say))
    yield DrawnText(WIDTH / 2, y, ranges, "name").fitted(300)
    if index and numbers[index - 1] != numbers[index]:
        yield DrawnText(_ROOM.left, y, say("← from sheet {n}", n=numbers[index - 1]), "words", 1)
    if numbers[index + 1 :] and numbers[index + 1] != numbers[index]:
        yield DrawnText(
            _ROOM.right, y, say("goes on, sheet {n} →", n=numbers[index + 1]), "words", -1
        )
