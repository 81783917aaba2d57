"""Pairing the items of two lists."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def paired(
    olds: Sequence[Item], news: Sequence[Item], *keys: Callable[[Item], Hashable]
) -> Iterator[tuple[Item | None, Item | None]]:
    """Pair items in order by the first key, those left over by the next, and so on."""
    partner: dict[int, int] = {}

    def unpaired() -> list[int]:
        return sorted(set(range(len(news))) - set(partner.values()))

    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for at in reversed(unpaired()):
            waiting.setdefault(key(news[at]), []).append(at)
        for at, old in enumerate(olds):
            if at not in partner and (matches := waiting.get(key(old))):
                partner[at] = matches.pop()
    for at, old in enumerate(olds):
        yield old, news[partner[at]] if at in partner else None
    for at in unpaired():
        yield None, news[at]
