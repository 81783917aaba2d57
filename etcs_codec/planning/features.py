"""Tunnels, viaducts and neutral sections, and how early each must be announced."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate
from typing import get_args

from etcs_codec.planning.braking import run_in
from etcs_codec.planning.way import Parameters, Way
from etcs_codec.track.graph import Leg, Path, ahead
from etcs_codec.track.line import Condition, ConditionKind, km
from etcs_codec.track.terrain import run_range

RULES = {"tunnel": "ES-TUNNEL", "viaduct": "ES-VIADUCT", "neutral": "ES-NEUTRAL"}
# Subset-040 4.2.4.7.1: the least notice, by whether the pantograph must come down.
_LEAST_NOTICE_S = {True: Decimal(17), False: Decimal(11)}


@dataclass(frozen=True, eq=False)
class Feature:
    """One or more conditions that count as one, by run position.

    Trains must not stop from `approach` on, and must have heard of it by `deadline`.
    """

    kind: ConditionKind
    name: str
    start: Decimal
    end: Decimal
    approach: Decimal
    deadline: Decimal
    legs: tuple[Leg, ...]

    def __str__(self) -> str:
        return " ".join(filter(None, (self.kind, self.name, "at", km(abs(self.start)))))


def _clusters(rows: Iterable[Condition], gap: Decimal) -> Iterator[list[Condition]]:
    """Runs of conditions that touch, or lie less than `gap` apart."""
    cluster: list[Condition] = []
    reached = Decimal(0)
    for row in sorted(rows, key=lambda row: row.from_m):
        if cluster and row.from_m > reached and row.from_m - reached >= gap:
            yield cluster
            cluster = []
        cluster.append(row)
        reached = max(reached, row.to_m)
    if cluster:
        yield cluster


def _counts(kind: str, length: Decimal, parameters: Parameters) -> bool:
    if kind == "tunnel":
        return length >= parameters["tunnel_min_m"]
    return kind == "neutral" or length > parameters["viaduct_min_m"]


class _Shelf:
    """Features to look up by position."""

    def __init__(self, features: Iterable[Feature] = ()) -> None:
        self._features = sorted(features, key=lambda feature: feature.deadline)
        self._reached = list(accumulate((feature.end for feature in self._features), max))

    def due(self, after: Decimal, by: Decimal) -> list[Feature]:
        """Those that end after one position and have their deadline before another."""
        last = bisect_left(self._features, by, key=lambda feature: feature.deadline)
        begun = self._features[bisect_right(self._reached, after) : last]
        return [feature for feature in begun if feature.end > after]


class Features:
    """The features that balises must announce: those on signalled track that touch level 1."""

    def __init__(self, way: Way) -> None:
        self._way = way
        self.too_short: list[Condition] = []
        self.all = [feature for kind in get_args(ConditionKind) for feature in self._of_kind(kind)]
        self.all.sort(key=lambda feature: (feature.start, feature.end))
        by_leg = defaultdict(list)
        for feature in self.all:
            for leg in feature.legs:
                by_leg[leg].append(feature)
        self._on = defaultdict(_Shelf, {leg: _Shelf(own) for leg, own in by_leg.items()})
        self._longest_notice = max((f.start - f.deadline for f in self.all), default=Decimal(0))

    def _of_kind(self, kind: ConditionKind) -> Iterator[Feature]:
        way = self._way
        gap = way.parameters.get(f"{kind}_merge_m", Decimal(0))
        rows = [row for row in way.line.conditions if row.kind == kind]
        clusters = list(_clusters(rows, gap))[:: way.sign]
        ranges = [self._range(cluster) for cluster in clusters]
        found: dict[tuple[Decimal, Decimal], tuple[str, list[Leg]]] = {}
        for leg in way.graph.legs:
            first = bisect_right(ranges, leg.start, key=lambda found: found[1])
            last = bisect_left(ranges, leg.end, key=lambda found: found[0])
            for cluster in clusters[first:last] if leg in way.signalled else ():
                for joined in _on_tracks(cluster, leg.tracks, gap):
                    start, end = self._range(joined)
                    if not (start < leg.end and leg.start < end):
                        continue
                    if not _counts(kind, end - start, way.parameters):
                        self.too_short += joined
                    else:
                        name = " + ".join(row.name for row in joined if row.name)
                        found.setdefault((start, end), (name, []))[1].append(leg)
        for (start, end), (name, legs) in found.items():
            if way.areas.has(1, start, end):
                yield self._feature(kind, name, start, end, tuple(dict.fromkeys(legs)))

    def _range(self, rows: list[Condition]) -> tuple[Decimal, Decimal]:
        return run_range(self._way.direction, rows[0].from_m, max(row.to_m for row in rows))

    def _feature(
        self, kind: ConditionKind, name: str, start: Decimal, end: Decimal, legs: tuple[Leg, ...]
    ) -> Feature:
        way = self._way

        def notice(speed: Decimal) -> Decimal:
            if kind == "neutral":
                least = _LEAST_NOTICE_S[bool(way.parameters["neutral_lowers_pantograph"])]
                return run_in(max(way.parameters["neutral_notice_s"], least), speed)
            return max(brake.distance_to(start, speed) for brake in (way.service, way.emergency))

        speed = way.speed_before(legs, start, notice(way.top_speed))
        approach = start - (0 if kind == "neutral" else way.emergency.distance_to(start, speed))
        return Feature(kind, name, start, end, approach, start - notice(speed), legs)

    def on(self, path: Path, by: Decimal) -> list[Feature]:
        """The features that a path runs into, whose deadline lies before `by`."""
        due = (f for leg, start, _ in path.parts() for f in self._on[leg].due(start, by))
        return [feature for feature in dict.fromkeys(due) if feature.start < path.end]

    def beyond(self, leg: Leg, at: Decimal, by: Decimal) -> dict[Feature, bool]:
        """The features ahead of a place that are due by `by`, and whether every path meets each."""
        legs = list(ahead([leg], lambda leg: leg.end < by + self._longest_notice))
        due = dict.fromkeys(feature for leg in legs for feature in self._on[leg].due(at, by))
        return {feature: not any(_avoids(leg, feature, at) for leg in legs) for feature in due}


def _on_tracks(
    cluster: list[Condition], tracks: tuple[str, ...], gap: Decimal
) -> Iterator[list[Condition]]:
    for track in tracks:
        yield from _clusters((row for row in cluster if track in (row.tracks or (track,))), gap)


def _avoids(leg: Leg, feature: Feature, at: Decimal) -> bool:
    """Whether a train on this leg passes the feature by, or ends its run in the approach."""
    if leg in feature.legs:
        return False
    if not leg.following and feature.approach < leg.end <= feature.start:
        return True
    return leg.start <= max(feature.start, at) < leg.end
