"""The routes that each main signal can offer, for as many blocks as braking needs."""

from __future__ import annotations

from collections import defaultdict
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from etcs_codec.planning.features import Features
from etcs_codec.planning.way import Block, Post, Way
from etcs_codec.track.graph import Path
from etcs_codec.track.parameters import INFINITE

MOST_ROUTES = 252
"""M_MCOUNT tells 254 messages apart, and two are the default and the stop."""


class Route(NamedTuple):
    """From a main signal, past the `signals` that are open, to a closed one or a buffer stop.

    It is `clear` if no longer one is offered: the aspect for a free line.
    """

    path: Path
    signals: tuple[int, ...]
    end: Post | None
    clear: bool


class Routes:
    """`of[signal]` lists a signal's routes, shortest first; `cut_short` the signals with more."""

    def __init__(self, way: Way, features: Features) -> None:
        self._way, self._features = way, features
        self._blocks = {post: self._blocks_from(post) for post in way.mains}
        # How far earlier signals may have authorised a train: a later one must not take that back.
        self._promised: dict[Post, Decimal] = defaultdict(lambda: -INFINITE)
        self.of: dict[int, list[Route]] = {}
        self.cut_short: list[Post] = []
        for post in way.mains:
            if way.areas.has(1, post.at, post.at):
                self.of[post.signal] = self._routes(post)

    def _blocks_from(self, post: Post) -> list[Block]:
        if not post.leg.open or post.leg.stops_at(post.at):
            return []
        return list(islice(self._way.blocks(post.leg, post.at), MOST_ROUTES + 1))

    def _routes(self, post: Post) -> list[Route]:
        pending: list[tuple[Block, tuple[int, ...], Decimal]] = []
        for block in self._blocks[post]:
            needed = max(self._needed(block), self._promised[post])
            pending.append((block, (post.signal,), needed))
            if block.end:
                self._promised[block.end] = max(self._promised[block.end], needed)
        routes: list[Route] = []
        for (path, end), signals, needed in pending:
            if len(routes) == MOST_ROUTES:
                self.cut_short.append(post)
                break
            onward = self._blocks[end] if end and path.end < needed else []
            at_buffer = path.legs[-1].stops_at(path.end)
            routes.append(Route(path, signals, None if at_buffer else end, clear=not onward))
            for block in onward:
                assert end is not None
                longer = Block(path.then(block.path), block.end)
                pending.append((longer, (*signals, end.signal), needed))
        return routes

    def _needed(self, block: Block) -> Decimal:
        """Where an authority must reach, so that a train at line speed runs this block unbraked."""
        way, path = self._way, block.path
        needs = [
            span.end + way.service.distance_from(span.end, span.value)
            for part in path.parts()
            for span in way.terrain.line_speeds(*part)
        ]
        # What lies on some routes only can be announced only with a route that runs into it.
        coming = self._features.beyond(path.legs[-1], path.end, path.end)
        needs += [feature.start + 1 for feature, certain in coming.items() if not certain]
        return max(needs, default=path.end)
