"""Which groups can carry something for level 1 trains."""

from __future__ import annotations

from collections import defaultdict
from decimal import Decimal

from etcs_codec.planning.braking import run_in
from etcs_codec.planning.placing.locations import PassedGroup
from etcs_codec.planning.project import Project
from etcs_codec.planning.rule_book import MOST_BALISES
from etcs_codec.track.rails.model import ZERO, Leg, Part
from etcs_codec.track.rails.walking import Zone, behind
from etcs_codec.track.spans import Span, lowest

_BORDER_SLACK = Decimal(200)  # A border's groups may have been moved.


def can_carry(project: Project, passed: PassedGroup) -> bool:
    """Whether level 1 trains take a group's directional packets. One balise needs linking first."""
    location, place, border = passed.location, passed.place, passed.border
    if location.purpose.level != 1:
        return False
    if not project.areas.has(1, place):
        # Once level 1 is announced, trains store what is sent for it (Subset-026 5.10.1.7).
        is_theirs = location.role == "transition" or (
            location.role == "announcement" and passed.facing
        )
        return is_theirs and border is not None and border.after.has(1)
    tells_direction = (location.purpose.balises or sum(location.purpose.by_rules[:3])) > 1
    return tells_direction or not project.is_unsignalled(place, project.areas.level_1)


def heard_by(passed: PassedGroup) -> Decimal:
    """How far beyond its reference a group will have been read, however its content grows it."""
    location = passed.location
    return passed.heard_m if passed.facing else (MOST_BALISES - location.size.total) * location.step


def listening_zone(project: Project) -> Zone:
    """Level 1, and the approach to it from where it is announced."""
    level_1 = project.areas.level_1
    reach = run_in(project.parameters["announcement_s"], project.top_speed) + _BORDER_SLACK
    spans: dict[Leg, list[Span]] = defaultdict(list)
    for leg, ranges in level_1.items():
        spans[leg] += [Span(low, high, ZERO) for low, high in ranges]

    def earlier_area(part: Part) -> Decimal | None:
        ends = (high for _, high in level_1.get(part.leg, ()))
        return max(
            (at for at in ends if part.start <= part.origin + at < min(part.end + 1, ZERO)),
            default=None,
        )

    for border in (border for border in project.areas.borders if border.enters(1)):
        for part in behind(border.place, -reach, lambda part: earlier_area(part) is None):
            left = earlier_area(part)
            low = part.start - part.origin if left is None else left + 1
            spans[part.leg].append(Span(low, max(low, part.end - part.origin), ZERO))
    return {
        leg: [span[:2] for span in lowest(own)] or [span[:2] for span in own[:1]]
        for leg, own in spans.items()
    }
