"""All that is on board a train, and the mode that follows from it (Subset-026 4.6 and 4.10)."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from etcs_codec.information.profiles import shifted
from etcs_codec.information.records import (
    ConditionStretch,
    ModeStretch,
    NationalValues,
    Restriction,
)
from etcs_codec.onboard.acceptance import PacketId
from etcs_codec.onboard.events import Event, Kind, metres
from etcs_codec.onboard.linking import Linking
from etcs_codec.onboard.messages import Information
from etcs_codec.onboard.modes import AREA_MODES, MODE_NAMES, NATIONAL_SPEEDS, SUPERVISED, area_kmh
from etcs_codec.onboard.odometry import Reference
from etcs_codec.onboard.passages import OpenPassage
from etcs_codec.onboard.speeds import Limit, OnboardTrainData, lowest
from etcs_codec.onboard.stored import Stored, ahead, all_shifted

DEFAULT_VALUES = NationalValues(())
_EARLIER_GROUPS = 7
"""How many earlier groups are kept: with the last, the eight of 3.6.2.2.2 c."""
_KEEP_RESTRICTIONS = ("SR", "UN", "TR", "PT")


class Tripped(Exception):
    """The train is tripped, so the rest of the message has no effect."""


class Received(NamedTuple):
    """Received information, with the `packets` that are still to be judged.

    Its places count from `location`, and its timers from `time`.
    """

    information: Information
    packets: frozenset[PacketId]
    location: float
    time: float


class Transition(NamedTuple):
    """A level order that is still to be carried out, and what waits for it (4.8.5)."""

    levels: tuple[str, ...]
    border: float
    buffer: tuple[Received, ...] = ()


class Session(NamedTuple):
    """What the unit keeps of its RBC.

    `stamp` is the T_TRAIN of the last message, and `contact` the same on the unit's clock.
    `offset` is that clock less T_TRAIN, known from the train's own messages. `stops` are the
    NID_EM of the emergency stops in force.
    """

    stamp: float | None = None
    contact: float | None = None
    offset: float | None = None
    stops: frozenset[int] = frozenset()
    inhibits_restrictions: bool = False


class Unlinked(NamedTuple):
    """The last unlinked group since the LRBG, and the restrictions that count from it (3.6.4.7)."""

    reference: Reference
    restrictions: frozenset[Restriction]


@dataclass(unsafe_hash=True)
class Memory:
    """All that is on board. Locations are metres from the start, and times are seconds from it.

    Every field that is compared holds a value that cannot change. So a copy is cheap, and two
    units that are equal will fare alike: a sweep rests on that.
    """

    data: OnboardTrainData = field(compare=False)
    version_x: int
    fitted: tuple[str, ...]
    """The levels that the train can run in."""
    reference: Reference
    at: float
    mode: str = "SR"
    level: str = "1"
    time: float = 0.0
    timed: bool = False
    awaits_radio: bool = False
    """Whether the first radio message fits the train for levels 2 and 3."""
    hears_balises: bool = True
    """False where a log has only the radio, so that no group counts as missed."""
    located: bool = True
    """False where locations are known only from linking, so that events name none."""
    moved: float = 0.0
    """The time of the last movement."""
    kmh: float = field(default=0.0, compare=False)
    """The speed of the last movement."""
    brake: str | None = None
    """Why the service brake is on: `radio`, which a message releases, or `balise`."""
    stored: Stored = Stored()  # noqa: RUF009
    linking: Linking = Linking()  # noqa: RUF009
    transition: Transition | None = None
    values: NationalValues = DEFAULT_VALUES
    next_values: NationalValues | None = None
    shunting_kmh: float | None = None
    staff_responsible: tuple[float, float | None] | None = None
    """Where the distance in Staff Responsible starts, and its length if an RBC gave one."""
    earlier: tuple[Reference, ...] = ()
    unlinked: Unlinked | None = None
    passages: tuple[OpenPassage, ...] = ()
    session: Session = Session()  # noqa: RUF009
    told_speed: float | None = None
    told_conditions: tuple[ConditionStretch, ...] = ()
    events: list[Event] = field(default_factory=list, compare=False)
    due: tuple[float, float] = field(default=(-math.inf, -math.inf), compare=False)
    """Before which place and time nothing happens."""
    _line_limits: tuple[Stored, list[Limit]] | None = field(default=None, compare=False)

    def copy(self) -> Memory:
        twin = object.__new__(Memory)
        twin.__dict__.update(self.__dict__, events=[])
        return twin

    def log(
        self, kind: Kind, detail: str, nid_bg: int | None = None, clause: str | None = None
    ) -> None:
        time = round(self.time, 3) if self.timed else None
        self.events.append(Event(self.at, kind, detail, nid_bg, clause, None, time))

    def place(self, location: float) -> str:
        """A location in words."""
        group = self.reference.group
        if self.located or group is None:
            return metres(location)
        return f"{metres(location - self.reference.location)} past group {group.group}"

    def trip(self, cause: str, nid_bg: int | None, clause: str) -> Tripped:
        if self.mode != "TR":
            self.log("trip", cause, nid_bg, clause)
            self.mode = "TR"
            self.enter("TR")
        return Tripped()

    def apply_brake(self, cause: str, nid_bg: int | None, clause: str, why: str = "balise") -> None:
        self.log("service_brake", cause, nid_bg, clause)
        self.brake = "balise" if self.brake == "balise" else why

    def level_among(self, levels: tuple[str, ...]) -> str:
        """The first level that the train is fitted for, else the last (5.10.2.4, 5.10.2.7)."""
        return next((level for level in levels if level in self.fitted), levels[-1])

    @property
    def announced(self) -> str | None:
        return self.level_among(self.transition.levels) if self.transition else None

    def refer_to(self, found: Reference, expected: float) -> None:
        """Relocate: the train believes the link, so all it knows moves with the group (3.6.4.3)."""
        last = (self.reference,) if self.reference.group else ()
        self.earlier, self.reference = (*self.earlier, *last)[-_EARLIER_GROUPS:], found
        unlinked, self.unlinked = self.unlinked, None
        if not (error := round(found.location - expected, 6)):
            return
        # No link leads from an unlinked group, so the odometer places its restrictions (3.6.4.3 b).
        self.stored = self.stored.moved(error, unlinked.restrictions if unlinked else ())
        self.linking = self.linking._replace(links=all_shifted(self.linking.links, error))
        self.told_conditions = all_shifted(self.told_conditions, error)
        self.next_values = self.next_values and shifted(self.next_values, error)
        self.earlier = tuple(
            [r._replace(location=round(r.location + error, 6)) for r in self.earlier]
        )
        if order := self.transition:
            buffer = (r._replace(location=round(r.location + error, 6)) for r in order.buffer)
            self.transition = Transition(order.levels, round(order.border + error, 6), (*buffer,))

    def cut(self, location: float) -> None:
        """Delete what lies beyond a new supervised location (A.3.4)."""
        self.stored, self.linking = self.stored.up_to(location), self.linking.up_to(location)
        if self.next_values and (self.next_values.start_m or 0) > location:
            self.next_values = None

    def forget_what_is_behind(self) -> None:
        rear = self.at - self.reference.confidence_m(self.at) - self.data.length
        self.stored = self.stored.ahead_of(rear)
        if self.told_conditions:
            self.told_conditions = ahead(self.told_conditions, self.at)

    def restart_clock(self) -> None:
        """Count times from now, and forget the earlier groups. For a run with no radio.

        Units that differ only in how they came here are then equal.
        """
        now, self.time, self.earlier = self.time, 0.0, ()
        self.moved, self.due = round(self.moved - now, 3), (-math.inf, -math.inf)
        self.passages = tuple(p._replace(time=round(p.time - now, 3)) for p in self.passages)
        if self.stored.timers:
            timers = (
                t if t.started_s is None else replace(t, started_s=round(t.started_s - now, 3))
                for t in self.stored.timers
            )
            self.stored = self.stored._replace(timers=tuple(timers))
        if order := self.transition:
            buffer = (r._replace(time=round(r.time - now, 3)) for r in order.buffer)
            self.transition = order._replace(buffer=tuple(buffer))

    def area(self) -> ModeStretch | None:
        """The furthest area of the mode profile that the confidence interval meets (3.12.4.5)."""
        for area in reversed(self.stored.modes):
            reached = self.reference.may_have_reached(area.start_m) <= self.at
            if reached and self.at < self.reference.surely_past(self.end_of(area)):
                return area
        return None

    def end_of(self, area: ModeStretch) -> float:
        """Where a mode's area ends. Only a new authority ends one that reaches this one's end."""
        authority = self.stored.authority
        return math.inf if authority and authority.end_m <= area.end_m else area.end_m

    def forget_limits(self) -> None:
        """Call when the train's data change."""
        self._line_limits = None

    def limits(self) -> list[Limit]:
        """Every speed limit of the present mode, and of the mode profile's areas ahead (4.5.2)."""
        stored, mode, top = self.stored, self.mode, self.data.top_kmh
        if mode not in SUPERVISED:
            if mode not in NATIONAL_SPEEDS:
                return []
            kmh = self.shunting_kmh
            kmh = getattr(self.values, NATIONAL_SPEEDS[mode]) if kmh is None else kmh
            return [(-math.inf, math.inf, min(kmh, top)), *self.data.temporary_limits(stored)]
        if self._line_limits is None or self._line_limits[0] is not stored:
            limits = self.data.line_limits(stored) + self.data.temporary_limits(stored)
            self._line_limits = stored, [*limits, (-math.inf, math.inf, top)]
        if not stored.modes:
            return self._line_limits[1]
        limits, present = list(self._line_limits[1]), self.area()
        for area in stored.modes:
            start, end, kmh = area.start_m, self.end_of(area), area_kmh(area, self.values)
            if area.mode == "shunting":
                # In Shunting a train knows no speed but the mode's.
                limits = [(a, min(b, start), v) for a, b, v in limits if a < start]
            if area is present:
                start, end = -math.inf, end if self.at < end else self.reference.surely_past(end)
            limits.append((start, end, min(kmh, top)))
        return limits

    def ceiling_kmh(self) -> float | None:
        """The lowest speed within the confidence interval of the group that gave it."""
        limits = self.limits()
        by_group = [(self.reference, limits)]
        if unlinked := self.unlinked:
            own = self.data.temporary_limits(Stored(restrictions=tuple(unlinked.restrictions)))
            by_group = [
                (self.reference, [each for each in limits if each not in own]),
                (unlinked.reference, [each for each in limits if each in own]),
            ]
        speeds = []
        for reference, given in by_group:
            margin = reference.confidence_m(self.at)
            speeds.append(lowest(given, round(self.at - margin, 6), round(self.at + margin, 6)))
        return min((kmh for kmh in speeds if kmh is not None), default=None)

    def review(self) -> None:
        """Take the mode, the speed and the conditions that hold where the train is."""
        at, has_authority = self.at, self.stored.authority is not None
        if has_authority:
            area = self.area()
            self.enter(AREA_MODES[area.mode] if area else "FS")
            if area and self.mode == "SH":
                self.shunting_kmh = area.kmh
        speed, known = lowest(self.limits(), at, at), self.told_speed
        if known is None and not has_authority and self.mode in NATIONAL_SPEEDS:
            known = getattr(DEFAULT_VALUES, NATIONAL_SPEEDS[self.mode])  # The mode implies it.
        if speed is not None and speed != known:
            self.log("speed", f"{speed:g} km/h")
            self.told_speed = speed
        if not has_authority:
            return
        for condition in self.stored.conditions:
            told = (each.name for each in ahead(self.told_conditions, at))
            if condition.start_m <= at < condition.end_m and condition.name not in told:
                self.told_conditions += (condition,)
                self.log("condition", f"{condition.name}, to {self.place(condition.end_m)}")

    def enter(self, mode: str) -> None:
        """Take a mode, and delete what table 4.10 says."""
        before, self.mode = self.mode, mode
        if mode != before:
            self.log("mode", MODE_NAMES[mode])
        self.shunting_kmh = None
        self.staff_responsible = (self.at, None) if mode == "SR" else None
        if mode in SUPERVISED:
            if before not in SUPERVISED:
                self.linking = self.linking.still_to_come(self.reference, self.at)
            return
        old = self.stored
        self.stored = Stored(
            restrictions=old.restrictions if mode in _KEEP_RESTRICTIONS else (),
            passable=old.passable if mode == "SH" and old.authority else None,
        )
        self.linking, self.told_speed = Linking(), None
        if mode not in ("TR", "PT"):
            self.transition, self.session = None, self.session._replace(stops=frozenset())
