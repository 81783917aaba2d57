"""Which of its cases each group sends to a train, while the routes of a journey are set."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from etcs_codec.rules.context.subjects import Context, DesignGroup, Message, remembered
from etcs_codec.rules.driving.journeys import Journey, SetRoute
from etcs_codec.rules.geometry.routes import HAIR_M
from etcs_codec.track.line import Direction
from etcs_codec.track.rails.model import Leg

_FOR_THE_NEXT_SIGNAL = ("signal", "shunting", "infill", "distant")


class Sent(NamedTuple):
    """What a group sends, whose balise 0 lies `at` metres along a journey's way."""

    at: float
    group: DesignGroup
    message: Message


def messages_on(context: Context, journey: Journey) -> list[Sent] | None:
    """The messages on a journey, in running order, as far as the train is driven.

    None if a signal has no telegram for its route, so that no train can make the journey.
    """
    end = journey.routes[journey.driven - 1].end
    found: list[Sent] = []
    for leg_index, part in enumerate(journey.way.parts()):
        for met in context.placed.on(part):
            group, at = met.item, float(met.at)
            if at > end:
                return found
            if not group.passages:
                continue
            if not met.facing:
                found.append(Sent(at, group, _at_rest(group, "reverse")))
            elif message := _case(journey, group, at, leg_index):
                found.append(Sent(at, group, message))
            else:
                return None
    return found


def _case(journey: Journey, group: DesignGroup, at: float, leg_index: int) -> Message | None:
    role = group.planned.role if group.planned else ""
    if len(group.passages) == 1:
        return _at_rest(group, "nominal")
    if journey.fails and role in ("infill", "distant"):
        defaults = (each for each in group.messages("nominal") if each.passage.is_default)
        return next(defaults, None)
    ahead = [route for route in journey.routes if route.end > at]
    current = ahead[0] if ahead and ahead[0].start <= at else None
    is_own = role in ("signal", "shunting")
    if is_own:
        own = (n for n, route in enumerate(ahead) if route.signal == group.located)
        ahead = ahead[next(own, len(ahead)) :]
    elif role in _FOR_THE_NEXT_SIGNAL:
        ahead = [route for route in ahead if route.start > at]
    fitting = list(_fitting(journey, group, at, leg_index, ahead))
    for message, routes in fitting:
        mode = message.setting.mode if message.setting else None
        # A border's group between a signal's group and the signal repeats the On Sight beyond.
        is_repeated = mode == "on sight" and routes[0] is current and current.mode == "full"
        if all(route.mode == mode for route in (routes[1:] or routes if is_repeated else routes)):
            return message
    if fitting and role not in _FOR_THE_NEXT_SIGNAL:
        return fitting[-1][0]  # Its encoder cannot tell the mode of the route that it lies in.
    if is_own and ahead:
        has_routes = role == "signal" and _by_way(group)
        return None if has_routes else _for_any_route(group, ahead[0])
    is_passed = role == "shunting" and current and group.located != current.block.end
    if is_passed and current and current.mode == "shunting":
        return _for_any_route(group, current)
    return _at_rest(group, "nominal")


def _fitting(
    journey: Journey, group: DesignGroup, at: float, leg_index: int, ahead: list[SetRoute]
) -> Iterator[tuple[Message, list[SetRoute]]]:
    """The cases that lead to the end of a set route, the longest first, each with its routes."""
    cases = _by_way(group)
    for index in reversed(range(len(ahead))):
        legs = journey.way.legs[leg_index : ahead[index].last_leg + 1]
        for metres, message in cases.get(legs, ()):
            if abs(at + metres - ahead[index].end) < HAIR_M:
                yield message, ahead[: index + 1]


@remembered
def _by_way(group: DesignGroup) -> dict[tuple[Leg, ...], list[tuple[float, Message]]]:
    """A group's cases that have a route, by its legs, each after its length."""
    found: dict[tuple[Leg, ...], list[tuple[float, Message]]] = {}
    for message in group.messages("nominal"):
        if route := message.route:
            found.setdefault(route.legs, []).append((float(route.length), message))
    return found


def _for_any_route(group: DesignGroup, route: SetRoute) -> Message | None:
    """The case that opens a signal and names no route, as in level 2."""
    cases = {
        m.setting.mode: m for m in group.messages("nominal") if m.setting and m.setting.any_route
    }
    return cases.get(route.mode) or (cases.get("full") if route.mode == "on sight" else None)


@remembered
def _at_rest(group: DesignGroup, direction: Direction) -> Message:
    """What a group sends while no route is set over it: its stop, or else any but its default."""

    def rank(message: Message) -> tuple[bool, bool]:
        setting = message.passage.setting
        return not (setting and setting.aspect == "stop"), message.passage.is_default

    return min(group.messages(direction), key=rank)
