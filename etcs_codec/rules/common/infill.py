"""Infill, and the loops that give it."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import layout_of
from etcs_codec.information.identity import GroupId
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import is_of_version_1
from etcs_codec.rules.context.subjects import Message, Passage
from etcs_codec.rules.coverage import distance_to
from etcs_codec.rules.geometry.ahead import groups_ahead
from etcs_codec.rules.geometry.groups import LONGEST_INFILL_M, is_always_met, ways_to
from etcs_codec.rules.geometry.routes import groups_on_route
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import at_least, at_most, length, listed, no_packet

_INFILL_IN_VERSION_1 = {5, 12, 21, 27, 39, 41, 44, 49, 51, 65, 66, 67, 68, 70, 71, 80, 136}
_INFILL_IN_VERSION_1 |= {138, 139, 206, 207, 239}
_INFILL = _INFILL_IN_VERSION_1 | {40, 52, 69, 88, 133}
_LOOP_NON_INFILL = (13, 44, 180, 254)
_TEST_CODE = 15
_LONGEST_LOOP_M = 1000


@rule(
    "INFILL-CONTENT",
    "Only the authority, linking and the description of the route follow packet 136. In system"
    " version 1, packet 133 does not.",
    source="Subset-040 4.2.4.5.1, 6.2.1.1.1",
    packets=(136,),
)
def infill_content(message: Message) -> Iterator[Problem]:
    for sent in message.sent:
        allowed = _INFILL_IN_VERSION_1 if is_of_version_1(sent.packet) else _INFILL
        if sent.infill and sent.number not in allowed:
            text = phrase(
                "packet {number} ({title}) may not be infill",
                number=sent.number,
                title=layout_of(sent.packet).title,
            )
            yield Problem(text, phrase("after packet 136"), phrase("before it"))
    message.need_whole()


@rule(
    "INFILL-TRANSITION",
    "As infill, a level transition has a distance, never `now`.",
    source="Subset-040 4.2.4.5.2",
    packets=(41,),
    when=lambda message: message.packets(41, infill=True),
)
def infill_transition(message: Message) -> Iterator[Problem]:
    if any(p.level_order and p.level_order.border_m is None for p in message.parts[1:]):
        yield Problem(
            phrase("packet 41 is infill, but its D_LEVELTR says now"),
            phrase("now"),
            phrase("0, or a distance"),
        )


@rule(
    "INFILL-REFERENCE",
    "Packet 136 names the next main signal's group, which lies ahead and which linking announces.",
    source="Subset-026 3.6.2.3.1, 3.8.4.6.3, 3.8.4.6.4",
    packets=(136,),
)
def infill_reference(message: Message) -> Iterator[Problem]:
    context = message.context
    for part in message.parts[1:]:
        group = part.reference
        if message.medium == "balise" and group == message.passage.group.identity:
            yield Problem(
                phrase("packet 136 names its own group"),
                group,
                phrase("the next main signal's group"),
            )
            return
        if group not in context.announced:
            if not context.is_design or context.unprogrammed:
                raise NotChecked(
                    phrase("the linking to the main signal's group is not in the input")
                )
            text = phrase(
                "no linking announces group {group}, so trains ignore the infill for it",
                group=group,
            )
            yield Problem(text, phrase("no link"), phrase("a link to {group}", group=group))
        elif not message.parts[0].link_to(group):
            # Its own link is judged by LINK-TARGET.
            message.need_group()
            try:
                distance_to(message, part)
            except NotChecked as cause:
                yield Problem(str(cause), group, phrase("the next main signal's group"))
                return
        if context.plan and not _is_at_next_signal(message, group):
            text = phrase("packet 136 does not name the group at the next main signal")
            yield Problem(text, group, phrase("the next main signal's group"))
        elif context.plan and not _is_linked_by_then(message, group):
            text = phrase(
                "a train can come here with no link to group {group}, and ignores the infill",
                group=group,
            )
            yield Problem(text, phrase("no link to it"), phrase("a link to {group}", group=group))


def _is_linked_by_then(message: Message, group: GroupId) -> bool:
    """Whether a group is linked: by the message's own linking, else by an earlier main signal."""
    if message.packets(5, infill=False):
        return message.parts[0].link_to(group) is not None
    start = message.need_group().place(message.direction)
    return is_always_met(message.context, start, lambda seen: seen.is_main_signal)


def _is_at_next_signal(message: Message, group: GroupId) -> bool:
    ways = [groups_on_route(message)]
    if message.route is None:
        link = message.parts[0].link_to(group)
        limit = LONGEST_INFILL_M + (link.distance_m if link else 0)
        ways = [list(way) for way in ways_to(message.need_group(), message.direction, group, limit)]
    for way in ways:
        mains = [seen.group for seen in way if seen.is_main_signal]
        if any(each.answers_to(group) and each.located == mains[0].located for each in mains):
            return True
    return False


@rule(
    "INFILL-GAP",
    "Infill counts from a group within the authority that the train holds, and leaves no gap.",
    source="Subset-040 4.1.1.12",
    packets=(12,),
    when=lambda message: message.medium == "balise" and message.context.carrying(136),
)
def infill_gap(message: Message) -> Iterator[Problem]:
    own = message.parts[0]
    given = (p for p in message.parts if p.authority and (p.authority.main_kmh or p is not own))
    end = max(
        (distance_to(message, p) + p.authority.end_m for p in given if p.authority), default=0
    )
    for group, distance, cases in groups_ahead(message, end):
        for other in (each for each in cases if 136 in each.numbers):
            for part in other.parts[1:]:
                # A log may hold the group's cases for other routes too; the linking tells which.
                link = own.link_to(part.reference)
                if not (part.authority and (link or message.context.has_geometry)):
                    continue
                if (link and link.distance_m <= end) or not _agree(message, other):
                    continue
                at = link.distance_m if link else distance + distance_to(other, part)
                if at > end + (link.accuracy if link else 1):
                    text = phrase(
                        "group {group} gives infill from group {reference}, beyond its end",
                        group=group,
                        reference=part.reference,
                    )
                    yield Problem(
                        text,
                        phrase("an authority of {length}", length=length(end)),
                        at_least(length(at)),
                    )
        if any(12 in each.numbers and each.readable_parts[0].authority for each in cases):
            return  # From here on, that group's authority is the one that counts.


def _agree(message: Message, later: Message) -> bool:
    """Whether a later group's case is for the same way, as far as both routes go."""
    if not (message.route and later.route and later.route.legs[0] in message.route.legs):
        return True
    rest = message.route.legs[message.route.legs.index(later.route.legs[0]) :]
    return all(one is other for one, other in zip(rest, later.route.legs, strict=False))


@rule(
    "LOOP-CONTENT",
    "All that a loop sends is infill, but for packets 13, 44, 180 and 254.",
    source="Subset-040 4.2.4.4",
    when=lambda message: message.medium == "loop",
)
def loop_content(message: Message) -> Iterator[Problem]:
    for sent in message.sent:
        may_be_sent = "loop" in layout_of(sent.packet).media
        if may_be_sent and not sent.infill and sent.number not in _LOOP_NON_INFILL:
            text = phrase("a loop may send packet {number} only as infill", number=sent.number)
            yield Problem(text, phrase("no packet 136 before it"), phrase("after packet 136"))


def _loops(passage: Passage) -> set[GroupId]:
    """The loops that a group announces. They are in its own country."""
    messages = passage.messages.values()
    country = passage.group.identity.country
    parts = (part for each in messages if 134 in each.numbers for part in each.readable_parts)
    return {GroupId(country, part.loop.nid_loop) for part in parts if part.loop}


@rule(
    "LOOP-ANNOUNCED",
    "A loop has the identity that a group's packet 134 announced. With no announcement before it,"
    " only a warning.",
    source="Subset-026 3.9.2.5, 3.9.2.6",
    on="passage",
    when=lambda passage: passage.medium == "loop",
)
def loop_announced(passage: Passage) -> Iterator[Problem]:
    context, loop = passage.context, passage.group.identity
    index = context.order[passage]
    senders = (message.passage for message, _ in context.carrying(134))
    marker = next((each for each in senders if loop in _loops(each)), None)
    if marker and context.order[marker] < index:
        return
    before = [each for each in context.passages[:index] if each.medium == "balise"]
    latest = next((loops for loops in map(_loops, reversed(before)) if loops), None)
    if marker:
        text = phrase("the loop comes before its announcement, and a train ignores it until then")
        yield Problem(text, phrase("packet 134 after it"), phrase("before it"), severity="warning")
    elif latest:
        text = phrase("another loop was announced, so a train ignores this one")
        yield Problem(text, loop, listed(sorted(latest)))
    elif before and all(each.whole for each in before):
        text = phrase("no group before it announces this loop, so a train ignores it")
        yield Problem(text, no_packet(134), f"NID_LOOP {loop.group}", severity="warning")
    else:
        raise NotChecked(phrase("needs the balise groups before the loop"))


@rule(
    "LOOP-MARKER",
    "Packet 134 announces at most 1 km of loop, and not with the test code, Q_SSCODE 15.",
    source="Subset-026 7.5.1.133; Agudo Madurga et al., CEDEX",
    severity="warning",
    packets=(134,),
)
def loop_marker(message: Message) -> Iterator[Problem]:
    for loop in (part.loop for part in message.parts if part.loop):
        if loop.spreading_code == _TEST_CODE:
            yield Problem(
                phrase("Q_SSCODE is the code that is kept for tests"), _TEST_CODE, phrase("0 to 14")
            )
        if (size := loop.length or 0) > _LONGEST_LOOP_M:
            expected = at_most(length(_LONGEST_LOOP_M))
            yield Problem(
                phrase("loop {nid_loop} is too long", nid_loop=loop.nid_loop),
                length(size),
                expected,
            )
