"""The groups that a train expects, one window at a time (Subset-026 3.4.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import dropwhile

from etcs_codec.information.identity import UNKNOWN_GROUP, GroupId
from etcs_codec.information.profiles import Link
from etcs_codec.replay.acceptance import PacketId
from etcs_codec.replay.odometry import LastGroup
from etcs_codec.replay.reception import HeardMessage


@dataclass(frozen=True)
class Linking:
    """`links` are those still to come; the first is expected now.

    `missed` counts the announced groups in a row that were not detected. `given_up` are the groups
    that met a linking error since one was last found where it should be.
    """

    links: tuple[Link, ...] = ()
    missed: int = 0
    given_up: tuple[GroupId, ...] = ()

    def expects(self, message: HeardMessage) -> bool:
        return bool(self.links) and _announces(self.links[0], message)

    def expects_later(self, message: HeardMessage) -> bool:
        return any(link.group == message.identity for link in self.links[1:])

    def found(self) -> Linking:
        return Linking(self.links[1:])

    def giving_up(self, *, missed: bool) -> Linking:
        return Linking(self.links[1:], self.missed + missed, (*self.given_up, self.links[0].group))

    def renewed(self, links: tuple[Link, ...], start: float) -> Linking:
        """New links replace those beyond `start` (3.7.3.1 m and n)."""
        return replace(self, links=(*self.up_to(start).links, *links)) if links else self

    def up_to(self, location: float) -> Linking:
        return replace(self, links=tuple(k for k in self.links if k.distance_m <= location))

    def still_to_come(self, position: LastGroup, at: float) -> Linking:
        """Without the groups that were passed while linking was not checked."""
        links = self.links
        for index, link in enumerate(self.links):
            if link.group == position.group and window(link, position)[0] <= at:
                links = self.links[index + 1 :]
        return replace(self, links=tuple(dropwhile(lambda k: window(k, position)[1] < at, links)))


def window(link: Link, position: LastGroup) -> tuple[float, float]:
    """Between which locations the train accepts an announced group (3.4.4.4.3, 3.4.4.4.4)."""
    opens = position.may_have_reached(link.distance_m - link.accuracy)
    closes = position.surely_past(link.distance_m + link.accuracy)
    return -math.inf if link.group.group == UNKNOWN_GROUP else opens, closes


def _announces(link: Link, message: HeardMessage) -> bool:
    if not message.linked:
        return False
    if link.group.group != UNKNOWN_GROUP:
        return link.group == message.identity
    # 3.4.4.4.2.1
    return message.passed == link.direction and message.has(PacketId.REPOSITIONING, link.direction)
