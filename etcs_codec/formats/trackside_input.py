"""A laboratory line from what a command is given: XML files, or one plan."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.trackside_reader import looks_like_xml, read_trackside
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside


def read_trackside_or_plan(paths: Sequence[str]) -> Trackside | Plan:
    """A plan is its plan.json, or the folder that holds it."""
    plans = [path for path in paths if _is_plan(Path(path))]
    if not plans:
        return read_trackside(*paths)
    if len(paths) > 1:
        raise UsageError(f"{plans[0]} is a plan, which is a whole line; name it alone")
    from etcs_codec.formats.plan_json import read_plan

    plan = Path(plans[0])
    return read_plan(plan / "plan.json" if plan.is_dir() else plan)


def _is_plan(path: Path) -> bool:
    if not path.is_dir():
        return path.suffix.lower() == ".json" and not looks_like_xml(path)
    if not (path / "plan.json").exists():
        raise InputError(f"{path}: a folder with no plan.json; name a plan or the XML files")
    return True
