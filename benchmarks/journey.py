"""How the time and memory of `etcs journey` grow with the log. On Linux or macOS:

    python benchmarks/journey.py

The log is an invented line of signals, each with an authority, profiles and a link to the next.
Fails if ten times the telegrams take a fifth more memory.
"""

import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from logs import measured

import etcs_codec as etcs
from etcs_codec import v2_1 as v

COUNTS = (10_000, 100_000)
GROUPS, BLOCK_M, MOST_GROWTH = 2000, 1000, 1.2
WAY = {"Q_DIR": 1, "Q_SCALE": 1}


def group(nid_bg):
    link = {"D_LINK": BLOCK_M, "NID_BG": (nid_bg + 1) % GROUPS, "Q_LOCACC": 5}
    packets = [
        v.Level1MovementAuthority(**WAY, V_MAIN=24, V_EMA=0, T_EMA=1023, L_ENDSECTION=2500),
        v.StaticSpeedProfile(**WAY, speeds=[{"D_STATIC": 0, "V_STATIC": 20, "Q_FRONT": 0}]),
        v.GradientProfile(**WAY, gradients=[{"D_GRADIENT": 0, "Q_GDIR": 1, "G_A": 0}]),
        v.Linking(**WAY, links=[link | {"Q_LINKORIENTATION": 1, "Q_LINKREACTION": 1}]),
    ]
    header = {"NID_C": 1, "NID_BG": nid_bg, "N_TOTAL": 1, "Q_LINK": 1}
    sent = (etcs.Telegram(v.BaliseHeader(**header, N_PIG=n), packets * (not n)) for n in (0, 1))
    return [telegram.hex() for telegram in sent]


def write_log(path, groups, count):
    with path.open("w") as file:
        file.write("time,location_m,hex\n")
        for index in range(count):
            block, n_pig = divmod(index, 2)
            at = block * BLOCK_M + 3 * n_pig
            time = datetime(2026, 1, 1) + timedelta(seconds=at / 25)
            file.write(f"{time:%Y-%m-%dT%H:%M:%S.%f},{at},{groups[block % GROUPS][n_pig]}\n")


def main():
    groups, peaks = [group(n) for n in range(GROUPS)], []
    for count in COUNTS:
        with tempfile.TemporaryDirectory() as folder:
            write_log(log := Path(folder, "run.csv"), groups, count)
            seconds, peak = measured(sys.executable, "-m", "etcs_codec", "journey", log)
        peaks.append(peak)
        print(f"{count:8,} telegrams {seconds:5.1f} s {peak:6.1f} MB, {peak / peaks[0]:.2f} times")
    return peaks[-1] > MOST_GROWTH * peaks[0]


if __name__ == "__main__":
    sys.exit(main())
