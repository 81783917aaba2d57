"""What trains of system version 1 need of level transitions and national values."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.codec import Packet
from etcs_codec.information.profiles import shifted
from etcs_codec.information.records import ModeStretch
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import in_version_1, is_of_version_1, meaning_of
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import distance_to
from etcs_codec.rules.geometry.ahead import groups_ahead, knows_what_follows
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule
from etcs_codec.rules.wording import at_most, length

_HAIR_M = 0.05


def _borders(message: Message) -> Iterator[tuple[str, float]]:
    for part in message.parts:
        if order := part.level_order:
            yield phrase("level transition"), distance_to(message, part) + (order.border_m or 0)
        if handover := part.handover:
            yield phrase("RBC handover"), distance_to(message, part) + handover.border_m


def _reversing(message: Message) -> Iterator[tuple[float, float]]:
    """Where a train may reverse: the area, and the way back from its end (Subset-026 3.15.4.2)."""
    limits = (part.reversing_limits for part in message.parts)
    back = max((each.length for each in limits if each), default=0)
    for part in message.parts:
        if part.reversing_area:
            area = shifted(part.reversing_area, distance_to(message, part))
            yield max(min(area.start_m, area.end_m - back), 0), area.end_m


def _shunting(message: Message) -> Iterator[ModeStretch]:
    for part in message.parts:
        for area in (each for each in part.modes if each.mode.lower() == "shunting"):
            yield shifted(area, distance_to(message, part))


def _borders_up_to(message: Message, limit: float) -> Iterator[tuple[str, float]]:
    """The borders that a message orders, and those that the groups up to `limit` order."""
    yield from _borders(message)
    for group, distance, cases in groups_ahead(message, limit + _HAIR_M):
        for name, place in dict.fromkeys(border for each in cases for border in _borders(each)):
            if distance + place <= limit:
                yield (
                    phrase("{border} that group {group} orders", border=name, group=group),
                    distance + place,
                )


@rule(
    "BORDER-AREA",
    "In system version 1, no level transition or handover lies where a train may reverse. Beyond"
    " the entry to a shunting area, whose end is not binding, only a warning.",
    source="Subset-040 6.1.1.1.1",
    packets=(80, 138),
    when=lambda message: in_version_1(message, 80, 138),
)
def border_area(message: Message) -> Iterator[Problem]:
    reversing, shunting = list(_reversing(message)), list(_shunting(message))
    for start, end in reversing:
        for name, place in _borders_up_to(message, end):
            if start <= place <= end:
                text = phrase(
                    "the {name} lies where a train may reverse, and would then be rejected",
                    name=name,
                )
                yield Problem(
                    text,
                    length(place),
                    phrase(
                        "outside {length} to {end}",
                        length=length(start),
                        end=length(end),
                    ),
                )
    told = [area.end_m if area.end_m < math.inf else area.start_m for area in shunting]
    for area, end in zip(shunting, told, strict=True):
        for name, place in _borders_up_to(message, end):
            # An order for the very place of the entry is carried out as the mode changes.
            if place > area.start_m:
                text = phrase(
                    "the {name} lies beyond the entry to shunting, in which it is rejected",
                    name=name,
                )
                expected = at_most(length(area.start_m))
                yield Problem(text, length(place), expected, severity="warning")
    if reversing or shunting:
        message.need_whole()


@rule(
    "CONDITIONAL-TRANSITION",
    "In system version 1, packet 46 comes neither with packet 41, nor between an announcement and"
    " its border. If only some cases of the group between send it, only a warning.",
    source="Subset-040 6.2.1.3.1",
    packets=(41,),
    when=lambda message: in_version_1(message, 41),
)
def conditional_transition(message: Message) -> Iterator[Problem]:
    if 46 in message.numbers:
        text = phrase("packet 46 comes with packet 41, which it may replace")
        yield Problem(text, phrase("packets 41 and 46"), phrase("one of them"))
    message.need_whole()
    if not message.context.carrying(46):
        return
    for border in (place for name, place in _borders(message) if name == "level transition"):
        for group, distance, cases in groups_ahead(message, border):
            senders = [each for each in cases if in_version_1(each, 46)]
            if any(41 not in each.numbers for each in senders):
                usual = [each for each in cases if not each.passage.is_default]
                severity: Severity = "error" if set(usual) <= set(senders) else "warning"
                text = phrase(
                    "group {group} sends packet 46 before the announced level transition",
                    group=group,
                )
                expected = phrase("{length} or further", length=length(border))
                yield Problem(text, length(distance), expected, severity=severity)
            if all(41 in each.numbers for each in cases):
                return  # Its own order replaces the announcement.
        if border and not knows_what_follows(message, border):
            raise NotChecked(phrase("needs the groups that follow, by linking or on the track"))


@rule(
    "NATIONAL-AREA",
    "In system version 1, national values name at least one country.",
    source="Subset-040 6.2.1.5",
    on="packet",
    packets=(3,),
    when=is_of_version_1,
)
def national_area(packet: Packet) -> Iterator[Problem]:
    values = meaning_of(packet).national_values
    if values and not values.countries:
        yield Problem(
            phrase("packet 3 does not say where its values hold"), "N_ITER 0", phrase("an NID_C")
        )
