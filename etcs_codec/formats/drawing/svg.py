"""Shapes as SVG. Each pen is a class, which `pen_styles` gives its look."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from etcs_codec.formats.drawing.shapes import (
    OCCUPANCY_COLOURS,
    PENS,
    Circle,
    DrawnText,
    Figure,
    Shape,
)
from etcs_codec.formats.drawing.sheets import HEIGHT, WIDTH, PlacedShapes
from etcs_codec.formats.plain import printable

_ANCHORS = {-1: ' text-anchor="end"', 0: ' text-anchor="middle"', 1: ""}
_FONTS = "Arial,'Liberation Sans',sans-serif"
_BASELINE = 0.35  # How far below a text's middle its baseline lies, as a share of its size.


def pen_styles() -> str:
    rules = []
    for name, pen in PENS.items():
        rule = f"fill:{pen.fill or 'none'};"
        if pen.size:
            rule += f"font:{700 if pen.bold else 400} {pen.size}px {_FONTS}"
        else:
            rule += f"stroke:{pen.colour};stroke-width:{pen.width};stroke-linejoin:round"
        if pen.dashes:
            rule += ";stroke-dasharray:{} {}".format(*pen.dashes)
        rules.append(f"svg .pen-{name}{{{rule}}}")
    rules += [f".{name}{{--fill:{colour}}}" for name, colour in OCCUPANCY_COLOURS.items()]
    return "\n".join(rules)


def sheet_svg(sheet: Iterable[PlacedShapes]) -> str:
    parts = [f'<svg class="sheet" viewBox="0 0 {WIDTH} {HEIGHT}">']
    for layers, x, y, scale in sheet:
        parts.append(f'<g transform="translate({x:.2f} {y:.2f}) scale({scale:.4f})">')
        for layer, shapes in layers.items():
            parts += [f'<g data-layer="{layer}">', *_elements(shapes), "</g>"] * bool(shapes)
        parts.append("</g>")
    return "".join([*parts, "</svg>"])


def path_of(figure: Figure) -> str:
    if isinstance(figure, Circle):
        x, y, r, _ = figure
        arc = f"a{_n(r)} {_n(r)} 0 1 0"
        return f"M{_n(x - r)} {_n(y)}{arc} {_n(2 * r)} 0{arc} {_n(-2 * r)} 0z"
    return f"M{' '.join(f'{_n(x)} {_n(y)}' for x, y in figure.points)}{'z' * figure.closed}"


def _elements(shapes: Iterable[Shape]) -> Iterator[str]:
    for pen, alike in groupby(shapes, lambda shape: shape.pen):
        paths = []
        for shape in alike:
            if isinstance(shape, DrawnText):
                size = f' style="font-size:{_n(shape.size)}px"' * (shape.scale != 1)
                place = f'x="{_n(shape.x)}" y="{_n(shape.y + _BASELINE * shape.size)}"'
                words = escape(printable(shape.words), quote=False)
                yield f'<text class="pen-{pen}" {place}{_ANCHORS[shape.side]}{size}>{words}</text>'
            else:
                paths.append(path_of(shape))
        if paths:
            yield f'<path class="pen-{pen}" d="{"".join(paths)}"/>'


def _n(number: float) -> str:
    return f"{round(number, 2) + 0.0:.7g}"
