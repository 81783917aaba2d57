"""A plan against the same design as a delivery: the time to check it, and what is found.

    python benchmarks/delivery.py [LINE]
    python benchmarks/delivery.py --mutate [--lines 4] [--first 0] [--changes 100]

Times are CPU seconds to read the file and apply the common rules. With --mutate, the unsafe changes
of benchmarks/mutation.py are made to deliveries, with their routes and without; the exit status is
1 if one gives no error though the routes are named. Without them, no check can tell that a telegram
is sent for another route than its own.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from timing import least_seconds

# A file beside this one has the name of the package `mutation`.
sys.path.pop(0)
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from deliveries.supplier import (
    COLUMNS,
    LEAST_COLUMNS,
    delivered,
    laid,
    rows_of,
    without_restrictions,
    written,
)
from mutation.changes import changes_of
from mutation.lines import branching, planned
from mutation.scoring import Oracle

from etcs_codec import InputError
from etcs_codec.formats import read_line, read_plan
from etcs_codec.formats.plans.json_file import plan_text
from etcs_codec.formats.plans.shapes import shapes_of
from etcs_codec.planning import plan
from etcs_codec.rules import check

FORMS = {"with routes": COLUMNS, "without routes": LEAST_COLUMNS}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("line", nargs="?", default="examples/las-palmas")
    parser.add_argument("--mutate", action="store_true")
    parser.add_argument("--lines", type=int, default=4, help="how many generated stations")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--changes", type=int, default=100, help="on each line")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        return (mutate if options.mutate else measure)(options, Path(folder))


def measure(options, folder):
    design, record = plan(read_line(options.line)), folder / "plan.json"
    record.write_text(plan_text(design, shapes_of(design)), encoding="utf-8")
    rows = list(rows_of(design))
    Random(0).shuffle(rows)
    print(f"{len(design.groups):,} groups, {len(rows):,} telegrams")
    base = least_seconds(lambda: check(read_plan(record)), 2)
    print(f"{'plan.json':26}{base:6.1f} s")
    for name, columns in FORMS.items():
        path = written(rows, folder / "delivery.csv", columns)
        seconds = least_seconds(lambda path=path: check(laid(path, read_line(options.line))), 2)
        print(f"{f'delivery {name}':26}{seconds:6.1f} s, {seconds / base:.2f} times the plan's")


def mutate(options, folder):
    path, survivors = folder / "delivery.csv", 0
    for name, columns in FORMS.items():
        counts = Counter()
        for seed in range(options.first, options.first + options.lines):
            random, design = Random(seed), (planned if seed % 4 else branching)(seed)
            design = design if "to_signal" in columns else without_restrictions(design)
            assert not is_found(design, path, random, columns), seed
            oracle, changes = Oracle(design, random), list(changes_of(design, random, 1))
            for change in filter(oracle.hazards_of, random.sample(changes, options.changes)):
                found = is_found(change.applied_to(design), path, random, columns)
                counts[found] += 1
                if not found:
                    print(f"survivor: line {seed}, {change.describe(design)}")
        print(f"{name}: {counts[True]} of {counts.total()} unsafe changes are found", flush=True)
        survivors += counts[False] if "to_signal" in columns else 0
    return survivors > 0


def is_found(design, path, random, columns):
    try:
        return not check(delivered(design, path, random, columns)).ok
    except InputError:
        return True


if __name__ == "__main__":
    sys.exit(main())
