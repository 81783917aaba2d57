"""Packets 21 and 27, rounded to the safe side: slower, and more downhill."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from heapq import heapify, heappop, heappush
from itertools import pairwise
from math import floor
from typing import Any, NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling.authority_packets import SPEED_STEP
from etcs_codec.planning.filling.packets import NOMINAL
from etcs_codec.planning.filling.scales import DistanceScale, scale_for
from etcs_codec.track.rails.categories import CANT_DEFICIENCIES
from etcs_codec.track.rails.model import ZERO
from etcs_codec.track.spans import Span, lowest

# What one balise holds beside packets 136 and 254; Subset-040 4.3.2.1 would allow 31 of each.
MOST_GRADIENTS, MOST_SPEEDS = 27, 23
_SPEED_BITS, _CATEGORY_BITS = 28, 13
_END_OF_GRADIENTS, _END_OF_SPEEDS = 255, 127
_WHOLE_TRAIN = 0  # Q_FRONT: a speed holds until the train's rear has left it.
_CANT_DEFICIENCIES = (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)  # NC_CDDIFF

Categories = tuple[str, str]
"""A train's cant deficiency and its other category. Either may be empty."""


class _Section(NamedTuple):
    """In steps, with a value for each profile."""

    start: Decimal
    end: Decimal
    values: tuple[int, ...]


def gradient_profile(spans: Sequence[Span]) -> Draft:
    scale = _scale(spans)
    whole = _side_by_side([_in_steps(spans, scale, 1)])
    kept = _joined(whole, lambda _: 1, MOST_GRADIENTS)
    entries = [{"Q_GDIR": int(value >= 0), "G_A": abs(value)} for _, _, (value,) in kept]
    entries.append({"Q_GDIR": 0, "G_A": _END_OF_GRADIENTS})
    values = {
        "Q_DIR": NOMINAL,
        "Q_SCALE": scale.code,
        "gradients": _apart("D_GRADIENT", kept, entries),
    }
    cause = phrase(
        "gradients are joined, at the lower value, to the {n} that fit a balise", n=MOST_GRADIENTS
    )
    return Draft("GradientProfile", values, "" if kept is whole else cause)


def speed_profile(by_category: Mapping[Categories, Sequence[Span]], major: int) -> Draft:
    """A category's speed is sent wherever its trains would otherwise take another."""
    scale = _scale([span for spans in by_category.values() for span in spans])
    whole = _side_by_side([_in_steps(spans, scale, SPEED_STEP) for spans in by_category.values()])

    def entry(section: _Section) -> dict[str, Any]:
        return _speed_entry(dict(zip(by_category, section.values, strict=True)), major)

    def bits(section: _Section) -> int:
        return _SPEED_BITS + _CATEGORY_BITS * len(entry(section)["categories"])

    kept = _joined(whole, bits, MOST_SPEEDS * _SPEED_BITS)
    entries = [*map(entry, kept), _speed_entry({("", ""): _END_OF_SPEEDS}, major)]
    values = {"Q_DIR": NOMINAL, "Q_SCALE": scale.code, "speeds": _apart("D_STATIC", kept, entries)}
    count = len(kept) if any(each["categories"] for each in entries) else MOST_SPEEDS
    cause = phrase("speeds are joined, at the lower value, to the {n} that fit a balise", n=count)
    return Draft("StaticSpeedProfile", values, "" if kept is whole else cause)


def _speed_entry(speeds: dict[Categories, int], major: int) -> dict[str, Any]:
    """A train takes the speed of the highest cant deficiency up to its own, and that of its other
    category beside it or in its place (Subset-026 3.11.3.2.3, 3.11.3.2.6)."""
    cants = [name for name in ("", *CANT_DEFICIENCIES) if (name, "") in speeds]
    sent = [
        _category(name, speeds[name, ""], major)
        for lower, name in pairwise(cants)
        if {speeds[name, ""]} != {speeds[lower, ""], speeds["", ""]}
    ]
    for other in (other for cant, other in speeds if other and not cant):
        own = [(speeds[cant, other], speeds[cant, ""]) for cant in cants]
        if differing := [speed for speed, by_cant in own if speed != by_cant]:
            # In version 1 it always takes the cant deficiency's place (6.6.3.2.3).
            replaces = major == 1 or any(speed > by_cant for speed, by_cant in own)
            speed = min(own)[0] if replaces else min(differing)
            sent.append(_category(other, speed, major, replaces=replaces))
    return {"V_STATIC": speeds["", ""], "Q_FRONT": _WHOLE_TRAIN, "categories": sent}


def _category(name: str, speed: int, major: int, *, replaces: bool = False) -> dict[str, Any]:
    if major == 1:
        return {"NC_DIFF": name, "V_DIFF": speed}
    if name.startswith("cant"):
        code = _CANT_DEFICIENCIES.index(int(name.split()[2]))
        return {"Q_DIFF": "cant deficiency", "NC_CDDIFF": code, "V_DIFF": speed}
    q_diff = "replaces cant deficiency" if replaces else "keeps cant deficiency"
    return {"Q_DIFF": q_diff, "NC_DIFF": name, "V_DIFF": speed}


def _value_at(spans: list[Span], at: Decimal) -> int:
    return int(spans[bisect_right(spans, at, key=lambda span: span.start) - 1].value)


def _apart(
    name: str, sections: list[_Section], entries: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """Each entry, with its steps from the one before. The last ends the profile."""
    edges = [*(section.start for section in sections), sections[-1].end]
    steps = (int(later - earlier) for earlier, later in pairwise([Decimal(0), *edges]))
    return [{name: step, **entry} for step, entry in zip(steps, entries, strict=True)]


def _scale(spans: Sequence[Span]) -> DistanceScale:
    return scale_for([edge for span in spans for edge in span[:2]])


def _in_steps(spans: Sequence[Span], scale: DistanceScale, unit: int) -> list[Span]:
    """Every span is widened to whole steps and the lowest value wins, so a fall comes early and a
    rise late."""
    widened = []
    for start, end, value in spans:
        first = scale.down(start)
        last = max(scale.up(end), first + 1)
        widened.append(Span(Decimal(first), Decimal(last), Decimal(floor(value / unit))))
    return lowest(widened)


def _side_by_side(profiles: Collection[list[Span]]) -> list[_Section]:
    """Profiles over the same stretch as one, cut wherever any of them changes."""
    edges = sorted({edge for spans in profiles for span in spans for edge in span[:2]})
    return [
        _Section(start, end, tuple(_value_at(spans, start) for spans in profiles))
        for start, end in pairwise(edges)
    ]


def _joined(sections: list[_Section], bits: Callable[[_Section], int], room: int) -> list[_Section]:
    """Made to fit, by joining the neighbours that lose least at their lower values."""
    taken = sum(map(bits, sections))
    if taken <= room:
        return sections
    starting = {section.start: section for section in sections}
    ending = {section.end: section for section in sections}

    def merger(left: _Section, right: _Section) -> tuple[Decimal, _Section, _Section]:
        steps = (one - other for one, other in zip(left.values, right.values, strict=True))
        sides = ((abs(step), left if step > 0 else right) for step in steps)
        return sum((lost * (side.end - side.start) for lost, side in sides), ZERO), left, right

    mergers = [merger(left, right) for left, right in pairwise(sections)]
    heapify(mergers)
    while taken > room or (mergers and not mergers[0][0]):
        _, left, right = heappop(mergers)
        if starting.get(left.start) != left or starting.get(right.start) != right:
            continue
        del starting[right.start], ending[left.end]
        both = _Section(left.start, right.end, tuple(map(min, left.values, right.values)))
        starting[both.start] = ending[both.end] = both
        taken += bits(both) - bits(left) - bits(right)
        if both.start in ending:
            heappush(mergers, merger(ending[both.start], both))
        if both.end in starting:
            heappush(mergers, merger(both, starting[both.end]))
    return sorted(starting.values())
