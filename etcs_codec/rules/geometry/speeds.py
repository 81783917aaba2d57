"""The speeds that a line allows on a way, and those that a message allows, for a kind of train."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from etcs_codec.information.profiles import Profiles, SpeedStretch
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.blocks import signals_passed
from etcs_codec.rules.geometry.line import areas_on, most_tolerance
from etcs_codec.rules.geometry.national import national_values
from etcs_codec.rules.geometry.routes import exact, reference_of
from etcs_codec.track.line import CATEGORIES
from etcs_codec.track.rails.model import Path
from etcs_codec.track.rails.tolerance import tolerance_over

TrainKind = tuple[str, ...]
"""A train's categories, as far as they matter: a cant deficiency, another, both or neither."""
_CANT = [name for name in CATEGORIES if name.startswith("cant")]
_REPLACES = 1  # Q_DIFF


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


def allowed_speeds(
    message: Message, part: Profiles, kind: TrainKind, train_m: float, origin: float
) -> list[Limit]:
    """What a profile lets the front of such a train run at, by start. The lowest holds."""
    replacing = _replacing(message, part) if kind else [False] * len(part.speeds)
    return [
        Limit(
            origin + stretch.start_m,
            origin + stretch.end_m + train_m * stretch.until_rear,
            _speed_for(stretch, kind, replaces=replaces),
        )
        for stretch, replaces in zip(part.speeds, replacing, strict=True)
    ]


def _replacing(message: Message, part: Profiles) -> list[bool]:
    """For each stretch, whether another category's speed replaces that of the cant deficiency.

    In system version 1 it always does (Subset-026 6.6.3.2.3).
    """
    packet = message.packets(27, infill=part is not message.parts[0])[0]
    entries = (entry for entry in packet.speeds if entry.V_STATIC != 127)
    return [
        any(getattr(each, "Q_DIFF", None) in (_REPLACES, None) for each in entry.categories)
        for entry in entries
    ]


def _speed_for(stretch: SpeedStretch, kind: TrainKind, *, replaces: bool) -> float:
    """By Subset-026 3.11.3.2.3 and 3.11.3.2.6."""
    if not (kind and stretch.categories):
        return stretch.kmh
    given = dict(stretch.categories)
    up_to = (name for own in kind if own in _CANT for name in _CANT[_CANT.index(own) :: -1])
    by_cant = next((given[name] for name in up_to if name in given), stretch.kmh)
    others = [given[name] for name in kind if name in given and name not in _CANT]
    return min(others if others and replaces else [by_cant, *others])


def limits_on(message: Message, part: Profiles, way: Path, kind: TrainKind) -> list[Limit]:
    """Those of the line and of the route table. A place that is in doubt is taken at its worst."""
    context = message.context
    limits = [limit for category in kind or ("",) for limit in _of_line(context, way, category)]
    signalled = part.authority.main_kmh if part.authority else None
    for index, passed in enumerate(
        signals_passed(message) if context.need_line().line.routes else ()
    ):
        kmh = passed.row.speed_kmh if passed.row else None
        # V_MAIN holds up to the next signal's group (3.11.6.3).
        if kmh is not None and (index or not signalled or signalled > kmh):
            name = f"the route from {passed.located.signal.name}"
            limits.append(Limit(passed.start, passed.end, float(kmh), name))
    if not most_tolerance(context):
        return limits
    reference = reference_of(message, part)

    def worst(at: float, side: int) -> float:
        start = min(exact(max(reference.distance, 0)), way.length)
        tolerance = tolerance_over(way.between(start, min(max(exact(at), start), way.length)))
        return at + float(tolerance.longer if side > 0 else -tolerance.shorter)

    return [each._replace(start=worst(each.start, -1), end=worst(each.end, 1)) for each in limits]


@remembered
def _of_line(context: Context, way: Path, category: str) -> list[Limit]:
    railway, limits = context.need_line(), []
    for part in way.parts():
        points = part.leg.points
        name = "" if points is None else f"points {railway.line.points[points].name}".strip()
        for start, end, kmh in railway.description.speeds(part, category):
            limits.append(Limit(float(start), float(end), float(kmh), name))
        for start, end, area in areas_on(context, part) if railway.line.levels else ():
            if "0" in area.levels and not area.is_equipped:
                unfitted = national_values(context)["V_NVUNFIT"]
                limits.append(Limit(float(start), float(end), unfitted, "the unfitted area"))
    return limits
