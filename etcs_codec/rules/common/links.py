"""Whether linking announces the groups that a train will really meet."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import step_m
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.linking import followed_links
from etcs_codec.rules.geometry.routes import is_beyond_the_line
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule
from etcs_codec.rules.wording import at_least, length
from etcs_codec.track.line import sign

_VITAL = (3, 12, 21, 27, 41, 46, 65, 68, 88, 131, 137)
_SHORTEST_LOOP_M = 1000


@rule(
    "UNLINKED-SENDER",
    "A group that is marked as unlinked sends linking only as infill.",
    source="Subset-040 4.2.4.8.2",
    packets=(5,),
    when=lambda message: message.medium == "balise",
)
def unlinked_sender(message: Message) -> Iterator[Problem]:
    if message.packets(5, infill=False) and not message.passage.group.linked:
        yield Problem(
            phrase("a group that is marked as unlinked sends packet 5"), "Q_LINK 0", "Q_LINK 1"
        )


@rule(
    "UNLINKED-TARGET",
    "Linking never announces a group that is marked as unlinked.",
    source="Subset-040 4.2.4.8.1",
    packets=(5,),
)
def unlinked_target(message: Message) -> Iterator[Problem]:
    known = message.context.groups
    linked = [link.group for part in message.parts for link in part.links]
    for group in linked:
        # Unlinked groups may share an identity with a linked one (Subset-026 3.18.4.4.3).
        if group in known and not any(passage.group.linked for passage in known[group]):
            text = phrase("it links group {group}, which is marked as unlinked", group=group)
            yield Problem(text, "Q_LINK 0", "Q_LINK 1")
    if any(group not in known and group.group != UNKNOWN_GROUP for group in linked):
        raise NotChecked(phrase("the telegrams of a linked group are not in the input"))


@rule(
    "LINK-TARGET",
    "Each linked group lies ahead, in the order of the links and on the route of the case.",
    source="Subset-026 3.4.4.2.1 a, 3.4.4.4.5",
    packets=(5,),
    needs=Context.need_geometry,
)
def link_target(message: Message) -> Iterator[Problem]:
    context, unchecked = message.context, ""
    for each in followed_links(message):
        link, start = each.link, each.start
        expected = phrase(
            "group {group} at {length}", group=link.group, length=length(link.distance_m)
        )
        if each.off_route:
            yield Problem(
                phrase("linked group {group} is not on the route", group=link.group),
                phrase("another track"),
                expected,
            )
        elif each.seen:
            continue
        elif link.group.group == UNKNOWN_GROUP:
            unchecked = phrase("links from an unknown group on depend on repositioning")
        elif any(g.answers_to(link.group) and g.installed.origin for g in context.design_groups):
            text = phrase(
                "linked group {group} does not lie ahead, near its announced place",
                group=link.group,
            )
            yield Problem(text, phrase("elsewhere on the line"), expected)
        elif any(group.answers_to(link.group) for group in context.design_groups):
            unchecked = phrase("a linked group has no clear place on the track")
        elif is_beyond_the_line(start.place, link.distance_m):
            unchecked = phrase("a linked group lies beyond the end of the described track")
        else:
            yield Problem(
                phrase("linked group {group} does not exist", group=link.group),
                phrase("no such group"),
                expected,
            )
    if unchecked:
        raise NotChecked(unchecked)
    context.need_points()


def _need_all_found(message: Message) -> None:
    if not all(each.seen for each in followed_links(message)):
        raise NotChecked(phrase("a linked group was not found ahead"))


@rule(
    "LINK-DISTANCE",
    "Each linked group lies within Q_LOCACC of its announced place. If it is within that, but off"
    " by more than rounding, only a warning.",
    source="Subset-026 3.4.4.4.3, 3.16.2.3.1",
    packets=(5,),
    needs=Context.need_geometry,
)
def link_distance(message: Message) -> Iterator[Problem]:
    rounding = max(1, step_m(message, 5))
    for link, seen in ((each.link, each.seen) for each in followed_links(message) if each.seen):
        error = round(abs(seen.distance - link.distance_m), 6)
        if error > min(link.accuracy, rounding):
            within = error <= link.accuracy
            yield Problem(
                phrase(
                    "group {group} lies {length} from where it is linked, {side} Q_LOCACC of"
                    " {accuracy}",
                    group=link.group,
                    length=length(error),
                    side=phrase("within") if within else phrase("beyond"),
                    accuracy=length(link.accuracy),
                ),
                phrase("linked at {length}", length=length(link.distance_m)),
                length(seen.distance),
                severity="warning" if within else "error",
            )
    _need_all_found(message)


@rule(
    "LINK-ORIENTATION",
    "Each linked group is passed in the direction that its link announces. For a single balise of a"
    " laboratory line that has no packets, only a warning.",
    source="Subset-026 3.4.4.2.1 d, 3.16.2.3.2",
    packets=(5,),
    needs=Context.need_geometry,
)
def link_orientation(message: Message) -> Iterator[Problem]:
    for link, seen in ((each.link, each.seen) for each in followed_links(message) if each.seen):
        # A single balise has no direction but the one that linking gives it (3.4.2.3.2.2).
        has_direction = len(seen.group.headers) > 1 or any(p.packets for p in seen.group.passages)
        passed = seen.group.by_numbering(seen.direction)
        if passed != link.direction:
            text = phrase("Q_LINKORIENTATION is wrong for group {group}", group=link.group)
            severity: Severity = "error" if has_direction or seen.group.planned else "warning"
            yield Problem(text, term(link.direction), term(passed), severity=severity)
    _need_all_found(message)


@rule(
    "LINK-SKIPPED",
    "Linking leaves out no linked group that has packets for the train: it would be ignored. If the"
    " group can stop or slow the train, or change its level, an error.",
    source="Subset-026 3.4.4.4.2",
    severity="warning",
    packets=(5,),
    needs=Context.need_points,
)
def link_skipped(message: Message) -> Iterator[Problem]:
    for each in followed_links(message):
        for group, _, direction in each.skipped:
            numbers = {number for other in group.messages(direction) for number in other.numbers}
            if group.linked and numbers:
                severity: Severity = "warning" if numbers.isdisjoint(_VITAL) else "error"
                text = phrase(
                    "group {identity} is left out, so a train ignores its packets",
                    identity=group.identity,
                )
                yield Problem(
                    text,
                    phrase("the next link is {group}", group=each.link.group),
                    group.identity,
                    severity=severity,
                )
    _need_all_found(message)
    if any(not seen.group.passages for each in followed_links(message) for seen in each.skipped):
        raise NotChecked(phrase("a group that the linking leaves out is not programmed"))


@rule(
    "LINK-DUPLICATE",
    "Where balise 0 of a linked group has a duplicate, Q_LOCACC covers both.",
    source="Subset-026 3.4.4.2.1 c, 3.16.2.3.3",
    packets=(5,),
    needs=Context.need_geometry,
)
def link_duplicate(message: Message) -> Iterator[Problem]:
    for link, seen in ((each.link, each.seen) for each in followed_links(message) if each.seen):
        headers = (t.header for each in seen.group.passages[:1] for t in each.group.telegrams)
        if any((header.N_PIG, header.M_DUP) == (0, 1) for header in headers):
            apart = dict(seen.group.gaps()).get(1, 0) * sign(
                seen.group.by_numbering(seen.direction)
            )
            if (error := round(abs(seen.distance + apart - link.distance_m), 3)) > link.accuracy:
                text = phrase(
                    "the duplicate of group {group}'s balise 0 lies outside Q_LOCACC",
                    group=link.group,
                )
                yield Problem(text, length(link.accuracy), at_least(length(error)))
    _need_all_found(message)


@rule(
    "LINK-OWN-GROUP",
    "Linking does not announce the group that it counts from. From 1 km on, where a loop or a ring"
    " may lead back to it, only a warning. On a known track, LINK-TARGET tells.",
    source="Subset-026 3.4.4.2.1, 3.6.2.2.1",
    packets=(5,),
    when=lambda message: message.medium in ("balise", "radio") and not message.context.has_geometry,
)
def link_own_group(message: Message) -> Iterator[Problem]:
    for part in message.parts:
        # A link at the reference itself only gives that group's direction and accuracy.
        for link in (k for k in part.links if k.group == part.reference and k.distance_m):
            text = phrase("it links group {group}, from which it counts", group=link.group)
            severity: Severity = "error" if link.distance_m < _SHORTEST_LOOP_M else "warning"
            yield Problem(
                text,
                phrase("at {length}", length=length(link.distance_m)),
                phrase("another group"),
                severity=severity,
            )
