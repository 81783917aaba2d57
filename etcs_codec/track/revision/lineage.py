"""Which group and which case of a new plan carry on those of an old one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from etcs_codec.codec.pairing import paired
from etcs_codec.errors import InputError
from etcs_codec.phrases import phrase, term
from etcs_codec.track.plan import Case, Group, Plan
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.model import Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import Placed
from etcs_codec.track.revision.correspondence import SAME_SPOT_M, Correspondence

Item = TypeVar("Item")


@dataclass(eq=False)
class LaidGroup:
    """A group of one plan. `places` are its balises' on that plan's line; `spots` are the same on
    the new line, where they still exist, as is `signal`, the index of its signal."""

    group: Group
    railway: Railway
    places: list[Place]
    spots: list[Place | None]
    signal: int | None
    partner: LaidGroup | None = None

    def __str__(self) -> str:
        return group_name(self.group)


def group_name(group: Group) -> str:
    role, n = term(group.role), group.nid_bg
    if group.signal is None:
        return phrase("{role} group {n}", role=role, n=n)
    return phrase("{role} group {n} of {signal}", role=role, n=n, signal=group.signal)


def laid_groups(plan: Plan, railway: Railway, lines: Correspondence) -> Iterator[LaidGroup]:
    """A plan's groups on its line. Raises `InputError` for one that is off it or shares NID_BG."""
    which = "earlier" if railway is lines.old else "new"
    numbers = Counter(group.nid_bg for group in plan.groups)
    for group in plan.groups:
        if numbers[group.nid_bg] > 1:
            raise InputError(f"the {which} plan has several groups with NID_BG {group.nid_bg}")
        try:
            places = list(map(railway.origin(group).on, railway.offsets(group)))
        except Misplaced as error:
            raise InputError(f"the {which} plan, group {group.nid_bg}: {error}") from None
        if railway is lines.new:
            yield LaidGroup(group, railway, places, list(places), group.signal_index)
        else:
            located = None if group.signal_index is None else lines.signals.get(group.signal_index)
            spots = list(map(lines.place, places))
            yield LaidGroup(group, railway, places, spots, located.number if located else None)


def lying_at(placed: Placed[Item], spot: Place | None) -> list[Item]:
    part = spot and spot.part()._replace(start=-SAME_SPOT_M, end=SAME_SPOT_M)
    return [met.item for met in placed.on(part)] if part else []


class Lineage:
    """Gives each group its `partner` in the other plan."""

    def __init__(self, old: Plan, new: Plan) -> None:
        self.old, self.new = old, new
        self.lines = lines = Correspondence(Railway(old.line), Railway(new.line))
        self.olds = list(laid_groups(old, lines.old, lines))
        self.news = list(laid_groups(new, lines.new, lines))
        origins = Placed((laid.places[0], laid) for laid in self.news)

        def spot(laid: LaidGroup) -> Hashable:
            return laid.group.role, next(iter(lying_at(origins, laid.spots[0])), laid)

        def signal(laid: LaidGroup) -> Hashable:
            return laid if laid.signal is None else (laid.group.role, laid.signal)

        def number(laid: LaidGroup) -> Hashable:
            place, group = laid.spots[0], laid.group
            return group.role, group.nid_bg, laid.signal, place and place.label.track

        def number_and_signal(laid: LaidGroup) -> Hashable:
            return laid.group.nid_bg, signal(laid)

        for before, after in paired(self.olds, self.news, number_and_signal, signal, spot, number):
            if before and after:
                before.partner, after.partner = after, before

    @cached_property
    def old_by_number(self) -> dict[int, LaidGroup]:
        return {laid.group.nid_bg: laid for laid in self.olds}

    @cached_property
    def new_by_number(self) -> dict[int, LaidGroup]:
        return {laid.group.nid_bg: laid for laid in self.news}

    def cases(
        self, olds: Iterable[Case], news: Iterable[Case]
    ) -> Iterator[tuple[Case | None, Case | None]]:
        """Pair old and new cases by aspect and route, whatever the signals and km are called."""
        before = [(case, meaning_after(case, self.lines)) for case in olds]
        after = [(case, meaning_of(case)) for case in news]
        for old, new in paired(before, after, lambda each: each[1], lambda each: each[0].name):
            yield old[0] if old else None, new[0] if new else None


def meaning_of(case: Case) -> Hashable:
    return case.aspect, case.mode, case.points, case.comes_back, case.end_signal


def meaning_after(case: Case, lines: Correspondence) -> Hashable:
    """As `meaning_of`, for a case of the old line. What is gone matches nothing."""
    points, comes_back = (
        tuple(lines.points.get(index, -1) for index in own)
        for own in (case.points, case.comes_back)
    )
    end = case.end_signal
    if end is not None:
        end = lines.signals[end].number if end in lines.signals else -1
    return case.aspect, case.mode, points, comes_back, end


def changed_identities(old: Plan, new: Plan) -> list[int]:
    """The NID_BG of the old plan, retired ones too, that the new plan does not respect: their
    group has another identity, or another group has theirs."""
    lineage = Lineage(old, new)
    used = lineage.new_by_number
    changed = {number for number in old.retired if number in used}
    for laid in lineage.olds:
        number = laid.group.nid_bg
        if laid.partner is not used.get(number) or (
            laid.partner and old.line.nid_c != new.line.nid_c
        ):
            changed.add(number)
    return sorted(changed)
