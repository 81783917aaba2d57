"""A plan that has its groups but not its line, as another program may write one."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from etcs_codec.track.line import Line, Track
from etcs_codec.track.plan import Group


@dataclass(frozen=True)
class Outline:
    """A plan without its line: each balise's track and km, but no points, speeds or signals."""

    groups: tuple[Group, ...]

    def parallel_tracks(self) -> Line:
        """A line to lay the balises on: each track as long as them all, and joined to no other."""
        places = [balise.position_m for group in self.groups for balise in group.balises]
        low, high = min(places) - 1, max(places) + 1
        names = dict.fromkeys(group.track for group in self.groups)
        tracks = tuple(Track(name, low, high, speed_kmh=Decimal(0)) for name in names)
        return Line(tracks=tracks, signals=())
