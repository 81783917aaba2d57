"""One train of a log: its unit is moved to each record, and given the record's message."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.identity import GroupId
from etcs_codec.information.reading import profiles_of
from etcs_codec.information.records import TrainData
from etcs_codec.onboard import balises, radio
from etcs_codec.onboard.journey.comparison import ReportComparison
from etcs_codec.onboard.journey.locator import Locator, close_other_groups
from etcs_codec.onboard.journey.records import ChartPoint, JourneyEvent, LogRecord, Moment
from etcs_codec.onboard.memory import Transition, Tripped
from etcs_codec.onboard.modes import RADIO_LEVELS
from etcs_codec.onboard.speeds import lowest
from etcs_codec.onboard.state import State
from etcs_codec.onboard.supervision import advance, settle
from etcs_codec.onboard.unit import Unit

_MOST_WAITING = 1000
"""How many records may wait for the next location."""
_LEVEL_1_AUTHORITY = 12
_ROUNDING = 0.0499
"""A last position may have been rounded down by this much, in metres and in seconds."""

NO_LOCATIONS = (
    "The log gives no locations. Groups are placed by their linking alone, so it cannot tell "
    "whether a group lay in its window, whether a timer ran out, which speed held when, or whether "
    "the train passed a level border or its end of authority."
)
NO_TIMES = "The log gives no times, so it cannot tell whether a timer ran out or the train stopped."
NO_BALISES = (
    "The log has no balise telegrams. Locations come from the train's reports, and it cannot tell "
    "what the balises said or whether one was missed."
)
_STEADILY = "Between two locations of the log, the train is taken to run steadily."
_LAST_KNOWN = "The location is the last that the log gives; the train may have run on."
_NO_LENGTH = (
    "The train's length is not known, so a speed that holds until its rear has passed ends too "
    "early. --length gives it."
)
_NO_CATEGORY = (
    "The train's category is not known, so it takes the basic speeds. "
    "--train and --cant-deficiency give it."
)
_BACK_IN_TIME = "The log's time falls back in places; the unit's clock waits there."


class Follower:
    """Follows one train. Events go to `emit` as soon as known, so nothing grows with the log.

    With a `moment`, `answer` becomes the state then. With `traced`, the lists for a chart grow.
    """

    def __init__(
        self,
        name: str,
        unit: Unit,
        emit: Callable[[JourneyEvent], object],
        moment: Moment | None = None,
        *,
        traced: bool = False,
    ) -> None:
        self.name, self.unit, self._emit, self.moment = name, unit, emit, moment
        self._memory, self._traced = unit._memory, traced
        self._memory.awaits_radio, self._memory.hears_balises = True, False
        self._comparison = ReportComparison(self._memory)
        self._given = self._memory.data
        self._is_introduced, self._ends_with_position = not name, False
        self._waiting: list[LogRecord] = []
        self._notes: dict[str, None] = {}
        self.locator, self._has_radio = Locator(self._memory), False
        self.time_s: float | None = None
        """The time of the last record that had one."""
        self.answer: State | None = None
        self.samples: list[ChartPoint] = []
        self.speeds: list[tuple[float, float]] = []
        """The speeds that the train reports, by location."""

    @property
    def is_located(self) -> bool:
        """Whether the unit's metres are measured ones."""
        return self.locator.has_fix and self._memory.located

    @property
    def notes(self) -> list[str]:
        """What the log cannot tell, and what was assumed."""
        lacks = [NO_LOCATIONS] * (not self.is_located) + [NO_TIMES] * (self.time_s is None)
        lacks += [NO_BALISES] * (self._has_radio and not self._memory.hears_balises)
        return [*lacks, *self.locator.notes, *self._notes]

    def add(self, record: LogRecord) -> None:
        """Take the next record. One with no location waits for the next that has one.

        So does a bare position, which counts only if it lies between its neighbours.
        """
        if record.is_position and not self.locator.has_odometer:
            return
        is_unplaced = not self.locator.can_place(record) and self.is_located
        if record.is_position or (is_unplaced and record.time_s is not None):
            self._waiting.append(record)
            if len(self._waiting) >= _MOST_WAITING:
                self._catch_up(None, None)
            return
        if self.locator.changes_method(record):
            self._catch_up(None, None)
        place = self.locator.place_of(record)
        self._catch_up(place, record.time_s)
        self._take(record, place)

    def knows(self, group: GroupId) -> bool:
        """Whether an RBC may refer this train to that group."""
        return any(each.group == group for each in (self._memory.reference, *self._memory.earlier))

    def finish(self) -> None:
        """The log has ended."""
        self._catch_up(None, None)
        memory = self._memory
        here = memory.at if self.is_located else None
        if self._ends_with_position:
            # A run's log ends at the very place and time of its trip.
            last = memory.copy()
            advance(last, last.at + _ROUNDING, last.time + _ROUNDING * last.timed)
            if last.events:
                advance(memory, last.at, last.time)
        if not self.is_located:
            close_other_groups(self._memory, None)
        elif self._memory.passages:
            group = self._memory.passages[0].group.group
            self._memory.log("assumed", f"the log ends within group {group}, unjudged", group)
        self._comparison.finish()
        self._flush()
        moment = self.moment
        if moment and not self.answer and moment.value == (self.time_s if moment.is_time else here):
            self.answer = self.unit.state

    def _catch_up(self, place: float | None, time_s: float | None) -> None:
        """Take the waiting records, which come before this place and time."""
        waiting, self._waiting, unplaced = self._waiting, [], []
        for record in waiting:
            if not record.is_position:
                unplaced.append(record)
            elif _rise(self._memory.at, record.location_m, place) and _rise(
                self.time_s, record.time_s, time_s
            ):
                self._spread(unplaced, record.location_m, record.time_s)
                self._take(record, record.location_m)
                unplaced = []
        self._spread(unplaced, place, time_s)

    def _spread(self, records: list[LogRecord], place: float | None, time_s: float | None) -> None:
        """Take records with no location, as if the train ran steadily to this place and time."""
        memory = self._memory
        for record in records:
            between = None
            if place is not None and time_s is not None and place >= memory.at:
                lapse, run = time_s - memory.time, place - memory.at
                share = ((record.time_s or 0) - memory.time) / lapse if lapse > 0 else 0
                self._notes[_STEADILY] = None
                between = round(memory.at + run * min(max(share, 0), 1), 6)
            self._take(record, between)

    def _take(self, record: LogRecord, place: float | None) -> None:
        memory, report = self._memory, record.report
        self._move(record, place)
        self._ends_with_position = record.is_position
        if not self._is_introduced:
            self._is_introduced = True
            memory.log("start", f"the first record of {self.name}")
        self._comparison.note_changes()
        self.locator.adopt_group(record, place)
        if report:
            self._comparison.before(report)
        if record.train_data and memory.data.train is None:
            self._take_train_data(record.train_data)
        if record.remark:
            memory.log("recorded", record.remark)
        with suppress(Tripped):
            if isinstance(record.message, Telegram):
                self._hear(record.message)
            elif record.message:
                self._receive(record, record.message)
        settle(memory)
        self._note_unknown_train()
        if report:
            self._comparison.after(report)
            settle(memory)
            if self._traced and report.kmh is not None and self.is_located:
                self.speeds.append((memory.at, report.kmh))
        self._flush(is_placed=place is not None)

    def _move(self, record: LogRecord, place: float | None) -> None:
        memory, time_s, moment = self._memory, record.time_s, self.moment
        if time_s is not None and self.time_s is not None and time_s < self.time_s:
            self._notes[_BACK_IN_TIME], time_s = None, self.time_s
        if time_s is not None and not memory.timed and memory.located:
            memory.time = memory.moved = time_s
            memory.timed = True
        if place is not None and self.is_located:
            self.locator.allow_for_going_back(place)
        to_m = memory.at if place is None else max(place, memory.at)
        to_s = time_s if time_s is not None and memory.located else memory.time
        is_still = not (record.report and record.report.kmh)
        stands = place is not None and to_m == memory.at and to_s > memory.time and is_still
        if moment and not self.answer:
            self._look(moment, to_m, to_s, time_s, stands=stands)
            if self.answer and place is None and self.is_located:
                self._notes[_LAST_KNOWN] = None
        from_m, from_s = memory.at, memory.time
        while self._traced and memory.at < (step := self.unit._next_change_m()) < to_m:
            advance(memory, step, from_s + (to_s - from_s) * (step - from_m) / (to_m - from_m))
            self._sample()
        advance(memory, to_m, to_s, stands=stands)
        self._flush(is_timed=memory.located and time_s is not None)
        self.time_s = self.time_s if time_s is None else time_s

    def _look(
        self, moment: Moment, to_m: float, to_s: float, time_s: float | None, *, stands: bool
    ) -> None:
        """Keep the state, if the moment comes before the next record."""
        memory = self._memory.copy()
        run, lapse = to_m - memory.at, to_s - memory.time
        if moment.is_time:
            if self.time_s is None or time_s is None or not self.time_s <= moment.value < time_s:
                return
            if lapse:
                at = memory.at + run * (moment.value - memory.time) / lapse
                advance(memory, round(at, 6), moment.value, stands=stands)
        elif self.is_located and memory.at <= moment.value < to_m:
            advance(memory, moment.value, memory.time + lapse * (moment.value - memory.at) / run)
        else:
            return
        if run and lapse:
            self._notes[_STEADILY] = None
        self.answer = State(memory)

    def _note_unknown_train(self) -> None:
        data, stored = self._memory.data, self._memory.stored
        if not data.length and _NO_LENGTH not in self._notes:
            rises = (a for a, b in pairwise(stored.speeds) if a.kmh < b.kmh)
            if any(r.until_rear for r in stored.restrictions) or any(s.until_rear for s in rises):
                self._notes[_NO_LENGTH] = None
        if not (data.categories or data.cant_deficiency_mm) and any(
            each.categories for each in stored.speeds
        ):
            self._notes[_NO_CATEGORY] = None

    def _take_train_data(self, given: TrainData) -> None:
        """Take the train data of the log, but for those that the user has stated."""
        self._memory.data = self._memory.data._replace(
            length=self._given.length or given.length,
            top_kmh=given.max_kmh,
            cant_deficiency_mm=self._given.cant_deficiency_mm or given.cant_deficiency_mm or 0,
            categories=given.categories,
            axle_load=given.axle_load_category,
        )
        self._memory.forget_limits()
        self._memory.log("recorded", f"the train is {given.length:g} m, for {given.max_kmh:g} km/h")

    def _hear(self, telegram: Telegram) -> None:
        memory = self._memory
        memory.hears_balises = True
        if not telegram.header.Q_MEDIA:
            is_again = self.locator.is_second_reading(telegram)
            self.locator.last_telegram = telegram, memory.at
            text = balises.summary(telegram) + "; read again" * is_again
            memory.log("balise", text, telegram.header.NID_BG)
            if is_again:
                return
        if memory.mode == "TR" and (given := telegram.packet(_LEVEL_1_AUTHORITY)) and given.V_MAIN:
            self._go_on_after_trip()
        balises.hear(memory, telegram)

    def _receive(self, record: LogRecord, message: RadioMessage) -> None:
        memory, self._has_radio = self._memory, True
        way = "from" if record.is_from_train else "to"
        memory.log(
            "radio", f"message {message.header.NID_MESSAGE} {way} the train: {message.header.title}"
        )
        if not record.is_from_train:
            # The order to level 2 came from a balise, which this log cannot show.
            if not (memory.hears_balises or memory.transition or memory.level in RADIO_LEVELS):
                memory.transition = Transition(("2",), math.inf)
            if memory.mode == "TR" and any(profiles_of(message, d).authority for d in DIRECTIONS):
                self._go_on_after_trip()
        radio.receive(memory, message)

    def _go_on_after_trip(self) -> None:
        if not self._comparison.is_tripped:
            self._memory.log(
                "assumed", "the log goes on after the trip, so the driver has restarted"
            )
            self._memory.enter("SR" if self._memory.level not in ("0", "NTC") else "UN")
            self._memory.brake = None

    def _flush(self, *, is_placed: bool = True, is_timed: bool = True) -> None:
        memory = self._memory
        is_placed = is_placed and self.is_located
        for each in memory.events:
            time = each.time_s if memory.located and each.time_s is not None else self.time_s
            place = each.location_m if is_placed else None
            details = each.kind, each.detail, each.nid_bg, each.clause
            self._emit(JourneyEvent(self.name, place, time if is_timed else None, *details))
        memory.events.clear()
        self._sample()

    def _sample(self) -> None:
        if not (self._traced and self.is_located):
            return
        memory, state = self._memory, State(self._memory)
        kmh = lowest(memory.limits(), memory.at, memory.at)
        sample = ChartPoint(memory.at, memory.mode, kmh, state.authority_end_m, state.svl_m)
        if not self.samples or self.samples[-1][1:] != sample[1:]:
            self.samples.append(sample)


def _rise(*values: float | None) -> bool:
    """Whether those that are known never fall."""
    return all(a <= b for a, b in pairwise(each for each in values if each is not None))
