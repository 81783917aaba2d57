"""The captured frames of a pcap or pcapng file.

dpkt's own readers end in silence at a cut, and take every interface for the first. So the blocks
are walked here, and dpkt reads each.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any, BinaryIO, NamedTuple

import dpkt
from dpkt import pcap, pcapng

from etcs_codec.errors import DecodeError

MOST_BLOCK_BYTES = 1 << 24
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECTION = b"\n\r\r\n"
_LEAST_BLOCK_BYTES = 12
_SIMPLE_PACKET = 3
_CUSTOM_BLOCKS = (0xBAD, 0x40000BAD)
_LINK_TYPE_MASK = 0xFFFF
"""The higher bits tell of a frame check sequence."""


class CapturedFrame(NamedTuple):
    """What was captured at one moment."""

    time: datetime | None
    link_type: int
    data: bytes


class _Interface(NamedTuple):
    link_type: int
    ticks_a_second: int = 10**6
    offset_s: int = 0

    def frame(self, ticks: int, data: bytes) -> CapturedFrame:
        try:
            since = timedelta(0, self.offset_s, ticks * 10**6 // self.ticks_a_second)
            return CapturedFrame(_EPOCH + since, self.link_type, data)
        except OverflowError:
            return CapturedFrame(None, self.link_type, data)


def frames_in(stream: BinaryIO) -> Iterator[CapturedFrame | None]:
    """Each frame in turn, and None for another block that Wireshark numbers as one.

    Raises `DecodeError` where the file is cut or damaged.
    """
    magic = _exactly(stream, 4)
    try:
        yield from _pcapng(stream) if magic == _SECTION else _pcap(magic, stream)
    except (dpkt.UnpackError, struct.error, IndexError, UnicodeError):
        raise DecodeError("the file is damaged here, and the rest is not read") from None


def _exactly(stream: BinaryIO, count: int) -> bytes:
    if not 0 <= count <= MOST_BLOCK_BYTES:
        raise dpkt.UnpackError
    data = stream.read(count)
    if len(data) < count:
        raise DecodeError("the file is cut off here")
    return data


def _pcap(magic: bytes, stream: BinaryIO) -> Iterator[CapturedFrame]:
    record = pcap.MAGIC_TO_PKT_HDR.get(int.from_bytes(magic))
    if record is None:
        raise DecodeError("not a pcap or pcapng file")
    kind = pcap.FileHdr if magic[0] == 0xA1 else pcap.LEFileHdr
    header = kind(magic + _exactly(stream, kind.__hdr_len__ - len(magic)))
    ticks = 10**9 if header.magic == pcap.TCPDUMP_MAGIC_NANO else 10**6
    interface = _Interface(header.linktype & _LINK_TYPE_MASK, ticks)
    while first := stream.read(1):
        fields = record(first + _exactly(stream, record.__hdr_len__ - 1))
        data = _exactly(stream, fields.caplen)
        yield interface.frame(fields.tv_sec * ticks + fields.tv_usec, data)


def _pcapng(stream: BinaryIO) -> Iterator[CapturedFrame | None]:
    interfaces: list[_Interface] = []
    order, first = "<", _SECTION
    while first:
        block = first + _exactly(stream, _LEAST_BLOCK_BYTES - len(first))
        if block.startswith(_SECTION):
            order, interfaces = ">" if block[8] == 0x1A else "<", []
        kind, size = struct.unpack_from(f"{order}II", block)
        block += _exactly(stream, size - len(block))
        if block[-4:] != block[4:8]:
            raise dpkt.UnpackError
        if kind == pcapng.PCAPNG_BT_IDB:
            interfaces.append(_interface(_block("InterfaceDescriptionBlock", order, block), order))
        elif kind in (pcapng.PCAPNG_BT_EPB, pcapng.PCAPNG_BT_PB):
            name = "EnhancedPacketBlock" if kind == pcapng.PCAPNG_BT_EPB else "PacketBlock"
            packet = _block(name, order, block)
            ticks = packet.ts_high << 32 | packet.ts_low
            yield interfaces[packet.iface_id].frame(ticks, packet.pkt_data)
        elif kind == _SIMPLE_PACKET:
            yield CapturedFrame(None, interfaces[0].link_type, block[_LEAST_BLOCK_BYTES:-4])
        elif kind in _CUSTOM_BLOCKS:
            yield None
        first = stream.read(1)


def _block(name: str, order: str, data: bytes) -> Any:
    return getattr(pcapng, name + "LE" * (order == "<"))(data)


def _interface(block: Any, order: str) -> _Interface:
    interface = _Interface(block.linktype)
    for option in block.opts:
        if option.code == pcapng.PCAPNG_OPT_IF_TSRESOL:
            is_binary, exponent = divmod(option.data[0], 128)
            interface = interface._replace(ticks_a_second=(2 if is_binary else 10) ** exponent)
        elif option.code == pcapng.PCAPNG_OPT_IF_TSOFFSET:
            interface = interface._replace(offset_s=struct.unpack(f"{order}q", option.data)[0])
    return interface
