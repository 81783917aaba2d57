"""How far a distance may be out, where a track's true length differs from its km.

The model spreads the difference evenly, but all of it may lie anywhere along that row of the
tracks sheet. A run over the whole row is exact; one that joins or leaves it part way is not.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby, islice
from typing import NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.track.rails.model import ZERO, Part, Path, Piece, Place, scaled
from etcs_codec.track.rails.walking import behind, paths

OWN_ROW = phrase("on the tracks sheet, give the stretch where the difference lies a row of its own")
"""How to make the distance exact."""
_MOST_WAYS = 256
_HAIR = Decimal("0.01")


class DistanceTolerance(NamedTuple):
    """By how many metres the true distance may be `shorter` or `longer` than the model's."""

    shorter: Decimal = ZERO
    longer: Decimal = ZERO


def tolerance_over(path: Path) -> DistanceTolerance:
    shorter = longer = ZERO
    runs = (run for part in path.parts() if part.leg.is_track for run in _km_runs(part))
    for _, same in groupby(runs, key=lambda run: run[0].row):
        pieces, lengths = zip(*same, strict=True)
        tolerance = _over(pieces[0], sum(lengths, ZERO))
        shorter, longer = shorter + tolerance.shorter, longer + tolerance.longer
    return DistanceTolerance(shorter, longer)


def tolerance_between(start: Place, end: Place, distance: Decimal) -> DistanceTolerance:
    """The tolerance of a run of `distance` metres from one place to another, by whichever way."""
    leading = {part.leg for part in behind(end, -distance - _HAIR)}
    ways = paths(start, distance, onward=lambda leg: [o for o in leg.following if o in leading])
    tolerances = [tolerance_over(way) for way in islice(ways, _MOST_WAYS)]
    return DistanceTolerance(
        max(each.shorter for each in tolerances), max(each.longer for each in tolerances)
    )


def _km_runs(part: Part) -> Iterator[tuple[Piece, Decimal]]:
    """The pieces that a part covers, in running order, and how many of their km."""
    leg = part.leg
    low, high = sorted(leg.along(at - part.origin) for at in (part.start, part.end))
    for piece in leg.stretch.pieces[:: 1 if leg.is_forward else -1]:
        start, end = max(low, piece.start), min(high, piece.end)
        if start < end:
            yield piece, abs(piece.run_at(end) - piece.run_at(start))


def _over(piece: Piece, km_run: Decimal) -> DistanceTolerance:
    if not piece.surplus or not (km_run := km_run % piece.km_length):
        return DistanceTolerance()
    share = scaled(abs(piece.surplus), km_run, piece.km_length)
    rest = abs(piece.surplus) - share
    if piece.surplus > 0:
        return DistanceTolerance(share, rest)
    return DistanceTolerance(min(rest, km_run - share), share)
