"""The trains that a line is checked for, and how they brake on it."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from etcs_codec.braking.rails import Gradients
from etcs_codec.braking.release import overrun_m
from etcs_codec.braking.supervision import indication_m, limits
from etcs_codec.braking.train import DEFAULT_TRAIN, Train, top_speed_kmh, train_of
from etcs_codec.errors import UsageError
from etcs_codec.information.records import GradientStretch
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.blocks import Room
from etcs_codec.rules.geometry.national import values_for_braking
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.rails.model import ZERO, Path, Place
from etcs_codec.track.rails.walking import straight_on
from etcs_codec.track.spans import lowest

_LONGEST_OVERRUN_M = 3000  # Beyond it, the last gradient is taken to go on.
_LONGEST_APPROACH_M = 10_000  # The same, before a target.
_BUFFER_STOP_KMH = 10


@remembered
def trains_of(context: Context) -> dict[str, Train]:
    """The trains of the `trains` sheet, or the default train, by their names in findings."""
    try:
        own: dict[str, Train] = {
            phrase("train {name}", name=row.name): train_of(row)
            for row in context.need_plan().line.trains
        }
    except UsageError as cause:
        raise NotChecked(str(cause)) from None
    return own or {phrase("the default train"): DEFAULT_TRAIN}


@remembered
def longest_train_m(context: Context) -> float:
    lengths = (float(row.length_m) for row in context.need_plan().line.trains)
    return max(lengths, default=DEFAULT_TRAIN.length_m)


class Overrun(NamedTuple):
    """The train that runs furthest when it is tripped at a route's end, and how far."""

    train: str
    metres: float


@remembered
def longest_overrun(context: Context, way: Path, kmh: float, room: Room) -> Overrun | None:
    """The worst run from a release speed. None at an open end, or gently into a buffer stop."""
    if room.is_open or (way.end.ending == "buffer" and kmh <= _BUFFER_STOP_KMH):
        return None
    under = way.between(max(way.length - exact(longest_train_m(context)), ZERO), way.length)
    return _overrun(context, under, kmh, exact(min(room.metres, _LONGEST_OVERRUN_M)))


@remembered
def _overrun(context: Context, under: Path, kmh: float, reach: Decimal) -> Overrun:
    end, values = float(under.length), values_for_braking(context)
    gradients = _gradients(context, under.then(straight_on(under.end, reach)))
    overruns = (
        Overrun(name, overrun_m(train, kmh, end, gradients=gradients, national_values=values))
        for name, train in trains_of(context).items()
    )
    return max(overruns, key=lambda each: each.metres)


def _gradients(context: Context, way: Path) -> Gradients:
    description = context.need_line().description
    slopes = lowest(span for part in way.parts() for span in description.gradients(part))
    # Where the train's rear is not yet on the way, the way's first gradient stands in.
    starts = [-longest_train_m(context), *(span.start for span in slopes[1:])]
    return Gradients(zip(starts, (span.value for span in slopes), strict=False))


@remembered
def longest_braking_m(context: Context, target: Place, kmh: float, target_kmh: float) -> float:
    """How far before a lower speed the permitted speed of the worst train begins to fall."""
    way = straight_on(target.turned, exact(_LONGEST_APPROACH_M)).turned
    gradients, values = _gradients(context, way), values_for_braking(context)
    speeds = ((train, min(kmh, top_speed_kmh(train))) for train in trains_of(context).values())
    found = (
        limits(
            train,
            own,
            float(way.length),
            gradients=gradients,
            national_values=values,
            target_speed_kmh=target_kmh,
        ).P
        for train, own in speeds
        if own > target_kmh
    )
    return max(found, default=0)


class Indication(NamedTuple):
    """A train at `kmh` is told to brake `at` so many metres from the sending group."""

    at: float
    train: str
    kmh: float


@remembered
def first_indication(message: Message) -> Indication | None:
    """Where the first train is told to brake for the end of a message's own authority.

    It goes by the message's own speeds and gradients, as the train does.
    """
    own, found = message.parts[0], []
    if (given := own.authority) is None:
        return None
    for name, train in trains_of(message.context).items():
        for stretch in (each for each in own.speeds if each.start_m < given.end_m):
            kmh = min(stretch.kmh, given.main_kmh, top_speed_kmh(train))
            ends = given.end_m, given.supervised_m
            at = given.end_m - _indication_m(message.context, name, kmh, ends, own.gradients)
            if at < stretch.end_m:
                found.append(Indication(max(at, stretch.start_m), name, kmh))
                break
    return min(found, default=None)


@remembered
def _indication_m(
    context: Context,
    name: str,
    kmh: float,
    ends: tuple[float, float],
    slopes: tuple[GradientStretch, ...],
) -> float:
    starts = [-longest_train_m(context), *(each.start_m for each in slopes[1:])]
    steps = dict(zip(starts, (each.permille for each in slopes), strict=False))
    return indication_m(
        trains_of(context)[name],
        kmh,
        ends[0],
        gradients=Gradients(steps.items()),
        national_values=values_for_braking(context),
        supervised_m=ends[1],
    )
