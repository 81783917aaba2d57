"""How much work on site one added signal, or one restriction, makes on the Las Palmas line.

    python benchmarks/revision.py [EVERY]

A block signal is put halfway between each two main signals that follow one another on a track
(or each EVERY-th pair), where that is at least 200 m from both. The line is revised, and the work
order's balises are counted against those of the plan before. Then a restriction of 300 m is laid
on track 1, every 5 km in turn.
"""

import statistics
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from etcs_codec.formats import read_line
from etcs_codec.planning import plan
from etcs_codec.track import Signal, TemporaryRestriction
from etcs_codec.track.revision.order import work_order

LINE = Path(__file__).parents[1] / "examples" / "las-palmas"
LEAST_BLOCK_M = 200


def new_signals(line):
    positions = defaultdict(list)
    for signal in line.signals:
        if signal.is_main:
            positions[signal.track, signal.direction].append(signal.position_m)
    for (track, direction), own in positions.items():
        for low, high in pairwise(sorted(own)):
            one_track = any(
                t.name == track and t.from_m <= low < high <= t.to_m for t in line.tracks
            )
            if one_track and high - low >= 2 * LEAST_BLOCK_M:
                yield Signal("NEW", "block", (low + high) // 2, track, direction)


def main(every=1):
    line = read_line(LINE)
    start = time.process_time()
    old = plan(line)
    fresh_s, balises = time.process_time() - start, old.counts.needed
    shares, times = [], []
    for signal in list(new_signals(line))[::every]:
        start = time.process_time()
        new = plan(replace(line, signals=(*line.signals, signal)), revise=old)
        works = work_order(old, new)
        times.append(time.process_time() - start)
        counts = Counter(work.action for work in works)
        programmed = sum(bool(work.old and work.programmed) for work in works)
        shares.append(programmed / balises)
        print(
            f"track {signal.track}, {signal.direction:7} at {signal.position_m:6.0f} m:"
            f" {counts['add']} added, {counts['remove']} removed, {counts['move']} moved,"
            f" {programmed:2} reprogrammed ({shares[-1]:.1%}), {len(new.errors)} errors"
        )
    print(
        f"{len(shares)} places, {balises} balises. Reprogrammed: least {min(shares):.1%}, median"
        f" {statistics.median(shares):.1%}, most {max(shares):.1%};"
        f" under 3 % at {sum(share < 0.03 for share in shares)} places."
    )
    ratio = statistics.median(times) / fresh_s
    print(f"A revision with its work order takes {ratio:.1f} times the CPU time of a new plan.")
    print_restrictions(old)


def print_restrictions(old):
    touched, others, added = [], 0, 0
    for start in range(5000, 56_000, 5000):
        row = TemporaryRestriction("works", start, start + 300, 60, ["1"])
        works = work_order(old, plan(replace(old.line, restrictions=[row]), revise=old))
        touched.append(len(works))
        others += sum(not work.laid.balise.tsr for work in works)
        added += sum(work.action == "add" for work in works)
    print(
        f"A restriction at {len(touched)} places: least {min(touched)}, median"
        f" {statistics.median(touched)}, most {max(touched)} balises; in all, {added} added"
        f" and {others} that are not for restrictions."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
