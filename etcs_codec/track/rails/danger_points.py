"""What a train must not reach beyond a signal (Subset-026 3.8.1.1 c, 3.8.1.3)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.description import TrackDescription
from etcs_codec.track.rails.junctions import Turnout
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place
from etcs_codec.track.rails.tolerance import tolerance_over
from etcs_codec.track.rails.walking import ahead, straight_on


class DangerPoint(NamedTuple):
    """A danger point, at least `metres` on. `name` is that of the points or the level crossing."""

    metres: Decimal
    kind: Literal["fouling point", "facing points", "level crossing", "buffer stop"]
    name: str = ""


class DangerPoints:
    """The fouling points, facing points, level crossings and buffer stops of a line."""

    def __init__(self, network: LineNetwork, description: TrackDescription) -> None:
        self._network, self._description = network, description
        self._foul: dict[Leg, list[tuple[Decimal, Decimal, str]]] = defaultdict(list)
        """The offsets between which a train that runs towards a toe is foul of the other track."""
        for turnout in network.junctions.turnouts:
            self._lay_fouling(turnout)

    def first_beyond(self, place: Place, limit: Decimal = INFINITE) -> DangerPoint | None:
        """The nearest danger point within `limit`; at 0 m if the place is foul or on a crossing."""
        way = straight_on(place, limit)
        for part in way.parts():
            if found := min(self._on(part), key=lambda each: each.metres, default=None):
                shorter = tolerance_over(way.between(ZERO, found.metres)).shorter
                return found._replace(metres=found.metres - shorter)
        return None

    def _on(self, part: Part) -> Iterator[DangerPoint]:
        leg = part.leg
        for low, high, name in self._foul.get(leg, ()):
            if part.origin + low <= part.end and part.origin + high >= part.start:
                yield DangerPoint(max(part.origin + low, part.start), "fouling point", name)
        for crossing in self._description.crossings(part):
            yield DangerPoint(crossing.start, "level crossing", crossing.row.name)
        if part.place(part.end).ending == "buffer":
            yield DangerPoint(part.end, "buffer stop")
        elif part.place(part.end) == leg.end and len(leg.following) > 1:
            names = (self._name(other.points) for other in leg.following if not other.is_track)
            yield DangerPoint(part.end, "facing points", next(names, ""))

    def _name(self, index: int | None) -> str:
        return "" if index is None else self._network.line.points[index].name

    def _lay_fouling(self, turnout: Turnout) -> None:
        points = self._network.line.points[turnout.number]
        stated = points.from_fouling_m, points.to_fouling_m
        for way_in, metres in zip(turnout.exits, stated, strict=True):
            connection = self._network.entered_by(turnout, way_in)
            branches = {leg for before in connection.preceding for leg in before.following}
            # Where a track ends in its connection, there is no toe and nothing to foul.
            starts = [leg.start.part() for leg in branches] if len(branches) > 1 else []
            for part in ahead(starts, turnout.length if metres is None else metres):
                far = part.origin + part.leg.length
                self._foul[part.leg.opposite].append(
                    (far - part.end, far - part.start, points.name)
                )
