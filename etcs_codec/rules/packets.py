"""Reading single packets, and wording what they hold."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from etcs_codec.codec import Header, Packet
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Authority
from etcs_codec.information.units import Spare, units_of
from etcs_codec.language.layout import DOWN, Layout
from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.trackside import number_text

TEXTS = (72, 73, 74, 76)
NOW = 32767
"""The D_LEVELTR of an order that is carried out at once."""
ON_SIGHT, SHUNTING = 0, 1
"""Values of M_MAMODE."""
UNKNOWN_LRBG = (1 << 24) - 1
_LEVELS = {0: "0", 2: "1", 3: "2", 4: "3"}


def layout_of(part: Packet | Header) -> Layout:
    return part._layout


def number_of(packet: Packet) -> int | None:
    """The number of a track-to-train packet that its system version knows; None for any other."""
    layout = packet._layout
    return layout.number if layout.direction == DOWN else None


def is_version_1(packet: Packet) -> bool:
    return packet._layout.version.startswith("1.")


def lrbg(nid_lrbg: int) -> GroupId:
    return GroupId(*divmod(nid_lrbg, 1 << 14))


def metres(packet: Packet, steps: int) -> float:
    """A distance of this packet, by its Q_SCALE."""
    try:
        return float(units_of(packet._layout.version, packet.Q_SCALE).metres(steps))
    except Spare:
        raise NotChecked("a spare Q_SCALE leaves the distances without meaning") from None


def authority_of(packet: Packet) -> Authority:
    """The extent of packet 15, which `Profiles` does not read. It has no signalled speed."""
    steps = sum(section.L_SECTION for section in packet.sections) + packet.L_ENDSECTION
    end = metres(packet, steps)
    danger_point = metres(packet, steps + packet.D_DP) if packet.Q_DANGERPOINT else None
    overlap = metres(packet, steps + packet.D_OL) if packet.Q_OVERLAP else None
    return Authority(float("inf"), end, packet.V_EMA * 5, (end,), danger_point, overlap)


def levels_of(packet: Packet) -> list[str]:
    """The levels of packet 41 or 46, highest priority first, as a line's `levels` spell them."""
    return [_level(entry) for entry in packet.levels]


def _level(entry: Any) -> str:
    if entry.NID_NTC is not None:
        return f"STM {entry.NID_NTC}"
    return _LEVELS.get(entry.M_LEVELTR, "spare")


def length(distance: float) -> str:
    """`250 m`, to the decimetre."""
    return "no end" if distance == float("inf") else f"{number_text(round(distance, 1))} m"


def speed(kmh: float) -> str:
    return f"{number_text(kmh)} km/h"


def listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items)) or "none"
