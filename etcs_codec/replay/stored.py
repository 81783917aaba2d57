"""The authority and the track description on board, by the train's own places."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from etcs_codec.track.profiles import (
    Authority,
    ConditionStretch,
    GradientStretch,
    ModeStretch,
    Profiles,
    Restriction,
    SpeedStretch,
    Stretch,
    covered_to,
    shifted,
)

_Part = TypeVar("_Part", bound=Stretch)
_NOT_REVOCABLE = 255


@dataclass
class Stored:
    """`signal_speeds` are those of V_MAIN, each in force until the next."""

    authority: Authority | None = None
    speeds: tuple[SpeedStretch, ...] = ()
    gradients: tuple[GradientStretch, ...] = ()
    conditions: tuple[ConditionStretch, ...] = ()
    restrictions: tuple[Restriction, ...] = ()
    modes: tuple[ModeStretch, ...] = ()
    signal_speeds: tuple[SpeedStretch, ...] = ()

    def gap(self, new: Profiles, front: float) -> tuple[str, float] | None:
        """The profile that, even with `new`, ends short of its authority, and where (3.7.2.3)."""
        assert new.authority is not None
        reaches = {
            "speed": covered_to(_renewed(self.speeds, new.speeds), front),
            "gradient": covered_to(_renewed(self.gradients, new.gradients), front),
        }
        short = (item for item in reaches.items() if item[1] < new.authority.supervised_m)
        return next(short, None)

    def is_shortened_by(self, new: Authority) -> bool:
        """3.8.5.1.3, 3.8.5.1.4 and 3.8.5.2.4."""
        old = self.authority
        if old is None or new.end_kmh:
            return False
        return bool(old.end_kmh) or new.supervised_m < old.supervised_m

    def delete_beyond(self, place: float) -> None:
        self.speeds = _before(self.speeds, place)
        self.gradients = _before(self.gradients, place)
        self.conditions = _before(self.conditions, place)

    def delete_behind(self, place: float) -> None:
        self.speeds = _ahead(self.speeds, place)
        self.gradients = _ahead(self.gradients, place)
        self.conditions = _ahead(self.conditions, place)
        self.restrictions = _ahead(self.restrictions, place)
        self.signal_speeds = _ahead(self.signal_speeds, place)

    def describe(self, new: Profiles) -> None:
        """Each new profile replaces the stored one from its own start (3.7.3.1)."""
        self.speeds = _renewed(self.speeds, new.speeds)
        self.gradients = _renewed(self.gradients, new.gradients)
        if new.conditions_cleared_m is not None:
            self.conditions = _before(self.conditions, new.conditions_cleared_m)
        self.conditions = _renewed(self.conditions, new.conditions)
        for restriction in new.restrictions:
            self.revoke(restriction.nid_tsr)
            self.restrictions += (restriction,)

    def revoke(self, nid_tsr: int) -> None:
        if nid_tsr != _NOT_REVOCABLE:
            self.restrictions = tuple(r for r in self.restrictions if r.nid_tsr != nid_tsr)

    def authorise(self, new: Profiles, start: float) -> None:
        """Take an authority, which replaces all of the stored one from `start` (3.8.5.1)."""
        assert new.authority is not None
        kept = self.authority.section_ends_m if self.authority else ()
        ends = (*(end for end in kept if end < start), start, *new.authority.section_ends_m)
        self.authority = replace(new.authority, section_ends_m=ends)
        self.modes = (*_before(self.modes, start), *new.modes)
        if new.authority.main_kmh:
            signalled = SpeedStretch(start, math.inf, new.authority.main_kmh)
            self.signal_speeds = _renewed(self.signal_speeds, (signalled,))

    def reposition(self, place: float, length: float) -> None:
        """End the current section `length` metres after `place`; later ones follow (3.8.5.2)."""
        if self.authority:
            ends = self.authority.section_ends_m
            current = next((end for end in ends if end > place), ends[-1])
            self.authority = shifted(self.authority, place + length - current)

    def speed_at(self, place: float) -> float | None:
        """The lowest of the static, signalled, temporary and mode speeds; None off the profile."""
        if not any(holds_at(stretch, place) for stretch in self.speeds):
            return None
        speeds = (s.kmh for s in self._limits() if holds_at(s, place))
        return min((kmh for kmh in speeds if kmh is not None), default=None)

    def next_change(self, place: float) -> float:
        """The next place where a speed, a mode or a condition begins or ends."""
        parts = (*self._limits(), *self.conditions)
        edges = (edge for part in parts for edge in (part.start_m, part.end_m))
        return min((edge for edge in edges if edge > place), default=math.inf)

    def _limits(self) -> tuple[SpeedStretch | Restriction | ModeStretch, ...]:
        return (*self.speeds, *self.signal_speeds, *self.restrictions, *self.modes)


def holds_at(stretch: Stretch, place: float) -> bool:
    return stretch.start_m <= place < stretch.end_m


def _before(stretches: Iterable[_Part], place: float) -> tuple[_Part, ...]:
    return tuple(
        s if s.end_m <= place else replace(s, end_m=place) for s in stretches if s.start_m < place
    )


def _ahead(stretches: Iterable[_Part], place: float) -> tuple[_Part, ...]:
    return tuple(stretch for stretch in stretches if stretch.end_m > place)


def _renewed(old: tuple[_Part, ...], new: tuple[_Part, ...]) -> tuple[_Part, ...]:
    return (*_before(old, new[0].start_m), *new) if new else old
