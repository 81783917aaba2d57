"""Authorities with their speeds, gradients and modes: packets 12, 21, 27, 80 and 136."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.authority_packets import (
    EndOfAuthority,
    mode_profile,
    movement_authority,
)
from etcs_codec.planning.filling.ends import EndsOfAuthority
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.filling.profile_packets import gradient_profile, speed_profile
from etcs_codec.planning.placing.case_authorities import CaseAuthority
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Mode
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.model import ZERO, Part, Path
from etcs_codec.track.rails.tolerance import DistanceTolerance, tolerance_over
from etcs_codec.track.rails.walking import ahead
from etcs_codec.track.spans import Span


class AuthorityFiller:
    """Keeps its drafts by path: a signal's groups share them, and so do the planner's rounds."""

    def __init__(self, project: Project) -> None:
        self._project, self.ends = project, EndsOfAuthority(project)
        self._drafts: dict[Hashable, list[Draft]] = {}
        self._gradients: dict[Hashable, Draft] = {}

    def fill(self, messages: Messages) -> None:
        for location, authorities in messages.authorities.items():
            for authority in authorities:
                with messages.in_reach(
                    location, "ES-AUTHORITY", phrase("case {case}", case=authority.case.name)
                ):
                    self._send_authority(messages, location, authority)
            with messages.in_reach(location, "ES-GRADIENT", phrase("the gradient")):
                self._send_gradient(messages, location, authorities)

    def _eoa(self, authority: CaseAuthority) -> EndOfAuthority:
        if authority.route:
            return self.ends.eoa(authority.path.end, authority.end, authority.route.overlap_m)
        if authority.end is None and not authority.path.end.ending:
            return EndOfAuthority(ZERO)  # The stop at a border.
        return self.ends.at_stop(authority.path.end, authority.end)

    def _send_authority(
        self, messages: Messages, location: GroupLocation, authority: CaseAuthority
    ) -> None:
        if authority.main is None:
            return
        path, route = (
            authority.path.between(authority.main_m, authority.path.length),
            authority.route,
        )
        key = path, route and (route.mode, route.limits, route.overlap_m)
        if key not in self._drafts:
            self._drafts[key] = list(self._authority(path, authority))
        reference = (
            None if authority.main is location else packets.infill_reference(authority.main.nid_bg)
        )
        messages.send(location, authority.case, *self._drafts[key], infill=reference)

    def _authority(self, path: Path, authority: CaseAuthority) -> Iterator[Draft]:
        project, route, eoa = self._project, authority.route, self._eoa(authority)
        tolerance = self._tolerance(path, path.length)
        top = project.line_speed(path.parts()) if route else ZERO
        timer_s = project.parameters["section_timer_s"] if route else ZERO
        yield movement_authority(path.length - tolerance.shorter, top, eoa, timer_s)
        lead = path.length - route.path.length if route else ZERO
        limits = [
            Span(lead + start, lead + end, kmh)
            for start, end, kmh in (route.limits if route else ())
        ]
        speeds = {
            category: self._spans(path, eoa, partial(self._speeds, category), limits)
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

    def _send_gradient(
        self, messages: Messages, location: GroupLocation, authorities: list[CaseAuthority]
    ) -> None:
        longest = max(authorities, key=lambda authority: authority.path.length)
        legs, given = longest.path.legs, [authority for authority in authorities if authority.main]
        reaches = {o.case: o.path.length + self._eoa(o).supervised_m for o in given}
        # One profile serves all, unless routes diverge, or the overlap of a shorter one may.
        diverges = any(o.path.legs != legs[: len(o.path.legs)] for o in authorities)
        overlaps = any(self._eoa(o).supervised_m for o in given if o.path != longest.path)
        if authorities[0].main and not diverges and not overlaps:
            given, reaches = [longest._replace(case=FIXED)], {FIXED: max(reaches.values())}
        for authority in given:
            assert authority.main is not None
            start = ZERO if location.role == "distant" else authority.main_m
            path = authority.path.between(start, authority.path.length)
            key = (
                path,
                (eoa := EndOfAuthority(ZERO, reaches[authority.case] - authority.path.length)),
            )
            if key not in self._gradients:
                spans = self._spans(path, eoa, self._project.description.gradients)
                self._gradients[key] = gradient_profile(spans)
            is_infill = location.role == "infill"
            reference = packets.infill_reference(authority.main.nid_bg) if is_infill else None
            messages.send(location, authority.case, self._gradients[key], infill=reference)

    def _spans(
        self,
        path: Path,
        eoa: EndOfAuthority,
        spans_on: Callable[[Part], Iterable[Span]],
        others: Iterable[Span] = (),
    ) -> list[Span]:
        """Up to the supervised location, over every way there. Tolerance widens each span."""
        spans = [*others, *(span for part in path.parts() for span in spans_on(part))]
        if eoa.supervised_m:
            start = path.end.part(path.length)
            for part in ahead([start], path.length + eoa.supervised_m):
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
