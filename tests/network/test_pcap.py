import gzip
import runpy
import shutil
import struct
import subprocess
from collections import defaultdict
from datetime import UTC, datetime
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from network_samples import (
    ACK,
    CASES,
    FIN,
    FRAMINGS,
    MESSAGES,
    RBC,
    RESTRICTION,
    STOP,
    SYN,
    TELEGRAM,
    TRAIN,
    VERSION,
    ale,
    contents,
    cut,
    fed,
    framed,
    from_rbc,
    in_ale,
    in_order,
    ip,
    pcap,
    pcapng,
    read,
    tcp,
    udp,
    warnings,
)

import etcs_codec as etcs
from etcs_codec import airgap
from etcs_codec.formats.captures.network import connections

FRAMES = [in_ale(message) for message in MESSAGES]
SEGMENTS = in_order(FRAMES)
ELSEWHERE = {"sender": (RBC[0], 5000), "receiver": (TRAIN[0], 50000)}
ETHERNET = bytes(12) + b"\x08\0"


def test_each_connection_is_a_session_of_its_own():
    trains = defaultdict(list)
    for result in etcs.decode_lines(CASES / "two-trains.pcap", radio=True):
        trains[result.source].append((result.telegram.header.NID_MESSAGE, result.telegram.version))
    assert sorted(trains.values()) == [
        [(32, version), *[(24, version)] * 5] for version in ("1.1", "2.0")
    ]


def test_without_radio_a_message_is_an_error_that_says_so():
    results = list(etcs.decode_lines(pcap(SEGMENTS)))
    assert len(results) == 3 and all("radio=True" in str(each.error) for each in results)


def test_the_example_is_what_its_program_writes(examples, tmp_path, command):
    folder = examples / "level-2"
    runpy.run_path(str(folder / "make_capture.py"))["write"](tmp_path / "made.pcap")
    made, kept = read(tmp_path / "made.pcap"), read(folder / "session.pcap")
    assert [(f.time, f.telegram) for f in made] == [(f.time, f.telegram) for f in kept]
    assert {found.source for found in kept} == {"192.0.2.10:40000 - 192.0.2.1:7911"}
    (stop,) = [found for found in kept if found.telegram.header.NID_MESSAGE == 16]
    assert stop.time == datetime(2026, 5, 14, 10, 42, 12, tzinfo=UTC)
    assert command("check", folder / "session.pcap").exit_code == 0


@given(
    st.sampled_from(sorted(FRAMINGS)),
    st.lists(st.integers(0, 1000), max_size=15),
    st.lists(st.tuples(st.integers(0, 1000), st.integers(1, 60)), max_size=5),
    st.sampled_from([0, 1000, (1 << 31) - 40, (1 << 32) - 40]),
    st.booleans(),
    st.sampled_from([{}, ELSEWHERE]),
    st.randoms(use_true_random=False),
)
def test_any_cutting_order_and_repeats_give_the_same(
    framing, places, repeats, first, has_syn, ends, random
):
    data = b"".join(map(FRAMINGS[framing], MESSAGES * 2))
    segments = in_order(cut(data, places), first, **ends)
    for start, size in repeats:
        start %= len(data)
        segments.append(tcp(first + start, data[start : start + size], **ends))
    random.shuffle(segments)
    opening = [tcp(first - 1, flags=SYN | ACK, **ends)] * has_syn
    assert contents(read(pcap(opening + segments))) == MESSAGES * 2


@pytest.mark.parametrize("framing", FRAMINGS)
def test_a_gap_at_any_byte_is_an_error_and_costs_only_its_message(framing):
    frames = [FRAMINGS[framing](each) for each in (VERSION, RESTRICTION, STOP, STOP)]
    for at in range(len(frames[1])):
        before, after = frames[0] + frames[1][:at], frames[1][at + 1 :] + frames[2] + frames[3]
        findings = read(pcap([tcp(1, before), tcp(2 + len(before), after)]))
        version, gap, *rest = contents(findings)
        assert (version, rest) == (VERSION, [STOP, STOP])
        assert "a gap in the TCP stream" in gap and "lacks 1 byte" in gap
        assert findings[1].place == "capture, frame 2"


def test_an_acknowledged_gap_is_told_in_its_place_in_time():
    answer = tcp(1, in_ale(STOP), sender=TRAIN, receiver=RBC, ack=1000 + len(b"".join(FRAMES)))
    findings = read(pcap([SEGMENTS[0], SEGMENTS[2], answer]))
    assert [(found.line_number, bool(found.error)) for found in findings] == [
        (1, False),
        (2, True),
        (2, False),
        (3, False),
    ]


def test_a_lost_end_shows_in_the_closing_segment():
    end = 1000 + len(b"".join(FRAMES))
    closing = [tcp(end, flags=FIN | ACK), tcp(end + 1)]
    assert contents(read(pcap(SEGMENTS + closing))) == MESSAGES
    assert f"lacks {len(FRAMES[2])} bytes" in contents(read(pcap(SEGMENTS[:2] + closing)))[-1]


def test_a_capture_that_starts_and_ends_within_frames():
    for ends in ({}, ELSEWHERE):
        data = b"".join([FRAMES[1][5:], *FRAMES, FRAMES[1][:15]])
        first, *sound, last = contents(read(pcap([tcp(1, data, **ends)])))
        assert sound[-3:] == MESSAGES and isinstance(first, str)
        assert last == "the data ends 15 bytes into a frame"


def test_frames_that_were_captured_only_in_part():
    found = contents(read(pcap(SEGMENTS, snap=72)))
    assert found[0] == VERSION and "the capture lacks 6 bytes" in found[1] and found[2] == STOP


def test_a_second_connection_between_the_same_ports_is_another_session():
    second = [tcp(7, flags=SYN | ACK), tcp(8, in_ale(STOP))]
    findings = read(pcap([tcp(999, flags=SYN | ACK), *SEGMENTS, *second]), version="1.0")
    assert [found.telegram.version for found in findings] == ["2.1", "2.1", "2.1", "1.0"]
    assert findings[-1].source == f"{findings[0].source} (2)"


@pytest.mark.parametrize("closing", [[], [tcp(1000 + len(FRAMES[0]), flags=FIN | ACK)]])
def test_a_second_connection_may_start_at_the_same_number(closing):
    opening = [tcp(999, flags=SYN | ACK)] * 2
    findings = read(pcap([*opening, SEGMENTS[0], *closing, *opening, tcp(1000, FRAMES[2])]))
    assert contents(findings) == [VERSION, STOP]
    assert findings[1].source == f"{findings[0].source} (2)"


def test_a_second_connection_without_its_opening_is_an_error_and_is_read():
    version, error, *rest = contents(read(pcap([tcp(1 << 20, FRAMES[0]), *SEGMENTS])))
    assert [version, *rest] == [VERSION, *MESSAGES] and "lacks its opening" in error


def test_a_repeat_with_other_bytes_is_an_error_but_a_keep_alive_is_none():
    *sound, error = contents(read(pcap([*SEGMENTS, tcp(1000, FRAMES[2])])))
    assert sound == MESSAGES and "a conflict in the TCP stream" in error
    probe = tcp(999 + len(b"".join(FRAMES)), b"\0")
    assert contents(read(pcap([*SEGMENTS, probe]))) == MESSAGES


def fragments(packet, version=4, name=1):
    """The payload of an IPv4 packet, 16 bytes to a fragment."""
    protocol, payload, parts = packet[9], packet[20:], []
    for at in range(0, len(payload), 16):
        part, has_more = payload[at : at + 16], at + 16 < len(payload)
        if version == 4:
            whole = ip(packet[12:16], packet[16:20], protocol, part)
            parts.append(whole[:4] + struct.pack(">HH", name, has_more << 13 | at // 8) + whole[8:])
        else:
            header = struct.pack(">BxHI", protocol, at | has_more, name)
            parts.append(ip(bytes(16), bytes(15) + b"\1", 44, header + part))
    return parts


@given(st.sampled_from([4, 6]), st.sampled_from([udp, partial(tcp, 1)]), st.data())
def test_fragments_are_joined_in_any_order_and_despite_repeats(version, transport, data):
    parts = fragments(transport(b"".join(FRAMES)), version)
    findings = read(pcap(data.draw(st.permutations(parts * 2))))
    assert contents(findings) == MESSAGES and len(warnings(findings)) == 1


@pytest.mark.parametrize("version", [4, 6])
def test_any_lost_fragment_is_an_error(version):
    first, second = (fragments(udp(TELEGRAM * 2), version, name) for name in (1, 2))
    error = "the capture lacks fragments of 1 IP packet, from here on"
    for lost in first:
        rest = [each for each in first if each != lost]
        assert contents(read(pcap(rest + second))) == [TELEGRAM, TELEGRAM, error]
    snapped = pcap(first[:-1]) + pcap(first[-1:], snap=len(first[-1]) - 1)[24:]
    assert contents(read(snapped)) == [error]


def test_an_identification_may_be_used_again():
    parts = fragments(udp(FRAMES[0])) + fragments(udp(FRAMES[1]))
    assert contents(read(pcap(parts))) == [VERSION, RESTRICTION]


def test_a_frame_that_ends_in_its_tcp_header_is_an_error():
    (error,) = contents(read(pcap(SEGMENTS, snap=30)))
    assert "too little of a frame" in error
    (warning,) = warnings(read(pcap(in_order(FRAMES, **ELSEWHERE), snap=44)))
    assert "no radio message in the captured part" in warning


def test_a_right_crc_in_other_traffic_is_no_frame():
    other = tcp(1, b"\xee" * 9 + ale(b"\xee" * 20, kind=45), **ELSEWHERE)
    lookalike = udp(b"\xee" * 6 + framed(b"\x84\x03\x80" + b"\xee" * 11))
    assert contents(read(pcap([other, lookalike, *SEGMENTS]))) == MESSAGES


def test_a_custom_block_has_a_frames_number():
    empty, whole = pcapng([]), pcapng([(0, SEGMENTS[0])])
    (found,) = read(empty + struct.pack("<4I", 0xBAD, 16, 1, 16) + whole[len(empty) :])
    assert found.line_number == 2


def test_a_datagram_may_hold_several():
    sent = [TELEGRAM * 2, VERSION + STOP]
    assert contents(read(pcap(map(udp, sent)))) == [TELEGRAM, TELEGRAM, VERSION, STOP]


def test_set_up_and_disconnect_frames_are_no_messages():
    au1, au2 = bytes.fromhex("42b16522014a58b791df6af1d8"), b"\x25\0\0\1\1" + bytes(16)
    opening = [ale(bytes(9) + au1, 1), ale(bytes(4) + au2, 2), ale(b"\x13" + bytes(8))]
    closing = [ale(b"\x11\0\0", 4), ale(b"", 4)]
    assert contents(read(pcap(in_order(opening + FRAMES + closing)))) == MESSAGES
    bare = [au2, b"\x13" + bytes(8), *map(framed, MESSAGES), b"\x11\0\0"]
    assert contents(read(pcap(in_order(bare)))) == MESSAGES
    assert "no Euroradio frame has 4 bytes" in contents(read(pcap([tcp(1, ale(b"\x77abc"))])))[0]


def tunnelled(packet):
    header = struct.pack(">BBHI", 0x34, 0xFF, len(packet) + 8, 1) + bytes.fromhex(
        "0000008501000900"
    )
    return udp(header + packet, sender=(bytes(4), 2152), receiver=(b"\1\1\1\1", 2152))


LINKS = {
    "ethernet": (1, lambda packet: ETHERNET + packet + bytes(6)),
    "vlan": (1, lambda packet: bytes(12) + b"\x81\0\0\5\x08\0" + packet),
    "two vlans": (1, lambda packet: bytes(12) + b"\x88\xa8\0\5\x81\0\0\6\x08\0" + packet),
    "loopback": (0, lambda packet: b"\2\0\0\0" + packet),
    "cooked": (113, lambda packet: bytes(14) + b"\x08\0" + packet),
    "cooked vlan": (113, lambda packet: bytes(14) + b"\x81\0\0\5\x08\0" + packet),
    "cooked 2": (276, lambda packet: b"\x08\0" + bytes(18) + packet),
    "ppp": (9, lambda packet: b"\xff\3\0\x21" + packet),
    "ipv4": (228, bytes),
    "gre": (101, lambda packet: ip(bytes(4), b"\1\1\1\1", 47, b"\0\0\x08\0" + packet)),
    "gtp": (101, tunnelled),
}


def linked(name):
    link_type, wrap = LINKS[name]
    return pcap(map(wrap, in_order(cut(b"".join(FRAMES), [3, 40, 41]))), link_type)


@pytest.mark.parametrize("name", LINKS)
def test_link_types(name):
    assert contents(read(linked(name))) == MESSAGES


def test_ipv6():
    prefix = bytes.fromhex("20010db8") + bytes(11)
    segments = in_order(FRAMES, sender=(prefix + b"\1", 7911), receiver=(prefix + b"\2", 40000))
    findings = read(pcap([bytes(12) + b"\x86\xdd" + each for each in segments], 1))
    assert contents(findings) == MESSAGES
    assert findings[0].source == "[2001:db8::2]:40000 - [2001:db8::1]:7911"


@pytest.mark.parametrize("order", "<>")
def test_each_container_gives_its_times(order):
    mixed = [(0, SEGMENTS[0]), (1, ETHERNET + SEGMENTS[1])]
    for data in (
        pcap(SEGMENTS, order=order, fraction=250_000),
        pcap(SEGMENTS, order=order, fraction=250_000_000, magic=0xA1B23C4D),
        pcapng(mixed, (101, 1), order=order) + pcapng([(0, ETHERNET + SEGMENTS[2])], (1,)),
        gzip.compress(pcap(SEGMENTS, order=order, fraction=250_000)),
    ):
        findings = read(data)
        assert contents(findings) == MESSAGES
        assert findings[1].time == datetime(2026, 3, 2, 9, 0, 1, 250_000, UTC)


def test_an_unknown_link_type_is_one_error():
    assert contents(read(pcap(SEGMENTS, 127))) == ["frames of link type 127 are not read"]


def test_other_traffic_is_counted_and_no_error(command, tmp_path):
    web = in_order([b"GET / HTTP/1.1\r\n" * 40] * 10, **ELSEWHERE)
    others = [
        *web,
        udp(b"\x12\x34\1\0" + bytes(20)),
        udp(b"hello"),
        ip(*[bytes(4)] * 2, 1, bytes(8)),
    ]
    findings = read(pcap(others + SEGMENTS))
    assert contents(findings) == MESSAGES
    assert sorted(warnings(findings)[1:]) == [
        "capture, frame 11: passed over 2 UDP datagrams with no telegram or message, from here on",
        "capture, frame 13: passed over 1 frame with no TCP or UDP header, from here on",
        "capture, frame 1: passed over 1 TCP connection with no radio message, from here on",
    ]
    (tmp_path / "web.pcap").write_bytes(pcap(others))
    result = command("decode", tmp_path / "web.pcap")
    assert result.exit_code == 1 and "no telegram found" in result.stderr


def test_decode_lines_tells_of_what_was_passed_over():
    *_, last = etcs.decode_lines(pcap([*SEGMENTS, udp(b"hello")]), radio=True)
    assert bytes(last.telegram) == STOP and "passed over 1 UDP datagram" in last.warnings[0]


def test_anything_on_euroradios_port_is_a_message_or_an_error():
    assert "no system version has a message 71" in contents(read(pcap([tcp(1, b"GET /")])))[0]


def test_datagrams():
    shaped = airgap.shape(etcs.decode(TELEGRAM)).to_bytes()
    full = TELEGRAM.ljust(103, b"\xff") + b"\xfc"
    sent = [TELEGRAM, shaped, full, VERSION, framed(STOP), b"".join(FRAMES[1:]), from_rbc(STOP)]
    findings = read(pcap(map(udp, sent)))
    assert contents(findings) == [TELEGRAM] * 3 + [VERSION, STOP, RESTRICTION, STOP, STOP]
    assert [found.time.second for found in findings] == [0, 1, 2, 3, 4, 5, 5, 6]
    assert len(warnings(findings)) == 1


@pytest.mark.parametrize("whole", [TELEGRAM, RESTRICTION, FRAMES[1]])
def test_a_cut_datagram_is_an_error_before_or_after_a_sound_one(whole):
    for length in range(1, len(whole) - 1):
        for sent in ([whole[:length], whole], [whole, whole[:length]]):
            kinds = sorted(type(each).__name__ for each in contents(read(pcap(map(udp, sent)))))
            assert kinds == ["bytes", "str"], (length, sent)


@pytest.mark.parametrize("data", [pcap(SEGMENTS), pcapng([(0, each) for each in SEGMENTS])])
def test_a_file_cut_or_corrupt_at_any_byte(data):
    silent = 0
    for at in range(24, len(data)):
        found = contents(read(data[:at]))
        sound = [each for each in found if isinstance(each, bytes)]
        assert sound == MESSAGES[: len(sound)]
        silent += found == sound
        assert read(data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :])
    assert silent == 2  # Between the three frames


def test_the_connections_that_are_followed_are_limited(monkeypatch):
    monkeypatch.setattr(connections, "MOST_CONNECTIONS", 2)
    trains = [tcp(1, FRAMES[0][:20], receiver=(TRAIN[0], port)) for port in (1, 2, 3)]
    findings = read(pcap([*trains, tcp(21, FRAMES[0][20:], receiver=(TRAIN[0], 3))]))
    assert [found.line_number for found in findings] == [1, 4, 2]


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
def test_tshark_puts_the_same_streams_together(tmp_path):
    converted = tmp_path / "converted.pcapng"
    follow = ["-z", "follow,tcp,raw,0", "-z", "follow,tcp,raw,1"]
    run = ["tshark", "-n", "-q", "-r", CASES / "two-trains.pcap", *follow, "-w", converted]
    output = subprocess.run(run, capture_output=True, text=True, check=True).stdout
    streams = [part.splitlines() for part in output.split("Node 1:")[1:]]
    theirs = [fed(bytes.fromhex(line) for line in lines if line.isalnum()) for lines in streams]
    ours = defaultdict(list)
    for found in read(converted):
        ours[found.source].append(bytes(found.telegram))
    assert sorted(ours.values()) == sorted(theirs) and len(theirs[0]) == 6
