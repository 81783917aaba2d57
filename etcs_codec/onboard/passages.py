"""Telegrams, gathered into the passage of their group as the train runs over it."""

from __future__ import annotations

from typing import NamedTuple

from etcs_codec.codec import Telegram
from etcs_codec.information.identity import GroupId, identity_of, position_of
from etcs_codec.onboard.messages import ReceivedMessage, message_of

LONGEST_GAP = 12
"""Metres from a balise to the next of its group (Subset-040 4.1.1.2)."""


class Passed(NamedTuple):
    """A group that has been passed, and the time at its first balise.

    `location` is that of its location reference if that was `found`, and else of its first balise.
    """

    message: ReceivedMessage
    location: float
    found: bool
    time: float


class OpenPassage(NamedTuple):
    """The balises of one group so far, each with its N_PIG and its location."""

    group: GroupId
    time: float
    telegrams: tuple[Telegram, ...] = ()
    positions: tuple[int, ...] = ()
    locations: tuple[float, ...] = ()

    def takes(self, telegram: Telegram, location: float) -> bool:
        """Whether this telegram comes from a further balise of the same passage."""
        step = position_of(telegram) - self.positions[-1]
        onward = (self.positions[-1] - self.positions[0]) * step >= 0 and step != 0
        near = round(location - self.locations[-1], 6) <= LONGEST_GAP * abs(step)
        return identity_of(telegram) == self.group and onward and near

    def extended(self, telegram: Telegram, location: float) -> OpenPassage:
        return self._replace(
            telegrams=(*self.telegrams, telegram),
            positions=(*self.positions, position_of(telegram)),
            locations=(*self.locations, location),
        )

    @property
    def still_to_come(self) -> int:
        """How many more balises the group may bring."""
        first, last = self.positions[0], self.positions[-1]
        above: int = max(self.telegrams[0].header.N_TOTAL - last, 0)
        return above if last > first else last if last < first else max(above, last)

    @property
    def end_m(self) -> float:
        """The last place where another balise of the group can lie."""
        return round(self.locations[-1] + LONGEST_GAP * self.still_to_come, 6)

    def passed(self) -> Passed:
        message = message_of(self.telegrams)
        reference = message._group.reference
        index = 0 if reference is None else self.positions.index(reference)
        return Passed(message, self.locations[index], reference is not None, self.time)
