"""The radio messages among a chunk's items. Each is decoded alone, and then read in columns."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np

from etcs_codec.batch.framing import BitSpans, Located
from etcs_codec.batch.inputs import Chunk, detached
from etcs_codec.batch.stream import Array, Cursor, Stream
from etcs_codec.batch.walk import Walk
from etcs_codec.codec import RadioMessage, decode_radio, layout_of
from etcs_codec.codec.compiled import writer_for
from etcs_codec.codec.framing import NUMBER_BITS
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

_LENGTH_BITS = 10
_TRACK_TO_TRAIN = 0x80
"""Q_UPDOWN in a telegram's first byte."""
_NOT_A_TELEGRAM = (
    "not a balise telegram; for a radio message, as its length suggests, use radio=True"
)


def take_messages(
    items: list[Any],
    chunk: Chunk,
    *,
    radio: bool,
    version: str | None,
    definitions: Definitions | None,
) -> dict[int, RadioMessage]:
    """The messages by their rows, which the chunk then holds no bits for.

    Bits that state their own length as a message does are never left to be read as a telegram
    from the train: without `radio` they are refused.
    """
    messages = {row: items[row] for row in chunk.refused if isinstance(items[row], RadioMessage)}
    cursor = Cursor(chunk.stream, chunk.starts)
    numbers, bits = cursor.read(0, NUMBER_BITS), chunk.ends - chunk.starts
    has_length = cursor.read(NUMBER_BITS, _LENGTH_BITS) == (bits + 7) // 8
    is_no_telegram = numbers < _TRACK_TO_TRAIN
    suspects = (has_length | is_no_telegram) if radio else (has_length & is_no_telegram)
    for row in np.flatnonzero(suspects & (bits >= NUMBER_BITS)).tolist():
        if not _is_message_number(int(numbers[row]), definitions):
            continue
        chunk.ends[row] = chunk.starts[row]
        if not radio:
            chunk.refused[row] = DecodeError(_NOT_A_TELEGRAM)
            continue
        try:
            messages[row] = decode_radio(items[row], version=version, definitions=definitions)
        except DecodeError as error:
            chunk.refused[row] = detached(error)
    return dict(sorted(messages.items()))


@cache
def _is_message_number(number: int, definitions: Definitions | None) -> bool:
    return any(language(version, definitions).messages(number) for version in system_versions())


def locate_messages(messages: dict[int, RadioMessage]) -> list[tuple[Located, dict[str, Array]]]:
    """The messages' headers and packets by layout, with the columns that no variable gives."""
    places: dict[Layout, list[tuple[int, int, int, int]]] = defaultdict(list)
    octets, first = [], 0
    for row, message in messages.items():
        start = first + _header_bits(message)
        places[layout_of(message.header)].append((row, 0, first, start))
        for place, packet in enumerate(message.packets):
            places[layout_of(packet)].append((row, place, start, start + packet.bit_length))
            start += packet.bit_length
        octets.append(bytes.fromhex(message.hex()))
        first += message.bit_length
    stream, located = Stream(octets), []
    for layout, rows in places.items():
        spans = BitSpans(*np.array(rows).T.copy())
        remarks = {}
        if layout.kind == "message":
            remarks["version"] = np.full(len(rows), layout.version)
            remarks["bit_length"] = np.array([messages[row].bit_length for row, *_ in rows])
        walk = Walk(stream, layout.body, spans.starts, spans.ends)
        located.append((Located(layout, spans, walk), remarks))
    return located


def _header_bits(message: RadioMessage) -> int:
    return writer_for(type(message.header))(message.header._values, 1).bit_length() - 1
