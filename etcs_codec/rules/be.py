"""Belgium, level 1."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.information.records import LevelOrder, ModeStretch
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import (
    announced_order,
    first_level,
    has_on_sight,
    has_shunting,
    immediate_order,
    level_names,
    mode_areas,
    not_used,
    shortest_time_out_s,
)
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import authorities, distance_to, uncovered
from etcs_codec.rules.geometry.blocks import blocks_from
from etcs_codec.rules.geometry.groups import MetGroup, next_groups
from etcs_codec.rules.geometry.line import areas_within, levels_at
from etcs_codec.rules.geometry.linking import MOST_LINKS, followed_links
from etcs_codec.rules.geometry.routes import groups_on_route, signals_ahead
from etcs_codec.rules.geometry.transitions import NEAR_BORDER_M, distance_to_order, off_formula
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON
from etcs_codec.rules.wording import at_most, length, listed, no_packet, packet_named, speed

_LONGEST_VALIDITY_S = 600
_ROUNDING_M = 10
_LEAVING_LEVEL_1 = ["STM 28", "STM 7", "STM 5", "STM 18", "STM 8", "0"]
_FACTOR, _MARGIN_M = 1.05, 10


def _at_once(area: ModeStretch, mode: str) -> Iterator[Problem]:
    """The mode starts at the group, needs no acknowledgement before, and has the national speed."""
    for name, metres in (("D_MAMODE", area.start_m), ("L_ACKMAMODE", area.acknowledgement_length)):
        if metres:
            text = phrase("{mode} has the wrong {name}", mode=mode, name=name)
            yield Problem(text, length(metres), "0 m")
    if area.kmh is not None:
        text = phrase("{mode} has the wrong {name}", mode=mode, name="V_MAMODE")
        yield Problem(text, speed(area.kmh), phrase("national value"))


@rule(
    "BE-ON-SIGHT",
    "On Sight has D_MAMODE 0, L_ACKMAMODE 0 and the national speed, and is never infill.",
    source=NATIONAL_COMPARISON,
    when=has_on_sight,
)
def on_sight(message: Message) -> Iterator[Problem]:
    for area in mode_areas(message, "on sight"):
        yield from _at_once(area, phrase("On Sight"))
    if mode_areas(message, "on sight", infill=True):
        yield Problem(
            phrase("On Sight is sent as infill"),
            phrase("after packet 136"),
            phrase("at the main signal"),
        )


@rule(
    "BE-ON-SIGHT-PLACE",
    "On Sight comes only at a main signal or at a transition to level 1.",
    source=NATIONAL_COMPARISON,
    when=lambda message: mode_areas(message, "on sight", infill=False),
)
def on_sight_place(message: Message) -> Iterator[Problem]:
    if (order := immediate_order(message)) and not _leaves_level_1(order):
        return
    if message.planned is None:
        raise NotChecked(phrase("needs a plan, which tells the groups at main signals"))
    if message.planned.role != "signal":
        found = phrase("the group's role is {role}", role=term(message.planned.role))
        yield Problem(
            phrase("On Sight is sent away from a main signal"), found, phrase("at the main signal")
        )


@rule(
    "BE-ON-SIGHT-LENGTH",
    "L_MAMODE of On Sight runs from balise 0 to a signal.",
    source=NATIONAL_COMPARISON,
    when=lambda message: mode_areas(message, "on sight", infill=False),
)
def on_sight_length(message: Message) -> Iterator[Problem]:
    origin = message.need_group().place(message.direction)
    for area in (area for area in message.parts[0].modes if area.mode == "on sight"):
        limit = min(area.end_m, 100_000) + _ROUNDING_M
        signals = signals_ahead(message.context, origin, limit)
        ends = [*signals, float(message.route.length)] if message.route else signals
        if not any(abs(end - area.end_m) <= _ROUNDING_M for end in ends):
            yield Problem(
                phrase("On Sight ends at no signal"),
                length(area.end_m),
                phrase("the first stop signal"),
            )


@rule(
    "BE-SHUNTING",
    "Shunting has D_MAMODE 0, L_ACKMAMODE 0, an infinite length and the national speed, and no"
    " packet 49.",
    source=NATIONAL_COMPARISON,
    when=lambda message: has_shunting(message) or 49 in message.numbers,
)
def shunting(message: Message) -> Iterator[Problem]:
    for area in mode_areas(message, "shunting"):
        yield from _at_once(area, phrase("Shunting"))
        if area.end_m < math.inf:
            found = length(area.end_m - area.start_m)
            yield Problem(phrase("Shunting has the wrong L_MAMODE"), found, phrase("infinite"))
    yield from not_used(message, 49)


@rule("BE-REVERSING", "Packets 138 and 139 are not used.", source=NATIONAL_COMPARISON)
def reversing(message: Message) -> Iterator[Problem]:
    return not_used(message, 138, 139)


def _leaves_level_1(order: LevelOrder) -> bool:
    return first_level(order) != "1"


def _ends_level_1(message: Message) -> bool:
    return any(p.level_order and _leaves_level_1(p.level_order) for p in message.readable_parts)


@rule(
    "BE-AUTHORITY",
    "Packet 12 comes with speed and gradient that cover it, and as infill follows packet 136. It"
    " ends at speed 0, unless it leaves level 1.",
    source=NATIONAL_COMPARISON,
    packets=(12,),
)
def authority(message: Message) -> Iterator[Problem]:
    group = message.planned
    gives_infill = 136 in message.numbers or (group and group.role in ("infill", "distant"))
    if gives_infill and message.packets(12, infill=False):
        yield Problem(
            phrase("an infill group's authority is not infill"),
            phrase("before packet 136"),
            phrase("after it"),
        )
    yield from uncovered(message, "speeds", if_left_out="error")
    yield from uncovered(message, "gradients", if_left_out="error")
    for _, given in authorities(message):
        if given.end_kmh and not _ends_level_1(message):
            message.need_whole()
            if any(_ends_level_1(other) for other, _ in message.context.carrying(41)):
                raise NotChecked(
                    phrase("another group announces the end of level 1, perhaps for this route")
                )
            yield Problem(phrase("the authority ends at a speed"), speed(given.end_kmh), speed(0))


@rule(
    "BE-VALIDITY",
    "A section timer ends the authority within 10 minutes. With T_LOA alone, only a warning.",
    source=NATIONAL_COMPARISON,
    packets=(12,),
)
def validity(message: Message) -> Iterator[Problem]:
    for _, given in authorities(message):
        if (shortest := shortest_time_out_s(given)) > _LONGEST_VALIDITY_S:
            found = phrase("no time-out") if math.isinf(shortest) else f"{shortest:g} s"
            # The source names no variable, and T_LOA times only the speed at the end.
            has_other = 0 < given.end_kmh_seconds <= _LONGEST_VALIDITY_S
            text = phrase("the authority is valid too long")
            expected = at_most(f"{_LONGEST_VALIDITY_S} s")
            yield Problem(text, found, expected, severity="warning" if has_other else None)


@rule(
    "BE-LINKING",
    "Packet 12 comes with linking that covers it.",
    source=NATIONAL_COMPARISON,
    packets=(12,),
)
def linking(message: Message) -> Iterator[Problem]:
    for part, given in authorities(message):
        if message.route and not _linkable(message):
            continue  # There is nothing to link.
        if 5 not in message.numbers:
            message.need_whole()
            yield Problem(
                phrase("the authority comes without linking"), no_packet(5), packet_named(5)
            )
        elif not part.links or part.links[-1].distance_m < given.end_m:
            yield from _unlinked_within(message)


def _linkable(message: Message) -> list[MetGroup]:
    return [seen for seen in groups_on_route(message) if not seen.group.is_temporary]


def _unlinked_within(message: Message) -> Iterator[Problem]:
    linked = [each for each in followed_links(message) if each.seen]
    if not linked:
        raise NotChecked(phrase("a linked group was not found ahead"))
    last, end = linked[-1], max(distance_to(message, p) + a.end_m for p, a in authorities(message))
    assert last.seen is not None
    reached = last.start.distance + last.seen.distance
    following = next_groups(last.seen.group, last.seen.direction)
    if message.route:
        following = [s.further(-reached) for s in _linkable(message) if s.distance > reached + 1]
        following = following[:1]
    # A list names each group once, and one balise holds only so many.
    named = {message.need_group(), *(each.seen.group for each in linked if each.seen)}
    if len(linked) >= MOST_LINKS or any(seen.group in named for seen in following):
        return
    if following and all(reached + seen.distance < end for seen in following):
        text = phrase("the linking ends before the last group within the authority")
        yield Problem(text, length(reached), phrase("up to {length}", length=length(end)))


@rule(
    "BE-TRANSITION",
    "The order has D_LEVELTR 32767 and L_ACKLEVELTR 0. To level 1, it comes with packets 12, 21"
    " and 27.",
    source=NATIONAL_COMPARISON,
    when=immediate_order,
)
def transition(message: Message) -> Iterator[Problem]:
    order = immediate_order(message)
    assert order is not None
    if order.border_m is not None:
        yield Problem(phrase("the order has a distance in D_LEVELTR"), 0, phrase("32767, now"))
    if metres := max(level.acknowledgement_length for level in order.levels):
        yield Problem(phrase("the order has an L_ACKLEVELTR"), length(metres), "0 m")
    lacking = [number for number in (12, 21, 27) if number not in message.numbers]
    if lacking and not _leaves_level_1(order) and _starts_supervision(message):
        message.need_whole()
        text = phrase("the order to level 1 comes without all that Full Supervision needs")
        yield Problem(text, no_packet(listed(lacking)), phrase("packets 12, 21, 27"))


def _starts_supervision(message: Message) -> bool:
    """Whether a message starts supervision, as far as a plan tells what held before and beyond."""
    context = message.context
    if message.passage.is_default or context.plan is None:
        return not message.passage.is_default
    group = message.need_group()
    start = group.place(message.direction)
    if MetGroup(group, 0, message.direction).is_main_signal:
        return True
    before = areas_within(context, start.turned, NEAR_BORDER_M)
    blocks = blocks_from(context, start)
    is_signalled = any(b.end and "1" in levels_at(context, b.end.place) for b in blocks)
    return is_signalled and not all("1" in area.levels for area in before)


@rule(
    "BE-ANNOUNCEMENT",
    "To level 1: D_LEVELTR is 1.05 D + s + 10 m and L_ACKLEVELTR is D / 2, with D between the two"
    " signals and s up to the first. To an STM or level 0: L_ACKLEVELTR is d / 2.",
    source=NATIONAL_COMPARISON,
    when=lambda message: (
        (order := announced_order(message)) and first_level(order) not in ("2", "3")
    ),
)
def announcement(message: Message) -> Iterator[Problem]:
    order = announced_order(message)
    assert order is not None
    to_order, notice = distance_to_order(message, order), order.levels[0].acknowledgement_length
    if _leaves_level_1(order):
        yield from off_formula(message, "L_ACKLEVELTR", notice, to_order / 2, "d / 2")
        return
    origin = message.need_group().place(message.direction)
    signals = signals_ahead(message.context, origin, 2 * to_order)
    second = next((distance for distance in signals if distance >= to_order), None)
    if second is None or signals[0] == second:
        raise NotChecked(phrase("needs a signal at the announcement and one at the order"))
    between = second - signals[0]
    found, expected = order.border_m or 0, _FACTOR * between + signals[0] + _MARGIN_M
    yield from off_formula(message, "D_LEVELTR", found, expected, "1.05 D + s + 10 m")
    yield from off_formula(message, "L_ACKLEVELTR", notice, between / 2, "D / 2")


@rule(
    "BE-LEVEL-PRIORITY",
    "The levels are 1 (when entering it), STM 28, 7, 5, 18, 8, then 0. If some are left out, only a"
    " warning.",
    source=NATIONAL_COMPARISON,
    packets=(41,),
)
def level_priority(message: Message) -> Iterator[Problem]:
    for levels in (level_names(p.level_order.levels) for p in message.parts if p.level_order):
        if "2" in levels:
            raise NotChecked(phrase("the Belgian rules at hand are those for level 1"))
        expected = ["1", *_LEAVING_LEVEL_1] if "1" in levels else _LEAVING_LEVEL_1
        if levels != expected:
            in_order = levels == [level for level in expected if level in levels]
            text = (
                phrase("some levels are left out")
                if in_order
                else phrase("the levels are not in Belgian order")
            )
            severity: Severity = "warning" if in_order else "error"
            yield Problem(text, listed(levels), listed(expected), severity=severity)
