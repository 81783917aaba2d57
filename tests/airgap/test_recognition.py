"""Shaped telegrams, sound or damaged, against user bits of the same lengths."""

import json
import random
import subprocess
import sys

import pytest
from bitstring import Bits

import etcs_codec as etcs
from etcs_codec import airgap
from etcs_codec.airgap.recognition import reading, user_bits_if_shaped

PADDED_LENGTHS = (341, 344, 352, 1023, 1024, 1032)


def recognised(digits):
    return user_bits_if_shaped(int(digits, 2), len(digits))


def assert_damaged(digits):
    with pytest.raises(airgap.AirGapError, match=r"^damaged shaped telegram: "):
        recognised(digits)


def flipped(digits, places):
    return f"{int(digits, 2) ^ sum(1 << at for at in places):0{len(digits)}b}"


@pytest.fixture(scope="module", params=[830, 210])
def pairs(request):
    chance = random.Random(request.param)
    users = [Bits(u=chance.getrandbits(request.param), length=request.param) for _ in range(60)]
    return list(zip(users, (bits.bin for bits in airgap.shape_many(users)), strict=True))


@pytest.fixture(scope="module")
def guardo(examples):
    lines = (examples / "guardo/run-fields.jsonl").read_text().splitlines()
    return [etcs.from_fields(json.loads(line)["fields"]) for line in lines]


def assert_never_taken_for_shaped(telegrams):
    for telegram in telegrams:
        digits = etcs.encode(telegram).bin
        for length in (len(digits), 830, *PADDED_LENGTHS):
            for fill in "01":
                assert recognised(digits.ljust(length, fill)) is None


def test_a_sound_telegram_is_recognised_under_any_padding(pairs):
    for user, shaped in pairs:
        for padding in ("", "0", "111", "0" * 11):
            assert recognised(shaped + padding) == (user.u, len(user))


def test_padded_user_bits_are_not_taken_for_shaped(guardo):
    assert_never_taken_for_shaped(guardo)


def test_real_telegrams_are_not_taken_for_shaped(vectors):
    records = [
        json.loads(line)
        for name in ("subset-076", "amsterdam-utrecht")
        for line in (vectors / f"vectors/{name}.jsonl").read_text().splitlines()
    ]
    telegrams = []
    for record in records:
        if record["fields"][0][0] == "Q_UPDOWN" and "note" not in record:
            telegrams.append(etcs.from_fields(record["fields"]))
    assert len(telegrams) > 200
    assert_never_taken_for_shaped(telegrams)


def test_noise_after_known_packets_does_not_make_a_telegram_shaped(guardo):
    chance = random.Random(0)
    for telegram in filter(lambda telegram: telegram.packets, guardo):
        for length in PADDED_LENGTHS:
            digits = etcs.encode(telegram).bin + f"{chance.getrandbits(1032):01032b}"
            assert recognised(digits[: max(length, telegram.bit_length)]) is None


@pytest.mark.parametrize("length", [344, 1024])
def test_user_bits_with_a_wrong_bit_are_not_called_shaped(guardo, length):
    for telegram in guardo:
        digits = etcs.encode(telegram).bin.ljust(length, "1")
        if len(digits) == length:
            assert recognised(flipped(digits, [length - 66])) is None


@pytest.mark.parametrize("length", [341, 1023])
def test_a_payload_of_valid_words_is_still_user_bits(guardo, pairs, length):
    header = etcs.encode(guardo[0]).bin[:50]
    opening = f"{header}{44:08b}01{length - 58:013b}{5:09b}"
    digits = opening + (pairs[0][1] * 3)[len(opening) : length - 8] + "1" * 8
    assert etcs.decode(Bits(bin=digits)).bit_length == length
    assert recognised(digits) is None


def test_test_patterns_of_830_bits_are_not_taken_for_shaped():
    chance = random.Random(0)
    assert not any(user_bits_if_shaped(chance.getrandbits(830) << 2, 832) for _ in range(1000))


def test_flipped_bits_are_reported_as_damage(pairs):
    chance = random.Random(0)
    for _, shaped in pairs:
        for count in (1, 2, 7, 14):
            assert_damaged(flipped(shaped, chance.sample(range(len(shaped)), count)))


def test_a_turned_inverted_or_faded_telegram_is_reported_as_damage(pairs):
    for left, (_, shaped) in enumerate(pairs, start=1):
        assert_damaged(shaped[left:] + shaped[:left])
        assert_damaged((~Bits(bin=shaped)).bin)
        for fill in "01":
            assert_damaged(shaped[: -len(shaped) // 4].ljust(len(shaped), fill))


def test_a_lost_or_doubled_hex_digit_is_reported_as_damage(pairs):
    for _, shaped in pairs[:4]:
        digits = Bits.from_bytes(Bits(bin=shaped).to_bytes()).bin
        for at in range(0, len(digits) - 8, 4):
            assert_damaged(digits[:at] + digits[at + 4 :])
            assert_damaged(digits[: at + 4] + digits[at:])
        assert_damaged(digits[:-24])
        assert_damaged(digits[24:])


def test_damage_that_would_decode_as_user_bits_is_still_reported(guardo, pairs):
    header_and_end = etcs.encode(guardo[0]).bin[:50] + "1" * 8
    chance = random.Random(0)
    for _, shaped in pairs:
        noisy = flipped(shaped, chance.sample(range(len(shaped)), 14))
        for rest in (shaped, noisy, noisy[5:] + noisy[:5]):
            digits = header_and_end + rest[58:]
            assert reading(int(digits, 2), len(digits))
            assert_damaged(digits)


def test_a_faded_telegram_that_decodes_as_an_unknown_packet_is_still_reported(guardo):
    shaped = airgap.shape(guardo[0]).bin
    opening = f"{etcs.encode(guardo[0]).bin[:50]}{250:08b}01{800:013b}"
    digits = (opening + shaped[len(opening) : 700]).ljust(1023, "1")
    assert etcs.decode(Bits(bin=digits)).bit_length == 858
    assert_damaged(digits)


def test_recognition_does_not_import_numpy():
    shaped = airgap.shape(Bits.from_ones(830)).u
    program = f"""
import sys
from etcs_codec.airgap.recognition import user_bits_if_shaped
assert user_bits_if_shaped({shaped}, 1023) == (2**830 - 1, 830)
assert "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
