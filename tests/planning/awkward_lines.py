"""Lines laid out at random, with no regard for balises: rules collide on most of them."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from generated_lines import LEVELS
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
    line_faults,
)

_PARAMETERS = [
    {},
    {},
    {"balise_spacing_m": 12, "signal_offset_m": 25},
    {"signal_fixed": 5, "linked_groups": 12},
    {"relocation_gap_m": 400, "relocation_fixed": 2},
]


def awkward_line(random):
    length = random.choice([3000, 9000, 20_000])
    grain = random.choice([Decimal(100), Decimal(10), Decimal("0.25")])

    def place(low=0, high=length):
        return low + grain * random.randint(0, int((high - low) / grain))

    def stretch(longest):
        start = place(0, length - 100)
        return start, place(start + 100, min(start + longest, length))

    def some_tracks():
        return random.choice([(), (), ("1",), ("2",)])

    tracks = [Track("1", 0, length, random.choice([100, 160, 300]))]
    for name in "234":
        way = random.choice(["both", "both", "nominal", "reverse"])
        tracks.append(Track(name, *stretch(length), random.choice([60, 160]), way))
    points, signals = [], []
    for number in range(random.randint(0, 7)):
        one, other = random.sample(tracks, 2)
        at = random.choice([other.from_m, place(other.from_m, other.to_m)])
        start = max(0, at - random.choice([8, 60, 300]))
        points.append(Points(f"P{number}", start, one.name, at, other.name, 50))
    for number in range(random.randint(1, 16)):
        track, kind = random.choice(tracks), random.choice(["distant", "entry", "exit", "block"])
        at, direction = place(track.from_m, track.to_m), random.choice(["nominal", "reverse"])
        signals.append(Signal(f"S{number}", kind, at, track.name, direction))
    edges = sorted({0, length, *(place() for _ in range(random.choice([0, 8, 90])))})
    borders = sorted({0, length, *(place() for _ in range(random.choice([0, 0, 0, 1, 3])))})
    kinds = ["tunnel", "viaduct", "neutral"]
    line = Line(
        tracks=tracks,
        points=points,
        signals=signals,
        gradients=[Gradient(a, b, random.randint(-200, 200) / 10) for a, b in pairwise(edges)],
        speeds=[
            SpeedLimit(*stretch(900), random.randint(20, 150), some_tracks()) for _ in range(4)
        ],
        conditions=[
            Condition(f"C{number}", random.choice(kinds), *stretch(600), some_tracks())
            for number in range(random.choice([0, 3, 20]))
        ],
        levels=[
            LevelArea(a, b, random.choice(LEVELS), random.choice([7, 8]))
            for a, b in pairwise(borders)
            if len(borders) > 2
        ],
        rbc_id=7,
        parameters=random.choice(_PARAMETERS),
    )
    return _without_faulty_rows(line)


def _without_faulty_rows(line):
    faulty = {(fault.sheet, fault.index) for fault in line_faults(line)}
    kept = {
        sheet: [
            row for index, row in enumerate(getattr(line, sheet)) if (sheet, index) not in faulty
        ]
        for sheet, _ in faulty
    }
    return replace(line, **kept)


def awkward_lines():
    return st.randoms(use_true_random=True).map(awkward_line)
