"""Packets before they are built, and what a group's balises of one kind have to send."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from etcs_codec.codec import Packet, vocabulary
from etcs_codec.information.writing.raw import Values
from etcs_codec.track.plan import Case


@dataclass(eq=False, slots=True)
class Draft:
    """A packet's class name and keywords. `compromise` says what it had to give up to fit.

    The `Builder` fills in `bits` and `packet` when they are first wanted.
    """

    name: str
    values: Values
    compromise: str = ""
    bits: int = 0
    packet: Packet | None = None


@dataclass(slots=True)
class Load:
    """What the fixed balises of a group send between them, or the switchable ones in one case.

    Each telegram that holds any of `infill` has `reference`, packet 136, before it. Every
    telegram holds `in_each`.
    """

    plain: list[Draft] = field(default_factory=list)
    infill: list[Draft] = field(default_factory=list)
    reference: Draft | None = None
    in_each: list[Draft] = field(default_factory=list)

    @property
    def drafts(self) -> list[Draft]:
        return self.plain + self.infill


@dataclass(slots=True)
class Content:
    """A group's whole message, in every case. `restrictions` are for the balises kept for them."""

    fixed: Load = field(default_factory=Load)
    cases: dict[Case, Load] = field(default_factory=dict)
    restrictions: dict[Case, Load] = field(default_factory=dict)


class Builder:
    """Builds drafts in one system version.

    Groups are sized several times before they settle, so one packet is built for each shape of
    draft to learn its size, and the rest only at the end.
    """

    def __init__(self, system_version: str) -> None:
        self.vocabulary = vocabulary(system_version)
        self._bits: dict[Hashable, int] = {}

    def packet(self, draft: Draft) -> Packet:
        if draft.packet is None:
            draft.packet = getattr(self.vocabulary, draft.name)(**draft.values)
        return draft.packet

    def bits(self, draft: Draft) -> int:
        if not draft.bits:
            shape = (draft.name, *map(_shape, draft.values.values()))
            if shape not in self._bits:
                self._bits[shape] = self.packet(draft).bit_length
            draft.bits = self._bits[shape]
        return draft.bits


def _shape(value: object) -> Hashable:
    """What decides a value's size: a text's length, or the variables of a list's entries."""
    if isinstance(value, list):
        return tuple(map(_shape, value))
    if isinstance(value, dict):
        return len(value), *(_shape(each) for each in value.values() if isinstance(each, list))
    return len(value) if isinstance(value, Characters) else None


class Characters(str):
    """A keyword's value that is sent a character at a time, unlike the name of a special value."""
