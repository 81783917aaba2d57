"""The cases of a level 1 group that gives authorities: stop, and proceed over each route."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple, get_args

from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.project import Project
from etcs_codec.planning.routes import PlannedRoute, Routes
from etcs_codec.track.line import Mode
from etcs_codec.track.plan import STOP, Case
from etcs_codec.track.rails.model import ZERO, Leg, Part, Path
from etcs_codec.track.rails.signalling import MOST_ROUTES, Block, LocatedSignal
from etcs_codec.track.rails.walking import paths
from etcs_codec.track.spans import Span


class CaseAuthority(NamedTuple):
    """One case. `path` runs from the group to the end of the authority, at `end` if a signal.

    The authority is measured from the group `main`, which lies `main_m` along it. With no `main`,
    none is given. `route` is None in the stop case.
    """

    case: Case
    path: Path
    end: LocatedSignal | None = None
    main: GroupLocation | None = None
    main_m: Decimal = ZERO
    route: PlannedRoute | None = None


class CaseAuthorities:
    """Makes the cases, and keeps them, since groups move a little from round to round."""

    def __init__(self, project: Project, routes: Routes) -> None:
        self._project, self._routes = project, routes
        self._cases: dict[tuple[tuple[Leg, ...], LocatedSignal], list[Case]] = {}
        on_sight = bool(project.parameters["on_sight_infill"])
        self._modes_as_infill: tuple[Mode, ...] = ("full", "on sight") if on_sight else ("full",)

    def of(self, layout: BaliseLayout) -> dict[GroupLocation, list[CaseAuthority]]:
        """For each group that gives authorities, the stop case and then the others."""
        locations = (s for s in layout.locations if s.size.switchable and s.purpose.level == 1)
        return {
            location: self._limited(layout, location, list(self._authorities(layout, location)))
            for location in locations
        }

    def _authorities(
        self, layout: BaliseLayout, location: GroupLocation
    ) -> Iterator[CaseAuthority]:
        leads = self._leads(location)
        if location.role == "transition":
            yield CaseAuthority(
                STOP, Path.at(location.place)._replace(length=location.length), main=location
            )
        elif len(leads) == 1 and location.role != "shunting":
            yield CaseAuthority(
                STOP, leads[0].path, leads[0].end, *self._main(layout, location, leads[0])
            )
        else:
            yield CaseAuthority(STOP, Path.at(location.place))
        for lead in leads:
            if location.role == "transition":
                yield from self._at_border(layout, location, lead)
            else:
                main, main_m = self._main(layout, location, lead)
                modes = self._modes_as_infill if main is not location else get_args(Mode)
                yield from self._beyond(lead, main, main_m, modes) if main else ()

    def _at_border(
        self, layout: BaliseLayout, location: GroupLocation, lead: Block
    ) -> Iterator[CaseAuthority]:
        """A border group's cases.

        Its authority replaces the last signal's (Subset-026 3.8.5.1), so it repeats that route's
        mode, speed and overlap.
        """
        groups = layout.of("signal", lead.end)
        is_last = groups and all(lead.path.distance_to(each.place) is None for each in groups)
        modes: tuple[Mode, ...] = ("full", "on sight") if is_last else ("full",)
        # Beyond the next signal's own group, On Sight has already ended.
        for rest in self._routes.remainders(lead, keeps_mode=not is_last):
            case = self._case(lead.path, rest)
            yield CaseAuthority(case, lead.path, rest.end, location, route=rest)
            if rest.mode == "full":
                yield from self._beyond(lead, location, ZERO, modes, rest.limits)

    def _beyond(
        self,
        lead: Block,
        main: GroupLocation,
        main_m: Decimal,
        modes: Container[Mode],
        limits: tuple[Span, ...] = (),
    ) -> Iterator[CaseAuthority]:
        """The cases over the routes of the signal that `lead` ends at.

        For a route in another mode, the group sends a shorter authority or its stop.
        """
        if lead.end and (routes := self._routes.of.get(lead.end)):
            for case, route in zip(self._cases_for(lead.path, lead.end), routes, strict=True):
                if route.mode in modes:
                    path = lead.path.then(route.path)
                    whole = route._replace(limits=limits + route.limits)
                    yield CaseAuthority(case, path, route.end, main, main_m, whole)

    def _leads(self, location: GroupLocation) -> list[Block]:
        """The ways from a group to the signals whose routes it gives."""
        located = location.purpose.located
        if location.role == "shunting" and located:

            def at_signal(part: Part) -> Decimal | None:
                return part.origin + located.place.offset if part.leg is located.place.leg else None

            ways = islice(paths(location.place, location.signal_m, at_signal), MOST_ROUTES)
            return [Block(way, located) for way in ways if way.end == located.place]
        leads = list(islice(self._project.signalling.blocks(location.place), MOST_ROUTES + 1))
        return (
            [lead for lead in leads if lead.end == located] if location.role == "signal" else leads
        )

    def _main(
        self, layout: BaliseLayout, location: GroupLocation, lead: Block
    ) -> tuple[GroupLocation | None, Decimal]:
        if location.role not in ("infill", "distant"):
            return location, ZERO
        own = (main for main in layout.of("signal", lead.end) if main.purpose.level == 1)
        return next(((m, at) for m in own if (at := lead.path.distance_to(m.place))), (None, ZERO))

    def _limited(
        self, layout: BaliseLayout, location: GroupLocation, authorities: list[CaseAuthority]
    ) -> list[CaseAuthority]:
        located = location.purpose.located
        is_own = location.role == "signal" and located is not None
        if is_own and located and not self._routes.of[located] and not located.place.ending:
            cause = phrase(
                "{signal} has no route: it faces against the tracks' direction", signal=located
            )
            layout.notes.add("assumed", "warning", "ES-AUTHORITY", cause, location)
        if (is_own and located in self._routes.cut_short) or len(authorities) > MOST_ROUTES + 1:
            cause = phrase(
                "{signal} has more than the {n} routes and aspects that the message counter"
                " can tell apart: the longest are not sent; list the real ones on the routes"
                " sheet",
                signal=located or phrase("the border"),
                n=MOST_ROUTES,
            )
            layout.notes.add("unsent", "error", "ES-AUTHORITY", cause, location)
        return list(_named_apart(authorities[: MOST_ROUTES + 1]))

    def _cases_for(self, lead: Path, located: LocatedSignal) -> list[Case]:
        key = lead.legs, located
        if key not in self._cases:
            self._cases[key] = [self._case(lead.then(r.path), r) for r in self._routes.of[located]]
        return self._cases[key]

    def _case(self, path: Path, route: PlannedRoute) -> Case:
        return self._project.railway.case(path, route.signals, route.end, route.mode)


def _named_apart(authorities: list[CaseAuthority]) -> Iterator[CaseAuthority]:
    """The cases with distinct names: points may share a name, but a group's cases may not."""
    uses: Counter[str] = Counter()
    for authority in authorities:
        name = authority.case.name
        uses[name] += 1
        if uses[name] > 1:
            authority = authority._replace(
                case=replace(authority.case, name=phrase("{case} #{n}", case=name, n=uses[name]))
            )
        yield authority
