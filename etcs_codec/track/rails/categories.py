"""The speed that the rows of the speeds sheet give a train of some categories."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal

from etcs_codec.track.line import CATEGORIES, SpeedLimit
from etcs_codec.track.parameters import INFINITE

CANT_DEFICIENCIES = tuple(name for name in CATEGORIES if name.startswith("cant"))
"""The categories of which a train has just one, lowest first."""


def speed_for(rows: Collection[SpeedLimit], categories: Collection[str]) -> Decimal:
    """The limit where all of `rows` hold, chosen as on board (Subset-026 3.11.3.2.3 and .6).

    The basic speed serves trains below every listed cant deficiency, so it is above none of them.
    """
    cants = [name for name in CANT_DEFICIENCIES if any(row.category == name for row in rows)]
    basic = min((row.speed_kmh for row in rows if row.category in ("", *cants)), default=INFINITE)
    rank = CANT_DEFICIENCIES.index
    own = max((rank(name) for name in categories if name in CANT_DEFICIENCIES), default=-1)
    suited = [name for name in cants if rank(name) <= own]
    by_cant = _of_category(rows, suited[-1]) if suited else basic
    others = {row.category for row in rows if row.category in categories} - {"", *cants}
    speeds = [_of_category(rows, name) for name in others]
    return min(speeds if speeds and not cants else [by_cant, *speeds])


def _of_category(rows: Collection[SpeedLimit], category: str) -> Decimal:
    """The rows that hold for a category.

    Its row replaces the row for all trains that has the very same km, and no other: a longer or
    shorter limit has its own reason, such as a bridge within a curve.
    """
    own = [row for row in rows if row.category == category]
    general = sorted((row for row in rows if not row.category), key=lambda row: -row.speed_kmh)
    for extent in set(map(_extent, own)):
        if replaced := next((row for row in general if _extent(row) == extent), None):
            general.remove(replaced)
    return min(row.speed_kmh for row in (*own, *general))


def _extent(row: SpeedLimit) -> tuple[Decimal, int, Decimal, int]:
    return row.from_m, row.from_occurrence, row.to_m, row.to_occurrence
