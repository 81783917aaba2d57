"""The long and the short format (Subset-036, 4.3.1.2), and their check bits (4.3.2.4).

A telegram is an integer here, whose bit i is the standard's b(i): the highest is sent first.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from etcs_codec.airgap.alphabet import WORD_BITS
from etcs_codec.airgap.errors import AirGapError, failed
from etcs_codec.airgap.linear import polynomial, product, shifted_remainders, span

# The lowest bit of each part. The check bits lie below them all.
DATA_AT, CONTROL_AT, SB_AT, ESB_AT = 110, 107, 95, 85
INVERSION_AT = 109
CHECK_BITS = 85
CONTROL_BITS = 0b001
SB_COUNT, ESB_COUNT = 1 << 12, 1 << 10
# More would mean fewer steps, but tables that fall out of the processor's cache.
_BYTES_A_STEP = 24
MOST_PADDING_BITS = 11  # 341 bits in 88 hex digits


@dataclass(frozen=True, eq=False)
class AirGapLayout:
    name: str
    length: int
    user_length: int
    f: int
    g: int
    off_synch_run: int  # 4.3.2.5.3
    extra_bits: int  # r of 4.3.4.1

    @cached_property
    def word_count(self) -> int:
        return self.length // WORD_BITS

    @cached_property
    def ones(self) -> int:
        return (1 << self.length) - 1

    @cached_property
    def bit_remainders(self) -> list[int]:
        """What each bit, from b0 up, adds to the remainder."""
        return shifted_remainders(1, product(self.f, self.g), self.length)

    @cached_property
    def shift_by_remainder(self) -> dict[int, int]:
        """How far a telegram with this remainder is rotated to the left (A1.2.1)."""
        remainders = shifted_remainders(self.g, product(self.f, self.g), self.length)
        return {remainder: shift for shift, remainder in enumerate(remainders)}

    @cached_property
    def _byte_remainders(self) -> list[list[int]]:
        places = range(CHECK_BITS, CHECK_BITS + 8 * _BYTES_A_STEP, 8)
        return [span(self.bit_remainders[at : at + 8]) for at in places]

    def remainder(self, bits: int) -> int:
        """The remainder by f(x)g(x), by long division. A sound telegram leaves g(x)."""
        tables = self._byte_remainders
        for low in reversed(range(0, self.length - CHECK_BITS, 8 * _BYTES_A_STEP)):
            top = bits >> low + CHECK_BITS
            rest = 0
            for table, byte in zip(tables, top.to_bytes(_BYTES_A_STEP, "little")):  # noqa: B905
                rest ^= table[byte]
            bits ^= (top << CHECK_BITS | rest) << low
        return bits

    def rotated(self, bits: int, left: int) -> int:
        left %= self.length
        return (bits << left | bits >> self.length - left) & self.ones


# fmt: off
LONG = AirGapLayout(
    "long", length=1023, user_length=830, off_synch_run=10, extra_bits=77,
    f=polynomial(10, 9, 7, 6, 4, 3, 2, 1, 0),
    g=polynomial(
        75, 73, 72, 71, 67, 62, 61, 60, 57, 56, 55, 52, 51, 49, 46, 45, 44, 43, 41, 37, 35, 34,
        33, 31, 30, 28, 26, 24, 21, 17, 16, 15, 13, 12, 11, 9, 4, 1, 0,
    ),
)
SHORT = AirGapLayout(
    "short", length=341, user_length=210, off_synch_run=6, extra_bits=121,
    f=polynomial(10, 8, 7, 5, 3, 1, 0),
    g=polynomial(
        75, 72, 71, 70, 69, 68, 66, 65, 64, 63, 60, 55, 54, 49, 47, 46, 45, 44, 43, 42, 41, 39,
        38, 37, 36, 34, 33, 32, 31, 30, 27, 25, 22, 19, 17, 13, 12, 11, 10, 6, 3, 1, 0,
    ),
)
# fmt: on
LAYOUTS = (LONG, SHORT)


def layout_of_shaped(length: int) -> AirGapLayout:
    for layout in LAYOUTS:
        if length == layout.length:
            return layout
    raise failed("length", f"a shaped telegram has 1023 or 341 bits, not {length}")


def wrong_length(length: int) -> AirGapError:
    """The error for text that spells a number of bits that no padding explains."""
    detail = "a shaped telegram has 1023 or 341 (256 or 86 hex digits)"
    return failed("length", f"{length} bits given, but {detail}")


def layout_of_padded(length: int) -> AirGapLayout | None:
    """The format of a shaped telegram that has this many bits with its padding, if any has."""
    for layout in LAYOUTS:
        if 0 <= length - layout.length <= MOST_PADDING_BITS:
            return layout
    return None
