"""A row of an input's list, and the filters that choose among the rows."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from etcs_codec.codec import Telegram
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.web.telegrams import family
from etcs_codec.information.identity import identity_of
from etcs_codec.workbench.views import lacks_version, title_of

_PLACE = re.compile(r"(?:line|frame|record) [0-9]+")
_NUMBER = re.compile(r"[0-9]{1,12}")
_LOCATION = re.compile(r"(?<!\S)([0-9]{1,9}(?:\.[0-9]{1,6})?) ?(m|km)(?!\S)")
_SHORTEST_HEX = 4
# Bytes with colons or dashes between them are more than the three parts of a time or a date.
_HEX = re.compile(
    r"(?:0x)?(?:[0-9a-f]{2})+(?:[ ,]+(?:0x)?(?:[0-9a-f]{2})+)+(?:[ ,]+(?:0x)?[0-9a-f]*)?"
    r"|0x[0-9a-f]+|[0-9a-f]{2}(?:[:-][0-9a-f]{2}){3,}"
)


class LogRow(NamedTuple):
    """A row of the list.

    `group` is `/NID_C/NID_BG`. `words` and `digits` are searched, and are in lower case.

    `detail` is a log's time, location and source, or a design's signal and case.
    """

    found: Found
    title: str
    detail: str
    group: str
    packets: tuple[int, ...]
    words: str
    digits: str

    @property
    def place(self) -> str:
        """Its cell, line, frame or record."""
        found = self.found
        if found.cell or found.line_number is None:
            return found.cell.rpartition("!")[2]
        return f"{found.unit} {found.line_number}"

    def listed(self) -> dict[str, Any]:
        """What the list shows of it."""
        return {
            "place": self.place,
            "title": self.title,
            "detail": self.detail,
            "packets": [(number, family(number)) for number in self.packets],
            "error": str(self.found.error or ""),
            "warned": bool(self.found.warnings),
        }


def row_of(found: Found, detail: str) -> LogRow:
    """The row for a result. A damaged telegram goes under the group read before the fault."""
    whole, group = found.telegram, ""
    if found.error:
        fields = found.error.partial if isinstance(found.error, DecodeError) else ()
        header = {field.name: field.raw for field in fields if field.path.startswith("header")}
        if (sender := header.get("NID_BG", header.get("NID_LOOP"))) is not None:
            group = f"/{header['NID_C']}/{sender}"
        title = f"{group[1:]}, damaged" if group else "Not read"
        title = "Message, version needed" if lacks_version(found.error) else title
    elif whole:
        title = title_of(whole)
        group = f"/{identity_of(whole)}" if isinstance(whole, Telegram) else ""
    elif found.packet:
        title = f"Packet {found.packet.NID_PACKET}"
    else:
        title = f"Recorded: {found.record.title}"
    numbers = tuple(number for number, _ in packets_of(found))
    words = f"{title} {detail} {found.cell} {found.error or ''}".lower()
    digits = found.digits.lower() or (whole.hex() if whole else "")
    return LogRow(found, title, detail, group, numbers, words, digits)


def packets_of(found: Found) -> list[tuple[int, str]]:
    """The number and title of each packet. Of a damaged telegram, those that were begun."""
    if isinstance(found.error, DecodeError):
        return [(f.raw, f.meaning) for f in found.error.partial if f.name == "NID_PACKET"]
    packets = found.telegram.packets if found.telegram else [found.packet] if found.packet else []
    return [(packet.NID_PACKET, packet.title) for packet in packets]


def stamp_of(found: Found) -> str:
    """The time, the location and the source, as far as the log tells them."""
    parts = []
    if found.time is not None:
        text = found.time.isoformat().replace("T", " ")
        parts.append(re.sub(r"(\.[0-9]{3})000", r"\1", text).replace("+00:00", " UTC"))
    if found.location_m is not None:
        parts.append(f"{found.location_m:.12g} m")
    return " · ".join([*parts, found.source] if found.source else parts)


@dataclass(frozen=True)
class Filter:
    """Which rows to show. `group` is NID_BG, or NID_C and NID_BG."""

    search: str = ""
    group: str = ""
    packet: int | None = None
    damaged: bool = False

    def matches(self, rows: list[LogRow], among: range) -> list[int]:
        """The indices of the rows that pass."""
        kept = list(among)
        if self.damaged:
            kept = [at for at in kept if rows[at].found.error]
        if self.packet is not None:
            kept = [at for at in kept if self.packet in rows[at].packets]
        if self.group.strip():
            ending = "/" + "/".join(re.findall("[0-9]+", self.group))
            kept = [at for at in kept if rows[at].group.endswith(ending)]
        for test in _tests(" ".join(self.search.lower().split())):
            kept = [at for at in kept if test(rows[at])]
        return kept


def _tests(search: str) -> list[Callable[[LogRow], bool]]:
    """The tests of a search: a place, a number, hex in pieces, or words that must all be found."""
    if _PLACE.fullmatch(search):
        return [lambda row: row.place == search]
    if _NUMBER.fullmatch(search):
        return [_has_number(search)]
    if _HEX.fullmatch(search):
        digits = re.sub("0x|[ ,:-]", "", search)
        return [lambda row: digits in row.digits or search in row.words]
    search = _LOCATION.sub(_in_metres, search)
    return [_has_word(word) for word in re.findall(r"(?<!\S)[0-9.]+ m\b|\S+", search)]


def _in_metres(location: re.Match[str]) -> str:
    """A location as a row writes it."""
    return f"{float(location[1]) * (1000 if location[2] == 'km' else 1):.12g} m"


def _has_number(text: str) -> Callable[[LogRow], bool]:
    """A test for a number as a line, group, message or location; if long enough, as hex too."""
    number, group, message = int(text), f"/{text}", f"Message {text}:"
    return lambda row: (
        row.found.line_number == number
        or row.group.endswith(group)
        or row.title.startswith(message)
        or (row.found.location_m is not None and int(row.found.location_m) == number)
        or (len(text) >= _SHORTEST_HEX and text in row.digits)
    )


def _has_word(word: str) -> Callable[[LogRow], bool]:
    if word.endswith(" m"):
        return lambda row: f" {word}" in row.words
    if len(word) < _SHORTEST_HEX:
        return lambda row: word in row.words
    return lambda row: word in row.words or word in row.digits
