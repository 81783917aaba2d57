"""The rows of the restrictions sheet, and whether every train is told of them in time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from heapq import heappop, heappush
from itertools import count, groupby
from typing import NamedTuple

from etcs_codec.information.profiles import covered_to, shifted
from etcs_codec.information.records import Restriction
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import trips
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.groups import MetGroup, last_groups, seen_as
from etcs_codec.rules.geometry.line import Area, area_beyond, areas_on, line_speed, named_place
from etcs_codec.rules.geometry.routes import exact, reference_of
from etcs_codec.rules.geometry.trains import longest_braking_m, longest_train_m
from etcs_codec.rules.rule import Problem, Severity
from etcs_codec.rules.wording import length, packet_named, trains_in
from etcs_codec.track.line import TemporaryRestriction
from etcs_codec.track.rails.model import ZERO, Part, Place
from etcs_codec.track.rails.walking import ahead, behind

_SLACK_M = 1
_LIFTING = phrase("packet 66, or its NID_TSR elsewhere")
_MARGIN = 2
"""A way that is under so many braking distances long may have no room for a group in time."""


@remembered
def sent_restrictions(message: Message) -> list[Restriction]:
    """A message's packets 65, from the sending group, infill included."""
    parts = (part for part in message.parts if part.restrictions) if 65 in message.numbers else ()
    return [shifted(r, reference_of(message, p).distance) for p in parts for r in p.restrictions]


def covering(message: Message, row: TemporaryRestriction, start: float, end: float) -> set[int]:
    """The NID_TSR of the packets that keep a whole train to a row's speed over a stretch.

    Empty if they leave some of it out.
    """
    train_m = longest_train_m(message.context)
    slow = [
        each if each.until_rear else replace(each, end_m=each.end_m - train_m)
        for each in sent_restrictions(message)
        if each.kmh <= row.speed_kmh and each.start_m < end and start < each.end_m
    ]
    inside = min(start + _SLACK_M, (start + end) / 2)
    is_covered = covered_to(slow, inside) > max(inside, end - _SLACK_M)
    return {each.nid_tsr for each in slow} if is_covered else set()


def _takes_restrictions(area: Area) -> bool:
    """Whether a train takes packet 65 there: not under a national system (Subset-026 4.8.3)."""
    return area.is_equipped or "0" in area.levels


def restrictions_on(
    context: Context, part: Part
) -> Iterator[tuple[Decimal, Decimal, TemporaryRestriction]]:
    """The restrictions on a part that ETCS answers for, each after its start and its end.

    That is from where one meets the fitted line, until it ends or a national system takes over.
    """
    for start, end, row, _ in context.need_line().description.restrictions(part):
        areas = areas_on(context, part._replace(start=start, end=end))
        for _, grouped in groupby(areas, key=lambda each: _takes_restrictions(each[2])):
            run = list(grouped)
            if fitted := [low for low, _, area in run if area.is_equipped]:
                yield fitted[0], run[-1][1], row


def unannounced(context: Context) -> Iterator[Problem]:
    """Where a train can run into a restriction and not know of it, or know too late."""
    railway = context.need_line()
    faults: dict[tuple[TemporaryRestriction, str], Problem] = {}
    for leg in (leg for leg in railway.network.legs if leg.open and leg.length):
        whole = Part(leg, ZERO, ZERO, leg.length)
        for start, end, row in restrictions_on(context, whole):
            approach = _RestrictionApproach(context, row, Place(leg, start), float(end - start))
            for problem in approach.problems():
                faults.setdefault((row, problem.message), problem)
    return iter(faults.values())


class _WayBack(NamedTuple):
    """A way back from a restriction as far as the group `seen`, and what lies on it.

    `heard_m` is how far ahead the furthest group tells of it. `lifted` has each NID_TSR that a
    group takes back, with that group. `signal_m` is how far ahead the furthest main signal is.
    """

    seen: MetGroup
    heard_m: float | None = None
    lifted: frozenset[tuple[int, str]] = frozenset()
    signal_m: float | None = None


class _RestrictionApproach(NamedTuple):
    """The part of a restriction that lies on one leg: `metres` from `entrance`."""

    context: Context
    row: TemporaryRestriction
    entrance: Place
    metres: float

    def problems(self) -> Iterator[Problem]:
        order, walked = count(), set()
        queue: list[tuple[float, int, _WayBack]] = []
        held: set[int] = set()

        def go_back(place: Place, way: _WayBack | None) -> Iterator[Problem]:
            apart = way.seen.distance if way else 0
            groups, is_everywhere = last_groups(self.context, place)
            taken = [each for each in groups if self._takes_balises(each.place)]
            for seen in (each.further(apart) for each in taken):
                further = way._replace(seen=seen) if way else _WayBack(seen)
                heappush(queue, (seen.distance, next(order), further))
            if not is_everywhere or len(taken) < len(groups):
                yield from self._from_the_start(place, way, is_border=len(taken) < len(groups))

        yield from go_back(self.entrance, None)
        while queue:
            *_, way = heappop(queue)
            seen = way.seen
            state = seen.group, seen.direction, way.heard_m is None, way.lifted
            if state in walked or not (cases := list(self._cases(seen))):
                continue
            walked.add(state)
            told = [covering(each, self.row, at, at + self.metres) for each, at in cases]
            held.update(*told)
            taken_back = {name for number, name in way.lifted if any(number in t for t in told)}
            if taken_back and way.heard_m is None:
                text = phrase("group {name} lifts it", name=min(taken_back))
                yield self._problem(text, _LIFTING, packet_named(65))
                continue
            if all(told) and not taken_back:
                if seen.distance + _SLACK_M >= self._needed_m(seen.place):
                    continue
                way = way._replace(heard_m=seen.distance)
            defaults = [(each, seen.distance) for each in seen.messages if each.passage.is_default]
            lifted = {
                (number, seen.group.name)
                for message, at in (*cases, *defaults)
                for number in self._lifted_by(message, at, at + self.metres)
            }
            signal_m = seen.distance if seen.is_main_signal else way.signal_m
            way = way._replace(lifted=way.lifted | lifted, signal_m=signal_m)
            yield from go_back(seen.place, way)
        yield from self._lifted_under_the_train(held)

    def _lifted_under_the_train(self, held: set[int]) -> Iterator[Problem]:
        """A problem for a restriction that is lifted under the train (Subset-026 3.11.5.5)."""
        reach = self.metres + longest_train_m(self.context) - _SLACK_M
        parts = ahead(self.entrance, exact(reach), routed=True)
        for seen in (seen_as(met) for part in parts for met in self.context.placed.on(part)):
            if not (0 < seen.distance < reach and self._takes_balises(seen.place)):
                continue
            rest = max(self.metres - seen.distance, _SLACK_M)
            messages = (each for each in seen.messages if not trips(each))
            if any(held & self._lifted_by(each, 0, rest) for each in messages):
                text = phrase("group {name} lifts it under the train", name=seen.group.name)
                yield self._problem(text, _LIFTING, phrase("neither, until the rear has left"))

    def _lifted_by(self, message: Message, start: float, end: float) -> set[int]:
        """The identities that a message revokes, or gives anew (Subset-026 3.11.5.5, 3.11.5.9).

        It lifts nothing if it tells of this restriction itself, or if a train rejects it.
        """
        if message.numbers.isdisjoint((65, 66)) or covering(message, self.row, start, end):
            return set()
        if any(fault.rejects for fault in message.passage.faults):
            return set()
        numbers = {number for part in message.parts for number in part.revocations}
        return (numbers | {each.nid_tsr for each in sent_restrictions(message)}) - {NON_REVOCABLE}

    def _takes_balises(self, place: Place) -> bool:
        return _takes_restrictions(area_beyond(self.context, place))

    def _cases(self, seen: MetGroup) -> Iterator[tuple[Message, float]]:
        """What a group can say to a train that is bound there, each with the distance to go."""
        has_routes = any(message.route for message in seen.messages)
        for message in seen.messages:
            route, is_closed = message.route, message.is_closed and seen.is_main_signal
            if message.passage.is_default or (is_closed and has_routes):
                continue
            if route is None:
                yield message, seen.distance
            elif (at := route.distance_to(self.entrance)) is not None:
                yield message, float(at)
            elif (rest := seen.distance - float(route.length)) > 0:
                onward = ahead(route.end, exact(rest + _SLACK_M), routed=True)
                if any(part.leg is self.entrance.leg for part in onward):
                    yield message, seen.distance

    def _needed_m(self, place: Place) -> float:
        kmh = min(line_speed(self.context, at) for at in (place, self.entrance))
        return longest_braking_m(self.context, self.entrance, kmh, float(self.row.speed_kmh))

    def _from_the_start(
        self, place: Place, way: _WayBack | None, *, is_border: bool
    ) -> Iterator[Problem]:
        """No group before `place` tells a train, which comes from a track's end or a border."""
        heard_m, signal_m = (way.heard_m, way.signal_m) if way else (None, None)
        apart, needed = way.seen.distance if way else 0, self._needed_m(place)
        ends = [part for part in behind(place, routed=True, goes_on=self._is_bare) if part.last]
        opens = [p for p in ends if p.leg.start.turned.ending == "open" and self._is_bare(p)]
        room = apart + max((-float(part.start) for part in opens), default=0)
        if signal_m is None and not self._has_signal_ahead():
            return  # No train runs this way by ETCS.
        if heard_m is not None and heard_m >= (signal_m or 0) and not (opens or is_border):
            return  # From a buffer stop, a train starts at the first signal.
        if signal_m is None and not (opens or is_border):
            return
        had_chance = signal_m is not None and (heard_m is None or signal_m > max(heard_m, needed))
        severity: Severity = "error" if had_chance or room > _MARGIN * needed + 100 else "warning"
        if heard_m is None:
            text, found = phrase("it is not announced"), phrase("no packet 65 for it")
        else:
            text, found = (
                phrase("it is announced too late"),
                phrase("{length} ahead", length=length(heard_m)),
            )
        expected = phrase("{length} ahead", length=length(math.ceil(min(needed, 1000000.0))))
        yield self._problem(text, found, expected, severity)

    def _is_bare(self, part: Part) -> bool:
        """Whether a walk back meets no group on a part."""
        return not any(met.at < 0 for met in self.context.placed.on(part))

    def _has_signal_ahead(self) -> bool:
        signals = self.context.need_line().signalling.mains
        return bool(signals.first_ahead(self.entrance, accepts=lambda m: m.facing, routed=True)[0])

    def _problem(
        self, text: str, found: str, expected: str, severity: Severity = "error"
    ) -> Problem:
        label = self.entrance.label_beyond
        place = named_place(
            self.context, phrase("restriction {name}", name=self.row.name), self.entrance
        )
        words = phrase("{fault} for {trains}", fault=text, trains=trains_in(label.direction))
        return Problem(words, found, expected, severity=severity, place=place)
