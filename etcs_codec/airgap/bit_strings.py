"""From bit strings to integers, by way of bytes, which is faster than `Bits.u`."""

from bitstring import Bits

from etcs_codec.airgap.layout import layout_of_padded, wrong_length
from etcs_codec.codec import bits as codec_bits

Shaped = str | bytes | bytearray | memoryview | Bits


def shaped_bits(shaped: Shaped) -> Bits:
    """A shaped telegram's bits. Hex and bytes lose the padding at their end."""
    if isinstance(shaped, Bits):
        return shaped
    value, length = codec_bits.to_integer(shaped)
    layout = layout_of_padded(length)
    if layout is None:
        raise wrong_length(length)
    return codec_bits.to_bits(value >> length - layout.length, layout.length)


def require_bits(bits: Bits) -> Bits:
    # Text and bytes do not say how many of their bits count.
    if not isinstance(bits, Bits):
        raise TypeError(f"expected bitstring.Bits, not {type(bits).__name__}")
    return bits


def to_integer(bits: Bits) -> int:
    return int.from_bytes(bits.to_bytes()) >> -len(bits) % 8
