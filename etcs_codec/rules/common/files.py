"""What the laboratory's simulator demands of its TrackSide files, and what a plan's file admits."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, remembered
from etcs_codec.rules.rule import NotChecked, Problem, Rule, Severity, rule
from etcs_codec.track.installation import InstalledBalise
from etcs_codec.track.laboratory.faults import faults_of
from etcs_codec.track.trackside import FaultKind, TracksideFault

_SOURCE = "CEDEX laboratory (de Miguel Herranz, 2022)"
_NO_TOPOLOGY = phrase("needs the topology, which may be in a second file")


def _is_laboratory_line(context: Context) -> bool:
    return context.trackside is not None


@remembered
def _faults(context: Context) -> tuple[TracksideFault, ...]:
    return faults_of(context.trackside) if context.trackside else ()


def _need_lengths(context: Context) -> None:
    line, laid = (
        context.trackside,
        {each.name for each in context.need_geometry().network.stretches},
    )
    assert line is not None
    used = {each.place.segment for each in line.signals} | {b.place.segment for b in line.balises}
    if any(segment.id in used - laid for segment in line.segments):
        raise NotChecked(phrase("a segment with a broken connection has no known length"))


def _of_faults(
    id: str,
    kind: FaultKind,
    summary: str,
    *,
    needs_topology: bool = False,
    severity: Severity = "error",
) -> Rule:
    """The rule that a line has no fault of this kind."""

    def judge(context: Context) -> Iterator[Problem]:
        for fault in _faults(context):
            if fault.kind == kind:
                named = fault.source.startswith(fault.where)
                place = (
                    fault.source if named else ", ".join(filter(None, (fault.source, fault.where)))
                )
                yield Problem(fault.message, fault.found, fault.expected, place=place)
        if needs_topology and not context.has_geometry:
            raise NotChecked(_NO_TOPOLOGY)
        if kind == "outside segment":
            _need_lengths(context)

    make = rule(
        id, summary, source=_SOURCE, on="input", severity=severity, when=_is_laboratory_line
    )
    return make(judge)


line_ends = _of_faults("XML-LINE-ENDS", "carriage return", "A file has no carriage return.")
order = _of_faults(
    "XML-ORDER", "order", "Elements come as End, Segment, Connection, Point, then Signal, Balise."
)
unique_id = _of_faults("XML-UNIQUE-ID", "duplicate", "No Id is used twice.")
connection = _of_faults(
    "XML-CONNECTION",
    "connection",
    "Track parts and connections name each other.",
    needs_topology=True,
)
chainage = _of_faults(
    "XML-CHAINAGE",
    "chainage",
    "Kp1 and Kp2 are equal, and a point has no length.",
    needs_topology=True,
)
point_tip = _of_faults(
    "XML-POINT-TIP",
    "point tip",
    "A point's first connection is its tip.",
    needs_topology=True,
    severity="warning",
)
outside_segment = _of_faults(
    "XML-OUTSIDE-SEGMENT",
    "outside segment",
    "Signals and balises lie within the segment that they name.",
    needs_topology=True,
)
telegrams = _of_faults(
    "XML-TELEGRAM", "telegram", "A balise has a telegram in plain hex, and a default one."
)


def _place(context: Context, balise: InstalledBalise) -> str:
    assert context.trackside is not None
    element = next(each for each in context.trackside.balises if each.id == balise.id)
    return f"{element.source}, {element.label}" if element.source else element.label


@rule(
    "XML-BALISE-ID",
    "A balise's Id tells the NID_BG and N_PIG that it sends.",
    source=_SOURCE,
    on="input",
    severity="warning",
    when=_is_laboratory_line,
)
def balise_id(context: Context) -> Iterator[Problem]:
    for group in context.design_groups:
        for balise, sent in zip(group.installed.balises, group.headers, strict=True):
            if group.identity is None or not sent:
                continue
            expected = f"{group.identity.group}_{balise.n_pig}"
            if balise.id not in (expected, expected.removesuffix("_0")):
                text = phrase("its Id does not match its telegrams")
                yield Problem(text, balise.id, expected, place=_place(context, balise))
    context.need_every_telegram()


@rule(
    "XML-DIRECTION",
    "A balise's Direction is the way in which its group's numbers rise.",
    source=_SOURCE,
    on="input",
    severity="warning",
    when=_is_laboratory_line,
)
def direction(context: Context) -> Iterator[Problem]:
    if not context.has_geometry:
        raise NotChecked(_NO_TOPOLOGY)
    for group in context.design_groups:
        origin = group.installed.origin
        for balise in group.installed.balises:
            # The next segment may run the other way.
            if origin and balise.place and balise.place.leg is origin.leg.opposite:
                text = phrase("its Direction contradicts the numbering of its group")
                found, expected = ("reverse", "nominal")[:: 1 if origin.leg.is_forward else -1]
                yield Problem(text, found, expected, place=_place(context, balise))
    for group in context.design_groups:
        if len(group.installed.balises) > 1:
            group.place()


@rule(
    "PLAN-RECORD",
    "In plan.json, each telegram's hex, size and shaped form agree. If only the counts of balises"
    " are out of date, a warning.",
    source="The plan's own format",
    on="input",
    when=lambda context: context.edits is not None,
)
def plan_record(context: Context) -> Iterator[Problem]:
    for edit in context.edits or ():
        path, _, cause = edit.partition(": ")
        place = f"{context.name}, {path}"
        severity: Severity = "warning" if path.endswith("counts") else "error"
        yield Problem(
            cause,
            phrase("an edited file"),
            phrase("as it was planned"),
            place=place,
            severity=severity,
        )


@rule(
    "PLAN-COMPLETE",
    "The planner noted nothing that it could not place or send.",
    source="The plan's own notes",
    on="input",
    when=lambda context: context.plan,
)
def plan_complete(context: Context) -> Iterator[Problem]:
    for note in context.need_plan().errors:
        if note.rule.startswith("DELIVERY"):
            continue  # Its own rule reports it.
        yield Problem(
            note.message,
            phrase("a note under {rule}", rule=note.rule),
            phrase("no error among the notes"),
        )
