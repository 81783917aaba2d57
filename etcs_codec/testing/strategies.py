"""The public strategies."""

from __future__ import annotations

from operator import itemgetter
from typing import Any, Literal

from hypothesis import strategies as st

from etcs_codec.codec.capacity import USER_BITS, Format
from etcs_codec.codec.records import Packet
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, UP, Direction, Layout
from etcs_codec.testing.choices import Drawing, least
from etcs_codec.testing.narrowing import (
    RADIO,
    RADIO_BITS,
    SPOT,
    DrawOptions,
    Envelope,
    Names,
    Versions,
    Wanted,
    envelopes_of,
    rooms,
)


def telegrams(
    *,
    version: Versions = None,
    packets: Names = None,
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
    _check_choice("medium", medium, (*SPOT, None))
    _check_choice("format", format, tuple(USER_BITS))
    options = DrawOptions(version, spare, definitions, min_packets, max_packets)
    wanted = Wanted("packet", packets, options)
    envelopes = [
        envelope
        for known in options.languages
        for header in known.headers()
        if medium in (None, *header.media)
        for envelope in envelopes_of(
            known, header, header.media, USER_BITS[format], wanted, options
        )
    ]
    place = f"in a {format} {medium or 'balise or loop'} telegram"
    wanted.require((packet for envelope in envelopes for packet in envelope.packets()), place)
    return _unmutated(_transmissions(_one_of(envelopes), options))


def radio_messages(
    *,
    version: Versions = None,
    messages: Names = None,
    packets: Names = None,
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
    _check_choice("medium", medium, (*RADIO, None))
    options = DrawOptions(version, spare, definitions, min_packets, max_packets)
    openings, wanted = Wanted("message", messages, options), Wanted("packet", packets, options)
    envelopes = [
        envelope
        for known in options.languages
        for message in known.all_messages()
        if direction in (None, message.direction) and openings.admits(message)
        for sender in message.media
        if sender in RADIO and medium in (None, sender)
        for envelope in envelopes_of(known, message, (sender,), RADIO_BITS, wanted, options)
    ]
    wanted.require(
        (p for envelope in envelopes for p in envelope.packets()), "in such a radio message"
    )
    openings.require((envelope.opening for envelope in envelopes), "with these options")
    return _unmutated(_transmissions(_one_of(envelopes), options))


def packets(
    *,
    version: Versions = None,
    packets: Names = None,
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
    _check_choice("medium", medium, (*SPOT, *RADIO, None))
    _check_choice("format", format, tuple(USER_BITS))
    options = DrawOptions(version, spare, definitions)
    wanted = Wanted("packet", packets, options)
    choices = []
    for known in options.languages:
        for way, sender, room in rooms(known, USER_BITS[format]):
            choices += [
                (known, layout, room - least(layout))
                for layout in wanted.packets(known, way, (sender,))
                if medium in (None, sender) and least(layout) <= room
                if direction in (None, way) or layout.name in wanted.names
            ]
    wanted.require((layout for _, layout, _ in choices), "with these options")
    return _unmutated(_lone_packets(_one_of(sorted(choices, key=lambda c: least(c[1]))), spare))


def _unmutated(strategy: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
    """The same strategy, with each example drawn afresh.

    Hypothesis follows an example with up to five near copies, which hold the same packets. It
    leaves the inside of a unique list alone.
    """
    return st.lists(strategy, min_size=1, max_size=1, unique_by=id).map(itemgetter(0))


@st.composite
def _transmissions(
    draw: st.DrawFn, envelopes: st.SearchStrategy[Envelope], options: DrawOptions
) -> Any:
    envelope = draw(envelopes)
    drawing = Drawing(draw, envelope.known, envelope.room, options.spare)
    header = drawing.record(envelope.opening)
    carried = [drawing.packet(place) for place in envelope.required]
    carried += drawing.packets(envelope.optional, options.fewest, options.most)
    return (Telegram if envelope.opening.kind == "header" else RadioMessage)(header, carried)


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


def _check_choice(option: str, given: object, allowed: tuple[str | None, ...]) -> None:
    if given not in allowed:
        raise UsageError(f"{option} must be one of {', '.join(map(repr, allowed))}, not {given!r}")
