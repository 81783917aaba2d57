"""Telegrams laid end to end, and reading the same field at many places in them."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]

# A 64-bit word starts every 32 bits, so wherever a read starts, one word holds 33 bits of it.
_WINDOW_BITS = 33
_HALF = 32


class Stream:
    """Bits to read at any position. Past the end they are arbitrary: callers check lengths."""

    def __init__(self, data: bytes) -> None:
        padded = data + bytes(12)
        overlapping = np.ndarray(len(padded) // 4 - 1, ">u8", padded, strides=(4,))
        self._words = overlapping.astype(np.uint64)

    def windows(self, positions: Array) -> Array:
        """The bits from each position on, at the top of a 64-bit word."""
        words: Array = self._words.take(positions >> 5, mode="clip")
        words <<= (positions & 31).view(np.uint64)
        return words

    def octets(self, positions: Array) -> Array:
        return (self.windows(positions) >> 56).astype(np.uint8)

    def binary_digits(self, starts: Array, lengths: Array) -> list[str]:
        """The `lengths` bits at each of `starts`, as text of 0 and 1."""
        sizes = (lengths + 7) >> 3
        octets = self.octets(starts.repeat(sizes) + 8 * numbered(sizes))
        digits = (np.unpackbits(octets) + ord("0")).tobytes().decode()
        firsts = 8 * first_rows(sizes)
        spans = zip(firsts.tolist(), (firsts + lengths).tolist(), strict=True)
        return [digits[first:last] for first, last in spans]

    def texts(self, positions: Array, lengths: Array) -> list[str]:
        """The Latin-1 characters at `positions`, cut into texts of these lengths."""
        characters = self.octets(positions).tobytes().decode("latin-1")
        cuts = [0, *lengths.cumsum().tolist()]
        return [characters[first:last] for first, last in pairwise(cuts)]


class Cursor:
    """A position for each row. Neighbouring fields are read from one fetch."""

    def __init__(self, stream: Stream, positions: Array) -> None:
        self.positions = positions
        self._stream = stream
        self._fetched: dict[int, Array] = {}

    def read(self, offset: int, bits: int, dtype: DTypeLike = np.int64) -> Array:
        """The unsigned field that lies `offset` bits after each position."""
        if bits > _WINDOW_BITS:
            high = self.read(offset, bits - _HALF, np.uint64)
            low = self.read(offset + bits - _HALF, _HALF, np.uint64)
            whole: Array = high << _HALF | low
            return whole.astype(dtype)
        first = self._window_for(offset, bits)
        values = (self._fetched[first] >> 64 - (offset - first) - bits).astype(dtype)
        values &= (1 << bits) - 1
        return values

    def _window_for(self, offset: int, bits: int) -> int:
        for first in self._fetched:
            if first <= offset and offset + bits <= first + _WINDOW_BITS:
                return first
        self._fetched[offset] = self._stream.windows(self.positions + offset)
        return offset


def first_rows(counts: Array) -> Array:
    """Where each group starts, if groups of these sizes follow one another."""
    firsts: Array = counts.cumsum() - counts
    return firsts


def numbered(counts: Array) -> Array:
    """0, 1, 2, … within each of the groups of these sizes."""
    firsts = first_rows(counts).repeat(counts)
    return np.arange(len(firsts)) - firsts
