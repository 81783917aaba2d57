"""Placing relocation groups wherever, on any path, successive groups would be too far apart."""

from __future__ import annotations

from decimal import Decimal
from math import ceil

from etcs_codec.planning.ground import CLEARANCE, Ground, Room
from etcs_codec.planning.signal_groups import size_of
from etcs_codec.planning.sites import Notes, Purpose, Site
from etcs_codec.planning.way import Way
from etcs_codec.track.graph import Leg
from etcs_codec.track.line import km
from etcs_codec.track.parameters import INFINITE


class Relocation:
    """Sweeps the rails in the nominal way. Gaps are measured between location references."""

    def __init__(self, nominal: Way, ground: Ground, notes: Notes) -> None:
        self._way, self._ground, self._notes = nominal, ground, notes
        self._most = nominal.parameters["relocation_gap_m"]
        self._size = size_of(nominal, "relocation")
        self._length = (self._size.total - 1) * nominal.parameters["balise_spacing_m"]

    def place(self) -> None:
        next_group, next_room = self._look_ahead()
        last_group: dict[Leg, Decimal] = {}
        for leg in self._ground.rails.legs:
            # Over the paths to here, the group that lies furthest back.
            last = min((last_group[other] for other in leg.preceding), default=INFINITE)
            laid: list[Site] = []
            for at in self._references(leg):
                last = self._fill(leg, last, at, INFINITE, laid)
                if at - last > self._most and self._level(last, at):
                    self._too_far(leg, last, at)
                last = at
            last_group[leg] = self._fill(leg, last, next_group[leg], next_room[leg], laid)

    def _references(self, leg: Leg) -> list[Decimal]:
        return [site.positions[0] for site in self._ground.between(leg.piece, leg.start, leg.end)]

    def _look_ahead(self) -> tuple[dict[Leg, Decimal], dict[Leg, Decimal]]:
        """Beyond each leg, over the worst path: the next group, and the next room for one."""
        needed = self._length + 2 * self._way.parameters["group_spacing_m"]
        next_group: dict[Leg, Decimal] = {}
        next_room: dict[Leg, Decimal] = {}
        for leg in reversed(self._ground.rails.legs):
            groups, rooms = [-INFINITE], [-INFINITE]
            for other in leg.following:
                own = self._references(other)[:1]
                groups += own or [next_group[other]]
                if other.is_track and other.end - other.start > needed:
                    rooms.append(min([other.start + needed, *own]))
                else:
                    rooms += own or [next_room[other]]
            next_group[leg], next_room[leg] = max(groups), max(rooms)
        return next_group, next_room

    def _fill(
        self, leg: Leg, last: Decimal, goal: Decimal, next_room: Decimal, laid: list[Site]
    ) -> Decimal:
        """Lay on this leg its share of the groups between `last` and `goal`; return the last."""
        while goal - last > self._most and (level := self._level(last, goal)):
            even = last + ceil((goal - last) / ceil((goal - last) / self._most))
            if even > leg.end - CLEARANCE - self._length and next_room <= last + self._most:
                break
            key = ("relocation", leg.piece, len(laid))
            purpose = Purpose(key=key, role="relocation", level=level, by_rules=self._size)
            length = (self._ground.size_for(purpose).total - 1) * self._way.parameters[
                "balise_spacing_m"
            ]
            site = None
            for furthest in (last + self._most + length, goal):
                room = Room(leg, last + CLEARANCE, min(furthest, goal))
                site = site or self._ground.lay(self._way, purpose, even + length, [room])
            if site is None:
                break
            if site.positions[0] - last > self._most:
                self._too_far(leg, last, site.positions[0])
            laid.append(site)
            last = site.positions[0]
        return last

    def _level(self, start: Decimal, end: Decimal) -> int | None:
        """The level that a gap lies in. Borders have groups, so no gap spans one by much."""
        area = self._way.areas.at((start + end) / 2)
        return next((level for level in (1, 2) if area.has(level)), None)

    def _too_far(self, leg: Leg, last: Decimal, at: Decimal) -> None:
        cause = (
            f"the groups at {km(last)} and at {km(at)} on track {leg.tracks[0]} are over"
            f" {self._most:f} m apart: points leave no room for one between"
        )
        self._notes.add("collision", "error", "ES-RELOCATION", cause, at)
