"""What system version 2 adds to packet 3."""

import pytest
from planning.sample_lines import assert_sound
from planning.small_lines import group_of, junction, notes, plain_line, sent

from etcs_codec.errors import InputError
from etcs_codec.planning import plan

OWN = {"V_NVLIMSUPERV": 120, "Q_NVGUIPERM": 1, "Q_NVSBFBPERM": 1, "Q_NVINHSMICPERM": 1}
OWN |= {"A_NVMAXREDADH1": 1.5, "A_NVMAXREDADH2": 0.6, "A_NVMAXREDADH3": 0.5}
OWN |= {"Q_NVLOCACC": 5, "M_NVAVADH": 0.35, "M_NVEBCL": 99.9, "M_NVKTINT": 1.2}
OWN |= {"A_NVP12": 0.8, "A_NVP23": 1.2}
FACTORS = {
    "M_NVKVINT": [(0, 0.8), (100, 0.7)],
    "M_NVKVINT_passenger_b": [(0, 0.9), (160, 0.6)],
    "M_NVKRINT": [(0, 1), (400, 0.85)],
}


def planned(version, values=OWN, factors=FACTORS):
    return plan(plain_line(1000, national_values=values, **factors), system_version=version)


@pytest.mark.parametrize(("version", "number"), [("2.1", 3), ("1.1", 203)])
def test_every_value_is_sent(version, number):
    result = planned(version)
    packet = sent(group_of(result, "S1"), number)
    raw = {"Q_NVGUIPERM": 1, "Q_NVSBFBPERM": 1, "Q_NVINHSMICPERM": 1, "A_NVMAXREDADH1": 30}
    raw |= {
        "A_NVMAXREDADH2": 12,
        "A_NVMAXREDADH3": 10,
        "M_NVAVADH": 7,
        "M_NVEBCL": 3,
        "M_NVKTINT": 24,
    }
    raw |= {"V_NVLIMSUPERV": 24, "Q_NVLOCACC": 5} if number == 3 else {}
    assert {name: getattr(packet, name) for name in raw} == raw
    freight, passenger = packet.kv_sets
    assert [(s.V_NVKVINT, s.M_NVKVINT) for s in freight.kv_steps] == [(0, 40), (20, 35)]
    steps = [(s.V_NVKVINT, s.M_NVKVINT, s.M_NVKVINT_high) for s in passenger.kv_steps]
    assert steps == [(0, 40, 45), (20, 35, 45), (32, 35, 30)]
    assert (passenger.A_NVP12, passenger.A_NVP23) == (16, 24)
    assert [(s.L_NVKRINT, s.M_NVKRINT) for s in packet.kr_steps] == [(0, 20), (8, 17)]
    assert_sound(result)


def test_no_limit_on_slippery_rail_needs_version_2_1():
    own = {"A_NVMAXREDADH1": float("inf")}
    assert sent(group_of(planned("2.1", own, {}), "S1"), 3).A_NVMAXREDADH1 == 63
    with pytest.raises(InputError, match=r"version 2\.0 has no 'no limit'"):
        planned("2.0", own, {})


def test_version_1_says_what_it_cannot_send():
    assert not notes(planned("1.0", {}, {}), "ES-NATIONAL-VALUES")
    assert "V_NVLIMSUPERV, Q_NVLOCACC, so" in notes(planned("1.1"), "ES-NATIONAL-VALUES")[0]
    assert "M_NVKVINT, M_NVKRINT" in notes(planned("1.0"), "ES-NATIONAL-VALUES", "warning")[0]


@pytest.mark.parametrize(("version", "kmh"), [("1.0", 30), ("2.1", 25)])
def test_release_speeds_go_by_the_factors_that_are_sent(version, kmh):
    result = plan(junction(M_NVKVINT=[(0, 0.2)]), system_version=version)
    assert kmh == sent(group_of(result, "B"), 12, "proceed to E").V_RELEASEDP * 5


@pytest.mark.parametrize(
    ("values", "factors", "words"),
    [
        ({"M_NVEBCL": 95}, {}, "M_NVEBCL"),
        ({"M_NVAVADH": 0.33}, {}, "multiple of 0.05"),
        ({}, {"M_NVKVINT": [(0, 0.75)]}, "multiple of 0.02"),
        ({}, {"M_NVKRINT": [(0, 1), (450, 0.9)]}, "L_NVKRINT"),
        ({}, {"M_NVKVINT": [(n * 20, 0.7) for n in range(6)]}, "at most 5 steps"),
        ({}, {"M_NVKVINT_passenger_b": [(0, 0.9)]}, "needs A_NVP12"),
    ],
)
def test_what_packet_3_cannot_carry_is_refused(values, factors, words):
    with pytest.raises(InputError, match=words):
        planned("2.1", values, factors)


def test_the_pivots_are_sent_even_with_the_default_factors():
    result = planned("2.1", {"A_NVP12": 0.8, "A_NVP23": 1.2}, {})
    _, passenger = sent(group_of(result, "S1"), 3).kv_sets
    assert (passenger.A_NVP12, passenger.A_NVP23) == (16, 24)
    assert_sound(result)
