import json
import math
import pickle
import re
from itertools import count, islice

import pytest

import etcs_codec as etcs
from etcs_codec import track, v1_0, v1_1, v2_1
from etcs_codec.formats.text.group_view import group_dict, group_text
from etcs_codec.information.profiles import covered_to, shifted
from etcs_codec.track import GroupId, assemble_group, assemble_groups, infill_of, profiles_of

REVERSE, NOMINAL, BOTH = 0, 1, 2
Link = v1_0.Linking.Link


def telegram(n_pig=0, total=1, packets=(), v=v1_0, **header):
    values = {"NID_C": 7, "NID_BG": 50, "Q_LINK": 1, "N_PIG": n_pig, "N_TOTAL": total} | header
    return etcs.Telegram(v.BaliseHeader(**values), packets)


def stop(direction=NOMINAL):
    return v1_0.StopIfInStaffResponsible(Q_DIR=direction, Q_SRSTOP=0)


def gradients(*rows, scale=1):
    entries = [v1_0.GradientProfile.Gradient(D_GRADIENT=d, Q_GDIR=q, G_A=g) for d, q, g in rows]
    return v1_0.GradientProfile(Q_DIR=NOMINAL, Q_SCALE=scale, gradients=entries)


def nominal(*packets, v=v1_0):
    return profiles_of(assemble_group([telegram(0, 0, packets, v)]), "nominal")


def numbers(message, direction):
    return [sent.number for sent in message.packets(direction)]


def with_raw(original, name, raw):
    return etcs.from_fields((f.name, raw if f.name == name else f.raw) for f in original.fields())


@pytest.fixture(scope="module")
def cedex(examples):
    log = (examples / "guardo" / "run.log").read_text()
    return list(assemble_groups(map(etcs.decode, re.findall(r"\(([0-9a-f]+)\)", log))))


def test_the_laboratory_log_splits_into_its_groups(cedex):
    assert len(cedex) == 17
    assert [(m.identity.group, m.passed) for m in cedex[:5]] == [
        (104, "nominal"),
        (3100, None),
        (212, "reverse"),
        (100, "nominal"),
        (210, "reverse"),
    ]
    assert all(m.consistent and not m.faults and not m.spare_fields for m in cedex)


def test_group_104_gives_what_the_laboratory_printed(cedex):
    found = profiles_of(cedex[0], "nominal")
    assert (found.authority.main_kmh, found.authority.end_m) == (100, 9066)
    # The laboratory expected 3100 at 235 m and 212 at 440 m, and passed 104 at 25 m.
    assert [(k.group, 25 + k.distance_m, k.accuracy) for k in found.links[:2]] == [
        ((357, 3100), 235, 5),
        ((357, 212), 440, 5),
    ]
    assert found.links[0].reaction == "no reaction"
    assert not profiles_of(cedex[0], "reverse")


def test_either_order_gives_the_same_packets():
    parts = [telegram(0, 1, [stop()]), telegram(1, 1, [gradients((0, 1, 5))])]
    forward, backward = assemble_group(parts), assemble_group(parts[::-1])
    assert (forward.passed, backward.passed) == ("nominal", "reverse")
    assert numbers(forward, "nominal") == numbers(backward, "nominal") == [137, 21]


def test_packets_go_by_direction():
    shunting = v1_0.DangerForShunting(Q_DIR=BOTH, Q_ASPECT=0)
    message = assemble_group([telegram(0, 0, [stop(REVERSE), shunting, gradients((0, 1, 5))])])
    assert [numbers(message, d) for d in ("nominal", "reverse", None)] == [
        [132, 21],
        [137, 132],
        [132],
    ]
    with pytest.raises(etcs.UsageError, match="not a direction"):
        message.packets("up")


def test_duplicates_count_once_and_stand_in_for_each_other():
    pair = [telegram(0, 1, [stop()], M_DUP=1), telegram(1, 1, [stop()], M_DUP=2)]
    assert [(s.number, s.position) for s in assemble_group(pair).packets("nominal")] == [(137, 1)]
    alone = assemble_group(pair[1:])
    assert (alone.consistent, alone.missing, alone.reference) == (True, (0,), 1)


def test_default_information_gives_way_to_its_duplicate():
    failed = telegram(1, 1, [v1_0.DefaultInformation(Q_DIR=BOTH)], M_DUP=2, M_MCOUNT=254)
    message = assemble_group([telegram(0, 1, [stop()], M_DUP=1), failed])
    assert (numbers(message, "nominal"), message.faults) == ([137], ())


@pytest.mark.parametrize(
    ("telegrams", "text", "consistent"),
    [
        ([telegram(0, 2), telegram(2, 2)], "the balise with N_PIG 1 is missing", False),
        ([telegram(0, M_MCOUNT=1), telegram(1, M_MCOUNT=2)], "1 at N_PIG 0, 2 at N_PIG 1", False),
        (
            [telegram(0, M_DUP=1, M_MCOUNT=1), telegram(1, M_DUP=2, M_MCOUNT=2)],
            "M_MCOUNT differs",
            False,
        ),
        ([telegram(0, 0, M_MCOUNT=254)], "fits no message", False),
        ([telegram(0), telegram(1, Q_LINK=0)], "Q_LINK differs", False),
        ([telegram(0, 0), telegram(1, 0)], "N_PIG 1 is beyond N_TOTAL 0", False),
        ([telegram(0, M_DUP=1), telegram(1)], "not marked as its duplicate", True),
        ([telegram(0, 1, [stop()], M_DUP=1), telegram(1, M_DUP=2)], "packets differ", True),
    ],
)
def test_faults_are_named(telegrams, text, consistent):
    message = assemble_group(telegrams)
    [fault] = message.faults
    assert text in str(fault)
    assert text in group_text(message)
    assert message.consistent == consistent


def test_counter_255_fits_any_message():
    assert not assemble_group([telegram(0, M_MCOUNT=3), telegram(1, M_MCOUNT=255)]).faults


@pytest.mark.parametrize(
    "telegrams", [[], [telegram(0), telegram(1, NID_BG=51)], [telegram(), telegram(M_MCOUNT=1)]]
)
def test_one_message_needs_one_passage(telegrams):
    with pytest.raises(etcs.UsageError):
        assemble_group(telegrams)


@pytest.mark.parametrize(
    ("order", "passages"),
    [
        ("012012", [(0, 1, 2), (0, 1, 2)]),
        ("012210", [(0, 1, 2), (2, 1, 0)]),
        ("001122", [(0, 1, 2)]),
    ],
)
def test_a_stream_splits_into_passages(order, passages):
    stream = (telegram(int(n), 2) for n in order)
    assert [message.positions for message in assemble_groups(stream)] == passages


def test_a_stream_is_read_lazily():
    endless = (telegram(0, 0, NID_BG=n) for n in count())
    assert [m.identity.group for m in islice(assemble_groups(endless), 2)] == [0, 1]


def test_infill_counts_from_the_group_it_names_and_ends_with_its_telegram():
    reference = v1_0.InfillLocationReference(Q_DIR=NOMINAL, NID_BG=51)
    first = telegram(0, 1, [stop(), reference, gradients((0, 1, 5))])
    message = assemble_group([first, telegram(1, 1, [gradients((0, 0, 2))])])
    ahead = GroupId(7, 51)
    assert [sent.infill for sent in message.packets("nominal")] == [None, ahead, ahead, None]
    [infill] = infill_of(message, "nominal")
    assert (infill.reference, infill.gradients[0].permille) == (ahead, 5)
    assert profiles_of(message, "nominal").gradients[0].permille == -2
    assert "infill, from group 7/51:" in group_text(message)


def test_the_country_is_that_of_the_entry_before_or_the_header():
    same = {"D_LINK": 100, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 0, "Q_LOCACC": 1}
    links = [Link(NID_BG=1, **same), Link(NID_C=9, NID_BG=2, **same), Link(NID_BG=3, **same)]
    found = nominal(v1_0.Linking(Q_DIR=NOMINAL, Q_SCALE=2, links=links)).links
    assert [(k.distance_m, k.group) for k in found] == [
        (1000, (7, 1)),
        (2000, (9, 2)),
        (3000, (9, 3)),
    ]
    assert (found[0].accuracy, found[0].reaction) == (1, "train trip")


def test_distances_add_up_exactly_and_end_marks_close_a_profile():
    found = nominal(gradients((1, 1, 5), (2, 0, 12), (3, 0, 255), scale=0)).gradients
    assert [(g.start_m, g.end_m, g.permille) for g in found] == [(0.1, 0.3, 5), (0.3, 0.6, -12)]
    assert (covered_to(found, 0.1), covered_to(found, 0)) == (0.6, 0)
    assert shifted(found[0], 10).end_m == 10.3


def test_an_authority_adds_its_sections():
    packet = v2_1.Level1MovementAuthority
    found = nominal(
        packet(
            Q_DIR=NOMINAL,
            Q_SCALE=1,
            V_MAIN=32,
            V_EMA=0,
            T_EMA=1023,
            sections=[packet.Section(L_SECTION=400)],
            L_ENDSECTION=600,
            D_DP=50,
            V_RELEASEDP=6,
        ),
        v=v2_1,
    ).authority
    assert (found.main_kmh, found.section_ends_m) == (160, (400, 1000))
    assert (found.supervised_m, found.release) == (1050, 30)


def test_a_condition_has_the_name_of_its_own_version():
    def named(v):
        entry = v.TrackCondition.Condition(D_TRACKCOND=10, L_TRACKCOND=5, M_TRACKCOND=2)
        packet = v.TrackCondition(Q_DIR=NOMINAL, Q_SCALE=1, Q_TRACKINIT=0, conditions=[entry])
        [found] = nominal(packet, v=v).conditions
        assert (found.start_m, found.end_m) == (10, 15)
        return found.name.lower()

    assert "stopping" in named(v1_1)
    assert "horn" in named(v2_1)


def test_what_cannot_be_read_is_said():
    sound = telegram(0, 0, [gradients((0, 1, 5))])
    message = assemble_group([with_raw(sound, "Q_SCALE", 3)])
    assert profiles_of(message, "nominal").unread == ("packet 21 at N_PIG 0: Q_SCALE 3 is spare",)
    assert "already has one" in nominal(gradients((0, 1, 5)), gradients((0, 1, 6))).unread[0]
    assert "Q_DIR is 3, which is spare" in group_text(assemble_group([with_raw(sound, "Q_DIR", 3)]))


def test_a_loop_is_a_message_by_itself():
    loop = etcs.Telegram(v1_0.LoopHeader(NID_C=7, NID_LOOP=50), [stop()])
    messages = list(assemble_groups([telegram(0, 0), loop]))
    assert [group_text(m).split(":")[0].split("\n")[0] for m in messages] == [
        "Group 7/50",
        "Loop 7/50",
    ]
    assert group_dict(messages[1])["nid_loop"] == 50


def test_the_data_is_strict_json(cedex):
    endless = assemble_group([telegram(0, 0, [gradients((0, 1, 5))])])
    assert profiles_of(endless, "nominal").gradients[0].end_m == math.inf
    data = json.loads(json.dumps(group_dict(endless), allow_nan=False))
    assert data["nominal"]["profiles"]["gradients"] == [
        {"start_m": 0, "end_m": None, "permille": 5}
    ]
    link = group_dict(cedex[0])["nominal"]["profiles"]["links"][0]
    assert link["group"] == {"nid_c": 357, "nid_bg": 3100}


def test_results_pickle(cedex):
    both = cedex[0], profiles_of(cedex[0], "nominal")
    assert pickle.loads(pickle.dumps(both)) == both


def test_outside_telegrams_all_give_profiles(outside_telegrams):
    read = 0
    for found in outside_telegrams:
        if isinstance(found, etcs.Telegram):
            message = assemble_group([found])
            json.dumps(group_dict(message), allow_nan=False)
            read += group_text(message).startswith("Group")
    assert read >= 240


def test_every_public_name_loads():
    assert all(callable(getattr(track, name)) for name in track.__all__)


def test_a_lone_end_marker_is_not_the_same_as_no_profile():
    ended = nominal(gradients((30, 0, 255), scale=2))
    assert (ended.gradients, ended.gradients_cleared_m) == ((), 300)
    assert ended
    assert shifted(ended, 50).gradients_cleared_m == 350
    assert nominal(gradients((0, 1, 2), (30, 0, 255))).gradients_cleared_m is None
    marker = v1_0.StaticSpeedProfile.Speed(D_STATIC=0, V_STATIC=127, Q_FRONT=0, categories=[])
    speeds = v1_0.StaticSpeedProfile(Q_DIR=NOMINAL, Q_SCALE=1, speeds=[marker])
    assert (nominal(speeds).speeds_cleared_m, nominal().speeds_cleared_m) == (0, None)
