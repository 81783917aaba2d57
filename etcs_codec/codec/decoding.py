"""From bits to a telegram."""

from __future__ import annotations

from functools import cache, partial
from typing import TYPE_CHECKING, Any

from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.capacity import AIR_BITS
from etcs_codec.codec.compiled import Reader, reader_for
from etcs_codec.codec.framing import (
    NUMBER_BITS,
    choose,
    first_header,
    peek,
    unknown_version,
    version_slot,
)
from etcs_codec.codec.records import record_class
from etcs_codec.codec.telegram import Telegram
from etcs_codec.codec.trace import Tracer
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, Direction, Layout, Slot
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, version_for

if TYPE_CHECKING:
    from bitstring import Bits


class PacketReaders:
    """The packet readers: `by_number` compiles each when its number is first met."""

    def __init__(self, known: Language, direction: Direction) -> None:
        self._language, self._direction = known, direction
        numbers = range(1 << NUMBER_BITS)
        self.by_number: list[Reader] = [partial(self._read_first, number) for number in numbers]

    def layout(self, number: int, value: int, unread: int) -> Layout:
        unknown = self._language.unknown_packet(self._direction)
        assert unknown.length is not None
        length_at = unknown.offsets[unknown.length]
        length = peek(value, unread, unknown.length, length_at) or 0

        def raw_at(slot: Slot, offset: int) -> int | None:
            # Beyond the packet's own length lies the next packet.
            is_beyond = offset > length_at and offset + slot.variable.bits > length
            return None if is_beyond else peek(value, unread, slot, offset)

        return choose(self._language.packets(self._direction, number), raw_at) or unknown

    def only_layout(self, number: int) -> Layout | None:
        """The number's layout, if the number alone tells it."""
        layouts = self._language.packets(self._direction, number)
        return layouts[0] if len(layouts) == 1 and len(layouts[0].marks) == 1 else None

    def _read_first(self, number: int, value: int, unread: int) -> tuple[Any, int]:
        def choosing(value: int, unread: int) -> tuple[Any, int]:
            return reader_for(record_class(self.layout(number, value, unread)))(value, unread)

        layout = self.only_layout(number)
        self.by_number[number] = reader_for(record_class(layout)) if layout else choosing
        return self.by_number[number](value, unread)


packet_readers = cache(PacketReaders)


_Frame = tuple[Layout, Reader, PacketReaders, int | None]
"""A header's layout and reader, the readers of its packets, and the closing packet's number."""


class _Frames:
    """How to read a telegram, by its opening bits: those that tell version and medium."""

    def __init__(self, version: str | None, definitions: Definitions | None) -> None:
        self._version = None if version is None else known_version(version)
        self._definitions = definitions
        header = first_header()
        self._slot = version_slot(header)
        telling = [self._slot, *(slot for slot, _ in header.marks)]
        self.opening_bits = max(header.offsets[slot] + slot.variable.bits for slot in telling)
        self.met: list[_Frame | None] = [None] * (1 << self.opening_bits)

    def meet(self, opening: int) -> _Frame:
        def raw_at(slot: Slot, offset: int) -> int:
            return peek(opening, self.opening_bits, slot, offset) or 0

        code = raw_at(self._slot, first_header().offsets[self._slot])
        version = self._version or version_for(code)
        if version is None:
            fields = list(_traced_opening(opening, self.opening_bits).partial)
            at = next(at for at, field in enumerate(fields) if field.name == self._slot.key)
            cause = unknown_version(code)
            raise DecodeError(cause, fields[at].path, fields[at].offset, fields[: at + 1])
        known = language(version, self._definitions)
        header = choose(known.headers(), raw_at)
        assert header is not None
        readers = packet_readers(known, DOWN)
        frame = header, reader_for(record_class(header)), readers, header.ends_with
        self.met[opening] = frame
        return frame


frames_for = cache(_Frames)
_new = object.__new__


def decode(
    data: str | bytes | bytearray | memoryview | Bits,
    *,
    version: str | None = None,
    definitions: Definitions | None = None,
) -> Telegram:
    """The balise telegram or loop message in these user bits: hex, bytes or Bits.

    The header tells the system version, unless `version` does. Bits after packet 255 are not
    read. Spare values and unknown packets decode; wrong structure raises `DecodeError`.
    """
    value, length = to_integer(data)
    try:
        return decode_integer(value, length, version, definitions)
    except DecodeError as error:
        if not _looks_shaped(value, length):
            raise
        hint = "; these look like shaped bits, which `airgap.unshape` turns into user bits"
        raise DecodeError(error.cause + hint, error.path, error.bit_offset, error.partial) from None


def _looks_shaped(value: int, length: int) -> bool:
    """Whether the bits have a shaped telegram's length and control bits (Subset-036 4.3.1.2)."""
    paddings = (length - bits for bits in AIR_BITS.values())
    return any(0 <= pad < 8 and value >> pad + 107 & 7 in (0b001, 0b110) for pad in paddings)


def decode_integer(
    value: int, length: int, version: str | None, definitions: Definitions | None
) -> Telegram:
    frames = frames_for(version, definitions)
    after_opening = length - frames.opening_bits
    if after_opening < 0:
        raise _traced_opening(value, length)
    opening = value >> after_opening
    layout, read_header, readers, end = frames.met[opening] or frames.meet(opening)
    packets = []
    try:
        header, unread = read_header(value, length)
        while (number := value >> unread - NUMBER_BITS & 255) != end:
            packet, unread = readers.by_number[number](value, unread)
            packets.append(packet)
    except ValueError:
        pass
    else:
        telegram = _new(Telegram)
        telegram._header, telegram._packets = header, tuple(packets)
        telegram._bit_length = length - unread + NUMBER_BITS
        return telegram
    raise _traced(value, length, [layout, *(packet._layout for packet in packets)], readers)


def _traced(value: int, length: int, sound: list[Layout], readers: PacketReaders) -> DecodeError:
    """The error that follows the header and packets that were read."""
    tracer = Tracer(value, length)
    for layout in sound:
        tracer.read(layout)
    unread = length - tracer.position
    if unread >= NUMBER_BITS:
        tracer.read(readers.layout(value >> unread - NUMBER_BITS & 255, value, unread))
    end = sound[0].ends_with
    cause = f"the telegram ends without packet {end}: needs {NUMBER_BITS} bits, {unread} left"
    return tracer.error(cause, "NID_PACKET")


def _traced_opening(value: int, length: int) -> DecodeError:
    """The error of reading a header from bits that are too few for one."""
    try:
        Tracer(value, length).read(first_header())
    except DecodeError as error:
        return error
    raise AssertionError("a header is longer than its opening")
