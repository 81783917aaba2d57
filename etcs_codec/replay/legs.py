"""Runs over one route that share the work which they have in common.

A run that lacks a balise is like the whole run until that balise. A few groups further on, its
unit is again equal to one that has been there before, and from there it fares as that one did.
So only the part between is driven, and a sweep's time grows with the route, not with its square.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from etcs_codec.onboard import Event, Unit
from etcs_codec.onboard.events import ERRORS
from etcs_codec.onboard.memory import Memory
from etcs_codec.replay.driver import Driver, Ended
from etcs_codec.replay.events import ENDINGS
from etcs_codec.replay.route import Sender

_CUT_BACK = "at standstill it is cut back to the train"


class _Leg(NamedTuple):
    """The drive to the end of one group. Its events' times count from its own start."""

    events: tuple[Event, ...]
    milliseconds: int


@dataclass(frozen=True, eq=False)
class _Onward:
    """A leg and all that follow it, with their errors, their outcome and the time until that."""

    leg: _Leg
    rest: _Onward | None
    errors: Counter[str]
    outcome: Event
    milliseconds: int

    @staticmethod
    def of(leg: _Leg, rest: _Onward | None) -> _Onward:
        errors = Counter(event.kind for event in leg.events if event.kind in ERRORS)
        if rest is None:
            outcome = next(event for event in reversed(leg.events) if event.kind in ENDINGS)
            return _Onward(leg, None, Counter[str](errors), outcome, 0)
        total = rest.errors + errors if errors else rest.errors
        return _Onward(leg, rest, total, rest.outcome, leg.milliseconds + rest.milliseconds)

    def legs(self) -> Iterator[_Onward]:
        onward: _Onward | None = self
        while onward:
            yield onward
            onward = onward.rest


class _Whole:
    """The run with no loss. `starts` has the first event and the time of each of its legs."""

    def __init__(self, first: _Onward) -> None:
        self.first, self.events = first, list[Event]()
        self.starts: dict[_Onward, tuple[int, int]] = {}
        for onward in first.legs():
            elapsed = first.milliseconds - onward.milliseconds
            self.starts[onward] = len(self.events), elapsed
            self.events += [_later(event, elapsed) for event in onward.leg.events]


@dataclass(frozen=True, eq=False)
class RunEnding:
    """A run: the `whole` one, with `onward` in place of the legs from `replaced`.

    How it ended and how many errors it met are known without a look at its events.
    """

    whole: _Whole
    replaced: _Onward
    onward: _Onward

    @property
    def outcome(self) -> Event:
        _, elapsed = self.whole.starts[self.replaced]
        return _later(self.onward.outcome, elapsed + self.onward.milliseconds)

    @property
    def errors(self) -> Counter[str]:
        return self.whole.first.errors - self.replaced.errors + self.onward.errors

    def events(self) -> tuple[Event, ...]:
        shared, elapsed = self.whole.starts[self.replaced]
        events = self.whole.events[:shared]
        for onward in self.onward.legs():
            start, on_time = self.whole.starts.get(onward, (0, None))
            if elapsed == on_time:
                return (*events, *self.whole.events[start:])
            events += [_later(event, elapsed) for event in onward.leg.events]
            elapsed += onward.leg.milliseconds
        return tuple(events)


class Runs:
    """The runs over one route. `whole` is the run over all the groups of balises."""

    def __init__(self, driver: Driver, groups: Sequence[Sequence[Sender]]) -> None:
        self._driver, self._groups = driver, groups
        self._known: dict[tuple[int, Memory], _Onward] = {}
        """How the run goes on for a unit that comes to a group."""
        self._units: list[Unit] = []
        """The unit of the whole run, as it comes to each group that it reaches."""
        log: list[Event] = []
        unit = driver.start(log)
        start = _leg(unit, log)
        whole = _Onward.of(start, self._drive(unit, 0, {}, self._units))
        self._legs = list(whole.legs())[1:]
        self.whole = RunEnding(_Whole(whole), whole, whole)

    def changed(self, groups: Mapping[int, Sequence[Sender]]) -> RunEnding:
        """The run with these balises in place of the groups of these numbers."""
        first = min(groups, default=len(self._units))
        if first >= len(self._units):
            return self.whole
        onward = self._drive(self._units[first].copy(), first, groups, [])
        return RunEnding(self.whole.whole, self._legs[first], onward)

    def _drive(
        self, unit: Unit, first: int, changed: Mapping[int, Sequence[Sender]], units: list[Unit]
    ) -> _Onward:
        last_change, legs, onward = max(changed, default=-1), [], None
        for index in count(first):
            if index > last_change and (onward := self._known.get((index, unit._memory))):
                break
            units.append(unit.copy())
            log: list[Event] = []
            try:
                if index == len(self._groups):
                    self._driver.arrive(unit, log)
                self._driver.pass_over(unit, log, changed.get(index, self._groups[index]))
            except Ended:
                if log[-1].kind == "service_brake" and unit.state.authority_end_m is not None:
                    cut = replace(log[-1], kind="authority", detail=_CUT_BACK, clause="A.3.4")
                    log.append(replace(cut, nid_bg=None))
                legs.append(_leg(unit, log))
                break
            legs.append(_leg(unit, log))
        for index, (leg, before) in reversed(list(enumerate(zip(legs, units, strict=True), first))):
            onward = _Onward.of(leg, onward)
            if index > last_change:
                self._known[index, before._memory] = onward
        assert onward is not None
        return onward


def _leg(unit: Unit, log: list[Event]) -> _Leg:
    milliseconds = round(unit._memory.time * 1000)
    unit._memory.restart_clock()
    return _Leg(tuple(log), milliseconds)


def _later(event: Event, milliseconds: int) -> Event:
    time = (round((event.time_s or 0) * 1000) + milliseconds) / 1000
    where, what = event.location_m, event.kind
    return Event(where, what, event.detail, event.nid_bg, event.clause, event.hex, time)
