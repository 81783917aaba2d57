"""Any network laid flat: where each place is drawn, and the lines that its rails make."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.rails.chainage import Chainage
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import Leg, Network, Path, Place, Stretch
from etcs_codec.track.schematic.crossings import pin_crossings
from etcs_codec.track.schematic.frames import AxisFrame, frames_of, interpolate
from etcs_codec.track.schematic.lengths import Length, LengthEnd, laboratory_lengths, line_lengths
from etcs_codec.track.schematic.ordering import Bar, assign_rows
from etcs_codec.track.schematic.ways import (
    SAME_SPOT_M,
    Corner,
    Vertex,
    Way,
    goes_right,
    nest_turns,
    turning_way,
)

_MOST_RETRIES = 8
_LEAST_SLANT_M = 0.02  # Enough for a drawing to give it room.


class Schematic:
    """A network laid flat. `bars` has the lengths of each level line, from left to right.

    `connections` are the ways over points, and `joins` those between two ends of track that are
    one spot but could not be drawn so. At the `crossings`, lines cross where no rails meet.
    """

    def __init__(self, network: Network, hung_last: Chainage | None = None) -> None:
        self.frames: dict[Chainage, AxisFrame] = {}
        if isinstance(network, LineNetwork):
            self.frames = frames_of(network, hung_last)
            lengths = list(line_lengths(network, self.frames))
        else:
            assert isinstance(network, TracksideNetwork)
            lengths = list(laboratory_lengths(network))
        self.lengths: dict[Stretch, list[Length]] = {}
        for length in lengths:
            self.lengths.setdefault(length.stretch, []).append(length)
        self._run_over: dict[
            tuple[Leg, Decimal, Decimal], list[tuple[LengthEnd, list[Vertex]]]
        ] = {}
        self.connections: dict[Stretch, Way] = {}
        self.joins: dict[frozenset[LengthEnd], Way] = {}
        self._lay_ways(network, self._unite(network, lengths))
        self.bars: dict[Bar, list[Length]] = defaultdict(list)
        for length in sorted(lengths, key=lambda length: (length.low, length.high)):
            self.bars[length.bar].append(length)
        ways = [*self.connections.values(), *self.joins.values()]
        for bar, own in self.bars.items():
            bar.low, bar.high = own[0].low, max(length.high for length in own)
        for at, bar, _ in (corner for way in ways for corner in way.corners):
            bar.low, bar.high = min(bar.low, at), max(bar.high, at)
        carriers = [way.carrier for way in ways if way.carrier]
        assign_rows([*self.bars, *carriers], [link for way in ways for link in way.links()])
        nest_turns(ways)
        self.crossings = pin_crossings([*self.bars, *carriers], [way.path for way in ways])

    def locate(self, place: Place) -> tuple[Vertex, int]:
        """Where a place is drawn, and its heading: 1 if it faces right, else -1."""
        leg, offset = place.leg, place.leg.along(place.offset)
        if leg.stretch in self.lengths:
            length = self._length_at(leg.stretch, offset)
            heading = length.way if leg.is_forward else -length.way
            return Vertex(length.at(offset), length.bar.row), heading
        path = self.over(leg)
        share = float(place.offset / leg.length) if leg.length else 0
        steps = range(len(path))
        at, row = (interpolate(steps, each, share * steps[-1]) for each in zip(*path, strict=True))
        return Vertex(round(at, 3), round(row, 3)), 1 if path[0].at <= path[-1].at else -1

    def trace(self, path: Path) -> list[Vertex]:
        """The corners of a path."""
        vertices: list[Vertex] = []
        left: LengthEnd | None = None
        for part in path.parts():
            leg = part.leg
            if leg.stretch not in self.lengths:
                vertices += self.over(leg)
                left = None
                continue
            for entered, ends in self._along(leg, part.start - part.origin, part.end - part.origin):
                if left and (way := self.joins.get(frozenset((left, entered)))):
                    vertices += way.path[:: 1 if way.first == left else -1]
                vertices += ends
                left = LengthEnd(entered.length, -entered.side)
        return _corners(vertices)

    def end_of(self, leg: Leg) -> LengthEnd:
        """Where a leg of plain track ends."""
        length = self.lengths[leg.stretch][-1 if leg.is_forward else 0]
        return LengthEnd(length, length.way if leg.is_forward else -length.way)

    def _along(
        self, leg: Leg, first: Decimal, last: Decimal
    ) -> list[tuple[LengthEnd, list[Vertex]]]:
        """Between two offsets: the end by which each length is entered, and what is run over."""
        if (key := (leg, first, last)) not in self._run_over:
            found = self._run_over[key] = []
            low, high = sorted(map(leg.along, (first, last)))
            step = 1 if leg.is_forward else -1
            for length in self.lengths[leg.stretch][::step]:
                start, end = max(low, length.piece.start), min(high, length.piece.end)
                if start < end or start == end == low == high:
                    ends = [Vertex(length.at(at), length.bar.row) for at in (start, end)[::step]]
                    found.append((LengthEnd(length, -step * length.way), ends))
        return self._run_over[key]

    def _length_at(self, stretch: Stretch, offset: Decimal) -> Length:
        own = self.lengths[stretch]
        return own[min(bisect_left(own, offset, key=lambda each: each.piece.end), len(own) - 1)]

    def _toe(self, leg: Leg) -> LengthEnd:
        """The end of the track from which a connection's leg is entered."""
        return self.end_of(next(other for other in leg.preceding if other.stretch in self.lengths))

    def over(self, leg: Leg) -> list[Vertex]:
        """The corners of a connection, as this leg takes it."""
        way = self.connections[leg.stretch]
        return way.path[:: 1 if way.first == self._toe(leg) else -1]

    def _meetings(self, network: Network) -> Iterator[tuple[LengthEnd, LengthEnd]]:
        for own in self.lengths.values():
            yield from ((LengthEnd(a, a.way), LengthEnd(b, -b.way)) for a, b in pairwise(own))
        for leg in (leg for leg in network.legs if leg.stretch in self.lengths):
            for other in leg.following:
                if other.stretch in self.lengths and leg.order <= other.opposite.order:
                    yield self.end_of(leg), self.end_of(other.opposite)

    def _unite(self, network: Network, lengths: list[Length]) -> list[tuple[LengthEnd, LengthEnd]]:
        """Give one bar to the lengths that go straight on. Returns the meetings that do not."""
        members = {length.bar: [length] for length in lengths}
        used: set[LengthEnd] = set()
        apart = []
        for ends in sorted(self._meetings(network), key=_unlikeness):
            one, other = sorted((end.length.bar for end in ends), key=lambda b: -len(members[b]))
            is_level = not _unlikeness(ends)[0] or {one.given, other.given} <= {one.given, None}
            is_level |= one.given is None
            is_straight = ends[0].side != ends[1].side and used.isdisjoint(ends)
            if is_level and is_straight and abs(ends[0].at - ends[1].at) < SAME_SPOT_M:
                used.update(ends)
                one.given = other.given if one.given is None else one.given
                one.main, one.number = one.main or other.main, min(one.number, other.number)
                for length in members.pop(other) if other is not one else ():
                    length.bar = one
                    members[one].append(length)
            else:
                apart.append(ends)
        return apart

    def _lay_ways(self, network: Network, joins: list[tuple[LengthEnd, LengthEnd]]) -> None:
        for ends in joins:
            first, last = sorted(ends, key=lambda end: -end.side)
            way = _slanting(first, last, first.at) if goes_right(first, last) else None
            self.joins[frozenset(ends)] = way or turning_way(first, last)
        toes = {
            leg: (self._toe(leg), self._toe(leg.opposite))
            for leg in network.legs
            if leg.stretch not in self.lengths
        }
        rightward = {leg: ends[0].at for leg, ends in toes.items() if goes_right(*ends)}
        arrived: dict[Leg, float] = {}
        for leg, start in rightward.items():
            # In running order, so that points of no length at one spot follow one another.
            start = max([start, *(arrived[other] for other in leg.preceding if other in arrived)])
            self.connections[leg.stretch] = way = _slanting(*toes[leg], start)
            arrived[leg] = way.corners[-1].at
        for leg, ends in toes.items():
            if leg.stretch not in self.connections:
                self.connections[leg.stretch] = turning_way(*ends)
        for way in (*self.connections.values(), *self.joins.values()):
            length = way.last.length
            if way.last.side < 0 and not any(corner.turn for corner in way.corners):
                length.low = max(length.low, way.corners[-1].at)
                length.high = max(length.low, length.high)


def schematic_of(network: Network) -> Schematic:
    """Lay a network flat. Where axes close a circuit, the turn goes where least lines cross."""
    best = Schematic(network)
    for chainage in list(best.frames)[1:-1][:_MOST_RETRIES]:
        if best.crossings:
            best = min(best, Schematic(network, chainage), key=lambda each: len(each.crossings))
    return best


def _slanting(first: LengthEnd, last: LengthEnd, start: float) -> Way:
    end = max(last.at, round(start + _LEAST_SLANT_M, 3))
    return Way(first, last, [Corner(start, first.length.bar), Corner(end, last.length.bar)])


def _unlikeness(ends: tuple[LengthEnd, LengthEnd]) -> tuple[bool, int]:
    """Whether their names differ, and how many have no given row.

    So each of a ladder's diagonals takes the row of the track that it leads to.
    """
    one, other = (end.length for end in ends)
    return one.piece.track != other.piece.track, [one.bar.given, other.bar.given].count(None)


def _corners(vertices: list[Vertex]) -> list[Vertex]:
    """The vertices without those that repeat, or lie on a level line between their neighbours."""
    kept: list[Vertex] = []
    for vertex in vertices:
        if len(kept) > 1 and kept[-2].row == kept[-1].row == vertex.row:
            kept.pop()
        if kept[-1:] != [vertex]:
            kept.append(vertex)
    return kept
