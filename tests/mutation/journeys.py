"""A run over a planned line that passes one group in one case, and what the line is like on it."""

import math
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from etcs_codec.track.plan import Case, Group
from etcs_codec.track.rails.model import ZERO, Path
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import Placed

LONGEST_SIDE_M = 25_000


class Passing(NamedTuple):
    """The plan's group `index`, passed `at` metres on. `end` is that of its case's route."""

    at: float
    index: int
    group: Group
    facing: bool
    case: Case
    end: float | None

    @property
    def is_signal(self):
        return self.facing and self.group.role == "signal"

    @property
    def is_closed(self):
        return self.facing and self.case.aspect in ("stop", "default")


class Track:
    """A plan on its rails."""

    def __init__(self, plan):
        self.plan, self.railway = plan, Railway(plan.line)
        self.origins = [self.railway.origin(group) for group in plan.groups]
        self.placed = Placed((origin, index) for index, origin in enumerate(self.origins))

    def journey(self, index, case, facing, random):
        """It takes the case's route, and any way at other points. None if no train runs so."""
        start = self.origins[index] if facing else self.origins[index].turned
        route = self.railway.route(self.plan.groups[index], case) if facing else None
        if not (start.leg.open or route):
            return None
        legs = list(route.legs) if route else [start.leg]
        before = _grown([start.leg], lambda leg: leg.routed_from, random, legs)[:0:-1]
        legs = [*before, *_grown(legs, lambda leg: leg.routed_on, random, before)]
        at = sum(leg.length for leg in before) + start.offset
        return Journey(self, Path.over(legs, ZERO, legs[-1].length), (index, float(at), case))


def _grown(legs, onward, random, taken):
    legs, grown = list(legs), 0
    while grown < LONGEST_SIDE_M:
        if not (others := [leg for leg in onward(legs[-1]) if leg not in (*legs, *taken)]):
            break
        legs.append(random.choice(others))
        grown += legs[-1].length
    return legs


class Journey:
    """Every other group shows the least that lets the train pass. `target` indexes `passings`.

    A journey starts after the last signal that has no such aspect, and ends at the next one.
    """

    def __init__(self, track, way, chosen):
        self.track, self.way, self.line = track, way, track.plan.line
        mains = track.railway.signalling.mains.along(way)
        self.signals = [(float(met.at), met.item) for met in mains if met.facing]
        self.passings, self.target = [], None
        self.comes_from_outside = not way.legs[0].preceding
        self.known = {}
        """What the oracle has worked out on it, and that many changes leave as it is."""
        index, at, case = chosen
        is_shut = case.aspect in ("stop", "default")
        closed = next((x for x, _ in self.signals if x > at), math.inf) if is_shut else math.inf
        for met in track.placed.along(way):
            if (met.item, float(met.at)) == (index, at):
                self.target, passing = len(self.passings), self._passing(met, case)
            else:
                passing = self._least(met, closed if self.target is None else math.inf)
            self.passings.append(passing)
            if passing.is_signal and passing.is_closed:
                if self.target is not None:
                    break
                self.passings.clear()
                self.comes_from_outside = False

    def _passing(self, met, case):
        group, end = self.track.plan.groups[met.item], None
        route = self.track.railway.route(group, case) if met.facing else None
        if route:
            is_ours = self.way.between(met.at, met.at + route.length).legs[-1:] == route.legs[-1:]
            is_ours &= set(route.legs) <= set(self.way.legs)
            end = float(met.at + route.length) if is_ours else math.inf
        return Passing(float(met.at), met.item, group, met.facing, case, end)

    def _least(self, met, closed):
        cases = [self._passing(met, case) for case in self.track.plan.groups[met.item].cases]
        opened = [
            each
            for each in cases
            if met.facing and (each.case.aspect, each.case.mode) == ("proceed", "full")
            if each.end is None or (each.end <= closed + 0.01 and each.end < math.inf)
        ]
        shut = next((each for each in cases if each.case.aspect == "stop"), cases[0])
        return min(opened, key=lambda each: each.end or 0, default=shut)

    def place(self, at):
        return self.way.place(Decimal(f"{at:.3f}"))

    def spans(self, of_part):
        found = (span for part in self.way.parts() for span in of_part(part))
        return [(float(start), float(end), float(value)) for start, end, value in found]

    @cached_property
    def gradients(self):
        return self.spans(self.track.railway.description.gradients)

    @cached_property
    def speeds(self):
        """By category; the empty one is for every train."""
        description = self.track.railway.description
        return {
            category: self.spans(lambda part, category=category: description.speeds(part, category))
            for category in ("", *description.categories)
        }

    @cached_property
    def restrictions(self):
        rows = self.track.railway.description.restrictions
        return self.spans(lambda part: ((a, b, row.speed_kmh) for a, b, row, _ in rows(part)))

    def speeds_for(self, *categories):
        description, own = self.track.railway.description, tuple(filter(None, categories))
        if own not in self.known:
            self.known[own] = self.spans(lambda part: description.speeds(part, *own))
        return self.known[own]

    @cached_property
    def areas(self):
        """Where each begins, its levels, and its RBC and that one's number."""
        found, line = [], self.line
        for part in self.way.parts():
            for start, row in self.track.railway.description.levels(part.leg):
                levels = row.levels if row else (str(self.track.plan.level),)
                is_own = row is not None and row.rbc is not None
                rbc = (row.rbc, row.rbc_number) if is_own else (line.rbc_id, line.rbc_number)
                if not found or found[-1][1:] != (levels, rbc):
                    found.append((float(part.origin + start), levels, rbc))
        return found

    def area_at(self, at):
        return [area for area in self.areas if area[0] <= max(at, 0)][-1]

    @cached_property
    def conditions(self):
        """Each row of the sheet that the way runs through: its start, its end and its kind."""
        found = {}
        for part in self.way.parts():
            for start, end, row, _ in self.track.railway.description.conditions(part.leg):
                start, end = float(part.origin + start), float(part.origin + end)
                old = found.setdefault(row, (start, end))
                if start <= old[1]:
                    found[row] = old[0], max(end, old[1])
        return [(start, end, row.kind) for row, (start, end) in found.items()]

    @cached_property
    def dangers(self):
        """The stretches of the way that are foul of points, and its buffer stop.

        Trailing points are foul over the length of their connection, and facing ones at the toe.
        """
        found = []
        for part in self.way.parts():
            end, onward = float(part.end), part.leg.following
            joining = [leg for each in onward if len(each.preceding) > 1 for leg in each.preceding]
            if joining:
                foul = min(float(leg.length) for leg in joining if not leg.is_track)
                found.append((end - foul, end))
            elif part.leg.end.ending == "buffer" or len(onward) > 1:
                found.append((end, end))
        return found
