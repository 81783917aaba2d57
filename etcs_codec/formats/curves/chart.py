"""The speed-distance chart, as an SVG element that needs no style sheet, script or id."""

from __future__ import annotations

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element, tostring

from etcs_codec.formats.curves.svg import (
    INK,
    LEFT,
    LETTER_WIDTH,
    RIGHT,
    RULE,
    SOFT,
    WASH,
    Axes,
    shape,
    text,
    ticks,
)
from etcs_codec.formats.curves.tables import train_line
from etcs_codec.onboard.curves.envelope import CurvePoints, curve, envelope, start_m
from etcs_codec.onboard.curves.records import (
    END_OF_AUTHORITY,
    LIMIT_OF_AUTHORITY,
    Curves,
    Target,
)

_WIDTH, _HEIGHT = 1100, 590
_TOP, _BOTTOM = 104, 456
_GRADIENT_TOP, _GRADIENT_HEIGHT, _GROUP_TOP = 502, 24, 540
_SLIPPERY = "#cfe8f7"
# Each line's name in the legend, its colour, width and dashes.
_LINES = {
    "profile": ("Line speed", "#8b96a6", 1.2, "2 3"),
    "I": ("Indication", "#c9a100", 1.6, "none"),
    "P": ("Permitted", INK, 2.2, "none"),
    "W": ("Warning", "#f08a24", 1.2, "none"),
    "SBI": ("SBI", "#1c5fc4", 1.2, "none"),
    "EBI": ("EBI", "#b3261e", 1.6, "none"),
    "SBD": ("SBD", "#1c5fc4", 1, "6 4"),
    "EBD": ("EBD", "#b3261e", 1, "6 4"),
}
_LABELS = {END_OF_AUTHORITY: "EOA", LIMIT_OF_AUTHORITY: "LOA {:g}"}


def _points(axes: Axes, points: CurvePoints) -> str:
    """The points for SVG, without those that lie within a level run."""
    kept = points[:1] + [
        point
        for before, point, after in zip(points, points[1:], points[2:], strict=False)
        if not before[1] == point[1] == after[1]
    ]
    return " ".join(axes.pair(*point) for point in kept + points[-1:])


def chart(curves: Curves) -> str:
    first, last = start_m(curves), curves.ceiling[-1].end_m
    fastest = max(each.kmh for each in curves.ceiling)
    axes = Axes(
        first,
        last + max((last - first) * 0.03, 10),
        10 * math.ceil(fastest / 10 + 2.5),
        _TOP,
        _BOTTOM,
    )
    svg = shape("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {_WIDTH} {_HEIGHT}")
    svg.attrib |= {"role": "img", "font-size": "12", "font-family": "Segoe UI, Arial, sans-serif"}
    svg.append(shape("title", f"Braking curves: {curves.title}"))
    svg.append(shape("rect", width=_WIDTH, height=_HEIGHT, fill="#fff"))
    svg.append(text(LEFT, 26, curves.title, font_size=16, font_weight=600, fill=INK))
    svg.append(text(LEFT, 44, train_line(curves)))
    for layer in (_background, _axes, _lines, _targets, _gradients, _groups):
        svg.extend(layer(curves, axes))
    svg.extend(_legend(curves))
    return tostring(svg, encoding="unicode")


def _background(curves: Curves, axes: Axes) -> Iterator[Element]:
    outline = [(axes.first_m, 0), (axes.first_m, curves.ceiling[0].kmh)]
    outline += [
        (place, each.kmh) for each in curves.ceiling for place in (each.start_m, each.end_m)
    ]
    yield shape("polygon", points=_points(axes, [*outline, (outline[-1][0], 0)]), fill=WASH)
    for start, end in curves.reduced_adhesion:
        left, right = axes.x(start), axes.x(end)
        yield shape("rect", x=left, y=_BOTTOM - 18, width=right - left, height=18, fill=_SLIPPERY)
        if right - left > 60:
            yield text(left + 6, _BOTTOM - 5, "slippery")


def _axes(curves: Curves, axes: Axes) -> Iterator[Element]:
    yield from axes.speed_lines(10)
    for place in ticks(axes.first_m, axes.last_m, 12):
        x = axes.x(place)
        yield shape("line", x1=x, x2=x, y1=_TOP, y2=_BOTTOM + 5, stroke=RULE)
        yield text(x, _BOTTOM + 19, str(place), text_anchor="middle")
    yield text(LEFT - 8, _TOP - 12, "km/h", text_anchor="end")
    caption = f"metres from group {curves.groups[0][1]}"
    yield text((LEFT + RIGHT) / 2, _BOTTOM + 36, caption, text_anchor="middle")


def _lines(curves: Curves, axes: Axes) -> Iterator[Element]:
    for each in curves.speeds:
        if each.kmh <= axes.top_kmh:
            yield _line(
                "profile", _points(axes, [(each.start_m, each.kmh), (each.end_m, each.kmh)])
            )
    for target in curves.targets:
        for name in ("SBD", "EBD"):
            points = [point for point in curve(target, name) if point[1] <= target.approach_kmh]
            if points := [point for point in points if point[0] <= axes.last_m]:
                yield _line(name, _points(axes, points))
    for name in ("I", "W", "SBI", "EBI", "P"):
        yield _line(name, _points(axes, envelope(curves, name)))


def _targets(curves: Curves, axes: Axes) -> Iterator[Element]:
    marks = [(target.place_m, _label(target), target.kmh) for target in curves.targets]
    ends = [target.place_m for target in curves.targets if target.kind == END_OF_AUTHORITY]
    if curves.supervised_m is not None and curves.supervised_m not in ends:
        marks.append((curves.supervised_m, "SvL", 0))
    taken = [-math.inf, -math.inf]
    for place, label, kmh in sorted(marks):
        x, half = axes.x(place), len(label) * LETTER_WIDTH / 2
        row = next((row for row, edge in enumerate(taken) if x - half > edge), None)
        yield shape("line", x1=x, x2=x, y1=_TOP, y2=_BOTTOM, stroke=SOFT, stroke_width=0.6)
        dot = shape("circle", cx=x, cy=axes.y(kmh), r=3.5, fill=INK)
        dot.append(shape("title", f"{label} at {place:.0f} m"))
        yield dot
        if row is not None:
            taken[row] = x + half + 4
            yield text(x, _TOP - 4 - 14 * row, label, text_anchor="middle", fill=INK)


def _label(target: Target) -> str:
    return _LABELS.get(target.kind, "{:g}").format(target.kmh)


def _gradients(curves: Curves, axes: Axes) -> Iterator[Element]:
    middle = _GRADIENT_TOP + _GRADIENT_HEIGHT / 2 + 4
    yield text(LEFT - 8, middle, "Gradient ‰", text_anchor="end")
    for each in curves.gradients:
        left, right = axes.x(each.start_m), axes.x(each.end_m)
        label = f"{each.permille:+g}".replace("-", "−") if each.permille else "0"
        fill = "#fbe3d3" if each.permille < 0 else "#dcefdc" if each.permille else WASH
        box = shape("rect", x=left, y=_GRADIENT_TOP, width=right - left, height=_GRADIENT_HEIGHT)
        box.attrib |= {"fill": fill, "stroke": "#fff"}
        box.append(shape("title", f"{label} ‰ from {each.start_m:.0f} m"))
        yield box
        if right - left > len(label) * LETTER_WIDTH + 2:
            yield text((left + right) / 2, middle, label, text_anchor="middle", fill=INK)


def _groups(curves: Curves, axes: Axes) -> Iterator[Element]:
    yield text(LEFT - 8, _GROUP_TOP + 10, "Groups", text_anchor="end")
    edge = -math.inf
    for place, name in curves.groups:
        if place <= axes.last_m:
            x, half = axes.x(place), len(name) * LETTER_WIDTH / 2
            mark = shape("path", d=f"M{x:.1f},{_GROUP_TOP} l5,10 h-10 z", fill=SOFT)
            mark.append(shape("title", f"{name} at {place:.0f} m"))
            yield mark
            if x - half > edge:
                edge = x + half + 4
                yield text(x, _GROUP_TOP + 25, name, text_anchor="middle", font_size=11)


def _legend(curves: Curves) -> Iterator[Element]:
    x, y = float(LEFT), 62
    yield shape("rect", x=x, y=y - 6, width=22, height=12, fill=WASH, stroke=RULE)
    yield text(x + 28, y + 4, "MRSP")
    x += 84
    for name, (label, *_) in _LINES.items():
        yield _line(name, f"{x:.1f},{y} {x + 22:.1f},{y}")
        yield text(x + 28, y + 4, label)
        x += 50 + len(label) * LETTER_WIDTH
    if curves.release:
        yield text(RIGHT, y + 4, f"Release speed {curves.release.kmh:g} km/h", text_anchor="end")


def _line(name: str, points: str) -> Element:
    label, colour, width, dashes = _LINES[name]
    line = shape("polyline", points=points, fill="none", stroke=colour, stroke_width=width)
    line.attrib |= {"stroke-dasharray": dashes, "stroke-linejoin": "round"}
    line.append(shape("title", label))
    return line
