"""What a sound line says that was probably meant otherwise."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from etcs_codec.phrases import phrase, term
from etcs_codec.track.faults.fault import Fault
from etcs_codec.track.line import km
from etcs_codec.track.rails.railway import Railway

_SHORT_GAP_M = 500
_LONGEST_POINTS_M = 400


def line_warnings(railway: Railway) -> Iterator[Fault]:
    """The warnings of a sound line. Each names the column or sheet that would say it better."""
    yield from _gaps(railway)
    yield from _points(railway)
    yield from _joined_ends(railway)
    for index in railway.description.idle_limits():
        row = railway.line.speeds[index]
        cause = phrase(
            "{speed} km/h for {category} from {km} is not sent: the track's speed or another"
            " limit is lower, and it replaces only one limit for all trains, with the same km",
            speed=f"{row.speed_kmh:f}",
            category=term(row.category),
            km=km(row.from_m),
        )
        yield Fault("speeds", index, "speed_kmh", cause)
    line, rows = railway.line, railway.network.rows
    for sheet in ("jumps", "gradients", "speeds", "conditions", "levels") * (len(rows.axes) > 1):
        if any(not row.axis and not getattr(row, "tracks", ()) for row in getattr(line, sheet)):
            cause = phrase("rows with no axis are taken to hold only for the tracks that have none")
            yield Fault(sheet, None, "axis", cause)
    ways = Counter(
        id(block.row) for blocks in railway.signalling.table.values() for block in blocks
    )
    for index, route in enumerate(line.routes):
        if (count := ways[id(route)]) > 1:
            cause = phrase(
                "{n} ways lead from {start} to {end}, and each is planned: name its points in via",
                n=count,
                start=route.from_signal,
                end=route.to_signal,
            )
            yield Fault("routes", index, "via", cause)


def _gaps(railway: Railway) -> Iterator[Fault]:
    network = railway.network
    for name, by_chainage in network.rows.by_name.items():
        for row, other in (pair for rows in by_chainage.values() for pair in pairwise(rows)):
            one, two = row.track, other.track
            if not 0 < (gap := other.low - row.high) <= _SHORT_GAP_M:
                continue
            ends = (
                network.place(name, one.to_m, "nominal", one.to_occurrence),
                network.place(name, two.from_m, "reverse", two.from_occurrence),
            )
            if all(end.ending == "buffer" for end in ends):
                cause = phrase(
                    "track {track} has a gap of {metres} m from {start} to {end}, taken as two"
                    " buffer stops: if the km jump there, say so on the jumps sheet",
                    track=name,
                    metres=f"{gap:f}",
                    start=km(one.to_m),
                    end=km(two.from_m),
                )
                yield Fault("tracks", other.index, "from_km", cause)


def _joined_ends(railway: Railway) -> Iterator[Fault]:
    place = railway.network.place
    for index, track in enumerate(railway.line.tracks):
        ends = {
            "from_end": place(track.name, track.from_m, "reverse", track.from_occurrence),
            "to_end": place(track.name, track.to_m, "nominal", track.to_occurrence),
        }
        for column, end in ends.items():
            if getattr(track, column) == "open" and not end.ending:
                cause = phrase(
                    "track {track} goes on at {km}, so its end is not taken as open",
                    track=track.name,
                    km=end.label,
                )
                yield Fault("tracks", index, column, cause)


def _points(railway: Railway) -> Iterator[Fault]:
    junctions = railway.network.junctions
    for index, _ in junctions.bridges:
        cause = phrase(
            "points {name} only span a jump, and are not needed",
            name=railway.line.points[index].name,
        )
        yield Fault("points", index, "name", cause)
    for turnout in junctions.turnouts:
        points = railway.line.points[turnout.number]
        if points.true_length_m is not None:
            continue
        if points.from_track == points.to_track:
            advice = phrase("if they stand for a jump of the km, use the jumps sheet instead")
        elif turnout.length > _LONGEST_POINTS_M:
            advice = phrase(
                "if one track has km of its own, name its axis on the tracks sheet; in any"
                " case, give the points their true_length_m"
            )
        else:
            continue
        cause = phrase(
            "points {name} at {km} are taken as {metres} m long, by their km: {advice}",
            name=points.name,
            km=km(points.from_m),
            metres=f"{turnout.length:f}",
            advice=advice,
        )
        yield Fault("points", turnout.number, "to_km", cause)
