"""The symbols, each about its spot on a track, as it looks when it faces right.

A signal then stands below the track: to the right of its train.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import copysign, hypot

from etcs_codec.formats.drawing.line_lanes import condition_words
from etcs_codec.formats.drawing.line_tracks import signal_words
from etcs_codec.formats.drawing.records import Diagram
from etcs_codec.formats.drawing.shapes import Box, Circle, Figure, PaperPoint, Polyline
from etcs_codec.formats.wording.catalogue import Wording

BALISE_PITCH = 2.8
FORK_LENGTH = 2.2
CHANGES = ("add", "move", "reprogram", "move and reprogram", "remove")
_HEAD_X, _HEAD_Y = 2.6, 3.8


def _line(*points: PaperPoint, pen: str = "line") -> Polyline:
    return Polyline(points, pen)


def _area(*points: PaperPoint, pen: str) -> Polyline:
    return Polyline(points, pen, True)


def _signal(*head: Figure) -> list[Figure]:
    mast = _line((0, 0), (0, _HEAD_Y), (_HEAD_X, _HEAD_Y))
    return [mast, *(figure.moved(_HEAD_X, _HEAD_Y) for figure in head)]


def _located(*top: Figure) -> list[Figure]:
    """The symbol of what stands beside the track. It is turned round when drawn above it."""
    return [_line((0, 0), (0, 2.6), pen="thin"), *(figure.moved(0, 3.7) for figure in top)]


def _framed(*sign: Figure) -> list[Figure]:
    return [Box(-1.4, -2.2, 1.4, 2.2).outline("change"), *(f.moved(0, 5) for f in sign)]


_CROSS = [_line((-1, -1), (1, 1)), _line((-1, 1), (1, -1))]
_SQUARE = Box(-1.1, -1.1, 1.1, 1.1)
_DELTA = (0, 1), (1, -0.8), (-1, -0.8)
SIGNALS: dict[str, list[Figure]] = {
    "distant": _signal(_area((-1.3, 0), (0, -1.3), (1.3, 0), (0, 1.3), pen="yellow")),
    "entry": _signal(Circle(0, 0, 1.05, "solid")),
    "exit": _signal(Circle(0, 0, 1.05, "hollow"), Circle(0, 0, 0.4, "solid")),
    "block": _signal(Circle(0, 0, 1.05, "hollow")),
    "shunting": _signal(_area((-0.9, -1), (1.1, 0), (-0.9, 1), pen="hollow")),
    "marker": _signal(
        _SQUARE.outline("blue"), _area((0, -0.9), (0.8, 0.7), (-0.8, 0.7), pen="yellow")
    ),
    "other": _signal(Circle(0, 0, 0.8, "grey")),
}
OBJECTS: dict[str, list[Figure]] = {
    "station": [Box(-1.5, -1, 1.5, 1).outline("solid")],
    "platform": [Box(-1.5, -0.7, 1.5, 0.7).outline("object")],
    "building": [_SQUARE.outline("grey")],
    "mast": [Circle(0, 0, 1, "hollow"), _line((-1, 0), (1, 0)), _line((0, -1), (0, 1))],
    "substation": [
        _SQUARE.outline("hollow"),
        _line((0.4, -0.8), (-0.4, 0.1), (0.4, -0.1), (-0.4, 0.8)),
    ],
    "level crossing": [figure._replace(pen="thick") for figure in _CROSS],
    "ASFA beacon": [Box(-1.1, -0.6, 1.1, 0.6).outline("hollow"), _line((-1.1, 0.6), (1.1, -0.6))],
    "detection limit": [Circle(-0.6, 0, 0.4, "solid"), Circle(0.6, 0, 0.4, "solid")],
}
"""The symbols of objects in a lane, each about its own middle."""
SYMBOLS: dict[str, list[Figure]] = {
    **SIGNALS,
    **{kind: _located(*figures) for kind, figures in OBJECTS.items()},
    "buffer": [_line((0.9, -1.3), (0, -1.3), (0, 1.3), (0.9, 1.3), pen="thick")],
    "open": [_line((x, -1.1), (x + 1.2, 0), (x, 1.1), pen="thick") for x in (-1, 0.2)],
    "toe": [Circle(0, 0, 0.4, "solid")],
    "jump": [_line((x + 0.5, -1.5), (x - 0.5, 1.5), pen="alert") for x in (-0.4, 0.4)],
    "crossing": [Circle(0, 0, 1.3, "alert")],
    "fixed": [Box(-1.1, -1.4, 1.1, 1.4).outline("plain")],
    "switchable": [_area((-1.1, -1.8), (1.3, 0), (-1.1, 1.8), pen="plain")],
    "extra": [
        _line((-0.7, -2.9), (0.7, -2.9), pen="alert"),
        _line((0, -3.6), (0, -2.2), pen="alert"),
    ],
    "add": _framed(_area(*_DELTA, pen="changed")),
    "reprogram": _framed(_area(*_DELTA, pen="change")),
    "move": _framed(_area((-1.2, 0), (0, -0.7), (1.2, 0), (0, 0.7), pen="changed")),
    "move and reprogram": _framed(
        _area((0, 1.6), (1.5, -1.1), (-1.5, -1.1), pen="change"),
        _area((-0.8, -0.3), (0, -0.8), (0.8, -0.3), (0, 0.2), pen="changed"),
    ),
    "remove": [figure._replace(pen="change") for figure in _CROSS],
}


def fork_symbol(toe: PaperPoint, onward: PaperPoint) -> Polyline:
    """The filled angle of a set of points. Two of them, tip to tip, are a slip."""
    (x, y), dx, dy = toe, onward[0] - toe[0], onward[1] - toe[1]
    share = FORK_LENGTH / max(hypot(dx, dy), 0.001)
    ends = (x + share * dx, y + share * dy), (x + copysign(FORK_LENGTH, dx), y)
    return _area(toe, *ends, pen="solid")


def condition_symbol(kind: str, left: float, right: float, y: float) -> list[Figure]:
    """What a structure looks like on its track."""
    if kind == "tunnel":
        return [Box(left, y - 1.9, right, y + 1.9).outline("tunnel")]
    if kind == "neutral":
        ends = (_line((x, y - 1.4), (x, y + 1.4), pen="dead") for x in (left, right))
        return [_line((left, y + 0.8), (right, y + 0.8), pen="dead"), *ends]
    edge = [(left - 0.6, 1.9), (left, 1.2), (right, 1.2), (right + 0.6, 1.9)]
    return [Polyline([(x, y + side * dy) for x, dy in edge], "bridge") for side in (-1, 1)]


def legend(diagram: Diagram, say: Wording) -> Iterator[tuple[str, list[Figure]]]:
    """The words and a sample of each symbol that the diagram has, but for balises."""
    rail = _line((-3, 0), (3, 0), pen="side")
    kinds = {mark.kind for mark in (*diagram.signals, *diagram.marks)}
    kinds |= {rail.kind for rail in diagram.rails}
    kinds |= {band.kind for band in diagram.bands if band.over or band.start == band.end}
    for kind in (kind for kind in SIGNALS if kind in kinds):
        head = (figure.moved(-2, -_HEAD_Y) for figure in SIGNALS[kind][1:])
        yield signal_words(kind, say), [_line((-2, -1.5), (-2, 0), (_HEAD_X - 2, 0)), *head]
    if any(diagram.forks()):
        ends = (-1.5, 0), (0.8, -2.6)
        fork = [rail, _line(*ends, pen="side"), fork_symbol(*ends)]
        yield say("points"), [figure.moved(0, 1.2) for figure in fork]
    for kind, words in (("siding", say("siding")), ("return", say("ends that are one spot"))):
        if kind in kinds:
            yield words, [rail._replace(pen=kind)]
    for kind, words in (("buffer", say("buffer stop")), ("open", say("open end"))):
        if kind in kinds:
            yield words, [_line((-3, 0), (0, 0), pen="side"), *SYMBOLS[kind]]
    for kind, words in (("jump", say("km jump")), ("crossing", say("crossing with no connection"))):
        if kind in kinds:
            yield words, [rail, *SYMBOLS[kind]]
    for kind in (kind for kind in ("tunnel", "viaduct", "neutral") if kind in kinds):
        yield condition_words(kind, say), [*condition_symbol(kind, -2, 2, 0), rail]
    spots = {mark.kind for mark in diagram.marks}
    spots |= {band.kind for band in diagram.bands if band.start == band.end}
    spots |= {band.kind for band in diagram.platforms}
    yield from ((say(kind), OBJECTS[kind]) for kind in OBJECTS if kind in spots)
    for kind in (kind for kind in CHANGES if kind in kinds):
        sample = (
            SYMBOLS[kind] if kind == "remove" else [f.moved(0, 5, -1) for f in SYMBOLS[kind][1:]]
        )
        yield change_words(kind, say), sample


def change_words(action: str, say: Wording) -> str:
    return {
        "add": say("new"),
        "move": say("moved"),
        "reprogram": say("reprogrammed"),
        "move and reprogram": say("moved and reprogrammed"),
        "remove": say("removed"),
    }[action]
