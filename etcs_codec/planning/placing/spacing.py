"""Where a group has room: clear of points, level crossings and other groups."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from math import ceil

from etcs_codec.planning.braking import run_in
from etcs_codec.planning.project import Project
from etcs_codec.planning.rule_book import MOST_BALISES
from etcs_codec.track.line import Landmark
from etcs_codec.track.rails.description import Covered
from etcs_codec.track.rails.model import Part
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import ahead, behind

CLEARANCE = Decimal(1)
"""The least from a balise to points, a level crossing, a track's end, or a signal beyond it."""
_FURTHEST_MOVE = Decimal(1000)
_READING_TIME_S = Decimal("0.8")  # Subset-040 4.1.1.6: at most 8 balises in this time.
_PROCESSING_S, _ANTENNA_M = Decimal("0.1"), Decimal("1.3")  # Subset-036 4.2.9, Subset-040 4.1.1.4

Balises = Callable[[Part], Iterable[Decimal]]
"""The positions of the balises of every group whose balise 0 is on a part."""


def least_offset(project: Project, located: LocatedSignal, count: int) -> Decimal:
    """How far before its signal a group's last balise must lie, to be acted on by the end of
    the authority."""
    step = project.parameters["balise_spacing_m"]
    speed = project.speed_before([located.place.part()], count * step) / Decimal("3.6")
    backlog_m = (count - 1) * max(_PROCESSING_S * speed - step, Decimal(0))
    reading_m = ceil(_ANTENNA_M + _PROCESSING_S * speed + backlog_m)
    return Decimal(reading_m + project.shortfalls.get(located, 0))


class Spacing:
    """Finds room for groups. A *room* is a part of a track within which all of a group must lie."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._step = project.parameters["balise_spacing_m"]
        self._gap = project.parameters["group_spacing_m"]
        self._reach = max(self._gap, run_in(_READING_TIME_S, project.top_speed))

    def best(self, room: Part, wish: Decimal, count: int, laid: Balises) -> Decimal | None:
        """The free position in a room that is nearest to `wish`, for a group's last balise."""
        length = (count - 1) * self._step
        first = max(room.start, room.origin + CLEARANCE) + length
        last = min(room.end, room.origin + room.leg.length - CLEARANCE)
        if first > last or not room.leg.is_track:
            return None
        nearest = min(max(wish, first), last)
        first, last = max(first, nearest - _FURTHEST_MOVE), min(last, nearest + _FURTHEST_MOVE)
        span = room._replace(start=first - length, end=last)
        window, others, gap = self._window(span), self._near(span, laid), self._gap
        wide = max(gap, window + 1 - (MOST_BALISES - 1) * self._step)
        candidates = {nearest, first, last}
        for other in others:
            for apart in {gap, wide, max(gap, window + 1)}:
                candidates |= {other - apart, other + apart + length}
        crossings = self.crossings(span)
        for start, end, *_ in crossings:
            candidates |= {start - CLEARANCE, end + CLEARANCE + length}
        candidates = {
            at
            for at in candidates
            if all(at <= c.start - CLEARANCE or at - length >= c.end + CLEARANCE for c in crossings)
        }
        in_order = sorted(candidates, key=lambda at: (abs(at - wish), at))
        free = (at for at in in_order if not self._clashes(at, count, others, window))
        return next((at for at in free if first <= at <= last), None)

    def crossings(self, span: Part) -> list[Covered[Landmark]]:
        """The level crossings that balises on a part would lie on, or too near."""
        wider = span._replace(start=span.start - CLEARANCE, end=span.end + CLEARANCE)
        return self._project.description.crossings(wider)

    def clashes(self, span: Part, count: int, laid: Balises) -> bool:
        """Whether a group from the start of a part to its end is too near others."""
        return self._clashes(span.end, count, self._near(span, laid), self._window(span))

    def _window(self, span: Part) -> Decimal:
        speed = self._project.line_speed([span._replace(end=span.end + 1)])
        return run_in(_READING_TIME_S, speed)

    def _near(self, span: Part, laid: Balises) -> list[Decimal]:
        """The balises that a train over a part may pass, either way."""
        reach = self._reach + MOST_BALISES * self._step

        def found() -> Iterator[Decimal]:
            start = span._replace(end=span.start)
            for part in ahead([start], span.end + reach):
                yield from laid(part)
            for part in behind([start], span.start - reach):
                yield from laid(part._replace(end=min(part.end, span.start - Decimal("1e-6"))))

        return sorted(found())

    def _clashes(self, last: Decimal, count: int, others: list[Decimal], window: Decimal) -> bool:
        own = [last - n * self._step for n in reversed(range(count))]
        if bisect_left(others, last + self._gap) > bisect_right(others, own[0] - self._gap):
            return True
        near = others[bisect_left(others, own[0] - window) : bisect_right(others, last + window)]
        row = sorted(own + near)
        return any(b - a < window for a, b in zip(row, row[MOST_BALISES:], strict=False))
