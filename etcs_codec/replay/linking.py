"""The groups that a train expects, one window at a time (Subset-026 3.4.4)."""

from __future__ import annotations

import math

from etcs_codec.replay.odometry import Position
from etcs_codec.replay.reception import Message
from etcs_codec.track.profiles import UNKNOWN_GROUP, Link

REPOSITIONING = 16


class Linking:
    """`links` are those still to come, by the train's own places; the first is expected now."""

    def __init__(self, position: Position) -> None:
        self.links: list[Link] = []
        self.missed = 0
        """How many announced groups in a row were not detected."""
        self._position = position

    def window(self) -> tuple[float, float]:
        """Between which places the train accepts the expected group (3.4.4.4.3, 3.4.4.4.4)."""
        link = self.links[0]
        opens = self._position.may_have_reached(link.distance_m - link.accuracy)
        closes = self._position.surely_past(link.distance_m + link.accuracy)
        return -math.inf if link.group.group == UNKNOWN_GROUP else opens, closes

    def expects(self, message: Message) -> bool:
        return bool(self.links) and _announces(self.links[0], message)

    def expects_later(self, message: Message) -> bool:
        return any(link.group == message.identity for link in self.links[1:])

    def renew(self, links: tuple[Link, ...], start: float | None = None) -> None:
        """New links replace all, or as infill those beyond its reference (3.7.3.1 m and n)."""
        if links:
            self.delete_beyond(-math.inf if start is None else start)
            self.links += links

    def delete_beyond(self, place: float) -> None:
        self.links = [link for link in self.links if link.distance_m <= place]


def _announces(link: Link, message: Message) -> bool:
    if not message.linked:
        return False
    if link.group.group != UNKNOWN_GROUP:
        return link.group == message.identity
    # 3.4.4.4.2.1
    right_way = message.passed == link.direction
    return right_way and message.content(link.direction).first(REPOSITIONING) is not None
