"""A line as an engineer describes it: a class for the rows of each sheet.

Positions are exact metres of chainage: km 17.228 is `Decimal(17228)`. Any number may be given as
an int, float or Decimal, and any list as any iterable. Nominal is the direction of rising km.
Signal names repeat between stations, so an item is identified by its index in the line's tuple.
`line_faults` says whether a line makes sense.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Literal

Direction = Literal["nominal", "reverse"]
SignalKind = Literal["distant", "entry", "exit", "block"]
ConditionKind = Literal["tunnel", "viaduct", "neutral"]
Values = tuple[tuple[str, Decimal], ...]

_MOST_DIGITS = 25  # Within the 28 that `Decimal` works with.


def sign(direction: Direction) -> int:
    """1 where km rises, -1 where it falls."""
    return 1 if direction == "nominal" else -1


def km(position_m: Decimal) -> str:
    """A position for people: `km 17.228`."""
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


class Record:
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
            elif kind.startswith("tuple"):
                value = (value,) if isinstance(value, str) else tuple(value)
            object.__setattr__(self, field.name, value)


@dataclass(frozen=True)
class Track(Record):
    """A stretch of track, with `from_m` below `to_m`.

    A name may repeat over ranges that do not overlap; where two of one name touch, they are
    joined. An end that joins nothing is a buffer stop. `direction` is the way that routes may
    take it. `main` and `row` are for drawings.
    """

    name: str
    from_m: Decimal
    to_m: Decimal
    speed_kmh: Decimal
    direction: Literal["nominal", "reverse", "both"] = "both"
    main: bool = False
    row: int | None = None


@dataclass(frozen=True)
class Points(Record):
    """A connection between two tracks: a crossover, or the way into a loop or branch.

    Its ends may come in either order, and it is as long as their km differ. A nominal train takes
    it from its lower end to its higher one. Both ends may have the same km only where one of the
    tracks starts or ends there, which tells which way it faces.
    """

    name: str
    from_m: Decimal
    from_track: str
    to_m: Decimal
    to_track: str
    diverging_speed_kmh: Decimal


@dataclass(frozen=True)
class Signal(Record):
    """A signal, seen by trains that run in `direction`."""

    name: str
    kind: SignalKind
    position_m: Decimal
    track: str
    direction: Direction

    @property
    def is_main(self) -> bool:
        """Whether an authority can end here."""
        return self.kind != "distant"


@dataclass(frozen=True)
class Gradient(Record):
    """Positive `permille` climbs as km rises. No `tracks` means all; a row that names them wins."""

    from_m: Decimal
    to_m: Decimal
    permille: Decimal
    tracks: tuple[str, ...] = ()


@dataclass(frozen=True)
class SpeedLimit(Record):
    """A limit on top of the track's own speed: the lowest holds. No `tracks` means all."""

    from_m: Decimal
    to_m: Decimal
    speed_kmh: Decimal
    tracks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Condition(Record):
    """A tunnel, viaduct or neutral section. No `tracks` means all."""

    name: str
    kind: ConditionKind
    from_m: Decimal
    to_m: Decimal
    tracks: tuple[str, ...] = ()


@dataclass(frozen=True)
class LevelArea(Record):
    """The levels of a stretch of line, highest priority first, as `level_name` spells them.

    It is equipped for each of levels 1 and 2 that it lists. `rbc` (NID_RBC) and `rbc_number`
    are the line's own unless given.
    """

    from_m: Decimal
    to_m: Decimal
    levels: tuple[str, ...]
    rbc: int | None = None
    rbc_number: str | None = None


@dataclass(frozen=True, kw_only=True)
class Line(Record):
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

    name: str = ""
    nid_c: int = 0
    first_nid_bg: int = 1
    rbc_id: int | None = None
    """NID_RBC."""
    rbc_number: str | None = None
    """NID_RADIO, up to 16 digits. Without it, trains are told to use their short number."""
    national_values: Values = ()
    """Pairs (or a dict) of a name in `NATIONAL_VALUES` and a value in its unit."""
    parameters: Values = ()
    """Pairs (or a dict) that override the rule set; `PARAMETERS` names them, decelerations too."""

    @property
    def extent_m(self) -> tuple[Decimal, Decimal]:
        """The lowest and the highest position of any track."""
        return min(t.from_m for t in self.tracks), max(t.to_m for t in self.tracks)
