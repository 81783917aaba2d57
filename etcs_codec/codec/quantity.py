"""Physical values, to build packets with in place of raw ones."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from etcs_codec.errors import EncodeError

Number = int | float | Decimal


@dataclass(frozen=True, init=False)
class Quantity:
    """An exact amount of a unit that the packet reference shows, as in `Quantity(0.7, "m/s²")`."""

    amount: Decimal
    unit: str

    def __init__(self, amount: Number, unit: str = "") -> None:
        try:
            # Through text, 0.1 is one tenth and not the nearest binary fraction.
            exact = Decimal(str(amount))
        except (InvalidOperation, ValueError):
            exact = Decimal("NaN")
        if not exact.is_finite() or (exact and abs(exact.adjusted()) > 30):
            raise EncodeError(f"the amount of {unit or 'a factor'} must be an ordinary number")
        object.__setattr__(self, "amount", exact)
        object.__setattr__(self, "unit", unit)

    def __str__(self) -> str:
        return f"{self.amount:f} {self.unit}".strip()


def kmh(amount: Number) -> Quantity:
    return Quantity(amount, "km/h")


def metres(amount: Number) -> Quantity:
    return Quantity(amount, "m")


def permille(amount: Number) -> Quantity:
    return Quantity(amount, "‰")


def seconds(amount: Number) -> Quantity:
    return Quantity(amount, "s")
