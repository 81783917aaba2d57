"""The speeds that a line allows on a way, and those that a message allows, for a kind of train."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from etcs_codec.information.profiles import Profiles
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.blocks import signals_passed
from etcs_codec.rules.geometry.line import areas_on, has_tolerance, km_on
from etcs_codec.rules.geometry.national import national_values
from etcs_codec.rules.geometry.routes import HAIR_M, exact, reference_of
from etcs_codec.track.line import CATEGORIES
from etcs_codec.track.rails.model import Path
from etcs_codec.track.rails.tolerance import tolerance_over

TrainKind = tuple[str, ...]
"""A train's categories, as far as they matter: a cant deficiency, another, both or neither."""
_CANT = {name: int(name.split()[2]) for name in CATEGORIES if name.startswith("cant")}


class Limit(NamedTuple):
    """A speed between two distances from the sending group. `name` is empty for a track's."""

    start: float
    end: float
    kmh: float
    name: str = ""


def train_kinds(context: Context, part: Profiles) -> list[TrainKind]:
    """Each kind of train that the line or the profile tells apart."""
    told = (name for stretch in part.speeds for name, _ in stretch.categories)
    names = dict.fromkeys([*context.need_line().description.categories, *told])
    cants, others = ([n for n in names if (n in _CANT) == is_cant] for is_cant in (True, False))
    return [tuple(filter(None, pair)) for pair in product(["", *cants], ["", *others])]


def allowed_speeds(part: Profiles, kind: TrainKind, train_m: float, origin: float) -> list[Limit]:
    """What a profile lets the front of such a train run at, by start. The lowest holds."""
    cant_mm = max((_CANT[name] for name in kind if name in _CANT), default=0)
    others = [name for name in kind if name not in _CANT]
    return [
        Limit(
            origin + stretch.start_m,
            origin + stretch.end_m + train_m * stretch.until_rear,
            stretch.kmh_for(cant_mm, others) if kind else stretch.kmh,
        )
        for stretch in part.speeds
    ]


def limits_on(message: Message, part: Profiles, way: Path, kind: TrainKind) -> list[Limit]:
    """The limits of the line and the route table. An uncertain place is taken at its worst."""
    context = message.context
    limits = list(line_limits(context, way, kind))
    signalled = part.authority.main_kmh if part.authority else None
    for index, passed in enumerate(
        signals_passed(message) if context.need_line().line.routes else ()
    ):
        kmh = passed.row.speed_kmh if passed.row else None
        # V_MAIN holds up to the next signal's group (3.11.6.3).
        if kmh is not None and (index or not signalled or signalled > kmh):
            name = phrase("the route from {signal}", signal=passed.located.signal.name)
            limits.append(Limit(passed.start, passed.end, float(kmh), name))
    if not has_tolerance(context):
        return limits
    reference = reference_of(message, part)

    def worst(at: float, side: int) -> float:
        start = min(exact(max(reference.distance, 0)), way.length)
        tolerance = tolerance_over(way.between(start, min(max(exact(at), start), way.length)))
        return at + float(tolerance.longer if side > 0 else -tolerance.shorter)

    return [each._replace(start=worst(each.start, -1), end=worst(each.end, 1)) for each in limits]


@remembered
def line_limits(context: Context, way: Path, kind: TrainKind) -> list[Limit]:
    """The speeds of the tracks, the points and the unfitted areas on a way."""
    railway, limits = context.need_line(), []
    for part in way.parts():
        points = part.leg.points
        name = "" if points is None else _points_name(railway.line.points[points].name)
        for start, end, kmh in railway.description.speeds(part, *kind):
            limits.append(Limit(float(start), float(end), float(kmh), name))
        for start, end, area in areas_on(context, part) if railway.line.levels else ():
            if "0" in area.levels and not area.is_equipped:
                unfitted = national_values(context)["V_NVUNFIT"]
                limits.append(
                    Limit(float(start), float(end), unfitted, phrase("the unfitted area"))
                )
    return limits


def _points_name(name: str) -> str:
    return phrase("points {name}", name=name) if name else phrase("points")


def limit_name(way: Path, limit: Limit) -> str:
    """A limit on a way in words: `points P1 at km 2.000`."""
    place = way.place(exact(max(limit.start + min(HAIR_M, (limit.end - limit.start) / 2), 0)))
    name = limit.name or phrase("track {track}", track=place.label.track)
    return phrase("{name} at {km}", name=name, km=km_on(way, limit.start))
