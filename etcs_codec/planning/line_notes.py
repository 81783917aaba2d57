"""What the plan rounds, leaves out or assumes for the line as a whole."""

from __future__ import annotations

from etcs_codec.planning.authority_packets import SPEED_STEP
from etcs_codec.planning.features import RULES, Features
from etcs_codec.planning.sites import Notes
from etcs_codec.planning.way import Way


def note_line(way: Way, features: Features, notes: Notes) -> None:
    line = way.line
    if not way.areas.has(1, *line.extent_m):
        if line.conditions or line.gradients or line.speeds:
            cause = "without level 1, speeds, gradients and track conditions are left to the RBC"
            notes.add("assumed", "info", "ES-L2-CONTENT", cause)
        return
    if not line.gradients:
        cause = "the line has no gradients, so it is taken as level"
        notes.add("assumed", "warning", "ES-GRADIENT", cause)
    if any(row.permille % 1 for row in line.gradients):
        cause = "gradients are rounded to whole per mille, towards downhill in each direction"
        notes.add("rounded", "info", "ES-GRADIENT", cause)
    speeds = [(row.speed_kmh, row.from_m) for row in (*line.tracks, *line.speeds)]  # type: ignore[attr-defined]
    for speed, at in speeds + [(row.diverging_speed_kmh, row.from_m) for row in line.points]:
        if speed % SPEED_STEP:
            cause = f"{speed:f} km/h is sent as {speed - speed % SPEED_STEP:.0f} km/h"
            notes.add("rounded", "info", "ES-AUTHORITY", cause, at)
    for row in features.too_short:
        cause = f"{row.kind} {row.name} is too short to be announced"
        notes.add("unsent", "info", RULES[row.kind], cause, row.from_m)
