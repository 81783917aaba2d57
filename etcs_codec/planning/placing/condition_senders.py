"""Which groups tell of each tunnel, viaduct and neutral section, on every way and in time.

A main signal's group sends the track conditions that fall due before the next main signal. Other
groups do so where no signal comes early enough. A message holds one text for a direction
(Subset-026 8.4.1.4), so each text takes the last group before its deadline that has none yet.
Positions count from the condition area's portal.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase, term
from etcs_codec.planning.areas import inside
from etcs_codec.planning.condition_areas import (
    RULES,
    TRACK_CONDITION,
    ConditionAhead,
    ConditionArea,
    ConditionAreas,
)
from etcs_codec.planning.placing.carriers import can_carry, heard_by, listening_zone
from etcs_codec.planning.placing.case_authorities import CaseAuthority
from etcs_codec.planning.placing.earlier import sent_before
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, PassedGroup, Purpose, size_of
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.plan import FIXED, Case
from etcs_codec.track.rails.model import ZERO, Leg, Part
from etcs_codec.track.rails.walking import Met, ahead, behind

_TEXTS_ON_BOARD = 5  # Subset-040 4.3.2.1 h

_Chosen = dict[PassedGroup, Decimal]
_Accepts = Callable[[PassedGroup, Decimal], bool]


class ConditionSenders:
    """Adds a group where none can do the job. `senders` are those to send packet 68 besides the
    main signals'; `texts` gives each group's areas, by case or as `FIXED`, and `seen` how far
    on they lie."""

    def __init__(
        self,
        layout: BaliseLayout,
        condition_areas: ConditionAreas,
        authorities: dict[GroupLocation, list[CaseAuthority]],
    ) -> None:
        self._layout, self._project, self._condition_areas = layout, layout.project, condition_areas
        self._authorities = {
            location.faced: own
            for location, own in authorities.items()
            if location.role != "shunting"
        }
        self._level_1, self.listening = self._project.areas.level_1, listening_zone(self._project)
        self.senders: set[PassedGroup] = set()
        self.texts: dict[PassedGroup, dict[Case, ConditionArea]] = defaultdict(dict)
        self.seen: dict[tuple[PassedGroup, ConditionArea], ConditionAhead] = {}

    def announce(self) -> None:
        """Announce each area, far ones first, so that texts are sent in the order shown."""
        project = self._project
        far_first = self._condition_areas.all[::-1]
        for condition in sorted(
            far_first, key=lambda condition: not next(iter(condition.on)).is_forward
        ):
            senders = self._carriers(condition, RULES[condition.kind], INFINITE, self._may_send)
            self.senders.update(senders)
            if project.texts.get(condition.kind):
                accepts = partial(self._has_room_for_text, condition)
                lead = project.parameters["text_lead_m"]
                for passed, at in self._carriers(condition, "ES-TEXT", lead, accepts).items():
                    self._give_text(condition, passed, at)
        self._check_texts_held()

    def _may_send(self, passed: PassedGroup, at: Decimal) -> bool:
        project = self._project
        return passed.gives_authority or (
            can_carry(project, passed) and project.is_unsignalled(passed.place, self._level_1)
        )

    def _cases_for_text(
        self, condition: ConditionArea, passed: PassedGroup, at: Decimal
    ) -> list[Case]:
        """The cases in which a group at a position knows that its trains will meet the area."""
        seen = self._condition_areas.beyond(passed.place, condition.deadline + 1 - at).get(
            condition
        )
        if seen and seen.certain:
            return [FIXED]
        authorities = [
            authority for authority in self._authorities.get(passed, ()) if authority.route
        ]
        if any(o.route and o.route.clear and o.end and o.path.length <= -at for o in authorities):
            return []
        return [
            o.case for o in authorities if condition in self._condition_areas.on(o.path, INFINITE)
        ]

    def _has_room_for_text(
        self, condition: ConditionArea, passed: PassedGroup, at: Decimal
    ) -> bool:
        taken = self.texts.get(passed, {})
        if FIXED in taken or not can_carry(self._project, passed):
            return False
        cases = self._cases_for_text(condition, passed, at)
        if passed.location.purpose.added and not cases:
            return not taken
        return bool(cases) and not (taken and FIXED in cases) and not taken.keys() & cases

    def _give_text(self, condition: ConditionArea, passed: PassedGroup, at: Decimal) -> None:
        cases = self._cases_for_text(condition, passed, at)
        self.texts[passed] |= dict.fromkeys(cases or [FIXED], condition)
        seen = self._condition_areas.beyond(passed.place, condition.deadline + 1 - at).get(
            condition
        )
        self.seen[passed, condition] = seen or ConditionAhead(-at, ZERO, False)
        if not cases:
            cause = phrase(
                "{text} also reaches trains that do not run into it",
                text=phrase("the text for {condition}", condition=condition),
            )
            self._layout.notes.add("collision", "warning", "ES-TEXT", cause, passed.location)

    def _carriers(
        self, condition: ConditionArea, rule: str, lead: Decimal, accepts: _Accepts
    ) -> _Chosen:
        """Groups of which every train to the condition area passes one, with their positions."""
        chosen: _Chosen = {}
        late, sends = [], self._sends(condition, rule)

        def in_time(met: Met[GroupLocation]) -> bool:
            passed = PassedGroup.of(met)
            is_early = met.at + heard_by(passed) <= condition.deadline
            return passed in chosen or (is_early and accepts(passed, met.at))

        def goes_on(met: Met[GroupLocation]) -> bool:
            passed = PassedGroup.of(met)
            sends_anyway = rule != "ES-TEXT" and passed.gives_authority
            return (passed in chosen or sends_anyway or sent_before(passed, sends)) and in_time(met)

        limit, placed = condition.deadline - lead, self._layout.placed
        for approach in self._approaches(condition):
            start = [approach._replace(end=approach.start)]
            # In a revision, content stays with the groups that sent it, if they are still in time.
            for test in [goes_on, in_time] if self._layout.earlier.plan else [in_time]:
                met, everywhere = placed.last_behind(
                    start, limit, test, routed=True, within=self.listening
                )
                if everywhere:
                    break
            found = {PassedGroup.of(each): each.at for each in met}
            if not everywhere:
                added, everywhere = self._add_before(condition, rule, start, limit)
                found = added if everywhere else found | added
            late += [approach] * (not everywhere)
            chosen |= found
        carriers = {
            passed: at for passed, at in chosen.items() if not self._is_covered(passed, chosen)
        }
        for approach in late:
            carriers |= self._late(condition, rule, approach, carriers, accepts)
        return carriers

    def _sends(self, condition: ConditionArea, rule: str) -> int | str:
        return condition.text(self._project) if rule == "ES-TEXT" else TRACK_CONDITION

    def _starts(self, condition: ConditionArea) -> list[Part]:
        parts = condition.on.values()
        return [p._replace(end=end) for p in parts for _, end in inside(p, self.listening)]

    def _approaches(self, condition: ConditionArea) -> Iterable[Part]:
        """The parts at whose start trains pass the deadline, or begin to listen beyond it."""
        parts = behind(
            self._starts(condition), condition.deadline, routed=True, within=self.listening
        )
        return {part.place(part.start): part for part in parts if part.last}.values()

    def _is_covered(self, passed: PassedGroup, chosen: _Chosen) -> bool:
        """Whether every train to this group has passed another of the chosen."""
        limit = min(chosen.values()) - chosen[passed] - 1
        return self._layout.placed.last_behind(
            passed.place,
            limit,
            lambda met: met.at < 0 and PassedGroup.of(met) in chosen,
            routed=True,
        )[1]

    def _add_before(
        self, condition: ConditionArea, rule: str, start: list[Part], limit: Decimal
    ) -> tuple[_Chosen, bool]:
        """New groups on the ways to a part, as late as can be, and whether all had room."""
        added: _Chosen = {}
        served: set[Leg] = set()
        everywhere = True
        for part in behind(
            start, limit, lambda p: p.leg not in served, routed=True, within=self._level_1
        ):
            room = part._replace(end=min(part.end, condition.deadline))
            if found := self._add(condition, rule, room, condition.deadline):
                added |= found
                served.add(part.leg)
            elif part.last:
                everywhere = False
        return added, everywhere and bool(added)

    def _add(self, condition: ConditionArea, rule: str, room: Part, wish: Decimal) -> _Chosen:
        """Add a group: one balise where signals link it, else two, which tell their direction."""
        layout, size = self._layout, size_of(self._project, "added")
        if room.start > room.end:
            return {}
        for balises, rooms in ((1, self._linked_part(room, wish)), (2, [room])):
            key = (rule, condition, room.leg, balises)
            purpose = Purpose(
                key=key,
                role="relocation",
                level=1,
                by_rules=size._replace(fixed=balises),
                added=True,
                sends=self._sends(condition, rule),
            )
            if location := layout.by_key.get(key) or layout.lay(purpose, wish, rooms):
                what = (
                    phrase("the text for {condition}", condition=condition)
                    if rule == "ES-TEXT"
                    else condition
                )
                cause = phrase(
                    "a group is added to send {what}: no other is free early enough", what=what
                )
                layout.notes.add("collision", "info", rule, cause, location)
                return {location.faced: room.origin + location.place.offset}
        return {}

    def _linked_part(self, room: Part, wish: Decimal) -> list[Part]:
        """The part of a room, if any, that no train reaches without passing a level 1 signal."""
        if not self._project.is_unsignalled(room.place(room.start), self._level_1):
            return [room]
        main = self._project.signalling.next_main(room, room.start)
        return [room._replace(start=main.at)] if main and main.at < wish else []

    def _late(
        self,
        condition: ConditionArea,
        rule: str,
        approach: Part,
        carriers: _Chosen,
        accepts: _Accepts,
    ) -> _Chosen:
        """The first groups for trains that start, or enter level 1, too near the condition area."""
        leg = approach.leg
        whole = approach._replace(start=approach.origin, end=approach.origin + leg.length)
        heard = [low for low, high in inside(whole, self.listening) if high >= approach.start]
        start = min([approach.start, *heard[:1]])
        place = approach.place(start)
        on_the_way = {part.leg for part in behind(condition.on.values(), start, routed=True)}

        def serves(met: Met[GroupLocation]) -> bool:
            passed = PassedGroup.of(met)
            if met.part.leg not in on_the_way or start < 0 <= start + met.at:
                return False  # One on the portal itself announces nothing.
            return passed in carriers or accepts(passed, start + met.at)

        before = (0 if start < 0 else condition.length) - start
        met, _ = self._layout.placed.first_ahead(place, before, serves, routed=True)
        found = {PassedGroup.of(each): start + each.at for each in met}
        for low, high in inside(whole._replace(start=start), self._level_1):
            room = whole._replace(start=low, end=min(high, condition.length))
            found = found or self._add(condition, rule, room, start)
        what = (
            phrase("the text for {condition}", condition=condition)
            if rule == "ES-TEXT"
            else str(condition)
        )
        label = place.label_beyond
        trains = phrase(
            "{direction} trains that start or enter level 1 on track {track}",
            direction=term(label.direction),
            track=label.track,
        )
        if found:
            cause = phrase(
                "{what} is sent less than {metres} m before it to {trains}",
                what=what,
                metres=f"{-condition.deadline:.0f}",
                trains=trains,
            )
            self._layout.notes.add("collision", "warning", rule, cause, next(iter(found)).location)
        else:
            cause = phrase(
                "{what} is not sent to {trains}: there is no room for a group before it",
                what=what,
                trains=trains,
            )
            self._layout.notes.add("unsent", "warning", rule, cause, place)
        return found

    def _check_texts_held(self) -> None:
        """Warn of too many texts. Those of all routes count together, so it may warn too soon."""
        held = {passed: set(by_case.values()) for passed, by_case in self.texts.items()}
        for passed, by_case in self.texts.items():
            for condition in set(by_case.values()):
                end = self.seen[passed, condition].at + condition.length
                for part in ahead(passed.place, end, routed=True):
                    for met in self._layout.placed.on(part):
                        held.get(PassedGroup.of(met), set()).add(condition)
        for passed, condition_areas in held.items():
            if len(condition_areas) > _TEXTS_ON_BOARD:
                cause = phrase(
                    "{direction} trains may have to hold {n} texts here; they need only store"
                    " {most} (Subset-040 4.3.2.1 h)",
                    direction=term(passed.place.label.direction),
                    n=len(condition_areas),
                    most=_TEXTS_ON_BOARD,
                )
                self._layout.notes.add("collision", "warning", "ES-TEXT", cause, passed.location)
