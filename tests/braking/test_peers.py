"""Stops and speed reductions that three other programs computed, which may not be copied."""

import json

import pytest

from etcs_codec import braking


def test_every_limit_is_within_the_tolerance_of_its_source(vectors):
    lines = (vectors / "braking" / "peers.jsonl").read_text(encoding="utf-8").splitlines()
    assert len(lines) == 47
    for case in map(json.loads, lines):
        limits = braking.limits(braking.Train(**case["train"]), **case["limits"])
        found = {name: getattr(limits, name) for name in case["expected"]}
        assert found == pytest.approx(case["expected"], abs=case["tolerance_m"]), case["name"]
