from dataclasses import replace
from functools import cache

import pytest
from rule_inputs import (
    added,
    changed,
    edited,
    group,
    restriction,
    rewritten,
    set_on,
    station,
    values,
    without,
)
from rules.each_rule.cases import either, rule_tests
from rules.sample_lines import CASES as SAMPLES

import etcs_codec as etcs
from etcs_codec import v1_0
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import LevelArea, Line, Signal, Track
from etcs_codec.track.line import TemporaryRestriction

SIGNALS = {"A": 1000, "B": 3000, "C": 5000, "D": 7000}
WORKS = TemporaryRestriction("Works", 5300, 5600, 30, direction="nominal", nid_tsr=7)
REVOCATION = v1_0.TsrRevocation(Q_DIR=1, NID_TSR=7)


@cache
def laid():
    """The works lie 300 m beyond C: too near to brake from 120 km/h, so B tells of them too."""
    signals = [Signal(name, "block", at, "1", "nominal") for name, at in SIGNALS.items()]
    track = Track("1", 0, 9000, 120, "nominal", from_end="open", to_end="open")
    return plan(Line(tracks=[track], signals=signals, restrictions=[WORKS]))


def at_default(change):
    """The plan with `change` applied to the default of each balise kept for restrictions."""

    def edit(found):
        new = rewritten(found, change)
        balises = [
            replace(
                old,
                telegrams=[
                    b if a.case.aspect == "default" and old.tsr else a
                    for a, b in zip(old.telegrams, other.telegrams, strict=True)
                ],
            )
            for old, other in zip(found.balises, new.balises, strict=True)
        ]
        return replace(found, balises=balises)

    return changed(laid(), "signal", None, edit)


def ending_at(to_m, packet=REVOCATION):
    """D's infill group, 305 m before D, lifts works that end here. The train is 400 m long."""
    return added(
        plan(replace(laid().line, restrictions=[replace(WORKS, to_m=to_m)])), packet, "infill", "D"
    )


def lifted_by_default():
    """Only B tells of the works, and C's balise for restrictions revokes them in its default."""
    planned = at_default(lambda old: [REVOCATION, *old])
    (signal_b,) = (each for each in laid().groups if (each.role, each.signal) == ("signal", "B"))
    return changed(without(planned, 65, "signal", "C"), "signal", "B", lambda old: signal_b)


def renumbered(old):
    return [each.replace(NID_TSR=8) if each.NID_PACKET == 65 else each for each in old]


def logged():
    return (SAMPLES / "restriction-default.hex").read_text().split()


CASES = {
    "RESTRICTION-NOTICE": either(
        laid,
        lambda: without(laid(), 65),
        lambda: without(laid(), 65, "signal", "B"),
        lambda: values(65, V_TSR=7)(laid()),
        lambda: values(65, L_TSR=lambda old: old - 20)(laid()),
        lambda: values(65, D_TSR=lambda old: old + 20)(laid()),
        lambda: values(65, Q_FRONT=1)(laid()),
        lambda: values(65, Q_DIR=0)(laid()),
        lambda: edited(laid(), 65, lambda old: REVOCATION, "signal", "C"),
        lambda: values(65, "signal", "C", D_TSR=2000)(laid()),
        lambda: added(laid(), REVOCATION, "infill", "C"),
        lambda: ending_at(6900),
        lambda: ending_at(6900, restriction(7)),
        lifted_by_default,
    ),
    "RESTRICTION-REPEAT": either(laid, lambda: without(laid(), 65, "signal", "C")),
    "RESTRICTION-UNKNOWN": either(
        laid,
        lambda: set_on(laid(), restrictions=[]),
        lambda: set_on(laid(), restrictions=[replace(WORKS, from_m=8000, to_m=8100)]),
        lambda: values(65, V_TSR=5)(laid()),
        lambda: values(65, "signal", "B", V_TSR=7)(laid()),
        lambda: values(65, "signal", "B", L_TSR=lambda old: old - 30)(laid()),
        lambda: at_default(
            lambda old: [p.replace(Q_FRONT=1) if p.NID_PACKET == 65 else p for p in old]
        ),
    ),
    "RESTRICTION-DEFAULT": either(
        laid,
        lambda: at_default(lambda old: [p for p in old if p.NID_PACKET != 65]),
        logged,
        lambda: at_default(renumbered),
    ),
    "RESTRICTION-REVOKED": (lambda number: group(restriction(number), REVOCATION), 6, 7),
}
test_passes, test_fails = rule_tests(CASES)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda p: without(p, 65), "it is not announced"),
        (lambda p: without(p, 65, "signal", "B"), "it is announced too late"),
        (lambda p: edited(p, 65, lambda old: REVOCATION, "signal", "C"), "lifts it"),
    ],
)
def test_a_finding_says_how_a_train_misses_a_restriction(edit, words):
    (error,) = (each for each in check(edit(laid())).errors if each.rule == "RESTRICTION-NOTICE")
    assert f"{words} for nominal trains" in error.message
    assert error.place == "the plan, restriction Works at km 5.300, track 1"


@pytest.mark.parametrize(("to_m", "is_lifted"), [(6295, False), (6297, True)])
def test_a_restriction_may_be_revoked_once_the_rear_has_left_it(to_m, is_lifted):
    errors = [each.message for each in check(ending_at(to_m)).errors]
    assert ["lifts it under the train" in each for each in errors] == [True] * is_lifted


def test_a_default_that_fits_no_message_fails_safe_in_a_log():
    *others, failed, fixed = map(etcs.decode, logged())
    refusing = failed.replace(header=failed.header.replace(M_MCOUNT=254))
    assert "RESTRICTION-DEFAULT" in check([*others, refusing, fixed]).passed


def test_each_approach_to_a_station_is_judged():
    """The works lie beyond the trailing points, which both of the station's tracks lead to."""
    works = TemporaryRestriction("Works", 5000, 5200, 30, ["1"], direction="nominal")
    planned = plan(replace(station().line, restrictions=[works]))
    assert not [each for each in check(planned).findings if each.rule.startswith("RESTRICTION")]
    for signal in ("S2/1", "S2/2"):
        lifted = v1_0.TsrRevocation(Q_DIR=1, NID_TSR=planned.nid_tsr[0])
        edit = edited(planned, 65, lambda old, lifted=lifted: lifted, "signal", signal)
        assert "RESTRICTION-NOTICE" in {each.rule for each in check(edit).errors}


def across_a_border(before, after):
    """The works begin 100 m before the border, and end 200 m beyond it."""
    areas = [LevelArea(0, 5400, [before]), LevelArea(5400, 9000, [after])]
    return plan(replace(laid().line, levels=areas))


@pytest.mark.parametrize("levels", [("0", "1"), ("1", "0"), ("1", "STM 28")])
def test_a_restriction_across_a_border_is_judged_where_trains_take_it(levels):
    def findings(planned):
        return {each.rule for each in check(planned).findings if "RESTRICTION" in each.rule}

    sound = across_a_border(*levels)
    assert findings(sound) == set()
    assert "RESTRICTION-NOTICE" in findings(without(sound, 65))


def test_of_two_restrictions_that_overlap_a_group_may_send_one():
    slower = replace(WORKS, name="Bridge", to_m=5550, speed_kmh=20, nid_tsr=8)
    planned = set_on(laid(), restrictions=[WORKS, slower])
    assert "RESTRICTION-UNKNOWN" in check(planned).passed
