"""The items of a work order."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from etcs_codec.track.plan import Balise, Group, PlannedTelegram
from etcs_codec.track.rails.model import Label

Action = Literal["add", "remove", "move", "reprogram"]


class LaidBalise(NamedTuple):
    """A balise of one plan, and where that plan has it."""

    group: Group
    n_pig: int
    label: Label

    @property
    def balise(self) -> Balise:
        return self.group.balises[self.n_pig]


class Exchange(NamedTuple):
    """What a balise sent in one case, and what it is to send. The case may be new, or gone."""

    old: PlannedTelegram | None
    new: PlannedTelegram | None

    @property
    def change(self) -> Literal["new", "withdrawn", "changed", "same"]:
        if self.old and self.new:
            return "same" if self.old.hex.lower() == self.new.hex.lower() else "changed"
        return "new" if self.new else "withdrawn"

    @property
    def telegram(self) -> PlannedTelegram:
        """The new telegram or, if the case is withdrawn, the old."""
        telegram = self.new or self.old
        assert telegram is not None
        return telegram


@dataclass(frozen=True)
class Work:
    """What is to be done to one balise, as a piece of hardware: it may change its group or N_PIG.

    `exchanges` has all of its cases. One that is moved may need to be `programmed` too.
    """

    action: Action
    old: LaidBalise | None
    new: LaidBalise | None
    exchanges: tuple[Exchange, ...]
    programmed: bool
    reasons: tuple[str, ...] = ()

    @property
    def laid(self) -> LaidBalise:
        """The balise as the new plan has it or, if it is removed, as the old one had."""
        laid = self.new or self.old
        assert laid is not None
        return laid
