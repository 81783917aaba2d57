"""Whole packets into the fewest balises."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

Packing = tuple[tuple[int, ...], ...]
_MOST_TRIES = 20_000
"""The most tries for one number of balises. After that the search takes a balise more."""


class PackedItem(NamedTuple):
    """A packet's size. `infill` is 0, or tells which packet 136 must come before it."""

    bits: int
    infill: int = 0


class _Balise(NamedTuple):
    bits: int = 0
    references: frozenset[int] = frozenset()


@lru_cache(maxsize=4096)
def pack(items: tuple[PackedItem, ...], capacity: int, reference_bits: int = 0) -> Packing:
    """The indices of the items in each balise, in as few balises as can hold them.

    A balise also spends `reference_bits` on each packet 136 that its infill items need.
    """
    if any(item.bits + bool(item.infill) * reference_bits > capacity for item in items):
        raise ValueError("a packet is larger than a balise")
    largest_first = sorted(range(len(items)), key=lambda index: -items[index].bits)
    dead_ends: set[frozenset[tuple[_Balise, int]]] = set()

    def place(done: int, balises: list[_Balise]) -> list[int] | None:
        """The balise of each item from `done` on, last item first."""
        if done == len(items):
            return []
        state = frozenset((balise, balises.count(balise)) for balise in balises)
        if state in dead_ends or len(dead_ends) > _MOST_TRIES:
            return None
        bits, infill = items[largest_first[done]]
        for at, balise in enumerate(balises):
            is_new = bool(infill) and infill not in balise.references
            taken = balise.bits + bits + is_new * reference_bits
            if taken <= capacity and balise not in balises[:at]:
                fuller = _Balise(taken, balise.references | {infill} - {0})
                rest = place(done + 1, [*balises[:at], fuller, *balises[at + 1 :]])
                if rest is not None:
                    return [*rest, at]
        dead_ends.add(state)
        return None

    references = len({item.infill for item in items} - {0})
    count = -(-(sum(item.bits for item in items) + references * reference_bits) // capacity)
    while (places := place(0, [_Balise()] * count)) is None:
        dead_ends.clear()
        count += 1
    chosen = sorted(zip(reversed(largest_first), places, strict=True))
    return tuple(tuple(index for index, at in chosen if at == own) for own in range(count))
