"""A line's signals on its network, and the ways that routes can take from them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.track.line import Signal, SignalRoute, km
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Part, Path, Place
from etcs_codec.track.rails.rows import Complaint
from etcs_codec.track.rails.walking import Met, Placed, ahead, behind, paths

MOST_ROUTES = 252
"""M_MCOUNT tells 254 messages apart, and two are the default and the stop."""
_NAME_AT_KM = re.compile(
    r"(.+?)\s*@\s*([0-9]+)(?:[.,+]([0-9]+))?(?:\s*\(([0-9]{1,2})\))?(?:\s*@\s*(.+))?"
)


class LocatedSignal(NamedTuple):
    """A signal where it stands. `number` is its index in the line."""

    number: int
    signal: Signal
    place: Place

    def __str__(self) -> str:
        where = km(self.signal.position_m, self.signal.occurrence)
        return phrase("signal {name} at {km}", name=self.signal.name, km=where)

    def __hash__(self) -> int:
        return self.number


class Block(NamedTuple):
    """A path to the next signal, or with None to the track's end. `row` is the route table's."""

    path: Path
    end: LocatedSignal | None
    row: SignalRoute | None = None


class Signalling:
    """A line's signals and routes.

    It closes the legs that no route may take, so make it before any `routed` walk.

    `table` has the blocks of each signal that has rows in the route table. A row that gives none
    is told in `complaints`.
    """

    def __init__(self, network: LineNetwork) -> None:
        self._network, line = network, network.line
        self.located_signals = [
            LocatedSignal(
                number, s, network.place(s.track, s.position_m, s.direction, s.occurrence)
            )
            for number, s in enumerate(line.signals)
        ]
        self.all = Placed((located.place, located) for located in self.located_signals)
        self.mains = Placed(
            (located.place, located) for located in self.located_signals if located.signal.is_main
        )
        self._by_name: dict[str, list[LocatedSignal]] = defaultdict(list)
        for located in self.located_signals:
            self._by_name[located.signal.name].append(located)
        self._close_sidings()
        _close_idle_connections(network.legs)
        ends = [leg.end for leg in network.legs if not leg.following]
        ends += [located.place for located in self.located_signals if located.signal.is_main]
        self._leads_somewhere = {p.leg for p in behind((e.part() for e in ends), routed=True)}
        self.complaints: list[Complaint] = []
        self.table: dict[LocatedSignal, list[Block]] = {}
        for index, row in enumerate(line.routes):
            try:
                self._add_row(row)
            except Misplaced as error:
                self.complaints.append(Complaint("routes", index, error.column, str(error)))

    def _close_sidings(self) -> None:
        """No route leads into a siding, but its own main signals may lead out of it."""
        network = self._network
        sidings = network.sidings

        def is_yard(leg: Leg) -> bool:
            return leg.stretch in sidings or not leg.is_track

        starts = [
            p.place.part()
            for p in self.located_signals
            if p.signal.is_main and is_yard(p.place.leg)
        ]
        leaving = {part.leg for part in ahead(starts, goes_on=lambda part: is_yard(part.leg))}
        for leg in (leg for leg in network.legs if leg.stretch in sidings):
            if leg not in leaving:
                _close(leg)
            for other in [other for other in leg.routed_from if other not in leaving]:
                other.routed_on.remove(leg)
                leg.routed_from.remove(other)

    def named(self, name: str, column: str) -> LocatedSignal:
        """The signal `S1`, `S1@17.228`, `S1@2.830 (2)` or `S1@17.228@2`, or `Misplaced`."""
        found = self._by_name.get(name, [])
        if not found and (parts := _NAME_AT_KM.fullmatch(name)):
            position_m = Decimal(f"{parts[2]}.{parts[3] or 0}") * 1000
            found = [
                located
                for located in self._by_name.get(parts[1], [])
                if located.signal.position_m == position_m
                and parts[4] in (None, str(located.signal.occurrence or 1))
                and parts[5] in (None, located.signal.track)
            ]
            name = name if found or parts[1] not in self._by_name else f"{name} (no such km)"
        if not found:
            close = get_close_matches(name, self._by_name, 1)
            hint = f"; did you mean {self.name_of(self._by_name[close[0]][0])}?" if close else ""
            raise Misplaced(f"there is no signal {name}{hint}", column, is_missing=True)
        if len(found) > 1:
            names = " or ".join(map(self.name_of, found[:4]))
            raise Misplaced(f"{len(found)} signals are called {name}: write {names}", column)
        return found[0]

    def name_of(self, located: LocatedSignal) -> str:
        """The shortest name by which `named` finds a signal."""
        signal = located.signal
        twins = [other.signal for other in self._by_name[signal.name] if other != located]
        name = f"{signal.name}@{km(signal.position_m, signal.occurrence).removeprefix('km ')}"
        if (signal.position_m, signal.occurrence) in ((t.position_m, t.occurrence) for t in twins):
            return f"{name}@{signal.track}"
        return name if twins else signal.name

    def next_main(self, part: Part, after: Decimal = ZERO) -> Met[LocatedSignal] | None:
        """The first main signal on a part that faces the train, beyond a position."""
        return next((met for met in self.mains.on(part) if met.facing and met.at > after), None)

    def last_main(self, part: Part, before: Decimal = ZERO) -> Met[LocatedSignal] | None:
        """The last main signal on a part that faces the train, short of a position."""
        found = self.mains.on(part, backwards=True)
        return next((met for met in found if met.facing and met.at < before), None)

    def blocks(self, start: Place) -> Iterator[Block]:
        """Each way that routes may take to the next main signal or track end, straight first."""

        def onward(leg: Leg) -> list[Leg]:
            return [other for other in leg.routed_on if other in self._leads_somewhere]

        def stop(part: Part) -> Decimal | None:
            return met.at if (met := self.next_main(part)) else None

        for path in paths(start, stop=stop, onward=onward):
            *_, last = path.parts()
            if (met := self.next_main(last)) or path.end.ending:
                yield Block(path, met.item if met else None)

    def routes_from(self, located: LocatedSignal) -> list[Block]:
        """A signal's rows of the route table, or else its blocks: at most one over the limit."""
        if located in self.table or not located.signal.is_main:
            return self.table.get(located, [])
        if not located.place.leg.open or located.place.ending:
            return []
        return list(islice(self.blocks(located.place), MOST_ROUTES + 1))

    def _add_row(self, row: SignalRoute) -> None:
        start = self.named(row.from_signal, "from_signal")
        if start.signal.kind in ("distant", "marker"):
            raise Misplaced(f"no route starts at a {start.signal.kind} signal", "from_signal")
        if start.signal.kind == "shunting" and row.mode != "shunting":
            raise Misplaced("a shunting signal's routes have the mode shunting", "mode")
        blocks = self.table.setdefault(start, [])
        search = _RowSearch(self, self._network, row, start, self._goal(row))
        if not (found := search.blocks()):
            raise search.refusal()
        for block in found:
            if any(b.path == block.path and b.row and b.row.mode == row.mode for b in blocks):
                raise Misplaced("an earlier row gives the same route", "to_signal")
            blocks.append(block)

    def _goal(self, row: SignalRoute) -> LocatedSignal | str:
        try:
            goal = self.named(row.to_signal, "to_signal")
        except Misplaced as error:
            if error.is_missing and row.to_signal in self._network.rows.by_name:
                return row.to_signal
            raise
        if not goal.signal.is_main and (goal.signal.kind, row.mode) != ("shunting", "shunting"):
            cause = f"a route in mode {row.mode} cannot end at a {goal.signal.kind} signal"
            raise Misplaced(cause, "to_signal")
        return goal


class _RowSearch(NamedTuple):
    """The ways from a signal to a signal or a track's end, over the named points and few others."""

    signalling: Signalling
    network: LineNetwork
    row: SignalRoute
    start: LocatedSignal
    goal: LocatedSignal | str

    def blocks(self) -> list[Block]:
        points = self.network.line.points
        known = {each.name for each in points} if self.row.via else set()
        if unknown := [name for name in self.row.via if name not in known]:
            raise Misplaced(f"there are no points {unknown[0]}", "via")
        # Round by round, the ways with one more connection; each leg is kept from its first round.
        ways: list[tuple[Leg, ...]] = [(self.start.place.leg,)]
        seen: set[tuple[Leg, frozenset[str]]] = set()
        while ways:
            found: list[Block] = []
            turning: list[tuple[Leg, ...]] = []
            states: dict[tuple[Leg, frozenset[str]], int] = defaultdict(int)
            for legs in ways:
                taken = (points[leg.points].name for leg in legs if leg.points is not None)
                state = legs[-1], frozenset(self.row.via).difference(taken)
                states[state] += len(legs) > 1
                if state in seen or states[state] > MOST_ROUTES or legs[-1] in legs[1:-1]:
                    continue
                path, end, goes_on = self._ended(legs)
                if path and not state[1]:
                    found.append(Block(path, end, self.row))
                for leg in self._onward(legs[-1]) if goes_on else ():
                    (ways if leg.is_track else turning).append((*legs, leg))
            if found:
                return found
            seen.update(state for state, count in states.items() if count)
            ways = turning
        return []

    def refusal(self) -> Misplaced:
        """Why there is no way."""
        row, goal = self.row, self.goal
        what = f"no route leads from {row.from_signal} to {row.to_signal}"
        if self._replace(row=replace(row, via=())).blocks():
            cause = "name only the points at which it turns onto the connection"
            return Misplaced(f"{what} over {', '.join(row.via)}: {cause}", "via")
        cause = "it does not lie ahead, facing the same way"
        if self._replace(row=replace(row, via=(), mode="shunting")).blocks():
            cause = "a track on the way has routes = no, or the other direction"
        elif any(self._reaches(goal, part) for part in ahead(self.start.place)):
            cause = "a route ends at the first main signal that it meets, and another lies between"
        return Misplaced(f"{what}: {cause}", "to_signal")

    @staticmethod
    def _reaches(goal: LocatedSignal | str, part: Part) -> bool:
        if isinstance(goal, LocatedSignal):
            return part.leg is goal.place.leg and part.origin + goal.place.offset > 0
        return bool(part.leg.end.ending) and part.leg.end.label.track == goal

    def _onward(self, leg: Leg) -> Iterable[Leg]:
        return leg.following if self.row.mode == "shunting" else leg.routed_on

    def _ended(self, legs: tuple[Leg, ...]) -> tuple[Path | None, LocatedSignal | None, bool]:
        """The path and its signal if the goal is on the last leg, and whether to look further."""
        whole = Path.over(legs, self.start.place.offset, legs[-1].length)
        *_, part = whole.parts()
        main = self.signalling.next_main(part)
        if isinstance(self.goal, LocatedSignal):
            at = part.origin + self.goal.place.offset
            if self.goal.place.leg is part.leg and 0 < at <= (main.at if main else INFINITE):
                return whole._replace(length=at), self.goal, False
        elif not main and whole.end.ending and whole.end.label.track == self.goal:
            return whole, None, False
        return None, None, not main


def _close(leg: Leg) -> None:
    for other in leg.routed_on:
        other.routed_from.remove(leg)
    for other in leg.routed_from:
        other.routed_on.remove(leg)
    leg.open, leg.routed_on, leg.routed_from = False, [], []


def _close_idle_connections(legs: list[Leg]) -> None:
    """Close the connections that no route can reach or leave."""
    for leg in [*legs, *reversed(legs)]:
        if not leg.is_track and not (leg.routed_on and leg.routed_from):
            _close(leg)
