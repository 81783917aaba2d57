"""What radio messages say, in metres and km/h."""

import math

import pytest

import etcs_codec as etcs
from etcs_codec import track, v1_0, v2_1
from etcs_codec.information.reading import radio_information
from etcs_codec.information.records import EmergencyStop, Extent

LRBG = track.GroupId(357, 104)
OPENING = {"T_TRAIN": 1234, "M_ACK": 1, "NID_LRBG": (357, 104)}


def authority(q_dir):
    extent = {"V_EMA": 0, "T_EMA": 1023, "L_ENDSECTION": 900, "D_DP": 50, "V_RELEASEDP": 127}
    return v2_1.Level2MovementAuthority(Q_DIR=q_dir, Q_SCALE=1, **extent)


def restriction(q_dir):
    area = {"NID_TSR": 130, "D_TSR": 100, "L_TSR": 50, "Q_FRONT": 0, "V_TSR": 8}
    return v2_1.TemporarySpeedRestriction(Q_DIR=q_dir, Q_SCALE=1, **area)


@pytest.mark.parametrize("q_dir", [0, 1])
def test_a_radio_authority_counts_from_the_lrbg(q_dir):
    message = etcs.RadioMessage(v2_1.MovementAuthorityMessage(**OPENING), [authority(q_dir)])
    expected = track.Authority(math.inf, 900, danger_point_m=950, release="national value")
    assert track.profiles_of(message) == track.Profiles(LRBG, expected)


@pytest.mark.parametrize(("q_dir", "shift"), [(1, -30), (0, 30)])
def test_a_shifted_reference_is_positive_in_the_nominal_direction(q_dir, shift):
    header = v2_1.ShiftedMovementAuthorityMessage(**OPENING, Q_SCALE=2, D_REF=-3)
    profiles = track.profiles_of(etcs.RadioMessage(header, [authority(q_dir), restriction(q_dir)]))
    assert (profiles.authority.end_m, profiles.restrictions[0].start_m) == (
        900 + shift,
        100 + shift,
    )
    values = {**OPENING, "Q_SCALE": 1, "D_REF": -30, "Q_DIR": q_dir}
    stop = v2_1.ConditionalEmergencyStopMessage(**values, NID_EM=4, D_EMERGENCYSTOP=200)
    found = radio_information(etcs.RadioMessage(stop))
    assert (found.emergency_stop, found.time_s) == (EmergencyStop(4, 200 + shift), 12.34)
    asked = v2_1.TrackAheadFreeRequestMessage(**values, D_TAFDISPLAY=50, L_TAFDISPLAY=20)
    found = radio_information(etcs.RadioMessage(asked))
    assert found.track_ahead_free == Extent(50 + shift, 70 + shift)


def test_a_message_for_both_ways_needs_a_direction():
    message = etcs.RadioMessage(v2_1.GeneralMessage(**OPENING), [restriction(0), restriction(1)])
    with pytest.raises(etcs.UsageError, match="give 'nominal' or 'reverse'"):
        track.profiles_of(message)
    assert track.profiles_of(message, "reverse").restrictions == (
        track.Restriction(100, 150, 40, 130),
    )


@pytest.mark.parametrize(
    ("level", "mode"),
    [({"M_LEVEL": 3}, "limited supervision"), ({"M_LEVEL": 1, "NID_NTC": 6}, "national system")],
)
def test_a_position_report_of_version_1(level, mode):
    place = {"NID_LRBG": (357, 104), "D_LRBG": 1205, "Q_DIRLRBG": 1, "Q_DLRBG": 0, "Q_DIRTRAIN": 2}
    state = {"L_DOUBTOVER": 70, "L_DOUBTUNDER": 32767, "Q_LENGTH": 0, "V_TRAIN": 9, "M_MODE": 12}
    packet = v1_0.PositionReport(Q_SCALE=0, **place, **state, **level)
    message = etcs.RadioMessage(v1_0.PositionReportMessage(T_TRAIN=1, NID_ENGINE=7), [packet])
    report = radio_information(message).position_report
    assert (report.lrbg, report.distance, report.kmh, report.mode) == (LRBG, 120.5, 45, mode)
    assert (report.facing, report.side, report.moving) == ("nominal", "reverse", None)
    assert (report.over_reading, report.under_reading) == (7, None)
    with pytest.raises(etcs.UsageError, match="is a train's"):
        track.profiles_of(message)


def test_a_log_with_radio_lines_gives_its_groups():
    first, second = track.build_group(LRBG, balises=2)
    radio = etcs.RadioMessage(v2_1.GeneralMessage(**OPENING))
    [message] = track.assemble_groups([radio, first, radio, second, radio])
    assert message.telegrams == (first, second)


@pytest.mark.parametrize(
    ("way", "speeds"),
    [
        ({}, [110, 105]),
        ({"keeping": ("freight P",)}, [100, 105]),
        ({"replacing": ("freight P",)}, [110, 110]),
    ],
)
def test_a_trains_speed_follows_q_diff(way, speeds):
    categories = (("cant deficiency 150 mm", 105), ("freight P", 110))
    stretch = track.SpeedStretch(0, 1, 100, categories=categories, **way)
    assert [stretch.kmh_for(mm) for mm in (130, 150, 300)] == [100, 105, 105]
    assert [stretch.kmh_for(mm, ["freight P"]) for mm in (130, 165)] == speeds
