"""CPU time to check the Las Palmas plan, and how it grows with the line.

    python benchmarks/rules.py [OTHER_CHECKOUT]

With the folder of another release, that one plans and checks Las Palmas too, turn about with this
one, and the ratio is given. Each figure is the least of five fresh processes. Fails if ten times
the line takes more than twelve times as long.
"""

import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from planner import MOST_GROWTH, TIMES, invented_line

from etcs_codec.formats import read_line
from etcs_codec.planning import plan
from etcs_codec.rules import check, list_rules
from etcs_codec.track import TrainType

ROOT = Path(__file__).parents[1]
ROUNDS = 5
STATIONS = 3
TRAINS = [
    TrainType("railcar", 100, 160, "passenger P", 150),
    TrainType("freight", 600, 100, "freight P", 90),
]
LINES = {
    "Las Palmas": lambda: read_line(ROOT / "examples" / "las-palmas"),
    "Las Palmas, two trains": lambda: replace(LINES["Las Palmas"](), trains=TRAINS),
    "short": lambda: invented_line(STATIONS),
    "long": lambda: invented_line(STATIONS * TIMES),
}


def check_once(name):
    planned = plan(LINES[name]())
    list_rules("common")  # Importing the rules is no part of a check.
    start = time.process_time()
    assert check(planned).ok
    print(time.process_time() - start)


def least_seconds(*runs):
    """Of each run: a line's name, and the checkout that checks it."""

    def seconds(name, checkout):
        command = [sys.executable, __file__, "--once", name]
        return float(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": checkout}))

    turns = [[seconds(name, str(checkout)) for name, checkout in runs] for _ in range(ROUNDS)]
    return list(map(min, zip(*turns, strict=True)))


def main():
    if sys.argv[1:2] == ["--once"]:
        return check_once(sys.argv[2])
    for name in ("Las Palmas", "Las Palmas, two trains"):
        own, *others = least_seconds(*((name, each) for each in (ROOT, *sys.argv[1:2])))
        ratios = (f", {own / other:.2f} times the other's {other:.2f} s" for other in others)
        print(f"{name}: {own:.2f} s{''.join(ratios)}", flush=True)
    short, long = least_seconds(("short", ROOT), ("long", ROOT))
    print(f"{STATIONS} stations: {short:.2f} s; {STATIONS * TIMES}: {long / short:.1f} times that")
    return long / short > MOST_GROWTH


if __name__ == "__main__":
    sys.exit(main())
