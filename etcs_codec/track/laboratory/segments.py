"""A line's network, cut into the laboratory's segments.

The simulator takes a segment's length from the chainage of its ends, and wants one chainage at
each joint. So the chainage runs on over jumps and joins, and is the km only as far as those allow.
Where two ways between the same joints differ in length, or turn a train round, no steady chainage
exists: one segment is then cut in two, at the spot where its chainage turns back.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from heapq import heapify, heappop, heappush
from itertools import count, pairwise

from etcs_codec.track.laboratory.ids import IdPool, km_tag
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Path, Place


@dataclass(eq=False)
class Joint:
    """Where segments meet. A train passes from any on one of its two `sides` to any on the other.

    Once it `is_laid`, the left side is the first.
    """

    sides: list[list[Tail]] = field(default_factory=lambda: [[], []])
    chainage: Decimal = ZERO
    is_laid: bool = False


@dataclass(eq=False)
class Tail:
    """One end of a segment."""

    segment: SegmentPath
    joint: Joint = field(init=False)

    @property
    def other(self) -> Tail:
        return self.segment.tails[self is self.segment.tails[0]]

    @property
    def way(self) -> int:
        """1 if the segment lies to the right of its joint, else -1."""
        return 1 if self in self.joint.sides[1] else -1

    def attach(self, joint: Joint, side: int) -> None:
        self.joint = joint
        joint.sides[side].append(self)

    def replace(self, old: Tail) -> None:
        self.joint, side = old.joint, old.joint.sides[old.way > 0]
        side[side.index(old)] = self


class SegmentPath:
    """A segment's `path`, from the first of its `tails`, the left one, to the second."""

    def __init__(self, path: Path) -> None:
        self.path, self.id = path, ""
        self.tails = [Tail(self), Tail(self)]

    @property
    def points(self) -> int | None:
        """For a diagonal, the index of its points in the line."""
        return self.path.legs[0].points

    def turn(self) -> None:
        self.path = _turned(self.path)
        self.tails.reverse()


def segments_of(network: LineNetwork, names: IdPool) -> list[SegmentPath]:
    """The diagonals, then each track from left to right. A track's is named for its left end."""
    segments = _joined(list(_pieces(network)))
    _lay(segments)
    _shorten_chainage(segments)
    segments = [part for segment in segments for part in _fitted(segment)]
    tracks = sorted(network.line.tracks, key=lambda track: track.from_m)
    _keep_above(min(tracks[0].from_m, ZERO), segments)
    order = {name: n for n, name in enumerate(dict.fromkeys(track.name for track in tracks))}

    def rank(segment: SegmentPath) -> tuple[int, int, Decimal]:
        if segment.points is not None:
            return 0, segment.points, ZERO
        return 1, order[segment.path.start.label_beyond.track], segment.tails[0].joint.chainage

    segments.sort(key=rank)
    for segment in segments:
        if segment.points is None:
            left = segment.path.start.label_beyond
            segment.id = names.take_plain(f"T{left.track}_{km_tag(left.position_m)}")
        else:
            segment.id = names.take_plain(f"X_{network.line.points[segment.points].name}")
    return segments


def _turned(path: Path) -> Path:
    legs = tuple(leg.opposite for leg in reversed(path.legs))
    return Path(legs, path.end.turned.offset, path.length)


def _pieces(network: LineNetwork) -> Iterator[SegmentPath]:
    """Each row of track from one jump or set of points to the next, nominal; then the diagonals."""
    tracks = (s for s in network.stretches if s.is_track)
    pieces = sorted(((p, s) for s in tracks for p in s.pieces), key=lambda pair: pair[0].row or 0)
    for piece, stretch in pieces:
        low, high = sorted((piece.first, piece.last))
        runs = [low, *(run for run in piece.chainage.jumps if low < run < high), high]
        leg = stretch.forward if piece.rises else stretch.backward
        for start, end in pairwise(leg.along(piece.offset_of(run)) for run in runs):
            yield SegmentPath(Path((leg,), start, end - start))
    for stretch in network.connections.values():
        yield SegmentPath(Path((stretch.forward,), ZERO, stretch.length))


def _joined(segments: list[SegmentPath]) -> list[SegmentPath]:
    """Give the segments their joints, and make one of two where the same km simply go on."""
    entered: dict[Place, Tail] = {}
    for segment in segments:
        ends = segment.path.start, segment.path.end.turned
        entered |= zip(ends, segment.tails, strict=True)
    done: set[Tail] = set()
    for start, tail in entered.items():
        joint, found = Joint(), [(start, tail, 1)]
        for place, each, side in found:
            if each not in done:
                done.add(each)
                each.attach(joint, side)
                found += [(there, entered[there], 1 - side) for there in _across(place)]
    absorbed: set[SegmentPath] = set()
    for segment in segments:
        while segment not in absorbed and (later := _continuation(segment)):
            segment.path = _continued(segment.path, later.path)
            segment.tails[1].replace(later.tails[1])
            absorbed.add(later)
    return [segment for segment in segments if segment not in absorbed]


def _across(start: Place) -> list[Place]:
    """The starts of what lies behind a place."""
    back = start.turned
    return [back] if start.offset else [leg.start for leg in back.leg.following]


def _continuation(segment: SegmentPath) -> SegmentPath | None:
    sides = segment.tails[1].joint.sides
    if list(map(len, sides)) != [1, 1]:
        return None
    tail = sides[segment.tails[1].way < 0][0]
    later = tail.segment
    if later is segment or tail is not later.tails[0] or {segment.points, later.points} != {None}:
        return None
    return later if segment.path.end.label == later.path.start.label_beyond else None


def _continued(path: Path, later: Path) -> Path:
    legs = later.legs[1:] if later.first else later.legs
    return Path(path.legs + legs, path.first, path.length + later.length)


def _lay(segments: list[SegmentPath]) -> None:
    """Turn each joint and give it a chainage: from the first track's km, along tracks first."""
    order = count()
    for seed in segments:
        start = seed.path.start.label_beyond.position_m
        queue = [(False, next(order), seed.tails[0], 1, start)]
        while queue:
            _, _, tail, way, chainage = heappop(queue)
            joint = tail.joint
            if joint.is_laid:
                continue
            if tail.way != way:
                joint.sides.reverse()
            joint.chainage, joint.is_laid = chainage, True
            for each in (*joint.sides[0], *joint.sides[1]):
                far = chainage + each.way * each.segment.path.length
                is_diagonal = each.segment.points is not None
                heappush(queue, (is_diagonal, next(order), each.other, -each.way, far))


def _shorten_chainage(segments: list[SegmentPath]) -> None:
    """Lower chainages until no segment is shorter than those of its ends differ."""
    order = count()
    joints = dict.fromkeys(tail.joint for segment in segments for tail in segment.tails)
    queue = [(joint.chainage, next(order), joint) for joint in joints]
    heapify(queue)
    while queue:
        chainage, _, joint = heappop(queue)
        for tail in (*joint.sides[0], *joint.sides[1]) if chainage == joint.chainage else ():
            far, most = tail.other.joint, chainage + tail.segment.path.length
            if most < far.chainage:
                far.chainage = most
                heappush(queue, (most, next(order), far))


def _keep_above(floor: Decimal, segments: list[SegmentPath]) -> None:
    """A branch that runs back past km 0 must not make the chainage negative."""
    joints = {tail.joint for segment in segments for tail in segment.tails}
    lack = max(floor - min(joint.chainage for joint in joints), ZERO)
    for joint in joints:
        joint.chainage += lack


def _fitted(segment: SegmentPath) -> Iterator[SegmentPath]:
    """The segment from left to right; or its two parts, if its chainage must turn back."""
    if segment.tails[0].way < 0:
        segment.turn()
    first, last = segment.tails
    way, length = first.way, segment.path.length
    rise = last.joint.chainage - first.joint.chainage
    if way != last.way and abs(rise) == length:
        yield segment
        return
    cut = (length + way * rise) / 2
    parts = (
        SegmentPath(_between(segment.path, ZERO, cut)),
        SegmentPath(_between(segment.path, cut, length)),
    )
    apex = Joint(chainage=first.joint.chainage + way * cut)
    for side, (part, tail) in enumerate(zip(parts, segment.tails, strict=True)):
        part.tails[side].replace(tail)
        part.tails[1 - side].attach(apex, side)
        if part.tails[side].way != 1 - 2 * side:
            part.turn()
        yield part


def _between(path: Path, start: Decimal, end: Decimal) -> Path:
    return path.between(start, end) if start < end else Path.at(path.place(start))
