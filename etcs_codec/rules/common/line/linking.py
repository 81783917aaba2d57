"""Against the line: what linking must announce, and how."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import immediate_order, level_names
from etcs_codec.rules.context.subjects import Context, DesignGroup, Message, remembered
from etcs_codec.rules.geometry.groups import MetGroup
from etcs_codec.rules.geometry.line import (
    has_tolerance,
    levels_at,
    parameter,
    parameters,
)
from etcs_codec.rules.geometry.linking import MOST_LINKS, followed_links
from etcs_codec.rules.geometry.national import REACTIONS
from etcs_codec.rules.geometry.routes import exact, groups_on_route
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import at_least, length
from etcs_codec.track.line import Direction
from etcs_codec.track.rails.tolerance import tolerance_between

_MOST_ACCURACY_M = 63
_ORDERS = (3, 41, 42, 45, 46, 131)


def _by_balise(message: Message) -> bool:
    return message.medium != "radio"


def _must_link(message: Message) -> bool:
    """Whether a message must link. Infill with no packet 5 leaves the last linking in force."""
    if not (message.route and message.context.plan and message.setting and message.planned):
        return False
    is_infill = message.planned.role in ("infill", "distant")
    return message.setting.mode != "shunting" and (5 in message.numbers or not is_infill)


def _leaves_level_1(seen: MetGroup) -> bool:
    orders = map(immediate_order, seen.messages[:1])
    return any(order and "1" not in level_names(order.levels) for order in orders)


def _is_linked(message: Message, seen: MetGroup) -> bool:
    """Whether this passage of a group is linked. Round a reversing loop, each needs its link."""
    passages = [s for s in groups_on_route(message) if s.group is seen.group]
    links = [k for part in message.parts for k in part.links if k.group == seen.group.identity]
    return len(links) > passages.index(seen)


@rule(
    "LINK-COVERAGE",
    "An authority comes with a link to the next main signal's group, or to the border where level 1"
    " ends. So a train notices if that group fails.",
    source="Subset-026 3.4.4.1.1, 3.16.2.3.1",
    on="case",
    when=_must_link,
)
def link_coverage(message: Message) -> Iterator[Problem]:
    for seen in groups_on_route(message)[:MOST_LINKS]:
        leaves, identity = _leaves_level_1(seen), seen.group.identity
        if not (leaves or "1" in levels_at(message.context, seen.place)):
            return
        if leaves or seen.is_main_signal:
            if identity and not _is_linked(message, seen):
                message.need_whole()
                at = phrase("where level 1 ends") if leaves else phrase("at the next main signal")
                text = phrase("group {name}, {at}, is not linked", name=seen.group.name, at=at)
                yield Problem(
                    text, phrase("no link to it"), phrase("a link to {group}", group=identity)
                )
            return


@rule(
    "LINK-ACCURACY",
    "Q_LOCACC is no finer than the plan says that groups are laid, with what a true length leaves"
    " in doubt and what D_LINK is off by.",
    source="Subset-026 3.4.4.2.1 c",
    packets=(5,),
    when=_by_balise,
    needs=Context.need_plan,
)
def link_accuracy(message: Message) -> Iterator[Problem]:
    laid = parameter(message.context, "link_accuracy_m")
    for each in followed_links(message):
        least = laid + (abs(each.seen.distance - each.link.distance_m) if each.seen else 0)
        if least > laid + each.link.accuracy:
            least = laid  # LINK-DISTANCE tells of that.
        if each.seen and has_tolerance(message.context):
            tolerance = tolerance_between(
                each.start.place, each.seen.place, exact(each.seen.distance)
            )
            least += float(max(tolerance))
        if each.link.accuracy < (least := round(min(least, _MOST_ACCURACY_M), 1)):
            text = phrase(
                "Q_LOCACC is finer than group {group}'s place is known", group=each.link.group
            )
            yield Problem(text, length(each.link.accuracy), at_least(length(least)))


@rule(
    "LINK-REACTION",
    "A link's reaction is no weaker than the plan's parameters give it. A group that orders a level"
    " or a session, or that gives national values, has the service brake at least.",
    source="Subset-026 3.4.4.2.3",
    packets=(5,),
    when=_by_balise,
    needs=Context.need_plan,
)
def link_reaction(message: Message) -> Iterator[Problem]:
    for link, seen in ((each.link, each.seen) for each in followed_links(message) if each.seen):
        weakest = _weakest_reaction(seen.group, seen.direction)
        if REACTIONS.index(link.reaction) > weakest:
            does = phrase("runs on") if link.reaction == "no reaction" else phrase("is not tripped")
            expected = _either(REACTIONS[weakest::-1])
            yield Problem(
                phrase("a train {does} if group {group} fails", does=does, group=link.group),
                term(link.reaction),
                expected,
            )


@remembered
def _weakest_reaction(group: DesignGroup, direction: Direction) -> int:
    seen, given = MetGroup(group, 0, direction), parameters(group.context)
    if any(not each.numbers.isdisjoint(_ORDERS) for each in seen.messages):
        return REACTIONS.index("service brake")
    if seen.is_main_signal:
        return int(given.get("signal_link_reaction", REACTIONS.index("service brake")))
    # A group with orders for the other direction may have the service brake for both.
    has_orders = any(p.NID_PACKET in _ORDERS for each in group.passages for p in each.packets)
    usual = int(given.get("link_reaction", REACTIONS.index("no reaction")))
    return max(usual, REACTIONS.index("service brake")) if has_orders else usual


def _either(reactions: tuple[str, ...]) -> str:
    first, *others = map(term, reactions)
    return phrase("{one} or {other}", one=first, other=others[0]) if others else first
