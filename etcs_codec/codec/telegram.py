"""Telegrams and radio messages: a header and packets, and their way to bits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Self, TypeVar, overload

from etcs_codec.codec.bits import MOST_BITS, to_bits
from etcs_codec.codec.compiled import writer_for
from etcs_codec.codec.compiled.fields import FIELDS, SPARES
from etcs_codec.codec.compiled.source import Memo
from etcs_codec.codec.compiled.tree import tree_of
from etcs_codec.codec.compiled.visitor import visited
from etcs_codec.codec.field import Field
from etcs_codec.codec.framing import NUMBER_BITS, end_packet, lacking, misplaced, version_slot
from etcs_codec.codec.lookup import field_named
from etcs_codec.codec.notebook import fields_table
from etcs_codec.codec.overrides import overridden
from etcs_codec.codec.records import Header, Packet, record_class
from etcs_codec.codec.storage import Record
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.language.versions import version_for

if TYPE_CHECKING:
    from bitstring import Bits

    from etcs_codec.codec.header_types import MessageHeader, TelegramHeader

JSON_FORMAT = 1
_Wanted = TypeVar("_Wanted", bound=Packet)
_TOLD_VERSIONS = Memo(version_for)
_VERSION_PLACES: Memo[type[Header], int] = Memo(
    lambda cls: cls._index[version_slot(cls._layout).key]
)
_END_PACKETS: Memo[type[Header], Record] = Memo(
    lambda cls: record_class(end_packet(cls._layout))._of((cls._layout.ends_with,))
)


class _Transmission:
    __slots__ = ("_bit_length", "_header", "_packets")
    _header: Header
    _packets: tuple[Packet, ...]
    _bit_length: int | None
    """The length in bits; None until it is known."""

    @classmethod
    def _of(cls, header: Header, packets: tuple[Packet, ...]) -> Self:
        transmission = object.__new__(cls)
        transmission._header, transmission._packets, transmission._bit_length = (
            header,
            packets,
            None,
        )
        return transmission

    @property
    def header(self) -> Header:
        """The variables that precede the packets, each an attribute with its raw value."""
        return self._header

    @property
    def packets(self) -> tuple[Packet, ...]:
        """The packets in wire order. A telegram's closing packet 255 is implied, not listed."""
        return self._packets

    @property
    def version(self) -> str:
        """The system version whose layouts it has."""
        return self._header._layout.version

    @property
    def bit_length(self) -> int:
        """How many bits `encode` gives."""
        if self._bit_length is None:
            self._bit_length = self._integer()[1]
        return self._bit_length

    def fields(self) -> tuple[Field, ...]:
        """Every field in wire order."""
        return tuple(visited(self._parts(), FIELDS))

    def field(self, name: str) -> Field | None:
        """The field at a path such as `packet 21, Q_SCALE`, or the first of a name such as NID_BG.

        None if it is not sent. Raises `UsageError` for a name that none of its parts has.
        """
        return field_named(name, self.fields(), self._parts())

    @overload
    def packet(self, which: type[_Wanted], /) -> _Wanted | None: ...
    @overload
    def packet(self, which: int, /) -> Packet | None: ...
    def packet(self, which: int | type[Packet], /) -> Packet | None:
        """The first packet of this number or class, such as 5 or `v2_1.Linking`, or None.

        Raises `UsageError` if the packet is there, but the class is of another system version.
        """
        if isinstance(which, type) and issubclass(which, Packet):
            for packet in self._packets:
                if isinstance(packet, which):
                    return packet
                if type(packet).__name__ == which.__name__:
                    cause = f"its {which.__name__} is of version {self.version}"
                    raise UsageError(f"{cause}: ask by that version's class, or by number")
            return None
        if not hasattr(which, "__index__"):
            raise UsageError(f"expected a packet's number or class, not {which!r}")
        return next((packet for packet in self._packets if packet._values[0] == which), None)

    def replace(
        self, *, header: Header | None = None, packets: Iterable[Packet] | None = None
    ) -> Self:
        """A copy with another header or other packets. Lengths are computed afresh."""
        transmission = self._assemble(
            self._header if header is None else header,
            self._packets if packets is None else tuple(packets),
        )
        # What was decoded may break a rule of building, and stays as it is.
        transmission._check_built(self)
        return transmission

    @classmethod
    def _assemble(cls, header: Header, packets: tuple[Packet, ...]) -> Self:
        raise NotImplementedError

    def _check_built(self, original: Self | None) -> None:
        """Refuse what decodes but must not be built, unless `original` had it already."""
        raise NotImplementedError

    def hex(self) -> str:
        """The bits as lower-case hex, padded to bytes with 1 bits (a radio message: 0 bits)."""
        value, length = self._integer()
        padding = -length % 8
        return ((value + 1 << padding) - 1).to_bytes((length + padding) // 8).hex()

    def __bytes__(self) -> bytes:
        return bytes.fromhex(self.hex())

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, without the lengths and counters, which are computed."""
        return {
            "format": JSON_FORMAT,
            **({} if self._tells_version() else {"version": self.version}),
            "header": self._header._as_dict(),
            "packets": [packet._as_dict() for packet in self._packets],
        }

    def _tells_version(self) -> bool:
        return False

    def _spare_fields(self) -> tuple[Field, ...]:
        """The spare values and the numbers of unknown packets."""
        if not visited(self._parts(), SPARES):
            return ()
        return tuple(field for field in self.fields() if field.spare)

    def _packet_numbers(self) -> list[int]:
        return [packet._values[0] for packet in self._packets]

    def _parts(self) -> tuple[Record, ...]:
        """All that is sent, in order."""
        return self._header, *self._packets

    def _written(self) -> int:
        """The header and the packets, behind a leading 1 that keeps their length."""
        value = writer_for(type(self._header))(self._header._values, 1)
        for packet in self._packets:
            value = writer_for(type(packet))(packet._values, value)
        return value

    def _integer(self) -> tuple[int, int]:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return False
        return (other._header, other._packets) == (self._header, self._packets)

    def __hash__(self) -> int:
        return hash((self._header, self._packets))

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (self._header, self._packets)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._header!r}, {list(self._packets)!r})"

    def __str__(self) -> str:
        return "".join(tree_of(self._parts()))[:-1]

    def _repr_html_(self) -> str:
        caption = f"{self._header.title}, version {self.version}, {self.bit_length} bits"
        return fields_table(caption, self.fields())


class Telegram(_Transmission):
    """A balise telegram or a loop message. It may be too long to send: `fit` tells."""

    __slots__ = ()

    def __new__(cls, header: Header, packets: Iterable[Packet] = ()) -> Self:
        telegram = cls._assemble(header, tuple(packets))
        telegram._check_built(None)
        return telegram

    if TYPE_CHECKING:

        @property
        def header(self) -> TelegramHeader: ...

    def _check_built(self, original: Self | None) -> None:
        told = self._told_version()
        was = original and (original._told_version(), original.version)
        if told not in (None, self.version) and (told, self.version) != was:
            cause = f"says version {told}, but the header is of version {self.version}"
            hint = "; `to_version` converts a telegram"
            raise EncodeError(cause + hint, f"header, {version_slot(self._header._layout).key}")

    @classmethod
    def _assemble(cls, header: Header, packets: tuple[Packet, ...]) -> Self:
        _check_parts(header, "header", packets)
        for packet in packets:
            if packet._layout.number == header._layout.ends_with:
                raise EncodeError("is implied; leave it out", packet._layout.label)
        if sum(packet.bit_length for packet in packets) > MOST_BITS - 1024:
            raise EncodeError(f"the packets are beyond the limit of {MOST_BITS - 1024:,} bits")
        return cls._of(header, packets)

    def _told_version(self) -> str | None:
        header = self._header
        return _TOLD_VERSIONS[header._values[_VERSION_PLACES[type(header)]]]

    def _tells_version(self) -> bool:
        return self._told_version() == self.version

    def _parts(self) -> tuple[Record, ...]:
        return self._header, *self._packets, _END_PACKETS[type(self._header)]

    def _integer(self) -> tuple[int, int]:
        value = self._written() << NUMBER_BITS | (self._header._layout.ends_with or 0)
        length = value.bit_length() - 1
        return value ^ 1 << length, length


class RadioMessage(_Transmission):
    """A radio message. Its `header` holds every variable that precedes the packets."""

    __slots__ = ()

    def __new__(cls, header: Header, packets: Iterable[Packet] = ()) -> Self:
        message = cls._assemble(header, tuple(packets))
        message._check_built(None)
        return message

    if TYPE_CHECKING:

        @property
        def header(self) -> MessageHeader: ...

    def _check_built(self, original: Self | None) -> None:
        layout = self._header._layout
        kept = original._packets if original and original._header._layout is layout else ()
        for packet in self._packets[len(layout.required) :]:
            own = packet._layout
            if packet in kept:
                continue
            if own.number not in (None, *layout.optional) and not own.definitions.files:
                cause = f"{layout.label} may not carry it in version {layout.version}"
                raise EncodeError(cause, own.label)

    @classmethod
    def _assemble(cls, header: Header, packets: tuple[Packet, ...]) -> Self:
        _check_parts(header, "message", packets)
        layout = header._layout
        for place, packet in enumerate(packets):
            if cause := misplaced(layout, place, packet._layout):
                raise EncodeError(cause, packet._layout.label)
        if len(packets) < len(layout.required):
            raise EncodeError(lacking(layout, len(packets)))
        assert layout.length is not None
        at, most = header._index[layout.length.key], layout.length.variable.highest

        def with_length(length: int) -> Header:
            return header._of((*header._values[:at], length, *header._values[at + 1 :]))

        length = cls._of(with_length(0), packets).bit_length // 8
        if length > most:
            cause = f"the message takes {length} bytes; {most} is the most"
            raise EncodeError(cause, f"{layout.label}, {layout.length.key}")
        return cls._of(with_length(length), packets)

    def _integer(self) -> tuple[int, int]:
        value = self._written()
        length = value.bit_length() - 1
        # L_MESSAGE counts the padding, so it is part of the message (8.4.4.2.1).
        padding = -length % 8
        return (value ^ 1 << length) << padding, length + padding


def encode(telegram: Telegram | RadioMessage, *, override: Mapping[Any, int] | None = None) -> Bits:
    """A telegram's bits, unpadded; a radio message's, with the padding that L_MESSAGE counts.

    `override` puts raw values, right or wrong, in the place of fields, and moves no other bit:
    `{"packet 21, L_PACKET": 55}`. A key is a `Field.path`, or one of `telegram.fields()` where
    two packets share the path.
    """
    if not isinstance(telegram, _Transmission):
        raise UsageError(f"expected a Telegram or a RadioMessage, not {type(telegram).__name__}")
    if not override:
        return to_bits(*telegram._integer())
    return to_bits(*overridden(*telegram._integer(), telegram.fields(), override))


def _check_parts(header: Header, kind: str, packets: tuple[Packet, ...]) -> None:
    if not isinstance(header, Header) or header._layout.kind != kind:
        wanted = "a BaliseHeader or LoopHeader" if kind == "header" else "a message's variables"
        raise EncodeError(f"expected {wanted}, not {type(header).__name__}")
    layout = header._layout
    for at, packet in enumerate(packets):
        if not isinstance(packet, Packet):
            raise EncodeError(f"expected a packet, not {type(packet).__name__}", f"packets[{at}]")
        own = packet._layout
        if own.version != layout.version:
            cause = f"is of version {own.version}, but the header of {layout.version}"
            raise EncodeError(cause, own.label)
        if own.direction != layout.direction:
            raise EncodeError(f"goes from {own.direction}, not {layout.direction}", own.label)
