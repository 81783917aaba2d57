"""What the charts over distance are drawn with: colours, axes and SVG elements."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from etcs_codec.formats.plain import printable

LETTER_WIDTH = 6.4
INK, SOFT, RULE, WASH = "#1b2533", "#5a6678", "#e1e6ec", "#eef2f7"
LEFT, RIGHT = 84, 1076


class Axes(NamedTuple):
    """Metres from `LEFT` to `RIGHT`, and km/h from 0 at the y `bottom` up to the y `top`."""

    first_m: float
    last_m: float
    top_kmh: float
    top: int
    bottom: int

    def x(self, place_m: float) -> float:
        share = (place_m - self.first_m) / (self.last_m - self.first_m)
        return LEFT + (RIGHT - LEFT) * min(max(share, 0), 1)

    def y(self, kmh: float) -> float:
        return self.bottom - (self.bottom - self.top) * min(kmh / self.top_kmh, 1)

    def pair(self, place_m: float, kmh: float) -> str:
        """A point as a polyline or a polygon lists it."""
        return f"{self.x(place_m):.1f},{self.y(kmh):.1f}"

    def speed_lines(self, most: int) -> Iterator[Element]:
        """The level lines at round speeds, with their labels."""
        for kmh in ticks(0, self.top_kmh, most):
            y = self.y(kmh)
            yield shape("line", x1=LEFT, x2=RIGHT, y1=y, y2=y, stroke=RULE if kmh else SOFT)
            yield text(LEFT - 8, y + 4, str(kmh), text_anchor="end")


def ticks(low: float, high: float, most: int) -> Iterable[int]:
    """Round values along an axis, at most about so many."""
    steps = (size * 10**power for power in range(10) for size in (1, 2, 5))
    step = next(step for step in steps if (high - low) / step <= most)
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)


def text(x: float, y: float, words: str, **attributes: object) -> Element:
    """A label."""
    return shape("text", words, **{"x": x, "y": y, "fill": SOFT, **attributes})


def shape(tag: str, words: str = "", /, **attributes: object) -> Element:
    """An element, whose attributes have `_` for `-`."""
    element = Element(tag)
    for name, value in attributes.items():
        element.set(name.replace("_", "-"), f"{value:.1f}" if type(value) is float else str(value))
    element.text = printable(words)
    return element
