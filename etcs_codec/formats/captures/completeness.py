"""Whether hex is complete: its lengths add up, and its padding is plain."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from etcs_codec.airgap.alphabet import VALID_WORDS, WORD_BITS, WORD_MASK
from etcs_codec.airgap.layout import LAYOUTS, LONG, SHORT
from etcs_codec.airgap.unshaping import check_bits_fault
from etcs_codec.codec import Telegram, decode_radio, layout_of
from etcs_codec.codec.bits import MOST_BITS
from etcs_codec.codec.capacity import MOST_RADIO_BYTES
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.codec.lone_packet import packet_lengths
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.euroradio.envelopes import is_envelope
from etcs_codec.formats.captures.found import Options
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions, version_code, version_for

TELEGRAM, SHAPED, MESSAGE = "telegram", "shaped telegram", "radio message"
ENVELOPE, PACKET = "frame or recorder message", "packet"
WEAK, STRONG = 16, 1000
"""Weights: among how many values one complete value shows that its slot holds telegrams.

A random identifier is a header without packets, or a short message, about once in 50,000 times.
"""
SHAPED_DIGITS = (86, 256)
FULL_DIGITS = (53, 54, 208, *SHAPED_DIGITS)
HEX = re.compile("[0-9A-Fa-f]+")
TELEGRAM_OPENINGS = frozenset(
    f"{0x80 | version_code(version):02{case}}" for version in system_versions() for case in "xX"
)
"""The first two digits of real telegrams: Q_UPDOWN 1 and a known M_VERSION."""

# Subset-026 8.4.2.1, 8.4.3.1 and 7.3.3.2
_BALISE_HEADER_BITS, _LOOP_HEADER_BITS, _PACKET_HEADER_BITS = 50, 33, 23
_EMPTY_BITS = _BALISE_HEADER_BITS + 8
# From version 2.0, packet 0 has no L_PACKET (7.4.2.0).
_COVER_MARKER_BITS, _FIRST_BYTE_WITH_MARKER = 14, 0xA0
_UNKNOWN_IDENTITY = 16383
_FEWEST_MESSAGE_DIGITS = 14
# Euroradio's data frame: a header byte, the message and a MAC (Subset-037 6.2.5.3)
_DATA_HEADERS, _FRAME_DIGITS = ("0a", "0b", "0A", "0B"), 18
_MOST_DIGITS = 2 * 1023 + _FRAME_DIGITS
# A design that does not fit its balise is still read.
_MOST_JOINED_BITS = 2 * LONG.user_length
_KNOWN_BYTES = {link | version_code(each) for each in system_versions() for link in (0, 0x80)}
_FIRST_BYTES = _KNOWN_BYTES | {0x80 | code for code in range(0x80) if version_for(code)}


class Complete(NamedTuple):
    kind: str
    weight: int
    is_plain: bool = False
    """Whether it is user bits, in which only padding follows packet 255."""


_PLAIN = {weight: Complete(TELEGRAM, weight, True) for weight in (0, WEAK, STRONG)}


def completeness(digits: str, options: Options, *, is_expected: bool = False) -> Complete | None:
    """What sound hex digits are, if they are complete. `is_expected` spares decoding a message."""
    value, length = int(digits, 16), 4 * len(digits)
    if length < 16:
        return None
    if options.packet:
        ends = [end for end in packet_lengths(value, length) if end <= length]
        fits = ends and is_padded(value, length, max(ends))
        return Complete(PACKET, WEAK * (len(digits) > 5 and not digits.isdigit())) if fits else None
    is_usual = digits[:2] in TELEGRAM_OPENINGS
    if not is_usual and has_message_length(digits) and (is_expected or _decodes(digits, options)):
        return Complete(MESSAGE, WEAK if length <= 128 else STRONG)
    end = telegram_end(value, length) if length <= MOST_BITS else 0
    if 0 < end <= length and is_padded(value, length, end):
        if not is_usual and has_message_length(digits):
            return None
        return _PLAIN[STRONG if end > _EMPTY_BITS else _weight_of_header(digits, length - end)]
    if (bits := _shaped_bits(value, length)) and length - bits < 12:
        return Complete(SHAPED, STRONG)
    if is_short_thrice(digits):
        return Complete(SHAPED, STRONG)
    return Complete(ENVELOPE, WEAK) if is_envelope(digits) else None


def telegram_in(digits: str, options: Options) -> Telegram | None:
    """The telegram that the digits start with, whatever follows it."""
    value, length = int(digits, 16), 4 * len(digits)
    if length > MOST_BITS:
        return None
    try:
        return decode_integer(value, length, options.telegram_version, options.definitions)
    except DecodeError:
        return None


def is_known(telegram: Telegram | None) -> bool:
    """Whether a telegram has packets with lengths, which chance seldom fills, and none unknown."""
    packets = telegram.packets if telegram else ()
    return all(each.is_known for each in packets) and any(layout_of(e).length for e in packets)


def has_known_packets(digits: str, options: Options) -> bool:
    """Whether a telegram's packets are known and fill their lengths, whatever follows them."""
    value, length = int(digits, 16), 4 * len(digits)
    adds_up = 16 <= length <= MOST_BITS and _EMPTY_BITS < telegram_end(value, length) <= length
    return adds_up and is_known(telegram_in(digits, options))


def is_data_frame(digits: str) -> bool:
    return digits[:2] in _DATA_HEADERS and message_digits(digits[2:]) + _FRAME_DIGITS == len(digits)


def in_any_version(digits: str) -> list[str]:
    """The digits with each first byte of a real telegram, if their own is of no version."""
    if len(digits) < 5 or int(digits[:2], 16) in _FIRST_BYTES:
        return []
    return [f"{first:02x}{digits[2:]}" for first in sorted(_KNOWN_BYTES) if first >= 0x80]


def has_wrong_version(digits: str, options: Options) -> bool:
    """Whether the digits are a complete telegram of known packets, but for M_VERSION."""
    mended = in_any_version(digits) if len(digits) > 20 else []
    if not (mended and (completeness(mended[0], options) or completeness(mended[-1], options))):
        return False
    return any(has_known_packets(each, options) for each in mended)


def _weight_of_header(digits: str, padding: int) -> int:
    """The weight of a telegram without packets. A bit mask is nearly all 0 and f."""
    has_version = int(digits[:2], 16) in _KNOWN_BYTES
    if len(digits) - sum(map(digits.count, "0fF")) < 5:
        is_blank = not digits[2:6].strip("0fF") and _has_no_identity(digits)
        if is_blank or not has_version:
            return 0
    if len(digits) in FULL_DIGITS:
        return STRONG
    return WEAK if padding < 8 or has_version else 0


def may_continue(digits: str, options: Options) -> bool:
    """Whether further digits could complete these."""
    if len(digits) < 5:
        return True
    if len(digits) >= _MOST_DIGITS:
        return False
    value, length = int(digits, 16), 4 * len(digits)
    if options.packet:
        return length < 24 or any(end > length for end in packet_lengths(value, length))
    if length < telegram_end(value, length) <= _MOST_JOINED_BITS:
        return True
    if length < LONG.length and valid_words(value, length) == length // WORD_BITS:
        return True
    if digits[:2] in _DATA_HEADERS:
        stated = message_digits(digits[2:])
        return len(digits) < 7 or (stated > 0 and stated + _FRAME_DIGITS > len(digits))
    return message_digits(digits) > len(digits)


def in_series(digits: str, options: Options) -> Iterator[tuple[str, Complete | None]]:
    """Each of the telegrams that follow one another with no gap. Only the last may be damaged."""
    at = 0
    while True:
        ahead = digits[at : at + 2 * _MOST_DIGITS]
        if not (first := first_of_series(ahead, options)):
            rest = digits[at:]
            yield rest, completeness(rest, options) if HEX.fullmatch(rest) else None
            return
        yield ahead[: first[0]], first[1]
        at += first[0]


def first_of_series(
    digits: str, options: Options, fewest_following: int = 5
) -> tuple[int, Complete] | None:
    """How many digits a complete telegram takes that another follows, complete or not."""
    digits = legible(digits)
    if not (stops := _stops(digits, options)):
        return None
    if len(digits) in stops and completeness(digits, options):
        return None
    is_start = message_digits(digits) > len(digits) and stops[0] not in SHAPED_DIGITS
    if is_start and int(digits[:2], 16) not in _KNOWN_BYTES:
        return None
    signs_of_next: tuple[Callable[[str], object], ...] = (
        lambda rest: _stops(rest, options),
        lambda rest: len(rest) >= fewest_following and opens_soundly(rest),
        lambda rest: opens_as_message(rest) and not opens_soundly(digits),
        lambda rest: len(rest) > 18 and int(rest[:2], 16) in _KNOWN_BYTES,
        lambda rest: (
            len(rest.strip("0fF")) > 12 and any(_stops(e + rest[2:], options) for e in ("90", "a0"))
        ),
        _is_mostly_shaped,
    )
    for is_next in signs_of_next:
        for stop in stops:
            if is_next(digits[stop:]) and (first := completeness(digits[:stop], options)):
                return stop, first
    return None


def _is_mostly_shaped(digits: str) -> bool:
    """Whether the first words are valid, but for those that one wrong bit spoils."""
    value, length = int(digits or "0", 16), 4 * len(digits)
    count = min(length // WORD_BITS, SHORT.word_count)
    words = [value >> length - WORD_BITS * (at + 1) & WORD_MASK for at in range(count)]
    wrong = sum(word not in VALID_WORDS for word in words)
    return count > 16 and wrong <= (count == SHORT.word_count)


def _stops(digits: str, options: Options) -> list[int]:
    """Where what starts at the first digit may end with its padding, the likeliest first."""
    value, length = int(digits or "0", 16), 4 * len(digits)
    if length < 16:
        return []
    if options.packet:
        return [-(-end // 8) * 2 for end in packet_lengths(value, length) if end <= length]
    if bits := _shaped_bits(value, length):
        return [-(-bits // 8) * 2]
    stops = []
    framed = digits[:2] in _DATA_HEADERS
    if stated := message_digits(digits[2 * framed :]):
        stops.append(stated + _FRAME_DIGITS * framed)
    if 0 < (end := telegram_end(value, length)) <= length:
        rest = f"{value:0{length}b}"[end:]
        padded = length - min(len(rest.lstrip(a).lstrip(b)) for a, b in ("10", "01"))
        # What follows may start as the padding ends.
        last = padded // 8 * 2
        stops += [at for at in (last, last - 2, -(-end // 8) * 2, -(-end // 4)) if 4 * at >= end]
    return [stop for stop in stops if stop <= len(digits)]


def telegram_end(value: int, length: int) -> int:
    """The bits up to the end of packet 255: over `length` if some lack, 0 if it is no telegram."""
    first = value >> length - 8
    if first not in _FIRST_BYTES:
        return 0
    unread = length - (_LOOP_HEADER_BITS if value >> length - 9 & 1 else _BALISE_HEADER_BITS)
    # With bits to spare at the end, one shift gives a packet's number, Q_DIR and L_PACKET.
    value <<= _PACKET_HEADER_BITS
    while unread >= 8:
        opening = value >> unread & 0x7FFFFF
        if opening >= 255 << 15:
            return length - unread + 8
        if opening < 1 << 15 and first | 0x80 >= _FIRST_BYTE_WITH_MARKER:
            unread -= _COVER_MARKER_BITS
        elif unread < _PACKET_HEADER_BITS:
            break
        elif (stated := opening & 8191) >= _PACKET_HEADER_BITS:
            unread -= stated
        else:
            return 0
    return max(length - unread + 8, length + 1)


def is_padded(value: int, length: int, end: int) -> bool:
    """Whether the bits after `end` are all 1s or all 0s, or were padded first so and then so."""
    ones = (1 << length - end) - 1
    rest = value & ones
    if rest == ones or not rest:
        return True
    last = rest if rest & 1 else rest ^ ones
    if last & last + 1:
        return False
    second = last.bit_length()
    change = length - second
    if not change % 8 or change in (SHORT.user_length, LONG.user_length):
        return True
    # Otherwise 0 bits only fill the last digit or byte.
    is_filled = not change % 4 and value >> length - 8 in _KNOWN_BYTES
    return second < 8 and not rest & 1 and (is_filled or end > _EMPTY_BITS or length - end > 16)


def is_short_thrice(digits: str) -> bool:
    """Whether the digits are a short shaped telegram three times, as logged in 1023 bits."""
    if len(digits) != SHAPED_DIGITS[1] or not HEX.fullmatch(digits):
        return False
    value, bits = int(digits, 16) >> 1, SHORT.length
    once = value >> 2 * bits
    return value == once << 2 * bits | once << bits | once and not check_bits_fault(once, SHORT)


def _shaped_bits(value: int, length: int) -> int:
    """The length of the sound shaped telegram that the bits start with, or 0."""
    words = valid_words(value, length) if length >= SHORT.length else 0
    for layout in LAYOUTS:
        if words >= layout.word_count and not check_bits_fault(
            value >> length - layout.length, layout
        ):
            return layout.length
    return 0


def valid_words(value: int, length: int) -> int:
    """How many 11-bit words from the start are those of a shaped telegram."""
    count = min(length // WORD_BITS, LONG.word_count)
    for at in range(count):
        if value >> length - WORD_BITS * (at + 1) & WORD_MASK not in VALID_WORDS:
            return at
    return count


def legible(digits: str) -> str:
    """The digits before the first wrong character."""
    return found[0] if (found := HEX.match(digits)) else ""


def opens_soundly(digits: str) -> bool:
    """Whether the digits start as a real balise telegram does, as far as they go."""
    if digits[:2] not in TELEGRAM_OPENINGS:
        return False
    if len(head := legible(digits[:13])) < 5:
        return len(head) == len(digits)
    bits = int(head[2:5], 16)
    media, position, total, duplicate = bits >> 11, bits >> 8 & 7, bits >> 5 & 7, bits >> 3 & 3
    return not media and position <= total and duplicate != 3 and not _has_no_identity(head)


def _has_no_identity(digits: str) -> bool:
    """Whether NID_BG or NID_LOOP is all 1 bits."""
    head = digits[:13]
    below = 4 * len(head) - (_LOOP_HEADER_BITS if head[2:3] >= "8" else _BALISE_HEADER_BITS - 1)
    return below >= 0 and int(head, 16) >> below & _UNKNOWN_IDENTITY == _UNKNOWN_IDENTITY


def message_digits(digits: str) -> int:
    """How many digits L_MESSAGE gives, if the digits start with a message's number; else 0."""
    if len(legible(digits[:5])) < 5 or not _is_message_number(digits[:2]):
        return 0
    stated = 2 * (int(digits[2:5], 16) >> 2)
    return stated if stated >= _FEWEST_MESSAGE_DIGITS else 0


def has_message_length(digits: str) -> bool:
    return 0 < message_digits(digits) == len(digits) + len(digits) % 2


def opens_as_message(digits: str) -> bool:
    """Whether the digits start with a message's number and a length that the radio allows."""
    return 0 < message_digits(digits) <= 2 * MOST_RADIO_BYTES


def _decodes(digits: str, options: Options) -> bool:
    """Whether the digits decode as a message in some version: one length is little proof."""
    for version in filter(None, (options.version, *reversed(system_versions()))):
        try:
            decode_radio(digits, version=version, definitions=options.definitions)
        except DecodeError:
            continue
        return True
    return False


@cache
def _is_message_number(digits: str) -> bool:
    number = int(digits, 16)
    return any(language(version).messages(number) for version in reversed(system_versions()))
