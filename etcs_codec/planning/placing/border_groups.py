"""Placing the groups at level transitions and RBC borders."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.phrases import phrase
from etcs_codec.planning.areas import Area, Border
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import Purpose, size_of
from etcs_codec.planning.placing.spacing import CLEARANCE
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Role
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place

RULE = "ES-TRANSITION"
_HAIR = Decimal("0.001")


def margin_of(project: Project) -> Decimal:
    """What a border's group needs beside points."""
    largest = max(size_of(project, group).total for group in ("transition", "handover"))
    return largest * project.parameters["balise_spacing_m"] + CLEARANCE


class _Throat:
    """The points round a border, and the tracks that they join, from `low` to `high`.

    Both are clear of points on all of those tracks. The border is at 0.
    """

    def __init__(self, border: Place, margin: Decimal) -> None:
        self.low = self.high = ZERO
        self.origins = {border.leg: -border.offset}
        size = None
        while size != (size := (self.low, self.high, len(self.origins))):
            for leg, origin in list(self.origins.items()):
                self._take_in(leg, origin, margin)

    def _take_in(self, leg: Leg, origin: Decimal, margin: Decimal) -> None:
        end = origin + leg.length
        if not leg.is_track and origin - margin < self.high and self.low < end + margin:
            self.low, self.high = min(self.low, origin - margin), max(self.high, end + margin)
        for other in leg.preceding if self.low - margin < origin < self.high + margin else ():
            self.origins.setdefault(other, origin - other.length)
        for other in leg.following if self.low - margin < end < self.high + margin else ():
            self.origins.setdefault(other, end)

    def holds(self, place: Place) -> bool:
        for leg, offset in (place, place.turned):
            if leg in self.origins and self.low <= self.origins[leg] + offset <= self.high:
                return True
        return False

    def places(self, at: Decimal) -> list[Place]:
        """Where each track crosses a position."""
        own = ((leg, at - origin) for leg, origin in self.origins.items() if leg.is_track)
        return [Place(leg, offset) for leg, offset in own if 0 <= offset < leg.length]


class BorderGroups:
    """Places the groups at borders. Among points, each track gets one clear of them.

    One group serves both directions. Where one of them enters level 1, it faces that way, and has
    a switchable balise for the authority.
    """

    def __init__(self, layout: BaliseLayout) -> None:
        self._layout, self._project = layout, layout.project

    def place(self) -> None:
        project = self._project
        borders = [b for b in project.areas.borders if b.changes_level or b.changes_rbc]
        borders.sort(
            key=lambda border: (not border.place.leg.is_forward, border.place.leg.is_track)
        )
        throats: dict[Leg, list[_Throat]] = {}
        marks: list[tuple[Place, Border]] = []
        for border in borders:
            if not any(throat.holds(border.place) for throat in throats.get(border.place.leg, ())):
                throat = _Throat(border.place, margin_of(project))
                for leg in (way for own in throat.origins for way in (own, own.opposite)):
                    throats.setdefault(leg, []).append(throat)
                marks += self._marks(border, throat)
        for place, border in sorted(marks, key=lambda mark: mark[0].rank):
            if border.changes_level or border.changes_rbc:
                self._lay(place, border)

    def _marks(self, border: Border, throat: _Throat) -> Iterator[tuple[Place, Border]]:
        """The places to mark. All of a throat is one area, marked off from each that differs."""
        if throat.low == throat.high:
            yield border.place, border
            return
        areas = self._project.areas
        before = {place: areas.at(place.turned) for place in throat.places(throat.low)}
        after = {place: areas.at(place) for place in throat.places(throat.high)}
        mixed_before, mixed_after = (len(set(side.values())) > 1 for side in (before, after))
        marks_before = -throat.low <= throat.high if mixed_before == mixed_after else mixed_before
        if not before or not after:
            marks_before = not after
        own: Area = next(iter((after if marks_before else before).values()), None) or (
            border.after if marks_before else border.before
        )
        for place, area in before.items():
            yield place, Border(place.on(-throat.low), area, own)
        for place, area in after.items():
            yield place, Border(place.on(-throat.high), own, area)

    def _short_of_signal(self, room: Part, border: Border) -> Part:
        """What trains that leave level 1 pass of a room before the first signal beyond the border.

        That signal's group gives no authority, so they must have changed level by then.
        """
        is_left_ahead = border.turned.enters(1)
        if not (is_left_ahead or border.enters(1)):
            return room
        place, out = room.place(ZERO), border.place
        if not is_left_ahead:
            place, out = place.turned, out.turned
        start = max(out.offset + _HAIR, ZERO) - place.offset
        beyond = place.part()._replace(start=start, end=place.leg.length - place.offset)
        if not (main := self._project.signalling.next_main(beyond)):
            return room
        reach = main.at - CLEARANCE
        return room._replace(end=reach) if is_left_ahead else room._replace(start=-reach)

    def _lay(self, place: Place, border: Border) -> None:
        project, layout = self._project, self._layout
        role: Role = "transition" if border.changes_level else "handover"
        ways = [(place, border), (place.turned, border.turned)]
        giving = [way for way in ways if way[1].enters(1) and way[0].leg in project.signalled]
        place, border = (giving or ways[: 1 + layout.earlier.faces_away(place, role)])[-1]
        size = size_of(project, role)
        if giving:
            size = size._replace(switchable=1, fixed=size.fixed - 1)
        is_level_1 = border.changes_level and (border.before.has(1) or border.after.has(1))
        purpose = Purpose(
            key=("border", place),
            role=role,
            level=1 if is_level_1 else 2,
            by_rules=size,
            border=border,
        )
        length, leg = layout.length_of(purpose), place.leg
        room = Part(leg, -place.offset, -place.offset, leg.length - place.offset)
        location = layout.lay(purpose, length, [room], only=self._short_of_signal(room, border))
        what = phrase(
            "the group on track {track} for the border at {km}",
            track=place.label.track,
            km=border.place.label,
        )
        rule = RULE if border.changes_level else "ES-L2-HANDOVER"
        layout.report(
            location, border.place.offset - place.offset + length, what, rule, border.place
        )
