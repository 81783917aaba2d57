"""Orders to the train: levels, radio sessions, texts, reversing and loops."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

LevelName = Literal["0", "NTC", "1", "2", "3"]
SHORT_NUMBER = "short number"
"""In place of an RBC's telephone number: the train dials the short number that it has stored."""


@dataclass(frozen=True, slots=True, eq=False)
class Level:
    """An ETCS level. Level `NTC` has the national system's `nid_ntc`.

    In a `LevelOrder`, the driver acknowledges from `acknowledgement_length` metres before the
    border. Level 3 compares equal to level 2, of which it is a part from version 3.0.
    """

    name: LevelName
    nid_ntc: int | None = None
    acknowledgement_length: float = 0

    def _key(self) -> tuple[str, int | None, float]:
        return "2" if self.name == "3" else self.name, self.nid_ntc, self.acknowledgement_length

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Level) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


@dataclass(frozen=True, slots=True)
class LevelOrder:
    """A level transition order (packet 41): the levels beyond `border_m`, by priority.

    A `border_m` of None means now.
    """

    border_m: float | None
    levels: tuple[Level, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "levels", tuple(self.levels))


@dataclass(frozen=True, slots=True)
class Rbc:
    """An RBC: NID_C, and NID_RBC or None for the last known one.

    `number` is its telephone number or `short number`; None where it is reached over FRMCS.
    """

    country: int
    nid_rbc: int | None
    number: str | None = SHORT_NUMBER


@dataclass(frozen=True, slots=True)
class SessionOrder:
    """An order to establish or end a session (packet 42 or 32). `sleeping` units obey it too."""

    rbc: Rbc
    establish: bool = True
    sleeping: bool = False


@dataclass(frozen=True, slots=True)
class Handover:
    """An RBC handover (packet 131 or 31) to `rbc` at `border_m`. `sleeping` units obey it too."""

    border_m: float
    rbc: Rbc
    sleeping: bool = False


@dataclass(frozen=True, slots=True)
class RadioNetwork:
    """A radio network (packets 45 and 245).

    `kind` is `GSM-R`, `FRMCS and GSM-R`, or `FRMCS` with no `nid_mn`.
    """

    nid_mn: str | None
    kind: str = "GSM-R"


@dataclass(frozen=True, slots=True)
class Text:
    """A plain text (packet 72 or 73), or a fixed one (76 or 74), whose `text` is its Q_TEXT.

    It is shown from `start_m`, in `start_mode` and `start_level`, and ends after `length` metres,
    after `seconds`, or on leaving `end_mode` or `end_level`. None and infinity set no condition.
    With `all_conditions` all of them must hold, else any. `acknowledgement` is `not required`,
    `required`, `service brake` or `emergency brake`. An acknowledgement ends the display unless
    `stays_when_acknowledged`, and is reported to `report_to` as `nid_textmessage`.
    """

    text: str | int
    start_m: float | None = None
    length: float = math.inf
    seconds: float = math.inf
    important: bool = False
    all_conditions: bool = False
    start_mode: str | None = None
    start_level: Level | None = None
    end_mode: str | None = None
    end_level: Level | None = None
    acknowledgement: str = "not required"
    stays_when_acknowledged: bool = False
    report_to: Rbc | None = None
    nid_textmessage: int | None = None


@dataclass(frozen=True, slots=True)
class ReversingLimits:
    """Reversing limits (packet 139): a train may reverse for `length` metres, at `kmh`."""

    length: float
    kmh: float


@dataclass(frozen=True, slots=True)
class LoopMarker:
    """An end-of-loop marker (packet 134). `start_m` and `length` are None where unknown.

    With `same_direction`, the loop's nominal direction is the group's.
    """

    nid_loop: int
    start_m: float | None
    length: float | None
    same_direction: bool
    spreading_code: int
