"""Telegrams decoded for a page. Whatever repeats is decoded once and stored once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, starmap, zip_longest
from typing import NamedTuple, get_args

from etcs_codec.codec import from_fields
from etcs_codec.codec.decoding import decode
from etcs_codec.codec.field import Field
from etcs_codec.codec.records import Header, Packet
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.codec.tree import raw_text
from etcs_codec.errors import DecodeError, EtcsError
from etcs_codec.formats.plain import printable
from etcs_codec.formats.web.gists import gist_of
from etcs_codec.formats.web.words import WORDS
from etcs_codec.formats.wording.catalogue import ENGLISH, Wording, wording
from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import INFILL_REFERENCE, packets_for
from etcs_codec.phrases import path_words

_LIST_ENTRY = re.compile(r"\w+\[\d+\](?=\.)")
_TEXT = "X_TEXT"
_Packets = Sequence[Packet | None]
"""The packet of each part, or None for a header."""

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

    def add_decoded(self, digits: str, whole: Telegram | RadioMessage | Packet) -> int:
        """The index of a telegram, radio message or lone packet that has been decoded."""
        parts = _by_part(whole.fields())
        packets = [whole] if isinstance(whole, Packet) else [None, *whole.packets]
        indices = tuple(starmap(self._part, zip_longest(parts, packets)))
        self.telegrams.append(self._whole(digits, indices, packets))
        return len(self.telegrams) - 1

    def add_damaged(self, digits: str, error: DecodeError) -> int:
        """The index of a telegram or message, with what was read before its fault."""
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
                self._by_packet[packet] = self._part(packet.fields(), packet)
        assert self._end is not None
        packets = (self._by_packet[packet] for packet in telegram.packets)
        parts = (self._by_header[telegram.header], *packets, self._end)
        return self._whole(digits, parts, [None, *telegram.packets])

    def _whole(self, digits: str, parts: tuple[int, ...], packets: _Packets) -> TelegramView:
        bits = sum(self._parts[part].bits for part in parts)
        return TelegramView(digits, bits, parts, infill=_infill(packets))

    def _damaged(self, digits: str, error: DecodeError) -> TelegramView:
        read = _by_part(error.partial)
        packets = _packets_before_last(read)
        parts = tuple(starmap(self._part, zip_longest(read, packets)))
        return TelegramView(digits, 0, parts, str(error), error.bit_offset, _infill(packets))

    def _part(self, fields: Sequence[Field], packet: Packet | None = None) -> int:
        first = fields[0]
        number = first.raw if first.name == "NID_PACKET" else None
        titled = first.name in ("NID_PACKET", "NID_MESSAGE")
        title = self._say.term(first.meaning) if titled else self._words["header"]
        bits = sum(field.width for field in fields)
        rows = _rows(fields, self._say)
        indices = tuple(self._rows.setdefault(row, len(self._rows)) for row in rows)
        gist = gist_of(packet, self._say) if packet else ""
        self._parts.append(PacketView(number, title, bits, gist, indices, family(number)))
        return len(self._parts) - 1


def _infill(packets: _Packets) -> tuple[int, ...]:
    """The places of the packets that are infill for a train in either direction."""
    sent = [packet for packet in packets if packet]
    if all(packet.NID_PACKET != INFILL_REFERENCE for packet in sent):
        return ()
    places = set()
    for direction in get_args(Direction):
        place = -1
        for each in packets_for(sent, direction, country=0):
            place = packets.index(each.packet, place + 1)
            if each.infill and each.number != INFILL_REFERENCE:
                places.add(place)
    return tuple(sorted(places))


def _packets_before_last(parts: Sequence[Sequence[Field]]) -> _Packets:
    """The whole packets of a damaged telegram; none where they make no telegram."""
    pairs = [(field.name, field.raw) for part in parts[:-1] for field in part]
    try:
        return [None, *from_fields([*pairs, ("NID_PACKET", 255)]).packets]
    except EtcsError:
        return []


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


def _text(fields: Iterable[Field]) -> str:
    return printable("".join(chr(field.raw) for field in fields))
