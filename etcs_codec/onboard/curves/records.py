"""The curves of an authority. Places are metres from the reference group, in the way of travel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from etcs_codec.braking.supervision import Limits
from etcs_codec.braking.train import Train
from etcs_codec.information.records import GradientStretch, SpeedStretch
from etcs_codec.phrases import phrase

END_OF_AUTHORITY: str = phrase("end of authority")
LIMIT_OF_AUTHORITY: str = phrase("limit of authority")
SPEED_REDUCTION: str = phrase("speed reduction")


@dataclass(frozen=True)
class Target:
    """A target. `approach_kmh` is the permitted speed where a train first meets its indication.

    `by_speed` gives the limits at rising speeds, from the target's own, that one among them.
    """

    kind: str
    place_m: float
    kmh: float
    approach_kmh: float
    by_speed: tuple[tuple[float, Limits], ...]

    @property
    def limits(self) -> Limits:
        return dict(self.by_speed)[self.approach_kmh]


@dataclass(frozen=True)
class Release:
    """The release speed, which is supervised from `start_m`. `source` says who set it.

    `highest_kmh` finds the most from which the train, tripped at the end of authority with no
    error in its position, stops by the supervised location.
    """

    kmh: float
    source: str
    start_m: float
    highest_kmh: Callable[[], float]


@dataclass(frozen=True)
class Curves:
    """An authority's curves.

    `ceiling` is the most restrictive speed profile, and `speeds` the line's, as it was sent.

    `groups` are (place, name) pairs. `notes` say what was assumed or left out.
    """

    title: str
    train: Train
    edition: str
    ceiling: tuple[SpeedStretch, ...]
    speeds: tuple[SpeedStretch, ...]
    gradients: tuple[GradientStretch, ...]
    reduced_adhesion: tuple[tuple[float, float], ...]
    groups: tuple[tuple[float, str], ...]
    targets: tuple[Target, ...]
    supervised_m: float | None
    release: Release | None
    notes: tuple[str, ...]
