"""What `etcs plan` does about the plan that it revises, and the one that it writes over."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from etcs_codec.errors import InputError
from etcs_codec.formats import read_plan
from etcs_codec.formats.files import open_bytes, replacing
from etcs_codec.planning.revising import digest_of
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.lineage import changed_identities
from etcs_codec.track.revision.rbc import rbc_changes


def before_writing(new: Plan, out: Path, old: Plan | None, record: Path | None) -> Iterator[str]:
    """Lines for the user. What the folder's plan.json alone records is first copied aside.

    `old` is the plan that is revised, as read from `record`.
    """
    target = out / "plan.json"
    in_place = bool(record and target.is_file() and _bytes(record) == _bytes(target))
    if not in_place:
        yield from before_replacing(new, out, is_revision=old is not None)
    if old is None or record is None:
        return
    before, after = ({group.nid_bg for group in plan.groups} for plan in (old, new))
    kept = len(before & after)
    if before and not kept:
        yield f"warning: no group of {record} is kept: is it a plan of this line?"
    if new.revision == old.revision:
        yield f"Nothing has changed since {record}."
        return
    if changes := rbc_changes(old, new):
        yield f"The RBC's data changes: {'; '.join(changes[:3])}{'; …' * (len(changes) > 3)}"
    if in_place and record.samefile(target):
        record = _copied_aside(target, f"revision-{old.revision}")
    elif record.name == "plan.json":
        record = record.parent
    yield (
        f"Groups: {kept} carried on, {len(after - before)} new, {len(before - after)} retired."
        f" For the work order, run: etcs diff {record} {out}"
    )


def before_replacing(new: Plan, out: Path, *, is_revision: bool = False) -> Iterator[str]:
    """A warning, and a copy, unless a first plan is made again with the same identities."""
    if not (target := out / "plan.json").is_file():
        return
    edits: list[str] = []
    try:
        old = read_plan(target, on_edit=edits.append)
        changed = changed_identities(old, new)
    except InputError:
        copy = _copied_aside(target, "unread")
        yield f"warning: {target} could not be read as a plan. It is kept as {copy}"
        return
    if (old.groups, old.revision, old.retired) == (new.groups, new.revision, new.retired):
        return
    is_edited = edits or old.digest not in ("", digest_of(old.groups))
    gone = {group.nid_bg for group in old.groups} - {group.nid_bg for group in new.groups}
    if changed:
        loss = f"the identities of the plan in {out} change ({len(changed)} NID_BG)"
    elif old.retired:
        loss = f"the plan in {out} has retired identities ({len(old.retired)} NID_BG)"
    elif old.revision or is_revision:
        loss = f"the plan in {out} is revision {old.revision}, with its own telegrams"
    elif is_edited:
        copy = _copied_aside(target, "edited")
        yield f"warning: the plan in {out} was edited by hand. It is kept as {copy}"
        return
    elif gone:
        loss = f"the plan in {out} has groups that this one lacks ({len(gone)} NID_BG)"
    else:
        return
    copy = _copied_aside(target, f"revision-{old.revision}")
    yield f"warning: {loss}. To keep them, plan again with --revise {copy}"


def _copied_aside(target: Path, label: str) -> Path:
    """Copy a file aside, never over a different one, and give the copy's path."""
    record = _bytes(target)
    paths = (target.with_name(f"plan-{label}{f'-{n}' * (n > 1)}.json") for n in count(1))
    copy = next(path for path in paths if not path.exists() or _bytes(path) == record)
    with replacing(copy) as scratch:
        scratch.write_bytes(record)
    return copy


def _bytes(path: Path) -> bytes:
    with open_bytes(path) as stream:
        return stream.read()
