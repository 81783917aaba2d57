"""Spain: tunnels, viaducts and neutral sections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase
from etcs_codec.rules.common.conditions import NOTICE_SECONDS
from etcs_codec.rules.geometry.conditions import Demand, Feature, features, unannounced
from etcs_codec.rules.geometry.groups import groups_before
from etcs_codec.rules.geometry.line import braking_distance, levels_at, parameter
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.sources import SPAIN_PLANNING
from etcs_codec.rules.surveys.subjects import Survey
from etcs_codec.track.line import ConditionKind
from etcs_codec.track.rails.walking import straight_on

_JOINED_BELOW_M = 500
_SHORTEST_M = {"tunnel": 200, "viaduct": 200.001}
_ROUNDING_M = 10
_WORDS: dict[ConditionKind, str] = {"tunnel": "Túnel", "viaduct": "Puente"}
_TEXT = re.compile(r"(Túnel|Puente) PK (\d+,\d) L \d+,\d")
_MEANT_AS_SUCH = re.compile(r"\s*(t\S{1,2}nel|puente|viaducto)\s+pk", re.IGNORECASE)


def _demand(survey: Survey, kind: ConditionKind) -> Demand:
    if kind == "neutral":
        seconds = NOTICE_SECONDS["main switch off"]
        return Demand(kind, notice_m=lambda kmh: kmh / 3.6 * seconds, slack_m=_ROUNDING_M)
    notice, approach = (
        partial(braking_distance, deceleration=parameter(survey, f"{brake}_deceleration"))
        for brake in ("service", "emergency")
    )
    return Demand(kind, _SHORTEST_M[kind], _JOINED_BELOW_M, notice, approach, _ROUNDING_M)


def _may_have(kind: ConditionKind, survey: Survey) -> bool:
    return survey.plan is None or any(row.kind == kind for row in survey.plan.line.conditions)


@rule(
    "ES-TUNNEL",
    "A tunnel of 200 m or more is a non-stopping area, with its approach. It is announced a service"
    " braking distance ahead, and no later packet 68 erases it.",
    source=SPAIN_PLANNING,
    on="input",
    when=partial(_may_have, "tunnel"),
)
def tunnel(survey: Survey) -> Iterator[Problem]:
    return unannounced(survey, _demand(survey, "tunnel"))


@rule(
    "ES-VIADUCT",
    "The same for a viaduct of over 200 m.",
    source=SPAIN_PLANNING,
    on="input",
    when=partial(_may_have, "viaduct"),
)
def viaduct(survey: Survey) -> Iterator[Problem]:
    return unannounced(survey, _demand(survey, "viaduct"))


@rule(
    "ES-NEUTRAL",
    "A neutral section is announced as a powerless section, at least 11 s ahead.",
    source=f"{SPAIN_PLANNING}; Subset-040 4.2.4.7.1",
    on="input",
    when=partial(_may_have, "neutral"),
)
def neutral(survey: Survey) -> Iterator[Problem]:
    return unannounced(survey, _demand(survey, "neutral"))


@rule(
    "ES-TEXT",
    "Each tunnel and viaduct has a text: `Túnel PK 12,3 L 450,0` or `Puente PK …`, in ISO 8859-1.",
    source=SPAIN_PLANNING,
    on="input",
)
def text(survey: Survey) -> Iterator[Problem]:
    for message, packet in (*survey.carrying(72), *survey.carrying(73)):
        if not _TEXT.fullmatch(packet.X_TEXT) and _MEANT_AS_SUCH.match(packet.X_TEXT):
            place, expected = message.passage.place.name, "Túnel or Puente PK XXX,X L YYY,Y"
            yield Problem(
                phrase("the text is not in the set form"), packet.X_TEXT, expected, place=place
            )
    survey.need_plan()
    for kind, word in _WORDS.items():
        for feature in features(survey, Demand(kind, _SHORTEST_M[kind], _JOINED_BELOW_M)):
            if "1" in levels_at(survey, feature.entrance) and _lacks_text(survey, feature, word):
                words = f"no text names it for {feature.trains}"
                yield Problem(words, "none", f"{word} PK …", place=feature.place(survey))


def _lacks_text(survey: Survey, feature: Feature, word: str) -> bool:
    """Whether no group before it names one of its km, though a signal's group lies before it."""
    way = straight_on(feature.entrance, Decimal(round(feature.length)))
    kms = [way.start.label.position_m, way.start.label_beyond.position_m, way.end.label.position_m]
    low, high = min(kms) - _JOINED_BELOW_M, max(kms) + _JOINED_BELOW_M
    has_signal = False
    for seen in groups_before(survey, feature.entrance, lambda seen: False):
        texts = (packet.X_TEXT for each in seen.messages for packet in each.packets(72, 73))
        for found in filter(None, map(_TEXT.fullmatch, texts)):
            if found[1] == word and low <= Decimal(found[2].replace(",", ".")) * 1000 <= high:
                return False
        has_signal |= seen.is_main_signal and "1" in levels_at(survey, seen.place)
    return has_signal
