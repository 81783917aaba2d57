"""What every step of filling works on: the groups, and their content so far."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from etcs_codec.information.writing.scales import TooFar
from etcs_codec.phrases import phrase
from etcs_codec.planning.condition_areas import ConditionAreas
from etcs_codec.planning.drafts import Content, Draft
from etcs_codec.planning.filling.packets import NOMINAL, REVERSE
from etcs_codec.planning.placing.case_authorities import CaseAuthority
from etcs_codec.planning.placing.condition_senders import ConditionSenders
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, PassedGroup
from etcs_codec.track.plan import DEFAULT, FIXED, STOP, Case


def q_dir(passed: PassedGroup) -> int:
    return NOMINAL if passed.facing else REVERSE


class Messages:
    """The groups and their content. `contents` is by NID_BG, and `passes` in running order."""

    def __init__(
        self,
        layout: BaliseLayout,
        locations: list[GroupLocation],
        condition_areas: ConditionAreas,
        authorities: dict[GroupLocation, list[CaseAuthority]],
        condition_senders: ConditionSenders,
    ) -> None:
        self.layout, self.project, self.notes = layout, layout.project, layout.notes
        self.condition_areas, self.authorities, self.condition_senders = (
            condition_areas,
            authorities,
            condition_senders,
        )
        self.contents = {location: Content() for location in locations}
        self.passes = layout.passes()

    def train_authorities(self, passed: PassedGroup) -> list[CaseAuthority]:
        """A group's cases, if they tell the route of every train that passes it this way."""
        is_theirs = passed.facing and passed.location.role != "shunting"
        return self.authorities.get(passed.location, []) if is_theirs else []

    def send(
        self, location: GroupLocation, case: Case, *drafts: Draft, infill: Draft | None = None
    ) -> None:
        """Add packets to a case, or to the fixed balises; as infill if packet 136 is given.

        The default telegram says all that the stop case does.
        """
        content = self.contents[location]
        cases = [STOP, DEFAULT] if case == STOP else [case]
        for load in [content.fixed] if case == FIXED else [content.cases[c] for c in cases]:
            if infill:
                load.reference = infill
            (load.infill if infill else load.plain).extend(drafts)

    def sort_by_direction(self) -> None:
        """Put each group's packets for trains that run forwards first."""
        for location, content in self.contents.items():
            backwards = REVERSE if location.place.leg.is_forward else NOMINAL
            content.fixed.plain.sort(key=lambda draft: draft.values["Q_DIR"] == backwards)

    @contextmanager
    def in_reach(self, location: GroupLocation, rule: str, what: str) -> Iterator[None]:
        """Turn a distance that cannot be expressed into a note."""
        try:
            yield
        except TooFar as cause:
            self.notes.add(
                "unsent",
                "error",
                rule,
                phrase("{what} cannot be sent: {why}", what=what, why=cause),
                location,
            )
