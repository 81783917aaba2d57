"""Telegrams as the commands show them."""

from __future__ import annotations

import datetime
import json
from collections.abc import Iterable, Iterator
from typing import Any, Protocol

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.codec.compiled.tree import tree_of
from etcs_codec.formats.plain import printable
from etcs_codec.formats.text.views.json_line import json_of
from etcs_codec.formats.text.views.listing import listing_of
from etcs_codec.formats.text.views.one_line import sender, summary
from etcs_codec.formats.text.views.room import capacity_note, sizes
from etcs_codec.formats.text.views.rows import (
    CSV_HEADINGS,
    STAMP_HEADINGS,
    cell,
    rows_by_record,
    rows_of,
)

__all__ = [
    "CSV_HEADINGS",
    "STAMP_HEADINGS",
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
    @property
    def time(self) -> datetime.datetime | datetime.time | None: ...
    @property
    def location_m(self) -> float | None: ...
    @property
    def source(self) -> str | None: ...


Decoded = Iterable[tuple[Origin, Telegram | RadioMessage]]


def stamp_text(origin: Origin) -> str:
    """The time, the location and the source, as far as they are known, each after a comma."""
    time, location_m, source = _stamps(origin).values()
    known = [
        f", time {time}" * (time is not None),
        f", location {location_m} m" * (location_m is not None),
        f", source {source}" * (source is not None),
    ]
    return printable("".join(known))


def stamp_json(origin: Origin, text: str) -> str:
    """A JSON object's text with the time, the location and the source at its end."""
    return f"{text[:-1]}, {json.dumps(_stamps(origin))[1:]}"


def stamp_cells(origin: Origin) -> str:
    """The cells under `STAMP_HEADINGS`."""
    return "".join(f"{cell(each)}," for each in _stamps(origin).values())


def stamp_comment(origin: Origin) -> str:
    """The time, location and source as a comment line before a listing, or nothing."""
    return f"# {text[2:]}\n" if (text := stamp_text(origin)) else ""


def _stamps(origin: Origin) -> dict[str, Any]:
    metres = origin.location_m
    return {
        "time": None if origin.time is None else origin.time.isoformat(),
        "location_m": metres if metres is None or metres % 1 else int(metres),
        "source": origin.source,
    }


def _heading(origin: Origin, whole: Telegram | RadioMessage, with_time: bool) -> str:
    line = f"{origin.place}: {summary(whole)}" if origin.line_number else summary(whole)
    if with_time:
        line += stamp_text(origin)
    return line if line.isprintable() else printable(line)


def _summaries(decoded: Decoded, with_time: bool = False) -> Iterator[str]:
    for origin, whole in decoded:
        yield f"{_heading(origin, whole, with_time)}\n"


def _trees(decoded: Decoded, with_time: bool = False) -> Iterator[str]:
    gap = ""
    for origin, whole in decoded:
        yield f"{gap}{_heading(origin, whole, with_time)}\n"
        yield from tree_of(whole._parts(), printable)
        gap = "\n"


def _listings(decoded: Decoded, with_time: bool = False) -> Iterator[str]:
    gap = ""
    for origin, whole in decoded:
        yield f"{gap}{stamp_comment(origin) if with_time else ''}{listing_of(whole)}\n"
        gap = "\n"


def _json_lines(decoded: Decoded, with_time: bool = False) -> Iterator[str]:
    for origin, whole in decoded:
        yield f"{stamp_json(origin, json_of(whole)) if with_time else json_of(whole)}\n"


def _table(decoded: Decoded, with_time: bool = False) -> Iterator[str]:
    for count, (origin, whole) in enumerate(decoded, 1):
        if count == 1:
            yield f"{STAMP_HEADINGS * with_time}{CSV_HEADINGS}\n"
        first = stamp_cells(origin) if with_time else ""
        yield from rows_by_record(
            whole._parts(), origin.file_name, origin.line_number, count, first
        )


VIEWS = {
    "text": _trees,
    "fields": _listings,
    "summary": _summaries,
    "json": _json_lines,
    "csv": _table,
}
"""The views by name. Each gives whole lines, safe for a terminal, a telegram at a time."""
