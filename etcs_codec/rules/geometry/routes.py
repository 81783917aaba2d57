"""The way that a message's train takes, and the signals on it."""

from __future__ import annotations

from decimal import Decimal
from itertools import islice

from etcs_codec.information.profiles import Profiles
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.groups import LONGEST_INFILL_M, MetGroup, groups_on, ways_to
from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place
from etcs_codec.track.rails.walking import ahead, paths

HAIR_M = 0.05
"""Two places that differ by less are one: true lengths are laid out to the centimetre."""
FURTHEST_M = 330_000
"""Beyond the reach of any one distance in a packet."""
_MOST_WAYS = 64


def exact(metres: float) -> Decimal:
    return Decimal(f"{min(metres, FURTHEST_M):.3f}")


def _without_choice(leg: Leg) -> list[Leg]:
    return leg.following if len(leg.following) == 1 else []


def certain_way(path: Path, limit: float) -> Path:
    """A path, and on from its end until facing points, or until it is `limit` metres long."""
    more = exact(limit) - path.length
    return path.then(next(paths(path.end, more, onward=_without_choice))) if more > 0 else path


def known_way(message: Message) -> Path:
    """The route of its case; with none, a path of no length at its group."""
    return message.route or Path.at(message.need_group().place(message.direction))


def ways_of(message: Message, reach: float) -> list[Path]:
    """Where its train may run, up to `reach` metres from the group.

    That is its route and any way that a danger point or overlap takes beyond it; from there on, or
    with no route, only as far as there is no choice of way.
    """
    way, supervised = known_way(message), 0.0
    for part in message.parts if message.route else ():
        if part.authority:
            beyond = part.authority.supervised_m - part.authority.end_m
            supervised = max(supervised, beyond)
    overruns = paths(way.end, exact(supervised)) if supervised else [Path.at(way.end)]
    return [certain_way(way.then(each), reach) for each in islice(overruns, _MOST_WAYS)]


@remembered
def groups_on_route(message: Message) -> list[MetGroup]:
    """The groups on the route of its case, nearest first."""
    return groups_on(message.context, message.route) if message.route else []


def reference_of(message: Message, part: Profiles) -> MetGroup:
    """The group that `part` counts from, where it really lies: on the route, or else nearest."""
    group = message.need_group()
    if part is message.parts[0]:
        return MetGroup(group, 0, message.direction)
    for seen in groups_on_route(message):
        if seen.group.answers_to(part.reference):
            return seen
    ways = ways_to(group, message.direction, part.reference, LONGEST_INFILL_M)
    if not ways:
        raise NotChecked(phrase("the group that packet 136 names does not lie ahead"))
    return min((way[-1] for way in ways), key=lambda seen: seen.distance)


@remembered
def signals_ahead(context: Context, start: Place, limit: float) -> list[float]:
    """The distances to the signals that face the train, by any way, nearest first."""
    installation = context.need_geometry()
    if not installation.signals:
        raise NotChecked(phrase("needs the places of the signals"))
    met = (
        met for part in ahead(start, exact(limit)) for met in installation.placed_signals.on(part)
    )
    return sorted({float(m.at + more) for m in met if m.facing for more in (ZERO, m.part.spread)})


def is_beyond_the_line(start: Place, distance: float) -> bool:
    """Whether every track ends less than `distance` metres on."""
    limit = exact(distance)
    return all(part.end + part.spread < limit for part in ahead(start, limit))


def is_longest(message: Message) -> bool:
    """Whether no other case of its group leads further the same way: the aspect of a clear line."""
    route = message.route
    others = (each.route for each in message.need_group().installed.settings if each.route)
    return route is not None and not any(
        other.length > route.length and other.legs[: len(route.legs)] == route.legs
        for other in others
    )
