"""The Ids that a plan's parts have in laboratory XML, and on the command line of a run."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count

from etcs_codec.track.installation import DEFAULT_ID
from etcs_codec.track.line import Line, km
from etcs_codec.track.plan import Case


class IdPool:
    """Hands out Ids, each only once."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def take(self, wanted: str) -> str:
        numbered = (wanted if n == 1 else f"{wanted}_{n}" for n in count(1))
        name = next(name for name in numbered if name not in self._taken)
        self._taken.add(name)
        return name

    def take_plain(self, wanted: str) -> str:
        """An Id for a track part, which stands in lists and labels: no spaces, commas or colons."""
        return self.take(re.sub(r"[^\w./+-]+", "_", wanted))


def km_tag(position_m: Decimal) -> str:
    """A position as part of an Id: `km17.228`."""
    return km(position_m).replace(" ", "")


def signal_ids(line: Line) -> Iterator[str]:
    """The Id of each signal: its name, with its km if the name repeats, as in `S1_km17.338`."""
    uses = Counter(signal.name for signal in line.signals)
    uses_here = Counter((signal.name, signal.position_m) for signal in line.signals)
    names = IdPool()
    for signal in line.signals:
        name, at = signal.name, signal.position_m
        if uses[name] > 1:
            name += f"_{km_tag(at)}" + (f"_T{signal.track}" if uses_here[name, at] > 1 else "")
        yield names.take(name)


def telegram_ids(cases: Sequence[Case]) -> list[str]:
    """The Id of each case: 1, 2, 3, … but for the default (sent with no encoder, else the stop)."""
    default = min(cases, key=lambda case: (case.aspect != "default", case.aspect != "stop"))
    numbers = (text for text in map(str, count(1)) if text != DEFAULT_ID)
    return [DEFAULT_ID if case is default else next(numbers) for case in cases]
