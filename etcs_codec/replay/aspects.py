"""Which of its settings each group is in, once a route is set."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from etcs_codec.track.installation import (
    Installation,
    InstalledBalise,
    InstalledCase,
    InstalledGroup,
    InstalledSignal,
)
from etcs_codec.track.line import Mode
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.model import ZERO, Path

MODES: tuple[Mode, ...] = ("full", "on sight", "shunting")
"""The modes, in order of preference."""
_SAME_PLACE = Decimal("0.001")


def stop_of(group: InstalledGroup) -> InstalledCase | None:
    return next((setting for setting in group.settings if setting.aspect == "stop"), None)


class Encounter(NamedTuple):
    """A group that faces the train, with its origin `at` metres on, on a leg of the path."""

    group: InstalledGroup
    index_of_leg: int
    at: Decimal


class Aspects:
    """The groups that face a train on one path, and the signals that do.

    Round a ring or a reversing loop, the train may meet one several times.
    """

    def __init__(self, installation: Installation, path: Path) -> None:
        self._legs = path.legs
        self.signals: dict[InstalledSignal, list[Decimal]] = {}
        """How far on each signal is met."""
        for located in installation.placed_signals.along(path):
            if located.facing:
                self.signals.setdefault(located.item, []).append(located.at)
        self._encounters: dict[InstalledGroup, list[Encounter]] = {}
        for index, part in enumerate(path.parts()):
            # The run may start between a group's balises, or between the group and its signal.
            for met in installation.placed_groups.on(part._replace(start=part.origin)):
                if met.facing:
                    encounter = Encounter(met.item, index, met.at)
                    self._encounters.setdefault(met.item, []).append(encounter)

    def encounter(
        self, group: InstalledGroup, balise: InstalledBalise, at: Decimal
    ) -> Encounter | None:
        """The encounter in which a balise is passed `at` metres on; None if it faces away."""
        for encounter in self._encounters.get(group, ()):
            if balise.offset is None or abs(encounter.at + balise.offset - at) < _SAME_PLACE:
                return encounter
        return None

    def guard(self, signal: InstalledSignal) -> Encounter | None:
        """The last group to tell the aspect of a signal before the train first comes to it."""
        own = (group for group in self._encounters if group.signal is signal and stop_of(group))
        encounters = [encounter for group in own for encounter in self._encounters[group]]
        reached = min((at for at in self.signals.get(signal, ()) if at > 0), default=INFINITE)
        before = [encounter for encounter in encounters if encounter.at <= reached]
        return max(before or encounters, key=lambda encounter: encounter.at, default=None)

    def setting(
        self, encounter: Encounter, orders: Mapping[InstalledSignal, Mode | None]
    ) -> InstalledCase | None:
        """A group's case. `orders` has the signals that show a mode, or with None are closed.

        A group sends its longest route that keeps to the path and passes no such signal, in the
        best mode that has one. With none, it sends its stop.
        """
        group, index, origin = encounter
        modes = [orders[group.signal]] if group.signal and group.signal in orders else MODES
        ahead = (at - origin for s in orders if s is not group.signal for at in self.signals[s])
        room = min((distance for distance in ahead if distance >= 0), default=INFINITE)
        for mode in modes:
            own = [s for s in group.settings if s.mode == mode and self._fits(s, index, room)]
            if mode == "shunting" and group.signal not in orders:
                # A train route opens a shunting signal, but takes no authority to shunt from it.
                own = [setting for setting in own if setting.any_route] or own
            if own:
                return max(own, key=_length_then_straightness)
        return stop_of(group)

    def stops(self, encounter: Encounter, orders: Mapping[InstalledSignal, Mode | None]) -> bool:
        stop = stop_of(encounter.group)
        return stop is not None and self.setting(encounter, orders) is stop

    def _fits(self, setting: InstalledCase, index: int, room: Decimal) -> bool:
        if setting.route is None:
            return setting.any_route
        legs = setting.route.legs
        ahead = self._legs[index : index + len(legs)]
        return legs[: len(ahead)] == ahead and setting.route.length <= room + _SAME_PLACE


def _length_then_straightness(setting: InstalledCase) -> tuple[Decimal, int]:
    if setting.route is None:
        return ZERO, 0
    return setting.route.length, -sum(not leg.is_track for leg in setting.route.legs)
