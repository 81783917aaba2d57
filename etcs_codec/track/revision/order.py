"""The work order: what turns the balises of one plan into those of another."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

from etcs_codec.codec.pairing import paired
from etcs_codec.track.plan import Balise, Plan
from etcs_codec.track.rails.walking import Placed
from etcs_codec.track.revision.items import Action, Exchange, LaidBalise, Work
from etcs_codec.track.revision.lineage import LaidGroup, Lineage, lying_at
from etcs_codec.track.revision.reasons import Reasons


class _Hardware(NamedTuple):
    """A balise as hardware.

    Both plans give one place the same `spot`, one group the same `family`.
    """

    laid: LaidBalise
    spot: Hashable
    family: Hashable


def work_order(old: Plan, new: Plan) -> list[Work]:
    """Each balise to add, remove, move or reprogram, by axis and km.

    A balise that lies where the new plan wants one of its kind stays there. A case that is only
    renamed, or a km that is only relabelled, is no work.
    """
    lineage = Lineage(old, new)
    reasons = Reasons(lineage)
    works = (_work(lineage, before, after) for before, after in _same_balises(lineage))
    return sorted((replace(work, reasons=reasons.of(work)) for work in works if work), key=_by_km)


def _same_balises(lineage: Lineage) -> Iterator[tuple[_Hardware | None, _Hardware | None]]:
    spots = Placed((place, place) for laid in lineage.news for place in laid.places)

    def hardware(laid: LaidGroup, family: Hashable) -> Iterator[_Hardware]:
        for n_pig, (place, spot) in enumerate(zip(laid.places, laid.spots, strict=True)):
            balise = laid.group.balises[n_pig]
            label = laid.places[0].label._replace(
                track=place.label.track, position_m=balise.position_m, occurrence=balise.occurrence
            )
            if label.track != laid.group.track:
                label = place.label
            at = next(iter(lying_at(spots, spot)), place)
            yield _Hardware(LaidBalise(laid.group, n_pig, label), at, (family, balise.kind))

    def in_its_row(each: _Hardware) -> Hashable:
        """A key by which a group that shifts by one balise's spacing still moves as a whole."""
        return each.family, each.laid.n_pig, len(each.laid.group.balises)

    return paired(
        [each for laid in lineage.olds for each in hardware(laid, laid.partner or laid)],
        [each for laid in lineage.news for each in hardware(laid, laid)],
        lambda each: (each.spot, each.laid.balise.kind, each.laid.n_pig),
        in_its_row,
        lambda each: (each.spot, each.laid.balise.kind),
        lambda each: each.family,
    )


def _work(lineage: Lineage, before: _Hardware | None, after: _Hardware | None) -> Work | None:
    old, new = (each.laid if each else None for each in (before, after))
    was, now = ({t.case: t for t in laid.balise.telegrams} if laid else {} for laid in (old, new))
    exchanges = tuple(
        Exchange(was[one] if one else None, now[other] if other else None)
        for one, other in lineage.cases(was, now)
    )
    if not before or not after:
        return Work("add" if new else "remove", old, new, exchanges, programmed=bool(new))
    changes = {exchange.change for exchange in exchanges}
    sole = _sole_telegram(before.laid.balise)
    if sole and sole == _sole_telegram(after.laid.balise):
        changes -= {"new", "withdrawn"}
    programmed = bool(changes - {"same"})
    action: Action = "reprogram" if before.spot == after.spot else "move"
    return Work(action, old, new, exchanges, programmed) if programmed or action == "move" else None


def _sole_telegram(balise: Balise) -> str | None:
    """What a balise sends at every aspect, as the balise for temporary speed restrictions does.

    Such a balise has nothing to switch, so routes come and go without it.
    """
    hexes = {t.hex.lower() for t in balise.telegrams if t.case.aspect != "default"}
    return hexes.pop() if len(hexes) == 1 else None


def _by_km(work: Work) -> tuple[object, ...]:
    """A sort key: a group's balises stay together, and a place is cleared before it is taken."""
    group, n_pig, label = work.laid
    along = n_pig if group.direction == "nominal" else -n_pig
    return label.axis, group.position_m, group.track, group.nid_bg, work.action != "remove", along
