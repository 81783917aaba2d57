"""Turning a km cell into metres, where the line's extent settles what could be read two ways.

`1,500` is km 1.5, or km 1500 with its thousands marked. `17228` is km 17228, or the metres that
are left when a spreadsheet takes the mark in 17.228 for one of thousands.
"""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from itertools import product

from etcs_codec.formats.lines import cells
from etcs_codec.formats.lines.cells import Cell, CellError
from etcs_codec.formats.lines.tables import Findings, FoundSheet
from etcs_codec.track.line import km

KmRange = tuple[Decimal, Decimal]

ANYWHERE: KmRange = (Decimal(0), Decimal(9_999_999))


class PositionReader:
    """Reads the positions of one table. The tracks sheet sets the extent, so it is given none."""

    def __init__(self, table: FoundSheet, extent: KmRange | None, findings: Findings) -> None:
        self._table = table
        self._extent = extent
        # Small whole numbers are in doubt only beside others that can be nothing but metres.
        self._has_metres = False
        metres = self._plainly_metres()
        if metres:
            self._has_metres = True
            self._extent = extent or (ANYWHERE[0], max(number for _, number in metres))
            place, number = metres[0]
            findings.warn(place, f"{number} is read as metres, {km(number)}, as are others like it")

    def position_m(self, cell: Cell, column: str) -> Decimal:
        if (written_out := cells.km_plus_metres(cell)) is not None:
            return written_out
        if column in self._table.in_metres:
            return cells.number_in(cell, "m", self._is_inside)
        candidates = self._candidates(cell)
        inside = [metres for metres in candidates if self._is_inside(metres)]
        if self._extent is None or not inside:
            return candidates[0]
        if len(inside) > 1:
            low, high = self._extent
            raise CellError(
                f"{cells.shown(cell)!r} could be {km(inside[0])} or {km(inside[1])}, as the line "
                f"runs from {km(low)} to {km(high)}; write {_plus(inside[0])} or {_plus(inside[1])}"
            )
        return inside[0]

    def length_m(self, row: int, start_m: Decimal) -> Decimal:
        cell = self._table.cell(row, "length_m")
        return cells.number_in(cell, "m", lambda length: self._is_inside(start_m + length))

    def _is_inside(self, position_m: Decimal) -> bool:
        low, high = self._extent or ANYWHERE
        return low <= position_m <= high

    def _candidates(self, cell: Cell) -> list[Decimal]:
        """Every position that a cell may mean, the plainest first."""
        if cells.unit_in(cell) == "m":
            # It could as well be miles.
            raise CellError(f"{cells.shown(cell)!r} is not a number of km; write metres as 0+017")
        numbers = cells.readings(cells.without_km_label(cell), "km")
        candidates = [number * 1000 for number in numbers]
        if self._may_be_metres(cell, numbers):
            candidates.append(numbers[0])
        return list(dict.fromkeys(map(cells.tidy, candidates)))

    def _may_be_metres(self, cell: Cell, numbers: list[Decimal]) -> bool:
        number = numbers[0]
        if len(numbers) > 1 or "k" in cells.shown(cell).lower() or cells.unit_in(cell):
            return False
        if number * 1000 > ANYWHERE[1]:
            return True
        return cells.shown(cell).replace(" ", "").isdigit() and (number >= 1000 or self._has_metres)

    def _plainly_metres(self) -> list[tuple[str, Decimal]]:
        """The cells that lie on the line as metres, but not as km."""
        table, found, seen = self._table, [], set()
        columns = [column.name for column in table.sheet.columns if column.holds == "km"]
        for row, column in product(table.rows, [c for c in columns if c not in table.in_metres]):
            if isinstance(cell := table.cell(row, column), str) and cell in seen:
                continue
            seen.add(cell)
            with suppress(CellError):
                candidates = self._candidates(cells.without_occurrence(cell)[0])
                as_km, smallest = candidates[0], min(candidates)
                if self._is_inside(smallest) and not self._is_inside(as_km):
                    found.append((table.place(row, column), smallest))
        return found


def _plus(position_m: Decimal) -> str:
    kilometres, metres = divmod(position_m, 1000)
    return f"{kilometres}+{int(metres):03}{str(metres % 1)[1:]}"
