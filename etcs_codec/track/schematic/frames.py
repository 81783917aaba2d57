"""Where a line's km lie from left to right, when it has several axes or jumps.

The main axis is drawn as its km run. Each other is hung on the points and joins that lead to it,
turned round if its km fall, and stretched between them if it is longer or shorter.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.rails.chainage import Chainage
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import Piece
from etcs_codec.track.rails.rows import TrackRow

_MOST_STRETCH = 50
_APART_M = 500  # Between parts of a line that no rails join.


def interpolate(known: Sequence[float], wanted: Sequence[float], value: float) -> float:
    """Read `wanted` where `value` lies in the rising `known`, going straight on beyond the ends."""
    high = min(max(bisect_right(known, value), 1), len(known) - 1)
    share = (value - known[high - 1]) / (known[high] - known[high - 1])
    return wanted[high - 1] + share * (wanted[high] - wanted[high - 1])


class AxisFrame:
    """A map from a chainage's runs to metres across the drawing. `way` is 1 if they rise so."""

    def __init__(self, way: int, anchors: Sequence[tuple[float, float]]) -> None:
        kept = [anchors[0]]
        for anchor in anchors[1:]:
            index = bisect_left(kept, anchor)
            if all(_agree(anchor, other, way) for other in kept[max(index - 1, 0) : index + 1]):
                kept.insert(index, anchor)
        (low, left), (high, right) = kept[0], kept[-1]
        self.way = way
        self.runs = [low - 1, *(run for run, _ in kept), high + 1]
        self._across = [left - way, *(at for _, at in kept), right + way]

    def at(self, run: Decimal | float) -> float:
        return round(interpolate(self.runs, self._across, float(run)), 3)


def _agree(one: tuple[float, float], other: tuple[float, float], way: int) -> bool:
    runs, across = other[0] - one[0], (other[1] - one[1]) * way
    return bool(runs) and 1 / _MOST_STRETCH < across / runs < _MOST_STRETCH


class _Passing(NamedTuple):
    """A train at a run of a chainage. `way` is 1 if it runs nominal."""

    chainage: Chainage
    run: float
    way: int

    @property
    def turned(self) -> _Passing:
        return self._replace(way=-self.way)


_Tie = tuple[_Passing, _Passing, float]
"""A train that leaves one piece of track, the same on the next, and the metres between."""


def frames_of(network: LineNetwork, last: Chainage | None = None) -> dict[Chainage, AxisFrame]:
    """A frame for the chainage of each track: the main one first, and `last` as late as may be."""
    rows: dict[Chainage, list[TrackRow]] = defaultdict(list)
    for row in network.rows.all:
        rows[row.chainage].append(row)
    ties: dict[Chainage, list[_Tie]] = defaultdict(list)
    for one, other, length in _ties(network):
        if one.chainage is not other.chainage:
            ties[other.chainage].append((one, other, length))
            ties[one.chainage].append((other.turned, one.turned, length))
    waiting = sorted(rows, key=lambda chainage: _weight(rows[chainage]), reverse=True)
    waiting.sort(key=lambda chainage: chainage is last)
    frames: dict[Chainage, AxisFrame] = {}
    while waiting:
        tied = (c for c in waiting if any(tie[0].chainage in frames for tie in ties[c]))
        chainage = next(tied, waiting[0])
        waiting.remove(chainage)
        frames[chainage] = _hung(ties[chainage], frames) or _untied(chainage, rows, frames)
    return frames


def _hung(ties: Sequence[_Tie], frames: dict[Chainage, AxisFrame]) -> AxisFrame | None:
    """A frame that suits most ties. The others turn back, as near to the spot as can be."""
    straight: dict[int, list[tuple[float, float]]] = {1: [], -1: []}
    turning: dict[int, list[tuple[float, float]]] = {1: [], -1: []}
    for one, other, length in sorted(ties, key=lambda tie: tie[2]):
        if frame := frames.get(one.chainage):
            at, heading = frame.at(one.run), frame.way * one.way
            straight[heading * other.way].append((other.run, at + heading * length))
            turning[-heading * other.way].append((other.run, at))
    tried = (AxisFrame(way, own + turning[way]) for way, own in straight.items() if own)
    return max(tried, key=lambda frame: (len(straight[frame.way]), len(frame.runs)), default=None)


def _weight(rows: list[TrackRow]) -> tuple[bool, Decimal]:
    return any(row.track.main for row in rows), sum((row.length for row in rows), Decimal(0))


def _untied(
    chainage: Chainage, rows: dict[Chainage, list[TrackRow]], frames: dict[Chainage, AxisFrame]
) -> AxisFrame:
    """A frame with no ties: beside the same km of its axis or, on a new axis, after all else."""
    first = min(rows[chainage], key=lambda row: row.low)
    for other, frame in frames.items():
        if other.axis == chainage.axis:
            at = frame.at(other.nearest_run(first.track.from_m))
            return AxisFrame(frame.way, [(float(first.low), at)])
    ends = (f.at(run) for c, f in frames.items() for row in rows[c] for run in (row.low, row.high))
    start = max((end + _APART_M for end in ends), default=float(first.low))
    return AxisFrame(1, [(float(first.low), start)])


def _ties(network: LineNetwork) -> Iterator[_Tie]:
    for stretch in network.stretches:
        if not stretch.is_track:
            yield _start(stretch.pieces[0]), _end(stretch.pieces[1]), float(stretch.length)
            continue
        for one, other in pairwise(stretch.pieces):
            yield _end(one), _start(other), 0
    for leg in (leg for leg in network.legs if leg.is_track):
        for onward in (onward for onward in leg.following if onward.is_track):
            one, other = leg.end.piece(), onward.start.piece(beyond=True)
            leaves = _end(one) if leg.is_forward else _start(one).turned
            yield leaves, _start(other) if onward.is_forward else _end(other).turned, 0


def _start(piece: Piece) -> _Passing:
    return _Passing(piece.chainage, float(piece.first), 1 if piece.rises else -1)


def _end(piece: Piece) -> _Passing:
    return _start(piece)._replace(run=float(piece.last))
