"""Places on the network, told as the laboratory tells them: by a segment and an offset."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal

from etcs_codec.track import trackside as xml
from etcs_codec.track.laboratory.ids import IdPool
from etcs_codec.track.laboratory.segments import segments_of
from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.line import Direction
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Network, Part, Path, Place, Stretch


class SegmentIndex:
    """Finds places by segment. `segments` has each one's path, from its left end to its right."""

    def __init__(self, segments: Mapping[str, Path]) -> None:
        self.segments = segments
        self._on: defaultdict[Stretch, list[tuple[str, Part]]] = defaultdict(list)
        for name, path in segments.items():
            for part in path.parts():
                self._on[part.leg.stretch].append((name, part))

    def of(self, place: Place) -> tuple[Direction, xml.SegmentOffset]:
        """A place as a direction and an offset.

        At a joint, it is on the segment that a train is leaving.
        """
        _, _, name, part = next(each for each in self._along(place.leg) if place.offset <= each[1])
        along = place if place.leg is part.leg else place.turned
        direction: Direction = "nominal" if along is place else "reverse"
        return direction, xml.SegmentOffset(name, float(part.origin + along.offset))

    def passed(self, path: Path) -> list[str]:
        """The segments that a path runs over, in order."""
        names = [self.of(path.start)[1].segment] * (not path.length)
        for part in path.parts():
            first, last = part.start - part.origin, part.end - part.origin
            for start, end, name, _ in self._along(part.leg):
                is_passed = first < end and start < last
                is_point = (start == end or first == last) and start <= last and first <= end
                if (is_passed or is_point) and names[-1:] != [name]:
                    names.append(name)
        return names

    def via(self, path: Path) -> tuple[str, ...]:
        """The segments that tell a path from all others of its start and length.

        Its diagonals do, unless it passes one by and then comes back over it.
        """
        legs = path.legs[1:]
        last = max((n for n, leg in enumerate(legs) if not leg.is_track), default=-1)
        told = legs[: last + 1] if path.comes_back else (leg for leg in legs if not leg.is_track)
        return tuple(name for leg in told for _, _, name, _ in self._along(leg))

    def _along(self, leg: Leg) -> list[tuple[Decimal, Decimal, str, Part]]:
        """The segments on a leg in running order, each after the offsets of its ends."""
        found = []
        for name, part in self._on[leg.stretch]:
            ends = (leg.along(part.leg.along(at - part.origin)) for at in (part.start, part.end))
            start, end = sorted(ends)
            found.append((start, end, name, part))
        if not leg.is_forward:
            found.reverse()
        return sorted(found, key=lambda each: each[:2])


def has_in_order(segments: Iterable[str], via: Iterable[str]) -> bool:
    remaining = iter(segments)
    return all(name in remaining for name in via)


def positions_on(network: Network) -> SegmentIndex:
    """The index of a laboratory line's segments, or of those that a plan's XML has."""
    if isinstance(network, LineNetwork):
        return SegmentIndex(
            {segment.id: segment.path for segment in segments_of(network, IdPool())}
        )
    assert isinstance(network, TracksideNetwork)
    stretches = network.segments.items()
    return SegmentIndex({name: Path((s.forward,), ZERO, s.length) for name, s in stretches})
