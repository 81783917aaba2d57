"""What the charts over distance are drawn with: colours, ticks and SVG elements."""

from __future__ import annotations

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from etcs_codec.formats.plain import printable

LETTER_WIDTH = 6.4
INK, SOFT, RULE, WASH = "#1b2533", "#5a6678", "#e1e6ec", "#eef2f7"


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
