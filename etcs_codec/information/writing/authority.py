"""Writing packets 12, 15 and 80. The safe side is a shorter authority, and a longer mode."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from etcs_codec.errors import EncodeError
from etcs_codec.information.records import Authority, ModeStretch, ReleaseSpeed, Timer
from etcs_codec.information.writing.raw import PacketValues, RawValues, Values, increments
from etcs_codec.information.writing.scales import millionths


def authority(given: Authority, raw: RawValues) -> list[PacketValues]:
    *sections, last = _sections(given, raw)
    by_radio = given.main_kmh == math.inf
    values: Values = {} if by_radio else {"V_MAIN": raw.lower("V_MAIN", given.main_kmh)}
    values |= {
        "V_EMA": raw.lower("V_EMA", given.end_kmh),
        "T_EMA": raw.lower("T_EMA", given.end_kmh_seconds),
        "sections": sections,
        "L_ENDSECTION": last.pop("L_SECTION"),
        **last,
        "Q_ENDTIMER": int(given.end_timer is not None),
        "Q_DANGERPOINT": int(given.danger_point_m is not None),
        "Q_OVERLAP": int(given.overlap_m is not None),
    }

    def timer(own: Timer, before_end: str, seconds: str) -> Values:
        start = raw.up(given.end_m - own.start_m)
        return {before_end: start, seconds: raw.lower(seconds, own.seconds)}

    def beyond(place: float, release: ReleaseSpeed | None, distance: str, speed: str) -> Values:
        if release is None:
            raise EncodeError("a danger point or an overlap needs a release speed", "release")
        if millionths(place) < millionths(given.end_m):
            raise EncodeError(f"{place} m lies before the authority's end", distance)
        return {distance: raw.down(round(place - given.end_m, 6)), speed: raw.lower(speed, release)}

    if given.end_timer:
        values |= timer(given.end_timer, "D_ENDTIMERSTARTLOC", "T_ENDTIMER")
    if given.danger_point_m is not None:
        values |= beyond(given.danger_point_m, given.danger_point_release, "D_DP", "V_RELEASEDP")
    if given.overlap_m is not None:
        values |= beyond(given.overlap_m, given.release, "D_OL", "V_RELEASEOL")
        values |= timer(given.overlap_timer or Timer(given.end_m, math.inf), "D_STARTOL", "T_OL")
    _require_places(given)
    return [PacketValues(f"Level{1 + by_radio}MovementAuthority", values)]


def _require_places(given: Authority) -> None:
    has_overlap, has_danger_point = given.overlap_m is not None, given.danger_point_m is not None
    if given.release is not None and not (has_overlap or has_danger_point):
        raise EncodeError("needs danger_point_m or overlap_m, which may be end_m", "release")
    if given.release_without_overlap is not None and not (has_overlap and has_danger_point):
        raise EncodeError("needs both danger_point_m and overlap_m", "release_without_overlap")
    if given.overlap_timer and not has_overlap:
        raise EncodeError("needs overlap_m", "overlap_timer")


def _sections(given: Authority, raw: RawValues) -> list[Values]:
    ends_m, timers = given.section_ends_m, list(given.section_timers)
    if millionths(ends_m[-1]) != millionths(given.end_m):
        cause = f"the last is {ends_m[-1]} m, but end_m is {given.end_m} m; () gives one section"
        raise EncodeError(cause, "section_ends_m")
    ends, sections = list(map(raw.down, ends_m)), []
    for end_m, end, length in zip(ends_m, ends, increments(ends), strict=True):
        section: Values = {"L_SECTION": length, "Q_SECTIONTIMER": 0}
        if timers and millionths(timers[0].section_end_m) == millionths(end_m):
            timer = timers.pop(0)
            # The timer runs longer if it stops later, but it must stop within its section.
            stop = min(raw.up(timer.stop_m), end) if timer.stop_m <= end_m else raw.up(timer.stop_m)
            section["Q_SECTIONTIMER"] = 1
            section["T_SECTIONTIMER"] = raw.lower("T_SECTIONTIMER", timer.seconds)
            section["D_SECTIONTIMERSTOPLOC"] = stop - (end - length)
        sections.append(section)
    if timers:
        cause = f"no further section ends at {timers[0].section_end_m} m; give them in order"
        raise EncodeError(cause, "section_timers")
    return sections


def modes(given: Sequence[ModeStretch], raw: RawValues) -> list[PacketValues]:
    entries = []
    starts, ends = _mode_limits(given, raw)
    for area, step, start, end in zip(given, increments(starts), starts, ends, strict=True):
        entry: Values = {
            "D_MAMODE": step,
            "M_MAMODE": raw.named("M_MAMODE", area.mode),
            "V_MAMODE": raw.lower("V_MAMODE", "national value" if area.kmh is None else area.kmh),
            "L_MAMODE": raw.endless("L_MAMODE") if end is None else max(end - start, 0),
            "L_ACKMAMODE": raw.down(area.acknowledgement_length),
        }
        if not area.start_supervised:
            raw.needs("2.0", "an area whose start is not supervised")
        entries.append(entry if raw.is_version_1 else entry | {"Q_MAMODE": +area.start_supervised})
    return [PacketValues("ModeProfile", {"profiles": entries})]


def _mode_limits(
    given: Sequence[ModeStretch], raw: RawValues
) -> tuple[list[int], list[int | None]]:
    """Where each area starts and ends, in steps; None for no end.

    Areas may not overlap (Subset-040 4.2.4.6.1), so a step that two share goes to the stricter.
    """
    starts = [raw.down(area.start_m) for area in given]
    ends = [None if area.end_m == math.inf else sum(raw.area(area)) for area in given]
    for at, (area, following) in enumerate(pairwise(given)):
        end = ends[at]
        if end is None or end <= starts[at + 1]:
            continue
        if millionths(area.end_m) > millionths(following.start_m):
            continue
        if _is_stricter(area, following):
            starts[at + 1] = end
        else:
            ends[at] = starts[at + 1]
    return starts, ends


def _is_stricter(area: ModeStretch, other: ModeStretch) -> bool:
    if area.mode != other.mode:
        return area.mode == "shunting" or other.mode == "limited supervision"
    return area.kmh is not None and other.kmh is not None and area.kmh < other.kmh
