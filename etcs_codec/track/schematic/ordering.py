"""The row of each track, such that as few connections as possible cross anything.

A sweep from left to right tries each new track at every place among those that are there, and
keeps the best orders so far. So the work grows with the line's length, and no faster.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from heapq import nsmallest
from itertools import accumulate
from typing import NamedTuple

_ORDERS_KEPT = 96
# What an order is charged for each of its faults.
_AGAINST_GIVEN_ROWS = 1000.0
_CROSSING = 1.0
_NEAR_MISS = 0.05
_BETWEEN_MAIN_TRACKS = 0.01
_BETWEEN_LINKED_TRACKS = 0.003
_AGAINST_THE_SHEET = 0.0001


@dataclass(eq=False)
class Bar:
    """Track that is drawn as one level line, from `low` to `high`.

    `given` is the row that its file asks for, and `number` its place in that file.
    """

    low: float
    high: float
    number: int
    given: int | None = None
    main: bool = False
    row: int = 0


_Reach = dict[Bar, tuple[float, float]]
"""From where to where each bar and its links lie."""


class DrawnLink(NamedTuple):
    """A straight line from `left` at `start` to `right` at `end`, which is further right.

    It may stand for a half turn, which bulges to the side `turn`.
    """

    left: Bar
    start: float
    right: Bar
    end: float
    turn: int = 0

    def row_at(self, at: float, rows: Mapping[Bar, int]) -> float:
        share = (at - self.start) / (self.end - self.start)
        return rows[self.left] + share * (rows[self.right] - rows[self.left])

    def crosses(self, other: DrawnLink, rows: Mapping[Bar, int]) -> bool:
        """Whether two links cross. Turns to one side do not, if apart or one within the other."""
        if self.turn and self.turn == other.turn:
            a, b, c, d = (rows[bar] for bar in (self.left, self.right, other.left, other.right))
            return (a - c) * (b - c) * (a - d) * (b - d) < 0
        start, end = max(self.start, other.start), min(self.end, other.end)
        first = self.row_at(start, rows) - other.row_at(start, rows)
        return first * (self.row_at(end, rows) - other.row_at(end, rows)) < 0


@dataclass
class _Tests:
    """What can be judged once a bar has its place: it is the last of all that each involves."""

    over: list[tuple[DrawnLink, Bar]] = field(default_factory=list)
    pairs: list[tuple[DrawnLink, DrawnLink]] = field(default_factory=list)
    linked: list[Bar] = field(default_factory=list)


class _Order(NamedTuple):
    """`bars` from the top down, just after `added` came in."""

    cost: float
    bars: tuple[Bar, ...]
    added: Bar | None = None
    before: _Order | None = None


def assign_rows(bars: Sequence[Bar], links: Sequence[DrawnLink]) -> None:
    """Set each bar's `row`, from 0 at the top. Given rows keep their order."""
    reach = {bar: (bar.low, bar.high) for bar in bars}
    for link in links:
        for bar in (link.left, link.right):
            reach[bar] = min(reach[bar][0], link.start), max(reach[bar][1], link.end)
    _pack(reach, _sweep(reach, links))
    if all(bar.given is None for bar in bars) and _is_upside_down(links):
        last = max((bar.row for bar in bars), default=0)
        for bar in bars:
            bar.row = last - bar.row


def _sweep(reach: _Reach, links: Sequence[DrawnLink]) -> _Order:
    swept = _in_turn(reach, links)
    tests = _tests(swept, links)
    linked = {frozenset((link.left, link.right)) for link in links}
    fronts = list(accumulate((reach[bar][0] for bar in reversed(swept)), min))[::-1]
    orders = [_Order(0, ())]
    for bar, front in zip(swept, fronts, strict=True):
        best: dict[tuple[Bar, ...], _Order] = {}
        for order in orders:
            best.setdefault(tuple(b for b in order.bars if reach[b][1] >= front), order)
        tried = (
            _Order(order.cost + _cost(longer, place, tests[bar], linked), longer, bar, order)
            for there, order in best.items()
            for place in range(len(there), -1, -1)
            for longer in [(*there[:place], bar, *there[place:])]
        )
        orders = nsmallest(_ORDERS_KEPT, tried, key=lambda order: order.cost)
    return orders[0]


def _in_turn(reach: _Reach, links: Sequence[DrawnLink]) -> list[Bar]:
    """The bars from left to right, but each after the bars that link it to those before.

    A bar with no link to them would be as good at every place, and crowd out the better orders.
    """
    neighbours: dict[Bar, list[Bar]] = defaultdict(list)
    for link in links:
        neighbours[link.left].append(link.right)
        neighbours[link.right].append(link.left)
    swept: dict[Bar, None] = {}
    for bar in sorted(reach, key=lambda bar: (reach[bar][0], -reach[bar][1], bar.number)):
        chains, seen = [[bar]], {bar}
        for chain in chains:
            if chain[0] in swept:
                swept |= dict.fromkeys(chain)
                break
            onward = [other for other in dict.fromkeys(neighbours[chain[0]]) if other not in seen]
            chains += ([other, *chain] for other in onward)
            seen.update(onward)
        swept[bar] = None
    return list(swept)


def _is_upside_down(links: Sequence[DrawnLink]) -> bool:
    """Whether most linked tracks lie against their file's order. A mirror image crosses no more."""
    pairs = {frozenset((link.left, link.right)) for link in links if link.left is not link.right}
    agreements = [(one.number - other.number) * (one.row - other.row) for one, other in pairs]
    return sum(each < 0 for each in agreements) > sum(each > 0 for each in agreements)


def overlapping(spans: Sequence[tuple[float, float]]) -> Iterator[tuple[int, int]]:
    """The indices of each two spans that share more than a point."""
    there: list[int] = []
    for index in sorted(range(len(spans)), key=spans.__getitem__):
        there = [other for other in there if spans[other][1] > spans[index][0]]
        yield from ((other, index) for other in there)
        there.append(index)


def _tests(swept: Sequence[Bar], links: Sequence[DrawnLink]) -> dict[Bar, _Tests]:
    turn = {bar: number for number, bar in enumerate(swept)}
    tests: dict[Bar, _Tests] = defaultdict(_Tests)

    def last(*bars: Bar) -> _Tests:
        return tests[max(bars, key=turn.__getitem__)]

    for link in links:
        last(link.left, link.right).linked.append(min(link.left, link.right, key=turn.__getitem__))
    spans = [(link.start, link.end) for link in links] + [(bar.low, bar.high) for bar in swept]
    for one, other in map(sorted, overlapping(spans)):
        if other < len(links):
            a, b = links[one], links[other]
            if {a.left, a.right} != {b.left, b.right}:  # No order parts a scissors crossover.
                last(a.left, a.right, b.left, b.right).pairs.append((a, b))
        elif one < len(links):
            link, bar = links[one], swept[other - len(links)]
            if bar not in (link.left, link.right):
                last(link.left, link.right, bar).over.append((link, bar))
    return tests


def _cost(bars: tuple[Bar, ...], place: int, tests: _Tests, linked: set[frozenset[Bar]]) -> float:
    new, rows, cost = bars[place], {bar: row for row, bar in enumerate(bars)}, 0.0
    if new.given is not None:
        for row, bar in enumerate(bars):
            if bar.given is not None and (bar.given - new.given) * (row - place) < 0:
                cost += _AGAINST_GIVEN_ROWS
    for link, bar in tests.over:
        row = rows[bar]
        if (rows[link.left] - row) * (rows[link.right] - row) < 0:
            first = link.row_at(max(link.start, bar.low), rows) - row
            last = link.row_at(min(link.end, bar.high), rows) - row
            cost += _CROSSING if first * last <= 0 else _NEAR_MISS
    for one, other in tests.pairs:
        cost += _CROSSING * one.crosses(other, rows)
    for bar in tests.linked:
        cost += _AGAINST_THE_SHEET * ((bar.number > new.number) == (rows[bar] < place))
    if 0 < place < len(bars) - 1:
        cost += _BETWEEN_LINKED_TRACKS * (frozenset((bars[place - 1], bars[place + 1])) in linked)
    mains = [row for row, bar in enumerate(bars) if bar.main]
    return cost + _BETWEEN_MAIN_TRACKS * (bool(mains) and mains[-1] - mains[0] + 1 - len(mains))


def _pack(reach: _Reach, order: _Order) -> None:
    """Keep each bar as near as its order lets it to the given rows, or else to the main track."""
    bars = list(reach)
    above: dict[Bar, list[Bar]] = {bar: [] for bar in bars}
    below: dict[Bar, list[Bar]] = {bar: [] for bar in bars}
    while order.before and order.added:
        new, place = order.added, order.bars.index(order.added)
        for index, bar in enumerate(order.bars):
            if bar is not new and reach[bar][0] <= reach[new][1] and reach[new][0] <= reach[bar][1]:
                upper, lower = (bar, new) if index < place else (new, bar)
                above[lower].append(upper)
                below[upper].append(lower)
        order = order.before
    downward = list(TopologicalSorter(above).static_order())
    given = sorted({bar.given for bar in bars if bar.given is not None})
    rows = {bar: given.index(bar.given) for bar in bars if bar.given is not None}
    while True:
        known = len(rows)
        for bar in downward:
            least = [rows[other] + 1 for other in above[bar] if other in rows]
            if least:
                rows[bar] = max(*least, rows.get(bar, least[0]))
        for bar in reversed(downward):
            most = [rows[other] - 1 for other in below[bar] if other in rows]
            if most and bar not in rows:
                rows[bar] = min(most)
        if len(rows) == len(bars):
            break
        if len(rows) == known:
            free = (bar for bar in bars if bar not in rows)
            rows[max(free, key=lambda bar: (bar.main, bar.high - bar.low))] = 0
    ranks = {row: rank for rank, row in enumerate(sorted(set(rows.values())))}
    for bar in bars:
        bar.row = ranks[rows[bar]]
