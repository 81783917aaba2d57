"""From what the user gives to a stream of bits, a chunk at a time."""

from __future__ import annotations

from binascii import a2b_hex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from etcs_codec.batch.stream import Array, Stream, first_rows
from etcs_codec.codec.bits import MOST_BITS, to_integer
from etcs_codec.errors import DecodeError, UsageError

# Each layout in a chunk has a fixed cost, but a small chunk stays in the processor's cache.
_ROWS_A_LAYOUT, _FEWEST_LAYOUTS = 1 << 11, 8
CHUNK_SIZE = 1 << 16
"""The most telegrams in a chunk."""
_DIGITS_A_STEP = 1 << 16
_NOT_PLAIN = "?"


@dataclass(frozen=True)
class Chunk:
    """Telegram i of the chunk is the bits of `stream` from `starts[i]` to `ends[i]`."""

    stream: Stream
    starts: Array
    ends: Array
    refused: dict[int, DecodeError]
    """The items that are not bits at all. They have length 0."""


class Chunks:
    """The input, a chunk at a time. `layouts` is how many layouts the last chunk had."""

    def __init__(self, items: Iterable[Any]) -> None:
        _check_column(items)
        self._items, self.layouts = items, 0

    def __iter__(self) -> Iterator[list[Any]]:
        # Arrays and pandas Series are slow to iterate.
        column: Any = getattr(self._items, "iloc", self._items)
        is_array = isinstance(column, np.ndarray) or column is not self._items
        remaining, first = iter(() if is_array else column), 0
        while True:
            size = min(max(self.layouts, _FEWEST_LAYOUTS) * _ROWS_A_LAYOUT, CHUNK_SIZE)
            if is_array:
                chunk = column[first : first + size].tolist()
            else:
                chunk = list(islice(remaining, size))
            if not chunk:
                return
            first += size
            yield chunk


def _check_column(items: object) -> None:
    if isinstance(items, str | bytes | bytearray | memoryview):
        raise UsageError("expected many telegrams, not one: put it in a list")
    if len(getattr(items, "shape", (0,))) != 1:
        raise UsageError("expected one column of telegrams, not a table: choose the column")
    if isinstance(items, np.ndarray) and items.dtype.kind == "S":
        raise UsageError(
            "an array of fixed-width bytes may hold hex or bits, and drops closing zeros: "
            "use .astype(str) for hex, or dtype=object for bits"
        )


def bits_of(item: Any) -> tuple[int, int] | DecodeError:
    """The bits as an integer and their number, or why there are none."""
    try:
        return to_integer(item)
    except DecodeError as error:
        return detached(error)
    except TypeError as error:
        # A missing value in a column is a bad telegram, not a mistake in the program.
        return DecodeError(str(error))


def detached(error: DecodeError) -> DecodeError:
    """A copy without the traceback, which would keep the input alive."""
    return DecodeError(*error.args)


def read_chunk(items: list[Any]) -> Chunk:
    """The bits of some items. Plain hex is converted in bulk, and the rest one by one."""
    digits, counts = _joined(items)
    parts, not_hex = _from_hex(digits)
    starts = 4 * first_rows(counts)
    ends = starts + 4 * counts
    position = 8 * sum(map(len, parts))
    refused = {}
    for row in np.unique(ends.searchsorted(4 * not_hex, "right")).tolist():
        bits = bits_of(items[row])
        if isinstance(bits, DecodeError):
            refused[row], bits = bits, (0, 0)
        value, length = bits
        starts[row], ends[row] = position, position + length
        parts.append((value << -length % 8).to_bytes((length + 7) // 8))
        position += 8 * len(parts[-1])
    return Chunk(Stream(parts), starts, ends, refused)


def _joined(items: list[Any]) -> tuple[str, Array]:
    """All the text in one, and the length of each item's part."""
    try:
        counts = np.fromiter(map(len, items), np.int64, len(items))
        too_long = np.flatnonzero(counts > MOST_BITS // 4).tolist()
        texts = items.copy() if too_long else items
        for row in too_long:
            texts[row], counts[row] = _NOT_PLAIN, len(_NOT_PLAIN)
        return "".join(texts), counts
    except TypeError:
        return _joined([item if type(item) is str else _as_hex(item) for item in items])


def _as_hex(item: object) -> str:
    is_bytes = isinstance(item, bytes) and len(item) <= MOST_BITS // 8
    return item.hex() if is_bytes else _NOT_PLAIN  # type: ignore[attr-defined]


def _from_hex(digits: str) -> tuple[list[bytes], Array]:
    """The bytes, and where the text is not hex."""
    parts, not_hex = [], [np.empty(0, np.int64)]
    for first in range(0, len(digits), _DIGITS_A_STEP):
        text = digits[first : first + _DIGITS_A_STEP]
        text += "0" * (len(text) % 2)
        try:
            parts.append(a2b_hex(text))
        except ValueError:
            codes = np.frombuffer(text.encode("ascii", "replace"), np.uint8).copy()
            # Unsigned subtraction wraps round, so what lies below a range comes out large.
            wrong = np.flatnonzero((codes - ord("0") > 9) & ((codes | 0x20) - ord("a") > 5))
            codes[wrong] = ord("0")
            not_hex.append(first + wrong)
            parts.append(a2b_hex(codes.data))
    return parts, np.concatenate(not_hex)
