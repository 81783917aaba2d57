"""Values that a line states, and how near to its own places and numbers a plan must keep."""

from dataclasses import replace
from functools import cache

import pytest
from rule_inputs import entries, removed, set_on, values

from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import Gradient, Line, Signal, Track

STATED = {"V_NVLIMSUPERV": 120, "Q_NVLOCACC": 5, "M_NVAVADH": 0.5, "M_NVKTINT": 1, "M_NVEBCL": 99.9}
KV = [(0, 0.8), (160, 0.7)]


def line(first_m=1000, **sheets):
    track = Track("1", 0, 5000, 120, "nominal", from_end="open", to_end="open")
    signals = [
        Signal("A", "block", first_m, "1", "nominal"),
        Signal("B", "block", 3000, "1", "nominal"),
    ]
    return Line(**{"tracks": [track], "signals": signals} | sheets)


@cache
def with_version_2_values():
    return plan(line(national_values=STATED, M_NVKVINT=KV), system_version="2.1")


def told(planned, rule, **options):
    findings = check(planned, **options).findings
    return {(each.severity, each.found, each.expected) for each in findings if each.rule == rule}


def test_stated_values_pass_though_they_are_less_safe_than_the_defaults():
    assert "NATIONAL-VALUES" in check(with_version_2_values()).passed


@pytest.mark.parametrize(
    ("name", "raw", "found", "expected"),
    [
        ("V_NVLIMSUPERV", 20, "100", "120"),
        ("Q_NVLOCACC", 12, "12", "5"),
        ("M_NVAVADH", 11, "0.55", "0.5"),
        ("M_NVKTINT", 22, "1.1", "1"),
        ("M_NVEBCL", 2, "99", "99.9"),
        ("A_NVMAXREDADH1", 21, "1.05", "1"),
    ],
)
def test_each_value_of_version_2_is_held_against_the_line(name, raw, found, expected):
    changed = values(3, **{name: raw})(with_version_2_values())
    assert told(changed, "NATIONAL-VALUES") == {("error", found, expected)}


def test_one_that_the_plan_does_not_record_is_no_less_safe_than_its_default():
    unrecorded = replace(with_version_2_values(), national_values=())
    assert told(values(3, A_NVMAXREDADH1=19)(unrecorded), "NATIONAL-VALUES") == set()
    higher = values(3, A_NVMAXREDADH1=21)(unrecorded)
    assert told(higher, "NATIONAL-VALUES") == {("error", "1.05", "at most 1")}


def test_the_steps_of_a_correction_factor_are_the_line_s():
    other = set_on(with_version_2_values(), M_NVKVINT_freight=[(0, 0.8), (100, 0.7)])
    assert told(other, "NATIONAL-VALUES") == {("error", "0: 0.8; 160: 0.7", "0: 0.8; 100: 0.7")}


def test_the_first_step_begins_at_0():
    def later(sets):
        steps = [sets[0].kv_steps[0].replace(V_NVKVINT=2), *sets[0].kv_steps[1:]]
        return [sets[0].replace(kv_steps=steps), *sets[1:]]

    changed = values(3, kv_sets=later)(with_version_2_values())
    assert ("error", "10", "0") in told(changed, "NATIONAL-VALUES")


def test_a_value_that_version_1_cannot_send_is_a_warning():
    old = set_on(plan(line()), national_values={"Q_NVLOCACC": 5})
    assert told(old, "NATIONAL-VALUES") == {("warning", "12", "5")}


@pytest.mark.parametrize(("first_m", "is_excused"), [(24, True), (26, False)])
def test_only_a_signal_with_no_room_before_it_may_lack_its_group(first_m, is_excused):
    planned = plan(line(first_m))
    if any((group.role, group.signal) == ("signal", "A") for group in planned.groups):
        planned = removed(planned, "signal", "A")
    assert (not told(planned, "ES-L1-SIGNAL", rules="es")) == is_excused


def test_a_true_length_elsewhere_excuses_nothing_at_a_profile_s_end():
    """The profile runs 100 m beyond B's authority, into a descent."""
    elsewhere = Track("2", 0, 5000, 120, true_length_m=5200)
    slopes = [Gradient(0, 3000, 0), Gradient(3000, 5000, -10)]
    sheets = line(gradients=slopes)
    planned = plan(replace(sheets, tracks=[*sheets.tracks, elsewhere]))
    later = entries(21, "gradients", "signal", "A", D_GRADIENT=lambda m: m + 100 * (m == 2020))
    flat = values(
        21, "signal", "A", gradients=lambda old: [old[0], old[-1].replace(D_GRADIENT=2020)]
    )
    assert told(flat(planned), "GRADIENT-VALUE") == set()
    assert told(later(flat(planned)), "GRADIENT-VALUE") == {("error", "0 per mille", "at most -10")}
