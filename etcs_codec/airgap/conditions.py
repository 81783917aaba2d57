"""The conditions that every shaped telegram must meet (Subset-036, 4.3.2.5), wrap-around included.

Bit i of a "valid mask" says whether the 11 bits from bit i upwards are a valid word, so a run of
valid words is found with a few shifts.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from etcs_codec.airgap.alphabet import WORD_BITS, WORD_MASK, WORDS
from etcs_codec.airgap.errors import AirGapError, failed
from etcs_codec.airgap.layout import LONG, SHORT, Layout
from etcs_codec.airgap.unshaping import alphabet_fault, invalid_words

NEAR_OFFSETS, FAR_OFFSETS = (1, 10), range(2, 10)
NEAR_RUN = 2
_UNDER_SAMPLED_RUN = 30
_SAMPLING_STEPS = (1, 2, 4, 8, 16)
_SLIPS = (0, 1, -1, 2, -2, 3, -3)
_LEAST_DISTANCES = np.array([[2 if slip else 3] for slip in _SLIPS], np.uint8)
_COMPARED_BITS = 22
# The words that start in one byte lie within this many bits.
_WINDOW_BITS = 8 + WORD_BITS - 1


def broken_conditions(shaped: int, layout: Layout) -> list[AirGapError]:
    """One fault for each of the four conditions that `shaped` breaks."""
    windows = _windows(shaped, layout)
    valid_by_byte = _valid_by_window().take(windows & (1 << _WINDOW_BITS) - 1)
    valid = int.from_bytes(valid_by_byte.tobytes(), "little")
    faults = (
        _alphabet(shaped, valid, layout),
        _off_synch_parsing(valid, layout),
        _aperiodicity(windows) if layout is LONG else None,
        _under_sampling(valid, layout),
    )
    return [fault for fault in faults if fault]


def validity(bit_count: int, offset: int) -> NDArray[np.bool_]:
    """For every value of `bit_count` bits, whether the word `offset` bits up in it is valid."""
    valid = np.zeros(WORD_MASK + 1, np.bool_)
    valid[list(WORDS)] = True
    return np.tile(valid.repeat(1 << offset), 1 << bit_count - WORD_BITS - offset)


def _alphabet(shaped: int, valid: int, layout: Layout) -> AirGapError | None:
    if _places(layout, (0,)) & ~valid:
        return alphabet_fault(invalid_words(shaped, layout))
    return None


def _off_synch_parsing(valid: int, layout: Layout) -> AirGapError | None:
    for offsets, limit in ((NEAR_OFFSETS, NEAR_RUN), (FAR_OFFSETS, layout.off_synch_run)):
        if runs := _runs(valid, limit + 1) & _places(layout, offsets):
            detail = f"more than {limit} valid words in a row end at b{runs.bit_length() - 1}"
            return failed("off-synch parsing", detail)
    return None


def _aperiodicity(windows: NDArray[np.uint32]) -> AirGapError | None:
    lowest, byte, bit = _compared_places()
    stretches = windows.take(byte) >> bit
    distances = np.bitwise_count((stretches[1:] ^ stretches[0]) & (1 << _COMPARED_BITS) - 1)
    too_close = distances < _LEAST_DISTANCES
    if not np.count_nonzero(too_close):
        return None
    slip, word = np.argwhere(too_close)[0]
    return failed(
        "aperiodicity",
        f"the 22 bits that end at b{lowest[0, word]} and at b{lowest[slip + 1, word]} differ in "
        f"{distances[slip, word]}, not the {_LEAST_DISTANCES[slip, 0]} or more required",
    )


def _under_sampling(valid: int, layout: Layout) -> AirGapError | None:
    runs = _runs(valid, _UNDER_SAMPLED_RUN + 1)
    for step in _SAMPLING_STEPS[1:]:
        runs >>= _sample_length(layout)
        if runs & layout.ones:
            detail = f"by {step}, more than {_UNDER_SAMPLED_RUN} words in a row are valid"
            return failed("under-sampling", detail)
    return None


def _runs(valid: int, count: int) -> int:
    """The bits at which `count` valid words in a row have their low end."""
    covered = 1
    while covered < count and valid:
        more = min(covered, count - covered)
        valid &= valid >> more * WORD_BITS
        covered += more
    return valid


def _windows(shaped: int, layout: Layout) -> NDArray[np.uint32]:
    """The telegram and then its under-sampled forms, as the 32 bits from each byte upwards."""
    packed = np.frombuffer(shaped.to_bytes(layout.length // 8 + 1, "little"), np.uint8)
    sampled = np.unpackbits(packed, bitorder="little").take(_sampled_bits(layout))
    data = np.packbits(sampled, bitorder="little")
    return np.ndarray(len(data) - 3, "<u4", data, strides=(1,))


def _sample_length(layout: Layout) -> int:
    """One turn of the telegram, and enough of the next for any run that wraps around."""
    return layout.length + (_UNDER_SAMPLED_RUN + 4) * WORD_BITS


@cache
def _sampled_bits(layout: Layout) -> NDArray[np.intp]:
    return np.outer(_SAMPLING_STEPS, np.arange(_sample_length(layout))).ravel() % layout.length


@cache
def _valid_by_window() -> NDArray[np.uint8]:
    table = np.zeros(1 << _WINDOW_BITS, np.uint8)
    for offset in range(8):
        table |= validity(_WINDOW_BITS, offset).view(np.uint8) << offset
    return table


@cache
def _places(layout: Layout, offsets: range | tuple[int, ...]) -> int:
    return sum(1 << bit for bit in range(layout.length) if bit % WORD_BITS in offsets)


@cache
def _compared_places() -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.uint32]]:
    """The lowest bits of the stretches that are compared, and their byte and bit in the windows.

    The first row is compared with each of the others.
    """
    distances = np.array([0, *(SHORT.length + slip for slip in _SLIPS)])
    lowest = (np.arange(0, LONG.length, WORD_BITS) - distances[:, None]) % LONG.length
    return lowest, lowest // 8, (lowest % 8).astype(np.uint32)
