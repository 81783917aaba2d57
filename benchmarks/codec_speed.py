"""`decode`, `encode` and the import of this checkout against those of another, such as a release.

    python benchmarks/codec_speed.py OTHER_CHECKOUT [--rounds 9]

The two take turns, each in a new process. Times are the least CPU time of the rounds.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import baseline

MEASURE = """
import json, sys, time

def seconds(function, items):
    times = []
    for _ in range(5):
        start = time.process_time()
        for item in items:
            function(item)
        times.append((time.process_time() - start) / len(items))
    return min(times)

sample = sys.stdin.read().split()
start = time.process_time()
import etcs_codec as etcs
imported = time.process_time()
etcs.decode(sample[0])
found = {"import": imported - start, "import and first decode": time.process_time() - start}
telegrams = list(map(etcs.decode, sample))
found["decode"] = seconds(etcs.decode, sample)
found["encode"] = seconds(etcs.encode, telegrams)
found["hex"] = seconds(etcs.Telegram.hex, telegrams)
found["fields"] = seconds(etcs.Telegram.fields, telegrams[:200])
found["from_dict"] = seconds(etcs.from_dict, [each.to_dict() for each in telegrams[:50]])
print(json.dumps(found))
"""


def measured(checkout, sample):
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    arguments = [sys.executable, "-c", MEASURE]
    return json.loads(
        subprocess.check_output(arguments, input=sample, text=True, cwd=checkout, env=environment)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=9)
    arguments = parser.parse_args()
    sample = " ".join(baseline.varied_telegrams(1000))
    checkouts = (Path(__file__).resolve().parents[1], arguments.other.resolve())
    rounds = [[measured(each, sample) for each in checkouts] for _ in range(arguments.rounds)]
    print(f"{'':24}{'this':>12}{'other':>15}   ratio")
    for name in rounds[0][0]:
        this, other = (min(each[side][name] for each in rounds) * 1e6 for side in (0, 1))
        print(f"{name:24}{this:12.2f} µs{other:12.2f} µs{this / other:6.2f}")


if __name__ == "__main__":
    main()
