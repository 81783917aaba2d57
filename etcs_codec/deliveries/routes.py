"""The routes that a group's telegrams may be for, and how well each fits what a telegram says."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from etcs_codec.deliveries.labels import CaseColumns
from etcs_codec.deliveries.roles import nearest_first, signals_named
from etcs_codec.deliveries.rows import DeliveredGroup
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.track.line import Mode
from etcs_codec.track.rails.model import ZERO, Leg, Part, Path
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import MOST_ROUTES, Block, LocatedSignal
from etcs_codec.track.rails.tolerance import tolerance_over
from etcs_codec.track.rails.walking import Placed, behind, paths

MOST_SHORT_M = 50
"""How far before a signal an authority may end, and still be taken to end at it."""
_HAIR_M, _LINK_SLACK_M = 0.05, 12
_SAME_STATION_M, _FURTHEST_SIGNAL_M = 500, Decimal(2000)
_MOST_SEARCHED = 5000


class CandidateRoute(NamedTuple):
    """A route from a group's origin, past the open `signals`, to a closed one or a track's end.

    `limits` are the route table's speeds, each after its start and end.
    """

    path: Path
    signals: tuple[int, ...]
    end: LocatedSignal | None
    limits: tuple[tuple[Decimal, Decimal, Decimal], ...] = ()

    def then(self, block: Block) -> CandidateRoute:
        """The route, led on from its last signal."""
        assert self.end is not None
        path, limits = self.path.then(block.path), self.limits
        if block.row and block.row.speed_kmh:
            limits += ((self.path.length, path.length, block.row.speed_kmh),)
        return CandidateRoute(path, (*self.signals, self.end.number), block.end, limits)


class Misfit(NamedTuple):
    """How far a message is from being a route's own. The lowest fits best."""

    ends_elsewhere: bool
    links_missed: int
    too_fast: int
    end_m: float
    speed_difference: int

    @property
    def faults(self) -> tuple[int, ...]:
        """The part of it that would be wrong, and not only unlikely."""
        return self[:3]


class RouteFinder:
    """Finds routes on the line's signalling alone."""

    def __init__(self, railway: Railway, groups: Sequence[DeliveredGroup]) -> None:
        self._railway = railway
        self._placed = Placed((group.origin, group.identity) for group in groups)
        self._blocks = cache(railway.signalling.routes_from)
        self._leads, self._goals = cache(self._find_leads), cache(self._find_goals)
        self._leading_to = cache(self._find_leading_to)
        self._places, self._tolerance = cache(self._find_places), cache(tolerance_over)
        self._speeds_on = cache(self._find_speeds_on)

    def stated(
        self, group: DeliveredGroup, mode: Mode, label: CaseColumns, *, knows_via: bool
    ) -> list[CandidateRoute]:
        """The routes to `to_signal` over `via`; if the table `knows_via`, over fewest others."""
        goals = self._goals(group, label.to_signal)
        leading, wanted = self._leading_to(goals), Counter(label.via)
        order, found, least = count(), list[CandidateRoute](), None
        queue: list[tuple[int, int, CandidateRoute]] = []

        def add(route: CandidateRoute) -> None:
            if route.path.legs[-1] in leading:
                others = (Counter(self._names(route)) - wanted).total() if knows_via else 0
                heappush(queue, (others, next(order), route))

        for lead in self._leads(group):
            add(lead)
        for _ in range(_MOST_SEARCHED):
            if not queue or (least is not None and queue[0][0] > least):
                break
            others, _, route = heappop(queue)
            has_arrived = route.end in goals or (
                route.path.end.ending and route.path.legs[-1] in goals
            )
            if has_arrived and self._may_end(group, route) and self.is_over(route, label.via):
                found.append(route)
                least = others
            for longer in self._onward(route, mode):
                add(longer)
        return [route for route in found if self._names(route) == label.via] * knows_via or found

    def ending_near(
        self, group: DeliveredGroup, mode: Mode, end_m: float, reference: GroupId | None
    ) -> list[CandidateRoute]:
        """On each way, the routes that end last before an authority does, and first beyond it.

        The authority counts from the group `reference` if it is infill.
        """
        pending = []
        for lead in self._leads(group):
            named = (met.at for met in self._placed.along(lead.path) if met.item == reference)
            start = float(next(named, lead.path.length)) if reference else 0
            pending.append((lead, start + end_m - _HAIR_M))
        found = []
        for route, reach in pending:  # The list grows as the routes lead on.
            goes_on = route.path.length < reach or not self._may_end(group, route)
            onward = list(self._onward(route, mode)) if goes_on else []
            if len(pending) < _MOST_SEARCHED:
                pending += [(longer, reach) for longer in onward]
            is_last = not onward or any(longer.path.length >= reach for longer in onward)
            if is_last and self._may_end(group, route):
                found.append(route)
        return found

    def is_over(self, route: CandidateRoute, via: tuple[str, ...]) -> bool:
        """Whether a route takes all these points."""
        return not Counter(via) - Counter(self._names(route))

    def _names(self, route: CandidateRoute) -> tuple[str, ...]:
        points = self._railway.line.points
        return tuple(points[index].name for index in route.path.points if points[index].name)

    @staticmethod
    def _may_end(group: DeliveredGroup, route: CandidateRoute) -> bool:
        """An open signal's route leads past it. No signal protects the track beyond a border."""
        return bool(route.signals) or group.role == "transition"

    def _onward(self, route: CandidateRoute, mode: Mode) -> Iterator[CandidateRoute]:
        """The routes that lead on from one. A route in On Sight or Shunting is one block long.

        Where the route table is silent on a signal, each of its routes may be set in any mode.
        """
        end = route.end
        if end and end.number not in route.signals and (mode == "full" or not route.signals):
            for block in self._blocks(end):
                if block.row is None or block.row.mode == mode:
                    yield route.then(block)

    def _find_leads(self, group: DeliveredGroup) -> list[CandidateRoute]:
        """The ways from a group to the signals whose routes it gives."""
        blocks = list(islice(self._railway.signalling.blocks(group.origin), MOST_ROUTES))
        own = group.signal
        if own is None or group.role not in ("signal", "shunting"):
            return [CandidateRoute(block.path, (), block.end) for block in blocks]

        def at_signal(part: Part) -> Decimal | None:
            at = part.origin + own.place.offset
            return at if part.leg is own.place.leg and at >= 0 else None

        ways = islice(paths(group.origin, _FURTHEST_SIGNAL_M, at_signal), MOST_ROUTES)
        leads = [CandidateRoute(way, (), own) for way in ways if way.end == own.place]
        # A group that lies just beyond its signal is on that signal's routes already.
        return leads or [CandidateRoute(block.path, (own.number,), block.end) for block in blocks]

    def _find_goals(self, group: DeliveredGroup, name: str) -> frozenset[LocatedSignal | Leg]:
        """The signals of a name at the next place that has one, and the ends of such a track."""
        signals = signals_named(self._railway, name)
        if len(signals) > 1:
            passed = {lead.end for lead in self._leads(group) if not self._may_end(group, lead)}
            ahead = nearest_first(group.origin, set(signals) - passed)
            signals = [each for at, each in ahead if at <= ahead[0][0] + _SAME_STATION_M]
        legs = self._railway.network.legs if name in self._railway.network.rows.by_name else ()
        ends = [leg for leg in legs if not leg.following and leg.end.label.track == name]
        return frozenset([*signals, *ends])

    def _find_leading_to(self, goals: frozenset[LocatedSignal | Leg]) -> set[Leg]:
        ends = (goal.end if isinstance(goal, Leg) else goal.place for goal in goals)
        return {part.leg for part in behind([end.part() for end in ends])}

    def misfits(
        self, routes: Sequence[CandidateRoute], parts: Sequence[Profiles]
    ) -> dict[CandidateRoute, Misfit]:
        """How far a message's profiles and infill are from fitting each route.

        Only the routes at whose end its authority ends are tried, or all if there are none.
        """
        shorts = {route: self._short_of(route, parts) for route in routes}
        ending = [route for route in routes if self._ends_on(route, shorts[route])]
        return {
            route: self._misfit(route, parts, shorts[route], ends_here=bool(ending))
            for route in ending or routes
        }

    def _starts(self, route: CandidateRoute, parts: Sequence[Profiles]) -> list[float | None]:
        """Where on the route each part counts from; None if its group is not there."""
        return [0, *(self._places(route.path).get(part.reference) for part in parts[1:])]

    def _short_of(self, route: CandidateRoute, parts: Sequence[Profiles]) -> float:
        """How far before the route's end the authority ends."""
        ends = [
            start + part.authority.end_m
            for part, start in zip(parts, self._starts(route, parts), strict=False)
            if part.authority and start is not None
        ]
        return float(route.path.length) - (ends[-1] if ends else 0)

    def _ends_on(self, route: CandidateRoute, short: float) -> bool:
        if short <= MOST_SHORT_M:
            return short >= -_HAIR_M
        return short <= MOST_SHORT_M + float(self._tolerance(route.path).shorter)

    def _misfit(
        self, route: CandidateRoute, parts: Sequence[Profiles], short: float, *, ends_here: bool
    ) -> Misfit:
        length = float(route.path.length)
        missed = too_fast = 0
        difference = 0.0
        for part, start in zip(parts, self._starts(route, parts), strict=False):
            if start is None:
                missed += 1
                continue
            for link in (link for link in part.links if start + link.distance_m < length):
                place = self._places(route.path).get(link.group, -length)
                off = abs(place - start - link.distance_m)
                missed += off > link.accuracy + _LINK_SLACK_M + link.distance_m / 100
            top = (part.authority and part.authority.main_kmh) or float("inf")
            for middle, metres, allowed in self._speeds(route) if part.speeds else ():
                for sent in part.speeds:
                    if sent.start_m <= middle - start < sent.end_m:
                        excess = min(sent.kmh, top) - allowed
                        too_fast += excess > 0
                        difference += metres * abs(excess)
        end_m = 0 if ends_here else abs(short)
        return Misfit(not ends_here, missed, too_fast * ends_here, end_m, round(difference + short))

    def _find_places(self, path: Path) -> dict[GroupId, float]:
        return {met.item: float(met.at) for met in reversed(list(self._placed.along(path)))}

    def _speeds(self, route: CandidateRoute) -> Iterator[tuple[float, float, float]]:
        """For each stretch of one line speed: its middle, its length and that speed."""
        for leg, origin, start, end, *_ in route.path.parts():
            at = float(origin)
            for middle, metres, kmh in self._speeds_on(leg, start - origin, end - origin):
                limits = (own for low, high, own in route.limits if low <= at + middle < high)
                yield at + middle, metres, min([kmh, *map(float, limits)])

    def _find_speeds_on(self, leg: Leg, start: Decimal, end: Decimal) -> list[tuple[float, ...]]:
        return [
            (float(span.start + span.end) / 2, float(span.end - span.start), float(span.value))
            for span in self._railway.description.speeds(Part(leg, ZERO, start, end))
        ]
