"""Where balise groups lie, and which of them a train meets next."""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.groups import DIRECTIONS, GroupId
from etcs_codec.track.line import sign
from etcs_codec.track.network import Heading, Leg, Met, Network, Path
from etcs_codec.track.plan import Group
from etcs_codec.track.trackside import Balise, Direction, Place, Signal, opposite

if TYPE_CHECKING:
    from etcs_codec.rules.subjects import Message, Passage, Survey

LONGEST_INFILL_M = 10_000
"""How far ahead the group that packet 136 names is looked for."""
_offset = itemgetter(0)
_FURTHEST_NEIGHBOUR = 1000  # Beyond this, two balises are taken for not being on one track.


@dataclass(eq=False)
class Site:
    """A balise group on the track. `balises` are in N_PIG order, which `positions` give.

    `origin` is where balise 0 lies, and `heading` the way along its segment that is nominal for
    the group. `offsets` are the balises' distances from there; None for one that is not in line.
    """

    survey: Survey
    name: str
    place: str
    balises: tuple[Balise, ...]
    positions: tuple[int, ...]
    identity: GroupId | None
    planned: Group | None
    headers: list[set[tuple[GroupId, int]]] = field(default_factory=list)
    """For each balise, every identity and N_PIG that its telegrams give."""
    passages: list[Passage] = field(default_factory=list)
    origin: Place | None = None
    heading: Direction = "nominal"
    offsets: tuple[float | None, ...] = ()

    @property
    def length(self) -> float:
        return max((offset for offset in self.offsets if offset is not None), default=0)

    @property
    def linked(self) -> bool:
        return any(passage.group.linked for passage in self.passages)

    def messages(self, direction: Direction) -> list[Message]:
        return [passage.messages[direction] for passage in self.passages]

    def answers_to(self, group: GroupId) -> bool:
        """A group that is not programmed is known by its Id alone."""
        return self.identity == group if self.identity else self.name == str(group.group)

    def need_origin(self) -> Place:
        self.survey.need_geometry()
        if self.origin is None:
            raise NotChecked("the group's balise 0 has no clear place on the track")
        return self.origin

    def way(self, direction: Direction) -> Direction:
        """A direction of the group as one along its segment, or the other way about."""
        return direction if self.heading == "nominal" else opposite(direction)

    def gaps(self) -> Iterator[tuple[int, float]]:
        """The N_PIG of each balise that is in line with the one before, and their distance."""
        for index, (before, after) in enumerate(pairwise(self.offsets), 1):
            if before is not None and after is not None:
                yield self.positions[index], round(after - before, 6)


class Seen(NamedTuple):
    """A group whose balise 0 is `distance` metres on, and which is passed in its `direction`."""

    site: Site
    distance: float
    direction: Direction


class Geometry:
    """Places the sites on a network, and answers what lies ahead of them."""

    def __init__(self, network: Network, sites: Sequence[Site]) -> None:
        self.network = network
        self._on_segment: dict[str, list[tuple[float, Site]]] = {}
        self._next: dict[tuple[Site, Direction], list[Seen]] = {}
        self._routes: dict[tuple[Site, float, tuple[str, ...]], Path | None] = {}
        for site in sites:
            self._locate(site)
            if site.origin:
                entry = site.origin.offset, site
                insort(self._on_segment.setdefault(site.origin.segment, []), entry, key=_offset)

    def need_points(self) -> None:
        """Raise `NotChecked` unless it is known where trains can change track."""

    def need_signals(self) -> None:
        if not self.network.trackside.signals:
            raise NotChecked("needs the places of the signals")

    def next_groups(self, site: Site, direction: Direction) -> list[Seen]:
        """The first group on each way onward."""
        self.need_points()
        return self.neighbours(site, direction)

    def neighbours(self, site: Site, direction: Direction) -> list[Seen]:
        """The first group on each way that is known."""
        if (site, direction) not in self._next:
            found = self.first_groups(site.need_origin(), site.way(direction), apart_from=site)
            self._next[site, direction] = found
        return self._next[site, direction]

    def first_groups(
        self, start: Place, heading: Direction, *, apart_from: Site | None = None
    ) -> list[Seen]:
        """The first group on each way from a place."""
        found: list[Seen] = []
        entered: set[Heading] = set()
        legs = [(0.0, self._leg(start.segment, heading, start.offset))]
        for begun, leg in legs:  # The list grows as the track leads on.
            met = [seen for seen in self._groups_on(begun, leg) if seen.site is not apart_from]
            found += met[:1]
            for onward in () if met else self.network.onward(leg.segment, leg.direction):
                if onward not in entered:
                    entered.add(onward)
                    legs.append((begun + leg.length, self._leg(*onward)))
        return found

    def groups_until(
        self, site: Site, direction: Direction, is_last: Callable[[Seen], object]
    ) -> Iterator[Seen]:
        """The groups on every way onward, each once, up to and with those that are the last."""
        reached = {(site, direction)}
        pending = [Seen(site, 0, direction)]
        for last in pending:
            for step in self.next_groups(last.site, last.direction):
                if (step.site, step.direction) not in reached:
                    reached.add((step.site, step.direction))
                    seen = step._replace(distance=round(last.distance + step.distance, 6))
                    yield seen
                    if not is_last(seen):
                        pending.append(seen)

    def ways_to(
        self, site: Site, direction: Direction, group: GroupId, *, limit: float
    ) -> list[tuple[Seen, ...]]:
        """For each place of `group` within `limit` metres, a way: the groups up to and with it."""
        found: list[tuple[Seen, ...]] = []
        reached = {(site, 0, direction)}
        ways: list[tuple[Seen, ...]] = [(Seen(site, 0, direction),)]
        for way in ways:
            last = way[-1]
            for step in self.next_groups(last.site, last.direction):
                seen = step._replace(distance=round(last.distance + step.distance, 6))
                key = seen.site, round(seen.distance), seen.direction
                if seen.distance <= limit and key not in reached:
                    reached.add(key)
                    if seen.site.answers_to(group):
                        found.append((*way[1:], seen))
                    elif all(seen.site is not passed.site for passed in way):
                        ways.append((*way, seen))
        return found

    def gap(self, site: Site, direction: Direction, ahead: Seen) -> float:
        """The distance between the nearest balises of a group and of one ahead of it."""
        own = site.length if direction == "nominal" else 0
        other = ahead.site.length if ahead.direction == "reverse" else 0
        return round(ahead.distance - own - other, 6)

    def is_beyond_the_line(self, site: Site, direction: Direction, distance: float) -> bool:
        """Whether every track ends less than `distance` metres on."""
        origin = site.need_origin()
        ahead = distance if site.way(direction) == "nominal" else -distance
        return not self.network.settle(Place(origin.segment, origin.offset + ahead))

    def signals_ahead(self, site: Site, direction: Direction, limit: float) -> list[Met[Signal]]:
        """The signals that face the train, by any route."""
        self.need_signals()
        met = self.network.signals_ahead(site.need_origin(), site.way(direction), limit=limit)
        return [signal for signal in met if signal.facing]

    def route(self, message: Message) -> Path | None:
        """The way that a message's case is for, if its label tells."""
        site, label = message.passage.site, message.passage.label
        if not (site and site.origin and label and message.direction == "nominal"):
            return None
        if label.aspect != "proceed" or label.distance is None:
            return None
        key = site, label.distance, label.via
        if key not in self._routes:
            first = self._leg(site.origin.segment, site.heading, site.origin.offset)
            self._routes[key] = self._follow(first, label.distance, label.via)
        return self._routes[key]

    def groups_on(self, path: Path) -> list[Seen]:
        """The groups on a path, nearest first, without any at its very start."""
        met = (seen for begun, leg in path.measured() for seen in self._groups_on(begun, leg))
        return [seen for seen in met if seen.distance > 0]

    def _follow(self, first: Leg, distance: float, via: tuple[str, ...]) -> Path | None:
        """The path of this length over the diagonals `via` and no others."""
        stack: list[tuple[float, tuple[Leg, ...]]] = [(distance, (first,))]
        while stack:
            left, legs = stack.pop()
            last, taken = legs[-1], {leg.segment for leg in legs}
            if left <= last.length + 1e-6 and taken.issuperset(via):
                end = last.start + (left if last.direction == "nominal" else -left)
                return Path((*legs[:-1], Leg(last.segment, last.direction, last.start, end)))
            onward = self.network.onward(last.segment, last.direction) if left >= 0 else []
            for segment, heading in sorted(onward, key=lambda way: way[0] in via):
                if segment not in taken and (
                    segment in via or not self.network.is_diagonal(segment)
                ):
                    stack.append((left - last.length, (*legs, self._leg(segment, heading))))
        return None

    def _leg(self, segment: str, heading: Direction, start: float | None = None) -> Leg:
        length = self.network.length(segment) or 0.0
        entry, end = (0.0, length) if heading == "nominal" else (length, 0.0)
        return Leg(segment, heading, entry if start is None else start, end)

    def _groups_on(self, begun: float, leg: Leg) -> list[Seen]:
        entries = self._on_segment.get(leg.segment, [])
        low, high = sorted((leg.start, leg.end))
        first, last = (
            bisect_left(entries, low, key=_offset),
            bisect_right(entries, high, key=_offset),
        )
        met = [
            Seen(site, round(begun + abs(offset - leg.start), 6), site.way(leg.direction))
            for offset, site in entries[first:last]
        ]
        return met if leg.direction == "nominal" else met[::-1]

    def _locate(self, site: Site) -> None:
        first, *others = site.balises
        places = self.network.settle(first.place)
        if len(places) != 1 or site.positions[0] != 0:
            return
        site.origin, site.heading = places[0], first.direction
        found = [self._find(places[0], balise) for balise in others]
        # The numbering orients a group of several balises, whatever their Direction says.
        site.heading = next((at[1] for at in found if at and at[0]), site.heading)
        signed = (at and (at[0] if at[1] == site.heading else -at[0]) for at in found)
        site.offsets = (0.0, *signed)

    def _find(self, start: Place, balise: Balise) -> tuple[float, Direction] | None:
        """How far from `start` a balise lies, and which way."""
        if balise.place.segment == start.segment:
            ahead = round(balise.place.offset - start.offset, 6)
            return abs(ahead), "nominal" if ahead >= 0 else "reverse"
        for heading in DIRECTIONS:
            for met in self.network.balises_ahead(start, heading, limit=_FURTHEST_NEIGHBOUR):
                if met.element is balise:
                    return met.distance, heading
        return None


class UnjoinedTracks(Geometry):
    """The tracks of an `Outline`. They share one chainage, so distances between them are known."""

    def __init__(self, network: Network, sites: Sequence[Site]) -> None:
        super().__init__(network, sites)
        self._sites = sites

    def need_points(self) -> None:
        raise NotChecked("needs the points between the tracks, and the plan has no line")

    def ways_to(
        self, site: Site, direction: Direction, group: GroupId, *, limit: float
    ) -> list[tuple[Seen, ...]]:
        """The groups on the way are not known, so each way is its last group alone."""
        start, heading = site.need_origin().offset, site.way(direction)
        found = (
            Seen(other, round((other.origin.offset - start) * sign(heading), 6), other.way(heading))
            for other in self._sites
            if other.origin and other.answers_to(group)
        )
        return [(seen,) for seen in found if 0 < seen.distance <= limit]
