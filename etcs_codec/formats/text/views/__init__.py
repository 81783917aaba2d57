"""Telegrams as the commands show them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Protocol

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.codec.compiled.tree import tree_of
from etcs_codec.formats.plain import printable
from etcs_codec.formats.text.views.json_line import json_of
from etcs_codec.formats.text.views.listing import listing_of
from etcs_codec.formats.text.views.one_line import sender, summary
from etcs_codec.formats.text.views.room import capacity_note, sizes
from etcs_codec.formats.text.views.rows import CSV_HEADINGS, rows_by_record, rows_of

__all__ = [
    "CSV_HEADINGS",
    "VIEWS",
    "capacity_note",
    "json_of",
    "listing_of",
    "rows_of",
    "sender",
    "sizes",
    "summary",
]


class Origin(Protocol):
    """Where a telegram was found."""

    @property
    def file_name(self) -> str: ...
    @property
    def line_number(self) -> int | None: ...
    @property
    def place(self) -> str: ...


Decoded = Iterable[tuple[Origin, Telegram | RadioMessage]]


def _heading(origin: Origin, whole: Telegram | RadioMessage) -> str:
    line = f"{origin.place}: {summary(whole)}" if origin.line_number else summary(whole)
    return line if line.isprintable() else printable(line)


def _summaries(decoded: Decoded) -> Iterator[str]:
    for origin, whole in decoded:
        yield f"{_heading(origin, whole)}\n"


def _trees(decoded: Decoded) -> Iterator[str]:
    gap = ""
    for origin, whole in decoded:
        yield f"{gap}{_heading(origin, whole)}\n"
        yield from tree_of(whole._parts(), printable)
        gap = "\n"


def _listings(decoded: Decoded) -> Iterator[str]:
    gap = ""
    for _, whole in decoded:
        yield f"{gap}{listing_of(whole)}\n"
        gap = "\n"


def _json_lines(decoded: Decoded) -> Iterator[str]:
    for _, whole in decoded:
        yield f"{json_of(whole)}\n"


def _table(decoded: Decoded) -> Iterator[str]:
    for count, (origin, whole) in enumerate(decoded, 1):
        if count == 1:
            yield f"{CSV_HEADINGS}\n"
        yield from rows_by_record(whole._parts(), origin.file_name, origin.line_number, count)


VIEWS = {
    "text": _trees,
    "fields": _listings,
    "summary": _summaries,
    "json": _json_lines,
    "csv": _table,
}
"""Each gives whole lines, safe for a terminal, as soon as it has a telegram."""
