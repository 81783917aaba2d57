"""Against the line: how far an authority leads, and in which mode."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.information.profiles import covered_to
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import mode_areas, trips
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.blocks import room_beyond, route_end_of, signals_passed
from etcs_codec.rules.geometry.line import parameters
from etcs_codec.rules.geometry.national import national_values
from etcs_codec.rules.geometry.routes import HAIR_M, reference_of
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import NONE, at_most, length, packet_named, speed

_TIME_OUTS = ("section_timer_s", "overlap_timer_s")
_MODE_SPEEDS = {"on sight": "V_NVONSIGHT", "shunting": "V_NVSHUNT"}


def _proceeds(message: Message) -> bool:
    setting = message.setting
    return setting is not None and setting.aspect == "proceed" and not setting.any_route


@rule(
    "CASE-ROUTE",
    "The route of each case lies on the rails, and is one that its signals have. The case names"
    " every main signal that it passes.",
    source="Subset-026 3.8.1.1 a",
    on="case",
    when=lambda message: _proceeds(message) and message.context.plan,
)
def case_route(message: Message) -> Iterator[Problem]:
    setting = message.setting
    assert setting is not None
    assert setting.planned is not None
    if message.route is None:
        yield Problem(
            phrase("the rails have no such way from the group"),
            phrase("no way"),
            phrase("the case's route"),
        )
    for passed in signals_passed(message):
        if passed.block is None:
            text = phrase(
                "{signal} has no such route in mode {mode}",
                signal=passed.located,
                mode=term(setting.mode),
            )
            yield Problem(
                text,
                phrase("on for {length}", length=length(passed.end - passed.start)),
                phrase("one of its routes"),
            )
        if passed.located.signal.is_main and passed.located.number not in setting.planned.signals:
            text = phrase(
                "the route passes {signal}, which the case does not need open",
                signal=passed.located,
            )
            yield Problem(text, phrase("not among its signals"), phrase("among them"))


@rule(
    "AUTHORITY-END",
    "An authority ends at speed 0, and no later than the route of its case.",
    source="Subset-026 3.8.1.1 a, b",
    packets=(12,),
    when=lambda message: _proceeds(message) or (message.medium != "radio" and _is_unknown(message)),
    needs=Context.need_geometry,
)
def authority_end(message: Message) -> Iterator[Problem]:
    for index, part in enumerate(message.parts):
        if (given := part.authority) is None:
            continue
        if (route_end := route_end_of(message, index)) is None:
            raise NotChecked(phrase("needs to know the route that each telegram is sent for"))
        where: object = phrase("its route")
        if message.context.plan:
            where = route_end.located or phrase(
                "the end of the track at {km}", km=route_end.way.end.label
            )
        if given.end_m > route_end.length + HAIR_M:
            expected = at_most(length(route_end.length))
            yield Problem(
                phrase("the authority leads past {where}", where=where),
                length(given.end_m),
                expected,
            )
        # A limit of authority short of the end still lets the train run on.
        if given.end_kmh and (message.context.plan or 41 not in message.numbers):
            text = phrase("the authority does not stop the train before {where}", where=where)
            yield Problem(text, phrase("it ends at {speed}", speed=speed(given.end_kmh)), speed(0))


def _is_unknown(message: Message) -> bool:
    """Whether nothing tells what a message is sent for."""
    setting = message.passage.setting
    return message.context.plan is None and (setting is None or setting.aspect is None)


@rule(
    "AUTHORITY-SOURCE",
    "An authority is sent only for a route that is set. A fixed balise cannot know that, and a"
    " group's cases do not hold for trains that pass it the other way.",
    source="Subset-026 3.8.1.1 a, 5.10.3.3.1",
    packets=(12,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def authority_source(message: Message) -> Iterator[Problem]:
    own = message.parts[0]
    if any(p.authority and (p.authority.main_kmh or p is not own) for p in message.parts):
        planned, setting = message.planned, message.setting
        if planned is None or setting is None:
            text = phrase("the group gives an authority to trains that run against it")
            yield Problem(text, phrase("packet 12 for them"), NONE)
        elif setting.aspect == "fixed" or setting.any_route:
            text = phrase(
                "an authority is sent whatever route is set, even to a train that has none"
            )
            yield Problem(
                text,
                phrase("packet 12 in the case {name}", name=setting.name),
                phrase("a case for each route"),
            )


@rule(
    "OPEN-SIGNAL",
    "Each route of a level 1 signal has an authority that lets the train pass: as infill before"
    " the signal, and not as infill at it.",
    source="Subset-026 3.8.4.6.3, 3.11.6.4",
    on="case",
    when=lambda message: message.route and message.context.plan,
)
def open_signal(message: Message) -> Iterator[Problem]:
    assert message.planned is not None
    as_infill = message.planned.role in ("infill", "distant")
    expected = (
        phrase("packet 12 after packet 136")
        if as_infill
        else phrase("packet 12 before any packet 136")
    )
    if not message.packets(12, infill=as_infill):
        message.need_whole()
        yield Problem(phrase("the aspect has no authority"), NONE, expected)
    elif message.packets(12, infill=not as_infill):
        yield Problem(phrase("the aspect has a second authority"), phrase("two"), expected)
    elif not as_infill and trips(message):
        yield Problem(phrase("an open signal trips the train"), "V_MAIN 0", phrase("a speed"))


@rule(
    "DANGER-POINT",
    "The danger point and the overlap lie within those that the line states. Where it states none,"
    " they lie before the first fouling point, facing points, level crossing or end of track,"
    " and any length is a warning.",
    source="Subset-026 3.8.1.1 c, d",
    packets=(12,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def danger_point(message: Message) -> Iterator[Problem]:
    for index, part in enumerate(message.parts):
        given = part.authority
        if given is None or given.supervised_m == given.end_m or not (given.main_kmh or index):
            continue
        if (route_end := route_end_of(message, index)) is None:
            continue
        for name, at in (("danger point", given.danger_point_m), ("overlap", given.overlap_m)):
            room = room_beyond(message.context, route_end, with_overlap=name == "overlap")
            if at is None or at <= max(given.end_m, route_end.length + HAIR_M):
                continue
            found = length(at - given.end_m)
            if at > route_end.length + room.metres + HAIR_M:
                expected = at_most(length(max(route_end.length + room.metres - given.end_m, 0)))
                yield Problem(
                    phrase("the {name} lies beyond {limit}", name=term(name), limit=room.limit),
                    found,
                    expected,
                )
            elif not route_end.states_room:
                text = phrase(
                    "the {name} lies beyond the signal, where the line states none", name=term(name)
                )
                yield Problem(text, found, phrase("0 m, or danger_point_m"), severity="warning")


@rule(
    "AUTHORITY-TIMER",
    "Where the plan's parameters give sections or overlaps a time-out, each has one that is no"
    " longer. The first of several sections may go without.",
    source="Subset-026 3.8.1.1 f, 3.8.4.2, 3.8.4.4",
    packets=(12,),
    when=lambda message: (
        message.context.plan and any(map(parameters(message.context).get, _TIME_OUTS))
    ),
)
def authority_timer(message: Message) -> Iterator[Problem]:
    section_s, overlap_s = (parameters(message.context).get(key, 0) for key in _TIME_OUTS)
    for given in (part.authority for part in message.parts if part.authority):
        # With V_MAIN 0, only infill is taken as an authority.
        is_taken = given.main_kmh or given is not message.parts[0].authority
        if overlap_s and is_taken and given.overlap_m is not None:
            seconds = given.overlap_timer.seconds if given.overlap_timer else math.inf
            yield from _valid_too_long(phrase("the overlap is valid too long"), seconds, overlap_s)
        if not (section_s and message.route):
            continue
        timers = {timer.section_end_m: timer.seconds for timer in given.section_timers}
        # Of several sections, the first may only lead from the group to its signal.
        sections = given.section_ends_m[1:] or given.section_ends_m
        longest = max(timers.get(end, math.inf) for end in sections)
        yield from _valid_too_long(phrase("the authority is valid too long"), longest, section_s)


def _valid_too_long(text: str, seconds: float, most: float) -> Iterator[Problem]:
    if seconds > most:
        found = phrase("no time-out") if math.isinf(seconds) else f"{seconds:g} s"
        yield Problem(text, found, at_most(f"{most:g} s"))


@rule(
    "ROUTE-MODE",
    "An On Sight or Shunting route has that mode profile from its signal on, at no more than the"
    " route's speed or else the national one. Any other route has no Shunting profile.",
    source="Subset-026 3.12.4.1, 3.12.4.2",
    packets=(12,),
    when=lambda message: message.route and message.context.plan,
)
def route_mode(message: Message) -> Iterator[Problem]:
    assert message.setting is not None
    mode, first = message.setting.mode, next(iter(signals_passed(message)), None)
    for part in message.parts:
        if (given := part.authority) is None:
            continue
        if mode != "shunting" and any(area.mode == "shunting" for area in part.modes):
            yield Problem(
                phrase("a train route orders Shunting"),
                phrase("shunting"),
                phrase("mode {mode}", mode=term(mode)),
            )
        if mode == "full" or first is None:
            continue
        start = max(first.start - reference_of(message, part).distance, 0)
        areas = [area for area in part.modes if area.mode == mode]
        if not any(area.start_m <= start + HAIR_M for area in areas):
            message.need_whole()
            found = (
                phrase("from {length}", length=length(areas[0].start_m))
                if areas
                else phrase("no such profile")
            )
            text = phrase("the train passes {signal} in Full Supervision", signal=first.located)
            yield Problem(
                text, found, phrase("{mode} from {length}", mode=term(mode), length=length(start))
            )
        # Shunting, once entered, does not end with its profile.
        elif mode == "on sight" and (end := covered_to(areas, start + HAIR_M)) < given.end_m:
            yield Problem(
                phrase("On Sight ends before the route"), length(end), length(given.end_m)
            )
        own = first.row.speed_kmh if first.row else None
        most = national_values(message.context)[_MODE_SPEEDS[mode]] if own is None else float(own)
        for kmh in (area.kmh for area in areas if area.kmh is not None and area.kmh > most):
            text = phrase("the profile of mode {mode} is too fast", mode=term(mode))
            yield Problem(text, speed(kmh), at_most(speed(most)))


def _unstated(message: Message) -> dict[int, str]:
    """What a message orders that no sheet of a line can ask for, by its packet."""
    found: dict[int, str] = {}
    if any(packet.Q_VBCO for packet in message.packets(6)):
        found[6] = phrase("a virtual balise cover")
    if mode_areas(message, "limited supervision"):
        found[80] = phrase("Limited Supervision")
    if 138 in message.numbers:
        found[138] = phrase("a reversing area")
    return found


@rule(
    "UNSTATED-ORDER",
    "No group orders Limited Supervision, reversing or a virtual balise cover, which a line cannot"
    " state.",
    source="Subset-026 3.12.4, 3.15.4, 3.15.9",
    severity="warning",
    packets=(6, 80, 138),
    when=lambda message: message.context.plan,
)
def unstated_order(message: Message) -> Iterator[Problem]:
    for number, what in _unstated(message).items():
        text = phrase("the group orders {what}, which the line cannot vouch for", what=what)
        yield Problem(text, packet_named(number), NONE)
