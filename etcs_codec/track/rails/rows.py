"""The rows of the tracks sheet, each with its run of km: where a track and a km are."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.track.line import (
    Condition,
    Gradient,
    Landmark,
    LevelArea,
    Line,
    SpeedLimit,
    TemporaryRestriction,
    Track,
    km,
)
from etcs_codec.track.rails.chainage import Chainage, Misplaced

Ranged = Gradient | SpeedLimit | TemporaryRestriction | Condition | LevelArea


class Complaint(NamedTuple):
    """What is wrong with a row, in the fields of a `Fault`."""

    sheet: str
    row: int | None
    column: str
    message: str


@dataclass(frozen=True, eq=False)
class TrackRow:
    """A row of the tracks sheet. `low` and `high` are the runs (see `Chainage`) of its ends."""

    index: int
    track: Track
    chainage: Chainage
    low: Decimal
    high: Decimal

    @property
    def length(self) -> Decimal:
        true_m = self.track.true_length_m
        return self.high - self.low if true_m is None else true_m


class Spot(NamedTuple):
    row: TrackRow
    run: Decimal


def run_of(chainage: Chainage, position_m: Decimal, occurrence: int, prefix: str) -> Decimal:
    """As `Chainage.run`, blaming the column `prefix` + `km`."""
    try:
        return chainage.run(position_m, occurrence)
    except Misplaced as error:
        raise Misplaced(str(error), f"{prefix}km", is_missing=error.is_missing) from None


def span_text(row: Track | Ranged) -> str:
    return f"from {km(row.from_m, row.from_occurrence)} to {km(row.to_m, row.to_occurrence)}"


class Rows:
    """The rows of the tracks sheet. One that has no place is left out, and told in `complaints`."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self.complaints: list[Complaint] = []
        self.axes = list(dict.fromkeys(track.axis for track in line.tracks))
        self._axes_of: dict[str, dict[str, None]] = defaultdict(dict)
        for track in line.tracks:
            self._axes_of[track.name][track.axis] = None
        self._jumps: dict[str, list[int]] = defaultdict(list)
        self._sort_jumps()
        self._chainages: dict[tuple[str, tuple[int, ...]], Chainage] = {}
        self.by_name: dict[str, dict[Chainage, list[TrackRow]]] = defaultdict(dict)
        """Each name's rows on each axis, in rising order."""
        self.all = list(self._rows())
        for row in sorted(self.all, key=lambda row: row.low):
            self.by_name[row.track.name].setdefault(row.chainage, []).append(row)
        for chainage in self._chainages.values():
            for index, cause in chainage.faults.items():
                self.complaints.append(Complaint("jumps", index, "from_km", cause))

    def _sort_jumps(self) -> None:
        for index, jump in enumerate(self._line.jumps):
            try:
                if jump.from_m == jump.to_m:
                    raise Misplaced("a jump needs two different km", "to_km")
                axes = self.axes_for(jump.axis, jump.tracks)
                if len(axes) > 1:
                    raise Misplaced("a jump lies on one axis, and these tracks do not", "axis")
                self._jumps[axes[0]].append(index)
            except Misplaced as error:
                self.complaints.append(Complaint("jumps", index, error.column, str(error)))

    def axes_for(self, axis: str, tracks: tuple[str, ...]) -> list[str]:
        """The axes that a row's km are on. With no tracks, a blank means the unnamed axis."""
        known = ", ".join(filter(None, self.axes))
        if axis and axis not in self.axes:
            there = f"there are: {known}" if known else "the tracks sheet names none"
            raise Misplaced(f"there is no axis {axis}; {there}", "axis")
        for name in tracks:
            if name not in self._axes_of:
                raise Misplaced(f"there is no track {name}", "tracks")
            if axis and axis not in self._axes_of[name]:
                raise Misplaced(f"track {name} is not on axis {axis}", "axis")
        if tracks and not axis:
            return list(dict.fromkeys(own for name in tracks for own in self._axes_of[name]))
        if not axis and "" not in self.axes and len(self.axes) > 1:
            raise Misplaced(f"the line has several axes, so say which: {known}", "axis")
        return [axis] if axis in self.axes else self.axes[:1]

    def chainage(self, axis: str, track: str = "") -> Chainage:
        """The km of a track; with none, those that all tracks of the axis share."""
        jumps = self._line.jumps
        own = tuple(i for i in self._jumps[axis] if track in (jumps[i].tracks or (track,)))
        if (axis, own) not in self._chainages:
            self._chainages[axis, own] = Chainage(axis, ((index, jumps[index]) for index in own))
        return self._chainages[axis, own]

    def _rows(self) -> Iterator[TrackRow]:
        for index, track in enumerate(self._line.tracks):
            chainage = self.chainage(track.axis, track.name)
            try:
                low = run_of(chainage, track.from_m, track.from_occurrence, "from_")
                high = run_of(chainage, track.to_m, track.to_occurrence, "to_")
                if high <= low:
                    raise _backwards(track)
                yield TrackRow(index, track, chainage, low, high)
            except Misplaced as error:
                self.complaints.append(Complaint("tracks", index, error.column, str(error)))

    def spots(
        self, track: str, position_m: Decimal, occurrence: int = 0, prefix: str = ""
    ) -> list[Spot]:
        """Where a km of a track is: on one row, or on two that touch there, the lower first.

        Raises `Misplaced`, blaming a column whose heading starts with `prefix`.
        """
        if track not in self._axes_of:
            raise Misplaced(f"there is no track {track}", f"{prefix}track")
        found: list[Spot] = []
        error = Misplaced(
            f"track {track} does not reach {km(position_m, occurrence)}", f"{prefix}km"
        )
        for chainage, rows in self.by_name[track].items():
            try:
                run = run_of(chainage, position_m, occurrence, prefix)
            except Misplaced as misplaced:
                nearest = chainage.nearest_run(position_m)
                if len(self.by_name[track]) == 1 or rows[0].low <= nearest <= rows[-1].high:
                    error = misplaced
                continue
            beyond = bisect_right(rows, run, key=lambda row: row.low)
            found += [
                Spot(row, run) for row in rows[max(beyond - 2, 0) : beyond] if run <= row.high
            ]
        if not found:
            raise error
        return sorted(found, key=lambda spot: spot.run < spot.row.high)

    def ranges(self, row: Ranged) -> dict[Chainage, tuple[Decimal, Decimal]]:
        """The runs that a row covers, for each chainage of its tracks. Raises `Misplaced`."""
        tracks: tuple[str, ...] = getattr(row, "tracks", ())
        axes = self.axes_for(row.axis, tracks)
        if tracks:
            chainages = [c for name in tracks for c in self.by_name[name] if c.axis in axes]
        else:
            chainages = [c for c in self._chainages.values() if c.axis in axes]
        lows = _runs(chainages, row.from_m, row.from_occurrence, "from_")
        highs = _runs(chainages, row.to_m, row.to_occurrence, "to_")
        found = {c: (lows[c], highs[c]) for c in chainages if lows[c] < highs[c]}
        if chainages and not found:
            raise _backwards(row)
        return found

    def extent(self, item: Landmark) -> dict[Chainage, tuple[Decimal, Decimal]]:
        """The runs of an object's two ends, for each chainage that it may lie on."""
        if item.track:
            chainages = [self.spots(item.track, item.position_m, item.occurrence)[0].row.chainage]
        else:
            axes = self.axes_for(item.axis, ())
            chainages = [c for c in self._chainages.values() if c.axis in axes]
        lows = highs = _runs(chainages, item.position_m, item.occurrence, "")
        if item.to_m is not None:
            highs = _runs(chainages, item.to_m, item.to_occurrence, "to_")
        return {chainage: (lows[chainage], highs[chainage]) for chainage in chainages}


def _backwards(row: Track | Ranged) -> Misplaced:
    cause = f"must lie beyond {km(row.from_m, row.from_occurrence)}"
    return Misplaced(f"{cause}; where the km fall, give the lower first", "to_km")


def _runs(
    chainages: list[Chainage], position_m: Decimal, occurrence: int, prefix: str
) -> dict[Chainage, Decimal]:
    """A km's run on each chainage that has it: one track's own jump may leave it out."""
    runs, missing = {}, []
    for chainage in chainages:
        try:
            runs[chainage] = run_of(chainage, position_m, occurrence, prefix)
        except Misplaced as error:
            missing.append(chainage)
            if not error.is_missing or len(missing) == len(chainages):
                raise
    return runs | {chainage: chainage.nearest_run(position_m) for chainage in missing}
