"""The timers of a movement authority, and what is left of it when it is cut (Subset-026 3.8.4)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from etcs_codec.information.records import Authority, ReleaseSpeed

TimerKind = Literal["section", "end section", "overlap", "limit of authority"]


@dataclass(frozen=True, slots=True)
class PendingTimer:
    """A time-out of the authority that has neither run out nor been stopped.

    `started_s` is None until the max safe front end reaches `start_m`. A section's timer stops
    when the min safe front end passes `stop_m`; if it runs out first, the authority ends at
    `entry_m`.
    """

    kind: TimerKind
    timeout_s: float
    started_s: float | None = None
    start_m: float | None = None
    stop_m: float | None = None
    entry_m: float | None = None

    @property
    def expires_s(self) -> float | None:
        """When it runs out; None if it has not started."""
        return None if self.started_s is None else round(self.started_s + self.timeout_s, 6)


def timers_of(authority: Authority, start_m: float, sent_s: float) -> Iterator[PendingTimer]:
    """The timers of an authority whose first section begins at `start_m`."""
    for each in authority.section_timers:
        if each.seconds < math.inf:
            earlier = (end for end in authority.section_ends_m if end < each.section_end_m)
            entry = max(earlier, default=start_m)
            yield PendingTimer("section", each.seconds, sent_s, stop_m=each.stop_m, entry_m=entry)
    if authority.end_kmh and authority.end_kmh_seconds < math.inf:
        yield PendingTimer("limit of authority", authority.end_kmh_seconds, sent_s)
    if end := authority.end_timer:
        yield PendingTimer("end section", end.seconds, start_m=end.start_m)
    # A standstill ends even an overlap that has no time-out (3.8.4.4.1, 3.8.4.4.3).
    if overlap := authority.overlap_timer:
        yield PendingTimer("overlap", overlap.seconds, start_m=overlap.start_m)


def ending_at(
    authority: Authority, end_m: float, supervised_m: float, release: ReleaseSpeed | None = None
) -> Authority:
    """The authority with a nearer end of authority, and nothing beyond its supervised location."""
    ends = (*(end for end in authority.section_ends_m if end < end_m), end_m)
    danger_point = supervised_m if supervised_m > end_m else None
    return Authority(authority.main_kmh, end_m, 0, ends, danger_point, None, release)


def without_overlap(authority: Authority) -> Authority:
    """The authority once its overlap is given up (3.8.4.4.2)."""
    return replace(
        authority,
        end_kmh=0,
        overlap_m=None,
        overlap_timer=None,
        release=authority.danger_point_release,
        release_without_overlap=None,
    )
