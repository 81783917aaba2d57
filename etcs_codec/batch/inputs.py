"""From what the user gives to a stream of bits, a chunk at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from etcs_codec.batch.stream import Array, Stream, first_rows
from etcs_codec.codec.bits import MOST_BITS, to_integer
from etcs_codec.errors import DecodeError, UsageError

# Enough to spread the cost of each NumPy call, yet little working memory.
CHUNK_SIZE = 1 << 16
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


def chunks_of(items: Iterable[Any]) -> Iterator[list[Any]]:
    _check_column(items)
    if isinstance(items, list):
        for first in range(0, len(items), CHUNK_SIZE):
            yield items[first : first + CHUNK_SIZE]
    elif isinstance(items, np.ndarray) or hasattr(items, "iloc"):
        # Arrays and pandas Series are slow to iterate.
        by_position: Any = getattr(items, "iloc", items)
        for first in range(0, np.size(items), CHUNK_SIZE):  # type: ignore[arg-type]
            yield by_position[first : first + CHUNK_SIZE].tolist()
    else:
        remaining = iter(items)
        while chunk := list(islice(remaining, CHUNK_SIZE)):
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
    """Plain hex is converted in bulk, and the rest one by one."""
    digits, counts = _joined(items)
    data, not_hex = _from_hex(digits)
    starts = 4 * first_rows(counts)
    ends = starts + 4 * counts
    parts, position = [data], 8 * len(data)
    refused = {}
    for row in np.unique(ends.searchsorted(4 * not_hex, "right")).tolist():
        bits = bits_of(items[row])
        if isinstance(bits, DecodeError):
            refused[row], bits = bits, (0, 0)
        value, length = bits
        starts[row], ends[row] = position, position + length
        parts.append((value << -length % 8).to_bytes((length + 7) // 8))
        position += 8 * len(parts[-1])
    return Chunk(Stream(b"".join(parts)), starts, ends, refused)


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


def _from_hex(digits: str) -> tuple[bytes, Array]:
    """The bytes, and where the text is not hex.

    `bytes.fromhex` is no faster, and would stop at the first bad telegram.
    """
    parts, not_hex = [], [np.empty(0, np.int64)]
    for first in range(0, len(digits), _DIGITS_A_STEP):
        text = digits[first : first + _DIGITS_A_STEP].encode("ascii", "replace")
        codes = np.frombuffer(text + b"0" * (len(text) % 2), np.uint8)
        # Unsigned subtraction wraps round, so what lies below a range comes out large.
        wrong = (codes - ord("0") > 9) & ((codes | 0x20) - ord("a") > 5)
        not_hex.append(first + wrong.nonzero()[0])
        nibbles = (codes + 9 * (codes > ord("9")).view(np.uint8)) & 15
        pairs = nibbles.view("<u2")
        parts.append((pairs << 4 | pairs >> 8).astype(np.uint8).tobytes())
    return b"".join(parts), np.concatenate(not_hex)
