"""The sample inputs that need a line, with no national set. Each value is worked out by hand.

RELEASED holds what the first release planned for three of the sample lines.
"""

import json
from pathlib import Path

import pytest

from etcs_codec.formats import read_line, read_plan
from etcs_codec.planning import plan
from etcs_codec.rules import check

CASES = Path(__file__).parents[1] / "cases" / "rules"
RELEASED = Path(__file__).parents[1] / "releases" / "a6d740d" / "plans"


@pytest.mark.parametrize(
    ("name", "rule", "found", "expected"),
    [
        ("speed-300-over-points.json", "SPEED-VALUE", "300 km/h", "at most 50 km/h"),
        # From balise 0 at km 2.780 to S2/2 at km 3.750.
        ("authority-past-signal.json", "AUTHORITY-END", "1470 m", "at most 970 m"),
        ("stop-empty.json", "STOP-ORDER", "no packet 12", "V_MAIN 0"),
        ("stop-vmain-120.json", "STOP-ORDER", "V_MAIN 120 km/h", "V_MAIN 0"),
        ("signal-left-out-of-linking.json", "LINK-SKIPPED", "the next link is 352/106", "352/105"),
        ("release-160.json", "RELEASE-SPEED", "160 km/h", "a speed that needs at most 200 m"),
        ("danger-point-past-buffer.json", "DANGER-POINT", "500 m", "at most 0 m"),
        ("national-values-other-country.json", "NATIONAL-VALUES", "NID_C 1", "NID_C 352"),
        ("infill-gap.xml", "INFILL-GAP", "an authority of 1000 m", "at least 1500 m"),
        ("single-balise-stop-if-sr.xml", "SINGLE-BALISE", "1 balise", "at least 2"),
        ("duplicate-outside-locacc.xml", "LINK-DUPLICATE", "1 m", "at least 12 m"),
    ],
)
def test_a_sample_is_an_error(command, name, rule, found, expected):
    result = command("check", CASES / name, "--format", "json")
    rows = [row for row in map(json.loads, result.stdout.splitlines()) if row["rule"] == rule]
    assert result.exit_code == 1
    told = {(row["severity"], row["found"].partition(",")[0], row["expected"]) for row in rows}
    assert ("error", found, expected) in told


@pytest.mark.parametrize(
    "name", ["speed-300-over-points", "authority-past-signal", "stop-empty", "stop-vmain-120"]
)
def test_the_spanish_id_still_reports_what_it_did(name):
    edited = read_plan(CASES / f"{name}.json", on_edit=lambda edit: None)
    assert "ES-AUTHORITY" in {error.rule for error in check(edited, rules="es").errors}


@pytest.mark.parametrize("name", ["speed-300-over-points", "stop-empty", "stop-vmain-120"])
def test_waiving_the_spanish_id_waives_that_fault_under_the_common_one_too(name):
    edited = read_plan(CASES / f"{name}.json", on_edit=lambda edit: None)
    report = check(edited, rules="es", waive=["ES-AUTHORITY", "ES-SR-STOP", "ES-SHUNT-STOP"])
    assert report.ok
    assert {"SPEED-VALUE", "STOP-ORDER"} & {finding.rule for finding in report.waived}


def test_waiving_a_spanish_id_leaves_another_fault_at_its_place():
    edited = read_plan(CASES / "stop-empty.json", on_edit=lambda edit: None)
    errors = check(edited, rules="es", waive="ES-SR-STOP").errors
    found = {error.found for error in errors if error.rule == "STOP-ORDER"}
    assert "no packet 12" in found
    assert "packet 137, Q_SRSTOP 0" not in {error.expected for error in errors}


def told(planned, rule):
    return [(f.severity, f.found, f.expected) for f in check(planned).findings if f.rule == rule]


def test_a_group_two_metres_before_its_signal_is_read_too_late():
    """1.3 m, and 0.1 s at 120 km/h."""
    planned = plan(read_line(CASES / "signal-offset"))
    assert ("error", "2 m", "at least 4.6 m before it") in told(planned, "SIGNAL-DISTANCE")


def test_a_fixed_authority_into_level_1_is_an_error():
    found = told(read_plan(RELEASED / "fixed-authority.json"), "AUTHORITY-SOURCE")
    assert found == [("error", "packet 12 in the case fixed", "a case for each route")]


def test_30_km_h_with_points_10_m_on_is_an_error():
    [(severity, found, expected), *_] = told(
        read_plan(RELEASED / "release-overrun.json"), "RELEASE-SPEED"
    )
    assert (severity, expected) == ("error", "a speed that needs at most 0 m")  # It stands foul.
    assert found.startswith("30 km/h, which needs")


def test_an_entry_into_level_2_lacks_its_values_its_network_its_time_and_a_limit_to_silence():
    planned = read_plan(RELEASED / "level-2-entry.json")
    assert ("warning", "no packet 3", "packet 3") in told(planned, "NATIONAL-ENTRY")
    assert set(told(planned, "RADIO-ENTRY")) == {
        ("warning", "none", "packet 45"),
        ("warning", "under 40 s", "40 s before the border"),
        ("warning", "T_NVCONTACT infinite", "a time and a reaction"),
    }


@pytest.mark.parametrize("name", ["fixed-authority", "level-2-entry", "release-overrun"])
def test_the_plan_of_a_sample_line_has_none_of_those_faults(name):
    report = check(plan(read_line(CASES / name), system_version="2.1"))
    assert report.errors == ()
    # Only the engineer can name the network, and a limit to radio silence.
    assert {f.expected for f in report.warnings} <= {"packet 45", "a time and a reaction"}
