"""A line's tunnels, viaducts and neutral sections, and whether every train is told of them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from etcs_codec.information.profiles import covered_to, shifted
from etcs_codec.information.records import ConditionStretch
from etcs_codec.phrases import joined, phrase, term
from etcs_codec.rules.contents import in_version_1
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.groups import MetGroup, groups_before, last_groups
from etcs_codec.rules.geometry.line import levels_at, line_speed, named_place
from etcs_codec.rules.geometry.routes import FURTHEST_M, certain_way, exact, reference_of
from etcs_codec.rules.rule import NotChecked, Problem
from etcs_codec.rules.wording import length, packet_named, trains_in
from etcs_codec.track.line import Condition, ConditionKind
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place
from etcs_codec.track.rails.walking import ahead, straight_on

NON_STOPPING = "non-stopping area"
_THROUGH = {
    "tunnel": ("non-stopping tunnel",),
    "viaduct": ("non-stopping bridge",),
    "neutral": ("main switch off", "lower pantograph"),
}


class Requirement(NamedTuple):
    """What a rule asks for one kind of condition. The functions take the speed in km/h.

    Conditions under `joined_m` apart count as one, and one under `shortest_m` is left out. It is
    announced `notice_m` ahead, with a non-stopping `approach_m` before it.
    """

    kind: ConditionKind
    shortest_m: float = 0
    joined_m: float = 0
    notice_m: Callable[[float], float] = lambda kmh: 0
    approach_m: Callable[[float], float] = lambda kmh: 0
    slack_m: float = 1
    names: tuple[str, ...] = ()
    """The conditions that may tell of it, if not all that can."""


class LineCondition(NamedTuple):
    """A condition as the trains of one track and direction meet it."""

    row: Condition
    entrance: Place
    length: float

    def place(self, context: Context) -> str:
        name = joined(filter(None, (term(self.row.kind), self.row.name)), " ")
        return named_place(context, name, self.entrance)

    @property
    def trains(self) -> str:
        return trains_in(self.entrance.label_beyond.direction)


@remembered
def _on_leg(context: Context, leg: Leg, kind: str) -> list[tuple[Decimal, Decimal, Condition]]:
    found = context.need_line().description.conditions(leg)
    own = ((each.start, each.end, each.row) for each in found if each.row.kind == kind)
    return sorted(own, key=lambda each: each[:2])


def extent_on(context: Context, way: Path, requirement: Requirement) -> float:
    """How far a condition reaches along a way that starts in it, or at its entrance."""
    reached = ZERO
    for part in way.parts():
        for start, end, _ in _on_leg(context, part.leg, requirement.kind):
            gap = start + part.origin - reached
            if gap <= 0 or gap < requirement.joined_m:
                reached = max(reached, end + part.origin)
        if part.end - reached > requirement.joined_m:
            break
    return float(reached)


def _goes_on(context: Context, entrance: Place, requirement: Requirement) -> bool:
    """Whether the same condition, or one that counts as the same, lies just behind a place."""
    near = exact(requirement.joined_m)
    return any(
        end + part.origin > 0 and (start + part.origin <= 0 or start + part.origin < near)
        for part in ahead(entrance.turned, near + 1)
        for start, end, _ in _on_leg(context, part.leg, requirement.kind)
    )


def line_conditions(context: Context, requirement: Requirement) -> Iterator[LineCondition]:
    """The line's conditions that routes can run into."""
    railway = context.need_line()
    if not any(row.kind == requirement.kind for row in railway.line.conditions):
        return
    for leg in (leg for leg in railway.network.legs if leg.open and leg.length):
        starts = {start: row for start, _, row in reversed(_on_leg(context, leg, requirement.kind))}
        for start, row in sorted(starts.items()):
            entrance = Place(leg, start)
            is_reached = start > 0 or (start == 0 and leg.routed_from)
            if is_reached and not _goes_on(context, entrance, requirement):
                size = extent_on(context, straight_on(entrance, Decimal(FURTHEST_M)), requirement)
                if size >= requirement.shortest_m:
                    yield LineCondition(row, entrance, size)


@remembered
def conditions_of(message: Message) -> list[ConditionStretch]:
    """The conditions of packets 68 and 206, from the sending group, infill included."""
    if message.numbers.isdisjoint((68, 206)):
        return []
    found = (
        shifted(condition, reference_of(message, part).distance)
        for part in message.parts
        for condition in part.conditions
    )
    return sorted(found, key=lambda condition: condition.start_m)


def _replaced_from(message: Message) -> float:
    """From where a message's conditions replace the stored ones (Subset-026 3.7.3.1 g)."""
    starts = [condition.start_m for condition in conditions_of(message)[:1]]
    for part in message.parts if 68 in message.numbers else ():
        if part.conditions_cleared_m is not None:
            starts.append(part.conditions_cleared_m + reference_of(message, part).distance)
    return min(starts, default=math.inf)


def tells_of(message: Message, requirement: Requirement, start: float, end: float) -> bool:
    """Whether a message tells of a condition over this stretch."""
    names = requirement.names or _THROUGH[requirement.kind]
    if requirement.kind != "neutral" and not in_version_1(message, 68):
        names += (NON_STOPPING,)  # Later versions have one kind of non-stopping area.
    told = [each for each in conditions_of(message) if each.name in names]
    inside = min(start + requirement.slack_m, (start + end) / 2)
    reached = covered_to(told, inside)
    return reached > inside and reached + requirement.slack_m >= end


def erases(message: Message, requirement: Requirement, start: float, end: float) -> bool:
    """Whether a message takes away some of what a train knew of a condition over this stretch."""
    is_replaced = _replaced_from(message) + requirement.slack_m < end
    return is_replaced and not tells_of(message, requirement, start, end)


def unannounced(context: Context, requirement: Requirement) -> Iterator[Problem]:
    """Where a level 1 train can reach a condition and not know of it, or know too late."""
    by_radio = False
    for condition in line_conditions(context, requirement):
        levels = levels_at(context, condition.entrance)
        by_radio |= "2" in levels
        if "1" in levels:
            yield from _ConditionApproach(context, condition, requirement).problems()
    if by_radio:
        raise NotChecked(phrase("in level 2 the RBC sends it, and a plan has only balises"))


class _ConditionApproach(NamedTuple):
    """Walks back from a condition over every way, looking for the groups that announce it."""

    context: Context
    condition: LineCondition
    requirement: Requirement

    def problems(self) -> Iterator[Problem]:
        context, requirement = self.context, self.requirement
        # Each way has the furthest announcement so far, and whether the furthest signal on it
        # could give notice in time: None if it has no signal.
        ways: list[tuple[MetGroup, MetGroup | None, bool | None]] = [
            (seen, None, None) for seen in last_groups(context, self.condition.entrance)[0]
        ]
        walked = set()
        for seen, heard, has_time in ways:
            notice = requirement.notice_m(self._speed(seen))
            state = seen.group, seen.direction, bool(heard), has_time
            if state in walked:
                continue
            walked.add(state)
            cases = list(self._cases(seen))
            if any(erases(message, requirement, *stretch) for message, *stretch in cases):
                earlier = chain([seen], groups_before(context, seen.place, lambda each: False))
                is_signalled = has_time is not None or not self._is_unsignalled()
                if is_signalled or any(e.is_main_signal or e.gives_authority for e in earlier):
                    text = phrase("group {name} erases it", name=seen.group.name)
                    yield self._problem(text, phrase("left out"), phrase("repeated"))
                continue
            if cases and all(self._announces(seen, *case) for case in cases):
                if seen.distance + requirement.slack_m >= notice:
                    continue
                heard = seen
            if seen.gives_authority:
                if not cases and has_time is None:
                    continue  # None of its routes leads there.
                if cases and not heard and self._starts_untold(seen, cases):
                    text = phrase(
                        "it is not announced from the authority of group {name} on",
                        name=seen.group.name,
                    )
                    yield self._problem(text, phrase("no packet 68 with it"), packet_named(68))
                    continue
                has_time = seen.distance >= notice if cases else has_time
            further = last_groups(context, seen.place)[0]
            if further and "1" in levels_at(context, seen.place):
                ways += [(each.further(seen.distance), heard, has_time) for each in further]
            elif has_time or not (heard or (has_time is None and self._is_unsignalled())):
                text = (
                    phrase("it is announced too late") if heard else phrase("it is not announced")
                )
                found = (
                    phrase("{length} ahead", length=length(heard.distance))
                    if heard
                    else phrase("no packet 68 with it")
                )
                needed = requirement.notice_m(self._speed(heard or seen))
                yield self._problem(
                    text,
                    found,
                    phrase("{length} ahead", length=length(needed)) if needed else packet_named(68),
                )

    def _is_unsignalled(self) -> bool:
        """Whether its trains have no main signal ahead either, so that none runs by ETCS."""
        signals = self.context.need_line().signalling.mains
        found, _ = signals.first_ahead(
            self.condition.entrance, accepts=lambda met: met.facing, routed=True
        )
        return not found

    def _starts_untold(self, seen: MetGroup, cases: list[tuple[Message, float, float]]) -> bool:
        """Whether a train that starts its mission at a signal is led into it and not told."""
        return any(
            message.route
            and start < message.route.length
            and not tells_of(message, self.requirement, start, end)
            for message, start, end in cases
        )

    def _problem(self, text: str, found: str, expected: str) -> Problem:
        text = phrase("{fault} for {trains}", fault=text, trains=self.condition.trains)
        return Problem(text, found, expected, place=self.condition.place(self.context))

    def _speed(self, seen: MetGroup) -> float:
        return min(line_speed(self.context, at) for at in (self.condition.entrance, seen.place))

    def _cases(self, seen: MetGroup) -> Iterator[tuple[Message, float, float]]:
        """What a group says to a train that is bound there, with the condition's start and end.

        A route that ends short of it counts if the only way on leads there. A case with no route,
        such as a stop, counts only where no route reaches so far.
        """
        entrance = self.condition.entrance
        messages = [each for each in seen.messages if not (each.is_closed and seen.gives_authority)]
        bound = {
            each: (float(at), each.route.between(at, each.route.length))
            for each in messages
            if each.route and (at := each.route.distance_to(entrance)) is not None
            if at < each.route.length
        }
        for message in messages:
            if message in bound:
                start, rest = bound[message]
                yield message, start, start + self._extent(rest)
            elif self._is_on_the_way(message.route, seen.distance) if message.route else not bound:
                yield message, seen.distance, seen.distance + self._extent(Path.at(entrance))

    def _extent(self, rest: Path) -> float:
        way = certain_way(rest, self.condition.length)
        return min(extent_on(self.context, way, self.requirement), float(way.length))

    def _is_on_the_way(self, route: Path, distance: float) -> bool:
        way = certain_way(route, distance + self.requirement.slack_m)
        return way.distance_to(self.condition.entrance) is not None

    def _announces(self, seen: MetGroup, message: Message, start: float, end: float) -> bool:
        if not tells_of(message, self.requirement, start, end):
            return False
        slack = self.requirement.slack_m
        approach = max(start - self.requirement.approach_m(self._speed(seen)), 0) + slack
        areas = [each for each in conditions_of(message) if each.name.startswith("non-stopping")]
        return covered_to(areas, approach) + slack >= start
