import runpy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from network_samples import FRAMINGS, MESSAGES, RESTRICTION, STOP, VERSION, cut, fed, in_ale

import etcs_codec as etcs
from etcs_codec.testing import radio_messages

framings = st.sampled_from(sorted(FRAMINGS))
places = st.lists(st.integers(0, 1000), max_size=12)


@given(st.lists(radio_messages(version="2.1"), max_size=4), framings, places)
def test_any_chunks_give_the_messages(messages, framing, places):
    sent = [bytes(each) for each in messages if each.header.NID_MESSAGE != 32]
    assert fed(cut(b"".join(map(FRAMINGS[framing], sent)), places), "2.1") == sent


@given(framings, st.integers(0, 200), st.integers(0, 12), st.binary(max_size=12), places)
def test_any_chunks_give_the_same_of_a_damaged_stream(framing, at, lost, added, places):
    data = b"".join(map(FRAMINGS[framing], MESSAGES * 2))
    at %= len(data)
    data = data[:at] + added + data[at + lost :]
    whole = fed([data], "2.1")
    assert fed(cut(data, places), "2.1") == whole == fed(cut(data, range(len(data))), "2.1")


def test_an_incomplete_message_waits_and_is_an_error_only_at_the_end():
    for length in range(1, len(RESTRICTION)):
        stream = etcs.RadioStream("2.1")
        assert stream.feed(RESTRICTION[:length]) == []
        (result,) = stream.close()
        assert str(result.error).startswith(f"the data ends {length} byte")


@pytest.mark.parametrize(
    ("corrupt", "cause"),
    [
        (b"\x63" + STOP[1:], "no system version has a message 99"),
        (b"\x10\x00\x40" + STOP[3:], "says 1 bytes"),
        (b"\x10\x7d" + STOP[2:] + b"\x41\0\0\0\0\0\0\0", "message 16 takes no packet"),
        (RESTRICTION[:11] + b"\x01" + RESTRICTION[12:], "packet 65, L_PACKET"),
    ],
)
def test_a_corrupt_message_is_told_at_once_and_the_next_is_read(corrupt, cause):
    stream = etcs.RadioStream("2.1")
    (result,) = stream.feed(corrupt)
    assert result.telegram is None and cause in str(result.error)
    assert bytes(stream.feed(STOP)[-1].telegram) == STOP


def test_each_of_two_corrupt_messages_has_its_error():
    corrupt = RESTRICTION[:11] + b"\x01" + RESTRICTION[12:]
    results = fed([STOP, corrupt, corrupt, STOP], "2.1")
    assert [type(each) for each in results] == [bytes, str, str, bytes]


def test_the_sessions_version_is_followed():
    stream = etcs.RadioStream("1.0")
    results = stream.feed(STOP + VERSION + STOP)
    assert [(r.line_number, r.telegram.version) for r in results] == [
        (1, "1.0"),
        (2, "2.1"),
        (3, "2.1"),
    ]
    assert stream.version == "2.1"


def test_a_message_that_needs_its_version_costs_the_next_nothing():
    conditions = bytes.fromhex("18048000051402d83c288810517cb0258200")
    first, second = fed([conditions + STOP])
    assert "the system version is not known" in first and second == STOP


def test_the_mac_is_mentioned_once():
    first, second = etcs.RadioStream().feed(in_ale(VERSION) + in_ale(STOP))
    assert "MAC is not verified" in first.warnings[0] and not second.warnings


def test_noise_is_not_kept():
    stream = etcs.RadioStream("2.1")
    assert len(stream.feed(b"\xff" * 100_000)) == 1
    assert len(stream._splitter._data) < 1100


def test_wrong_arguments():
    with pytest.raises(etcs.UsageError, match="not a system version"):
        etcs.RadioStream("9.9")
    with pytest.raises(etcs.UsageError, match="takes bytes"):
        etcs.RadioStream().feed(STOP.hex())


def test_the_rbc_stub(examples, capsys):
    runpy.run_path(str(examples / "rbc_stub.py"), run_name="__main__")
    assert capsys.readouterr().out == "The RBC speaks version 2.1\nThe authority is 2000 m long\n"
