"""Invented lines that no single run of km describes: branches, triangles, slips and rings.

`network_line(random)` has geometry alone. `engineered(line, random)` adds what an engineer decides.
Signals leave room for their groups, so a plan of such a line has no error notes.
"""

from dataclasses import replace
from itertools import pairwise

from hypothesis import strategies as st

from etcs_codec.track import (
    Condition,
    Gradient,
    Join,
    Line,
    Points,
    Signal,
    SignalRoute,
    SpeedLimit,
    Track,
    TrainType,
)
from etcs_codec.track.rails.railway import Railway

MAIN_M = 12_000


class _Layout:
    def __init__(self, random):
        self.random = random
        self.tracks, self.points, self.signals, self.joins = [], [], [], []

    def track(self, name, length, speed, *, start=0):
        ends = {end: self.random.choice(["buffer", "open"]) for end in ("from_end", "to_end")}
        self.tracks.append(Track(name, start, start + length, speed, axis=name.lower(), **ends))

    def connect(self, one, other, length=None):
        """Each end is a track, a position and a facing."""
        length = self.random.choice([30, 45]) if length is None else length
        name, speed = f"P{len(self.points) + 1}", self.random.choice([30, 50, 80])
        facings = {"from_facing": one[2], "to_facing": other[2]}
        ends = one[1], one[0], other[1], other[0]
        self.points.append(Points(name, *ends, speed, true_length_m=length, **facings))

    def guard(self, track, *signals):
        """Each is a position, negative for a reverse signal."""
        for at in signals:
            name, kind = f"{track}{len(self.signals)}", self.random.choice(["entry", "block"])
            direction = "nominal" if at > 0 else "reverse"
            self.signals.append(Signal(name, kind, abs(at), track, direction))


def network_line(random, *, loops=True):
    """Without `loops`, no train can pass a place twice."""
    layout = _Layout(random)
    layout.track("M", MAIN_M, random.choice([100, 160]))
    layout.guard("M", 1200, 3700, -5600, 7700, -8400, -10_800)
    layout.track("B", 5000, 80, start=random.choice([0, 40_000]))
    start = int(layout.tracks[-1].from_m)
    layout.guard("B", -(start + 1300), start + 2400)
    layout.connect(("M", 4000, "nominal"), ("B", start, "reverse"))
    if random.random() < 0.7:
        length = random.choice([500, 870])
        layout.track("E", length, 60)
        layout.connect(("M", 5300, "reverse"), ("E", 0, "reverse"))
        layout.connect(("E", length, "nominal"), ("B", start + 1000, "reverse"))
    if random.random() < 0.6:
        layout.track("X", 3000, 60)
        layout.guard("X", 1200, -1800)
        slips = [("nominal", "reverse"), ("reverse", "nominal")]
        for one, other in random.choice([slips[:1], slips[1:], slips]):
            layout.connect(("M", 8000, one), ("X", 1500, other), 0)
    if loops and random.random() < 0.4:
        layout.connect(("B", start + 3000, "nominal"), ("B", start + 5000, "nominal"))
        layout.guard("B", start + 4700, -(start + 3300))
    if loops and random.random() < 0.25:
        layout.joins.append(Join("M", MAIN_M, "M", 0))
    gradients, speeds, conditions = [], [], []
    for track in layout.tracks:
        low, high, axis = int(track.from_m), int(track.to_m), track.axis
        edges = sorted({low, high, *(random.randrange(low, high, 10) for _ in range(3))})
        gradients += [
            Gradient(a, b, random.randint(-12, 12), axis=axis) for a, b in pairwise(edges)
        ]
        at = random.randrange(low, high - 300, 10)
        speeds.append(SpeedLimit(at, at + 300, random.choice([40, 70]), axis=axis))
        if high - low >= 5000 and random.random() < 0.6:
            at, kind = low + random.randrange(2600, 4500, 50), random.choice(["tunnel", "neutral"])
            conditions.append(Condition(f"C{axis}", kind, at, at + 400, axis=axis))
    return Line(
        name="Invented junction",
        tracks=layout.tracks,
        points=layout.points,
        joins=layout.joins,
        signals=layout.signals,
        gradients=gradients,
        speeds=speeds,
        conditions=conditions,
        rbc_id=7,
    )


def network_lines(**options):
    return st.randoms(use_true_random=True).map(lambda random: network_line(random, **options))


def engineered(line, random):
    """With a route table, signals' own values, directed speeds, trains and rule choices."""
    own = [{}, {}, {"danger_point_m": 60}, {"overlap_m": 150}, {"infill_m": 0}, {"offset_m": 20}]
    signals = [replace(signal, **random.choice(own)) for signal in line.signals]
    signals.append(Signal("SH", "shunting", 2500, "M", "nominal"))
    routes = [SignalRoute("SH", signals[1].name, mode="shunting")] * random.randint(0, 1)
    signalling = Railway(line).signalling
    for located in random.sample(signalling.located_signals, 3):
        for path, end, _ in signalling.routes_from(located):
            via = [line.points[index].name for index in path.points]
            if end and len(set(via)) == len(via):
                values = {
                    "speed_kmh": random.choice([None, 45]),
                    "overlap_m": random.choice([None, 100]),
                }
                for mode in random.choice([["full"], ["full", "on sight"]]):
                    routes.append(
                        SignalRoute(located.signal.name, end.signal.name, via, mode, **values)
                    )
    limits = [
        SpeedLimit(1500, 2200, 60, direction=random.choice(["nominal", "reverse"]), axis="m"),
        SpeedLimit(
            6000, 7000, 50, category=random.choice(["freight G", "cant deficiency 80 mm"]), axis="m"
        ),
    ]
    trains = [
        TrainType("Freight", 600, 100, "freight G", 75),
        TrainType("Local", 120, 160, "passenger P", 150),
    ]
    return replace(
        line,
        signals=signals,
        routes=routes,
        speeds=[*line.speeds, *limits],
        points=[replace(p, straight_speed_kmh=random.choice([None, 90])) for p in line.points],
        trains=trains[: random.randint(0, 2)],
        parameters=random.choice([{}, {"duplicated": 1}, {"section_timer_s": 120}]),
    )
