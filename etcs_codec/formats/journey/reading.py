"""From what the readers find to a journey's records, and between the log's clock and seconds."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

from etcs_codec.codec import RadioMessage
from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.found import Found, Time
from etcs_codec.formats.captures.recorder import RecorderMessage
from etcs_codec.formats.captures.times import Clock
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId
from etcs_codec.information.reading import radio_information
from etcs_codec.onboard.journey.records import LogRecord, Moment, TrainReport, ahead_of_group

_ANY_DAY = date(2000, 1, 1)
_DIRECTIONS: dict[bool | None, Direction] = {True: "nominal", False: "reverse"}
_MEASURE = re.compile(r"(-?[0-9]+(?:\.[0-9]*)?)\s*(m|km|s)")


class LogClock:
    """Seconds from the log's first time, and back."""

    def __init__(self) -> None:
        self._clock = Clock()
        self.first: Time | None = None

    def seconds(self, now: Time | None) -> float | None:
        if now is None:
            return None
        self.first = now if self.first is None else self.first
        return self._clock.seconds(now)

    def text(self, seconds: float | None, *, with_date: bool = False) -> str | None:
        """A time in ISO 8601, to the millisecond."""
        if seconds is None or self.first is None:
            return None
        now = _dated(self.first) + timedelta(seconds=round(seconds, 3))
        if with_date and isinstance(self.first, datetime):
            return now.isoformat(timespec="milliseconds")
        return now.time().isoformat(timespec="milliseconds")

    def moment(self, wanted: Moment | Time) -> Moment:
        """A time of day is its first occurrence from the log's start, in the log's own zone."""
        if isinstance(wanted, Moment):
            return wanted
        if self.first is None:
            raise UsageError("--at: the log gives no times; ask for a location, as 950m")
        first = _dated(self.first)
        has_dates = isinstance(wanted, datetime) and isinstance(self.first, datetime)
        of_day = wanted.timetz() if isinstance(wanted, datetime) else wanted
        then = wanted if has_dates else datetime.combine(first.date(), of_day)
        assert isinstance(then, datetime)
        if then.tzinfo is None or first.tzinfo is None:
            then = then.replace(tzinfo=first.tzinfo)
        seconds = round((then - first).total_seconds(), 6)
        return Moment(seconds if has_dates else seconds % 86400, is_time=True)


def _dated(now: Time) -> datetime:
    return now if isinstance(now, datetime) else datetime.combine(_ANY_DAY, now)


def wanted_in(text: str) -> Moment | Time:
    """The value of --at: a location, seconds from the log's start, or a time."""
    text = text.strip()
    if found := _MEASURE.fullmatch(text):
        scale = 1000 if found[2] == "km" else 1
        return Moment(round(float(found[1]) * scale, 6), is_time=found[2] == "s")
    try:
        if re.match(r"[0-9]{1,2}:", text):
            return time.fromisoformat("0" * (text[1] == ":") + text)
        if ":" in text:
            return datetime.fromisoformat(text)
    except ValueError:
        pass
    raise UsageError(f"--at {text}: write a time or a location, as 10:42:07, 950m or 30s")


def record_of(found: Found, clock: LogClock) -> LogRecord:
    """What the unit needs of a telegram, a radio message or a recorder's message."""
    record = LogRecord(found.telegram, clock.seconds(found.time), found.location_m, found.source)
    if isinstance(found.telegram, RadioMessage):
        header = radio_information(found.telegram)
        record = record._replace(
            nid_engine=header.nid_engine,
            report=TrainReport.of(header.position_report) if header.position_report else None,
            train_data=header.train_data,
            is_from_train=not header.to_train,
            lrbg=header.lrbg if header.to_train else None,
        )
    return _recorded(record, found.record) if found.record else record


def _recorded(record: LogRecord, message: RecorderMessage) -> LogRecord:
    group = GroupId(*message.reference_group) if message.reference_group else None
    side, facing = _DIRECTIONS.get(message.nominal_side), _DIRECTIONS.get(message.facing_nominal)
    distance = ahead_of_group(message.distance_m, side, facing)
    remark = message.error and f"{message.title}: {message.error}"
    if brake := message.brake:
        remark = f"the {brake[0]} brake is {'commanded' if brake[1] else 'released'}"
    return record._replace(
        nid_engine=message.nid_engine,
        report=TrainReport(group, distance, facing, message.speed_kmh, message.mode, message.level),
        is_recorded=True,
        remark=remark,
    )
