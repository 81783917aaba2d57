import random

import pytest
import subset036
from bitstring import Bits

from etcs_codec import airgap

both_formats = pytest.mark.parametrize(("length", "extra"), [(830, 77), (210, 121)])


def noise(length, seed=0):
    return Bits(u=random.Random(seed).getrandbits(length), length=length)


def telegram(length, seed=1):
    user = noise(length, seed)
    return user, airgap.shape(user)


def flipped(bits, places):
    return bits ^ Bits(u=sum(1 << len(bits) - 1 - at for at in places), length=len(bits))


def heard(stream):
    return [found.user_bits for found in airgap.receive(stream)]


@both_formats
def test_every_rotation_and_inversion_is_received(length, extra):
    user, shaped = telegram(length)
    n = len(shaped)
    for start in range(n):
        stream = (shaped * 3)[start : start + n + extra]
        for inverted, bits in ((False, stream), (True, ~stream)):
            expected = airgap.Reception(user, -start % n, inverted, 0, n + extra)
            assert airgap.receive(bits) == [expected]


@both_formats
def test_every_bit_of_the_window_is_needed(length, extra):
    _, shaped = telegram(length)
    window = (shaped * 2)[: len(shaped) + extra]
    assert heard(window[:-1]) == []
    for at in range(len(window)):
        assert heard(flipped(window, [at])) == []


@both_formats
def test_the_same_errors_in_every_copy_are_refused(length, extra):
    _, shaped = telegram(length)
    chance = random.Random(0)
    for count in [*range(1, 15)] * 5:
        assert heard(flipped(shaped, chance.sample(range(len(shaped)), count)) * 3) == []


@both_formats
def test_slips_and_insertions_are_refused(length, extra):
    _, shaped = telegram(length)
    stream = (shaped * 2)[: len(shaped) + extra + 1]
    for at in range(20, len(stream) - 20, 3):
        assert heard(stream[:at] + stream[at + 1 :]) == []
        assert heard(stream[:at] + stream[at - 1 : -1]) == []


def test_right_check_bits_do_not_excuse_an_invalid_word():
    _, shaped = telegram(210)
    assert heard(Bits(bin=subset036.with_check_bits("0" * 11 + shaped.bin[11:-85])) * 4) == []


@pytest.mark.parametrize("gap", [Bits.from_zeros(75), Bits.from_ones(128)])
def test_a_switch_of_telegram_gives_each_in_turn(gap):
    users, shaped = zip(telegram(830, 1), telegram(210, 2), telegram(830, 3), strict=True)
    stream = gap.join((bits * 9)[100:-30] for bits in shaped)
    assert heard(stream) == list(users)


def test_noise_between_good_copies_gives_the_telegram_again():
    user, shaped = telegram(830)
    stream = noise(37) + shaped * 2 + noise(500) + ~shaped * 2 + noise(9)
    found = [(r.user_bits, r.offset, r.inverted) for r in airgap.receive(stream)]
    assert found == [(user, 37, False), (user, 37 + 2046 + 500, True)]


@pytest.mark.parametrize(
    "stream", [Bits(), Bits.from_zeros(5000), Bits.from_ones(5000), noise(50_000)], ids=len
)
def test_nothing_is_received_from_nothing(stream):
    assert heard(stream) == []


@both_formats
def test_after_7500_bits_without_a_telegram_two_whole_copies_are_needed(length, extra):
    user, shaped = telegram(length)
    window = (shaped * 2)[: len(shaped) + extra]
    assert heard(~shaped[-1:] * 7500 + window) == [user]
    late = ~shaped[-1:] * 7501
    assert heard(late + window) == []
    assert heard(late + (shaped * 2)[:-1]) == []
    assert heard(late + shaped * 2) == [user]
    assert heard(shaped * 30 + late[:100] + window) == [user, user]


@pytest.mark.parametrize("seed", range(3))
def test_the_stretches_are_the_windows_that_a_literal_receiver_accepts(seed):
    chance = random.Random(seed)
    stream = (telegram(210, seed)[1] * 5)[chance.randrange(341) :] + telegram(830, seed)[1] * 3
    stream = flipped(stream, chance.sample(range(len(stream)), 2))
    digits = stream.bin
    literal = {
        (at, n)
        for at in range(len(digits))
        for n in (1023, 341)
        if subset036.accepts(digits, at, n)
    }
    windows = set()
    for found in airgap.receive(stream):
        n, extra = (1023, 77) if len(found.user_bits) == 830 else (341, 121)
        windows |= {(at, n) for at in range(found.start, found.end - n - extra + 1)}
    assert windows == literal != set()


def test_an_unknown_format_is_announced_and_left_out():
    _, _, future = next(subset036.alphabet_candidates("1" * 210, range(1024, 4096), "011"))
    user, shaped = telegram(210)
    with pytest.warns(UserWarning, match="at bit 0: control bits: unknown telegram format"):
        assert heard(Bits(bin=future) * 2 + Bits.from_zeros(80) + shaped * 2) == [user]


@pytest.mark.parametrize("length", [830, 210])
@pytest.mark.parametrize("errors", [0, 1, 37, 3000])
def test_bit_error_rate_counts_the_flipped_bits(length, errors):
    _, shaped = telegram(length)
    stream = flipped((shaped * 40)[123:10_123], random.Random(0).sample(range(10_000), errors))
    offset = len(shaped) - 123
    assert airgap.bit_error_rate(stream, shaped) == airgap.BitErrorRate(
        errors, 10_000, offset, False
    )
    found = airgap.bit_error_rate(~stream, shaped)
    assert (found.rate, found.offset, found.inverted) == (errors / 10_000, offset, True)


def test_bit_error_rate_refuses_a_stream_that_it_cannot_align():
    _, shaped = telegram(830)
    for stream in (noise(20_000), telegram(830, seed=2)[1] * 500, Bits.from_zeros(2046)):
        with pytest.raises(airgap.AirGapError, match="does not carry the telegram"):
            airgap.bit_error_rate(stream, shaped)
    with pytest.raises(airgap.AirGapError, match="1022 bits, fewer than"):
        airgap.bit_error_rate(shaped[1:], shaped)
