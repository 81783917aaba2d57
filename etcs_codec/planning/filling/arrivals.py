"""What a signal's group repeats, as far as the signal, of the routes that end there.

Its speed profile and its authority replace the stored ones from the group on (Subset-026 3.7.3.1,
3.8.5.1), and it cannot tell by which route a train has come.
"""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.routes import Routes
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.model import ZERO
from etcs_codec.track.spans import Span

_AT_THE_SIGNAL_M = 50
"""A group that lies no further from its signal counts as at it: it holds back no route for the
sake of another, and ends On Sight."""


class Arrival(NamedTuple):
    """What holds from a group on: a route's speed, if any, and how far On Sight goes on."""

    limits: tuple[Span, ...] = ()
    on_sight_m: Decimal = ZERO


def arrival_at(group: GroupLocation, routes: Routes, notes: Notes) -> Arrival:
    """What a group repeats: nothing, unless it is a main signal's on a line with a route table."""
    located = group.faced.own_signal
    rows = [block.row for block in routes.passing(group.place) if block.end == located]
    if not located or not rows:
        return Arrival()
    is_far = group.signal_m > _AT_THE_SIGNAL_M
    speeds = [(row and row.speed_kmh) or INFINITE for row in rows]
    kmh = min(speeds) if is_far else max(speeds)
    if kmh < max(speeds):
        cause = phrase(
            "every train has the slowest route's {speed} km/h from this group to {signal}:"
            " lay the group within {metres} m of it, or move that speed to the speeds sheet",
            speed=f"{kmh:f}",
            signal=located,
            metres=_AT_THE_SIGNAL_M,
        )
        notes.add("collision", "warning", "ES-AUTHORITY", cause, group)
    on_sight = [is_far and row is not None and row.mode == "on sight" for row in rows]
    if any(on_sight) and not all(on_sight):
        cause = phrase(
            "On Sight ends at this group, and not at {signal}: lay it within {metres} m of that",
            signal=located,
            metres=_AT_THE_SIGNAL_M,
        )
        notes.add("collision", "warning", "ES-AUTHORITY", cause, group)
    limits = (Span(ZERO, group.signal_m, kmh),) if kmh < INFINITE else ()
    return Arrival(limits, group.signal_m if all(on_sight) else ZERO)
