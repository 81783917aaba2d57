"""What the text and the workbook of a work order say alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.items import LaidBalise, Work


def action_of(work: Work, say: Wording) -> str:
    if work.action == "move" and work.programmed:
        return say("move and reprogram")
    return say(work.action)


def kind_of(laid: LaidBalise, say: Wording) -> str:
    is_reserved = laid.balise.tsr and laid.balise.kind == "switchable"
    return say("switchable, TSR") if is_reserved else say(laid.balise.kind)


def identity_of(laid: LaidBalise) -> str:
    return f"NID_BG {laid.group.nid_bg}, N_PIG {laid.n_pig}"


def place_of(laid: LaidBalise, say: Wording) -> str:
    label = laid.label
    place = say("track {track}, {km}", track=label.track, km=label)
    return f"{place} ({label.axis})" if label.axis else place


def formerly(work: Work, say: Wording) -> list[str]:
    """How the old plan knows a balise, where that differs."""
    if not work.old or not work.new:
        return []
    was, now = ([identity_of(laid), place_of(laid, say)] for laid in (work.old, work.new))
    return [old for old, new in zip(was, now, strict=True) if old != new]


def rbc_lines(changes: Sequence[str], say: Wording) -> list[str]:
    return [say("the RBC's data changes: {why}", why=say.sentence(each)) for each in changes]


def tally(works: Sequence[Work], old: Plan, say: Wording) -> str:
    counts = Counter(work.action for work in works)
    return say(
        "{add} to add, {remove} to remove, {move} to move, {reprogram} to reprogram,"
        " {same} unchanged",
        **{action: counts[action] for action in ("add", "remove", "move", "reprogram")},
        same=old.counts.needed - sum(work.old is not None for work in works),
    )
