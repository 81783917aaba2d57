"""Great Britain. Reversing areas are allowed, so there is no rule on them."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.information.reading import radio_information
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import (
    announced_order,
    first_level,
    has_on_sight,
    has_shunting,
    immediate_order,
    mode_areas,
    stops_shunting,
    stops_staff_responsible,
)
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import uncovered
from etcs_codec.rules.geometry.groups import groups_before, groups_until
from etcs_codec.rules.geometry.transitions import groups_to_border, is_border
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON
from etcs_codec.rules.wording import NONE, at_most, packet_named, speed

_ON_SIGHT_KMH = 40


@rule(
    "GB-ON-SIGHT",
    "On Sight is at most 40 km/h, by its own speed or by the national value.",
    source=NATIONAL_COMPARISON,
    when=lambda message: has_on_sight(message) or 3 in message.numbers,
)
def on_sight(message: Message) -> Iterator[Problem]:
    values = (part.national_values for part in message.parts)
    speeds: list[tuple[str, float | None]] = [("V_NVONSIGHT", v.V_NVONSIGHT) for v in values if v]
    speeds += [("V_MAMODE", area.kmh) for area in mode_areas(message, "on sight")]
    for name, kmh in speeds:
        if kmh is not None and kmh > _ON_SIGHT_KMH:
            text = phrase("On Sight is too fast by {name}", name=name)
            yield Problem(text, speed(kmh), at_most(speed(_ON_SIGHT_KMH)))
    if ("V_MAMODE", None) in speeds and not message.context.carrying(3):
        raise NotChecked(phrase("needs the national values, packet 3"))


@rule(
    "GB-SHUNTING",
    "Where Shunting is ordered, packet 132 guards the area's limits.",
    source=NATIONAL_COMPARISON,
    when=has_shunting,
)
def shunting(message: Message) -> Iterator[Problem]:
    ahead = groups_until(message.need_group(), message.direction, lambda seen: False)
    messages = (other for seen in ahead for other in seen.messages)
    if not any(map(stops_shunting, messages)):
        message.context.need_every_telegram()
        yield Problem(
            phrase("no group ahead stops shunting"), NONE, phrase("packet 132, Q_ASPECT 0")
        )


@rule(
    "GB-STAFF-RESPONSIBLE",
    "Staff Responsible is limited by a distance, by a list of groups or by packet 137.",
    source=NATIONAL_COMPARISON,
    severity="warning",
    when=lambda message: message.passage.radio and message.passage.radio.header.NID_MESSAGE == 2,
)
def staff_responsible(message: Message) -> Iterator[Problem]:
    radio, context = message.passage.radio, message.context
    assert radio is not None
    if radio_information(radio).staff_responsible_length != math.inf or radio.packets:
        return
    if not any(stops_staff_responsible(other) for other, _ in context.carrying(137)):
        if not context.groups:
            raise NotChecked(phrase("needs the balise groups, which may send packet 137"))
        text = phrase("nothing in the input limits the run in Staff Responsible")
        yield Problem(
            text, phrase("an infinite D_SR"), phrase("a distance, packet 63 or packet 137")
        )


@rule(
    "GB-AUTHORITY",
    "An authority comes with the speed and gradient that Full Supervision needs.",
    source=NATIONAL_COMPARISON,
    packets=(12, 15),
)
def authority(message: Message) -> Iterator[Problem]:
    yield from uncovered(message, "speeds", if_left_out="error")
    yield from uncovered(message, "gradients", if_left_out="error")


@rule(
    "GB-TRANSITION",
    "A transition is ordered at the border, with distance 0.",
    source=NATIONAL_COMPARISON,
    packets=(41,),
)
def transition(message: Message) -> Iterator[Problem]:
    if (order := immediate_order(message)) and order.border_m is None:
        yield Problem(phrase("the order has no distance in D_LEVELTR"), phrase("now"), 0)
    announced = announced_order(message)
    if announced and not any(map(is_border, groups_to_border(message, announced))):
        message.context.need_every_telegram()
        yield Problem(phrase("no group orders the announced transition"), NONE, phrase("an order"))


@rule(
    "GB-ANNOUNCEMENT",
    "Every transition is announced. To level 2, packets 45 and 42 come first.",
    source=NATIONAL_COMPARISON,
    when=immediate_order,
)
def announcement(message: Message) -> Iterator[Problem]:
    origin = message.need_group().place(message.direction)
    behind = groups_before(message.context, origin, lambda seen: False)
    earlier = [other for seen in behind for other in seen.messages]
    if not earlier:
        raise NotChecked(phrase("the track before the transition is not described"))
    message.context.need_every_telegram()
    order = immediate_order(message)
    assert order is not None
    level = first_level(order)
    for number in (45, 42) if level == "2" else ():
        if not any(number in other.numbers for other in earlier):
            yield Problem(
                phrase("no group before level 2 sends packet {number}", number=number),
                NONE,
                packet_named(number),
            )
    if not any(each and first_level(each) == level for each in map(announced_order, earlier)):
        if any(42 in other.numbers for other in earlier):
            raise NotChecked(phrase("an RBC may announce the transition"))
        yield Problem(
            phrase("the transition to level {level} is not announced", level=level),
            NONE,
            phrase("an announcement"),
        )
