"""A movement authority, with its timers, danger point and overlap (Subset-026 3.8)."""

from __future__ import annotations

import math
from dataclasses import dataclass

ReleaseSpeed = float | str
"""A release speed: km/h, `calculated on board` or `national value`."""


@dataclass(frozen=True, slots=True)
class SectionTimer:
    """The time-out of the section that ends at `section_end_m`. Passing `stop_m` stops it."""

    section_end_m: float
    seconds: float
    stop_m: float


@dataclass(frozen=True, slots=True)
class Timer:
    """A time-out that starts when the train passes `start_m`."""

    start_m: float
    seconds: float


@dataclass(frozen=True, slots=True)
class Authority:
    """A movement authority: packet 12, or packet 15, whose `main_kmh` is infinite.

    `main_kmh` 0 is an order to stop. `end_kmh` above 0 makes the end a limit of authority, for
    `end_kmh_seconds`. `section_ends_m` holds every section's end, so the last is `end_m`.
    `release` is the release speed of the overlap, or without one of the danger point.
    `release_without_overlap` is the danger point's own, where there are both and they differ.
    """

    main_kmh: float
    end_m: float
    end_kmh: float = 0
    section_ends_m: tuple[float, ...] = ()
    danger_point_m: float | None = None
    overlap_m: float | None = None
    release: ReleaseSpeed | None = None
    release_without_overlap: ReleaseSpeed | None = None
    end_kmh_seconds: float = math.inf
    section_timers: tuple[SectionTimer, ...] = ()
    end_timer: Timer | None = None
    overlap_timer: Timer | None = None

    def __post_init__(self) -> None:
        keep = object.__setattr__
        keep(self, "section_ends_m", tuple(self.section_ends_m) or (self.end_m,))
        keep(self, "section_timers", tuple(self.section_timers))
        if self.release_without_overlap == self.release:
            keep(self, "release_without_overlap", None)
        if self.overlap_timer and self.overlap_timer == Timer(self.end_m, math.inf):
            keep(self, "overlap_timer", None)

    @property
    def supervised_m(self) -> float:
        """The supervised location, up to which speed and gradient must be known (3.7.2.3)."""
        beyond = () if self.end_kmh else (self.danger_point_m, self.overlap_m)
        return max([self.end_m, *(place for place in beyond if place is not None)])

    @property
    def danger_point_release(self) -> ReleaseSpeed | None:
        """The release speed of the danger point; None without a danger point."""
        if self.danger_point_m is None:
            return None
        own = self.release_without_overlap
        return self.release if own is None else own
