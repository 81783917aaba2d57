"""Writing packets 21 and 27. The safe side is slower, and more downhill."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from etcs_codec.errors import EncodeError
from etcs_codec.information.records import Extent, GradientStretch, SpeedStretch
from etcs_codec.information.records.description import CANT_DEFICIENCY, cant_deficiency_mm
from etcs_codec.information.writing.raw import PacketValues, RawValues, Values, increments
from etcs_codec.information.writing.scales import millionths

_Extent = TypeVar("_Extent", bound=Extent)
_END = "end of profile"
_END_OF_GRADIENTS: Values = {"Q_GDIR": 0, "G_A": _END}
_END_OF_SPEEDS: Values = {"V_STATIC": _END, "Q_FRONT": 0, "categories": []}


def gradients(given: Sequence[GradientStretch], raw: RawValues) -> list[PacketValues]:
    sections, end = _sections(given, raw, lambda a, b: min(a, b, key=lambda each: each.permille))
    entries = [(start, slope(each.permille, "G_A", raw)) for start, each in sections]
    entries += [] if end is None else [(end, _END_OF_GRADIENTS)]
    return [PacketValues("GradientProfile", {"gradients": _apart("D_GRADIENT", entries)})]


def gradients_cleared(place: float, raw: RawValues) -> list[PacketValues]:
    entries = _apart("D_GRADIENT", [(raw.exact(place), _END_OF_GRADIENTS)])
    return [PacketValues("GradientProfile", {"gradients": entries})]


def default_gradient(permille: float, raw: RawValues) -> list[PacketValues]:
    return [PacketValues("DefaultGradient", slope(permille, "G_TSR", raw))]


def slope(permille: float, name: str, raw: RawValues) -> Values:
    if raw.safe:
        permille = millionths(permille) // millionths(1)
    return {"Q_GDIR": int(millionths(permille) >= 0), name: raw.lower(name, abs(permille))}


def speeds(given: Sequence[SpeedStretch], raw: RawValues) -> list[PacketValues]:
    sections, end = _sections(given, raw, _slower)
    entries = [(start, _speed(each, raw)) for start, each in sections]
    entries += [] if end is None else [(end, _END_OF_SPEEDS)]
    return [PacketValues("StaticSpeedProfile", {"speeds": _apart("D_STATIC", entries)})]


def speeds_cleared(place: float, raw: RawValues) -> list[PacketValues]:
    entries = _apart("D_STATIC", [(raw.exact(place), _END_OF_SPEEDS)])
    return [PacketValues("StaticSpeedProfile", {"speeds": entries})]


def _speed(stretch: SpeedStretch, raw: RawValues) -> Values:
    millionths(stretch.kmh)  # Refuses words, which could name the end marker.
    return {
        "V_STATIC": raw.lower("V_STATIC", stretch.kmh),
        "Q_FRONT": int(not stretch.until_rear),
        "categories": categories(stretch, raw),
    }


def categories(stretch: SpeedStretch, raw: RawValues) -> list[Values]:
    """The list of speeds by train category in an entry of packet 27."""
    for name in (*stretch.replacing, *stretch.keeping):
        if name not in dict(stretch.categories):
            raise EncodeError(f"{name!r} has no speed in categories")
    return [
        _category(stretch, name, raw) | {"V_DIFF": raw.lower("V_DIFF", kmh)}
        for name, kmh in stretch.categories
    ]


def _category(stretch: SpeedStretch, name: str, raw: RawValues) -> Values:
    """The variables that name a train category, and tell how its speed combines with others."""
    replaces = name in stretch.replacing
    is_stated = replaces or name in stretch.keeping
    if raw.is_version_1:
        if is_stated:
            way = (
                "replaces a cant deficiency's" if replaces else "is above the basic speed it keeps"
            )
            raw.needs("2.0", f"a speed for {name} that {way}")
        return {"NC_DIFF": raw.named("NC_DIFF", name)}
    if name.startswith(CANT_DEFICIENCY):
        return {"Q_DIFF": 0, "NC_CDDIFF": raw.measure("NC_CDDIFF", cant_deficiency_mm(name))}
    code, ways = raw.named("NC_DIFF", name), (replaces,) if is_stated else stretch._implied(name)
    if not ways:
        raise EncodeError(
            f"{name} is above the basic speed beside speeds by cant deficiency, so its Q_DIFF"
            " would depend on the train (Subset-026 6.6.3.2.3)"
        )
    return {"Q_DIFF": 1 if ways[0] else 2, "NC_DIFF": code}


def _slower(one: SpeedStretch, other: SpeedStretch) -> SpeedStretch:
    """A speed that is above neither, for any train."""
    kmh, until_rear = min(one.kmh, other.kmh), one.until_rear or other.until_rear
    if not (one.categories or other.categories):
        return replace(one, kmh=kmh, until_rear=until_rear)

    def lowest(name: str) -> float:
        if name.startswith(CANT_DEFICIENCY):
            return min(each.kmh_for(cant_deficiency_mm(name)) for each in (one, other))
        own = (limit for each in (one, other) for key, limit in each.categories if key == name)
        return min(kmh, *own)

    names = dict.fromkeys(name for each in (one, other) for name, _ in each.categories)
    categories = tuple((name, lowest(name)) for name in names)
    return SpeedStretch(one.start_m, one.end_m, kmh, until_rear, categories)


def _sections(
    given: Sequence[_Extent], raw: RawValues, safer: Callable[[_Extent, _Extent], _Extent]
) -> tuple[list[tuple[int, _Extent]], int | None]:
    """Where each value starts and where the profile ends, in steps.

    A step in which several stretches lie takes the safer value, so a fall comes early and a rise
    late.
    """
    for before, after in pairwise(given):
        if before.end_m == math.inf or millionths(before.end_m) != millionths(after.start_m):
            cause = f"a stretch ends at {before.end_m} m, but the next starts at {after.start_m} m"
            raise EncodeError(f"{cause}; a profile has no gaps or overlaps")
    sections: list[tuple[int, _Extent]] = []

    def add(start: int, stretch: _Extent) -> None:
        if not (raw.safe and sections and _says_the_same(sections[-1][1], stretch)):
            sections.append((start, stretch))

    end: int | None = None
    for stretch in given:
        start, reached = raw.down(stretch.start_m), end
        end = None if stretch.end_m == math.inf else sum(raw.area(stretch))
        if reached is None or reached == start:
            sections.append((start, stretch))
            continue
        _, earlier = sections.pop() if sections[-1][0] == start else sections[-1]
        add(start, safer(earlier, stretch))
        if end is None or end > reached:
            add(reached, stretch)
    return sections, end


def _says_the_same(one: _Extent, other: _Extent) -> bool:
    return replace(one, start_m=other.start_m, end_m=other.end_m) == other


def _apart(name: str, entries: list[tuple[int, Values]]) -> list[Values]:
    steps = increments(start for start, _ in entries)
    return [{name: step, **entry} for step, (_, entry) in zip(steps, entries, strict=True)]
