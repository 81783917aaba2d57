"""CPU time to shape and unshape long telegrams, beside FokkeB/subset36 if its program is given.

    python benchmarks/airgap.py [path/to/balise_codec]

Every round takes new random user bits, and both tools run on one thread. The figures are medians
of the rounds. The peer's start-up and our one-off tables are left out.
"""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

from bitstring import Bits

from etcs_codec import airgap


def timed(function, values):
    start = time.process_time()
    results = function(values)
    return results, (time.process_time() - start) / len(values)


def shape_each(users):
    return [airgap.shape(user) for user in users]


def unshape_each(shaped):
    return [airgap.unshape(bits) for bits in shaped]


def unshape_and_check_each(shaped):
    return [airgap.unshape(bits, strict=True) for bits in shaped]


def run_peer(program, values):
    """The (deshaped, shaped) hex that the peer gives for `values`, and its CPU time in all."""
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in.csv"), Path(folder, "out.csv")
        source.write_text("".join(bits.to_bytes().hex().upper() + "\n" for bits in values))
        options = ["-i", source, "-o", result, "-f", "hex", "--max_cpu", "1", "--verbose", "0"]
        before = os.times()
        subprocess.run([program, *options], check=True, stdout=subprocess.DEVNULL)
        after = os.times()
        rows = [line.split(";") for line in result.read_text().splitlines()[1:]]
    assert all(row[2] == "0" for row in rows), "the peer reports an error"
    if os.name == "nt":  # Windows does not count children's CPU time.
        return rows, after.elapsed - before.elapsed
    return rows, sum(after[2:4]) - sum(before[2:4])


def timed_peer(program, values):
    _, start_up = run_peer(program, values[:1])
    rows, seconds = run_peer(program, values)
    return rows, (seconds - start_up) / (len(values) - 1)


def one_round(users, peer):
    """For each task, our seconds a telegram and the peer's. Each tool checks the other."""
    shaped, many = timed(airgap.shape_many, users)
    singly, single = timed(shape_each, users)
    unshaped, plain = timed(unshape_each, shaped)
    checked, full = timed(unshape_and_check_each, shaped)
    together, bulk = timed(partial(airgap.unshape_many, strict=True), shaped)
    assert singly == shaped and unshaped == checked == together == users
    peer_shape = peer_unshape = None
    if peer:
        rows, peer_shape = timed_peer(peer, users)
        assert unshape_and_check_each([Bits(hex=row[1])[:1023] for row in rows]) == users
        rows, peer_unshape = timed_peer(peer, shaped)
        assert [Bits(hex=row[0])[:830] for row in rows] == users
    return {
        "shape_many": (many, peer_shape),
        "shape": (single, peer_shape),
        "unshape_many, strict": (bulk, peer_unshape),
        "unshape, strict": (full, peer_unshape),
        "unshape alone": (plain, None),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("peer", nargs="?", help="the peer's balise_codec executable")
    parser.add_argument("--count", type=int, default=500, help="telegrams in a round")
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    chance = random.Random(36)

    def new_users():
        return [Bits(u=chance.getrandbits(830), length=830) for _ in range(arguments.count)]

    _, first_call = timed(shape_each, new_users()[:1])
    print(f"first call, which builds the tables: {first_call * 1e3:.0f} ms")
    rounds = [one_round(new_users(), arguments.peer) for _ in range(arguments.rounds)]
    for task in rounds[0]:
        ours, peers = zip(*(found[task] for found in rounds), strict=True)
        line = f"{task:<24}{statistics.median(ours) * 1e6:6.0f} µs"
        if peers[0] is not None:
            ratios = sorted(peer / our for our, peer in zip(ours, peers, strict=True))
            line += f"   peer {statistics.median(peers) * 1e6:5.0f} µs"
            line += (
                f"   {statistics.median(ratios):3.0f} times ({ratios[0]:.0f} to {ratios[-1]:.0f})"
            )
        print(line)


if __name__ == "__main__":
    main()
