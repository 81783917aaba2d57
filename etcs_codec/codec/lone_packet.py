"""Packets with no header before them, which leaves their direction and version to be told."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.compiled import reader_for
from etcs_codec.codec.decoding import packet_readers
from etcs_codec.codec.records import Packet, record_class
from etcs_codec.codec.trace import Tracer
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, UP, Direction
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

if TYPE_CHECKING:
    from bitstring import Bits

# With Q_DIR from the track, and without from the train (Subset-026 7.3.3.2)
_HEADER_BITS = (23, 21)
_MOST_PADDING_BITS = 7


def decode_packet(
    data: str | bytes | bytearray | memoryview | Bits,
    *,
    version: str | None = None,
    definitions: Definitions | None = None,
) -> Packet:
    """One packet with no header, of either direction, from hex, bytes or Bits.

    Without `version` it is read in all of them: if they agree, the newest is given. Raises
    `DecodeError`, also if more than padding follows the packet.
    """
    value, length = to_integer(data)
    packet = first_packet(value, length, version, definitions)
    left = length - packet.bit_length
    if left > _MOST_PADDING_BITS and value & (1 << left) - 1 not in (0, (1 << left) - 1):
        cause = f"{left} bits that are not padding follow the packet"
        raise DecodeError(cause, packet._layout.label, packet.bit_length, packet.fields())
    return packet


def packet_lengths(value: int, length: int) -> list[int]:
    """What L_PACKET may say, in either direction."""
    stated = [(value >> length - bits & 8191, bits) for bits in _HEADER_BITS if length >= bits]
    return [each for each, least in stated if each >= least]


def has_packet_length(value: int, length: int) -> bool:
    return any(0 <= length - each <= _MOST_PADDING_BITS for each in packet_lengths(value, length))


def first_packet(
    value: int, length: int, version: str | None, definitions: Definitions | None
) -> Packet:
    """The packet that the bits start with, if all versions that read it agree."""
    if length < 8:
        raise DecodeError(f"needs 8 bits, {length} left", "NID_PACKET")
    versions = system_versions() if version is None else [version]
    readings, errors = [], []
    for direction, candidate in product((DOWN, UP), versions):
        try:
            readings.append(_read(value, length, language(candidate, definitions), direction))
        except DecodeError as error:
            errors.append(error)
    # Only a known packet that fills its L_PACKET is proof enough to leave bits behind it.
    proved = [each for each in readings if each._layout.number is not None and each._layout.length]
    fitting = [each for each in readings if length - each.bit_length <= _MOST_PADDING_BITS]
    best = proved or [each for each in fitting if each._layout.number is not None] or fitting
    if not best and errors:
        raise max(errors, key=lambda error: len(error.partial))
    if not best:
        raise DecodeError(f"{length} bits are not one packet {value >> length - 8}, by its length")
    best = [each for each in best if each._layout.direction == best[0]._layout.direction]
    _require_agreement(best)
    return best[-1]


def _require_agreement(readings: list[Packet]) -> None:
    def senses(packet: Packet) -> list[tuple[object, ...]]:
        return [
            (each._variable.canonical, each.width, each.meaning) for each in packet.fields()[1:]
        ]

    newest = readings[-1]
    for other in readings:
        if senses(other) != senses(newest):
            versions = f"{other._layout.version} and {newest._layout.version}"
            cause = f"system versions {versions} read it differently; name the version"
            raise DecodeError(f"{newest._layout.label}: {cause}")


def _read(value: int, length: int, known: Language, direction: Direction) -> Packet:
    layout = packet_readers(known, direction).layout(value >> length - 8, value, length)
    try:
        packet: Packet = reader_for(record_class(layout))(value, length)[0]
    except ValueError:
        Tracer(value, length).read(layout)
        raise
    return packet
