"""A route as the signals divide it, and the room beyond its end."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from etcs_codec.information.profiles import Profiles
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.line import has_tolerance
from etcs_codec.rules.geometry.routes import reference_of
from etcs_codec.track.line import SignalRoute
from etcs_codec.track.rails.model import ZERO, Path, Place
from etcs_codec.track.rails.signalling import Block, LocatedSignal
from etcs_codec.track.rails.tolerance import tolerance_over
from etcs_codec.track.rails.walking import straight_on

_SAME_PLACE = Decimal("0.02")


class PassedSignal(NamedTuple):
    """A signal that a route passes at `start`, and the `block` from there on, up to `end`.

    That is None if the signal has no such route.
    """

    located: LocatedSignal
    start: float
    end: float
    block: Block | None

    @property
    def row(self) -> SignalRoute | None:
        return self.block.row if self.block else None


@remembered
def routes_from(context: Context, located: LocatedSignal) -> list[Block]:
    return context.need_line().signalling.routes_from(located)


@remembered
def signals_passed(message: Message) -> list[PassedSignal]:
    """The signals that a message's route starts at or runs past, in order."""
    context, route, setting = message.context, message.route, message.setting
    if route is None or setting is None:
        return []
    own = message.need_group().located
    # A border's group may begin at a signal, which is then behind the train.
    met = (m for m in context.need_line().signalling.mains.along(route) if m.at or m.item is own)
    starts = [(each.at, each.item) for each in met if each.facing and each.at < route.length]
    if own and own.signal.kind == "shunting" and (at := route.distance_to(own.place)) is not None:
        starts.insert(0, (at, own))
    found = []
    for (start, located), end in zip(
        starts, [*(at for at, _ in starts[1:]), route.length], strict=False
    ):
        points = route.between(start, end).points
        blocks = (
            block
            for block in routes_from(context, located)
            if abs(block.path.length - (end - start)) < _SAME_PLACE
            and block.path.points == points
            and (block.row.mode if block.row else "full") == setting.mode
        )
        found.append(PassedSignal(located, float(start), float(end), next(blocks, None)))
    return found


class RouteEnd(NamedTuple):
    """Where an authority may end: `way` leads there from the sending group, `length` metres from
    the group that the authority counts from, at the least. `located` is any signal there."""

    way: Path
    length: float
    located: LocatedSignal | None
    row: SignalRoute | None = None

    @property
    def overlap_m(self) -> Decimal | None:
        """The overlap: the route's, or else the signal's."""
        if self.row and self.row.overlap_m is not None:
            return self.row.overlap_m
        return self.located.signal.overlap_m if self.located else None

    @property
    def states_room(self) -> bool:
        """Whether the line gives it a danger point or an overlap."""
        return bool(self.overlap_m or (self.located and self.located.signal.danger_point_m))


@remembered
def route_end_of(message: Message, index: int) -> RouteEnd | None:
    """Where one of a message's `parts` may end: at its route's end, or the closed signal."""
    part: Profiles = message.parts[index]
    way, located, row = message.route, None, None
    reference = reference_of(message, part)
    if message.context.plan and message.setting:
        case = message.setting.planned
        if way is None and message.is_closed:
            way, located = _to_next_signal(message, reference.place)
        elif way is not None and case is not None:
            located_signals = message.context.need_line().signalling.located_signals
            located = None if case.end_signal is None else located_signals[case.end_signal]
            row = next((passed.row for passed in reversed(signals_passed(message))), None)
    if way is None:
        return None
    distance = way.length - Decimal(f"{reference.distance:.3f}")
    if message.context.plan and has_tolerance(message.context) and distance > 0:
        distance -= tolerance_over(way.between(way.length - distance, way.length)).shorter
    return RouteEnd(way, float(distance), located, row)


def _to_next_signal(message: Message, over: Place) -> tuple[Path | None, LocatedSignal | None]:
    """The shortest way from its group, over a place, to the next main signal."""
    blocks = blocks_from(message.context, message.need_group().place())
    leading = (block for block in blocks if block.path.distance_to(over) is not None)
    block = min(leading, key=lambda block: block.path.length, default=None)
    return (block.path, block.end) if block else (None, None)


@remembered
def blocks_from(context: Context, start: Place) -> list[Block]:
    """The ways that routes may take from a place to the next main signal or end of track."""
    found = context.need_line().signalling.blocks(start)
    return [block for _, block in zip(range(256), found, strict=False)]


def leads_on(context: Context, route_end: RouteEnd) -> bool:
    """Whether a route ends at a signal that can clear for a train route."""
    onward = routes_from(context, route_end.located) if route_end.located else ()
    return any(block.row is None or block.row.mode == "full" for block in onward)


class Room(NamedTuple):
    """How far a train may run beyond an end without risk, and what it would then meet.

    If it `is_open`, the data end there, and nothing beyond is known.
    """

    metres: float
    limit: str
    is_open: bool = False


def room_beyond(context: Context, route_end: RouteEnd, *, with_overlap: bool) -> Room:
    """The room up to the stated overlap or danger point, else to the first one on the rails."""
    start, overlap = route_end.way.end, route_end.overlap_m
    danger = route_end.located.signal.danger_point_m if route_end.located else None
    if with_overlap and overlap:
        return _stated(start, overlap, phrase("the overlap's end"))
    if danger is not None:
        return _stated(start, danger, phrase("the danger point"))
    free = free_track(context, start)
    if overlap and not free.is_open:  # The interlocking keeps an overlap clear, points and all.
        return max(free, _stated(start, overlap, phrase("the overlap's end")))
    return free


@remembered
def free_track(context: Context, start: Place) -> Room:
    """The room up to the first fouling point, facing points, level crossing or end of track."""
    danger = context.need_line().danger_points.first_beyond(start)
    if danger is None or danger.kind == "buffer stop":
        return _up_to_its_end(straight_on(start))
    km = straight_on(start, max(danger.metres, ZERO)).end.label
    if danger.kind == "level crossing":
        limit = phrase("level crossing {name} at {km}", name=danger.name, km=km)
    elif danger.kind == "fouling point":
        limit = phrase("the fouling point of points {name} at {km}", name=danger.name, km=km)
    else:
        limit = phrase("the points at {km}", km=km)
    return Room(float(danger.metres), limit)


def _stated(start: Place, metres: Decimal, name: str) -> Room:
    way = straight_on(start, metres)
    is_cut = way.length < metres and way.end.ending == "buffer"
    return _up_to_its_end(way) if is_cut else Room(float(metres), name, start.ending == "open")


def _up_to_its_end(way: Path) -> Room:
    metres = float(way.length - tolerance_over(way).shorter)
    if way.end.ending == "buffer":
        return Room(metres, phrase("the buffer stop at {km}", km=way.end.label))
    return Room(metres, phrase("the end of the data at {km}", km=way.end.label), is_open=True)
