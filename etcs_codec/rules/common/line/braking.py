"""Against the line, by braking curves: release speeds, and where trains are told to brake."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import release_speeds
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.blocks import RouteEnd, leads_on, room_beyond, route_end_of
from etcs_codec.rules.geometry.groups import MetGroup
from etcs_codec.rules.geometry.line import levels_at, parameters
from etcs_codec.rules.geometry.national import national_values
from etcs_codec.rules.geometry.routes import HAIR_M, groups_on_route, is_longest
from etcs_codec.rules.geometry.trains import first_indication, longest_overrun
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import at_least, at_most, length, speed


@rule(
    "RELEASE-SPEED",
    "From a release speed, every train stops before the danger point or the overlap's end, or else"
    " before the first fouling point, facing points, level crossing or buffer stop. It is no higher"
    " than the signal's own or the rule set's, and at most 10 km/h at a buffer stop.",
    source="Subset-026 3.8.1.3, 3.13.9.4.5, 3.13.9.4.8",
    packets=(12,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def release_speed(message: Message) -> Iterator[Problem]:
    for index, part in enumerate(message.parts):
        given = part.authority
        if given is None or given.end_kmh or not (given.main_kmh or index):
            continue
        if (route_end := route_end_of(message, index)) is None:
            continue
        for name, kmh in release_speeds(given).items():
            if kmh == "national value":
                kmh = national_values(message.context)["V_NVREL"]
            if kmh and not isinstance(kmh, str):
                early = max(route_end.length - given.end_m, 0)
                yield from _release(message.context, route_end, early, name, kmh)


def _release(
    context: Context, route_end: RouteEnd, early: float, name: str, kmh: float
) -> Iterator[Problem]:
    """Judge a release speed. `early` is how far before its signal the authority ends."""
    end = route_end.way.end
    place = route_end.located or phrase(
        "the end of track {track}, {km},", track=end.label.track, km=end.label
    )
    at = phrase("{name} at {place}", name=name, place=place)
    room = room_beyond(context, route_end, with_overlap=name == "V_RELEASEOL")
    overrun = longest_overrun(context, route_end.way, kmh, room)
    if overrun and (needed := overrun.metres) > room.metres + early + HAIR_M:
        text = phrase(
            "from {at} {train} does not stop before {limit}",
            at=at,
            train=overrun.train,
            limit=room.limit,
        )
        need = (
            phrase("cannot stop")
            if math.isinf(needed)
            else phrase("needs {length}", length=length(math.ceil(needed)))
        )
        expected = phrase("a speed that needs at most {length}", length=length(room.metres + early))
        yield Problem(text, phrase("{speed}, which {need}", speed=speed(kmh), need=need), expected)
        return
    own = route_end.located.signal.release_speed_kmh if route_end.located else None
    key = "buffer_release_speed_kmh" if end.ending == "buffer" else "release_speed_kmh"
    most = parameters(context).get(key, math.inf) if own is None else float(own)
    if kmh > most:
        text = phrase(
            "{at} is higher than {whom} gives it",
            at=at,
            whom=phrase("the rule set") if own is None else phrase("the line"),
        )
        yield Problem(text, speed(kmh), at_most(speed(most)))


def _is_for_trains(message: Message) -> bool:
    """Whether a message gives a train route, on a line that names its trains."""
    plan, setting = message.context.plan, message.setting
    return bool(plan and plan.line.trains and setting and setting.route and setting.mode == "full")


def _signal_that_may_clear(message: Message) -> RouteEnd | None:
    """Where its own authority ends, if train routes lead on from there and level 1 holds so far."""
    route_end = route_end_of(message, 0) if message.parts[0].authority else None
    if route_end is None or not leads_on(message.context, route_end):
        return None
    places = (route_end.way.end, *(seen.place for seen in groups_on_route(message)))
    return route_end if all("1" in levels_at(message.context, at) for at in places) else None


def _extends(seen: MetGroup, beyond: float) -> bool:
    """Whether a group has a route that leads further than a distance from the sending group."""
    lengths = (float(each.route.length) for each in seen.messages if each.route)
    return any(seen.distance + metres > beyond + HAIR_M for metres in lengths)


@rule(
    "CLEAR-LINE",
    "On a clear line, no train of the `trains` sheet is told to brake for the end of its authority"
    " before a group extends it.",
    source="Subset-026 3.13.9.3.6",
    severity="warning",
    packets=(12,),
    when=lambda message: _is_for_trains(message) and is_longest(message),
)
def clear_line(message: Message) -> Iterator[Problem]:
    if (route_end := _signal_that_may_clear(message)) is None:
        return
    end = float(route_end.way.length)
    renewal = next((seen for seen in groups_on_route(message) if _extends(seen, end)), None)
    if renewal and (told := first_indication(message)) and told.at < renewal.distance:
        text = phrase(
            "with the line clear, {train} at {speed} is told to brake for {signal} before"
            " group {name} extends its authority",
            train=told.train,
            speed=speed(told.kmh),
            signal=route_end.located,
            name=renewal.group.name,
        )
        found = phrase("{length} before the signal", length=length(end - told.at))
        yield Problem(text, found, at_most(length(end - renewal.distance)))


@rule(
    "INFILL-PLACE",
    "The first infill group of a signal lies before the place where a train of the `trains` sheet"
    " is told to brake for that signal.",
    source="Subset-026 3.9.1.1, 3.13.9.3.6",
    severity="warning",
    packets=(12,),
    when=_is_for_trains,
)
def infill_place(message: Message) -> Iterator[Problem]:
    """Judge an infill group by the authority that ends at its signal, from the one before."""
    if (route_end := _signal_that_may_clear(message)) is None:
        return
    end, route = float(route_end.way.length), groups_on_route(message)
    first = next((seen for seen in route if _extends(seen, end)), None)
    if first is None or any(s.is_main_signal for s in route if s.distance <= first.distance):
        return
    if any(
        s.is_main_signal and s.group.located is not route_end.located
        for s in route
        if s.distance < end
    ):
        return  # It is an earlier signal's infill.
    if (told := first_indication(message)) and told.at < first.distance:
        text = phrase(
            "{train} at {speed} is told to brake for {signal} before it",
            train=told.train,
            speed=speed(told.kmh),
            signal=route_end.located,
        )
        expected = at_least(length(math.ceil(end - told.at)))
        found = phrase("{length} before the signal", length=length(end - first.distance))
        yield Problem(text, found, expected, place=first.group.where)
