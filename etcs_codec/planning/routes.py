"""The routes that each signal can set, for as many blocks as braking needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from etcs_codec.planning.condition_areas import ConditionAreas
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Mode, SignalRoute
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place
from etcs_codec.track.rails.signalling import MOST_ROUTES, Block, LocatedSignal
from etcs_codec.track.spans import Span


class PlannedRoute(NamedTuple):
    """A route from a signal, past the open `signals`, to a closed one or the track's end.

    It is `clear` if the signal has no longer one: the aspect for a free line. `limits` and
    `overlaps_m` are the route table's; it has several overlaps if it stands for several rows.
    """

    path: Path
    signals: tuple[int, ...]
    end: LocatedSignal | None
    clear: bool = False
    mode: Mode = "full"
    limits: tuple[Span, ...] = ()
    overlaps_m: tuple[Decimal | None, ...] = (None,)

    def then(self, located: LocatedSignal, block: Block) -> PlannedRoute:
        """The route, led on from its last signal."""
        path, row, limits = self.path.then(block.path), block.row, self.limits
        if row and row.speed_kmh:
            limits += (Span(self.path.length, path.length, row.speed_kmh),)
        overlaps_m = (row.overlap_m if row else None,)
        signals = (*self.signals, located.number)
        return PlannedRoute(path, signals, block.end, False, _mode(block), limits, overlaps_m)


def _mode(block: Block) -> Mode:
    return block.row.mode if block.row else "full"


class Routes:
    """The routes of each level 1 signal: `of[signal]`, shortest first.

    `cut_short` has the signals that have more.

    A route in On Sight or Shunting is one block long, and no earlier signal's route runs into it.
    """

    def __init__(self, project: Project, condition_areas: ConditionAreas) -> None:
        self._project, self._condition_areas = project, condition_areas
        self._warning_from = cache(project.brakes.warning_from)  # Routes share most of their legs.
        self._blocks = {
            located: project.signalling.routes_from(located) for located in project.located_signals
        }
        self._over: dict[Leg, list[Block]] = defaultdict(list)
        for blocks in self._blocks.values() if project.line.routes else ():
            for block in blocks:
                for leg in dict.fromkeys(block.path.legs):
                    self._over[leg].append(block)
        located_signals = [
            located for located in project.located_signals if project.areas.has(1, located.place)
        ]
        self._needs = {
            located: list(map(self._needed, self._blocks[located])) for located in located_signals
        }
        # How far earlier signals may have authorised a train: a later one must not take that back.
        self._promised: dict[LocatedSignal, Decimal] = defaultdict(lambda: ZERO)
        passed: set[LocatedSignal] = set()
        for located in (waiting := list(located_signals)):
            passed.add(located)
            waiting += passed.intersection(self._pass_on_promises(located))  # Only round a ring.
        self.cut_short: set[LocatedSignal] = set()
        self.of = {located: self._routes(located) for located in located_signals}

    def passing(self, place: Place) -> list[Block]:
        """The train routes that run over a place; none if the line has no route table."""
        over = (block for block in self._over.get(place.leg, ()) if _mode(block) != "shunting")
        return [block for block in over if block.path.distance_to(place) is not None]

    def remainders(self, lead: Block, *, keeps_mode: bool) -> list[PlannedRoute]:
        """What is left at the end of `lead`, which starts within a block, of the routes that a
        train may be on. There is one for each mode, with its lowest speed."""
        project, (path, end, _) = self._project, lead
        rows = [
            block.row
            for block in self.passing(path.start)
            if block.end == end and block.path.legs[-len(path.legs) :] == path.legs
        ]
        _, is_signalled = project.signalling.mains.last_behind(
            path.start, accepts=lambda met: met.facing, routed=True
        )
        rows += [] if project.line.routes and is_signalled else [None]
        by_mode: dict[Mode, list[SignalRoute | None]] = defaultdict(list)
        for row in rows:
            by_mode[row.mode if row and keeps_mode else "full"].append(row)
        found = []
        for mode, own in sorted(by_mode.items()):
            speeds = sorted(row.speed_kmh for row in own if row and row.speed_kmh)
            route = PlannedRoute(
                Path.at(path.end),
                (),
                None if path.end.ending == "buffer" else end,
                clear=mode != "full" or not (end and self.of.get(end)),
                mode=mode,
                limits=tuple(Span(-path.length, ZERO, kmh) for kmh in speeds[:1]),
                overlaps_m=tuple(row.overlap_m if row else None for row in own),
            )
            found.append(route)
        return found

    def shunting_after(self, located: LocatedSignal | None) -> Iterator[Block]:
        """Every shunting route that a train can take, one after another, from a signal on."""
        reached = [located] if located else []
        for start in reached:
            for block in (block for block in self._blocks[start] if _mode(block) == "shunting"):
                yield block
                if block.end and block.end not in reached:
                    reached.append(block.end)

    def _pass_on_promises(self, located: LocatedSignal) -> Iterator[LocatedSignal]:
        """The signals whose promise has grown."""
        for block, needed in zip(self._blocks[located], self._needs[located], strict=True):
            left = max(needed, self._promised[located]) - block.path.length
            if block.end and _mode(block) == "full" and left > self._promised[block.end]:
                self._promised[block.end] = left
                yield block.end

    def _routes(self, located: LocatedSignal) -> list[PlannedRoute]:
        start = PlannedRoute(Path.at(located.place), (), located)
        pending = [
            (start.then(located, block), max(needed, self._promised[located]))
            for block, needed in zip(self._blocks[located], self._needs[located], strict=True)
        ]
        routes: list[PlannedRoute] = []
        for route, needed in pending:
            if len(routes) == MOST_ROUTES:
                self.cut_short.add(located)
                break
            end, onward = route.end, []
            goes_on = route.mode == "full" and route.path.length < needed
            if end and goes_on and end.number not in route.signals:
                onward = [route.then(end, b) for b in self._blocks[end] if _mode(b) == "full"]
            at_buffer = route.path.end.ending == "buffer"
            routes.append(route._replace(end=None if at_buffer else end, clear=not onward))
            pending += [(longer, needed) for longer in onward]
        return routes

    def _needed(self, block: Block) -> Decimal:
        """How far an authority must reach, so that a train at line speed runs a block unbraked."""
        project, path = self._project, block.path
        if _mode(block) != "full":
            return ZERO
        needs = [
            span.end + self._warning_from(part.place(span.end), span.value)
            for part in path.parts()
            for span in project.description.line_speeds(part)
        ]
        # What lies on some routes only can be announced only with a route that runs into it.
        coming = self._condition_areas.beyond(path.end, ZERO).values()
        needs += [path.length + seen.at + seen.spread + 1 for seen in coming if not seen.certain]
        return max(needs, default=path.length)
