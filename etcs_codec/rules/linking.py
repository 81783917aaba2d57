"""Following a message's links along the track."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from etcs_codec.rules.geometry import LONGEST_INFILL_M, Geometry, Seen
from etcs_codec.rules.subjects import Message
from etcs_codec.track.profiles import UNKNOWN_GROUP, Link, Profiles

_SEARCH_MARGIN_M = 2000  # How far beyond its announced place a group is still looked for.


@dataclass(frozen=True)
class Followed:
    """A link, and where its group really is, both counted from `start`: the sender or infill's.

    `seen` is None if the group is not ahead. `skipped` are the groups since the one linked before.
    """

    link: Link
    start: Seen
    seen: Seen | None
    skipped: tuple[Seen, ...] = ()
    off_route: bool = False


def followed_links(message: Message) -> list[Followed]:
    """Each link of a message, as far as the identities are known."""
    if message.followed is None:
        message.followed = list(_followed_links(message))
    return message.followed


def _followed_links(message: Message) -> Iterator[Followed]:
    geometry, site = message.need_site()
    path = geometry.route(message)
    route = geometry.groups_on(path) if path else []
    own, *infill = message.parts
    sender = Seen(site, 0, message.direction)
    reach = path.length if path else 0
    yield from _follow(geometry, own, sender, route, reach)
    for part in (part for part in infill if part.links):
        for way in geometry.ways_to(
            site, message.direction, part.reference, limit=LONGEST_INFILL_M
        ):
            yield from _follow(geometry, part, way[-1], route, reach)


def _follow(
    geometry: Geometry, part: Profiles, start: Seen, route: list[Seen], reach: float
) -> Iterator[Followed]:
    """`start`, `route` and the route's `reach` count from the sending group."""
    last = start
    for link in part.links:
        announced = start.distance + link.distance_m
        ahead = [seen for seen in route if seen.distance > last.distance]
        on_route = next(
            (n for n, seen in enumerate(ahead) if seen.site.answers_to(link.group)), None
        )
        if link.group.group == UNKNOWN_GROUP:
            yield Followed(link, start, None)
            return
        if on_route is not None:
            way = ahead[: on_route + 1]
        else:
            way = _nearest_way(geometry, last, link, announced)
        if not way:
            yield Followed(link, start, None)
            continue
        *skipped, last = way
        seen = last._replace(distance=round(last.distance - start.distance, 6))
        off_route = on_route is None and last.distance <= reach
        yield Followed(link, start, seen, tuple(skipped), off_route)


def _nearest_way(geometry: Geometry, last: Seen, link: Link, announced: float) -> list[Seen]:
    """Of the ways from the group `last` to a link's, the one that ends nearest to its place."""
    gap = announced - last.distance
    for limit in (gap + link.accuracy, 2 * max(gap, 0) + _SEARCH_MARGIN_M):
        if ways := geometry.ways_to(last.site, last.direction, link.group, limit=limit):
            way = min(ways, key=lambda way: abs(way[-1].distance - gap))
            return [seen._replace(distance=seen.distance + last.distance) for seen in way]
    return []
