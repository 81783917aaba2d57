"""Great Britain. Reversing areas are allowed, so there is no rule on them."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import uncovered
from etcs_codec.rules.geometry.groups import groups_before, groups_until
from etcs_codec.rules.geometry.transitions import announcements, groups_to_border, is_border, orders
from etcs_codec.rules.modes import NATIONAL_SPEED, areas, has_on_sight, has_shunting
from etcs_codec.rules.packets import ON_SIGHT, levels_of, speed
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON

_ON_SIGHT_KMH = 40
_INFINITE = 32767


@rule(
    "GB-ON-SIGHT",
    "On Sight is at most 40 km/h, by its own speed or by the national value.",
    source=NATIONAL_COMPARISON,
    when=lambda message: has_on_sight(message) or 3 in message.numbers,
)
def on_sight(message: Message) -> Iterator[Problem]:
    steps = [("V_NVONSIGHT", packet.V_NVONSIGHT) for packet in message.packets(3)]
    steps += [("V_MAMODE", area.V_MAMODE) for _, area in areas(message, ON_SIGHT)]
    for name, raw in steps:
        if raw != NATIONAL_SPEED and raw * 5 > _ON_SIGHT_KMH:
            expected = f"at most {speed(_ON_SIGHT_KMH)}"
            yield Problem(
                phrase("On Sight is too fast by {name}", name=name), speed(raw * 5), expected
            )
    if ("V_MAMODE", NATIONAL_SPEED) in steps and not message.context.carrying(3):
        raise NotChecked("needs the national values, packet 3")


@rule(
    "GB-SHUNTING",
    "Where Shunting is ordered, packet 132 guards the area's limits.",
    source=NATIONAL_COMPARISON,
    when=has_shunting,
)
def shunting(message: Message) -> Iterator[Problem]:
    ahead = groups_until(message.need_group(), message.direction, lambda seen: False)
    messages = (other for seen in ahead for other in seen.messages)
    if all(packet.Q_ASPECT for other in messages for packet in other.packets(132)):
        message.context.need_every_telegram()
        yield Problem(phrase("no group ahead stops shunting"), "none", "packet 132, Q_ASPECT 0")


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
    if radio.header.D_SR != _INFINITE or radio.packets:
        return
    if all(packet.Q_SRSTOP for _, packet in context.carrying(137)):
        if not context.groups:
            raise NotChecked("needs the balise groups, which may send packet 137")
        text = phrase("nothing in the input limits the run in Staff Responsible")
        yield Problem(text, "an infinite D_SR", "a distance, packet 63 or packet 137")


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
    if any(order.D_LEVELTR for order in orders(message)):
        yield Problem(phrase("the order has no distance in D_LEVELTR"), "now", 0)
    for packet in announcements(message):
        if not any(map(is_border, groups_to_border(message, packet))):
            message.context.need_every_telegram()
            yield Problem(phrase("no group orders the announced transition"), "none", "an order")


@rule(
    "GB-ANNOUNCEMENT",
    "Every transition is announced. To level 2, packets 45 and 42 come first.",
    source=NATIONAL_COMPARISON,
    when=orders,
)
def announcement(message: Message) -> Iterator[Problem]:
    origin = message.need_group().place(message.direction)
    behind = groups_before(message.context, origin, lambda seen: False)
    earlier = [other for seen in behind for other in seen.messages]
    if not earlier:
        raise NotChecked("the track before the transition is not described")
    message.context.need_every_telegram()
    level = levels_of(orders(message)[0])[0]
    for number in (45, 42) if level == "2" else ():
        if not any(number in other.numbers for other in earlier):
            yield Problem(
                phrase("no group before level 2 sends packet {number}", number=number),
                "none",
                f"packet {number}",
            )
    if not any(
        levels_of(packet)[0] == level for other in earlier for packet in announcements(other)
    ):
        if any(42 in other.numbers for other in earlier):
            raise NotChecked("an RBC may announce the transition")
        yield Problem(
            phrase("the transition to level {level} is not announced", level=level),
            "none",
            "an announcement",
        )
