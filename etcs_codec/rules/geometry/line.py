"""What a plan's line says about a place or a path."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.phrases import joined, phrase
from etcs_codec.rules.context.subjects import Context, remembered
from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.line import LevelArea
from etcs_codec.track.rails.model import ZERO, Part, Path, Piece, Place
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import ahead

_STEP = Decimal("0.001")


class Area(NamedTuple):
    """The levels of some track, highest priority first, and its RBC."""

    levels: tuple[str, ...]
    rbc: int | None
    rbc_number: str | None

    @property
    def is_equipped(self) -> bool:
        return "1" in self.levels or "2" in self.levels


class Border(NamedTuple):
    """Where a train passes from one area into another."""

    place: Place
    before: Area
    after: Area


def parameter(context: Context, name: str) -> float:
    """A value that the sources leave open, as the plan was made with it."""
    if name not in (values := parameters(context)):
        raise NotChecked(phrase("the plan has no parameter {name}", name=name))
    return values[name]


@remembered
def parameters(context: Context) -> dict[str, float]:
    return {name: float(value) for name, value in context.need_plan().parameters}


def most_tolerance(context: Context, start: Place, metres: Decimal) -> float:
    """How far a distance may be out within `metres` of a place: each row's surplus, both ways."""
    parts = ahead(start, metres) if has_tolerance(context) else ()
    rows = {p.row: abs(p.surplus) for part in parts for p in _pieces_on(part) if p.surplus}
    return 2 * float(sum(rows.values()))


def line_speed(context: Context, place: Place) -> float:
    """The line speed in km/h, for the place's direction; where two speeds meet, the lower."""
    around = Part(place.leg, -place.offset, -_STEP, _STEP)
    return float(
        min((span.value for span in context.need_line().description.speeds(around)), default=0)
    )


def braking_distance(kmh: float, deceleration: float) -> float:
    """The braking distance on level track with no delay: the least that any method can give."""
    return (kmh / 3.6) ** 2 / (2 * deceleration)


def _area(context: Context, row: LevelArea | None) -> Area:
    plan = context.need_plan()
    levels, line = row.levels if row else (str(plan.level),), plan.line
    if "2" not in levels:
        return Area(levels, None, None)
    if row and row.rbc is not None:
        return Area(levels, row.rbc, row.rbc_number or line.rbc_number)
    return Area(levels, line.rbc_id, (row.rbc_number if row else None) or line.rbc_number)


def area_beyond(context: Context, place: Place) -> Area:
    """The area at a place; on a border, the one that the train enters."""
    if place.offset == place.leg.length and place.leg.following:
        place = place.leg.following[0].start
    return _area(context, context.need_line().description.level_at(place))


@remembered
def levels_at(context: Context, place: Place) -> set[str]:
    """The levels that a place is equipped for; on a border, those that both sides have."""
    return set(area_beyond(context, place).levels) & set(area_beyond(context, place.turned).levels)


def areas_on(context: Context, part: Part) -> Iterator[tuple[Decimal, Decimal, Area]]:
    """The areas that a part runs through, each after its start and its end."""
    changes = context.need_line().description.levels(part.leg)
    ends = [*(start for start, _ in changes[1:]), part.leg.length]
    for (start, row), end in zip(changes, ends, strict=True):
        low, high = max(start + part.origin, part.start), min(end + part.origin, part.end)
        if low < high:
            yield low, high, _area(context, row)


def areas_within(context: Context, start: Place, metres: Decimal) -> list[Area]:
    """The areas that a train can reach within so many metres, its own first."""
    found = (area for part in ahead(start, metres) for _, _, area in areas_on(context, part))
    return list(dict.fromkeys([area_beyond(context, start), *found]))


@remembered
def borders(context: Context) -> list[Border]:
    """Each change of area on the legs that routes may take."""
    railway = context.need_line()
    found = []
    for leg in (leg for leg in railway.network.legs if leg.open and railway.line.levels):
        before = {
            area_beyond(context, other.end.on(-min(_STEP, other.length)))
            for other in leg.routed_from
        }
        for start, _, area in areas_on(context, Part(leg, ZERO, ZERO, leg.length)):
            found += [
                Border(Place(leg, start), old, area) for old in sorted(before - {area}, key=str)
            ]
            before = {area}
    return found


def line_starts(context: Context) -> Iterator[Place]:
    """Where trains come in: the ends of tracks at the lowest or the highest km of their axis."""
    railway = context.need_line()
    ends: dict[str, list[Decimal]] = {}
    for track in railway.line.tracks:
        ends.setdefault(track.axis, []).extend((track.from_m, track.to_m))
    for leg in (leg for leg in railway.network.legs if leg.open and not leg.preceding):
        label = leg.start.label
        outermost = min if label.direction == "nominal" else max
        if label.position_m == outermost(ends.get(label.axis, [label.position_m])):
            yield leg.start


def km_on(path: Path, metres: float) -> str:
    """The km of a place on a path."""
    return str(path.place(min(max(Decimal(f"{metres:.3f}"), ZERO), path.length)).label_beyond)


def track_place(context: Context, place: Place) -> str:
    label = place.label_beyond
    return joined([context.name, phrase("track {track} at {km}", track=label.track, km=label)])


def signal_place(context: Context, located: LocatedSignal) -> str:
    return joined([context.name, located])


@remembered
def has_tolerance(context: Context) -> bool:
    """Whether some track's true length differs from its km, so that distances may be out."""
    stretches = context.need_line().network.stretches
    return any(piece.surplus for stretch in stretches for piece in stretch.pieces)


def _pieces_on(part: Part) -> Iterator[Piece]:
    low, high = sorted(part.leg.along(at - part.origin) for at in (part.start, part.end))
    return (each for each in part.leg.stretch.pieces if each.start <= high and low <= each.end)


def named_place(context: Context, name: str, place: Place) -> str:
    """A place in words: `the plan, tunnel T at km 2.000, track 1`."""
    label = place.label_beyond
    at = phrase("{name} at {km}", name=name, km=label)
    return joined([context.name, at, phrase("track {track}", track=label.track)])
