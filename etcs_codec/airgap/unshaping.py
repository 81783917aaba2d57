"""From a shaped telegram to its user bits, with the checks of a receiver (Subset-036, 4.3.4)."""

from __future__ import annotations

from functools import cache
from struct import Struct
from typing import TYPE_CHECKING

from etcs_codec.airgap.alphabet import BLOCK_BITS, VALID_WORDS, WORD_BITS, WORD_MASK, WORDS
from etcs_codec.airgap.errors import AirGapError, failed
from etcs_codec.airgap.layout import (
    CONTROL_AT,
    CONTROL_BITS,
    DATA_AT,
    INVERSION_AT,
    SB_AT,
    SB_COUNT,
    Layout,
)
from etcs_codec.airgap.scrambling import descrambled

if TYPE_CHECKING:
    from collections.abc import Callable


def user_bits(shaped: int, layout: Layout) -> int:
    """The user bits, or an `AirGapError` for the first check that fails."""
    if fault := check_bits_fault(shaped, layout):
        raise fault
    blocks = _blocks(shaped, layout)
    if fault := control_bits_fault(shaped):
        raise fault
    scrambled = blocks >> DATA_AT // WORD_BITS * BLOCK_BITS
    return descrambled(scrambled, (shaped >> SB_AT) % SB_COUNT, layout.user_length)


def check_bits_fault(shaped: int, layout: Layout) -> AirGapError | None:
    shift = layout.shift_by_remainder.get(layout.remainder(shaped))
    if shift is None:
        return failed("check bits", "they do not match the rest of the telegram")
    if shift:
        start = layout.length - shift
        return failed("check bits", f"the telegram is rotated: its first bit is at offset {start}")
    return None


def control_bits_fault(shaped: int) -> AirGapError | None:
    control = shaped >> CONTROL_AT & 0b111
    if shaped >> INVERSION_AT & 1:
        return failed("control bits", "inversion bit set")
    if control != CONTROL_BITS:
        return failed("control bits", f"unknown telegram format: they are {control:03b}, not 001")
    return None


def alphabet_fault(invalid: list[int]) -> AirGapError:
    others = f", nor are {len(invalid) - 1} more" if len(invalid) > 1 else ""
    return failed("alphabet", f"b{invalid[0] + 10}..b{invalid[0]} is not a valid word{others}")


def invalid_words(shaped: int, layout: Layout) -> list[int]:
    """The lowest bit of each word that is not valid, in the order sent."""
    places = range(layout.length - WORD_BITS, -1, -WORD_BITS)
    return [at for at in places if shaped >> at & WORD_MASK not in VALID_WORDS]


def _blocks(shaped: int, layout: Layout) -> int:
    """Every word turned back into its 10 bits. Text is cut and joined faster than an integer."""
    words = _cutter(layout)(f"{shaped:0{layout.length}b}".encode())
    try:
        return int(b"".join(map(_block_by_word().__getitem__, words)), 2)
    except KeyError:
        raise alphabet_fault(invalid_words(shaped, layout)) from None


@cache
def _cutter(layout: Layout) -> Callable[[bytes], tuple[bytes, ...]]:
    return Struct(f"{WORD_BITS}s" * layout.word_count).unpack


@cache
def _block_by_word() -> dict[bytes, bytes]:
    return {f"{word:011b}".encode(): f"{block:010b}".encode() for block, word in enumerate(WORDS)}
