"""From bits to a radio message."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, NoReturn

from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.compiled import Reader, reader_for
from etcs_codec.codec.decoding import packet_readers
from etcs_codec.codec.field import Field
from etcs_codec.codec.framing import NUMBER_BITS, choose, lacking, misplaced, peek
from etcs_codec.codec.records import record_class
from etcs_codec.codec.telegram import RadioMessage
from etcs_codec.codec.trace import Tracer
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Layout
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

if TYPE_CHECKING:
    from bitstring import Bits


def decode_radio(
    data: str | bytes | bytearray | memoryview | Bits,
    *,
    version: str | None = None,
    definitions: Definitions | None = None,
) -> RadioMessage:
    """The radio message, of either direction, in these bits: hex, bytes or Bits.

    A message does not tell its system version. Without `version` it is read in all of them: if
    all that can read it agree, the newest is given, and if not, `DecodeError` says how they differ.
    """
    value, length = to_integer(data)
    if version is not None:
        return _MessageReading(value, length, language(version, definitions)).message()
    messages, errors = [], []
    for candidate in system_versions():
        try:
            messages.append(
                _MessageReading(value, length, language(candidate, definitions)).message()
            )
        except DecodeError as error:
            errors.append(error)
    if not messages:
        if length >= NUMBER_BITS and not any(error.partial for error in errors):
            number = value >> length - NUMBER_BITS
            raise DecodeError(f"no system version has a message {number}", "NID_MESSAGE")
        raise max(reversed(errors), key=lambda error: len(error.partial))
    _require_agreement(messages)
    return messages[-1]


def _require_agreement(messages: list[RadioMessage]) -> None:
    def sense(field: Field) -> object:
        meaning = field.spare if field._title else field.meaning
        return field._variable.canonical, field.width, meaning

    readings = [message.fields() for message in messages]
    for at, fields in enumerate(zip(*readings, strict=False)):
        senses: dict[object, tuple[Field, list[str]]] = {}
        for message, field in zip(messages, fields, strict=True):
            senses.setdefault(sense(field), (field, []))[1].append(message.version)
        if len(senses) > 1:
            ways = "; ".join(
                f"{field.name} of {field.width} bits"
                + (f" ({field.meaning})" if field.meaning else "")
                + f" in {', '.join(versions)}"
                for field, versions in senses.values()
            )
            cause = f"the system version is not known, and the readings differ: {ways}"
            raise DecodeError(cause, fields[-1].path, fields[-1].offset, readings[-1][:at])
    if len(set(map(len, readings))) > 1:
        cause = "the system version is not known, and the readings differ in where they end"
        shortest = min(readings, key=len)
        raise DecodeError(cause, partial=shortest)


@cache
def _messages(known: Language, number: int) -> tuple[Layout, ...]:
    return known.messages(number)


class _MessageReading:
    def __init__(self, value: int, length: int, known: Language) -> None:
        self._value, self._length, self._unread = value, length, length
        self._language = known
        self._parts: list[Any] = []

    def message(self) -> RadioMessage:
        layout = self._message_layout()
        assert layout.length is not None
        header = self._read(reader_for(record_class(layout))) or self._refuse(layout)
        self._parts.append(header)
        stated, found = getattr(header, layout.length.key), -(-self._length // 8)
        if stated != found:
            tracer = self._traced()
            field = tracer.fields[layout.body.index(layout.length)]
            raise tracer.error_at(field, f"says {stated} bytes, but there are {found}")
        readers = packet_readers(self._language, layout.direction)
        # Less than a byte before the end is padding (8.4.4.5).
        while self._unread + -self._length % 8 >= 8:
            number = self._number("NID_PACKET")
            packet = self._read(readers.by_number[number])
            own = packet._layout if packet else readers.layout(number, self._value, self._unread)
            if cause := misplaced(layout, len(self._parts) - 1, own):
                raise self._traced().error(cause, f"packet {number}")
            self._parts.append(packet or self._refuse(own))
        if len(self._parts) <= len(layout.required):
            raise self._traced().error(lacking(layout, len(self._parts) - 1), "NID_PACKET")
        message = RadioMessage._of(header, tuple(self._parts[1:]))
        message._bit_length = 8 * stated
        return message

    def _message_layout(self) -> Layout:
        number = self._number("NID_MESSAGE")
        layouts = _messages(self._language, number)
        layout = choose(layouts, lambda slot, at: peek(self._value, self._length, slot, at))
        if layout is None:
            cause = f"version {self._language.version} has no message {number}"
            raise DecodeError(cause, "NID_MESSAGE")
        return layout

    def _number(self, name: str) -> int:
        if self._unread < NUMBER_BITS:
            raise self._traced().error(f"needs {NUMBER_BITS} bits, {self._unread} left", name)
        return self._value >> self._unread - NUMBER_BITS & 255

    def _read(self, reader: Reader) -> Any:
        """The next header or packet, or None if its bits are wrong."""
        try:
            part, self._unread = reader(self._value, self._unread)
        except ValueError:
            return None
        return part

    def _refuse(self, layout: Layout) -> NoReturn:
        self._traced().read(layout)
        raise AssertionError("the tracer read what the compiled reader refused")

    def _traced(self) -> Tracer:
        tracer = Tracer(self._value, self._length)
        for part in self._parts:
            tracer.read(part._layout)
        return tracer
