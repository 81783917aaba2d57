"""The sample captures, through every command that takes telegrams."""

from pathlib import Path

import pytest
from samples import AUTHORITY, EMPTY

import etcs_codec as etcs
from etcs_codec import airgap, formats

CASES = Path(__file__).parents[1] / "cases" / "captures"
A = "a1007f89a000c31024a50000000bb802a813900010508640ff8da0564000140021903f81ff"
M = "0309c00000fa22680021e81090000002ee00aa04e400041421903fe368159000050008640fe000"
FOUR = [AUTHORITY, EMPTY, "9000002ca60e7fff", "9012002ca06a7fff"]
TELEGRAMS = {
    "base64-beside-hex.log": [A, A.replace("a000c3", "a00143").replace("8640ff", "86a4ff")],
    "bits-beside-hex.log": ["a1007f89a001ffff", A],
    "no-gap.txt": FOUR[1:3],
    **dict.fromkeys(["narrow-spaces.txt", "wrapped.txt", "column.xlsx"], FOUR),
    **{
        name: [A]
        for name in (
            *("mask-is-not-a-loop.xml", "board-serial.xml", "one-balise.xml"),
            *("wrapped-shaped.tgm", "wrapped-user.udf", "xxd.txt"),
            *("bits.txt", "shaped-bits.txt", "shaped.tlg", "user-bits.bin"),
        )
    },
}
SHAPED = ["base64-beside-hex.log", "wrapped-shaped.tgm", "shaped-bits.txt", "shaped.tlg"]


def encoded(command, result):
    return command("encode", "-", stdin=result.stdout).stdout.split()


@pytest.mark.parametrize("name", TELEGRAMS)
def test_every_command_finds_the_same_telegrams(command, tmp_path, name):
    path, expected = CASES / name, TELEGRAMS[name]
    result = command("decode", path, "--format", "json")
    assert (result.exit_code, result.stderr, encoded(command, result)) == (0, "", expected)
    assert [each.telegram.hex() for each in etcs.decode_lines(path)] == expected
    assert len(list(formats.read_log_hex(path))) == len(expected)
    assert command("fit", path).stdout.count("fits,") == len(expected)
    plain = tmp_path / "plain.hex"
    plain.write_text("\n".join(expected))
    assert command("diff", path, plain).stdout.startswith(f"{len(expected)} the same, 0 changed, 0")
    checked, reference = (command("check", each, "--format", "csv") for each in (path, plain))
    assert (checked.exit_code, checked.stdout.count("\n")) == (
        reference.exit_code,
        reference.stdout.count("\n"),
    )
    if name in SHAPED:
        assert [
            etcs.decode(each).hex() for each in command("unshape", path).stdout.split()
        ] == expected
    else:
        shaped = [airgap.shape(etcs.decode(each)).to_bytes().hex() for each in expected]
        assert command("shape", path).stdout.split() == shaped


@pytest.mark.parametrize("name", ["wrapped-shaped.tgm", "wrapped-user.udf", "xxd.txt"])
def test_lines_may_end_in_two_carriage_returns(name):
    data = (CASES / name).read_bytes().replace(b"\n", b"\r\r\n")
    assert [each.telegram.hex() for each in etcs.decode_lines(data)] == [A]


def test_pairs_under_a_title(command):
    result = command("unshape", CASES / "pairs-title-row.csv")
    assert (result.exit_code, [etcs.decode(each).hex() for each in result.stdout.split()]) == (
        0,
        FOUR,
    )


@pytest.mark.parametrize("flags", [[], ["--radio"]])
def test_a_message_that_a_spreadsheet_ruined_is_reported(command, flags):
    result = command("decode", CASES / "radio-excel-exponent.csv", "--format", "summary", *flags)
    assert (result.exit_code, result.stdout.count("message 16")) == (1, 2)
    assert "line 3: 1,0028E+19 is not a hex digit string: a spreadsheet" in result.stderr


@pytest.mark.parametrize("flags", [[], ["--radio"], ["--radio", "--system-version", "2.1"]])
def test_balise_and_radio_lines_in_one_run(command, flags):
    result = command("decode", CASES / "balise-and-radio.log", "--format", "json", *flags)
    assert (result.exit_code, encoded(command, result)) == (0, [A, M, "9b0280000000004a3800"])


@pytest.mark.parametrize("name", ["framed.log", "decimal-bytes.log"])
def test_a_message_in_its_frame(command, name):
    result = command("decode", CASES / name, "--format", "json", "--system-version", "2.1")
    assert (result.exit_code, encoded(command, result)) == (0, [M])
    assert "the MAC is not verified" in result.stderr
    assert ("passed over 10 bytes" in result.stderr) == (name == "decimal-bytes.log")
    (found,) = etcs.decode_lines(CASES / name, radio=True)
    assert "the MAC is not verified" in found.warnings[-1]


@pytest.mark.parametrize("view", ["fields", "json"])
def test_a_lone_packet_both_ways(command, view):
    digits, listing = CASES / "lone-packet.hex", CASES.parent / "listings" / "lone-packet.txt"
    assert "packet 65 (Temporary speed restriction)" in command("decode", "--packet", digits).stdout
    assert command("encode", "--packet", listing).stdout == digits.read_text()
    written = command("decode", "--packet", digits, "--format", view).stdout
    assert command("encode", "--packet", "-", stdin=written).stdout == digits.read_text()
    for result in (command("decode", digits), command("encode", listing)):
        assert result.exit_code == 1 and "--packet" in result.stderr


def test_adhesion_values_get_both_readings_where_editions_differ(command):
    lines = command("decode", CASES / "adhesion.hex").stdout.splitlines()
    meanings = [line for line in lines if "A_NVMAXREDADH" in line]
    for line, deceleration in zip(meanings, ("3.05", "3.1", "3.15"), strict=True):
        assert f"{deceleration} m/s², or no limit" in line
