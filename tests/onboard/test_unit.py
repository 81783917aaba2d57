"""The unit's speeds, national values and limits, and how it is called."""

import math

import pytest
from braking_samples import packet_3
from onboard_samples import described, passing, unit_after
from straight_track import (
    NOMINAL,
    authority,
    gradient,
    mode_profile,
    proceed,
    restriction,
    telegram,
)

from etcs_codec import UsageError, braking, onboard, replay
from etcs_codec import v2_1 as v

TRAIN = braking.Train(200, "passenger P", 150, speed_kmh=140)


def spans(unit):
    return [(each.start_m, each.end_m, each.kmh) for each in unit.state.speed_profile]


def test_a_new_unit():
    state = onboard.Unit().state
    held = state.mode, state.level, state.eoa_m, state.svl_m, state.ceiling_kmh, state.brake
    assert held == ("SR", "1", None, None, 40, None)
    assert replay.Odometry is onboard.Odometry


@pytest.mark.parametrize(("at", "kmh"), [(487.9, 100), (488, 30), (811.9, 30), (812, 100)])
def test_a_restriction_holds_from_the_max_safe_front_to_the_min_safe_rear(at, kmh):
    unit = unit_after(*proceed(), restriction(400, 100).replace(Q_FRONT=0), train=TRAIN)
    passing(unit, 2, min(at - 3, 700))
    unit.move(at)
    assert unit.state.ceiling_kmh == kmh


@pytest.mark.parametrize(
    ("options", "kmh"),
    [
        ({}, 80),
        ({"cant_deficiency_mm": 150}, 110),
        ({"cant_deficiency_mm": 100}, 80),
        ({"categories": ["freight G"]}, 60),
        ({"train": braking.Train(400, "freight G", 80)}, 60),
    ],
)
def test_the_static_speed_is_that_of_the_trains_categories(options, kmh):
    entry = v.StaticSpeedProfile.Speed
    own = [{"Q_DIFF": 0, "NC_CDDIFF": 2, "V_DIFF": 22}, {"Q_DIFF": 2, "NC_DIFF": 1, "V_DIFF": 12}]
    rows = [entry(D_STATIC=0, V_STATIC=16, Q_FRONT=1, categories=own)]
    profile = v.StaticSpeedProfile(**NOMINAL, speeds=rows)
    unit = unit_after(authority(900, kmh=200), profile, gradient(900), **options)
    assert unit.state.ceiling_kmh == kmh


def test_in_shunting_only_the_modes_speed_holds():
    unit = unit_after(*proceed(), mode_profile(300, 0, 1), restriction(100, 900).replace(V_TSR=2))
    assert spans(unit) == [(103, 200, 100), (200, 400, 10), (400, math.inf, 20)]
    unit.move(500)
    assert (unit.state.mode, spans(unit)) == ("SH", [(500, math.inf, 20)])


def test_an_area_ahead_is_an_end_of_authority_and_may_be_the_supervised_location():
    area = mode_profile(300, 100, 0)
    strict = area.replace(profiles=[area.profiles[0].replace(Q_MAMODE=1)])
    states = [unit_after(*proceed(), each).state for each in (area, strict)]
    assert [(state.eoa_m, state.svl_m) for state in states] == [(400, 5100), (400, 400)]


def test_national_values_hold_from_their_place_and_in_their_country():
    unit = unit_after(packet_3(D_VALIDNV=200, V_NVSTFF=5, D_NVSTFF=9000))
    speeds = [unit.state.ceiling_kmh]
    unit.move(300)
    speeds.append(unit.state.ceiling_kmh)
    passing(unit, 2, 400, NID_C=2)
    assert [*speeds, unit.state.ceiling_kmh] == [40, 25, 40]


def test_the_limits_and_the_release_speed_are_those_of_its_train():
    unit = unit_after(authority(900, D_DP=300, V_RELEASEDP=126), *described(2000), train=TRAIN)
    place = {"target_m": 1000, "supervised_m": 1300, "groups": [(100, 12)]}
    assert unit.state.limits(100) == braking.limits(TRAIN, 100, **place)
    assert unit.state.release_kmh == braking.release_speed(TRAIN, **place) > 0


def test_a_packet_that_is_not_modelled_is_told():
    events = passing(onboard.Unit(), 1, 100, v.DefaultGradient(Q_DIR=1, Q_GDIR=0, G_TSR=5))
    assert [(e.kind, e.detail) for e in events] == [
        ("passed_over", "packet 141 of group 1: not modelled")
    ]


def test_a_newer_system_version_trips():
    assert unit_after(version="1.1").state.mode == "TR"


def test_a_copy_and_a_state_do_not_change_with_the_unit():
    unit = unit_after(*proceed(500))
    twin, state = unit.copy(), unit.state
    unit.move(700)
    assert (unit.state.mode, twin.state.mode, state.mode, state.location_m) == (
        "TR",
        "FS",
        "FS",
        103,
    )


def test_a_whole_group_at_once_is_as_its_telegrams():
    unit = onboard.Unit(location_m=103)
    hexes = telegram(1, 0, 2, proceed()).hex(), telegram(1, 1, 2).hex()
    unit.receive_group(onboard.ReceivedMessage.of_hex(hexes), 100)
    assert spans(unit) == spans(unit_after(*proceed()))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda unit: unit.move(50), "50 lies behind the train, at 103 m"),
        (lambda unit: unit.move(200, 5), "5 is before the unit's time, 10 s"),
        (lambda unit: unit.move(math.nan), "location_m: nan"),
        (lambda unit: unit.receive("a0"), "a decoded telegram or radio message, not a str"),
        (lambda unit: unit.select("FS"), "mode: 'FS' is not one of SR"),
        (lambda _: onboard.Unit(version="9"), "version: '9' is not one of"),
        (lambda _: onboard.Unit(categories=["tram"]), "'tram' is not one of passenger"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(UsageError, match=message):
        call(unit_after())
