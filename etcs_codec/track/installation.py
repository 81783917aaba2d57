"""What is installed on a network: signals, balise groups, and when each telegram is sent.

A plan and a laboratory line both become this (see `installing`), so the checker, the replay and
the drawings need not know which they were given.
"""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from etcs_codec.track.line import Mode
from etcs_codec.track.plan import Aspect, Case, Group
from etcs_codec.track.rails.model import Network, Path, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import Placed

DEFAULT_ID = "255"
"""The laboratory's own number for a balise's default telegram."""


@dataclass(frozen=True, eq=False)
class Installed:
    """Something with an Id, at a place that faces its way.

    In a faulty laboratory line it may have no place, or one on each leg of some points.
    """

    id: str
    places: tuple[Place, ...]

    @property
    def place(self) -> Place | None:
        return self.places[0] if len(self.places) == 1 else None


@dataclass(frozen=True, eq=False)
class InstalledSignal(Installed):
    description: str


class Loaded(NamedTuple):
    """A telegram of a balise. `name` is its case's, or its description without the label."""

    id: str
    hex: str
    name: str

    @property
    def programmed(self) -> bool:
        """Whether it is a telegram, not the laboratory's placeholder, a run of zeros."""
        return bool(self.hex.strip("0"))


@dataclass(frozen=True, eq=False)
class InstalledBalise(Installed):
    """A balise, `offset` metres beyond its group's origin; None if it is not in line with it.

    It sends `default` unless it is switched; None if its file names none of its telegrams.
    """

    n_pig: int
    offset: Decimal | None
    telegrams: tuple[Loaded, ...]
    default: Loaded | None


@dataclass(frozen=True, eq=False)
class InstalledCase:
    """One case of a group, and what each of its balises `sends` then.

    `id` is that of its telegrams. `aspect` is None where a laboratory line does not tell. A
    `proceed` holds for `any_route`, as in level 2, or else for its `route`, which starts at the
    group's origin and is None if the rails have no such way.
    """

    id: str
    name: str
    aspect: Aspect | None
    sends: tuple[Loaded | None, ...]
    is_default: bool
    route: Path | None = None
    any_route: bool = False
    mode: Mode = "full"
    planned: Case | None = None


@dataclass(frozen=True, eq=False)
class InstalledGroup:
    """A balise group, its `balises` in N_PIG order. `origin` is balise 0's place and direction.

    It sends its `stop` when the signal `signal_m` metres beyond its origin is closed; `signal` is
    that signal, if the line has one there.
    """

    name: str
    balises: tuple[InstalledBalise, ...]
    origin: Place | None
    settings: tuple[InstalledCase, ...]
    signal: InstalledSignal | None = None
    signal_m: Decimal | None = None
    planned: Group | None = None


@dataclass(frozen=True, eq=False)
class Installation:
    """A network with its groups and signals.

    The `signals` are in the order of the line or file. `railway` is there for a plan with a line.
    """

    network: Network
    signals: tuple[InstalledSignal, ...]
    groups: tuple[InstalledGroup, ...]
    railway: Railway | None = None

    @cached_property
    def placed_signals(self) -> Placed[InstalledSignal]:
        return Placed((place, signal) for signal in self.signals for place in signal.places)

    @cached_property
    def placed_groups(self) -> Placed[InstalledGroup]:
        return Placed((group.origin, group) for group in self.groups if group.origin)

    @cached_property
    def placed_balises(self) -> Placed[tuple[InstalledGroup, InstalledBalise]]:
        balises = ((group, balise) for group in self.groups for balise in group.balises)
        return Placed((place, pair) for pair in balises for place in pair[1].places)
