"""Which levels and which RBC hold where."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.line import LevelArea
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import Zone


@dataclass(frozen=True)
class Area:
    """The levels, highest priority first, and the RBC if one of them is level 2."""

    levels: tuple[str, ...]
    rbc: int | None = None
    rbc_number: str | None = None

    def has(self, *levels: int) -> bool:
        """Whether it is equipped for any of these levels."""
        return any(str(level) in self.levels for level in levels)

    @property
    def is_unfitted(self) -> bool:
        """Whether a train may have to run in level 0."""
        return self.has(0) and not self.has(1, 2)


class Border(NamedTuple):
    """Where a train leaves one area for another. The offset of `place` may lie beyond its leg."""

    place: Place
    before: Area
    after: Area

    @property
    def turned(self) -> Border:
        return Border(self.place.turned, self.after, self.before)

    @property
    def changes_level(self) -> bool:
        return self.before.levels != self.after.levels

    def enters(self, level: int) -> bool:
        return self.after.has(level) and not self.before.has(level)

    @property
    def changes_rbc(self) -> bool:
        return self.before.has(2) and self.after.has(2) and self.before.rbc != self.after.rbc


class Areas:
    """A line's areas, with the `borders` of both directions.

    The zones are `level_1`, `equipped` (1 or 2), and `under_etcs`, where no train runs under a
    national system.
    """

    def __init__(self, railway: Railway, level: int) -> None:
        line, legs = railway.line, railway.network.legs

        def area(row: LevelArea | None) -> Area:
            levels = row.levels if row else (str(level),)
            if "2" not in levels:
                return Area(levels)
            rbc = line.rbc_id if row is None or row.rbc is None else row.rbc
            return Area(levels, rbc, (row and row.rbc_number) or line.rbc_number)

        self._changes: dict[Leg, list[tuple[Decimal, Area]]] = {}
        for leg in legs:
            changes = self._changes[leg] = []
            for offset, row in railway.description.levels(leg):
                if not changes or changes[-1][1] != area(row):
                    changes.append((offset, area(row)))
        self.all = {area for changes in self._changes.values() for _, area in changes}
        self.borders = [border for leg in legs for border in self._borders_on(leg)]
        self.level_1 = self._zone(lambda area: area.has(1))
        self.equipped = self._zone(lambda area: area.has(1, 2))
        self.under_etcs = self._zone(lambda area: area.has(1, 2) or area.levels == ("0",))
        self._unfitted = self._zone(lambda area: area.is_unfitted)

    def _borders_on(self, leg: Leg) -> Iterator[Border]:
        changes = self._changes[leg]
        for other in leg.preceding[:1]:
            if (before := self._changes[other][-1][1]) != changes[0][1]:
                yield Border(leg.start, before, changes[0][1])
        for (_, before), (offset, after) in pairwise(changes):
            yield Border(Place(leg, offset), before, after)

    def _zone(self, belongs: Callable[[Area], bool]) -> Zone:
        zone: dict[Leg, list[tuple[Decimal, Decimal]]] = {}
        for leg, changes in self._changes.items():
            ends = [offset for offset, _ in changes[1:]] + [leg.length]
            for (start, area), end in zip(changes, ends, strict=True):
                if belongs(area):
                    ranges = zone.setdefault(leg, [])
                    touches = ranges and ranges[-1][1] == start
                    ranges.append((ranges.pop()[0] if touches else start, end))
        return zone

    def at(self, place: Place) -> Area:
        """The area at a place; on a border, the one being entered."""
        leg, offset = place
        if offset >= leg.length and leg.following and leg.following[0].is_track:
            leg, offset = leg.following[0].start
        return [area for start, area in self._changes[leg] if start <= max(offset, ZERO)][-1]

    def has(self, level: int, place: Place) -> bool:
        """Whether a place is equipped for a level. A border belongs to both its sides."""
        return self.at(place).has(level) or self.at(place.turned).has(level)

    def unfitted(self, part: Part) -> Iterator[tuple[Decimal, Decimal]]:
        """Where a part lies in level 0."""
        return inside(part, self._unfitted)


def inside(part: Part, zone: Zone) -> Iterator[tuple[Decimal, Decimal]]:
    """The positions between which a part lies in a zone."""
    for low, high in zone.get(part.leg, ()):
        start, end = max(part.origin + low, part.start), min(part.origin + high, part.end)
        if start < end:
            yield start, end
