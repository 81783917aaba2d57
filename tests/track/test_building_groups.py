"""From profiles to telegrams, and back."""

import math
import runpy
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import etcs_codec as etcs
from etcs_codec import rules, track, v1_0, v2_1
from etcs_codec.language.versions import system_versions
from etcs_codec.testing.profiles import profiles
from etcs_codec.track import (
    Authority,
    ConditionStretch,
    GradientStretch,
    GroupId,
    Link,
    ModeStretch,
    Profiles,
    Restriction,
    SpeedStretch,
    build_group,
)

HERE = GroupId(357, 104)
WAYS = ("nominal", "reverse")


def read(telegrams, direction="nominal"):
    heard = track.assemble_group(etcs.decode(telegram.hex()) for telegram in telegrams)
    assert heard.consistent
    return track.profiles_of(heard, direction)


def sent(number, version="2.1", round="exact", **members):
    [telegram] = build_group(HERE, nominal=Profiles(HERE, **members), version=version, round=round)
    return telegram.packet(number)


def raws(packet):
    return [field.raw for field in packet.fields()][3:]


def rebuilt(message):
    """A group built anew from what a message says, which must then say the same."""
    said = {way: track.profiles_of(message, way) for way in WAYS}
    infill = {f"{way}_infill": each for way in WAYS for each in track.infill_of(message, way)}
    version = message.telegrams[0].version
    again = track.assemble_group(build_group(message.identity, **said, **infill, version=version))
    for way in WAYS:
        assert track.profiles_of(again, way) == said[way]
        assert track.infill_of(again, way) == tuple(
            filter(any_member, track.infill_of(message, way))
        )
    return again


def any_member(each):
    return each != Profiles(each.reference) or each.other_packets


@pytest.mark.parametrize("version", system_versions())
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_profiles_come_back_equal_from_a_group_that_passes_the_common_rules(version, data):
    nominal = data.draw(profiles(version=version))
    telegrams = build_group(nominal.reference, nominal=nominal, version=version)
    assert all(etcs.fit(telegram).fits for telegram in telegrams)
    assert read(telegrams) == nominal
    assert read(telegrams, "reverse") == Profiles(nominal.reference)
    assert [str(error) for error in rules.check(telegrams).errors] == []


@settings(max_examples=settings().max_examples // 2)
@given(nominal=profiles(), reverse=profiles(), version=st.sampled_from(system_versions()))
def test_each_direction_keeps_its_own_profiles(nominal, reverse, version):
    reverse = replace(reverse, reference=nominal.reference)
    telegrams = build_group(nominal.reference, nominal=nominal, reverse=reverse, version=version)
    assert (read(telegrams), read(telegrams, "reverse")) == (nominal, reverse)


def test_the_guardo_log_is_built_again_with_its_own_packets(examples):
    with (examples / "guardo" / "run.log").open() as log:
        messages = list(track.assemble_groups(found.telegram for found in etcs.decode_lines(log)))
    again = [rebuilt(message) for message in messages]
    assert all(new.size <= old.size for new, old in zip(again, messages, strict=True))
    old, new = ({p.number: p.packet for p in m[0].packets("nominal")} for m in (messages, again))
    assert new[5] == old[5]
    assert new[12].replace(T_EMA=old[12].T_EMA) == old[12]


def test_outside_telegrams_are_built_again(outside_telegrams):
    done = 0
    for found in outside_telegrams:
        if isinstance(found, etcs.Telegram) and not found.header.Q_MEDIA:
            rebuilt(track.assemble_group([found]))
            done += 1
    assert done >= 240


def test_an_authority_has_all_its_timers_in_the_standards_order():
    authority = Authority(
        main_kmh=160,
        end_m=3000,
        section_ends_m=(1000, 3000),
        section_timers=(track.SectionTimer(3000, seconds=90, stop_m=1200),),
        end_timer=track.Timer(start_m=2600, seconds=60),
        danger_point_m=3050,
        overlap_m=3200,
        overlap_timer=track.Timer(start_m=2700, seconds=45),
        release=40,
        release_without_overlap="calculated on board",
    )
    packet = sent(12, authority=authority)
    assert raws(packet) == [
        *(1, 32, 0, 1023),
        *(1, 1000, 0),
        *(2000, 1, 90, 200),
        *(1, 60, 400),
        *(1, 50, 126),
        *(1, 300, 45, 200, 8),
    ]
    assert read([etcs.Telegram(v2_1.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK=1), [packet])]) == (
        Profiles(HERE, authority)
    )


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        ((0, 250.5, 900), [0, 0, 2505, 6495]),
        ((0, 1145.0000000000002, 2000), [1, 0, 1145, 855]),
        ((0, 30_001, 60_000), [1, 0, 30_001, 29_999]),
        ((0, 40_000, 41_000), [2, 0, 4000, 100]),
    ],
)
def test_the_scale_the_increments_and_the_end_marker_are_worked_out(edges, expected):
    a, b, c = edges
    packet = sent(21, gradients=[GradientStretch(a, b, 4), GradientStretch(b, c, -12)])
    assert [packet.Q_SCALE, *(entry.D_GRADIENT for entry in packet.gradients)] == expected
    assert [(each.Q_GDIR, each.G_A) for each in packet.gradients] == [(1, 4), (0, 12), (0, 255)]


@pytest.mark.parametrize(("format", "count"), [("long", 2), ("short", 7)])
def test_the_fewest_telegrams_keep_the_restrictions_in_order(format, count):
    limits = [Restriction(100 * at, 100 * at + 50, 40, nid_tsr=at) for at in range(13)]
    given = Profiles(HERE, restrictions=limits)
    telegrams = build_group(HERE, nominal=given, format=format)
    assert [(t.header.N_PIG, t.header.N_TOTAL) for t in telegrams] == [
        (at, count - 1) for at in range(count)
    ]
    assert all(etcs.fit(telegram, format).fits for telegram in telegrams)
    assert read(telegrams) == given


def test_eighty_restrictions_fit_eight_balises_and_one_more_does_not():
    limits = [Restriction(at, at + 50, 40) for at in range(81)]
    assert len(build_group(HERE, nominal=Profiles(HERE, restrictions=limits[:80]))) == 8
    with pytest.raises(etcs.EncodeError, match="do not fit 8 long telegrams"):
        build_group(HERE, nominal=Profiles(HERE, restrictions=limits))


def test_what_both_directions_share_is_sent_once():
    shared = Profiles(HERE, network=track.RadioNetwork("21451"))
    nominal = replace(shared, stop_if_shunting=True)
    [telegram] = build_group(HERE, nominal=nominal, reverse=shared)
    assert [(each.NID_PACKET, each.Q_DIR) for each in telegram.packets] == [(45, 2), (132, 1)]
    assert telegram.packet(45).NID_MN == 0x21451F


def test_infill_follows_packet_136_in_each_telegram_that_has_any():
    steps = [GradientStretch(100 * at, 100 * at + 100, at) for at in range(25)]
    infill = Profiles(GroupId(358, 9), Authority(100, 2000), gradients=steps)
    own = Profiles(HERE, default_gradient=-5)
    telegrams = build_group(HERE, nominal=own, nominal_infill=infill)
    assert [[p.NID_PACKET for p in t.packets] for t in telegrams] == [[141, 136, 21], [136, 12]]
    assert track.infill_of(track.assemble_group(telegrams)) == (infill,)


def test_packets_with_no_record_are_carried_along():
    marker = v2_1.VirtualBaliseCoverMarker(NID_VBCMK=3)
    data = v1_0.ExternalData(Q_DIR=2, NID_XUSER=9, OTHER_DATA="0b101")
    telegrams = build_group(HERE, nominal=Profiles(HERE, other_packets=[data, marker]), balises=2)
    assert [[p.NID_PACKET for p in t.packets] for t in telegrams] == [[0, 44], [0]]
    assert (telegrams[0].packets[1].version, telegrams[0].packets[1].Q_DIR) == ("2.1", 1)


def test_every_order_comes_back_equal():
    rbc = track.Rbc(357, 5, "0034912345")
    braking = track.NationalBrakingValues(
        A_NVMAXREDADH2=0.85,
        M_NVEBCL=99.9,
        kv_sets=(track.KvSet("conventional passenger", ((0, 0.7, 0.9),), 0.5, 1.1),),
        kr_steps=((0, 0.9), (400, 1.0)),
        M_NVKTINT=1.1,
    )
    given = Profiles(
        HERE,
        national_values=track.NationalValues([357], V_NVSHUNT=25, braking=braking),
        conditional_levels=[track.Level("NTC", 10), track.Level("0")],
        session=track.SessionOrder(rbc, sleeping=True),
        handover=track.Handover(800, replace(rbc, nid_rbc=6, number="short number")),
        network=track.RadioNetwork("21451"),
        text=track.Text("Túnel", 10, seconds=30, start_level=track.Level("NTC", 3)),
        positions=[track.GeographicalPosition(HERE, 0, 123_456, rises=False)],
        conditions=[ConditionStretch(5, 90, "sound horn"), ConditionStretch(9, 20, "radio hole")],
        metal_masses=[track.Extent(40, 90)],
        traction_change=track.TractionChange(500, "DC 3 kV", 99),
        adhesion=track.AdhesionStretch(0, 700),
        shunting_groups=[GroupId(357, 1), GroupId(1, 2)],
        track_ahead_free_to=GroupId(357, 8),
        reversing_area=track.Extent(100, 300),
        reversing_limits=track.ReversingLimits(math.inf, 30),
        loop=track.LoopMarker(7, 10, 600, True, 3),
        system_version="2.0",
        stop_if_staff_responsible=False,
        inhibits_consistency_reaction=True,
        section_end_m=410,
    )
    for version in system_versions()[1:]:
        assert read(build_group(HERE, nominal=given, version=version)) == given, version
    packet = sent(3, national_values=given.national_values)
    assert (packet.V_NVSHUNT, packet.A_NVMAXREDADH2, packet.M_NVEBCL) == (5, 17, 3)
    assert (packet.kv_sets[0].A_NVP23, packet.kv_sets[0].kv_steps[0].M_NVKVINT_high) == (22, 45)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        (
            {"speeds": [SpeedStretch(0, 100, 163)]},
            "speeds: V_STATIC: 163 km/h is not a multiple of",
        ),
        ({"speeds": [SpeedStretch(0, 100, 635)]}, "635 km/h is out of range"),
        ({"speeds": [SpeedStretch(0, 100.05, 80)]}, r"100.05 m is not a multiple of 0.1 m"),
        ({"speeds": [SpeedStretch(0, 5000.5, 80)]}, r"steps of 0.1 m reach only 3276.7 m"),
        ({"speeds": [SpeedStretch(0, 10, 80), SpeedStretch(20, 30, 80)]}, "no gaps or overlaps"),
        ({"speeds": [SpeedStretch(0, 10, 80, categories=[("tilting", 90)])]}, "no 'tilting'"),
        ({"speeds": [GradientStretch(0, 10, 8)]}, "expected SpeedStretch, not GradientStretch"),
        ({"speeds": [SpeedStretch(0, 10, "end of profile")]}, "expected a finite number"),
        ({"gradients": [GradientStretch(0, 10, 255)]}, "255 ‰ is out of range"),
        ({"gradients": [GradientStretch(-5, 10, 2)]}, "entry 0 lies behind the reference"),
        ({"gradients": [GradientStretch(0, math.nan, 2)]}, "expected a finite number"),
        ({"restrictions": [Restriction(50, 10, 40)]}, "ends before it starts"),
        ({"restrictions": [Restriction(0, 400_000, 40)]}, "L_TSR: 400000 m is too far"),
        ({"modes": [ModeStretch(0, 32_767, "on sight")]}, "32767 m is not a multiple of 10 m"),
        ({"authority": Authority(100, 900, danger_point_m=950)}, "needs a release speed"),
        ({"authority": Authority(100, 900, release=20)}, "needs danger_point_m or overlap_m"),
        ({"authority": Authority(100, 900, 0, (400, 800))}, "the last is 800 m"),
        ({"authority": Authority(math.inf, 900)}, "no balise sends packet 15"),
        ({"national_values": track.NationalValues([1])}, "braking: is needed in version 2.1"),
        ({"unread": ("packet 27: spare",)}, "nominal.unread: packet 27"),
        ({"text": track.Text("x" * 100)}, "text: packet 72 takes 892 bits"),
    ],
)
def test_what_cannot_be_sent_exactly_is_refused(members, cause):
    with pytest.raises(etcs.EncodeError, match=cause):
        build_group(HERE, nominal=Profiles(HERE, **members))


def test_a_refusal_lists_all_that_the_version_lacks():
    given = Profiles(
        HERE,
        modes=[ModeStretch(0, 100, "limited supervision")],
        conditions=[ConditionStretch(0, 100, "sound horn")],
        level_crossings=[track.LevelCrossing(10, 20, nid_lx=1)],
    )
    with pytest.raises(etcs.EncodeError) as refusal:
        build_group(HERE, reverse=given, version="1.0")
    paths = [line.partition(":")[0] for line in str(refusal.value).splitlines()]
    assert paths == ["reverse.modes", "reverse.level_crossings", "reverse.conditions"]


@pytest.mark.parametrize(
    "options",
    [
        {"round": "up"},
        {"format": "medium"},
        {"balises": 9},
        {"reverse": Profiles(HERE, level_order=track.LevelOrder(10, ["1"]))},
        {"nominal": Profiles(GroupId(1, 2))},
    ],
)
def test_wrong_arguments_are_refused(options):
    with pytest.raises(etcs.UsageError):
        build_group(HERE, **options)


def test_safe_rounding_goes_to_the_restrictive_side():
    given = Profiles(
        HERE,
        Authority(163, 5000.7, danger_point_m=5050.2, release=23),
        speeds=[
            SpeedStretch(0, 1000.4, 163),
            SpeedStretch(1000.4, 4000.4, 82),
            SpeedStretch(4000.4, 9000.2, 120),
        ],
        gradients=[GradientStretch(0, 10, 2.9), GradientStretch(10, 6000, -2.1)],
        links=[Link(4000.4, GroupId(357, 1), "nominal", "no reaction", 5)],
        restrictions=[Restriction(10.04, 20.01, 44)],
    )
    assert read(build_group(HERE, nominal=given, round="safe")) == Profiles(
        HERE,
        Authority(160, 5000, danger_point_m=5049, release=20),
        speeds=[
            SpeedStretch(0, 1000, 160),
            SpeedStretch(1000, 4001, 80),
            SpeedStretch(4001, 9001, 120),
        ],
        gradients=[GradientStretch(0, 10, 2), GradientStretch(10, 6000, -3)],
        links=[Link(4000, GroupId(357, 1), "nominal", "no reaction", 6)],
        restrictions=[Restriction(10, 20.1, 40)],
    )


@given(
    rows=st.lists(
        st.tuples(
            st.floats(0.001, 3) | st.floats(1, 9000),
            st.floats(10, 300),
            st.dictionaries(
                st.sampled_from(["cant deficiency 130 mm", "cant deficiency 275 mm", "freight G"]),
                st.floats(10, 300),
                max_size=2,
            ),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_no_train_is_faster_anywhere_for_safe_rounding(rows):
    speeds, start = [], 0
    for length, kmh, categories in rows:
        own = [(name, v if "cant" in name else min(v, kmh)) for name, v in categories.items()]
        speeds.append(SpeedStretch(start, start := round(start + length, 3), kmh, False, own))
    rounded = read(build_group(HERE, nominal=Profiles(HERE, speeds=speeds), round="safe")).speeds
    assert rounded[-1].end_m >= start
    for old in speeds:
        for new in (
            each for each in rounded if each.start_m < old.end_m and old.start_m < each.end_m
        ):
            for train in [(mm, kind) for mm in (0, 150, 300) for kind in ((), ("freight G",))]:
                assert new.kmh_for(*train) <= old.kmh_for(*train) + 1e-6


def test_the_example_builds_a_group_from_physical_values(examples, capsys):
    runpy.run_path(str(examples / "group_from_values.py"))
    *telegrams, back, older = capsys.readouterr().out.splitlines()
    assert [etcs.decode(line.split()[-1]).header.N_PIG for line in telegrams] == [0, 1]
    assert (back, older) == ("Read back equal: True", "Equal in version 1.0: True")


@pytest.mark.parametrize(
    ("first", "second", "border"),
    [
        (("on sight",), ("shunting",), 100),
        (("on sight",), ("limited supervision",), 100.1),
        (("limited supervision",), ("on sight",), 100),
        (("on sight", 15), ("on sight", 30), 100.1),
        (("on sight", 30), ("on sight", 15), 100),
    ],
)
def test_rounded_mode_areas_meet_and_the_stricter_takes_the_shared_step(first, second, border):
    modes = [ModeStretch(10, 100.05, *first), ModeStretch(100.05, 200, *second)]
    built = build_group(HERE, nominal=Profiles(HERE, modes=modes), round="safe")
    assert [(a.start_m, a.end_m) for a in read(built).modes] == [(10, border), (border, 200)]


def test_two_restrictions_or_crossings_of_one_identity_are_refused():
    restrictions = [Restriction(0, 100, 40, 3), Restriction(200, 300, 40, 3)]
    crossings = [track.LevelCrossing(0, 10, 7), track.LevelCrossing(50, 60, 7)]
    given = Profiles(HERE, restrictions=restrictions, level_crossings=crossings)
    with pytest.raises(etcs.EncodeError, match=r"2 have NID_TSR 3.*\n.*2 have NID_LX 7"):
        build_group(HERE, nominal=given)
    lasting = tuple(replace(each, nid_tsr=255) for each in restrictions)
    built = build_group(HERE, nominal=Profiles(HERE, restrictions=lasting))
    assert read(built).restrictions == lasting


@pytest.mark.parametrize(
    "members",
    [
        {"speeds": [SpeedStretch(0, 10, 100, until_rear="no")]},
        {"session": track.SessionOrder(track.Rbc(1, 2), establish="False")},
        {"adhesion": track.AdhesionStretch(0, 10, slippery=None)},
    ],
)
def test_only_true_or_false_passes_for_a_truth_value(members):
    with pytest.raises(etcs.EncodeError, match="expected True or False"):
        build_group(HERE, nominal=Profiles(HERE, **members))
