"""One edit of a generated line, as a design engineer makes them."""

from dataclasses import replace
from typing import NamedTuple

from planning.relabelling import clear_spots, jumped

from etcs_codec.track import (
    Condition,
    Jump,
    Line,
    PinnedGroup,
    Points,
    Signal,
    SignalRoute,
    SpeedLimit,
    Track,
    line_faults,
)
from etcs_codec.track.rails.railway import Railway


def _same_km(track, km, direction):
    return track, km, direction, 0


class Edited(NamedTuple):
    """`move` gives the new label of a spot, and `signals` the new index of each old signal."""

    line: Line
    signals: dict
    move: object = _same_km


def _edited(line, **sheets):
    return Edited(replace(line, **sheets), {n: n for n in range(len(line.signals))})


def _spot(line, random, clear_m=0):
    """A track, and a km on it that is clear of signals, points and its ends."""
    track = random.choice([t for t in line.tracks if t.to_m - t.from_m > 2000])
    own = clear_spots(line, track.axis, step=37)
    return track, random.choice([at for at in own if track.from_m < at < track.to_m - clear_m])


def _one_changed(rows, random, change):
    index = random.randrange(len(rows))
    return [change(row) if n == index else row for n, row in enumerate(rows)]


def add_signal(line, random):
    track, at = _spot(line, random)
    ways = ["nominal", "reverse"] if track.direction == "both" else [track.direction]
    new = Signal("NEW", "block", at, track.name, random.choice(ways))
    signals = {n: n + 1 for n in range(len(line.signals))}
    return Edited(replace(line, signals=[new, *line.signals]), signals)


def remove_signal(line, random):
    gone = random.randrange(len(line.signals))
    left = [n for n in range(len(line.signals)) if n != gone]
    signals = [line.signals[n] for n in left]
    return Edited(replace(line, signals=signals), {old: new for new, old in enumerate(left)})


def rename_signal(line, random):
    signals = _one_changed(line.signals, random, lambda row: replace(row, name="RENAMED"))
    return _edited(line, signals=signals)


def move_signal(line, random):
    by = random.choice([-60, -12, -3, 2, 15, 45])
    moved = _one_changed(line.signals, random, lambda s: replace(s, position_m=s.position_m + by))
    return _edited(line, signals=moved)


def set_a_signals_own_value(line, random):
    own = random.choice([{"offset_m": 30}, {"infill_m": 0}, {"infill_m": 420}, {"overlap_m": 80}])
    return _edited(line, signals=_one_changed(line.signals, random, lambda s: replace(s, **own)))


def pin_a_group(line, random):
    track, at = _spot(line, random)
    return _edited(line, groups=[*line.groups, PinnedGroup(9000, track.name, at, "nominal")])


def limit_speed(line, random):
    track, at = _spot(line, random, 400)
    limit = SpeedLimit(at, at + 400, random.choice([30, 70]), axis=track.axis)
    return _edited(line, speeds=[*line.speeds, limit])


def change_line_speed(line, random):
    speed = random.choice([60, 140, 250])
    tracks = _one_changed(line.tracks, random, lambda row: replace(row, speed_kmh=speed))
    return _edited(line, tracks=tracks)


def change_gradient(line, random):
    by = random.choice([-6, 4])
    rows = _one_changed(line.gradients, random, lambda r: replace(r, permille=r.permille + by))
    return _edited(line, gradients=rows)


def add_condition(line, random):
    track, at = _spot(line, random, 400)
    new = Condition("NEW", random.choice(["tunnel", "neutral"]), at, at + 400, axis=track.axis)
    return _edited(line, conditions=[*line.conditions, new])


def remove_condition(line, random):
    gone = random.choice(line.conditions)
    return _edited(line, conditions=[row for row in line.conditions if row != gone])


def add_siding(line, random):
    track, at = _spot(line, random, 400)
    siding = Track("new siding", at + 40, at + 400, 30, axis=track.axis, routes=False)
    points = Points("NEW", at, track.name, at + 40, siding.name, 30)
    return _edited(line, tracks=[*line.tracks, siding], points=[points, *line.points])


def remove_points(line, random):
    gone = random.choice(line.points)
    return _edited(line, points=[row for row in line.points if row != gone])


def change_points_speed(line, random):
    points = _one_changed(line.points, random, lambda row: replace(row, diverging_speed_kmh=40))
    return _edited(line, points=points)


def list_one_route(line, random):
    def name(located):
        return f"{located.signal.name}@{located.signal.position_m / 1000}@{located.signal.track}"

    signalling = Railway(line).signalling
    located = random.choice(
        [located for located in signalling.located_signals if located.signal.is_main]
    )
    path, end, _ = random.choice([block for block in signalling.routes_from(located) if block.end])
    via = [line.points[index].name for index in path.points]
    route = SignalRoute(name(located), name(end), via, speed_kmh=random.choice([None, 45]))
    return _edited(line, routes=[*line.routes, route])


def relabel_km(line, random):
    """A jump that moves no rail: all beyond it has other km."""
    track, at = _spot(line, random)
    other, move = jumped(line, track.axis, at, random.choice([50, 1234, -50]))
    return _edited(line)._replace(line=other, move=move)


def declare_jump(line, random):
    """A jump that was left out: the km stay, and the rails are shorter than was thought."""
    track, at = _spot(line, random)
    return _edited(line, jumps=[Jump(at, at + 30, axis=track.axis)])


EDITS = [
    *(add_signal, remove_signal, rename_signal, move_signal, limit_speed, change_line_speed),
    *(change_gradient, add_condition, remove_condition, add_siding, remove_points),
    *(change_points_speed, list_one_route, relabel_km, declare_jump),
    *(set_a_signals_own_value, pin_a_group),
]


def edited(line, edit, random):
    """None if a few tries give no sound line."""
    for _ in range(5):
        try:
            result = edit(line, random)
        except (IndexError, ValueError):  # The line has no such row to choose.
            continue
        if result.line != line and not line_faults(result.line):
            return result
    return None
