"""What a plan's line says about a place."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.rules.rule import NotChecked
from etcs_codec.rules.subjects import Survey
from etcs_codec.track.layout import Layout
from etcs_codec.track.line import Direction, Line, Signal, SpeedLimit, Track, km, sign
from etcs_codec.track.plan import Case, Group, Plan

_HAIR = Decimal("0.001")


def line_speed(line: Line, track: str, position_m: Decimal) -> float:
    """In km/h; where two speeds meet, the lower."""
    rows = (row for row in _speed_rows(line, track) if row.from_m <= position_m <= row.to_m)
    return float(min((row.speed_kmh for row in rows), default=0))


def route_speeds(
    line: Line, group: Group, case: Case
) -> Iterator[tuple[str, Decimal, Decimal, Decimal]]:
    """What limits the speed on a case's route: its name, its ends by chainage, and its km/h."""
    layout, track, start = Layout(line), group.track, group.position_m
    for points in (line.points[index] for index in case.points):
        ends = layout.ends(points)
        assert ends is not None
        entry, leaving = ends[:: sign(group.direction)]
        yield from _track_speeds(line, track, start, entry.position_m)
        low, high = (end.position_m for end in ends)
        yield f"points {points.name}", low, high, points.diverging_speed_kmh
        track, start = leaving
    yield from _track_speeds(line, track, start, start if case.end_m is None else case.end_m)


def _track_speeds(
    line: Line, track: str, *ends_m: Decimal
) -> Iterator[tuple[str, Decimal, Decimal, Decimal]]:
    for row in _speed_rows(line, track):
        low, high = max(min(ends_m), row.from_m), min(max(ends_m), row.to_m)
        if low < high:
            yield f"track {track}", low, high, row.speed_kmh


def _speed_rows(line: Line, track: str) -> list[Track | SpeedLimit]:
    limits = (limit for limit in line.speeds if not limit.tracks or track in limit.tracks)
    return [*(row for row in line.tracks if row.name == track), *limits]


def levels_at(plan: Plan, position_m: Decimal) -> set[str]:
    """The levels that a place is equipped for; on a border, those that both sides have."""
    before, after = (priorities_at(plan, position_m + side * _HAIR) for side in (-1, 1))
    return set(before) & set(after)


def priorities_at(plan: Plan, position_m: Decimal) -> tuple[str, ...]:
    """The levels of a place, highest priority first."""
    areas = (area for area in plan.line.levels if area.from_m <= position_m <= area.to_m)
    return next((area.levels for area in areas), (str(plan.level),))


def is_open(line: Line, track: str, position_m: Decimal, direction: Direction) -> bool:
    """Whether routes may take a track in this direction there."""
    return any(
        row.name == track
        and row.from_m <= position_m <= row.to_m
        and row.direction in (direction, "both")
        for row in line.tracks
    )


def parameter(plan: Plan, name: str) -> float:
    """A value that the sources leave open, as the plan was made with it."""
    values = dict(plan.parameters)
    if name not in values:
        raise NotChecked(f"the plan has no parameter {name}")
    return float(values[name])


def braking_distance(kmh: float, deceleration: float) -> float:
    """On level track and with no delay, so the least that any method can give."""
    return (kmh / 3.6) ** 2 / (2 * deceleration)


def signal_place(survey: Survey, signal: Signal) -> str:
    return f"{survey.name}, signal {signal.name} at {km(signal.position_m)}"
