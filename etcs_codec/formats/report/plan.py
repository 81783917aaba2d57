"""A plan as the page of a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from etcs_codec.formats.drawing.line_lanes import LineLanes
from etcs_codec.formats.drawing.line_tracks import LineTracks
from etcs_codec.formats.drawing.records import Diagram, Ruler, km_text
from etcs_codec.formats.drawing.tracks import places_at, ranges_shown
from etcs_codec.formats.report.changes import changes_since
from etcs_codec.formats.report.curves import Charts
from etcs_codec.formats.report.groups import Groups
from etcs_codec.formats.report.page import KeyFigure, Page, Remark, ShownCase, ShownGroup
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.installation import InstalledBalise, InstalledCase, InstalledGroup, Loaded
from etcs_codec.track.installing import installation_of
from etcs_codec.track.line import Line
from etcs_codec.track.plan import Case, Counts, Plan, Role

_AT_THEIR_SIGNAL = ("signal", "distant", "shunting", "marker")
_MOST_RANGES = 4


def plan_page(plan: Plan, say: Wording, earlier: Plan | None, charts: Charts | None) -> Page:
    installation, line = installation_of(plan), plan.line
    assert installation.railway
    tracks = LineTracks(installation.railway, say)
    lanes, decoded = LineLanes(tracks, plan.level), Groups(tracks, charts)
    groups = [_group(group, tracks, decoded) for group in installation.groups]
    changes, changed = changes_since(earlier, plan, groups, tracks) if earlier else (None, [])
    diagram = Diagram(
        km_title=say("km"),
        rulers=tracks.rulers(),
        rails=list(tracks.rails()),
        marks=[*tracks.marks(), *lanes.marks(), *changed],
        signals=list(tracks.signals()),
        groups=groups,
        lanes=lanes.lanes(),
        platforms=lanes.platforms(),
    )
    telegrams = sum(len(balise.telegrams) for group in groups for balise in group.balises)
    return Page(
        kind=say("Balise plan"),
        title=line.name or say("Unnamed line"),
        settings=[
            say("level {n}", n=plan.level),
            say("system version {version}", version=plan.system_version),
            say("rules {name}", name=plan.rules),
            f"NID_C {line.nid_c}",
        ],
        revision=plan.revision,
        facts=[
            *ranges_shown(diagram.rulers, -float("inf"), float("inf"), say)[:_MOST_RANGES],
            say.counted(len(line.signals), "{n} signal", "{n} signals"),
            say.counted(len(groups), "{n} group", "{n} groups"),
            say.counted(telegrams, "{n} telegram", "{n} telegrams"),
        ],
        figures=_figures(plan.counts, say),
        diagram=diagram,
        groups=groups,
        catalogue=decoded.catalogue.tables(),
        remarks=list(_remarks(plan, diagram.rulers, say)),
        roles=list(_roles(plan)),
        changes=changes,
    )


def _figures(counts: Counts, say: Wording) -> list[KeyFigure]:
    extra = counts.needed - counts.by_rules
    added = say("{n} extra", n=say.number(extra)) if extra else say("none extra")
    return [
        KeyFigure(counts.by_rules, say("By the rules"), say("placement alone")),
        KeyFigure(counts.by_estimate, say("ELARA’s estimate"), say("occupancy rounded up")),
        KeyFigure(counts.needed, say("Balises needed"), added),
    ]


def _roles(plan: Plan) -> Iterator[tuple[str, int, Counts]]:
    for role in get_args(Role):
        if groups := [group for group in plan.groups if group.role == role]:
            yield role, len(groups), Counts.of(groups)


def _remarks(plan: Plan, rulers: Sequence[Ruler], say: Wording) -> Iterator[Remark]:
    topics = {
        "moved": say("Groups and packets that were moved"),
        "collision": say("Rules that collide"),
        "rounded": say("Values rounded to the safe side"),
        "unsent": say("Content that is not sent"),
        "assumed": say("Assumptions"),
    }
    indices: dict[int | None, int] = {group.nid_bg: at for at, group in enumerate(plan.groups)}
    for note in plan.notes:
        topic, message = topics.get(note.kind, note.kind), say.sentence(note.message)
        remark = Remark(note.severity, topic, note.rule, message, indices.get(note.nid_bg))
        own = [ruler for ruler in rulers if note.axis and ruler.name == note.axis] or rulers
        if note.position_m is not None and len(at := places_at(own, float(note.position_m))) == 1:
            remark = replace(remark, at=at[0], km=km_text(note.position_m))
        yield remark


def _group(group: InstalledGroup, tracks: LineTracks, decoded: Groups) -> ShownGroup:
    say, planned = tracks.say, group.planned
    assert planned
    assert group.origin
    cases = {t.case.name: t.case for balise in planned.balises for t in balise.telegrams}

    def case_of(_: InstalledBalise, data: Loaded, setting: InstalledCase | None) -> ShownCase:
        case = (setting and setting.planned) or cases[data.name]
        return ShownCase(say.sentence(case.name), case.aspect, _detail(tracks.line, case, say))

    shown = decoded.shown(group, [balise.place for balise in group.balises], case_of)
    balises = [
        replace(
            drawn,
            name=f"{planned.nid_bg}_{n_pig}",
            km=km_text(own.position_m, own.occurrence),
            kind=own.kind,
            extra=own.extra,
            tsr=own.tsr,
        )
        for n_pig, (drawn, own) in enumerate(zip(shown.balises, planned.balises, strict=True))
    ]
    return replace(
        shown,
        balises=balises,
        track=tracks.track_name(planned.track, group.origin.label.axis),
        direction=planned.direction,
        role=planned.role,
        signal=planned.signal or "",
        signal_index=planned.signal_index if planned.role in _AT_THEIR_SIGNAL else None,
        counts=Counts.of([planned]),
    )


def _detail(line: Line, case: Case, say: Wording) -> str:
    if case.end_m is None:
        return {
            "fixed": say("Always sent."),
            "default": say("Sent when the balise has lost its encoder."),
            "stop": say("Sent while the signal is closed."),
            "proceed": say("Sent while the signal is open."),
        }[case.aspect]
    if case.end_signal is None:
        words = say("Authority to km {km}", km=km_text(case.end_m))
    else:
        signal = line.signals[case.end_signal]
        km = km_text(signal.position_m, signal.occurrence)
        words = say("Authority to signal {name} at km {km}", name=signal.name, km=km)
    if case.points:
        names = ", ".join(line.points[index].name for index in case.points)
        words += ", " + say("over points {names}", names=names)
    return f"{words}." if case.mode == "full" else f"{words}, {say(case.mode)}."
