"""Packets, telegrams and radio messages as `construct` Constructs, to embed in other formats."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import construct as c

from etcs_codec.codec.construct_parts import converted, part, slot_form
from etcs_codec.codec.dicts import from_dict
from etcs_codec.codec.framing import (
    NUMBER_BITS,
    end_packet,
    first_header,
    lacking,
    misplaced,
    unknown_version,
    version_slot,
)
from etcs_codec.codec.records import Packet, record_class
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Layout
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, version_for

__all__ = ["as_construct"]

_NUMBER = c.BitsInteger(NUMBER_BITS)


def as_construct(
    what: type[Packet] | type[Telegram] | type[RadioMessage],
    /,
    *,
    version: str | None = None,
    definitions: Definitions | None = None,
    in_bitwise: bool = False,
) -> Any:
    """A Construct for a packet's class, for `Telegram` or for `RadioMessage`.

    It parses to an object of that class. It builds from one, or from a dict: a packet's keywords,
    or what `to_dict` gives. It takes whole bytes; with `in_bitwise`, it takes just its own bits,
    and belongs inside `Bitwise` or `BitStruct`. A radio message needs `version`.
    """
    version = None if version is None else known_version(version)
    if what is Telegram:
        bits = _Rewinding(_telegram(version, definitions))
    elif what is RadioMessage:
        if version is None:
            raise UsageError("a radio message does not tell its system version: name it")
        bits = _Rewinding(_message(language(version, definitions)))
    elif isinstance(what, type) and issubclass(what, Packet) and what is not Packet:
        if version not in (None, what._layout.version):
            raise UsageError(f"this {what.__name__} is of version {what._layout.version}")
        bits = part(what._layout)
    else:
        raise UsageError(f"expected Telegram, RadioMessage or a packet's class, not {what!r}")

    def checked(given: Any) -> Any:
        if isinstance(given, Mapping):
            given = _from_mapping(what, given, version, definitions)
        if type(given) is not what:
            raise EncodeError(f"expected a {_described(what)}, not a {_described(type(given))}")
        if isinstance(given, Telegram | RadioMessage) and version not in (None, given.version):
            raise EncodeError(f"expected version {version}, not {given.version}")
        return given

    form = converted(bits, lambda found: found, checked)
    padding = b"\x01" if what is Telegram else b"\x00"
    return form if in_bitwise else c.Bitwise(c.Aligned(8, form, padding))


def _from_mapping(
    what: Any, given: Mapping[str, Any], version: str | None, definitions: Definitions | None
) -> Any:
    if issubclass(what, Packet):
        return what(**given)
    stated = {} if version is None else {"version": version}
    return from_dict({**stated, **given}, definitions=definitions)


def _described(cls: type) -> str:
    layout = getattr(cls, "_layout", None)
    return f"{cls.__name__} of version {layout.version}" if layout else cls.__name__


def _telegram(version: str | None, definitions: Definitions | None) -> Any:
    def header_ahead(stream: io.BytesIO, context: Any) -> Layout:
        slot = version_slot(first_header())
        code = _peek(stream, first_header().offsets[slot], slot_form(slot))
        told = version or version_for(code)
        if told is None:
            raise c.MappingError(unknown_version(code))
        if layout := _first_match(stream, language(told, definitions).headers()):
            return layout
        raise c.StreamError("the bits end within the header")

    def packet_ahead(stream: io.BytesIO, context: Any) -> Layout:
        header = context.header._layout
        return _packet_ahead(stream, language(header.version, definitions), header)

    def is_end(packet: Packet, packets: list[Packet], context: Any) -> Any:
        return packet._layout.number == context.header._layout.ends_with

    def built(telegram: Telegram) -> dict[str, Any]:
        end = record_class(end_packet(telegram.header._layout))()
        return {"header": telegram.header, "packets": [*telegram.packets, end]}

    struct = c.Struct(
        "header" / _AnyPart(header_ahead),
        "packets" / c.RepeatUntil(is_end, _AnyPart(packet_ahead)),
    )
    return converted(
        struct, lambda found: Telegram._of(found.header, tuple(found.packets[:-1])), built
    )


def _message(known: Language) -> Any:
    def header_ahead(stream: io.BytesIO, context: Any) -> Layout:
        number = _peek(stream, 0, _NUMBER)
        if layout := _first_match(stream, known.messages(number)):
            return layout
        raise c.MappingError(f"version {known.version} has no message {number}")

    def packet_ahead(stream: io.BytesIO, context: Any) -> Layout:
        return _packet_ahead(stream, known, context.header._layout)

    def unread(context: Any) -> Any:
        header = context.header
        return context._start + 8 * getattr(header, header._layout.length.key) - context._io.tell()

    def parsed(found: Any) -> RadioMessage:
        layout, packets = found.header._layout, tuple(found.packets or ())
        for place, packet in enumerate(packets):
            if cause := misplaced(layout, place, packet._layout):
                raise c.ValidationError(cause)
        if len(packets) < len(layout.required):
            raise c.ValidationError(lacking(layout, len(packets)))
        return RadioMessage._of(found.header, packets)

    def built(message: RadioMessage) -> dict[str, Any]:
        header = message.header
        assert header._layout.length is not None
        bits = sum(len(part(each._layout).build(each)) for each in (header, *message.packets))
        values = list(header._values)
        values[header._index[header._layout.length.key]] = -(-bits // 8)
        return {"header": header._of(tuple(values)), "packets": message.packets}

    # Less than a byte before the end is padding (8.4.4.5).
    packets = c.RepeatUntil(lambda _, __, context: unread(context) < 8, _AnyPart(packet_ahead))
    struct = c.Struct(
        "_start" / c.Tell,
        "header" / _AnyPart(header_ahead),
        "packets" / c.If(lambda context: unread(context) >= 8, packets),
        "_padding" / c.Padding(unread),
    )
    return converted(struct, parsed, built)


def _packet_ahead(stream: io.BytesIO, known: Language, header: Layout) -> Layout:
    layouts = known.packets(header.direction, _peek(stream, 0, _NUMBER))
    return _first_match(stream, layouts) or known.unknown_packet(header.direction)


def _peek(stream: io.BytesIO, offset: int, number: Any) -> int:
    start = stream.tell()
    stream.read(offset)
    raw: int = number.parse_stream(stream)
    stream.seek(start)
    return raw


def _first_match(stream: io.BytesIO, layouts: Sequence[Layout]) -> Layout | None:
    return next((each for each in layouts if _opening(each).parse_stream(stream)), None)


@cache
def _opening(layout: Layout) -> Any:
    """Looks at a layout's slots up to its last fixed value; parses to None unless all match."""
    last, offset = layout.marks[-1]
    fields = []
    for slot in layout.offsets:
        fields.append(slot.key / slot_form(slot))
        if slot is last:
            break
        if slot is layout.length and layout.kind == "packet":
            # A shorter packet cannot hold that value, and what follows it is another's.
            fields.append(c.Check(c.this[slot.key] >= offset + last.variable.bits))
    return c.Peek(c.Struct(*fields))


class _AnyPart(c.Construct):  # type: ignore[misc]
    """A Switch among headers or packets, on the bits ahead or on the record to build."""

    def __init__(self, layout_ahead: Callable[[io.BytesIO, Any], Layout]) -> None:
        super().__init__()
        self._layout_ahead = layout_ahead

    def _parse(self, stream: io.BytesIO, context: Any, path: str) -> Any:
        layout = self._layout_ahead(stream, context)
        return part(layout)._parsereport(stream, context, f"{path} -> {layout.label}")

    def _build(self, record: Any, stream: Any, context: Any, path: str) -> Any:
        return part(record._layout)._build(record, stream, context, path)


class _Rewinding(c.Subconstruct):  # type: ignore[misc]
    """A wrapper that lets its parser look ahead, which the stream of `Bitwise` does not."""

    def _parse(self, stream: Any, context: Any, path: str) -> Any:
        return self.subcon._parsereport(_Recording(stream), context, path)


class _Recording(io.BytesIO):
    """What has been read from `source`, which is read no further than is asked."""

    def __init__(self, source: Any) -> None:
        super().__init__()
        self._source = source

    def read(self, size: int | None = 0, /) -> bytes:
        at = self.tell()
        missing = at + (size or 0) - self.seek(0, io.SEEK_END)
        if missing > 0:
            self.write(self._source.read(missing))
        self.seek(at)
        return super().read(size)
