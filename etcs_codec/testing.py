"""Hypothesis strategies for telegrams, packets and radio messages, made from the definitions.

Every example is sound in structure, fits its medium and decodes to itself. It need not make sense
on a railway. Options are checked at once: one that leaves nothing to draw raises `UsageError`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'etcs_codec.testing needs Hypothesis: pip install "etcs-codec[testing]"', name=error.name
    ) from None

from etcs_codec._drawing import Drawing, least
from etcs_codec.codec.capacity import USER_BITS, Format
from etcs_codec.codec.framing import NUMBER_BITS, misplaced
from etcs_codec.codec.records import Header, Packet
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions, language
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, UP, Direction, Layout
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.versions import system_versions

__all__ = ["packets", "radio_messages", "telegrams"]

_Name = int | str | type[Packet] | type[Header]
_Names = _Name | Iterable[_Name] | None
_Versions = str | Iterable[str] | None
_SPOT, _RADIO = ("balise", "loop"), ("rbc", "riu")
_RADIO_BITS = 500 * 8  # Subset-040 4.2.2.1


def telegrams(
    *,
    version: _Versions = None,
    packets: _Names = None,
    medium: Literal["balise", "loop"] | None = "balise",
    format: Format = "long",
    min_packets: int = 0,
    max_packets: int | None = None,
    spare: bool = False,
    definitions: Definitions | None = None,
) -> st.SearchStrategy[Telegram]:
    """Balise telegrams or loop messages that fit the 830 user bits, or the short format's 210.

    `packets` are those to choose from, by number, name or class. None, for `version`, `packets`
    or `medium`, means any. `spare` lets spare values and unknown packets in.
    """
    _check_choice("medium", medium, (*_SPOT, None))
    _check_choice("format", format, tuple(USER_BITS))
    options = _Options(version, spare, definitions, min_packets, max_packets)
    wanted = _Wanted("packet", packets, options)
    frames = [
        frame
        for known in options.languages
        for header in known.headers()
        if medium in (None, *header.media)
        for frame in _frames(known, header, header.media, USER_BITS[format], wanted, options)
    ]
    place = f"in a {format} {medium or 'balise or loop'} telegram"
    wanted.require((packet for frame in frames for packet in frame.packets()), place)
    return _wholes(_one_of(frames), options)


def radio_messages(
    *,
    version: _Versions = None,
    messages: _Names = None,
    packets: _Names = None,
    direction: Direction | None = None,
    medium: Literal["rbc", "riu"] | None = None,
    min_packets: int = 0,
    max_packets: int | None = None,
    spare: bool = False,
    definitions: Definitions | None = None,
) -> st.SearchStrategy[RadioMessage]:
    """Radio messages of up to 500 bytes, each with the packets that it must carry.

    `packets`, `min_packets` and `max_packets` speak of the optional packets that follow those.
    """
    _check_choice("direction", direction, (DOWN, UP, None))
    _check_choice("medium", medium, (*_RADIO, None))
    options = _Options(version, spare, definitions, min_packets, max_packets)
    openings, wanted = _Wanted("message", messages, options), _Wanted("packet", packets, options)
    frames = [
        frame
        for known in options.languages
        for message in known.all_messages()
        if direction in (None, message.direction) and openings.admits(message)
        for sender in message.media
        if sender in _RADIO and medium in (None, sender)
        for frame in _frames(known, message, (sender,), _RADIO_BITS, wanted, options)
    ]
    wanted.require((p for frame in frames for p in frame.packets()), "in such a radio message")
    openings.require((frame.opening for frame in frames), "with these options")
    return _wholes(_one_of(frames), options)


def packets(
    *,
    version: _Versions = None,
    packets: _Names = None,
    direction: Direction | None = DOWN,
    medium: Literal["balise", "loop", "rbc", "riu"] | None = None,
    format: Format = "long",
    spare: bool = False,
    definitions: Definitions | None = None,
) -> st.SearchStrategy[Packet]:
    """Single packets, each small enough for a telegram or message of a medium that may send it.

    A packet that is asked for by name or class comes whatever the `direction`.
    """
    _check_choice("direction", direction, (DOWN, UP, None))
    _check_choice("medium", medium, (*_SPOT, *_RADIO, None))
    _check_choice("format", format, tuple(USER_BITS))
    options = _Options(version, spare, definitions)
    wanted = _Wanted("packet", packets, options)
    choices = []
    for known in options.languages:
        for way, sender, room in _rooms(known, USER_BITS[format]):
            choices += [
                (known, layout, room - least(layout))
                for layout in wanted.packets(known, way, (sender,))
                if medium in (None, sender) and least(layout) <= room
                if direction in (None, way) or layout.name in wanted.names
            ]
    wanted.require((layout for _, layout, _ in choices), "with these options")
    return _lone_packets(_one_of(sorted(choices, key=lambda c: least(c[1]))), spare)


class _Options:
    def __init__(
        self,
        version: _Versions,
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


class _Wanted:
    """The packets or messages that an option names."""

    def __init__(self, kind: str, given: _Names, options: _Options) -> None:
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
        """Those that one of `media` may send. A telegram's closing packet is implied."""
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
class _Frame:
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


def _frames(
    known: Language,
    opening: Layout,
    media: Sequence[str],
    capacity: int,
    wanted: _Wanted,
    options: _Options,
) -> Iterator[_Frame]:
    """The frame for this opening, if the options allow one."""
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
    frame = _Frame(known, opening, required, [p for p in optional if least(p) <= largest], room)
    has_wanted = any(map(wanted.admits, frame.packets()))
    if room >= 0 and (optional or not options.fewest) and (has_wanted or not wanted.names):
        yield frame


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


def _rooms(known: Language, user_bits: int) -> Iterator[tuple[Direction, str, int]]:
    """For each direction and medium, the bits that any telegram or message has for a packet."""
    for header in known.headers():
        for medium in header.media:
            yield header.direction, medium, user_bits - _framing_bits(header, [])
    for way in (DOWN, UP):
        messages = [message for message in known.all_messages() if message.direction == way]
        taken = max(_framing_bits(m, _required(known, m, _RADIO)) for m in messages)
        for medium in _RADIO:
            yield way, medium, _RADIO_BITS - taken


@st.composite
def _wholes(draw: st.DrawFn, frames: st.SearchStrategy[_Frame], options: _Options) -> Any:
    frame = draw(frames)
    drawing = Drawing(draw, frame.known, frame.room, options.spare)
    header = drawing.record(frame.opening)
    carried = [drawing.packet(place) for place in frame.required]
    carried += drawing.packets(frame.optional, options.fewest, options.most)
    return (Telegram if frame.opening.kind == "header" else RadioMessage)(header, carried)


@st.composite
def _lone_packets(
    draw: st.DrawFn, choices: st.SearchStrategy[tuple[Language, Layout, int]], spare: bool
) -> Any:
    known, layout, room = draw(choices)
    return Drawing(draw, known, room, spare).record(layout)


def _one_of(choices: list[Any]) -> st.SearchStrategy[Any]:
    if not choices:
        raise UsageError("these options leave nothing to draw")
    return st.sampled_from(choices)


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _check_choice(option: str, given: object, allowed: tuple[str | None, ...]) -> None:
    if given not in allowed:
        raise UsageError(f"{option} must be one of {', '.join(map(repr, allowed))}, not {given!r}")
