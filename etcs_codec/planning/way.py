"""The line as the trains of one direction meet it. Positions are run positions (see `graph`)."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.planning.areas import Areas
from etcs_codec.planning.braking import Brake
from etcs_codec.track.graph import Graph, Leg, Path, ahead, behind, joined
from etcs_codec.track.line import Direction, Line, km, sign
from etcs_codec.track.terrain import Terrain

Parameters = Mapping[str, Decimal]


class Post(NamedTuple):
    """A signal where it stands. `signal` is its index in the line."""

    at: Decimal
    signal: int
    leg: Leg


class Block(NamedTuple):
    """A path to the next main signal, or with None to a buffer stop."""

    path: Path
    end: Post | None


class Way:
    def __init__(
        self, line: Line, direction: Direction, level: int, parameters: Parameters
    ) -> None:
        self.line, self.direction, self.parameters = line, direction, parameters
        self.sign = sign(direction)
        self.graph = Graph(line, direction)
        self.terrain = Terrain(line, direction)
        self.areas = Areas(line, level, direction)
        self.top_speed = max(
            [track.speed_kmh for track in line.tracks]
            + [points.diverging_speed_kmh for points in line.points]
        )
        delay, descents = parameters["brake_delay_s"], self.terrain.descents
        self.service = Brake(parameters["service_deceleration"], delay, descents)
        self.emergency = Brake(parameters["emergency_deceleration"], delay, descents)

        posts = sorted(self._posts())
        self.mains = [post for post in posts if line.signals[post.signal].is_main]
        self.distants = [post for post in posts if not line.signals[post.signal].is_main]
        self._mains_on: dict[Leg, list[Post]] = defaultdict(list)
        for post in self.mains:
            self._mains_on[post.leg].append(post)
        self.signalled = set(joined(post.leg for post in self.mains if post.leg.open))
        """The legs of every network of tracks that has a main signal for these trains."""
        self._leads_somewhere: set[Leg] = set()
        for leg in reversed(self.graph.legs):
            onward = any(other in self._leads_somewhere for other in leg.following)
            if leg.to_buffer or self._mains_on[leg] or onward:
                self._leads_somewhere.add(leg)

    def _posts(self) -> Iterator[Post]:
        for index, signal in enumerate(self.line.signals):
            if signal.direction == self.direction:
                at = signal.position_m * self.sign
                yield Post(at, index, self.graph.leg_at(signal.track, at))

    def chainage(self, at: Decimal) -> Decimal:
        return abs(at)

    def describe(self, post: Post) -> str:
        """`signal S1 at km 17.228`."""
        return f"signal {self.line.signals[post.signal].name} at {km(self.chainage(post.at))}"

    def next_main(self, leg: Leg, after: Decimal) -> Post | None:
        """The first main signal on this leg beyond a position."""
        posts = self._mains_on[leg]
        index = bisect_right(posts, after, key=lambda post: post.at)
        return posts[index] if index < len(posts) else None

    def last_main(self, leg: Leg, before: Decimal, *, or_at: bool = False) -> Post | None:
        """The last main signal on this leg short of a position."""
        posts = self._mains_on[leg]
        index = (bisect_right if or_at else bisect_left)(posts, before, key=lambda post: post.at)
        return posts[index - 1] if index else None

    def blocks(self, leg: Leg, start: Decimal) -> Iterator[Block]:
        """Each path from a place to the next main signal or buffer stop, straight on first."""
        pending: list[tuple[Leg, ...]] = [(leg,)]
        while pending:
            legs = pending.pop()
            last = legs[-1]
            if post := self.next_main(last, start):
                yield Block(Path(legs, start, post.at), post)
            elif last.to_buffer:
                yield Block(Path(legs, start, last.end), None)
            else:
                onward = [other for other in last.following if other in self._leads_somewhere]
                pending += [(*legs, other) for other in reversed(onward)]

    def furthest_block_end(self, leg: Leg, start: Decimal) -> Decimal:
        """How far a train can run from a place without passing a main signal."""
        legs = ahead([leg], lambda leg: not self.next_main(leg, start))
        return max(post.at if (post := self.next_main(leg, start)) else leg.end for leg in legs)

    def is_unsignalled(self, leg: Leg, at: Decimal, since: Decimal) -> bool:
        """Whether a train can come to a place having passed no main signal from `since` on."""

        def is_bare(leg: Leg) -> bool:
            post = self.last_main(leg, at)
            return post is None or post.at < since

        return any(
            is_bare(leg) and (leg.start <= since or not leg.preceding)
            for leg in behind([leg], lambda leg: is_bare(leg) and leg.start > since)
        )

    def is_entry(self, post: Post) -> bool:
        """Whether it is the first main signal of the equipped line, for some train."""
        return self.is_unsignalled(post.leg, post.at, self.areas.extent(post.at, 1, 2)[0])

    def line_speed(self, legs: Iterable[Leg], start: Decimal, end: Decimal) -> Decimal:
        """The highest speed of these legs between two positions; 0 if none lies there."""
        spans = (
            span
            for leg in legs
            if leg.start < end and start < leg.end
            for span in self.terrain.line_speeds(leg, max(start, leg.start), min(end, leg.end))
        )
        return max((span.value for span in spans), default=Decimal(0))

    def speed_before(self, legs: Iterable[Leg], at: Decimal, distance: Decimal) -> Decimal:
        """The highest line speed within `distance` of a position, on the paths to these legs."""
        start = at - distance
        return self.line_speed(behind(legs, lambda leg: leg.start > start), start, at + 1)
