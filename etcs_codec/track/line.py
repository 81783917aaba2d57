"""A line as an engineer describes it: a class for the rows of each sheet.

Positions are exact metres of chainage: km 17.228 is `Decimal(17228)`. Any number may be given as
an int, float or Decimal, and any list as any iterable. Nominal is the direction of rising km on a
track's own axis. A km that a jump makes exist twice needs its `occurrence`: 1 or 2, counted
running nominal. Elsewhere that is 0. A row needs an `axis` if it names no track and the line has
several.

Signal names repeat between stations, so an item is identified by its index in the line's tuple.
`line_faults` says whether a line makes sense.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from decimal import Decimal
from typing import Literal

from etcs_codec.information.direction import Direction as Direction

SignalKind = Literal["distant", "entry", "exit", "block", "shunting", "marker"]
Ending = Literal["buffer", "open"]
Mode = Literal["full", "on sight", "shunting"]
ObjectKind = Literal[
    "station",
    "platform",
    "building",
    "mast",
    "substation",
    "level crossing",
    "ASFA beacon",
    "detection limit",
]
Role = Literal[
    "signal",  # at a main signal
    "infill",  # level 1, before a main signal
    "distant",  # level 1, at a distant signal
    "shunting",  # at a shunting signal
    "marker",  # level 2, at a marker board
    "relocation",  # where groups would be too far apart
    "approach",  # level 2, before the end of a block section
    "handover",  # level 2, at the border between two RBCs
    "start",  # level 2, where missions start
    "connection",  # before level 2: network registration, or the order to call the RBC
    "announcement",  # before a level transition
    "transition",  # at a level transition
]
ConditionKind = Literal["tunnel", "viaduct", "neutral"]
Values = tuple[tuple[str, Decimal], ...]
Steps = tuple[tuple[Decimal, Decimal], ...]
"""A function of speed, as (from km/h, value) pairs."""

CATEGORIES = (
    *("freight P", "freight G", "passenger"),
    *(f"cant deficiency {mm} mm" for mm in (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)),
)
"""The train categories that a speed can be for (Subset-026 7.5.1.82.1, 7.5.1.83)."""

_MOST_DIGITS = 25  # Within the 28 that `Decimal` works with.


def sign(direction: Direction) -> int:
    """1 where km rises, -1 where it falls."""
    return 1 if direction == "nominal" else -1


def opposite(direction: Direction) -> Direction:
    return "reverse" if direction == "nominal" else "nominal"


def km(position_m: Decimal, occurrence: int = 0) -> str:
    """A position for people: `km 17.228`, or `km 2.830 (2)`."""
    if occurrence:
        return f"{km(position_m)} ({occurrence})"
    if not position_m.is_finite() or position_m.adjusted() >= _MOST_DIGITS:
        return f"{position_m:.3e} m"  # On no line, but its fault must still be told.
    kilometres = position_m / 1000
    return f"km {kilometres:.3f}" if position_m % 1 == 0 else f"km {kilometres.normalize():f}"


def level_name(text: str) -> str | None:
    """A level as `LevelArea.levels` spells it (`0`, `1`, `2`, `STM 28`), or None if it is none."""
    if found := re.fullmatch(r"(?:level|nivel|l|n)?\s*([012])", text.strip(), re.IGNORECASE):
        return found[1]
    found = re.fullmatch(r"(?:stm|ntc)[\s_-]*([0-9]{1,3})", text.strip(), re.IGNORECASE)
    return f"STM {int(found[1])}" if found and int(found[1]) < 256 else None


def _exact(number: object) -> Decimal:
    return number if isinstance(number, Decimal) else Decimal(str(number))


class ExactRecord:
    """Makes the numbers of a frozen dataclass exact and its lists immutable."""

    def __post_init__(self) -> None:
        for field in fields(self):  # type: ignore[arg-type]
            value, kind = getattr(self, field.name), str(field.type)
            if value is None:
                continue
            if kind.startswith("Decimal"):
                value = _exact(value)
            elif kind == "Values":
                pairs = value.items() if isinstance(value, Mapping) else value
                value = tuple(sorted((name, _exact(number)) for name, number in pairs))
            elif kind.startswith("Steps"):
                value = tuple((_exact(kmh), _exact(number)) for kmh, number in value)
            elif kind.startswith("tuple"):
                value = (value,) if isinstance(value, str) else tuple(value)
            object.__setattr__(self, field.name, value)


@dataclass(frozen=True)
class Track(ExactRecord):
    """A stretch of track, with `from_m` below `to_m`.

    A name may repeat over ranges that do not overlap; where two of one name touch, they are
    joined. An end that joins nothing is a buffer stop, or `open` if the line goes on beyond the
    data. `direction` is the way that routes may take it; without `routes`, none leads into it.
    `main` and `row` are for drawings.
    """

    name: str
    from_m: Decimal
    to_m: Decimal
    speed_kmh: Decimal
    direction: Literal["nominal", "reverse", "both"] = "both"
    main: bool = False
    row: int | None = None
    _: KW_ONLY
    axis: str = ""
    from_end: Ending = "buffer"
    to_end: Ending = "buffer"
    true_length_m: Decimal | None = None
    routes: bool = True
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Points(ExactRecord):
    """A connection between two tracks: a crossover, or the way into a loop or branch.

    Its ends may come in either order. On one axis it is as long as their km differ, and a nominal
    train takes it from its lower end to its higher one. Where the km do not tell, it needs its
    `true_length_m`, and the `facing` of each end that is not the end of its track: the way that a
    train on that track runs when it can turn onto the connection.
    """

    name: str
    from_m: Decimal
    from_track: str
    to_m: Decimal
    to_track: str
    diverging_speed_kmh: Decimal
    _: KW_ONLY
    true_length_m: Decimal | None = None
    from_facing: Direction | None = None
    to_facing: Direction | None = None
    straight_speed_kmh: Decimal | None = None
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Jump(ExactRecord):
    """Running nominal, the km reads `from_m` and, at the same spot, `to_m`.

    No `tracks` means all of the axis. `from_occurrence` is needed only within another jump's km.
    """

    from_m: Decimal
    to_m: Decimal
    _: KW_ONLY
    axis: str = ""
    tracks: tuple[str, ...] = ()
    from_occurrence: int = 0


@dataclass(frozen=True)
class Join(ExactRecord):
    """Two track ends that are one spot, on any axes and either way round."""

    from_track: str
    from_m: Decimal
    to_track: str
    to_m: Decimal
    _: KW_ONLY
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Signal(ExactRecord):
    """A signal, seen by trains that run in `direction`. A `marker` is a level 2 marker board.

    Its own values replace the rule set's. `infill_m` 0 means no infill group. The danger point,
    overlap and release speed are those of the authorities that end at it.
    """

    name: str
    kind: SignalKind
    position_m: Decimal
    track: str
    direction: Direction
    _: KW_ONLY
    occurrence: int = 0
    nid_bg: int | None = None
    offset_m: Decimal | None = None
    infill_m: Decimal | None = None
    danger_point_m: Decimal | None = None
    overlap_m: Decimal | None = None
    release_speed_kmh: Decimal | None = None

    @property
    def is_main(self) -> bool:
        """Whether every train route that meets it ends here."""
        return self.kind in ("entry", "exit", "block")


@dataclass(frozen=True)
class Gradient(ExactRecord):
    """Positive `permille` climbs as km rises. No `tracks` means all; a row that names them wins."""

    from_m: Decimal
    to_m: Decimal
    permille: Decimal
    tracks: tuple[str, ...] = ()
    _: KW_ONLY
    axis: str = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class SpeedLimit(ExactRecord):
    """A limit on top of the track's own speed: the lowest holds. No `tracks` means all.

    `category` is one of `CATEGORIES`; with none, it holds for every train.
    """

    from_m: Decimal
    to_m: Decimal
    speed_kmh: Decimal
    tracks: tuple[str, ...] = ()
    _: KW_ONLY
    direction: Literal["nominal", "reverse", "both"] = "both"
    category: str = ""
    axis: str = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Condition(ExactRecord):
    """A tunnel, viaduct or neutral section. No `tracks` means all."""

    name: str
    kind: ConditionKind
    from_m: Decimal
    to_m: Decimal
    tracks: tuple[str, ...] = ()
    _: KW_ONLY
    axis: str = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class LevelArea(ExactRecord):
    """The levels of a stretch of line, highest priority first, as `level_name` spells them.

    It is equipped for each of levels 1 and 2 that it lists. `rbc` (NID_RBC) and `rbc_number`
    are the line's own unless given.
    """

    from_m: Decimal
    to_m: Decimal
    levels: tuple[str, ...]
    rbc: int | None = None
    rbc_number: str | None = None
    _: KW_ONLY
    axis: str = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class SignalRoute(ExactRecord):
    """A row of the route table. A signal that has rows has only these routes.

    A signal's name that repeats is written `S1@17.228`, or `S1@17.228@2` with its track too.
    `to_signal` may be a track's name instead, for a route to that track's end. `via` names the
    points whose connection it takes; it takes as few others as it can.
    """

    from_signal: str
    to_signal: str
    via: tuple[str, ...] = ()
    mode: Mode = "full"
    speed_kmh: Decimal | None = None
    overlap_m: Decimal | None = None


@dataclass(frozen=True)
class PinnedGroup(ExactRecord):
    """A group that exists, or that the engineer has placed. `position_m` is its balise 0's.

    With no `role`, it is the group at its `signal`, or with no signal a relocation group.
    """

    nid_bg: int
    track: str
    position_m: Decimal
    direction: Direction
    role: Role | None = None
    signal: str = ""
    _: KW_ONLY
    occurrence: int = 0


@dataclass(frozen=True)
class TrainType(ExactRecord):
    """A train that the line is planned and checked for. The fields are `braking.Train`'s."""

    name: str
    length_m: Decimal
    speed_kmh: Decimal
    brake_position: Literal["passenger P", "freight P", "freight G"]
    brake_percentage: Decimal | None = None
    _: KW_ONLY
    rotating_mass_percent: Decimal | None = None
    service_brake_interface: bool | None = None
    service_brake_feedback: bool | None = None
    traction_cut_off_interface: bool | None = None
    t_traction_cut_off_s: Decimal | None = None
    adhesion_independent_brake: bool | None = None
    a_brake_emergency: Steps | None = None
    a_brake_service: Steps | None = None
    t_brake_emergency_s: Decimal | None = None
    t_brake_service_s: Decimal | None = None
    kdry_rst: Steps | None = None
    kwet_rst: Steps | None = None
    antenna_to_front_m: Decimal | None = None
    speed_error_kmh: Decimal | None = None
    odometer_error_m: Decimal | None = None
    odometer_error_percent: Decimal | None = None


@dataclass(frozen=True)
class Landmark(ExactRecord):
    """A row of the `objects` sheet. It is only drawn."""

    name: str
    kind: ObjectKind
    position_m: Decimal
    to_m: Decimal | None = None
    track: str = ""
    _: KW_ONLY
    axis: str = ""
    occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True, kw_only=True)
class Line(ExactRecord):
    """A whole line: a tuple for each sheet, then the keys of the `line` sheet.

    With no gradients at all the line is taken as level. Where `levels` is silent, the level is
    the one that the plan is asked for.
    """

    tracks: tuple[Track, ...]
    signals: tuple[Signal, ...]
    points: tuple[Points, ...] = ()
    gradients: tuple[Gradient, ...] = ()
    speeds: tuple[SpeedLimit, ...] = ()
    conditions: tuple[Condition, ...] = ()
    levels: tuple[LevelArea, ...] = ()
    jumps: tuple[Jump, ...] = ()
    joins: tuple[Join, ...] = ()
    routes: tuple[SignalRoute, ...] = ()
    groups: tuple[PinnedGroup, ...] = ()
    trains: tuple[TrainType, ...] = ()
    objects: tuple[Landmark, ...] = ()

    name: str = ""
    nid_c: int = 0
    first_nid_bg: int = 1
    rbc_id: int | None = None
    """NID_RBC."""
    rbc_number: str | None = None
    """NID_RADIO, up to 16 digits. Without it, trains are told to use their short number."""
    radio_network: str | None = None
    """NID_MN, up to 6 digits: the network that trains register with before level 2."""
    national_values: Values = ()
    """Pairs (or a dict) of a name in `NATIONAL_VALUES` and a value in its unit."""
    parameters: Values = ()
    """Pairs (or a dict) that override the rule set; `PARAMETERS` names them, decelerations too."""

    @property
    def extent_m(self) -> tuple[Decimal, Decimal]:
        """The lowest and the highest position of any track, on whichever axis."""
        return min(t.from_m for t in self.tracks), max(t.to_m for t in self.tracks)
