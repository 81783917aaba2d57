"""A telegram as `NAME value` lines."""

from __future__ import annotations

from decimal import Decimal
from functools import cache, partial

from etcs_codec.codec import Field, RadioMessage, Telegram
from etcs_codec.codec.compiled.source import joined
from etcs_codec.codec.compiled.visitor import (
    LISTED_BITS,
    RawWording,
    VisitedField,
    Visitor,
    visited,
    visits,
)
from etcs_codec.codec.tree import raw_text

VERSION_NAME = "SYSTEM_VERSION"


def listing_of(whole: Telegram | RadioMessage) -> str:
    """Raw values in wire order, after the system version where the fields do not tell it."""
    lines = "".join(visited(whole._parts(), _LISTINGS))
    return lines[1:] if whole._tells_version() else f"{VERSION_NAME} {whole.version}{lines}"


class _ListingVisitor(Visitor):
    """The source of a listing, in which each line follows its newline."""

    def _add(self, places: list[VisitedField]) -> None:
        parts = []
        for place in places:
            start = f"\n{place.variable.name} "
            if place.variable.bits <= LISTED_BITS and not place.scale:
                parts.append(self._looked_up(place, partial(_lines, start)))
            else:
                parts += [self._constant(start), place.raw]
        self._emit(f"add({joined(parts)})")

    def _add_opaque(self, field: str) -> None:
        self._emit(f"add({self._constant(_opaque_line)}({field}))")


@cache
def _lines(start: str, scale: Decimal | None) -> RawWording:
    return lambda raw: f"{start}{raw}"


def _opaque_line(field: Field) -> str:
    return f"\n{field.name} {raw_text(field)}"


_LISTINGS = visits(_ListingVisitor)
