"""The authority's timers (Subset-026 3.8.4). Group 1 lies at 100 m, with an accuracy of 12 m."""

import pytest
from onboard_samples import described, passing, told, unit_after
from straight_track import BRAKE, authority, drive, ending, group, infill, links, proceed, seen

from etcs_codec import UsageError
from etcs_codec import v2_1 as v

DANGER_POINT = {"D_DP": 50, "V_RELEASEDP": 4}
OVERLAP = {"D_STARTOL": 200, "T_OL": 60, "D_OL": 150, "V_RELEASEOL": 6, **DANGER_POINT}


def two_sections(seconds=60):
    """To 400 m, and with a timer that stops at 450 m, on to 1100 m."""
    first = v.Level1MovementAuthority.Section(L_SECTION=300)
    timed = authority(700, sections=[first], T_SECTIONTIMER=seconds, D_SECTIONTIMERSTOPLOC=50)
    return timed, *described(2000)


def ends(unit):
    return unit.state.eoa_m, unit.state.svl_m, unit.state.release_kmh


def test_a_section_timer_runs_from_the_first_balise_and_out_only_after_its_time():
    unit = unit_after(*two_sections())
    assert (unit.move(200, 70), ends(unit)) == ([], (1100, 1100, None))
    assert told(unit.move(200, 70.001), "timer") == [("timer", 200, 70, "3.8.4.2.2")]
    assert (ends(unit), unit.state.speeds[-1].end_m) == ((400, 400, 40), 400)


@pytest.mark.parametrize(("at", "mode"), [(461.9, "TR"), (462, "FS")])
def test_the_min_safe_front_end_stops_it_and_a_train_inside_the_section_is_tripped(at, mode):
    unit = unit_after(*two_sections())
    unit.move(at, 70)
    unit.move(at, 500)
    assert unit.state.mode == mode


def test_a_time_out_on_the_move_has_the_place_of_its_time():
    events = unit_after(*two_sections()).move(303, 130)
    assert told(events, "timer") == [("timer", 203, 70, "3.8.4.2.2")]


def test_without_times_no_timer_runs_out():
    unit = unit_after(*two_sections(1))
    unit.move(440)
    assert unit.state.eoa_m == 1100


def test_infill_keeps_the_timers_before_its_reference():
    unit = unit_after(*two_sections(), links((100, 2), (800, 3)))
    passing(unit, 2, 200, infill(3), *proceed(1000), time=20)
    assert (unit.state.eoa_m, [timer.expires_s for timer in unit.state.timers]) == (2000, [70])


def test_a_limit_of_authority_becomes_an_end():
    limit = authority(1000, **DANGER_POINT).replace(V_EMA=12, T_EMA=30)
    unit = unit_after(limit, *described(2000))
    assert (unit.state.loa, unit.state.svl_m) == ((1100, 60), None)
    unit.move(200, 41)
    assert (unit.state.loa, ends(unit)) == (None, (1100, 1150, 20))


@pytest.mark.parametrize(("time", "svl"), [(160, 1250), (160.1, 1150)])
def test_the_overlap_timer_starts_at_the_max_safe_front_end(time, svl):
    unit = unit_after(authority(1000, **OVERLAP), *described(2000))
    unit.move(888, 100)
    unit.move(1000, time)
    assert unit.state.svl_m == svl


@pytest.mark.parametrize(("at", "held"), [(887, (1100, 1250, 30)), (888, (1100, 1150, 20))])
def test_a_standstill_ends_even_an_overlap_with_no_time_out(at, held):
    unit = unit_after(authority(1000, **OVERLAP | {"T_OL": 1023}), *described(2000))
    unit.move(at, 100)
    unit.move(at, 100.01)
    assert unit.state.svl_m == 1250
    unit.move(at, 101)
    assert ends(unit) == held


def test_a_timer_whose_start_is_behind_counts_as_run_out_unless_it_already_runs():
    late = authority(100, **OVERLAP), *described(2000)
    assert unit_after(*late).state.svl_m == 250
    unit = unit_after(authority(1000, **OVERLAP), *described(2000))
    unit.move(888, 100)
    passing(unit, 2, 1000, *late, time=110)
    assert (unit.state.svl_m, unit.state.timers[0].expires_s) == (1250, 160)


def test_a_standstill_releases_the_service_brake_and_cuts_the_authority_back():
    unit = unit_after(*proceed(), links((400, 2), reaction=BRAKE))
    unit.move(600, 50)
    assert (unit.state.brake, unit.state.eoa_m) == ("service", 5100)
    unit.move(600, 55)
    assert (unit.state.brake, ends(unit)) == (None, (600, 612, None))


def test_a_run_has_times_by_the_speed_limits():
    run = drive(group(1, 100, *proceed()))
    assert [event.time_s for event in run.of("start", "mode")] == [0, 9.45]  # 105 m at 40 km/h
    assert run.outcome.time_s == pytest.approx(9.45 + 2895 / 100 * 3.6)


def test_a_timer_trips_a_slow_train_and_one_that_waits():
    line = group(1, 100, *two_sections(68))
    assert ending(drive(line)) == ("trip", 1112)
    assert ending(drive(line, speed_kmh=18)) == ("trip", 440)
    waiting = drive(line, wait={420: 100})
    assert (seen(waiting, "wait"), ending(waiting)) == ([(420, "100 s")], ("trip", 420))
    assert waiting.outcome.time_s == 9 + 68


@pytest.mark.parametrize("wait", [{"S9": 5}, {3001: 5}, {10: -1}])
def test_a_wait_must_lie_on_the_route(wait):
    with pytest.raises(UsageError, match="wait: "):
        drive(group(1, 100), wait=wait)
