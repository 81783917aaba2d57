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
from etcs_codec.airgap.layout import LONG, SHORT, AirGapLayout
from etcs_codec.airgap.unshaping import alphabet_fault, invalid_words

NEAR_OFFSETS, FAR_OFFSETS = (1, 10), range(2, 10)
NEAR_RUN = 2
UNDER_SAMPLED_RUN = 30
UNDER_SAMPLING_STEPS = (2, 4, 8, 16)
# The least Hamming distance for each slip k.
LEAST_DISTANCES = {0: 3, 1: 2, -1: 2, 2: 2, -2: 2, 3: 2, -3: 2}
_LANE_BITS = 22
# As a long telegram has an odd number of words, lanes laid over two turns of it start at them all.
_LANE_FEET = sum(1 << at for at in range(0, 2 * LONG.length, _LANE_BITS))
_LANE_HEADS = _LANE_FEET << _LANE_BITS - 1
# The words that start in one byte lie within this many bits.
_WINDOW_BITS = 8 + WORD_BITS - 1


def broken_conditions(shaped: int, layout: AirGapLayout) -> list[AirGapError]:
    """One fault for each of the four conditions that `shaped` breaks."""
    masks, size = _valid_mask(shaped, layout), _sample_length(layout)
    valid = masks & (1 << size) - 1
    faults = (
        _alphabet(shaped, valid, layout),
        _off_synch_parsing(valid, layout),
        _aperiodicity(shaped) if layout is LONG else None,
        _under_sampling(masks >> size, layout),
    )
    return [fault for fault in faults if fault]


def validity(bit_count: int, offset: int) -> NDArray[np.bool_]:
    """For every value of `bit_count` bits, whether the word `offset` bits up in it is valid."""
    valid = np.zeros(WORD_MASK + 1, np.bool_)
    valid[list(WORDS)] = True
    return np.tile(valid.repeat(1 << offset), 1 << bit_count - WORD_BITS - offset)


@cache
def run_steps(count: int) -> tuple[int, ...]:
    """Shifts, in words, that join runs of one into runs of `count`, by doubling."""
    return () if count == 1 else (*run_steps(count - count // 2), count // 2)


def _alphabet(shaped: int, valid: int, layout: AirGapLayout) -> AirGapError | None:
    if _places(layout, (0,)) & ~valid:
        return alphabet_fault(invalid_words(shaped, layout))
    return None


def _off_synch_parsing(valid: int, layout: AirGapLayout) -> AirGapError | None:
    for offsets, limit in ((NEAR_OFFSETS, NEAR_RUN), (FAR_OFFSETS, layout.off_synch_run)):
        if runs := _runs(valid, limit + 1) & _places(layout, offsets):
            detail = f"more than {limit} valid words in a row end at b{runs.bit_length() - 1}"
            return failed("off-synch parsing", detail)
    return None


def _aperiodicity(shaped: int) -> AirGapError | None:
    twice = shaped << LONG.length | shaped
    # The stretch that the lanes cover, after enough of the turn before it for any slip.
    lead = SHORT.length + max(LEAST_DISTANCES)
    earlier = twice << lead | shaped >> LONG.length - lead
    for slip, least in LEAST_DISTANCES.items():
        apart = SHORT.length + slip
        differences = twice ^ earlier >> lead - apart
        # Subtracting 1 clears the lowest difference of each lane; an empty lane has to borrow.
        for _ in range(least - 1):
            differences &= differences - _LANE_FEET
        heads = (differences - _LANE_FEET) & _LANE_HEADS
        if empty := heads ^ heads & differences:  # Faster than & ~differences.
            end = ((empty & -empty).bit_length() - _LANE_BITS) % LONG.length
            places = f"at b{end} and at b{(end - apart) % LONG.length}"
            detail = f"the 22 bits that end {places} differ in fewer than {least}"
            return failed("aperiodicity", detail)
    return None


def _under_sampling(valid: int, layout: AirGapLayout) -> AirGapError | None:
    runs = _runs(valid, UNDER_SAMPLED_RUN + 1)
    for step in UNDER_SAMPLING_STEPS:
        if runs & layout.ones:
            detail = f"by {step}, more than {UNDER_SAMPLED_RUN} words in a row are valid"
            return failed("under-sampling", detail)
        runs >>= _sample_length(layout)
    return None


def _runs(valid: int, count: int) -> int:
    """The bits at which `count` valid words in a row have their low end."""
    for step in run_steps(count):
        valid &= valid >> step * WORD_BITS
    return valid


def _valid_mask(shaped: int, layout: AirGapLayout) -> int:
    """The valid mask of the telegram and, above it, the masks of its under-sampled forms."""
    packed = np.frombuffer(shaped.to_bytes(layout.length // 8 + 1, "little"), np.uint8)
    sampled = np.unpackbits(packed, bitorder="little").take(_sampled_bits(layout), mode="clip")
    data = np.packbits(sampled, bitorder="little")
    windows = np.ndarray(len(data) - 3, "<u4", data, strides=(1,))
    valid = _valid_by_window().take(windows & (1 << _WINDOW_BITS) - 1)
    return int.from_bytes(valid.tobytes(), "little")


def _sample_length(layout: AirGapLayout) -> int:
    """The bits in one turn of the telegram, and enough of the next for a run that wraps around."""
    return layout.length + (UNDER_SAMPLED_RUN + 4) * WORD_BITS


@cache
def _sampled_bits(layout: AirGapLayout) -> NDArray[np.intp]:
    steps = (1, *UNDER_SAMPLING_STEPS)
    return np.outer(steps, np.arange(_sample_length(layout))).ravel() % layout.length


@cache
def _valid_by_window() -> NDArray[np.uint8]:
    table = np.zeros(1 << _WINDOW_BITS, np.uint8)
    for offset in range(8):
        table |= validity(_WINDOW_BITS, offset).view(np.uint8) << offset
    return table


@cache
def _places(layout: AirGapLayout, offsets: range | tuple[int, ...]) -> int:
    return sum(1 << bit for bit in range(layout.length) if bit % WORD_BITS in offsets)
