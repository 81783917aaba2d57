"""The on-board unit, as programs drive it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from etcs_codec.braking.arguments import number
from etcs_codec.braking.train import Train
from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.errors import UsageError
from etcs_codec.information.records import NationalValues
from etcs_codec.language.versions import system_versions
from etcs_codec.onboard import balises, radio
from etcs_codec.onboard.events import Event
from etcs_codec.onboard.memory import DEFAULT_VALUES, Memory, Tripped
from etcs_codec.onboard.messages import ReceivedMessage
from etcs_codec.onboard.modes import LEVELS, MODE_NAMES, SUPERVISED
from etcs_codec.onboard.odometry import Odometry, Reference
from etcs_codec.onboard.passages import Passed
from etcs_codec.onboard.speeds import OnboardTrainData
from etcs_codec.onboard.state import State
from etcs_codec.onboard.supervision import advance, settle

_Input = TypeVar("_Input")
_LATEST_S = 1e11
_TRUE_ODOMETER = Odometry(0, 1)


class Unit:
    """An on-board unit that listens: it holds what Subset-026 says that a train holds.

    It starts at `location_m` and at 0 s, with its antenna at its front. Without a `train` it has
    no top speed, and no length but `length_m`. `version` is the newest system version that it
    knows, and `levels` are those that it is fitted for. `categories` may name `passenger`,
    `freight P` or `freight G`, in place of the train's brake position, and an axle load category.
    """

    def __init__(
        self,
        train: Train | None = None,
        odometry: Odometry = _TRUE_ODOMETER,
        version: str = "2.1",
        *,
        level: str = "1",
        mode: str = "SR",
        levels: Iterable[str] = ("0", "1", "2", "3"),
        location_m: float = 0,
        length_m: float | None = None,
        cant_deficiency_mm: float = 0,
        categories: Iterable[str] = (),
        national_values: NationalValues | None = None,
    ) -> None:
        if train is not None and not isinstance(train, Train):
            raise UsageError(f"train: {train!r} is not a braking.Train")
        if not isinstance(odometry, Odometry):
            raise UsageError(f"odometry: {odometry!r} is not an onboard.Odometry")
        _require_one_of("version", version, system_versions())
        fitted = tuple(_require_one_of("levels", each, LEVELS) for each in levels)
        cant = number("cant_deficiency_mm", cant_deficiency_mm, 0, 1000)
        at, values = number("location_m", location_m), national_values or DEFAULT_VALUES
        data = OnboardTrainData.of(train, cant, categories)
        if length_m is not None:
            data = data._replace(length=number("length_m", length_m, 0, 4095))
        self._memory = Memory(
            data,
            int(version[0]),
            fitted,
            Reference(odometry, None, at, values.Q_NVLOCACC),
            at,
            values=values,
        )
        self.select(mode, level)

    @property
    def state(self) -> State:
        """What the unit holds now."""
        return State(self._memory.copy())

    def copy(self) -> Unit:
        """A unit in the same state, which goes on by itself. It costs almost nothing."""
        twin = object.__new__(Unit)
        twin._memory = self._memory.copy()
        return twin

    __copy__ = copy

    def move(self, location_m: float, time_s: float | None = None) -> list[Event]:
        """Run to this location, steadily since the last call. The same location is a wait.

        Without `time_s` no time passes. Raises `UsageError` for an earlier location or time.
        """
        memory = self._memory
        to_m, to_s = number("location_m", location_m), memory.time
        if to_m < memory.at:
            raise UsageError(f"location_m: {to_m:g} lies behind the train, at {memory.at:g} m")
        if time_s is not None:
            to_s = number("time_s", time_s, 0, _LATEST_S)
            if to_s < memory.time:
                raise UsageError(f"time_s: {to_s:g} is before the unit's time, {memory.time:g} s")
            memory.timed = True
        advance(memory, to_m, to_s, stands=to_m == memory.at and to_s > memory.time)
        return self._events()

    def receive(self, message: Telegram | RadioMessage) -> list[Event]:
        """Take a balise's telegram or a radio message, where the unit stands.

        A group is judged at its last balise, or once no more of its balises can come.
        """
        if isinstance(message, Telegram):
            return self._do(balises.hear, message)
        if isinstance(message, RadioMessage):
            return self._do(radio.receive, message)
        kind = type(message).__name__
        raise UsageError(f"a unit receives a decoded telegram or radio message, not a {kind}")

    def receive_group(
        self, message: ReceivedMessage, reference_m: float | None = None
    ) -> list[Event]:
        """Take a whole group at once. Its location reference is at `reference_m`, or else here."""
        at = self._memory.at if reference_m is None else number("reference_m", reference_m)
        return self._do(balises.pass_group, Passed(message, at, True, self._memory.time))

    def select(self, mode: str, level: str | None = None) -> list[Event]:
        """Take a mode that needs no authority, and a level, as by the driver's choice."""
        _require_one_of("mode", mode, [name for name in MODE_NAMES if name not in SUPERVISED])
        memory = self._memory
        if level not in (None, memory.level):
            memory.level = _require_one_of("level", level, LEVELS)
            memory.log("level", f"level {level}")
        return self._do(Memory.enter, mode)

    def _next_change_m(self) -> float:
        """The next location at which anything happens to a train that runs on."""
        if self._memory.due[0] <= self._memory.at:
            settle(self._memory)
        return self._memory.due[0]

    def _do(self, action: Callable[[Memory, _Input], object], given: _Input) -> list[Event]:
        try:  # noqa: SIM105
            action(self._memory, given)
        except Tripped:
            pass
        settle(self._memory)
        return self._events()

    def _events(self) -> list[Event]:
        events, self._memory.events = self._memory.events, []
        return events


def _require_one_of(name: str, value: object, known: Sequence[str]) -> str:
    if value not in known:
        raise UsageError(f"{name}: {value!r} is not one of {', '.join(known)}")
    return str(value)
