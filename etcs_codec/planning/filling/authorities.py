"""Authorities with their speeds, gradients and modes: packets 12, 21, 27, 80 and 136."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from functools import cache, partial
from itertools import product

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.arrivals import arrival_at
from etcs_codec.planning.filling.authority_packets import (
    EndOfAuthority,
    mode_profile,
    movement_authority,
)
from etcs_codec.planning.filling.ends import EndsOfAuthority
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.filling.profile_packets import Categories, gradient_profile, speed_profile
from etcs_codec.planning.placing.case_authorities import CaseAuthority
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.project import Project
from etcs_codec.planning.routes import PlannedRoute, Routes
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.categories import CANT_DEFICIENCIES
from etcs_codec.track.rails.model import ZERO, Part, Path
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.tolerance import DistanceTolerance, tolerance_over
from etcs_codec.track.rails.walking import ahead
from etcs_codec.track.spans import Span


class AuthorityFiller:
    """Drafts the authorities, and keeps them by path for a signal's groups and later rounds."""

    def __init__(self, project: Project, routes: Routes) -> None:
        self._project, self._routes, self.ends = project, routes, EndsOfAuthority(project)
        self._drafts: dict[Hashable, list[Draft]] = {}
        self._gradients: dict[Hashable, Draft] = {}
        self._overlap_timer_m = cache(self.ends.overlap_timer_m)
        named = project.description.categories
        cants = [name for name in named if name in CANT_DEFICIENCIES]
        others = [name for name in named if name not in cants]
        self._categories = list(product(["", *cants], ["", *others]))

    def fill(self, messages: Messages) -> None:
        for location, authorities in messages.authorities.items():
            for authority in authorities:
                with messages.in_reach(
                    location, "ES-AUTHORITY", phrase("case {case}", case=authority.case.name)
                ):
                    self._send_authority(messages, location, authority)
            with messages.in_reach(location, "ES-GRADIENT", phrase("the gradient")):
                self._send_gradient(messages, location, authorities)

    def _eoa(self, layout: BaliseLayout, authority: CaseAuthority) -> EndOfAuthority:
        place, end = authority.path.end, authority.end
        if authority.route:
            eoa = self.ends.of_routes(place, end, authority.route.overlaps_m)
        elif end or place.ending:
            eoa = self.ends.at_stop(place, end)
        else:
            return EndOfAuthority(ZERO)  # The stop at a border.
        if not eoa.overlap_m:
            return eoa
        group_m = max((group.signal_m for group in layout.of("signal", end)), default=ZERO)
        return eoa._replace(
            overlap_timer_m=self._overlap_timer_m(end, group_m),
            overlap_timer_s=self._project.parameters["overlap_timer_s"],
        )

    def _send_authority(
        self, messages: Messages, location: GroupLocation, authority: CaseAuthority
    ) -> None:
        main, route = authority.main, authority.route
        if main is None:
            return
        path = authority.path.between(authority.main_m, authority.path.length)
        limits, on_sight_m = arrival_at(main, self._routes, messages.notes)
        if route:
            lead = path.length - route.path.length
            limits += tuple(Span(lead + start, lead + end, kmh) for start, end, kmh in route.limits)
        eoa = self._eoa(messages.layout, authority)
        key = path, route and route.mode, limits, eoa
        if key not in self._drafts:
            self._drafts[key] = list(self._authority(path, route, limits, eoa))
        project = self._project
        reference = None if main is location else packets.infill_reference(project, main.nid_bg)
        messages.send(location, authority.case, *self._drafts[key], infill=reference)
        # Trains that arrive in On Sight ignore infill (Subset-026 4.8.4.1.1).
        if on_sight_m and main is location and route and route.mode == "full":
            length = on_sight_m + self._tolerance(path, on_sight_m).longer
            messages.send(location, authority.case, self._on_sight_profile(length))

    def _authority(
        self, path: Path, route: PlannedRoute | None, limits: Iterable[Span], eoa: EndOfAuthority
    ) -> Iterator[Draft]:
        project = self._project
        tolerance = self._tolerance(path, path.length)
        top = project.line_speed(path.parts()) if route else ZERO
        timer_s = project.parameters["section_timer_s"] if route else ZERO
        signals_m = [
            met.at - self._tolerance(path, met.at).shorter
            for met in (project.signalling.mains.along(path) if timer_s else ())
            if met.facing and met.at < path.length
        ]
        yield movement_authority(
            project, path.length - tolerance.shorter, top, eoa, timer_s, signals_m
        )
        speeds = {
            categories: self._spans(path, eoa, partial(self._speeds, categories), limits)
            for categories in self._categories
        }
        yield speed_profile(project, speeds)
        if route and route.mode == "on sight":
            yield self._on_sight_profile(path.length + tolerance.longer)
        elif route and route.mode == "shunting":
            lowest = min(span.value for spans in speeds.values() for span in spans)
            yield self._shunting_profile(lowest, route.end)

    def _on_sight_profile(self, length: Decimal) -> Draft:
        acknowledged = self._project.parameters["on_sight_acknowledgement_m"]
        return mode_profile(self._project, "on sight", length, None, acknowledged)

    def _shunting_profile(self, own_kmh: Decimal, end: LocatedSignal | None) -> Draft:
        """The mode profile of a shunting route.

        A train in Shunting supervises no speed profile, and takes no further mode profile
        (Subset-026 4.5.2, 4.8.4). So the mode's speed serves every shunting route that may follow.
        """
        project = self._project
        lowest = min([own_kmh, *self._later_shunting_speeds(end)])
        is_lower = lowest < project.national_values["V_NVSHUNT"]
        kmh = lowest if is_lower and project.parameters["shunting_speed"] else None
        draft = mode_profile(project, "shunting", ZERO, kmh, ZERO)
        if is_lower and kmh is None:
            draft.compromise = phrase(
                "Shunting has the national speed, not the route's {speed} km/h",
                speed=f"{lowest:f}",
            )
        elif is_lower and lowest < own_kmh:
            draft.compromise = phrase(
                "Shunting has {speed} km/h from here on, for a route that may follow: a train in"
                " that mode takes no new speed",
                speed=f"{lowest:f}",
            )
        return draft

    def _later_shunting_speeds(self, end: LocatedSignal | None) -> Iterator[Decimal]:
        for block in self._routes.shunting_after(end):
            yield (block.row and block.row.speed_kmh) or INFINITE
            for part, categories in product(block.path.parts(), self._categories):
                yield from (span.value for span in self._speeds(categories, part))

    def _speeds(self, categories: Categories, part: Part) -> Iterator[Span]:
        project = self._project
        yield from project.description.speeds(part, *categories)
        for start, end in project.areas.unfitted(part):
            yield Span(start, end, project.national_values["V_NVUNFIT"])

    def _send_gradient(
        self, messages: Messages, location: GroupLocation, authorities: list[CaseAuthority]
    ) -> None:
        longest = max(authorities, key=lambda authority: authority.path.length)
        legs, given = longest.path.legs, [authority for authority in authorities if authority.main]
        supervised = {o.case: self._eoa(messages.layout, o).supervised_m for o in given}
        reaches = {o.case: o.path.length + supervised[o.case] for o in given}
        # One profile serves all, unless routes diverge, or the overlap of a shorter one may.
        diverges = any(o.path.legs != legs[: len(o.path.legs)] for o in authorities)
        overlaps = any(supervised[o.case] for o in given if o.path != longest.path)
        if authorities[0].main and not diverges and not overlaps:
            given, reaches = [longest._replace(case=FIXED)], {FIXED: max(reaches.values())}
        for authority in given:
            assert authority.main is not None
            start = ZERO if location.role == "distant" else authority.main_m
            path = authority.path.between(start, authority.path.length)
            eoa = EndOfAuthority(ZERO, reaches[authority.case] - authority.path.length)
            key = path, eoa
            if key not in self._gradients:
                spans = self._spans(path, eoa, self._project.description.gradients)
                self._gradients[key] = gradient_profile(self._project, spans)
            is_infill = location.role == "infill"
            reference = (
                packets.infill_reference(self._project, authority.main.nid_bg)
                if is_infill
                else None
            )
            messages.send(location, authority.case, self._gradients[key], infill=reference)

    def _spans(
        self,
        path: Path,
        eoa: EndOfAuthority,
        spans_on: Callable[[Part], Iterable[Span]],
        others: Iterable[Span] = (),
    ) -> list[Span]:
        """The spans up to the supervised location, over every way there, widened by tolerance."""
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
