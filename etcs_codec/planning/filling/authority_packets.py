"""Drafts of an authority and its mode profile: packets 12 and 80."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records import Authority, ModeStretch, SectionTimer, Timer
from etcs_codec.information.writing.scales import scale_for
from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling.packets import ANY_GROUP, drafted
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Mode

SPEED_STEP = 5
_MOST_SECTIONS = 5  # Before the end section: Subset-040 4.3.2.1 a.


class EndOfAuthority(NamedTuple):
    """The danger point and overlap beyond an end of authority, with their release speeds.

    A release speed needs a danger point; unless one is stated, it is at the authority's end. The
    overlap's timer starts `overlap_timer_m` before that end; with no time-out, its value is 0.
    """

    release_kmh: Decimal
    danger_m: Decimal = Decimal(0)
    overlap_m: Decimal = Decimal(0)
    overlap_release_kmh: Decimal = Decimal(0)
    overlap_timer_m: Decimal = Decimal(0)
    overlap_timer_s: Decimal = Decimal(0)

    @property
    def supervised_m(self) -> Decimal:
        """How far the profiles must reach beyond the end (Subset-026 3.7.2.3)."""
        return max(self.danger_m, self.overlap_m)


def movement_authority(
    project: Project,
    length_m: Decimal,
    speed_kmh: Decimal,
    eoa: EndOfAuthority,
    timer_s: Decimal,
    signals_m: Sequence[Decimal],
) -> Draft:
    """Packet 12. With a time-out, a section starts at each signal that the authority passes.

    Its timer stops as the train enters it, for a time-out withdraws the authority to that entry
    (Subset-026 3.8.4.2.2). The way to the first signal has none, unless it is the only section.
    """
    scale = scale_for([length_m, eoa.danger_m, eoa.overlap_m, eoa.overlap_timer_m])
    length = scale.down(length_m)
    entries = sorted({at for at in map(scale.down, signals_m) if timer_s and 0 < at < length})
    edges = [scale.metres(at) for at in (0, *entries[:_MOST_SECTIONS], length)]
    end = edges[-1]
    timers = [SectionTimer(last, float(timer_s), first) for first, last in pairwise(edges)]
    authority = Authority(
        main_kmh=float(speed_kmh),
        end_m=end,
        section_ends_m=tuple(edges[1:]),
        section_timers=tuple(timers[bool(entries) :]) if timer_s else (),
        danger_point_m=end + float(eoa.danger_m),
        release=float(eoa.release_kmh),
    )
    if eoa.overlap_m:
        seconds = float(eoa.overlap_timer_s) or math.inf
        authority = replace(
            authority,
            overlap_m=end + float(eoa.overlap_m),
            overlap_timer=Timer(end - float(eoa.overlap_timer_m), seconds),
            release=float(eoa.overlap_release_kmh),
            release_without_overlap=authority.release,
        )
    draft = drafted(project, Profiles(ANY_GROUP, authority), scale=scale)
    if float(length_m) - end >= 1:
        draft.compromise = phrase("an authority is cut to whole steps of 10 m")
    return draft


def mode_profile(
    project: Project, mode: Mode, length_m: Decimal, kmh: Decimal | None, acknowledged_m: Decimal
) -> Draft:
    """Packet 80, from the signal's group on, by default at national speed. Shunting has no end."""
    end = float(length_m) if mode == "on sight" else math.inf
    area = ModeStretch(0, end, mode, None if kmh is None else float(kmh), float(acknowledged_m))
    return drafted(project, Profiles(ANY_GROUP, modes=(area,)))
