"""A network capture, as tcpdump and Wireshark save it: pcap or pcapng."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.captures.found import Found

# The magic numbers: times in microseconds, in nanoseconds, and a longer header for each frame.
_PCAP_MARKS = (b"\xa1\xb2\xc3\xd4", b"\xa1\xb2\x3c\x4d", b"\xa1\xb2\xcd\x34")
_PCAPNG_MARK, _BYTE_ORDER_MARK = b"\n\r\r\n", b"\x1a\x2b\x3c\x4d"


def _fits(capture: Capture) -> bool:
    mark, order = capture.head[:4], capture.head[8:12]
    if mark == _PCAPNG_MARK:
        return _BYTE_ORDER_MARK in (order, order[::-1])
    return mark in _PCAP_MARKS or mark[::-1] in _PCAP_MARKS


def _read(capture: Capture) -> Iterator[Found]:
    from etcs_codec.formats.captures.network.reading import read_network

    capture.explain(None, "read as a network capture")
    return read_network(capture)


FORM = FileForm(name="pcap", rank=10, read=_read, fits_bytes=_fits)
