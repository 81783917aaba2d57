"""Reading packets 12 and 15."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from etcs_codec.information.records import Authority, ReleaseSpeed, SectionTimer, Timer
from etcs_codec.information.units import Units

if TYPE_CHECKING:
    from etcs_codec.codec import Packet


def authority(packet: Packet, units: Units) -> Authority:
    ends = units.places(packet.sections, "L_SECTION")
    end = (ends[-1] if ends else 0) + units.count(packet, "L_ENDSECTION")
    section_timers = [
        SectionTimer(
            units.metres(own_end),
            units.number(section, "T_SECTIONTIMER"),
            units.metres(start + units.count(section, "D_SECTIONTIMERSTOPLOC")),
        )
        for section, start, own_end in zip(
            (*packet.sections, packet), (0, *ends), (*ends, end), strict=True
        )
        if section.Q_SECTIONTIMER
    ]

    def timer(before_end: str, seconds: str) -> Timer:
        start = end - units.count(packet, before_end)
        return Timer(units.metres(start), units.number(packet, seconds))

    danger_point_m = overlap_m = overlap_timer = None
    releases: list[ReleaseSpeed] = []
    if packet.Q_DANGERPOINT:
        danger_point_m = units.metres(end + units.count(packet, "D_DP"))
        releases.append(units.number_or_words(packet, "V_RELEASEDP"))
    if packet.Q_OVERLAP:
        overlap_m = units.metres(end + units.count(packet, "D_OL"))
        releases.append(units.number_or_words(packet, "V_RELEASEOL"))
        overlap_timer = timer("D_STARTOL", "T_OL")
    return Authority(
        main_kmh=units.number(packet, "V_MAIN") if hasattr(packet, "V_MAIN") else math.inf,
        end_m=units.metres(end),
        end_kmh=units.number(packet, "V_EMA"),
        section_ends_m=tuple(map(units.metres, (*ends, end))),
        danger_point_m=danger_point_m,
        overlap_m=overlap_m,
        release=releases[-1] if releases else None,
        release_without_overlap=releases[0] if releases else None,
        end_kmh_seconds=units.number(packet, "T_EMA"),
        section_timers=tuple(section_timers),
        end_timer=timer("D_ENDTIMERSTARTLOC", "T_ENDTIMER") if packet.Q_ENDTIMER else None,
        overlap_timer=overlap_timer,
    )
