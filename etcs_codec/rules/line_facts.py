"""What a plan's line says about a place."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from etcs_codec.rules.rule import NotChecked
from etcs_codec.rules.subjects import Survey
from etcs_codec.track.layout import Layout
from etcs_codec.track.line import Direction, Line, Points, Signal, SpeedLimit, Track, km, sign
from etcs_codec.track.plan import Case, Group, Plan

_HAIR = Decimal("0.001")


def line_speed(line: Line, track: str, position_m: Decimal) -> float:
    """In km/h; where two speeds meet, the lower."""
    rows = (row for row in _speed_rows(line, track) if row.from_m <= position_m <= row.to_m)
    return float(min((row.speed_kmh for row in rows), default=0))


def _route_parts(
    line: Line, group: Group, case: Case
) -> Iterator[tuple[str | Points, Decimal, Decimal]]:
    """The tracks, by name, and the points of a case's route, each with its ends by chainage."""
    layout, track, start = Layout(line), group.track, group.position_m
    for points in (line.points[index] for index in case.points):
        ends = layout.ends(points)
        assert ends is not None
        entry, leaving = ends[:: sign(group.direction)]
        yield track, min(start, entry.position_m), max(start, entry.position_m)
        yield points, ends[0].position_m, ends[1].position_m
        track, start = leaving
    end = _next_choice(line, group) if case.end_m is None else case.end_m
    yield track, min(start, end), max(start, end)


def _next_choice(line: Line, group: Group) -> Decimal:
    """Where the first points or end of track lie ahead of a group: any route goes that far."""
    joints = [(p.from_track, p.from_m) for p in line.points]
    joints += [(p.to_track, p.to_m) for p in line.points]
    joints += [(row.name, end) for row in line.tracks for end in (row.from_m, row.to_m)]
    way = sign(group.direction)
    ahead = [at for name, at in joints if name == group.track and at * way > group.position_m * way]
    return min(ahead, key=lambda at: at * way, default=group.position_m)


def route_speeds(
    line: Line, group: Group, case: Case
) -> Iterator[tuple[str, Decimal, Decimal, Decimal]]:
    """What limits the speed on a case's route: its name, its ends by chainage, and its km/h."""
    for part, low, high in _route_parts(line, group, case):
        if isinstance(part, Points):
            yield f"points {part.name}", low, high, part.diverging_speed_kmh
            continue
        for row in _speed_rows(line, part):
            if row.from_m < high and low < row.to_m and low < high:
                yield f"track {part}", max(low, row.from_m), min(high, row.to_m), row.speed_kmh


def route_gradients(
    line: Line, group: Group, case: Case
) -> Iterator[tuple[Decimal, Decimal, Decimal]]:
    """The slopes of a case's route: their ends by chainage, and per mille uphill for the train.

    Over points, those of both tracks count.
    """
    for part, low, high in _route_parts(line, group, case):
        rows = [row for row in line.gradients if row.from_m < high and low < row.to_m]
        edges = {at for row in rows for at in (row.from_m, row.to_m) if low < at < high}
        for track in (part.from_track, part.to_track) if isinstance(part, Points) else (part,):
            for start, end in pairwise(sorted({low, high, *edges})):
                here = [row for row in rows if row.from_m <= start < row.to_m]
                own = [row for row in here if track in row.tracks]
                for row in own or (row for row in here if not row.tracks):
                    yield start, end, row.permille * sign(group.direction)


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
