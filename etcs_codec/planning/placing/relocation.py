"""Placing relocation groups wherever, on any way, successive groups would be too far apart."""

from __future__ import annotations

from collections import Counter
from decimal import Decimal
from math import ceil

from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, Purpose, size_of
from etcs_codec.planning.placing.spacing import CLEARANCE
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place
from etcs_codec.track.rails.walking import ahead, halfway


class Relocation:
    """Sweeps the rails forwards. Gaps are measured between location references, and positions
    count from the start of the leg."""

    def __init__(self, layout: BaliseLayout) -> None:
        self._layout, self._project = layout, layout.project
        parameters, legs = self._project.parameters, self._project.legs
        self._most = parameters["relocation_gap_m"]
        self._size = size_of(self._project, "relocation")
        self._length = (self._size.total - 1) * parameters["balise_spacing_m"]
        self._needs = self._length + 2 * parameters["group_spacing_m"]
        self._count: Counter[Leg] = Counter()
        # Round a triangle or a reversing loop, some ways run over legs of both kinds.
        turns = any(other.is_forward != leg.is_forward for leg in legs for other in leg.following)
        self._legs = sorted(
            (g for g in legs if g.is_forward or turns), key=lambda g: not g.is_forward
        )

    def place(self, *, is_last: bool) -> None:
        """Lay the groups.

        The last time, the earlier plan's other relocation groups are kept too.
        """
        self._keep_earlier(is_last)
        placed = self._layout.placed
        for leg in self._legs:
            behind, _ = placed.last_behind(leg.start)
            last = min((met.at - met.part.spread for met in behind), default=INFINITE)
            for at in [met.at for met in placed.on(_whole(leg))]:
                self._fill(leg, last, at, INFINITE)
                last = at
            if last < INFINITE:
                beyond, _ = placed.first_ahead(leg.end)
                goal = max((met.at + met.part.spread for met in beyond), default=-INFINITE)
                if leg.length + goal - last > self._most:
                    self._fill(leg, last, leg.length + goal, leg.length + self._next_room(leg))

    def _keep_earlier(self, is_last: bool) -> None:
        layout = self._layout
        for old in layout.earlier.relocations:
            assert old.place is not None
            sides = (layout.placed.first_ahead(place)[0] for place in (old.place, old.place.turned))
            level = self._level(old.place)
            if level and (is_last or (not old.added and all(sides))):
                size = self._size._replace(fixed=1) if old.added else self._size
                purpose = Purpose(
                    key=old, role="relocation", level=level, by_rules=size, added=old.added
                )
                layout.keep(old, purpose)

    def _next_room(self, leg: Leg) -> Decimal:
        """Beyond a leg, over the worst way: where the next group is, or has room."""
        rooms: dict[Leg, Decimal] = {}
        for part in ahead(leg.end, goes_on=lambda part: part.leg not in rooms):
            own = [met.at for met in self._layout.placed.on(part)][:1]
            if part.leg.is_track and part.end - part.start > self._needs:
                own.append(part.start + self._needs)
            if own:
                rooms[part.leg] = min(own) + part.spread
        return max(rooms.values(), default=-INFINITE)

    def _fill(self, leg: Leg, last: Decimal, goal: Decimal, next_room: Decimal) -> None:
        """Lay on this leg its share of the groups between `last` and `goal`."""
        while goal - last > self._most:
            level = self._level(Place(leg, min(max((last + goal) / 2, ZERO), leg.length)))
            share = (goal - last) / ceil((goal - last) / self._most)
            even = last + min(Decimal(ceil(share)), self._most)
            can_wait = (
                even > leg.length - CLEARANCE - self._length and next_room <= last + self._most
            )
            if can_wait or not level or not (location := self._lay(leg, level, last, even, goal)):
                return
            last = location.place.offset

    def _lay(
        self, leg: Leg, level: int, last: Decimal, wish: Decimal, goal: Decimal
    ) -> GroupLocation | None:
        """Lay a group within reach of the last if there is room, or else beyond."""
        self._count[leg] += 1
        key = ("relocation", leg, self._count[leg])
        purpose = Purpose(key=key, role="relocation", level=level, by_rules=self._size)
        length = self._layout.length_of(purpose)
        for end in (min(last + self._most + length, goal), goal):
            if location := self._layout.lay(
                purpose, wish + length, [Part(leg, ZERO, last + CLEARANCE, end)]
            ):
                return location
        return None

    def _level(self, place: Place) -> int | None:
        """The level at a place. Borders have groups, so no gap spans one by much."""
        area = self._project.areas.at(place)
        return next((level for level in (1, 2) if area.has(level)), None)

    def note_gaps(self) -> None:
        told = set()
        for location, place in (
            (s, p) for s in self._layout.locations for p in (s.place, s.place.turned)
        ):
            for at, other, _, part in self._layout.placed.first_ahead(place)[0]:
                if (
                    at + part.spread > self._most
                    and any(map(self._level, halfway(place, part.place(at), at)))
                    and (other, location) not in told
                ):
                    told.add((location, other))
                    first, last = location.place.label, other.place.label
                    cause = phrase(
                        "the groups at {first} and at {last} on track {track} are over"
                        " {metres} m apart: points leave no room for one between",
                        first=first,
                        last=last,
                        track=last.track,
                        metres=f"{self._most:f}",
                    )
                    self._layout.notes.add(
                        "collision", "error", "ES-RELOCATION", cause, other.place
                    )


def _whole(leg: Leg) -> Part:
    return Part(leg, ZERO, ZERO, leg.length)
