"""Each on-board rule, on one invented straight track. The odometer is perfect unless said."""

import pytest
from straight_track import (
    ARRIVAL,
    BRAKE,
    FS,
    NOMINAL,
    NOTHING,
    SR,
    TRIP,
    authority,
    balise,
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
    pair,
    proceed,
    restriction,
    seen,
    speeds,
    telegram,
    transition,
)

import etcs_codec as etcs
from etcs_codec import v2_1 as v


def test_an_authority_holds_only_for_its_direction():
    assert seen(drive(group(1, 100, *proceed())), "mode") == [(105, FS)]
    assert not drive(group(1, 100, *proceed(), step=-5)).of("mode")


def test_a_single_balise_takes_its_direction_from_linking():
    alone = group(2, 500, *proceed(), size=1)
    assert not drive(alone).of("authority")
    assert len(drive(group(1, 100, *proceed(), links((400, 2))), alone).of("authority")) == 2
    assert len(drive(group(1, 100, *proceed(), links((400, 2), way=0)), alone).of("authority")) == 1


@pytest.mark.parametrize(
    ("packets", "cause"),
    [
        ([authority(900), gradient(900)], "speed profile reaches 105 m, not 1000 m"),
        ([authority(900), speeds((0, 80)), gradient(899)], "gradient profile reaches 999 m"),
        ([authority(900, D_DP=9, V_RELEASEDP=2), speeds((0, 80)), gradient(900)], "not 1009 m"),
    ],
)
def test_an_authority_needs_speed_and_gradient_to_its_supervised_location(packets, cause):
    run = drive(group(1, 100, *packets))
    assert cause in run.errors[0].detail
    assert not run.of("mode")


def test_stored_profiles_serve_a_later_authority():
    run = drive(group(1, 100, speeds((0, 80)), gradient(9000)), group(2, 500, authority(5000)))
    assert seen(run, "mode", "speed") == [(505, FS), (505, "80 km/h")]


def test_a_shortened_authority_takes_the_profiles_beyond_it_away():
    first, last = group(1, 100, *proceed()), group(3, 900, authority(4000))
    assert not drive(first, last).errors
    assert clauses(drive(first, group(2, 500, authority(1000)), last)) == ["3.7.2.3"]


def test_the_train_trips_once_it_is_surely_past_its_end_of_authority():
    assert ending(drive(group(1, 100, *proceed(900)))) == ("trip", 1012)
    # 900 m + 12 m + 5 m is 95 % of the distance run.
    assert ending(drive(group(1, 100, *proceed(900)), odometry=(5, 5))) == ("trip", 1065.3)


def test_the_lowest_speed_holds():
    limit = restriction(1000, 200)
    profile = speeds((0, 160), (400, 60), (200, 160))
    first = group(1, 100, authority(5000), profile, gradient(5000), limit)
    assert [at for at, _ in seen(drive(first), "speed")] == [105, 500, 700, 1100, 1300]
    revoked = drive(first, group(2, 800, v.TsrRevocation(Q_DIR=1, NID_TSR=3)))
    assert seen(revoked, "speed") == [(105, "100 km/h"), (500, "60 km/h"), (700, "100 km/h")]


def test_new_conditions_replace_the_stored_ones_from_their_start():
    first = group(1, 100, *proceed(), conditions(900))
    later, sooner = (drive(first, group(2, 500, conditions(d))) for d in (1000, 100))
    assert [at for at, _ in seen(later, "condition")] == [1000, 1500]
    assert [at for at, _ in seen(sooner, "condition")] == [600]


def test_v_main_0_trips_the_train():
    run = drive(group(1, 100, *proceed()), group(2, 500, authority(0, kmh=0)))
    assert (ending(run), run.outcome.clause) == (("trip", 505), "3.11.6.4")


def test_stop_if_in_staff_responsible():
    stop, go = (v.StopIfInStaffResponsible(Q_DIR=1, Q_SRSTOP=value) for value in (0, 1))
    assert ending(drive(group(1, 100, stop))) == ("trip", 105)
    assert ending(drive(group(1, 100, stop, *proceed()))) == ("trip", 105)
    assert ending(drive(group(1, 100, go))) == ARRIVAL
    assert ending(drive(group(1, 100, *proceed()), group(2, 500, stop))) == ARRIVAL


def test_mode_profiles():
    on_sight = drive(group(1, 100, *proceed(), mode_profile(400, 200, 0)))
    # The max safe front end enters the area, and the min safe one leaves it (3.12.4.5, 3.12.4.6).
    assert seen(on_sight, "mode") == [(105, FS), (488, "On Sight (OS)"), (712, FS)]
    danger = group(2, 900, v.DangerForShunting(Q_DIR=1, Q_ASPECT=0))
    assert ending(drive(group(1, 100, *proceed()), danger)) == ARRIVAL
    assert ending(drive(group(1, 100, *proceed(), mode_profile(400, 9, 1)), danger)) == (
        "trip",
        905,
    )


@pytest.mark.parametrize(
    ("reaction", "outcome"),
    [(TRIP, ("trip", 514)), (BRAKE, ("service_brake", 514)), (NOTHING, ARRIVAL)],
)
def test_each_linking_reaction(reaction, outcome):
    run = drive(group(1, 100, *proceed(), links((400, 2), reaction=reaction)))
    assert (ending(run), clauses(run)) == (outcome, ["3.16.2.3.1 b"])


@pytest.mark.parametrize("step", [5, -5])
@pytest.mark.parametrize(
    ("at", "errors"), [(485, ["3.16.2.3.1 a"]), (486, []), (514, []), (515, ["3.16.2.3.1 b"])]
)
def test_the_window_is_both_accuracies_wide_and_judges_balise_0(at, errors, step):
    first = group(1, 100, *proceed(), links((400, 2), (900, 3), way=int(step > 0)))
    run = drive(first, group(2, at, step=step), group(3, at + 900, size=1), lose=[3])
    assert clauses(run) == [*errors, "3.16.2.3.1 b"]


def test_odometry_error_widens_the_window():
    groups = group(1, 100, *proceed(), links((400, 2))), group(2, 540)
    assert drive(*groups).errors
    assert not drive(*groups, odometry=(5, 5)).errors


def test_the_train_believes_the_link_and_takes_its_accuracy():
    run = drive(group(1, 100, *proceed(900), links((400, 2))), group(2, 510))
    assert ending(run) == ("trip", 1000 + 10 + 2)


def test_a_later_group_inside_the_window_gives_up_the_expected_one():
    run = drive(group(1, 100, *proceed(), links((400, 2), (5, 3))), group(3, 505, *proceed()))
    assert (clauses(run), len(run.of("authority"))) == (["3.16.2.3.1 c"], 2)


def test_only_two_misses_in_a_row_brake():
    first = group(1, 100, *proceed(), links((400, 2), (400, 3), (400, 4)))
    line = first, group(2, 500), group(3, 900), group(4, 1300)
    assert ending(drive(*line, lose=[2, 4])) == ARRIVAL
    assert ending(drive(*line, lose=[3, 4])) == ("service_brake", 1304)


def test_a_miss_is_forgotten_once_a_group_is_read():
    first, second = group(1, 100, *proceed(), links((400, 2))), group(3, 900, links((400, 4)))
    run = drive(first, second)
    assert (ending(run), len(run.errors)) == (ARRIVAL, 2)


def test_a_group_passed_the_wrong_way_trips():
    run = drive(group(1, 100, *proceed(), links((400, 2))), group(2, 500, step=-5))
    assert (ending(run), clauses(run)) == (("trip", 500), ["3.16.2.3.2"])


def test_with_linking_only_announced_and_unlinked_groups_count():
    first, last = group(1, 100, *proceed(), links((900, 3))), group(3, 1000)
    stop = authority(0, kmh=0)
    assert ending(drive(first, group(2, 500, stop), last)) == ARRIVAL
    assert ending(drive(first, group(2, 500, stop, Q_LINK=0), last)) == ("trip", 505)


def test_linking_is_not_checked_in_staff_responsible():
    run = drive(group(1, 100, links((400, 2), reaction=TRIP)), group(3, 900, *proceed()))
    assert (ending(run), run.errors) == (ARRIVAL, ())


@pytest.mark.parametrize("lost", ["2_0", "2_1", "2_2"])
@pytest.mark.parametrize(("reaction", "kind"), [(TRIP, "trip"), (NOTHING, "arrival")])
def test_a_balise_missed_in_an_announced_group_brings_the_links_reaction(lost, reaction, kind):
    first = group(1, 100, *proceed(), links((400, 2), reaction=reaction))
    run = drive(first, group(2, 500, size=3, step=10), lose=lost)
    assert (run.outcome.kind, clauses(run)) == (kind, ["3.16.2.4.1"])


@pytest.mark.parametrize(("linked", "clause"), [(1, "3.16.2.4.4"), (0, "3.16.2.5.1")])
def test_without_linking_a_missed_balise_brakes_after_12_metres(linked, clause):
    run = drive(group(1, 100, Q_LINK=linked), lose="1_1")
    assert (ending(run), run.outcome.clause) == (("service_brake", 112), clause)


def test_balises_over_12_metres_apart_are_not_one_group():
    assert ending(drive(group(1, 100, step=12))) == ARRIVAL
    assert ending(drive(group(1, 100, step=12.5))) == ("service_brake", 112)


def test_packet_145_excuses_a_missed_balise_but_no_wrong_counter():
    inhibition = v.ConsistencyReactionInhibition(Q_DIR=2)
    assert ending(drive(group(1, 100, inhibition), lose="1_1")) == ARRIVAL
    assert ending(drive(group(1, 100, inhibition, M_MCOUNT=254))) == ("service_brake", 105)


def test_a_duplicate_stands_in_where_the_direction_is_known_or_not_needed():
    first = group(1, 100, *proceed(), links((400, 2), reaction=TRIP))
    run = drive(first, pair(2, 500, *proceed()), lose="2_0")
    assert (run.errors, len(run.of("authority"))) == ((), 2)
    assert ending(drive(pair(2, 500), lose="2_0")) == ARRIVAL
    assert drive(pair(2, 500, *proceed()), lose="2_0").outcome.kind == "service_brake"


def with_raws(original, **raws):
    return etcs.from_fields((f.name, raws.get(f.name, f.raw)) for f in original.fields()).hex()


def test_a_spare_value_makes_the_message_inconsistent():
    spare = with_raws(telegram(1, 0, 1, [gradient(5)]), Q_SCALE=3)
    run = drive([balise("1", 100, spare)])
    assert (ending(run), "Q_SCALE is 3" in run.errors[0].detail) == (("service_brake", 100), True)


@pytest.mark.parametrize(
    ("digits", "kind", "outcome"),
    [
        ("00000000000", "unprogrammed", "arrival"),
        ("8100002ca60e7fff", "ignored", "arrival"),
        ("9000002ca6", "read_error", "service_brake"),
        ("not hex", "read_error", "service_brake"),
        ("c000002ca60e7fff", "read_error", "trip"),
    ],
)
def test_telegrams_that_cannot_be_used(digits, kind, outcome):
    run = drive([balise("1", 100, digits)])
    assert (run.events[1].kind, run.outcome.kind) == (kind, outcome)


def test_default_information_is_told():
    run = drive(group(1, 100, v.DefaultInformation(Q_DIR=2)))
    assert seen(run, "default_information") == [(105, "group 1 reports a trackside failure")]


def test_a_telegram_is_chosen_by_its_id():
    cases = [telegram(1, 0, 2, packets).hex() for packets in ([authority(0, kmh=0)], proceed())]
    line = [balise("1_0", 100, *cases), group(1, 100)[1]]
    assert ending(drive(line)) == ("trip", 105)
    assert ending(drive(line, send={"1": "2"})) == ARRIVAL


def test_infill_counts_from_the_linked_group():
    first = group(1, 100, *proceed(910), links((600, 2), (300, 3)))
    run = drive(first, group(2, 700, infill(3), *proceed(1000)), group(3, 1000))
    assert seen(run, "infill") == [(705, "to 2000 m, which is 1000 m from group 3")]
    assert ending(run) == ("trip", 2002)


def test_infill_at_stop_shortens_the_authority_and_is_no_trip_order():
    first = group(1, 100, *proceed(), links((600, 2), (300, 3)))
    run = drive(first, group(2, 700, infill(3), authority(10, kmh=0)), group(3, 1000))
    assert ending(run) == ("trip", 1012)


def test_infill_links_replace_only_those_beyond_the_reference():
    first = group(1, 100, *proceed(), links((600, 2), (300, 3), (500, 9)))
    run = drive(first, group(2, 700, infill(3), links((200, 4))), group(3, 1000), group(4, 1200))
    assert (run.errors, run.of("ignored")) == ((), ())


def test_infill_needs_full_supervision_and_a_link():
    given = group(2, 700, links((300, 3)), infill(3), *proceed())
    assert [e.clause for e in drive(given).of("ignored", "infill")] == ["3.8.4.6.2"]
    unlinked = drive(group(1, 100, *proceed()), group(2, 700, infill(3), *proceed()))
    assert [e.clause for e in unlinked.of("ignored", "infill")] == ["3.8.4.6.4"]
    assert drive(group(1, 100, *proceed()), given, group(3, 1000)).of("infill")


def test_repositioning_moves_the_end_of_the_section():
    first = group(1, 100, authority(900), speeds((0, 80)), gradient(9000), links((600, 16383)))
    run = drive(first, group(7, 400, v.Repositioning(**NOMINAL, L_SECTION=1500)))
    assert (run.errors, ending(run)) == ((), ("trip", 1902))
    assert "the repositioning group" in drive(first, group(7, 400)).errors[0].detail


def test_leaving_level_1_ends_the_supervision():
    run = drive(group(1, 100, *proceed(900), transition(500, 0), links((700, 2), reaction=TRIP)))
    assert seen(run, "level", "mode")[1:] == [(600, "level 0"), (600, "Unfitted (UN)")]
    assert ending(run) == ARRIVAL


def test_entering_level_1_needs_an_authority_which_may_come_with_the_announcement():
    unfitted = group(1, 100, transition(32767, 0))
    run = drive(unfitted, group(2, 500, transition(300, 2), *proceed()))
    assert seen(run, "mode")[-1] == (800, FS)
    at_once = drive(unfitted, group(2, 500, transition(32767, 2), *proceed()))
    assert seen(at_once, "mode")[-1] == (505, FS)
    too_soon = drive(unfitted, group(2, 300, *proceed()), group(3, 500, transition(300, 2)))
    assert ending(too_soon) == ("trip", 800)


def test_the_train_prefers_level_1_and_has_no_radio():
    assert not drive(group(1, 100, *proceed(), transition(32767, 3, 2))).of("level")
    run = drive(group(1, 100, *proceed()), group(2, 500, transition(32767, 3)))
    assert seen(run, "level", "mode")[1:] == [
        (505, "level 2; the radio is not simulated"),
        (505, SR),
    ]


def test_a_conditional_order_changes_only_a_level_that_it_does_not_list():
    assert not drive(group(1, 100, conditional(2))).of("level")
    assert seen(drive(group(1, 100, conditional(0))), "level") == [(105, "level 0")]


def test_a_group_that_comes_too_late_is_told_from_one_that_is_not_announced():
    first = group(1, 100, *proceed(), links((500, 2), (500, 3)))
    run = drive(first, group(2, 700), group(9, 800), group(3, 1100))
    details = [event.detail for event in run.of("ignored")]
    assert details == ["group 2 is no longer expected", "group 9 is not announced"]


def test_a_single_balise_with_no_link_says_why_its_authority_is_unused():
    run = drive(group(1, 100, *proceed(), size=1))
    assert ([event.clause for event in run.of("ignored")], run.of("mode")) == (["3.6.3.1.4"], ())


def test_a_prefix_before_the_hex_is_not_taken_for_system_version_0():
    run = drive([balise("1", 100, "0x" + telegram(1, 0, 1).hex())])
    assert [event.nid_bg for event in run.of("balise", "ignored")] == [1]
