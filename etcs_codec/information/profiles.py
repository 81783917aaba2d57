"""What a group's message says about the track ahead, in metres, km/h and per mille.

Packets give each distance from the entry before, in steps of their own Q_SCALE. Here every
distance counts from the group's location reference, the balise with N_PIG 0, in the direction
of travel. A stretch that has no end has `end_m` of `math.inf`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeVar

from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId

_Shifted = TypeVar("_Shifted")


@dataclass(frozen=True, slots=True)
class Authority:
    """Packet 12. `main_kmh` 0 is an order to stop; `end_kmh` above 0 makes the end a limit.

    `section_ends_m` holds every section's end, so the last is `end_m`. `release` is the release
    speed of the furthest of danger point and overlap: km/h, the name of a special value, or None.
    """

    main_kmh: float
    end_m: float
    end_kmh: float
    section_ends_m: tuple[float, ...]
    danger_point_m: float | None = None
    overlap_m: float | None = None
    release: float | str | None = None

    @property
    def supervised_m(self) -> float:
        """The supervised location, up to which speed and gradient must be known (3.7.2.3)."""
        beyond = () if self.end_kmh else (self.danger_point_m, self.overlap_m)
        return max([self.end_m, *(place for place in beyond if place is not None)])


@dataclass(frozen=True, slots=True)
class Stretch:
    start_m: float
    end_m: float


@dataclass(frozen=True, slots=True)
class SpeedStretch(Stretch):
    """A speed that holds until the train's rear has left the stretch, or only its front.

    `categories` pairs a train category, in words, with its own speed.
    """

    kmh: float
    until_rear: bool = False
    categories: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True, slots=True)
class GradientStretch(Stretch):
    """Positive `permille` climbs in the direction of travel."""

    permille: float


@dataclass(frozen=True, slots=True)
class ConditionStretch(Stretch):
    """A track condition, by the name that it has in its telegram's system version."""

    name: str


@dataclass(frozen=True, slots=True)
class Restriction(Stretch):
    """Packet 65, a temporary speed restriction. `until_rear` is as for a `SpeedStretch`."""

    kmh: float
    nid_tsr: int
    until_rear: bool = True


@dataclass(frozen=True, slots=True)
class ModeStretch(Stretch):
    """An area of packet 80. `kmh` None is the national value."""

    mode: str
    kmh: float | None
    acknowledgement_length: float


@dataclass(frozen=True, slots=True)
class Link:
    """An announced group, which the train will pass in `direction`, `accuracy` metres either way.

    `reaction` is `train trip`, `service brake` or `no reaction`.
    """

    distance_m: float
    group: GroupId
    direction: Direction
    reaction: str
    accuracy: float


@dataclass(frozen=True, slots=True)
class Profiles:
    """The profiles for one direction, as distances from the group `reference`.

    `conditions_cleared_m` is where packet 68 ends all track conditions. `unread` says which
    packets are left out and why: a spare value, or a second packet where one is allowed.
    `speeds_cleared_m` and `gradients_cleared_m` are where a profile begins with its end marker:
    it describes nothing there, and still replaces what a train has stored (3.7.3.1).
    """

    reference: GroupId
    authority: Authority | None = None
    speeds: tuple[SpeedStretch, ...] = ()
    gradients: tuple[GradientStretch, ...] = ()
    links: tuple[Link, ...] = ()
    conditions: tuple[ConditionStretch, ...] = ()
    conditions_cleared_m: float | None = None
    restrictions: tuple[Restriction, ...] = ()
    modes: tuple[ModeStretch, ...] = ()
    unread: tuple[str, ...] = ()
    speeds_cleared_m: float | None = None
    gradients_cleared_m: float | None = None

    def __bool__(self) -> bool:
        return self != Profiles(self.reference)

    def link_to(self, group: GroupId) -> Link | None:
        return next((link for link in self.links if link.group == group), None)


def shifted(item: _Shifted, metres: float) -> _Shifted:
    """Profiles, or any part of them, measured from a place `metres` further back.

    The fields that are places are those whose names end in `_m`.
    """

    def moved(name: str, value: Any) -> Any:
        if is_dataclass(value):
            return shifted(value, metres)
        if type(value) is tuple:
            return tuple(moved(name, entry) for entry in value)
        return round(value + metres, 6) if name.endswith("_m") and value is not None else value

    record: Any = item
    changes = {f.name: moved(f.name, getattr(item, f.name)) for f in fields(record)}
    return replace(record, **changes)  # type: ignore[no-any-return]


def covered_to(stretches: Iterable[Stretch], start_m: float = 0) -> float:
    """How far the stretches reach from `start_m` with no gap: `start_m` itself if not at all."""
    reached = start_m
    for stretch in sorted(stretches, key=lambda stretch: stretch.start_m):
        if stretch.start_m <= reached:
            reached = max(reached, stretch.end_m)
    return reached
