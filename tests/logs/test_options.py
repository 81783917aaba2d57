"""The options of reading, and the pipes and files that a command works with."""

import errno
import gzip
import subprocess
import sys

import pytest
from samples import AUTHORITY, EMPTY, packed, packet, position_report

import etcs_codec as etcs
from etcs_codec import airgap
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture

BYTES = bytes.fromhex(AUTHORITY)


def read(source, **options):
    found = read_capture(source, Options(**options))
    return [each.telegram.hex() if each.telegram else str(each.error) for each in found]


def test_input_overrides_the_guess(command):
    text = f"{EMPTY}\nkBIALKA0f/8=\n"
    assert read(text) == [EMPTY, EMPTY]
    assert read(text, form="hex") == read(gzip.compress(text.encode()), form="hex") == [EMPTY]
    assert "M_VERSION" in command("fit", "-", "--input", "raw", stdin=text).stderr
    with pytest.raises(etcs.UsageError, match="not a form of input"):
        list(etcs.decode_lines(text, form="morse"))


def test_explain_tells_of_each_line(command):
    text = f"# run 7\nboard 21D4770C5BE09A13\n\n{AUTHORITY[:64]}\n{AUTHORITY[64:]}\n"
    told = command("decode", "-", "--explain", stdin=text).stderr.replace("standard input, ", "")
    assert told.splitlines() == [
        r"standard input: layout: --pattern '^\s*(?P<data>[0-9A-Fa-f]+\b)\W*$'",
        "line 1: passed over: a comment",
        "line 2: passed over 21D4770C5BE09A13: its slot holds no telegrams",
        "line 3: passed over: blank",
        f"line 4: read {AUTHORITY[:16]}... as hex: telegram",
        "line 5: continues line 4",
        "warning: standard input: 1 long value stands where no telegrams do, and is not read, "
        r"from line 2; --pattern '\bboard\s+(?P<data>[0-9A-Fa-f]+\b)' reads that",
    ]


def test_wrapped_padding_tells_shape_the_format(command):
    user = airgap.unshape(airgap.shape(etcs.decode(EMPTY), format="short")).to_bytes().hex()
    wrapped = "\n".join(user[at : at + 16] for at in range(0, len(user), 16))
    assert command("shape", "-", stdin=wrapped).stdout == command("shape", user).stdout


def test_a_pattern_in_base64_is_shaped_beside_a_telegram(command):
    result = command("shape", "-", stdin=f"{EMPTY}\n{'/' * 35}A\n")
    assert (result.exit_code, len(result.stdout.split())) == (0, 2)


def test_lone_packets_of_either_direction_and_in_a_row(command):
    report, revocation = packed(*position_report(), fill="0"), packed(*packet(66, (8, 3)), fill="0")
    result = command(
        "decode",
        "--packet",
        "-",
        "--system-version",
        "2.1",
        "--format",
        "summary",
        stdin=f"{report}\nRX {revocation}\n{report[:-4]}",
    )
    first, second = result.stdout.splitlines()
    assert "packet 0 (Position report), train to track" in first and "packet 66" in second
    assert result.exit_code == 1 and "line 3" in result.stderr
    assert (
        "name the version"
        in command("decode", "--packet", packed(*packet(46, (3, 4), (5, 0)))).stderr
    )


def test_a_live_pipe_is_answered_line_by_line():
    arguments = [sys.executable, "-m", "etcs_codec", "decode", "-", "--format", "summary"]
    with subprocess.Popen(
        arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        for line in (f"10:30:45 {EMPTY}", f"10:30:46 {AUTHORITY} 12", f"10:30:47 {BYTES.hex(' ')}"):
            process.stdin.write(f"{line}\n")
            process.stdin.flush()
            assert "Id(357,104)" in process.stdout.readline()


@pytest.mark.parametrize(
    ("name", "status", "said"), [(None, 1, ""), ("a?.txt", 2, "a?.txt: Invalid argument\n")]
)
def test_a_closed_pipe_on_windows_ends_quietly(command, monkeypatch, name, status, said):
    def refuse(text):
        raise OSError(errno.EINVAL, "Invalid argument", name)

    monkeypatch.setattr("etcs_codec.cli.fit.say", refuse)
    result = command("fit", EMPTY)
    assert (result.exit_code, result.stderr) == (status, said)


@pytest.mark.parametrize("name", ["decode", "encode"])
def test_out_never_replaces_an_input(command, tmp_path, name):
    listing = command("decode", EMPTY, "--format", "fields").stdout
    (tmp_path / "a.txt").write_text(listing)
    (tmp_path / "own.toml").write_text("format = 1\n")
    for out in ("a.txt", "own.toml"):
        result = command(
            name, tmp_path / "a.txt", "--definitions", tmp_path, "--out", tmp_path / out
        )
        assert result.exit_code == 2 and "is also an input" in result.stderr
    assert (tmp_path / "a.txt").read_text() == listing
