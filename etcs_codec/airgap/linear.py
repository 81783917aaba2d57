"""Arithmetic over GF(2). Bit i of an integer is the coefficient of x**i."""

from collections.abc import Iterable
from functools import reduce
from operator import xor


def polynomial(*exponents: int) -> int:
    return sum(1 << exponent for exponent in exponents)


def product(left: int, right: int) -> int:
    return reduce(xor, (left << i for i in range(right.bit_length()) if right >> i & 1))


def shifted_remainders(start: int, modulus: int, count: int) -> list[int]:
    """The remainders of start, x·start, x²·start and so on; `start` is below the modulus."""
    remainders = []
    for _ in range(count):
        remainders.append(start)
        start = min(start << 1, start << 1 ^ modulus)
    return remainders


def span(images: Iterable[int]) -> list[int]:
    """The table of the linear map that sends bit 0, bit 1 and so on to `images`."""
    table = [0]
    for image in images:
        table += [entry ^ image for entry in table]
    return table
