"""Labels that cover nothing, and are never left out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from math import ceil, fsum, hypot

from etcs_codec.formats.drawing.shapes import (
    PENS,
    Box,
    DrawnText,
    PaperPoint,
    Polyline,
    Shape,
    text_width,
)

_CELL = 12
_WIDEST = 100
_LEADING = 0.25
_GAP = 0.35
_STEP = 1.5
_FURTHEST_STEPS = 40
_DETOURS = sorted(
    (
        (dx * _STEP, dy * _STEP)
        for dx in range(-_FURTHEST_STEPS, _FURTHEST_STEPS + 1)
        for dy in range(-12, 13)
    ),
    key=lambda detour: hypot(detour[0], 2 * detour[1]),
)
_NEEDS_A_LEADER = 3.1

LabelSpot = tuple[float, float, int]
"""The x and the middle y of a label, and its side as a `DrawnText` has it."""


def line_width(words: str, pen: str) -> float:
    """The width of a label's line. A very long name is set smaller, to stay on the sheet."""
    return min(text_width(words, pen), _WIDEST)


class Labels:
    """Places labels within `bounds`. Reserve all that is drawn first."""

    def __init__(self, bounds: Box) -> None:
        self._bounds = bounds
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def reserve(self, box: Box) -> None:
        for cell in _cells(box):
            self._taken[cell].append(box)

    def reserve_line(self, points: Sequence[PaperPoint]) -> None:
        """Keep labels off a line. A slant takes a staircase of small boxes."""
        for (x1, y1), (x2, y2) in pairwise(points):
            steps = max(ceil(abs(y2 - y1)), 1)
            ends = [(x1 + (x2 - x1) * n / steps, y1 + (y2 - y1) * n / steps) for n in range(steps)]
            for one, other in pairwise([*ends, (x2, y2)]):
                (left, right), (top, bottom) = map(sorted, zip(one, other, strict=True))
                self.reserve(Box(left, top - 0.3, right, bottom + 0.3))

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        bounds = self._bounds
        if left < bounds.left or right > bounds.right or top < bounds.top or bottom > bounds.bottom:
            return False
        return not any(
            other[0] < right and left < other[2] and other[1] < bottom and top < other[3]
            for cell in _cells(box)
            for other in self._taken.get(cell, ())
        )

    def place(
        self, lines: Sequence[tuple[str, str]], spots: Sequence[LabelSpot], owner: PaperPoint
    ) -> Iterator[Shape]:
        """Lines of (words, pen) at the first free spot; else nearby, with a leader to `owner`."""
        lines = [line for line in lines if line[0]]
        if not lines:
            return
        width = max(line_width(*line) for line in lines)
        height = fsum(PENS[pen].size + _LEADING for _, pen in lines) - _LEADING

        def box_at(x: float, y: float, side: int) -> Box:
            left = x - width * (1 - side) / 2
            return Box(left - _GAP, y - height / 2, left + width + _GAP, y + height / 2)

        first_x, first_y, first_side = spots[0]
        detours = ((first_x + dx, first_y + dy, first_side) for dx, dy in _DETOURS)
        free = (spot for spot in chain(spots, detours) if self.is_free(box_at(*spot)))
        x, y, side = spot = next(free, spots[0])
        box = box_at(*spot)
        self.reserve(box)
        if spot not in spots and hypot(x - first_x, y - first_y) > _NEEDS_A_LEADER:
            near_x = min(max(owner[0], box.left), box.right)
            yield Polyline([owner, (near_x, min(max(owner[1], box.top), box.bottom))], "thin")
        y = box.top
        for words, pen in lines:
            yield DrawnText(x, y + PENS[pen].size / 2, words, pen, side).fitted(_WIDEST)
            y += PENS[pen].size + _LEADING


def _cells(box: Box) -> Iterable[tuple[int, int]]:
    left, top, right, bottom = (int(edge // _CELL) for edge in box)
    return [(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]
