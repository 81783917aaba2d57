"""The routes that the interlocking sets for one train, one after another.

A train is driven over two routes at most, so the work grows with the length of the line.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, DesignGroup, remembered
from etcs_codec.rules.geometry.blocks import RouteEnd, blocks_from, routes_from
from etcs_codec.track.line import Mode
from etcs_codec.track.rails.model import Part, Path
from etcs_codec.track.rails.signalling import Block, LocatedSignal
from etcs_codec.track.rails.walking import paths

_CLEAR_AHEAD = 4
"""How many more routes are set, so that the groups show the aspects of a clear line."""


class SetRoute(NamedTuple):
    """A route from `start` to `end` on a journey's way. The way in from a track's end has no
    `signal`. `last_leg` is the index of its last leg in that way."""

    signal: LocatedSignal | None
    block: Block
    start: float
    end: float
    last_leg: int

    @property
    def mode(self) -> Mode:
        """The mode of its row in the route table."""
        return _mode(self.block)

    def __str__(self) -> str:
        if self.signal is None:
            return phrase("the way in from {km}", km=self.block.path.start.label)
        return phrase("the route from {signal}", signal=self.signal.signal.name)


class Journey(NamedTuple):
    """The `routes` that are set along a `way`. The signal after the last is closed.

    The train is driven over the first `driven` of them. With `fails`, the groups that give infill
    have lost their encoders.
    """

    way: Path
    routes: tuple[SetRoute, ...]
    driven: int
    fails: bool = False

    @property
    def stops(self) -> bool:
        """Whether the train comes to the closed signal, or to a buffer stop."""
        return self.driven == len(self.routes) and self.way.end.ending != "open"

    def then(self, signal: LocatedSignal | None, block: Block, *, driven: bool) -> Journey:
        """This journey with one more route set."""
        way = self.way.then(block.path)
        ends = float(self.way.length), float(way.length)
        route = SetRoute(signal, block, *ends, len(way.legs) - 1)
        return Journey(way, (*self.routes, route), self.driven + driven)


def journeys(context: Context) -> Iterator[Journey]:
    """Each route from a start and after each route that leads to it; ahead closed, and open."""
    for first in _first_routes(context):
        yield first
        # A default telegram has its own overlap timer, and may lift a route's speed or mode.
        if (own := first.routes[0].block).row or _has_overlap(own):
            yield first._replace(fails=True)
        for signal, block in _onward(context, first):
            yield (second := first.then(signal, block, driven=True))
            if (clear := _cleared(context, second)) is not second:
                yield clear


@remembered
def signal_groups(context: Context) -> dict[LocatedSignal, DesignGroup]:
    """The group that stands at each main or shunting signal."""
    groups = (g for g in context.design_groups if g.planned and g.installed.origin)
    own = (g for g in groups if g.planned and g.planned.role in ("signal", "shunting"))
    return {group.located: group for group in own if group.located}


def _mode(block: Block) -> Mode:
    return block.row.mode if block.row else "full"


def _has_overlap(block: Block) -> bool:
    return bool(RouteEnd(block.path, 0, block.end, block.row).overlap_m)


def _first_routes(context: Context) -> Iterator[Journey]:
    railway = context.need_line()
    for signal in railway.signalling.located_signals:
        for block in routes_from(context, signal):
            yield Journey(_lead(context, signal), (), 0).then(signal, block, driven=True)
    # Before its first signal, only a level border's group can give a train an authority.
    for leg in railway.network.legs if railway.line.levels else ():
        for block in blocks_from(context, leg.start) if leg.open and not leg.routed_from else ():
            yield Journey(Path.at(leg.start), (), 0).then(None, block, driven=True)


@remembered
def _lead(context: Context, signal: LocatedSignal) -> Path:
    """The path from a signal's group to the signal."""
    group, place = signal_groups(context).get(signal), signal.place
    if group is None or (metres := group.installed.signal_m) is None or metres <= 0:
        return Path.at(place)

    def stop(part: Part) -> Decimal | None:
        return part.origin + place.offset if part.leg is place.leg else None

    ways = paths(group.place(), metres + 1, stop)
    return next((way for way in ways if way.legs[-1] is place.leg), Path.at(place))


def _onward(context: Context, journey: Journey) -> list[tuple[LocatedSignal, Block]]:
    """The routes that can follow. A shunting move goes on only as one."""
    last = journey.routes[-1]
    if (signal := last.block.end) is None:
        return []
    blocks = routes_from(context, signal)
    return [(signal, b) for b in blocks if last.mode != "shunting" or _mode(b) == "shunting"]


def _cleared(context: Context, journey: Journey) -> Journey:
    """The journey with the signals ahead open, for their straightest train routes."""
    for _ in range(_CLEAR_AHEAD):
        onward = sorted(_onward(context, journey), key=lambda each: _mode(each[1]) != "full")
        if not onward:
            break
        journey = journey.then(*onward[0], driven=False)
    return journey
