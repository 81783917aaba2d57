"""The conditions of conditions.py, as a bare yes or no for many candidates at once.

A candidate is a row of 11-bit words in the order sent. The work is done on columns, so that every
step runs over contiguous memory.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from etcs_codec.airgap.alphabet import WORD_BITS
from etcs_codec.airgap.conditions import (
    FAR_OFFSETS,
    LEAST_DISTANCES,
    NEAR_OFFSETS,
    NEAR_RUN,
    UNDER_SAMPLED_RUN,
    UNDER_SAMPLING_STEPS,
    run_steps,
    validity,
)
from etcs_codec.airgap.layout import LONG, SHORT, AirGapLayout

Words = NDArray[np.uint16]
Verdicts = NDArray[np.bool_]

_PAIR_BITS = 2 * WORD_BITS
_SLIPS = np.array(list(LEAST_DISTANCES))[:, None, None]
_DISTANCES = np.array(list(LEAST_DISTANCES.values()), np.uint8)[:, None]


def split(values: Sequence[int], length: int, width: int) -> Words:
    """Each value of `length` bits as a row of pieces of `width` bits, the highest first."""
    size = length // 8 + 4
    data = b"".join(value.to_bytes(size, "little") for value in values)
    windows = np.ndarray((len(values), size - 3), "<u4", data, strides=(size, 1))
    byte, bit = np.divmod(np.arange(length - width, -1, -width), 8)
    pieces: Words = (windows[:, byte] >> bit & (1 << width) - 1).astype(np.uint16, order="C")
    return pieces


def meet_all(telegrams: Sequence[int], layout: AirGapLayout) -> Verdicts:
    """Whether each whole telegram meets all the conditions but the alphabet condition."""
    words = split(telegrams, layout.length, WORD_BITS)
    return (
        meet_off_synch_parsing(np.tile(words, 2), layout)
        & meet_aperiodicity(words, layout)
        & meet_under_sampling(words, layout)
    )


def meet_off_synch_parsing(words: Words, layout: AirGapLayout) -> Verdicts:
    """Whether each row, a stretch of a telegram, meets the off-synch-parsing condition."""
    valid = _valid_offsets(np.ascontiguousarray(words.T))
    broken = np.zeros(len(words), np.uint16)
    for offsets, limit in ((NEAR_OFFSETS, NEAR_RUN), (FAR_OFFSETS, layout.off_synch_run)):
        broken |= _offsets_with_run(valid, limit + 1) & sum(1 << offset for offset in offsets)
    met: Verdicts = broken == 0
    return met


def meet_aperiodicity(words: Words, layout: AirGapLayout) -> Verdicts:
    if layout is not LONG:
        return np.ones(len(words), np.bool_)
    count = LONG.word_count
    columns = np.concatenate((words.T, words.T), dtype=np.int64)
    pairs = columns[:-1] << WORD_BITS | columns[1:]
    # The two words that lie 341 bits on, with one more at each side for the slips.
    first = SHORT.word_count - 1
    later = pairs[first:][:count] << _PAIR_BITS | pairs[first + 2 :][:count]
    differences = (later >> WORD_BITS - _SLIPS ^ pairs[:count]) & (1 << _PAIR_BITS) - 1
    met: Verdicts = np.all(np.bitwise_count(differences).min(axis=1) >= _DISTANCES, axis=0)
    return met


def meet_under_sampling(words: Words, layout: AirGapLayout) -> Verdicts:
    columns = np.ascontiguousarray(words.T)
    bits = columns[:, None] >> np.arange(WORD_BITS, dtype=np.uint16)[::-1, None] & 1
    bits = bits.reshape(layout.length, len(words))
    first, *others = _sampled_places(layout)
    sampled = bits.take(first, axis=0)
    for places in others:
        sampled += sampled
        sampled |= bits.take(places, axis=0)
    runs = _offsets_with_run(_valid_offsets(sampled), UNDER_SAMPLED_RUN + 1)
    met: Verdicts = np.all(runs == 0, axis=0)
    return met


def _valid_offsets(columns: Words) -> Words:
    """For each word but the first, bit k says whether the word k bits above it is valid."""
    high, low = columns[:-1], columns[1:]
    # Two look-ups of 16 bits stand for one of 22.
    table = _valid_offsets_in_16_bits()
    valid = table.take(high << 5 | low >> 6)
    valid <<= 6
    valid |= table.take(high << 11 | low)
    return valid


def _offsets_with_run(valid: Words, count: int) -> Words:
    """Bit k says whether `count` words in a row are valid at offset k."""
    for step in run_steps(count):
        valid = valid[step:] & valid[:-step]
    offsets: Words = np.bitwise_or.reduce(valid)
    return offsets


@cache
def _sampled_places(layout: AirGapLayout) -> NDArray[np.intp]:
    """Where the under-sampled words take their bits from, counting in the order sent.

    The axes are the bit in its word, the word (one turn and a run more), and the sampling step.
    """
    word_count = layout.word_count + UNDER_SAMPLED_RUN + 1
    places = np.arange(word_count * WORD_BITS).reshape(word_count, WORD_BITS).T
    # Place p holds b(-1-p), and the sampled telegram has b(j·step) for b(j).
    sources: NDArray[np.intp] = np.multiply.outer(places + 1, UNDER_SAMPLING_STEPS) - 1
    return sources % layout.length


@cache
def _valid_offsets_in_16_bits() -> Words:
    table = np.zeros(1 << 16, np.uint16)
    for offset in range(16 - WORD_BITS + 1):
        table |= validity(16, offset).astype(np.uint16) << offset
    return table
