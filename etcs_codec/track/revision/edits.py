"""What the engineer has changed in a line, in words, and where on its rails."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal, NamedTuple, TypeVar

from etcs_codec.codec.pairing import paired
from etcs_codec.phrases import phrase, term
from etcs_codec.track.line import (
    Condition,
    Gradient,
    Landmark,
    LevelArea,
    SignalRoute,
    SpeedLimit,
    TemporaryRestriction,
    Track,
    km,
)
from etcs_codec.track.plan import Plan
from etcs_codec.track.rails.km_changes import km_changes
from etcs_codec.track.rails.model import Part, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.revision.correspondence import Correspondence

Topic = Literal["signals", "rails", "speeds", "gradients", "conditions", "levels", "restrictions"]
_Ranged = Track | SpeedLimit | Gradient | Condition | LevelArea | TemporaryRestriction
Row = TypeVar("Row", bound=Hashable)

_OWN_VALUES = (
    *("kind", "nid_bg", "offset_m", "infill_m"),
    *("danger_point_m", "overlap_m", "release_speed_kmh"),
)
_POINTS_VALUES = ("diverging_speed_kmh", "straight_speed_kmh", "from_fouling_m", "to_fouling_m")


class Edit(NamedTuple):
    """A change to a line.

    `lies_on` tells whether it is on a part, of the old line or of the new. A signal is only on
    those that it faces.
    """

    topic: Topic
    text: str
    lies_on: Callable[[Part], bool]


def edits_of(lines: Correspondence) -> list[Edit]:
    """The changes to a line. Where the km are relabelled, only signals and points are compared."""
    edits = [*_signals(lines), *_points(lines)]
    starts = (place for leg in lines.old.network.legs for place in (leg.start, leg.end))
    if not any(map(lines.is_relabelled, starts)):
        edits += [*_routes(lines), *_tracks(lines), *_speeds(lines), *_gradients(lines)]
        edits += [*_conditions(lines), *_levels(lines), *_jumps(lines), *_pins(lines)]
        edits += _crossings(lines)
    return edits


def restriction_edits(old: Plan, new: Plan, lines: Correspondence) -> dict[int, Edit]:
    """The changes to the temporary speed restrictions, by NID_TSR."""
    before, after = (dict(zip(p.nid_tsr, p.line.restrictions, strict=False)) for p in (old, new))
    edits = {}
    for nid_tsr in sorted(before | after):
        was, now = before.get(nid_tsr), after.get(nid_tsr)
        if now and not (was and replace(was, name=now.name, nid_tsr=now.nid_tsr) == now):
            how = phrase("is changed") if was else phrase("is laid")
            text = phrase(
                "restriction {name} {how}: {speed} km/h over {span}",
                name=now.name,
                how=how,
                speed=shown(now.speed_kmh),
                span=_span(now),
            )
            edits[nid_tsr] = Edit("restrictions", text, _either(lines, was, now))
        elif was and not now:
            text = phrase("restriction {name} is lifted", name=was.name)
            edits[nid_tsr] = Edit("restrictions", text, _over(lines.old, was))
    return edits


def shown(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return "–" if value is None else str(value)


def _facing(*places: Place) -> Callable[[Part], bool]:
    return lambda part: any(
        leg is part.leg and part.start <= part.origin + offset <= part.end for leg, offset in places
    )


def _at(*places: Place) -> Callable[[Part], bool]:
    return _facing(*places, *(place.turned for place in places))


def _over(railway: Railway, row: _Ranged) -> Callable[[Part], bool]:
    network = railway.network
    legs = set(network.legs)
    tracks: tuple[str, ...]
    if isinstance(row, Track):
        own = [each for each in network.rows.all if each.track == row]
        ranges, tracks = {r.chainage: (r.low, r.high) for r in own}, (row.name,)
    else:
        ranges, tracks = network.rows.ranges(row), getattr(row, "tracks", ())

    def lies_on(part: Part) -> bool:
        ends = sorted(part.leg.along(at - part.origin) for at in (part.start, part.end))
        for piece in part.leg.stretch.pieces if part.leg in legs else ():
            first, last = max(ends[0], piece.start), min(ends[1], piece.end)
            if (
                first <= last
                and piece.chainage in ranges
                and piece.track in (tracks or [piece.track])
            ):
                low, high = sorted((piece.run_at(first), piece.run_at(last)))
                if low < ranges[piece.chainage][1] and ranges[piece.chainage][0] < high:
                    return True
        return False

    return lies_on


def _changed(
    olds: Sequence[Row], news: Sequence[Row], key: Callable[[Row], Hashable]
) -> Iterator[tuple[Row | None, Row | None]]:
    """The rows on one side only, paired where they have the same key."""
    before, after = Counter(olds), Counter(news)
    return paired(list(before - after), list(after - before), key)


def _span(row: _Ranged) -> str:
    return f"{km(row.from_m, row.from_occurrence)} – {km(row.to_m, row.to_occurrence)}"


def _where(located: LocatedSignal) -> str:
    return km(located.signal.position_m, located.signal.occurrence)


def _signals(lines: Correspondence) -> Iterator[Edit]:
    for old in lines.old.signalling.located_signals:
        new = lines.signals.get(old.number)
        if new is None:
            text = phrase("signal {name} at {km} is removed", name=old.signal.name, km=_where(old))
            yield Edit("signals", text, _facing(old.place))
            continue
        name, lies_on = new.signal.name, _facing(old.place, new.place)
        if lines.has_moved(old):
            yield Edit(
                "signals",
                phrase(
                    "signal {name} moves from {was} to {now}",
                    name=name,
                    was=_where(old),
                    now=_where(new),
                ),
                lies_on,
            )
        for column in _OWN_VALUES:
            was, now = (shown(getattr(located.signal, column)) for located in (old, new))
            if was != now:
                yield Edit(
                    "signals",
                    phrase(
                        "signal {name}: {column} changes from {was} to {now}",
                        name=name,
                        column=column,
                        was=was,
                        now=now,
                    ),
                    lies_on,
                )
    kept = set(lines.signals.values())
    for new in (located for located in lines.new.signalling.located_signals if located not in kept):
        yield Edit(
            "signals",
            phrase("signal {name} is added at {km}", name=new.signal.name, km=_where(new)),
            _facing(new.place),
        )


def _tips(railway: Railway, index: int) -> list[Place]:
    stretch = railway.network.connections[index]
    return [other.end for leg in (stretch.forward, stretch.backward) for other in leg.preceding]


def _points(lines: Correspondence) -> Iterator[Edit]:
    for index in lines.old.network.connections:
        old, tips = lines.old.line.points[index], _tips(lines.old, index)
        if index not in lines.points:
            yield Edit(
                "rails",
                phrase("points {name} at {km} are removed", name=old.name, km=km(old.from_m)),
                _at(*tips),
            )
            continue
        new, new_tips = (
            lines.new.line.points[lines.points[index]],
            _tips(lines.new, lines.points[index]),
        )
        lies_on = _at(*tips, *new_tips)
        if {old.from_m, old.to_m} != {new.from_m, new.to_m} and not any(
            map(lines.is_relabelled, tips)
        ):
            yield Edit(
                "rails",
                phrase(
                    "points {name} move to {span}",
                    name=new.name,
                    span=f"{km(new.from_m)} – {km(new.to_m)}",
                ),
                lies_on,
            )
        for column in _POINTS_VALUES:
            was, now = (shown(getattr(points, column)) for points in (old, new))
            if was != now:
                text = phrase(
                    "points {name}: {column} changes from {was} to {now}",
                    name=new.name,
                    column=column,
                    was=was,
                    now=now,
                )
                yield Edit("speeds", text, lies_on)
    for index in sorted(lines.new.network.connections.keys() - lines.points.values()):
        new = lines.new.line.points[index]
        text = phrase("points {name} are added at {km}", name=new.name, km=km(new.from_m))
        yield Edit("rails", text, _at(*_tips(lines.new, index)))


def _routes(lines: Correspondence) -> Iterator[Edit]:
    def rows(railway: Railway, located: LocatedSignal) -> Counter[SignalRoute]:
        blocks = railway.signalling.table.get(located, ())
        return Counter(
            replace(b.row, from_signal="", to_signal="", via=()) for b in blocks if b.row
        )

    for old in lines.old.signalling.located_signals:
        new = lines.signals.get(old.number)
        if new and rows(lines.old, old) != rows(lines.new, new):
            text = phrase("the route table of signal {name} changes", name=new.signal.name)
            yield Edit("signals", text, _facing(old.place, new.place))


def _either(
    lines: Correspondence, old: _Ranged | None, new: _Ranged | None
) -> Callable[[Part], bool]:
    tests = [_over(railway, row) for railway, row in ((lines.old, old), (lines.new, new)) if row]
    return lambda part: any(test(part) for test in tests)


def _tracks(lines: Correspondence) -> Iterator[Edit]:
    for old, new in _changed(lines.old.line.tracks, lines.new.line.tracks, lambda row: row.name):
        lies_on = _either(lines, old, new)
        if old and new:
            if old.speed_kmh != new.speed_kmh:
                was, now = shown(old.speed_kmh), shown(new.speed_kmh)
                text = phrase(
                    "the speed of track {name} changes from {was} to {now} km/h",
                    name=new.name,
                    was=was,
                    now=now,
                )
                yield Edit("speeds", text, lies_on)
            if replace(old, speed_kmh=new.speed_kmh, main=new.main, row=new.row) != new:
                yield Edit(
                    "rails",
                    phrase("track {name} is changed ({span})", name=new.name, span=_span(new)),
                    lies_on,
                )


def _speeds(lines: Correspondence) -> Iterator[Edit]:
    for old, new in _changed(
        lines.old.line.speeds, lines.new.line.speeds, lambda row: replace(row, speed_kmh=Decimal(0))
    ):
        if old and new:
            was, now = shown(old.speed_kmh), shown(new.speed_kmh)
            text = phrase(
                "the speed limit over {span} changes from {was} to {now} km/h",
                span=_span(new),
                was=was,
                now=now,
            )
        elif new:
            text = phrase(
                "a speed limit of {speed} km/h is added over {span}",
                speed=shown(new.speed_kmh),
                span=_span(new),
            )
        elif old:
            text = phrase(
                "the speed limit of {speed} km/h over {span} is lifted",
                speed=shown(old.speed_kmh),
                span=_span(old),
            )
        yield Edit("speeds", text, _either(lines, old, new))


def _gradients(lines: Correspondence) -> Iterator[Edit]:
    """The changes of gradient. A row that is only cut in pieces is no change."""
    olds = lines.old.line.gradients
    for old, new in _changed(olds, lines.new.line.gradients, id):
        if new and not any(
            (row.permille, row.tracks, row.axis) == (new.permille, new.tracks, new.axis)
            and row.from_m <= new.from_m < new.to_m <= row.to_m
            for row in olds
        ):
            text = phrase(
                "the gradient over {span} becomes {value} ‰",
                span=_span(new),
                value=shown(new.permille),
            )
            yield Edit("gradients", text, _over(lines.new, new))
        elif old and old.tracks:
            text = phrase(
                "the gradient of {value} ‰ over {span} is removed",
                value=shown(old.permille),
                span=_span(old),
            )
            yield Edit("gradients", text, _over(lines.old, old))


def _conditions(lines: Correspondence) -> Iterator[Edit]:
    olds, news = lines.old.line.conditions, lines.new.line.conditions
    pairs = paired(olds, news, lambda row: replace(row, name=""), lambda row: (row.name, row.kind))
    for old, new in pairs:
        if (row := new or old) and not (old and new and replace(old, name=new.name) == new):
            kind = "neutral section" if row.kind == "neutral" else row.kind
            what = {"kind": term(kind), "name": row.name, "span": _span(row)}
            if old and new:
                text = phrase("{kind} {name} is changed ({span})", **what)
            elif new:
                text = phrase("{kind} {name} is added ({span})", **what)
            else:
                text = phrase("{kind} {name} is removed ({span})", **what)
            yield Edit("conditions", text, _either(lines, old, new))


def _crossings(lines: Correspondence) -> Iterator[Edit]:
    def lies_on(railway: Railway, row: Landmark) -> Callable[[Part], bool]:
        return lambda part: any(c.row == row for c in railway.description.crossings(part))

    olds, news = (
        [row for row in railway.line.objects if row.kind == "level crossing"]
        for railway in (lines.old, lines.new)
    )
    for old, new in paired(olds, news, lambda row: replace(row, name="")):
        if (row := new or old) and not (old and new):
            text = phrase(
                "level crossing {name} at {km} {how}",
                name=row.name,
                km=km(row.position_m, row.occurrence),
                how=phrase("is added") if new else phrase("is removed"),
            )
            yield Edit("rails", text, lies_on(lines.new if new else lines.old, row))


def _levels(lines: Correspondence) -> Iterator[Edit]:
    for old, new in _changed(lines.old.line.levels, lines.new.line.levels, lambda row: None):
        if row := new or old:
            yield Edit(
                "levels",
                phrase("the levels change over {span}", span=_span(row)),
                _either(lines, old, new),
            )


def _jumps(lines: Correspondence) -> Iterator[Edit]:
    """The changes of jumps that change the length of the rails."""
    for old, new in _changed(lines.old.line.jumps, lines.new.line.jumps, id):
        if row := new or old:
            railway, jump = lines.new if new else lines.old, f"{km(row.from_m)} = {km(row.to_m)}"
            changes = (change for leg in railway.network.legs for change in km_changes(leg))
            places = [
                place
                for place, beyond in changes
                if (place.label.position_m, beyond.position_m) == (row.from_m, row.to_m)
            ]
            text = (
                phrase("the jump {jump} is added", jump=jump)
                if new
                else phrase("the jump {jump} is removed", jump=jump)
            )
            yield Edit("rails", text, _at(*places))


def _pins(lines: Correspondence) -> Iterator[Edit]:
    olds, news = lines.old.line.groups, lines.new.line.groups
    for old, new in _changed(olds, news, lambda row: row.nid_bg):
        places = [
            railway.network.place(row.track, row.position_m, row.direction, row.occurrence)
            for railway, row in ((lines.old, old), (lines.new, new))
            if row
        ]
        if new:
            text = phrase(
                "group {n} is pinned at {km}", n=new.nid_bg, km=km(new.position_m, new.occurrence)
            )
        elif old:
            text = phrase("group {n} is not pinned any more", n=old.nid_bg)
        yield Edit("signals", text, _at(*places))
