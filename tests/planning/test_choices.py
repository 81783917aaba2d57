"""Modes, shunting signals, marker boards, categories, timers, duplicates, and the Belgian set."""

from dataclasses import replace

import pytest
from planning.sample_lines import assert_sound, sample
from planning.small_lines import group_of, junction, notes, numbers, plain_line, sent, telegrams

from etcs_codec.formats import read_line
from etcs_codec.planning import plan
from etcs_codec.track import LevelArea, Signal, SignalRoute, SpeedLimit

STOP, GO = 0, 1
ON_SIGHT = [SignalRoute("E", "X1"), SignalRoute("E", "X2", mode="on sight")]


@pytest.mark.parametrize(("rules", "acknowledged_m"), [("es", 300), ("be", 0)])
def test_an_on_sight_route_sends_its_mode_up_to_its_end(rules, acknowledged_m):
    planned = plan(junction(routes=ON_SIGHT), rules=rules)
    group = group_of(planned, "E")
    (area,) = sent(group, 80, "on sight").profiles
    assert (area.D_MAMODE, area.M_MAMODE, area.V_MAMODE) == (0, 0, 127)
    assert (8000 - group.position_m, acknowledged_m) == (area.L_MAMODE, area.L_ACKMAMODE)
    assert sent(group, 137, "on sight").Q_SRSTOP == GO
    assert sent(group, 132, "on sight").Q_ASPECT == STOP
    assert sent(group, 80, "proceed to X1") is None
    offered = any(case.mode == "on sight" for case in group_of(planned, "E", "infill").cases)
    assert offered == (rules == "es")
    assert_sound(planned, rules)


def shunting_line():
    shunt = Signal("M", "shunting", 6000, "1", "nominal")
    line = junction(routes=[SignalRoute("M", "X1", mode="shunting")])
    return replace(line, signals=[*line.signals, shunt])


@pytest.mark.parametrize("rules", ["es", "be"])
def test_a_shunting_signal_stops_shunting_trains_or_lets_them_go(rules):
    planned = plan(shunting_line(), rules=rules)
    group = group_of(planned, "M", "shunting")
    assert sent(group, 132, "stop").Q_ASPECT == STOP
    assert sent(group, 12, "stop") is None, "a train route passes it"
    assert sent(group, 132, "shunt to X1").Q_ASPECT == GO
    (area,) = sent(group, 80, "shunt to X1").profiles
    assert (area.M_MAMODE, area.L_MAMODE) == (1, 32767)
    assert_sound(planned, rules)


def test_shunting_from_a_main_signal_is_against_the_spanish_rules():
    line = junction(routes=[SignalRoute("E", "X1"), SignalRoute("E", "X2", mode="shunting")])
    assert notes(plan(line), "ES-SHUNTING-PLACE", "warning")
    assert_sound(plan(line, rules="be"), "be")


@pytest.mark.parametrize(("stops_sr", "packets"), [(0, [132]), (1, [132, 137])])
def test_a_marker_board_has_fixed_balises(stops_sr, packets):
    marker = Signal("K", "marker", 4000, "1", "nominal")
    more = {"more_signals": [marker], "parameters": {"marker_stops_sr": stops_sr}, "rbc_id": 1}
    planned = plan(plain_line(2000, 6000, **more), level=2)
    group = group_of(planned, "K", "marker")
    assert {balise.kind for balise in group.balises} == {"fixed"}
    assert sorted(number for own in numbers(group) for number in own) == packets
    assert_sound(planned)


def test_a_limit_for_one_direction_leaves_the_other_alone():
    back = Signal("R", "block", 6000, "1", "reverse")
    limit = SpeedLimit(3000, 4000, 60, direction="reverse")
    planned = plan(plain_line(2000, more_signals=[back], speeds=[limit]))
    slowest = [min(e.V_STATIC for e in sent(group_of(planned, s), 27).speeds) for s in ("S1", "R")]
    assert [steps * 5 for steps in slowest] == [160, 60]


@pytest.mark.parametrize(
    ("version", "category", "code"),
    [
        ("1.0", "freight G", {"NC_DIFF": 10}),
        ("2.1", "freight G", {"Q_DIFF": 2, "NC_DIFF": 1}),
    ],
)
def test_a_limit_for_one_category_leaves_the_basic_speed(version, category, code):
    limit = SpeedLimit(3000, 4000, 80, category=category)
    planned = plan(plain_line(2000, speeds=[limit]), system_version=version)
    (entry,) = (e for e in sent(group_of(planned, "S1"), 27).speeds if e.D_STATIC == 1020)
    own = [c for c in entry.categories if all(getattr(c, k) == v for k, v in code.items())]
    assert [each.V_DIFF * 5 for each in own] == [80]
    assert_sound(planned)


@pytest.mark.parametrize(("choice", "marks"), [(1, [0, 0, 1, 2]), (2, [1, 2, 1, 2, 1, 2])])
def test_duplicated_balises_come_in_marked_pairs(choice, marks):
    planned = plan(plain_line(2000, 4000, parameters={"duplicated": choice}))
    own = telegrams(group_of(planned, "S2"))
    assert [telegram.header.M_DUP for telegram in own] == marks
    assert own[-1].packets == own[-2].packets
    assert_sound(planned)


@pytest.mark.parametrize("example", ["small-station", "junction"])
def test_belgian_plans_pass_the_belgian_rules(examples, example):
    assert_sound(plan(read_line(examples / example), rules="be"), "be")


def test_a_belgian_line_between_national_systems():
    below = ["STM 28", "STM 7", "STM 5", "STM 18", "STM 8", "0"]
    areas = [
        LevelArea(0, 4000, below),
        LevelArea(4000, 10_000, "1"),
        LevelArea(10_000, 14_000, below),
    ]
    planned = plan(replace(sample("fixed-authority", "rules"), levels=areas), rules="be")
    assert_sound(planned, "be")
    typed = replace(planned.line, levels=[LevelArea(0, 4000, ["0", "STM 28"])])
    assert any("sent as typed" in n for n in notes(plan(typed, rules="be"), "ES-TRANSITION"))


@pytest.mark.parametrize(("rules", "raw"), [("es", 3), ("be", 127)])
def test_a_slow_shunting_route_gives_the_mode_its_speed_where_the_rules_allow(rules, raw):
    rows = [SignalRoute("M", "X1", mode="shunting", speed_kmh=15)]
    planned = plan(replace(shunting_line(), routes=rows), rules=rules)
    assert raw == sent(group_of(planned, "M", "shunting"), 80, "shunt to X1").profiles[0].V_MAMODE
    assert any("route's 15 km/h" in note.message for note in planned.notes) == (rules == "be")
    assert_sound(planned, rules)


def test_joining_the_speeds_of_categories_does_not_stretch_a_short_limit():
    limits = [SpeedLimit(1200, 1400, 30)]
    for n, category in enumerate(["freight P", "freight G", "passenger"] * 4):
        limits.append(SpeedLimit(2000 + 300 * n, 2200 + 300 * n, 150, category=category))
    planned = plan(plain_line(1000, 8000, speeds=limits))
    _, slow, after, *_ = sent(group_of(planned, "S1"), 27, "proceed to S2").speeds
    assert (slow.V_STATIC * 5, after.D_STATIC, after.V_STATIC * 5) == (30, 200, 160)
    assert any("speeds are joined" in note.message for note in planned.notes)
    assert_sound(planned)


def test_a_belgian_announcement_of_level_1_from_an_area_that_has_it_too():
    line = plain_line(*range(1000, 9000, 1500), levels=[LevelArea(0, 6000, ["2", "1"])], rbc_id=5)
    assert_sound(plan(replace(line, radio_network="206"), rules="be", system_version="2.1"), "be")
