"""The ordinary values of a variable, whose meaning needs only whole-number arithmetic."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from etcs_codec.language.variable import Variable

_EXACT_BITS = 50
"""The width up to which a product is exact both as a Decimal and as a float."""


class Ordinary(NamedTuple):
    """A variable's ordinary values: no raw value from 0 to below `stop` is special or spare.

    Its value is `raw * times / by`, as a whole number if it is one. With a `unit`, its meaning is
    the value and the unit; without, it has none.
    """

    stop: int = 0
    times: int = 1
    by: int = 1
    unit: str = ""


def ordinary_of(variable: Variable, scale: Decimal | None) -> Ordinary:
    """The ordinary values of a variable. `scale` is its step, if it is scaled."""
    if variable.form != "number" or variable.flags or variable.parts or variable.table:
        return Ordinary()
    spans = (*variable.spare, *(span for span, _ in variable.ranges))
    stop = min([variable.highest + 1, *variable.values, *(span.start for span in spans)])
    if not variable.is_measure:
        return Ordinary(stop)
    step, unit = scale if variable.scaled_by else variable.step, variable.unit
    if step is None or step <= 0 or not unit:
        return Ordinary()
    times, by = step.as_integer_ratio()
    is_exact = variable.bits + max(times.bit_length(), by.bit_length()) <= _EXACT_BITS
    return Ordinary(stop, times, by, unit) if is_exact else Ordinary()


def measure_text(amount: int, by: int) -> str:
    return f"{amount / by if amount % by else amount // by}"
