"""The km of a track against the distance run, where jumps make them differ."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.track.line import Jump, km
from etcs_codec.track.parameters import INFINITE


class Misplaced(Exception):
    """A row names a place that the line lacks, or has twice. `column` is the sheet's heading."""

    def __init__(self, cause: str, column: str = "km", *, is_missing: bool = False) -> None:
        super().__init__(cause)
        self.column, self.is_missing = column, is_missing


class _KmSection(NamedTuple):
    """From one jump to the next, where the run is the km plus `shift`."""

    low: Decimal
    high: Decimal
    shift: Decimal


class Chainage:
    """A track's km against its *run*: the km with the jumps taken out, which rises steadily.

    `faults` gives the cause for each of the `jumps` that has no one place, by its index.
    """

    def __init__(self, axis: str, jumps: Iterable[tuple[int, Jump]] = ()) -> None:
        self.axis = axis
        self.faults: dict[int, str] = {}
        self._sections = [_KmSection(-INFINITE, INFINITE, Decimal(0))]
        waiting = sorted(jumps, key=lambda pair: pair[1].from_m)
        taken = []
        while found := next((pair for pair in waiting if self._comes_next(pair[1])), None):
            waiting.remove(found)
            taken.append(found)
            jump, last = found[1], self._sections.pop()
            shift = last.shift + jump.from_m - jump.to_m
            self._sections.append(last._replace(high=jump.from_m))
            self._sections.append(_KmSection(jump.to_m, INFINITE, shift))
        self.jumps = [section.high + section.shift for section in self._sections[:-1]]
        """The run at each jump."""
        for index, jump in waiting:
            where = km(jump.from_m, jump.from_occurrence)
            self.faults[index] = f"{where} does not exist: another jump leaves it out or lies there"
        for number, (index, jump) in enumerate(taken):
            others = self._sections[:number] + self._sections[number + 2 :]
            if not jump.from_occurrence and any(s.low <= jump.from_m <= s.high for s in others):
                self.faults[index] = _twice(jump.from_m)

    def _comes_next(self, jump: Jump) -> bool:
        earlier = sum(s.low <= jump.from_m <= s.high for s in self._sections[:-1])
        return jump.from_m > self._sections[-1].low and earlier + 1 == (jump.from_occurrence or 1)

    def _runs(self, position_m: Decimal) -> list[Decimal]:
        return [position_m + s.shift for s in self._sections if s.low <= position_m <= s.high]

    def run(self, position_m: Decimal, occurrence: int = 0) -> Decimal:
        """The run at a km. Raises `Misplaced` if the km does not exist, or exists twice untold."""
        runs = self._runs(position_m)
        if not runs:
            before, after = self._gap(position_m)
            jump = f"the line jumps from {km(before.high)} to {km(after.low)}"
            raise Misplaced(f"{km(position_m)} does not exist: {jump}", is_missing=True)
        if len(runs) > 1 and not occurrence:
            raise Misplaced(_twice(position_m))
        if occurrence > len(runs):
            times = "once" if len(runs) == 1 else f"{len(runs)} times"
            cause = f"{km(position_m, occurrence)} does not exist: that km comes only {times}"
            raise Misplaced(cause, is_missing=True)
        return runs[max(occurrence, 1) - 1]

    def nearest_run(self, position_m: Decimal) -> Decimal:
        """The run for a km that only a track alongside has: its last run here, or the jump."""
        before = None if (runs := self._runs(position_m)) else self._gap(position_m)[0]
        return runs[-1] if before is None else before.high + before.shift

    def _gap(self, position_m: Decimal) -> tuple[_KmSection, _KmSection]:
        index = next(i for i, section in enumerate(self._sections) if section.low > position_m)
        return self._sections[index - 1], self._sections[index]

    def km(self, run: Decimal, *, above: bool = True) -> tuple[Decimal, int]:
        """The km at a run, and its occurrence. At a jump, that of the side `above` or below."""
        section = self._sections[(bisect_right if above else bisect_left)(self.jumps, run)]
        position_m = run - section.shift
        runs = self._runs(position_m)
        return position_m, runs.index(run) + 1 if len(runs) > 1 else 0


def _twice(position_m: Decimal) -> str:
    number = km(position_m).removeprefix("km ")
    return f"{km(position_m)} exists twice, because of a jump: write {number} (1) or {number} (2)"
