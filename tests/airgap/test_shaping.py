import json
import pickle
import random
from itertools import islice

import numpy as np
import pytest
import subset036
from bitstring import Bits
from hypothesis import given
from hypothesis import strategies as st

from etcs_codec import airgap
from etcs_codec.airgap import search
from etcs_codec.airgap.alphabet import WORDS
from etcs_codec.codec import decode, encode
from etcs_codec.errors import EncodeError, EtcsError, UsageError

GUARDO = (
    "9002002ca03443102fa500000046d44005040aa036400000003680e90000500002a09340690c1cc28806680d44"
    "2812700c985fff"
)
users = st.sampled_from([830, 210]).flatmap(
    lambda length: st.integers(0, 2**length - 1).map(lambda u: Bits(u=u, length=length))
)


def random_user(length, seed=0):
    return Bits(u=random.Random(seed).getrandbits(length), length=length)


def test_the_words_have_the_sums_that_the_standard_gives():
    assert (sum(WORDS[:512]), sum(WORDS)) == (267528, 1048064)
    assert list(WORDS) == sorted(set(WORDS))


def test_the_words_are_those_of_the_standard(vectors):
    lines = (vectors / "airgap/substitution-words.txt").read_text().splitlines()
    assert list(WORDS) == [int(w, 8) for line in lines if line[0] != "#" for w in line.split()]


def test_830_ones_have_the_published_shapings():
    found = airgap.candidates(Bits.from_ones(830))
    assert len(found) == 474
    assert (found[0].sb, found[0].esb) == (18, 709)
    assert found[0].bits == airgap.shape(Bits.from_ones(830))
    assert [(c.sb, c.esb) for c in found] == sorted({(c.sb, c.esb) for c in found})
    assert {airgap.unshape(c.bits) for c in found} == {Bits.from_ones(830)}


@pytest.mark.parametrize(("length", "sbs"), [(830, range(12, 44)), (210, range(90))])
def test_candidates_are_those_of_a_literal_search(length, sbs):
    user = random_user(length, seed=3)
    literal = [
        c for c in subset036.alphabet_candidates(user.bin, sbs) if not subset036.broken(c[2])
    ]
    assert len(literal) > 2
    found = airgap.candidates(user)
    assert [(c.sb, c.esb, c.bits.bin) for c in found if c.sb < sbs.stop] == literal


@given(users)
def test_unshape_undoes_shape(user):
    shaped = airgap.shape(user)
    assert airgap.unshape(shaped) == user
    assert airgap.violations(shaped) == []
    data = subset036.shaped_data(user.bin, shaped[-107:-95].u)
    assert shaped.bin == subset036.with_check_bits(f"{data}001{shaped[-107:-85].bin}")


def test_shape_many_gives_what_shape_gives_in_order():
    many = [random_user(210 if seed % 3 == 0 else 830, seed) for seed in range(450)]
    shaped = airgap.shape_many(iter(many))
    assert shaped == [airgap.shape(user) for user in many]
    assert not any(map(airgap.violations, shaped))
    assert airgap.shape_many([]) == []


@pytest.mark.parametrize("condition", ["meet_aperiodicity", "meet_under_sampling"])
def test_user_bits_with_no_valid_shaping_are_refused(monkeypatch, condition):
    monkeypatch.setattr(search, condition, lambda words, layout: np.zeros(len(words), bool))
    with pytest.raises(EncodeError, match="no valid shaping"):
        airgap.shape(random_user(210))


def outside_pairs(vectors):
    for line in (vectors / "airgap/shaped.csv").read_text().splitlines()[2:]:
        yield line.split(";")[:2]
    for line in (vectors / "vectors/shaped-pairs.jsonl").read_text().splitlines():
        yield json.loads(line)["user_hex"], json.loads(line)["hex"]


def test_telegrams_shaped_by_others_unshape_without_violation(vectors):
    pairs = list(outside_pairs(vectors))
    assert len(pairs) == 118
    for user_hex, shaped_hex in pairs:
        user_length, length = (830, 1023) if len(shaped_hex) == 256 else (210, 341)
        user, shaped = Bits(hex=user_hex)[:user_length], Bits(hex=shaped_hex)[:length]
        assert airgap.unshape(shaped) == user
        assert airgap.violations(shaped) == []
        assert airgap.shape(user)[-107:-85].u <= shaped[-107:-85].u


@pytest.mark.parametrize("length", [830, 210])
@pytest.mark.parametrize("count", range(1, 15))
def test_up_to_14_flipped_bits_are_refused(length, count):
    shaped = airgap.shape(random_user(length, seed=count))
    places = range(len(shaped))
    chance = random.Random(count)
    scattered = [chance.sample(places, count) for _ in range(100)]
    bursts = [[(start + i) % len(shaped) for i in range(count)] for start in places]
    for flips in scattered + bursts:
        with pytest.raises(airgap.AirGapError, match=r"^check bits"):
            airgap.unshape(Bits(u=shaped.u ^ sum(1 << at for at in flips), length=len(shaped)))


def refusal(shaped):
    with pytest.raises(airgap.AirGapError) as caught:
        airgap.unshape(shaped)
    assert str(caught.value) in airgap.violations(shaped)
    return caught.value


@pytest.mark.parametrize("length", [830, 210])
def test_each_failed_check_is_named(length):
    shaped = airgap.shape(random_user(length))
    assert str(refusal(~shaped)) == "control bits: inversion bit set"
    assert f"first bit is at offset {len(shaped) - 7}" in str(refusal(shaped[7:] + shaped[:7]))
    assert refusal(Bits.from_zeros(len(shaped))).check == "check bits"
    bad_word = Bits(bin=subset036.with_check_bits("0" * 11 + shaped.bin[11:-85]))
    assert str(refusal(bad_word)).startswith(f"alphabet: b{len(shaped) - 1}..b{len(shaped) - 11} ")


@pytest.mark.parametrize("control", ["000", "010", "011"])
def test_other_control_bits_are_an_unknown_format(control):
    _, _, telegram = next(subset036.alphabet_candidates("1" * 210, range(1024, 4096), control))
    assert "unknown telegram format" in str(refusal(Bits(bin=telegram)))


@pytest.mark.parametrize("length", [830, 210])
def test_strict_unshaping_refuses_what_a_literal_reading_does(length):
    user = random_user(length)
    found = islice(subset036.alphabet_candidates(user.bin, range(4096)), 40)
    verdicts = set()
    for digits in (airgap.shape(user).bin, *(telegram for _, _, telegram in found)):
        shaped, broken = Bits(bin=digits), subset036.broken(digits)
        verdicts.add(bool(broken))
        assert airgap.unshape_many([shaped]) == [user]
        if not broken:
            assert airgap.unshape(shaped, strict=True) == user
            continue
        with pytest.raises(airgap.AirGapError, match=f"^{broken[0]}"):
            airgap.unshape(shaped, strict=True)
        with pytest.raises(airgap.AirGapError, match=rf"^shaped\[0\]: {broken[0]}"):
            airgap.unshape_many([shaped], strict=True)
    assert verdicts == {True, False}


def test_unshape_many_keeps_the_order_and_names_the_first_bad_telegram():
    users = [random_user(830 if seed % 3 else 210, seed) for seed in range(150)]
    shaped = airgap.shape_many(users)
    assert airgap.unshape_many(iter(shaped), strict=True) == users
    assert airgap.unshape_many([], strict=True) == []
    for bad, check in ((shaped[0][1:], "length"), (~shaped[1], "control bits")):
        with pytest.raises(airgap.AirGapError, match=rf"^shaped\[150\]: {check}") as caught:
            airgap.unshape_many([*shaped, bad, ~shaped[0]], strict=True)
        assert caught.value.check == check


def test_a_short_telegram_sent_three_times_is_no_long_one():
    assert refusal(airgap.shape(random_user(210)) * 3).check == "check bits"


def test_a_telegram_is_padded_with_ones():
    telegram = decode("9012002ca0347fff")
    for format, length in ((None, 830), ("long", 830), ("short", 210)):
        user = airgap.unshape(airgap.shape(telegram, format=format))
        assert user == encode(telegram) + Bits.from_ones(length - 58)
        assert decode(user) == telegram


def test_what_cannot_be_shaped_is_refused():
    with pytest.raises(EncodeError, match="412 bits do not fit the 210 of a short telegram"):
        airgap.shape(decode(GUARDO), format="short")
    with pytest.raises(EncodeError, match=r"users\[1\]: shaping takes 830 or 210 .* not 832"):
        airgap.shape_many([Bits.from_ones(830), Bits.from_ones(832)])
    with pytest.raises(EncodeError, match="takes 210 user bits, not 830"):
        airgap.shape(Bits.from_ones(830), format="short")
    with pytest.raises(UsageError, match="medium"):
        airgap.shape(Bits.from_ones(830), format="medium")
    with pytest.raises(airgap.AirGapError, match=r"length: .* not 1024"):
        airgap.unshape(Bits.from_ones(1024))
    for function in (airgap.shape, airgap.receive):
        with pytest.raises(TypeError, match="not str"):
            function(GUARDO)


def test_results_and_errors_pickle():
    candidate = airgap.candidates(random_user(210))[0]
    stream = candidate.bits * 3
    error = refusal(~candidate.bits)
    assert isinstance(error, EtcsError)
    rate = airgap.bit_error_rate(stream, candidate.bits)
    for thing in (candidate, error, airgap.receive(stream)[0], rate):
        assert pickle.loads(pickle.dumps(thing)) == thing
    assert pickle.loads(pickle.dumps(error)).check == "control bits"
