"""Following a message's links along the track."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records import Link
from etcs_codec.rules.context.subjects import Message, remembered
from etcs_codec.rules.geometry.groups import LONGEST_INFILL_M, MetGroup, ways_to
from etcs_codec.rules.geometry.routes import groups_on_route

MOST_LINKS = 18  # What one balise holds beside packet 254.
_SEARCH_MARGIN_M = 2000  # How far beyond its announced place a group is still looked for.


@dataclass(frozen=True)
class Followed:
    """A link, and where its group really is, both counted from `start`: the sender or infill's.

    `seen` is None if the group is not ahead. `skipped` are the groups since the one linked before.
    """

    link: Link
    start: MetGroup
    seen: MetGroup | None
    skipped: tuple[MetGroup, ...] = ()
    off_route: bool = False


@remembered
def followed_links(message: Message) -> list[Followed]:
    """Each link of a message, as far as the identities are known."""
    group, route = message.need_group(), groups_on_route(message)
    own, *infill = message.parts
    reach = float(message.route.length) if message.route else 0
    found = list(_follow(own, MetGroup(group, 0, message.direction), route, reach))
    for part in (part for part in infill if part.links):
        for way in ways_to(group, message.direction, part.reference, LONGEST_INFILL_M):
            found += _follow(part, way[-1], route, reach)
    return found


def _follow(
    part: Profiles, start: MetGroup, route: list[MetGroup], reach: float
) -> Iterator[Followed]:
    """Follow the links of one part. `start`, `route` and `reach` count from the sending group."""
    last = start
    for link in part.links:
        announced = start.distance + link.distance_m
        ahead = [seen for seen in route if seen.distance > last.distance]
        on_route = next(
            (n for n, seen in enumerate(ahead) if seen.group.answers_to(link.group)), None
        )
        if link.group.group == UNKNOWN_GROUP:
            yield Followed(link, start, None)
            return
        way = _nearest_way(last, link, announced) if on_route is None else ahead[: on_route + 1]
        if not way:
            yield Followed(link, start, None)
            continue
        *skipped, last = way
        seen = last.further(-start.distance)
        off_route = on_route is None and last.distance <= reach
        yield Followed(link, start, seen, tuple(skipped), off_route)


def _nearest_way(last: MetGroup, link: Link, announced: float) -> list[MetGroup]:
    """Of the ways from the group `last` to a link's, the one that ends nearest to its place."""
    gap = announced - last.distance
    for limit in (gap + link.accuracy, 2 * max(gap, 0) + _SEARCH_MARGIN_M):
        if ways := ways_to(last.group, last.direction, link.group, limit):
            way = min(ways, key=lambda way: abs(way[-1].distance - gap))
            return [seen.further(last.distance) for seen in way]
    return []
