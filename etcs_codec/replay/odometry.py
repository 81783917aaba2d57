"""Where the train believes that it is, and how sure it can be (Subset-026 3.6.4)."""

from __future__ import annotations

from dataclasses import dataclass

from etcs_codec.errors import UsageError
from etcs_codec.information.identity import GroupId

DEFAULT_ACCURACY = 12
"""Metres: the location accuracy of a group that no link announced (A.3.2)."""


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


@dataclass(frozen=True)
class LastGroup:
    """The last relevant balise group: where it was found, and its accuracy in metres either way."""

    odometry: Odometry
    group: GroupId | None = None
    location: float = 0.0
    accuracy: float = DEFAULT_ACCURACY

    def may_have_reached(self, location: float) -> float:
        """Where the train is when its maximum safe position reaches `location`."""
        return self._solve(location, 1)

    def surely_past(self, location: float) -> float:
        """Where the train is when its minimum safe position passes `location`."""
        return self._solve(location, -1)

    def _solve(self, location: float, sign: int) -> float:
        fixed, share = self.accuracy + self.odometry.metres, self.odometry.percent / 100
        run = (location - self.location - sign * fixed) / (1 + sign * share)
        return round(self.location + run, 6)
