"""The cases of a level 1 group that gives authorities: stop, and proceed over each route."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from etcs_codec.phrases import joined, phrase, term
from etcs_codec.planning.placing.ground import Ground
from etcs_codec.planning.placing.sites import Site
from etcs_codec.planning.project import Project
from etcs_codec.planning.routes import PlannedRoute, Routes
from etcs_codec.track.plan import STOP, Case
from etcs_codec.track.rails.model import ZERO, Leg, Part, Path
from etcs_codec.track.rails.signalling import MOST_ROUTES, Block, LocatedSignal
from etcs_codec.track.rails.walking import paths

_VERBS = {"full": "proceed", "on sight": "on sight", "shunting": "shunt"}


class Offer(NamedTuple):
    """One case. `path` runs from the group to the end of the authority, at `end` if a signal.

    The authority is measured from the group `main`, which lies `main_m` along it. With no `main`,
    none is given. `route` is None in the stop case.
    """

    case: Case
    path: Path
    end: LocatedSignal | None = None
    main: Site | None = None
    main_m: Decimal = ZERO
    route: PlannedRoute | None = None


class Offers:
    """Keeps the cases that it has made, since groups move a little from round to round."""

    def __init__(self, project: Project, routes: Routes) -> None:
        self._project, self._routes = project, routes
        self._cases: dict[tuple[tuple[Leg, ...], LocatedSignal], list[Case]] = {}

    def of(self, ground: Ground) -> dict[Site, list[Offer]]:
        """For each such group, the stop case and then the others."""
        sites = (s for s in ground.sites if s.size.switchable and s.purpose.level == 1)
        return {
            site: self._limited(ground, site, list(self._offers(ground, site))) for site in sites
        }

    def _offers(self, ground: Ground, site: Site) -> Iterator[Offer]:
        leads = self._leads(site)
        if site.role == "transition":
            yield Offer(STOP, Path.at(site.place)._replace(length=site.length), main=site)
        elif len(leads) == 1 and site.role != "shunting":
            yield Offer(STOP, leads[0].path, leads[0].end, *self._main(ground, site, leads[0]))
        else:
            yield Offer(STOP, Path.at(site.place))
        for lead in leads:
            main, main_m = self._main(ground, site, lead)
            routes = self._routes.of.get(lead.end, []) if lead.end else []
            if site.role == "transition":
                end = None if lead.path.end.ending == "buffer" else lead.end
                alone = PlannedRoute(Path.at(lead.path.end), (), end, clear=not routes)
                yield Offer(self._case(lead.path, alone), lead.path, end, site, route=alone)
            if main and lead.end and routes:
                for case, route in zip(self._cases_for(lead.path, lead.end), routes, strict=True):
                    if self._may_offer(site, route):
                        yield Offer(
                            case, lead.path.then(route.path), route.end, main, main_m, route
                        )

    def _leads(self, site: Site) -> list[Block]:
        """The ways from a group to the signals whose routes it gives."""
        located = site.purpose.located
        if site.role == "shunting" and located:

            def at_signal(part: Part) -> Decimal | None:
                return part.origin + located.place.offset if part.leg is located.place.leg else None

            ways = islice(paths(site.place, site.signal_m, at_signal), MOST_ROUTES)
            return [Block(way, located) for way in ways if way.end == located.place]
        leads = list(islice(self._project.signalling.blocks(site.place), MOST_ROUTES + 1))
        return [lead for lead in leads if lead.end == located] if site.role == "signal" else leads

    def _main(self, ground: Ground, site: Site, lead: Block) -> tuple[Site | None, Decimal]:
        if site.role not in ("infill", "distant"):
            return site, ZERO
        own = (main for main in ground.of("signal", lead.end) if main.purpose.level == 1)
        return next(((m, at) for m in own if (at := lead.path.distance_to(m.place))), (None, ZERO))

    def _may_offer(self, site: Site, route: PlannedRoute) -> bool:
        """Where a route may not be sent from afar, the group sends a shorter one or its stop."""
        if route.mode == "full" or site.role in ("signal", "shunting"):
            return True
        as_infill = site.role != "transition" and self._project.parameters["on_sight_infill"]
        return route.mode == "on sight" and bool(as_infill)

    def _limited(self, ground: Ground, site: Site, offers: list[Offer]) -> list[Offer]:
        located = site.purpose.located
        is_own = site.role == "signal" and located is not None
        if is_own and located and not self._routes.of[located] and not located.place.ending:
            cause = phrase(
                "{signal} has no route: it faces against the tracks' direction", signal=located
            )
            ground.notes.add("assumed", "warning", "ES-AUTHORITY", cause, site)
        if (is_own and located in self._routes.cut_short) or len(offers) > MOST_ROUTES + 1:
            cause = phrase(
                "{signal} has more than the {n} routes and aspects that the message counter"
                " can tell apart: the longest are not sent; list the real ones on the routes"
                " sheet",
                signal=located or phrase("the border"),
                n=MOST_ROUTES,
            )
            ground.notes.add("unsent", "error", "ES-AUTHORITY", cause, site)
        return list(_named_apart(offers[: MOST_ROUTES + 1]))

    def _cases_for(self, lead: Path, located: LocatedSignal) -> list[Case]:
        key = lead.legs, located
        if key not in self._cases:
            self._cases[key] = [self._case(lead.then(r.path), r) for r in self._routes.of[located]]
        return self._cases[key]

    def _case(self, path: Path, route: PlannedRoute) -> Case:
        place = path.end
        label, end = (
            place.label,
            phrase("the edge of the data") if place.ending == "open" else phrase("the buffer stop"),
        )
        if route.end:
            signal = route.end.signal
            end = signal.name
            label = label._replace(
                position_m=signal.position_m, occurrence=signal.occurrence, track=signal.track
            )
        name = phrase(
            "{aspect} to {end} ({km}, track {track})",
            aspect=term(_VERBS[route.mode]),
            end=end,
            km=label,
            track=label.track,
        )
        if path.points:
            points, back = self._project.line.points, path.comes_back
            names = (
                phrase("{points} on the way back", points=points[i].name)
                if i in back
                else points[i].name
                for i in path.points
            )
            name = phrase("{case} via {points}", case=name, points=joined(names))
        end_signal = route.end.number if route.end else None
        case = Case(name, "proceed", route.signals, path.points, end_signal, label.position_m)
        return replace(case, mode=route.mode, comes_back=path.comes_back)


def _named_apart(offers: list[Offer]) -> Iterator[Offer]:
    """Points may share a name, but the cases of a group may not."""
    uses: Counter[str] = Counter()
    for offer in offers:
        name = offer.case.name
        uses[name] += 1
        if uses[name] > 1:
            offer = offer._replace(
                case=replace(offer.case, name=phrase("{case} #{n}", case=name, n=uses[name]))
            )
        yield offer
