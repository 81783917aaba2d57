"""Placing a log's records: by the odometer, else by the train's reports, else by linking."""

from __future__ import annotations

from contextlib import suppress

from etcs_codec.braking.model import KMH
from etcs_codec.codec import Telegram
from etcs_codec.information.identity import GroupId, identity_of
from etcs_codec.information.records import Link
from etcs_codec.onboard.balises import close
from etcs_codec.onboard.journey.records import LogRecord
from etcs_codec.onboard.linking import Linking
from etcs_codec.onboard.memory import Memory, Tripped
from etcs_codec.onboard.odometry import Reference
from etcs_codec.onboard.stored import Stored
from etcs_codec.onboard.supervision import settle

_JITTER_M = 5
"""A location may fall back this far, as when a group corrects the odometer."""
_ONE_BALISE_M = 2
"""Two balises lie further apart than this."""
_UNPLACED = "Some telegrams have no location, so their places and linking errors are unsure."
_BY_REPORTS = "Locations are metres from the first group that the train reports."
_BY_SPEED = "No link ties some reported groups together: their distance comes from speed and time."
_UNTIED = "No link ties some reported groups together: they are taken to be as close as they can."


class Locator:
    """Turns what a record says of its place into the unit's metres."""

    def __init__(self, memory: Memory) -> None:
        self._memory, self.has_odometer = memory, False
        self._last_report: LogRecord | None = None
        self.last_telegram: tuple[Telegram, float] | None = None
        self.has_fix = self.went_back = False
        self.first_m = 0.0
        self.notes: dict[str, None] = {}

    def can_place(self, record: LogRecord) -> bool:
        if self.has_odometer and record.location_m is None and _is_bare_telegram(record):
            self.notes[_UNPLACED] = None
        if record.location_m is not None or self.has_odometer:
            return record.location_m is not None
        return _is_reported(record) or _is_bare_telegram(record)

    def changes_method(self, record: LogRecord) -> bool:
        """Whether this record ends the placing by reports."""
        by_others = record.location_m is not None or _is_bare_telegram(record)
        return by_others and not self.has_odometer

    def place_of(self, record: LogRecord) -> float | None:
        """The record's location, if anything tells."""
        if not self.can_place(record):
            return None
        if record.location_m is not None:
            if not self.has_odometer:
                self._start_at(record.location_m)
            return record.location_m
        if _is_reported(record):
            return self._reported_place(record)
        assert isinstance(record.message, Telegram)
        return self._linked_place(record.message)

    def is_second_reading(self, telegram: Telegram) -> bool:
        """Whether a reader has logged one balise twice."""
        last = self.last_telegram
        return (
            last is not None and self._memory.at - last[1] < _ONE_BALISE_M and last[0] == telegram
        )

    def allow_for_going_back(self, place: float) -> None:
        if place < self._memory.at - _JITTER_M:
            self.went_back = True
            self._restart(place, "the location falls back, and reversing is not modelled")

    def adopt_group(self, record: LogRecord, place: float | None) -> None:
        """Take a reported group for the LRBG, unless its telegrams are in the log."""
        memory, report, message = self._memory, record.report, record.message
        if not report or not report.lrbg or report.distance is None or place is None:
            return
        if memory.reference.group == report.lrbg:
            facing = memory.reference.direction or report.facing
            memory.reference = memory.reference._replace(direction=facing)
            return
        heard = [each.group for each in memory.earlier] + [each.group for each in memory.passages]
        heard += [identity_of(message)] if isinstance(message, Telegram) else []
        if report.lrbg in heard and (memory.hears_balises or isinstance(message, Telegram)):
            return
        links, facing, accuracy = memory.linking.links, report.facing, memory.values.Q_NVLOCACC
        if link := self._link_to(report.lrbg):
            memory.linking = Linking(links[links.index(link) + 1 :])
            facing, accuracy = facing or link.direction, link.accuracy
        at = round(place - report.distance, 6)
        memory.refer_to(Reference(memory.reference.odometry, report.lrbg, at, accuracy, facing), at)
        memory.forget_what_is_behind()

    def _start_at(self, location: float) -> None:
        """Begin with the odometer's first reading, to which nothing before can be tied."""
        memory = self._memory
        if memory.reference.group:
            self._restart(location, "the log gives locations only from here")
        if memory.passages:
            self.notes[_UNPLACED] = None
        memory.passages = tuple(
            each._replace(locations=(location,) * len(each.locations)) for each in memory.passages
        )
        memory.at = self.first_m = location
        memory.reference = memory.reference._replace(location=location)
        memory.staff_responsible = memory.staff_responsible and (location, None)
        memory.located = self.has_odometer = self.has_fix = True

    def _restart(self, location: float, cause: str) -> None:
        memory = self._memory
        memory.at, memory.earlier, memory.passages, memory.brake = location, (), (), None
        memory.reference = memory.reference._replace(group=None, location=location)
        memory.log("assumed", f"{cause}, so the unit forgets the line")
        memory.enter(memory.mode if memory.mode in ("UN", "SN", "SH", "SB") else "SR")
        memory.stored, memory.next_values, self.last_telegram = Stored(), None, None
        settle(memory)

    def _linked_place(self, telegram: Telegram) -> float:
        """Where linking puts a telegram's group; here, if it is unannounced or being passed."""
        memory = self._memory
        memory.located = False
        if not self.is_second_reading(telegram):
            close_other_groups(memory, telegram)
        link = None if memory.passages else self._link_to(identity_of(telegram))
        return max(link.distance_m, memory.at) if link else memory.at

    def _reported_place(self, record: LogRecord) -> float:
        memory, report = self._memory, record.report
        assert report is not None and report.lrbg is not None and report.distance is not None
        if not self.has_fix and memory.located:
            self.notes[_BY_REPORTS] = None
        last, self._last_report, self.has_fix = self._last_report, record, True
        if (group_m := self._known_place(report.lrbg)) is not None:
            return round(group_m + report.distance, 6)
        if memory.reference.group is None:
            memory.at = self.first_m = report.distance
            return report.distance
        least, run = max(memory.at, memory.reference.location + report.distance), _run(last, record)
        self.notes[_UNTIED if run is None else _BY_SPEED] = None
        return max(least, round(memory.at + (run or 0), 1))

    def _known_place(self, group: GroupId) -> float | None:
        """Where a group lies that the unit is passing, has passed, or expects."""
        memory = self._memory
        for passage in memory.passages:
            if passage.group == group:
                return passage.passed().location
        if memory.reference.group == group:
            return memory.reference.location
        if link := self._link_to(group):
            return link.distance_m
        return next((r.location for r in reversed(memory.earlier) if r.group == group), None)

    def _link_to(self, group: GroupId) -> Link | None:
        return next((link for link in self._memory.linking.links if link.group == group), None)


def close_other_groups(memory: Memory, telegram: Telegram | None) -> None:
    """With no locations, a group ends when a telegram comes that does not go on with it."""
    for passage in memory.passages:
        if telegram is None or not passage.takes(telegram, memory.at):
            with suppress(Tripped):
                close(passage, memory)


def _is_reported(record: LogRecord) -> bool:
    report = record.report
    return bool(report and report.lrbg and report.distance is not None)


def _is_bare_telegram(record: LogRecord) -> bool:
    return isinstance(record.message, Telegram) and not record.is_recorded


def _run(last: LogRecord | None, now: LogRecord) -> float | None:
    """The metres between two reports, by their speeds and times."""
    if not (last and last.report and now.report) or last.time_s is None or now.time_s is None:
        return None
    if last.report.kmh is None or now.report.kmh is None:
        return None
    return (last.report.kmh + now.report.kmh) / 2 / KMH * (now.time_s - last.time_s)
