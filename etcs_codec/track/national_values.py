"""The national values that a line's balises send, from its keys and those of its rule set."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

from etcs_codec.errors import EncodeError, InputError
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records import KvSet, NationalBrakingValues, NationalValues
from etcs_codec.information.writing import PacketSender, write
from etcs_codec.track.line import Line, Steps

_REACTIONS = ("train trip", "service brake", "no reaction")  # By M_NVCONTACT.
_FROM_2_0 = ("V_NVLIMSUPERV", "Q_NVLOCACC")
_MOST_STEPS = 5  # So that packet 3 fits a balise.
_NO_LIMIT = "no limit"
# Subset-026 A.3.2
_KV: Steps = ((Decimal(0), Decimal("0.7")),)
_KR: Steps = ((Decimal(0), Decimal("0.9")),)
_KT = 1.1


def national_values_of(line: Line, given: Mapping[str, Decimal], version: str) -> NationalValues:
    """What a system version can send of the `given` values, by name, and of the line's factors.

    Raises `InputError` for what packet 3 cannot carry.
    """
    values = _stated(line, given)
    if version < "2.0":
        usual = NationalValues(())
        sends_braking = version == "1.1" and values.braking != NationalBrakingValues()
        values = replace(
            values,
            start_m=0,
            braking=values.braking if sends_braking else None,
            **{name: getattr(usual, name) for name in _FROM_2_0},
        )
    _require_sendable(values, version)
    return values


def unsent_values(line: Line, given: Mapping[str, Decimal], version: str) -> Iterator[str]:
    """The names of the values that differ from their defaults, and that the version cannot send."""
    stated, sent = _stated(line, given), national_values_of(line, given, version)
    yield from (name for name in _FROM_2_0 if getattr(stated, name) != getattr(sent, name))
    names = {"kv_sets": "M_NVKVINT", "kr_steps": "M_NVKRINT"}
    for name in (field.name for field in fields(NationalBrakingValues)):
        if getattr(stated.braking, name) != getattr(sent.braking or NationalBrakingValues(), name):
            yield names.get(name, name)


def for_braking(values: NationalValues) -> dict[str, Any]:
    """The national values that bear on the curves, as `braking` takes them."""
    named: dict[str, Any] = {
        name: getattr(values, name) for name in ("Q_NVSBTSMPERM", "Q_NVLOCACC", "V_NVREL")
    }
    braking = values.braking or NationalBrakingValues()
    for name in (field.name for field in fields(braking) if field.name.isupper()):
        if (value := getattr(braking, name)) is not None:
            named[name] = None if isinstance(value, str) else value
    if braking.kv_sets:
        freight, passenger = braking.kv_sets
        named |= {"M_NVKVINT": {"freight": freight.steps, "passenger": passenger.steps}}
        named |= {"A_NVP12": passenger.A_NVP12, "A_NVP23": passenger.A_NVP23}
        named |= {"M_NVKRINT": braking.kr_steps}
    return named


def _require_sendable(values: NationalValues, version: str) -> None:
    braking = values.braking or NationalBrakingValues()
    lists = [("M_NVKVINT", each.steps) for each in braking.kv_sets]
    for name, steps in (*lists, ("M_NVKRINT", braking.kr_steps)):
        if steps and (steps[0][0] or len(steps) > _MOST_STEPS):
            raise InputError(f"line.{name}: give at most {_MOST_STEPS} steps, the first from 0")
    for each in braking.kv_sets[1:]:
        differ = any(low != high for _, low, high in each.steps)
        if differ and not 0 < (each.A_NVP12 or 0) <= (each.A_NVP23 or 0):
            raise InputError("line.M_NVKVINT_passenger_b: needs A_NVP12, and A_NVP23 not below it")
    try:
        write(Profiles(GroupId(0, 0), national_values=values), PacketSender(version, 0, 1))
    except EncodeError as error:
        raise InputError(f"the national values cannot be sent: {error}") from None


def _stated(line: Line, given: Mapping[str, Decimal]) -> NationalValues:
    braking = NationalBrakingValues(**_members(NationalBrakingValues(), given))
    has_pivots = given.get("A_NVP12") or given.get("A_NVP23")
    if _has_factors(line) or has_pivots or braking.M_NVKTINT not in (None, _KT):
        braking = replace(
            braking,
            kv_sets=_kv_sets(line, given),
            kr_steps=_floats(line.M_NVKRINT or _KR),
            M_NVKTINT=float(given.get("M_NVKTINT", _KT)),
        )
    else:
        braking = replace(braking, M_NVKTINT=None)
    own = _members(NationalValues(()), given)
    return NationalValues((line.nid_c,), start_m=None, braking=braking, **own)


def _members(
    usual: NationalValues | NationalBrakingValues, given: Mapping[str, Decimal]
) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in (field.name for field in fields(usual) if field.name in given):
        value = given[name]
        if name == "M_NVCONTACT":
            found[name] = _REACTIONS[int(value)]
        elif name.startswith("A_") and value.is_infinite():
            found[name] = _NO_LIMIT
        else:
            found[name] = bool(value) if isinstance(getattr(usual, name), bool) else float(value)
    return found


def _has_factors(line: Line) -> bool:
    kv = (
        line.M_NVKVINT,
        line.M_NVKVINT_freight,
        line.M_NVKVINT_passenger,
        line.M_NVKVINT_passenger_b,
    )
    return any((*kv, line.M_NVKRINT))


def _kv_sets(line: Line, given: Mapping[str, Decimal]) -> tuple[KvSet, ...]:
    """The sets of Kv_int. The two factors of a passenger set share their steps."""
    general = line.M_NVKVINT or _KV
    low = line.M_NVKVINT_passenger or general
    high = line.M_NVKVINT_passenger_b or low
    steps = tuple(
        (float(kmh), _factor_at(low, kmh), _factor_at(high, kmh))
        for kmh in sorted({kmh for kmh, _ in (*low, *high)})
    )
    limits = (float(given.get(name, 0)) for name in ("A_NVP12", "A_NVP23"))
    return (
        KvSet("freight", _floats(line.M_NVKVINT_freight or general)),
        KvSet("conventional passenger", steps, *limits),
    )


def _factor_at(steps: Steps, kmh: Decimal) -> float:
    return float([steps[0][1], *(factor for start, factor in steps if start <= kmh)][-1])


def _floats(steps: Steps) -> tuple[tuple[float, float], ...]:
    return tuple((float(start), float(factor)) for start, factor in steps)
