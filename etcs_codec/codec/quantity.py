"""Physical values, to build packets with in place of raw ones."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from etcs_codec.errors import EncodeError

Number = int | float | Decimal
_FLOAT_NOISE = Decimal("1e-8")


@dataclass(frozen=True, init=False)
class Quantity:
    """An exact amount of a unit that the packet reference shows, as in `Quantity(0.7, "m/s²")`."""

    amount: Decimal
    """The number, exactly. A float loses the noise in its last digits."""
    unit: str
    """The unit, such as `km/h`; empty for a factor."""

    def __init__(self, amount: Number, unit: str = "") -> None:
        try:
            exact = _meant(amount) if isinstance(amount, float) else Decimal(str(amount))
        except (InvalidOperation, ValueError):
            exact = Decimal("NaN")
        if not exact.is_finite() or (exact and abs(exact.adjusted()) > 30):
            raise EncodeError(f"the amount of {unit or 'a factor'} must be an ordinary number")
        object.__setattr__(self, "amount", exact)
        object.__setattr__(self, "unit", unit)

    def __str__(self) -> str:
        return f"{self.amount:f} {self.unit}".strip()


def _meant(amount: float) -> Decimal:
    """A float as a decimal, without the error that arithmetic leaves in its last digits.

    A difference of two km positions is wrong by up to 1e-9 m, however small it is, and the finest
    step of the language is 0.01.
    """
    exact, rounded = Decimal(str(amount)), Decimal(f"{amount:.6f}")
    if exact.is_finite() and exact != rounded and abs(exact - rounded) <= _FLOAT_NOISE:
        return Decimal(f"{rounded.normalize() + 0:f}")
    return exact


def kmh(amount: Number) -> Quantity:
    """A speed in km/h, to give where a raw value would stand."""
    return Quantity(amount, "km/h")


def metres(amount: Number) -> Quantity:
    """A distance in metres, to give where a raw value would stand. Q_SCALE can then be left out."""
    return Quantity(amount, "m")


def permille(amount: Number) -> Quantity:
    """A gradient in ‰, to give where a raw value would stand. Its sign is Q_GDIR's."""
    return Quantity(amount, "‰")


def seconds(amount: Number) -> Quantity:
    """A time in seconds, to give where a raw value would stand."""
    return Quantity(amount, "s")
