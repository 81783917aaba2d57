"""The way that a train takes between two places, where there are several."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from etcs_codec.track.installation import Installation
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place, Stretch

_Choices = frozenset[tuple[Leg, ...]]
"""What is left of each route that the last signal may have shown. Empty leaves the way free."""


class _Step(NamedTuple):
    """A step of the search. `passed` counts the `via` segments reached on this leg."""

    leg: Leg
    passed: int
    choices: _Choices


class _Cost(NamedTuple):
    """A way's cost, in order of weight. Round a reversing loop, the later turn-off wins."""

    unsignalled_m: Decimal = ZERO
    routes_left: int = 0
    diagonals: int = 0
    length: Decimal = ZERO
    earliness: Decimal = ZERO


class WayFinder:
    def __init__(self, installation: Installation) -> None:
        routes = [(g, s, s.route.legs) for g in installation.groups for s in g.settings if s.route]
        self._signalled = {leg for _, _, legs in routes for leg in legs}
        beyond: defaultdict[Place, set[tuple[Leg, ...]]] = defaultdict(set)
        for group, setting, legs in routes:
            located = group.signal.place if group.signal else None
            if located and located.leg in legs and setting.mode != "shunting":
                beyond[located].add(legs[legs.index(located.leg) + 1 :])
        located_signals = sorted(
            beyond, key=lambda located: located.offset
        )  # The last one on a leg decides.
        self._routes = {
            located.leg: frozenset(filter(None, beyond[located])) for located in located_signals
        }

    def best(
        self, start: Place, goals: Mapping[Leg, Decimal], via: Sequence[set[Stretch]]
    ) -> Path | None:
        """The way of the least `_Cost` to an offset on one of the goals' legs."""

        def step(leg: Leg, passed: int, choices: _Choices) -> _Step:
            while passed < len(via) and leg.stretch in via[passed]:
                passed += 1
            return _Step(leg, passed, self._routes.get(leg, choices))

        order = count()
        queue: list[tuple[_Cost, int, _Step, _Step | None]]
        queue = [(_Cost(), next(order), step(start.leg, 0, frozenset()), None)]
        came_from: dict[_Step, _Step | None] = {}
        while queue:
            cost, number, here, before = heappop(queue)
            leg, passed, choices = here
            if here in came_from:
                continue
            if number:  # A ring may lead back to the first leg, so that is not marked as reached.
                came_from[here] = before
            if passed == len(via) and leg in goals and (number or start.offset <= goals[leg]):
                legs, last = [], here if number else None
                while last:
                    legs.append(last.leg)
                    last = came_from[last]
                return Path.over([start.leg, *reversed(legs)], start.offset, goals[leg])
            for other in leg.following:
                kept = [route[1:] for route in choices if route[0] is other]
                dearer = self._onward(cost, leg, other, leaves_route=bool(choices) and not kept)
                onward = step(other, passed, frozenset(kept if all(kept) else ()))
                heappush(queue, (dearer, next(order), onward, here if number else None))
        return None

    def _onward(self, cost: _Cost, leg: Leg, other: Leg, *, leaves_route: bool) -> _Cost:
        # A diagonal that laboratory XML has in two segments counts once.
        turns = not other.is_track and (leg.is_track or len(leg.following + other.preceding) > 2)
        is_unsignalled = bool(self._signalled) and other not in self._signalled
        return _Cost(
            cost.unsignalled_m + other.length * is_unsignalled,
            cost.routes_left + leaves_route,
            cost.diagonals + turns,
            cost.length + other.length,
            cost.earliness - cost.length * turns,
        )
