"""Against the line: levels, their borders, and the RBCs of level 2."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial

from etcs_codec.information.records import LevelOrder, Rbc
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import (
    announced_order,
    called_rbc,
    first_level,
    immediate_order,
    level_names,
    own,
    step_m,
)
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.groups import (
    MetGroup,
    first_signals,
    groups_until,
    is_always_met,
    seen_as,
)
from etcs_codec.rules.geometry.line import (
    Area,
    Border,
    area_beyond,
    areas_within,
    borders,
    line_speed,
    parameters,
    track_place,
)
from etcs_codec.rules.geometry.national import REACTIONS, national_values
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.geometry.transitions import (
    NEAR_BORDER_M,
    areas_meant,
    groups_to_border,
    is_border,
    is_marked,
    lists_the_levels,
)
from etcs_codec.rules.rule import Problem, Severity, rule
from etcs_codec.rules.wording import (
    NONE,
    at_least,
    length,
    listed,
    no_packet,
    packet_named,
    trains_in,
)
from etcs_codec.track.rails.walking import ahead

_FURTHEST_CALL_M = Decimal(30_000)  # How long before its area a train may call an RBC.
_SET_UP_S = 40  # Our default, for a plan that has no `connection_s` or `registration_s`.
_NO_ROOM_M = 500  # So near an open end, the groups before a border may lie beyond the data.
_NO_REACTION = REACTIONS.index("no reaction")


def _by_balise(message: Message) -> bool:
    return message.medium != "radio"


@rule(
    "LEVEL-ORDER",
    "Packets 41 and 46 list their area's levels and national systems, by priority. No transition"
    " comes before its border, or before a main signal of the old level.",
    source="Subset-026 5.10.1.2, 5.10.2.2, 5.10.2.3, 5.10.3.14; Subset-040 6.2.1.3",
    packets=(41, 46),
    when=_by_balise,
    needs=Context.need_plan,
)
def level_order(message: Message) -> Iterator[Problem]:
    said = message.parts[0]
    conditional = LevelOrder(None, said.conditional_levels) if said.conditional_levels else None
    for order in filter(None, (said.level_order, conditional)):
        areas = areas_meant(message, order)
        if not any(lists_the_levels(order.levels, area) for area in areas):
            text = phrase("the levels are not those of the line")
            yield Problem(text, listed(level_names(order.levels)), listed(areas[-1].levels))
        elif not order.border_m:
            yield from _before_a_signal(message, order)
        if order.border_m:
            yield from _too_early(message, order, order.border_m)


def _before_a_signal(message: Message, order: LevelOrder) -> Iterator[Problem]:
    """An order near a border that takes a train out of the level of a signal on the way there."""
    context, own_group = message.context, MetGroup(message.need_group(), 0, message.direction)

    def is_beyond(seen: MetGroup) -> bool:
        return is_border(seen) or seen.distance > NEAR_BORDER_M

    onward = groups_until(own_group.group, message.direction, is_beyond)
    for seen in (own_group, *(each for each in onward if not is_beyond(each))):
        if not (seen.is_main_signal and (signal := seen.group.located)):
            continue
        # A signal on the border belongs to both areas.
        sides = [area_beyond(context, place) for place in (signal.place, signal.place.turned)]
        is_before = not lists_the_levels(order.levels, area_beyond(context, own_group.place))
        if is_before and not any(first_level(order) in area.levels for area in sides):
            text = phrase("the level changes before {signal}", signal=signal)
            yield Problem(text, listed(level_names(order.levels)), listed(sides[0].levels))


def _too_early(message: Message, order: LevelOrder, border_m: float) -> Iterator[Problem]:
    announced, levels = border_m + step_m(message, 41), level_names(order.levels)
    start, reach = message.need_group().place(message.direction), exact(announced)
    ends = (part.place(reach) for part in ahead(start, reach, routed=True) if part.end == reach)
    if any(not lists_the_levels(order.levels, area_beyond(message.context, end)) for end in ends):
        ordering = [
            seen.distance
            for seen in groups_to_border(message, order)
            if any(
                o and level_names(o.levels) == levels for o in map(immediate_order, seen.messages)
            )
        ]
        if ordering and announced < min(ordering):
            text = phrase("the announced transition lies before its border")
            yield Problem(text, length(border_m), at_least(length(min(ordering))))


def _orders(area: Area, message: Message) -> bool:
    order = immediate_order(message)
    lists = (order.levels if order else (), own(message).conditional_levels)
    return any(lists_the_levels(levels, area) for levels in lists)


def _announces(area: Area, seen: MetGroup) -> bool:
    announced = map(announced_order, seen.messages)
    return any(order and lists_the_levels(order.levels, area) for order in announced)


def _hands_over(area: Area, message: Message) -> bool:
    order = own(message).handover
    return order is not None and not order.border_m and area.rbc in (None, order.rbc.nid_rbc)


@rule(
    "LEVEL-BORDER",
    "At each border, a group orders the new levels or the new RBC. A border into level 2 or into a"
    " national system is announced, unless an RBC can do so. From an end of the"
    " line, levels come by the first main signal.",
    source="Subset-026 5.10.1.1, 5.10.1.4, 3.15.1.3",
    on="input",
    needs=Context.need_plan,
)
def level_border(context: Context) -> Iterator[Problem]:
    for group in first_signals(context):
        if not is_always_met(
            context, group.place(), lambda seen: all(map(immediate_order, seen.messages))
        ):
            text = phrase("a train can come here in any level that its driver chose")
            yield Problem(text, no_packet(41), packet_named(41), place=group.where)
    for border in borders(context):
        (place, before, after), where = border, track_place(context, border.place)
        trains = trains_in(place.label_beyond.direction)
        if before.levels != after.levels:
            expected = phrase("packet 41 with {listed}", listed=listed(after.levels))
            if not is_marked(context, border, partial(_orders, after)):
                yield Problem(
                    phrase("no group orders the levels for {trains}", trains=trains),
                    NONE,
                    expected,
                    place=where,
                )
            is_due = (
                after.levels[0] not in ("0", "1", before.levels[0]) and "2" not in before.levels
            )
            if is_due and not is_always_met(
                context, place, partial(_announces, after), open_within_m=_NO_ROOM_M
            ):
                text = phrase("no group announces the levels to {trains}", trains=trains)
                yield Problem(text, NONE, expected, place=where)
        is_handover = "2" in before.levels and "2" in after.levels and before.rbc != after.rbc
        if is_handover and not is_marked(context, border, partial(_hands_over, after)):
            text = phrase("no group hands {trains} over to the next RBC", trains=trains)
            yield Problem(
                text, NONE, phrase("packet 131 with NID_RBC {rbc}", rbc=after.rbc), place=where
            )


def _digits(number: str | None) -> str:
    """A telephone number or a network's identity, as it is compared."""
    return number.lstrip("0") if number and number.isalnum() else ""


def _names(area: Area, country: int, rbc: Rbc) -> bool:
    is_number = area.rbc_number is None or _digits(rbc.number) == _digits(area.rbc_number)
    return is_number and (area.rbc is None or (country, area.rbc) == (rbc.country, rbc.nid_rbc))


@rule(
    "RADIO-CONTACT",
    "Packets 42 and 131 name an RBC that lies ahead, with its number, and packet 45 the line's"
    " network. No session is ended where level 2 goes on.",
    source="Subset-026 3.5.3, 3.5.5, 3.5.6",
    packets=(42, 45, 131),
    when=_by_balise,
    needs=Context.need_plan,
)
def radio_contact(message: Message) -> Iterator[Problem]:
    context, start = message.context, message.need_group().place(message.direction)
    line, said = context.need_plan().line, message.parts[0]
    if said.session and not said.session.establish:
        near = areas_within(context, start, NEAR_BORDER_M)
        if all("2" in area.levels and _names(area, line.nid_c, said.session.rbc) for area in near):
            yield Problem(phrase("the session is ended within level 2"), "Q_RBC 0", "Q_RBC 1")
    named = {42: called_rbc(message), 131: said.handover.rbc if said.handover else None}
    for number, rbc in ((number, rbc) for number, rbc in named.items() if rbc):
        areas = [a for a in areas_within(context, start, _FURTHEST_CALL_M) if "2" in a.levels]
        if areas and not any(_names(area, line.nid_c, rbc) for area in areas):
            found = phrase(
                "RBC {country}/{rbc}, number {number}",
                country=rbc.country,
                rbc=rbc.nid_rbc,
                number=_digits(rbc.number) or NONE,
            )
            expected = phrase(
                "RBC {country}/{rbc}, number {number}",
                country=line.nid_c,
                rbc=areas[0].rbc,
                number=areas[0].rbc_number or phrase("any"),
            )
            text = phrase("packet {packet} names no RBC ahead", packet=number)
            yield Problem(text, found, expected)
    if said.network and line.radio_network:
        network = _digits(said.network.nid_mn)
        if network != _digits(line.radio_network):
            yield Problem(phrase("packet 45 names another network"), network, line.radio_network)


def _calls(area: Area, message: Message) -> bool:
    rbc = called_rbc(message)
    return rbc is not None and area.rbc in (None, rbc.nid_rbc)


@rule(
    "RADIO-ENTRY",
    "Before level 2, groups send packet 45 and order the session. It is a warning if that leaves no"
    " time to connect, if the line names no network, or if radio silence has no limit.",
    source="Subset-026 5.10.3.1.1, 5.10.3.2.1, 3.5.6, 3.16.3.4.1.1",
    on="input",
    when=lambda context: context.plan is None or any(map(_enters_level_2, borders(context))),
    needs=Context.need_plan,
)
def radio_entry(context: Context) -> Iterator[Problem]:
    for border in filter(_enters_level_2, borders(context)):
        yield from _connecting(context, border)
    values = national_values(context)
    if math.isinf(values["T_NVCONTACT"]) or values["M_NVCONTACT"] == _NO_REACTION:
        found = (
            phrase("T_NVCONTACT infinite") if math.isinf(values["T_NVCONTACT"]) else "M_NVCONTACT 2"
        )
        text = phrase("a train that enters level 2 and hears no RBC is never braked for that")
        yield Problem(text, found, phrase("a time and a reaction"), severity="warning")


@rule(
    "RADIO-START",
    "Where missions start in level 2, and by the first main signal from an end of the line, a group"
    " orders the session.",
    source="Subset-026 3.5.3.4",
    on="input",
    when=lambda context: (
        context.plan is None or any(group.level == 2 for group in context.plan.groups)
    ),
    needs=Context.need_plan,
)
def radio_start(context: Context) -> Iterator[Problem]:
    starts = [
        each for each in context.design_groups if each.planned and each.planned.role == "start"
    ]
    for group in (*starts, *first_signals(context)):
        area = area_beyond(context, group.located.place if group.located else group.place())
        if "2" in area.levels and not is_always_met(context, group.place(), _gives_session):
            text = phrase("a train can come here in level 2 with no order to call its RBC")
            yield Problem(text, no_packet(42), packet_named(42), place=group.where)


def _gives_session(seen: MetGroup) -> bool:
    return all(map(called_rbc, seen.messages))


def _enters_level_2(border: Border) -> bool:
    return "2" in border.after.levels and "2" not in border.before.levels


def _connecting(context: Context, border: Border) -> Iterator[Problem]:
    connection_s = parameters(context).get("connection_s", _SET_UP_S)
    registration_s = parameters(context).get("registration_s", _SET_UP_S)
    place, calls = track_place(context, border.place), partial(_calls, border.after)
    trains = trains_in(border.place.label_beyond.direction)
    before = partial(is_always_met, context, border.place, open_within_m=_NO_ROOM_M)

    def names(message: Message) -> bool:
        session = own(message).session
        return session is not None and border.after.rbc in (None, session.rbc.nid_rbc)

    def registers(message: Message) -> bool:
        return 45 in message.numbers

    def too_late(tells: Callable[[Message], bool], seconds: float, to: str) -> Iterator[Problem]:
        def is_in_time(seen: MetGroup) -> bool:
            kmh = min(line_speed(context, at) for at in (border.place, seen.place))
            return all(map(tells, seen.messages)) and seen.distance >= kmh / 3.6 * seconds

        if not before(is_in_time, open_within_m=math.inf):
            text = phrase("{trains} are told to {to} too late to connect", trains=trains, to=to)
            expected = phrase("{seconds} s before the border", seconds=f"{seconds:g}")
            yield Problem(
                text,
                phrase("under {seconds} s", seconds=f"{seconds:g}"),
                expected,
                severity="warning",
                place=place,
            )

    if not (
        before(lambda seen: all(map(calls, seen.messages))) or is_marked(context, border, calls)
    ):
        yield Problem(
            phrase("no group tells {trains} to call the RBC", trains=trains),
            NONE,
            packet_named(42),
            place=place,
        )
    else:
        yield from too_late(calls, connection_s, phrase("call the RBC"))
    told, _ = context.placed.last_behind(
        border.place, accepts=lambda met: any(map(names, seen_as(met).messages)), routed=True
    )
    for seen in (each for each in map(seen_as, told) if not any(map(calls, each.messages))):
        text = phrase(
            "group {name} ends the session that {trains} need at the border",
            name=seen.group.name,
            trains=trains,
        )
        yield Problem(text, "Q_RBC 0", "Q_RBC 1", place=place)
    if before(lambda seen: all(map(registers, seen.messages))):
        yield from too_late(registers, registration_s + connection_s, phrase("register"))
    else:
        text = phrase("no group tells {trains} to register with the network", trains=trains)
        severity: Severity = "error" if context.need_plan().line.radio_network else "warning"
        yield Problem(text, NONE, packet_named(45), severity=severity, place=place)
