from dataclasses import replace
from random import Random

import pytest
from planning import judge
from planning.awkward_lines import awkward_line
from planning.small_lines import group_of, junction, notes, plain_line, sent

from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import Condition, Track

SIGNALS = (1000, 2400, 3800, 5200, 6600)


def planned_with(*conditions, signals=SIGNALS, version="1.0", **more):
    rows = [Condition(f"C{n}", *row) for n, row in enumerate(conditions)]
    line = plain_line(*signals, direction="nominal", conditions=rows, **more)
    return plan(line, system_version=version)


def zones(group, case=-1):
    packet = sent(group, 68, case)
    return (
        [(c.D_TRACKCOND, c.L_TRACKCOND, c.M_TRACKCOND) for c in packet.conditions] if packet else []
    )


def texts(planned, number=72):
    found = ((group, sent(group, number)) for group in planned.groups)
    return [(group.position_m, packet.X_TEXT) for group, packet in found if packet]


@pytest.mark.parametrize(
    ("kind", "version", "codes"),
    [("tunnel", "1.0", (2, 0)), ("viaduct", "1.0", (2, 1)), ("viaduct", "2.1", (0, 0))],
)
def test_a_structure_has_two_conditions(kind, version, codes):
    # Emergency braking takes 1,098 m + 134 m, and service braking 1,545 m.
    planned = planned_with((kind, 5000, 5600), version=version)
    assert zones(group_of(planned, "S1")) == []
    assert zones(group_of(planned, "S2")) == [(3768 - 2380, 1232, codes[0]), (1232, 600, codes[1])]


def test_a_later_packet_repeats_what_is_left():
    planned = planned_with(("tunnel", 5000, 5600))
    assert zones(group_of(planned, "S3")) == [(0, 1220, 2), (1220, 600, 0)]
    assert zones(group_of(planned, "S4")) == [(0, 420, 0)]
    assert zones(group_of(planned, "S5")) == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("tunnel", 5000, 5100), ("tunnel", 5599, 5700)], ["Túnel PK 5,0 L 0,7"]),
        ([("tunnel", 5000, 5199), ("tunnel", 5699, 5899)], ["Túnel PK 5,7 L 0,2"]),
        ([("viaduct", 5000, 5200), ("viaduct", 7050, 7251)], ["Puente PK 7,1 L 0,3"]),
    ],
)
def test_near_structures_count_as_one_and_short_ones_are_left_out(rows, expected):
    planned = planned_with(*rows)
    assert [text for _, text in texts(planned)] == expected
    assert any("too short" in note.message for note in planned.notes) == ("5,0" not in expected[0])


def test_from_version_2_2_the_text_is_packet_73():
    assert texts(planned_with(("tunnel", 5000, 5600), version="2.2"), 73) == [
        (2380, "Túnel PK 5,0 L 0,6")
    ]


def test_texts_are_spread_over_successive_groups():
    planned = planned_with(("tunnel", 4100, 4300), ("viaduct", 4300, 4600), ("tunnel", 4800, 5000))
    assert texts(planned) == [
        (980, "Túnel PK 4,1 L 0,2"),
        (2095, "Puente PK 4,3 L 0,3"),
        (2380, "Túnel PK 4,8 L 0,2"),
    ]


def test_a_group_is_added_where_none_is_early_enough():
    planned = planned_with(("tunnel", 2000, 2500))
    added = planned.groups[0]
    assert [(b.position_m, b.extra) for b in added.balises] == [(450, True), (455, True)]
    assert zones(added) == [(318, 1232, 2), (1232, 500, 0)]
    assert texts(planned) == [(450, "Túnel PK 2,0 L 0,5")]
    assert planned.counts.needed == planned.counts.by_rules + 2


def test_a_structure_too_near_the_start_is_sent_at_once_with_a_warning():
    planned = planned_with(("tunnel", 1200, 1500))
    assert zones(planned.groups[0])[1] == (505, 300, 0)
    assert "less than 1545 m before it" in notes(planned, "ES-TUNNEL", "warning")[0]


@pytest.mark.parametrize(("lowered", "code"), [(0, 9), (1, 3)])
def test_a_neutral_section_is_sent_17_s_ahead(lowered, code):
    # 17 s at 160 km/h are 756 m.
    parameters = {"neutral_lowers_pantograph": lowered}
    planned = planned_with(("neutral", 4500, 4600), parameters=parameters)
    assert zones(group_of(planned, "S2")) == [(2120, 100, code)]
    assert texts(planned) == []


def test_a_tunnel_on_one_route_is_sent_only_with_that_route():
    planned = plan(junction(conditions=[Condition("T", "tunnel", 5400, 6000, ["2"])]))
    for case in group_of(planned, "E").cases:
        index = group_of(planned, "E").cases.index(case)
        assert bool(zones(group_of(planned, "E"), index)) == bool(case.points)
    distant = group_of(planned, "E'", "distant")
    with_text = [bool(sent(distant, 72, index)) for index in range(len(distant.cases))]
    assert with_text == [bool(case.points) for case in distant.cases]
    judge.judge(planned)


def test_a_block_with_more_than_20_conditions_is_sent_by_several_groups():
    rows = [("tunnel", at, at + 300) for at in range(4000, 20_000, 1000)]
    planned = planned_with(*rows, signals=(1000, 21_000), length=22_000)
    assert not planned.errors
    assert max(len(zones(group)) for group in planned.groups) <= 20
    judge.judge(planned)


def test_more_texts_than_a_train_must_store_give_a_warning():
    rows = [("viaduct", at, at + 210) for at in range(5000, 7200, 220)]
    planned = planned_with(*rows, parameters={"viaduct_merge_m": 0})
    assert len(texts(planned)) == 10
    assert "need only store 5" in notes(planned, "ES-TEXT", "warning")[0]


def test_a_group_added_beyond_a_signal_is_linked_and_has_one_balise():
    rows = [(kind, at, at + 210) for at in (5000, 5750, 6500) for kind in ("tunnel", "viaduct")]
    planned = planned_with(*rows, signals=(400, 8000))
    added = [group for group in planned.groups if group.balises[0].extra]
    assert {len(group.balises) for group in added} == {1}
    linked = {link.NID_BG for link in sent(group_of(planned, "S1"), 5).links}
    assert linked >= {group.nid_bg for group in added}
    judge.judge(planned)


def test_a_direction_with_no_signals_costs_no_balise_and_no_warning():
    rows = [Condition("T", "tunnel", 6500, 7200)]
    both, one_way = (
        plan(plain_line(1000, 21_000, length=22_000, conditions=rows, direction=direction))
        for direction in ("both", "nominal")
    )
    assert both.groups == one_way.groups
    (note,) = set(both.notes) - set(one_way.notes)
    assert (note.severity, "governs reverse trains on track 1" in note.message) == ("info", True)


@pytest.mark.parametrize("kind", ["tunnel", "viaduct"])
@pytest.mark.parametrize(
    ("branch_m", "second_m", "is_warned"),
    [(4950, 5200, True), (4950, 5400, False), (5060, 5200, False)],
)
def test_two_that_are_near_only_over_a_crossover_get_a_warning(kind, branch_m, second_m, is_warned):
    rows = [Condition("A", kind, 4500, 4900, ["1"]), Condition("B", kind, second_m, 5800, ["2"])]
    tracks = [Track("1", 0, 9000, 160), Track("2", branch_m, 9000, 80)]
    found = notes(plan(junction(tracks=tracks, conditions=rows)), f"ES-{kind.upper()}", "warning")
    assert sum("counts as one" in each for each in found) == is_warned


def test_the_warning_names_the_viaducts_that_the_check_finds_apart():
    line = awkward_line(Random(259))
    planned = plan(line)
    assert any("C4 + C2" in each for each in notes(planned, "ES-VIADUCT", "warning"))
    assert [each.rule for each in check(planned, rules="es").errors] == ["ES-VIADUCT"]
    rows = [replace(c, from_m=1749, tracks=()) if c.name == "C4" else c for c in line.conditions]
    extended = plan(replace(line, conditions=rows))
    assert not any("counts as one" in each for each in notes(extended, "ES-VIADUCT"))
    assert check(extended, rules="es").errors == ()
