"""The train's state, and what it does with a message that it has accepted."""

from __future__ import annotations

import math
from functools import lru_cache

from etcs_codec.replay.events import Event, Kind, metres
from etcs_codec.replay.levels import measure, ordered_level
from etcs_codec.replay.linking import REPOSITIONING, Linking
from etcs_codec.replay.odometry import Odometry, Position
from etcs_codec.replay.reception import Content
from etcs_codec.replay.stored import Stored, holds_at
from etcs_codec.track.profiles import Profiles, shifted

STAFF_RESPONSIBLE = "Staff Responsible (SR)"
FULL_SUPERVISION = "Full Supervision (FS)"
ON_SIGHT = "On Sight (OS)"
LIMITED_SUPERVISION = "Limited Supervision (LS)"
SHUNTING = "Shunting (SH)"
_PROFILE_MODES = {
    "on sight": ON_SIGHT,
    "limited supervision": LIMITED_SUPERVISION,
    "shunting": SHUNTING,
}
_LEVEL_MODES = {"0": "Unfitted (UN)", "NTC": "National System (SN)"}
_REVOCATION, _SHUNTING_STOP, _STAFF_STOP, _DEFAULT_INFORMATION = 66, 132, 137, 254

# A sweep places the same profiles at the same places run after run.
_placed = lru_cache(4096)(shifted)


class Stopped(Exception):
    """A brake or a trip has ended the run."""


class Train:
    """It starts in Staff Responsible, in level 1. `at` is its own idea of where it is."""

    def __init__(self, odometry: Odometry) -> None:
        self.position = Position(odometry)
        self.linking = Linking(self.position)
        self.stored = Stored()
        self.at = 0.0
        self.mode, self.level = STAFF_RESPONSIBLE, "1"
        self.transition: tuple[float, str] | None = None
        """The place and the level of an announced transition."""
        self.events: list[Event] = []
        self._buffer: list[tuple[Profiles, float]] = []
        self._speed: float | None = None
        self._told: dict[str, float] = {}
        """Where each kind of track condition ends, as last logged."""

    @property
    def supervised(self) -> bool:
        """Whether the mode is one with an authority, in which linking is checked (4.5.2)."""
        return self.mode in (FULL_SUPERVISION, LIMITED_SUPERVISION, ON_SIGHT)

    def log(
        self, kind: Kind, detail: str, nid_bg: int | None = None, clause: str | None = None
    ) -> None:
        location = self.position.location(self.at)
        self.events.append(Event(location, kind, detail, nid_bg, clause))

    def where(self, place: float) -> str:
        return metres(self.position.location(place))

    def trip(self, cause: str, nid_bg: int | None, clause: str) -> Stopped:
        self.log("trip", cause, nid_bg, clause)
        return Stopped()

    def brake(self, cause: str, nid_bg: int | None, clause: str) -> Stopped:
        self.log("service_brake", cause, nid_bg, clause)
        if self.stored.authority:
            self.log("authority", "at standstill it is cut back to the train", clause="A.3.4")
        return Stopped()

    def take(self, content: Content, place: float) -> None:
        """Act on the message of a group whose location reference is at `place`."""
        group = content.profiles.reference.group
        if content.first(_DEFAULT_INFORMATION) is not None:
            text = f"group {group} reports a trackside failure"
            self.log("default_information", text, group, "3.16.2.4.9")
        self._obey_stop_orders(content, group)
        order = ordered_level(content, self.level)
        if order:
            self.transition = (self.at if order[1] is None else place + order[1]), order[0]
        if self.mode != SHUNTING:
            for packet in content.every(_REVOCATION):
                self.stored.revoke(packet.NID_TSR)
            self._store_or_buffer(content.profiles, place)
        if self.transition and self.transition[0] <= self.at:
            self.change_level()
        self.review()
        for infill in content.infill:
            self._take_infill(infill, group)

    def reposition(self, content: Content, place: float) -> None:
        self.stored.reposition(place, measure(content.first(REPOSITIONING), "L_SECTION") or 0)
        if authority := self.stored.authority:
            text = f"repositioned, to {self.where(authority.end_m)}"
            self.log("authority", text, content.profiles.reference.group, "3.8.5.2")

    def change_level(self) -> None:
        assert self.transition is not None
        level, buffered = self.transition[1], self._buffer
        self.transition, self._buffer = None, []
        if level == self.level:
            return
        self.level = level
        radio = level in ("2", "3")
        self.log("level", f"level {level}" + "; the radio is not simulated" * radio)
        if self.mode == SHUNTING:
            return
        if level != "1":
            self._enter(_LEVEL_MODES.get(level, STAFF_RESPONSIBLE))
            return
        for profiles, place in buffered:
            self._store(profiles, place)
        if self.stored.authority is None:
            raise self.trip("level 1 is entered with no authority", None, "4.6.3, condition 39")
        self.review()

    def review(self) -> None:
        """Take the mode, the speed and the conditions that hold where the train now is."""
        if self.stored.authority is None:
            return
        if not self.supervised:
            links = self.linking.links
            self.linking.links = [link for link in links if link.distance_m > self.at]
        area = next((area for area in self.stored.modes if holds_at(area, self.at)), None)
        self._enter(_PROFILE_MODES[area.mode] if area else FULL_SUPERVISION)
        speed = self.stored.speed_at(self.at)
        if speed is not None and speed != self._speed:
            self.log("speed", f"{speed:g} km/h")
        self._speed = speed
        for condition in self.stored.conditions:
            is_new = self._told.get(condition.name, -math.inf) <= self.at
            if is_new and holds_at(condition, self.at):
                self._told[condition.name] = condition.end_m
                self.log("condition", f"{condition.name}, to {self.where(condition.end_m)}")

    def _enter(self, mode: str) -> None:
        if mode != self.mode:
            self.mode = mode
            self.log("mode", mode)
        if not self.supervised:
            self.stored, self.linking.links, self.linking.missed = Stored(), [], 0
            self._speed = None

    def _obey_stop_orders(self, content: Content, group: int) -> None:
        """These come before an authority in the same message, as a trip has priority (4.6.2)."""
        staff, shunting = content.first(_STAFF_STOP), content.first(_SHUNTING_STOP)
        if self.mode == STAFF_RESPONSIBLE and staff is not None and staff.Q_SRSTOP == 0:
            text = f"group {group} says stop if in Staff Responsible"
            raise self.trip(text, group, "4.6.3, condition 54")
        if self.mode == SHUNTING and shunting is not None and shunting.Q_ASPECT == 0:
            text = f"group {group} says stop if in Shunting"
            raise self.trip(text, group, "4.6.3, condition 49")

    def _store_or_buffer(self, profiles: Profiles, place: float) -> None:
        """In another level, level 1 information waits for an announced transition (4.8.3)."""
        if self.level == "1":
            self._store(profiles, place)
        elif self.transition and self.transition[1] == "1":
            self._buffer.append((profiles, place))

    def _store(self, profiles: Profiles, place: float) -> None:
        group = profiles.reference.group
        if profiles.authority and profiles.authority.main_kmh == 0:
            raise self.trip(f"group {group} orders a stop: V_MAIN is 0", group, "3.11.6.4")
        self._update(profiles, place, group, infill=False)

    def _take_infill(self, profiles: Profiles, group: int) -> None:
        if not profiles:
            return
        link = next((k for k in self.linking.links if k.group == profiles.reference), None)
        about = f"the infill of group {group} for group {profiles.reference.group}"
        if self.mode not in (FULL_SUPERVISION, LIMITED_SUPERVISION):
            self.log("ignored", f"{about}: not used in {self.mode}", group, "3.8.4.6.2")
        elif link is None:
            self.log("ignored", f"{about}: no link announces that group", group, "3.8.4.6.4")
        else:
            self._update(profiles, link.distance_m, group, infill=True)

    def _update(self, profiles: Profiles, place: float, group: int, *, infill: bool) -> None:
        for cause in profiles.unread:
            self.log("ignored", f"group {group}, {cause}", group, "8.4.1.4")
        new = _placed(profiles, place)
        self.stored.delete_behind(min(place, self.at))
        if new.authority:
            self._authorise(new, place, group, "infill" if infill else "authority")
        self.stored.describe(new)
        self.linking.renew(new.links, place if infill else None)

    def _authorise(self, new: Profiles, place: float, group: int, kind: Kind) -> None:
        authority = new.authority
        assert authority is not None
        end = self.where(authority.end_m)
        if gap := self.stored.gap(new, self.at):
            needed = self.where(authority.supervised_m)
            cause = f"the {gap[0]} profile reaches {self.where(gap[1])}, not {needed}"
            self.log("rejected", f"the authority of group {group}: {cause}", group, "3.7.2.3")
            return
        if self.stored.is_shortened_by(authority):
            self.stored.delete_beyond(authority.supervised_m)
            self.linking.delete_beyond(authority.supervised_m)
        self.stored.authorise(new, place)
        length = metres(authority.end_m - place)
        self.log(kind, f"to {end}, which is {length} from group {new.reference.group}", group)
