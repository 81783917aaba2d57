"""Driving the on-board unit over a route's balises, at a speed and with halts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from string import hexdigits

from etcs_codec.braking.model import KMH
from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.onboard import Event, Odometry, Unit, balises
from etcs_codec.onboard.events import BRAKES, Kind
from etcs_codec.onboard.memory import Memory
from etcs_codec.onboard.modes import MODE_NAMES
from etcs_codec.onboard.speeds import lowest
from etcs_codec.replay.route import Route, Sender

_NEWEST_VERSION = "3.0"
_CREEPING_KMH, _UNSUPERVISED_KMH = 5, 100
"""The speeds where the limit is 0, and where the unit knows none, as in a national system."""
_DECELERATION = 0.5
"""A driver's ordinary braking, in m/s²."""
_BRAKING_STEP_M = 2
_UNTOLD = ("restriction", "national_values")
"""Events whose effect a run shows as a `speed`."""
_CACHED = 4096


class Ended(Exception):
    """The run is over."""


def groups_of(senders: Iterable[Sender]) -> list[Sequence[Sender]]:
    """Balises in order, cut wherever the group changes."""
    return [list(own) for _, own in groupby(senders, key=lambda sender: sender.group)]


@dataclass(frozen=True)
class Driver:
    """Drives a unit over a route. `halts` are (location, seconds) in order.

    The train brakes for them, for a closed goal and for each lower speed that its unit knows. It
    gains speed at once, so that its speed depends only on its place and its unit.

    Its methods add to `log`, and raise `Ended` at a brake, a trip or the arrival.
    """

    route: Route
    odometry: Odometry
    kmh: float
    halts: tuple[tuple[float, float], ...]

    def start(self, log: list[Event]) -> Unit:
        unit = Unit(None, self.odometry, _NEWEST_VERSION, levels=("0", "1"))
        unit.move(0, 0)
        text = f"{self.route.start}, {MODE_NAMES['SR']}, level 1, odometry {self.odometry}"
        _note(unit, log, "start", text)
        for at, seconds in self.halts:
            if not at:
                self._wait(unit, log, seconds)
        return unit

    def pass_over(self, unit: Unit, log: list[Event], group: Sequence[Sender]) -> None:
        readable = any(s.hex and isinstance(_telegram(s.hex), Telegram) for s in group)
        for sender in group:
            self._run_to(unit, log, sender.location_m)
            _keep(log, _read(unit, log, sender, readable or sender is not group[-1]))

    def arrive(self, unit: Unit, log: list[Event]) -> None:
        self._run_to(unit, log, self.route.length_m)
        _note(unit, log, "arrival", f"at {self.route.end}, in {MODE_NAMES[unit.state.mode]}")
        raise Ended

    def _run_to(self, unit: Unit, log: list[Event], goal: float) -> None:
        memory = unit._memory
        while (at := memory.at) < goal:
            halt, seconds = next((each for each in self.halts if each[0] > at), (math.inf, 0))
            to, lapse = self._step(memory, min(goal, halt, unit._next_change_m()), halt)
            _keep(log, unit.move(to, round(memory.time + lapse, 3)))
            if to == halt:
                self._wait(unit, log, seconds)

    def _step(self, memory: Memory, to: float, halt: float) -> tuple[float, float]:
        """How far towards `to` the train runs steadily or brakes, and the seconds that it takes.

        Times are rounded so that steps add up alike however a stretch is divided.
        """
        at, limits = memory.at, memory.limits()
        limit = lowest(limits, at, at)
        kmh = min(self.kmh, _UNSUPERVISED_KMH if limit is None else max(limit, _CREEPING_KMH))
        lower = [a + _braking_m(max(v, _CREEPING_KMH)) for a, _, v in limits if a > at and v < kmh]
        # All braking curves have one shape, so the one that would stop the train first is lowest.
        stop = min([halt, self.route.length_m if self.route.ends_closed else math.inf, *lower])
        if at < (brakes := round(stop - _braking_m(kmh), 6)):
            to = min(to, brakes)
            return to, round(to * KMH / kmh, 3) - round(at * KMH / kmh, 3)
        if memory.due[1] < memory.time + _seconds_to_stop(stop - at):
            to = min(to, at + _BRAKING_STEP_M)  # A time-out must find the train in its place.
        return to, _seconds_to_stop(stop - at) - _seconds_to_stop(stop - to)

    def _wait(self, unit: Unit, log: list[Event], seconds: float) -> None:
        _note(unit, log, "wait", f"{seconds:g} s")
        memory = unit._memory
        _keep(log, unit.move(memory.at, round(memory.time + seconds, 3)))
        if memory.at < self.route.length_m:
            _note(unit, log, "departure", f"after {seconds:g} s")


def _braking_m(kmh: float) -> float:
    return (kmh / KMH) ** 2 / (2 * _DECELERATION)


def _seconds_to_stop(metres: float) -> float:
    return round(math.sqrt(2 * metres / _DECELERATION), 3)


def _keep(log: list[Event], events: Iterable[Event]) -> None:
    for event in events:
        if event.kind not in _UNTOLD:
            log.append(event)
        if event.kind in BRAKES:
            raise Ended


def _note(unit: Unit, log: list[Event], kind: Kind, detail: str, clause: str | None = None) -> None:
    log.append(Event(unit._memory.at, kind, detail, clause=clause, time_s=unit._memory.time))


def _read(unit: Unit, log: list[Event], sender: Sender, is_excused: bool) -> list[Event]:
    """Beside balises that are read, one that is not is simply missing from their message."""
    digits, memory = sender.hex, unit._memory
    if digits is None:
        _note(unit, log, "unprogrammed", f"balise {sender.id} has no telegram")
    elif _version_x(digits) == 0:
        text = f"balise {sender.id}: its system version is from before ETCS"
        _note(unit, log, "ignored", text, "3.17.3.5")
    elif isinstance(telegram := _telegram(digits), Telegram):
        group = telegram.header.NID_BG
        log.append(Event(memory.at, "balise", _summary(digits), group, None, digits, memory.time))
        return unit.receive(telegram)
    else:
        _note(unit, log, "read_error", f"balise {sender.id}: {telegram}")
        is_too_new = (_version_x(digits) or 0) > memory.version_x
        if is_too_new or not is_excused:
            return unit._do(balises.unreadable, is_too_new)
    return []


def _version_x(digits: str) -> int | None:
    """The X of M_VERSION, which follows Q_UPDOWN in the first digit."""
    return int(digits[0], 16) & 7 if set(digits) <= set(hexdigits) else None


@lru_cache(_CACHED)
def _telegram(digits: str) -> Telegram | str:
    """The telegram, or why a train cannot read it."""
    try:
        telegram = decode(digits)
    except DecodeError as error:
        return str(error)
    if telegram.header.Q_MEDIA or not telegram.header.Q_UPDOWN:
        return "its header is not that of a balise telegram to a train"
    return telegram


@lru_cache(_CACHED)
def _summary(digits: str) -> str:
    telegram = _telegram(digits)
    assert isinstance(telegram, Telegram)
    return balises.summary(telegram)
