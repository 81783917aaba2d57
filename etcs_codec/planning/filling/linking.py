"""Linking: packet 5, never as infill, since a message may hold only one for a direction."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise, takewhile
from typing import NamedTuple

from etcs_codec.information.writing.description import MOST_ACCURACY_M
from etcs_codec.phrases import phrase, term
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages, q_dir
from etcs_codec.planning.placing.carriers import can_carry
from etcs_codec.planning.placing.locations import PassedGroup
from etcs_codec.track.plan import FIXED, Case
from etcs_codec.track.rails.model import ZERO, Part, Path
from etcs_codec.track.rails.tolerance import OWN_ROW, tolerance_between

MOST_LINKS = 18  # What one balise holds beside packet 254; Subset-040 4.3.2.1 i would allow 30.
_SERVICE_BRAKE = 1
_ORDERING_ROLES = ("transition", "announcement", "connection", "handover", "start")


class _Target(NamedTuple):
    passed: PassedGroup
    distance: Decimal


_Targets = tuple[_Target, ...]


class Linker:
    """Drafts the linking: a group links the next few, at least up to the next main signal's.

    So the chain survives the loss of an infill group, and infill finds its reference linked
    (Subset-026 3.8.4.6.4). Groups of the other direction are on the rails too, and count.
    """

    def __init__(self, messages: Messages) -> None:
        self._messages, self._project = messages, messages.project
        self._parameters = messages.project.parameters
        self._relays: list[PassedGroup] = []

    def fill(self) -> None:
        messages = self._messages
        senders = [p for p in messages.passes if messages.train_authorities(p) or _enters(p)]
        done: set[PassedGroup] = set()
        while senders:
            for passed in (passed for passed in senders if passed not in done):
                done.add(passed)
                with messages.in_reach(passed.location, "ES-LINKING", phrase("linking")):
                    self._link_from(passed)
            senders, self._relays = self._relays, []
        for location, authorities in messages.authorities.items():
            # Trains on other routes pass a shunting signal too, and must keep their links.
            for authority in authorities[1:] if location.role == "shunting" else ():
                self._send(
                    location.faced,
                    [authority.case],
                    self._targets(location.faced, authority.path)[0],
                )

    def _link_from(self, passed: PassedGroup) -> None:
        authorities = self._messages.train_authorities(passed)
        furthest = max((authority.path.length for authority in authorities), default=ZERO)
        certain, enough = self._targets(passed, Path.at(passed.place), furthest)
        by_case = {
            o.case: certain if enough and _is_routed(o.path) else self._targets(passed, o.path)[0]
            for o in authorities
        }
        if all(targets == certain for targets in by_case.values()):
            # Short of the next signal, a relay would only erase links that came with a route.
            is_relay = not authorities and passed.location.role != "transition"
            if enough or not is_relay or any(_ends_block(target) for target in certain):
                self._send(passed, [FIXED], certain)
            else:
                direction = passed.place.label.direction
                cause = phrase(
                    "it cannot link the next {direction} signal: no one route leads there",
                    direction=term(direction),
                )
                self._messages.notes.add("unsent", "warning", "ES-LINKING", cause, passed.location)
            return
        alike: dict[_Targets, list[Case]] = {}
        for case, targets in by_case.items():
            alike.setdefault(targets, []).append(case)
        for targets, cases in alike.items():
            self._send(passed, cases, targets)

    def _targets(
        self, passed: PassedGroup, path: Path, reach: Decimal = ZERO
    ) -> tuple[_Targets, bool]:
        """The groups to link over a path, and whether they are all that are wanted."""
        reach = max(reach, path.length) if self._parameters["links_whole_authority"] else ZERO
        # Infill needs its reference linked, even beyond a border that would end the block.
        mains = (each.main_m for each in self._messages.train_authorities(passed) if each.main_m)
        main_m = min(mains, default=ZERO)
        targets: list[_Target] = []
        signal_reached = False
        for target in self._along(passed, path):
            is_enough = signal_reached and len(targets) >= self._parameters["linked_groups"]
            if is_enough and target.distance > reach:
                return tuple(targets), True
            targets.append(target)
            signal_reached |= _ends_block(target) and target.distance >= main_m
            if len(targets) == MOST_LINKS:
                return tuple(targets), True
        is_enough = signal_reached and len(targets) >= self._parameters["linked_groups"]
        return tuple(targets), is_enough and not reach

    def _along(self, passed: PassedGroup, path: Path) -> Iterator[_Target]:
        """The groups on a path, then those beyond it for as long as only one way leads on, and
        until one comes again the same way. Round a reversing loop, groups are linked twice."""
        seen, legs = {passed}, set(path.legs[1:])
        parts = list(path.parts())
        for index, (leg, origin, start, *_) in enumerate(parts):
            end = origin + leg.length
            for met in self._messages.layout.placed.on(Part(leg, origin, start, end)):
                if met.at > 0:
                    if (other := PassedGroup.of(met)) in seen:
                        return
                    seen.add(other)
                    yield _Target(other, met.at)
            if index == len(parts) - 1 and len(leg.routed_on) == 1 and leg.routed_on[0] not in legs:
                legs.add(leg.routed_on[0])
                parts.append(leg.routed_on[0].start.part(end))

    def _send(self, passed: PassedGroup, cases: list[Case], targets: _Targets) -> None:
        location = passed.location
        if not targets:
            return
        between = [t.passed for t in takewhile(lambda target: not _ends_block(target), targets)]
        if location.role == "distant":
            self._relays += [other for other in between if other.location.role == "relocation"]
        if location.role in ("distant", "infill") and len(between) == MOST_LINKS:
            cause = phrase(
                "its main signal is over {n} groups ahead and cannot be linked, so trains will"
                " ignore its infill (Subset-026 3.8.4.6.4)",
                n=MOST_LINKS,
            )
            self._messages.notes.add("unsent", "error", "ES-LINKING", cause, location)
        if len(targets) == MOST_LINKS:
            self._relays += [t.passed for t in targets if can_carry(self._project, t.passed)][-1:]
        links = [self._link(passed, *target) for target in targets]
        draft = packets.linking(self._project, q_dir(passed), links)
        for case in cases:
            self._messages.send(location, case, draft)

    def _link(
        self, sender: PassedGroup, other: PassedGroup, distance: Decimal
    ) -> packets.PlannedLink:
        """One link. Q_LOCACC also covers the duplicate of balise 0 (Subset-026 3.16.2.3.3)."""
        location, size = other.location, other.location.size
        copies = size.switchable_copies if size.switchable else size.fixed_copies
        tolerance = (copies - 1) * location.step
        if self._project.has_tolerance:
            tolerance += max(tolerance_between(sender.place, other.place, distance))
        if tolerance + self._parameters["link_accuracy_m"] > MOST_ACCURACY_M:
            cause = phrase(
                "a true length leaves its links in doubt by over the {metres} m of Q_LOCACC,"
                " so trains may take a group for missed: {advice}",
                metres=MOST_ACCURACY_M,
                advice=OWN_ROW,
            )
            on_the_row = location if other.place.piece().surplus else sender.location
            self._messages.notes.add("collision", "warning", "ES-LINKING", cause, on_the_row)
        return packets.PlannedLink(
            distance, location.nid_bg, other.facing, self._reaction(other), tolerance
        )

    def _reaction(self, passed: PassedGroup) -> int:
        """A link's reaction.

        A group that orders a level or a session must not be missed unbraked.
        """
        located = passed.own_signal
        if passed.location.role in _ORDERING_ROLES or (located and self._project.is_entry(located)):
            return _SERVICE_BRAKE
        return int(self._parameters["signal_link_reaction" if located else "link_reaction"])


def _is_routed(path: Path) -> bool:
    """Whether train routes may take a path. Shunting may also run where they do not."""
    return all(then in leg.routed_on for leg, then in pairwise(path.legs))


def _enters(passed: PassedGroup) -> bool:
    """Whether a group marks a border beyond which level 1 holds."""
    border = passed.border
    return passed.location.role == "transition" and border is not None and border.after.has(1)


def _ends_block(target: _Target) -> bool:
    """Whether a group is a main signal's, or lies where level 1 is left."""
    passed = target.passed
    return not _enters(passed) if passed.location.role == "transition" else bool(passed.own_signal)
