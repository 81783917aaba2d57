"""Whether a telegram fits the user bits of a balise."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from etcs_codec.codec.telegram import Telegram
from etcs_codec.errors import UsageError

Format = Literal["long", "short"]
# Subset-036 4.3.1.2: the rest of the bits on air is shaping and checking.
USER_BITS: dict[str, int] = {"long": 830, "short": 210}
AIR_BITS: dict[str, int] = {"long": 1023, "short": 341}
MOST_RADIO_BYTES = 500  # Subset-040 4.2.2.1


@dataclass(frozen=True)
class Fit:
    format: Format
    bits: int
    """What the telegram takes, with its header and packet 255."""
    capacity: int

    @property
    def fits(self) -> bool:
        return self.bits <= self.capacity

    @property
    def free_bits(self) -> int:
        """Negative where the telegram does not fit."""
        return self.capacity - self.bits

    @property
    def occupancy(self) -> float:
        """A fraction: above 1 where the telegram does not fit."""
        return self.bits / self.capacity


def fit(telegram: Telegram, format: Format = "long") -> Fit:
    """How a telegram stands against the 830 user bits of the long format, or the short's 210."""
    if format not in USER_BITS:
        raise UsageError(f"format must be 'long' or 'short', not {format!r}")
    if not isinstance(telegram, Telegram):
        raise UsageError(f"only a Telegram has a format to fit, not {type(telegram).__name__}")
    return Fit(format, telegram.bit_length, USER_BITS[format])
