"""CPU time and memory of `etcs decode` on network captures and recorder files of two sizes.

    python benchmarks/network.py [--count 5000]

Each run is a process of its own, from file to summary. The capture has 20 connections, whose
streams are cut every 50 bytes. tshark, if installed, only lists its TCP segments. Needs Unix.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import zip_longest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import network_samples as samples

CONNECTIONS = 20


def stream(count):
    return samples.in_ale(samples.VERSION) + samples.in_ale(samples.RESTRICTION) * (count - 1)


def capture(count):
    data = stream(count // CONNECTIONS)
    parts = [data[at : at + 50] for at in range(0, len(data), 50)]
    trains = [(samples.TRAIN[0], 40000 + number) for number in range(CONNECTIONS)]
    turns = zip_longest(*(samples.in_order(parts, receiver=train) for train in trains))
    return samples.pcap(segment for turn in turns for segment in turn)


def recording(count):
    return samples.from_rbc(samples.RESTRICTION) * count


def save(path, make, count):
    path.write_bytes(make(count))


def measured(command):
    """CPU seconds, and the peak memory in MB."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=5000)
    count = parser.parse_args().count
    ours = [sys.executable, "-m", "etcs_codec", "decode", "--format", "summary"]
    runs = [("pcap", capture, ours), ("frames", stream, ours), ("recorder", recording, ours)]
    if shutil.which("tshark"):
        runs.append(("pcap, tshark", capture, ["tshark", "-n", "-r"]))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        for name, make, command in runs:
            for size in (count, 10 * count):
                # A child starts with its parent's peak of memory, so the parent makes no input.
                with ProcessPoolExecutor(1) as pool:
                    pool.submit(save, path, make, size).result()
                seconds, megabytes = measured([*command, str(path)])
                print(f"{name:14}{size:9,} messages {seconds:6.2f} s {megabytes:5.0f} MB")


if __name__ == "__main__":
    main()
