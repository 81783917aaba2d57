"""From a captured frame down to its TCP segment or UDP datagram."""

from __future__ import annotations

import struct
from collections.abc import Callable
from datetime import datetime
from ipaddress import ip_address
from typing import Any, NamedTuple

import dpkt
from dpkt import ethernet, ip, ip6, sll, sll2, tcp, udp

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.network.containers import CapturedFrame
from etcs_codec.formats.captures.network.fragments import Fragments, IpFragment

_GTP_PORT, _GTP_USER_DATA = 2152, 0xFF
_VLAN_TYPES = (0x8100, 0x88A8)
_IP6_HEADER_BYTES = 40
_TRANSPORTS = (ip.IP_PROTO_TCP, ip.IP_PROTO_UDP)
_TUNNELS = (ip.IP_PROTO_GRE, ip.IP_PROTO_IPIP, ip.IP_PROTO_IP6)
# What dpkt raises on frames that are cut or are not what their type says.
_UNREADABLE = (dpkt.Error, struct.error, IndexError, AttributeError, ValueError, RecursionError)


class Endpoint(NamedTuple):
    """An IP address and a port."""

    address: bytes
    port: int

    def __str__(self) -> str:
        address = ip_address(self.address)
        return f"{address}:{self.port}" if address.version == 4 else f"[{address}]:{self.port}"


class TransportSegment(NamedTuple):
    """A TCP segment, or a UDP datagram, which has no `sequence`."""

    frame: int
    """The frame's number in the file, from 1, as Wireshark counts."""
    time: datetime | None
    sender: Endpoint
    receiver: Endpoint
    data: bytes
    uncaptured: int = 0
    """How many more bytes were sent than the capture has kept."""
    sequence: int | None = None
    """The sequence number of its first byte of data."""
    acknowledged: int | None = None
    opens: bool = False
    closes: bool = False


def _raw_ip(data: bytes) -> Any:
    return ip6.IP6(data) if data[0] >> 4 == 6 else ip.IP(data)


def _loopback(data: bytes) -> Any:
    return _raw_ip(data[4:])


def _ppp(data: bytes) -> Any:
    data = data.removeprefix(b"\xff\x03").removeprefix(b"\0")
    return _raw_ip(data[1:]) if data[0] in (0x21, 0x57) else None


def _cooked(kind: Any) -> Callable[[bytes], Any]:
    def read(data: bytes) -> Any:
        frame = kind(data)
        if frame.ethtype not in _VLAN_TYPES:
            return frame
        return ethernet.Ethernet(bytes(12) + frame.ethtype.to_bytes(2) + data[kind.__hdr_len__ :])

    return read


# By the LINKTYPE_ numbers of the pcap format
LINK_TYPES: dict[int, Callable[[bytes], Any]] = {
    1: ethernet.Ethernet,
    113: _cooked(sll.SLL),
    276: _cooked(sll2.SLL2),
    **dict.fromkeys((0, 108), _loopback),
    **dict.fromkeys((9, 50), _ppp),
    **dict.fromkeys((12, 14, 101, 228, 229), _raw_ip),
}


def segment_in(
    number: int, frame: CapturedFrame, fragments: Fragments
) -> TransportSegment | IpFragment | None:
    """The innermost TCP or UDP of a frame of a known link type; None if it has neither.

    A fragment that completes no packet is given as it is. Raises `DecodeError` if the frame ends
    within its TCP or UDP header.
    """
    network, uncaptured = None, 0
    try:
        layer = LINK_TYPES[frame.link_type](frame.data)
        while isinstance(layer, dpkt.Packet):
            if isinstance(layer, ip.IP | ip6.IP6):
                network, uncaptured = layer, max(_stated_bytes(layer) - len(layer), 0)
                if fragment := _fragment(layer, uncaptured):
                    if (payload := fragments.add(number, frame.time, fragment)) is None:
                        return fragment
                    layer = ip.IP.get_proto(network.p)(payload)
                    continue
                if uncaptured and isinstance(layer.data, bytes) and layer.p in _TRANSPORTS:
                    break
            elif isinstance(layer, udp.UDP) and (inner := _tunnelled(layer)):
                layer = _raw_ip(inner)
                continue
            elif isinstance(layer, tcp.TCP | udp.UDP) and network is not None:
                return _segment(number, frame.time, network, layer, uncaptured)
            layer = layer.data
        else:
            return None
    except _UNREADABLE:
        return None
    raise DecodeError("the capture keeps too little of a frame to read its TCP or UDP header")


def _stated_bytes(packet: Any) -> int:
    return int(packet.len if isinstance(packet, ip.IP) else packet.plen + _IP6_HEADER_BYTES)


def _fragment(packet: Any, uncaptured: int) -> IpFragment | None:
    """The packet as a fragment, if it is one of something that may hold TCP or UDP."""
    if isinstance(packet, ip.IP):
        name, offset, has_more = packet.id, packet.offset, packet.mf
    elif header := packet.extension_hdrs.get(ip.IP_PROTO_FRAGMENT):
        name, offset, has_more = header.id, header.frag_off, header.m_flag
    else:
        return None
    if not (offset or has_more) or packet.p not in (*_TRANSPORTS, *_TUNNELS):
        return None
    key = packet.src, packet.dst, packet.p, name
    return IpFragment(key, 8 * offset, bytes(packet.data), not (has_more or uncaptured))


def _tunnelled(datagram: Any) -> bytes:
    """The IP packet in a mobile network's GTP-U datagram, or nothing."""
    data: bytes = datagram.data
    if datagram.dport != _GTP_PORT or len(data) < 12 or data[1] != _GTP_USER_DATA:
        return b""
    at = 12 if data[0] & 7 else 8
    while data[0] & 4 and data[at - 1] and data[at]:
        at += 4 * data[at]
    return data[at:]


def _segment(
    number: int, time: datetime | None, network: Any, layer: Any, uncaptured: int
) -> TransportSegment:
    ends = Endpoint(network.src, layer.sport), Endpoint(network.dst, layer.dport)
    if isinstance(layer, udp.UDP):
        return TransportSegment(
            number, time, *ends, layer.data, max(layer.ulen - len(layer), uncaptured)
        )
    if layer.flags & tcp.TH_RST:
        return TransportSegment(number, time, *ends, b"", 0, layer.seq)
    opens, closes = bool(layer.flags & tcp.TH_SYN), bool(layer.flags & tcp.TH_FIN)
    acknowledged = layer.ack if layer.flags & tcp.TH_ACK else None
    sequence = (layer.seq + opens) % (1 << 32)
    return TransportSegment(
        number, time, *ends, layer.data, uncaptured, sequence, acknowledged, opens, closes
    )
