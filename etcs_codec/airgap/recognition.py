"""Telling a shaped telegram, sound or damaged, from user bits that merely have its length."""

from __future__ import annotations

import re

from etcs_codec.airgap.alphabet import WORD_BITS
from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import Layout, layout_of_padded
from etcs_codec.airgap.unshaping import invalid_words, user_bits
from etcs_codec.errors import DecodeError

# Shares of valid words. Half of all words are valid, and fewer of those in user bits.
_LIKELY_SHAPED = 3 / 5
_EVIDENTLY_SHAPED = 7 / 8


def user_bits_if_shaped(value: int, length: int) -> tuple[int, int] | None:
    """The user bits and their number, if these left-aligned bits are a shaped telegram.

    Returns None if they are something else, and raises `AirGapError` if they are a damaged one.
    """
    layout = layout_of_padded(length)
    if layout is None:
        return None
    shaped = value >> length - layout.length
    try:
        return user_bits(shaped, layout), layout.user_length
    except AirGapError as error:
        if _was_shaped(shaped, layout, f"{value:0{length}b}"):
            raise AirGapError(f"damaged shaped telegram: {error}", error.check) from None
    return None


def _was_shaped(shaped: int, layout: Layout, digits: str) -> bool:
    # Every alignment counts, since the capture may have started at any bit.
    shares = [_valid_share(layout.rotated(shaped, left), layout) for left in range(WORD_BITS)]
    if max(shares) >= _EVIDENTLY_SHAPED:
        end = _telegram_length(digits)
        return end is None or not re.fullmatch("0*|1*", digits[end:])
    return shares[0] >= _LIKELY_SHAPED and _telegram_length(digits) is None


def _valid_share(shaped: int, layout: Layout) -> float:
    return 1 - len(invalid_words(shaped, layout)) / layout.word_count


def _telegram_length(digits: str) -> int | None:
    """Where packet 255 ends, if the binary digits decode as user bits."""
    from etcs_codec.codec import decode

    padded = digits + "1" * (-len(digits) % 8)
    try:
        return decode(int(padded, 2).to_bytes(len(padded) // 8)).bit_length
    except DecodeError:
        return None
