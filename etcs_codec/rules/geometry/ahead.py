"""The groups that a train meets after a message, by its linking or on the track."""

from __future__ import annotations

from typing import NamedTuple

from etcs_codec.information.identity import GroupId
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.groups import groups_until
from etcs_codec.rules.geometry.routes import groups_on_route
from etcs_codec.track.line import Direction


class Ahead(NamedTuple):
    """A group `distance` metres on, with what it says to that train in each of its cases."""

    group: GroupId
    distance: float
    messages: list[Message]


@remembered
def _messages_of(context: Context, group: GroupId, passed: Direction) -> list[Message]:
    return [each.messages[each.by_numbering(passed)] for each in context.groups[group]]


def groups_ahead(message: Message, limit: float) -> list[Ahead]:
    """The groups of the input that are known to lie under `limit` metres on, the nearest first."""
    groups = message.context.groups
    found = {
        group: Ahead(group, distance, _messages_of(message.context, group, direction))
        for group, distance, direction in (*_linked(message), *_on_the_track(message, limit))
        if distance < limit and group in groups and group != message.passage.group.identity
    }
    return sorted(found.values(), key=lambda each: each.distance)


def knows_what_follows(message: Message, limit: float) -> bool:
    """Whether `groups_ahead` has every linked group up to there."""
    links = _linked(message)
    if any(distance >= limit for _, distance, _ in links):
        return all(group in message.context.groups for group, at, _ in links if at < limit)
    group = message.passage.design_group
    return bool(group and group.installed.origin)


def _linked(message: Message) -> list[tuple[GroupId, float, Direction]]:
    own, *infill = message.readable_parts
    origins = [(own, 0.0)]
    origins += [(part, link.distance_m) for part in infill if (link := own.link_to(part.reference))]
    return [(k.group, at + k.distance_m, k.direction) for part, at in origins for k in part.links]


def _on_the_track(message: Message, limit: float) -> list[tuple[GroupId, float, Direction]]:
    """The groups on the route of a message's case; with no route or linking, on every way."""
    group = message.passage.design_group
    if not (group and group.installed.origin):
        return []
    if message.route or 5 in message.numbers:
        seen = groups_on_route(message)
    else:
        seen = list(groups_until(group, message.direction, lambda each: each.distance >= limit))
    return [
        (s.group.identity, s.distance, s.group.by_numbering(s.direction))
        for s in seen
        if s.group.identity
    ]
