"""The rails of any network, with their ends, points, jumps and km rulers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from etcs_codec.formats.drawing.records import Mark, Rail, Ruler, Scale, km_text
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.rails.model import Leg, Network, Place
from etcs_codec.track.schematic.layout import schematic_of
from etcs_codec.track.schematic.lengths import Length
from etcs_codec.track.schematic.ways import Vertex


class Tracks:
    """What is the same for a line and a laboratory line. Each tells its own names and km."""

    def __init__(self, network: Network, say: Wording) -> None:
        self.schematic, self.say = schematic_of(network), say
        self._legs = network.legs

    def km(self, place: Place) -> str:
        raise NotImplementedError

    def level_rails(
        self, alike: Callable[[Length], object]
    ) -> Iterator[tuple[list[Length], list[Vertex]]]:
        """The neighbouring lengths that are `alike`, and the line that they make."""
        for bar, lengths in self.schematic.bars.items():
            runs = [list(run) for _, run in groupby(lengths, alike)]
            edges = [bar.low, *(run[-1].high for run in runs[:-1]), bar.high]
            for run, ends in zip(runs, pairwise(edges), strict=True):
                yield run, [Vertex(at, bar.row) for at in ends]

    def join_rails(self) -> Iterator[Rail]:
        say = self.say
        for way in self.schematic.joins.values():
            one, other = way.first.length.piece.track, way.last.length.piece.track
            detail = say("{one} goes on as {other}", one=one, other=other)
            yield Rail("", "return" if way.carrier else "join", way.path, detail)

    def dead_ends(self) -> Iterator[Leg]:
        return (leg for leg in self._legs if not leg.following)

    def mark(self, name: str, kind: str, place: Place, detail: str) -> Mark:
        vertex, heading = self.schematic.locate(place)
        return Mark(name, kind, *vertex, heading, self.km(place), detail)

    def crossings(self) -> Iterator[Mark]:
        say = self.say
        for vertex in self.schematic.crossings:
            yield Mark("", "crossing", *vertex, 1, "", say("crossing with no connection"))


def toe(name: str, path: Sequence[Vertex], km: str, detail: str) -> Mark:
    """The points at the start of a path, named on the side that it does not turn to."""
    return Mark(name, "toe", *path[0], -1 if path[1].row > path[0].row else 1, km, detail)


def extent(start: str, end: str, say: Wording) -> str:
    return say("km {start} to {end}", start=start, end=end)


def stacked(rulers: Sequence[Ruler]) -> list[Ruler]:
    """Rulers that overlap go on tiers of their own, the first ones on top."""
    taken: dict[int, list[Ruler]] = defaultdict(list)
    for ruler in rulers:
        start, end = ruler.scales[0].start, ruler.scales[-1].end
        tier = 0
        while any(o.scales[0].start < end and start < o.scales[-1].end for o in taken[tier]):
            tier += 1
        taken[tier].append(replace(ruler, tier=tier))
    return [ruler for tier in taken.values() for ruler in tier]


def places_at(rulers: Sequence[Ruler], position_m: float) -> list[float]:
    """Every spot at which a ruler has this km."""
    scales = (scale for ruler in rulers for scale in ruler.scales)
    there = (s for s in scales if min(s[2:]) <= position_m <= max(s[2:]))
    return sorted({round(scale.at(position_m), 3) for scale in there})


def ranges_shown(rulers: Sequence[Ruler], start: float, end: float, say: Wording) -> list[str]:
    """For each ruler, its km between two spots."""
    ranges = []
    for ruler in rulers:
        scales: list[Scale] = [s for s in ruler.scales if s.start < end and start < s.end]
        if scales:
            ends = scales[0].position_m(start), scales[-1].position_m(end)
            first, last = (km_text(round(position_m)) for position_m in ends)
            ranges.append(f"{ruler.name} {extent(first, last, say)}".strip())
    return ranges
