"""Placing the groups at signals and before them, and where missions start."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, Purpose, size_of
from etcs_codec.planning.placing.spacing import CLEARANCE, least_offset
from etcs_codec.planning.project import Project
from etcs_codec.track.line import Role, Signal
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.model import ZERO, Part
from etcs_codec.track.rails.signalling import MOST_ROUTES, LocatedSignal
from etcs_codec.track.rails.tolerance import OWN_ROW
from etcs_codec.track.rails.walking import ahead, behind

_HAIR = Decimal("0.001")
_RULES = {
    "infill": "ES-L1-INFILL",
    "distant": "ES-L1-DISTANT",
    "approach": "ES-L2-APPROACH",
    "shunting": "ES-SHUNT-STOP",
    "marker": "ES-L2-SIGNAL",
}


def role_at(signal: Signal) -> Role:
    """The role of the group at a signal."""
    roles: dict[str, Role] = {"distant": "distant", "shunting": "shunting", "marker": "marker"}
    return roles.get(signal.kind, "signal")


def purpose_for(project: Project, role: Role, located: LocatedSignal) -> Purpose | None:
    """The purpose of a signal's group; None where its levels or the rule set have no such group."""
    levels = {"infill": (1,), "distant": (1,), "approach": (2,), "marker": (2,)}.get(role, (1, 2))
    level = next((level for level in levels if project.areas.has(level, located.place)), None)
    size = size_of(project, "l2_signal" if (role, level) == ("signal", 2) else role)
    if level is None or not (size.fixed if role in ("approach", "marker") else size.switchable):
        return None
    return Purpose(key=(role, located), role=role, level=level, by_rules=size, located=located)


def rule_of(purpose: Purpose) -> str:
    return _RULES.get(purpose.role, f"ES-L{purpose.level}-SIGNAL")


def described(purpose: Purpose) -> str:
    if purpose.role == "infill":
        return phrase("the infill group of {signal}", signal=purpose.located)
    if purpose.role == "approach":
        return phrase("the approach group of {signal}", signal=purpose.located)
    return phrase("the group of {signal}", signal=purpose.located)


class SignalGroups:
    """Places the signals' groups, counting from the signal. Fixed groups are not laid again."""

    def __init__(self, layout: BaliseLayout) -> None:
        self._layout, self._project = layout, layout.project
        self._signalling, self._parameters = self._project.signalling, self._project.parameters

    def _wanted(self, *roles: Role) -> Iterator[tuple[LocatedSignal, Purpose]]:
        for located in self._project.located_signals:
            own = role_at(located.signal)
            for role in roles:
                before = own == "signal" or (own, role) == ("marker", "approach")
                applies = before if role in ("infill", "approach") else role == own
                purpose = purpose_for(self._project, role, located) if applies else None
                if purpose and not self._layout.of(role, located):
                    yield located, purpose

    def at_signals(self, *roles: Role) -> None:
        """Lay each signal's group, with no points between: just its own trains must pass it."""
        is_the_engineers = "signal_offset_m" in dict(self._project.line.parameters)
        for located, purpose in self._wanted(*roles):
            if self._project.is_at_the_edge(located):
                self._note_beyond_the_edge(located, purpose)
                continue
            room = self._after_last_main(located.place.part(), ZERO)._replace(end=-CLEARANCE)
            offset = self._parameters["signal_offset_m"]
            if purpose.role == "signal" and not is_the_engineers:
                count = int(self._layout.length_of(purpose) / self._parameters["balise_spacing_m"])
                offset = max(offset, least_offset(self._project, located, count + 1))
            self._lay(located, purpose, -offset, [room])

    def on_joining_tracks(self) -> None:
        """Where the engineer has put a signal's group before trailing points, each track that
        joins there needs one too."""
        for located in self._project.located_signals:
            fixed = list(self._layout.of(role_at(located.signal), located))
            if fixed and located.signal.kind != "distant":
                for part in self._joining(located, fixed):
                    self._lay_twin(located, fixed[0], part)

    def _joining(self, located: LocatedSignal, locations: list[GroupLocation]) -> list[Part]:
        """The last track on each way to a signal that passes none of its groups."""
        served = {location.place.leg for location in locations}
        passed = {
            part.leg for location in locations for part in ahead(location.place, location.signal_m)
        }

        def leads_back(part: Part) -> bool:
            return part.leg not in served and (part.leg in passed or not part.leg.is_track)

        parts = behind(located.place, goes_on=leads_back, routed=True)
        is_reached = located.place.leg in passed
        return [p for p in parts if is_reached and p.leg.is_track and p.leg not in passed]

    def _lay_twin(self, located: LocatedSignal, first: GroupLocation, part: Part) -> None:
        purpose = replace(first.purpose, key=(first.role, located, part.leg), balises=None)
        what = phrase(
            "{what} on track {track}",
            what=described(purpose),
            track=part.place(part.end).label.track,
        )
        wish = first.length - first.signal_m
        # Before facing points it would stop trains that are not bound for its signal.
        rooms = [self._after_last_main(part, ZERO)] * (len(part.leg.routed_on) == 1)
        location = self._layout.lay(purpose, wish, rooms)
        self._layout.report(location, wish, what, rule_of(purpose), located.place)
        if location:
            cause = phrase(
                "{what} is added, since the one that is fixed lies before trailing points",
                what=what,
            )
            self._layout.notes.add("collision", "warning", rule_of(purpose), cause, location)

    def note_short_offsets(self) -> None:
        for location in (
            location for location in self._layout.locations if location.role == "signal"
        ):
            located = location.purpose.located
            assert located is not None
            offset, what = location.signal_m - location.length, described(location.purpose)
            least = least_offset(self._project, located, location.size.total)
            if 0 < offset < least:
                cause = phrase(
                    "{what} ends {metres} m before it; at line speed it needs {least} m to be"
                    " acted on in time (Subset-040 4.1.1.4)",
                    what=what,
                    metres=f"{offset.normalize():f}",
                    least=least,
                )
                self._layout.notes.add("collision", "error", "SIGNAL-DISTANCE", cause, location)
            shortfall = self._project.shortfalls.get(located, 0)
            if shortfall and least > self._parameters["signal_offset_m"]:
                cause = phrase(
                    "a true length may make authorities end {metres} m before {signal}, and"
                    " its group must lie before that: {advice}",
                    metres=shortfall,
                    signal=located,
                    advice=OWN_ROW,
                )
                self._layout.notes.add("moved", "warning", "SIGNAL-DISTANCE", cause, location)

    def at_distant_signals(self) -> None:
        for located, purpose in self._wanted("distant"):
            blocks = islice(self._signalling.blocks(located.place), MOST_ROUTES)
            locations = (
                location for block in blocks for location in self._layout.of("signal", block.end)
            )
            if not any(location.purpose.level == 1 for location in locations):
                cause = phrase(
                    "distant {signal} has no group: no level 1 signal follows it", signal=located
                )
                self._layout.notes.add("unsent", "warning", "ES-L1-DISTANT", cause, located.place)
                continue
            # On a main signal's own post, it speaks of the next one: its group goes beyond.
            room = self._after_last_main(located.place.part(), _HAIR)._replace(end=INFINITE)
            if main := self._signalling.next_main(room):
                locations = (location for location in self._layout.of("signal", main.item))
                room = room._replace(end=main.at - max((s.signal_m for s in locations), default=0))
            self._lay(located, purpose, -self._parameters["signal_offset_m"], [room])

    def before_signals(self) -> None:
        for located, purpose in self._wanted("infill", "approach"):
            is_infill = purpose.role == "infill"
            locations = self._layout.of(role_at(located.signal), located)
            if not locations or (is_infill and located.signal.infill_m is not None):
                continue
            wish = -self._parameters[f"{purpose.role}_distance_m"]
            # Beyond facing points, a train might be told of a signal that it will not reach.
            rooms = list(self._approach(located, locations, wish, past_facing_points=not is_infill))
            first = rooms[-1]
            is_cut_off = first.leg.start.turned.ending == "open" and first.start == first.origin
            if is_cut_off and first.start > wish - self._layout.length_of(purpose) - CLEARANCE:
                self._note_beyond_the_edge(located, purpose)
            else:
                self._lay(located, purpose, wish, rooms)

    def _note_beyond_the_edge(self, located: LocatedSignal, purpose: Purpose) -> None:
        cause = phrase(
            "{what} is left out: it would lie beyond the edge of the data", what=described(purpose)
        )
        self._layout.notes.add("unsent", "warning", rule_of(purpose), cause, located.place)

    def where_missions_start(self) -> None:
        project, size = self._project, size_of(self._project, "start")
        for leg in project.legs:
            at_buffer = leg.start.turned.ending == "buffer"
            if at_buffer and leg.open and project.areas.at(leg.start).has(2):
                purpose = Purpose(key=("start", leg), role="start", level=2, by_rules=size)
                wish = self._parameters["start_distance_m"] + self._layout.length_of(purpose)
                what = phrase(
                    "the group where missions start on track {track}", track=leg.start.label.track
                )
                location = self._layout.lay(
                    purpose, wish, [leg.start.part()._replace(end=leg.length)]
                )
                self._layout.report(location, wish, what, "ES-L2-START", leg.start)

    def _after_last_main(self, part: Part, before: Decimal) -> Part:
        """A part's leg, from its start or from the last main signal short of a position."""
        whole = part._replace(start=part.origin, end=part.origin + part.leg.length)
        earlier = self._signalling.last_main(whole, before)
        return whole._replace(start=earlier.at + CLEARANCE) if earlier else whole

    def _approach(
        self,
        located: LocatedSignal,
        locations: list[GroupLocation],
        wish: Decimal,
        *,
        past_facing_points: bool,
    ) -> Iterator[Part]:
        """The track before a signal's group, straight back to the last main signal."""
        part, end = located.place.part(), -max(location.signal_m for location in locations)
        while True:
            room = self._after_last_main(part, ZERO)
            yield room._replace(end=min(room.end, end))
            if room.start > part.origin or not part.leg.routed_from or part.origin < 2 * wish:
                return
            part = part.leg.routed_from[0].end.part(part.origin)
            if len(part.leg.routed_on) > 1 and not past_facing_points:
                return

    def _lay(
        self, located: LocatedSignal, purpose: Purpose, wish: Decimal, rooms: list[Part]
    ) -> None:
        location = self._layout.lay(purpose, wish, rooms)
        self._layout.report(location, wish, described(purpose), rule_of(purpose), located.place)
