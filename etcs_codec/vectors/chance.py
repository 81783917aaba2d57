"""Values for a variable: those at which codecs go wrong, and any other, by seeded chance."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from random import Random
from typing import TypeVar

from etcs_codec.language.variable import Variable

Item = TypeVar("Item")


class Chance:
    """Seeded random choices, by `getrandbits` alone, which is the same in every Python version."""

    def __init__(self, *seed: object) -> None:
        self.bits = Random(" ".join(map(str, seed))).getrandbits

    def below(self, limit: int) -> int:
        return self.bits(limit.bit_length() + 32) % limit

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        return sorted(items, key=lambda item: self.bits(32))

    def raw(self, variable: Variable) -> int:
        """Any value that is well formed. It may be spare."""
        if variable.form == "digits":
            count = 1 + self.below(variable.bits // 4)
            return _packed(variable, "".join(str(self.below(10)) for _ in range(count)))
        if variable.flags:
            return self.bits(variable.bits) & _all_flags(variable)
        return variable.lowest + self.bits(variable.bits)


@cache
def notable_values(variable: Variable) -> tuple[int, ...]:
    """The limits, the special values and their neighbours, and each flag. None is spare."""
    found = set(variable.values)
    if variable.form == "digits":
        room = variable.bits // 4
        found |= {_packed(variable, digits) for digits in ("0" * room, "9" * room, "0")}
    elif variable.flags:
        found |= {0, _all_flags(variable), *(1 << bit for bit in variable.flags)}
    else:
        found |= {variable.lowest, variable.highest, *([-1, 0] * variable.signed)}
        found |= {raw + step for raw in variable.values for step in (-1, 1)}
        for span in (*variable.spare, *(span for span, _ in variable.ranges)):
            found |= {span.start - 1, span.start, span.stop - 1, span.stop}
        # Where the highest value stands for something else, the one before it is a limit too.
        found |= {variable.highest - 1} if variable.parts else set()
    fitting = (raw for raw in found if variable.lowest <= raw <= variable.highest)
    return tuple(sorted(raw for raw in fitting if not variable.is_spare(raw)))


def _packed(variable: Variable, digits: str) -> int:
    return int(digits.ljust(variable.bits // 4, "F"), 16)


def _all_flags(variable: Variable) -> int:
    return sum(1 << bit for bit in variable.flags)
