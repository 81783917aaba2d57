"""Running a route, with balises lost or displaced."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from etcs_codec.errors import UsageError
from etcs_codec.replay.events import Event, Run
from etcs_codec.replay.odometry import Odometry
from etcs_codec.replay.reception import listen
from etcs_codec.replay.route import Route, Sender, names, not_on_route
from etcs_codec.replay.supervision import Supervision
from etcs_codec.replay.train import Stopped, Train


def run(
    route: Route,
    *,
    lose: Iterable[str | int] = (),
    displace: Mapping[str, float] | None = None,
    odometry: Odometry | None = None,
) -> Run:
    """Drive a train along a route until it arrives, brakes or is tripped.

    `lose` silences groups (`3100`) or balises (`104_1`), by their Ids. `displace` moves them by so
    many metres, further along the route if positive. Raises `UsageError` for an Id not on it.
    """
    lost = tuple(dict.fromkeys(names(lose)))
    heard, passages = listen(_senders(route, lost, displace or {}))
    odometry = odometry or Odometry()
    train = Train(odometry)
    supervision = Supervision(train)
    start = Event(0.0, "start", f"{route.start}, {train.mode}, level 1, odometry {odometry}")
    with suppress(Stopped):
        for passage in passages:
            if passage.done_m <= route.length_m:
                supervision.pass_group(passage)
        unfinished = next((p for p in passages if p.done_m > route.length_m), None)
        supervision.drive_to(route.length_m, unfinished)
        train.log("arrival", f"at {route.end}, in {train.mode}")
    reached = [event for event in heard if event.location_m <= train.events[-1].location_m]
    events = sorted((start, *reached, *train.events), key=lambda event: event.location_m)
    return Run(tuple(events), lost)


def sweep(
    route: Route,
    *,
    lose: Iterable[str | int] = (),
    displace: Mapping[str, float] | None = None,
    odometry: Odometry | None = None,
) -> Iterator[Run]:
    """Lazily, a run for each of `single_losses`, on top of what `lose` silences."""
    lost = names(lose)
    for name in single_losses(route, lost):
        yield run(route, lose=(*lost, name), displace=displace, odometry=odometry)


def single_losses(route: Route, lost: Iterable[str] = ()) -> list[str]:
    """Each group that still sends, followed by each of its balises if it has several."""
    groups: dict[str, list[str]] = {}
    for sender in _senders(route, tuple(lost), {}):
        if sender.hex is not None:
            groups.setdefault(sender.group, []).append(sender.id)
    return [name for group, ids in groups.items() for name in (group, *ids * (len(ids) > 1))]


def _senders(route: Route, lost: tuple[str, ...], displace: Mapping[str, float]) -> list[Sender]:
    moves = dict(zip(names(displace), displace.values(), strict=True))
    for name in (*lost, *moves):
        if not any(sender.is_named(name) for sender in route.balises):
            raise not_on_route(name, (sender.id for sender in route.balises))
    senders = [s for s in route.balises if s.id not in lost and s.group not in lost]
    for name, distance in moves.items():
        if not math.isfinite(distance):
            raise UsageError(f"{name} cannot be displaced by {distance} m")
        senders = [
            replace(s, location_m=round(s.location_m + distance, 6)) if s.is_named(name) else s
            for s in senders
        ]
    on_route = (sender for sender in senders if 0 <= sender.location_m <= route.length_m)
    return sorted(on_route, key=lambda sender: sender.location_m)
