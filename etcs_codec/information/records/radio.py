"""What a radio message says beside its profiles, and what a train reports."""

from __future__ import annotations

from dataclasses import dataclass

from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId
from etcs_codec.information.records.description import Extent
from etcs_codec.information.records.orders import Level


@dataclass(frozen=True, slots=True)
class EmergencyStop:
    """An emergency stop: at `stop_m` from the LRBG (message 15), or with None at once (16)."""

    nid_em: int
    stop_m: float | None = None


@dataclass(frozen=True, slots=True)
class PositionReport:
    """A position report (packet 0 or 1). Whatever the train reports as unknown is None.

    The front is `distance` metres from `lrbg`, on its `side`, and may be `over_reading` less or
    `under_reading` more. The train is `facing` and `moving` in directions of that group, or in
    packet 1 of the way from `previous_lrbg` to it. `mode` and `integrity` are in words.
    """

    lrbg: GroupId | None
    distance: float | None
    side: Direction | None
    facing: Direction | None
    moving: Direction | None
    over_reading: float | None
    under_reading: float | None
    kmh: float
    mode: str
    level: Level
    integrity: str
    safe_length: float | None = None
    previous_lrbg: GroupId | None = None


@dataclass(frozen=True, slots=True)
class TrainData:
    """Validated train data (packet 11). `categories` are those beside the cant deficiency."""

    length: float
    max_kmh: float
    cant_deficiency_mm: float | None
    categories: tuple[str, ...]
    axle_load_category: str


@dataclass(frozen=True, slots=True)
class RadioInformation:
    """A radio message's own variables, and a train's reports. What it lacks is None.

    Places count from the LRBG along `direction`, with the shift of the reference included.

    | Member | Holds |
    | --- | --- |
    | `time_s`, `answers_s` | Its T_TRAIN, and that of the message that it answers |
    | `lrbg`, `nid_engine` | The trackside's reference; the train that sends |
    | `shift` | D_REF: metres in the LRBG's nominal direction |
    | `direction` | The Q_DIR of message 15 or 34, None for both; the orientation of message 45 |
    | `emergency_stop` | Message 15 or 16 |
    | `revoked_stop` | The NID_EM of message 18 |
    | `answered_stop` | Message 147: NID_EM, and Q_EMERGENCYSTOP in words |
    | `staff_responsible_length` | Message 2, in metres; may be infinite |
    | `track_ahead_free` | Where message 34 asks the driver |
    | `system_version` | Message 32 |
    | `unread` | Why any of these is left out |
    """

    number: int
    to_train: bool
    time_s: float | None = None
    answers_s: float | None = None
    needs_acknowledgement: bool = False
    lrbg: GroupId | None = None
    nid_engine: int | None = None
    shift: float = 0
    direction: Direction | None = None
    emergency_stop: EmergencyStop | None = None
    revoked_stop: int | None = None
    answered_stop: tuple[int, str] | None = None
    staff_responsible_length: float | None = None
    track_ahead_free: Extent | None = None
    system_version: str | None = None
    position_report: PositionReport | None = None
    train_data: TrainData | None = None
    unread: tuple[str, ...] = ()
