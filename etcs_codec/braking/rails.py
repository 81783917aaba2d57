"""The rails under a train: the lowest gradient (3.13.4.2), and reduced adhesion (3.13.5)."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from etcs_codec.braking.arguments import FURTHEST_M, number, require_rising, rows

Pairs = Iterable[Sequence[Any]]
RailStretch = tuple[float, float, bool]
"""Up to where which gradient is the lowest under the train, and whether the rail is slippery."""
EVERYWHERE = (-FURTHEST_M, FURTHEST_M)
_STEEPEST = 254
_LONG_PROFILE = 32


class Gradients:
    """A checked profile of (from metres, per mille) pairs. Before the first the line is level.

    A query costs the same however long the profile is.
    """

    def __init__(self, pairs: Pairs) -> None:
        self.starts, self.permille = [-math.inf], [0.0]
        for index, (start, permille) in enumerate(rows("gradients", pairs, "(from m, per mille)")):
            self.starts.append(number(f"gradients[{index}]", start))
            self.permille.append(number(f"gradients[{index}]", permille, -_STEEPEST, _STEEPEST))
        require_rising("gradients", self.starts[1:])
        self.starts.append(math.inf)

    def under(self, front_m: float, length_m: float, way: int) -> Iterator[RailStretch]:
        """The lowest gradient under the train as its front moves on (`way` 1) or back (-1)."""
        find, nearer, ahead = (bisect_right, min, 1) if way > 0 else (bisect_left, max, 0)
        head = find(self.starts, front_m) - 1
        tail = find(self.starts, front_m - length_m) - 1
        while True:
            head_edge, tail_edge = self.starts[head + ahead], self.starts[tail + ahead] + length_m
            edge = nearer(head_edge, tail_edge)
            yield edge, min(self.permille[tail : head + 1]), False
            if math.isinf(edge):
                return
            head += way * (edge == head_edge)
            tail += way * (edge == tail_edge)


_last_long: tuple[Any, Any, Gradients] = ((), (), Gradients(()))


def gradients_of(given: Gradients | Pairs) -> Gradients:
    """The checked profile. The last long one is remembered: a line has many targets."""
    global _last_long
    if isinstance(given, Gradients):
        return given
    if not isinstance(given, list | tuple) or len(given) < _LONG_PROFILE:
        return Gradients(given)
    source, copy, gradients = _last_long
    # Only a tuple of tuples is its own copy; anything else may have been edited since.
    if given is source and (given is copy or given == copy):
        return gradients
    gradients = Gradients(given)
    if all(type(pair) is tuple for pair in given):
        _last_long = given, given[:], gradients
    elif all(type(pair) is list for pair in given):
        _last_long = given, type(given)(pair[:] for pair in given), gradients
    return gradients


class Rails:
    """Gradients and adhesion.

    `reduced_adhesion` is True for everywhere, or (from m, to m) areas.
    """

    def __init__(
        self, length_m: float, gradients: Gradients | Pairs, reduced_adhesion: bool | Pairs
    ) -> None:
        self._length_m, self._gradients = length_m, gradients_of(gradients)
        self._slippery = [(-math.inf, math.inf)] if reduced_adhesion is True else []
        if not isinstance(reduced_adhesion, bool):
            for index, area in enumerate(rows("reduced_adhesion", reduced_adhesion, "(from, to)")):
                start = number(f"reduced_adhesion[{index}]", area[0])
                end = number(f"reduced_adhesion[{index}]", area[1], start)
                self._slippery.append((start, end + length_m))

    def stretches(self, front_m: float, way: int) -> Iterator[RailStretch]:
        dry = self._gradients.under(front_m, self._length_m, way)
        return self._cut(dry, front_m, way) if self._slippery else dry

    def _cut(self, dry: Iterator[RailStretch], front_m: float, way: int) -> Iterator[RailStretch]:
        for edge, permille, _ in dry:
            low, high = sorted((front_m, edge))
            cuts = {place for area in self._slippery for place in area if low < place < high}
            for cut in (*sorted(cuts, reverse=way < 0), edge):
                low, high = sorted((front_m, cut))
                yield cut, permille, any(a <= low and high <= b for a, b in self._slippery)
                front_m = cut
