"""Spain: tunnels, viaducts and neutral sections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase
from etcs_codec.rules.common.conditions import NOTICE_SECONDS
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.conditions import (
    LineCondition,
    Requirement,
    line_conditions,
    unannounced,
)
from etcs_codec.rules.geometry.groups import groups_before
from etcs_codec.rules.geometry.line import braking_distance, levels_at, parameter
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.sources import SPAIN_PLANNING
from etcs_codec.rules.wording import NONE
from etcs_codec.track.line import ConditionKind
from etcs_codec.track.rails.walking import straight_on

_JOINED_BELOW_M = 500
_SHORTEST_M = {"tunnel": 200, "viaduct": 200.001}
_ROUNDING_M = 10
_WORDS: dict[ConditionKind, str] = {"tunnel": "Túnel", "viaduct": "Puente"}
_TEXT = re.compile(r"(Túnel|Puente) PK (\d+,\d) L \d+,\d")
_MEANT_AS_SUCH = re.compile(r"\s*(t\S{1,2}nel|puente|viaducto)\s+pk", re.IGNORECASE)


def _requirement(context: Context, kind: ConditionKind) -> Requirement:
    if kind == "neutral":
        seconds = NOTICE_SECONDS["main switch off"]
        return Requirement(kind, notice_m=lambda kmh: kmh / 3.6 * seconds, slack_m=_ROUNDING_M)
    notice, approach = (
        partial(braking_distance, deceleration=parameter(context, f"{brake}_deceleration"))
        for brake in ("service", "emergency")
    )
    return Requirement(kind, _SHORTEST_M[kind], _JOINED_BELOW_M, notice, approach, _ROUNDING_M)


def _may_have(kind: ConditionKind, context: Context) -> bool:
    return context.plan is None or any(row.kind == kind for row in context.plan.line.conditions)


@rule(
    "ES-TUNNEL",
    "A tunnel of 200 m or more is a non-stopping area, with its approach. It is announced a service"
    " braking distance ahead, and no later packet 68 erases it.",
    source=SPAIN_PLANNING,
    on="input",
    when=partial(_may_have, "tunnel"),
)
def tunnel(context: Context) -> Iterator[Problem]:
    return unannounced(context, _requirement(context, "tunnel"))


@rule(
    "ES-VIADUCT",
    "The same for a viaduct of over 200 m.",
    source=SPAIN_PLANNING,
    on="input",
    when=partial(_may_have, "viaduct"),
)
def viaduct(context: Context) -> Iterator[Problem]:
    return unannounced(context, _requirement(context, "viaduct"))


@rule(
    "ES-NEUTRAL",
    "A neutral section is announced as a powerless section, at least 11 s ahead.",
    source=f"{SPAIN_PLANNING}; Subset-040 4.2.4.7.1",
    on="input",
    when=partial(_may_have, "neutral"),
)
def neutral(context: Context) -> Iterator[Problem]:
    return unannounced(context, _requirement(context, "neutral"))


@rule(
    "ES-TEXT",
    "Each tunnel and viaduct has a text: `Túnel PK 12,3 L 450,0` or `Puente PK …`, in ISO 8859-1.",
    source=SPAIN_PLANNING,
    on="input",
)
def text(context: Context) -> Iterator[Problem]:
    for message, _ in (*context.carrying(72), *context.carrying(73)):
        words = _plain_text(message)
        if not _TEXT.fullmatch(words) and _MEANT_AS_SUCH.match(words):
            place, expected = message.passage.place.name, "Túnel or Puente PK XXX,X L YYY,Y"
            yield Problem(phrase("the text is not in the set form"), words, expected, place=place)
    context.need_plan()
    for kind, word in _WORDS.items():
        for condition in line_conditions(
            context, Requirement(kind, _SHORTEST_M[kind], _JOINED_BELOW_M)
        ):
            if "1" in levels_at(context, condition.entrance) and _lacks_text(
                context, condition, word
            ):
                words = phrase("no text names it for {trains}", trains=condition.trains)
                yield Problem(words, NONE, f"{word} PK …", place=condition.place(context))


def _lacks_text(context: Context, condition: LineCondition, word: str) -> bool:
    """Whether no group before it names one of its km, though a signal's group lies before it."""
    way = straight_on(condition.entrance, Decimal(round(condition.length)))
    kms = [way.start.label.position_m, way.start.label_beyond.position_m, way.end.label.position_m]
    low, high = min(kms) - _JOINED_BELOW_M, max(kms) + _JOINED_BELOW_M
    has_signal = False
    for seen in groups_before(context, condition.entrance, lambda seen: False):
        texts = map(_plain_text, seen.messages)
        for found in filter(None, map(_TEXT.fullmatch, texts)):
            if found[1] == word and low <= Decimal(found[2].replace(",", ".")) * 1000 <= high:
                return False
        has_signal |= seen.is_main_signal and "1" in levels_at(context, seen.place)
    return has_signal


def _plain_text(message: Message) -> str:
    return next((str(part.text.text) for part in message.readable_parts if part.text), "")
