"""Against the line: national values."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.information.records import NationalBrakingValues, NationalValues
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import in_version_1
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.groups import MetGroup, first_signals, is_always_met
from etcs_codec.rules.geometry.line import borders, levels_at, track_place
from etcs_codec.rules.geometry.national import (
    DEFAULT_RECORD,
    DEFAULTS,
    FROM_VERSION_2,
    IN_EVERY_VERSION,
    Factors,
    factors_in,
    national_values,
    numbers_in,
    stated_factors,
    stated_values,
)
from etcs_codec.rules.geometry.transitions import is_border, is_marked
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule
from etcs_codec.rules.wording import at_most, length, listed, no_packet, packet_named

_SAFER_IF_HIGHER = ("Q_NVLOCACC", "M_NVEBCL", "M_NVKTINT")
_EITHER_WAY = ("Q_NVGUIPERM", "A_NVP12", "A_NVP23")


def _shown(value: float) -> str:
    return "infinite" if math.isinf(value) else f"{value:.10g}"


def _shown_steps(steps: Factors) -> str:
    return "; ".join(f"{start:g}: {factor:g}" for start, factor in steps)


@rule(
    "NATIONAL-VALUES",
    "Packet 3 holds at once, for the line's own country, and has the line's values, those for"
    " braking too. One that the plan does not record is the same in every packet; if it came with"
    " system version 2, it is no less safe than its default. One that the message cannot"
    " hold is a warning.",
    source="Subset-026 3.18.2.3, 3.18.2.5",
    packets=(3,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def values(message: Message) -> Iterator[Problem]:
    context = message.context
    country, stated = context.need_plan().line.nid_c, stated_values(context)
    is_old = in_version_1(message, 3)
    for sent in (part.national_values for part in message.parts if part.national_values):
        if country not in sent.countries:
            text = phrase(
                "the values are for another country, so trains drop them for the defaults"
            )
            yield Problem(text, f"NID_C {listed(sent.countries)}", f"NID_C {country}")
        if sent.start_m:
            text = phrase("the values do not hold at once")
            yield Problem(
                text, phrase("after {length}", length=length(sent.start_m)), phrase("at once")
            )
        for name, value in numbers_in(sent).items():
            is_sent = name in IN_EVERY_VERSION or not is_old
            is_sent |= sent.braking is not None and name not in FROM_VERSION_2
            yield from _single_value(context, name, value, is_sent=is_sent)
        yield from _factors(context, sent)
    unrecorded = (name for name in IN_EVERY_VERSION if name not in stated)
    if any(national_values(context)[name] != DEFAULTS[name] for name in unrecorded):
        raise NotChecked(phrase("the plan does not record the national values of its rule set"))


def _single_value(context: Context, name: str, value: float, *, is_sent: bool) -> Iterator[Problem]:
    expected = national_values(context)[name]
    if name in stated_values(context):
        if not math.isclose(value, expected, rel_tol=1e-12):
            yield _differs(name, _shown(value), _shown(expected), is_sent=is_sent)
    elif name in IN_EVERY_VERSION:
        if value != expected:
            text = phrase("{name} is not that of the line's first packet 3", name=name)
            yield Problem(text, _shown(value), _shown(expected))
    elif name not in _EITHER_WAY:
        is_higher_safe = name in _SAFER_IF_HIGHER
        if value < DEFAULTS[name] if is_higher_safe else value > DEFAULTS[name]:
            side = "at least" if is_higher_safe else "at most"
            yield _less_safe(name, _shown(value), f"{side} {_shown(DEFAULTS[name])}")


def _factors(context: Context, sent: NationalValues) -> Iterator[Problem]:
    braking = sent.braking or NationalBrakingValues()
    lists = [("V_NVKVINT", each.steps) for each in braking.kv_sets]
    for variable, given in (*lists, ("L_NVKRINT", braking.kr_steps)):
        if given and given[0][0]:
            text = phrase("the first {name} is not 0", name=variable)
            yield Problem(text, f"{given[0][0]:g}", 0)
    stated, defaults = stated_factors(context), factors_in(DEFAULT_RECORD)
    for name, steps in factors_in(sent).items():
        found, ((_, most),) = _shown_steps(steps), defaults[name]
        if name in stated and steps != stated[name]:
            expected = _shown_steps(stated[name])
            yield _differs(name, found, expected, is_sent=sent.braking is not None)
        elif name not in stated and any(factor > most for _, factor in steps):
            yield _less_safe(name, found, at_most(f"{most:g}"))


def _differs(name: str, found: str, expected: str, *, is_sent: bool) -> Problem:
    if is_sent:
        return Problem(phrase("{name} is not the line's", name=name), found, expected)
    text = phrase("the message does not hold {name}, so trains may use its default", name=name)
    return Problem(text, found, expected, severity="warning")


def _less_safe(name: str, found: str, expected: str) -> Problem:
    return Problem(phrase("{name} is less safe than its default", name=name), found, expected)


def _sends_values(message: Message) -> bool:
    return 3 in message.numbers


@rule(
    "NATIONAL-ENTRY",
    "A train has the national values by the border of the fitted line, and by the first main"
    " signal from where it can start. If they are all the defaults, only a warning, but for the"
    " first signals at the line's ends: there a train may bring another line's.",
    source="Subset-026 3.18.2.8",
    on="input",
    needs=Context.need_plan,
)
def entry(context: Context) -> Iterator[Problem]:
    severity: Severity = "warning" if national_values(context) == DEFAULTS else "error"

    def gives(seen: MetGroup) -> bool:
        return all(map(_sends_values, seen.messages))

    def settles(seen: MetGroup) -> bool:
        """Whether a group settles the search. An earlier signal or border is judged for itself."""
        return gives(seen) or (seen.distance > 0 and (seen.is_main_signal or is_border(seen)))

    places = {
        track_place(context, border.place): severity
        for border in borders(context)
        if border.after.is_equipped and not border.before.is_equipped
        if not is_marked(context, border, _sends_values)
        if not is_always_met(context, border.place, gives)
    }
    for own in (MetGroup(group, 0, "nominal") for group in context.design_groups):
        is_fitted = own.is_main_signal and levels_at(context, own.place) & {"1", "2"}
        if is_fitted and not is_always_met(context, own.place, settles, open_within_m=math.inf):
            places[own.group.where] = severity
    for group in first_signals(context):
        if not is_always_met(context, group.place(), gives):
            places[group.where] = "error"
    for place, gravity in places.items():
        text = phrase("a train can come here without the national values")
        yield Problem(text, no_packet(3), packet_named(3), severity=gravity, place=place)
