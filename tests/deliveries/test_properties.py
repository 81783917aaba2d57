"""A generated plan, written as a delivery, is judged as the plan is."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from deliveries.supplier import (
    COLUMNS,
    LEAST_COLUMNS,
    case_line,
    delivered,
    renumbered,
    without_restrictions,
)
from generated_lines import lines
from hypothesis import given, settings
from hypothesis import strategies as st
from mutation.changes import changes_of
from mutation.lines import branching, planned
from mutation.scoring import Oracle
from network_lines import engineered, network_line

from etcs_codec import planning
from etcs_codec.rules import check
from etcs_codec.track.line import TemporaryRestriction


def findings(plan):
    """The planner's own notes are no part of a delivery."""
    found = check(plan, rules="es").findings
    return Counter((f.rule, f.severity, f.message) for f in found if f.rule != "PLAN-COMPLETE")


def cases(plan):
    """What each balise sends on each route."""
    return {
        (group.nid_bg, n_pig, t.case.aspect, t.case.mode, t.case.points, t.case.end_m, t.hex)
        for group in plan.groups
        for n_pig, balise in enumerate(group.balises)
        for t in balise.telegrams
    }


def assert_checks_alike(plan, path, random, columns=COLUMNS):
    plan = renumbered(plan, random)
    delivery = delivered(plan, path, random, columns)
    assert cases(delivery) == cases(plan)
    assert findings(delivery) == findings(plan)


@settings(max_examples=max(settings().max_examples // 12, 1))
@given(lines(most_stations=1), st.sampled_from([1, 2]), st.integers(0, 99))
def test_a_generated_line(tmp_path_factory, line, level, seed):
    path = tmp_path_factory.mktemp("delivery") / "d.csv"
    assert_checks_alike(planning.plan(line, level=level), path, Random(seed))


@pytest.mark.parametrize("seed", [1, 2])
def test_a_generated_network(tmp_path, seed):
    random = Random(seed)
    line = engineered(network_line(random), random)
    assert_checks_alike(planning.plan(line), tmp_path / "d.csv", random)


@pytest.mark.parametrize(("make", "seed"), [(planned, 2), (planned, 9), (branching, 6)])
def test_with_only_places_aspects_and_bits(tmp_path, make, seed):
    plan = without_restrictions(make(seed))
    assert_checks_alike(plan, tmp_path / "d.csv", Random(seed), LEAST_COLUMNS)


def test_with_temporary_restrictions(tmp_path):
    laid = [
        TemporaryRestriction("A", 900, 1000, 60),
        TemporaryRestriction("B", 3400, 3500, 30, "loop"),
    ]
    plan = planning.plan(replace(case_line(), restrictions=laid))
    assert "temporary" in {group.role for group in plan.groups}
    assert_checks_alike(plan, tmp_path / "d.csv", Random(0))
    # The restrictions differ by route, under an M_MCOUNT that fits every message.
    bare = delivered(plan, tmp_path / "d.csv", Random(0), LEAST_COLUMNS)
    assert {note.rule for note in bare.errors} == {"DELIVERY-CASES"}


def test_each_unsafe_change_of_a_sample_is_found(tmp_path):
    random, plan = Random(2), planned(2)
    oracle, changes = Oracle(plan, random), list(changes_of(plan, random, 1))
    random.shuffle(changes)
    unsafe = (change for change in changes if oracle.hazards_of(change))
    for _ in range(12):
        change = next(unsafe)
        delivery = delivered(change.applied_to(plan), tmp_path / "d.csv", random)
        assert not check(delivery).ok, change.describe(plan)
