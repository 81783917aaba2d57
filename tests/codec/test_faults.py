"""Faults on purpose: `override=`, `--as-written`, and what damaged vectors say of themselves."""

import json
import runpy
from pathlib import Path

import pytest
from bitstring import Bits
from hypothesis import given
from hypothesis import strategies as st
from samples import AUTHORITY

import etcs_codec as etcs
from etcs_codec import testing

CASES = Path(__file__).parents[1] / "cases" / "library"
TELEGRAM = etcs.decode(AUTHORITY)
WRONG_LENGTH = (CASES / "wrong-length.txt").read_text()
SOUND = "90007faca034105023a0207d0064067fff"


def listing(fields):
    return "".join(f"{field.name} {field.raw}\n" for field in fields)


def padded(fields):
    bits = "".join(f"{field.raw:0{field.width}b}" for field in fields)
    return Bits(bin=bits + "1" * (-len(bits) % 8)).hex


@given(testing.telegrams() | testing.radio_messages(), st.data())
def test_an_override_changes_its_field_and_no_other_bit(telegram, data):
    field = data.draw(st.sampled_from(telegram.fields()))
    raw = data.draw(st.integers(0, (1 << field.width) - 1))
    sound = etcs.encode(telegram).bin
    expected = f"{sound[: field.offset]}{raw:0{field.width}b}{sound[field.offset + field.width :]}"
    assert etcs.encode(telegram, override={field: raw}).bin == expected


def test_an_override_goes_by_path():
    wrong = etcs.encode(TELEGRAM, override={"packet 21, L_PACKET": 55})
    with pytest.raises(etcs.DecodeError, match=r"packet 21, L_PACKET at bit 155: says 55 bits"):
        etcs.decode(wrong)


@pytest.mark.parametrize(
    ("override", "refusal"),
    [
        ({"packet 21, L_PAKET": 1}, "did you mean packet 21, L_PACKET"),
        ({"V_MAIN": 1}, "did you mean packet 12, V_MAIN"),
        ({"packet 12, V_MAIN": 128}, "128 does not fit 7 bits"),
        ({"packet 12, V_MAIN": -1}, "-1 does not fit 7 bits"),
        ({"packet 12, V_MAIN": etcs.kmh(5)}, "is a raw value"),
        ({"packet 5, Q_DIR": 3}, "2 fields have this path"),
    ],
)
def test_an_override_that_cannot_be_sent_is_refused(override, refusal):
    twice = TELEGRAM.replace(packets=[*TELEGRAM.packets, TELEGRAM.packet(5)])
    with pytest.raises(etcs.EncodeError, match=refusal):
        etcs.encode(twice, override=override)


def test_a_wrong_length_is_put_right_with_a_warning_or_sent_as_written(command):
    result = command("encode", "-", stdin=WRONG_LENGTH)
    assert (result.exit_code, result.stdout.split()) == (0, [SOUND])
    assert "line 3: packet 65, L_PACKET: says 70, but there are 71" in result.stderr
    result = command("encode", "-", "--as-written", stdin=WRONG_LENGTH)
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.split() == [SOUND.replace("23a0", "2320")]


def test_what_is_left_out_is_still_computed(command):
    text = WRONG_LENGTH.replace("L_PACKET 70", "")
    assert command("encode", "-", "--as-written", stdin=text).stdout.split() == [SOUND]


@given(st.data())
def test_any_edit_of_a_listing_is_sent_as_written(command, data):
    fields = list(TELEGRAM.fields())
    at, to = (data.draw(st.integers(3, len(fields) - 1)) for _ in range(2))
    edit = data.draw(st.sampled_from(["value", "move", "cut", "copy"]))
    if edit == "value":
        field = fields[at]
        raw = data.draw(st.integers(0, (1 << field.width) - 1))
        fields[at] = etcs.Field(field._variable, raw, 0, field.width, "")
    elif edit == "cut":
        del fields[at:]
    else:
        fields.insert(to, fields.pop(at) if edit == "move" else fields[at])
    result = command("encode", "-", "--as-written", stdin=listing(fields))
    assert (result.exit_code, result.stdout.split()) == (0, [padded(fields)])


def test_a_listing_that_is_no_telegram_is_said_to_be_none(command):
    result = command("encode", "-", "--as-written", stdin=listing(TELEGRAM.fields()[:-1]))
    assert "ends without packet 255; the fields are sent as they stand" in result.stderr


def test_messages_and_lone_packets_are_sent_as_written(command):
    options = ("encode", "-", "--as-written", "--system-version", "2.1")
    message = "NID_MESSAGE 16 L_MESSAGE 11 T_TRAIN 1000 M_ACK 0 NID_LRBG 5849192 NID_EM 1"
    assert command(*options, stdin=message).stdout.split() == ["1002c00000fa0b280d02"]
    packet = "NID_PACKET 66 Q_DIR 1 L_PACKET 30 NID_TSR 7"
    assert command(*options, "--packet", stdin=packet).stdout.split() == ["42403c0e"]


@pytest.mark.parametrize(
    "row", ["{name} {raw} ({raw:02X})", "{name} {raw:X} [{raw}]", "{name}\t{raw}\t{raw:x}"]
)
def test_a_column_of_unmarked_hex_is_told_by_its_agreeing(command, row):
    text = "\n".join(row.format(name=f.name, raw=f.raw) for f in TELEGRAM.fields())
    assert command("encode", "-", stdin=text).stdout.split() == [TELEGRAM.hex()]


def test_decimal_and_hex_must_agree(command):
    text = (CASES / "decimal-and-hex.txt").read_text()
    assert command("encode", "-", stdin=text).stdout == "a1007f88e09c105023a080c800af067fff\n"
    assert "disagree" in command("encode", "-", stdin=text.replace("800", "900")).stderr


def test_a_damaged_vector_says_whether_it_stays_damaged_on_a_balise(command):
    options = ("--system-version", "2.1", "--medium", "balise", "--damaged")
    vectors = map(json.loads, command("generate", *options).stdout.splitlines())
    outcomes = set()
    for vector in (each for each in vectors if "damage" in each):
        bits = Bits(hex=vector["hex"]) + Bits.from_ones(830)
        try:
            is_damaged = any(field.spare for field in etcs.decode(bits[:830]).fields())
        except etcs.DecodeError:
            is_damaged = True
        assert vector["damage"]["survives_padding"] == is_damaged, vector["id"]
        outcomes.add(is_damaged)
    assert outcomes == {True, False}


def test_the_example_suite_runs(examples, capsys):
    runpy.run_path(str(examples / "fault_injection.py"), run_name="__main__")
    assert capsys.readouterr().out.endswith("7 of 7 faults were rejected\n")


def test_a_field_of_a_lone_packet_is_no_key_for_its_telegram():
    telegram = etcs.decode("90007faca034105023a0207d0064067fff")
    with pytest.raises(etcs.EncodeError, match=r"packet 65, V_TSR: .* give its path"):
        etcs.encode(telegram, override={telegram.packet(65).field("V_TSR"): 1})
