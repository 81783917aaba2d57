"""Level transition orders, as a train with no radio and no national system takes them."""

from __future__ import annotations

from typing import Any

from etcs_codec.replay.reception import Content

_ORDER, _CONDITIONAL_ORDER = 41, 46
_LEVELS = {0: "0", 1: "NTC", 2: "1", 3: "2", 4: "3"}
_FITTED = ("0", "1")


def ordered_level(content: Content, current: str) -> tuple[str, float | None] | None:
    """The level that a message orders and the distance to the border, which is None for now."""
    if (order := content.first(_ORDER)) is not None:
        return _chosen(order), measure(order, "D_LEVELTR") or None
    order = content.first(_CONDITIONAL_ORDER)
    if order is not None and current not in _listed(order):
        return _chosen(order), None
    return None


def measure(packet: Any, name: str) -> float | None:
    """A variable of a packet in its unit; None for a special value."""
    value: float | None = next(field.value for field in packet.fields() if field.name == name)
    return value


def _listed(order: Any) -> list[str]:
    return [_LEVELS[entry.M_LEVELTR] for entry in order.levels]


def _chosen(order: Any) -> str:
    """The first that the train is fitted for, else the last (Subset-026 5.10.2.4, 5.10.2.7)."""
    levels = _listed(order)
    return next((level for level in levels if level in _FITTED), levels[-1])
