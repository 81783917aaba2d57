"""The report and the DXF have the same bytes in every run, and with the `sum` of any Python."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import builtins, functools, math, operator, sys
from etcs_codec import formats, planning
from etcs_codec.formats.report.writer import write_dxf

def added(numbers, start=0):
    numbers = [start, *numbers]
    # Python 3.12 and later compensate the rounding of floats; 3.11 does not.
    if sys.argv[2] == "2" and float in {*map(type, numbers)} <= {int, bool, float}:
        return math.fsum(numbers)
    return functools.reduce(operator.add, numbers)

builtins.sum = added
plan = planning.plan(formats.read_line(sys.argv[1]))
formats.write_report(plan, sys.argv[2] + ".html")
write_dxf(plan, sys.argv[2] + ".dxf")
"""


def test_two_runs_with_other_hashes_and_other_sums(examples, tmp_path):
    pytest.importorskip("ezdxf")
    for seed in "12":
        command = [sys.executable, "-c", PROGRAM, examples / "junction", seed]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    for ending in ("html", "dxf"):
        one, other = ((tmp_path / f"{seed}.{ending}").read_bytes() for seed in "12")
        assert one == other, ending
