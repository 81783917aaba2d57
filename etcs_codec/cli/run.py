"""`etcs run`: drive a train along a route of a laboratory line or a plan."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

import click

from etcs_codec import replay
from etcs_codec.cli.terminal import complain, progress, say
from etcs_codec.errors import UsageError
from etcs_codec.formats.designs import read_trackside_or_plan
from etcs_codec.formats.laboratory.run_log import event_dict, log_lines, loss_dict, sweep_lines
from etcs_codec.onboard.events import metres
from etcs_codec.replay.legs import RunEnding
from etcs_codec.replay.running import driver_of, losses, single_losses

_NUMBER = r"([0-9]+(?:\.[0-9]*)?)"


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "--from",
    "start",
    metavar="SEGMENT:OFFSET",
    required=True,
    help="Where the train starts. A signal will do: it starts at that signal's group.",
)
@click.option("--to", metavar="SIGNAL", required=True, help="Its goal; or SEGMENT:OFFSET.")
@click.option("--via", metavar="SEGMENTS", multiple=True, help="Segments to run over, in order.")
@click.option("--closed", metavar="SIGNALS", multiple=True, help="Signals of a plan at stop.")
@click.option(
    "--send",
    metavar="ID=TELEGRAM",
    multiple=True,
    help='A telegram to send (104=2), or the mode of a signal\'s route ("E2=on sight").',
)
@click.option("--lose", metavar="IDS", multiple=True, help="Silent groups or balises: 3100,212_1.")
@click.option(
    "--displace",
    metavar="ID=METRES",
    multiple=True,
    help="Move a virtual balise or a group on (3100=25) or back (3100=-25).",
)
@click.option(
    "--odometry",
    metavar="METRES+PERCENT",
    default="1+1",
    show_default=True,
    help="The error that the train allows its odometer. The worst permitted is 5+5.",
)
@click.option(
    "--speed", type=float, metavar="KM/H", help="Run no faster. By default, at the limit."
)
@click.option(
    "--wait",
    metavar="[PLACE=]SECONDS",
    multiple=True,
    help="Stand at the goal (540), before a signal's group (S2=540) or at a location (950m=60).",
)
@click.option("--with-time", is_flag=True, help="Add a column with the seconds since the start.")
@click.option("--sweep", is_flag=True, help="Try every single loss, and tabulate the outcomes.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
def command(
    inputs: tuple[str, ...],
    start: str,
    to: str,
    via: tuple[str, ...],
    closed: tuple[str, ...],
    send: tuple[str, ...],
    lose: tuple[str, ...],
    displace: tuple[str, ...],
    odometry: str,
    speed: float | None,
    wait: tuple[str, ...],
    with_time: bool,
    sweep: bool,
    form: str,
) -> None:
    """Drive a train over the balises of a line.

    INPUT is laboratory XML, in one file or two, or a plan (plan.json or its folder). The train
    starts in Staff Responsible, in level 1. It runs at the speed limit, brakes at 0.5 m/s² for
    lower speeds and halts, and gains speed at once: it is not a braking-curve simulator.

    The exit status is 1 if the train is braked or tripped, or if it meets an error though nothing
    is lost or displaced.
    """
    moves = {name: _distance(text) for name, text in _pairs("--displace", displace)}
    lost, odometer = _listed(lose), odometry_in(odometry)
    route = replay.set_route(
        read_trackside_or_plan(inputs, warn=complain),
        start=start,
        to=to,
        via=_listed(via),
        closed=_listed(closed),
        send=dict(_pairs("--send", send)),
    )
    waits = _waits(wait, route)
    run = replay.run(
        route, lose=lost, displace=moves, odometry=odometer, speed_kmh=speed, wait=waits
    )
    passed = run.arrived and bool(lost or moves or not run.errors)
    if sweep:
        runs = losses(driver_of(route, odometer, speed, waits), lost, moves)
        _show_sweep(runs, len(single_losses(route, lost)), form)
        if not passed:
            first = (*run.errors, run.outcome)[0]
            complain(f"the run fails before the sweep: {metres(first.location_m)}: {first.detail}")
    else:
        if form == "text" and (unused := run.of("passed_over")):
            more = f"; {len(unused) - 1} more in --format json" * (len(unused) > 1)
            complain(f"passed over: {unused[0].detail}{more}")
        as_json = map(json.dumps, map(event_dict, run.events))
        for line in log_lines(run, with_time=with_time) if form == "text" else as_json:
            say(line)
    if route.unsignalled and not run.arrived:
        complain(f"group {route.unsignalled} sends its stop: it has no route that leads this way")
    if not passed:
        raise SystemExit(1)


def _show_sweep(runs: Iterator[tuple[str, RunEnding]], total: int, form: str) -> None:
    rows = []
    with progress() as report:
        for lost, run in runs:
            rows.append(loss_dict(lost, run))
            report("Losing balises", len(rows), total)
    for line in sweep_lines(rows) if form == "text" else map(json.dumps, rows):
        say(line)


def _listed(values: tuple[str, ...]) -> list[str]:
    return [item.strip() for value in values for item in value.split(",") if item.strip()]


def _pairs(option: str, values: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    seen = set()
    for item in _listed(values):
        found = re.fullmatch(r"(.+?)\s*[=:]\s*([^=:]+)", item)
        if not found:
            raise UsageError(f"{option} {item}: write an Id, = and a value, as 3100=25")
        if found[1] in seen:
            raise UsageError(f"{option} names {found[1]} twice")
        seen.add(found[1])
        yield found[1], found[2]


def _distance(text: str) -> float:
    if not re.fullmatch(rf"[+-]?{_NUMBER}\s*m?", text):
        raise UsageError(f"--displace: {text} is not a distance; write metres, as 25 or -7.5")
    return float(text.removesuffix("m"))


def _waits(values: tuple[str, ...], route: replay.Route) -> dict[str | float, float]:
    waits: dict[str | float, float] = {}
    for item in _listed(values):
        found = re.fullmatch(rf"(?:(.+?)\s*=\s*)?{_NUMBER}\s*(s|min)?", item)
        if not found:
            raise UsageError(f"--wait {item}: write seconds, as 540, S2=540 or 950m=60")
        where: str | float = found[1] or route.length_m
        if found[1] and found[1] not in dict(route.signals):
            place = re.fullmatch(rf"{_NUMBER}\s*m?", found[1])
            where = float(place[1]) if place else where
        waits[where] = waits.get(where, 0) + float(found[2]) * (60 if found[3] == "min" else 1)
    return waits


def odometry_in(text: str) -> replay.Odometry:
    """The value of --odometry."""
    found = re.fullmatch(rf"{_NUMBER}m?\+{_NUMBER}%?", text.replace(" ", ""))
    if not found:
        raise UsageError(f"--odometry {text}: write metres + percent, as 5+5")
    return replay.Odometry(float(found[1]), float(found[2]))
