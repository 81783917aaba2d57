"""All that a message tells a train that runs in one direction.

Packets give each distance from the entry before, in steps of their own Q_SCALE. Here every place
counts from the location reference, the balise with N_PIG 0, in the direction of travel.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, TypeVar, cast

from etcs_codec.information.identity import GroupId
from etcs_codec.information.records import (
    AdhesionStretch,
    Authority,
    AxleLoadStretch,
    ConditionStretch,
    Extent,
    GeographicalPosition,
    GradientStretch,
    Handover,
    Level,
    LevelCrossing,
    LevelOrder,
    Link,
    LoopMarker,
    ModeStretch,
    NationalValues,
    RadioNetwork,
    Restriction,
    ReversingLimits,
    SessionOrder,
    SpeedStretch,
    Text,
    TractionChange,
)

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

    from etcs_codec.codec import Packet


_Shifted = TypeVar("_Shifted")


@dataclass(frozen=True, repr=False)
class Profiles:
    """The authority, profiles and orders for one direction, with places from group `reference`.

    A `..._cleared_m` is where a packet describes nothing, and still ends what a train has stored
    (3.7.3). `unread` says which packets are left out and why: a spare value, or a second packet
    where one is allowed. `other_packets` are those that have no record here, as they came; they
    take no part in comparisons. Its truth is whether it has any member up to `gradients_cleared_m`.
    """

    reference: GroupId
    authority: Authority | None = None
    speeds: tuple[SpeedStretch, ...] = ()
    gradients: tuple[GradientStretch, ...] = ()
    links: tuple[Link, ...] = ()
    conditions: tuple[ConditionStretch, ...] = ()
    conditions_cleared_m: float | None = None
    restrictions: tuple[Restriction, ...] = ()
    modes: tuple[ModeStretch, ...] = ()
    unread: tuple[str, ...] = ()
    speeds_cleared_m: float | None = None
    gradients_cleared_m: float | None = None
    axle_loads: tuple[AxleLoadStretch, ...] = ()
    axle_loads_cleared_m: float | None = None
    revocations: tuple[int, ...] = ()
    """The NID_TSR of each packet 66."""
    inhibits_revocable_restrictions: bool = False
    """Whether packet 64 is sent: the inhibition of revocable restrictions from balises."""
    default_gradient: float | None = None
    """The default gradient of packet 141, in per mille, positive uphill."""
    level_crossings: tuple[LevelCrossing, ...] = ()
    metal_masses: tuple[Extent, ...] = ()
    """The big metal masses of packet 67."""
    traction_change: TractionChange | None = None
    adhesion: AdhesionStretch | None = None
    section_end_m: float | None = None
    """Packet 16, repositioning: where the authority's current section ends."""
    level_order: LevelOrder | None = None
    conditional_levels: tuple[Level, ...] = ()
    """The levels of packet 46, the conditional level transition order."""
    national_values: NationalValues | None = None
    session: SessionOrder | None = None
    handover: Handover | None = None
    network: RadioNetwork | None = None
    text: Text | None = None
    fixed_text: Text | None = None
    positions: tuple[GeographicalPosition, ...] = ()
    stop_if_shunting: bool | None = None
    """Packet 132: True for stop, False for go."""
    stop_if_staff_responsible: bool | None = None
    """Packet 137: True for stop, False for go."""
    shunting_groups: tuple[GroupId, ...] | None = None
    """Packet 49: the groups that may be passed in Shunting."""
    staff_responsible_groups: tuple[GroupId, ...] | None = None
    """Packet 63: the groups that may be passed in Staff Responsible."""
    track_ahead_free_to: GroupId | None = None
    """Packet 90: the group at the border of level 2."""
    reversing_area: Extent | None = None
    """The reversing area of packet 138."""
    reversing_limits: ReversingLimits | None = None
    loop: LoopMarker | None = None
    system_version: str | None = None
    """Packet 2: the version to operate."""
    inhibits_consistency_reaction: bool = False
    """Whether packet 145 is sent: the inhibition of the message consistency reaction."""
    default_information: bool = False
    """Whether packet 254 is sent: the message is default information."""
    other_packets: tuple[Packet, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        # Built by hand with lists, it must equal what is read back.
        if list in map(type, _lists_of(self)):
            for name, value in zip(_LISTS, _lists_of(self), strict=True):
                object.__setattr__(self, name, tuple(value) if type(value) is list else value)
        self._sort_crossings()

    @classmethod
    def _of(cls, members: dict[str, object]) -> Profiles:
        """Profiles with these members, made more quickly than by the constructor."""
        profiles = object.__new__(cls)
        vars(profiles).update(members)
        profiles._sort_crossings()
        return profiles

    def _sort_crossings(self) -> None:
        """Sort the level crossings: each has its own packet, so their order means nothing."""
        if len(self.level_crossings) > 1:
            in_order = sorted(self.level_crossings, key=attrgetter("start_m", "nid_lx"))
            object.__setattr__(self, "level_crossings", tuple(in_order))

    def __bool__(self) -> bool:
        cleared = (self.conditions_cleared_m, self.speeds_cleared_m, self.gradients_cleared_m)
        lists = (self.speeds, self.gradients, self.links, self.conditions, self.restrictions)
        return any((self.authority, *lists, self.modes, self.unread, cleared != (None,) * 3))

    def __repr__(self) -> str:
        members = ((each.name, getattr(self, each.name), each.default) for each in fields(self))
        shown = (f"{name}={value!r}" for name, value, default in members if value != default)
        return f"Profiles({', '.join(shown)})"

    def link_to(self, group: GroupId) -> Link | None:
        """The link that announces `group`, if any."""
        return next((link for link in self.links if link.group == group), None)


_LISTS = [each.name for each in fields(Profiles) if str(each.type).startswith("tuple")]
_lists_of = attrgetter(*_LISTS)


def shifted(item: _Shifted, metres: float) -> _Shifted:
    """Profiles, or any record in them, measured from a place `metres` further back."""
    if isinstance(item, Profiles):
        # It holds only the members that differ from their defaults, or at most all of them.
        members = vars(item).items()
        moved = {name: _moved(value, metres, name.endswith("_m")) for name, value in members}
        return cast("_Shifted", Profiles._of(moved))
    # A shift changes nothing that the constructor would check or put in order.
    twin = object.__new__(type(item))
    for name, is_place in _members(type(item)):  # type: ignore[arg-type]
        value = getattr(item, name)
        if is_place or (value and type(value) not in _PLAIN):
            value = _moved(value, metres, is_place)
        object.__setattr__(twin, name, value)
    return twin


_PLAIN = frozenset({int, float, str, bool, GroupId})


def _moved(value: object, metres: float, is_place: bool) -> object:
    if isinstance(value, int | float):
        return round(value + metres, 6) if is_place else value
    if type(value) is tuple:
        return tuple([_moved(entry, metres, is_place) for entry in value])
    return shifted(value, metres) if hasattr(value, "__dataclass_fields__") else value


@cache
def _members(kind: type[DataclassInstance]) -> tuple[tuple[str, bool], ...]:
    """Each member's name, and whether it is a place."""
    return tuple((each.name, each.name.endswith("_m")) for each in fields(kind))


def covered_to(stretches: Iterable[Extent], start_m: float = 0) -> float:
    """How far the stretches reach from `start_m` with no gap: `start_m` itself if not at all."""
    reached = start_m
    for stretch in sorted(stretches, key=lambda stretch: stretch.start_m):
        if stretch.start_m <= reached:
            reached = max(reached, stretch.end_m)
    return reached
