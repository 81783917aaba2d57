"""Telling a shaped telegram, sound or damaged, from user bits that merely have its length.

The check bits prove a sound one. A damaged one shows itself by its valid words: half of all 11-bit
words are valid, fewer of those in user bits, and every one of a shaped telegram.
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from etcs_codec.airgap.alphabet import VALID_WORDS, WORD_BITS, WORD_MASK
from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import MOST_PADDING_BITS, layout_of_padded, wrong_length
from etcs_codec.airgap.unshaping import check_bits_fault, user_bits
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions

# Valid words beyond half, in standard deviations.
_LIKELY, _EVIDENT = 1.2, 4.4
# Fewer words could all be valid by chance.
_LEAST_CAPTURE_BITS = 28 * WORD_BITS
# Where bits were lost or gained, and at the padding.
_WORDS_SPOILT_BY_A_SLIP = 3


class UserBitsReading(NamedTuple):
    """How bits decode as user bits. A known packet hardly ever fills its L_PACKET by chance."""

    known_packets: int
    unknown_packets: int
    plainly_padded: bool

    @property
    def convincing(self) -> bool:
        return self.plainly_padded and not self.unknown_packets


def user_bits_if_shaped(
    value: int, length: int, version: str | None = None, definitions: Definitions | None = None
) -> tuple[int, int] | None:
    """The user bits and their number, if these left-aligned bits are a shaped telegram.

    Returns None if they are something else, and raises `AirGapError` if they are a damaged one.
    `version` and `definitions` are those that user bits would be decoded with.
    """
    layout = layout_of_padded(length)
    if layout:
        try:
            return user_bits(value >> length - layout.length, layout), layout.user_length
        except AirGapError as error:
            fault = error
        has_zeros_in_front = length > layout.length >= value.bit_length()
        if has_zeros_in_front and not check_bits_fault(value, layout):
            cause = f"shift it left by {length - layout.length}, to put its 0 bits at the end"
            raise AirGapError(f"right-aligned shaped telegram: {cause}", fault.check)
    elif length < _LEAST_CAPTURE_BITS or _has_long_runs(value, length):
        return None
    else:
        fault = wrong_length(length)
    slipped = _has_slipped(value, length)
    if not (layout or slipped):
        return None
    read = reading(value, length, version, definitions)
    if not (read and read.convincing) and (slipped or _is_damaged(value, length, read)):
        raise AirGapError(f"damaged shaped telegram: {fault}", fault.check)
    return None


def reading(
    value: int, length: int, version: str | None = None, definitions: Definitions | None = None
) -> UserBitsReading | None:
    """How the bits decode as user bits; None if they do not."""
    try:
        telegram = decode_integer(value, length, version, definitions)
    except DecodeError:
        return None
    unknown = sum(not packet.is_known for packet in telegram.packets)
    rest = f"{value:0{length}b}"[telegram.bit_length :]
    return UserBitsReading(len(telegram.packets) - unknown, unknown, is_padding(rest))


def is_padding(digits: str) -> bool:
    """Whether these are 1 bits and then 0 bits, as a telegram padded twice has, or the reverse."""
    return re.fullmatch("1*0*|0*1*", digits) is not None


def _is_damaged(value: int, length: int, read: UserBitsReading | None) -> bool:
    # A recorder that loses the signal fills the rest with one bit, which is no evidence.
    digits = f"{value:0{length}b}"
    filled = len(digits) - len(digits.rstrip("0").rstrip("1"))
    if _best_excess(value >> filled, length - filled) >= _EVIDENT:
        return True
    if read is None:
        return _excess(value, length) >= _LIKELY
    # Now and then a shaped telegram decodes, as a header and then noise.
    return not read.known_packets and not read.plainly_padded and _best_excess(value, length) > 0


def _has_slipped(value: int, length: int) -> bool:
    """Whether valid words run from both ends to one place, as when a digit is lost."""
    head = _run(value, range(length - WORD_BITS, -1, -WORD_BITS))
    tail = max(_run(value, range(at, length, WORD_BITS)) for at in range(MOST_PADDING_BITS + 1))
    return head + tail >= length // WORD_BITS - _WORDS_SPOILT_BY_A_SLIP


def _has_long_runs(value: int, length: int) -> bool:
    """A quick test that most user bits pass: more equal bits in a row than one slip explains.

    A shaped telegram has at most 8 (A1.1.2), so a slip can make one run of up to 16.
    """
    value >>= MOST_PADDING_BITS
    same = (value ^ value >> 1) ^ (1 << length - MOST_PADDING_BITS) - 1
    for step in (1, 2, 4):
        same &= same >> step
    return same > (same & -same) << 8


def _run(value: int, places: range) -> int:
    """How many of the words that end at these bits are valid, before the first that is not."""
    for count, at in enumerate(places):
        if value >> at & WORD_MASK not in VALID_WORDS:
            return count
    return len(places)


def _best_excess(value: int, length: int) -> float:
    """The greatest excess of valid words at any alignment, since a capture may start at any bit."""
    return max(_excess(value, length - skip) for skip in range(WORD_BITS))


def _excess(value: int, length: int) -> float:
    """The excess of valid words over chance, among the words from bit `length` downwards."""
    places = range(length - WORD_BITS, -1, -WORD_BITS)
    valid = sum(value >> at & WORD_MASK in VALID_WORDS for at in places)
    return (2 * valid - len(places)) / math.sqrt(len(places) or 1)
