"""The sample lines of tests/cases/lines, as release cc768d8 planned them and as planned now."""

from functools import cache
from pathlib import Path

from etcs_codec.formats import read_plan
from etcs_codec.planning import plan

CASES = Path(__file__).parents[1] / "cases" / "rules"
NAMES = sorted(path.stem for path in (CASES / "cc768d8").glob("*.json"))


@cache
def released(name):
    return read_plan(CASES / "cc768d8" / f"{name}.json")


@cache
def replanned(name):
    old = released(name)
    return plan(old.line, rules=old.rules, system_version=old.system_version)
