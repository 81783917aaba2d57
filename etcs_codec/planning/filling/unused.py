"""The values of signals and routes that no telegram has a use for."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.planning.areas import inside
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.project import Project
from etcs_codec.track.rails.signalling import LocatedSignal

_OF_AN_END = ("danger_point_m", "overlap_m", "release_speed_kmh")
_NO_END, _NO_INFILL = (
    phrase("no level 1 authority ends there"),
    phrase("only a main signal has infill"),
)
_NO_LEVEL_1, _NO_TRACK = phrase("it lies outside level 1"), phrase("the track ends there")


def note_unused(project: Project, ends: set[LocatedSignal], notes: Notes) -> None:
    """Note the values that go unused. `ends` are the signals at which some authority ends."""
    for located in project.located_signals:
        for cause in (*_of_signal(located, ends), *_of_routes(project, located)):
            notes.add("unsent", "warning", "ES-AUTHORITY", cause, located.place)


def _of_signal(located: LocatedSignal, ends: set[LocatedSignal]) -> Iterator[str]:
    signal = located.signal
    for column in () if located in ends else _OF_AN_END:
        if getattr(signal, column) is not None:
            yield phrase(
                "the {column} of {what} is not used: {why}",
                column=column,
                what=located,
                why=_NO_END,
            )
    if signal.infill_m and not signal.is_main:
        yield phrase(
            "the {column} of {what} is not used: {why}",
            column="infill_m",
            what=located,
            why=_NO_INFILL,
        )


def _of_routes(project: Project, located: LocatedSignal) -> Iterator[str]:
    for block in project.signalling.table.get(located, ()):
        assert block.row is not None
        route = phrase("the route from {signal} to {end}", signal=located, end=block.row.to_signal)
        if not any(any(inside(part, project.areas.level_1)) for part in block.path.parts()):
            for column in ("speed_kmh", "overlap_m"):
                if getattr(block.row, column):
                    yield phrase(
                        "the {column} of {what} is not used: {why}",
                        column=column,
                        what=route,
                        why=_NO_LEVEL_1,
                    )
        elif block.row.overlap_m and block.end is None:
            yield phrase(
                "the {column} of {what} is not used: {why}",
                column="overlap_m",
                what=route,
                why=_NO_TRACK,
            )
