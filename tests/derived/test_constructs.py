"""The construct form inside users' formats. test_every_layout compares it with the fast path."""

import subprocess
import sys

import construct as c
import pytest

import etcs_codec as etcs
from etcs_codec import v1_0, v2_1

GRADIENTS = [{"D_GRADIENT": 100, "Q_GDIR": 1, "G_A": 7}, {"D_GRADIENT": 5, "Q_GDIR": 0, "G_A": 255}]
KEYWORDS = {"Q_DIR": 1, "Q_SCALE": 1, "gradients": GRADIENTS}
PROFILE = v1_0.GradientProfile(**KEYWORDS)
# By 7.4.2.6: number, direction, length, scale, an entry, N_ITER, an entry.
PROFILE_BITS = (
    "00010101 01 0000001001110 01 000000001100100 1 00000111 00001 000000000000101 0 11111111"
).replace(" ", "")
TELEGRAM = etcs.Telegram(v1_0.BaliseHeader(NID_C=1, NID_BG=2, Q_LINK=0), [PROFILE])
MESSAGE = etcs.RadioMessage(
    v2_1.GeneralMessage(T_TRAIN=9, M_ACK=0, NID_LRBG=(1, 2)), [v2_1.GradientProfile(**KEYWORDS)]
)


def as_bytes(bits):
    return int(bits, 2).to_bytes(len(bits) // 8)


def test_a_packet_takes_just_its_bits_inside_bitwise():
    form = c.BitStruct(
        "flag" / c.Flag,
        "profile" / etcs.as_construct(v1_0.GradientProfile, in_bitwise=True),
        "rest" / c.BitsInteger(9),
    )
    data = as_bytes(f"1{PROFILE_BITS}{300:09b}")
    assert form.build({"flag": True, "profile": KEYWORDS, "rest": 300}) == data
    assert form.parse(data) == {"flag": True, "profile": PROFILE, "rest": 300}


def test_a_packet_in_bytes_is_padded_with_zeros():
    form = etcs.as_construct(v1_0.GradientProfile)
    assert form.build(PROFILE) == as_bytes(PROFILE_BITS + "00")
    assert form.parse(as_bytes(PROFILE_BITS + "11")) == PROFILE


def test_a_packet_of_fixed_size_tells_it():
    assert etcs.as_construct(v2_1.VirtualBaliseCoverMarker, in_bitwise=True).sizeof() == 14


def test_telegrams_and_messages_follow_one_another_in_a_recording():
    record = c.Struct(
        "time" / c.Int16ub,
        "telegram" / etcs.as_construct(etcs.Telegram),
        "message" / etcs.as_construct(etcs.RadioMessage, version="2.1"),
    )
    data = bytes.fromhex(f"0102{TELEGRAM.hex()}{MESSAGE.hex()}") * 2
    objects = {"time": 258, "telegram": TELEGRAM, "message": MESSAGE}
    plain = {"time": 258, "telegram": TELEGRAM.to_dict(), "message": MESSAGE.to_dict()}
    assert c.GreedyRange(record).build([objects, plain]) == data
    assert c.GreedyRange(record).parse(data) == [objects, objects]


def test_a_telegram_and_a_message_need_not_start_on_a_byte():
    form = c.Bitwise(
        c.Sequence(
            c.BitsInteger(3),
            etcs.as_construct(etcs.RadioMessage, version="2.1", in_bitwise=True),
            etcs.as_construct(etcs.Telegram, in_bitwise=True),
            c.BitsInteger(5),
        )
    )
    data = as_bytes(f"101{etcs.encode(MESSAGE).bin}{etcs.encode(TELEGRAM).bin}00110")
    assert form.build([5, MESSAGE, TELEGRAM, 6]) == data
    assert form.parse(data) == [5, MESSAGE, TELEGRAM, 6]


def test_lengths_are_measured_and_not_copied():
    def with_wrong_length(record, name):
        values = list(record._values)
        values[record._index[name]] = 1
        return record._of(tuple(values))

    wrong = etcs.RadioMessage._of(
        with_wrong_length(MESSAGE.header, "L_MESSAGE"),
        (with_wrong_length(MESSAGE.packets[0], "L_PACKET"),),
    )
    assert etcs.as_construct(etcs.RadioMessage, version="2.1").build(wrong).hex() == MESSAGE.hex()


def test_the_laboratorys_log_parses_and_builds(examples):
    form = etcs.as_construct(etcs.Telegram)
    lines = (examples / "guardo" / "run.log").read_text(encoding="utf-8").splitlines()
    telegrams = [found.telegram for found in etcs.decode_lines(lines)]
    assert len(telegrams) == 23
    for telegram in telegrams:
        assert form.parse(bytes.fromhex(telegram.hex())) == telegram
        assert form.build(telegram).hex() == telegram.hex()


@pytest.mark.parametrize(
    ("bits", "error"),
    [
        ("1" + PROFILE_BITS[1:] + "00", c.ConstError),
        (PROFILE_BITS[:22] + "1" + PROFILE_BITS[23:] + "00", c.CheckError),
        (PROFILE_BITS[:72], c.StreamError),
    ],
)
def test_a_wrong_number_a_wrong_length_and_a_cut_are_constructs_errors(bits, error):
    with pytest.raises(error):
        etcs.as_construct(v1_0.GradientProfile).parse(as_bytes(bits))


@pytest.mark.parametrize(
    ("what", "options", "given", "cause"),
    [
        (v2_1.GradientProfile, {}, PROFILE, "of version 2.1, not a GradientProfile of version 1.0"),
        (v1_0.GradientProfile, {}, KEYWORDS | {"Q_DIR": 4}, "does not fit"),
        (etcs.Telegram, {}, MESSAGE, "expected a Telegram"),
        (etcs.Telegram, {"version": "2.1"}, TELEGRAM, "expected version 2.1"),
    ],
)
def test_building_refuses_what_would_not_parse_back(what, options, given, cause):
    with pytest.raises(etcs.EncodeError, match=cause):
        etcs.as_construct(what, **options).build(given)


@pytest.mark.parametrize(
    ("what", "options", "cause"),
    [
        (etcs.RadioMessage, {}, "system version"),
        (etcs.Telegram, {"version": "9.9"}, "not a system version"),
        (v1_0.Linking, {"version": "2.1"}, "of version 1.0"),
        (etcs.Packet, {}, "a packet's class"),
        (5, {}, "a packet's class"),
    ],
)
def test_wrong_arguments_are_refused(what, options, cause):
    with pytest.raises(etcs.UsageError, match=cause):
        etcs.as_construct(what, **options)


def test_construct_is_imported_only_when_asked_for():
    program = (
        "import sys, etcs_codec\n"
        "assert 'construct' not in sys.modules\n"
        "etcs_codec.as_construct\n"
        "assert 'construct' in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
