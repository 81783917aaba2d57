"""Drafts of packets 21 and 27, joined where they must be to fit a balise."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from functools import cache
from heapq import heapify, heappop, heappush
from itertools import pairwise
from math import floor
from typing import NamedTuple

from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records import GradientStretch, SpeedStretch
from etcs_codec.information.writing.scales import DistanceScale, scale_for
from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling.authority_packets import SPEED_STEP
from etcs_codec.planning.filling.packets import ANY_GROUP, drafted
from etcs_codec.planning.project import Project
from etcs_codec.track.rails.categories import CANT_DEFICIENCIES
from etcs_codec.track.rails.model import ZERO
from etcs_codec.track.spans import Span, lowest

# What one balise holds beside packets 136 and 254; Subset-040 4.3.2.1 would allow 31 of each.
MOST_GRADIENTS, MOST_SPEEDS = 27, 23
_SPEED_BITS, _CATEGORY_BITS = 28, 13

Categories = tuple[str, str]
"""A train's cant deficiency and its other category. Either may be empty."""


class _ProfileSection(NamedTuple):
    """A section of the profiles, in steps, with a value for each."""

    start: Decimal
    end: Decimal
    values: tuple[int, ...]


def gradient_profile(project: Project, spans: Sequence[Span]) -> Draft:
    scale = _scale(spans)
    whole = _side_by_side([_in_steps(spans, scale, 1)])
    kept = _joined(whole, lambda _: 1, MOST_GRADIENTS)
    sent = tuple(GradientStretch(scale.metres(a), scale.metres(b), *value) for a, b, value in kept)
    draft = drafted(project, Profiles(ANY_GROUP, gradients=sent), scale=scale)
    if kept is not whole:
        draft.compromise = phrase(
            "gradients are joined, at the lower value, to the {n} that fit a balise",
            n=MOST_GRADIENTS,
        )
    return draft


def speed_profile(project: Project, by_category: Mapping[Categories, Sequence[Span]]) -> Draft:
    """Packet 27. A category's speed is sent wherever its trains would otherwise take another."""
    scale = _scale([span for spans in by_category.values() for span in spans])
    whole = _side_by_side([_in_steps(spans, scale, SPEED_STEP) for spans in by_category.values()])

    @cache
    def stretch(section: _ProfileSection) -> SpeedStretch:
        speeds = dict(zip(by_category, (SPEED_STEP * each for each in section.values), strict=True))
        return _speeds(
            scale.metres(section.start), scale.metres(section.end), speeds, project.major
        )

    def bits(section: _ProfileSection) -> int:
        return _SPEED_BITS + _CATEGORY_BITS * len(stretch(section).categories)

    kept = _joined(whole, bits, MOST_SPEEDS * _SPEED_BITS)
    sent = tuple(map(stretch, kept))
    draft = drafted(project, Profiles(ANY_GROUP, speeds=sent), scale=scale)
    if kept is not whole:
        count = len(kept) if any(each.categories for each in sent) else MOST_SPEEDS
        draft.compromise = phrase(
            "speeds are joined, at the lower value, to the {n} that fit a balise", n=count
        )
    return draft


def _speeds(start: float, end: float, speeds: dict[Categories, int], major: int) -> SpeedStretch:
    """A section's speeds.

    A train takes the speed of the highest cant deficiency up to its own, and that of its other
    category beside it or in its place (Subset-026 3.11.3.2.3, 3.11.3.2.6).
    """
    cants = [name for name in ("", *CANT_DEFICIENCIES) if (name, "") in speeds]
    sent = [
        (name, speeds[name, ""])
        for lower, name in pairwise(cants)
        if {speeds[name, ""]} != {speeds[lower, ""], speeds["", ""]}
    ]
    replacing: list[str] = []
    keeping: list[str] = []
    for other in (other for cant, other in speeds if other and not cant):
        own = [(speeds[cant, other], speeds[cant, ""]) for cant in cants]
        if differing := [speed for speed, by_cant in own if speed != by_cant]:
            # Version 1 cannot say which, and its trains may take it in the other's place.
            replaces = major == 1 or any(speed > by_cant for speed, by_cant in own)
            sent.append((other, min(own)[0] if replaces else min(differing)))
            if major > 1:
                (replacing if replaces else keeping).append(other)
    basic = speeds["", ""]
    return SpeedStretch(start, end, basic, True, tuple(sent), tuple(replacing), tuple(keeping))


def _value_at(spans: list[Span], at: Decimal) -> int:
    return int(spans[bisect_right(spans, at, key=lambda span: span.start) - 1].value)


def _scale(spans: Sequence[Span]) -> DistanceScale:
    return scale_for([edge for span in spans for edge in span[:2]])


def _in_steps(spans: Sequence[Span], scale: DistanceScale, unit: int) -> list[Span]:
    """The spans, widened to whole steps.

    The lowest value wins, so a fall comes early and a rise late.
    """
    widened = []
    for start, end, value in spans:
        first = scale.down(start)
        last = max(scale.up(end), first + 1)
        widened.append(Span(Decimal(first), Decimal(last), Decimal(floor(value / unit))))
    return lowest(widened)


def _side_by_side(profiles: Collection[list[Span]]) -> list[_ProfileSection]:
    """Profiles over the same stretch as one, cut wherever any of them changes."""
    edges = sorted({edge for spans in profiles for span in spans for edge in span[:2]})
    return [
        _ProfileSection(start, end, tuple(_value_at(spans, start) for spans in profiles))
        for start, end in pairwise(edges)
    ]


def _joined(
    sections: list[_ProfileSection], bits: Callable[[_ProfileSection], int], room: int
) -> list[_ProfileSection]:
    """The sections, made to fit by joining the neighbours that lose least at their lower values."""
    taken = sum(map(bits, sections))
    if taken <= room:
        return sections
    starting = {section.start: section for section in sections}
    ending = {section.end: section for section in sections}

    def merger(
        left: _ProfileSection, right: _ProfileSection
    ) -> tuple[Decimal, _ProfileSection, _ProfileSection]:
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
        both = _ProfileSection(left.start, right.end, tuple(map(min, left.values, right.values)))
        starting[both.start] = ending[both.end] = both
        taken += bits(both) - bits(left) - bits(right)
        if both.start in ending:
            heappush(mergers, merger(ending[both.start], both))
        if both.end in starting:
            heappush(mergers, merger(both, starting[both.end]))
    return sorted(starting.values())
