"""Where the lines of a schematic cross although no rails meet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.schematic.ordering import Bar, overlapping
from etcs_codec.track.schematic.ways import Vertex

_TOUCHING = 1e-9


class _DrawnLine(NamedTuple):
    left: Vertex
    right: Vertex

    @property
    def rows(self) -> list[float]:
        return sorted((self.left.row, self.right.row))

    def vertex(self, at: float) -> Vertex:
        share = (at - self.left.at) / (self.right.at - self.left.at)
        return Vertex(at, self.left.row + share * (self.right.row - self.left.row))


def pin_crossings(bars: Sequence[Bar], paths: Sequence[list[Vertex]]) -> list[Vertex]:
    """The crossings, but for the middle of a scissors crossover, which is a real one.

    A path gains a corner wherever it crosses another line or passes its end. So the same lines
    cross, at the same spots, however a drawing stretches the distances.
    """
    slants = (_DrawnLine(*sorted(ends)) for path in paths for ends in pairwise(path))
    lines = [line for line in slants if line.left.row != line.right.row]
    lines += [_DrawnLine(Vertex(bar.low, bar.row), Vertex(bar.high, bar.row)) for bar in bars]
    lines = [line for line in lines if line.left.at < line.right.at]
    pins: dict[_DrawnLine, set[float]] = defaultdict(set)
    crossings = set()
    for pair in overlapping([(line.left.at, line.right.at) for line in lines]):
        one, other = (lines[index] for index in pair)
        (top, bottom), (upper, lower) = one.rows, other.rows
        if bottom <= upper or lower <= top or one.rows == other.rows:
            continue
        shared = [max(one.left.at, other.left.at), min(one.right.at, other.right.at)]
        first, last = (one.vertex(at).row - other.vertex(at).row for at in shared)
        meets_at_a_toe = {one.left, one.right} & {other.left, other.right}
        if first * last <= _TOUCHING and first != last and not meets_at_a_toe:
            shared = [round(shared[0] + (shared[1] - shared[0]) * first / (first - last), 4)]
            crossings.add(Vertex(shared[0], round(one.vertex(shared[0]).row, 3)))
        pins[one].update(shared)
        pins[other].update(shared)
    for path in paths:
        for index, ends in reversed(list(enumerate(pairwise(path), 1))):
            line = _DrawnLine(*sorted(ends))
            inner = (at for at in pins.get(line, ()) if line.left.at < at < line.right.at)
            path[index:index] = map(line.vertex, sorted(inner, reverse=ends[0] > ends[1]))
    return sorted(crossings)
