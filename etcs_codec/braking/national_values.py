"""The national values that bear on braking (3.13.2.3.7), from packets or by name."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from etcs_codec.braking.arguments import flag, is_series, number, rows
from etcs_codec.braking.steps import Steps, steps_of
from etcs_codec.codec import Packet
from etcs_codec.errors import UsageError
from etcs_codec.information import records
from etcs_codec.information.reading import braking_values_in, profiles_in

PACKET_NUMBERS = (3, 203)

_DEFAULT_KV: Steps = ((0.0, 0.7),)
_CONFIDENCE_LEVELS = (50, *(round(100 - 10 ** (2 - nines), 7) for nines in range(1, 10)))
_FLAGS = ("Q_NVSBTSMPERM", "Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM")
_CAPS = ("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3")
# The most that each variable can hold in a packet.
_HIGHEST = {
    **dict.fromkeys((*_CAPS, "A_NVP12", "A_NVP23"), 3.15),
    "M_NVAVADH": 1,
    "M_NVKTINT": 1.55,
    "Q_NVLOCACC": 63,
    "V_NVREL": 600,
}
_HIGHEST_KV, _HIGHEST_KR = 2.54, 1.55
_STEPS_OF = {"V_NVKVINT": "M_NVKVINT", "L_NVKRINT": "M_NVKRINT", "Q_NVKVINTSET": "M_NVKVINT"}
_USED = (*_FLAGS, *_HIGHEST, "M_NVEBCL", "M_NVKVINT", "M_NVKRINT")
_WITHOUT_EFFECT = (
    *("V_NVSHUNT", "V_NVSTFF", "V_NVONSIGHT", "V_NVLIMSUPERV", "V_NVUNFIT", "V_NVALLOWOVTRP"),
    *("V_NVSUPOVTRP", "D_NVROLL", "D_NVOVTRP", "D_NVPOTRP", "D_NVSTFF", "D_VALIDNV", "T_NVOVTRP"),
    *("T_NVCONTACT", "M_NVCONTACT", "M_NVDERUN", "Q_NVEMRRLS", "Q_NVDRIVER_ADHES", "Q_NVKINT"),
)
_VERSION_1_NAMES = {"Q_NVSRBKTRG": "Q_NVSBTSMPERM"}


@dataclass(frozen=True)
class BrakingValues:
    """The national values for braking, with A.3.2's defaults. An infinite A_NVMAXREDADH is no cap.

    A passenger train's Kv is `kv_passenger_a` up to A_NVP12, and `kv_passenger_b` from A_NVP23.
    """

    Q_NVSBTSMPERM: bool = True
    Q_NVGUIPERM: bool = False
    Q_NVSBFBPERM: bool = False
    Q_NVINHSMICPERM: bool = False
    A_NVMAXREDADH1: float = 1.0
    A_NVMAXREDADH2: float = 0.7
    A_NVMAXREDADH3: float = 0.7
    M_NVAVADH: float = 0
    M_NVEBCL: float = 99.9999999
    M_NVKRINT: Steps = ((0.0, 0.9),)
    M_NVKTINT: float = 1.1
    A_NVP12: float = 0
    A_NVP23: float = 0
    Q_NVLOCACC: float = 12
    V_NVREL: float = 40
    kv_freight: Steps = _DEFAULT_KV
    kv_passenger_a: Steps = _DEFAULT_KV
    kv_passenger_b: Steps = _DEFAULT_KV


GivenValues = (
    BrakingValues
    | records.NationalValues
    | Mapping[str, Any]
    | Packet
    | list[Any]
    | tuple[Any, ...]
    | None
)
"""What callers may give: values by name, their record, packet 3, or packets 3 and 203 together."""

_DEFAULTS = BrakingValues()


def braking_values(given: GivenValues) -> BrakingValues:
    """The braking values in `given`. Raises `UsageError` for a wrong name or value."""
    if given is None:
        return _DEFAULTS
    if isinstance(given, BrakingValues):
        return given
    if isinstance(given, records.NationalValues):
        return _from_record(given)
    if isinstance(given, Mapping):
        items = tuple(given.items())
        plain = all(type(value) in (int, float) for _, value in items)
        return (_remembered if plain else amended)(_DEFAULTS, items)
    packets = tuple(given) if isinstance(given, list | tuple) else (given,)
    for packet in packets:
        if not (isinstance(packet, Packet) and hasattr(packet, "Q_DIR")) or (
            packet.NID_PACKET not in PACKET_NUMBERS
        ):
            raise UsageError(
                f"national_values: {type(packet).__name__} is not packet 3 or 203, nor a "
                "dictionary of values by name"
            )
    return _from_packets(packets)


def confidence_level(name: str, given: Any) -> float:
    level = round(number(name, given), 7)
    if level not in _CONFIDENCE_LEVELS:
        raise UsageError(f"{name}: {given} is not a confidence level: 50, 90, 99 … 99.9999999 %")
    return level


@lru_cache(maxsize=256)
def _from_packets(packets: tuple[Any, ...]) -> BrakingValues:
    if len({packet.NID_PACKET for packet in packets}) < len(packets):
        raise UsageError("national_values: two packets of one number; give the set that applies")
    for field in (field for packet in packets for field in packet.fields() if field.spare):
        raise UsageError(f"national_values: {field.path}: {field.raw} is spare")
    values = profiles_in(packets).national_values or records.NationalValues(())
    braking = next(filter(None, map(braking_values_in, packets)), None)
    return _from_record(replace(values, braking=braking))


@lru_cache(maxsize=256)
def _from_record(values: records.NationalValues) -> BrakingValues:
    braking = values.braking or records.NationalBrakingValues()
    named = {name: getattr(values, name) for name in _USED if hasattr(values, name)}
    named |= {name: v for name, v in asdict(braking).items() if name in _USED and v is not None}
    named |= {name: None for name in _CAPS if isinstance(named[name], str)}
    if braking.kr_steps:
        named["M_NVKRINT"] = braking.kr_steps
    for each in braking.kv_sets:
        kind, sets = each.trains.split()[-1], named.setdefault("M_NVKVINT", {})
        if kind in sets:
            raise UsageError(f"national_values: M_NVKVINT: a second set for {kind} trains")
        sets[kind] = each.steps
        if kind == "passenger":
            named |= {"A_NVP12": each.A_NVP12, "A_NVP23": each.A_NVP23}
    return amended(_DEFAULTS, tuple(named.items()))


def amended(base: BrakingValues, items: tuple[tuple[str, Any], ...]) -> BrakingValues:
    """`base` with these (name, physical value) pairs in the place of its own."""
    found: dict[str, Any] = {}
    for key, value in items:
        name = _VERSION_1_NAMES.get(key, key)
        if name in _FLAGS:
            found[name] = flag(name, value)
        elif name in _CAPS and value in (None, math.inf):
            found[name] = math.inf
        elif name in _HIGHEST:
            found[name] = number(name, value, 0, _HIGHEST[name])
        elif name == "M_NVEBCL":
            found[name] = confidence_level(name, value)
        elif name == "M_NVKRINT":
            found[name] = steps_of(name, value, 0, _HIGHEST_KR)
        elif name == "M_NVKVINT":
            found |= _kv_sets(value)
        elif name in _STEPS_OF:
            raise UsageError(f"{name}: give the steps in {_STEPS_OF[name]}, as (from, factor)")
        elif name not in _WITHOUT_EFFECT:
            close = get_close_matches(str(name).upper(), (*_USED, *_WITHOUT_EFFECT), 1)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise UsageError(f"{name!r} is not a national value{hint}")
    values = replace(base, **found)
    if found.get("kv_passenger_a") != found.get("kv_passenger_b") and not (
        {"A_NVP12", "A_NVP23"} <= found.keys() and values.A_NVP12 <= values.A_NVP23
    ):
        raise UsageError("M_NVKVINT: two passenger factors need A_NVP12, and A_NVP23 not below it")
    return values


_remembered = lru_cache(maxsize=256)(amended)


def _kv_sets(given: Any) -> dict[str, Steps]:
    sets = given if isinstance(given, Mapping) else {"freight": given, "passenger": given}
    found = {}
    for kind, factor in sets.items():
        if kind == "freight":
            found["kv_freight"] = steps_of("M_NVKVINT", factor, 0, _HIGHEST_KV)
        elif kind == "passenger":
            shape = "(from km/h, factor) or (from km/h, factor a, factor b)"
            table = rows("M_NVKVINT", factor, shape, (2, 3)) if is_series(factor) else [(0, factor)]
            for subset, column in (("kv_passenger_a", 1), ("kv_passenger_b", -1)):
                pairs = [(row[0], row[column]) for row in table]
                found[subset] = steps_of("M_NVKVINT", pairs, 0, _HIGHEST_KV)
        else:
            raise UsageError(f"M_NVKVINT: {kind!r} is neither 'freight' nor 'passenger'")
    return found
