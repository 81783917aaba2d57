"""The authority and the track description on board."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import (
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

_Stretch = TypeVar("_Stretch", bound=Stretch)
_NOT_REVOCABLE = 255


@dataclass(frozen=True)
class Stored:
    """`signal_speeds` are those of V_MAIN, each in force until the next.

    `shunting_groups` are all that may be passed in Shunting; None if any may.
    """

    authority: Authority | None = None
    speeds: tuple[SpeedStretch, ...] = ()
    gradients: tuple[GradientStretch, ...] = ()
    conditions: tuple[ConditionStretch, ...] = ()
    restrictions: tuple[Restriction, ...] = ()
    modes: tuple[ModeStretch, ...] = ()
    signal_speeds: tuple[SpeedStretch, ...] = ()
    shunting_groups: tuple[GroupId, ...] | None = None

    def shortfall(self, authority: Authority, front: float) -> tuple[str, float] | None:
        """The profile that ends short of an authority, and where (3.7.2.3)."""
        profiles = {"speed": self.speeds, "gradient": self.gradients}
        reaches = ((name, covered_to(profile, front)) for name, profile in profiles.items())
        return next((item for item in reaches if item[1] < authority.supervised_m), None)

    def is_shortened_by(self, new: Authority) -> bool:
        """3.8.5.1.3, 3.8.5.1.4 and 3.8.5.2.4."""
        old = self.authority
        if old is None or new.end_kmh:
            return False
        return bool(old.end_kmh) or new.supervised_m < old.supervised_m

    def up_to(self, location: float) -> Stored:
        return replace(
            self,
            speeds=_before(self.speeds, location),
            gradients=_before(self.gradients, location),
            conditions=_before(self.conditions, location),
        )

    def ahead_of(self, location: float) -> Stored:
        authority = self.authority
        if authority and len(ends := authority.section_ends_m) > 1:
            ends = (*(end for end in ends[:-1] if end > location), ends[-1])
            authority = replace(authority, section_ends_m=ends)
        return replace(
            self,
            authority=authority,
            speeds=ahead(self.speeds, location),
            gradients=ahead(self.gradients, location),
            conditions=ahead(self.conditions, location),
            restrictions=ahead(self.restrictions, location),
            signal_speeds=ahead(self.signal_speeds, location),
        )

    def described(self, new: Profiles) -> Stored:
        """Each new profile replaces the stored one from its own start (3.7.3.1)."""
        return replace(
            self,
            speeds=_renewed(self.speeds, new.speeds, new.speeds_cleared_m),
            gradients=_renewed(self.gradients, new.gradients, new.gradients_cleared_m),
            conditions=_renewed(self.conditions, new.conditions, new.conditions_cleared_m),
        )

    def restricted(self, revoked: Iterable[int], new: Iterable[Restriction]) -> Stored:
        """A restriction replaces the one of its identity, if that can be revoked (3.11.5.9)."""
        kept = self.restrictions
        for nid_tsr in revoked:
            kept = _without(kept, nid_tsr)
        for restriction in new:
            kept = (*_without(kept, restriction.nid_tsr), restriction)
        return replace(self, restrictions=kept)

    def signalled(self, kmh: float, start: float) -> Stored:
        speed = SpeedStretch(start, math.inf, kmh)
        return replace(self, signal_speeds=_renewed(self.signal_speeds, (speed,)))

    def authorised(
        self, new: Profiles, start: float, shunting_groups: tuple[GroupId, ...] | None
    ) -> Stored:
        """An authority replaces the stored one and its modes from `start` (3.8.5.1, 3.12.4.3).

        That is the location reference of infill, and minus infinity otherwise.
        """
        assert new.authority is not None
        kept = self.authority.section_ends_m if self.authority else ()
        ends = (*(end for end in kept if end < start), start, *new.authority.section_ends_m)
        earlier = _before(self.modes, start)
        # A shunting area has an entry and no length (3.12.4.2).
        areas = (replace(a, end_m=math.inf) if a.mode == "shunting" else a for a in new.modes)
        if any(area.mode == "shunting" for area in earlier):
            shunting_groups = self.shunting_groups
        return replace(
            self,
            authority=replace(new.authority, section_ends_m=ends),
            modes=(*earlier, *areas),
            shunting_groups=shunting_groups,
        )

    def repositioned(self, location: float, length: float) -> Stored:
        """End the current section `length` metres on; later ones follow (3.8.5.2)."""
        assert self.authority is not None
        ends = self.authority.section_ends_m
        current = next((end for end in ends if end > location), ends[-1])
        return replace(self, authority=shifted(self.authority, location + length - current))

    def area_at(self, location: float) -> ModeStretch | None:
        """The area of the mode profile. Only a new authority ends one that reaches its end."""
        end = self.authority.end_m if self.authority else math.inf
        begun = [area for area in self.modes if area.start_m <= location]
        return next((a for a in reversed(begun) if location < a.end_m or end <= a.end_m), None)

    def speed_at(self, location: float) -> float | None:
        """The lowest of the static, signalled, temporary and mode speeds; None off the profile."""
        if not any(holds_at(stretch, location) for stretch in self.speeds):
            return None
        speeds = (s.kmh for s in self._limits() if holds_at(s, location))
        return min((kmh for kmh in speeds if kmh is not None), default=None)

    def next_change(self, location: float) -> float:
        """The next location where a speed, a mode or a condition begins or ends."""
        parts = (*self._limits(), *self.conditions)
        edges = (edge for part in parts for edge in (part.start_m, part.end_m))
        return min((edge for edge in edges if edge > location), default=math.inf)

    def _limits(self) -> tuple[SpeedStretch | Restriction | ModeStretch, ...]:
        return (*self.speeds, *self.signal_speeds, *self.restrictions, *self.modes)


def holds_at(stretch: Stretch, location: float) -> bool:
    return stretch.start_m <= location < stretch.end_m


def ahead(stretches: Iterable[_Stretch], location: float) -> tuple[_Stretch, ...]:
    return tuple(stretch for stretch in stretches if stretch.end_m > location)


def _before(stretches: Iterable[_Stretch], location: float) -> tuple[_Stretch, ...]:
    begun = (stretch for stretch in stretches if stretch.start_m < location)
    return tuple(s if s.end_m <= location else replace(s, end_m=location) for s in begun)


def _renewed(
    old: tuple[_Stretch, ...], new: tuple[_Stretch, ...], cleared: float | None = None
) -> tuple[_Stretch, ...]:
    old = old if cleared is None else _before(old, cleared)
    return (*_before(old, new[0].start_m), *new) if new else old


def _without(restrictions: tuple[Restriction, ...], nid_tsr: int) -> tuple[Restriction, ...]:
    return tuple(r for r in restrictions if r.nid_tsr != nid_tsr or nid_tsr == _NOT_REVOCABLE)
