"""Where the train believes that it is, and how sure it can be (Subset-026 3.6.4)."""

from __future__ import annotations

from dataclasses import dataclass

from etcs_codec.errors import UsageError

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


class Position:
    """Turns locations, which are true distances from the start, into the train's own places.

    The two differ once a group lies elsewhere than its link says, for the train believes the link.
    """

    def __init__(self, odometry: Odometry) -> None:
        self._odometry = odometry
        self._shift = 0.0
        self.reference = 0.0
        """The place of the last relevant balise group."""
        self._accuracy: float = DEFAULT_ACCURACY

    def place(self, location: float) -> float:
        return round(location + self._shift, 6)

    def location(self, place: float) -> float:
        return round(place - self._shift, 6)

    def refer_to(self, location: float, place: float, accuracy: float) -> None:
        """Take the group found at `location` to lie at `place`, `accuracy` metres either way."""
        self._shift, self.reference, self._accuracy = place - location, place, accuracy

    def may_have_reached(self, place: float) -> float:
        """Where the train is when its maximum safe position reaches `place`."""
        return self._solve(place, 1)

    def surely_past(self, place: float) -> float:
        """Where the train is when its minimum safe position passes `place`."""
        return self._solve(place, -1)

    def _solve(self, place: float, sign: int) -> float:
        fixed, share = self._accuracy + self._odometry.metres, self._odometry.percent / 100
        run = (place - self.reference - sign * fixed) / (1 + sign * share)
        return round(self.reference + run, 6)
