"""The authority and the track description on board."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles, covered_to, shifted
from etcs_codec.information.records import (
    AdhesionStretch,
    Authority,
    AxleLoadStretch,
    ConditionStretch,
    Extent,
    GradientStretch,
    ModeStretch,
    Restriction,
    SpeedStretch,
)
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.onboard.authority import PendingTimer

_Stretch = TypeVar("_Stretch", bound=Extent)
_Record = TypeVar("_Record")
_PROFILES = ("speeds", "gradients", "conditions", "axle_loads", "signal_speeds")


class Stored(NamedTuple):
    """The stored authority and profiles. `signal_speeds` are V_MAIN's, each until the next.

    `passable` are the groups that may be passed in Shunting or Staff Responsible; None if any may.
    """

    authority: Authority | None = None
    timers: tuple[PendingTimer, ...] = ()
    speeds: tuple[SpeedStretch, ...] = ()
    gradients: tuple[GradientStretch, ...] = ()
    conditions: tuple[ConditionStretch, ...] = ()
    axle_loads: tuple[AxleLoadStretch, ...] = ()
    signal_speeds: tuple[SpeedStretch, ...] = ()
    restrictions: tuple[Restriction, ...] = ()
    adhesion: tuple[AdhesionStretch, ...] = ()
    modes: tuple[ModeStretch, ...] = ()
    passable: tuple[GroupId, ...] | None = None

    def shortfall(self, authority: Authority, front: float) -> tuple[str, float] | None:
        """The profile that ends short of an authority, and where (3.7.2.3)."""
        needed = authority.supervised_m
        for name, profile in (("speed", self.speeds), ("gradient", self.gradients)):
            if (reach := covered_to(profile, front)) < needed:
                return name, reach
        return None

    def is_shortened_by(self, new: Authority) -> bool:
        """Whether a new authority shortens the stored one (3.8.5.1.3, 3.8.5.1.4, 3.8.5.2.4)."""
        old = self.authority
        if old is None or new.end_kmh:
            return False
        return bool(old.end_kmh) or new.supervised_m < old.supervised_m

    def up_to(self, location: float) -> Stored:
        """A copy without what A.3.4 deletes beyond a new supervised location."""
        names = (*_PROFILES, "modes")
        cut: dict[str, Any] = {name: before(getattr(self, name), location) for name in names}
        return self._replace(**cut)

    def ahead_of(self, location: float) -> Stored:
        """A copy without what ends before `location`."""
        stored, authority = self, self.authority
        for name in (*_PROFILES, "restrictions", "adhesion"):
            for stretch in getattr(self, name):
                if stretch.end_m <= location:
                    kept: dict[str, Any] = {name: ahead(getattr(self, name), location)}
                    stored = stored._replace(**kept)
                    break
        if authority and len(ends := authority.section_ends_m) > 1 and ends[0] <= location:
            ends = (*(end for end in ends[:-1] if end > location), ends[-1])
            stored = stored._replace(authority=replace(authority, section_ends_m=ends))
        return stored

    def moved(self, metres: float, fixed: Container[Restriction]) -> Stored:
        """A copy with every place `metres` further on, but for the `fixed` restrictions."""
        names = (*_PROFILES, "timers", "adhesion", "modes")
        lists = {name: all_shifted(getattr(self, name), metres) for name in names}
        lists["restrictions"] = (
            *(r if r in fixed else shifted(r, metres) for r in self.restrictions),
        )
        return self._replace(authority=self.authority and shifted(self.authority, metres), **lists)

    def described(self, new: Profiles) -> Stored:
        """A copy in which each new profile replaces the stored one from its start (3.7.3.1)."""
        return self._replace(
            speeds=_renewed(self.speeds, new.speeds, new.speeds_cleared_m),
            gradients=_renewed(self.gradients, new.gradients, new.gradients_cleared_m),
            conditions=_renewed(self.conditions, new.conditions, new.conditions_cleared_m),
            axle_loads=_renewed(self.axle_loads, new.axle_loads, new.axle_loads_cleared_m),
            adhesion=_renewed(self.adhesion, (new.adhesion,) if new.adhesion else ()),
        )

    def restricted(self, revoked: Iterable[int], new: Iterable[Restriction]) -> Stored:
        """A copy with new restrictions.

        Each replaces a revocable one of its identity (3.11.5.9).
        """
        kept = self.restrictions
        for nid_tsr in revoked:
            kept = _without(kept, nid_tsr)
        for restriction in new:
            if restriction not in kept:
                kept = (*_without(kept, restriction.nid_tsr), restriction)
        return self._replace(restrictions=kept)

    def signalled(self, kmh: float, start: float, *, infill: bool) -> Stored:
        """A copy with V_MAIN, at once or as infill from the next main signal (3.11.6.2)."""
        new = (SpeedStretch(start, math.inf, kmh),) if kmh < math.inf else ()
        return self._replace(signal_speeds=_renewed(self.signal_speeds, new) if infill else new)

    def authorised(self, new: Profiles, start: float, timers: Iterable[PendingTimer]) -> Stored:
        """A copy with a new authority and its modes from `start` on (3.8.5.1, 3.12.4.3).

        That is the location reference of infill, and minus infinity otherwise.
        """
        authority = new.authority
        assert authority is not None
        if self.authority and start > -math.inf:
            kept = (end for end in self.authority.section_ends_m if end < start)
            authority = replace(authority, section_ends_m=(*kept, start, *authority.section_ends_m))
        running = (t for t in self.timers if t.entry_m is not None and t.entry_m < start)
        stored = self._replace(authority=authority, timers=(*running, *timers))
        if any(area.mode == "shunting" and area.start_m < start for area in self.modes):
            return stored
        # A shunting area has an entry and no length (3.12.4.2).
        areas = (replace(a, end_m=math.inf) if a.mode == "shunting" else a for a in new.modes)
        modes = (*before(self.modes, start), *areas)
        return stored._replace(modes=modes, passable=new.shunting_groups)

    def repositioned(self, location: float, end: float) -> Stored:
        """End the section that holds `location` at `end`; later ones follow (3.8.5.2)."""
        assert self.authority is not None
        ends = self.authority.section_ends_m
        current = next((each for each in ends if each > location), ends[-1])
        onward = replace(self.authority, section_ends_m=ends[ends.index(current) :])
        timers = (
            t if t.entry_m is not None and t.entry_m < current else shifted(t, end - current)
            for t in self.timers
        )
        return self._replace(authority=shifted(onward, end - current), timers=tuple(timers))


def all_shifted(records: Iterable[_Record], metres: float) -> tuple[_Record, ...]:
    """The records, with every place `metres` further on."""
    return tuple([shifted(record, metres) for record in records])


def ahead(stretches: Iterable[_Stretch], location: float) -> tuple[_Stretch, ...]:
    """The stretches that end beyond `location`."""
    return tuple([stretch for stretch in stretches if stretch.end_m > location])


def before(stretches: Iterable[_Stretch], location: float) -> tuple[_Stretch, ...]:
    """The stretches as far as `location`."""
    begun = (stretch for stretch in stretches if stretch.start_m < location)
    return tuple([s if s.end_m <= location else replace(s, end_m=location) for s in begun])


def _renewed(
    old: tuple[_Stretch, ...], new: tuple[_Stretch, ...], cleared: float | None = None
) -> tuple[_Stretch, ...]:
    old = old if cleared is None else before(old, cleared)
    return (*before(old, new[0].start_m), *new) if new else old


def _without(restrictions: tuple[Restriction, ...], nid_tsr: int) -> tuple[Restriction, ...]:
    return tuple(r for r in restrictions if r.nid_tsr != nid_tsr or nid_tsr == NON_REVOCABLE)
