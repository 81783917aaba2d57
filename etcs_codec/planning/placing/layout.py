"""The groups that are laid so far, and laying another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial

from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.earlier import EarlierPlan, OldGroup
from etcs_codec.planning.placing.locations import GroupLocation, PassedGroup, Purpose, Size
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.placing.spacing import Balises, Spacing, least_offset
from etcs_codec.planning.project import Project
from etcs_codec.planning.rule_book import MOST_BALISES
from etcs_codec.track.line import Role
from etcs_codec.track.rails.model import Part, Place
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import Placed

_AT_A_SIGNAL = ("signal", "shunting", "marker")
_AT_A_BORDER = ("transition", "handover")
_AT_A_PLACE = (*_AT_A_SIGNAL, "transition")
# How far from its best place a group of an earlier plan stays, and another gives way to it.
_STAYS_WITHIN_M = defaultdict(lambda: 25, dict.fromkeys(_AT_A_PLACE, 5))
_GIVES_WAY_M = defaultdict(lambda: 150, dict.fromkeys(_AT_A_PLACE, 40))
_PIN_SERVES_WITHIN_M, _PIN_MATTERS_M = 1500, 40

_Position = tuple[Part, Decimal]
"""A room, and where in it a group's last balise lies."""


class BaliseLayout:
    """The groups laid so far.

    `sizes` has, by key, those that need more balises than the rules give.
    """

    def __init__(
        self, project: Project, earlier: EarlierPlan, sizes: Mapping[Hashable, Size], notes: Notes
    ) -> None:
        self.project, self.earlier, self.notes = project, earlier, notes
        self._sizes, self._spacing = sizes, Spacing(project)
        self._step = project.parameters["balise_spacing_m"]
        self.longest_group_m = (MOST_BALISES - 1) * self._step
        self.locations: list[GroupLocation] = []
        self.placed: Placed[GroupLocation] = Placed()
        self.by_key: dict[Hashable, GroupLocation] = {}
        self._tied: dict[tuple[Role, LocatedSignal], list[GroupLocation]] = defaultdict(list)
        self.waiting_pins: list[GroupLocation] = []
        """Pinned groups whose role is at a border or a buffer stop, until that is found."""
        self._claimed: set[OldGroup] = set()

    def of(self, role: Role, located: LocatedSignal | None) -> list[GroupLocation]:
        """A signal's groups of one role: several only where the engineer has pinned them."""
        return self._tied.get((role, located), []) if located else []

    def passes(self) -> list[PassedGroup]:
        """In running order, each group that routes pass, and every signal's group."""
        both = (
            PassedGroup(location, facing) for location in self.locations for facing in (True, False)
        )
        own = (p for p in both if p.place.leg.open or (p.facing and p.location.purpose.located))
        return sorted(own, key=lambda passed: passed.place.rank)

    def length_of(self, purpose: Purpose) -> Decimal:
        """The length of a group, from its first balise to its last."""
        size = self._size_for(purpose, self._old(purpose, (), Decimal(0)))
        return (size.total - 1) * self._step

    def lay(
        self, purpose: Purpose, wish: Decimal, rooms: Iterable[Part], *, only: Part | None = None
    ) -> GroupLocation | None:
        """Lay a group with its last balise as near to `wish` as can be. A signal is at 0.

        Where the balises that it needs find no room it gets fewer, down to those of the rules.
        A group of the earlier plan stays where it is if it can, and others give way to it.
        A pinned or earlier group is looked for in all `rooms`, even if one may be laid `only` in
        a part of them.
        """
        rooms = list(rooms)
        if pinned := self._pin_for(purpose, wish, rooms):
            return pinned
        old = self._old(purpose, rooms, wish)
        if old:
            self._claimed.add(old)
        for size in _shrinking(self._size_for(purpose, old), purpose.by_rules):
            if found := self._position(purpose, size.total, wish, [only] if only else rooms, old):
                room, last, is_kept = found
                at = last - (size.total - 1) * self._step
                location = GroupLocation(
                    purpose, room.place(at), size, self._step, -at, is_kept=is_kept
                )
                return self._add(location, old)
        if old:
            self._claimed.discard(old)
        return None

    def fix(self, purpose: Purpose, place: Place, nid_bg: int | None = None) -> GroupLocation:
        """Lay a group with its balise 0 where the engineer has said, whatever is in the way."""
        old = self.earlier.by_identity.get(-1 if nid_bg is None else nid_bg)
        old = old or self._old(purpose, (), Decimal(0))
        location = GroupLocation(purpose, place, self._size_for(purpose, old), self._step)
        span = place.part()._replace(end=location.length)
        if self._spacing.clashes(span, location.size.total, self._laid):
            cause = phrase(
                "it is fixed too near another group, or where a train meets too many balises"
            )
            self.notes.add("collision", "error", "ES-SPACING", cause, location)
        for crossing in self._spacing.crossings(span):
            cause = phrase("it is fixed on level crossing {name}", name=crossing.row.name)
            self.notes.add("collision", "error", "ES-SPACING", cause, location)
        if purpose.by_rules.tsr and not location.size.tsr:
            cause = phrase(
                "its {n} balises leave none for temporary speed restrictions", n=location.size.total
            )
            self.notes.add("collision", "warning", "ES-TSR", cause, location)
        if not 0 < place.offset < place.leg.length - location.length:
            cause = phrase(
                "it is fixed where its {n} balises reach points or the track's end",
                n=location.size.total,
            )
            self.notes.add("collision", "error", "ES-SPACING", cause, location)
        location.nid_bg = location.nid_bg if nid_bg is None else nid_bg
        return self._add(location, old)

    def keep(self, old: OldGroup, purpose: Purpose) -> None:
        """Lay a group of the earlier plan again just where it was, if it is still free to."""
        if old.place and old not in self._claimed:
            self._claimed.add(old)
            size = self._size_for(purpose, old)
            last = (size.total - 1) * self._step
            room = old.place.part()._replace(end=last)
            if self._spacing.best(room, last, size.total, self._laid) is not None:
                self._add(GroupLocation(purpose, old.place, size, self._step), old)

    def report(
        self, location: GroupLocation | None, wish: Decimal, what: str, rule: str, where: Place
    ) -> None:
        """Say if a group that was wanted at `wish` lies elsewhere or nowhere."""
        if location is None:
            cause = phrase("{what} is left out: {why}", what=what, why=_no_room(rule))
            self.notes.add("collision", "error", rule, cause, where)
        elif moved := location.length - location.signal_m - wish:
            metres = f"{abs(moved):f}"
            how = (
                phrase("{metres} m later", metres=metres)
                if moved > 0
                else phrase("{metres} m earlier", metres=metres)
            )
            cause = phrase(
                "{what} is moved {how}, to {km}: points, a level crossing, another group, a signal"
                " or the track's end are in the way",
                what=what,
                how=how,
                km=location.labels[-1],
            )
            matters = location.role == "signal"
            if location.nid_bg >= 0:
                cause = phrase(
                    "{what} is fixed at {km}, {how} than the rules would have it",
                    what=what,
                    km=location.place.label,
                    how=how,
                )
                matters = (abs(moved) if location.role in _AT_A_BORDER else moved) > _PIN_MATTERS_M
            elif location.is_kept:
                cause = phrase(
                    "{what} stays at {km}, {how} than a new plan would have it",
                    what=what,
                    km=location.labels[-1],
                    how=how,
                )
            self.notes.add("moved", "warning" if matters else "info", rule, cause, location)

    def _add(self, location: GroupLocation, old: OldGroup | None) -> GroupLocation:
        if old:
            self._claimed.add(old)
            location.was = old.group
        self.locations.append(location)
        self.placed.add(location.place, location)
        self.by_key[location.purpose.key] = location
        if location.purpose.located:
            self._tied[location.role, location.purpose.located].append(location)
        return location

    def _old(self, purpose: Purpose, rooms: Iterable[Part], wish: Decimal) -> OldGroup | None:
        candidates = self.earlier.candidates(purpose, rooms, wish)
        return next((old for old in candidates if old not in self._claimed), None)

    def _size_for(self, purpose: Purpose, old: OldGroup | None) -> Size:
        """A group's size. A revision shortens none: each telegram has the number of balises."""
        size = purpose.by_rules.covering(self._sizes.get(purpose.key, purpose.by_rules))
        if purpose.balises:
            return size.fitted_to(purpose.balises)
        while old and size.total < old.size.total:
            kind = "switchable" if 0 < size.switchable < old.size.switchable else "fixed"
            larger = size._replace(**{kind: getattr(size, kind) + 1})
            if getattr(larger, kind) > getattr(old.size, kind) or larger.total > old.size.total:
                break
            size = larger
        return size

    def _position(
        self, purpose: Purpose, count: int, wish: Decimal, rooms: list[Part], old: OldGroup | None
    ) -> tuple[Part, Decimal, bool] | None:
        """A room, the position in it of the last balise, and whether only `old` puts it there."""
        best = self._nearest(rooms, wish, count, self._laid)
        if best is None or self.earlier.plan is None:
            return best and (*best, False)
        aside = self._aside(purpose, count, wish, rooms, best)
        for room, last in self._former(purpose, count, rooms, old) if old else ():
            if old and any(
                self._may_stay(purpose, count, old, last, at) for _, at in (best, aside)
            ):
                return room, last, last != best[1]
        return *aside, False

    def _nearest(
        self, rooms: list[Part], wish: Decimal, count: int, laid: Balises
    ) -> _Position | None:
        places = ((room, self._spacing.best(room, wish, count, laid)) for room in rooms)
        free = ((room, at) for room, at in places if at is not None)
        return min(free, key=lambda found: (abs(found[1] - wish), found[1]), default=None)

    def _aside(
        self, purpose: Purpose, count: int, wish: Decimal, rooms: list[Part], best: _Position
    ) -> _Position:
        """Clear of the earlier plan's groups too, if that is not far; or else of those at signals.
        A signal's own group gives way only backwards."""
        if purpose.role in _AT_A_SIGNAL:
            rooms = [best[0]._replace(end=best[1])]
        for laid in (self._laid_or_kept, partial(self._laid_or_kept, roles=_AT_A_SIGNAL)):
            found = self._nearest(rooms, wish, count, laid)
            if found and abs(found[1] - wish) - abs(best[1] - wish) <= _GIVES_WAY_M[purpose.role]:
                return found
        return best

    def _former(
        self, purpose: Purpose, count: int, rooms: list[Part], old: OldGroup
    ) -> Iterator[_Position]:
        """Where a group would leave its balises lying, if that is still free. One that grows keeps
        its balise 0, to which others link, unless that brings it nearer to its signal."""
        for room in (room for room in rooms if old.place and room.leg is old.place.leg):
            assert old.place is not None
            first = room.origin + old.place.offset
            ends = [first + (count - 1) * self._step, first + old.length]
            for last in ends[purpose.role in _AT_A_SIGNAL :]:
                if self._spacing.best(room, last, count, self._laid) == last:
                    yield room, last

    def _may_stay(
        self, purpose: Purpose, count: int, old: OldGroup, last: Decimal, best: Decimal
    ) -> bool:
        """Whether an old group may stay.

        One that gives notice is never later than its best place.
        """
        if last > best and purpose.role in _AT_A_SIGNAL and purpose.located:
            return old.stands and -last >= least_offset(self.project, purpose.located, count)
        if last > best and purpose.role in ("announcement", "connection"):
            return False
        return old.stands or abs(last - best) <= _STAYS_WITHIN_M[purpose.role]

    def _pin_for(self, purpose: Purpose, wish: Decimal, rooms: list[Part]) -> GroupLocation | None:
        """The engineer's group that serves this purpose, which it now takes on."""
        near = (met for room in rooms for met in self.placed.on(room)) if self.waiting_pins else ()
        for at, location, facing, _ in near:
            is_free = location in self.waiting_pins and location.role == purpose.role
            either_way = location.role in _AT_A_BORDER and not purpose.by_rules.switchable
            if is_free and (facing or either_way) and abs(at - wish) <= _PIN_SERVES_WITHIN_M:
                border = purpose.border if facing else purpose.border and purpose.border.turned
                key, balises = location.purpose.key, location.purpose.balises
                location.purpose = replace(purpose, key=key, border=border, balises=balises)
                location.size = (
                    self._size_for(location.purpose, None)
                    if balises
                    else purpose.by_rules.covering(location.size)
                )
                location.signal_m = -at
                self.waiting_pins.remove(location)
                return location
        return None

    def _laid(self, part: Part) -> Iterator[Decimal]:
        for at, location, facing, _ in self.placed.on(part):
            step = self._step if facing else -self._step
            yield from (at + n * step for n in range(location.size.total))

    def _laid_or_kept(self, part: Part, roles: Container[str] = ()) -> Iterator[Decimal]:
        yield from self._laid(part)
        for at, old, facing, _ in self.earlier.placed.on(part):
            if old not in self._claimed and (not roles or old.group.role in roles):
                step = self._step if facing else -self._step
                yield from (at + n * step for n in range(old.size.total))


def _no_room(rule: str) -> str:
    """Why a group is left out, with the remedy if its rule has one."""
    why = phrase(
        "points, a level crossing, another group, a signal or the track's end leave no room for it"
    )
    if rule in ("ES-L1-SIGNAL", "ES-L2-SIGNAL"):
        return phrase(
            "{why}; place it on the groups sheet, or give the signal its offset_m", why=why
        )
    if rule == "ES-L1-INFILL":
        return phrase("{why}; place it on the groups sheet, or waive it with infill_m 0", why=why)
    return why


def _shrinking(size: Size, least: Size) -> Iterator[Size]:
    yield size
    while size != least:
        if size.fixed > least.fixed:
            size = size._replace(fixed=size.fixed - 1)
        else:
            size = size._replace(switchable=size.switchable - 1)
        yield size
