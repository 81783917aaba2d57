"""Whether the locations of a capture agree with the places of the design."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.readback.records import BaliseReading, BaliseVerdict
from etcs_codec.track.installation import InstalledGroup
from etcs_codec.track.line import km
from etcs_codec.track.rails.model import Leg, Place
from etcs_codec.track.rails.walking import Placed, ahead

_WITNESSES = 3
"""How many groups on either side are asked which of two neighbours lies elsewhere."""


class Tolerance(NamedTuple):
    """By how much a measured distance may be out: so many metres, and a share of itself."""

    metres: float = 5
    percent: float = 2

    def over(self, distance_m: float) -> float:
        """The metres allowed over a distance."""
        return self.metres + abs(distance_m) * self.percent / 100


class _Located(NamedTuple):
    verdict: BaliseVerdict
    group: InstalledGroup
    place: Place
    location_m: float


class _BaliseWay(NamedTuple):
    """A way from one balise to another, with the legs that it `leaves` and `arrives` by."""

    shortest: float
    longest: float
    leaves: Leg
    arrives: Leg


class _Interval(NamedTuple):
    """A distance between two balises. `rising` are its ends' legs on which the location rises."""

    measured: float
    designed: float
    rising: tuple[Leg, Leg]

    @property
    def error(self) -> float:
        return self.measured - self.designed


_Passage = list[_Located]
"""The balises of one group, as they were read one after another."""


def check_places(verdicts: Iterable[BaliseVerdict], tolerance: Tolerance) -> int:
    """Mark the balises that were found at another track or km; give how many were checked."""
    checked = 0
    for verdict in verdicts:
        noted = dict.fromkeys(each.noted for each in verdict.readings if each.noted)
        if verdict.designed is None or not noted:
            continue
        checked += 1
        # Site notes often give every balise the km of its group.
        places = verdict.designed.place, verdict.designed.group.origin
        labels = [place.label for place in places if place]
        for track, position_m, occurrence in noted:
            if not any(
                track == label.track
                and abs(position_m - label.position_m) <= tolerance.metres
                and {occurrence, label.occurrence} != {1, 2}
                for label in labels
            ):
                at = km(position_m, occurrence)
                _misplace([verdict], phrase("found on track {track}, {km}", track=track, km=at))
    return checked


def check_distances(
    readings: Iterable[tuple[BaliseReading, BaliseVerdict]],
    verdicts: Iterable[BaliseVerdict],
    tolerance: Tolerance,
) -> int:
    """Mark the balises that lie elsewhere than designed; give how many distances were checked."""
    runs: dict[object, list[_Passage]] = {}
    for reading, verdict in readings:
        designed = verdict.designed
        if designed and designed.place and reading.location_m is not None:
            passages = runs.setdefault(reading.odometer, [])
            last = passages[-1][-1] if passages else None
            if last and last.verdict is verdict and abs(last.location_m - reading.location_m) < 1:
                continue  # A reader may log one balise several times.
            if not passages or not _continues(passages[-1], verdict, designed.group):
                passages.append([])
            passages[-1].append(
                _Located(verdict, designed.group, designed.place, reading.location_m)
            )
    ways = cache(_ways)
    placed = Placed(
        (balise.place, balise.group)
        for balise in (verdict.designed for verdict in verdicts)
        if balise and balise.place
    )
    checked = 0
    for passages in runs.values():
        steps = [(_reference(old), _reference(new)) for old, new in pairwise(passages)]
        is_rising = sum(new.location_m >= old.location_m for old, new in steps) * 2 >= len(steps)
        intervals: list[_Interval | None] = []
        for index, (old, new) in enumerate(steps):
            interval = _interval(old, new, ways(old.place, new.place))
            is_out = interval is None or abs(interval.error) > tolerance.over(interval.designed)
            starts_again = is_out and (new.location_m >= old.location_m) != is_rising
            if not (interval or starts_again) and _changes_track(
                passages, index, placed, tolerance
            ):
                _misplace_both(passages[index], passages[index + 1])
            elif interval is None or starts_again:
                _remark_unchecked(old, new, starts_again=starts_again)
            intervals.append(None if starts_again else interval)
        checked += sum(interval is not None for interval in intervals)
        _between_groups(passages, intervals, ways, tolerance)
        for passage, before, after in zip(
            passages, [None, *intervals], [*intervals, None], strict=True
        ):
            rising = {each.rising[end] for each, end in ((before, 1), (after, 0)) if each}
            _within_group(passage, rising, tolerance)
    return checked


def _continues(passage: _Passage, verdict: BaliseVerdict, group: InstalledGroup) -> bool:
    return passage[0].group is group and all(each.verdict is not verdict for each in passage)


def _reference(passage: _Passage) -> _Located:
    return min(passage, key=lambda each: each.verdict.identity.n_pig)


def _ways(start: Place, goal: Place) -> list[_BaliseWay]:
    found = []
    for origin in (start, start.turned):
        for part in ahead(origin):
            if part.leg.stretch is goal.leg.stretch:
                at = part.origin + (goal if goal.leg is part.leg else goal.turned).offset
                if at >= 0:
                    found.append(
                        _BaliseWay(float(at), float(at + part.spread), origin.leg, part.leg)
                    )
                    break
    return found


def _interval(old: _Located, new: _Located, ways: list[_BaliseWay]) -> _Interval | None:
    """The interval by the best-fitting way. None for one group read twice, as on turning back."""
    measured = abs(new.location_m - old.location_m)
    intervals = [
        _Interval(
            measured,
            min(max(measured, way.shortest), way.longest),
            (way.leaves, way.arrives)
            if new.location_m >= old.location_m
            else (way.leaves.opposite, way.arrives.opposite),
        )
        for way in ways
        if old.group is not new.group
    ]
    return min(intervals, key=lambda interval: abs(interval.error), default=None)


def _remark_unchecked(old: _Located, new: _Located, *, starts_again: bool) -> None:
    if old.group is new.group:
        return
    if starts_again:
        cause = phrase("the location starts again")
    else:
        cause = phrase("no way leads from it without reversing")
    _remark(
        new.verdict,
        phrase("not measured from group {group}: {cause}", group=old.group.name, cause=cause),
    )


def _changes_track(
    passages: list[_Passage], index: int, placed: Placed[InstalledGroup], tolerance: Tolerance
) -> bool:
    """Whether one of two neighbours that no way joins was read in place of another group.

    A train that reverses between them leaves no group out, nor does a walk along several tracks.
    """
    old, new = _reference(passages[index]), _reference(passages[index + 1])
    measured = abs(new.location_m - old.location_m)
    slack = tolerance.over(measured)
    if old.group is new.group or measured <= slack:
        return False
    for start in (old, new):
        due = {
            met.item
            for origin in (start.place, start.place.turned)
            for part in ahead(origin, Decimal(measured + slack))
            for met in placed.on(part)
            if met.at + part.spread >= measured - slack
        }
        if not due:
            continue
        read = {
            each.group
            for passage in passages
            for each in passage
            if abs(abs(each.location_m - start.location_m) - measured) <= 2 * slack
        }
        if due - read:
            return True
    return False


def _misplace_both(old: _Passage, new: _Passage) -> None:
    for own, other in ((old, new), (new, old)):
        text = phrase(
            "read in line with group {group}, which is of another track: one of them is misplaced",
            group=other[0].group.name,
        )
        _misplace((each.verdict for each in own), text)


def _between_groups(
    passages: list[_Passage],
    intervals: list[_Interval | None],
    ways: Callable[[Place, Place], list[_BaliseWay]],
    tolerance: Tolerance,
) -> None:
    def contradictions(passage: _Passage, witnesses: list[_Passage]) -> int:
        own = _reference(passage)
        found = (_interval(own, w, ways(own.place, w.place)) for w in map(_reference, witnesses))
        return sum(abs(each.error) > tolerance.over(each.designed) for each in found if each)

    known = {index: interval for index, interval in enumerate(intervals) if interval}
    # The odometer's own drift must not decide which of two groups is blamed.
    shares = [each.error / each.designed for each in known.values() if each.designed]
    drift = median(shares) if len(shares) > 2 else 0
    errors = {index: each.error - drift * each.designed for index, each in known.items()}
    for index, interval in known.items():
        old, new = passages[index], passages[index + 1]
        _reference(new).verdict.distance_m = interval.measured, interval.designed
        if abs(interval.error) <= tolerance.over(interval.designed):
            continue
        # A group that lies elsewhere adds to one of its intervals what it takes from the other.
        own = errors[index]
        before, after = (abs(own + errors.get(index + step, -own / 2)) for step in (-1, 1))
        witnesses = passages[max(index - _WITNESSES, 0) : index]
        witnesses += passages[index + 2 : index + 2 + _WITNESSES]
        is_old = (contradictions(new, witnesses), before) < (contradictions(old, witnesses), after)
        moved, other = (old, new) if is_old else (new, old)
        text = phrase(
            "{measured} m from group {group}, where the design has {designed} m",
            measured=_metres(interval.measured),
            group=other[0].group.name,
            designed=_metres(interval.designed),
        )
        _misplace((each.verdict for each in moved), text)


def _within_group(passage: _Passage, rising: set[Leg], tolerance: Tolerance) -> None:
    """Check the distances within a group. `rising` has the legs on which the location rises."""
    reference = _reference(passage)
    for each, interval in _from_reference(passage, reference):
        if abs(interval.error) > tolerance.over(interval.designed):
            text = phrase(
                "{measured} m from N_PIG {n_pig}, where the design has {designed} m",
                measured=_metres(interval.measured),
                n_pig=reference.verdict.identity.n_pig,
                designed=_metres(interval.designed),
            )
            _misplace([each.verdict], text)
        elif interval.measured and rising and interval.rising[0] not in rising:
            text = phrase("the balises of the group lie in another order than designed")
            _misplace([reference.verdict, each.verdict], text)


def _from_reference(passage: _Passage, reference: _Located) -> Iterator[tuple[_Located, _Interval]]:
    offsets = {balise.n_pig: balise.offset for balise in reference.group.balises}
    origin, start = reference.group.origin, offsets[reference.verdict.identity.n_pig]
    for each in passage:
        offset = offsets[each.verdict.identity.n_pig]
        if origin is None or start is None or offset is None or offset == start:
            continue
        measured, designed = each.location_m - reference.location_m, float(offset - start)
        if reference.place.leg.stretch is origin.leg.stretch:
            leg = origin.leg if measured * designed > 0 else origin.leg.opposite
            yield each, _Interval(abs(measured), abs(designed), (leg, leg))


def _misplace(verdicts: Iterable[BaliseVerdict], text: str) -> None:
    for verdict in verdicts:
        verdict.is_misplaced = True
        _remark(verdict, text)


def _remark(verdict: BaliseVerdict, text: str) -> None:
    if text not in verdict.remarks:
        verdict.remarks.append(text)


def _metres(distance_m: float) -> str:
    return f"{distance_m:.1f}".removesuffix(".0")
