"""Level transitions: their announcements, and the groups that then give the order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from etcs_codec.information.records import Level, LevelOrder
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import immediate_order, level_names, step_m
from etcs_codec.rules.context.subjects import Context, DesignGroup, Message
from etcs_codec.rules.geometry.groups import MetGroup, groups_until, seen_as
from etcs_codec.rules.geometry.line import Area, Border, areas_within
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.rule import NotChecked, Problem
from etcs_codec.rules.wording import length
from etcs_codec.track.rails.walking import Met, ahead, behind

_BEYOND_ANNOUNCED_M = 1000  # How far past the announced place an order is still looked for.
NEAR_BORDER_M = Decimal(1000)
"""How far a border's group may have been moved, to keep clear of points and other groups."""


def _is_border(messages: list[Message]) -> bool:
    return any(immediate_order(message) or 46 in message.numbers for message in messages)


def is_border(seen: MetGroup) -> bool:
    return _is_border(seen.messages)


def groups_to_border(message: Message, announcement: LevelOrder) -> list[MetGroup]:
    """The groups from an announcement up to and with those that give the order, on every way."""
    limit = (announcement.border_m or 0) + _BEYOND_ANNOUNCED_M
    ahead = groups_until(
        message.need_group(), message.direction, lambda s: is_border(s) or s.distance > limit
    )
    return [seen for seen in ahead if seen.distance <= limit]


def distance_to_order(message: Message, announcement: LevelOrder) -> float:
    """The distance from an announcement to the group that orders it, by track or linking."""
    context = message.context
    if context.has_geometry:
        # A first signal repeats the order, perhaps on a way that no route from here takes.
        ordering = filter(is_border, groups_to_border(message, announcement))
        distances = [s.distance for s in sorted(ordering, key=lambda s: s.is_main_signal)]
    else:
        distances = [
            link.distance_m
            for link in message.parts[0].links
            if _is_border([p.messages[link.direction] for p in context.groups.get(link.group, ())])
        ]
    if not distances:
        raise NotChecked(phrase("needs the distance to the group that gives the order"))
    return distances[0]


def off_formula(
    message: Message, name: str, found: float, expected: float, formula: str
) -> Iterator[Problem]:
    """A problem if a distance of packet 41 differs from its formula by more than rounding."""
    if abs(found - expected) > step_m(message, 41) + 1:
        text = phrase("{name} is not {formula}", name=name, formula=formula)
        yield Problem(text, length(found), length(expected))


def is_marked(context: Context, border: Border, marks: Callable[[Message], object]) -> bool:
    """Whether every train that crosses a border meets a group near it that `marks` in every case.

    The group of a first signal repeats a border's orders, but does not stand in for its group.
    A border that the track ends too soon after or before for any group passes.
    """

    def accepts(met: Met[DesignGroup]) -> bool:
        seen = seen_as(met)
        return not seen.is_main_signal and all(map(marks, seen.messages))

    placed, place = context.placed, border.place
    if placed.last_behind(place, -NEAR_BORDER_M, accepts, routed=True)[1]:
        return True
    if placed.first_ahead(place, NEAR_BORDER_M, accepts, routed=True)[1]:
        return True
    sides = (
        walk(place, NEAR_BORDER_M * way, routed=True) for walk, way in ((ahead, 1), (behind, -1))
    )
    return any(
        not any(met for part in parts for met in placed.on(part))
        and max(max(part.end, -part.start) for part in parts) < NEAR_BORDER_M
        for parts in map(list, sides)
    )


def lists_the_levels(ordered: Iterable[Level], area: Area) -> bool:
    """Whether these are an area's levels. More may follow level 1, which every train can take."""
    levels = tuple(level_names(ordered))
    own, more = levels[: len(area.levels)], levels[len(area.levels) :]
    return own == area.levels and (not more or "1" in own)


def areas_meant(message: Message, order: LevelOrder) -> list[Area]:
    """The areas that a packet 41 may be for: those at or just beyond the place that it names."""
    context, start = message.context, message.need_group().place(message.direction)
    if not order.border_m:
        return areas_within(context, start, NEAR_BORDER_M)
    # The announced place has a margin, which may reach past a short area.
    places = [seen.place for seen in groups_to_border(message, order) if is_border(seen)]
    distance = exact(order.border_m)
    places += [part.place(part.end) for part in ahead(start, distance) if part.last]
    found = (area for place in places for area in areas_within(context, place, NEAR_BORDER_M))
    return list(dict.fromkeys(found))
