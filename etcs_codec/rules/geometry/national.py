"""The national values that a line states, and those that its trains run with."""

from __future__ import annotations

import math
from dataclasses import fields, replace
from itertools import groupby

from etcs_codec.braking.national_values import BrakingValues, braking_values
from etcs_codec.errors import UsageError
from etcs_codec.information.records import NationalBrakingValues, NationalValues
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import own
from etcs_codec.rules.context.subjects import Context, remembered
from etcs_codec.rules.rule import NotChecked

Factors = tuple[tuple[float, float], ...]
"""A correction factor in steps, each from a speed or a train length on."""
REACTIONS = ("train trip", "service brake", "no reaction")
"""The reactions, strongest first. A line's M_NVCONTACT and link reactions index into it."""
FROM_VERSION_2 = ("V_NVLIMSUPERV", "Q_NVLOCACC")
"""The values that packet 3 of system version 1 lacks, beside those for braking."""


def numbers_in(values: NationalValues) -> dict[str, float]:
    """The single values, as a line's sheet states them: a flag is 0 or 1, and no limit infinite."""
    braking = values.braking or NationalBrakingValues()
    found = {
        field.name: getattr(record, field.name)
        for record in (values, braking)
        for field in fields(record)
        if field.name.isupper()
    }
    found["M_NVCONTACT"] = REACTIONS.index(values.M_NVCONTACT)
    found["M_NVKTINT"] = BrakingValues.M_NVKTINT if braking.M_NVKTINT is None else braking.M_NVKTINT
    passenger = next((each for each in braking.kv_sets if each.trains != "freight"), None)
    found["A_NVP12"] = (passenger and passenger.A_NVP12) or 0
    found["A_NVP23"] = (passenger and passenger.A_NVP23) or 0
    return {name: math.inf if isinstance(v, str) else float(v) for name, v in found.items()}


def factors_in(values: NationalValues) -> dict[str, Factors]:
    """The correction factors that come in steps, by the names of the line's sheet."""
    braking = _for_braking(values)
    return {
        "M_NVKVINT_freight": _merged(braking.kv_freight),
        "M_NVKVINT_passenger": _merged(braking.kv_passenger_a),
        "M_NVKVINT_passenger_b": _merged(braking.kv_passenger_b),
        "M_NVKRINT": _merged(braking.M_NVKRINT),
    }


def _merged(steps: Factors) -> Factors:
    """One form for one meaning: a step that changes nothing is left out."""
    rounded = ((float(start), round(float(factor), 6)) for start, factor in steps)
    return tuple(next(same) for _, same in groupby(rounded, key=lambda step: step[1]))


def _for_braking(values: NationalValues | None) -> BrakingValues:
    try:
        return braking_values(values)
    except UsageError:
        raise NotChecked(phrase("packet 3 has no clear values to brake by")) from None


DEFAULT_RECORD = NationalValues(countries=())
DEFAULTS = numbers_in(DEFAULT_RECORD)
"""The default values of Subset-026 A.3.2."""
IN_EVERY_VERSION = tuple(
    field.name
    for field in fields(NationalValues)
    if field.name.isupper() and field.name not in FROM_VERSION_2
)


@remembered
def stated_values(context: Context) -> dict[str, float]:
    """The single values that the plan was made with, as far as it records them."""
    plan = context.need_plan()
    pairs = (*plan.national_values, *plan.line.national_values)
    return {name: float(value) for name, value in pairs}


def stated_factors(context: Context) -> dict[str, Factors]:
    """The correction factors in steps that the line states."""
    line = context.need_plan().line
    passenger = line.M_NVKVINT_passenger or line.M_NVKVINT
    stated = {
        "M_NVKVINT_freight": line.M_NVKVINT_freight or line.M_NVKVINT,
        "M_NVKVINT_passenger": passenger,
        "M_NVKVINT_passenger_b": line.M_NVKVINT_passenger_b or passenger,
        "M_NVKRINT": line.M_NVKRINT,
    }
    return {
        name: _merged(tuple((float(start), float(factor)) for start, factor in steps))
        for name, steps in stated.items()
        if steps
    }


@remembered
def sent_values(context: Context) -> NationalValues | None:
    """The national values of the first message that has any, as a train holds them."""
    sent = (own(message).national_values for message, _ in context.carrying(3))
    return next((replace(values, start_m=None) for values in sent if values), None)


@remembered
def national_values(context: Context) -> dict[str, float]:
    """The stated single values; else those that are sent first; else the defaults."""
    return numbers_in(sent_values(context) or DEFAULT_RECORD) | stated_values(context)


@remembered
def values_for_braking(context: Context) -> BrakingValues:
    """What the trains brake by: the values that they are sent, whatever the line states."""
    return _for_braking(sent_values(context))
