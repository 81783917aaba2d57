"""The track description: speeds, gradients, linking and track conditions (Subset-026 3.7.1)."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

from etcs_codec.errors import EncodeError
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId

CANT_DEFICIENCY = "cant deficiency"
AXLE_LOAD_CATEGORIES = (
    *("A", "HS17", "B1", "B2", "C2", "C3", "C4"),
    *("D2", "D3", "D4", "D4XL", "E4", "E5"),
)
"""The axle load categories, lightest first."""
NON_REVOCABLE = 255
"""The NID_TSR of a restriction that cannot be revoked."""
_LEAST_CANT_MM = 80


def cant_deficiency_mm(category: str) -> float:
    """The figure in a category such as `cant deficiency 130 mm`."""
    figure = category.removeprefix(CANT_DEFICIENCY).removesuffix("mm").strip()
    if not figure.isdecimal():
        raise EncodeError(f"write {category!r} as in '{CANT_DEFICIENCY} 130 mm'")
    return int(figure)


@dataclass(frozen=True, slots=True)
class Extent:
    """From `start_m` to `end_m`, which is `math.inf` where there is no end."""

    start_m: float
    end_m: float


@dataclass(frozen=True, slots=True)
class SpeedStretch(Extent):
    """A static speed, which holds until the train's rear has left the stretch, or only its front.

    `categories` pairs a train category with its own speed: `cant deficiency 130 mm`, `freight P`,
    `freight G` or `passenger`. As in version 1.x, each of the last three replaces the basic speed,
    and only lowers a cant deficiency's speed. `replacing` names those that replace either, and
    `keeping` those that only lower either, where that makes a difference (Q_DIFF).
    """

    kmh: float
    until_rear: bool = False
    categories: tuple[tuple[str, float], ...] = ()
    replacing: tuple[str, ...] = ()
    keeping: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        keep = object.__setattr__
        if self.categories != ():
            keep(self, "categories", tuple([(name, kmh) for name, kmh in self.categories]))
        if self.replacing or self.keeping:
            for member, replaces in (("replacing", True), ("keeping", False)):
                names = {n for n in getattr(self, member) if replaces not in self._implied(n)}
                keep(self, member, tuple(sorted(names)))

    def kmh_for(self, cant_deficiency_mm: float = 0, categories: Collection[str] = ()) -> float:
        """The speed of a train with this cant deficiency and these categories (3.11.3.2)."""
        cants = [(mm, -kmh) for mm, kmh in self._cant_speeds() if mm <= cant_deficiency_mm]
        basic = -max(cants)[1] if cants else self.kmh
        own = [(name, kmh) for name, kmh in self.categories if name in categories]
        is_replaced = any(
            name in self.replacing or not (cants or name in self.keeping) for name, _ in own
        )
        return min([math.inf if is_replaced else basic, *(kmh for _, kmh in own)])

    def _cant_speeds(self) -> list[tuple[float, float]]:
        named = [pair for pair in self.categories if pair[0].startswith(CANT_DEFICIENCY)]
        return [(cant_deficiency_mm(name), kmh) for name, kmh in named]

    def _implied(self, category: str) -> tuple[bool, ...]:
        """The answers to "does it replace?" that give every train the speed of version 1.x."""
        speeds = [kmh for name, kmh in self.categories if name == category]
        if not speeds:
            return ()
        cants = self._cant_speeds()
        meets_basic = all(mm > _LEAST_CANT_MM for mm, _ in cants)
        can_keep = not meets_basic or min(speeds) <= self.kmh
        can_replace = all(min(speeds) <= kmh for _, kmh in cants)
        return (False,) * can_keep + (True,) * can_replace


@dataclass(frozen=True, slots=True)
class GradientStretch(Extent):
    """A gradient. Positive `permille` climbs in the direction of travel."""

    permille: float


@dataclass(frozen=True, slots=True)
class AxleLoadStretch(Extent):
    """An axle load speed restriction (packet 51).

    `speeds` pairs an axle load category, `A` to `E5`, with its speed.

    With `and_heavier`, each speed holds for the heavier categories too. The tonnes of version 1.x
    are given as their category (6.6.3.2.3).
    """

    speeds: tuple[tuple[str, float], ...]
    until_rear: bool = True
    and_heavier: bool = True

    def __post_init__(self) -> None:
        if any(name not in AXLE_LOAD_CATEGORIES for name, _ in self.speeds):
            return  # The writer says which.
        # One form for one meaning, whichever version it came from.
        table = [(name, self.kmh_for(name)) for name in AXLE_LOAD_CATEGORIES]
        speeds = [kmh for _, kmh in table]
        falls = speeds == sorted(speeds, reverse=True)
        lighter = [math.inf, *speeds] if falls else [math.inf] * len(speeds)
        kept = tuple(row for row, before in zip(table, lighter, strict=False) if row[1] != before)
        object.__setattr__(self, "speeds", kept)
        object.__setattr__(self, "and_heavier", falls)

    def kmh_for(self, category: str) -> float:
        """The speed of a train of this axle load category; infinite where it has none."""
        last = AXLE_LOAD_CATEGORIES.index(category)
        binding = AXLE_LOAD_CATEGORIES[0 if self.and_heavier else last : last + 1]
        return min((kmh for name, kmh in self.speeds if name in binding), default=math.inf)


@dataclass(frozen=True, slots=True, eq=False)
class ConditionStretch(Extent):
    """A track condition, by the name that it has in its telegram's system version.

    Conditions are compared by `kind`.
    """

    name: str

    @property
    def kind(self) -> str:
        """Its kind as named from 2.0: a non-stopping bridge or tunnel is a `non-stopping area`."""
        is_old = self.name in ("non-stopping tunnel", "non-stopping bridge")
        return "non-stopping area" if is_old else self.name

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ConditionStretch):
            return NotImplemented
        return (self.start_m, self.end_m, self.kind) == (other.start_m, other.end_m, other.kind)

    def __hash__(self) -> int:
        return hash((self.start_m, self.end_m, self.kind))


@dataclass(frozen=True, slots=True)
class Restriction(Extent):
    """A temporary speed restriction (packet 65). `until_rear` is as for a `SpeedStretch`."""

    kmh: float
    nid_tsr: int = NON_REVOCABLE
    until_rear: bool = True


@dataclass(frozen=True, slots=True)
class ModeStretch(Extent):
    """An area of packet 80: `on sight`, `shunting` or `limited supervision`.

    `kmh` None is the national value. With `start_supervised`, the area's start is the supervised
    location until the driver acknowledges (Q_MAMODE), as it always is in version 1.x.
    """

    mode: str
    kmh: float | None = None
    acknowledgement_length: float = 0
    start_supervised: bool = True


@dataclass(frozen=True, slots=True)
class LevelCrossing(Extent):
    """A level crossing (packet 88). If it is not protected it has a speed, `kmh`.

    With a `stopping_length`, the train must first stop within that many metres before it.
    """

    nid_lx: int
    kmh: float | None = None
    stopping_length: float | None = None

    @property
    def protected(self) -> bool:
        """Whether a train may pass it unrestricted."""
        return self.kmh is None


@dataclass(frozen=True, slots=True)
class AdhesionStretch(Extent):
    """An adhesion factor (packet 71): the rail is slippery, or no longer is."""

    slippery: bool = True


@dataclass(frozen=True, slots=True)
class TractionChange:
    """A change of traction (packet 39 or 239). `voltage` is M_VOLTAGE's name, as `DC 3 kV`.

    An M_TRACTION of version 1.x is translated (6.6.3.2.3). One that has no translation, which
    later trains ignore, is kept in `m_traction`, and `voltage` is None.
    """

    start_m: float
    voltage: str | None
    nid_ctraction: int | None = None
    m_traction: int | None = None


@dataclass(frozen=True, slots=True)
class Link:
    """An announced group, which the train will pass in `direction`, `accuracy` metres either way.

    `reaction` is `train trip`, `service brake` or `no reaction`.
    """

    distance_m: float
    group: GroupId
    direction: Direction
    reaction: str
    accuracy: float


@dataclass(frozen=True, slots=True)
class GeographicalPosition:
    """A geographical position (packet 79): `offset` beyond `group`, the km is `chainage`.

    It `rises` in the group's nominal direction, or falls. A `chainage` of None ends the display.
    """

    group: GroupId
    offset: float
    chainage: float | None
    rises: bool
