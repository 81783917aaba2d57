from decimal import Decimal
from itertools import pairwise

import pytest
from planning.small_lines import group_of, junction, notes, plain_line, positions

from etcs_codec import InputError
from etcs_codec.planning import plan
from etcs_codec.track import Counts, LevelArea, Points, Signal, Track


def test_level_1_groups_lie_before_their_signals():
    planned = plan(junction())
    main = group_of(planned, "E")
    assert positions(main) == [4680, 4685, 4690]
    kinds = [(balise.kind, balise.tsr) for balise in main.balises]
    assert kinds == [("switchable", False), ("switchable", True), ("fixed", False)]
    assert positions(group_of(planned, "E", "infill")) == [4395, 4400]
    assert positions(group_of(planned, "E'", "distant")) == [3185, 3190]
    assert planned.signal_counts == Counts(22, 22, 22)


def test_a_reverse_group_counts_down_the_line():
    line = plain_line(more_signals=[Signal("R", "block", 4000, "1", "reverse")])
    assert positions(group_of(plan(line), "R")) == [4020, 4015, 4010]


def test_level_2_has_approach_and_start_groups_but_no_infill():
    planned = plan(junction(), level=2)
    assert {group.role for group in planned.groups} == {"signal", "approach", "start", "relocation"}
    assert positions(group_of(planned, "E", "approach")) == [4450]
    starts = [(g.track, *positions(g)) for g in planned.groups if g.role == "start"]
    assert starts == [("1", 50, 55), ("1", 8950, 8945), ("2", 8950, 8945)]


def test_relocation_groups_share_a_gap_evenly():
    planned = plan(plain_line(1000, 5000))
    assert [g.position_m for g in planned.groups] == [695, 980, 2219, 3457, 4695, 4980]
    assert [len(g.balises) for g in planned.groups if g.role == "relocation"] == [1, 1]


def test_a_gap_of_exactly_1500_m_needs_no_relocation():
    assert len(plan(plain_line(1000, 2785)).groups) == 4
    assert len(plan(plain_line(1000, 2786)).groups) == 5


def test_a_gap_over_long_points_is_an_error():
    tracks = [Track("1", 0, 9000, 160), Track("2", 7000, 9000, 80)]
    line = junction(tracks=tracks, points=[Points("P", 5000, "1", 7000, "2", 50)])
    assert "over 1500 m apart" in notes(plan(line), "ES-RELOCATION", "error")[0]


def test_an_infill_group_gives_way_to_a_signal_group():
    planned = plan(plain_line(1000, more_signals=[Signal("R", "block", 690, "1", "reverse")]))
    assert positions(group_of(planned, "R")) == [710, 705, 700]
    assert positions(group_of(planned, "S1", "infill")) == [680, 685]
    assert "S1 at km 1.000 is moved 15 m earlier" in notes(planned, "ES-L1-INFILL", "info")[0]


def test_an_infill_group_stays_beyond_facing_points():
    planned = plan(junction(points_m=7800))
    assert positions(group_of(planned, "X1", "infill")) == [7801, 7806]
    assert positions(group_of(planned, "X2", "infill")) == [7861, 7866]


def test_a_distant_on_a_main_signals_post_has_its_group_beyond_it():
    planned = plan(
        plain_line(1000, 2400, more_signals=[Signal("D", "distant", 1000, "1", "nominal")])
    )
    assert positions(group_of(planned, "D", "distant")) == [1005, 1010]


def test_a_signal_right_after_points_is_reported():
    planned = plan(junction(points_m=7935))
    (message,) = notes(planned, "ES-L1-SIGNAL", "error")
    assert message.startswith("the group of signal X2 at km 8.000 is left out")
    assert not any(group.signal == "X2" for group in planned.groups)


def test_no_nine_balises_lie_within_the_reading_time():
    opposite = [Signal("R", "block", 1000, "1", "reverse")]
    line = plain_line(1000, speed=350, more_signals=opposite, parameters={"signal_fixed": 3})
    every = sorted(at for group in plan(line).groups for at in positions(group))
    assert min(b - a for a, b in zip(every, every[8:], strict=False)) > 350 / 3.6 * 0.8


def test_identities_rise_along_the_line_from_the_first():
    planned = plan(junction(first_nid_bg=700))
    assert planned.groups[0].nid_bg == 700
    assert all(a.position_m <= b.position_m for a, b in pairwise(planned.groups))


def test_running_out_of_identities_is_refused():
    assert plan(plain_line(1000, first_nid_bg=16_381)).groups[-1].nid_bg == 16_382
    with pytest.raises(InputError, match="needs 2 groups"):
        plan(plain_line(1000, first_nid_bg=16_382))


def test_a_border_at_points_is_marked_clear_of_them():
    planned = plan(junction(levels=[LevelArea(5050, 9000, ["2"], 7)]))
    marks = [(g.track, g.position_m) for g in planned.groups if g.role == "transition"]
    assert marks == [("1", 5071), ("2", 5071)]
    assert not planned.errors


def test_the_lines_parameters_override_the_rule_set():
    parameters = {"balise_spacing_m": 7.5, "signal_offset_m": 20, "infill_switchable": 0}
    (group,) = plan(plain_line(1000, parameters=parameters)).groups
    assert positions(group) == [965, Decimal("972.5"), 980]


def test_a_signal_against_its_tracks_direction_only_stops():
    planned = plan(plain_line(1000, direction="reverse"))
    assert [case.name for case in group_of(planned, "S1").cases] == ["default", "stop"]
    assert "faces against" in notes(planned, "ES-AUTHORITY", "warning")[0]
