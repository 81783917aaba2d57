"""All that is on board a train, and the mode that follows from it (Subset-026 4.6 and 4.10)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import ConditionStretch, shifted
from etcs_codec.replay.acceptance import PacketId
from etcs_codec.replay.events import Event, Kind, metres
from etcs_codec.replay.information import Information
from etcs_codec.replay.linking import Linking
from etcs_codec.replay.odometry import LastGroup
from etcs_codec.replay.states import SUPERVISED, Level, OnboardMode
from etcs_codec.replay.stored import Stored, ahead, holds_at

_PROFILE_MODES = {
    "on sight": OnboardMode.OS,
    "limited supervision": OnboardMode.LS,
    "shunting": OnboardMode.SH,
}


class Stopped(Exception):
    """The run has ended."""


class Received(NamedTuple):
    """Those `packets` of some information that are still to be judged, and where its group was."""

    information: Information
    packets: frozenset[PacketId]
    location: float


@dataclass(frozen=True)
class Transition:
    """A level order that is still to be carried out, and what waits for it (4.8.5)."""

    level: Level
    border: float
    buffer: tuple[Received, ...] = ()


@dataclass(unsafe_hash=True)
class Onboard:
    """Locations are metres from the start of the run.

    But for `events`, every field holds a value that cannot change. So a copy is cheap, and two
    trains that are equal will fare alike: a sweep rests on that.
    """

    position: LastGroup
    at: float = 0.0
    mode: OnboardMode = OnboardMode.SR
    level: Level = "1"
    stored: Stored = field(default_factory=Stored)
    linking: Linking = field(default_factory=Linking)
    transition: Transition | None = None
    told_speed: float | None = None
    told_conditions: tuple[ConditionStretch, ...] = ()
    events: list[Event] = field(default_factory=list, compare=False)

    def copy(self) -> Onboard:
        return replace(self, events=[])

    def log(
        self, kind: Kind, detail: str, nid_bg: int | None = None, clause: str | None = None
    ) -> None:
        self.events.append(Event(self.at, kind, detail, nid_bg, clause))

    def trip(self, cause: str, nid_bg: int | None, clause: str) -> Stopped:
        self.log("trip", cause, nid_bg, clause)
        return Stopped()

    def brake(self, cause: str, nid_bg: int | None, clause: str) -> Stopped:
        self.log("service_brake", cause, nid_bg, clause)
        if self.stored.authority:
            self.log("authority", "at standstill it is cut back to the train", clause="A.3.4")
        return Stopped()

    def refer_to(self, group: GroupId, found: float, expected: float, accuracy: float) -> None:
        """The train believes the link, so all that it knows moves with the group (3.6.4.3)."""
        self.position = LastGroup(self.position.odometry, group, found, accuracy)
        if not (error := round(found - expected, 6)):
            return
        self.stored, self.linking = shifted(self.stored, error), shifted(self.linking, error)
        self.told_conditions = tuple(shifted(told, error) for told in self.told_conditions)
        if order := self.transition:
            buffer = (r._replace(location=round(r.location + error, 6)) for r in order.buffer)
            self.transition = Transition(order.level, round(order.border + error, 6), (*buffer,))

    def forget_what_is_behind(self) -> None:
        self.stored = self.stored.ahead_of(self.at)
        self.told_conditions = ahead(self.told_conditions, self.at)

    def review(self) -> None:
        """Take the mode, the speed and the conditions that hold where the train is."""
        if self.stored.authority is None:
            return
        area, speed = self.stored.area_at(self.at), self.stored.speed_at(self.at)
        self.enter(_PROFILE_MODES[area.mode] if area else OnboardMode.FS)
        if area and self.mode is OnboardMode.SH:
            speed = area.kmh
        if speed is not None and speed != self.told_speed:
            self.log("speed", f"{speed:g} km/h")
        self.told_speed = speed
        for condition in self.stored.conditions:
            told = (each.name for each in ahead(self.told_conditions, self.at))
            if holds_at(condition, self.at) and condition.name not in told:
                self.told_conditions += (condition,)
                self.log("condition", f"{condition.name}, to {metres(condition.end_m)}")

    def enter(self, mode: OnboardMode) -> None:
        """Take a mode, and delete what table 4.10 says."""
        before, self.mode = self.mode, mode
        if mode is not before:
            self.log("mode", str(mode))
        if mode not in SUPERVISED:
            old = self.stored
            self.stored = Stored(
                restrictions=old.restrictions if mode in (OnboardMode.SR, OnboardMode.UN) else (),
                shunting_groups=old.shunting_groups if mode is OnboardMode.SH else None,
            )
            self.linking, self.transition, self.told_speed = Linking(), None, None
        elif before not in SUPERVISED:
            self.linking = self.linking.still_to_come(self.position, self.at)
