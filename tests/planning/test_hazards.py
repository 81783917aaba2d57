"""Fouling points, level crossings, the speeds of categories, and groups that exist."""

from dataclasses import replace

import pytest
from planning.sample_lines import assert_sound, changed, sample
from planning.small_lines import group_of, notes, plain_line, positions, sent

from etcs_codec.planning import plan
from etcs_codec.track import Landmark, PinnedGroup, SpeedLimit
from etcs_codec.track.rails.railway import Railway


def danger(line, name):
    railway = Railway(line)
    return railway.danger_points.first_beyond(railway.signalling.named(name, "").place)


@pytest.mark.parametrize("signal", ["S1", "S2"])
@pytest.mark.parametrize(
    ("fouling_m", "room_m", "kmh"), [(None, 30, 5), (50, 100, 20), (0, 150, 30), (160, 0, 0)]
)
def test_a_release_speed_stops_a_train_before_the_fouling_point(signal, fouling_m, room_m, kmh):
    line = changed(sample("fouling-point"), "points", "P2", to_fouling_m=fouling_m)
    assert danger(line, signal) == (room_m, "fouling point", "P2")
    planned = plan(line)
    assert kmh == sent(group_of(planned, "E"), 12, f"proceed to {signal}").V_RELEASEDP * 5
    assert_sound(planned)


def test_facing_points_count_from_their_toe_whichever_end_is_typed_first():
    ends = {"from_m": 3000, "from_track": "1", "to_m": 2880, "to_track": "2"}
    line = changed(sample("fouling-point"), "points", "P2", from_fouling_m=50, **ends)
    assert danger(line, "E") == (300, "facing points", "P1")
    assert danger(line, "S1").metres == 100


def test_no_balise_lies_on_a_level_crossing_and_no_train_overruns_onto_one():
    planned = plan(sample("level-crossings"))
    assert positions(group_of(planned, "A")) == [969, 974, 979]
    assert positions(group_of(planned, "B", "infill")) == [2701, 2706]
    assert danger(planned.line, "B") == (15, "level crossing", "LC1")
    assert sent(group_of(planned, "A"), 12, "proceed to B").V_RELEASEDP == 0
    assert "level crossing LC1 lies 15 m" in notes(planned, "ES-RELEASE", "warning")[0]
    assert_sound(planned)


def test_a_level_crossing_with_a_length_and_no_track():
    line = plain_line(1000, objects=[Landmark("Road", "level crossing", 960, 992)])
    assert positions(group_of(plan(line), "S1"))[-1] == 959
    pinned = plan(replace(line, groups=[PinnedGroup(7, "1", 970, "nominal", signal="S1")]))
    assert "on level crossing Road" in notes(pinned, "ES-SPACING", "error")[0]


def speeds_at_2_km(line, version):
    planned = plan(line, system_version=version)
    assert_sound(planned)
    entry = sent(group_of(planned, line.signals[0].name), 27).speeds[1]
    names = ("Q_DIFF", "NC_CDDIFF", "NC_DIFF", "V_DIFF")
    raw = ([getattr(each, name, None) for name in names] for each in entry.categories)
    return entry.V_STATIC * 5, [[value for value in own if value is not None] for own in raw]


@pytest.mark.parametrize("name", ["cant-no-basic", "cant-above-basic"])
@pytest.mark.parametrize(
    ("version", "categories"), [("2.1", [[0, 3, 22], [0, 9, 26]]), ("1.0", [[4, 22], [0, 26]])]
)
def test_cant_deficiencies_rise_from_the_basic_speed(name, version, categories):
    assert speeds_at_2_km(sample(name), version) == (100, categories)
    assert not notes(plan(sample(name)), "LINE")


@pytest.mark.parametrize(
    ("rows", "basic", "categories"),
    [
        ({"cant deficiency 80 mm": 80}, 80, []),
        ({"": 100, "passenger": 120}, 100, [[1, 2, 24]]),
        ({"": 100, "freight G": 80}, 100, [[2, 1, 16]]),
        ({"": 100, "cant deficiency 150 mm": 130, "freight P": 110}, 100, [[0, 3, 26], [2, 0, 22]]),
    ],
)
def test_another_category_replaces_the_basic_speed_or_caps_it(rows, basic, categories):
    limits = [SpeedLimit(2000, 2500, kmh, category=name) for name, kmh in rows.items()]
    assert speeds_at_2_km(plain_line(1000, speeds=limits), "2.1") == (basic, categories)


def test_a_category_does_not_lift_a_limit_with_other_km():
    limits = [SpeedLimit(2000, 2100, 30), SpeedLimit(2000, 5000, 100, category="freight G")]
    assert speeds_at_2_km(plain_line(1000, speeds=limits), "2.1") == (30, [])


@pytest.mark.parametrize(
    ("balises", "duplicated", "kinds"),
    [(2, 0, "sf"), (3, 0, "stf"), (5, 0, "stfff"), (3, 1, "stf"), (6, 1, "stffff")],
)
def test_an_existing_group_keeps_its_number_of_balises(balises, duplicated, kinds):
    row = PinnedGroup(70, "1", 2950, "nominal", signal="S2", balises=balises)
    line = plain_line(1000, 3000, groups=[row], parameters={"duplicated": duplicated})
    planned = plan(line)
    own = group_of(planned, "S2").balises
    assert "".join("t" if balise.tsr else balise.kind[0] for balise in own) == kinds
    assert bool(notes(planned, "ES-TSR", "warning")) == ("t" not in kinds)
    assert_sound(planned)


def test_an_existing_group_that_cannot_hold_its_content_is_an_error():
    row = PinnedGroup(70, "1", 950, "nominal", signal="S1", balises=1)
    planned = plan(plain_line(1000, groups=[row]))
    assert len(group_of(planned, "S1").balises) == 1
    assert "the groups sheet allows no more" in notes(planned, "CAPACITY", "error")[0]
