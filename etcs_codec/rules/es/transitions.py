"""Spain: level transitions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from etcs_codec.information.records import LevelOrder
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import (
    announced_order,
    called_rbc,
    first_level,
    immediate_order,
    level_names,
    level_order,
    step_m,
)
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.geometry.groups import MetGroup, groups_before, last_groups
from etcs_codec.rules.geometry.line import levels_at, line_speed
from etcs_codec.rules.geometry.transitions import (
    areas_meant,
    distance_to_order,
    groups_to_border,
    is_border,
    off_formula,
)
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON
from etcs_codec.rules.wording import at_least, length, listed, no_packet, packet_named
from etcs_codec.track.rails.walking import straight_on

_FACTOR, _MARGIN_M = 1.05, 50
_ACKNOWLEDGEMENT_S = 5
_MINOR = ("shunting", "marker")


@rule(
    "ES-TRANSITION",
    "Packets 41 and 42 come from groups of 2 balises or more, linked with the service brake, never"
    " as infill. The order has D_LEVELTR `now`.",
    source=NATIONAL_COMPARISON,
    packets=(41, 42),
)
def transition(message: Message) -> Iterator[Problem]:
    group = message.passage.group
    if message.packets(41, infill=True):
        yield Problem(
            phrase("a transition is sent as infill"),
            phrase("after packet 136"),
            phrase("not infill"),
        )
    if (order := immediate_order(message)) and order.border_m is not None:
        yield Problem(phrase("the order has a distance in D_LEVELTR"), 0, phrase("32767, now"))
    connects = called_rbc(message)
    if message.medium != "balise" or not (connects or 41 in message.numbers):
        return
    if group.size < 2:
        yield Problem(
            phrase("a transition comes from a single balise"), phrase("1 balise"), at_least(2)
        )
    if not group.linked:
        yield Problem(phrase("a transition comes from an unlinked group"), "Q_LINK 0", "Q_LINK 1")
        return
    links = message.context.announced.get(group.identity, [])
    passed = message.passage.by_numbering(message.direction)
    links = [(sender, link) for sender, link in links if link.direction == passed]
    for sender, link in links:
        if link.reaction != "service brake":
            text = phrase(
                "group {identity} links it with another reaction",
                identity=sender.passage.group.identity,
            )
            yield Problem(text, term(link.reaction), phrase("service brake"))
    if links:
        return
    if not message.context.plan:
        raise NotChecked(phrase("the linking to the group is not in the input"))
    start = message.need_group().place(message.direction)
    # Only level 1 has linking by balises, and the first group on a line has none before it.
    before = last_groups(message.context, start)[0]
    if any("2" in levels_at(message.context, seen.place) for seen in before):
        raise NotChecked(phrase("in level 2 the RBC links the group, and a plan has only balises"))
    if any(seen.is_main_signal for seen in groups_before(message.context, start, _is_unfitted)):
        raise NotChecked(phrase("no group links it; LINK-COVERAGE tells if one must"))


def _is_unfitted(seen: MetGroup) -> bool:
    return "1" not in levels_at(seen.group.context, seen.place)


@rule(
    "ES-ANNOUNCEMENT",
    "A transition is announced once. From level 1 to 0, D_LEVELTR is 1.05 d + 50 m. To 0 or 1, it"
    " is acknowledged over 5 s and lies before a distant signal. To 2, packet 42 comes with it.",
    source=NATIONAL_COMPARISON,
    when=lambda message: message.medium == "balise" and announced_order(message),
)
def announcement(message: Message) -> Iterator[Problem]:
    order, context = announced_order(message), message.context
    assert order is not None
    leaving = levels_at(context, message.need_group().place()) if context.plan else {"1"}
    level = first_level(order)
    if level == "2" and "1" in leaving and "2" not in leaving and not message.packets(42, 32):
        message.need_whole()
        yield Problem(
            phrase("level 2 is announced with no session"), no_packet(42), packet_named(42)
        )
    if level == "0" and "1" in leaving:
        expected = _FACTOR * distance_to_order(message, order) + _MARGIN_M
        yield from off_formula(message, "D_LEVELTR", order.border_m or 0, expected, "1.05 d + 50 m")
    for seen in groups_to_border(message, order):
        if not is_border(seen) and any(map(announced_order, seen.messages)):
            yield Problem(
                phrase("group {name} announces it again", name=seen.group.name),
                phrase("twice"),
                phrase("once"),
            )
    if level in ("0", "1"):
        yield from _acknowledgement(message, order)
        yield from _before_a_distant_signal(message, order)


def _acknowledgement(message: Message, order: LevelOrder) -> Iterator[Problem]:
    line = message.context.need_plan().line
    ordering = filter(is_border, groups_to_border(message, order))
    speeds = [line_speed(message.context, seen.place) for seen in ordering]
    if not speeds:
        raise NotChecked(phrase("needs the distance to the group that gives the order"))
    # Any speed from that at the border to the line's highest may be meant by line speed.
    top = max([t.speed_kmh for t in line.tracks] + [p.diverging_speed_kmh for p in line.points])
    least, most = (kmh / 3.6 * _ACKNOWLEDGEMENT_S for kmh in (min(speeds), float(top)))
    found, step = order.levels[0].acknowledgement_length, step_m(message, 41) + 1
    if not least - step <= found <= most + step:
        yield Problem(phrase("L_ACKLEVELTR is not 5 s at line speed"), length(found), length(least))


def _before_a_distant_signal(message: Message, order: LevelOrder) -> Iterator[Problem]:
    signals = message.context.need_line().signalling.all
    for seen in filter(is_border, groups_to_border(message, order)):
        met = (m for m in signals.along(straight_on(seen.place)) if m.facing)
        ahead = [
            (m.at, m.item.signal)
            for m in islice((m for m in met if m.item.signal.kind not in _MINOR), 2)
        ]
        first = min(ahead, key=lambda each: (each[0], each[1].is_main))[1] if ahead else None
        if first and first.is_main:
            text = phrase("the transition does not lie before a distant signal")
            found = phrase(
                "{kind} signal {name} comes first", kind=term(first.kind), name=first.name
            )
            yield Problem(text, found, phrase("a distant signal"), severity="warning")


@rule(
    "ES-LEVEL-PRIORITY",
    "Packet 41 lists the levels as the project does, highest priority first.",
    source=NATIONAL_COMPARISON,
    packets=(41,),
)
def level_priority(message: Message) -> Iterator[Problem]:
    message.context.need_plan()
    if order := level_order(message):
        lists = [area.levels for area in areas_meant(message, order)]
        if tuple(level_names(order.levels)) not in lists:
            text = phrase("the levels are not those of the line")
            yield Problem(text, listed(level_names(order.levels)), listed(lists[-1]))
