"""Positions as people write them, and the two directions along them."""

from __future__ import annotations

from decimal import Decimal

from etcs_codec.information.direction import Direction

_MOST_DIGITS = 25  # Within the 28 that `Decimal` works with.


def sign(direction: Direction) -> int:
    """The sign of a direction: 1 where km rises, -1 where it falls."""
    return 1 if direction == "nominal" else -1


def opposite(direction: Direction) -> Direction:
    return "reverse" if direction == "nominal" else "nominal"


def km(position_m: Decimal, occurrence: int = 0) -> str:
    """A position for people: `km 17.228`, or `km 2.830 (2)`."""
    if occurrence:
        return f"{km(position_m)} ({occurrence})"
    if not position_m.is_finite() or position_m.adjusted() >= _MOST_DIGITS:
        return f"{position_m:.3e} m"  # On no line, but its fault must still be told.
    kilometres = position_m / 1000
    return f"km {kilometres:.3f}" if position_m % 1 == 0 else f"km {kilometres.normalize():f}"
