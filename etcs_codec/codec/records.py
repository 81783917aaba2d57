"""Headers, packets and list entries: a class for each, made from its layout."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Self

from etcs_codec.codec.building import build, rebuild
from etcs_codec.codec.compiled import writer_for
from etcs_codec.codec.compiled.fields import FIELDS
from etcs_codec.codec.distances import Steps, distances_in, outer_steps, steps_of
from etcs_codec.codec.field import Field
from etcs_codec.codec.framing import claimant
from etcs_codec.codec.help_text import ClassHelp
from etcs_codec.codec.lookup import entry_field, field_named
from etcs_codec.codec.notebook import fields_table
from etcs_codec.codec.storage import Record
from etcs_codec.errors import EncodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Direction, Layout, Member, Node, Repeat, Slot, members
from etcs_codec.language.loading import language


class _Built(Record):
    __slots__ = ()

    def __new__(cls, /, **keywords: Any) -> Self:
        if not hasattr(cls, "_layout"):
            raise TypeError(f"{cls.__name__} is a base class; use one from a module such as v2_1")
        return cls._of(build(cls, keywords))._checked()

    @property
    def version(self) -> str:
        """The system version whose layout it has."""
        return self._layout.version

    def replace(self, **changes: Any) -> Self:
        """A copy with other values. None removes a variable; implied qualifiers follow.

        If a distance is given as a measure, the other distances keep their metres, and Q_SCALE
        changes where it must. Replacing Q_SCALE with no measure keeps the raw values.
        """
        return self._of(rebuild(self, changes))._checked()

    def _checked(self) -> Self:
        """The record itself, unless its bits would decode as something else."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        layout = self._layout
        entries = type(self).__qualname__.split(".")[1:]
        return _restore, (layout.definitions, layout.version, layout.name, entries, self._values)


class Entry(_Built):
    """One entry of a packet's list, such as a link or a gradient.

    An entry that was taken from a packet keeps its metres when it is put into another.
    """

    __slots__ = ("_steps",)
    _steps: Steps

    def field(self, name: str) -> Field | None:
        """One of the entry's variables, with its value, unit and meaning; None if not sent."""
        return entry_field(self, name)

    def replace(self, **changes: Any) -> Self:
        """A copy with other values. A raw distance given here is in the next packet's scale."""
        entry = super().replace(**changes)
        given = distances_in(tuple(self._members[self._index[key]] for key in changes))
        entry._steps = {slot: step for slot, step in outer_steps(self).items() if slot not in given}
        return entry

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), tuple(map(outer_steps(self).get, distances_in(self._body)))

    def __setstate__(self, steps: tuple[Any, ...]) -> None:
        pairs = zip(distances_in(self._body), steps, strict=True)
        self._steps = {slot: step for slot, step in pairs if step}


class _Part(_Built):
    """A header or a packet."""

    __slots__ = ()

    @property
    def title(self) -> str:
        """The name of the header or packet in words, such as `Gradient profile`."""
        return self._layout.title

    @property
    def direction(self) -> Direction:
        """Which way it is sent: `track to train` or `train to track`."""
        return self._layout.direction

    def field(self, name: str) -> Field | None:
        """A field by its name, or by its path, as in `links[1].D_LINK`; None if it is not sent.

        A name that occurs only in a list gives its first use. An unknown one raises `UsageError`.
        """
        return field_named(name, self._fields(), [self])

    def _checked(self) -> Self:
        layout = self._layout
        if layout.definitions.files:
            known = language(layout.version, layout.definitions)
            if other := claimant(known, type(self), self._values):
                cause = f"these values would be read as {other.name}: build it as that"
                raise EncodeError(cause, layout.label)
        return self

    def _odd_lengths(self) -> dict[str, int]:
        if not self._layout.plain_lengths:
            return {}
        last = self._fields()[-1]
        held = {slot: getattr(self, slot.key) for slot in self._layout.plain_lengths}
        return {
            slot.key: length
            for slot, length in held.items()
            if length != self._layout.inner_length(slot, last.offset + last.width)
        }

    def _fields(self) -> tuple[Field, ...]:
        fields: list[Field] = []
        FIELDS[type(self)](self._values, 0, fields.append, None)
        # A message's header has no length until it has its packets.
        return tuple(field for field in fields if field.raw is not None)


class Header(_Part):
    """A telegram's header, or the variables of a radio message that precede its packets."""

    __slots__ = ()


class Packet(_Part):
    """A packet. Each variable is an attribute that holds the raw integer, or None if not sent."""

    __slots__ = ()

    @property
    def is_known(self) -> bool:
        """Whether its system version defines its number. An unknown packet is kept as bits."""
        return self._layout.number is not None

    @property
    def bit_length(self) -> int:
        """How many bits it takes, which is its L_PACKET."""
        if length := self._layout.length:
            stated: int = self._values[self._index[length.key]]
            return stated
        return writer_for(type(self))(self._values, 1).bit_length() - 1

    def fields(self) -> tuple[Field, ...]:
        """Every field in wire order, with offsets from the start of the packet."""
        return self._fields()

    def hex(self) -> str:
        """The packet alone, in lower case and whole bytes, padded with 0 bits."""
        return bytes(self).hex()

    def __bytes__(self) -> bytes:
        padding = -self.bit_length % 8
        value = writer_for(type(self))(self._values, 0) << padding
        return value.to_bytes((self.bit_length + padding) // 8)

    def _repr_html_(self) -> str:
        caption = f"Packet, version {self._layout.version}, {self.bit_length} bits"
        return fields_table(caption, self.fields())

    def _checked(self) -> Self:
        layout = self._layout
        if layout.number is None:
            number = self._values[0]
            for known in language(layout.version).packets(layout.direction, number):
                cause = f"version {layout.version} knows it: build it as {known.name}"
                raise EncodeError(cause, known.label)
        return super()._checked()


def layout_of(record: Record | type[Record]) -> Layout:
    """The definition of a header, packet or entry, or of its class, for this package's layers."""
    return record._layout


_classes: dict[Layout, type[Record]] = {}


def record_class(layout: Layout) -> type[Any]:
    """The one class of this layout: a subclass of Packet or Header."""
    if layout not in _classes:
        base = Packet if layout.kind == "packet" else Header
        # setdefault: threads that ask at once must end with the same class.
        _classes.setdefault(layout, _make_class(base, layout, layout.body, layout.name))
    return _classes[layout]


def _make_class(
    base: type[Record], layout: Layout, body: tuple[Node, ...], qualified: str
) -> type[Record]:
    held = tuple(members(body))
    index = {member.key: at for at, member in enumerate(held)}
    for at, member in enumerate(held):
        for key in member.other_keys if isinstance(member, Slot) else ():
            index.setdefault(key, at)
    entry_classes = {
        member: _make_class(Entry, layout, member.body, f"{qualified}.{member.entry}")
        for member in held
        if isinstance(member, Repeat) and member.entry
    }
    namespace = {
        **{key: _attribute(held[at], at) for key, at in index.items()},
        **{cls.__name__: cls for cls in entry_classes.values()},
        "__slots__": (),
        "__qualname__": qualified,
        "__module__": f"etcs_codec.v{layout.version.replace('.', '_')}",
        "__doc__": ClassHelp(),
        "_layout": layout,
        "_body": body,
        "_members": held,
        "_index": index,
        "_entry_classes": entry_classes,
    }
    return type(qualified.rpartition(".")[2], (base,), namespace)


def _attribute(member: Member, at: int) -> property:
    def with_steps(record: Record) -> Any:
        # Entries learn their scale as they are handed out, which costs decoding nothing.
        entries, steps = record._values[at], steps_of(record)
        for entry in entries or ():
            entry._steps = steps
        return entries

    has_distances = isinstance(member, Repeat) and member.entry and distances_in(member.body)
    get: Callable[[Record], Any] = with_steps if has_distances else lambda r: r._values[at]
    return property(get, doc=None if isinstance(member, Repeat) else member.variable.title)


def _restore(
    definitions: Definitions, version: str, name: str, entries: list[str], values: tuple[Any, ...]
) -> Any:
    cls = record_class(language(version, definitions).by_name[name])
    for entry in entries:
        cls = getattr(cls, entry)
    return cls._of(values)
