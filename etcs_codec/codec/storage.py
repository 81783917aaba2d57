"""What headers, packets and list entries have in common: immutable values behind names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self

from etcs_codec.language.layout import Layout, Member, Node, Repeat, Rest, Slot


class Record:
    """A header, packet or entry.

    `_values` lines up with `_members`, with None for what is unsent.
    """

    __slots__ = ("_values",)
    _values: tuple[Any, ...]
    _layout: ClassVar[Layout]
    _body: ClassVar[tuple[Node, ...]]
    _members: ClassVar[tuple[Member, ...]]
    _index: ClassVar[Mapping[str, int]]
    """Each key, under every name that it has, and its place in `_values`."""
    _entry_classes: ClassVar[Mapping[Repeat, type[Record]]]

    @classmethod
    def _of(cls, values: tuple[Any, ...]) -> Self:
        """A record of values that are known to be sound."""
        record = object.__new__(cls)
        record._values = values
        return record

    def _odd_lengths(self) -> dict[str, int]:
        """The inner lengths that were decoded with other values than building would give them.

        They stay among the keywords, so that a copy is refused rather than sent with another.
        """
        return {}

    def _keywords(self) -> dict[str, Any]:
        """The keywords that build this record."""
        return {
            member.key: value
            for member, value in zip(self._members, self._values, strict=True)
            if value is not None and not is_computed(member)
        } | self._odd_lengths()

    def _as_dict(self) -> dict[str, Any]:
        plain = {
            member.key: _jsonable(member, value)
            for member, value in zip(self._members, self._values, strict=True)
            if value is not None and not (isinstance(member, Slot) and member.variable.length)
        }
        return plain | self._odd_lengths() if self._layout.plain_lengths else plain

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._values == self._values

    def __hash__(self) -> int:
        return hash((type(self), self._values))

    def __repr__(self) -> str:
        # The repr of long Bits is cut short, so opaque data is shown as text.
        opaque = {m.key: self._as_dict()[m.key] for m in self._members if isinstance(m, Rest)}
        keywords = ", ".join(f"{key}={v!r}" for key, v in (self._keywords() | opaque).items())
        return f"{type(self).__qualname__}({keywords})"

    if TYPE_CHECKING:
        # A decoded packet's class is known only when the program runs.
        def __getattr__(self, name: str) -> Any: ...


def is_computed(member: Member) -> bool:
    return isinstance(member, Slot) and (member.fixed is not None or bool(member.variable.length))


def _jsonable(member: Member, value: Any) -> Any:
    if isinstance(member, Rest):
        return f"0b{value.bin}"
    if isinstance(member, Slot):
        # As text, a telephone number stays legible, and whole in readers that have only doubles.
        return member.variable.digits(value) if member.variable.form == "digits" else value
    if member.entry is not None:
        return [entry._as_dict() for entry in value]
    return value if member.is_text else [_jsonable(member.item, item) for item in value]
