"""Each condition on both sides of its limit, with the critical stretch at every word in turn."""

import random

import numpy as np
import pytest
import subset036
from bitstring import Bits

from etcs_codec import airgap
from etcs_codec.airgap import screening
from etcs_codec.airgap.layout import layout_of_shaped

CONDITIONS = ("alphabet", "off-synch parsing", "aperiodicity", "under-sampling")


def broken(digits):
    names = (violation.partition(":")[0] for violation in airgap.violations(Bits(bin=digits)))
    return [name for name in names if name in CONDITIONS]


def screened_out(telegrams, condition):
    """The verdict of the search's own test of a condition, on each telegram."""
    layout = layout_of_shaped(len(telegrams[0]))
    words = np.array([[int(w, 2) for w in subset036.cut(t, 11)] for t in telegrams], np.uint16)
    met = {
        "off-synch parsing": screening.meet_off_synch_parsing(np.tile(words, 2), layout),
        "aperiodicity": screening.meet_aperiodicity(words, layout),
        "under-sampling": screening.meet_under_sampling(words, layout),
    }
    return (~met[condition]).tolist()


def turned(digits, left):
    return digits[left:] + digits[:left]


def noise(length, chance):
    return f"{chance.getrandbits(length):0{length}b}"


def valid_words(count, chance):
    return "".join(chance.choices(subset036.WORD_DIGITS, k=count))


def first(make, wanted):
    return next(filter(wanted, (make() for _ in range(2000))))


def assert_at_every_word(digits, condition, *, breaks, step=11):
    turns = [turned(digits, left) for left in range(0, len(digits), step)]
    assert {condition in broken(turn) for turn in turns} == {breaks}
    if condition != "alphabet":
        assert set(screened_out(turns, condition)) == {breaks}


@pytest.mark.parametrize("length", [1023, 341])
def test_alphabet(length):
    words = valid_words(length // 11, random.Random(0))
    assert_at_every_word("00001000001" + words[11:], "alphabet", breaks=False)
    assert_at_every_word("00001000000" + words[11:], "alphabet", breaks=True)


@pytest.mark.parametrize("beyond", [0, 1])
@pytest.mark.parametrize("offset", range(1, 11))
@pytest.mark.parametrize("length", [1023, 341])
def test_off_synch_parsing(length, offset, beyond):
    chance = random.Random(offset)
    limits = (2, 10 if length == 1023 else 6)
    kind = 0 if offset in (1, 10) else 1
    count = limits[kind] + beyond

    def only_this_run_is_critical(digits):
        runs = {i: subset036.longest_run(digits, i) for i in range(1, 11)}
        others = all(run <= limits[i not in (1, 10)] for i, run in runs.items() if i != offset)
        return others and runs[offset] == count

    digits = first(
        lambda: (valid_words(count, chance) + "0" * offset).zfill(length), only_this_run_is_critical
    )
    assert_at_every_word(digits, "off-synch parsing", breaks=bool(beyond))


@pytest.mark.parametrize("short_by", [0, 1])
@pytest.mark.parametrize("k", range(-3, 4))
def test_aperiodicity(k, short_by):
    chance = random.Random(k)
    distance = (2 if k else 3) - short_by

    def with_an_echo():
        digits = noise(1023, chance)
        # The first and last bit differ, so a stretch one bit off or short would count wrongly.
        flips = [0, 21, 10][:distance]
        echo = "".join(str(int(digits[at]) ^ (at in flips)) for at in range(22))
        return digits[: 341 + k] + echo + digits[341 + k + 22 :]

    def only_the_echo_is_critical(digits):
        others = all(subset036.least_distance(digits, j) >= 3 for j in range(-3, 4) if j != k)
        return others and subset036.least_distance(digits, k) == distance

    digits = first(with_an_echo, only_the_echo_is_critical)
    assert_at_every_word(digits, "aperiodicity", breaks=bool(short_by))


@pytest.mark.parametrize("k", [-4, 4])
def test_aperiodicity_allows_an_echo_four_bits_off(k):
    digits = noise(1023, random.Random(1))
    digits = digits[: 341 + k] + digits[:22] + digits[341 + k + 22 :]
    assert_at_every_word(digits, "aperiodicity", breaks=False)


def test_aperiodicity_is_for_long_telegrams_alone():
    short = airgap.shape(Bits.from_ones(210)).bin
    assert broken(short) == []
    assert broken(short * 3) == ["aperiodicity"]  # as A1.3.5 says


@pytest.mark.parametrize("count", [30, 31])
@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("length", [1023, 341])
def test_under_sampling(length, k, count):
    sampled = valid_words(count, random.Random(k)).zfill(length)
    by_index = {j * 2**k % length: subset036.b(sampled, j) for j in range(length)}
    digits = "".join(by_index[i] for i in reversed(range(length)))
    assert (subset036.under_sampled_run(digits, k) > 30) == (count == 31)
    # Turning the telegram a bit at a time puts the run at every place in the sampled bits.
    assert_at_every_word(digits, "under-sampling", breaks=count == 31 and k <= 4, step=1)


@pytest.mark.parametrize("length", [1023, 341])
def test_violations_agree_with_a_literal_reading(length):
    chance = random.Random(length)
    samples = [valid_words(length // 11, chance) for _ in range(40)]
    samples += [noise(length, chance) for _ in range(10)] + ["0" * length, "1" * length]
    verdicts = [subset036.broken(digits) for digits in samples]
    assert [broken(digits) for digits in samples] == verdicts
    met = screening.meet_all([int(digits, 2) for digits in samples], layout_of_shaped(length))
    assert met.tolist() == [set(verdict) <= {"alphabet"} for verdict in verdicts]
    assert [] in verdicts
    assert ["off-synch parsing"] in verdicts
