"""A line's tracks and signals, as they are drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from etcs_codec.formats.drawing.records import Mark, Rail, Ruler, Scale, km_text
from etcs_codec.formats.drawing.tracks import Tracks, extent, stacked, toe
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.line import Track, sign
from etcs_codec.track.rails.chainage import Chainage
from etcs_codec.track.rails.model import Leg, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.rows import TrackRow
from etcs_codec.track.schematic.lengths import Length
from etcs_codec.track.schematic.ways import Vertex

_Side = tuple[Chainage, Decimal, bool]
"""A run of a chainage, and whether its km is the one just above that."""


class LineTracks(Tracks):
    def __init__(self, railway: Railway, say: Wording) -> None:
        super().__init__(railway.network, say)
        self.railway, self.line = railway, railway.line
        self.has_axes = len(railway.network.rows.axes) > 1
        self.rows: dict[Chainage, list[TrackRow]] = defaultdict(list)
        for row in railway.network.rows.all:
            self.rows[row.chainage].append(row)

    def km(self, place: Place) -> str:
        label = place.label
        return km_text(label.position_m, label.occurrence)

    def track_name(self, track: str, axis: str) -> str:
        """A track's name, with its axis if the line has several."""
        return f"{track} ({axis})" if self.has_axes and axis not in ("", track) else track

    def rails(self) -> Iterator[Rail]:
        say, any_main = self.say, any(track.main for track in self.line.tracks)
        for run, path in self.level_rails(lambda length: length.piece.row):
            track = self._track(run[0])
            name = self.track_name(track.name, track.axis)
            first = km_text(track.from_m, track.from_occurrence)
            facts = [extent(first, km_text(track.to_m, track.to_occurrence), say)]
            facts.append(f"{track.speed_kmh:f} km/h")
            caption = f"{name} · {facts[-1]}"
            if track.direction != "both":
                facts.append(say("{direction} only", direction=say(track.direction)))
                caption += " →" if sign(track.direction) == run[0].frame.way else " ←"
            if track.true_length_m is not None:
                facts.append(say("{metres} m long", metres=f"{track.true_length_m:f}"))
            facts += [say("siding")] * (not track.routes)
            detail = f"{say('Track {name}', name=name)}: {', '.join(facts)}"
            is_main = track.main or not any_main
            kind = "siding" if not track.routes else "main" if is_main else "side"
            yield Rail(name, kind, path, detail, caption)  # type: ignore[arg-type]
        for number, stretch in self.railway.network.connections.items():
            path = self.schematic.connections[stretch].path
            speed = f"{self.line.points[number].diverging_speed_kmh:f}"
            yield Rail("", "points", path, self._points_detail(number), speed=speed)
        yield from self.join_rails()

    def marks(self) -> Iterator[Mark]:
        say = self.say
        for leg in self.dead_ends():
            words = say("buffer stop") if leg.ending == "buffer" else say("open end")
            yield self.mark("", leg.ending, leg.end, f"{words}, {self._on_track(leg.end)}")
        yield from self._toes()
        yield from self._jumps()
        yield from self.crossings()

    def signals(self) -> Iterator[Mark]:
        say = self.say
        for _, signal, place in self.railway.signalling.located_signals:
            facts = signal_words(signal.kind, say), self._on_track(place), say(signal.direction)
            vertex, heading = self.schematic.locate(place)
            km = km_text(signal.position_m, signal.occurrence)
            yield Mark(signal.name, signal.kind, *vertex, heading, km, ", ".join(facts))

    def rulers(self) -> list[Ruler]:
        """A km ruler for each axis, and one more for tracks that have jumps of their own."""
        rulers, axes = [], set()
        for chainage, frame in self.schematic.frames.items():
            rows = self.rows[chainage]
            low, high = min(row.low for row in rows), max(row.high for row in rows)
            cuts = (*chainage.jumps, *(Decimal(f"{run:.3f}") for run in frame.runs[1:-1]))
            scales = []
            for start, end in pairwise(sorted({low, high, *(c for c in cuts if low < c < high)})):
                first, last = chainage.km(start)[0], chainage.km(end, above=False)[0]
                ends = sorted([(frame.at(start), float(first)), (frame.at(end), float(last))])
                if ends[0][0] < ends[1][0]:
                    scales.append(Scale(ends[0][0], ends[1][0], ends[0][1], ends[1][1]))
            name = chainage.axis if self.has_axes else ""
            if chainage.axis in axes:
                names = tuple(dict.fromkeys(row.track.name for row in rows))
                name = f"{name} {tracks_text(names, self.say)}".strip()
            axes.add(chainage.axis)
            rulers += [Ruler(name, sorted(scales))] if scales else []
        return stacked(rulers)

    def _track(self, length: Length) -> Track:
        return self.line.tracks[length.piece.row or 0]

    def _on_track(self, place: Place) -> str:
        label = place.label
        return tracks_text((self.track_name(label.track, label.axis),), self.say)

    def _points_detail(self, number: int) -> str:
        say, points = self.say, self.line.points[number]
        return say(
            "Points {name}: track {one} at km {start} to track {other} at km {end}, {speed} km/h",
            name=points.name,
            one=points.from_track,
            start=km_text(points.from_m, points.from_occurrence),
            other=points.to_track,
            end=km_text(points.to_m, points.to_occurrence),
            speed=f"{points.diverging_speed_kmh:f}",
        )

    def _toes(self) -> Iterator[Mark]:
        """Each end of a connection at which a train has a choice; or else its first.

        Those at one spot of a track, as at a slip, share a label.
        """
        spots: dict[Vertex, list[Mark]] = defaultdict(list)
        for number, stretch in self.railway.network.connections.items():
            legs: list[Leg] = [stretch.forward, stretch.backward]
            parting = [leg for leg in legs if len(leg.preceding[0].following) > 1]
            for leg in parting or legs[:1]:
                name, path = self.line.points[number].name, self.schematic.over(leg)
                mark = toe(name, path, self.km(leg.start), self._points_detail(number))
                spots[path[0]].append(mark)
        for marks in spots.values():
            name, detail = " / ".join(m.name for m in marks), ". ".join(m.detail for m in marks)
            yield replace(marks[0], name=name, detail=detail)

    def _jumps(self) -> Iterator[Mark]:
        """A mark on each track wherever its km break: at a jump, or a new axis."""
        for vertex, sides in dict(self._seams()).items():
            kms = [(chainage.axis, chainage.km(run, above=above)) for chainage, run, above in sides]
            if len({(axis, position_m) for axis, (position_m, _) in kms}) > 1:
                axes = dict.fromkeys(axis for axis, _ in kms)
                name = " | ".join(axis or "–" for axis in axes) if len(axes) > 1 else ""
                both = " = ".join(km_text(*km) for _, km in kms)
                yield Mark(name, "jump", *vertex, -1, both, self.say("km jump"))

    def _seams(self) -> Iterator[tuple[Vertex, list[_Side]]]:
        """Each spot where the km may break, with what lies to its left and to its right."""
        for bar, lengths in self.schematic.bars.items():
            for length in lengths:
                piece, frame = length.piece, length.frame
                low, high = sorted((piece.first, piece.last))
                for run in (run for run in piece.chainage.jumps if low < run < high):
                    sides = [(piece.chainage, run, frame.way == side) for side in (-1, 1)]
                    yield Vertex(frame.at(run), bar.row), sides
            for left, right in pairwise(lengths):
                yield Vertex(left.high, bar.row), [_km_at_end(left, 1), _km_at_end(right, -1)]
        for way in self.schematic.joins.values():
            ends = [(way.first, way.last), (way.last, way.first)]
            for own, other in ends if way.carrier else ends[:1]:
                sides = [_km_at_end(*own), _km_at_end(*other)]
                yield Vertex(own.at, own.length.bar.row), sides[:: own.side]


def _km_at_end(length: Length, side: int) -> _Side:
    piece, is_high = length.piece, side == length.frame.way
    return piece.chainage, (max if is_high else min)(piece.first, piece.last), not is_high


def tracks_text(names: tuple[str, ...], say: Wording) -> str:
    if len(names) == 1:
        return say("track {name}", name=names[0])
    return say("tracks {names}", names=", ".join(names))


def signal_words(kind: str, say: Wording) -> str:
    return {
        "distant": say("distant signal"),
        "entry": say("entry signal"),
        "exit": say("exit signal"),
        "block": say("block signal"),
        "shunting": say("shunting signal"),
        "marker": say("marker board"),
    }.get(kind, say("signal"))
