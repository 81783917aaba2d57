"""Groups as they are laid out, before they have content."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.planning.areas import Border
from etcs_codec.planning.project import Project
from etcs_codec.planning.rule_book import MOST_BALISES
from etcs_codec.track.line import Role
from etcs_codec.track.plan import Group
from etcs_codec.track.rails.model import ZERO, Label, Place
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import Met


class Size(NamedTuple):
    """A group's telegrams, in the order of N_PIG: the fixed ones are nearest the signal.

    `duplicated` is the parameter of that name: 1 lays each fixed one twice, and 2 all of them.
    """

    switchable: int = 0
    tsr: int = 0
    fixed: int = 0
    duplicated: int = 0

    @property
    def switchable_copies(self) -> int:
        return 2 if self.duplicated > 1 else 1

    @property
    def fixed_copies(self) -> int:
        return 2 if self.duplicated else 1

    @property
    def total(self) -> int:
        """The number of balises."""
        return (
            self.switchable + self.tsr
        ) * self.switchable_copies + self.fixed * self.fixed_copies

    def covering(self, other: Size) -> Size:
        """The size grown towards `other`, as far as a group may: switchable balises first."""
        room = (MOST_BALISES - self.total) // self.switchable_copies
        size = self._replace(
            switchable=min(max(self.switchable, other.switchable), self.switchable + room)
        )
        room = (MOST_BALISES - size.total) // self.fixed_copies
        return size._replace(fixed=min(max(self.fixed, other.fixed), self.fixed + room))

    def fitted_to(self, balises: int) -> Size:
        """The size with just so many balises.

        Spare ones are fixed. Of too few, duplicates go first, then the one for restrictions.
        """
        is_even = self.total <= balises and not (balises - self.total) % self.fixed_copies
        size = self if is_even else self._replace(duplicated=0)
        for kind, least in (("tsr", 0), ("fixed", 1), ("switchable", 1), ("fixed", 0)):
            own = getattr(size, kind)
            size = size._replace(**{kind: min(own, max(own - size.total + balises, least))})
        return size._replace(fixed=size.fixed + (balises - size.total) // size.fixed_copies)


def size_of(project: Project, group: str) -> Size:
    """The balises that the parameters named `group`_… give."""
    names = (*(f"{group}_{kind}" for kind in ("switchable", "tsr", "fixed")), "duplicated")
    return Size(*(int(project.parameters.get(name, 0)) for name in names))


@dataclass(frozen=True, kw_only=True)
class Purpose:
    """Why a group is wanted. `key` tells it from all others, wherever it comes to lie.

    `border` is the one that it marks or announces, placed on the group's own leg. An `added` group
    is there only because no other could carry what it `sends`: a packet's number, or a text. A
    connection group calls the RBC, unless it `registers` with the radio network. An existing group
    may have a set number of `balises`.
    """

    key: Hashable
    role: Role
    level: int
    by_rules: Size
    located: LocatedSignal | None = None
    border: Border | None = None
    added: bool = False
    sends: int | str | None = None
    registers: bool = False
    balises: int | None = None


@dataclass(eq=False)
class GroupLocation:
    """Where a group lies: balise 0 is at `place`, and the others follow `step` apart.

    `signal_m` leads to its signal, or to whatever else it was measured from. `nid_bg` is -1 until
    it is numbered, unless the engineer has placed it. `was` is the group that it carries on from an
    earlier plan; it `is_kept` if a new plan would lay it elsewhere.
    """

    purpose: Purpose
    place: Place
    size: Size
    step: Decimal
    signal_m: Decimal = ZERO
    nid_bg: int = -1
    was: Group | None = None
    is_kept: bool = False

    @property
    def role(self) -> Role:
        return self.purpose.role

    @property
    def length(self) -> Decimal:
        return (self.size.total - 1) * self.step

    @property
    def labels(self) -> list[Label]:
        """The label of each balise, all by the km of balise 0's track."""
        piece = self.place.piece()
        return [self.place.on(n * self.step).labelled(piece) for n in range(self.size.total)]

    @property
    def faced(self) -> PassedGroup:
        return PassedGroup(self, True)


class PassedGroup(NamedTuple):
    """A group as the trains of one direction pass it."""

    location: GroupLocation
    facing: bool

    @classmethod
    def of(cls, met: Met[GroupLocation]) -> PassedGroup:
        return cls(met.item, met.facing)

    @property
    def place(self) -> Place:
        """The group's location reference."""
        return self.location.place if self.facing else self.location.place.turned

    @property
    def heard_m(self) -> Decimal:
        """How far beyond its location reference a train has read all of the group."""
        return self.location.length if self.facing else ZERO

    @property
    def border(self) -> Border | None:
        border = self.location.purpose.border
        return border if self.facing or border is None else border.turned

    @property
    def own_signal(self) -> LocatedSignal | None:
        """The main signal whose group it is, for these trains."""
        return (
            self.location.purpose.located
            if self.facing and self.location.role == "signal"
            else None
        )

    @property
    def gives_authority(self) -> bool:
        """Whether it is the level 1 group of a main signal for these trains."""
        return self.own_signal is not None and self.location.purpose.level == 1
