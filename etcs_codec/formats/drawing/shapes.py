"""The shapes that every drawing is made of, and their pens. Millimetres, counted right and down."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from math import fsum
from typing import NamedTuple

PaperPoint = tuple[float, float]


class Pen(NamedTuple):
    """How a shape is drawn. `size` is a text's font size."""

    colour: str | None = None
    width: float = 0.25
    fill: str | None = None
    dashes: tuple[float, float] | None = None
    size: float = 0
    bold: bool = False


INK, _SOFT, _RAIL, _CHANGE = "#1b2533", "#5a6678", "#364254", "#c2007a"
# Fuller is darker, so the order survives colour blindness and a grey printer.
OCCUPANCY_COLOURS = {
    "upto25": "#f6f3ad",
    "upto50": "#a9ddb5",
    "upto75": "#41b3c4",
    "upto90": "#2472b5",
    "upto100": "#1d2372",
    "overfull": "#e66100",
    "broken": "#e0218a",
    "blank": "#ffffff",
    "plain": "#d5dbe3",
}
PENS = {
    "main": Pen(_RAIL, 0.7),
    "side": Pen(_RAIL, 0.4),
    "siding": Pen(_SOFT, 0.4, dashes=(2, 0.8)),
    "points": Pen(_RAIL, 0.4),
    "join": Pen(_RAIL, 0.4),
    "return": Pen(_SOFT, 0.25, dashes=(0.4, 0.8)),
    "line": Pen(_RAIL),
    "thick": Pen(_RAIL, 0.5),
    "thin": Pen(_SOFT, 0.13),
    "grid": Pen("#dfe4eb", 0.13),
    "frame": Pen(INK, 0.5),
    "hollow": Pen(_RAIL, fill="#ffffff"),
    "solid": Pen(_RAIL, fill=_RAIL),
    "yellow": Pen(_RAIL, fill="#f6c244"),
    "blue": Pen(_RAIL, fill="#2a62c9"),
    "grey": Pen(_RAIL, fill="#b9c1cc"),
    "plate": Pen("#a9b3c1", 0.18, "#ffffff"),
    "alert": Pen("#d1480a", 0.35),
    "change": Pen(_CHANGE, 0.35),
    "changed": Pen(_CHANGE, fill=_CHANGE),
    "bridge": Pen("#8562b5", 0.3),
    "dead": Pen("#e08a00", 0.6),
    "tunnel": Pen("#a89c8b", 0.18, "#dcd5cb"),
    "viaduct": Pen("#a98fd0", 0.18, "#e9e0f6"),
    "neutral": Pen("#e08a00", 0.18, "#ffe7bd"),
    "speed": Pen("#e5a59f", 0.18, "#fde8e6"),
    "slope": Pen("#c9b79c", 0.18, "#f5efe5"),
    "level1": Pen("#b4c9ea", 0.18, "#e6eefa"),
    "level2": Pen("#9bcfbb", 0.18, "#ddf2ea"),
    "unfitted": Pen("#cdd4dd", 0.18, "#eff1f4"),
    "object": Pen("#9aa5b4", 0.18, "#e4e8ee"),
    **{name: Pen(INK, 0.2, fill) for name, fill in OCCUPANCY_COLOURS.items()},
    "name": Pen(fill=INK, size=2.9, bold=True),
    "number": Pen(fill="#1c5fc4", size=2.9, bold=True),
    "words": Pen(fill=INK, size=2.7),
    "small": Pen(fill="#414c5c", size=2.7),
    "limit": Pen(fill="#b3261e", size=2.7),
    "revised": Pen(fill=_CHANGE, size=2.7),
    "warning": Pen(fill="#b3261e", size=2.8, bold=True),
    "value": Pen(fill=INK, size=3),
    "title": Pen(fill=INK, size=4.5, bold=True),
}


class Polyline(NamedTuple):
    points: Sequence[PaperPoint]
    pen: str
    closed: bool = False

    def moved(self, x: float, y: float, heading: int = 1) -> Polyline:
        """The line moved, and turned half round first if the heading is -1."""
        points = [(x + heading * dx, y + heading * dy) for dx, dy in self.points]
        return self._replace(points=points)


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    pen: str

    def moved(self, x: float, y: float, heading: int = 1) -> Circle:
        return self._replace(x=x + heading * self.x, y=y + heading * self.y)


class DrawnText(NamedTuple):
    """Words, with `y` at their middle. They run right of `x` (1), left (-1) or are centred (0).

    With a `scale` it is smaller than its pen writes.
    """

    x: float
    y: float
    words: str
    pen: str
    side: int = 0
    scale: float = 1

    @property
    def size(self) -> float:
        return PENS[self.pen].size * self.scale

    @property
    def box(self) -> Box:
        width = text_width(self.words, self.pen) * self.scale
        left = self.x - width * (1 - self.side) / 2
        return Box(left, self.y - self.size / 2, left + width, self.y + self.size / 2)

    def moved(self, x: float, y: float) -> DrawnText:
        return self._replace(x=x + self.x, y=y + self.y)

    def fitted(self, width: float) -> DrawnText:
        """The text, made smaller if it would be wider than this."""
        return self._replace(scale=min(width / max(text_width(self.words, self.pen), 1), 1))


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def outline(self, pen: str) -> Polyline:
        left, top, right, bottom = self
        return Polyline([(left, top), (right, top), (right, bottom), (left, bottom)], pen, True)


Figure = Polyline | Circle
Shape = Figure | DrawnText
Layers = dict[str, list[Shape]]
"""Shapes by the name of their CAD layer, from the bottom up."""


def box_of(figures: Sequence[Figure]) -> Box:
    points: list[PaperPoint] = []
    for figure in figures:
        if isinstance(figure, Circle):
            x, y, radius, _ = figure
            points += [(x - radius, y - radius), (x + radius, y + radius)]
        else:
            points += figure.points
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


@lru_cache(4096)
def text_width(words: str, pen: str) -> float:
    """About how wide words are in DejaVu Sans, which stands in for Arial at worst."""
    return fsum(map(_letter_width, words)) * PENS[pen].size * (1.1 if PENS[pen].bold else 1)


def _letter_width(letter: str) -> float:
    letter = unicodedata.normalize("NFD", letter)[0]
    if letter in " .,:;'’!|/·ijlI":
        return 0.32
    if letter in "()-frt":
        return 0.4
    if letter in "mwMW@%" or not (letter.isascii() or letter == "–"):
        return 1
    return 0.76 if letter.isupper() or letter in "&<>=+#~^" else 0.635
