"""Which packet is which, for the rules about the language itself."""

from __future__ import annotations

from etcs_codec.codec import Packet
from etcs_codec.codec import layout_of as layout_of
from etcs_codec.information.identity import GroupId
from etcs_codec.language.layout import DOWN

UNKNOWN_LRBG = (1 << 24) - 1


def number_of(packet: Packet) -> int | None:
    """The number of a track-to-train packet that its system version knows; None for any other."""
    layout = layout_of(packet)
    return layout.number if layout.direction == DOWN else None


def is_version_1(packet: Packet) -> bool:
    """Whether a packet is of system version 1.x."""
    return packet.version.startswith("1.")


def lrbg(nid_lrbg: int) -> GroupId:
    """The group that a NID_LRBG names."""
    return GroupId(*divmod(nid_lrbg, 1 << 14))
