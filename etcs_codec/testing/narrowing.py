"""From the options of a strategy in `testing` to the layouts that it may draw, and their room."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from etcs_codec.codec.capacity import MOST_RADIO_BYTES
from etcs_codec.codec.framing import NUMBER_BITS, misplaced
from etcs_codec.codec.records import Header, Packet
from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, UP, Direction, Layout
from etcs_codec.language.loading import language
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.versions import system_versions
from etcs_codec.testing.choices import least

_Name = int | str | type[Packet] | type[Header]
Names = _Name | Iterable[_Name] | None
Versions = str | Iterable[str] | None
SPOT, RADIO = ("balise", "loop"), ("rbc", "riu")
RADIO_BITS = 8 * MOST_RADIO_BYTES


class DrawOptions:
    def __init__(
        self,
        version: Versions,
        spare: bool,
        definitions: Definitions | None,
        fewest: int = 0,
        most: int | None = None,
    ) -> None:
        if not isinstance(spare, bool):
            raise UsageError(f"spare must be True or False, not {spare!r}")
        if not isinstance(definitions, Definitions | None):
            raise UsageError(f"definitions must come from load_definitions, not {definitions!r}")
        if type(fewest) is not int or fewest < 0:
            raise UsageError(f"min_packets must be a whole number from 0, not {fewest!r}")
        if most is not None and (type(most) is not int or most < fewest):
            raise UsageError(f"max_packets must be a whole number from {fewest}, not {most!r}")
        versions = system_versions() if version is None else _listed(version)
        if not versions:
            raise UsageError("version names no system version")
        self.languages = [language(each, definitions) for each in versions]
        self.spare, self.fewest, self.most = spare, fewest, most


class Wanted:
    """The packets or messages that an option names."""

    def __init__(self, kind: str, given: Names, options: DrawOptions) -> None:
        self._kind, self._any, self._spare = kind, given is None, options.spare
        self.names = [] if given is None else [self._plain(name) for name in _listed(given)]
        for name in self.names:
            known = [
                layout
                for each in options.languages
                for layout in each.by_name.values()
                if layout.kind == kind
            ]
            if not any(name in (layout.name, layout.number) for layout in known):
                versions = ", ".join(each.version for each in options.languages)
                hint = did_you_mean(str(name), (layout.name for layout in known))
                raise UsageError(f"there is no {kind} {name} in version {versions}{hint}")

    def _plain(self, name: Any) -> int | str:
        if isinstance(name, type) and issubclass(name, Packet | Header):
            return name.__name__
        if isinstance(name, str) or type(name) is int:
            return name
        raise UsageError(f"a {self._kind} is named by number, name or class, not by {name!r}")

    def admits(self, layout: Layout) -> bool:
        if self._any:
            return layout.number is not None or self._spare
        return layout.name in self.names or layout.number in self.names

    def packets(self, known: Language, way: Direction, media: Sequence[str]) -> list[Layout]:
        """The wanted packets that one of `media` may send.

        A telegram's closing packet is implied.
        """
        closing = {header.ends_with for header in known.headers() if header.direction == way}
        sendable = [
            layout
            for layout in known.all_packets(way)
            if set(media) & set(layout.media) and layout.number not in closing
        ]
        return list(filter(self.admits, [*sendable, known.unknown_packet(way)]))

    def require(self, usable: Iterable[Layout], place: str) -> None:
        found = {name for layout in usable for name in (layout.name, layout.number)}
        for name in self.names:
            if name not in found:
                raise UsageError(f"{self._kind} {name} does not fit, or may not be sent, {place}")


@dataclass(frozen=True, eq=False)
class Envelope:
    """A header or message, and the packets that may follow it, the smallest first."""

    known: Language
    opening: Layout
    required: list[list[Layout]]
    optional: list[Layout]
    room: int

    def packets(self) -> list[Layout]:
        return [packet for place in (*self.required, self.optional) for packet in place]

    def __repr__(self) -> str:
        return f"{self.opening.name} {self.known.version}"


def envelopes_of(
    known: Language,
    opening: Layout,
    media: Sequence[str],
    capacity: int,
    wanted: Wanted,
    options: DrawOptions,
) -> Iterator[Envelope]:
    """The envelope for this opening, if the options allow one."""
    required = _required(known, opening, media)
    if not all(required):
        return
    room = capacity - _framing_bits(opening, required)
    optional = [
        layout
        for layout in sorted(wanted.packets(known, opening.direction, media), key=least)
        if _may_follow(opening, layout)
    ]
    smallest = least(optional[0]) if optional else 0
    room -= options.fewest * smallest
    largest = room + smallest if options.fewest else room
    envelope = Envelope(
        known, opening, required, [p for p in optional if least(p) <= largest], room
    )
    has_wanted = any(map(wanted.admits, envelope.packets()))
    if room >= 0 and (optional or not options.fewest) and (has_wanted or not wanted.names):
        yield envelope


def _required(known: Language, opening: Layout, media: Sequence[str]) -> list[list[Layout]]:
    def sendable(numbers: tuple[int, ...]) -> list[Layout]:
        layouts = [p for number in numbers for p in known.packets(opening.direction, number)]
        return sorted((p for p in layouts if set(media) & set(p.media)), key=least)

    return [sendable(numbers) for numbers in opening.required]


def _framing_bits(opening: Layout, required: list[list[Layout]]) -> int:
    closing = 0 if opening.ends_with is None else NUMBER_BITS
    return least(opening) + sum(least(place[0]) for place in required if place) + closing


def _may_follow(opening: Layout, packet: Layout) -> bool:
    if opening.kind == "header":
        return True
    listed = packet.number in (None, *opening.optional) or bool(packet.definitions.files)
    return listed and not misplaced(opening, len(opening.required), packet)


def rooms(known: Language, user_bits: int) -> Iterator[tuple[Direction, str, int]]:
    """For each direction and medium, the bits that any telegram or message has for a packet."""
    for header in known.headers():
        for medium in header.media:
            yield header.direction, medium, user_bits - _framing_bits(header, [])
    for way in (DOWN, UP):
        messages = [message for message in known.all_messages() if message.direction == way]
        taken = max(_framing_bits(m, _required(known, m, RADIO)) for m in messages)
        for medium in RADIO:
            yield way, medium, RADIO_BITS - taken


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
