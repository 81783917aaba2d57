from dataclasses import replace
from decimal import Decimal

import pytest
from planning import judge
from planning.small_lines import (
    group_of,
    junction,
    notes,
    numbers,
    plain_line,
    sent,
    telegrams,
)

from etcs_codec.planning import plan
from etcs_codec.track import Gradient, Points, Signal, SpeedLimit, Track


@pytest.fixture(scope="module")
def branching():
    return plan(junction())


def speeds(packet):
    return [(entry.D_STATIC, entry.V_STATIC) for entry in packet.speeds]


def gradients(packet):
    return [(entry.D_GRADIENT, entry.Q_GDIR, entry.G_A) for entry in packet.gradients]


def test_every_route_and_aspect_is_a_case(branching):
    assert [case.name for case in group_of(branching, "E").cases] == [
        "default",
        "stop",
        "proceed to X1 (km 8.000, track 1)",
        "proceed to X2 (km 8.000, track 2) via P",
        "proceed to the buffer stop (km 9.000, track 1)",
        "proceed to the buffer stop (km 9.000, track 2) via P",
    ]
    assert group_of(branching, "E", "infill").cases == group_of(branching, "E").cases


def test_aspects_go_as_many_blocks_as_braking_needs():
    # From 160 km/h at 0.7 m/s², after 3 s: 1,411 m + 134 m beyond the next signal.
    def furthest(*signals):
        return group_of(plan(plain_line(1000, 2000, *signals)), "S1").cases[-1].end_m

    assert furthest(3545, 5000) == 3545
    assert furthest(3544, 5000) == 5000


def test_a_descent_lengthens_the_authority():
    line = plain_line(1000, 2000, 3600, 5000, gradients=[Gradient(0, 9000, -10)])
    assert group_of(plan(line), "S1").cases[-1].end_m == 5000


def test_a_diverging_route_has_the_speed_of_the_points(branching):
    group = group_of(branching, "E")
    authority = sent(group, 12, "proceed to X2")
    assert (authority.Q_SCALE, authority.L_ENDSECTION) == (1, 8000 - 4680)
    assert (authority.V_MAIN, authority.V_RELEASEDP) == (32, 6)
    assert speeds(sent(group, 27, "proceed to X2")) == [(0, 32), (320, 10), (60, 16), (2940, 127)]
    assert sent(group, 12).V_RELEASEDP == 2


def test_stop_and_default_trip_a_train_that_passes(branching):
    group = group_of(branching, "E")
    for case in ("stop", "default"):
        assert (sent(group, 12, case).V_MAIN, sent(group, 12, case).L_ENDSECTION) == (0, 20)
        assert (sent(group, 137, case).Q_SRSTOP, sent(group, 132, case).Q_ASPECT) == (0, 0)
    assert [packets[:1] for packets in numbers(group, "default")[:2]] == [[254], [254]]
    assert sent(group, 137) is None


def test_linking_and_gradient_are_fixed_until_routes_diverge(branching):
    assert numbers(group_of(branching, "X1")) == [[132, 12, 27], [], [21, 79]]
    assert numbers(group_of(branching, "E")) == [[132, 5, 12, 27, 21], [], []]
    assert numbers(group_of(plan(plain_line(1000, 2000, 3000)), "S2"))[2] == [132, 5, 21]


def test_infill_counts_from_the_main_signals_group(branching):
    main, infill = group_of(branching, "E"), group_of(branching, "E", "infill")
    assert numbers(infill)[0] == [5, 136, 12, 27, 21]
    assert main.nid_bg == sent(infill, 136).NID_BG
    assert all(sent(infill, number) == sent(main, number) for number in (12, 21, 27))
    assert sent(infill, 5).links[0].D_LINK == 4680 - 4395


def test_a_distant_sends_its_gradient_from_itself(branching):
    distant = group_of(branching, "E'", "distant")
    assert numbers(distant) == [[5, 21, 136, 12, 27], []]
    assert gradients(sent(distant, 21)) == [(0, 1, 0), (9000 - 3185, 0, 255)]


def test_a_distant_before_facing_points_speaks_of_the_signal_on_each_route():
    signals = [Signal("D", "distant", 4000, "1", "nominal"), *junction().signals[3:]]
    planned = plan(junction(signals=signals))
    distant = group_of(planned, "D", "distant")
    assert sent(distant, 12, "stop") is None
    assert [sent(distant, 136, case).NID_BG for case in (2, 3)] == [
        group_of(planned, name).nid_bg for name in ("X1", "X2")
    ]


def test_a_relocation_group_after_a_distant_links_the_entry_signal():
    planned = plan(plain_line(4000, more_signals=[Signal("D", "distant", 1000, "1", "nominal")]))
    (relocation,) = (group for group in planned.groups if group.role == "relocation")
    assert group_of(planned, "S1").nid_bg == sent(relocation, 5).links[-1].NID_BG


def test_a_relocation_group_before_facing_points_leaves_the_routes_links_alone():
    signals = [Signal("D", "distant", 2000, "1", "nominal"), *junction().signals[3:]]
    planned = plan(junction(signals=signals))
    assert sent(planned.groups[1], 5) is None
    assert "no one route leads there" in notes(planned, "ES-LINKING", "warning")[0]


def test_linking_is_relayed_through_a_long_block():
    planned = plan(plain_line(1000, 46_000, length=47_000))
    first = sent(group_of(planned, "S1"), 5).links
    (relay,) = (group for group in planned.groups if group.nid_bg == first[-1].NID_BG)
    assert len(first) == 18
    assert group_of(planned, "S2").nid_bg == sent(relay, 5).links[-1].NID_BG


def test_values_are_rounded_to_the_safe_side():
    slopes = [Gradient(0, 2000.04, 7.9), Gradient(2000.04, 9000, -2.1)]
    limit = SpeedLimit(1500.07, 1600.01, 79)
    reverse = Signal("R", "block", 3000, "1", "reverse")
    line = plain_line(1000, 2500.09, gradients=slopes, speeds=[limit], more_signals=[reverse])
    planned = plan(line)
    group = group_of(planned, "S1")
    assert (sent(group, 12, 2).Q_SCALE, sent(group, 12, 2).L_ENDSECTION) == (0, 15_200)
    assert speeds(sent(group, 27, 2)) == [(0, 32), (5200, 15), (1001, 32), (9000, 127)]
    assert gradients(sent(group, 21))[:2] == [(0, 1, 7), (1020, 0, 3)]
    assert gradients(sent(group_of(planned, "R"), 21))[:2] == [(0, 1, 2), (10_199, 0, 8)]
    assert notes(planned, "ES-AUTHORITY") == ["79 km/h is sent as 75 km/h"]


def test_a_long_authority_is_sent_in_steps_of_10_m():
    planned = plan(plain_line(1000, length=40_009))
    authority = sent(group_of(planned, "S1"), 12)
    assert (authority.Q_SCALE, authority.L_ENDSECTION) == (2, 3902)
    assert any("steps of 10 m" in note for note in notes(planned, "ES-AUTHORITY", "info"))


def test_an_authority_beyond_every_scale_is_an_error():
    planned = plan(plain_line(1000, length=400_000))
    assert sent(group_of(planned, "S1"), 12) is None
    assert "beyond the 327 km" in notes(planned, "ES-AUTHORITY", "error")[0]


def test_too_many_changes_are_joined_at_the_lower_value():
    slopes = [Gradient(at, at + 100, at // 100 % 7 - 3) for at in range(0, 9000, 100)]
    limits = [SpeedLimit(at, at + 100, 60 + at % 700 // 10) for at in range(0, 9000, 200)]
    planned = plan(plain_line(1000, gradients=slopes, speeds=limits))
    group = group_of(planned, "S1")
    assert 20 < len(sent(group, 21).gradients) <= 28
    assert 18 < len(sent(group, 27).speeds) <= 24
    for rule, what in (("ES-AUTHORITY", "speeds"), ("ES-GRADIENT", "gradients")):
        assert [note.split()[0] for note in notes(planned, rule, "warning")] == [what] * 2
    judge.judge(planned)


def test_points_with_no_length_still_limit_the_speed():
    tracks = [Track("1", 0, 5000, 160), Track("2", 5000, 9000, 160)]
    line = plain_line(1000, tracks=tracks, points=[Points("P", 5000, "1", 5000, "2", 30)])
    assert speeds(sent(group_of(plan(line), "S1"), 27)) == [
        (0, 32),
        (4020, 6),
        (1, 32),
        (3999, 127),
    ]


def test_rows_of_one_track_that_touch_are_one_track():
    tracks = [Track("1", 0, 985, 160), Track("1", 985, 9000, Decimal(100))]
    group = group_of(plan(plain_line(1000, tracks=tracks)), "S1")
    assert speeds(sent(group, 27)) == [(0, 32), (5, 20), (8015, 127)]


def test_routes_keep_to_the_tracks_directions():
    tracks = [Track("1", 0, 9000, 160), Track("2", 5060, 9000, 80, "reverse")]
    cases = group_of(plan(junction(tracks=tracks)), "E").cases
    assert [case.points for case in cases] == [()] * 4


def test_more_routes_than_counters_is_an_error():
    tracks = [Track(name, 0, 4000, 100) for name in "12"]
    points = [
        Points(f"P{at}", at, one, at + 40, other, 50)
        for at in range(1100, 3100, 50)
        for one, other in ("12", "21")
    ]
    planned = plan(
        plain_line(1000, tracks=tracks, points=points, parameters={"infill_switchable": 0})
    )
    group = group_of(planned, "S1")
    assert telegrams(group)[0].header.M_MCOUNT == 253
    assert "more than the 252 routes" in notes(planned, "ES-AUTHORITY", "error")[0]


def test_a_signal_at_a_buffer_stop_ends_the_line():
    planned = plan(plain_line(7000, 9000, direction="nominal"))
    assert [case.name for case in group_of(planned, "S2").cases] == ["default", "stop"]
    assert sent(group_of(planned, "S1"), 12).V_RELEASEDP == 2
    assert not notes(planned, "ES-AUTHORITY")


def test_a_distant_too_far_to_link_its_signal_is_an_error():
    line = plain_line(8500, more_signals=[Signal("D", "distant", 500, "1", "nominal")])
    planned = plan(replace(line, parameters={"relocation_gap_m": 400}))
    assert "will ignore its infill" in notes(planned, "ES-LINKING", "error")[0]


def test_routes_over_points_of_one_name_are_told_apart():
    tracks = [Track("1", 0, 9000, 160), Track("2", 2060, 9000, 80)]
    points = [Points("P", at, "1", at + 60, "2", 50) for at in (2000, 3000)]
    cases = group_of(plan(plain_line(1000, tracks=tracks, points=points)), "S1").cases
    assert [case.name.partition(") ")[2] for case in cases[2:]] == ["", "via P", "via P #2"]
