"""Spain: modes, and the functions that it does without."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.information.reading import radio_information
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import has_on_sight, has_shunting, mode_areas, not_used
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.geometry.routes import signals_ahead
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON
from etcs_codec.rules.wording import length

_ACKNOWLEDGEMENT_M = 300
_AT_A_SIGNAL_M = 50


@rule(
    "ES-ON-SIGHT",
    "On Sight is acknowledged over 300 m.",
    source=NATIONAL_COMPARISON,
    when=has_on_sight,
)
def on_sight(message: Message) -> Iterator[Problem]:
    for area in mode_areas(message, "on sight"):
        if (found := area.acknowledgement_length) != _ACKNOWLEDGEMENT_M:
            yield Problem(
                phrase("On Sight has the wrong L_ACKMAMODE"),
                length(found),
                length(_ACKNOWLEDGEMENT_M),
            )


@rule(
    "ES-ON-SIGHT-START",
    "At the signal where On Sight starts, D_MAMODE is 0.",
    source=NATIONAL_COMPARISON,
    when=lambda message: (
        message.medium == "balise" and mode_areas(message, "on sight", infill=False)
    ),
)
def on_sight_start(message: Message) -> Iterator[Problem]:
    start = next(area.start_m for area in message.parts[0].modes if area.mode == "on sight")
    if start > 0:
        origin = message.need_group().place(message.direction)
        signals = signals_ahead(message.context, origin, start + _AT_A_SIGNAL_M)
        if len(signals) == 1 and signals[0] <= _AT_A_SIGNAL_M:
            yield Problem(
                phrase("On Sight starts at this signal, but is deferred"), length(start), "0 m"
            )


@rule(
    "ES-SHUNTING",
    "A shunting profile never comes together with On Sight.",
    source=NATIONAL_COMPARISON,
    when=has_shunting,
)
def shunting(message: Message) -> Iterator[Problem]:
    if has_on_sight(message):
        yield Problem(
            phrase("Shunting comes together with On Sight"), phrase("both"), phrase("one of them")
        )


@rule(
    "ES-SHUNTING-PLACE",
    "No entry, exit or block signal gives a shunting profile.",
    source=NATIONAL_COMPARISON,
    when=has_shunting,
)
def shunting_place(message: Message) -> Iterator[Problem]:
    line, group = message.context.need_plan().line, message.planned
    if (
        group
        and group.signal_index is not None
        and line.signals[group.signal_index].kind != "shunting"
    ):
        found = phrase("{kind} signal", kind=term(line.signals[group.signal_index].kind))
        yield Problem(
            phrase("this signal may not order Shunting"), found, phrase("a shunting signal")
        )


@rule("ES-REVERSING", "Packets 138 and 139 are not used.", source=NATIONAL_COMPARISON)
def reversing(message: Message) -> Iterator[Problem]:
    return not_used(message, 138, 139)


@rule(
    "ES-STAFF-RESPONSIBLE",
    "Packet 63 is not used, and an RBC's D_SR is infinite.",
    source=NATIONAL_COMPARISON,
    when=lambda message: message.medium in ("radio", "unknown") or 63 in message.numbers,
)
def staff_responsible(message: Message) -> Iterator[Problem]:
    radio = message.passage.radio
    metres = radio_information(radio).staff_responsible_length if radio else None
    if metres is not None and metres < math.inf:
        yield Problem(phrase("D_SR limits the distance"), length(metres), phrase("infinite"))
    yield from not_used(message, 63)


@rule("ES-SUITABILITY", "Route suitability, packet 70, is not used.", source=NATIONAL_COMPARISON)
def suitability(message: Message) -> Iterator[Problem]:
    return not_used(message, 70, 207)
