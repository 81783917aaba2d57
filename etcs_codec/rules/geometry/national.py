"""The national values that a line states, and those that its trains run with."""

from __future__ import annotations

import math

from etcs_codec.braking.national_values import BrakingValues, braking_values
from etcs_codec.codec import Packet
from etcs_codec.errors import UsageError
from etcs_codec.rules.context.subjects import Context, remembered
from etcs_codec.rules.packets import metres
from etcs_codec.rules.rule import NotChecked

DEFAULTS: dict[str, float] = {
    "V_NVSHUNT": 30,
    "V_NVSTFF": 40,
    "V_NVONSIGHT": 30,
    "V_NVUNFIT": 100,
    "V_NVREL": 40,
    "D_NVROLL": 2,
    "Q_NVSBTSMPERM": 1,
    "Q_NVEMRRLS": 0,
    "V_NVALLOWOVTRP": 0,
    "V_NVSUPOVTRP": 30,
    "D_NVOVTRP": 200,
    "T_NVOVTRP": 60,
    "D_NVPOTRP": 200,
    "M_NVCONTACT": 2,
    "T_NVCONTACT": math.inf,
    "M_NVDERUN": 1,
    "D_NVSTFF": math.inf,
    "Q_NVDRIVER_ADHES": 0,
}
"""Those that a line can state, in km/h, m and s, at the defaults of Subset-026 A.3.2."""
_INFINITE = {"D_NVROLL": 32767, "D_NVSTFF": 32767, "T_NVCONTACT": 255}


def values_in(packet: Packet) -> dict[str, float]:
    """Packet 3's, for the names of `DEFAULTS`."""

    def value(name: str) -> float:
        raw: int = getattr(packet, name)
        if raw == _INFINITE.get(name):
            return math.inf
        return metres(packet, raw) if name[0] == "D" else raw * 5 if name[0] == "V" else raw

    return {name: value(name) for name in DEFAULTS}


def stated_values(context: Context) -> dict[str, float]:
    """Those that the plan was made with, as far as it records them."""
    plan = context.need_plan()
    pairs = (*plan.national_values, *plan.line.national_values)
    return {name: float(value) for name, value in pairs}


@remembered
def national_values(context: Context) -> dict[str, float]:
    """The stated ones; else those of the first packet 3; else the defaults."""
    sent = (values_in(packet) for _, packet in context.carrying(3))
    return next(sent, DEFAULTS) | stated_values(context)


@remembered
def values_for_braking(context: Context) -> BrakingValues:
    """Those of the first message that has any."""
    packets = next((message.packets(3, 203) for message, _ in context.carrying(3)), None)
    try:
        return braking_values(packets)
    except UsageError:
        raise NotChecked("packet 3 has no clear values to brake by") from None
