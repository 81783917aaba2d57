"""What every step of filling works on: the groups, and their content so far."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Content, Draft
from etcs_codec.planning.features import Features
from etcs_codec.planning.filling.packets import NOMINAL, REVERSE
from etcs_codec.planning.filling.scales import TooFar
from etcs_codec.planning.placing.announcing import Announcer
from etcs_codec.planning.placing.ground import Ground
from etcs_codec.planning.placing.offers import Offer
from etcs_codec.planning.placing.sites import Passed, Site
from etcs_codec.track.plan import DEFAULT, FIXED, STOP, Case


def q_dir(passed: Passed) -> int:
    return NOMINAL if passed.facing else REVERSE


class Messages:
    """`contents` is in order of NID_BG, and `passes` in running order."""

    def __init__(
        self,
        ground: Ground,
        sites: list[Site],
        features: Features,
        offers: dict[Site, list[Offer]],
        announcer: Announcer,
    ) -> None:
        self.ground, self.project, self.notes = ground, ground.project, ground.notes
        self.features, self.offers, self.announcer = features, offers, announcer
        self.contents = {site: Content() for site in sites}
        self.passes = ground.passes()

    def train_offers(self, passed: Passed) -> list[Offer]:
        """A group's cases, if they tell the route of every train that passes it this way."""
        is_theirs = passed.facing and passed.site.role != "shunting"
        return self.offers.get(passed.site, []) if is_theirs else []

    def send(self, site: Site, case: Case, *drafts: Draft, infill: Draft | None = None) -> None:
        """Add packets to a case, or to the fixed balises; as infill if packet 136 is given.

        The default telegram says all that the stop case does.
        """
        content = self.contents[site]
        cases = [STOP, DEFAULT] if case == STOP else [case]
        for load in [content.fixed] if case == FIXED else [content.cases[c] for c in cases]:
            if infill:
                load.reference = infill
            (load.infill if infill else load.plain).extend(drafts)

    def sort_by_direction(self) -> None:
        """Each group's packets for trains that run forwards come first."""
        for site, content in self.contents.items():
            backwards = REVERSE if site.place.leg.is_forward else NOMINAL
            content.fixed.plain.sort(key=lambda draft: draft.values["Q_DIR"] == backwards)

    @contextmanager
    def in_reach(self, site: Site, rule: str, what: str) -> Iterator[None]:
        """Turn a distance that cannot be expressed into a note."""
        try:
            yield
        except TooFar as cause:
            self.notes.add(
                "unsent",
                "error",
                rule,
                phrase("{what} cannot be sent: {why}", what=what, why=cause),
                site,
            )
