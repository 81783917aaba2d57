"""Faults that only a run of messages shows, and the hazards beyond a signal."""

from dataclasses import replace

import pytest
from rule_inputs import station, values
from rules.sample_lines import CASES, NAMES, released, replanned

import etcs_codec as etcs
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.rules.context.design import design_context
from etcs_codec.rules.driving.journeys import journeys
from etcs_codec.track import Line, Signal, Track


@pytest.mark.parametrize(
    ("name", "severity", "rule", "found", "expected"),
    [
        ("border-drops-route-speed", "error", "RUN-SPEED", "120 km/h", "at most 40 km/h"),
        ("border-drops-on-sight", "error", "RUN-MODE", "Full Supervision", "On Sight"),
        ("border-drops-route-overlap", "error", "RUN-AUTHORITY", "200 m", "at most 30 m"),
        ("route-speed-ends-early", "error", "RUN-SPEED", "120 km/h", "at most 30 km/h"),
        ("second-shunting-route", "warning", "RUN-SPEED", "30 km/h", "at most 10 km/h"),
        ("overlap-never-expires", "error", "OVERLAP-TIMER", "200 m beyond it", "a timer that"),
        ("section-timer-trips", "error", "RUN-TIMER", "600 s", "a timer that stops"),
        # S1 stands at km 2.850, and the connection leaves the loop at km 2.880.
        ("fouling-point", "error", "RELEASE-SPEED", "30 km/h", "a speed that needs at most 30 m"),
        ("level-crossings", "error", "RELEASE-SPEED", "30 km/h", "a speed that needs at most 15 m"),
        ("level-crossings", "error", "BALISE-CROSSING", "km 0.985", "clear of the road"),
        ("cant-no-basic", "error", "SPEED-VALUE", "160 km/h", "at most 100 km/h"),
    ],
)
def test_the_released_plan_of_a_sample_line_has_its_finding(name, severity, rule, found, expected):
    assert any(
        (f.severity, f.rule) == (severity, rule)
        and f.found.startswith(found)
        and f.expected.startswith(expected)
        for f in check(released(name)).findings
    )


@pytest.mark.parametrize("name", NAMES)
def test_its_plan_of_today_has_none(name):
    assert check(replanned(name)).findings == ()


def test_a_fault_is_told_once_at_the_group_that_makes_it():
    (error,) = check(released("border-drops-on-sight")).findings
    assert (error.place, error.cases) == ("group 4", ("proceed to C (km 5.000, track 1)",))


def test_a_fault_of_one_message_is_not_told_again_for_the_run():
    planned = values(12, "signal", "E2", D_DP=2000)(station())
    found = {each.rule for each in check(planned).errors}
    assert "DANGER-POINT" in found
    assert "RUN-AUTHORITY" not in found


def test_a_time_out_trips_a_train_that_waits_at_the_closed_signal():
    """The block is short enough to run through in time."""
    line = released("section-timer-trips").line
    near = replace(line, signals=[line.signals[0], replace(line.signals[1], position_m=3000)])
    timer = {"Q_SECTIONTIMER": 1, "T_SECTIONTIMER": 600}
    to_its_end = values(12, "signal", "A", **timer, D_SECTIONTIMERSTOPLOC=2020)
    messages = {f.message for f in check(to_its_end(plan(near))).errors if f.rule == "RUN-TIMER"}
    assert messages == {"a time-out trips a train that waits before signal B at km 3.000"}


def test_each_route_is_driven_from_a_start_and_from_each_route_before_it():
    def ends(journey):
        first = journey.routes[0].signal.signal.name
        driven = (route.block.end for route in journey.routes[: journey.driven])
        return first, *(end and end.signal.name for end in driven), journey.stops

    found = set(map(ends, journeys(design_context(station()))))
    assert {
        ("E2", "S2/2", True),
        ("B2", "E2", "S2/2", True),
        ("B2", "E2", "S2/2", False),
        ("E2", "S2/1", None, True),
        ("E2", "S2/2", None, True),
    } <= found


def test_the_journeys_grow_with_the_line():
    def metres_driven(blocks):
        signals = [Signal(f"B{n}", "block", 1000 * n, "1", "nominal") for n in range(1, blocks)]
        line = Line(tracks=[Track("1", 0, 1000 * blocks, 100, "nominal")], signals=signals)
        return sum(j.routes[j.driven - 1].end for j in journeys(design_context(plan(line))))

    assert metres_driven(30) - metres_driven(20) == metres_driven(20) - metres_driven(10)


def test_a_radio_message_that_links_its_own_reference_group_is_an_error():
    message = etcs.decode_radio((CASES / "radio-self-link.hex").read_text().strip(), version="2.1")
    (error,) = check(message).errors
    assert (error.rule, error.found) == ("LINK-OWN-GROUP", "at 640 m")
