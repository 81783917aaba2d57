"""A draft's change of system version: the same meaning, or a mark on what stands in the way."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, cast

from etcs_codec.codec import Packet, Telegram
from etcs_codec.errors import EncodeError
from etcs_codec.information.conversion.messages import packets_in_version, to_version
from etcs_codec.workbench.drafts import Whole, draft_of
from etcs_codec.workbench.forms import EditForm, FieldRow

Parts = list[dict[str, Any]]


def parts_in_version(whole: Whole, parts: Parts, version: str) -> Parts:
    """The draft's parts, converted. Raises `EncodeError`, with a line for each obstacle."""
    converted: Parts = draft_of(to_version(cast(Telegram, whole), version))["parts"]
    for at, part in enumerate(converted):
        is_in_place = at < len(parts) and parts[at]["layout"] == part["layout"]
        _keep_originals(parts[at]["values"] if is_in_place else None, part["values"])
    return converted


def mark_obstacles(
    whole: Whole, forms: Sequence[EditForm], obstacles: list[str], version: str
) -> None:
    """Give each obstacle to the fields that it names, or else to its packet or header."""
    header, *others = forms
    _mark(header, obstacles)
    for form, packet in zip(others, whole.packets, strict=False):
        # Two packets may have one number, so each is asked for its own.
        _mark(form, [line for line in _obstacles(packet, version) if line in obstacles])


def _keep_originals(old: Any, new: Any) -> None:
    """Carry over each field's `was`, which tells of the telegram that was read."""
    if isinstance(new, list):
        olds = old if isinstance(old, list) and len(old) == len(new) else [None] * len(new)
        for pair in zip(olds, new, strict=True):
            _keep_originals(*pair)
        return
    known = old if isinstance(old, dict) else {}
    if "was" not in new:
        for key, held in new.items():
            _keep_originals(known.get(key), held)
    elif "was" in known:
        new["was"] = known["was"]
    else:
        del new["was"]


def _obstacles(packet: Packet, version: str) -> list[str]:
    try:
        packets_in_version([packet], version)
    except EncodeError as error:
        return str(error).splitlines()
    return []


def _mark(form: EditForm, obstacles: list[str]) -> None:
    for line in obstacles:
        place, _, cause = line.partition(": ")
        label, _, path = place.partition(", ")
        if form.layout.kind != "packet" and label != form.layout.label:
            continue
        rows = [row for row in form.fields if row.path and _is_within(row, path)]
        named = [row for row in rows if re.search(rf"\b{re.escape(row.name)}\b", line)]
        for row in named:
            row.error = cause
        if not named:
            form.errors.append(f"{path}: {cause}" if path else cause)


def _is_within(row: FieldRow, path: str) -> bool:
    """Whether a row is within a path such as `speeds[0].V_STATIC`, `speeds[0]` or an empty one."""
    steps = [str(step) for step in (row.path or ())[:-1]] + [row.name]
    wanted = re.findall(r"\w+", path)
    return steps[: len(wanted)] == wanted
