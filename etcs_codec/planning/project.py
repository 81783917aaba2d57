"""A line and its rules: all that is known before any group is placed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, cached_property
from itertools import islice
from math import ceil

from etcs_codec.planning.areas import Areas
from etcs_codec.planning.braking import Brakes
from etcs_codec.planning.rule_book import RuleSet
from etcs_codec.track.line import Line
from etcs_codec.track.national_values import for_braking, national_values_of
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import MOST_ROUTES, LocatedSignal
from etcs_codec.track.rails.tolerance import tolerance_over
from etcs_codec.track.rails.walking import Zone, ahead, behind, straight_on

_LONGEST_GROUP_M = 40


class Project:
    """A line with its rules.

    `major` is the system version's X. `located_signals` and `mains` are in running order.
    """

    def __init__(self, line: Line, level: int, rules: RuleSet, system_version: str) -> None:
        self.line, self.system_version = line, system_version
        self.major = int(system_version[0])
        self.parameters, self.texts = rules.with_defaults(), dict(rules.texts)
        below = self.texts.get("levels_below_1", "")
        self.levels_below_1 = tuple(filter(None, map(str.strip, below.split(","))))
        self.national_values = dict(rules.national_values)
        self.sent_values = national_values_of(line, self.national_values, system_version)
        self.railway = railway = Railway(line)
        self.legs, self.description = railway.network.legs, railway.description
        self.signalling = railway.signalling
        self.areas = Areas(railway, level)
        self.brakes = Brakes(railway, self.parameters, for_braking(self.sent_values))
        self.top_speed = max(
            [track.speed_kmh for track in line.tracks]
            + [points.diverging_speed_kmh for points in line.points]
        )
        self.has_tolerance = any(track.true_length_m is not None for track in line.tracks)
        self.located_signals = sorted(
            self.signalling.located_signals, key=lambda located: located.place.rank
        )
        self.mains = [located for located in self.located_signals if located.signal.is_main]
        self.signalled = set(
            _joined(located.place.leg for located in self.mains if located.place.leg.open)
        )
        """The legs of every network of routes that has a main signal."""
        self.is_entry, self.is_at_the_edge = cache(self._is_entry), cache(self._is_at_the_edge)

    @cached_property
    def shortfalls(self) -> dict[LocatedSignal, int]:
        """How far short of each signal a true length may make an authority to it end."""
        found: dict[LocatedSignal, int] = {}
        starts: list[tuple[Place, LocatedSignal | None]] = [
            (b.place, None) for b in self.areas.borders
        ]
        starts += [(located.place, located) for located in self.mains]
        for start, located in starts if self.has_tolerance else ():
            offset = (located and located.signal.offset_m) or self.parameters["signal_offset_m"]
            offset += found.get(located, 0) if located else 0
            lead = straight_on(start.turned, offset + _LONGEST_GROUP_M).turned
            for path, end, _ in islice(self.signalling.blocks(start), MOST_ROUTES):
                short = ceil(max(tolerance_over(way).shorter for way in (path, lead.then(path))))
                if end and short > found.get(end, 0) and self.areas.has(1, end.place):
                    found[end] = short
        return found

    def block_ends(self, start: Place) -> Iterator[Part]:
        """Each leg that a train can reach from a place, up to the first main signal on it."""
        next_main = self.signalling.next_main
        for part in ahead(start, goes_on=lambda part: not next_main(part), routed=True):
            yield part._replace(end=met.at, last=True) if (met := next_main(part)) else part

    def furthest_block_end(self, start: Place) -> Decimal:
        """How far a train can run from a place without passing a main signal."""
        return max(part.end + part.spread for part in self.block_ends(start))

    def is_unsignalled(self, place: Place, zone: Zone) -> bool:
        """Whether a train can come to a place having passed no main signal in a zone."""
        _, everywhere = self.signalling.mains.last_behind(
            place,
            accepts=lambda met: met.facing and met.at < 0 and not self.is_at_the_edge(met.item),
            routed=True,
            within=zone,
        )
        return not everywhere

    def _is_at_the_edge(self, located: LocatedSignal) -> bool:
        """Whether its group would lie beyond an open end, with the balise that a first signal
        needs for the national values."""
        parameters, (leg, offset) = self.parameters, located.place
        balises = sum(parameters[f"signal_{kind}"] for kind in ("switchable", "tsr", "fixed"))
        room = parameters["signal_offset_m"] + balises * parameters["balise_spacing_m"]
        if (
            offset > room
            or leg.start.turned.ending != "open"
            or located.signal.offset_m is not None
        ):
            return False
        named = (self.signalling.named(row.signal, "") for row in self.line.groups if row.signal)
        return located not in named

    def _is_entry(self, located: LocatedSignal) -> bool:
        """Whether it is the first main signal of the equipped line, for some train."""
        return self.is_unsignalled(located.place, self.areas.equipped)

    def line_speed(self, parts: Iterable[Part]) -> Decimal:
        """The highest speed of these parts; 0 if they have no length."""
        spans = (span for part in parts for span in self.description.line_speeds(part))
        return max((span.value for span in spans), default=ZERO)

    def speed_before(self, goal: Iterable[Part], distance: Decimal) -> Decimal:
        """The highest line speed on the routes to some parts, from `distance` before position 0."""
        return self.line_speed(behind(goal, -distance, routed=True))


def _joined(legs: Iterable[Leg]) -> list[Leg]:
    found = list(dict.fromkeys(legs))
    seen = set(found)
    for leg in found:
        for other in leg.routed_on + leg.routed_from:
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
