"""Conversion between system versions. Expected values are those of Subset-026 chapter 6."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import etcs_codec as etcs
from etcs_codec import testing, to_version, track, v1_0, v1_1, v2_1, v2_3, v3_0
from etcs_codec.information.reading import profiles_in
from etcs_codec.language.layout import DOWN
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

VERSIONS = system_versions()
NUMBERS = sorted({p.number for v in VERSIONS for p in language(v).all_packets(DOWN)} - {255})
WAY = {"Q_DIR": 1, "Q_SCALE": 1}
HERE = track.GroupId(1, 2)


def telegram(*packets, **header):
    classes = etcs.vocabulary(packets[0].version)
    return etcs.Telegram(classes.BaliseHeader(NID_C=1, NID_BG=2, Q_LINK=1, **header), packets)


def said(whole):
    message = track.assemble_group([whole]) if isinstance(whole, etcs.Telegram) else whole
    ways = ("nominal", "reverse")
    return [(track.profiles_of(message, way), track.infill_of(message, way)) for way in ways]


def conditions(kind, *values, name="M_TRACKCOND", **way):
    entries = [{"D_TRACKCOND": 100, "L_TRACKCOND": 50, name: value} for value in values]
    return kind(**WAY | way, conditions=entries)


def speeds(classes, *categories):
    entry = {"D_STATIC": 0, "V_STATIC": 24, "Q_FRONT": 0, "categories": categories}
    return classes.StaticSpeedProfile(**WAY, speeds=[entry])


def axle_loads(classes, *loads):
    entry = {"D_AXLELOAD": 0, "L_AXLELOAD": 90, "Q_FRONT": 0, "loads": loads}
    return classes.AxleLoadSpeedProfile(**WAY, restrictions=[entry])


def national_values(version, **values):
    given = track.Profiles(HERE, national_values=track.NationalValues([1], **values))
    return track.build_group(HERE, nominal=given, version=version)[0]


@pytest.mark.parametrize("number", NUMBERS)
@settings(max_examples=settings().max_examples // 8)
@given(data=st.data())
def test_every_packet_gives_equal_profiles_in_every_version_or_is_refused(number, data):
    packet = data.draw(testing.packets(packets=[number]))
    assert to_version(packet, packet.version) == packet
    for version in VERSIONS:
        try:
            converted = to_version(packet, version)
        except etcs.EncodeError as refusal:
            assert str(refusal).startswith(("packet ", "version "))
            continue
        assert converted.version == version
        old, new = profiles_in([packet], HERE), profiles_in([converted], HERE)
        assert old.unread or (new, len(new.other_packets)) == (old, len(old.other_packets))


@settings(max_examples=settings().max_examples // 2)
@given(profiles=testing.profiles(), old=st.sampled_from(VERSIONS))
def test_what_every_version_can_say_is_never_refused(profiles, old):
    group = track.assemble_group(
        track.build_group(profiles.reference, nominal=profiles, version=old)
    )
    for version in VERSIONS:
        assert track.profiles_of(to_version(group, version), "nominal") == profiles


@given(message=testing.radio_messages(max_packets=2))
def test_a_radio_message_decodes_in_its_new_version_or_is_refused(message):
    for version in VERSIONS:
        with suppress(etcs.EncodeError):
            converted = to_version(message, version)
            assert etcs.decode_radio(converted.hex(), version=version) == converted
            if message.header.direction == DOWN and not any(p.unread for p, _ in said(message)):
                assert said(converted) == said(message)


def test_the_guardo_log_goes_to_every_version_and_back_bit_for_bit(examples):
    with (examples / "guardo" / "run.log").open() as log:
        telegrams = [found.telegram for found in etcs.decode_lines(log)]
    plain = [each for each in telegrams if not each.packet(3)]
    assert len(plain) >= 20
    for original in plain:
        for version in VERSIONS:
            converted = etcs.decode(to_version(original, version).hex())
            assert (converted.version, said(converted)) == (version, said(original))
            assert to_version(converted, original.version) == original


def test_outside_telegrams_keep_their_profiles(outside_telegrams):
    kept = 0
    for found in outside_telegrams:
        with suppress(etcs.EtcsError):
            assert said(to_version(found, "3.0")) == said(found)
            kept += 1
    assert kept >= 200


def test_a_bridge_a_freight_train_and_3_kv_stay_what_they_are():
    old = telegram(
        conditions(v1_0.TrackCondition, "non-stopping bridge"),
        speeds(v1_0, {"NC_DIFF": "freight G", "V_DIFF": 16}, {"NC_DIFF": 0, "V_DIFF": 28}),
        v1_0.TractionChange(**WAY, D_TRACTION=300, M_TRACTION=32),
    )
    new = to_version(old, "2.1")
    assert new.header.M_VERSION == 33
    assert new.packet(68).field("M_TRACKCOND").meaning == "non-stopping area"
    categories = [(c.Q_DIFF, c.NC_CDDIFF, c.NC_DIFF) for c in new.packet(27).speeds[0].categories]
    assert categories == [(2, None, 1), (0, 9, None)]
    assert (new.packet(39).M_VOLTAGE, new.packet(39).NID_CTRACTION) == (3, 15)
    assert said(new) == said(old)


def test_a_faster_category_replaces_the_basic_speed_unless_that_depends_on_the_train():
    passenger = {"NC_DIFF": "passenger", "V_DIFF": 28}
    assert to_version(speeds(v1_0, passenger), "2.1").speeds[0].categories[0].Q_DIFF == 1
    least_cant = {"NC_DIFF": "cant deficiency 80 mm", "V_DIFF": 26}
    assert (
        to_version(speeds(v1_0, passenger, least_cant), "2.1").speeds[0].categories[0].Q_DIFF == 2
    )
    with pytest.raises(etcs.EncodeError, match="would depend on the train"):
        to_version(speeds(v1_0, passenger, least_cant | {"NC_DIFF": 4}), "2.1")


def test_a_refusal_lists_everything_that_has_no_meaning():
    area = {"D_MAMODE": 0, "M_MAMODE": 2, "V_MAMODE": 6, "L_MAMODE": 9, "L_ACKMAMODE": 0}
    whole = telegram(
        conditions(v2_1.TrackCondition, "tunnel stopping area", "radio hole", "sound horn"),
        v2_1.ModeProfile(**WAY, profiles=[area | {"Q_MAMODE": 1}]),
        v2_1.LevelCrossing(**WAY, NID_LX=1, D_LX=5, L_LX=9, Q_LXSTATUS=0),
    )
    with pytest.raises(etcs.EncodeError) as refusal:
        to_version(whole, "1.0")
    assert str(refusal.value).splitlines() == [
        "packet 68, conditions[0].M_TRACKCOND: version 1.0 cannot say tunnel stopping area",
        "packet 68, conditions[2].M_TRACKCOND: version 1.0 cannot say sound horn",
        "packet 80, profiles[0].M_MAMODE: version 1.0 cannot say limited supervision",
        "packet 88: version 1.0 has no LevelCrossing",
    ]


def test_missing_national_values_are_listed_and_never_filled_in():
    with pytest.raises(etcs.EncodeError, match=r"needs Q_NVGUIPERM, .*M_NVEBCL, Q_NVKINT, which"):
        to_version(national_values("1.0"), "2.1")


def test_packet_203_joins_packet_3_and_parts_from_it():
    old = national_values("1.1", braking=track.NationalBrakingValues(M_NVEBCL=99))
    new = to_version(old, "2.1")
    [packet] = new.packets
    assert (packet.M_NVEBCL, packet.V_NVLIMSUPERV, packet.Q_NVLOCACC) == (2, 20, 12)
    assert to_version(new, "1.1") == old
    apart = [telegram(each, N_PIG=at, N_TOTAL=1) for at, each in enumerate(old.packets)]
    joined = to_version(track.assemble_group(apart), "2.1")
    assert [each.packets for each in joined.telegrams] == [(packet,), ()]


def test_packet_206_takes_the_place_of_68_in_its_own_direction():
    extended = conditions(v1_1.ExtendedTrackCondition, "sound horn", name="M_TRACKCONDBC")
    old = telegram(conditions(v1_1.TrackCondition, "radio hole", Q_DIR=2), extended)
    new = to_version(old, "2.0")
    assert [(p.NID_PACKET, p.Q_DIR, p.conditions[0].M_TRACKCOND) for p in new.packets] == [
        (68, 0, 4),
        (68, 1, 2),
    ]
    assert [p.NID_PACKET for p in to_version(new, "1.1").packets] == [68, 206]


@pytest.mark.parametrize(
    ("tonnes", "category"), [(16, 0), (16.5, 1), (18, 2), (19, 4), (22.5, 7), (23, 11)]
)
def test_axle_loads_become_categories(tonnes, category):
    old = axle_loads(v1_0, {"M_AXLELOAD": f"{tonnes} t", "V_AXLELOAD": 16})
    assert [each.M_AXLELOADCAT for each in to_version(old, "2.1").restrictions[0].loads] == [
        category
    ]
    heavier = [each.M_AXLELOADCAT for each in to_version(old, "3.0").restrictions[0].loads]
    assert heavier == list(range(category, 13))


def test_a_speed_for_one_axle_load_alone_has_no_older_form():
    with pytest.raises(etcs.EncodeError, match="does not bind heavier axle loads"):
        to_version(axle_loads(v3_0, {"M_AXLELOADCAT": "D2", "V_AXLELOAD": 16}), "2.3")


@pytest.mark.parametrize(
    ("packet", "version", "expected"),
    [
        (v1_0.ExternalData(Q_DIR=1, NID_XUSER=13), "2.1", {"NID_XUSER": 102, "NID_NTC": 28}),
        (v1_0.RadioNetworkRegistration(Q_DIR=1, NID_MN="21451"), "3.0", {"Q_NETWORKTYPE": 2}),
        (v2_3.RadioNetworkType(Q_DIR=1, Q_NETWORKTYPE=0), "3.0", {"NID_PACKET": 45}),
        (v1_1.VirtualBaliseCoverMarker(Q_DIR=2, NID_VBCMK=5), "2.1", {"NID_PACKET": 0}),
        (v1_0.AxleLoadSpeedProfile(**WAY, Q_TRACKINIT=1), "2.1", {"D_TRACKINIT": 0}),
        (
            v2_1.ConditionalLevelTransitionOrder(Q_DIR=1, levels=[{"M_LEVELTR": 4}]),
            "3.0",
            {"M_LEVELTR": 3},
        ),
        (
            v2_1.RouteSuitability(
                **WAY,
                requirements=[{"D_SUITABILITY": 0, "Q_SUITABILITY": 1, "M_AXLELOADCAT": "C2"}],
            ),
            "3.0",
            {"M_LINEAXLELOADCAT": 0b11111},
        ),
        (
            v1_0.TrainRunningNumberFromRbc(Q_DIR=1, NID_OPERATIONAL=0xFFF12F34),
            "2.1",
            {"NID_OPERATIONAL": 0x1234FFFF},
        ),
        (v2_1.ErrorReport(M_ERROR=6), "1.0", {"M_ERROR": 7}),
    ],
)
def test_the_translations_of_chapter_6(packet, version, expected):
    converted = to_version(packet, version)
    assert {name: converted.field(name).raw for name in expected} == expected


def test_a_text_keeps_any_level_and_its_acknowledgement():
    given = track.Profiles(HERE, text=track.Text("Stop", 10, 90, acknowledgement="required"))
    [old] = track.build_group(HERE, nominal=given, version="1.0")
    [text] = to_version(old, "3.0").packets
    assert (text.NID_PACKET, text.M_LEVELTEXTDISPLAY_end, text.Q_CONFTEXTDISPLAY) == (73, 4, 0)


def test_a_shifted_emergency_stop_has_no_form_in_version_1():
    values = {"T_TRAIN": 1, "M_ACK": 0, "NID_LRBG": 1, "NID_EM": 1, **WAY, "D_EMERGENCYSTOP": 80}
    new = to_version(etcs.RadioMessage(v1_0.ConditionalEmergencyStopMessage(**values)), "2.1")
    assert new.header.D_REF == 0
    with pytest.raises(etcs.EncodeError, match=r"message 15: version 1\.0 cannot say D_REF"):
        to_version(
            etcs.RadioMessage(v2_1.ConditionalEmergencyStopMessage(**values, D_REF=-5)), "1.0"
        )


def test_unknown_packets_and_wrong_arguments_are_refused():
    unknown = v1_0.UnknownPacket(NID_PACKET=88, Q_DIR=1, OTHER_DATA="0b1")
    with pytest.raises(etcs.EncodeError, match=r"packet 88: version 1\.0 does not know it"):
        to_version(telegram(unknown), "2.1")
    for arguments in (("a0", "2.1"), (unknown, "4.0")):
        with pytest.raises(etcs.UsageError):
            to_version(*arguments)


@pytest.mark.parametrize("name", ["TrainRejectedMessage", "TrainAcceptedMessage"])
def test_messages_40_and_41_of_version_1_name_no_group_later(name):
    old = etcs.RadioMessage(getattr(v1_0, name)(T_TRAIN=1, M_ACK=0, NID_LRBG=5))
    assert [to_version(old, each).header.NID_LRBG for each in ("1.1", "2.1")] == [5, 16777215]


def test_a_packet_that_its_medium_may_no_longer_send_is_refused():
    revocation = v2_1.TsrRevocation(Q_DIR=1, NID_TSR=1)
    loop = etcs.Telegram(v2_1.LoopHeader(NID_C=1, NID_LOOP=2), [revocation])
    assert to_version(telegram(revocation), "3.0").packet(66)
    assert to_version(loop, "2.0").packet(66)
    with pytest.raises(etcs.EncodeError, match=r"packet 66: no loop sends it in version 3\.0"):
        to_version(loop, "3.0")


def test_a_telegram_of_a_newer_y_gets_the_version_that_was_asked_for():
    sound, newer = telegram(v2_3.TsrRevocation(Q_DIR=1, NID_TSR=1)), {"header, M_VERSION": 36}
    assert to_version(etcs.decode(etcs.encode(sound, override=newer)), "2.3") == sound
    unknown = etcs.decode(etcs.encode(sound, override=newer | {"packet 66, NID_PACKET": 99}))
    with pytest.raises(etcs.EncodeError, match=r"99 is spare in version 2\.3"):
        to_version(unknown, "2.3")
