"""The start and the end of a run, from the words that users give for them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches

from etcs_codec.errors import UsageError
from etcs_codec.replay.way_finding import WayFinder
from etcs_codec.track.installation import Installation, InstalledSignal
from etcs_codec.track.laboratory.positions import has_in_order, positions_on
from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.rails.model import ZERO, Path, Place
from etcs_codec.track.rails.walking import behind
from etcs_codec.track.trackside import number_text

_GROUP_REACH = Decimal(100)
"""Metres before a signal within which balises that face its way are taken for its group."""


@dataclass(frozen=True)
class Terminus:
    """One end of a run. The train faces as one of its `places` does."""

    name: str
    places: tuple[Place, ...]
    signal: InstalledSignal | None = None


class Places:
    """Finds what a user names on a line, and the way between."""

    def __init__(self, installation: Installation) -> None:
        self._installation = installation
        self.positions = positions_on(installation.network)

    def terminus(self, text: str) -> Terminus:
        """A signal's Id, or `SEGMENT:OFFSET`."""
        text = text.strip()
        name, colon, offset = text.rpartition(":")
        if not colon or any(signal.id == text for signal in self._installation.signals):
            signal = self.signal(text)
            return Terminus(text, signal.places, signal)
        segment = self._segment(name.strip())
        if not re.fullmatch(r"\s*-?[0-9]+(\.[0-9]*)?", offset):
            raise UsageError(f"{text}: after the colon, write metres, as 169 or 169.5")
        if not 0 <= Decimal(offset) <= segment.length:
            most = number_text(float(segment.length))
            raise UsageError(f"{text}: the offset must be 0 to {most} on {name}")
        place = segment.place(round(Decimal(offset), 6))
        return Terminus(text, (place, place.turned))

    def signal(self, name: str) -> InstalledSignal:
        signals = self._installation.signals
        found = [signal for signal in signals if signal.id == name]
        if len(found) > 1:
            raise UsageError(
                f"{len(found)} signals have the Id {name}; give SEGMENT:OFFSET instead"
            )
        if not found and name in self.positions.segments:
            raise UsageError(
                f"{name} is a segment, not a signal; a place on it is written {name}:0"
            )
        if not signals:
            raise UsageError(
                f"there is no signal {name}, nor any other; name the elements file too"
            )
        if not found:
            raise UsageError(f"there is no signal {name}{hint(name, (s.id for s in signals))}")
        return found[0]

    def _segment(self, name: str) -> Path:
        segments, network = self.positions.segments, self._installation.network
        if name in segments:
            return segments[name]
        listed = network.trackside.segments if isinstance(network, TracksideNetwork) else ()
        if any(segment.id == name for segment in listed):
            raise UsageError(f"segment {name} has a broken connection; `etcs check` names it")
        raise UsageError(f"there is no segment {name}{hint(name, segments)}")

    def path(self, start: Terminus, goal: Terminus, via: Sequence[str]) -> Path:
        """The way from one to the other, in whichever direction has one."""
        over = [{leg.stretch for leg in self._segment(name).legs} for name in via]
        starts, finder = self._departures(start), WayFinder(self._installation)

        def shortest(goals: Iterable[Place]) -> Path | None:
            offsets = dict(goals)
            ways = (finder.best(place, offsets, over) for place in starts)
            found = (way for way in ways if way and has_in_order(self.positions.passed(way), via))
            return min(found, key=lambda way: way.length, default=None)

        if path := shortest(goal.places):
            return path
        if goal.signal and (path := shortest(place.turned for place in goal.places)):
            back = self.positions.of(path.end)[1]
            raise UsageError(
                f"{goal.name} faces away from this train; to run to its back, say {back}"
            )
        by = f" over {', '.join(via)}" if via else ""
        raise UsageError(
            f"no track leads from {start.name} to {goal.name}{by} without turning back"
        )

    def _departures(self, start: Terminus) -> tuple[Place, ...]:
        """Where a train starts: from a signal, at the first balise of that signal's group."""
        if start.signal is None:
            return start.places
        if start.signal.place is None:
            raise UsageError(f"signal {start.name} lies outside its segment; give SEGMENT:OFFSET")
        installation = self._installation
        told = (group.signal_m for group in installation.groups if group.signal is start.signal)
        reach = max(_GROUP_REACH, min(filter(None, told), default=ZERO))
        parts = behind(start.signal.place, -reach)
        met = [m for part in parts for m in installation.placed_balises.on(part) if m.facing]
        if not met:
            return start.places
        group = max(met, key=lambda m: m.at).item[0]
        first = min((m for m in met if m.item[0] is group), key=lambda m: m.at)
        return (first.part.place(first.at),)


def hint(word: str, known: Iterable[str]) -> str:
    """The names that may have been meant, to end a message with."""
    names = list(dict.fromkeys(known))
    close = [name for name in names if word and name.lower().startswith(word.lower())]
    close = close or get_close_matches(word, names)
    listed = ", ".join(close[:8]) + ", ..." * (len(close) > 8)
    return f"; did you mean {listed}?" if close else ""
