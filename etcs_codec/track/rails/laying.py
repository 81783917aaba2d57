"""A line's tracks, joins and points as a network.

Only points, and a change in what routes may do, end a stretch. Its forward way and its place in
the running order follow from the rails and the line's first signal, never from the km: so
relabelling the km changes nothing that is planned on it.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.line import Direction, Ending, Line, opposite, sign
from etcs_codec.track.rails.junctions import Exit, Junctions, Turnout
from etcs_codec.track.rails.model import ZERO, Leg, Network, Piece, Place, Stretch, scaled
from etcs_codec.track.rails.rows import Rows, Spot, TrackRow


class _Bit(NamedTuple):
    """A row from one cut to the next, run from the exit `entry` to the run `last`."""

    entry: Exit
    last: Decimal

    @property
    def way_out(self) -> Exit:
        return self.entry._replace(run=self.last)

    @property
    def turned(self) -> _Bit:
        return _Bit(self.way_out.turned, self.entry.run)

    @property
    def length(self) -> Decimal:
        row = self.entry.row
        first, last = (
            scaled(run - row.low, row.length, row.high - row.low)
            for run in (self.entry.run, self.last)
        )
        return abs(last - first)

    @property
    def use(self) -> tuple[bool, bool, bool]:
        """Whether routes may take it this way, the other way, and at all."""
        track, direction = self.entry.row.track, self.entry.direction
        return track.direction != opposite(direction), track.direction != direction, track.routes


class _Link(NamedTuple):
    """A stretch before its forward way is chosen: trains enter it by either of its `exits`."""

    exits: tuple[Exit, Exit]
    length: Decimal
    bits: tuple[_Bit, ...] = ()
    turnout: Turnout | None = None


class LineNetwork(Network):
    """The network of a line whose `rows` and `junctions` have no complaint."""

    def __init__(self, line: Line, rows: Rows, junctions: Junctions) -> None:
        self.line, self.rows, self.junctions = line, rows, junctions
        links = [*self._track_links(), *map(_connection_link, junctions.turnouts)]
        self._entered: dict[Exit, list[tuple[_Link, int]]] = defaultdict(list)
        for link in links:
            for end, way_in in enumerate(link.exits):
                self._entered[junctions.onward(way_in)].append((link, end))
        rolled_out = self._rolled_out(links)
        stretches = {link: _stretch(link, rolled_out[link][0]) for link in links}
        legs = {
            (link, end): stretch.forward if end == rolled_out[link][0] else stretch.backward
            for link, stretch in stretches.items()
            for end in (0, 1)
        }
        self.sidings = {s for link, s in stretches.items() if link.bits and not link.bits[0].use[2]}
        for (link, end), leg in legs.items():
            leg.open = not link.bits or link.bits[0].use[end]
            leg.ending = _ending(link.exits[1 - end].turned)
            for other in self._beyond(link, end):
                leg.join(legs[other])
        _cut_rings_of_no_length(list(legs.values()))
        self.connections = {s.points: s for s in stretches.values() if s.points is not None}
        self._turning = {
            (link.turnout.number, link.exits[end]): leg
            for (link, end), leg in legs.items()
            if link.turnout
        }
        self._pieces: dict[int | None, list[tuple[Decimal, Piece, Stretch]]] = defaultdict(list)
        for stretch in stretches.values():
            for piece in stretch.pieces if stretch.is_track else ():
                self._pieces[piece.row].append((max(piece.first, piece.last), piece, stretch))
        for pieces in self._pieces.values():
            pieces.sort(key=lambda found: found[0])
        positions = {stretches[link]: start for link, (_, start) in rolled_out.items()}
        super().__init__(list(stretches.values()), positions)

    def place(
        self, track: str, position_m: Decimal, direction: Direction, occurrence: int = 0
    ) -> Place:
        """Where a km of a track is; at points, on the leg that leads to them.

        Raises `Misplaced` if the track has no such km.
        """
        spots = self.rows.spots(track, position_m, occurrence)
        return self.place_of(spots[0 if direction == "nominal" else -1], direction)

    def place_of(self, spot: Spot, direction: Direction) -> Place:
        pieces = self._pieces[spot.row.index]
        index = bisect_left(pieces, spot.run, key=lambda found: found[0])
        if direction == "reverse" and pieces[index][0] == spot.run:
            index = min(index + 1, len(pieces) - 1)
        _, piece, stretch = pieces[index]
        leg = stretch.forward if piece.rises == (direction == "nominal") else stretch.backward
        return Place(leg, leg.along(piece.offset_of(spot.run)))

    def entered_by(self, turnout: Turnout, way_in: Exit) -> Leg:
        """The connection of some points, as trains run it that enter by one of its exits."""
        return self._turning[turnout.number, way_in]

    def _beyond(self, link: _Link, end: int) -> list[tuple[_Link, int]]:
        """What a train can enter next, having entered a link at one end."""
        return self._entered.get(self.junctions.onward(link.exits[1 - end].turned), [])

    def _track_links(self) -> Iterator[_Link]:
        onward = self.junctions.onward
        turning = {
            onward(way) for t in self.junctions.turnouts for e in t.exits for way in (e, e.turned)
        }
        cuts: dict[TrackRow, set[Decimal]] = {row: {row.low, row.high} for row in self.rows.all}
        for way_out in turning:
            cuts[way_out.row].add(way_out.run)
        rising = [
            _Bit(Exit(row, low, "nominal"), high)
            for row, runs in cuts.items()
            for low, high in pairwise(sorted(runs))
        ]
        unused = {way.entry: way for bit in rising for way in (bit, bit.turned)}

        def taken_from(bit: _Bit) -> Iterator[_Bit]:
            while (entry := onward(bit.way_out)) in unused and entry not in turning:
                if unused[entry].use != bit.use:
                    return
                bit = unused.pop(entry)
                del unused[bit.turned.entry]
                yield bit

        for bit in rising:
            if bit.entry in unused:
                del unused[bit.entry], unused[bit.turned.entry]
                before = [other.turned for other in taken_from(bit.turned)]
                bits = (*reversed(before), bit, *taken_from(bit))
                length = sum((bit.length for bit in bits), ZERO)
                yield _Link((bits[0].entry, bits[-1].turned.entry), length, bits)

    def _rolled_out(self, links: list[_Link]) -> dict[_Link, tuple[int, Decimal]]:
        """For each link, the end at which it is entered forwards, and that end's position.

        Tracks that no rails join are lined up by their km, if they share an axis.
        """
        laid: dict[_Link, tuple[int, Decimal]] = {}
        axes: dict[str, tuple[Direction, Decimal]] = {}
        on_track: dict[str, list[_Link]] = defaultdict(list)
        for link in links:
            for bit in link.bits:
                on_track[bit.entry.row.track.name].append(link)
        seeds = list(self._signalled(on_track)) + [(link, 0) for link in links]
        for seed, end in seeds:
            if seed in laid:
                continue
            way_in = seed.exits[0]
            start = ZERO
            if way_in.row.chainage.axis in axes:
                forward, origin = axes[way_in.row.chainage.axis]
                end = int(way_in.direction != forward)
                start = origin + way_in.run * sign(forward) - seed.length * end
            laid[seed] = end, start
            found = [seed]
            for link in found:
                end, start = laid[link]
                for way, at in (
                    (link.exits[end], start),
                    (link.exits[1 - end].turned, start + link.length),
                ):
                    origin = at - way.run * sign(way.direction)
                    axes.setdefault(way.row.chainage.axis, (way.direction, origin))
                ahead = [(o, e, start + link.length) for o, e in self._beyond(link, end)]
                behind = [(o, 1 - e, start - o.length) for o, e in self._beyond(link, 1 - end)]
                for other, entered, position in ahead + behind:
                    if other not in laid:
                        laid[other] = entered, position
                        found.append(other)
        return laid

    def _signalled(self, on_track: dict[str, list[_Link]]) -> Iterator[tuple[_Link, int]]:
        """For the first signal on each track, its link and the end at which its trains enter."""
        for signal in self.line.signals:
            for link in on_track.pop(signal.track, ()):
                spots = self.rows.spots(signal.track, signal.position_m, signal.occurrence)
                row, run = spots[0 if signal.direction == "nominal" else -1]
                for bit in link.bits:
                    low, high = sorted((bit.entry.run, bit.last))
                    if bit.entry.row is row and low <= run <= high:
                        yield link, int(bit.entry.direction != signal.direction)


def _connection_link(turnout: Turnout) -> _Link:
    return _Link(turnout.exits, turnout.length, turnout=turnout)


def _ending(way_out: Exit) -> Ending:
    track = way_out.row.track
    return track.to_end if way_out.direction == "nominal" else track.from_end


def _piece(bit: _Bit, start: Decimal, length: Decimal, *, is_track: bool = True) -> Piece:
    row, first, direction = bit.entry
    km_length = row.high - row.low
    return Piece(
        *(start, start + length, row.track.name, row.chainage, first, bit.last),
        rises=direction == "nominal",
        row=row.index,
        km_length=km_length,
        surplus=row.length - km_length if is_track else ZERO,
    )


def _stretch(link: _Link, end: int) -> Stretch:
    if link.turnout:
        reach = link.turnout.km_length or link.length
        leaves, joins = (
            _Bit(way, way.run + reach * sign(way.direction))
            for way in (link.exits[end], link.exits[1 - end])
        )
        sides = (_piece(bit, ZERO, link.length, is_track=False) for bit in (leaves, joins.turned))
        return Stretch(link.length, tuple(sides), is_track=False, points=link.turnout.number)
    pieces, start = [], ZERO
    for bit in [bit.turned for bit in reversed(link.bits)] if end else link.bits:
        pieces.append(_piece(bit, start, bit.length))
        start += bit.length
    return Stretch(link.length, tuple(pieces))


def _cut_rings_of_no_length(legs: list[Leg]) -> None:
    """No train goes over one connection of a double slip, and at the same spot back."""

    def leads_back(leg: Leg, other: Leg) -> bool:
        found = [other]
        for each in found:
            found += [n for n in each.following if not n.length and n not in found]
        return leg in found

    short = [leg for leg in legs if not leg.length]
    rings = [(a, b) for a in short for b in a.following if not b.length and leads_back(a, b)]
    for leg, other in rings:
        leg.following.remove(other)
        other.preceding.remove(leg)
