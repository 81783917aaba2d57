"""The groups that a train expects, one window at a time (Subset-026 3.4.4)."""

from __future__ import annotations

import math
from itertools import dropwhile
from typing import NamedTuple

from etcs_codec.information.identity import UNKNOWN_GROUP, GroupId
from etcs_codec.information.records import Link
from etcs_codec.onboard.acceptance import PacketId
from etcs_codec.onboard.messages import ReceivedMessage
from etcs_codec.onboard.odometry import Reference

_REMEMBERED = 32
"""How many groups are remembered: as many as one packet 5 announces."""


class Linking(NamedTuple):
    """The stored linking. `links` are those still to come; the first is expected now.

    `missed` counts the announced groups in a row that were not detected. `given_up` are the groups
    that met a linking error since one was last found where it should be. `repositioning` is
    the link of the repositioning group just found, for which no second group may be taken.
    """

    links: tuple[Link, ...] = ()
    missed: int = 0
    given_up: tuple[GroupId, ...] = ()
    repositioning: Link | None = None

    def expects(self, message: ReceivedMessage) -> bool:
        return bool(self.links) and _announces(self.links[0], message)

    @property
    def awaits_repositioning(self) -> bool:
        return bool(self.links) and self.links[0].group.group == UNKNOWN_GROUP

    def is_cross_talk(
        self, message: ReceivedMessage, location: float, reference: Reference
    ) -> bool:
        """Whether a second repositioning group lies in the window of the first (3.16.2.7.2)."""
        link = self.repositioning
        if link is None or any(each.group == message._identity for each in self.links):
            return False
        return _announces(link, message) and location <= window(link, reference)[1]

    def expects_later(self, message: ReceivedMessage) -> bool:
        return any(link.group == message._identity for link in self.links[1:])

    def giving_up(self, *, missed: bool) -> Linking:
        given_up = (*self.given_up[-_REMEMBERED:], self.links[0].group)
        return self._replace(links=self.links[1:], missed=self.missed + missed, given_up=given_up)

    def renewed(self, links: tuple[Link, ...], start: float) -> Linking:
        """The linking with new links in place of those beyond `start` (3.7.3.1 m and n)."""
        return self._replace(links=(*self.up_to(start).links, *links)) if links else self

    def up_to(self, location: float) -> Linking:
        return self._replace(links=tuple([k for k in self.links if k.distance_m <= location]))

    def still_to_come(self, reference: Reference, at: float) -> Linking:
        """The linking without the groups that the train has already passed."""
        links = self.links
        for index, link in enumerate(self.links):
            if link.group == reference.group and window(link, reference)[0] <= at:
                links = self.links[index + 1 :]
        return self._replace(links=tuple(dropwhile(lambda k: window(k, reference)[1] < at, links)))


def window(link: Link, reference: Reference) -> tuple[float, float]:
    """Between which locations the train accepts an announced group (3.4.4.4.3, 3.4.4.4.4)."""
    opens = reference.may_have_reached(link.distance_m - link.accuracy)
    closes = reference.surely_past(link.distance_m + link.accuracy)
    return -math.inf if link.group.group == UNKNOWN_GROUP else opens, closes


def _announces(link: Link, message: ReceivedMessage) -> bool:
    if not message._linked:
        return False
    if link.group.group != UNKNOWN_GROUP:
        return link.group == message._identity
    # 3.4.4.4.2.1
    own = message._information(link.direction)[0]
    return message._passed == link.direction and PacketId.REPOSITIONING in own.packets
