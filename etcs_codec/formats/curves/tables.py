"""The limits of each target, as text, CSV and JSON."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import asdict, astuple, fields
from typing import Any

from etcs_codec.braking.supervision import Limits
from etcs_codec.braking.train import top_speed_kmh
from etcs_codec.onboard.curves.records import Curves, Target
from etcs_codec.onboard.curves.remarks import remarks

_FORMAT = 1
_LIMITS = [field.name for field in reversed(fields(Limits))]
HEADINGS = ("target", "at m", "to km/h", "from km/h", *_LIMITS)
CAPTION = "The limits are metres before the target."


def train_line(curves: Curves) -> str:
    train = curves.train
    parts = [
        f"{train.length_m:g} m",
        train.brake_position,
        f"{train.brake_percentage:g} %" if train.brake_percentage else "gamma",
        f"up to {top_speed_kmh(train):g} km/h",
        "service brake" if train.service_brake_interface else "no service brake",
    ]
    name = f"{train.name}: " if train.name else ""
    return f"{name}{', '.join(parts)}. Subset-026 {curves.edition}."


def rows(curves: Curves, every_speed: bool) -> list[tuple[str, ...]]:
    """The cells under `HEADINGS`, in whole metres."""
    return [_cells(*row, digits=0) for row in _rows(curves, every_speed)]


def as_text(curves: Curves, every_speed: bool) -> str:
    table = [HEADINGS, *rows(curves, every_speed)]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    lines = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in table]
    body = [*lines, "", CAPTION] if curves.targets else []
    return "\n".join([curves.title, train_line(curves), "", *body, *remarks(curves)])


def as_csv(curves: Curves, every_speed: bool) -> str:
    heading = ("target", "target_m", "target_speed_kmh", "speed_kmh", *_LIMITS)
    found = (_cells(*row, digits=1) for row in _rows(curves, every_speed))
    return "\n".join(",".join(row) for row in (heading, *found))


def as_json(curves: Curves) -> str:
    data = asdict(curves)
    for target in data["targets"]:
        target["by_speed"] = [{"speed_kmh": kmh, **limits} for kmh, limits in target["by_speed"]]
    if curves.release:
        data["release"]["highest_kmh"] = curves.release.highest_kmh()
    return json.dumps({"format": _FORMAT, **_plain(data)}, ensure_ascii=False)


def _rows(curves: Curves, every_speed: bool) -> Iterator[tuple[Target, float, Limits]]:
    for target in curves.targets:
        for kmh, limits in reversed(target.by_speed):
            if every_speed or kmh == target.approach_kmh:
                yield target, kmh, limits


def _cells(target: Target, kmh: float, limits: Limits, digits: int) -> tuple[str, ...]:
    metres = ("" if value is None else f"{value:z.{digits}f}" for value in astuple(limits)[::-1])
    return target.kind, f"{target.place_m:.{digits}f}", f"{target.kmh:g}", f"{kmh:g}", *metres


def _plain(value: Any) -> Any:
    """A value for JSON, which has no infinity: a stretch without an end gets null."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return round(value, 3) if math.isfinite(value) else None
    return value
