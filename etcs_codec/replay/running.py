"""Running a route, with balises lost or displaced."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from etcs_codec.braking.arguments import number
from etcs_codec.errors import UsageError
from etcs_codec.onboard import Odometry
from etcs_codec.replay.driver import Driver, groups_of
from etcs_codec.replay.events import Run
from etcs_codec.replay.legs import RunEnding, Runs
from etcs_codec.replay.places import hint
from etcs_codec.replay.route import Route, Sender, names, not_on_route

_LONGEST_WAIT_S = 1_000_000
Waits = Mapping[str | float, float]


def run(
    route: Route,
    *,
    lose: Iterable[str | int] = (),
    displace: Mapping[str, float] | None = None,
    odometry: Odometry | None = None,
    speed_kmh: float | None = None,
    wait: Waits | None = None,
) -> Run:
    """Drive a train along a route until it arrives, brakes or is tripped.

    `lose` silences groups (`3100`) or balises (`104_1`), by their Ids. `displace` moves them by so
    many metres, further along the route if positive. The train runs at the speed limit, or at
    `speed_kmh` if that is lower. `wait` maps a signal's Id, or metres from the start, to the
    seconds that it stands there. Raises `UsageError` for an Id or a place not on the route.
    """
    lost = tuple(dict.fromkeys(names(lose)))
    groups = groups_of(_senders(route, lost, displace or {}))
    return Run(Runs(driver_of(route, odometry, speed_kmh, wait), groups).whole.events(), lost)


def sweep(
    route: Route,
    *,
    lose: Iterable[str | int] = (),
    displace: Mapping[str, float] | None = None,
    odometry: Odometry | None = None,
    speed_kmh: float | None = None,
    wait: Waits | None = None,
) -> Iterator[Run]:
    """Lazily, a run for each of `single_losses`, on top of what `lose` silences."""
    lost = tuple(dict.fromkeys(names(lose)))
    for name, ending in losses(driver_of(route, odometry, speed_kmh, wait), lost, displace or {}):
        yield Run(ending.events(), (*lost, name))


def driver_of(
    route: Route,
    odometry: Odometry | None = None,
    speed_kmh: float | None = None,
    wait: Waits | None = None,
) -> Driver:
    """The driver for the options of `run`, which are checked."""
    signals, halts = dict(route.signals), defaultdict[float, float](float)
    for where, seconds in (wait or {}).items():
        if isinstance(where, str) and where not in signals:
            cause = f"no signal {where} faces the train on this route{hint(where, signals)}"
            raise UsageError(f"wait: {cause}")
        at = signals[where] if isinstance(where, str) else number("wait", where, 0, route.length_m)
        halts[at] += number("wait", seconds, 0, _LONGEST_WAIT_S)
    kmh = math.inf if speed_kmh is None else number("speed", speed_kmh, 1, 600)
    return Driver(route, odometry or Odometry(), kmh, tuple(sorted(halts.items())))


def losses(
    driver: Driver, lost: Sequence[str], displace: Mapping[str, float]
) -> Iterator[tuple[str, RunEnding]]:
    """The runs of `sweep`, each after its loss, and with its events not yet put together."""
    groups = groups_of(_senders(driver.route, lost, displace))
    runs = Runs(driver, groups)
    holding: defaultdict[str, set[int]] = defaultdict(set)
    for index, group in enumerate(groups):
        for sender in group:
            holding[sender.id].add(index)
            holding[sender.group].add(index)
    for name in single_losses(driver.route, lost):
        left = {n: [s for s in groups[n] if not s.is_named(name)] for n in holding[name]}
        yield name, runs.changed(left)


def single_losses(route: Route, lost: Iterable[str] = ()) -> list[str]:
    """Each group that still sends, followed by each of its balises if it has several."""
    groups: dict[str, dict[str, None]] = {}
    for sender in _senders(route, tuple(lost), {}):
        if sender.hex is not None:
            groups.setdefault(sender.group, {})[sender.id] = None
    return [name for group, ids in groups.items() for name in (group, *[*ids] * (len(ids) > 1))]


def _senders(route: Route, lost: Sequence[str], displace: Mapping[str, float]) -> list[Sender]:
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
