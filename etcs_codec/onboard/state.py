"""What a unit holds at one moment."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise

from etcs_codec.braking.national_values import braking_values
from etcs_codec.braking.rails import Gradients
from etcs_codec.braking.release import release_speed
from etcs_codec.braking.supervision import Limits, limits
from etcs_codec.information.identity import GroupId
from etcs_codec.information.records import (
    ConditionStretch,
    GradientStretch,
    Link,
    ModeStretch,
    NationalValues,
    ReleaseSpeed,
    Restriction,
    SpeedStretch,
)
from etcs_codec.onboard.authority import PendingTimer
from etcs_codec.onboard.memory import Memory
from etcs_codec.onboard.modes import AREA_MODES
from etcs_codec.onboard.speeds import profile_of


class State:
    """A unit's state, which does not change as the unit goes on. Places are the unit's metres."""

    __slots__ = ("_memory",)

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    def __repr__(self) -> str:
        names = ("location_m", "mode", "level", "eoa_m", "svl_m", "ceiling_kmh", "brake")
        return f"State({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    @property
    def location_m(self) -> float:
        """The estimated front end."""
        return self._memory.at

    @property
    def time_s(self) -> float | None:
        """The unit's time; None if it has been given none."""
        return self._memory.time if self._memory.timed else None

    @property
    def mode(self) -> str:
        """The mode: `FS`, `LS`, `OS`, `SR`, `SH`, `UN`, `SN`, `SB`, `TR` or `PT`."""
        return self._memory.mode

    @property
    def level(self) -> str:
        """The level: `0`, `NTC`, `1`, `2` or `3`."""
        return self._memory.level

    @property
    def brake(self) -> str | None:
        """The brake: `emergency` in Trip, `service` for a fault of balises or radio, or None."""
        if self._memory.mode == "TR":
            return "emergency"
        return "service" if self._memory.brake else None

    @property
    def lrbg(self) -> GroupId | None:
        """The last relevant balise group."""
        return self._memory.reference.group

    @property
    def lrbg_m(self) -> float | None:
        """Where the last relevant balise group was found."""
        return self._memory.reference.location if self.lrbg else None

    @property
    def authority_end_m(self) -> float | None:
        """Where the stored authority ends, with a speed or without."""
        authority = self._memory.stored.authority
        return authority.end_m if authority else None

    @property
    def loa(self) -> tuple[float, float] | None:
        """A limit of authority: its place and its km/h."""
        authority = self._memory.stored.authority
        return (authority.end_m, authority.end_kmh) if authority and authority.end_kmh else None

    @property
    def eoa_m(self) -> float | None:
        """The end of authority as supervised: an area of another mode is one too (3.12.4.7)."""
        if areas := self._areas_to_enter():
            return areas[0].start_m
        return None if self.loa else self.authority_end_m

    @property
    def svl_m(self) -> float | None:
        """The supervised location. A limit of authority has none."""
        authority, areas = self._memory.stored.authority, self._areas_to_enter()
        if authority is None or (authority.end_kmh and not areas):
            return None
        beyond = (authority.end_m, authority.danger_point_m, authority.overlap_m)
        own = max(place for place in beyond if place is not None)
        return next((area.start_m for area in areas if area.start_supervised), own)

    @property
    def release(self) -> ReleaseSpeed | None:
        """The release speed as it was given: km/h, `calculated on board` or `national value`."""
        authority = self._memory.stored.authority
        if authority is None or authority.end_kmh or self._areas_to_enter():
            return None
        return authority.release

    @property
    def release_kmh(self) -> float | None:
        """The release speed; None without one, or if it is to be calculated for no train."""
        memory, release = self._memory, self.release
        authority, train = memory.stored.authority, memory.data.train
        if release == "national value":
            return memory.values.V_NVREL
        if not isinstance(release, str):
            return release
        if train is None or authority is None:
            return None
        falls = [(b.start_m, b.kmh) for a, b in pairwise(self.speed_profile) if b.kmh < a.kmh]
        return release_speed(
            train,
            authority.end_m,
            authority.supervised_m,
            gradients=gradients_under(self.gradients),
            national_values=braking_values(memory.values),
            level=1 if memory.level == "1" else 2,
            reduced_adhesion=slippery_areas(memory),
            groups=[(memory.reference.location, memory.reference.accuracy)],
            reductions=falls,
        )

    @property
    def ceiling_kmh(self) -> float | None:
        """The lowest speed from the min to the max safe front end (3.13.10.2.8), if any holds."""
        return self._memory.ceiling_kmh()

    @property
    def speed_profile(self) -> tuple[SpeedStretch, ...]:
        """The most restrictive speed profile ahead of the front, with the modes' speeds."""
        return profile_of(self._memory.limits(), self._memory.at)

    def limits(self, speed_kmh: float) -> Limits | None:
        """The limits of 3.13 at this speed, in metres before the end or limit of authority.

        None without a train or an authority, or if the train need not slow down.
        """
        memory, train, eoa = self._memory, self._memory.data.train, self.eoa_m
        place, kmh = (eoa, 0.0) if eoa is not None else self.loa or (None, 0.0)
        if train is None or place is None or speed_kmh < kmh:
            return None
        return limits(
            train,
            speed_kmh,
            place,
            gradients=gradients_under(self.gradients),
            national_values=braking_values(memory.values),
            target_speed_kmh=kmh,
            supervised_m=self.svl_m,
            reduced_adhesion=slippery_areas(memory),
            groups=[(memory.reference.location, memory.reference.accuracy)],
        )

    @property
    def timers(self) -> tuple[PendingTimer, ...]:
        """The authority's timers that run, or are still to start."""
        return self._memory.stored.timers

    @property
    def speeds(self) -> tuple[SpeedStretch, ...]:
        """The static speed profile, as it was sent."""
        return self._memory.stored.speeds

    @property
    def signal_speeds(self) -> tuple[SpeedStretch, ...]:
        """The speeds of V_MAIN."""
        return self._memory.stored.signal_speeds

    @property
    def restrictions(self) -> tuple[Restriction, ...]:
        """The temporary speed restrictions."""
        return self._memory.stored.restrictions

    @property
    def gradients(self) -> tuple[GradientStretch, ...]:
        """The gradient profile."""
        return self._memory.stored.gradients

    @property
    def conditions(self) -> tuple[ConditionStretch, ...]:
        """The track conditions."""
        return self._memory.stored.conditions

    @property
    def mode_areas(self) -> tuple[ModeStretch, ...]:
        """The mode profile."""
        return self._memory.stored.modes

    @property
    def links(self) -> tuple[Link, ...]:
        """The announced groups that are still to come."""
        return self._memory.linking.links

    @property
    def emergency_stops(self) -> tuple[int, ...]:
        """The NID_EM of each emergency stop in force."""
        return tuple(sorted(self._memory.session.stops))

    @property
    def national_values(self) -> NationalValues:
        """The national values in force."""
        return self._memory.values

    def _areas_to_enter(self) -> list[ModeStretch]:
        memory, end = self._memory, self.authority_end_m
        return [
            area
            for area in memory.stored.modes
            if AREA_MODES[area.mode] != memory.mode
            and memory.at < memory.reference.may_have_reached(area.start_m)
            and (end is None or area.start_m <= end)
        ]


def gradients_under(profile: Iterable[GradientStretch]) -> Gradients:
    """A profile for braking. What it does not cover is level (3.13.4.1.3)."""
    stretches = [each for each in profile if each.start_m < each.end_m]
    pairs = {each.end_m: 0.0 for each in stretches if each.end_m < math.inf}
    pairs |= {each.start_m: each.permille for each in stretches}
    return Gradients(sorted(pairs.items()))


def slippery_areas(memory: Memory) -> list[tuple[float, float]]:
    """Where packet 71 has reduced the adhesion."""
    return [(each.start_m, each.end_m) for each in memory.stored.adhesion if each.slippery]
