"""Which telegram each switchable balise sends, by the cases that its descriptions name."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from etcs_codec.track.case_labels import CaseLabel, case_label
from etcs_codec.track.network import Heading, Network, Path
from etcs_codec.track.trackside import Balise

_SAME_PLACE = 0.001


@dataclass(frozen=True)
class _Case:
    """A case of a group. `headings` is a proceed case's route; empty if it holds for any."""

    label: CaseLabel
    headings: tuple[Heading, ...] = ()


class Aspects:
    """The cases of every group of a line."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._groups: dict[str, tuple[Balise, list[_Case]]] = {}
        for name, balises in network.trackside.groups().items():
            first = min(balises, key=lambda balise: (len(balise.id), balise.id))
            labels = dict.fromkeys(case_label(d.description) for b in balises for d in b.telegrams)
            if cases := [case for label in labels if (case := self._case(first, label))]:
                self._groups[name] = first, cases

    def signalled(self) -> set[Heading]:
        """The segments, each with a direction, over which some group gives a route."""
        return {h for _, cases in self._groups.values() for case in cases for h in case.headings}

    def choose(self, path: Path, closed: Iterable[float]) -> dict[str, CaseLabel]:
        """Each group's case, with the route set along `path` and signals closed at these distances.

        A group sends its longest route that keeps to the path and passes no closed signal. With
        none, or when it faces the other way, it sends its stop.
        """
        closed = sorted(closed)
        headings = [(leg.segment, leg.direction) for leg in path.legs]
        origins = self._origins(path)
        chosen = {}
        for name, (_, cases) in self._groups.items():
            usable = []
            if name in origins:
                index, origin = origins[name]
                room = next((at - origin for at in closed if at >= origin), float("inf"))
                usable = [case.label for case in cases if _fits(case, headings[index:], room)]
                if self._stands_for(name, room):
                    usable = []
            if usable:
                chosen[name] = max(usable, key=lambda case: (case.distance or 0, -len(case.via)))
            elif stop := self._stop(name):
                chosen[name] = stop
        return chosen

    def guarding(self, path: Path, signal_m: float) -> list[str]:
        """The groups on the path that tell the aspect of the signal that far on, nearest last."""
        origins = sorted((origin, name) for name, (_, origin) in self._origins(path).items())
        return [name for origin, name in origins if self._stands_for(name, signal_m - origin)]

    def _stop(self, group: str) -> CaseLabel | None:
        labels = (case.label for case in self._groups[group][1])
        return next((label for label in labels if label.aspect == "stop"), None)

    def _stands_for(self, group: str, ahead: float) -> bool:
        stop = self._stop(group)
        return bool(stop and stop.distance is not None and abs(stop.distance - ahead) < _SAME_PLACE)

    def _origins(self, path: Path) -> dict[str, tuple[int, float]]:
        """For each group that faces the train, the leg of its balise 0 and the distance to it."""
        legs = {
            (leg.segment, leg.direction): (index, begun, leg)
            for index, (begun, leg) in enumerate(path.measured())
        }
        origins = {}
        for name, (first, _) in self._groups.items():
            if (first.place.segment, first.direction) in legs:
                index, begun, leg = legs[first.place.segment, first.direction]
                along = first.place.offset - leg.start
                origins[name] = index, begun + (along if leg.direction == "nominal" else -along)
        return origins

    def _case(self, first: Balise, label: CaseLabel) -> _Case | None:
        if label.aspect != "proceed" or label.distance is None:
            return _Case(label) if label.aspect else None
        headings = self._follow(first, label.distance, label.via)
        return _Case(label, headings) if headings else None

    def _follow(self, first: Balise, length: float, via: tuple[str, ...]) -> tuple[Heading, ...]:
        """The way of that length over just the diagonals `via`; empty if the track has none."""
        network, place = self._network, first.place
        whole = network.length(place.segment)
        if whole is None:
            return ()
        rest = whole - place.offset if first.direction == "nominal" else place.offset
        stack: list[tuple[tuple[Heading, ...], float, tuple[str, ...]]]
        stack = [(((place.segment, first.direction),), length - rest, via)]
        seen: set[tuple[Heading, int]] = set()
        while stack:
            taken, left, wanted = stack.pop()
            if left < _SAME_PLACE and not wanted:
                return taken
            for heading in network.onward(*taken[-1]) if left > -_SAME_PLACE else ():
                segment = heading[0]
                diagonal = network.is_diagonal(segment)
                if (diagonal and wanted[:1] != (segment,)) or (heading, len(wanted)) in seen:
                    continue
                seen.add((heading, len(wanted)))
                further = left - (network.length(segment) or 0)
                stack.append(((*taken, heading), further, wanted[1:] if diagonal else wanted))
        return ()


def _fits(case: _Case, ahead: list[Heading], room: float) -> bool:
    """Whether a case lets the train proceed over the headings ahead, for at most `room` metres."""
    keeps_to_path = all(a == b for a, b in zip(case.headings, ahead, strict=False))
    short_enough = (case.label.distance or 0) <= room + _SAME_PLACE
    return case.label.aspect == "proceed" and keeps_to_path and short_enough
