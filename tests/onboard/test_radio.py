"""What the unit does with an RBC's messages."""

import pytest
from braking_samples import packet_3
from onboard_samples import (
    NOW,
    described,
    from_rbc,
    granting,
    in_level_2,
    passing,
    radio_authority,
    report,
    stop_at,
    told,
    unit_after,
)
from straight_track import NOMINAL, authority, links, proceed, restriction, telegram, transition

from etcs_codec import onboard
from etcs_codec import v2_1 as v


def clauses(events):
    return [event.clause for event in events if event.clause]


def test_the_signalled_speed_lasts_until_a_level_2_authority():
    unit = in_level_2()
    assert (unit.state.level, unit.state.mode, unit.state.ceiling_kmh) == ("2", "FS", 100)
    unit.receive(granting(11, 8000))
    assert (unit.state.eoa_m, unit.state.ceiling_kmh) == (8100, 160)


def test_in_level_1_an_authority_by_radio_is_ignored_unless_level_2_is_announced():
    assert clauses(unit_after(*proceed()).receive(granting(11, 8000))) == ["4.8.3"]


def test_entering_level_2_from_level_0_needs_an_authority():
    def mode(*messages):
        unit = unit_after(transition(300, 3), level="0", mode="UN")
        for message in messages:
            unit.receive(message)
        unit.move(400)
        return unit.state.mode

    assert (mode(), mode(granting(11, 2000))) == ("TR", "FS")


def test_a_train_that_is_not_fitted_for_radio_takes_level_1():
    order = transition(NOW, 3, 2)
    assert unit_after(order).state.level == "2"
    assert unit_after(order, levels=("0", "1")).state.level == "1"


def test_a_message_may_refer_to_one_of_the_last_eight_groups():
    unit = in_level_2()
    for n in range(2, 10):
        passing(unit, n, n * 100)
    assert clauses(unit.receive(granting(11, 8000))) == ["3.6.2.2.2 c"]
    unit.receive(granting(12, 8000, links((100, 3), (900, 20)), group=2))
    assert (unit.state.eoa_m, [link.group.group for link in unit.state.links]) == (8200, [20])


def test_a_group_passed_in_reverse_turns_the_packets_and_the_shift():
    unit = onboard.Unit(level="2")
    for n_pig, at in ((1, 97), (0, 100)):
        unit.move(at)
        unit.receive(telegram(1, n_pig, 2))
    assert clauses(unit.receive(granting(1, 2000))) == ["3.6.3.1.3"]
    packets = [each.replace(Q_DIR=0) for each in (radio_authority(2000), *described(2000))]
    unit.receive(from_rbc(v.ShiftedMovementAuthorityMessage, 2, *packets, Q_SCALE=1, D_REF=50))
    assert unit.state.eoa_m == 2050


def test_a_message_out_of_sequence_is_not_used():
    unit = in_level_2()
    unit.receive(granting(20, 8000))
    assert clauses(unit.receive(granting(20, 9000))) == ["3.16.3.3.3"]
    assert unit.state.eoa_m == 8100


def test_a_section_timer_runs_from_the_time_stamp():
    unit = in_level_2()
    unit.receive(report(500, 3))
    unit.move(200, 30)
    timed = radio_authority(2000, T_SECTIONTIMER=60, D_SECTIONTIMERSTOPLOC=1000)
    unit.receive(from_rbc(v.MovementAuthorityMessage, 515, timed))
    assert unit.state.timers[0].expires_s == 10 + 15 + 60


@pytest.mark.parametrize(
    ("distance", "held"),
    [(500, (600, 600, None)), (2020, (2100, 2120, None)), (2051, (2100, 2150, 20))],
)
def test_a_conditional_stop_before_within_and_beyond_the_danger_point(distance, held):
    unit = in_level_2()
    given = radio_authority(2000, D_DP=50, V_RELEASEDP=4)
    unit.receive(from_rbc(v.MovementAuthorityMessage, 11, given))
    unit.receive(stop_at(12, distance))
    state = unit.state
    assert ((state.eoa_m, state.svl_m, state.release_kmh), state.emergency_stops) == (held, (1,))


@pytest.mark.parametrize(("at", "stops"), [(612, (1,)), (612.1, ())])
def test_the_min_safe_front_end_decides_whether_a_stop_is_passed(at, stops):
    unit = in_level_2()
    unit.move(at)
    unit.receive(stop_at(12, 500))
    assert unit.state.emergency_stops == stops


def test_every_stop_must_be_revoked_before_a_new_authority():
    unit = in_level_2()
    unit.receive(stop_at(11, 500))
    unit.receive(stop_at(12, 600, nid_em=2))
    unit.receive(from_rbc(v.EmergencyStopRevocationMessage, 13, NID_EM=1))
    assert clauses(unit.receive(granting(14, 8000))) == ["3.10.2.4"]
    unit.receive(from_rbc(v.EmergencyStopRevocationMessage, 15, NID_EM=2))
    unit.receive(granting(16, 8000))
    assert unit.state.eoa_m == 8100


def test_an_unconditional_stop_trips_whatever_its_group():
    unit = in_level_2()
    unit.receive(from_rbc(v.UnconditionalEmergencyStopMessage, 11, NID_EM=3, group=99))
    assert (unit.state.mode, unit.state.brake, unit.state.eoa_m) == ("TR", "emergency", None)


@pytest.mark.parametrize(("length", "eoa"), [(3000, 3100), (1100, 5100)])
def test_a_request_to_shorten_is_granted_before_its_indication(length, eoa):
    unit = in_level_2()
    unit.move(1003, 50)
    unit.receive(from_rbc(v.ShortenMaRequestMessage, 50, radio_authority(length)))
    assert unit.state.eoa_m == eoa


def test_staff_responsible_by_radio_has_a_distance():
    unit = unit_after(level="2", mode="SB")
    unit.receive(from_rbc(v.SrAuthorisationMessage, 11, Q_SCALE=1, D_SR=500))
    assert (unit.state.mode, unit.state.ceiling_kmh) == ("SR", 40)
    assert [event.location_m for event in unit.move(700)] == [pytest.approx(603)]


@pytest.mark.parametrize(("reaction", "kind"), [(0, "trip"), (1, "service_brake"), (2, "timer")])
def test_a_silent_radio_brings_the_national_reaction(reaction, kind):
    unit = in_level_2(packet_3(D_VALIDNV=0, T_NVCONTACT=20, M_NVCONTACT=reaction, D_NVSTFF=900))
    unit.move(200, 25)
    unit.receive(from_rbc(v.GeneralMessage, 25))
    assert told(unit.move(500, 55), kind) == [(kind, 400, 45, "3.16.3.4.2")]
    unit.receive(from_rbc(v.GeneralMessage, 55))
    assert unit.state.brake == ("emergency" if kind == "trip" else None)


def test_the_rbc_may_inhibit_revocable_restrictions_from_balises():
    unit = in_level_2()
    unit.receive(from_rbc(v.GeneralMessage, 11, v.RevocableTsrInhibition(Q_DIR=1)))
    passing(unit, 2, 200, restriction(100, 50), restriction(300, 50, 255))
    assert [each.nid_tsr for each in unit.state.restrictions] == [255]


def test_in_level_2_a_signal_at_stop_does_not_trip():
    unit = in_level_2()
    assert clauses(passing(unit, 2, 200, authority(0, kmh=0))) == ["4.8.3"]


def test_a_message_that_is_not_modelled_is_told():
    request = {"D_REF": 0, "D_TAFDISPLAY": 5, "L_TAFDISPLAY": 5, **NOMINAL}
    [event] = in_level_2().receive(from_rbc(v.TrackAheadFreeRequestMessage, 11, **request))
    assert (event.kind, event.detail) == ("passed_over", "message 34: not modelled")
