"""Telegrams decoded for a page. Whatever repeats is decoded once and stored once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from etcs_codec.codec.decoding import decode
from etcs_codec.codec.field import Field
from etcs_codec.codec.records import Header, Packet
from etcs_codec.codec.telegram import Telegram
from etcs_codec.codec.tree import raw_text
from etcs_codec.errors import DecodeError
from etcs_codec.formats.plain import printable
from etcs_codec.formats.web.words import WORDS
from etcs_codec.formats.wording.catalogue import ENGLISH, Wording, wording
from etcs_codec.phrases import path_words

_LIST_ENTRY = re.compile(r"\w+\[\d+\](?=\.)")
_TEXT = "X_TEXT"

# The variables that say most about a packet, for the line that stands for it while it is folded.
_TELLING = {
    5: {"NID_BG"},
    12: {"V_MAIN", "L_SECTION", "L_ENDSECTION"},
    15: {"L_SECTION", "L_ENDSECTION"},
    21: {"G_A"},
    27: {"V_STATIC"},
    41: {"M_LEVELTR", "D_LEVELTR"},
    42: {"Q_RBC", "NID_RBC"},
    65: {"V_TSR", "L_TSR"},
    68: {"M_TRACKCOND"},
    72: {_TEXT},
    73: {_TEXT},
    79: {"M_POSITION"},
    80: {"M_MAMODE"},
    131: {"NID_RBC"},
    132: {"Q_ASPECT"},
    136: {"NID_BG"},
    137: {"Q_SRSTOP"},
}
_MOST_TELLING = 10
_DIRECTIONS = {0: "reverse", 2: "both"}
_BOTH_DIRECTIONS = 2
_INFILL_MARK = 136
_FAMILIES = {
    None: "framing",
    255: "framing",
    5: "linking",
    12: "authority",
    15: "authority",
    21: "profile",
    27: "profile",
}


class ViewRow(NamedTuple):
    """A field, or with no width the heading of an entry in a list."""

    depth: int
    name: str
    width: int = 0
    raw: str = ""
    meaning: str = ""
    spare: bool = False


class PacketView(NamedTuple):
    """A packet, or with no number the header. `rows` are indices; `family` is its colour."""

    number: int | None
    title: str
    bits: int
    gist: str
    rows: tuple[int, ...]
    family: str


class TelegramView(NamedTuple):
    """A telegram. `parts` are indices; after an `error`, they are what was read before it.

    `fault` is the bit at which the error lies; `infill` has places in `parts`.
    """

    hex: str
    bits: int = 0
    parts: tuple[int, ...] = ()
    error: str = ""
    fault: int | None = None
    infill: tuple[int, ...] = ()


@dataclass(frozen=True)
class Tables:
    telegrams: Sequence[TelegramView]
    parts: Sequence[PacketView]
    rows: Sequence[ViewRow]
    words: Mapping[str, str]


class TelegramCatalogue:
    def __init__(self, lang: str = ENGLISH) -> None:
        self._say = say = wording(lang)
        self._words = {key: say(words) for key, words in WORDS.items()}
        self._directions: dict[int, int] = {}
        self.telegrams: list[TelegramView] = []
        self._parts: list[PacketView] = []
        self._rows: dict[ViewRow, int] = {}
        self._by_hex: dict[str, int] = {}
        self._by_packet: dict[Packet, int] = {}
        self._by_header: dict[Header, int] = {}
        self._end: int | None = None

    def add(self, digits: str) -> int:
        """The index of a telegram. Zeros alone are the laboratory's "not programmed"."""
        if digits not in self._by_hex:
            self._by_hex[digits] = len(self.telegrams)
            self.telegrams.append(
                self._entry(digits) if digits.strip("0") else TelegramView(digits)
            )
        return self._by_hex[digits]

    def add_fields(self, digits: str, fields: Sequence[Field]) -> int:
        """The index of a telegram or message that has been decoded."""
        self.telegrams.append(self._whole(digits, tuple(map(self._part, _by_part(fields)))))
        return len(self.telegrams) - 1

    def add_damaged(self, digits: str, error: DecodeError) -> int:
        self.telegrams.append(self._damaged(digits, error))
        return len(self.telegrams) - 1

    def tables(self) -> Tables:
        return Tables(self.telegrams, self._parts, list(self._rows), self._words)

    def _entry(self, digits: str) -> TelegramView:
        try:
            telegram = decode(digits)
        except DecodeError as error:
            return self._damaged(digits, error)
        if telegram.header not in self._by_header:
            *header, end = Telegram(telegram.header).fields()
            self._by_header[telegram.header] = self._part(header)
            self._end = self._end or self._part([end])
        for packet in telegram.packets:
            if packet not in self._by_packet:
                self._by_packet[packet] = self._part(packet.fields())
        assert self._end is not None
        packets = (self._by_packet[packet] for packet in telegram.packets)
        return self._whole(digits, (self._by_header[telegram.header], *packets, self._end))

    def _whole(self, digits: str, parts: tuple[int, ...]) -> TelegramView:
        bits = sum(self._parts[part].bits for part in parts)
        return TelegramView(digits, bits, parts, infill=tuple(self._infill(parts)))

    def _damaged(self, digits: str, error: DecodeError) -> TelegramView:
        parts = tuple(map(self._part, _by_part(error.partial)))
        return TelegramView(
            digits, 0, parts, str(error), error.bit_offset, tuple(self._infill(parts))
        )

    def _infill(self, parts: tuple[int, ...]) -> Iterator[int]:
        """A packet is infill if a packet 136 for its direction comes before it."""
        marked: set[int] = set()
        for place, part in enumerate(parts):
            if (direction := self._directions.get(part)) is None:
                continue
            if self._parts[part].number == _INFILL_MARK:
                marked.add(direction)
            elif any(mark == direction or _BOTH_DIRECTIONS in (mark, direction) for mark in marked):
                yield place

    def _part(self, fields: Sequence[Field]) -> int:
        first = fields[0]
        number = first.raw if first.name == "NID_PACKET" else None
        titled = first.name in ("NID_PACKET", "NID_MESSAGE")
        title = self._say.term(first.meaning) if titled else self._words["header"]
        bits = sum(field.width for field in fields)
        rows = _rows(fields, self._say)
        indices = tuple(self._rows.setdefault(row, len(self._rows)) for row in rows)
        for field in fields:
            if field.name == "Q_DIR":
                self._directions[len(self._parts)] = field.raw
        gist = _gist(number, fields, self._say)
        self._parts.append(PacketView(number, title, bits, gist, indices, family(number)))
        return len(self._parts) - 1


def family(number: int | None) -> str:
    """The style that colours a packet of this number, or with none the header."""
    return _FAMILIES.get(number, "other")


def _by_part(fields: Sequence[Field]) -> list[list[Field]]:
    parts: list[list[Field]] = []
    for field in fields:
        if not parts or field.name == "NID_PACKET":
            parts.append([])
        parts[-1].append(field)
    return parts


def _rows(fields: Sequence[Field], say: Wording) -> Iterator[ViewRow]:
    open_entries: list[str] = []
    for is_text, run in groupby(fields, lambda field: field.name == _TEXT):
        if is_text:
            letters = list(run)
            width = sum(letter.width for letter in letters)
            yield ViewRow(0, _TEXT, width, "", _text(letters))
            continue
        for field in run:
            entries = _LIST_ENTRY.findall(field.path) if "[" in field.path else []
            for depth, entry in enumerate(entries):
                if open_entries[: depth + 1] != entries[: depth + 1]:
                    yield ViewRow(depth, say.sentence(path_words(entry)))
            open_entries = entries
            raw, meaning = raw_text(field), say.term(field.meaning)
            yield ViewRow(len(entries), field.name, field.width, raw, meaning, field.spare)


def _gist(number: int | None, fields: Sequence[Field], say: Wording) -> str:
    """A packet's gist, such as `120, 50, 60 km/h`, after its direction unless that is nominal."""
    telling = _TELLING.get(number or 0, set())
    directions = (field.raw for field in fields if field.name == "Q_DIR")
    phrases = [say(WORDS[_DIRECTIONS[raw]]) for raw in directions if raw in _DIRECTIONS]
    # Q_GDIR holds the sign of the G_A that follows it.
    told = [(before, field) for before, field in pairwise(fields) if field.name in telling]
    for name, run in groupby(told, lambda pair: pair[1].name):
        pairs = list(run)
        if name == _TEXT:
            phrases.append(_text(field for _, field in pairs))
        elif unit := pairs[0][1].unit:
            amounts = [_amount(*pair) for pair in pairs if pair[1].value is not None]
            meaning = say.term(pairs[0][1].meaning)
            named = len(pairs) == 1 and not meaning.endswith(unit)
            phrases.append(meaning if named else f"{_listed(amounts)} {unit}")
        else:
            values = [say.term(field.meaning) or str(field.raw) for _, field in pairs]
            phrases.append(f"{name} " * name.startswith("NID_") + _listed(values))
    return " · ".join(phrases)


def _amount(before: Field, field: Field) -> str:
    sign = "−+"[before.raw] if before.name == "Q_GDIR" and field.raw else ""
    return f"{sign}{field.value}"


def _listed(words: list[str]) -> str:
    return ", ".join(words[:_MOST_TELLING] + ["…"] * (len(words) > _MOST_TELLING))


def _text(fields: Iterable[Field]) -> str:
    return printable("".join(chr(field.raw) for field in fields))
