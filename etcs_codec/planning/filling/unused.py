"""The values of signals and routes that no telegram has a use for."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.planning.placing.sites import Notes
from etcs_codec.planning.project import Project
from etcs_codec.track.rails.signalling import LocatedSignal

_OF_AN_END = ("danger_point_m", "overlap_m", "release_speed_kmh")
_NO_END, _NO_INFILL = "no level 1 authority ends there", "only a main signal has infill"
_NO_LEVEL_1, _NO_TRACK = "it starts outside level 1", "the track ends there"


def note_unused(project: Project, ends: set[LocatedSignal], notes: Notes) -> None:
    """`ends` are the signals at which some authority ends."""
    for located in project.located_signals:
        for cause in (*_of_signal(located, ends), *_of_routes(project, located)):
            notes.add("unsent", "warning", "ES-AUTHORITY", cause, located.place)


def _of_signal(located: LocatedSignal, ends: set[LocatedSignal]) -> Iterator[str]:
    signal = located.signal
    for column in () if located in ends else _OF_AN_END:
        if getattr(signal, column) is not None:
            yield f"the {column} of {located} is not used: {_NO_END}"
    if signal.infill_m and not signal.is_main:
        yield f"the infill_m of {located} is not used: {_NO_INFILL}"


def _of_routes(project: Project, located: LocatedSignal) -> Iterator[str]:
    for block in project.signalling.table.get(located, ()):
        assert block.row is not None
        route = f"the route from {located} to {block.row.to_signal}"
        if not project.areas.has(1, located.place):
            for column in ("speed_kmh", "overlap_m"):
                if getattr(block.row, column):
                    yield f"the {column} of {route} is not used: {_NO_LEVEL_1}"
        elif block.row.overlap_m and block.end is None:
            yield f"the overlap_m of {route} is not used: {_NO_TRACK}"
