"""Where a train that counts the km on would go wrong: at jumps, joins and points between axes."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.track.line import sign
from etcs_codec.track.rails.model import Label, Leg, Place


def km_changes(leg: Leg) -> Iterator[tuple[Place, Label]]:
    """Each place on a leg where the km change, in running order, with the km beyond it.

    A connection has one at its end, if the km there are not those that it began with, counted on.
    """
    if not leg.is_track:
        if leg.following and leg.preceding:
            before, after = leg.preceding[0].end.label, leg.following[0].start.label_beyond
            counted = before.position_m + leg.length * sign(before.direction)
            if (counted, before.direction) != (after.position_m, after.direction):
                yield leg.end, after
        return
    offsets = set()
    for piece in leg.stretch.pieces:
        low, high = sorted((piece.first, piece.last))
        runs = (run for run in piece.chainage.jumps if low < run < high)
        offsets |= {leg.along(at) for at in (piece.start, piece.end, *map(piece.offset_of, runs))}
    for place in (Place(leg, offset) for offset in sorted(offsets) if offset < leg.length):
        tracks = [other.end for other in leg.preceding if other.is_track]
        for arrival in [place] if place.offset else tracks:
            before, after = arrival.label, place.label_beyond
            if (before.position_m, before.direction) != (after.position_m, after.direction):
                yield place, after
