"""Authorities with their speeds, gradients and modes: packets 12, 21, 27, 80 and 136."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.authority_packets import Beyond, authority, mode_profile
from etcs_codec.planning.filling.ends import Ends
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.filling.profile_packets import gradient_profile, speed_profile
from etcs_codec.planning.placing.offers import Offer
from etcs_codec.planning.placing.sites import Site
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Mode
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.model import ZERO, Part, Path
from etcs_codec.track.rails.tolerance import DistanceTolerance, tolerance_over
from etcs_codec.track.rails.walking import ahead
from etcs_codec.track.spans import Span


class Authorities:
    """Keeps its drafts by path: a signal's groups share them, and so do the planner's rounds."""

    def __init__(self, project: Project) -> None:
        self._project, self.ends = project, Ends(project)
        self._authorities: dict[Hashable, list[Draft]] = {}
        self._gradients: dict[Hashable, Draft] = {}

    def fill(self, messages: Messages) -> None:
        for site, offers in messages.offers.items():
            for offer in offers:
                with messages.in_reach(
                    site, "ES-AUTHORITY", phrase("case {case}", case=offer.case.name)
                ):
                    self._send_authority(messages, site, offer)
            with messages.in_reach(site, "ES-GRADIENT", phrase("the gradient")):
                self._send_gradient(messages, site, offers)

    def _beyond(self, offer: Offer) -> Beyond:
        if offer.route:
            return self.ends.beyond(offer.path.end, offer.end, offer.route.overlap_m)
        if offer.end is None and not offer.path.end.ending:
            return Beyond(ZERO)  # The stop at a border.
        return self.ends.at_stop(offer.path.end, offer.end)

    def _send_authority(self, messages: Messages, site: Site, offer: Offer) -> None:
        if offer.main is None:
            return
        path, route = offer.path.between(offer.main_m, offer.path.length), offer.route
        key = path, route and (route.mode, route.limits, route.overlap_m)
        if key not in self._authorities:
            self._authorities[key] = list(self._authority(path, offer))
        reference = None if offer.main is site else packets.infill_reference(offer.main.nid_bg)
        messages.send(site, offer.case, *self._authorities[key], infill=reference)

    def _authority(self, path: Path, offer: Offer) -> Iterator[Draft]:
        project, route, beyond = self._project, offer.route, self._beyond(offer)
        tolerance = self._tolerance(path, path.length)
        top = project.line_speed(path.parts()) if route else ZERO
        timer_s = project.parameters["section_timer_s"] if route else ZERO
        yield authority(path.length - tolerance.shorter, top, beyond, timer_s)
        lead = path.length - route.path.length if route else ZERO
        limits = [
            Span(lead + start, lead + end, kmh)
            for start, end, kmh in (route.limits if route else ())
        ]
        speeds = {
            category: self._spans(path, beyond, partial(self._speeds, category), limits)
            for category in ("", *project.description.categories)
        }
        yield speed_profile(speeds, project.major)
        if route and route.mode != "full":
            lowest = min(span.value for spans in speeds.values() for span in spans)
            yield self._mode_profile(route.mode, path.length + tolerance.longer, lowest)

    def _mode_profile(self, mode: Mode, length: Decimal, lowest_kmh: Decimal) -> Draft:
        """No speed profile is supervised in Shunting (Subset-026 4.5.2), so its lowest value is
        sent as the mode's, if that is below the national one."""
        project, parameters = self._project, self._project.parameters
        is_lower = mode == "shunting" and lowest_kmh < project.national_values["V_NVSHUNT"]
        kmh = lowest_kmh if is_lower and parameters["shunting_speed"] else None
        acknowledged = parameters["on_sight_acknowledgement_m"]
        draft = mode_profile(mode, length, kmh, acknowledged, project.major)
        if is_lower and kmh is None:
            draft.compromise = phrase(
                "Shunting has the national speed, not the route's {speed} km/h",
                speed=f"{lowest_kmh:f}",
            )
        return draft

    def _speeds(self, category: str, part: Part) -> Iterator[Span]:
        project = self._project
        yield from project.description.speeds(part, category)
        for start, end in project.areas.unfitted(part):
            yield Span(start, end, project.national_values["V_NVUNFIT"])

    def _send_gradient(self, messages: Messages, site: Site, offers: list[Offer]) -> None:
        longest = max(offers, key=lambda offer: offer.path.length)
        legs, given = longest.path.legs, [offer for offer in offers if offer.main]
        reaches = {o.case: o.path.length + self._beyond(o).supervised_m for o in given}
        # One profile serves all, unless routes diverge, or the overlap of a shorter one may.
        diverges = any(o.path.legs != legs[: len(o.path.legs)] for o in offers)
        overlaps = any(self._beyond(o).supervised_m for o in given if o.path != longest.path)
        if offers[0].main and not diverges and not overlaps:
            given, reaches = [longest._replace(case=FIXED)], {FIXED: max(reaches.values())}
        for offer in given:
            assert offer.main is not None
            start = ZERO if site.role == "distant" else offer.main_m
            path = offer.path.between(start, offer.path.length)
            key = path, (beyond := Beyond(ZERO, reaches[offer.case] - offer.path.length))
            if key not in self._gradients:
                spans = self._spans(path, beyond, self._project.description.gradients)
                self._gradients[key] = gradient_profile(spans)
            is_infill = site.role == "infill"
            reference = packets.infill_reference(offer.main.nid_bg) if is_infill else None
            messages.send(site, offer.case, self._gradients[key], infill=reference)

    def _spans(
        self,
        path: Path,
        beyond: Beyond,
        spans_on: Callable[[Part], Iterable[Span]],
        others: Iterable[Span] = (),
    ) -> list[Span]:
        """Up to the supervised location, over every way there. Doubt widens each span."""
        spans = [*others, *(span for part in path.parts() for span in spans_on(part))]
        if beyond.supervised_m:
            start = path.end.part(path.length)
            for part in ahead([start], path.length + beyond.supervised_m):
                spans += [span._replace(end=span.end + part.spread) for span in spans_on(part)]
        if not self._project.has_tolerance:
            return spans
        return [
            Span(
                start - self._tolerance(path, start).shorter,
                end + self._tolerance(path, end).longer,
                value,
            )
            for start, end, value in spans
        ]

    def _tolerance(self, path: Path, at: Decimal) -> DistanceTolerance:
        if not self._project.has_tolerance:
            return DistanceTolerance()
        return tolerance_over(path.between(ZERO, min(max(at, ZERO), path.length)))
