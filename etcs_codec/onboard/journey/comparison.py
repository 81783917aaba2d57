"""Holding the mode and level that a train reports against the unit's own."""

from __future__ import annotations

import math
from contextlib import suppress

from etcs_codec.onboard.evaluation import change_level
from etcs_codec.onboard.journey.records import TrainReport
from etcs_codec.onboard.memory import Memory, Transition, Tripped
from etcs_codec.onboard.modes import MODE_NAMES, RADIO_LEVELS, SUPERVISED

_DRIVERS_MODES = ("SB", "SR", "PT")
_DELAY_S = 1.5
"""How long after the unit a real one may take a mode or a level."""


class ReportComparison:
    """Tells each difference once, and follows the train where the log cannot show the cause."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._reported: dict[str, str | None] = {"mode": None, "level": None}
        self._told: dict[str, tuple[str, str] | None] = {"mode": None, "level": None}
        self._before = self._own = {"mode": memory.mode, "level": memory.level}
        self._changed_s = -math.inf

    @property
    def is_tripped(self) -> bool:
        """Whether the train's last word is that it is in Trip or Post Trip."""
        return self._reported["mode"] in ("TR", "PT")

    def before(self, report: TrainReport) -> None:
        """Take what the driver chose, and at the first report whatever needs no authority."""
        memory, mode = self._memory, report.mode
        is_unknown = self._reported["level"] is None and not memory.hears_balises
        if is_unknown and report.level and report.level != memory.level:
            memory.log("recorded", f"the train is in level {report.level}")
            self._take_level(report.level)
        is_first = self._reported["mode"] is None and memory.stored.authority is None
        if mode and mode not in (memory.mode, self._reported["mode"]) and _is_free(mode):
            is_chosen = mode in _DRIVERS_MODES and memory.mode not in SUPERVISED
            if is_first or is_chosen:
                memory.log("recorded", f"the train is in {MODE_NAMES.get(mode, mode)}")
                self._take_mode(mode)
        self._before = {"mode": memory.mode, "level": memory.level}

    def after(self, report: TrainReport) -> None:
        """Compare a report, which may show the state before its own message or after it."""
        memory, mode, level = self._memory, report.mode, report.level
        self.note_changes()
        if level and level not in (memory.level, self._reported["level"]):
            # Without balises, the log cannot show the order to change level.
            if memory.hears_balises:
                self._tell("level", level, follows=True)
            self._take_level(level)
        if mode and _is_free(mode) and mode not in (memory.mode, self._reported["mode"]):
            is_stale = self._reported["mode"] is None and mode == self._before["mode"]
            if not is_stale and (mode in MODE_NAMES or memory.mode != "SB"):
                self._tell("mode", mode, follows=True)
                self._take_mode(mode)
        self._reported = {
            "mode": mode or self._reported["mode"],
            "level": level or self._reported["level"],
        }
        self._compare(is_final=False)

    def note_changes(self) -> None:
        own = {"mode": self._memory.mode, "level": self._memory.level}
        if own != self._own:
            self._own, self._changed_s = own, self._memory.time

    def _compare(self, *, is_final: bool) -> None:
        memory = self._memory
        own = {"mode": memory.mode, "level": memory.level}
        is_recent = memory.timed and memory.time - self._changed_s < _DELAY_S
        for what, reported in self._reported.items():
            if reported is None or _as_modelled(what, reported) == own[what]:
                self._told[what] = None
            elif reported == self._before[what] or (is_recent and not is_final):
                continue
            elif self._told[what] != (reported, own[what]):
                self._tell(what, reported, follows=False)

    def finish(self) -> None:
        """Tell a difference that the log's end leaves no time to resolve."""
        self.note_changes()
        if self._own == self._before:
            self._compare(is_final=True)

    def _tell(self, what: str, reported: str, *, follows: bool) -> None:
        own = self._memory.mode if what == "mode" else self._memory.level
        self._told[what] = reported, own
        text = f"the recorded {what} is {reported}, where the unit has {own}"
        self._memory.log("difference", text + "; the unit follows the record" * follows)

    def _take_mode(self, mode: str) -> None:
        self._memory.enter(_as_modelled("mode", mode))
        self._memory.brake = None

    def _take_level(self, level: str) -> None:
        memory = self._memory
        if level in RADIO_LEVELS and level not in memory.fitted:
            memory.fitted += RADIO_LEVELS
        order = memory.transition
        memory.transition = Transition((level,), memory.at, order.buffer if order else ())
        with suppress(Tripped):
            change_level(memory)


def _as_modelled(what: str, reported: str) -> str:
    """A reported mode or level as the unit knows it: Stand By for a mode that it lacks."""
    if what == "level" or reported in MODE_NAMES:
        return reported
    return "FS" if reported == "AD" else "SB"


def _is_free(mode: str) -> bool:
    """Whether a train can be in this mode without an authority."""
    return _as_modelled("mode", mode) not in SUPERVISED
