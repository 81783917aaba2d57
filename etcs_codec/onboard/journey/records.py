"""What a log gives the unit, and what following it yields."""

from __future__ import annotations

from typing import NamedTuple

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId
from etcs_codec.information.records import PositionReport, TrainData
from etcs_codec.onboard.events import Kind

_MODES = {
    "full supervision": "FS",
    "on sight": "OS",
    "staff responsible": "SR",
    "shunting": "SH",
    "unfitted": "UN",
    "sleeping": "SL",
    "stand by": "SB",
    "trip": "TR",
    "post trip": "PT",
    "system failure": "SF",
    "isolation": "IS",
    "non leading": "NL",
    "limited supervision": "LS",
    "national system": "SN",
    "reversing": "RV",
    "passive shunting": "PS",
    "automatic driving": "AD",
    "supervised manoeuvre": "SM",
}


class TrainReport(NamedTuple):
    """What the train says of itself, by radio or to its recorder. What is unknown is None.

    The front is `distance` metres beyond `lrbg`, of which it faces the direction `facing`.
    """

    lrbg: GroupId | None
    distance: float | None
    facing: Direction | None
    kmh: float | None
    mode: str | None
    level: str | None

    @staticmethod
    def of(report: PositionReport) -> TrainReport:
        distance = ahead_of_group(report.distance, report.side, report.facing)
        mode = _MODES.get(report.mode)
        return TrainReport(
            report.lrbg, distance, report.facing, report.kmh, mode, report.level.name
        )


def ahead_of_group(
    distance: float | None, side: Direction | None, facing: Direction | None
) -> float | None:
    """A reported distance, negative where the train has its group before it."""
    is_before = side and facing and side != facing
    return -distance if distance and is_before else distance


class LogRecord(NamedTuple):
    """One entry of a log. Its times are seconds from the log's first.

    `is_recorded` marks a juridical recorder's; `remark` is what that says beside a message.
    `lrbg` is the group to which an RBC's message refers.
    """

    message: Telegram | RadioMessage | None
    time_s: float | None = None
    location_m: float | None = None
    source: str | None = None
    nid_engine: int | None = None
    report: TrainReport | None = None
    train_data: TrainData | None = None
    is_from_train: bool = False
    is_recorded: bool = False
    remark: str | None = None
    lrbg: GroupId | None = None

    @property
    def is_position(self) -> bool:
        """Whether it tells only where the train was, and perhaps when."""
        return self.message is None and not self.is_recorded


class JourneyEvent(NamedTuple):
    """An event of a journey. A location or a time that the log does not give is None."""

    train: str
    location_m: float | None
    time_s: float | None
    kind: Kind
    detail: str
    nid_bg: int | None = None
    clause: str | None = None


class ChartPoint(NamedTuple):
    """What a train holds from `location_m` on, for a chart."""

    location_m: float
    mode: str
    kmh: float | None
    end_m: float | None
    svl_m: float | None


class Moment(NamedTuple):
    """A time in seconds, or else a location in metres, at which the state is wanted."""

    value: float
    is_time: bool
