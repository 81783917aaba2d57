"""How many unsafe changes to a plan the common rules find.

    python benchmarks/mutation.py [--lines 12] [--first 0] [--changes 250] [LINE ...]

Each variable that the planner sends is changed, one at a time. Packets are dropped, timers added,
and a group made to send another of its cases. A model of a train, in tests/mutation/, runs past the
change and holds what it then believes against the line: that alone decides which changes are
unsafe. Each of those must give an error with no national set.
The exit status is 1 if one survives. Each LINE is planned in both levels, in place of the
generated lines.
"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path
from random import Random

# This file has the name of the package that it runs.
sys.path.pop(0)
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from mutation.lines import branching, planned
from mutation.scoring import Score

from etcs_codec.formats import read_line
from etcs_codec.planning import plan


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", metavar="LINE", nargs="*", help="a line's workbook or folder")
    parser.add_argument("--lines", type=int, default=12, help="how many generated stations")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--changes", type=int, default=250, help="on each line")
    options, score = parser.parse_args(), Score()
    for seed, (name, each) in enumerate(plans(options), options.first):
        score.add(name, each, Random(seed), places=2, most=options.changes)
        kind = f"level {each.level}, version {each.system_version}, rules {each.rules}"
        print(f"{name} ({kind}): {len(score.survivors)} survivors so far", flush=True)
    report(score)
    return bool(score.survivors)


def plans(options):
    for path in options.paths:
        yield from ((path, plan(read_line(path), level=level)) for level in (1, 2))
    for seed in () if options.paths else range(options.first, options.first + options.lines):
        yield f"station {seed}", planned(seed)
        if seed % 3 == 0:
            yield f"junction {seed}", branching(seed)


def report(score):
    variables = defaultdict(list)
    for packet, variable in score.tried:
        variables[packet].append(variable)
    print(f"\n{'':12}{'changes':>8}{'unsafe':>8}  never unsafe")
    for packet in sorted(variables, key=lambda name: (len(name), name)):
        keys = [(packet, variable) for variable in variables[packet]]
        counts = (sum(count[key] for key in keys) for count in (score.tried, score.unsafe))
        harmless = ", ".join(key[1] for key in keys if not score.unsafe[key])
        print(f"{packet:12}{''.join(f'{count:8,}' for count in counts)}  {harmless}")
    print("\nhazards:", ", ".join(f"{kind} {count}" for kind, count in score.kinds.most_common()))
    unsafe = score.unsafe.total()
    found = unsafe - len(score.survivors)
    print(f"{score.tried.total():,} changes of {len(score.tried)} kinds, {unsafe:,} unsafe")
    print(f"{found:,} of those give an error: {found / unsafe:.2%}")
    for survivor in score.survivors:
        print("survivor:", survivor)


if __name__ == "__main__":
    sys.exit(main())
