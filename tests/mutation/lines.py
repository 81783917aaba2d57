"""Short invented lines that make the planner send all that it can, by a seed.

A single track has a station with a loop and a siding, a km jump, and a branch on an axis of its
own. Signals face one way or both.
"""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random

from network_lines import engineered, network_line

from etcs_codec.planning import plan
from etcs_codec.track import Condition, Gradient, LevelArea, Line, Points, Signal, SpeedLimit, Track
from etcs_codec.track.line import Jump, SignalRoute, TemporaryRestriction, TrainType

LEVELS = [
    (),
    ((("0",), ("1",), ("STM 20", "0"))),
    ((("1",), ("1",), ("2",))),
    ((("2",), ("1", "0"), ("0",))),
    ((("0",), ("2", "1"), ("2",))),
    ((("2",), ("2",), ("2",))),
]
TRAINS = [
    TrainType("railcar", 100, 140, "passenger P", 150),
    TrainType("freight", 600, 100, "freight P", 90),
]
NATIONAL_VALUES = {
    "V_NVSHUNT": 25,
    "V_NVSTFF": 30,
    "V_NVUNFIT": 80,
    "D_NVSTFF": 4000,
    "M_NVDERUN": 0,
    "M_NVCONTACT": 1,
    "T_NVCONTACT": 60,
}
CATEGORIES = ["freight G", "passenger", "cant deficiency 100 mm", "cant deficiency 150 mm"]


def planned(seed):
    """The seeds take the levels, the system versions and the rule sets in turn."""
    areas = LEVELS[seed // 2 % len(LEVELS)] if seed % 2 else ()
    level = 2 if seed % 6 == 2 else 1
    rules = "be" if seed % 6 == 4 else "es"
    version = "2.1" if seed % 4 in (1, 2) else "1.0"
    planning = partial(plan, level=level, rules=rules, system_version=version)
    made = planning(line(Random(seed), areas, "open" if seed % 5 < 2 else "buffer"))
    if any(note.rule == "CAPACITY" for note in made.errors):  # Eight balises hold few duplicates.
        return planning(
            replace(made.line, parameters=dict(made.line.parameters) | {"duplicated": 1})
        )
    return made


def branching(seed):
    """With triangles, slips and reversing loops, in level 1."""
    random = Random(seed)
    line = engineered(network_line(random), random)
    return plan(line, system_version="2.1" if seed % 2 else "1.0")


def line(random, areas=(), ends="buffer"):
    way = random.choice(["nominal", "both"])
    kmh = random.choice([100, 120, 140])
    tracks = [
        Track(
            "1",
            0,
            14_000,
            kmh,
            way,
            true_length_m=random.choice([None, 13_803]),
            from_end=ends,
            to_end=ends,
        ),
        Track("2", 5060, 5940, 60, way),
        Track("yard", 5150, 5500, 30, routes=False),
        Track(
            "branch", 20_000, 21_500, 80, way, axis="B", from_end=random.choice(["buffer", "open"])
        ),
    ]
    points = [
        Points("P1", 5000, "1", 5060, "2", 50, straight_speed_kmh=random.choice([None, 90])),
        Points("P2", 5940, "2", 6000, "1", 50),
        Points("P3", 5110, "2", 5150, "yard", 30),
        Points("P4", 6300, "1", 21_500, "branch", 60, true_length_m=40, from_facing="nominal"),
    ]
    if way == "nominal":  # The branch's km fall as a train leaves the main line.
        tracks[3] = Track("branch", 20_000, 21_500, 80, "reverse", axis="B")
    borders = (0, 3000, 11_000, 14_000)
    rbcs = random.sample([3, 4, 5], 3)
    levels = [
        LevelArea(borders[n], borders[n + 1], own, rbcs[n], f"77{rbcs[n]}", axis="A")
        for n, own in enumerate(areas)
    ]
    levels += (
        [LevelArea(20_000, 21_500, areas[1], rbcs[1], f"77{rbcs[1]}", axis="B")] if areas else []
    )
    edges = [0, *sorted(random.sample(range(100, 8000, 100), 5)), 14_000]
    slopes = [
        Gradient(start, end, random.randint(-120, 120) / 10, axis="A")
        for start, end in pairwise(edges)
    ]
    return Line(
        tracks=[each if each.axis else replace(each, axis="A") for each in tracks],
        points=points,
        jumps=[Jump(8500, 8700, axis="A")],
        signals=list(_signals(random, way)),
        routes=_routes(random),
        gradients=[*slopes, Gradient(20_000, 21_500, random.randint(-10, 10), axis="B")],
        speeds=[
            SpeedLimit(3400, 3900, 90, ["1"], direction=random.choice(["both", "nominal"])),
            SpeedLimit(6800, 7300, 70, ["1"], category=random.choice(CATEGORIES[:2])),
            SpeedLimit(7000, 7600, 85, ["1"], category=random.choice(CATEGORIES[2:])),
            # So many that an aspect takes two balises.
            *(SpeedLimit(at, at + 100, 75, ["1"]) for at in range(10_400, 12_400, 200)),
        ],
        conditions=[
            Condition("A", random.choice(["tunnel", "viaduct"]), 7700, 8200, ["1"]),
            Condition("B", "neutral", random.choice([9600, 10_200]), 10_300, ["1"]),
        ],
        restrictions=[TemporaryRestriction("Works", 9800, 10_100, 40, ["1"], direction="nominal")],
        levels=levels,
        trains=TRAINS[: random.randint(0, 2)],
        nid_c=352,
        rbc_id=3,
        rbc_number="773",
        radio_network="21451",
        national_values=NATIONAL_VALUES,
        parameters={
            "duplicated": random.choice([0, 0, 1, 2]),
            "main_signals_shunt": 1,
            "marker_stops_sr": random.randint(0, 1),
            "signal_link_reaction": random.randint(0, 1),
            "neutral_lowers_pantograph": random.randint(0, 1),
        },
    )


def _signals(random, way):
    own = random.choice([{}, {"danger_point_m": 120}, {"danger_point_m": 60, "overlap_m": 180}])
    yield Signal("A", "block", 1500, "1", "nominal", infill_m=random.choice([None, 0]))
    yield Signal("E'", "distant", 3600, "1", "nominal")
    yield Signal("E", "entry", 4800, "1", "nominal", **own)
    yield Signal("M", "shunting", 5090, "2", "nominal")
    yield Signal("S1", "exit", 5750, "1", "nominal", overlap_m=random.choice([None, 400]))
    yield Signal("S2", "exit", random.choice([5750, 5900]), "2", "nominal")
    yield Signal("B", "block", 9400, "1", "nominal", release_speed_kmh=random.choice([None, 20]))
    yield Signal("K", "marker", 12_000, "1", "nominal")
    yield Signal("C", "block", 12_600, "1", "nominal")
    if way == "both":
        yield Signal("F", "entry", 6700, "1", "reverse")
        yield Signal("R1", "exit", 5250, "1", "reverse")
        yield Signal("R2", "exit", 5350, "2", "reverse")


def _routes(random):
    return [
        # It crosses the first level border, if the line has one.
        SignalRoute(
            "A", "E", speed_kmh=random.choice([None, 60]), overlap_m=random.choice([None, 0])
        ),
        SignalRoute("E", "S1"),
        SignalRoute(
            "E", "S2", speed_kmh=random.choice([None, 40]), overlap_m=random.choice([None, 30])
        ),
        SignalRoute("E", "S2", mode="on sight"),
        SignalRoute("M", "yard", mode="shunting"),
        SignalRoute("S1", "B", speed_kmh=random.choice([None, 80])),
        SignalRoute("S1", "branch"),
    ]
