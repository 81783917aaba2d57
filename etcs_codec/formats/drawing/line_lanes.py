"""A line's objects, structures, speeds, gradients and levels, as bands and marks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from etcs_codec.formats.drawing.line_tracks import LineTracks, tracks_text
from etcs_codec.formats.drawing.records import Band, Lane, Mark, km_text
from etcs_codec.formats.drawing.tracks import extent
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.line import (
    Condition,
    Gradient,
    Landmark,
    LevelArea,
    SpeedLimit,
    TemporaryRestriction,
    sign,
)
from etcs_codec.track.rails.chainage import Chainage, Misplaced
from etcs_codec.track.rails.rows import Ranged
from etcs_codec.track.schematic.lengths import Length
from etcs_codec.track.schematic.ways import Vertex


class LineLanes:
    def __init__(self, tracks: LineTracks, level: int) -> None:
        self._tracks, self._line, self._say, self._level = tracks, tracks.line, tracks.say, level
        self._rows, self._frames = tracks.railway.network.rows, tracks.schematic.frames
        self._lengths: dict[Chainage, list[Length]] = defaultdict(list)
        for lengths in tracks.schematic.bars.values():
            for length in lengths:
                self._lengths[length.piece.chainage].append(length)
        self._extents = {
            chainage: (min(each.low for each in own), max(each.high for each in own))
            for chainage, own in self._lengths.items()
        }

    def lanes(self) -> list[Lane]:
        say, line = self._say, self._line
        objects = [each for each in line.objects if not _is_on_track(each)]
        stations = [each for each in objects if each.kind == "station"]
        others = [each for each in objects if each.kind != "station"]
        general = [each for each in line.gradients if not each.tracks]
        own = [each for each in line.gradients if each.tracks]
        lanes = [
            Lane(say("Stations"), [band for each in stations for band in self._object(each)]),
            Lane(say("Objects"), [band for each in others for band in self._object(each)]),
            Lane(say("Structures"), [b for each in line.conditions for b in self._condition(each)]),
            Lane(say("Speed limit"), [band for each in line.speeds for band in self._speed(each)]),
            Lane(
                say("Temporary"), [b for each in line.restrictions for b in self._restriction(each)]
            ),
            Lane(say("Gradient ‰"), [band for each in general for band in self._gradient(each)]),
            Lane(say("Own gradient"), [band for each in own for band in self._gradient(each)]),
            Lane(say("Level"), list(self._levels())),
        ]
        return [lane for lane in lanes if lane.bands]

    def platforms(self) -> list[Band]:
        long = (each for each in self._line.objects if _is_on_track(each) and _is_long(each))
        return [band for each in long for band in self._object(each)]

    def marks(self) -> Iterator[Mark]:
        for each in self._line.objects:
            if _is_on_track(each) and not _is_long(each):
                spot = each.track, each.position_m, "nominal", each.occurrence
                place = self._tracks.railway.network.place(*spot)  # type: ignore[arg-type]
                detail = f"{self._say(each.kind)}, {tracks_text((each.track,), self._say)}"
                mark = self._tracks.mark(each.name, each.kind, place, detail)
                yield replace(mark, heading=-1 if each.kind != "ASFA beacon" else 1)

    def _bands(self, row: Ranged, name: str, kind: str, words: str = "") -> Iterator[Band]:
        """A row's bands: one for each axis that it is on, as far as that has track."""
        say, tracks = self._say, getattr(row, "tracks", ())
        ends = km_text(row.from_m, row.from_occurrence), km_text(row.to_m, row.to_occurrence)
        on_axes: dict[str, dict[Chainage, list[float]]] = defaultdict(dict)
        for chainage, runs in self._rows.ranges(row).items():
            if chainage in self._frames:
                start, end = sorted(map(self._frames[chainage].at, runs))
                low, high = self._extents[chainage]
                if max(start, low) < min(end, high):
                    on_axes[chainage.axis][chainage] = [max(start, low), min(end, high)]
        for axis, spans in on_axes.items():
            where = [tracks_text(tracks, say)] if tracks else self._axis(axis)
            way = self._frames[next(iter(spans))].way
            start, end = min(s[0] for s in spans.values()), max(s[1] for s in spans.values())
            detail = ", ".join([f"{words or name}: {extent(*ends, say)}", *where])
            band = Band(" · ".join([name, *where]), kind, start, end, "–".join(ends[::way]), detail)
            band.where = "".join(where)
            if isinstance(row, Condition):
                band.over = self._over(spans, tracks)
            if isinstance(row, Gradient):
                band.rise = float(row.permille) * way
            if isinstance(row, SpeedLimit) and row.direction != "both":
                band.name += " →" if sign(row.direction) == way else " ←"
            yield band

    def _axis(self, axis: str) -> list[str]:
        return [axis] if self._tracks.has_axes and axis else []

    def _over(
        self, spans: dict[Chainage, list[float]], tracks: Sequence[str]
    ) -> list[tuple[Vertex, Vertex]]:
        over: list[tuple[Vertex, Vertex]] = []
        for chainage, (start, end) in spans.items():
            last = None
            for length in self._lengths[chainage]:
                if length.low < end and start < length.high:
                    if tracks and length.piece.track not in tracks:
                        continue
                    left = Vertex(max(start, length.low), length.bar.row)
                    if last is length.bar and left.at - over[-1][1].at < 1:
                        left = over.pop()[0]
                    over.append((left, Vertex(min(end, length.high), left.row)))
                    last = length.bar
        return over

    def _condition(self, row: Condition) -> Iterator[Band]:
        words = condition_words(row.kind, self._say)
        return self._bands(row, row.name or words, row.kind, f"{words} {row.name}".strip())

    def _speed(self, row: SpeedLimit) -> Iterator[Band]:
        say = self._say
        name = f"{row.speed_kmh:f} km/h" + (f" {say(row.category)}" * bool(row.category))
        only = say("{direction} only", direction=say(row.direction))
        return self._bands(row, name, "speed", "" if row.direction == "both" else f"{name}, {only}")

    def _restriction(self, row: TemporaryRestriction) -> Iterator[Band]:
        name = f"{row.name}: {row.speed_kmh:f} km/h"
        only = self._say("{direction} only", direction=self._say(row.direction))
        return self._bands(row, name, "speed", "" if row.direction == "both" else f"{name}, {only}")

    def _gradient(self, row: Gradient) -> Iterator[Band]:
        say = self._say
        value = f"{row.permille:+f}".replace("-", "−") if row.permille else "0"
        return self._bands(row, value, "slope", say("{value} ‰ as km rises", value=value))

    def _levels(self) -> Iterator[Band]:
        """The line's level areas, with the plan's own level wherever they are silent."""
        for axis in self._rows.axes:
            own = [r for r in self._line.levels if self._rows.axes_for(r.axis, ()) == [axis]]
            areas = (band for row in own for band in self._bands(row, *self._level_of(row)))
            extents = [ends for chainage, ends in self._extents.items() if chainage.axis == axis]
            reached, last = min(low for low, _ in extents), max(high for _, high in extents)
            name, kind = self._level_of(LevelArea(Decimal(0), Decimal(0), (str(self._level),)))
            name = " · ".join([name, *self._axis(axis)] if self._line.levels else [name])
            if not self._line.levels:
                if axis == self._rows.axes[0]:
                    ends = [end for each in self._extents.values() for end in each]
                    yield Band(name, kind, min(ends), max(ends), "", name)
                continue
            for band in sorted(areas, key=lambda band: band.start):
                if reached < band.start:
                    yield Band(name, kind, reached, band.start, "", name)
                yield band
                reached = max(reached, band.end)
            if reached < last:
                yield Band(name, kind, reached, last, "", name)

    def _level_of(self, area: LevelArea) -> tuple[str, str]:
        say = self._say
        name = ", ".join(say("Level {n}", n=n) if n.isdecimal() else n for n in area.levels)
        name += "" if area.rbc is None else f" (RBC {area.rbc})"
        return name, f"level{area.levels[0]}" if area.levels[0] in ("1", "2") else "unfitted"

    def _object(self, row: Landmark) -> Iterator[Band]:
        words = f"{self._say(row.kind)} {row.name}".strip()
        name, tracks = row.name or self._say(row.kind), (row.track,) * bool(row.track)
        if _is_long(row):
            assert row.to_m is not None
            twice = {"from_occurrence": row.occurrence, "to_occurrence": row.to_occurrence}
            # It covers track as a tunnel does.
            like = Condition("", "tunnel", row.position_m, row.to_m, tracks, axis=row.axis, **twice)
            yield from self._bands(like, name, row.kind, words)
            return
        axes, km = self._rows.axes_for(row.axis, tracks), km_text(row.position_m, row.occurrence)
        chainage = next(chainage for chainage in self._frames if chainage.axis in axes)
        try:
            run = chainage.run(row.position_m, row.occurrence)
        except Misplaced:  # It is there only on a track with jumps of its own.
            run = chainage.nearest_run(row.position_m)
        at, name = self._frames[chainage].at(run), " · ".join([name, *self._axis(chainage.axis)])
        yield Band(name, row.kind, at, at, km, f"{words}: km {km}")


def _is_long(row: Landmark) -> bool:
    ends = (row.position_m, row.occurrence), (row.to_m, row.to_occurrence)
    return row.to_m is not None and ends[0] != ends[1]


def _is_on_track(row: Landmark) -> bool:
    """Whether a row is drawn beside its track, and not in a lane."""
    return bool(row.track) and (row.kind == "platform" if _is_long(row) else row.kind != "station")


def condition_words(kind: str, say: Wording) -> str:
    return say("neutral section") if kind == "neutral" else say(kind)
