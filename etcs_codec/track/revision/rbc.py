"""What a revision changes in an RBC's data, which no balise's work shows."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.track.plan import Plan
from etcs_codec.track.rails.model import ZERO, Part
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.revision.correspondence import is_same_spot
from etcs_codec.track.revision.edits import edits_of, restriction_edits
from etcs_codec.track.revision.lineage import LaidGroup, Lineage
from etcs_codec.track.revision.reasons import changed_settings


def rbc_changes(old: Plan, new: Plan) -> list[str]:
    """The edits of the line that lie in level 2, where the RBC gives the authorities, the track's
    description and the linking."""
    if not any(
        plan.level == 2 or any("2" in a.levels for a in plan.line.levels) for plan in (old, new)
    ):
        return []
    lineage = Lineage(old, new)
    lines = lineage.lines
    parts = [*_level_2(old, lines.old), *_level_2(new, lines.new)]
    edits = [*edits_of(lines), *restriction_edits(old, new, lines).values()]
    changes = [edit.text for edit in edits if any(map(edit.lies_on, parts))]
    if any(lines.is_relabelled(part.place(part.start)) for part in _level_2(old, lines.old)):
        changes.append(phrase("the km are relabelled"))
    if any(map(_is_other, lineage.olds + lineage.news)):
        changes.append(phrase("linked groups are added, removed, moved or renumbered"))
    return [*changes, *changed_settings(old, new)] if parts else []


def _level_2(plan: Plan, railway: Railway) -> Iterator[Part]:
    for leg in railway.network.legs:
        areas = railway.description.levels(leg)
        ends = [*(start for start, _ in areas[1:]), leg.length]
        for (start, row), end in zip(areas, ends, strict=True):
            if "2" in (row.levels if row else (str(plan.level),)):
                yield Part(leg, ZERO, start, end)


def _is_other(laid: LaidGroup) -> bool:
    """Whether an RBC must learn of a group anew, or forget it."""
    row = laid.railway.description.level_at(laid.places[0])
    if laid.group.role == "temporary" or not (laid.group.level == 2 or (row and "2" in row.levels)):
        return False
    other = laid.partner
    if other is None or other.spots[0] is None or other.group.nid_bg != laid.group.nid_bg:
        return True
    return not is_same_spot(laid.spots[0], other.spots[0])
