"""Laying and lifting temporary speed restrictions."""

from dataclasses import replace
from random import Random

import pytest
from generated_lines import lines
from hypothesis import given, settings
from hypothesis import strategies as st
from network_lines import network_line
from planning import rails
from planning.sample_lines import assert_sound
from planning.small_lines import group_of, junction, notes, plain_line, telegrams

import etcs_codec as etcs
from etcs_codec import braking
from etcs_codec.errors import InputError
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import LevelArea, Signal, SignalRoute, Track, TrainType
from etcs_codec.track.line import TemporaryRestriction
from etcs_codec.track.revision.order import work_order

WORKS = TemporaryRestriction("works", 5300, 5600, 40)
BLOCKS = (1000, 3000, 5000, 5500, 7000)


def restricted(line, *rows):
    return replace(line, restrictions=rows)


def said(group, case=-1):
    """(NID_TSR, from, to, km/h) of each packet 65, and the NID_TSR alone of each packet 66."""
    found = []
    for packet in (packet for telegram in telegrams(group, case) for packet in telegram.packets):
        if packet.NID_PACKET == 65:
            assert (packet.Q_DIR, packet.Q_FRONT) == (1, 0)
            way = rails.STEP[packet.Q_SCALE] * rails.SIGN[group.direction]
            start = group.position_m + packet.D_TSR * way
            found.append((packet.NID_TSR, start, start + packet.L_TSR * way, packet.V_TSR * 5))
        elif packet.NID_PACKET == 66:
            found.append(packet.NID_TSR)
    return found


def senders(planned, case=-1):
    return {g.signal or g.role: said(g, case) for g in planned.groups if said(g, case)}


def temporary(planned):
    return [group for group in planned.groups if group.role == "temporary"]


def others(planned):
    return {
        (group.nid_bg, n_pig): balise
        for group in planned.groups
        for n_pig, balise in enumerate(group.balises)
        if not balise.tsr
    }


def test_the_last_signal_that_is_early_enough_sends_it_and_so_does_each_one_after():
    planned = plan(restricted(plain_line(*BLOCKS), WORKS))
    whole = [(0, 5300, 5600, 40)]
    assert senders(planned) == {"S2": whole, "S3": whole, "S4": [(0, 5480, 5600, 40)]}
    assert planned.nid_tsr == (0,)
    assert_sound(planned, "es")


def test_a_balise_that_loses_its_encoder_still_sends_it():
    group = group_of(plan(restricted(plain_line(*BLOCKS), WORKS)), "S2")
    (reserved,) = (balise for balise in group.balises if balise.tsr)
    default = etcs.decode(reserved.telegrams[0].hex)
    assert [packet.NID_PACKET for packet in default.packets] == [254, 65]
    assert default.header.M_MCOUNT == 255
    assert said(group, "default") == said(group, "stop") == said(group)


def test_a_train_that_brakes_worse_is_told_earlier():
    heavy = TrainType("heavy", 750, 160, "freight G", 110)
    planned = plan(restricted(plain_line(*BLOCKS, trains=[heavy]), WORKS))
    train = braking.Train(750, "freight G", 110, speed_kmh=160)
    needed = braking.limits(train, 160, target_speed_kmh=40).I
    first = min(g.balises[-1].position_m for g in planned.groups if said(g))
    assert 2300 < needed < 5300 - first


@pytest.mark.parametrize(("direction", "told"), [("both", "S2 R"), ("reverse", "R")])
def test_each_direction_is_told_on_its_own_approach(direction, told):
    line = plain_line(1000, 3000, more_signals=[Signal("R", "block", 8000, "1", "reverse")])
    found = senders(plan(restricted(line, replace(WORKS, direction=direction))))
    assert list(found) == told.split()
    assert found["R"] == [(0, 5600, 5300, 40)]


def test_a_route_that_turns_away_is_spared():
    row = TemporaryRestriction("branch", 5300, 5600, 30, ["2"])
    planned = plan(restricted(junction(), row))
    first, entry, whole = group_of(planned, "B"), group_of(planned, "E"), [(0, 5300, 5600, 30)]
    assert [said(first, case) for case in ("stop", "proceed to E", "proceed to X2")] == [whole] * 3
    assert said(first, "proceed to X1") == []
    assert (said(entry, "proceed to X2"), said(entry, "proceed to X1")) == (whole, [0])
    assert_sound(planned, "es")


def test_level_2_signals_send_it_too():
    planned = plan(restricted(plain_line(*BLOCKS, rbc_id=1), WORKS), level=2)
    assert list(senders(planned)) == ["S2", "S3", "S4"]
    assert_sound(planned, "es")


def test_lifting_revokes_it_in_the_same_balises_and_then_costs_no_more_work():
    line = plain_line(*BLOCKS)
    first = plan(line)
    laid = plan(restricted(line, WORKS), revise=first)
    lifted = plan(line, revise=laid)
    assert senders(lifted) == senders(lifted, 0) == {"S2": [0], "S3": [0], "S4": [0]}
    for old, new, why in ((first, laid, "is laid"), (laid, lifted, "is lifted")):
        works = work_order(old, new)
        assert [(work.action, work.laid.balise.tsr) for work in works] == [("reprogram", True)] * 3
        assert all(f"restriction works {why}" in work.reasons[0] for work in works)
    assert plan(line, revise=lifted) == lifted
    later = plan(restricted(line, TemporaryRestriction("slip", 7900, 8000, 60)), revise=lifted)
    assert later.nid_tsr == (1,)
    assert (senders(later)["S2"], senders(later)["S4"]) == ([0], [(1, 7900, 8000, 60)])
    assert_sound(lifted, "es")


def test_identities_are_kept_by_name_or_by_place_and_the_engineers_win():
    line, slip = plain_line(*BLOCKS), TemporaryRestriction("slip", 7900, 8000, 60)
    old = plan(restricted(line, WORKS, slip))
    rows = [TemporaryRestriction("new", 8500, 8600, 30), replace(slip, name="bank")]
    rows += [replace(WORKS, to_m=5700, speed_kmh=60)]
    assert plan(restricted(line, *rows), revise=old).nid_tsr == (2, 1, 0)
    rows[0] = replace(rows[0], nid_tsr=0)
    assert plan(restricted(line, *rows), revise=old).nid_tsr == (0, 1, 2)


def test_a_temporary_unlinked_group_serves_where_no_signal_is_early_enough():
    line = plain_line(5000, 7000)
    first = plan(line)
    laid = plan(restricted(line, WORKS), revise=first)
    (group,) = temporary(laid)
    assert [telegram.header.Q_LINK for telegram in telegrams(group)] == [0, 0]
    assert said(group) == [(0, 5300, 5600, 40)]
    assert 5300 - group.balises[-1].position_m > rails.braking_m(160, 1) * 10 / 7 - 90
    assert plan(laid.line, revise=laid) == laid
    assert_sound(laid, "es")
    faster = plan(restricted(line, replace(WORKS, speed_kmh=60)), revise=laid)
    assert [(g.nid_bg, g.position_m) for g in temporary(faster)] == [
        (group.nid_bg, group.position_m)
    ]
    lifted = plan(line, revise=laid)
    assert (temporary(lifted), lifted.retired) == ([], (group.nid_bg,))


def test_trains_from_beyond_the_edge_are_told_at_once_with_a_warning():
    row = TemporaryRestriction("near", 600, 700, 40)
    line = plain_line(400, 3000, tracks=[Track("1", 0, 9000, 160, from_end="open")])
    planned = plan(restricted(line, row))
    assert [group.position_m for group in temporary(planned)] == [1]
    assert "m to brake for restriction near" in notes(planned, "ES-TSR", "warning")[0]
    from_rest = plan(restricted(plain_line(400, 3000), row))
    assert (list(senders(from_rest)), notes(from_rest, "ES-TSR", "warning")) == (["S1"], [])


def test_trains_that_come_under_etcs_within_it_are_told_there():
    line = plain_line(7000, levels=[LevelArea(0, 5400, ["STM 20"])])
    planned = plan(restricted(line, WORKS))
    (group,) = temporary(planned)
    assert said(group) == [(0, group.position_m, 5600, 40)]
    assert group.position_m < 5450
    assert len(notes(planned, "ES-TSR", "warning")) == 2


@pytest.mark.parametrize("signal_m", [3000, 3010])
@pytest.mark.parametrize("from_m", [2900, 3200, 5300])
def test_a_signal_on_the_border_of_a_national_system_repeats_it(signal_m, from_m):
    line = plain_line(signal_m, 7000, levels=[LevelArea(0, 3000, ["STM 20"])])
    planned = plan(restricted(line, replace(WORKS, from_m=from_m)))
    assert said(group_of(planned, "S1")) == [(0, max(from_m, 3000), 5600, 40)]
    assert "RESTRICTION-REPEAT" in check(planned).passed
    assert temporary(planned)  # For the trains that pass the signal under the national system.


def test_who_is_not_told_is_said():
    line = plain_line(1000, 3000, levels=[LevelArea(5000, 9000, ["STM 20"])])
    assert "national system" in notes(plan(restricted(line, WORKS)), "ES-TSR", "warning")[0]
    shunting = plain_line(5000, 7000, routes=[SignalRoute("S1", "S2", mode="shunting")])
    planned = plan(restricted(shunting, replace(WORKS, speed_kmh=10)))
    assert "shunt from signal S1" in notes(planned, "ES-TSR", "warning")[0]


def test_the_limits_of_a_message_and_of_the_identities():
    rows = [TemporaryRestriction(f"r{n}", 5300 + n, 5600, 40) for n in range(128)]
    assert not plan(restricted(plain_line(1000), *rows[:10])).errors
    crowded = plan(restricted(plain_line(1000), *rows[:11]))
    assert "restriction r10 cannot be sent" in notes(crowded, "ES-TSR", "error")[0]
    with pytest.raises(InputError, match="only 127 identities"):
        plan(restricted(plain_line(1000), *rows))


def some_restriction(line, random):
    track = random.choice(line.tracks)
    start = track.from_m + random.randrange(int(track.to_m - track.from_m))
    end = min(start + random.choice([20, 300, 4000]), track.to_m)
    tracks, speed = random.choice([(), [track.name]]), random.choice([10, 40, 62])
    direction = random.choice(["both", "both", "nominal", "reverse"])
    return TemporaryRestriction(
        "r", start, end, speed, tracks, axis=track.axis, direction=direction
    )


def assert_changes_no_other_telegram(line, row, level):
    first = plan(line, level=level)
    laid = plan(restricted(line, row), revise=first)
    lifted = plan(line, revise=laid)
    assert others(first) == others(laid) == others(lifted) == others(plan(laid.line, level=level))
    assert all(w.laid.balise.tsr for w in (*work_order(first, laid), *work_order(laid, lifted)))
    assert plan(laid.line, revise=laid).groups == laid.groups
    assert not any(isinstance(each, tuple) for g in lifted.groups for each in said(g, 0))
    return laid


def every_train_is_told_in_time(planned, row):
    """Each run at a clear line holds the restriction from the last group before it on."""
    for run in list(rails.runs(planned))[:12]:
        for stretch in run.stretches if run.main_signals else ():
            for km in (km for km in stretch.kms if km.has(row)):
                start, end = max(km.span(row)[0], stretch.start), min(km.span(row)[1], stretch.end)
                against = "reverse" if km.sign > 0 else "nominal"
                speed = (
                    start < end and start > run.start and run.line_speed(start - 1 / rails.STEP[2])
                )
                if speed and row.direction != against:
                    notice = rails.braking_m(speed, 1) - rails.braking_m(row.speed_kmh, 1)
                    if start - max(notice, 0) - 3000 > run.start:
                        for x in (start - max(notice, 0), start, end - 1):
                            first, last, kmh = held(run, x)
                            assert first <= max(start, x) and end <= last and kmh <= row.speed_kmh


def held(run, x):
    stored = None
    for group in (group for group in run.groups if run.heard_at(group) <= x):
        message = run.message(group, run.clear_case(group))
        if 65 in message:
            packet, origin = message[65]
            start = origin + packet.D_TSR * rails.STEP[packet.Q_SCALE]
            stored = start, start + packet.L_TSR * rails.STEP[packet.Q_SCALE], packet.V_TSR * 5
        stored = None if 66 in message else stored
    return stored


@settings(max_examples=settings().max_examples // 12)
@given(lines(most_stations=1, levels=False), st.integers(), st.sampled_from([1, 1, 2]))
def test_on_any_line_it_reaches_every_train_and_changes_no_other_telegram(line, seed, level):
    row = some_restriction(line, Random(seed))
    every_train_is_told_in_time(assert_changes_no_other_telegram(line, row, level), row)


@pytest.mark.parametrize("seed", range(settings().max_examples // 25))
def test_on_rings_and_triangles_too(seed):
    random = Random(seed)
    line = network_line(random)
    assert_sound(assert_changes_no_other_telegram(line, some_restriction(line, random), 1), "es")
