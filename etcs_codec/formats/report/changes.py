"""What a revision changes, as rows of a table and as marks on the diagram."""

from __future__ import annotations

from collections.abc import Sequence

from etcs_codec.formats.drawing.line_tracks import LineTracks
from etcs_codec.formats.drawing.records import Mark, km_text
from etcs_codec.formats.drawing.symbols import change_words
from etcs_codec.formats.report.page import Change, ShownGroup
from etcs_codec.track.plan import Plan
from etcs_codec.track.rails.model import Place
from etcs_codec.track.revision.lineage import Lineage
from etcs_codec.track.revision.order import work_order


def changes_since(
    earlier: Plan, plan: Plan, groups: Sequence[ShownGroup], tracks: LineTracks
) -> tuple[list[Change], list[Mark]]:
    """A revision's rows and marks. A removed balise is marked where it lay, if on a track."""
    say, old_groups = tracks.say, Lineage(earlier, plan).old_by_number
    numbers = {group.nid_bg: number for number, group in enumerate(plan.groups)}
    changes, marks = [], []
    for work in work_order(earlier, plan):
        group, n_pig, label = work.laid
        name, km = f"{group.nid_bg}_{n_pig}", km_text(label.position_m, label.occurrence)
        reason = "; ".join(map(say.sentence, work.reasons))
        action = "move and reprogram" if work.action == "move" and work.programmed else work.action
        detail = f"{say('Balise {name}', name=name)}, {change_words(action, say)}: {reason}"
        number, mark = None, None
        if work.new:
            number = numbers[group.nid_bg]
            balise, heading = groups[number].balises[n_pig], groups[number].heading
            mark = Mark("", action, balise.at or 0, balise.row, -heading, "", detail)
        elif spot := old_groups[group.nid_bg].spots[n_pig]:
            vertex, heading = tracks.schematic.locate(_on(tracks, spot))
            is_first = n_pig == 0 and group.nid_bg not in numbers
            words = (str(group.nid_bg), km) if is_first else ("", "")
            mark = Mark(words[0], "remove", *vertex, -heading, words[1], detail)
        marks += [mark] if mark else []
        track = tracks.track_name(label.track, label.axis)
        at = mark.at if mark else None
        changes.append(Change(action, name, number, n_pig, at, track, km, reason))
    return changes, marks


def _on(tracks: LineTracks, spot: Place) -> Place:
    """The same place on the network that is drawn: the comparison has built its own."""
    label = spot.label
    return tracks.railway.network.place(
        label.track, label.position_m, label.direction, label.occurrence
    )
