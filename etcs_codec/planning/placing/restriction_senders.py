"""Which groups send each temporary speed restriction, on every approach and in time.

The last main signal's group that is early enough sends it, and so does each one from there to its
end, for the trains that start there. An approach with no such group gets a temporary one. This
comes after all else, and moves nothing. Positions count from where trains enter the restriction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from math import ceil

from etcs_codec.phrases import phrase, term
from etcs_codec.planning.areas import inside
from etcs_codec.planning.placing.earlier import restriction_content
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, Purpose, Size
from etcs_codec.planning.restrictions import RULE, PlannedRestriction
from etcs_codec.track.rails.model import ZERO, Leg, Part, Place
from etcs_codec.track.rails.walking import Met, ahead, behind

# Subset-041 5.3.1.1 allows odometry 5 m + 5 %; the rest is the train's nose and the group's place.
_ODOMETRY, _MARGIN_M = Decimal("1.05"), 20
_HAIR = Decimal("0.001")
_TEMPORARY = Size(fixed=2)  # An unlinked group tells its own direction (Subset-026 3.4.4.3).


class RestrictionSenders:
    """Chooses the groups that send a restriction.

    `senders` gives, for each group, the furthest place at which its trains enter the restriction.
    The `repeating` ones come after another.
    """

    def __init__(self, layout: BaliseLayout, restriction: PlannedRestriction) -> None:
        self._layout, self._project, self.restriction = layout, layout.project, restriction
        self._zone = self._project.areas.under_etcs
        self.senders: dict[GroupLocation, Decimal] = {}
        self.repeating: set[GroupLocation] = set()
        for entry in restriction.entries():
            self._before(entry)
        whole = (leg.start.part()._replace(end=leg.length) for leg in restriction.on)
        for met in self._reserved_on(restriction.within(whole)):
            self.senders.setdefault(met.item, ZERO)
            self.repeating.add(met.item)
        self._at_first_signals()

    def _at_first_signals(self) -> None:
        """The first signal after a national system may have its group short of the border.

        It tells the trains that start there. Those that run in do not depend on it.
        """
        for location in self._layout.locations:
            place, located = location.place, location.purpose.located
            if not (located and location.size.tsr):
                continue
            if not any(inside(place.part()._replace(end=_HAIR), self._zone)):
                reach = location.signal_m + self._project.furthest_block_end(located.place)
                for part in self.restriction.within(ahead(place, reach, routed=True)):
                    self._take(location, part.start + part.spread)

    def _before(self, entry: Place) -> None:
        deadline = -self._notice(entry)
        near = list(behind(entry, deadline, routed=True, within=self._zone))
        for approach in (part for part in near if part.last):
            if approach.start <= deadline:
                self._in_time(entry, approach._replace(end=approach.start))
            else:
                self._too_near(approach, near, -deadline)
        # One that lies astride the deadline is too late, and is passed all the same.
        earliest = deadline - self._layout.longest_group_m
        for met in self._reserved_on(behind(entry, earliest, routed=True, within=self._zone)):
            if met.at + met.item.length > deadline:
                self._take(met.item, met.part.spread - met.at)
                self.repeating.add(met.item)

    def _notice(self, entry: Place) -> Decimal:
        """How far before a restriction the worst train must have been told."""
        project, goal, kmh = self._project, [entry.part()], self.restriction.row.speed_kmh
        speed = project.speed_before(goal, project.brakes.slowing_to(goal, project.top_speed, kmh))
        # Where the data begin, trains come at the speed of the track that they come onto.
        speed = speed or project.line_speed(ahead(entry, Decimal(1)))
        return Decimal(ceil(project.brakes.slowing_to(goal, speed, kmh) * _ODOMETRY + _MARGIN_M))

    def _reserved_on(self, parts: Iterable[Part]) -> list[Met[GroupLocation]]:
        return [met for part in parts for met in self._layout.placed.on(part) if _is_reserved(met)]

    def _take(self, location: GroupLocation, distance: Decimal) -> None:
        self.senders[location] = max(distance, self.senders.get(location, ZERO))

    def _in_time(self, entry: Place, deadline: Part) -> None:
        def serves(met: Met[GroupLocation]) -> bool:
            may_send = _is_reserved(met) or (met.facing and met.item in self.senders)
            return may_send and met.at + met.item.length <= deadline.end

        found, everywhere = self._layout.placed.last_behind(
            [deadline], accepts=serves, routed=True, within=self._zone
        )
        if everywhere or not self._add_before(entry, deadline):
            for met in found:
                self._take(met.item, met.part.spread - met.at)

    def _add_before(self, entry: Place, deadline: Part) -> bool:
        """A temporary group on each way to the deadline, if it has room; whether all have."""
        served: set[Leg] = set()
        everywhere = True
        for part in behind(
            [deadline], goes_on=lambda part: part.leg not in served, routed=True, within=self._zone
        ):
            if self._add(part, deadline.end):
                served.add(part.leg)
            elif part.last:
                everywhere = False
                near = list(behind(entry, part.start, routed=True))
                self._too_near(part, near, -deadline.end)
        return everywhere

    def _too_near(self, approach: Part, near: list[Part], notice: Decimal) -> None:
        """Deal with trains that start, or come under ETCS, nearer than they need to brake.

        `near` leads back from the restriction, as far as `approach`.
        """
        start, layout = approach.place(approach.start), self._layout
        on_the_way = {part.leg for part in near}
        from_rest = start.turned.ending == "buffer"

        def on_every_way(serves: Callable[[Part], object]) -> bool:
            unserved = set(on_the_way)
            everywhere = True
            for part in ahead([approach], ZERO, lambda part: part.leg in unserved, routed=True):
                if part.leg in on_the_way and serves(part):
                    unserved.discard(part.leg)
                elif part.leg in on_the_way and part.last:
                    everywhere = False
            return everywhere

        # From a buffer stop, trains come slowly to their first signal.
        if from_rest and on_every_way(lambda part: self._reserved_on([part])):
            return
        is_told = on_every_way(lambda part: self._add(part, approach.start))
        if not (is_told or from_rest):
            # They come within the restriction, and hear of the rest of it.
            whole = near[0]._replace(start=ZERO, end=near[0].origin + near[0].leg.length)
            is_told = any(self._add(part, ZERO) for part in self.restriction.within([whole]))
        label = start.label_beyond
        trains = phrase(
            "{direction} trains that come from {km} on track {track}",
            direction=term(label.direction),
            km=label,
            track=label.track,
        )
        if not is_told:
            cause = phrase(
                "{restriction} is not sent to {trains}: there is no room for a group before it",
                restriction=self.restriction,
                trains=trains,
            )
            layout.notes.add("unsent", "warning", RULE, cause, start)
        elif not from_rest:
            cause = phrase(
                "{trains} need {metres} m to brake for {restriction}, and have less: warn them"
                " before they come there",
                trains=trains,
                metres=notice,
                restriction=self.restriction,
            )
            layout.notes.add("collision", "warning", RULE, cause, start)

    def _add(self, room: Part, wish: Decimal) -> bool:
        """Whether a temporary group of this restriction lies in a room, or can be laid there."""
        layout = self._layout
        for at, location, facing, _ in layout.placed.on(room):
            is_own = facing and location.role == "temporary" and location in self.senders
            if is_own and at + location.length <= room.end:
                self._take(location, room.spread - at)
                return True
        purpose = Purpose(
            key=(self.restriction, len(self.senders)),
            role="temporary",
            level=1 if not self._project.areas.at(room.place(room.end)).has(2) else 2,
            by_rules=_TEMPORARY,
            added=True,
            sends=restriction_content(self.restriction.nid_tsr),
        )
        if laid := layout.lay(purpose, wish, [room]):
            self._take(laid, room.spread + laid.signal_m)
            cause = phrase(
                "a temporary unlinked group sends {restriction}: no balise that is kept for"
                " restrictions lies early enough",
                restriction=self.restriction,
            )
            layout.notes.add("collision", "info", RULE, cause, laid)
        return laid is not None


def _is_reserved(met: Met[GroupLocation]) -> bool:
    return met.facing and met.item.size.tsr > 0
