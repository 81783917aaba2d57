"""Stretches of track with lengths, joined at their ends. The network may hold cycles.

A *leg* is a stretch as trains of one direction run it, and a *place* an offset along a leg. Nothing
has a position of its own: the metres of a `Part` count from wherever its walk or path began.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.track.line import Direction, Ending, km
from etcs_codec.track.rails.chainage import Chainage

ZERO = Decimal(0)
_MILLIMETRE = Decimal("0.001")
_FAR = Decimal(10**12)


def scaled(metres: Decimal, by: Decimal, over: Decimal) -> Decimal:
    """`metres` times `by` over `over`: exact where these agree, otherwise to the millimetre."""
    return metres if by == over else (metres * by / over).quantize(_MILLIMETRE)


class Label(NamedTuple):
    """How people name a place. `direction` is the train's, on that track's axis."""

    track: str
    position_m: Decimal
    occurrence: int
    direction: Direction
    axis: str

    def __str__(self) -> str:
        return km(self.position_m, self.occurrence)


@dataclass(frozen=True, eq=False)
class Piece:
    """The km of a named track, from the offset `start` of a stretch to `end`.

    `first` and `last` are the runs (see `Chainage`) there. `row` is the index in the line's
    tracks. `surplus` is how much longer that whole row is than its `km_length`.
    """

    start: Decimal
    end: Decimal
    track: str
    chainage: Chainage
    first: Decimal
    last: Decimal
    rises: bool
    row: int | None = None
    km_length: Decimal = ZERO
    surplus: Decimal = ZERO

    def run_at(self, offset: Decimal) -> Decimal:
        if self.end == self.start:
            return self.first
        run = scaled(offset - self.start, abs(self.last - self.first), self.end - self.start)
        return self.first + run if self.rises else self.first - run

    def offset_of(self, run: Decimal) -> Decimal:
        along = run - self.first if self.rises else self.first - run
        if self.last == self.first:
            return self.start + along
        return self.start + scaled(along, self.end - self.start, abs(self.last - self.first))


@dataclass(eq=False)
class Stretch:
    """Plain track from one set of points or end to the next, or the connection that points make.

    A track's `pieces` follow one another. A connection has two, side by side: the km of the track
    that it leaves, and of the one that it joins; `points` is its index in the line. `name` is its
    id in a laboratory's file, if it came from one.
    """

    length: Decimal
    pieces: tuple[Piece, ...] = ()
    is_track: bool = True
    points: int | None = None
    name: str = ""
    forward: Leg = field(init=False, repr=False)
    backward: Leg = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.forward, self.backward = Leg(self, True), Leg(self, False)
        self.forward.opposite, self.backward.opposite = self.backward, self.forward


class Leg:
    """A stretch, run one way. `following` and `preceding` are as the rails lie, straight on first.

    Routes keep to `routed_on` and `routed_from`, which join only legs that are `open` to them.
    `ending` is what it ends in if nothing follows. `order` and `rank` are set by the `Network`.
    """

    opposite: Leg

    def __init__(self, stretch: Stretch, is_forward: bool) -> None:
        self.stretch, self.is_forward = stretch, is_forward
        self.length, self.is_track, self.points = stretch.length, stretch.is_track, stretch.points
        self.following: list[Leg] = []
        self.preceding: list[Leg] = []
        self.routed_on: list[Leg] = []
        self.routed_from: list[Leg] = []
        self.open = True
        self.ending: Ending = "buffer"
        self.order = 0
        self.rank = ZERO

    def __repr__(self) -> str:
        pieces = self.stretch.pieces
        where = Place(self, ZERO).label if pieces else None
        return (
            f"<Leg {self.stretch.name or (where and (where.track, str(where), where.direction))}>"
        )

    def join(self, other: Leg) -> None:
        """Let trains run from this leg onto another, and so back."""
        for one, then in ((self, other), (other.opposite, self.opposite)):
            if then not in one.following:
                one.following.append(then)
                then.preceding.append(one)

    def along(self, offset: Decimal) -> Decimal:
        """An offset of the stretch as one of this leg, or the other way about."""
        return offset if self.is_forward else self.length - offset

    @property
    def start(self) -> Place:
        return Place(self, ZERO)

    @property
    def end(self) -> Place:
        return Place(self, self.length)


class Place(NamedTuple):
    """`offset` metres along a leg, facing its way."""

    leg: Leg
    offset: Decimal

    @property
    def turned(self) -> Place:
        return Place(self.leg.opposite, self.leg.length - self.offset)

    def on(self, metres: Decimal) -> Place:
        """The place so many metres further along the same leg."""
        return Place(self.leg, self.offset + metres)

    def part(self, at: Decimal = ZERO) -> Part:
        """The place as the part that starts a walk, in which it lies at `at`."""
        return Part(self.leg, at - self.offset, at, at)

    @property
    def rank(self) -> Decimal:
        """A key that sorts places into running order."""
        return self.leg.rank + self.offset

    @property
    def ending(self) -> Ending | None:
        """What the track ends in, if it ends here."""
        leg = self.leg
        return leg.ending if self.offset == leg.length and not leg.following else None

    def piece(self, *, beyond: bool = False) -> Piece:
        """The piece that it lies on.

        Where two meet, the one arrived on, or else the one `beyond`.
        """
        leg, pieces = self.leg, self.leg.stretch.pieces
        if not leg.is_track:
            return pieces[0 if leg.is_forward else -1]
        find = bisect_right if beyond == leg.is_forward else bisect_left
        index = find(pieces, leg.along(self.offset), key=lambda piece: piece.end)
        return pieces[min(index, len(pieces) - 1)]

    def labelled(self, piece: Piece, *, beyond: bool = False) -> Label:
        """The place's label by one piece of its stretch, whose km are counted on if need be."""
        rises = piece.rises == self.leg.is_forward
        run = piece.run_at(self.leg.along(self.offset))
        position_m, occurrence = piece.chainage.km(run, above=rises == beyond)
        direction: Direction = "nominal" if rises else "reverse"
        return Label(piece.track, position_m, occurrence, direction, piece.chainage.axis)

    @property
    def label(self) -> Label:
        """The place's track and km; at a jump or a join, as a train reads them on arriving."""
        return self.labelled(self.piece(), beyond=not self.offset)

    @property
    def label_beyond(self) -> Label:
        """The place's track and km; at a jump or a join, as a train reads them on leaving."""
        return self.labelled(self.piece(beyond=True), beyond=True)


class Part(NamedTuple):
    """What a path or a walk covers of a leg: from `start` to `end`, with offset 0 at `origin`.

    A walk gives the positions of the shortest way; the longest is `spread` longer. A part is
    `last` if the walk can go no further: the track ends, or the walk's limit is reached.
    """

    leg: Leg
    origin: Decimal
    start: Decimal
    end: Decimal
    spread: Decimal = ZERO
    last: bool = False

    def place(self, at: Decimal) -> Place:
        return Place(self.leg, at - self.origin)


class Path(NamedTuple):
    """A run over successive legs, from the offset `first` on the first leg, for `length` metres."""

    legs: tuple[Leg, ...]
    first: Decimal
    length: Decimal

    @classmethod
    def at(cls, place: Place) -> Path:
        """A path of no length."""
        return cls((place.leg,), place.offset, ZERO)

    @classmethod
    def over(cls, legs: Sequence[Leg], first: Decimal, last: Decimal) -> Path:
        """From an offset on the first leg to one on the last."""
        return cls(tuple(legs), first, sum((leg.length for leg in legs[:-1]), last - first))

    @property
    def start(self) -> Place:
        return Place(self.legs[0], self.first)

    @property
    def end(self) -> Place:
        before = sum((leg.length for leg in self.legs[:-1]), -self.first)
        return Place(self.legs[-1], self.length - before)

    @property
    def turned(self) -> Path:
        """The same rails, run the other way."""
        legs = tuple(leg.opposite for leg in reversed(self.legs))
        return Path(legs, self.end.turned.offset, self.length)

    def then(self, other: Path) -> Path:
        """This path and one that starts where it ends."""
        return Path(self.legs + other.legs[1:], self.first, self.length + other.length)

    def parts(self) -> Iterator[Part]:
        """Each leg, with metres counted from the path's start."""
        origin = -self.first
        for leg in self.legs:
            yield Part(leg, origin, max(origin, ZERO), min(origin + leg.length, self.length))
            origin += leg.length

    def place(self, at: Decimal) -> Place:
        """The place so many metres on; between two legs, on the earlier."""
        return next((part.place(at) for part in self.parts() if at <= part.end), self.end)

    def distance_to(self, place: Place) -> Decimal | None:
        """Where the path first passes a place, the same way; None if it does not."""
        own = (part for part in self.parts() if part.leg is place.leg)
        return next((at for p in own if p.start <= (at := p.origin + place.offset) <= p.end), None)

    def between(self, start: Decimal, end: Decimal) -> Path:
        """The part of the path between two of its distances."""
        parts = [part for part in self.parts() if part.end >= start and part.start <= end]
        while len(parts) > 1 and parts[-1].start == end:
            parts.pop()
        return Path(tuple(part.leg for part in parts), start - parts[0].origin, end - start)

    @property
    def points(self) -> tuple[int, ...]:
        """The connections that it takes, as indices into the line's points."""
        return tuple(leg.points for leg in self.legs if leg.points is not None)

    @property
    def comes_back(self) -> tuple[int, ...]:
        """The connections that it passes by while each is the next that it will take."""
        waiting, found = list(self.points), []
        for leg, taken in pairwise(self.legs):
            if waiting and taken.points == waiting[0]:
                del waiting[0]
            elif waiting and any(other.points == waiting[0] for other in leg.following):
                found.append(waiting[0])
        return tuple(found)


class Network:
    """Stretches whose legs are already joined. `legs` come in running order.

    That is: each after all that lead to it, but for one cut in each ring. `positions` may give
    where each stretch starts if the line is rolled out flat. Legs that no route orders then come
    by those, forward ones first.
    """

    def __init__(
        self, stretches: Sequence[Stretch], positions: dict[Stretch, Decimal] | None = None
    ) -> None:
        self.stretches = tuple(stretches)
        legs = [leg for stretch in stretches for leg in (stretch.forward, stretch.backward)]
        for leg in legs:
            start = (positions or {}).get(leg.stretch, ZERO)
            leg.rank = start if leg.is_forward else _FAR - start - leg.length
            leg.following.sort(key=_connections_last)
            leg.preceding.sort(key=_connections_last)
        self.legs = _in_running_order(legs)
        for leg in legs:
            leg.routed_on = [other for other in leg.following if leg.open and other.open]
            leg.routed_from = [other for other in leg.preceding if leg.open and other.open]


def _connections_last(leg: Leg) -> tuple[bool, int]:
    return not leg.is_track, leg.points or 0


def _in_running_order(legs: list[Leg]) -> list[Leg]:
    numbers = {leg: number for number, leg in enumerate(legs)}
    waiting = {leg: len(leg.preceding) for leg in legs}
    ready = [(leg.rank, numbers[leg]) for leg in legs if not leg.preceding]
    heapify(ready)
    cuts = iter(sorted(legs, key=lambda leg: leg.rank))
    ordered: list[Leg] = []
    while waiting:
        leg = legs[heappop(ready)[1]] if ready else _on_a_ring(cuts, waiting)
        del waiting[leg]
        leg.order = len(ordered)
        ordered.append(leg)
        for other in (other for other in leg.following if other in waiting):
            other.rank = max(other.rank, leg.rank + leg.length)
            waiting[other] -= 1
            if not waiting[other]:
                heappush(ready, (other.rank, numbers[other]))
    return ordered


def _on_a_ring(candidates: Iterator[Leg], waiting: dict[Leg, int]) -> Leg:
    """Every waiting leg has a waiting one before it, so going back must come round."""
    leg, seen = next((leg for leg in candidates if leg in waiting), next(iter(waiting))), set()
    while leg not in seen:
        seen.add(leg)
        leg = next(other for other in leg.preceding if other in waiting)
    return leg
