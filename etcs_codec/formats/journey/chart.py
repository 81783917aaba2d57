"""One train's journey over distance: its speed limits, its modes and its authorities."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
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
from etcs_codec.onboard.events import BRAKES, ERRORS, metres
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import ChartPoint, JourneyEvent
from etcs_codec.onboard.stored import before

FAULTS = (*ERRORS, *BRAKES, "timer", "emergency_stop", "difference")
"""The kinds of event that are marked."""
_WIDTH, _HEIGHT = 1100, 500
_TOP, _BOTTOM, _MODE_TOP, _AUTHORITY_TOP, _GROUP_TOP = 52, 272, 318, 354, 456
_LANES, _LANE_HEIGHT = 6, 15
_RECORDED, _ALARM, _AUTHORITY = "#1c5fc4", "#b3261e", "#2e7d4f"
_MODE_FILLS = {"FS": "#dcefdc", "TR": "#f6c9c5", "PT": "#fbe3d3", "OS": "#fff3d6", "SH": "#fff3d6"}


def _points(axes: Axes, points: Sequence[tuple[float, float]]) -> str:
    """The points for SVG, without those that fall on the one before."""
    return " ".join(pair for pair, _ in groupby(axes.pair(*point) for point in points))


def chart(follower: Follower, entries: Sequence[JourneyEvent]) -> str | None:
    """An SVG element; None where the log gives no locations to draw over."""
    if not follower.samples or not follower.is_located:
        return None
    state = follower.unit.state
    samples = [*follower.samples, follower.samples[-1]._replace(location_m=state.location_m)]
    end = state.svl_m or state.authority_end_m
    ahead = before(state.speed_profile, end) if end else ()
    places = [place for s in samples for place in (s.location_m, s.svl_m or s.end_m) if place]
    first, last = min(s.location_m for s in samples), max(places, default=0)
    speeds = [s.kmh or 0 for s in samples] + [s.kmh for s in ahead]
    fastest = max(speeds + [kmh for _, kmh in follower.speeds])
    last += max((last - first) * 0.02, 10)
    axes = Axes(first, max(last, first + 10), 10 * math.ceil(fastest / 10 + 1.5), _TOP, _BOTTOM)
    svg = shape("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {_WIDTH} {_HEIGHT}")
    svg.attrib |= {"role": "img", "font-size": "12"}
    svg.append(shape("title", "Speed limits and authorities over distance"))
    runs = list(_limits(samples))
    for steps in runs:
        outline = [(steps[0][0], 0), *steps, (steps[-1][0], 0)]
        svg.append(shape("polygon", points=_points(axes, outline), fill=WASH))
    svg.extend([*_axes(axes), *(_line(_points(axes, steps), INK) for steps in runs)])
    onward = [(place, s.kmh) for s in ahead for place in (s.start_m, s.end_m)]
    svg.append(_line(_points(axes, onward), INK, "5 4"))
    svg.append(_line(_points(axes, follower.speeds), _RECORDED))
    svg.extend([*_modes(samples, axes), *_authorities(samples, axes), *_marks(entries, axes)])
    svg.extend(_legend(has_speeds=bool(follower.speeds)))
    return tostring(svg, encoding="unicode")


def _limits(samples: Sequence[ChartPoint]) -> Iterator[list[tuple[float, float]]]:
    """The speed limit as steps, in runs that end where there is none."""

    def is_drawn(pair: tuple[ChartPoint, ChartPoint]) -> bool:
        return pair[0].kmh is not None and pair[0].location_m <= pair[1].location_m

    for drawn, pairs in groupby(pairwise(samples), key=is_drawn):
        if drawn:
            yield [(s.location_m, a.kmh or 0) for a, b in pairs for s in (a, b)]


def _axes(axes: Axes) -> Iterator[Element]:
    yield from axes.speed_lines(8)
    for place in ticks(axes.first_m, axes.last_m, 12):
        x = axes.x(place)
        yield shape("line", x1=x, x2=x, y1=_BOTTOM, y2=_BOTTOM + 5, stroke=SOFT)
        yield shape("line", x1=x, x2=x, y1=_AUTHORITY_TOP - 6, y2=_GROUP_TOP - 6, stroke=RULE)
        yield text(x, _BOTTOM + 19, str(place), text_anchor="middle")
    yield text((LEFT + RIGHT) / 2, _BOTTOM + 36, "metres", text_anchor="middle")
    rows = {_TOP - 14: "km/h", _MODE_TOP + 15: "Mode", _AUTHORITY_TOP + 8: "Authority"}
    for y, label in (rows | {_GROUP_TOP + 10: "Groups"}).items():
        yield text(LEFT - 8, y, label, text_anchor="end")


def _modes(samples: Sequence[ChartPoint], axes: Axes) -> Iterator[Element]:
    starts = [next(same) for _, same in groupby(samples, key=lambda sample: sample.mode)]
    for start, end in pairwise([*starts, samples[-1]]):
        left = axes.x(start.location_m)
        width = max(axes.x(end.location_m) - left, 2.0)
        box = shape("rect", x=left, y=_MODE_TOP, width=width, height=22)
        box.set("fill", _MODE_FILLS.get(start.mode, RULE))
        yield _titled(box, f"{start.mode} from {metres(start.location_m)}")
        if width > 3 * LETTER_WIDTH:
            yield text(left + width / 2, _MODE_TOP + 15, start.mode, text_anchor="middle", fill=INK)


def _authorities(samples: Sequence[ChartPoint], axes: Axes) -> Iterator[Element]:
    """Each authority from where it came to its end, and lighter on to its supervised location."""
    given = (next(same) for _, same in groupby(samples, key=lambda s: (s.end_m, s.svl_m)))
    held = ((s, s.end_m) for s in given if s.end_m is not None)
    for index, (sample, end) in enumerate(held):
        y = _AUTHORITY_TOP + index % _LANES * _LANE_HEIGHT
        left, right = sorted((axes.x(sample.location_m), axes.x(end)))
        bar = shape("rect", x=left, y=y, width=max(right - left, 2.0), height=8, fill=_AUTHORITY)
        yield _titled(bar, f"at {metres(sample.location_m)}: to {metres(end)}")
        if sample.svl_m and sample.svl_m > end:
            width = axes.x(sample.svl_m) - axes.x(end)
            beyond = shape("rect", x=axes.x(end), y=y, width=width, height=8, fill="#a9d3b8")
            yield _titled(beyond, f"supervised to {metres(sample.svl_m)}")


def _marks(entries: Sequence[JourneyEvent], axes: Axes) -> Iterator[Element]:
    edge, drawn, group = -math.inf, set(), None
    for entry in entries:
        is_new_group = entry.kind == "balise" and entry.nid_bg != group
        if entry.location_m is None or not (is_new_group or entry.kind in FAULTS):
            continue
        x, group = axes.x(entry.location_m), entry.nid_bg if is_new_group else group
        if (round(x), is_new_group) in drawn:
            continue
        drawn.add((round(x), is_new_group))
        if not is_new_group:
            yield shape("line", x1=x, x2=x, y1=_TOP, y2=_BOTTOM, stroke=_ALARM, stroke_width=0.7)
            dot = shape("circle", cx=x, cy=_TOP, r=4, fill=_ALARM)
            yield _titled(dot, f"{metres(entry.location_m)}: {entry.detail}")
            continue
        mark = shape("path", d=f"M{x:.1f},{_GROUP_TOP} l5,10 h-10 z", fill=SOFT)
        yield _titled(mark, f"group {group} at {metres(entry.location_m)}")
        if x - (half := len(str(group)) * LETTER_WIDTH / 2) > edge:
            edge = x + half + 4
            yield text(x, _GROUP_TOP + 25, str(group), text_anchor="middle", font_size=11)


def _legend(*, has_speeds: bool) -> Iterator[Element]:
    keys = [("Speed limit", INK, "none"), ("Held ahead at the end", INK, "5 4")]
    keys += [("Recorded speed", _RECORDED, "none")] * has_speeds
    x = float(LEFT)
    for label, colour, dashes in keys:
        yield _line(f"{x},18 {x + 22},18", colour, dashes)
        yield text(x + 28, 22, label)
        x += 50 + len(label) * LETTER_WIDTH
    yield shape("circle", cx=x + 10, cy=18, r=4, fill=_ALARM)
    yield text(x + 22, 22, "Fault, time-out, stop or difference")


def _line(points: str, colour: str, dashes: str = "none") -> Element:
    style = {"stroke": colour, "stroke_width": 1.8, "stroke_dasharray": dashes}
    return shape("polyline", points=points, fill="none", **style)


def _titled(element: Element, words: str) -> Element:
    element.append(shape("title", words))
    return element
