"""Everything that is wrong with a line, found at once."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any, get_args

from etcs_codec.track.layout import Layout
from etcs_codec.track.line import ConditionKind, Line, SignalKind, km, level_name
from etcs_codec.track.parameters import NATIONAL_VALUES, PARAMETERS, Quantity, value_fault

_SHEETS = ("tracks", "points", "signals", "gradients", "speeds", "conditions", "levels")
_COLUMNS = {"from_m": "from_km", "to_m": "to_km", "position_m": "km"}
_POSITION = Quantity("", "m", 0, 9_999_999)
_SPEED = Quantity("", "km/h", 5, 600)
_RBC = Quantity("", "", 0, 16_382, 1)
_QUANTITIES = {
    **dict.fromkeys(_COLUMNS, _POSITION),
    "speed_kmh": _SPEED,
    "diverging_speed_kmh": _SPEED,
    "permille": Quantity("", "per mille", -254, 254),
    "rbc": _RBC,
}
_IDENTITIES = {
    "nid_c": Quantity("", "", 0, 1023, 1),
    "first_nid_bg": Quantity("", "", 0, 16_382, 1),
    "rbc_id": _RBC,
}
_CHOICES = {
    ("tracks", "direction"): ("nominal", "reverse", "both"),
    ("signals", "direction"): ("nominal", "reverse"),
    ("signals", "kind"): get_args(SignalKind),
    ("conditions", "kind"): get_args(ConditionKind),
}


@dataclass(frozen=True)
class Fault:
    """A mistake in a line.

    `index` is the item's place in the line's tuple named `sheet`, or None for the whole sheet.
    `column` is the sheet's heading (`from_km`, `km`, `track`); on the `line` sheet, the key.
    """

    sheet: str
    index: int | None
    column: str
    message: str

    def __str__(self) -> str:
        item = self.sheet if self.index is None else f"{self.sheet}[{self.index}]"
        return f"{item}{'.' if self.column else ''}{self.column}: {self.message}"


def line_faults(line: Line) -> tuple[Fault, ...]:
    """Every fault of `line`, in order of sheet and item; none if it can be planned."""
    faults = [*_settings(line), *_cells(line)]
    if not line.tracks:
        faults.append(Fault("tracks", None, "", "the line has no tracks"))
    elif all(number.is_finite() for number in _numbers(line)):
        layout = Layout(line)
        for check in (_tracks, _points, _signals, _ranges, _gradients, _levels):
            faults += check(line, layout)
    order = ("line", *_SHEETS)
    return tuple(sorted(dict.fromkeys(faults), key=lambda f: (order.index(f.sheet), f.index or 0)))


def _values(line: Line) -> Iterator[tuple[str, int, str, Any]]:
    for sheet in _SHEETS:
        for index, item in enumerate(getattr(line, sheet)):
            for field in fields(item):
                yield sheet, index, field.name, getattr(item, field.name)


def _numbers(line: Line) -> Iterator[Decimal]:
    return (value for *_, value in _values(line) if isinstance(value, Decimal))


def _number_fault(number: str | None) -> str | None:
    if number is None or re.fullmatch("[0-9]{1,16}", number):
        return None
    return f"{number!r} is not a number of 1 to 16 digits"


def _settings(line: Line) -> Iterator[Fault]:
    causes = [("rbc_number", _number_fault(line.rbc_number))]
    for key, quantity in _IDENTITIES.items():
        if getattr(line, key) is not None:
            causes.append((key, quantity.fault(Decimal(getattr(line, key)))))
    for table, pairs in ((NATIONAL_VALUES, line.national_values), (PARAMETERS, line.parameters)):
        causes += [(key, value_fault(table, key, value)) for key, value in pairs]
        causes += [(key, "given twice") for key, value in pairs if dict(pairs)[key] != value]
    return (Fault("line", None, key, cause) for key, cause in causes if cause)


def _cells(line: Line) -> Iterator[Fault]:
    for sheet, index, name, value in _values(line):
        cause = None
        if name in _QUANTITIES and value is not None:
            cause = _QUANTITIES[name].fault(Decimal(value))
        elif value not in _CHOICES.get((sheet, name), (value,)):
            cause = f"{value!r} is not one of {', '.join(_CHOICES[sheet, name])}"
        elif name == "rbc_number":
            cause = _number_fault(value)
        elif name == "name" and sheet in ("tracks", "signals") and not value.strip():
            cause = "a name is needed"
        if cause:
            yield Fault(sheet, index, _COLUMNS.get(name, name), cause)


def _overlaps(rows: list[tuple[int, Any]]) -> Iterator[tuple[int, Any]]:
    """Each row that starts before an earlier one has ended, with that earlier one."""
    furthest = None
    for index, row in sorted(rows, key=lambda pair: pair[1].from_m):
        if furthest and row.from_m < furthest.to_m:
            yield index, furthest
        if furthest is None or row.to_m > furthest.to_m:
            furthest = row


def _span(row: Any) -> str:
    return f"from {km(row.from_m)} to {km(row.to_m)}"


def _tracks(line: Line, layout: Layout) -> Iterator[Fault]:
    by_name = defaultdict(list)
    for index, track in enumerate(line.tracks):
        by_name[track.name].append((index, track))
    for name, rows in by_name.items():
        for index, other in _overlaps(rows):
            yield Fault("tracks", index, "from_km", f"track {name} already runs {_span(other)}")


def _off_track(
    layout: Layout, sheet: str, index: int, prefix: str, track: str, position_m: Decimal
) -> Iterator[Fault]:
    if track not in layout.ranges:
        yield Fault(sheet, index, f"{prefix}track", f"there is no track {track}")
    elif layout.range_at(track, position_m) is None:
        yield Fault(sheet, index, f"{prefix}km", f"track {track} does not reach {km(position_m)}")


def _points(line: Line, layout: Layout) -> Iterator[Fault]:
    seen = set()
    for index, points in enumerate(line.points):
        lost = [
            *_off_track(layout, "points", index, "from_", points.from_track, points.from_m),
            *_off_track(layout, "points", index, "to_", points.to_track, points.to_m),
        ]
        ends = layout.ends(points)
        if lost:
            yield from lost
        elif points.from_track == points.to_track and (
            layout.range_at(points.from_track, points.from_m)
            == layout.range_at(points.to_track, points.to_m)
        ):
            yield Fault("points", index, "to_track", "the points join a track to itself")
        elif ends is None and points.from_m == points.to_m:
            cause = "both ends have the same km, which does not tell which way the points face"
            yield Fault("points", index, "to_km", cause)
        elif ends is None:
            cause = "the points join nothing: one of their tracks does not go on beyond them"
            yield Fault("points", index, "to_km", cause)
        elif ends in seen:
            yield Fault("points", index, "name", "an earlier row makes the same connection")
        seen.add(ends)


def _signals(line: Line, layout: Layout) -> Iterator[Fault]:
    seen: dict[object, str] = {}
    for index, signal in enumerate(line.signals):
        yield from _off_track(layout, "signals", index, "", signal.track, signal.position_m)
        place = (signal.track, signal.position_m, signal.direction, signal.is_main)
        if place in seen:
            cause = f"signal {seen[place]} already stands there, facing the same way"
            yield Fault("signals", index, "km", cause)
        seen.setdefault(place, signal.name)


def _ranges(line: Line, layout: Layout) -> Iterator[Fault]:
    low, high = line.extent_m
    for sheet in ("tracks", "gradients", "speeds", "conditions", "levels"):
        for index, row in enumerate(getattr(line, sheet)):
            if row.to_m <= row.from_m:
                yield Fault(sheet, index, "to_km", f"must lie beyond {km(row.from_m)}")
                continue
            if sheet != "levels" and (row.to_m <= low or row.from_m >= high):
                cause = f"lies outside the line, which runs from {km(low)} to {km(high)}"
                yield Fault(sheet, index, "from_km", cause)
                continue
            for name in getattr(row, "tracks", ()):
                if not any(a < row.to_m and row.from_m < b for a, b in layout.ranges.get(name, [])):
                    yield Fault(sheet, index, "tracks", f"there is no track {name} {_span(row)}")


def _gradients(line: Line, layout: Layout) -> Iterator[Fault]:
    by_track = defaultdict(list)
    for index, row in enumerate(line.gradients):
        for name in dict.fromkeys(row.tracks) or (None,):
            by_track[name].append((index, row))
    for rows in by_track.values():
        for index, other in _overlaps(rows):
            yield Fault("gradients", index, "from_km", f"overlaps the gradient {_span(other)}")
    if not line.gradients:
        return
    needed = [(name, *found) for name, ranges in layout.ranges.items() for found in ranges]
    needed += [(p.from_track, min(p.from_m, p.to_m), max(p.from_m, p.to_m)) for p in line.points]
    general = _gaps(by_track[None], *line.extent_m)
    for name, low, high in needed:
        for _, start, end in general:
            own = _gaps(by_track[name], max(start, low), min(end, high))
            if own and not by_track[name]:
                own = [gap for gap in general if gap[1] == start]
            for beside, gap_from, gap_to in own:
                where = f" on track {name}" if by_track[name] else ""
                cause = f"no gradient{where} from {km(gap_from)} to {km(gap_to)}"
                yield _beside_gap(line, beside, gap_to, cause)


def _gaps(
    rows: list[tuple[int, Any]], low: Decimal, high: Decimal
) -> list[tuple[int | None, Decimal, Decimal]]:
    """What `rows` leave uncovered from `low` to `high`, each with a row beside it."""
    if low >= high:
        return []
    gaps: list[tuple[int | None, Decimal, Decimal]] = []
    last = None
    for index, row in sorted(rows, key=lambda pair: pair[1].from_m):
        if low < min(row.from_m, high):
            gaps.append((index, low, min(row.from_m, high)))
        if row.to_m >= low:
            low, last = row.to_m, index
    return [*gaps, (last, low, high)] if low < high else gaps


def _beside_gap(line: Line, index: int | None, gap_to: Decimal, cause: str) -> Fault:
    follows = index is not None and line.gradients[index].from_m >= gap_to
    return Fault("gradients", index, "from_km" if follows else "to_km", cause)


def _levels(line: Line, layout: Layout) -> Iterator[Fault]:
    for index, other in _overlaps(list(enumerate(line.levels))):
        yield Fault("levels", index, "from_km", f"overlaps the levels {_span(other)}")
    for index, area in enumerate(line.levels):
        if not area.levels or len(set(area.levels)) < len(area.levels):
            yield Fault("levels", index, "levels", "list at least one level, and each only once")
        for level in area.levels:
            if level_name(level) != level:
                cause = f"{level!r} is not a level that can be planned: 0, 1, 2 or STM and a number"
                yield Fault("levels", index, "levels", cause)
