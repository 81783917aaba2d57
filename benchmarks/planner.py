"""How the planner's time and memory grow with the line.

    python benchmarks/planner.py [stations]

Plans an invented double-track line in level 1, and one ten times as long. Time is CPU time, the
least of three turns each; memory is the peak that tracemalloc sees. Fails if either grows more
than twelvefold.
"""

import argparse
import random
import sys
import time
import tracemalloc

from etcs_codec.planning import plan
from etcs_codec.track import Condition, Gradient, Line, Points, Signal, Track

SECTION_M = 8000
MOST_GROWTH = 12


def invented_line(stations):
    """Every 8 km: a station with a loop and crossovers, blocks, a tunnel and a viaduct."""
    chance = random.Random(1)
    length = stations * SECTION_M
    tracks = [Track(name, 0, length, 160) for name in "12"]
    points, signals, conditions = [], [], []
    for start in range(0, length, SECTION_M):
        middle = start + SECTION_M // 2
        tracks.append(Track("3", middle - 400, middle + 400, 60))
        points += [
            Points("A", middle - 700, "2", middle - 640, "1", 60),
            Points("B", middle - 450, "1", middle - 400, "3", 50),
            Points("C", middle + 400, "3", middle + 450, "1", 50),
            Points("D", middle + 640, "1", middle + 700, "2", 60),
        ]
        for direction, side in (("nominal", 1), ("reverse", -1)):
            signals.append(Signal("S3", "exit", middle + 150 * side, "3", direction))
            for track in "12":
                places = [("distant", -2400), ("entry", -900), ("exit", 150)]
                for kind, offset in [*places, ("block", 2000), ("block", 3600)]:
                    signals.append(Signal(kind, kind, middle + offset * side, track, direction))
        conditions.append(Condition("T", "tunnel", start + 1800, start + 2700))
        conditions.append(Condition("V", "viaduct", start + 5600, start + 6000))
    gradients = [Gradient(at, at + 400, chance.randint(-15, 15)) for at in range(0, length, 400)]
    return Line(
        tracks=tracks, points=points, signals=signals, conditions=conditions, gradients=gradients
    )


def seconds(line):
    start = time.process_time()
    plan(line)
    return time.process_time() - start


def peak_megabytes(line):
    tracemalloc.start()
    balises = plan(line).counts.needed
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6, balises


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("stations", type=int, nargs="?", default=12, help="on the shorter line")
    stations = parser.parse_args().stations
    lines = [invented_line(stations), invented_line(10 * stations)]
    plan(invented_line(1))  # Loads the definitions.
    turns = [[seconds(line) for line in lines] for _ in range(3)]
    times = [min(column) for column in zip(*turns, strict=True)]
    peaks = []
    for line, took in zip(lines, times, strict=True):
        peak, balises = peak_megabytes(line)
        peaks.append(peak)
        print(f"{line.extent_m[1] / 1000:6} km {balises:7,} balises {took:7.2f} s {peak:7.1f} MB")
    growth = times[1] / times[0], peaks[1] / peaks[0]
    print(f"ten times the line: {growth[0]:.1f} times the time, {growth[1]:.1f} times the memory")
    return max(growth) > MOST_GROWTH


if __name__ == "__main__":
    sys.exit(main())
