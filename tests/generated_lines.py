"""Invented lines for property tests: `lines()` draws a `Line` with no faults.

A line is stations with open line between them. Stations have loops, stub sidings and crossovers;
the open line is single or double, one-way or both, with block signals, and may have a branch, or a
spur between a distant signal and its entry signal. A level may change just before the line ends.
Signals leave room for their groups, so a plan of such a line has no error notes.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from itertools import pairwise

from hypothesis import strategies as st

from etcs_codec.track import (
    Condition,
    Gradient,
    LevelArea,
    Line,
    Points,
    Signal,
    SpeedLimit,
    Track,
)

STATION_M = 2000  # From one entry signal to the opposite one.
LEVELS = [("1",), ("2",), ("0",), ("2", "1"), ("1", "0"), ("STM 20", "0")]


@dataclass
class Sheets:
    tracks: list = field(default_factory=list)
    points: list = field(default_factory=list)
    signals: list = field(default_factory=list)
    open_line: list = field(default_factory=list)
    """The middle of each stretch between stations: where a level may change."""

    def connect(self, from_m, from_track, to_m, to_track, speed):
        name = f"P{len(self.points) + 1}"
        self.points.append(Points(name, from_m, from_track, to_m, to_track, speed))

    def signal(self, kind, position_m, track, direction):
        # Names repeat from station to station, as they do on real lines.
        number = 2 if direction == "nominal" else 1
        name = {"distant": "E'", "entry": "E", "exit": "S", "block": f"B{position_m // 100:.0f}-"}
        self.signals.append(
            Signal(f"{name[kind]}{number}/{track}", kind, position_m, track, direction)
        )


def _way(mains, name="1"):
    """The direction of a main track, and of the tracks that leave it."""
    return "both" if len(mains[name]) == 2 else mains[name][0]


def _station(draw, sheets, start, mains, index):
    """Entry signals at both ends, exit signals on every track, and points between them."""
    diverging = st.sampled_from([30, 50, 63, 100])
    platforms = dict(mains)
    if draw(st.booleans()):
        length = draw(st.sampled_from([0, 45, 60]))
        sheets.tracks.append(Track("3", start + 560, start + 1440, draw(diverging), _way(mains)))
        sheets.connect(start + 560 - length, "1", start + 560, "3", draw(diverging))
        sheets.connect(start + 1440, "3", start + 1440 + length, "1", draw(diverging))
        platforms["3"] = mains["1"]
    if draw(st.integers(0, 3)) == 3:
        name = f"siding {index}"
        sheets.tracks.append(Track(name, start + 480, start + 1300, 30, _way(mains)))
        sheets.connect(start + 440, "1", start + 480, name, 30)
        platforms[name] = mains["1"][1:]
    if len(mains) == 2:
        for offset in (200, STATION_M - 260):
            for one, other in draw(st.sampled_from([(), ["12"], ["21"], ["12", "21"]])):
                sheets.connect(start + offset, one, start + offset + 60, other, draw(diverging))
    half_platform = draw(st.sampled_from([60, 200, Decimal("310.5")]))
    for track, directions in platforms.items():
        for direction in directions:
            side = 1 if direction == "nominal" else -1
            middle = start + STATION_M // 2
            sheets.signal("exit", middle + side * half_platform, track, direction)
            if track in mains:
                sheets.signal("entry", middle - side * STATION_M // 2, track, direction)


def _open_line(draw, sheets, start, mains, *, after_station, before_station, spurs):
    """Blocks, and the distant signals of the stations at each end. Returns where it ends."""
    blocks = draw(st.lists(st.sampled_from([700, 1200, 1500, 2100, 4300]), max_size=2))
    warning = draw(st.sampled_from([800, 1500]))
    has_spur = spurs and before_station and draw(st.integers(0, 2)) == 2
    if has_spur:
        warning = 3400  # Far enough for a relocation group before the spur's points.
    end = start + sum(blocks) + 2 * warning + 600
    if has_spur:
        way = draw(st.sampled_from([_way(mains), "nominal", "reverse"]))
        sheets.tracks.append(Track("spur", end - 650, end - 100, 30, way))
        sheets.connect(end - 700, "1", end - 650, "spur", 30)
    for track, directions in mains.items():
        for direction in directions:
            at = start + warning + 300
            for length in blocks:
                sheets.signal(
                    "block", at + (0 if direction == "nominal" else length), track, direction
                )
                at += length
            if direction == "nominal" and before_station:
                sheets.signal("distant", end - warning, track, direction)
            if direction == "reverse" and after_station:
                sheets.signal("distant", start + warning, track, direction)
    sheets.open_line.append(start + warning + 300 + (blocks[0] // 2 if blocks else 0))
    return end


def _branch(draw, sheets, station, mains):
    """A single track from the far end of a station to a buffer stop, with its own entry signal."""
    start = station + STATION_M - 100
    end = start + draw(st.sampled_from([900, 2600]))
    sheets.tracks.append(Track("branch", start, end, 80, _way(mains)))
    sheets.connect(start - 50, "1", start, "branch", 50)
    if "reverse" in mains["1"]:
        sheets.signal("entry", start + 150, "branch", "reverse")


def _gradients(draw, start, end):
    step = draw(st.sampled_from([None, 350, 900, 4000]))
    if step is None:
        return [Gradient(start, end, 0)]
    values = st.sampled_from([0, 2, -3, Decimal("7.5"), Decimal("-12.3"), 18, -25])
    pattern = draw(st.lists(values, min_size=2, max_size=5))
    edges = [start + n * step for n in range(int((end - start) // step) + 1)]
    stretches = pairwise(dict.fromkeys([*edges, end]))
    rows = [Gradient(a, b, pattern[n % len(pattern)]) for n, (a, b) in enumerate(stretches)]
    return rows + [Gradient(a, b, draw(values), (track,)) for a, b, track in _own(draw, start, end)]


def _own(draw, start, end):
    if not draw(st.booleans()):
        return []
    at = start + draw(st.integers(0, int(end - start) - 700))
    return [(at, at + 700, "1")]


def _stretches(draw, start, end, lengths, most):
    for _ in range(draw(st.integers(0, most))):
        length = draw(st.sampled_from(lengths))
        at = start + draw(st.integers(0, int(end - start - length) // 50)) * 50
        yield at, at + length


def _levels(draw, sheets, start, end):
    near_the_end = [end - 80] if draw(st.integers(0, 2)) == 2 else []
    edges = [start, *sheets.open_line, *near_the_end, end]
    rows = []
    for low, high in pairwise(edges):
        levels = draw(st.sampled_from(LEVELS))
        rows.append(LevelArea(low, high, levels, draw(st.sampled_from([7, 8]))))
    return rows


@st.composite
def lines(draw, *, most_stations=2, levels=None):
    """`levels` says whether the line has level areas; by default some have."""
    if levels is None:
        levels = draw(st.integers(0, 3)) == 3
    sheets = Sheets()
    # A spur may lie before the first signal of a level 1 area, which is an error.
    open_line = partial(_open_line, draw, sheets, spurs=not levels)
    both = ("nominal", "reverse")
    mains = draw(
        st.sampled_from([{"1": both}, {"1": both, "2": both}, {"1": both[:1], "2": both[1:]}])
    )
    start = at = draw(st.sampled_from([0, 17_228, Decimal("97000.4")]))
    if draw(st.booleans()):
        at = open_line(at, mains, after_station=False, before_station=True)
    else:
        at += 400
    count = draw(st.integers(1, most_stations))
    for index in range(count):
        _station(draw, sheets, at, mains, index)
        if index == 0 and draw(st.integers(0, 3)) == 3:
            _branch(draw, sheets, at, mains)
        at += STATION_M
        is_last = index == count - 1
        at = open_line(at, mains, after_station=True, before_station=not is_last)
    end = max([at] + [track.to_m for track in sheets.tracks])
    speed = draw(st.sampled_from([160, 80, 123, 220]))
    sheets.tracks += [
        Track(name, start, end, speed, _way(mains, name), main=True) for name in mains
    ]

    some_tracks = st.sampled_from([(), (), ("1",)])
    speeds = [
        SpeedLimit(a, b, draw(st.sampled_from([40, 72, 100])), draw(some_tracks))
        for a, b in _stretches(draw, start, end, [100, Decimal("433.3"), 1500], 3)
    ]
    kinds = st.sampled_from(["tunnel", "tunnel", "viaduct", "neutral"])
    conditions = [
        Condition(f"C{n}", draw(kinds), a, b, draw(some_tracks))
        for n, (a, b) in enumerate(_stretches(draw, start, end, [150, 200, 420, 1300], 6))
    ]
    return Line(
        name="Invented line",
        nid_c=draw(st.sampled_from([0, 357])),
        first_nid_bg=draw(st.sampled_from([1, 5000])),
        rbc_id=7,
        rbc_number=draw(st.sampled_from([None, "0034910000000"])),
        tracks=sheets.tracks,
        points=sheets.points,
        signals=sheets.signals,
        gradients=_gradients(draw, start, end),
        speeds=speeds,
        conditions=conditions,
        levels=_levels(draw, sheets, start, end) if levels else (),
    )
