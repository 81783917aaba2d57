from dataclasses import replace

import pytest
from planning.sample_lines import assert_sound, sample
from planning.small_lines import group_of, junction, notes, numbers, plain_line, sent

from etcs_codec import decode
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import Condition, LevelArea, Points, Signal, SignalRoute, Track

SIGNALS = (1000, 2400, 6600, 8000)


def with_role(planned, role, direction="nominal"):
    (group,) = (g for g in planned.groups if (g.role, g.direction) == (role, direction))
    return group


def levels(packet):
    return [(level.M_LEVELTR, level.NID_NTC, level.L_ACKLEVELTR) for level in packet.levels]


def test_the_first_signal_sends_national_values_and_the_level():
    line = plain_line(*SIGNALS, nid_c=357, national_values={"V_NVSTFF": 100, "D_NVROLL": 5})
    planned = plan(line)
    values, order = (sent(group_of(planned, "S1"), number) for number in (3, 41))
    assert (values.countries, values.V_NVSTFF, values.D_NVROLL) == ((357,), 20, 5)
    assert (values.bit_length, values.T_NVCONTACT) == (186, 255)
    assert (order.D_LEVELTR, levels(order)) == (32767, [(2, None, 0)])
    assert sent(group_of(planned, "S2"), 3) is None


def test_national_values_of_version_2_hold_at_once():
    values = sent(group_of(plan(plain_line(1000), system_version="2.0"), "S1"), 3)
    assert (values.D_VALIDNV, values.V_NVLIMSUPERV, values.Q_NVLOCACC) == (32767, 20, 12)


def test_level_2_balises_carry_stop_orders_and_the_session():
    planned = plan(plain_line(*SIGNALS, rbc_id=12, rbc_number="0034911"), level=2)
    assert numbers(group_of(planned, "S1"), "stop") == [[137], [], [132, 3, 41, 42]]
    assert numbers(group_of(planned, "S2"), "proceed") == [[], [], [132]]
    session = sent(with_role(planned, "start"), 42)
    assert (session.Q_RBC, session.NID_RBC, session.NID_RADIO) == (1, 12, 0x0034911FFFFFFFFF)


def test_without_an_rbc_trains_call_the_last_known():
    planned = plan(plain_line(1000), level=2)
    assert sent(group_of(planned, "S1"), 42).NID_RBC == 16383
    assert notes(planned, "ES-ENTRY-LEVEL", "warning")


def test_leaving_level_1_is_announced_with_the_spanish_margin():
    planned = plan(plain_line(*SIGNALS, levels=[LevelArea(5000, 9000, ["STM 20", "0"])]))
    announcement = with_role(planned, "announcement")
    assert announcement.position_m == 5000 - 889 - 5  # 20 s at 160 km/h
    packet = sent(announcement, 41)
    assert (packet.Q_SCALE, packet.D_LEVELTR) == (0, 9887)  # 1.05 × 894 m + 50 m
    assert levels(packet) == [(1, 20, 2230), (0, None, 2230)]  # 5 s
    assert sent(with_role(planned, "transition"), 41).D_LEVELTR == 32767
    assert not any(group.signal == "S3" for group in planned.groups)


def test_entering_level_1_comes_with_an_authority_to_the_first_signal():
    planned = plan(plain_line(*SIGNALS, levels=[LevelArea(0, 5000, ["0"])]))
    border = with_role(planned, "transition")
    assert [balise.kind for balise in border.balises] == ["switchable", "fixed"]
    assert sent(border, 12, "proceed to S3").L_ENDSECTION == 1600
    assert sent(border, 12, "stop").V_MAIN == sent(border, 12, "default").V_MAIN == 0
    assert all(sent(border, number) for number in (3, 5, 21, 27))
    assert sent(border, 12, q_dir=0) is None
    assert levels(sent(border, 41, q_dir=0)) == [(0, None, 0)]
    assert sent(group_of(planned, "S3"), 3)


def test_routes_that_diverge_before_the_first_level_1_signal_each_have_their_authority():
    signals = junction().signals[:4]
    planned = plan(junction(signals=signals, levels=[LevelArea(0, 4900, ["0"])]))
    border = with_role(planned, "transition")
    assert sent(border, 12, "proceed to X1").L_ENDSECTION == 3100
    assert sent(border, 12, "proceed to the buffer stop (km 9.000, track 2)").L_ENDSECTION == 4100
    assert not planned.errors


def test_level_2_is_announced_with_a_session_and_linked_with_the_brake():
    planned = plan(plain_line(*SIGNALS, levels=[LevelArea(4000, 9000, ["2"], 9)]))
    announcement, border = with_role(planned, "announcement"), with_role(planned, "transition")
    assert (sent(announcement, 41).D_LEVELTR, sent(announcement, 42).NID_RBC) == (894, 9)
    reactions = {x.NID_BG: x.Q_LINKREACTION for x in sent(group_of(planned, "S2"), 5).links}
    assert reactions[announcement.nid_bg] == reactions[border.nid_bg] == 1


def test_an_rbc_border_hands_over_in_both_directions():
    areas = [LevelArea(0, 4000, ["2"], 8), LevelArea(4000, 9000, ["2"], 9)]
    border = with_role(plan(plain_line(*SIGNALS, levels=areas)), "handover")
    assert [sent(border, 131, q_dir=q_dir).NID_RBC for q_dir in (1, 0)] == [9, 8]


def test_a_handover_to_an_unnamed_rbc_is_an_error():
    planned = plan(plain_line(*SIGNALS, levels=[LevelArea(4000, 9000, ["2"], 9)]), level=2)
    assert "not named" in notes(planned, "ES-L2-HANDOVER", "error")[0]


def test_an_area_of_both_levels_has_the_groups_of_both():
    planned = plan(plain_line(1000, levels=[LevelArea(0, 9000, ["2", "1"], 9)]))
    assert [group.role for group in planned.groups if group.signal] == [
        "infill",
        "approach",
        "signal",
    ]
    assert all(sent(group_of(planned, "S1"), number) for number in (12, 42))


def test_a_direction_with_no_signals_gets_no_authority_into_level_1():
    planned = plan(plain_line(*SIGNALS, levels=[LevelArea(5000, 9000, ["0"])]))
    border = with_role(planned, "transition")
    assert levels(sent(border, 41, q_dir=0)) == [(2, None, 0)]
    assert sent(border, 12, q_dir=0) is None


def test_a_line_with_no_main_signal_gives_a_warning():
    assert notes(plan(plain_line()), "ES-AUTHORITY", "warning") == ["the line has no main signal"]


def test_a_first_signal_whose_order_replaces_an_announcement_gives_an_error():
    planned = plan(plain_line(4970, levels=[LevelArea(5000, 9000, ["0"])]))
    (cause,) = notes(planned, "ES-TRANSITION", "error")
    assert "S1 at km 4.970 replaces this announcement" in cause


def test_no_fixed_balise_gives_an_authority_into_level_1():
    planned = plan(sample("fixed-authority", "rules"), system_version="2.1")
    fixed = (b for group in planned.groups for b in group.balises if b.kind == "fixed")
    assert not any(p.NID_PACKET == 12 for b in fixed for p in decode(b.telegrams[0].hex).packets)
    (border,) = (g for g in planned.groups if (g.role, g.position_m) == ("transition", 4000))
    assert [sent(border, 12, case).V_MAIN for case in ("default", "stop")] == [0, 0]


def test_level_2_is_entered_with_a_network_time_to_connect_and_national_values():
    line = replace(sample("level-2-entry", "rules"), radio_network="21401")
    planned = plan(line, system_version="2.1")
    before = [g for g in planned.groups if g.position_m <= 4000]
    first = {n: min(g.position_m for g in before if sent(g, n)) for n in (45, 42, 3)}
    assert first[45] < first[42] <= 4000 - 60 * 160 // 3.6
    assert first[3] == 4000
    assert "radio silence" in notes(planned, "ES-NATIONAL-VALUES", "warning")[0]
    limited = replace(line, national_values={"T_NVCONTACT": 20, "M_NVCONTACT": 1})
    assert not notes(plan(limited), "ES-NATIONAL-VALUES", "warning")


def test_the_speed_comes_down_for_an_unfitted_area():
    planned = plan(plain_line(2000, 6000, levels=[LevelArea(4000, 9000, "0")]))
    speeds = sent(group_of(planned, "S1"), 27).speeds
    assert [(e.D_STATIC, e.V_STATIC * 5) for e in speeds[:2]] == [(0, 160), (2020, 100)]


def test_the_group_that_gives_the_authority_into_level_1_tells_what_lies_on_it():
    more = {
        "levels": [LevelArea(0, 4000, "0")],
        "conditions": [Condition("", "neutral", 5000, 5200)],
    }
    (border,) = (g for g in plan(plain_line(6000, **more)).groups if g.role == "transition")
    (condition,) = sent(border, 68).conditions
    assert (condition.D_TRACKCOND, condition.L_TRACKCOND) == (1000, 200)


def branch_in_level_0(from_m):
    return junction(
        tracks=[Track("1", 0, 9000, 160, axis="main"), Track("2", 0, 4000, 80, axis="branch")],
        points=[Points("P", 5000, "1", 0, "2", 50, true_length_m=60, from_facing="nominal")],
        signals=[
            Signal("B", "block", 1000, "1", "nominal"),
            Signal("E", "entry", 4700, "1", "nominal"),
        ],
        gradients=[],
        levels=[LevelArea(from_m, 4000, ["0"], axis="branch")],
    )


def test_a_border_at_facing_points_is_refused_with_a_remedy_that_works():
    (error,) = notes(plan(branch_in_level_0(0)), "ES-TRANSITION", "error")
    assert "move the border further" in error
    assert_sound(plan(branch_in_level_0(100)))


@pytest.mark.parametrize("short_m", [1, 5, 10])
@pytest.mark.parametrize(("direction", "sign"), [("nominal", 1), ("reverse", -1)])
def test_trains_leave_level_1_before_a_signal_just_beyond_the_border(direction, sign, short_m):
    signals = [Signal(f"S{n}", "block", 4500 + sign * n * 2000, "1", direction) for n in (-1, 0, 1)]
    border = 4500 - sign * short_m
    low, high = (["1"], ["2"])[::sign]
    areas = [LevelArea(0, border, low, 5), LevelArea(border, 9000, high, 5)]
    routes = [SignalRoute("S0", "S1", mode="on sight")]
    planned = plan(plain_line(more_signals=signals, levels=areas, routes=routes))
    (group,) = (g for g in planned.groups if g.role == "transition")
    assert all(0 < sign * (4500 - balise.position_m) < 50 for balise in group.balises)
    assert (planned.errors, check(planned).errors) == ((), ())
