"""CPU time and size of the HTML report, beside the time that planning the same line takes.

    python benchmarks/report.py

Times are medians of three rounds, after one that loads the definitions.
"""

import statistics
import tempfile
import time
from pathlib import Path

from etcs_codec.formats import read_line, write_report
from etcs_codec.planning import plan

EXAMPLES = Path(__file__).parents[1] / "examples"
ROUNDS = 3


def measure(name, path):
    line = read_line(EXAMPLES / name)
    ratios = []
    for _ in range(1 + ROUNDS):
        start = time.process_time()
        planned = plan(line, level=1)
        middle = time.process_time()
        write_report(planned, path)
        ratios.append((time.process_time() - middle) / (middle - start))
    telegrams = sum(len(balise.telegrams) for group in planned.groups for balise in group.balises)
    print(
        f"{name}: {planned.counts.needed:,} balises, {telegrams:,} telegrams,"
        f" {path.stat().st_size / 1e6:.2f} MB,"
        f" written in {statistics.median(ratios[1:]):.1f} of the time of planning"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for example in ("small-station", "las-palmas"):
            measure(example, Path(folder) / "report.html")
