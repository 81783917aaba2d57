"""Values that hold over stretches of line, such as speeds and gradients."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from decimal import Decimal
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple


class Span(NamedTuple):
    start: Decimal
    end: Decimal
    value: Decimal


def lowest(spans: Iterable[Span]) -> list[Span]:
    """The lowest value wherever any span lies, in order, with equal neighbours joined."""
    waiting = sorted(spans, reverse=True)
    edges = sorted({edge for span in waiting for edge in span[:2]})
    begun: list[tuple[Decimal, Decimal]] = []
    result: list[Span] = []
    for start, end in pairwise(edges):
        while waiting and waiting[-1].start <= start:
            span = waiting.pop()
            heappush(begun, (span.value, span.end))
        while begun and begun[0][1] <= start:
            heappop(begun)
        if not begun:
            continue
        value = begun[0][0]
        if result and result[-1].end == start and result[-1].value == value:
            start = result.pop().start
        result.append(Span(start, end, value))
    return result


class Spans:
    """Spans to look up by position. Where they overlap, the lowest value holds."""

    def __init__(self, spans: Iterable[Span] = ()) -> None:
        self._spans = lowest(spans)
        self._ends = [span.end for span in self._spans]

    def within(self, start: Decimal, end: Decimal) -> Iterator[Span]:
        """The spans between two positions, cut to them."""
        for index in range(bisect_right(self._ends, start), len(self._spans)):
            span = self._spans[index]
            if max(span.start, start) >= end:
                return
            yield Span(max(span.start, start), min(span.end, end), span.value)

    def over(self, beneath: Spans, start: Decimal, end: Decimal) -> Iterator[Span]:
        """As `within`, with the gaps filled from `beneath`."""
        for span in self.within(start, end):
            yield from beneath.within(start, span.start)
            yield span
            start = span.end
        yield from beneath.within(start, end)
