"""Frames as lines of hex, and as a binary stream."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from network_samples import (
    CASES,
    MESSAGES,
    RESTRICTION,
    STOP,
    VERSION,
    contents,
    cut,
    framed,
    in_ale,
    read,
    warnings,
)

FRAMES = [in_ale(message) for message in MESSAGES]


def lines(parts):
    return "\n".join(part.hex() for part in parts)


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("two-in-a-segment.txt", [32, 24, 16]),
        ("split-frame.txt", [32, 24, 16]),
        ("tcp-stream.bin", [32, 24, 16]),
        ("set-up.hex", [24]),
        ("disconnect.hex", [24, 16, 24]),
    ],
)
def test_cases(command, name, numbers):
    options = ["--radio", "--system-version", "2.1"] * name.endswith(".hex")
    result = command("decode", CASES / name, "--format", "summary", *options)
    shown = [line.partition("message ")[2].split()[0] for line in result.stdout.splitlines()]
    assert (result.exit_code, list(map(int, shown))) == (0, numbers)
    (warning,) = result.stderr.splitlines()
    assert "MAC is not verified" in warning


@given(st.lists(st.integers(len(FRAMES[0]), 1000), max_size=6))
def test_lines_may_cut_the_frames_anywhere(places):
    data = b"".join(FRAMES * 2)
    parts = cut(data[len(FRAMES[0]) :], places)
    assert contents(read(lines([FRAMES[0], *parts]))) == MESSAGES * 2


@pytest.mark.parametrize("wrap", [in_ale, framed])
def test_a_line_cut_at_any_byte_is_one_error(wrap):
    for length in range(4, len(wrap(RESTRICTION))):
        findings = read(lines([wrap(VERSION), wrap(RESTRICTION)[:length], wrap(STOP)]))
        first, error, last = contents(findings)
        assert (first, type(error), last) == (VERSION, str, STOP), length
        assert [found.line_number for found in findings if found.error] == [2]


def test_each_label_is_a_stream_and_a_session():
    a, b = FRAMES[0] + FRAMES[1], FRAMES[2] + FRAMES[2]
    rows = [("A", a[:40]), ("B", b[:40]), ("A", a[40:]), ("B", b[40:])]
    text = "source,data\n" + "".join(f"{label},{part.hex()}\n" for label, part in rows)
    findings = [found for found in read(text, version="1.0", radio=True) if found.telegram]
    assert [(found.source, found.telegram.version) for found in findings] == [
        ("A", "2.1"),
        ("B", "1.0"),
        ("A", "2.1"),
        ("B", "1.0"),
    ]


@pytest.mark.parametrize("wrap", [in_ale, framed])
def test_a_binary_stream_cut_at_any_byte(wrap):
    frames = [wrap(message) for message in MESSAGES]
    data, ends = b"".join(frames), [len(b"".join(frames[:count])) for count in (1, 2, 3)]
    for length in range(ends[0], len(data) + 1):
        whole = sum(end <= length for end in ends)
        found = contents(read(data[:length]))
        assert found[:whole] == MESSAGES[:whole]
        assert [type(each) for each in found[whole:]] == [str] * (length not in ends)


def test_a_corrupt_byte_in_a_binary_stream_costs_at_most_its_frame():
    data = b"".join([FRAMES[2], FRAMES[1], FRAMES[2], FRAMES[2]])
    for at in range(len(FRAMES[2]) + len(FRAMES[1])):
        corrupt = data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :]
        found = contents(read(corrupt, version="2.1", radio=True))
        assert found[-2:] == [STOP, STOP] and len(found) >= 4, at


def test_a_frame_that_lost_bytes_does_not_borrow_the_next_ones():
    found = contents(read(FRAMES[0] + FRAMES[1][:15] + FRAMES[2]))
    assert found == [VERSION, "a frame of 38 bytes is cut off after 15", STOP]


def test_a_binary_stream_has_no_limit_and_may_start_with_the_set_up():
    set_up = b"".join(map(bytes.fromhex, (CASES / "set-up.hex").read_text().split()[:4]))
    findings = read(set_up + framed(VERSION) + framed(STOP) * 4000)
    assert contents(findings) == [VERSION] + [STOP] * 4000 and len(warnings(findings)) == 1


def test_the_form_may_be_named_for_bytes_and_for_hex():
    assert contents(read(b"".join(FRAMES), form="euroradio")) == MESSAGES
    assert contents(read(lines(FRAMES).encode(), form="euroradio")) == MESSAGES


def test_a_line_may_hold_the_set_up_with_other_frames():
    set_up = b"".join(map(bytes.fromhex, (CASES / "set-up.hex").read_text().split()[:4]))
    data = set_up + b"".join(map(framed, MESSAGES)) + b"\x10\0\0"
    for width in (16, 32, len(data)):
        assert contents(read(data.hex("\n", -width))) == MESSAGES, width


def test_a_binary_stream_without_headers_may_start_within_a_frame():
    error, *rest = contents(read(b"".join(map(framed, [STOP, *MESSAGES]))[5:]))
    assert isinstance(error, str) and rest == MESSAGES


@pytest.mark.parametrize("wrap", [bytes, in_ale])
def test_sessions_that_share_a_source_get_a_warning(wrap):
    older, ending = bytes.fromhex("2002c00004e202d84fc440"), bytes.fromhex("9c028000001900447ac0")
    text = f"north {wrap(older).hex()}\nsouth {wrap(VERSION).hex()}\n"
    assert "changes from 1.1 to 2.1" in warnings(read(text))[-1]
    for findings in (
        read(text, patterns=(r"(?P<source>\w+) (?P<data>\w+)",)),
        read(lines(map(wrap, [older, ending, VERSION]))),
    ):
        assert findings[-1].telegram.version == "2.1" and not findings[-1].warnings
