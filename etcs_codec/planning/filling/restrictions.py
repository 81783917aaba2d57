"""Temporary speed restrictions and their revocation: packets 65 and 66."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain

from etcs_codec.information.records import Restriction
from etcs_codec.phrases import phrase
from etcs_codec.planning.areas import inside
from etcs_codec.planning.drafts import Content, Load
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.placing.numbering import numbered
from etcs_codec.planning.placing.restriction_senders import RestrictionSenders
from etcs_codec.planning.project import Project
from etcs_codec.planning.restrictions import (
    RESTRICTION,
    REVOCATION,
    RULE,
    PlannedRestriction,
    identities_sent,
)
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.model import ZERO, Part, Path
from etcs_codec.track.rails.tolerance import tolerance_between
from etcs_codec.track.rails.walking import ahead, behind

_MOST_RESTRICTIONS = 10  # Subset-040 4.3.2.1 e


def fill_restrictions(messages: Messages, restrictions: list[PlannedRestriction]) -> None:
    """Add packets 65 and 66, and lay the temporary groups. No other telegram depends on this."""
    layout = messages.layout
    sent: dict[GroupLocation, list[RestrictionSenders]] = defaultdict(list)
    for restriction in restrictions:
        senders = RestrictionSenders(layout, restriction)
        for location in senders.senders:
            sent[location].append(senders)
        _note_unsent(messages.project, restriction, messages.notes)
    before = messages.contents
    messages.contents = {group: before.get(group) or Content() for group in numbered(layout)}
    in_use = {restriction.nid_tsr for restriction in restrictions}
    for location in messages.contents:
        if location.size.tsr or location.role == "temporary":
            with messages.in_reach(location, RULE, phrase("packet {n}", n=RESTRICTION)):
                _fill(messages, location, sent[location], in_use)


def _fill(
    messages: Messages, location: GroupLocation, own: list[RestrictionSenders], in_use: set[int]
) -> None:
    """Add one group's restrictions.

    A case that knows its route sends only what that can lead to, and takes back what an earlier
    group had to send blind. The others send all, so a balise that loses its encoder loses none.
    """
    project, content = messages.project, messages.contents[location]
    own = _limited(messages, location, own)
    lifted = _lifted(location, {each.restriction.nid_tsr for each in own}, in_use)
    if not own and not lifted:
        return
    routes = {
        authority.case: authority.path
        for authority in messages.authorities.get(location, ())
        if authority.route and authority.route.mode != "shunting"
    }
    for case, load in (content.cases or {FIXED: content.fixed}).items():
        laid, revoked = [], list(lifted)
        for senders in own:
            restriction, way = senders.restriction, routes.get(case, Path.at(location.place))
            found = _ahead(project, restriction, way, senders.senders[location])
            # A packet for the same identity replaces the one that the train's rear is still under.
            rear = behind(location.place, -project.brakes.longest_train_m, routed=True)
            is_under = any(restriction.within(rear))
            if found:
                start, end = ZERO if is_under else found[0], found[1]
                kmh = float(restriction.row.speed_kmh)
                laid.append(Restriction(float(start), float(end), kmh, restriction.nid_tsr))
            elif location in senders.repeating and not is_under:
                revoked.append(restriction.nid_tsr)
        drafts = [packets.restriction(project, each) for each in laid]
        drafts += [packets.revocation(project, nid_tsr) for nid_tsr in revoked]
        if case == FIXED:
            load.plain += drafts
        else:
            content.restrictions[case] = Load(drafts, in_each=load.in_each)


def _limited(
    messages: Messages, location: GroupLocation, own: list[RestrictionSenders]
) -> list[RestrictionSenders]:
    for senders in own[_MOST_RESTRICTIONS:]:
        cause = phrase(
            "{restriction} cannot be sent here: a message holds {n} restrictions",
            restriction=senders.restriction,
            n=_MOST_RESTRICTIONS,
        )
        messages.notes.add("unsent", "error", RULE, cause, location)
    return sorted(own[:_MOST_RESTRICTIONS], key=lambda senders: senders.restriction.nid_tsr)


def _lifted(location: GroupLocation, sent: set[int], in_use: set[int]) -> list[int]:
    """What the group revokes. A revocation stays until the group's restrictions change again, so
    that it costs no work of its own."""
    before = identities_sent(location.was, RESTRICTION)
    gone = identities_sent(location.was, REVOCATION) if before == sent else before
    return sorted(gone - in_use)


def _ahead(
    project: Project, restriction: PlannedRestriction, way: Path, furthest: Decimal
) -> tuple[Decimal, Decimal] | None:
    """A restriction's earliest start and latest end, over a way and all that lead on from it.

    What begins beyond `furthest` is left to a later group.
    """

    def goes_on(part: Part) -> bool:
        ends = (end for _, end in inside(part, restriction.on))
        return part.end <= furthest or part.end in ends

    onward = ahead([way.end.part(way.length)], goes_on=goes_on, routed=True)
    edges: list[Decimal] = []
    for part in sorted(restriction.within(chain(way.parts(), onward)), key=lambda p: p.start):
        if part.start <= max([furthest, *edges]):
            edges += _with_tolerance(project, way, part)
    return (max(min(edges), ZERO), max(edges)) if edges else None


def _with_tolerance(project: Project, way: Path, part: Part) -> tuple[Decimal, Decimal]:
    start, end = part.start, part.end + part.spread
    if project.has_tolerance:
        start -= tolerance_between(way.start, part.place(part.start), part.start).shorter
        end += tolerance_between(way.start, part.place(part.end), part.end).longer
    return start, end


def _note_unsent(project: Project, restriction: PlannedRestriction, notes: Notes) -> None:
    row = restriction.row

    def covered(parts: Iterable[Part]) -> Iterator[Part]:
        for part in parts:
            for start, end, other, _ in project.description.restrictions(part):
                yield from [part._replace(start=start, end=end)] * (other == row)

    whole = (leg.start.part()._replace(end=leg.length) for leg in project.legs if leg.open)
    own = list(covered(whole))
    untold = [part for part in own if [part] != list(restriction.within([part]))]
    foreign = [part for part in untold if part.leg in project.signalled]
    if foreign or not restriction.on:
        cause = phrase(
            "{restriction} is not sent where trains run under a national system, or without main"
            " signals: warn them by other means",
            restriction=restriction,
        )
        where = next((part.place(part.start) for part in foreign or own), row)
        notes.add("unsent", "warning", RULE, cause, where)
    elif untold:
        cause = phrase(
            "{restriction} is not sent to the trains that no main signal governs",
            restriction=restriction,
        )
        notes.add("unsent", "info", RULE, cause, untold[0].place(untold[0].start))
    for located, blocks in project.signalling.table.items():
        shunting = (b.path for b in blocks if b.row and b.row.mode == "shunting")
        is_slower = row.speed_kmh < project.national_values["V_NVSHUNT"]
        if is_slower and any(covered(part for path in shunting for part in path.parts())):
            cause = phrase(
                "trains that shunt from {signal} ignore {restriction} (Subset-026 4.8.4)",
                signal=located,
                restriction=restriction,
            )
            notes.add("unsent", "warning", RULE, cause, located.place)
