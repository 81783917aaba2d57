"""The scrambler (Subset-036, 4.3.2.2), on whole integers instead of a bit at a time.

Its register divides by h(x): the output is the quotient of the input, with the initial state added
to its first 32 bits. So descrambling is a multiplication, and both are linear.
"""

from etcs_codec.airgap.alphabet import BLOCK_BITS, BLOCK_MASK

_STATE_BITS = 32
_MULTIPLIER = 2801775573
# How far each lower term of h(x) lies below x**32.
_TAPS = tuple(_STATE_BITS - exponent for exponent in (31, 30, 29, 27, 25, 0))
_PAIR_BITS = 2 * BLOCK_BITS
_EVEN_BLOCKS = sum(BLOCK_MASK << at for at in range(0, 830, _PAIR_BITS))


def scrambled_data(user: int, length: int) -> int:
    """The scrambled bits for scrambling bits 0. XOR with `keystream` gives those for others."""
    return _divided(_with_first_block(user, _block_sum(user), length), length)


def keystream(sb: int, length: int) -> int:
    return _divided(_initial_state(sb, length), length)


def descrambled(scrambled: int, sb: int, length: int) -> int:
    summed = _multiplied(scrambled, 1) ^ _initial_state(sb, length)
    others = _with_first_block(summed, 0, length)
    return _with_first_block(others, (summed >> length - BLOCK_BITS) - _block_sum(others), length)


def _initial_state(sb: int, length: int) -> int:
    return _MULTIPLIER * sb % (1 << _STATE_BITS) << length - _STATE_BITS


def _block_sum(bits: int) -> int:
    # Casting out nines, in base 2**20: the remainder is the sum of the digits.
    pair_sums = (bits & _EVEN_BLOCKS) + (bits >> BLOCK_BITS & _EVEN_BLOCKS)
    return pair_sums % ((1 << _PAIR_BITS) - 1)


def _with_first_block(bits: int, block: int, length: int) -> int:
    at = length - BLOCK_BITS
    return bits ^ (bits >> at ^ block & BLOCK_MASK) << at


def _multiplied(bits: int, power: int) -> int:
    """The leading bits of bits·h(x)**power. For a power of two, that only spreads the taps."""
    result = bits
    for tap in _TAPS:
        result ^= bits >> tap * power
    return result


def _divided(bits: int, length: int) -> int:
    # The taps of h**1024 lie beyond the last bit, so 1/h acts as h**1023 = h·h²·h⁴·…·h**512.
    for doubling in range(length.bit_length()):
        bits = _multiplied(bits, 1 << doubling)
    return bits
