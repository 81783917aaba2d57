"""Track conditions and their texts: packets 68 and 72."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.phrases import phrase
from etcs_codec.planning.condition_areas import RULES, ConditionAhead, ConditionArea
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages, q_dir
from etcs_codec.planning.filling.packets import TrackCondition
from etcs_codec.planning.placing.carriers import can_carry
from etcs_codec.planning.placing.locations import PassedGroup
from etcs_codec.planning.project import Project
from etcs_codec.track.plan import FIXED, Case
from etcs_codec.track.rails.model import ZERO
from etcs_codec.track.rails.tolerance import tolerance_between

MOST_CONDITIONS = 20  # Subset-040 4.3.2.1 l: N_ITER is at most 19.
_NON_STOPPING = "non-stopping area"
_IN_VERSION_1 = {"tunnel": "non-stopping tunnel", "viaduct": "non-stopping bridge"}

_Coming = dict[ConditionArea, ConditionAhead]


class ConditionFiller:
    """A packet 68 replaces what is stored from its first condition on (Subset-026 3.7.3.1 g).

    So each one repeats all that is still ahead, and looks at least as far as any before it.
    """

    def __init__(self, messages: Messages) -> None:
        self._messages, self._project = messages, messages.project
        self._condition_areas, self._placed = messages.condition_areas, messages.layout.placed
        self._senders = set(messages.condition_senders.senders)
        self._promised: dict[PassedGroup, Decimal] = defaultdict(lambda: ZERO)

    def fill(self) -> None:
        for passed in self._messages.passes if self._condition_areas.all else ():
            if self._sends(passed):
                with self._messages.in_reach(
                    passed.location, "ES-TUNNEL", phrase("packet {n}", n=68)
                ):
                    self._send_from(passed)

    def _sends(self, passed: PassedGroup) -> bool:
        """Whether a group sends conditions, as each does whose authority is no infill."""
        enters = passed.location.role == "transition" and self._messages.train_authorities(passed)
        return passed in self._senders or passed.gives_authority or bool(enters)

    def _send_from(self, passed: PassedGroup) -> None:
        condition_areas, place, located = self._condition_areas, passed.place, passed.own_signal
        start, lead = (
            (located.place, passed.location.signal_m)
            if located and passed.gives_authority
            else (place, ZERO)
        )
        horizon = max(lead + self._project.furthest_block_end(start), self._promised[passed])
        coming = condition_areas.beyond(place, horizon)
        if len(self._conditions(passed, coming)) > MOST_CONDITIONS:
            horizon = max(self._hand_on(passed, horizon), self._promised[passed])
            coming = condition_areas.beyond(place, horizon)
        sends = self._placed.first_ahead(
            place, horizon, lambda m: self._sends(PassedGroup.of(m)), routed=True
        )
        for met in sends[0]:
            later = PassedGroup.of(met)
            self._promised[later] = max(self._promised[later], horizon - met.at)
        authorities = self._messages.train_authorities(passed)
        if all(seen.certain for seen in coming.values()) or not authorities:
            self._send(passed, FIXED, coming)
            for condition in (condition for condition, seen in coming.items() if not seen.certain):
                cause = phrase(
                    "{condition} is also announced to trains that do not run into it",
                    condition=condition,
                )
                self._messages.notes.add(
                    "collision", "warning", RULES[condition.kind], cause, passed.location
                )
            return
        for authority in authorities:
            path = authority.path
            beyond = condition_areas.beyond(path.end, horizon - path.length).items()
            further = {f: s._replace(at=s.at + path.length) for f, s in beyond if s.certain}
            on_path = condition_areas.on(path, horizon)
            self._send(
                passed,
                authority.case,
                on_path | {f: s for f, s in further.items() if f not in on_path},
            )

    def _hand_on(self, passed: PassedGroup, horizon: Decimal) -> Decimal:
        """Make the next groups send too, as one packet cannot hold the block; the new horizon."""
        later, everywhere = self._placed.first_ahead(
            passed.place,
            horizon,
            lambda met: can_carry(self._project, PassedGroup.of(met)),
            routed=True,
        )
        self._senders.update(map(PassedGroup.of, later))
        heard = (met.at + met.part.spread + PassedGroup.of(met).heard_m for met in later)
        return max(heard) if everywhere else horizon

    def _send(self, passed: PassedGroup, case: Case, coming: _Coming) -> None:
        kept = dict(sorted(coming.items(), key=lambda pair: pair[1].at + pair[0].deadline))
        while len(entries := self._conditions(passed, kept)) > MOST_CONDITIONS:
            lost, _ = kept.popitem()
            cause = phrase(
                "{condition} cannot be sent here: packet 68 holds {n} conditions",
                condition=lost,
                n=MOST_CONDITIONS,
            )
            self._messages.notes.add("unsent", "error", RULES[lost.kind], cause, passed.location)
        if entries:
            self._messages.send(
                passed.location,
                case,
                packets.track_conditions(self._messages.project, q_dir(passed), entries),
            )

    def _conditions(self, passed: PassedGroup, coming: _Coming) -> list[TrackCondition]:
        """What is left of the areas' conditions beyond a group, measured from it."""
        found = []
        for condition, seen in coming.items():
            early, late = _portal(self._project, passed, condition, seen)
            for start, end, kind in self._kinds(condition):
                if late + end > 0:
                    found.append(TrackCondition(max(early + start, ZERO), late + end, kind))
        return sorted(found)

    def _kinds(self, condition: ConditionArea) -> Iterator[tuple[Decimal, Decimal, str]]:
        if condition.kind == "neutral":
            lowered = self._project.parameters["neutral_lowers_pantograph"]
            yield ZERO, condition.length, "lower pantograph" if lowered else "main switch off"
            return
        yield condition.approach, ZERO, _NON_STOPPING
        own = _IN_VERSION_1[condition.kind] if self._project.major == 1 else _NON_STOPPING
        yield ZERO, condition.length, own


def _portal(
    project: Project, passed: PassedGroup, condition: ConditionArea, seen: ConditionAhead
) -> tuple[Decimal, Decimal]:
    """The earliest and the latest that an area may begin, by any way and with any tolerance."""
    early, late = seen.at, seen.at + seen.spread
    for part in condition.on.values() if project.has_tolerance else ():
        for at in (part.start, part.end):
            tolerance = tolerance_between(passed.place, part.place(at), max(seen.at + at, ZERO))
            early, late = (
                min(early, seen.at - tolerance.shorter),
                max(late, seen.at + seen.spread + tolerance.longer),
            )
    return early, late


def fill_texts(messages: Messages) -> None:
    """Add packets 72. Each text is shown over its area, from the approach to its end."""
    condition_senders = messages.condition_senders
    for passed, by_case in condition_senders.texts.items():
        for case, condition in by_case.items():
            early, late = _portal(
                messages.project, passed, condition, condition_senders.seen[passed, condition]
            )
            start, text = max(early + condition.approach, ZERO), condition.text(messages.project)
            with messages.in_reach(
                passed.location, "ES-TEXT", phrase("the text for {condition}", condition=condition)
            ):
                draft = packets.plain_text(
                    messages.project, q_dir(passed), start, late + condition.length, text
                )
                messages.send(passed.location, case, draft)
