"""What a diagram shows, whether it comes from a plan or from a laboratory line.

`at`, `start` and `end` are metres across the schematic, and a `km` is the text for people. Rows
count down the page. A `heading` is 1 for what faces right, else -1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from math import nextafter
from typing import Literal, NamedTuple

from etcs_codec.track.line import km
from etcs_codec.track.schematic.ways import Vertex


@dataclass(frozen=True)
class Rail:
    """A track, or the line of a connection or a join. A `return` is a join that runs far back.

    On paper a track has its `caption`, a longer name, and a connection its `speed` in km/h.
    """

    name: str
    kind: Literal["main", "side", "siding", "points", "join", "return"]
    path: Sequence[Vertex]
    detail: str
    caption: str = ""
    speed: str = ""

    @property
    def is_level(self) -> bool:
        return self.kind not in ("points", "join", "return")


@dataclass(frozen=True)
class Mark:
    """Something at one spot of a track. `kind` names its symbol.

    That and its label lie below the track if its `heading` is 1, and above it if -1.
    """

    name: str
    kind: str
    at: float
    row: float
    heading: int
    km: str
    detail: str


@dataclass
class Band:
    """Something that holds from `start` to `end`, or stands at one spot if they are equal.

    `where` names its tracks or axis. `over` is the track that it is drawn on, and `rise` a
    gradient, climbing to the right.
    """

    name: str
    kind: str
    start: float
    end: float
    km: str
    detail: str
    where: str = ""
    over: Sequence[tuple[Vertex, Vertex]] = ()
    rise: float | None = None
    tier: int = 0


@dataclass
class Lane:
    """Bands under the tracks. Those that overlap are put on tiers of their own.

    The bands of one track or axis keep to one tier where they can.
    """

    title: str
    bands: list[Band]
    tiers: int = field(init=False)

    def __post_init__(self) -> None:
        ends: list[float] = []
        usual: dict[str, int] = {}
        for band in sorted(self.bands, key=lambda band: (band.start, -band.end)):
            free = [tier for tier, end in enumerate(ends) if end <= band.start]
            kept = usual.get(band.where, -1)
            band.tier = usual[band.where] = kept if kept in free else min(free, default=len(ends))
            ends[band.tier : band.tier + 1] = [max(band.end, band.start + 0.001)]
        self.tiers = len(ends)


class Scale(NamedTuple):
    """A part of a ruler, over which its km run evenly from `first_m` to `last_m`."""

    start: float
    end: float
    first_m: float
    last_m: float

    def at(self, position_m: float) -> float:
        share = (position_m - self.first_m) / (self.last_m - self.first_m)
        return self.start + share * (self.end - self.start)

    def position_m(self, at: float) -> float:
        share = (min(max(at, self.start), self.end) - self.start) / (self.end - self.start)
        return self.first_m + share * (self.last_m - self.first_m)


@dataclass(frozen=True)
class Ruler:
    """The km of one axis, from left to right."""

    name: str
    scales: Sequence[Scale]
    tier: int = 0

    def jumps(self) -> Iterator[float]:
        return (a.end for a, b in pairwise(self.scales) if a.last_m != b.first_m)


@dataclass(frozen=True)
class BaliseMark:
    """A balise in the diagram. With no `at` it has no place. `occupancy` names its colour."""

    name: str
    at: float | None
    row: float
    km: str
    kind: str
    occupancy: str
    extra: bool


@dataclass(frozen=True)
class GroupMark:
    name: str
    heading: int
    balises: Sequence[BaliseMark]

    @property
    def spots(self) -> list[Vertex]:
        return [Vertex(b.at, b.row) for b in self.balises if b.at is not None]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """A track diagram. `marks` are all but signals and balises. `platforms` lie along a track."""

    km_title: str
    rulers: Sequence[Ruler]
    rails: Sequence[Rail]
    marks: Sequence[Mark]
    signals: Sequence[Mark]
    groups: Sequence[GroupMark]
    lanes: Sequence[Lane] = ()
    platforms: Sequence[Band] = ()

    @property
    def bands(self) -> Iterator[Band]:
        yield from self.platforms
        yield from (band for lane in self.lanes for band in lane.bands)

    def forks(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Each spot where a line leaves a track that goes on beside it, and its next corner."""
        level: dict[float, list[tuple[float, float]]] = defaultdict(list)
        for rail in (rail for rail in self.rails if rail.is_level):
            level[rail.path[0].row].append((rail.path[0].at, rail.path[-1].at))
        for path in (rail.path for rail in self.rails if not rail.is_level):
            for toe, onward in ((path[0], path[1]), (path[-1], path[-2])):
                just_beyond = nextafter(toe.at, onward.at)
                if any(left < just_beyond < right for left, right in level[toe.row]):
                    yield toe, onward


class TitleBlock(NamedTuple):
    """A sheet's title block.

    `revision` is None for a laboratory line; `warning` is on each sheet.
    """

    kind: str
    title: str
    settings: str
    revision: int | None
    warning: str


def km_text(position_m: Decimal | float, occurrence: int = 0) -> str:
    """A number of km, to the metre or as finely as it is given."""
    exact = position_m if isinstance(position_m, Decimal) else Decimal(f"{position_m:.3f}")
    return km(exact, occurrence).removeprefix("km ")
