"""Frames, network captures and recorder messages, built by hand from their formats."""

import struct
from itertools import pairwise
from pathlib import Path

import etcs_codec as etcs
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture

CASES = Path(__file__).parent / "cases" / "network"
VERSION = bytes.fromhex("2002c00009920238270840")
"""Message 32, which tells version 2.1."""
RESTRICTION = bytes.fromhex("1804c000099e823827082811d0506400320300")
STOP = bytes.fromhex("1002800009ab22382708")
MESSAGES = [VERSION, RESTRICTION, STOP]
TELEGRAM = bytes.fromhex("a1007f88e09c105023a080c800af067fff")
TRAIN, RBC = (bytes([192, 0, 2, 10]), 40000), (bytes([192, 0, 2, 1]), 7911)
SYN, ACK, FIN = 0x02, 0x10, 0x01
START = 1_772_442_000
"""2026-03-02 09:00:00 UTC"""


def crc(data):
    register = 0xFFFF
    for byte in data:
        register ^= byte << 8
        for _ in range(8):
            register = (register << 1 ^ 0x1021 * (register >> 15)) & 0xFFFF
    return register.to_bytes(2)


def framed(message):
    return b"\x0b" + message + bytes.fromhex("5e93c80285baef29")


def ale(content, kind=3):
    header = struct.pack(">HBBHBB", 8 + len(content), 1, 17, 0, 1, kind)
    return header + crc(header) + content


def in_ale(message):
    return ale(framed(message))


FRAMINGS = {"bare": bytes, "euroradio": framed, "ale": in_ale}


def ip(sender, receiver, protocol, body):
    if len(sender) == 16:
        return struct.pack(">IHBB", 6 << 28, len(body), protocol, 64) + sender + receiver + body
    header = struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(body), 0, 0, 64, protocol, 0)
    return header + sender + receiver + body


def tcp(sequence, data=b"", *, sender=RBC, receiver=TRAIN, flags=ACK, ack=0):
    numbers = sequence % (1 << 32), ack % (1 << 32)
    header = struct.pack(">HHIIBBHHH", sender[1], receiver[1], *numbers, 0x50, flags, 65535, 0, 0)
    return ip(sender[0], receiver[0], 6, header + data)


def udp(data, *, sender=RBC, receiver=TRAIN):
    header = struct.pack(">HHHH", sender[1], receiver[1], 8 + len(data), 0)
    return ip(sender[0], receiver[0], 17, header + data)


def in_order(parts, first=1000, **ends):
    """A TCP segment for each part of a stream."""
    segments = []
    for part in parts:
        segments.append(tcp(first, part, **ends))
        first += len(part)
    return segments


def pcap(frames, link_type=101, *, order="<", magic=0xA1B2C3D4, fraction=0, snap=65535):
    """A frame a second. Link type 101 is raw IP."""
    parts = [struct.pack(f"{order}IHHiIII", magic, 2, 4, 0, 0, snap, link_type)]
    for second, frame in enumerate(frames, START):
        kept = frame[:snap]
        parts.append(struct.pack(f"{order}IIII", second, fraction, len(kept), len(frame)) + kept)
    return b"".join(parts)


def pcapng(frames, link_types=(101,), *, order="<"):
    """Each frame is (interface, data). Times are in nanoseconds, a quarter past each second."""

    def block(kind, body):
        body += bytes(-len(body) % 4)
        size = struct.pack(f"{order}I", 12 + len(body))
        return struct.pack(f"{order}I", kind) + size + body + size

    parts = [block(0x0A0D0D0A, struct.pack(f"{order}IHHq", 0x1A2B3C4D, 1, 0, -1))]
    for link_type in link_types:
        parts.append(block(1, struct.pack(f"{order}HHIHHB3xI", link_type, 0, 0, 9, 1, 9, 0)))
    for second, (interface, data) in enumerate(frames, START):
        high, low = divmod(second * 10**9 + 250_000_000, 1 << 32)
        header = struct.pack(f"{order}5I", interface, high, low, len(data), len(data))
        parts.append(block(6, header + data))
    return b"".join(parts)


def bits(*fields):
    return "".join(f"{value:0{width}b}" for value, width in fields)


def recorded(
    number, body="", *, baseline=3, version=33, mode=0, speed=92, lrbg=False, year=26, side=1
):
    """A recorder's message at 2026-05-14 09:30:01.15, 121 m beyond group 71/312, in level 2."""
    rest = bits((year, 7), (5, 4), (14, 5), (9, 5), (30, 6), (1, 6), (3, 5))
    rest += bits((1, 2), (71, 10), (312, 14), (121, 15), (1, 2), (side, 2), (9, 15), (9, 15))
    if baseline == 4:
        rest += bits((1 + lrbg, 2))
        rest += lrbg * bits((2, 2), (71, 10), (300, 14), (50, 15), (0, 2), (0, 2), (1, 15), (1, 15))
    rest += bits((speed, 10), (int.from_bytes(b"TEST".ljust(16, b"\0")), 128), (70123, 24))
    rest += bits((version, 7), (3, 3), (mode, baseline + 1)) + body
    size = (19 + len(rest) + 7) // 8
    return int((bits((number, 8), (size, 11)) + rest).ljust(8 * size, "0"), 2).to_bytes(size)


def bits_of(data):
    return bits((int.from_bytes(data), 8 * len(data)))


def from_rbc(message, rbc=12, **header):
    return recorded(9, bits((71, 10), (rbc, 14)) + bits_of(message), **header)


def read(data, **options):
    return list(read_capture(data, Options(**options), name="capture"))


def contents(findings):
    """Each telegram's bytes and each error's text, in order."""
    wanted = [found for found in findings if found.telegram or found.error]
    return [str(found.error) if found.error else bytes(found.telegram) for found in wanted]


def warnings(findings):
    return [warning for found in findings for warning in found.warnings]


def fed(chunks, version=None):
    stream = etcs.RadioStream(version)
    return contents([result for chunk in chunks for result in stream.feed(chunk)] + stream.close())


def cut(data, places):
    places = sorted({0, len(data), *(place % (len(data) + 1) for place in places)})
    return [data[start:end] for start, end in pairwise(places)]
