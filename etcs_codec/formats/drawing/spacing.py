"""The schematic axis: open line is shortened, and all else gets the room that its labels need."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import copysign, fsum, log1p
from typing import NamedTuple

from etcs_codec.formats.drawing.labels import line_width
from etcs_codec.formats.drawing.records import Band, Diagram, Mark
from etcs_codec.formats.drawing.shapes import box_of
from etcs_codec.formats.drawing.symbols import BALISE_PITCH, CHANGES, OBJECTS, SIGNALS, SYMBOLS
from etcs_codec.track.schematic.frames import interpolate
from etcs_codec.track.schematic.ways import TURN_M, Vertex

SLANT_WIDTH = 9
"""The width of a connection, for each row that it passes."""
_TURN_WIDTH = 8
_CLEAR = 1.2
_EMPTY_LINE_M = 100


class PaperSpacing(NamedTuple):
    """Each spot of a diagram, in rising order, and its millimetres from the left."""

    metres: list[float]
    millimetres: list[float]

    def x(self, at: float) -> float:
        return interpolate(self.metres, self.millimetres, at)

    def at(self, x: float) -> float:
        return interpolate(self.millimetres, self.metres, x)


class _Need(NamedTuple):
    """The room that something takes to the left and right of its spot."""

    at: float
    left: float
    right: float


def spacing_of(diagram: Diagram) -> PaperSpacing:
    rooms = [room for room in _rooms(diagram) if room[0] < room[1]]
    spots = {vertex.at for rail in diagram.rails for vertex in rail.path}
    spots |= {mark.at for mark in (*diagram.marks, *diagram.signals)}
    spots |= {spot.at for group in diagram.groups for spot in group.spots}
    spots |= {at for band in diagram.bands for at in (band.start, band.end)}
    metres = sorted(spots | {at for room in rooms for at in room[:2]}) or [0.0]
    metres += [metres[0] + _EMPTY_LINE_M] * (len(metres) == 1)
    index = {at: number for number, at in enumerate(metres)}
    gaps = [3 * log1p((end - start) / 40) for start, end in pairwise(metres)]
    # The narrowest first, since what they gain also counts for those around them.
    for start, end, width in sorted(rooms, key=lambda room: index[room[1]] - index[room[0]]):
        first, last = index[start], index[end]
        if (lack := width - fsum(gaps[first:last])) > 0:
            for n in range(first, last):
                gaps[n] += lack * (metres[n + 1] - metres[n]) / (end - start)
    return PaperSpacing(metres, [0, *accumulate(max(round(gap, 3), 0.001) for gap in gaps)])


def label_width(name: str, km: str) -> float:
    return max(line_width(name, "name"), line_width(km, "small"))


def band_width(band: Band) -> float:
    return max(line_width(band.name, "words"), line_width(band.km, "small")) + 2 * _CLEAR


def platform_words(platform: Band) -> str:
    return f"{platform.name} · {platform.km}"


def mark_reach(mark: Mark) -> tuple[float, float]:
    """How far a mark reaches with its label, behind its spot and ahead of it."""
    box, width = box_of(SYMBOLS[mark.kind]), label_width(mark.name, mark.km)
    if mark.kind in SIGNALS or mark.kind in OBJECTS:
        return -box.left, box.right + 0.8 + width
    if mark.kind in ("buffer", "open"):
        return 0, box.right + 0.8 + width
    return max(width / 2, box.right), max(width / 2, box.right)


def _rooms(diagram: Diagram) -> Iterator[tuple[float, float, float]]:
    """Two spots, and the least width between them."""
    for rail in diagram.rails:
        yield from _slopes(rail.path)
    for band in diagram.bands:
        yield band.start, band.end, band_width(band)
    for band in diagram.platforms:
        yield band.start, band.end, line_width(platform_words(band), "small") + _CLEAR
    lines: dict[tuple[object, ...], list[_Need]] = defaultdict(list)
    for line, need in _needs(diagram):
        lines[line].append(need)
    for needs in lines.values():
        widest: dict[float, _Need] = {}
        for need in sorted(needs):
            same = widest.get(need.at, need)
            widest[need.at] = _Need(need.at, max(need.left, same.left), max(need.right, same.right))
        for left, right in pairwise(widest.values()):
            yield left.at, right.at, left.right + right.left


def _slopes(path: Sequence[Vertex]) -> Iterator[tuple[float, float, float]]:
    """Room for a slant to be no steeper than usual, and for a turn to be round."""
    corners = zip(path, path[1:], path[2:], strict=False)
    turns = [(b.at, a.at) for a, b, c in corners if (b.at - a.at) * (c.at - b.at) < 0]
    for apex, before in turns:
        foot = round(apex + copysign(TURN_M, before - apex), 3)
        yield min(apex, foot), max(apex, foot), _TURN_WIDTH
    for one, other in map(sorted, pairwise(path)):
        rows = abs(one.row - other.row)
        if rows and not (turns and rows % 1):
            yield one.at, other.at, rows * SLANT_WIDTH


def _needs(diagram: Diagram) -> Iterator[tuple[tuple[object, ...], _Need]]:
    """The room needed on each line: a row's rail (0), below it (1) or above it (-1)."""
    half = BALISE_PITCH / 2
    for mark in (*diagram.signals, *diagram.marks):
        behind, ahead = (reach + _CLEAR / 2 for reach in mark_reach(mark))
        need = _Need(mark.at, *(behind, ahead)[:: mark.heading])
        if mark.kind in ("buffer", "open"):
            yield (mark.row, 0), need
        elif mark.kind in CHANGES:
            yield (mark.row, mark.heading), need if mark.name else _Need(mark.at, half, half)
            yield (mark.row, 0), _Need(mark.at, half, half)
        else:
            yield (mark.row, mark.heading), need
            yield (mark.row, 0), _Need(mark.at, 1, 1)
    for group in diagram.groups:
        spots = group.spots
        yield from (((spot.row, 0), _Need(spot.at, half, half)) for spot in spots)
        for balise in group.balises:
            if balise.extra and balise.at is not None:
                yield (balise.row, -group.heading), _Need(balise.at, 1, 1)
        width = label_width(group.name, group.balises[0].km) + _CLEAR
        reach = max((width - BALISE_PITCH * (len(spots) - 1)) / 2, half)
        for spot in (min(spots), max(spots)) if spots else ():
            left, right = (reach * (spot == end) for end in (min(spots), max(spots)))
            yield (spot.row, group.heading), _Need(spot.at, left, right)
    for rail in diagram.rails:
        if rail.is_level:
            start = rail.path[0]
            yield (start.row, 0), _Need(start.at, 0, line_width(rail.caption, "small") + 6)
            yield (start.row, 0), _Need(rail.path[-1].at, 0, 0)
            continue
        for end, inner in ((rail.path[0], rail.path[1]), (rail.path[-1], rail.path[-2])):
            sides = (0, SLANT_WIDTH / 2) if inner.at > end.at else (SLANT_WIDTH / 2, 0)
            yield (end.row, 1 if inner.row > end.row else -1), _Need(end.at, *sides)
    for lane in diagram.lanes:
        for band in lane.bands:
            sides = (2, band_width(band) + 2) if band.start == band.end else (0, 0)
            yield (lane.title, band.tier), _Need(band.start, *sides)
            yield (lane.title, band.tier), _Need(band.end, 0, 0)
