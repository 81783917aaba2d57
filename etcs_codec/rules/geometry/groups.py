"""Which balise groups a train meets next, or met last."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from etcs_codec.information.identity import GroupId
from etcs_codec.rules.context.subjects import Context, DesignGroup, Message, remembered
from etcs_codec.rules.geometry.line import levels_at, line_starts
from etcs_codec.track.line import Direction, opposite, sign
from etcs_codec.track.rails.model import Part, Path, Place
from etcs_codec.track.rails.walking import Met, behind, halfway

LONGEST_INFILL_M = 10_000
"""How far ahead the group that packet 136 names is looked for."""


class MetGroup(NamedTuple):
    """A group whose balise 0 is `distance` metres away, and which is passed in its `direction`."""

    group: DesignGroup
    distance: float
    direction: Direction

    @property
    def messages(self) -> list[Message]:
        """What it says to that train, in each of its cases."""
        return self.group.messages(self.direction)

    @property
    def place(self) -> Place:
        return self.group.place(self.direction)

    @property
    def is_main_signal(self) -> bool:
        """Whether it is the group of a main signal that faces the train."""
        planned = self.group.planned
        return planned is not None and (planned.role, self.direction) == ("signal", "nominal")

    @property
    def gives_authority(self) -> bool:
        """Whether the group gives an authority, not infill: at a main signal or into level 1."""
        planned = self.group.planned
        if planned is None or self.direction != "nominal" or planned.level != 1:
            return False
        has_routes = any(setting.route for setting in self.group.installed.settings)
        return planned.role == "signal" or (planned.role == "transition" and has_routes)

    def further(self, metres: float) -> MetGroup:
        return MetGroup(self.group, round(self.distance + metres, 6), self.direction)


def seen_as(met: Met[DesignGroup]) -> MetGroup:
    return MetGroup(met.item, float(abs(met.at)), "nominal" if met.facing else "reverse")


def _each_way(found: list[Met[DesignGroup]]) -> list[MetGroup]:
    """The groups met: one that several ways lead to by both the shortest and the longest."""
    near = [(seen_as(met), float(met.part.spread)) for met in found]
    return [seen for seen, _ in near] + [seen.further(spread) for seen, spread in near if spread]


@remembered
def neighbours(group: DesignGroup, direction: Direction) -> list[MetGroup]:
    """The first group on each way that is known."""
    return _each_way(group.context.placed.first_ahead(group.place(direction))[0])


def next_groups(group: DesignGroup, direction: Direction) -> list[MetGroup]:
    """The first group on each way onward."""
    group.context.need_points()
    return neighbours(group, direction)


@remembered
def last_groups(context: Context, place: Place) -> tuple[list[MetGroup], bool]:
    """The last group on each way that routes can take to a place, and whether every way has one."""
    context.need_points()
    found, everywhere = context.placed.last_behind(place, routed=True)
    return _each_way(found), everywhere


def is_always_met(
    context: Context,
    place: Place,
    accepts: Callable[[MetGroup], object],
    *,
    open_within_m: float = 0,
) -> bool:
    """Whether a train has met an accepted group by a place, whichever way it came.

    One that comes in over an open end, under `open_within_m` back, is taken to have met one.
    """
    met: set[Part] = set()
    for part in behind(place, goes_on=lambda part: part not in met, routed=True):
        if any(accepts(seen_as(each)) for each in context.placed.on(part, backwards=True)):
            met.add(part)
        elif part.last:
            is_open = part.leg.start.turned.ending == "open"
            if not (is_open and -part.start < open_within_m):
                return False
    return True


@remembered
def first_signals(context: Context) -> list[DesignGroup]:
    """The groups of the first main signals, on each way from an end of the line."""
    ways = (
        context.placed.first_ahead(
            start, accepts=lambda met: seen_as(met).is_main_signal, routed=True
        )
        for start in line_starts(context)
    )
    return list(dict.fromkeys(met.item for firsts, _ in ways for met in firsts))


def groups_until(
    group: DesignGroup, direction: Direction, is_last: Callable[[MetGroup], object]
) -> Iterator[MetGroup]:
    """The groups on every way onward, nearest first, up to and with those that are the last."""
    return _spreading(
        next_groups(group, direction), lambda seen: next_groups(seen.group, seen.direction), is_last
    )


def groups_before(
    context: Context, place: Place, is_last: Callable[[MetGroup], object]
) -> Iterator[MetGroup]:
    """As `groups_until`, but back over every way that routes can take to a place."""
    return _spreading(
        last_groups(context, place)[0], lambda seen: last_groups(context, seen.place)[0], is_last
    )


def _spreading(
    first: list[MetGroup],
    beyond: Callable[[MetGroup], list[MetGroup]],
    is_last: Callable[[MetGroup], object],
) -> Iterator[MetGroup]:
    order, reached = count(), set()
    queue = sorted((seen.distance, next(order), seen) for seen in first)
    while queue:
        distance, _, seen = heappop(queue)
        if (seen.group, seen.direction) not in reached:
            reached.add((seen.group, seen.direction))
            yield seen
            for step in () if is_last(seen) else beyond(seen):
                heappush(queue, (distance + step.distance, next(order), step.further(distance)))


def groups_on(context: Context, path: Path) -> list[MetGroup]:
    """The groups on a path, nearest first, without any at its very start."""
    return [seen_as(met) for met in context.placed.along(path) if met.at > 0]


@remembered
def ways_to(
    group: DesignGroup, direction: Direction, goal: GroupId, limit: float
) -> list[tuple[MetGroup, ...]]:
    """For each place of `goal` within `limit` metres, a way: the groups up to and with it."""
    if not group.context.knows_points:
        return [(seen,) for seen in _alongside(group, direction, goal) if seen.distance <= limit]
    found: list[tuple[MetGroup, ...]] = []
    reached = {(group, 0, direction)}
    ways: list[tuple[MetGroup, ...]] = [(MetGroup(group, 0, direction),)]
    for way in ways:  # The list grows as the track leads on.
        last = way[-1]
        for seen in (
            step.further(last.distance) for step in neighbours(last.group, last.direction)
        ):
            key = seen.group, round(seen.distance), seen.direction
            if seen.distance <= limit and key not in reached:
                reached.add(key)
                if seen.group.answers_to(goal):
                    found.append((*way[1:], seen))
                elif all(seen.group is not passed.group for passed in way[1:]):
                    ways.append((*way, seen))
    return found


def _alongside(group: DesignGroup, direction: Direction, goal: GroupId) -> Iterator[MetGroup]:
    """The goal on a track alongside: a plan with no line joins no tracks, but has one chainage."""
    start = group.place(direction).label
    for other in (other for other in group.context.design_groups if other.answers_to(goal)):
        there = other.place("nominal").label
        distance = float(there.position_m - start.position_m) * sign(start.direction)
        if distance > 0:
            yield MetGroup(
                other, distance, "nominal" if there.direction == start.direction else "reverse"
            )


def gaps_to_other_groups(group: DesignGroup) -> Iterator[tuple[MetGroup, Direction, float]]:
    """Each neighbour, the way that it lies, and the free track between their nearest balises.

    Of two groups, only one tells it.
    """
    direction: Direction
    for direction in ("nominal", "reverse"):
        for seen in neighbours(group, direction):
            if (len(group.name), group.name) <= (len(seen.group.name), seen.group.name):
                own, other = group.reach(direction), seen.group.reach(opposite(seen.direction))
                yield seen, direction, round(seen.distance - own - other, 2)


def long_gaps(group: DesignGroup, most: float) -> Iterator[tuple[MetGroup, float]]:
    """The gaps to other groups that exceed `most`. With a plan, only those on fitted track."""
    context = group.context
    for seen, direction, gap in gaps_to_other_groups(group):
        if gap > most and not (group.is_temporary or seen.group.is_temporary):
            middles = halfway(group.place(direction), seen.place, Decimal(f"{seen.distance:.3f}"))
            if context.plan is None or any(levels_at(context, at) & {"1", "2"} for at in middles):
                yield seen, gap
