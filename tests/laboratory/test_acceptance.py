"""What a train accepts in each level and mode (Subset-026 4.8), and what it keeps (4.10)."""

from pathlib import Path

import pytest
from straight_track import (
    ARRIVAL,
    FS,
    NOMINAL,
    SR,
    TRIP,
    authority,
    clauses,
    conditional,
    conditions,
    drive,
    ending,
    gradient,
    group,
    infill,
    links,
    mode_profile,
    proceed,
    restriction,
    seen,
    speeds,
    transition,
)

from etcs_codec import formats, replay
from etcs_codec import v2_1 as v

CASES = Path(__file__).parents[1] / "cases" / "rules"
NOW = 32767
LEVEL_0, NTC, LEVEL_1, LEVEL_2 = range(4)
ON_SIGHT, SHUNTING, LIMITED = range(3)
OS, SH = "On Sight (OS)", "Shunting (SH)"


def case(name, to="S:3000"):
    line = formats.read_trackside(CASES / f"{name}.xml")
    return replay.run(replay.set_route(line, start="S:50", to=to))


def ignored(run):
    return [event.clause for event in run.of("ignored")]


def starting_in(level):
    entry = v.LevelTransitionOrder.Level
    more = {"NID_NTC": 1} if level == NTC else {}
    levels = [entry(M_LEVELTR=level, L_ACKLEVELTR=0, **more)]
    return group(9, 20, v.LevelTransitionOrder(**NOMINAL, D_LEVELTR=NOW, levels=levels))


def test_a_shunting_area_has_no_length():
    run = case("shunting-length-0", to="S:1500")
    assert seen(run, "mode")[-1] == (532.2, SH)  # The max safe front end is at 550 m.
    assert (ending(run), run.outcome.clause) == (("trip", 955), "4.6.3, condition 49")


def test_a_conditional_order_is_rejected_while_a_transition_is_announced():
    run = case("conditional-order")
    assert (seen(run, "level"), ignored(run)) == ([(2050, "level 0")], ["4.8.3, exception 11"])


def test_a_level_order_in_infill_counts_from_the_infill_reference():
    assert seen(case("infill-level-order"), "level") == [(1750, "level 0")]


def test_a_fourth_message_pushes_the_authority_out_of_the_buffer():
    run = case("buffer-over-three")
    assert (ending(run), run.outcome.clause) == (("trip", 1450), "4.6.3, condition 39")
    assert [(event.nid_bg, event.clause) for event in run.of("ignored")] == [(2, "4.8.5.3")]


def test_infill_gives_no_authority_over_a_gap():
    run = case("infill-gap")
    assert (clauses(run), run.of("infill")) == (["3.8.5.1 b"], ())
    assert run.outcome.detail == "the end of authority, at 1050 m, is passed"


def test_a_lone_end_marker_replaces_the_profile_so_the_authority_is_rejected():
    run = case("end-at-0")
    assert [(error.nid_bg, error.clause) for error in run.errors] == [(2, "3.7.2.3")]
    assert run.outcome.detail == "the end of authority, at 2050 m, is passed"


def test_an_infill_stop_that_the_profiles_do_not_cover_is_rejected():
    run = case("infill-stop-uncovered")
    assert (clauses(run), run.outcome.clause) == (["3.7.2.3"], "3.11.6.4")


def test_infill_may_begin_right_at_the_end_of_authority():
    def run(length):
        first = group(1, 100, authority(length), *proceed()[1:], links((600, 2), (300, 3)))
        return drive(first, group(2, 700, infill(3), *proceed()), group(3, 1000))

    assert (ending(run(900)), clauses(run(899))) == (ARRIVAL, ["3.8.5.1 b"])


def test_a_conditional_order_gives_way_to_an_order_in_the_same_message():
    run = drive(group(1, 100, conditional(LEVEL_0), transition(NOW, LEVEL_1)))
    assert (run.of("level"), ignored(run)) == ((), ["4.8.3, exception 11"])


@pytest.mark.parametrize("level", [LEVEL_0, NTC, LEVEL_2])
def test_an_authority_is_rejected_outside_level_1_unless_that_is_announced(level):
    given = group(2, 500, *proceed())
    run = drive(starting_in(level), given, group(3, 900, transition(NOW, LEVEL_1)))
    assert (run.of("authority"), ignored(run)) == ((), ["4.8.3"])
    run = drive(starting_in(level), group(1, 300, transition(600, LEVEL_1)), given)
    assert seen(run, "mode")[-1] == (900, FS)


def test_a_train_in_staff_responsible_enters_level_1_without_a_trip():
    run = drive(starting_in(LEVEL_2), group(1, 500, transition(NOW, LEVEL_1)))
    assert run.outcome.detail == f"at S:3000, in {SR}"


def test_only_messages_that_must_wait_fill_the_buffer():
    first = group(1, 100, transition(900, LEVEL_1), *proceed())
    others = [group(n, n * 100, restriction(50, 10, n)) for n in (2, 3, 4)]
    waiting = [group(n, n * 100, conditions(1000)) for n in (5, 6)]
    assert ending(drive(starting_in(LEVEL_0), first, *others, *waiting)) == ARRIVAL


@pytest.mark.parametrize(("between", "outcome"), [(LEVEL_1, "arrival"), (LEVEL_2, "trip")])
def test_an_order_to_another_level_empties_the_buffer(between, outcome):
    first = group(1, 100, transition(900, LEVEL_1), *proceed())
    orders = group(2, 300, transition(700, between)), group(3, 500, transition(500, LEVEL_1))
    assert drive(starting_in(LEVEL_0), first, *orders).outcome.kind == outcome


def test_a_buffered_stop_trips_at_the_border():
    first = group(1, 100, transition(900, LEVEL_1), authority(0, kmh=0))
    assert ending(drive(starting_in(LEVEL_0), first)) == ("trip", 1000)


@pytest.mark.parametrize("border", [898, 900, 903, 906])
def test_buffered_links_hold_for_the_border_group_wherever_the_level_changes(border):
    linking = links((400, 2), (500, 3), (500, 4), reaction=TRIP)
    first = group(1, 100, transition(border, LEVEL_1), *proceed(), linking)
    run = drive(starting_in(LEVEL_0), first, group(2, 500), group(3, 1000), group(4, 1500))
    assert (ending(run), run.errors, run.of("ignored")) == (ARRIVAL, (), ())


@pytest.mark.parametrize(("level", "limited"), [(LEVEL_0, True), (LEVEL_2, True), (NTC, False)])
def test_a_restriction_is_accepted_in_every_level_but_a_national_one(level, limited):
    entry = group(2, 500, transition(NOW, LEVEL_1), *proceed())
    run = drive(starting_in(level), group(1, 100, restriction(900, 100)), entry)
    assert ((1000, "30 km/h") in seen(run, "speed")) == limited


def test_a_restriction_outlasts_an_unfitted_stretch():
    first = group(1, 100, *proceed(), restriction(900, 100), transition(200, LEVEL_0))
    run = drive(first, group(2, 500, transition(NOW, LEVEL_1), *proceed()))
    assert (1000, "30 km/h") in seen(run, "speed")


def test_infill_may_revoke_a_restriction_but_not_order_conditionally():
    first = group(1, 100, *proceed(), restriction(1500, 100), links((600, 2), (300, 3)))
    packets = infill(3), v.TsrRevocation(Q_DIR=1, NID_TSR=3), conditional(LEVEL_0)
    run = drive(first, group(2, 700, *packets), group(3, 1000))
    assert (seen(run, "speed", "level"), ignored(run)) == ([(105, "100 km/h")], ["4.8.3"])


def test_the_signalled_speed_holds_though_its_authority_is_rejected():
    run = drive(group(1, 100, *proceed()), group(2, 500, authority(9000, kmh=40)))
    assert (clauses(run), seen(run, "speed")[-1]) == (["3.7.2.3"], (505, "40 km/h"))


@pytest.mark.parametrize(("mode", "taken"), [(ON_SIGHT, False), (LIMITED, True)])
def test_infill_is_for_full_and_limited_supervision(mode, taken):
    first = group(1, 100, *proceed(), mode_profile(0, 800, mode), links((600, 2), (300, 3)))
    run = drive(first, group(2, 700, infill(3), *proceed()), group(3, 1000))
    assert bool(run.of("infill")) == taken


def test_a_new_authority_ends_the_mode_profile_and_infill_only_beyond_its_reference():
    first = group(1, 100, *proceed(), mode_profile(700, 900, ON_SIGHT), links((600, 2), (300, 3)))
    run = drive(first, group(2, 700, infill(3), *proceed()), group(3, 1000))
    assert seen(run, "mode")[1:] == [(798, OS), (1002, FS)]
    assert seen(drive(first, group(2, 700, *proceed()), group(3, 1000)), "mode")[1:] == []


def test_on_sight_to_the_end_of_authority_does_not_end_there():
    run = drive(group(1, 100, *proceed(900), mode_profile(0, 900, ON_SIGHT)))
    assert (seen(run, "mode"), ending(run)) == ([(105, OS)], ("trip", 1012))


def test_in_shunting_no_level_order_is_carried_out():
    first = group(1, 100, *proceed(), mode_profile(100, 0, SHUNTING), transition(500, LEVEL_0))
    run = drive(first, group(2, 900, transition(NOW, LEVEL_0), *proceed()))
    assert (run.of("level"), run.outcome.detail) == ((), f"at S:3000, in {SH}")
    assert seen(run, "speed")[-1] == (188, "20 km/h")


def test_stop_if_in_shunting_does_not_hold_for_the_message_that_orders_shunting():
    danger = v.DangerForShunting(Q_DIR=1, Q_ASPECT=0)
    assert ending(drive(group(1, 100, *proceed(), mode_profile(0, 0, SHUNTING), danger))) == ARRIVAL


def test_in_shunting_only_the_listed_groups_may_be_passed():
    listed = v.ShuntingAreaGroups(Q_DIR=1, groups=[v.ShuntingAreaGroups.Group(NID_BG=2)])
    first = group(1, 100, *proceed(), mode_profile(100, 0, SHUNTING), listed)
    run = drive(first, group(2, 500), group(3, 900))
    assert (ending(run), run.outcome.clause) == (("trip", 905), "4.6.3, condition 52")


def test_the_overlap_must_be_covered():
    section = v.Level1MovementAuthority.Section(
        L_SECTION=1000, T_SECTIONTIMER=100, D_SECTIONTIMERSTOPLOC=0
    )
    overlap = {"D_STARTOL": 100, "T_OL": 100, "D_OL": 200, "V_RELEASEOL": 4}
    timed = authority(2000, sections=[section], **overlap)
    assert ending(drive(group(1, 100, timed, speeds((0, 80)), gradient(3200)))) == ARRIVAL
    assert clauses(drive(group(1, 100, timed, speeds((0, 80)), gradient(3199)))) == ["3.7.2.3"]


def test_the_train_is_of_no_category_so_it_takes_the_basic_speed():
    entry = v.StaticSpeedProfile.Speed
    faster = v.StaticSpeedProfile.Speed.Category(Q_DIFF=0, NC_CDDIFF=4, V_DIFF=18)
    basic = entry(D_STATIC=0, V_STATIC=12, Q_FRONT=1, categories=[faster])
    profile = v.StaticSpeedProfile(**NOMINAL, speeds=[basic])
    run = drive(group(1, 100, authority(5000), profile, gradient(5000)))
    assert seen(run, "speed") == [(105, "60 km/h")]
