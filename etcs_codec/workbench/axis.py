"""A group's message as lanes along a distance axis, in metres from its location reference."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from etcs_codec.formats.text.group_view import group_text
from etcs_codec.information.groups import DIRECTIONS, GroupMessage
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import infill_of, profiles_of
from etcs_codec.information.records import Authority, Extent


@dataclass(frozen=True)
class AxisSpan:
    """A span in a lane. `end` is None if it has none; `level` is its height in a graph."""

    start: float
    end: float | None
    label: str
    level: float | None = None


@dataclass(frozen=True)
class AxisLane:
    """A lane along the axis. `marks` are places, each with its label."""

    name: str
    style: str
    spans: list[AxisSpan] = field(default_factory=list)
    marks: list[tuple[float, str]] = field(default_factory=list)


def group_view(message: GroupMessage) -> dict[str, Any]:
    """A chart for each direction, and for its infill, that has something to draw."""
    charts = []
    for direction in DIRECTIONS:
        named = [(f"{direction} direction", profiles_of(message, direction))]
        named += [
            (f"{direction} direction, infill from group {infill.reference}", infill)
            for infill in infill_of(message, direction)
        ]
        for name, profiles in named:
            lanes = [lane for lane in _lanes(profiles) if lane.spans or lane.marks]
            if lanes or profiles.unread:
                charts.append({"name": name, "lanes": lanes, "unread": profiles.unread})
    kind = "Loop" if message.is_loop else "Group"
    heard = f"{len(message.telegrams)} of {message.size} balise{'s' * (message.size > 1)}"
    return {
        "title": f"{kind} {message.identity}",
        "detail": "" if message.is_loop else heard,
        "charts": charts,
        "text": group_text(message).partition("\n")[2],
    }


def _lanes(profiles: Profiles) -> Iterator[AxisLane]:
    if profiles.authority:
        yield _authority(profiles.authority)
    speeds = [_span(each, f"{each.kmh:g} km/h", each.kmh) for each in profiles.speeds]
    yield AxisLane("Speed", "speed", speeds)
    slopes = [_span(each, _slope(each.permille), each.permille) for each in profiles.gradients]
    yield AxisLane("Gradient", "gradient", slopes)
    yield AxisLane("Links", "links", marks=[(k.distance_m, str(k.group)) for k in profiles.links])
    limits = [_span(each, f"{each.kmh:g} km/h") for each in profiles.restrictions]
    yield AxisLane("Restrictions", "restriction", limits)
    cleared = [] if (at := profiles.conditions_cleared_m) is None else [(at, "none from here")]
    yield AxisLane(
        "Conditions", "condition", [_span(c, c.name) for c in profiles.conditions], cleared
    )
    yield AxisLane("Modes", "condition", [_span(each, each.mode) for each in profiles.modes])


def _authority(authority: Authority) -> AxisLane:
    if authority.main_kmh == 0:
        return AxisLane("Authority", "stop", marks=[(0, "stop")])
    speed = f"{authority.main_kmh:g} km/h"
    end = f"LOA {authority.end_kmh:g} km/h" if authority.end_kmh else "EOA"
    places = (
        (authority.end_m, end),
        (authority.danger_point_m, "danger point"),
        (authority.overlap_m, "overlap"),
    )
    ends = authority.section_ends_m
    sections = [AxisSpan(start, to, speed) for start, to in zip((0, *ends), ends, strict=False)]
    marks = [(at, f"{name} {at:.10g} m") for at, name in places if at is not None]
    return AxisLane("Authority", "authority", sections, marks)


def _span(stretch: Extent, label: str, level: float | None = None) -> AxisSpan:
    return AxisSpan(
        stretch.start_m, None if stretch.end_m == math.inf else stretch.end_m, label, level
    )


def _slope(permille: float) -> str:
    return f"{permille:+g} ‰".replace("-", "−") if permille else "0 ‰"
