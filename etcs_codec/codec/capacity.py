"""Whether a telegram fits the user bits of a balise, and a message those of the radio."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import UsageError

Format = Literal["long", "short"]
# Subset-036 4.3.1.2: the rest of the bits on air is shaping and checking.
USER_BITS: dict[str, int] = {"long": 830, "short": 210}
AIR_BITS: dict[str, int] = {"long": 1023, "short": 341}
MOST_RADIO_BYTES = 500  # Subset-040 4.2.2.1


@dataclass(frozen=True)
class Fit:
    """How much of its medium's room a telegram or a radio message takes."""

    format: Format | Literal["radio"]
    """`long` or `short` for a telegram, and `radio` for a message."""
    bits: int
    """The bits that it takes, with its header and packet 255, or a message's padding."""
    capacity: int
    """The most bits that it may take."""

    @property
    def fits(self) -> bool:
        """Whether it can be sent."""
        return self.bits <= self.capacity

    @property
    def free_bits(self) -> int:
        """The bits that are left over; negative where it does not fit."""
        return self.capacity - self.bits

    @property
    def occupancy(self) -> float:
        """The fraction of the capacity that is used: above 1 where it does not fit."""
        return self.bits / self.capacity


def fit(telegram: Telegram | RadioMessage, format: Format = "long") -> Fit:
    """How a telegram stands against the 830 user bits of the long format, or the short's 210.

    A radio message is measured against its 500 bytes, whatever the `format`.
    """
    if format not in USER_BITS:
        raise UsageError(f"format must be 'long' or 'short', not {format!r}")
    if isinstance(telegram, RadioMessage):
        return Fit("radio", telegram.bit_length, 8 * MOST_RADIO_BYTES)
    if not isinstance(telegram, Telegram):
        raise UsageError(f"expected a Telegram or a RadioMessage, not {type(telegram).__name__}")
    return Fit(format, telegram.bit_length, USER_BITS[format])
