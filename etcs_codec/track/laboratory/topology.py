"""A laboratory line's segments, connections and points as a network.

A broken connection is a dead end here, never an error; `faults` reports it.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.track import trackside as xml
from etcs_codec.track.line import Direction
from etcs_codec.track.rails.model import ZERO, Leg, Network, Place, Stretch
from etcs_codec.track.rails.walking import ahead


def exact(metres: float) -> Decimal:
    return Decimal(xml.number_text(metres))


class TracksideNetwork(Network):
    """A laboratory line's network: a stretch for each segment, forward from its left end.

    `spans` has the chainage of each one's left and right ends. A segment that lacks one of its
    connections has no length, and is left out.
    """

    def __init__(self, trackside: xml.Trackside) -> None:
        self.trackside = trackside
        self._parts = {part.id: part for part in trackside.parts}
        self._connections = {joint.id: joint for joint in trackside.connections}
        self.spans: dict[str, tuple[Decimal, Decimal]] = {}
        self.segments: dict[str, Stretch] = {}
        for segment in (p for p in self._parts.values() if isinstance(p, xml.Segment)):
            if all(name in self._connections for name in segment.connections):
                left, right = (self._chainage(segment, name) for name in segment.connections)
                self.spans[segment.id] = left, right
                is_track = segment.row != xml.DIAGONAL
                self.segments[segment.id] = Stretch(
                    abs(right - left), is_track=is_track, name=segment.id
                )
        for name, stretch in self.segments.items():
            left_joint, right_joint = self._parts[name].connections
            for leg, through in ((stretch.forward, right_joint), (stretch.backward, left_joint)):
                for other in self._beyond(name, through):
                    leg.join(other)
        positions = {self.segments[name]: min(span) for name, span in self.spans.items()}
        super().__init__(list(self.segments.values()), positions)

    def places(self, position: xml.SegmentOffset, direction: Direction) -> tuple[Place, ...]:
        """Where a position really is: an offset beyond its segment runs on along the track.

        Beyond facing points that gives a place on each leg, and beyond the track's end none.
        """
        stretch, offset = self.segments.get(position.segment), exact(position.offset)
        if stretch is None:
            return ()
        leg = stretch.backward if offset < 0 else stretch.forward
        excess = max(leg.along(offset) - leg.length, ZERO)
        if excess:
            found = [part.place(excess) for part in ahead(leg.end, excess) if part.end == excess]
        else:
            found = [Place(leg, offset)]
        return tuple(p if leg.is_forward == (direction == "nominal") else p.turned for p in found)

    def chainage(self, place: Place) -> Decimal:
        left, right = self.spans[place.leg.stretch.name]
        offset = place.leg.along(place.offset)
        return left + offset if right >= left else left - offset

    def tip(self, point: xml.Point) -> str:
        """The connection at a point's tip: the one alone on its side, else the one listed first."""
        sides = [self._is_left_of(point, name) for name in point.connections]
        alone = (name for name, side in zip(point.connections, sides, strict=True)
                 if sides.count(side) == 1 and None not in sides)  # fmt: skip
        return next(alone, point.connections[0])

    def _beyond(self, segment: str, connection: str) -> Iterator[Leg]:
        leaving = [(segment, connection)]
        for name, through in leaving:  # The list grows as points lead on to further parts.
            beyond = self._across(name, through)
            if beyond is None or through not in beyond.connections:
                continue
            if isinstance(beyond, xml.Point):
                tip = self.tip(beyond)
                exits = [c for c in beyond.connections if (c == tip) != (through == tip)]
                leaving += [(beyond.id, c) for c in exits if (beyond.id, c) not in leaving]
            elif stretch := self.segments.get(beyond.id):
                yield stretch.forward if through == beyond.connections[0] else stretch.backward

    def _across(self, part: str, connection: str) -> xml.TrackPart | None:
        joint = self._connections.get(connection)
        if joint is None or part not in joint.parts:
            return None
        return self._parts.get(joint.parts[1 - joint.parts.index(part)])

    def _is_left_of(self, point: xml.Point, connection: str) -> bool | None:
        beyond = self._across(point.id, connection)
        if beyond is None:
            return None
        if isinstance(beyond, xml.Segment):
            return connection == beyond.connections[-1]
        return self._connections[connection].parts[1] == point.id

    def _chainage(self, segment: xml.Segment, connection: str) -> Decimal:
        joint = self._connections[connection]
        return exact(joint.chainages[1 if joint.parts[1] == segment.id else 0])
