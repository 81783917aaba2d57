"""Tunnels, viaducts and neutral sections, and how early each must be announced."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from functools import cache
from itertools import accumulate
from typing import NamedTuple, get_args

from etcs_codec.phrases import phrase
from etcs_codec.planning.areas import inside
from etcs_codec.planning.braking import run_in
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Condition, ConditionKind
from etcs_codec.track.rails.description import Covered
from etcs_codec.track.rails.model import ZERO, Label, Leg, Part, Path, Place
from etcs_codec.track.rails.walking import ahead, straight_on

RULES = {"tunnel": "ES-TUNNEL", "viaduct": "ES-VIADUCT", "neutral": "ES-NEUTRAL"}
TRACK_CONDITION = 68
# Subset-040 4.2.4.7.1: the least notice, by whether the pantograph must come down.
_LEAST_NOTICE_S = {True: Decimal(17), False: Decimal(11)}
_HAIR = Decimal("0.001")

_Cluster = list[Covered[Condition]]


@dataclass(frozen=True, eq=False)
class ConditionArea:
    """One or more conditions that count as one, for trains that meet it at its `portal`.

    Its positions count from there. Trains must not stop from `approach` on, and must have heard
    of it by `deadline`. `on` has the part of each leg that it covers.
    """

    kind: ConditionKind
    name: str
    portal: Label
    length: Decimal
    approach: Decimal
    deadline: Decimal
    on: dict[Leg, Part]

    def __str__(self) -> str:
        name = f"{self.name} " if self.name else ""
        if self.kind == "tunnel":
            return phrase("tunnel {name}at {km}", name=name, km=self.portal)
        if self.kind == "viaduct":
            return phrase("viaduct {name}at {km}", name=name, km=self.portal)
        return phrase("neutral {name}at {km}", name=name, km=self.portal)

    def text(self, project: Project) -> str:
        """What the driver is shown."""

        def in_km(metres: Decimal, rounding: str) -> str:
            tenths = (metres / 1000).quantize(Decimal("0.1"), rounding)
            return str(tenths).replace(".", project.texts["decimal_mark"])

        portal = in_km(self.portal.position_m, ROUND_HALF_UP)
        length = in_km(self.length, ROUND_CEILING)
        return project.texts[self.kind].replace("{km}", portal).replace("{length}", length)


class ConditionAhead(NamedTuple):
    """A condition area whose portal is `at` metres on, or `spread` more by the longest way.

    It is `certain` if every route meets it.
    """

    at: Decimal
    spread: Decimal
    certain: bool


class _ByDeadline:
    """The condition areas of a leg, to look up by offset."""

    def __init__(self, leg: Leg, condition_areas: Iterable[ConditionArea]) -> None:
        starts = ((-condition.on[leg].origin, condition) for condition in condition_areas)
        self._condition_areas = sorted(starts, key=lambda pair: pair[0] + pair[1].deadline)
        self._deadlines = [start + condition.deadline for start, condition in self._condition_areas]
        self._reached = list(accumulate((at + f.length for at, f in self._condition_areas), max))

    def due(self, part: Part, by: Decimal) -> Iterator[tuple[Decimal, ConditionArea]]:
        """Each area that ends beyond a part's start and is due before `by`, with its portal."""
        after = part.start - part.origin
        first, last = (
            bisect_right(self._reached, after),
            bisect_left(self._deadlines, by - part.origin),
        )
        for start, condition in self._condition_areas[first:last]:
            if start + condition.length > after:
                yield part.origin + start, condition


class ConditionAreas:
    """The areas that balises must announce: those on signalled track that touch level 1."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._conditions = cache(project.description.conditions)
        self.too_short: list[Condition] = []
        self.near_over_points: list[list[Condition]] = []
        """Rows that count as one for trains that change track, and that no area joins."""
        kinds = [
            k for k in get_args(ConditionKind) if any(c.kind == k for c in project.line.conditions)
        ]
        self.all = [condition for kind in kinds for condition in self._of_kind(kind)]
        self.all.sort(key=lambda f: (min(leg.rank - p.origin for leg, p in f.on.items()), f.length))
        by_leg = defaultdict(list)
        for condition in self.all:
            for leg in condition.on:
                by_leg[leg].append(condition)
        self._on = {leg: _ByDeadline(leg, own) for leg, own in by_leg.items()}
        self._longest_notice = max((-condition.deadline for condition in self.all), default=ZERO)

    def _of_kind(self, kind: ConditionKind) -> Iterator[ConditionArea]:
        project = self._project
        found: dict[object, tuple[_Cluster, dict[Leg, Part]]] = {}
        for leg in (leg for leg in project.legs if leg in project.signalled):
            for cluster in (
                c for view in _tracks_of(leg) for c in self._clusters(kind, view, leg.length)
            ):
                start, end = cluster[0].start, _end(cluster)
                if not self._counts(kind, end - start):
                    self.too_short += [covered.row for covered in cluster]
                    continue
                key = (
                    frozenset((id(covered.row), covered.rises) for covered in cluster),
                    end - start,
                )
                part = Part(leg, -start, max(-start, ZERO), min(leg.length, end) - start)
                found.setdefault(key, (cluster, {}))[1].setdefault(leg, part)
        for cluster, on in found.values():
            if any(any(inside(part, project.areas.level_1)) for part in on.values()):
                yield self._condition(kind, cluster, on)
        if kind != "neutral":
            joined = [{covered.row for covered in cluster} for cluster, _ in found.values()]
            self.near_over_points += self._near_over_points(kind, joined)

    def _near_over_points(
        self, kind: ConditionKind, joined: list[set[Condition]]
    ) -> Iterator[list[Condition]]:
        project = self._project
        for leg in (leg for leg in project.legs if not leg.is_track and leg in project.signalled):
            for cluster in self._clusters(kind, leg.start, leg.length):
                rows = list(dict.fromkeys(covered.row for covered in cluster))
                counts = len(rows) > 1 and self._counts(kind, _end(cluster) - cluster[0].start)
                is_new = counts and not any(known.issuperset(rows) for known in joined)
                if is_new and project.areas.has(1, leg.start):
                    joined.append(set(rows))
                    yield rows

    def _counts(self, kind: str, length: Decimal) -> bool:
        parameters = self._project.parameters
        if kind == "tunnel":
            return length >= parameters["tunnel_min_m"]
        return kind == "neutral" or length > parameters["viaduct_min_m"]

    def _clusters(self, kind: ConditionKind, view: Place, length: Decimal) -> list[_Cluster]:
        """The runs of conditions that touch or lie close, straight along the track from a place,
        of which some lies within `length`."""
        gap = self._project.parameters.get(f"{kind}_merge_m", ZERO)
        track = [view.part()]
        while True:
            covered = [
                each._replace(start=part.origin + each.start, end=part.origin + each.end)
                for part in track
                for each in self._conditions(part.leg)
                if each.row.kind == kind
            ]
            runs = _runs(sorted(covered, key=lambda each: each.start), gap)
            own = [run for run in runs if run[0].start < length and _end(run) > 0]
            low = min([ZERO, *(run[0].start for run in own)]) - gap
            longer = _extended(track, low, max([length, *map(_end, own)]) + gap)
            if len(longer) == len(track):
                return own
            track = longer

    def _condition(
        self, kind: ConditionKind, cluster: _Cluster, on: dict[Leg, Part]
    ) -> ConditionArea:
        project, parameters = self._project, self._project.parameters
        first = min(on.values(), key=lambda part: (part.start, not part.leg.is_track))
        entries = [
            part._replace(end=min(part.end, part.start + 1))
            for leg, part in on.items()
            if not part.start or not leg.routed_from or any(o not in on for o in leg.routed_from)
        ] or [first]

        def notice(speed: Decimal) -> Decimal:
            if kind == "neutral":
                least = _LEAST_NOTICE_S[bool(parameters["neutral_lowers_pantograph"])]
                return run_in(max(parameters["neutral_notice_s"], least), speed)
            return project.brakes.warning_to(entries, speed)

        speed = project.speed_before(entries, notice(project.top_speed))
        approach = ZERO if kind == "neutral" else -project.brakes.emergency_to(entries, speed)
        rows = {id(covered.row): covered.row for covered in cluster}.values()
        name = " + ".join(dict.fromkeys(row.name for row in rows if row.name))
        length = _end(cluster) - cluster[0].start
        back = straight_on(first.place(first.start).turned, first.start)
        portal = back.end.turned.on(back.length - first.start).label_beyond
        return ConditionArea(kind, name, portal, length, approach, -notice(speed), on)

    def _due(self, parts: Iterable[Part], by: Decimal) -> dict[ConditionArea, ConditionAhead]:
        found: dict[ConditionArea, ConditionAhead] = {}
        for part in parts:
            for at, condition in self._on[part.leg].due(part, by) if part.leg in self._on else ():
                seen = found.setdefault(condition, ConditionAhead(at, part.spread, True))
                if condition.on[part.leg].start == 0:
                    nearest = min(seen.at, at)
                    spread = max(seen.at + seen.spread, at + part.spread) - nearest
                    found[condition] = seen._replace(at=nearest, spread=spread)
        return found

    def on(self, path: Path, by: Decimal) -> dict[ConditionArea, ConditionAhead]:
        """The condition areas that a path runs into, whose deadline lies before `by`."""
        return {f: seen for f, seen in self._due(path.parts(), by).items() if seen.at < path.length}

    def beyond(self, start: Place, by: Decimal) -> dict[ConditionArea, ConditionAhead]:
        """The condition areas ahead of a place whose deadline lies before `by`."""
        if not self.all:
            return {}
        due = self._due(ahead(start, max(by + self._longest_notice, _HAIR), routed=True), by)
        return {f: seen._replace(certain=not _avoidable(start, f, seen)) for f, seen in due.items()}


def _end(cluster: _Cluster) -> Decimal:
    return max(covered.end for covered in cluster)


def _extended(track: list[Part], low: Decimal, high: Decimal) -> list[Part]:
    """The track with the next leg straight on at each end that does not yet pass these positions.

    Round a ring, each end takes a leg once.
    """
    first, last = track[0], track[-1]
    end = last.origin + last.leg.length
    earlier = {part.leg for part in track if part.origin + part.leg.length <= 0}
    later = {part.leg for part in track if part.origin > 0}
    before = [leg for leg in first.leg.preceding[:1] if first.origin >= low and leg not in earlier]
    after = [leg for leg in last.leg.following[:1] if end <= high and leg not in later]
    return [
        *(leg.end.part(first.origin) for leg in before),
        *track,
        *(leg.start.part(end) for leg in after),
    ]


def _tracks_of(leg: Leg) -> list[Place]:
    """Where a leg starts on its own track; for a connection, beside it on each of its two."""
    if leg.is_track:
        return [leg.start]
    left, joined = leg.preceding[0].following[0], leg.following[0].preceding[0]
    return [
        left.start if left.is_track else leg.start,
        joined.end.on(-leg.length) if joined.is_track else leg.start,
    ]


def _runs(covered: _Cluster, gap: Decimal) -> Iterator[_Cluster]:
    cluster: _Cluster = []
    reached = ZERO
    for each in covered:
        if cluster and each.start > reached and each.start - reached >= gap:
            yield cluster
            cluster = []
        reached = max(reached, each.end) if cluster else each.end
        cluster.append(each)
    if cluster:
        yield cluster


def _avoidable(start: Place, condition: ConditionArea, seen: ConditionAhead) -> bool:
    """Whether a train can pass the condition area by, or end its run in the approach."""
    limit = max(seen.at + seen.spread, ZERO) + _HAIR
    parts = ahead(start, limit, lambda part: part.leg not in condition.on, routed=True)
    return any(
        part.last
        and part.leg not in condition.on
        and part.end + part.spread > min(seen.at + condition.approach, limit - _HAIR)
        for part in parts
    )
