"""The basic receiver (Subset-036, 4.3.4.1) over a recorded stream, and the stream's bit errors."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from bitstring import Bits

from etcs_codec.airgap.bit_strings import require_bits
from etcs_codec.airgap.errors import AirGapError, failed
from etcs_codec.airgap.layout import INVERSION_AT, LAYOUTS, AirGapLayout, layout_of_shaped
from etcs_codec.airgap.unshaping import invalid_words, user_bits
from etcs_codec.codec.bits import to_bits

# After this many shifts without a telegram, the window holds two whole copies (step 1).
_PATIENT_SHIFTS = 7500
# How far above chance, in standard deviations, a stream must agree with the telegram sent.
_LEAST_AGREEMENT = 6


@dataclass(frozen=True)
class Reception:
    """A telegram that was repeated without error in `stream[start:end]`."""

    user_bits: Bits
    """Its 830 or 210 user bits, for `decode`."""
    offset: int
    """The first place in that stretch of the stream that holds the telegram's first bit."""
    inverted: bool
    """Whether the stream has every bit inverted."""
    start: int
    """The stretch's first bit in the stream."""
    end: int
    """The bit after the stretch's last."""


@dataclass(frozen=True)
class BitErrorRate:
    """How a received stream compares with the telegram that was sent."""

    errors: int
    """How many bits were wrong."""
    bits: int
    """How many bits were compared."""
    offset: int
    """Where the first complete copy starts in the stream."""
    inverted: bool
    """Whether the stream has every bit inverted."""

    @property
    def rate(self) -> float:
        """The wrong bits, as a fraction of all."""
        return self.errors / self.bits


def receive(stream: Bits) -> list[Reception]:
    """Each telegram in a raw stream, once for each unbroken stretch of its copies, in order.

    A telegram whose control bits mark a future format is left out, with a warning (4.3.4.2).
    """
    receptions = []
    for found in scan(stream):
        if isinstance(found, Reception):
            receptions.append(found)
        else:
            warnings.warn(str(found), stacklevel=2)
    return receptions


def scan(stream: Bits) -> Iterator[Reception | AirGapError]:
    """What `receive` finds, with an error in place of each telegram of unknown format."""
    digits = require_bits(stream).bin
    stretches = [found for layout in LAYOUTS for found in _repeating_stretches(stream, layout)]
    last_window = 0
    for start, end, layout in sorted(stretches, key=lambda stretch: stretch[0]):
        patient = start - last_window <= _PATIENT_SHIFTS
        if not patient and end - start < 2 * layout.length:
            continue
        # Every window in the stretch is a rotation of the first, so one test serves for all.
        window = int(digits[start : start + layout.length], 2)
        shift = layout.shift_by_remainder.get(layout.remainder(window))
        if shift is None or invalid_words(shaped := layout.rotated(window, -shift), layout):
            continue
        last_window = end - layout.length - layout.extra_bits
        offset = start + -shift % layout.length
        inverted = bool(shaped >> INVERSION_AT & 1)
        try:
            user = user_bits(shaped ^ layout.ones if inverted else shaped, layout)
        except AirGapError as error:
            yield AirGapError(f"telegram at bit {offset}: {error}", error.check)
        else:
            yield Reception(to_bits(user, layout.user_length), offset, inverted, start, end)


def _repeating_stretches(
    stream: Bits, layout: AirGapLayout
) -> Iterator[tuple[int, int, AirGapLayout]]:
    """The start and end of each longest stretch whose windows have the right extra bits."""
    if len(stream) >= layout.length + layout.extra_bits:
        changes = stream[: -layout.length] ^ stream[layout.length :]
        for run in re.finditer("0" * layout.extra_bits + "0*", changes.bin):
            yield run.start(), run.end() + layout.length, layout


def bit_error_rate(stream: Bits, sent: Bits) -> BitErrorRate:
    """Compare a stream with the shaped telegram `sent`, repeated, where they agree best.

    Any starting bit and either polarity will do, but one must hold throughout: after a bit slip,
    half of the bits count as wrong. Raises `AirGapError` if they agree no better than by chance.
    """
    length = layout_of_shaped(len(require_bits(sent))).length
    count = len(require_bits(stream))
    if count < length:
        raise failed("length", f"the stream has {count} bits, fewer than the telegram's {length}")
    # Fold the stream onto one telegram's length, and correlate that with each rotation.
    turns = np.pad(_signs(stream), (0, -count % length)).reshape(-1, length)
    folded = turns.sum(axis=0, dtype=np.int64)
    agreements = np.correlate(np.concatenate((folded, folded[:-1])), _signs(sent))
    offset = int(np.abs(agreements).argmax())
    agreement = int(agreements[offset])
    # Another telegram agrees by chance alike in every turn, so chance is measured on the fold.
    if abs(agreement) <= _LEAST_AGREEMENT * math.sqrt(np.square(folded, dtype=float).sum()):
        raise failed("synchronisation", "the stream does not carry the telegram that was sent")
    return BitErrorRate((count - abs(agreement)) // 2, count, offset, inverted=agreement < 0)


def _signs(bits: Bits) -> np.typing.NDArray[np.int8]:
    """+1 for each 1 bit and -1 for each 0 bit."""
    ones = np.unpackbits(np.frombuffer(bits.to_bytes(), np.uint8), count=len(bits))
    return ones.view(np.int8) * 2 - 1
