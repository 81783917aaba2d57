"""Which header, version and layout apply, and which packets a message may hold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from etcs_codec.codec.building import VERSION_VARIABLE
from etcs_codec.codec.compiled import writer_for
from etcs_codec.codec.storage import Record
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, Layout, Slot
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions, version_name

NUMBER_BITS = 8
"""The width of NID_PACKET and NID_MESSAGE."""
_RADIO_MEDIA = {"rbc", "riu"}


@cache
def first_header() -> Layout:
    """A header to read the bits that tell version and medium, which all headers share."""
    return language(system_versions()[0]).headers()[0]


def version_slot(header: Layout) -> Slot:
    return next(slot for slot in header.offsets if slot.variable.canonical == VERSION_VARIABLE)


@cache
def end_packet(header: Layout) -> Layout:
    assert header.ends_with is not None
    return language(header.version).packets(DOWN, header.ends_with)[0]


def choose(layouts: Sequence[Layout], raw_at: Callable[[Slot, int], object]) -> Layout | None:
    """The first layout whose fixed values are what `raw_at(slot, offset)` finds."""
    for layout in layouts:
        if all(raw_at(slot, offset) == slot.fixed for slot, offset in layout.marks):
            return layout
    return None


def claimant(known: Language, cls: type[Record], values: tuple[Any, ...]) -> Layout | None:
    """A user's layout that fixes more than this class does, and would read these values."""
    layout = cls._layout
    if layout.number is None:
        return None
    is_packet = layout.kind == "packet"
    rivals = (
        known.packets(layout.direction, layout.number)
        if is_packet
        else known.messages(layout.number)
    )
    if rivals[0] is layout:
        return None
    # A message's length is not known yet.
    sent = (
        0 if m is layout.length and v is None else v
        for m, v in zip(cls._members, values, strict=True)
    )
    bits = writer_for(cls)(tuple(sent), 1)
    chosen = choose(rivals, lambda slot, at: peek(bits, bits.bit_length() - 1, slot, at))
    return None if chosen is layout else chosen


def peek(value: int, unread: int, slot: Slot, offset: int) -> int | None:
    """The bits of a slot that lies `offset` bits into the unread ones; None past the end."""
    below = unread - offset - slot.variable.bits
    return None if below < 0 else value >> below & (1 << slot.variable.bits) - 1


def unknown_version(code: int) -> str:
    return (
        f"{code} means system version {version_name(code)}, which is not known; "
        "name the version to read it as"
    )


def misplaced(message: Layout, place: int, packet: Layout) -> str | None:
    """Why this packet cannot be the message's packet at `place`, counted from 0, if it cannot."""
    if packet.length is None and not _RADIO_MEDIA & set(packet.media):
        return f"{packet.title} is never sent by radio"
    if place < len(message.required):
        if packet.number not in message.required[place]:
            return lacking(message, place)
    elif not message.optional:
        return f"{message.label} takes no {'further ' if place else ''}packet"
    return None


def lacking(message: Layout, place: int) -> str:
    numbers = " or ".join(map(str, message.required[place]))
    return f"{message.label} needs packet {numbers} here"
