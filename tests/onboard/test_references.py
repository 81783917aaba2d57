"""What the unit keeps of lists, unlinked groups, repositioning and older versions."""

import pytest
from onboard_samples import (
    NOW,
    from_rbc,
    granting,
    in_level_2,
    passing,
    radio_authority,
    told,
    unit_after,
)
from straight_track import NOMINAL, links, mode_profile, proceed, restriction, transition

import etcs_codec as etcs
from etcs_codec import onboard, v1_0
from etcs_codec import v2_1 as v
from etcs_codec.information.records import NationalValues

UNKNOWN, SHUNTING = 16383, 1
VERSION_1_VALUES = (
    *("D_VALIDNV", "V_NVSHUNT", "V_NVONSIGHT", "V_NVUNFIT", "V_NVREL", "D_NVROLL", "Q_NVEMRRLS"),
    *("Q_NVSBTSMPERM", "V_NVALLOWOVTRP", "V_NVSUPOVTRP", "D_NVOVTRP", "T_NVOVTRP", "D_NVPOTRP"),
    *("M_NVCONTACT", "T_NVCONTACT", "M_NVDERUN", "Q_NVDRIVER_ADHES"),
)


def test_a_shunting_list_holds_when_shunting_begins_from_staff_responsible():
    listed = v.ShuntingAreaGroups(Q_DIR=1, groups=[v.ShuntingAreaGroups.Group(NID_BG=2)])
    unit = unit_after(*proceed(), mode_profile(0, 0, SHUNTING), listed)
    assert not told(passing(unit, 2, 200), "trip")
    assert told(passing(unit, 3, 300), "trip") == [("trip", 303, 10, "4.6.3, condition 52")]


def after_an_unlinked_restriction():
    """30 km/h from 1200 m to 1300 m, sent 1000 m past the last linked group."""
    unit = onboard.Unit(odometry=onboard.Odometry(0, 1))
    passing(unit, 1, 100, *proceed(), links((1050, 2), (2000, 3)))
    passing(unit, 9, 1100, restriction(100, 100), Q_LINK=0)
    return unit


@pytest.mark.parametrize(("at", "kmh"), [(1187, 100), (1188, 30), (1314, 30), (1315, 100)])
def test_an_unlinked_group_has_a_confidence_interval_of_its_own(at, kmh):
    # 3.6.4.7.1: 12 m and 1 % of the run from group 9, not from group 1.
    unit = after_an_unlinked_restriction()
    unit.move(at)
    assert unit.state.ceiling_kmh == kmh


def test_a_group_found_off_its_place_does_not_move_an_unlinked_restriction():
    unit = after_an_unlinked_restriction()
    passing(unit, 2, 1160)
    assert (unit.state.eoa_m, unit.state.restrictions[0].start_m) == (5110, 1200)


@pytest.mark.parametrize(("second_at", "brake"), [(500, "service"), (620, None)])
def test_a_second_repositioning_group_in_the_window_brakes_the_train(second_at, brake):
    unit = unit_after(*proceed(), links((500, UNKNOWN)))
    passing(unit, 7, 400, v.Repositioning(**NOMINAL, L_SECTION=900))
    passing(unit, 8, second_at, v.Repositioning(**NOMINAL, L_SECTION=2000))
    assert (unit.state.eoa_m, unit.state.brake) == (1300, brake)


def test_version_1_leaves_alone_the_national_values_that_it_lacks():
    unit = onboard.Unit(national_values=NationalValues((1,), V_NVLIMSUPERV=60, Q_NVLOCACC=3))
    sent = v1_0.NationalValues(
        **NOMINAL, **dict.fromkeys(VERSION_1_VALUES, 0), countries=[1], V_NVSTFF=5, D_NVSTFF=900
    )
    header = v1_0.BaliseHeader(NID_C=1, NID_BG=1, N_TOTAL=0, Q_LINK=0)
    unit.receive(etcs.Telegram(header, [sent.replace(Q_DIR=2)]))
    held = unit.state.national_values
    assert (held.V_NVSTFF, held.V_NVLIMSUPERV, held.Q_NVLOCACC) == (25, 60, 3)


def test_a_restriction_shows_as_a_speed_without_an_authority():
    unit = unit_after(restriction(100, 100))
    assert [(e.location_m, e.detail) for e in unit.move(400)] == [
        (200, "30 km/h"),
        (300, "40 km/h"),
    ]


def test_a_second_authorisation_for_staff_responsible_keeps_the_level_order():
    unit = unit_after(transition(NOW, 3))
    passing(unit, 2, 200, transition(300, 2))
    unit.receive(from_rbc(v.SrAuthorisationMessage, 11, Q_SCALE=1, D_SR=1000))
    unit.move(600)
    assert unit.state.level == "1"


@pytest.mark.parametrize(("pause", "end"), [(0.01, 3100), (5, 700)])
def test_a_request_to_shorten_meets_the_speed_until_the_train_stands(pause, end):
    unit = in_level_2()
    unit.receive(granting(10, 3000))
    unit.move(603, 30)
    unit.move(603, 30 + pause)
    unit.receive(from_rbc(v.ShortenMaRequestMessage, 30, radio_authority(600)))
    assert unit.state.eoa_m == end
