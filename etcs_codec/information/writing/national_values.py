"""Writing packets 3 and 203. A national value has no safe side: it is sent exactly."""

from __future__ import annotations

import math

from etcs_codec.errors import EncodeError
from etcs_codec.information.records import KvSet, NationalBrakingValues, NationalValues
from etcs_codec.information.writing.raw import PacketValues, RawValues, Values

_DEFAULTS = NationalValues(())
_MEASURES = (
    *("V_NVSHUNT", "V_NVSTFF", "V_NVONSIGHT", "V_NVUNFIT", "V_NVREL"),
    *("V_NVALLOWOVTRP", "V_NVSUPOVTRP", "T_NVOVTRP", "T_NVCONTACT"),
)
_MEASURES_FROM_2 = ("V_NVLIMSUPERV", "Q_NVLOCACC")
_DISTANCES = ("D_NVROLL", "D_NVOVTRP", "D_NVPOTRP", "D_NVSTFF")
_FLAGS = ("Q_NVSBTSMPERM", "Q_NVEMRRLS", "M_NVDERUN", "Q_NVDRIVER_ADHES")
_BRAKING_FLAGS = ("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM")
_BRAKING_MEASURES = ("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3", "M_NVAVADH", "M_NVEBCL")


def national_values(given: NationalValues, raw: RawValues) -> list[PacketValues]:
    def distance(name: str, metres: float) -> int | str:
        return raw.endless(name) if metres == math.inf else raw.exact(metres)

    if given.start_m is None:
        raw.needs("2.0", "a start_m of None, for now,")
    values: Values = {
        "countries": list(given.countries),
        "D_VALIDNV": distance("D_VALIDNV", math.inf if given.start_m is None else given.start_m),
        "M_NVCONTACT": raw.named("M_NVCONTACT", given.M_NVCONTACT),
        **{name: raw.measure(name, getattr(given, name)) for name in _MEASURES},
        **{name: distance(name, getattr(given, name)) for name in _DISTANCES},
        **{name: getattr(given, name) for name in _FLAGS},
    }
    for name in _MEASURES_FROM_2:
        if not raw.is_version_1:
            values[name] = raw.measure(name, getattr(given, name))
        elif getattr(given, name) != getattr(_DEFAULTS, name):
            raw.needs("2.0", f"{name} other than {getattr(_DEFAULTS, name)}")
    if given.braking is None:
        if not raw.is_version_1:
            cause = f"is needed in version {raw.version}; NationalBrakingValues() has the defaults"
            raise EncodeError(cause, "braking")
        return [PacketValues("NationalValues", values)]
    raw.needs("1.1", "sending the national values for braking")
    braking = _braking(given.braking, raw)
    if raw.is_version_1:
        supplement = PacketValues("BrakingNationalValues", braking)
        return [PacketValues("NationalValues", values), supplement]
    return [PacketValues("NationalValues", values | braking)]


def _braking(given: NationalBrakingValues, raw: RawValues) -> Values:
    values: Values = {
        **{name: getattr(given, name) for name in _BRAKING_FLAGS},
        **{name: raw.measure(name, getattr(given, name)) for name in _BRAKING_MEASURES},
        "Q_NVKINT": 0,
    }
    if not (given.kv_sets or given.kr_steps or given.M_NVKTINT is not None):
        return values
    if not (given.kv_sets and given.kr_steps and given.M_NVKTINT is not None):
        raise EncodeError("kv_sets, kr_steps and M_NVKTINT come together, or not at all", "braking")
    return values | {
        "Q_NVKINT": 1,
        "kv_sets": [_kv_set(each, raw) for each in given.kv_sets],
        "kr_steps": [_step(step, ("L_NVKRINT", "M_NVKRINT"), raw) for step in given.kr_steps],
        "M_NVKTINT": raw.measure("M_NVKTINT", given.M_NVKTINT),
    }


def _kv_set(given: KvSet, raw: RawValues) -> Values:
    code = raw.named("Q_NVKVINTSET", given.trains)
    names = ("V_NVKVINT", "M_NVKVINT", "M_NVKVINT_high")[: 2 + code]
    limits = {"A_NVP12": given.A_NVP12, "A_NVP23": given.A_NVP23}
    return {
        "Q_NVKVINTSET": code,
        **{name: raw.measure(name, value) for name, value in limits.items() if value is not None},
        "kv_steps": [_step(step, names, raw) for step in given.steps],
    }


def _step(given: tuple[float, ...], names: tuple[str, ...], raw: RawValues) -> Values:
    if len(given) != len(names):
        raise EncodeError(f"the step {given} must be ({', '.join(names)})")
    return {name: raw.measure(name, value) for name, value in zip(names, given, strict=True)}
