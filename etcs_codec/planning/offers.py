"""The cases of a level 1 group that is tied to a signal: stop, and proceed over each route."""

from __future__ import annotations

from collections import Counter
from itertools import islice
from typing import NamedTuple

from etcs_codec.planning.ground import Ground
from etcs_codec.planning.routes import MOST_ROUTES, Route, Routes
from etcs_codec.planning.signal_groups import level_1_site
from etcs_codec.planning.sites import Notes, Site
from etcs_codec.planning.way import Way
from etcs_codec.track.graph import Path
from etcs_codec.track.line import km
from etcs_codec.track.plan import STOP, Case


class Offer(NamedTuple):
    """One case. `path` runs from the group to the end of the authority.

    `main` is the group of the main signal, from which the authority is measured; None in the stop
    case of a distant signal that speaks of several. `route` is None in the stop case.
    """

    case: Case
    path: Path
    main: Site | None
    route: Route | None = None


def offers_of(site: Site, way: Way, routes: Routes, ground: Ground, notes: Notes) -> list[Offer]:
    """The stop case, then the others."""
    leg, at, post = site.leg(way), site.at(way), site.purpose.post
    assert post is not None
    if not leg.open and site.role == "signal":
        cause = f"{way.describe(post)} faces against its track's direction, so it has no route"
        notes.add("assumed", "warning", "ES-AUTHORITY", cause, site)
    leads = list(islice(way.blocks(leg, at), MOST_ROUTES + 1))
    if len(leads) == 1:
        stop = Offer(STOP, leads[0].path, level_1_site(ground, leads[0].end))
    else:
        stop = Offer(STOP, Path((leg,), at, at), None)
    offers = [stop]
    names: Counter[str] = Counter()
    for lead in leads:
        main = level_1_site(ground, lead.end)
        for route in routes.of[lead.end.signal] if main and lead.end else ():
            path = lead.path.then(route.path)
            offers.append(Offer(_case(way, path, route, names), path, main, route))
    if len(offers) > MOST_ROUTES + 1 or (site.role == "signal" and post in routes.cut_short):
        cause = (
            f"{way.describe(post)} has more than the {MOST_ROUTES} routes and aspects that the"
            " message counter can tell apart: the longest are not sent"
        )
        notes.add("unsent", "error", "ES-AUTHORITY", cause, site)
    return offers[: MOST_ROUTES + 1]


def _case(way: Way, path: Path, route: Route, names: Counter[str]) -> Case:
    line, end_m = way.line, way.chainage(path.end)
    end = line.signals[route.end.signal].name if route.end else "the buffer stop"
    name = f"proceed to {end} ({km(end_m)}, track {path.legs[-1].tracks[0]})"
    if path.points:
        name += " via " + ", ".join(line.points[index].name for index in path.points)
    names[name] += 1
    if names[name] > 1:
        name += f" #{names[name]}"
    end_signal = route.end.signal if route.end else None
    return Case(name, "proceed", route.signals, path.points, end_signal, end_m)
