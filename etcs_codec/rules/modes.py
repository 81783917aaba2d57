"""What the national rules on modes share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from etcs_codec.codec import Packet
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.packets import ON_SIGHT, SHUNTING, layout_of
from etcs_codec.rules.rule import Problem

NATIONAL_SPEED = 127
"""In V_MAMODE."""


def areas(message: Message, mode: int, *, infill: bool | None = None) -> list[tuple[Packet, Any]]:
    """The entries of packet 80 for a mode, each after its packet."""
    packets = message.packets(80, infill=infill)
    return [
        (packet, area) for packet in packets for area in packet.profiles if mode == area.M_MAMODE
    ]


def has_on_sight(message: Message) -> bool:
    return bool(areas(message, ON_SIGHT))


def has_shunting(message: Message) -> bool:
    return bool(areas(message, SHUNTING))


def not_used(message: Message, *numbers: int) -> Iterator[Problem]:
    for packet in message.packets(*numbers):
        layout = layout_of(packet)
        yield Problem(
            phrase("{label} ({title}) is not used here", label=layout.label, title=layout.title),
            layout.label,
            "none",
        )
    message.need_whole()
