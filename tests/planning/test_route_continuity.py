"""Every group on a route speaks for it: a border's, the next signal's, and a shunting signal's."""

from dataclasses import replace

import pytest
from planning.rails import speed_profile
from planning.sample_lines import assert_sound, changed, sample
from planning.small_lines import group_of, loop, notes, sent

from etcs_codec.planning import plan
from etcs_codec.track import LevelArea, Signal, SignalRoute


def border_of(planned):
    (group,) = (group for group in planned.groups if group.role == "transition")
    return group


def speeds(group, case, origin=None):
    return speed_profile(sent(group, 27, case), origin or group.position_m)


def test_a_border_keeps_the_speed_of_the_route_that_passes_it():
    planned = plan(sample("border-drops-route-speed"))
    border = border_of(planned)
    assert speeds(border, "proceed to C") == [(3005, 40), (5000, None)]
    assert speeds(border, "proceed to the edge") == [(3005, 40), (5000, 120), (10_000, None)]
    assert_sound(planned)


def test_a_border_keeps_on_sight():
    planned = plan(sample("border-drops-on-sight"))
    border = border_of(planned)
    assert [case.mode for case in border.cases if case.aspect == "proceed"] == ["on sight"]
    (area,) = sent(border, 80).profiles
    assert (0, 0, 5000 - border.position_m) == (area.D_MAMODE, area.M_MAMODE, area.L_MAMODE)
    assert_sound(planned)


def test_a_border_between_a_signal_and_its_group_repeats_on_sight():
    line = changed(sample("border-drops-on-sight"), "signals", "B", offset_m=150)
    areas = [LevelArea(0, 2900, ("0",)), LevelArea(2900, 10_000, ("1",))]
    planned = plan(replace(line, levels=areas))
    (area,) = sent(border_of(planned), 80, "on sight to C").profiles
    assert (area.D_MAMODE, area.M_MAMODE, area.L_MAMODE) == (0, 0, 2100)
    assert_sound(planned)


def test_a_border_has_a_case_for_each_mode():
    rows = [SignalRoute("B", "C", speed_kmh=80), SignalRoute("B", "C", (), "on sight", 25)]
    border = border_of(plan(replace(sample("border-drops-on-sight"), routes=rows)))
    assert sent(border, 80, "proceed to C") is None
    assert [speeds(border, case)[0][1] for case in ("proceed to C", "on sight")] == [80, 25]


@pytest.mark.parametrize(("overlap_m", "sent_m"), [(0, None), (80, 80), (None, 200)])
def test_a_border_sends_the_overlap_of_the_route(overlap_m, sent_m):
    rows = [SignalRoute("A", "C", overlap_m=overlap_m)]
    planned = plan(replace(sample("border-drops-route-overlap"), routes=rows))
    assert sent_m == sent(border_of(planned), 12, "proceed to C").D_OL
    assert not [note for note in planned.notes if "not used" in note.message]
    assert_sound(planned)


@pytest.mark.parametrize("role", ["signal", "infill"])
@pytest.mark.parametrize("offset_m", [150, None])
def test_a_routes_speed_lasts_to_its_signal(role, offset_m):
    planned = plan(changed(sample("route-speed-ends-early"), "signals", "B", offset_m=offset_m))
    group, origin = group_of(planned, "B", role), group_of(planned, "B").position_m
    assert speeds(group, -1, origin) == [(origin, 30), (2000, 120), (10_000, None)]
    assert speeds(group, "stop", origin) == [(origin, 30), (2000, None)]
    assert_sound(planned)


@pytest.mark.parametrize(("offset_m", "kmh"), [(None, 100), (150, 30)])
def test_only_a_far_group_slows_one_route_for_another(offset_m, kmh):
    rows = [SignalRoute("S1", "Z"), SignalRoute("S1", "Z", ["P"], speed_kmh=30)]
    planned = plan(changed(replace(loop(), routes=rows), "signals", "Z", offset_m=offset_m))
    assert speeds(group_of(planned, "Z"), -1)[0][1] == kmh
    assert len(notes(planned, "ES-AUTHORITY", "warning")) == (kmh == 30)


def test_shunting_starts_at_the_speed_of_the_slowest_route_that_may_follow():
    planned = plan(sample("second-shunting-route"))
    for signal in ("M1", "M2"):
        assert sent(group_of(planned, signal, "shunting"), 80).profiles[0].V_MAMODE * 5 == 10
    assert "10 km/h from here on" in notes(planned, "ES-AUTHORITY", "warning")[0]
    assert_sound(planned)


def test_shunting_is_not_slowed_by_a_limit_that_no_route_leads_to():
    line = sample("second-shunting-route")
    rows = [SignalRoute("M1", "M0", mode="shunting"), line.routes[1]]
    signals = [*line.signals, Signal("M0", "shunting", 2150, "1", "nominal")]
    planned = plan(replace(line, routes=rows, signals=signals))
    assert sent(group_of(planned, "M1", "shunting"), 80).profiles[0].V_MAMODE == 127


def test_a_border_between_a_signal_and_its_group_gives_the_routes_beyond():
    rows = [SignalRoute("B", "C", mode="on sight")]
    line = replace(sample("border-drops-on-sight"), routes=rows, levels=[LevelArea(0, 4960, "0")])
    planned = plan(changed(line, "signals", "C", offset_m=80))
    cases = [(case.mode, case.end_m) for case in border_of(planned).cases[2:]]
    assert cases == [("full", 5000), ("full", 10_000)]


@pytest.mark.parametrize("rules", ["es", "be"])
def test_on_sight_lasts_to_a_signal_that_is_far_from_its_group(rules):
    rows = [SignalRoute("A", "B", mode="on sight")]
    line = replace(sample("route-speed-ends-early"), routes=rows)
    planned = plan(line, rules=rules)
    group = group_of(planned, "B")
    assert 2000 - group.position_m == sent(group, 80).profiles[0].L_MAMODE
    assert_sound(planned, rules)
    mixed = plan(replace(line, routes=[*rows, SignalRoute("A", "B")]), rules=rules)
    assert sent(group_of(mixed, "B"), 80) is None
    assert "On Sight ends at this group" in notes(mixed, "ES-AUTHORITY", "warning")[0]
