"""A laboratory line from what a command is given: XML files, or one plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import record_of
from etcs_codec.formats.laboratory.reader import looks_like_xml, read_trackside
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside


def read_trackside_or_plan(
    paths: Sequence[str], *, warn: Callable[[str], object]
) -> Trackside | Plan:
    """A plan is its plan.json, or the folder that holds it. An edited one is taken by its hex."""
    plans = [path for path in paths if _is_plan(Path(path))]
    if not plans:
        return read_trackside(*paths)
    if len(paths) > 1:
        raise UsageError(f"{plans[0]} is a plan, which is a whole line; name it alone")
    from etcs_codec.formats.plans.json_file import read_plan

    path = record_of(Path(plans[0]))
    edits: list[str] = []
    plan = read_plan(path, on_edit=edits.append)
    if edits:
        more = f" (and {len(edits) - 1:,} more)" if len(edits) > 1 else ""
        warn(f"warning: {path} was edited, and its hex is used as it stands: {edits[0]}{more}")
    return plan


def _is_plan(path: Path) -> bool:
    if not path.is_dir():
        return path.suffix.lower() == ".json" and not looks_like_xml(path)
    if not (path / "plan.json").exists():
        raise InputError(f"{path}: a folder with no plan.json; name a plan or the XML files")
    return True


def written_with(plan: str | Path) -> tuple[Path, ...]:
    """The other files of a plan's folder, which no output may take the place of."""
    record = record_of(Path(plan))
    return tuple(record.parent / name for name in ("plan.xlsx", "report.html", "trackside.xml"))
