"""Bit strings at the interface, and the integers that the codec works on."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

from etcs_codec.errors import DecodeError

if TYPE_CHECKING:
    from bitstring import Bits

MOST_BITS = 1 << 16
"""The longest input: far above any telegram, so that overfull designs can still be measured."""
_NOT_HEX = re.compile("[^0-9A-Fa-f]")
# Binding a class method takes as long as calling it.
_from_hex, _from_bytes = bytes.fromhex, int.from_bytes


def to_integer(data: str | bytes | bytearray | memoryview | Bits) -> tuple[int, int]:
    """The bits as one integer, the first sent being the highest, and how many there are."""
    octets: bytes | bytearray
    if isinstance(data, str):
        try:
            octets = _from_hex(data)
        except ValueError:
            return _loose_hex(data)
    elif isinstance(data, (bytes, bytearray)):
        octets = data
    elif isinstance(data, memoryview):
        octets = data.tobytes()
    else:
        return _from_bits(data)
    length = 8 * len(octets)
    if length > MOST_BITS:
        raise _too_long(length)
    return _from_bytes(octets), length


def _from_bits(data: Bits) -> tuple[int, int]:
    if not isinstance(data, _bits_class()):
        raise TypeError(f"expected hex text, bytes or Bits, not {type(data).__name__}")
    if len(data) > MOST_BITS:
        raise _too_long(len(data))
    return (data.u if len(data) else 0), len(data)


@cache
def _bits_class() -> type[Bits]:
    """The class `Bits`, imported on first use: bitstring is slower to import than this package."""
    from bitstring import Bits

    return Bits


def to_bits(value: int, length: int) -> Bits:
    padding = -length % 8
    return _bits_class().from_bytes(
        (value << padding).to_bytes((length + padding) // 8), length=length
    )


def _loose_hex(text: str) -> tuple[int, int]:
    words = text.split()
    if all(word[:2] in ("0x", "0X") for word in words):
        if len(words) > 1 and any(len(word) % 2 for word in words):
            raise DecodeError("not hex: each 0x group must be whole bytes")
        words = [word[2:] for word in words]
    elif words[0][:2] in ("0x", "0X"):
        words[0] = words[0][2:]
    if max(map(len, words)) == 2 and any(len(word) == 1 for word in words[:-1]):
        raise DecodeError("not hex: each byte but the last must have two digits")
    digits = "".join(words)
    if len(digits) * 4 > MOST_BITS:
        raise _too_long(len(digits) * 4)
    if wrong := _NOT_HEX.search(digits):
        cause = f"not hex: {wrong[0]!r} in place of digit {wrong.start() + 1}"
        raise DecodeError(cause, bit_offset=wrong.start() * 4)
    return int(digits or "0", 16), len(digits) * 4


def _too_long(length: int) -> DecodeError:
    return DecodeError(f"{length:,} bits are beyond the limit of {MOST_BITS:,}")
