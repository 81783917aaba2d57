"""Where the train believes that it is, and how sure it can be (Subset-026 3.6.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from etcs_codec.errors import UsageError
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import GroupId


@dataclass(frozen=True)
class Odometry:
    """The error that the train allows its odometer: `metres` plus `percent` of the distance run.

    The default is a good odometer, whose narrow windows are the harder test of a design.
    Subset-041 allows up to `Odometry(5, 5)`.
    """

    metres: float = 1
    percent: float = 1

    def __post_init__(self) -> None:
        if not (0 <= self.metres <= 1000 and 0 <= self.percent <= 50):
            raise UsageError("the odometry error must be 0 to 1000 m, plus 0 to 50 %")

    def __str__(self) -> str:
        return f"{self.metres:g} m + {self.percent:g} %"


class Reference(NamedTuple):
    """A relevant balise group: where it was found, and its accuracy in metres either way.

    `direction` is that in which it was passed, if known. Before the first group, `group` is None.
    """

    odometry: Odometry
    group: GroupId | None
    location: float
    accuracy: float
    direction: Direction | None = None

    def confidence_m(self, at: float) -> float:
        """The confidence interval: how far either safe front end lies from the estimated `at`."""
        run = abs(at - self.location)
        return self.accuracy + self.odometry.metres + run * self.odometry.percent / 100

    def may_have_reached(self, location: float) -> float:
        """Where the train is when its max safe front end reaches `location`."""
        return self._solve(location, 1)

    def surely_past(self, location: float) -> float:
        """Where the train is when its min safe front end reaches `location`."""
        return self._solve(location, -1)

    def _solve(self, location: float, sign: int) -> float:
        fixed, share = self.accuracy + self.odometry.metres, self.odometry.percent / 100
        run = (location - self.location - sign * fixed) / (1 + sign * share)
        return round(self.location + run, 6)


def just_after(location: float) -> float:
    """The first place beyond a limit, for a train right at the limit has not passed it."""
    return math.nextafter(location, math.inf)
