"""What the engineer decides: routes, pinned groups and a signal's own values."""

from dataclasses import replace

import pytest
from planning.sample_lines import assert_sound, changed, sample
from planning.small_lines import group_of, junction, notes, plain_line, positions, sent, telegrams

from etcs_codec import InputError
from etcs_codec.planning import plan
from etcs_codec.track import Gradient, LevelArea, PinnedGroup, SignalRoute, TrainType


def proceeds(group):
    return [case.name for case in group.cases if case.aspect == "proceed"]


def test_no_route_leads_into_a_siding():
    line = sample("siding")
    assert any("track S" in name for name in proceeds(group_of(plan(line), "B")))
    planned = plan(changed(line, "tracks", "S", routes=False))
    assert not any("track S" in name for group in planned.groups for name in proceeds(group))
    assert_sound(planned, "es")


def test_a_signal_with_rows_has_only_those_routes():
    rows = [SignalRoute("A", "S1"), SignalRoute("A", "S2", ["X4"])]
    planned = plan(replace(sample("route-count"), routes=rows))
    group = group_of(planned, "A")
    assert {case.points for case in group.cases if case.aspect == "proceed"} == {(), (4,)}
    assert_sound(planned, "es")


def test_a_route_that_the_rails_do_not_have_is_refused():
    with pytest.raises(InputError, match="no route leads from E to X1 over P"):
        plan(junction(routes=[SignalRoute("E", "X1", ["P"])]))


def test_a_routes_speed_and_overlap_also_hold_in_the_authority_of_the_signal_before():
    planned = plan(junction(routes=[SignalRoute("E", "X1", speed_kmh=90, overlap_m=200)]))
    for signal, lead in (("E", 20), ("B", 3720)):
        group = group_of(planned, signal)
        assert sent(group, 12, "proceed to X1").D_OL == 200
        first, second = sent(group, 27, "proceed to X1").speeds[:2]
        assert (160, lead, 90) == (first.V_STATIC * 5, second.D_STATIC, second.V_STATIC * 5)
    assert_sound(planned)


def test_a_signals_own_identity_and_distances():
    line = changed(sample("base"), "signals", "B", nid_bg=900, offset_m=25, infill_m=450)
    planned = plan(line)
    assert group_of(planned, "B").nid_bg == 900
    assert positions(group_of(planned, "B"))[-1] == 2475
    assert positions(group_of(planned, "B", "infill"))[-1] == 2050
    assert 900 in [p.NID_BG for p in telegrams(group_of(planned, "B", "infill"))[0].packets[:1]]
    assert_sound(planned)


def test_a_signals_danger_point_overlap_and_release_speed():
    own = {"danger_point_m": 120, "overlap_m": 300, "release_speed_kmh": 25}
    planned = plan(changed(sample("base"), "signals", "B", **own))
    given = sent(group_of(planned, "A"), 12, "proceed to B")
    assert (given.D_DP, given.D_OL, given.V_RELEASEOL * 5) == (120, 300, 25)
    profile = sent(group_of(planned, "A"), 27, "proceed to B").speeds
    assert sum(entry.D_STATIC for entry in profile) >= given.L_ENDSECTION + 300
    assert_sound(planned)


def test_an_infill_group_can_be_waived():
    line = sample("signal-after-facing")
    assert "infill_m 0" in notes(plan(line), "ES-L1-INFILL", "error")[0]
    assert_sound(plan(changed(line, "signals", "S", infill_m=0)), "es")


@pytest.mark.parametrize(
    "decide",
    [
        lambda line: changed(line, "signals", "S", offset_m=98),
        lambda line: replace(line, groups=[PinnedGroup(77, "1", 2900, "nominal", signal="S")]),
    ],
)
def test_a_group_placed_before_trailing_points_gets_a_twin_on_the_joining_track(decide):
    line = sample("signal-after-points")
    assert "groups sheet" in notes(plan(line), "ES-L1-SIGNAL", "error")[0]
    planned = plan(decide(line))
    own = [group for group in planned.groups if (group.signal, group.role) == ("S", "signal")]
    assert {group.track: group.position_m for group in own}["1"] == 2900
    assert sorted(group.track for group in own) == ["1", "2"]
    for group in own:
        assert 5000 - group.position_m == sent(group, 12, "proceed to C").L_ENDSECTION
        assert sent(group, 12, "stop").V_MAIN == 0
    assert_sound(planned)


def test_a_track_that_also_leads_elsewhere_can_have_no_twin():
    line = changed(sample("signal-after-points"), "tracks", "2", to_m=4000)
    planned = plan(changed(line, "signals", "S", offset_m=98))
    assert "on track 2 is left out" in notes(planned, "ES-L1-SIGNAL", "error")[0]


def test_an_existing_group_keeps_its_place_and_is_linked():
    planned = plan(replace(sample("base"), groups=[PinnedGroup(2, "1", 1700, "reverse")]))
    (group,) = (group for group in planned.groups if group.nid_bg == 2)
    assert (group.position_m, group.direction, group.role) == (1700, "reverse", "relocation")
    link = sent(group_of(planned, "A"), 5).links[0]
    assert (link.NID_BG, link.D_LINK, link.Q_LINKORIENTATION) == (2, 720, 0)
    assert_sound(planned, "es")


def test_a_pin_that_breaks_a_rule_is_noted_and_not_moved():
    rows = [PinnedGroup(50, "1", 1700, "nominal"), PinnedGroup(51, "1", 1704, "nominal")]
    planned = plan(replace(sample("base"), groups=rows))
    assert [group.position_m for group in planned.groups if group.nid_bg >= 50] == [1700, 1704]
    assert "too near another group" in notes(planned, "ES-SPACING", "error")[0]


def test_a_release_speed_is_lowered_before_points():
    planned = plan(sample("release-overrun", "rules"))
    assert sent(group_of(planned, "B"), 12, "proceed to S1").V_RELEASEDP == 0
    assert (
        "fouling point of points P1 lies 0 m beyond" in notes(planned, "ES-RELEASE", "warning")[0]
    )


def test_the_engineers_release_speed_is_sent_with_an_error_if_it_is_too_high():
    line = changed(sample("release-overrun", "rules"), "signals", "S1", release_speed_kmh=30)
    planned = plan(line)
    assert sent(group_of(planned, "B"), 12, "proceed to S1").V_RELEASEDP == 6
    assert "is too high" in notes(planned, "ES-RELEASE", "error")[0]


def test_a_poorly_braked_train_lengthens_the_authorities():
    line = replace(sample("base"), gradients=[Gradient(0, 7000, -5)])
    freight = replace(line, trains=[TrainType("Freight", 700, 120, "freight G", 60)])
    short, long = (group_of(plan(each), "A").cases[-1].end_m for each in (line, freight))
    assert short == 4000 < long
    assert_sound(plan(freight))


def test_a_signals_stop_telegram_keeps_the_release_speed_of_a_short_overlap():
    planned = plan(junction(routes=[SignalRoute("E", "X1", overlap_m=30), SignalRoute("E", "X2")]))
    given = sent(group_of(planned, "E"), 12, "proceed to X1")
    assert given.D_OL == 30
    assert given.V_RELEASEOL * 5 < 30
    for role in ("infill", "signal"):
        stop = sent(group_of(planned, "X1", role), 12, "stop")
        assert (stop.Q_OVERLAP, stop.V_RELEASEDP) == (0, given.V_RELEASEOL)
    assert_sound(planned)


def test_a_border_group_fixed_away_from_its_border_is_noted_and_announced_from_there():
    levels = [LevelArea(6000, 9000, ["0"])]
    line = plain_line(1000, 3000, direction="nominal", levels=levels)
    planned = plan(replace(line, groups=[PinnedGroup(90, "1", 5400, "nominal", "transition")]))
    assert any("600 m earlier" in note for note in notes(planned, "ES-TRANSITION", "warning"))
    (announcing,) = (group for group in planned.groups if group.role == "announcement")
    assert 5400 - announcing.position_m >= 20 * 160 / 3.6
    assert not planned.errors


def test_shunting_into_a_siding_links_the_sidings_groups():
    rows = [SignalRoute("E", "X1"), SignalRoute("E", "X2", mode="shunting")]
    planned = plan(changed(junction(routes=rows), "tracks", "2", routes=False), rules="be")
    tracks = {group.nid_bg: group.track for group in planned.groups}
    for case, track in (("proceed to X1", "1"), ("shunt to X2", "2")):
        assert tracks[sent(group_of(planned, "E"), 5, case).links[-1].NID_BG] == track
    assert_sound(planned)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (SignalRoute("B", "X1"), "another lies between"),
        (SignalRoute("E", "B"), "does not lie ahead"),
        (SignalRoute("E", "X2"), "routes = no"),
    ],
)
def test_a_refused_route_says_why(row, cause):
    with pytest.raises(InputError, match=cause):
        plan(changed(junction(routes=[row]), "tracks", "2", routes=False))


def test_a_pin_before_a_signal_that_names_none_is_asked_for_it():
    planned = plan(replace(sample("base"), groups=[PinnedGroup(77, "1", 2475, "nominal")]))
    assert "25 m before signal B" in notes(planned, "ES-RELOCATION", "warning")[0]
