"""Temporary speed restrictions: their identities, and where trains meet them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain

from etcs_codec.codec import decode
from etcs_codec.codec.pairing import paired
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.phrases import phrase
from etcs_codec.planning.areas import inside
from etcs_codec.planning.project import Project
from etcs_codec.track.line import TemporaryRestriction
from etcs_codec.track.plan import Group, Plan
from etcs_codec.track.rails.model import Leg, Part, Place

RULE = "ES-TSR"
RESTRICTION, REVOCATION = 65, 66
IDENTITIES = range(127)  # Subset-026 7.5.1.99: the others belong to RBCs.


@dataclass(frozen=True, eq=False)
class PlannedRestriction:
    """A row of the restrictions sheet. `on` has the offsets that it covers of each leg on which
    main signals govern trains, as far as those take restrictions from balises."""

    row: TemporaryRestriction
    nid_tsr: int
    on: dict[Leg, list[tuple[Decimal, Decimal]]]

    def __str__(self) -> str:
        return phrase("restriction {name}", name=self.row.name)

    def within(self, parts: Iterable[Part]) -> Iterator[Part]:
        """What the restriction covers of some parts."""
        for part in parts:
            for start, end in inside(part, self.on):
                yield part._replace(start=start, end=end)

    def entries(self) -> Iterator[Place]:
        """Where trains run into the restriction."""
        for leg, ranges in self.on.items():
            for start, _ in ranges:
                before = [Place(leg, start)] if start else [o.end for o in leg.routed_from]
                if not before or not all(map(self._reaches, before)):
                    yield Place(leg, start)

    def _reaches(self, place: Place) -> bool:
        return any(start < place.offset <= end for start, end in self.on.get(place.leg, ()))


def planned_restrictions(project: Project, earlier: Plan | None) -> list[PlannedRestriction]:
    """A restriction for each row of the sheet."""
    rows = project.line.restrictions
    on: dict[TemporaryRestriction, dict[Leg, list[tuple[Decimal, Decimal]]]] = defaultdict(dict)
    for leg in (leg for leg in project.legs if rows and leg in project.signalled):
        for low, high in project.areas.under_etcs.get(leg, ()):
            part = leg.start.part()._replace(start=low, end=high)
            for start, end, row, _ in project.description.restrictions(part):
                on[row].setdefault(leg, []).append((start, end))
    identities = _identities(rows, earlier)
    return [PlannedRestriction(row, n, on[row]) for row, n in zip(rows, identities, strict=True)]


def identities_sent(group: Group | None, nid_packet: int) -> set[int]:
    """The NID_TSR in a group's packets 65, or in its packets 66, at its default."""
    balises = group.balises if group else ()
    own = (t for b in balises for t in b.telegrams if t.case.aspect in ("default", "fixed"))
    try:
        packets = [packet for telegram in own for packet in decode(telegram.hex).packets]
    except DecodeError:
        return set()  # Fitting refuses it, naming its group.
    sent = {packet.NID_TSR for packet in packets if nid_packet == packet.NID_PACKET}
    return sent.intersection(IDENTITIES)


def _identities(rows: tuple[TemporaryRestriction, ...], earlier: Plan | None) -> list[int]:
    """The NID_TSR of each row.

    It is the engineer's own; else the earlier plan's, by name or by place; else the lowest that is
    free. One that the earlier plan sends or revokes is free only if no other is left.
    """
    if len(rows) > len(IDENTITIES):
        raise InputError(f"restrictions: {len(rows)} rows, and balises have only 127 identities")
    olds = list(zip(earlier.line.restrictions, earlier.nid_tsr, strict=False)) if earlier else []
    chosen = {index: row.nid_tsr for index, row in enumerate(rows) if row.nid_tsr is not None}
    for old, new in paired(
        olds,
        [(row, index) for index, row in enumerate(rows)],
        lambda each: each[0],
        lambda each: each[0].name,
        lambda each: replace(each[0], name="", nid_tsr=None),
    ):
        if old and new and old[1] not in chosen.values():
            chosen.setdefault(new[1], old[1])
    recent = {nid_tsr for _, nid_tsr in olds}
    for group in earlier.groups if earlier and len(chosen) < len(rows) else ():
        recent.update(chain(*(identities_sent(group, n) for n in (RESTRICTION, REVOCATION))))
    free = iter(sorted(set(IDENTITIES) - set(chosen.values()), key=lambda n: (n in recent, n)))
    return [chosen[index] if index in chosen else next(free) for index in range(len(rows))]
