"""A sound line as the planner, the checker and the drawings take it."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

from etcs_codec.phrases import joined, phrase, term
from etcs_codec.track.line import Line, Mode, sign
from etcs_codec.track.plan import Case, Group
from etcs_codec.track.rails.danger_points import DangerPoints
from etcs_codec.track.rails.description import TrackDescription
from etcs_codec.track.rails.junctions import Junctions
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place, scaled
from etcs_codec.track.rails.rows import Rows
from etcs_codec.track.rails.signalling import LocatedSignal, Signalling

_VERBS = {"full": "proceed", "on sight": "on sight", "shunting": "shunt"}


class Railway:
    """The `network` of a line with no faults, with its `signalling` and `description`.

    Build one and keep it.
    """

    def __init__(self, line: Line) -> None:
        rows = Rows(line)
        self.line = line
        self.network = LineNetwork(line, rows, Junctions(line, rows))
        self.signalling = Signalling(self.network)
        self.description = TrackDescription(self.network)

    @cached_property
    def danger_points(self) -> DangerPoints:
        """What a train that overruns a signal would meet."""
        return DangerPoints(self.network, self.description)

    def origin(self, group: Group) -> Place:
        """Where a group's balise 0 lies, facing the group's way. Raises `Misplaced`."""
        first = group.balises[0]
        return self.network.place(group.track, first.position_m, group.direction, first.occurrence)

    def offsets(self, group: Group) -> list[Decimal]:
        """How far each balise lies beyond balise 0, along the rails. Raises `Misplaced`."""
        piece = self.origin(group).piece()
        runs = [piece.chainage.run(b.position_m, b.occurrence) for b in group.balises]
        true_m, way = piece.km_length + piece.surplus, sign(group.direction)
        return [scaled((run - runs[0]) * way, true_m, piece.km_length) for run in runs]

    def case(
        self, path: Path, signals: tuple[int, ...], located: LocatedSignal | None, mode: Mode
    ) -> Case:
        """The case whose route is `path`: past the open `signals`, to a signal or a track's end."""
        place = path.end
        label, is_open = place.label, place.ending == "open"
        end: str = phrase("the edge of the data") if is_open else phrase("the buffer stop")
        if located:
            signal = located.signal
            end = signal.name
            label = label._replace(
                position_m=signal.position_m, occurrence=signal.occurrence, track=signal.track
            )
        name = phrase(
            "{aspect} to {end} ({km}, track {track})",
            aspect=term(_VERBS[mode]),
            end=end,
            km=label,
            track=label.track,
        )
        if path.points:
            points, back = self.line.points, path.comes_back
            names = (
                phrase("{points} on the way back", points=points[i].name)
                if i in back
                else points[i].name
                for i in path.points
            )
            name = phrase("{case} via {points}", case=name, points=joined(names))
        end_signal = located.number if located else None
        route = signals, path.points, end_signal, label.position_m
        return Case(name, "proceed", *route, mode=mode, comes_back=path.comes_back)

    def route(self, group: Group, case: Case) -> Path | None:
        """The way from a group's balise 0 to the end of a case's route.

        None if the case has no route, or names one that the rails do not have.
        """
        if case.end_m is None:
            return None
        start, located_signals = self.origin(group), self.signalling.located_signals
        end = None if case.end_signal is None else located_signals[case.end_signal].place
        legs, wanted = [start.leg], list(case.points)
        straight_first = list(case.comes_back)
        laps = case.signals.count(case.end_signal)  # Round a ring, it may pass its end open first.
        passed: set[tuple[Leg, int, int]] = set()
        while True:
            leg, begun = legs[-1], start.offset if len(legs) == 1 else ZERO - 1
            if end and end.leg is leg and end.offset > begun:
                if not wanted and not laps:
                    return Path.over(legs, start.offset, end.offset)
                laps = max(laps - 1, 0)
            if not leg.following:
                return None if wanted or end else Path.over(legs, start.offset, leg.length)
            turning = (other for other in leg.following if wanted and other.points == wanted[0])
            onward = next(turning, leg.following[0])
            if onward.points in straight_first:
                straight_first.remove(onward.points)
                onward = leg.following[0]
            if not onward.is_track:
                if wanted[:1] != [onward.points]:
                    return None
                del wanted[0]
            if (onward, len(wanted), laps) in passed:
                return None
            passed.add((onward, len(wanted), laps))
            legs.append(onward)
