"""The slots of a log, and which of them hold telegrams."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from etcs_codec.formats.captures.completeness import WEAK

_FEWEST_TO_TELL_A_KIND = 3


@dataclass(eq=False, slots=True)
class Family:
    """A column, a key or a label, over all kinds of line that have it."""

    label: str
    count: int = 0
    hits: int = 0
    weight: int = 0
    members: int = 0
    """How many of its slots hold telegrams on their own evidence."""
    encodings: set[str] = field(default_factory=set)
    widths: set[int] = field(default_factory=set)
    """The widths at which its complete telegrams were wrapped."""
    has_envelopes: bool = False

    @property
    def holds_telegrams(self) -> bool:
        return self.weight >= self.count and self.hits > 0


@dataclass(eq=False, slots=True)
class LogSlot:
    """One place in one kind of line. Each complete value outweighs so many others."""

    family: Family
    is_named: bool = False
    is_proven: bool = False
    count: int = 0
    weight: int = 0
    openings: int = 0
    """How many of its values start as a telegram or a message does."""
    followers: set[str] = field(default_factory=set)
    """The words that follow its complete values."""
    trims: Counter[tuple[int, int]] = field(default_factory=Counter)
    """How often its complete values had so many other groups before and behind them."""
    held: list[Any] = field(default_factory=list)
    """Its values so far, while it is not known to hold telegrams."""
    dropped: int = 0
    """How many further ones there was no room to hold."""

    @property
    def usual_trim(self) -> tuple[int, int]:
        return max(sorted(self.trims), key=self.trims.__getitem__, default=(0, 0))

    def weigh(self, weight: int | None, *, opens: bool) -> None:
        """Count a value; `weight` is None unless it is complete."""
        family = self.family
        self.count += 1
        self.openings += opens
        family.count += 1
        if weight:
            self.weight += weight
            family.weight += weight
            family.hits += 1

    def holds_telegrams(self) -> bool:
        """Whether the slot holds telegrams. One short one is no proof among many identifiers."""
        family = self.family
        if self.is_proven:
            return True
        if self.weight >= max(self.count, 1) and (self.weight > WEAK or family.holds_telegrams):
            self.is_proven = True
            family.members += 1
            return True
        # Other words before it make another kind of line only if its values differ as a whole.
        is_alike = self.count < _FEWEST_TO_TELL_A_KIND or 2 * self.openings >= self.count
        return self.is_named or (is_alike and family.holds_telegrams)
