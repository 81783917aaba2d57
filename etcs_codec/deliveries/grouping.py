"""Which rows are one balise, which balises are one group, and which way each group faces."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal

from etcs_codec.deliveries.rows import DeliveredBalise, DeliveredGroup, DeliveryRow
from etcs_codec.information.groups import DIRECTIONS, GroupMessage
from etcs_codec.information.identity import GroupId
from etcs_codec.information.reading import profiles_of
from etcs_codec.information.records import Link
from etcs_codec.track.line import Direction, opposite
from etcs_codec.track.rails.model import Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import ahead, straight_on

_LONGEST_GROUP_M = Decimal(200)
"""Well over the 84 m of eight balises, so that a group with a wide gap is judged as one."""
_LINK_SLACK_M = 50
_LINKING = 5
_ORDERS = frozenset({12, 132, 136, 137})
"""The packets that a signal's group has for the trains that face the signal."""


def groups_of(rows: Iterable[DeliveryRow], railway: Railway) -> list[DeliveredGroup]:
    """The groups, in order of NID_BG. Every row must have a place on the line."""
    balises: dict[tuple[int, int, str, Decimal, int], DeliveredBalise] = {}
    for row in sorted(rows, key=lambda row: row.order):
        key = row.nid_bg, row.n_pig, row.track, row.position_m, row.occurrence
        if key not in balises:
            balises[key] = DeliveredBalise([], _place(railway, row, "nominal"))
        balises[key].rows.append(row)
    named: dict[int, list[DeliveredGroup]] = {}
    numbered: set[DeliveredGroup] = set()
    for _, balise in sorted(balises.items(), key=lambda pair: pair[0]):
        place = balise.place
        namesakes = named.setdefault(balise.first.nid_bg, [])
        near = [(group, at) for group in namesakes if (at := offset_in(group, place)) is not None]
        if not near:
            namesakes.append(DeliveredGroup([balise], place))
            continue
        group, offset = min(near, key=lambda pair: abs(pair[1]))
        group.balises.append(balise)
        if offset and group not in numbered:
            numbered.add(group)
            if offset < 0:
                group.turn()
    groups = [group for namesakes in named.values() for group in namesakes]
    _orient_single_balises(groups, [g for g in groups if g not in numbered], railway)
    for group in groups:
        if group in numbered and _serves_reverse(group, railway):
            group.turn()
            group.is_turned = True
        group.origin = _place(railway, group.balises[0].first, group.direction)
    return groups


def _place(railway: Railway, row: DeliveryRow, direction: Direction) -> Place:
    return railway.network.place(row.track, row.position_m, direction, row.occurrence)


def offset_in(group: DeliveredGroup, place: Place) -> Decimal | None:
    """How far a place lies beyond a group's origin, if it is near and in line with it."""
    for start, way in ((group.origin, 1), (group.origin.turned, -1)):
        path = straight_on(start, _LONGEST_GROUP_M)
        for facing in (place, place.turned):
            if (distance := path.distance_to(facing)) is not None:
                return distance * way
    return None


def _serves_reverse(group: DeliveredGroup, railway: Railway) -> bool:
    """Whether a group's orders are for the trains that meet its N_PIG falling."""
    nominal, reverse = (_orders(group, direction) for direction in DIRECTIONS)
    if nominal != reverse or not (nominal or group.is_switchable):
        return reverse > nominal
    return _to_signal(railway, group.origin.turned) < _to_signal(railway, group.origin)


def _orders(group: DeliveredGroup, direction: Direction) -> int:
    return sum(packet.number in _ORDERS for packet in group.packets(direction))


def _to_signal(railway: Railway, start: Place) -> Decimal:
    found, _ = railway.signalling.all.first_ahead(start, accepts=lambda met: met.facing)
    return min((met.at for met in found), default=Decimal("Infinity"))


def _orient_single_balises(
    groups: list[DeliveredGroup], singles: list[DeliveredGroup], railway: Railway
) -> None:
    """A single balise has only the direction that linking gives it (Subset-026 3.4.2.3.2.2).

    So each link to it or from it has a vote. Without any, its orders are for the nearer signal.
    """
    votes: dict[DeliveredGroup, Counter[Direction]] = {group: Counter() for group in singles}
    named: dict[GroupId, list[DeliveredGroup]] = {}
    for group in groups:
        named.setdefault(group.identity, []).append(group)
    for sender in groups if singles else ():
        for sent_to, link in _links(sender):
            for goal in named.get(link.group, ()):
                if sender in votes or goal in votes:
                    for leaves, arrives in _ways(sender, goal, link):
                        for group, way, passed in (
                            (sender, leaves, sent_to),
                            (goal, arrives, link.direction),
                        ):
                            if group in votes:
                                votes[group][way if passed == "nominal" else opposite(way)] += 1
    for group, own in votes.items():
        if own["nominal"] != own["reverse"]:
            turns = own["reverse"] > own["nominal"]
        else:
            nominal, reverse = (_orders(group, direction) for direction in DIRECTIONS)
            is_behind = _to_signal(railway, group.origin.turned) < _to_signal(railway, group.origin)
            group.has_direction = nominal != reverse or bool(own)
            turns = nominal != reverse and is_behind == (nominal > reverse)
        if turns:
            group.turn()


def _links(group: DeliveredGroup) -> set[tuple[Direction, Link]]:
    """Each link that counts from the group itself, with the direction that it is sent in."""
    return {
        (direction, link)
        for row in group.rows
        if row.telegram and row.telegram.packet(_LINKING)
        for direction in DIRECTIONS
        if any(sent.number == _LINKING and not sent.infill for sent in row.packets(direction))
        for link in profiles_of(GroupMessage((row.telegram,)), direction).links
    }


def _ways(
    sender: DeliveredGroup, goal: DeliveredGroup, link: Link
) -> Iterator[tuple[Direction, Direction]]:
    """The directions of the track in which a linked train leaves one and arrives at the other."""
    limit = Decimal(round(link.distance_m) + _LINK_SLACK_M)
    for leaves in DIRECTIONS:
        for part in ahead(sender.facing(leaves), limit):
            for arrives in DIRECTIONS if part.leg.stretch is goal.origin.leg.stretch else ():
                place = goal.facing(arrives)
                at = part.origin + place.offset
                is_near = at + part.spread >= limit - 2 * _LINK_SLACK_M
                if place.leg is part.leg and 0 < at <= limit and is_near:
                    yield leaves, arrives
