"""What the plan rounds, leaves out or assumes for the line as a whole."""

from __future__ import annotations

from decimal import Decimal

from etcs_codec.phrases import joined, phrase, term
from etcs_codec.planning.condition_areas import RULES, ConditionAreas
from etcs_codec.planning.filling.authority_packets import SPEED_STEP
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.project import Project
from etcs_codec.track.faults import line_warnings
from etcs_codec.track.line import Points, Track
from etcs_codec.track.national_values import unsent_values
from etcs_codec.track.rails.rows import Ranged
from etcs_codec.track.rails.tolerance import OWN_ROW

_REDUCED_SIZE_KMH = 300  # Subset-036 5.2.2.3
_NO_REACTION = 2  # M_NVCONTACT


def note_line(project: Project, condition_areas: ConditionAreas, notes: Notes) -> None:
    line = project.line
    for warning in line_warnings(project.railway):
        notes.add("assumed", "warning", "LINE", warning.message)
    if not project.mains:
        notes.add("assumed", "warning", "ES-AUTHORITY", phrase("the line has no main signal"))
    if project.top_speed > _REDUCED_SIZE_KMH:
        cause = phrase(
            "above {speed} km/h, these long telegrams need standard-size balises",
            speed=_REDUCED_SIZE_KMH,
        )
        notes.add("assumed", "warning", "CAPACITY", cause)
    values = project.national_values
    if unsent := list(unsent_values(line, values, project.system_version)):
        cause = phrase(
            "system version {version} cannot send {names}, so trains keep their own values",
            version=project.system_version,
            names=joined(unsent),
        )
        notes.add("unsent", "warning", "ES-NATIONAL-VALUES", cause)
    is_unsupervised = values["T_NVCONTACT"].is_infinite() or values["M_NVCONTACT"] == _NO_REACTION
    if is_unsupervised and any(area.has(2) for area in project.areas.all):
        cause = phrase("radio silence has no limit in level 2: set T_NVCONTACT and M_NVCONTACT")
        notes.add("assumed", "warning", "ES-NATIONAL-VALUES", cause)
    order = ("2", "1", *project.levels_below_1)
    for area in line.levels if project.levels_below_1 else ():
        if area.levels != tuple(level for level in order if level in area.levels):
            cause = phrase(
                "the levels {typed} are sent as typed; the rules' order is {order}",
                typed=", ".join(area.levels),
                order=", ".join(order),
            )
            notes.add("collision", "warning", "ES-TRANSITION", cause, area)
    for located in project.located_signals:
        if located.signal.kind == "marker" and not project.areas.has(2, located.place):
            cause = phrase(
                "{signal} is a marker board outside level 2, and has no group", signal=located
            )
            notes.add("unsent", "warning", "ES-L2-SIGNAL", cause, located.place)
    for row in project.railway.network.rows.all:
        if surplus := abs(row.length - (row.high - row.low)):
            cause = phrase(
                "the length of track {track} differs from its km by {metres} m, so distances"
                " over part of it go to the safe side by up to that much: {advice}",
                track=row.track.name,
                metres=f"{surplus:f}",
                advice=OWN_ROW,
            )
            notes.add("rounded", "info", "ES-AUTHORITY", cause, row.track)
    if project.areas.level_1:
        _note_level_1(project, condition_areas, notes)
    elif line.conditions or line.gradients or line.speeds:
        cause = phrase(
            "without level 1, speeds, gradients and track conditions are left to the RBC"
        )
        notes.add("assumed", "info", "ES-L2-CONTENT", cause)


def _note_level_1(project: Project, condition_areas: ConditionAreas, notes: Notes) -> None:
    line = project.line
    for leg in project.legs:
        if leg.open and leg.is_track and leg not in project.signalled:
            label = leg.start.label_beyond
            cause = phrase(
                "where no main signal governs {direction} trains on track {track}, they are"
                " sent no authority, track condition or position",
                direction=term(label.direction),
                track=label.track,
            )
            notes.add("unsent", "info", "ES-AUTHORITY", cause)
    if not line.gradients:
        cause = phrase("the line has no gradients, so it is taken as level")
        notes.add("assumed", "warning", "ES-GRADIENT", cause)
    if any(row.permille % 1 for row in line.gradients):
        cause = phrase(
            "gradients are rounded to whole per mille, towards downhill in each direction"
        )
        notes.add("rounded", "info", "ES-GRADIENT", cause)
    speeds: list[tuple[Decimal, Track | Points | Ranged]] = [
        (track.speed_kmh, track) for track in line.tracks
    ]
    speeds += [(limit.speed_kmh, limit) for limit in line.speeds]
    speeds += [(row.speed_kmh, row) for row in line.restrictions]
    speeds += [(points.diverging_speed_kmh, points) for points in line.points]
    speeds += [(p.straight_speed_kmh, p) for p in line.points if p.straight_speed_kmh]
    for speed, at in [*speeds, *((row.speed_kmh, None) for row in line.routes if row.speed_kmh)]:
        if speed % SPEED_STEP:
            cause = phrase(
                "{speed} km/h is sent as {sent} km/h",
                speed=f"{speed:f}",
                sent=f"{speed - speed % SPEED_STEP:.0f}",
            )
            notes.add("rounded", "info", "ES-AUTHORITY", cause, at)
    for row in condition_areas.too_short:
        cause = phrase(
            "{kind} {name} is too short to be announced", kind=term(row.kind), name=row.name
        )
        notes.add("unsent", "info", RULES[row.kind], cause, row)
    for rows in condition_areas.near_over_points:
        cause = phrase(
            "{kind} {name} counts as one for trains that change track, but is not sent as one:"
            " extend the rows over the gap",
            kind=term(rows[0].kind),
            name=" + ".join(row.name for row in rows),
        )
        notes.add("unsent", "warning", RULES[rows[0].kind], cause, rows[0])
