"""The plain track of a line or a laboratory line, cut into lengths that are each drawn level."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.rails.chainage import Chainage
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Piece, Stretch
from etcs_codec.track.schematic.frames import AxisFrame
from etcs_codec.track.schematic.ordering import Bar

_AS_WRITTEN = AxisFrame(1, [(0, 0)])


@dataclass(eq=False)
class Length:
    """A `piece` of a stretch, and the `bar` that it is part of.

    It is drawn from `low` to `high`; points of no length take their room from its low end.
    """

    stretch: Stretch
    piece: Piece
    frame: AxisFrame
    bar: Bar = field(init=False)

    def __post_init__(self) -> None:
        self.low, self.high = sorted(map(self.frame.at, (self.piece.first, self.piece.last)))
        self.way = self.frame.way * (1 if self.piece.rises else -1)
        """1 if its stretch's forward leg runs to the right."""

    def at(self, offset: Decimal) -> float:
        at = self.frame.at(self.piece.run_at(offset))
        return max(at, self.low) if self.piece.start <= offset <= self.piece.end else at


class LengthEnd(NamedTuple):
    """The left (-1) or right (1) end of a length."""

    length: Length
    side: int

    @property
    def at(self) -> float:
        return self.length.high if self.side > 0 else self.length.low


def line_lengths(network: LineNetwork, frames: Mapping[Chainage, AxisFrame]) -> Iterator[Length]:
    for stretch in network.stretches:
        for piece in stretch.pieces if stretch.is_track else ():
            length, number = Length(stretch, piece, frames[piece.chainage]), piece.row or 0
            track = network.line.tracks[number]
            length.bar = Bar(length.low, length.high, number, track.row, track.main)
            yield length


def laboratory_lengths(network: TracksideNetwork) -> Iterator[Length]:
    """A laboratory line's lengths. A diagonal is one too, unless each end meets just one track."""
    rows = {segment.id: segment.row for segment in network.trackside.segments}
    chainage = Chainage("")
    for number, (name, stretch) in enumerate(network.segments.items()):
        met = [[o.is_track for o in leg.preceding] for leg in (stretch.forward, stretch.backward)]
        if stretch.is_track or met != [[True], [True]]:
            left, right = network.spans[name]
            piece = Piece(ZERO, stretch.length, name, chainage, left, right, left <= right)
            length = Length(stretch, piece, _AS_WRITTEN)
            given = rows[name] if stretch.is_track else None
            length.bar = Bar(length.low, length.high, number, given)
            yield length
