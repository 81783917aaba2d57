"""Geographical positions: packet 79. It comes last, since it goes where there is room."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

from etcs_codec.phrases import conjoined, phrase, term
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages, q_dir
from etcs_codec.planning.filling.packets import Position
from etcs_codec.planning.fitting.fitter import Fitter
from etcs_codec.planning.placing.carriers import can_carry
from etcs_codec.planning.placing.earlier import sent_before
from etcs_codec.planning.placing.locations import GroupLocation, PassedGroup
from etcs_codec.track.line import km
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.km_changes import km_changes
from etcs_codec.track.rails.model import ZERO, Label, Part, Place
from etcs_codec.track.rails.walking import Met, ahead, behind

_RULE = "ES-POSITION"
_HIGHEST_M = {1: 1_048_574, 2: 9_999_999}  # M_POSITION, by system version.
_MOST_POSITIONS = 6  # Subset-040 4.3.2.1 k


class Positions:
    """Drafts packet 79. A sender gives its own km, and perhaps those beyond a jump or a join."""

    def __init__(self, messages: Messages, fitter: Fitter) -> None:
        self._messages, self._project, self._fitter = messages, messages.project, fitter
        self._placed, self._level_1 = messages.layout.placed, messages.project.areas.level_1
        self._listening = messages.condition_senders.listening
        self._fallback = self._project.parameters["position_fallback_m"]
        self._senders: dict[PassedGroup, list[Position]] = {}
        self._carriers = dict.fromkeys(
            passed
            for passed in messages.passes
            if can_carry(self._project, passed)
            and (passed.place.leg in self._project.signalled or passed.gives_authority)
        )

    def fill(self) -> None:
        for passed in self._carriers:
            if (
                passed.gives_authority
                and passed.own_signal
                and passed.own_signal.signal.kind == "exit"
            ):
                self._at_exit(passed)
        for passed in self._carriers:
            if sent_before(passed, 79) and self._has_room(passed, spare=True):
                self._add(passed)
        self._at_intervals()
        for leg in (leg for leg in self._project.legs if leg in self._project.signalled):
            for place, label in km_changes(leg):
                self._at_change(place, label)
        for passed in sorted(self._senders, key=lambda passed: not passed.place.leg.is_forward):
            self._send(passed)

    def _add(self, passed: PassedGroup) -> None:
        self._senders.setdefault(passed, self._entries(passed))

    def _entries(self, passed: PassedGroup) -> list[Position]:
        label = passed.place.label_beyond  # Balise 0 may lie just on a jump.
        own = Position(ZERO, label.position_m, (label.direction == "nominal") == passed.facing)
        return self._senders.get(passed, [own])

    def _is_carrier(self, met: Met[GroupLocation]) -> bool:
        return PassedGroup.of(met) in self._carriers

    def _next_with_room(self, place: Place) -> list[PassedGroup]:
        """The first group with room on each route, if every route has one soon enough.

        In a revision, those that sent a position before come first.
        """

        def has_room(met: Met[GroupLocation]) -> bool:
            return self._is_carrier(met) and self._has_room(PassedGroup.of(met))

        def goes_on(met: Met[GroupLocation]) -> bool:
            return sent_before(PassedGroup.of(met), 79) and has_room(met)

        for test in (goes_on, has_room) if self._messages.layout.earlier.plan else (has_room,):
            later, everywhere = self._placed.first_ahead(place, self._fallback, test, routed=True)
            if everywhere:
                return list(map(PassedGroup.of, later))
        return []

    def _at_exit(self, passed: PassedGroup) -> None:
        later = [] if self._has_room(passed) else self._next_with_room(passed.place)
        for other in later or [passed]:
            self._add(other)
        if later:
            places = conjoined(sorted({str(other.place.label) for other in later}))
            cause = phrase(
                "the exit signal's group is full, so packet 79 is sent at {places}", places=places
            )
            self._messages.notes.add("moved", "info", _RULE, cause, passed.location)

    def _at_intervals(self) -> None:
        """Send a position from each group whose successor on some route would be too late."""
        project, most = self._project, self._project.parameters["position_gap_m"]
        run: dict[PassedGroup, Decimal] = {}
        firsts = {
            leg.is_forward: leg.rank for leg in sorted(project.legs, key=lambda leg: -leg.rank)
        }
        for passed in self._carriers:
            place = passed.place
            later, everywhere = self._placed.first_ahead(
                place, accepts=self._is_carrier, routed=True, within=self._listening
            )
            reach = [met.at + met.part.spread for met in later]
            if not everywhere:
                parts = ahead(
                    place, project.furthest_block_end(place), routed=True, within=self._listening
                )
                reach.append(max(part.end + part.spread for part in parts))
            since = (
                max(run[passed], self._unserved(place))
                if passed in run
                else self._at_first(place, firsts[place.leg.is_forward])
            )
            comes_round = any(PassedGroup.of(met).place.rank <= place.rank for met in later)
            if since + max(reach) > most or comes_round:
                self._add(passed)
            if max(reach) > most:
                cause = phrase(
                    "{direction} trains meet no group that can send a position for over {metres} m",
                    direction=term(place.label.direction),
                    metres=f"{most:f}",
                )
                self._messages.notes.add("unsent", "warning", _RULE, cause, passed.location)
            since = ZERO if passed in self._senders else since
            for met in later:
                other = PassedGroup.of(met)
                run[other] = max(since + met.at + met.part.spread, run.get(other, ZERO))

    def _unserved(self, place: Place) -> Decimal:
        """The longest way to a place on which no group can give a position."""

        def is_bare(part: Part) -> bool:
            return not any(met.at < 0 and self._is_carrier(met) for met in self._placed.on(part))

        parts = behind(place, goes_on=is_bare, routed=True, within=self._level_1)
        return max((p.spread - p.start for p in parts if p.last and is_bare(p)), default=ZERO)

    def _at_first(self, place: Place, first_rank: Decimal) -> Decimal:
        """How far a train may have run with no position, at the first group that could give one:
        since it entered level 1, or else from the far end of the line."""
        parts = behind(place, routed=True, within=self._level_1)
        entries = [p.start for p in parts if p.last and (p.start > p.origin or p.leg.routed_from)]
        return -min(entries) if entries else place.rank - first_rank

    def _at_change(self, place: Place, label: Label) -> None:
        """The last group before a jump tells of it, if it has room and all its trains pass the
        jump; or else the first groups beyond give their own km."""
        if not self._project.areas.has(1, place):
            return

        def is_last(met: Met[GroupLocation]) -> bool:
            passed = PassedGroup.of(met)
            return met.at < 0 and (
                passed in self._senders or (self._is_carrier(met) and self._has_room(passed, 1))
            )

        before, everywhere = self._placed.last_behind(place, -self._fallback, is_last, routed=True)
        if everywhere and all(self._can_tell(met) for met in before):
            for met in before:
                passed = PassedGroup.of(met)
                self._add(passed)
                rises = (label.direction == "nominal") == passed.facing
                self._senders[passed].append(Position(-met.at, label.position_m, rises))
            return
        nearest, _ = self._placed.first_ahead(
            place, INFINITE, self._is_carrier, routed=True, within=self._level_1
        )
        for passed in self._next_with_room(place) or map(PassedGroup.of, nearest):
            self._add(passed)

    def _can_tell(self, met: Met[GroupLocation]) -> bool:
        passed = PassedGroup.of(met)
        parts = ahead(passed.place, -met.at + 1, routed=True)
        diverges = any(len(part.leg.routed_on) > 1 and not part.last for part in parts)
        is_full = len(self._entries(passed)) == _MOST_POSITIONS or not self._has_room(passed, 1)
        return not is_full and not diverges

    def _draft(self, passed: PassedGroup, entries: list[Position]) -> Draft:
        highest = Decimal(_HIGHEST_M[self._project.major])
        sent = [each._replace(chainage_m=min(each.chainage_m, highest)) for each in sorted(entries)]
        return packets.positions(self._project, q_dir(passed), passed.location.nid_bg, sent)

    def _has_room(self, passed: PassedGroup, more: int = 0, *, spare: bool = False) -> bool:
        """Whether its packet 79, with so many more entries, would cost no balise; or with `spare`,
        none that the group does not have."""
        if passed in self._senders and not more:
            return True
        location, other = passed.location, passed._replace(facing=not passed.facing)
        load = self._messages.contents[location].fixed
        sent = [self._draft(p, self._senders[p]) for p in (other,) if p in self._senders]
        own = [self._draft(passed, self._senders[passed])] if passed in self._senders else []
        entries = self._entries(passed)
        fuller = [*load.plain, *sent, self._draft(passed, entries + entries[:1] * more)]
        balises = self._fitter.balises_for(replace(load, plain=[*load.plain, *sent, *own]))
        needed = self._fitter.balises_for(replace(load, plain=fuller))
        return needed <= max((location.size if spare else location.purpose.by_rules).fixed, balises)

    def _send(self, passed: PassedGroup) -> None:
        highest, entries = _HIGHEST_M[self._project.major], self._senders[passed]
        if any(entry.chainage_m > highest for entry in entries):
            cause = phrase(
                "packet 79 cannot be sent: system version 1 ends at {km}; plan in version 2",
                km=km(Decimal(highest)),
            )
            self._messages.notes.add("unsent", "error", _RULE, cause, passed.location)
        else:
            self._messages.send(passed.location, FIXED, self._draft(passed, entries))
