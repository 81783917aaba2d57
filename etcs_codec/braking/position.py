"""The error in a train's position, which grows from the last group that it read (3.6.4.2)."""

from __future__ import annotations

import math

from etcs_codec.braking.arguments import number, require_rising, rows
from etcs_codec.braking.model import Model
from etcs_codec.braking.rails import Pairs


class PositionModel:
    """A train's position error. `groups` are (place, accuracy) in metres; None is Q_NVLOCACC.

    With no groups the position has no error. Before the first, it has that group's.
    """

    def __init__(self, model: Model, groups: Pairs) -> None:
        self._fixed_m = model.train.odometer_error_m
        self._rate = model.train.odometer_error_percent / 100
        self._groups = []
        for index, (place, stated) in enumerate(rows("groups", groups, "(place m, accuracy m)")):
            name = f"groups[{index}]"
            accuracy = model.values.Q_NVLOCACC if stated is None else number(name, stated, 0, 63)
            self._groups.append((number(name, place), accuracy))
        require_rising("groups", (place for place, _ in self._groups))

    def estimated_front(self, max_safe_front_m: float) -> float:
        """Where the train reckons that it is when its max safe front end first reaches a place."""
        for index, (place, accuracy) in enumerate(self._groups):
            run = max_safe_front_m - accuracy - self._fixed_m - place
            if run <= 0:
                return place if index else place + run
            front = place + run / (1 + self._rate)
            following = self._groups[index + 1][0] if index + 1 < len(self._groups) else math.inf
            if front < following:
                return front
        return max_safe_front_m

    def interval_at(self, place_m: float) -> float:
        """The confidence interval, no less than Subset-041 allows for (3.13.9.4.8.2)."""
        if not self._groups:
            return 0
        passed = [group for group in self._groups if group[0] < place_m] or self._groups[:1]
        place, accuracy = passed[-1]
        run = max(place_m - place, 0)
        return 2 * (accuracy + max(5 + 0.05 * run, self._fixed_m + self._rate * run))
