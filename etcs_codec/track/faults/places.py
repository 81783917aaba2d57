"""Rows that name a place which the line lacks, or that clash with one another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from etcs_codec.track.faults.fault import Fault
from etcs_codec.track.line import Line, km
from etcs_codec.track.rails.chainage import Chainage, Misplaced
from etcs_codec.track.rails.rows import Rows, TrackRow, run_of, span_text


class _Range(NamedTuple):
    low: Decimal
    high: Decimal
    number: int
    row: Any


def place_faults(line: Line, rows: Rows) -> Iterator[Fault]:
    yield from _tracks(rows)
    yield from _jumps(line, rows)
    yield from _signals(line, rows)
    yield from _pinned(line, rows)
    yield from _objects(line, rows)
    yield from _restrictions(line)
    for sheet in ("gradients", "speeds", "restrictions", "conditions", "levels"):
        yield from _Sheet(line, rows, sheet).faults()


def _overlaps(ranges: Iterable[_Range]) -> Iterator[tuple[int, Any]]:
    """The number of each row that starts before an earlier one has ended, with that one."""
    furthest = None
    for each in sorted(ranges, key=lambda each: each.low):
        if furthest and each.low < furthest.high:
            yield each.number, furthest.row
        if furthest is None or each.high > furthest.high:
            furthest = each


def _tracks(rows: Rows) -> Iterator[Fault]:
    for name, by_chainage in rows.by_name.items():
        for own in by_chainage.values():
            for index, other in _overlaps(_Range(r.low, r.high, r.index, r.track) for r in own):
                yield Fault(
                    "tracks", index, "from_km", f"track {name} already runs {span_text(other)}"
                )
        hulls = (
            _Range(min(ends), max(ends), own[0].index, own[0].track)
            for own in by_chainage.values()
            for ends in [[end for row in own for end in (row.track.from_m, row.track.to_m)]]
        )
        for index, other in _overlaps(hulls):
            cause = f"track {name} has these km on axis {other.axis or '(unnamed)'} too"
            yield Fault("tracks", index, "name", f"{cause}: give one of them another name")


def _jumps(line: Line, rows: Rows) -> Iterator[Fault]:
    for index, jump in enumerate(line.jumps):
        try:
            axes = rows.axes_for(jump.axis, jump.tracks)
        except Misplaced:
            continue  # `Rows` has told it.
        for name in jump.tracks or ("",):
            own = [r for r in rows.all if r.track.axis in axes and name in ("", r.track.name)]
            if own and not any(_touches(row, jump.from_m, jump.to_m) for row in own):
                what = f"track {name} does not reach" if name else "no track reaches"
                yield Fault("jumps", index, "from_km", f"{what} {km(jump.from_m)}")


def _touches(row: TrackRow, *positions_m: Decimal) -> bool:
    jumps = (run for run in row.chainage.jumps if row.low <= run <= row.high)
    ends = (row.track.from_m, row.track.to_m)
    return any(row.chainage.km(run)[0] in positions_m for run in jumps) or any(
        min(ends) <= position_m <= max(ends) for position_m in positions_m
    )


def _signals(line: Line, rows: Rows) -> Iterator[Fault]:
    seen: dict[object, str] = {}
    for index, signal in enumerate(line.signals):
        try:
            spot = rows.spots(signal.track, signal.position_m, signal.occurrence)[0]
        except Misplaced as error:
            yield Fault("signals", index, error.column, str(error))
            continue
        place = spot, signal.direction, signal.is_main or signal.kind
        if place in seen:
            cause = f"signal {seen[place]} already stands there, facing the same way"
            yield Fault("signals", index, "km", cause)
        seen.setdefault(place, signal.name)


def _pinned(line: Line, rows: Rows) -> Iterator[Fault]:
    for index, group in enumerate(line.groups):
        try:
            rows.spots(group.track, group.position_m, group.occurrence)
        except Misplaced as error:
            yield Fault("groups", index, error.column, str(error))


def _restrictions(line: Line) -> Iterator[Fault]:
    """Restrictions that repeat a name, which revisions go by, or an identity, which trains do."""
    owners: dict[int, str] = {}
    names: set[str] = set()
    for index, row in enumerate(line.restrictions):
        if row.name in names:
            yield Fault("restrictions", index, "name", "an earlier restriction has this name")
        names.add(row.name)
        if row.nid_tsr in owners:
            cause = f"restriction {owners[row.nid_tsr]} has this identity"
            yield Fault("restrictions", index, "nid_tsr", cause)
        elif row.nid_tsr is not None:
            owners[row.nid_tsr] = row.name


def _objects(line: Line, rows: Rows) -> Iterator[Fault]:
    for index, item in enumerate(line.objects):
        try:
            if item.track:
                spot = rows.spots(item.track, item.position_m, item.occurrence)[0]
                chainage, start = spot.row.chainage, spot.run
            else:
                chainage = rows.chainage(rows.axes_for(item.axis, ())[0])
                start = chainage.run(item.position_m, item.occurrence)
            if (
                item.to_m is not None
                and run_of(chainage, item.to_m, item.to_occurrence, "to_") < start
            ):
                raise Misplaced(f"must not lie before {km(item.position_m)}", "to_km")
        except Misplaced as error:
            yield Fault("objects", index, error.column, str(error))


class _Sheet:
    """The ranges of one sheet, by chainage and by the track that they name, or None."""

    def __init__(self, line: Line, rows: Rows, name: str) -> None:
        self._items, self._rows, self._name = getattr(line, name), rows, name
        self._ranges: dict[tuple[Chainage, str | None], list[_Range]] = defaultdict(list)
        self._extents: dict[Chainage, tuple[Decimal, Decimal]] = {}
        for row in rows.all:
            low, high = self._extents.get(row.chainage, (row.low, row.high))
            self._extents[row.chainage] = min(low, row.low), max(high, row.high)

    def faults(self) -> Iterator[Fault]:
        is_placed = True
        for index, item in enumerate(self._items):
            try:
                yield from self._add(index, item)
            except Misplaced as error:
                is_placed &= error.column != "axis" and "exist" not in str(error)
                yield Fault(self._name, index, error.column, str(error))
        if self._name in ("gradients", "levels"):
            what = "gradient" if self._name == "gradients" else "levels"
            for ranges in self._ranges.values():
                for index, other in _overlaps(ranges):
                    yield Fault(
                        self._name, index, "from_km", f"overlaps the {what} {span_text(other)}"
                    )
        if self._name == "gradients" and self._items and is_placed:
            yield from self._gradient_gaps()

    def _add(self, index: int, item: Any) -> Iterator[Fault]:
        tracks = dict.fromkeys(getattr(item, "tracks", ()))
        if unknown := [name for name in tracks if not self._rows.by_name.get(name)]:
            raise Misplaced(f"there is no track {unknown[0]} {span_text(item)}", "tracks")
        ranges = self._rows.ranges(item)
        for chainage, (low, high) in ranges.items():
            for name in tracks or [None]:
                self._ranges[chainage, name].append(_Range(low, high, index, item))
        extents = {c: self._extents[c] for c in ranges if c in self._extents}
        is_inside = any(
            ranges[c][0] < high and low < ranges[c][1] for c, (low, high) in extents.items()
        )
        if self._name != "levels" and extents and not is_inside:
            chainage, (low, high) = next(iter(extents.items()))
            what = f"axis {chainage.axis}" if chainage.axis else "the line"
            ends = f"from {km(*chainage.km(low))} to {km(*chainage.km(high, above=False))}"
            raise Misplaced(f"lies outside {what}, which runs {ends}", "from_km")
        for name in tracks:
            own = (row for c in ranges for row in self._rows.by_name[name].get(c, ()))
            if not any(
                r.low < ranges[r.chainage][1] and ranges[r.chainage][0] < r.high for r in own
            ):
                cause = f"there is no track {name} {span_text(item)}"
                yield Fault(self._name, index, "tracks", cause)

    def _gradient_gaps(self) -> Iterator[Fault]:
        general = {c: _gaps(self._ranges[c, None], *ends) for c, ends in self._extents.items()}
        for row in self._rows.all:
            chainage, named = row.chainage, self._ranges[row.chainage, row.track.name]
            for gap in general[chainage]:
                own = _gaps(named, max(gap.low, row.low), min(gap.high, row.high))
                for low, high, index, follows in [gap] if own and not named else own:
                    where = f" on track {row.track.name}" if named else ""
                    where = where or (f" on axis {chainage.axis}" if chainage.axis else "")
                    ends = f"from {km(*chainage.km(low))} to {km(*chainage.km(high, above=False))}"
                    column = "from_km" if follows else "to_km"
                    beside = None if index < 0 else index
                    yield Fault("gradients", beside, column, f"no gradient{where} {ends}")


def _gaps(ranges: list[_Range], low: Decimal, high: Decimal) -> list[_Range]:
    """What `ranges` leave uncovered, each with the number of a row beside it (or -1), and whether
    that row follows it."""
    gaps, last = [], -1
    for each in sorted(ranges, key=lambda each: each.low):
        if low < min(each.low, high):
            gaps.append(_Range(low, min(each.low, high), each.number, True))
        if each.high >= low:
            low, last = each.high, each.number
    return [*gaps, _Range(low, high, last, False)] if low < high else gaps
