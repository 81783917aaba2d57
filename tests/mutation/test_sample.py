"""A seeded sample of benchmarks/mutation.py, and that its two halves can each say no."""

from random import Random

import pytest
from mutation import scoring
from mutation.changes import changes_of
from mutation.lines import branching, planned
from mutation.scoring import Oracle, Score, has_error
from rule_inputs import station
from rules.sample_lines import replanned

from etcs_codec.rules import check, engine


def test_every_unsafe_change_of_a_sample_gives_an_error():
    score = Score()
    # Levels 1 and 2, both system versions, both rule sets, and level borders.
    for seed in (2, 3, 4, 9):
        score.add(f"station {seed}", planned(seed), Random(seed), most=60)
    score.add("junction 3", branching(3), Random(3), most=40)
    assert score.survivors == []
    assert score.unsafe.total() > 60
    assert {"signal passed", "speed", "end of authority", "national value"} <= set(score.kinds)


def changes(packet, variable):
    """Those to the proceed cases of the small station's main signals, by the old and new value."""
    plan = station()
    for change in changes_of(plan, Random(0), 1):
        if change.kind == (packet, variable, "signal") and change.case.aspect == "proceed":
            yield change, *map(int, change.how.split(" to "))


@pytest.mark.parametrize(
    ("variable", "hazard"), [("L_ENDSECTION", "end of authority"), ("V_LOA", "end of authority")]
)
def test_the_line_alone_tells_the_unsafe_side(variable, hazard):
    oracle, found = Oracle(station(), Random(0)), list(changes("packet 12", variable))
    assert found
    for change, old, new in (each for each in found if each[2] < 120 or variable != "V_LOA"):
        assert (hazard in {kind for kind, *_ in oracle.hazards_of(change)}) == (new > old)


@pytest.mark.parametrize(
    ("name", "variable", "hazard"),
    [
        ("overlap-never-expires", "D_STARTOL", "overlap kept"),
        ("section-timer-trips", "a new timer", "tripped while waiting"),
        ("route-speed-ends-early", "proceed for stop", "end of authority"),
    ],
)
def test_a_wrong_timer_or_case_is_unsafe_and_found(name, variable, hazard):
    plan = replanned(name)
    oracle = Oracle(plan, Random(0))
    tried = (each for each in changes_of(plan, Random(0), 3) if each.variable == variable)
    unsafe = [each for each in tried if hazard in {kind for kind, *_ in oracle.hazards_of(each)}]
    assert unsafe
    assert all(has_error(each.applied_to(plan), each.group) for each in unsafe)


def test_the_quick_verdict_is_that_of_a_whole_check():
    verdicts = set()
    for change, *_ in changes("packet 12", "V_RELEASEDP"):
        changed = change.applied_to(station())
        verdicts.add(verdict := has_error(changed, change.group))
        assert verdict != check(changed).ok
    assert verdicts == {True, False}


def test_a_checker_without_its_rules_on_the_line_leaves_survivors(monkeypatch):
    fewer = [rule for rule in scoring.COMMON_RULES if ".line." not in rule.judge.__module__]
    monkeypatch.setattr(scoring, "COMMON_RULES", fewer)
    monkeypatch.setattr(engine, "chosen_rules", lambda wanted: {"common": fewer})
    score = Score()
    score.add("the small station", station(), Random(0), most=25)
    assert score.survivors
