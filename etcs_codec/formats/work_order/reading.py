"""Telling a plan from the other inputs of `etcs diff`."""

from __future__ import annotations

from collections.abc import Callable
from io import BytesIO
from os.path import isdir, isfile
from pathlib import Path
from typing import TYPE_CHECKING

from etcs_codec.errors import InputError
from etcs_codec.formats.files import open_bytes, text_stream

if TYPE_CHECKING:
    from etcs_codec.track.plan import Plan

_HEAD_BYTES = 1 << 20
_KEYS_OF_A_PLAN = ('"signal_counts"', '"by_estimate"')


def plan_file(argument: str) -> Path | None:
    """The plan.json that an argument names, by its folder or under any name."""
    if isdir(argument):
        path = Path(argument, "plan.json")
        if not path.is_file():
            raise InputError(f"{argument}: is a folder with no plan.json")
        return path
    if not isfile(argument):
        return None
    with open_bytes(argument) as stream:
        head = stream.read(_HEAD_BYTES)
    try:
        text = text_stream(BytesIO(head)).read()
    except (InputError, UnicodeError):
        return None
    is_plan = text.lstrip().startswith("{") and any(key in text for key in _KEYS_OF_A_PLAN)
    return Path(argument) if is_plan else None


def read_both(old: Path, new: Path, *, warn: Callable[[str], object]) -> tuple[Plan, Plan] | None:
    """Both plans; None if either has no line. An edited plan is taken by its hex."""
    from etcs_codec.formats.plans.json_file import read_plan_or_outline
    from etcs_codec.track.plan import Plan

    plans = []
    for path in (old, new):
        edits: list[str] = []
        if not isinstance(plan := read_plan_or_outline(path, on_edit=edits.append), Plan):
            return None
        if edits:
            warn(f"warning: {path} was edited, and its hex is used as it stands: {edits[0]}")
        plans.append(plan)
    return plans[0], plans[1]
