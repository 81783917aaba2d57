"""From metres, km/h and words to the raw values of one system version."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from etcs_codec.codec.values import named_raw
from etcs_codec.errors import EncodeError
from etcs_codec.information.identity import GroupId
from etcs_codec.information.records import Extent
from etcs_codec.information.units import variable_in
from etcs_codec.information.version_1 import is_version_1
from etcs_codec.information.writing.scales import DistanceScale, millionths
from etcs_codec.language.source import did_you_mean

Values = dict[str, object]
ROUNDING_HINT = '; round="safe" rounds it'


class PacketValues(NamedTuple):
    """A packet before it is built: the name of its class, and its keywords."""

    name: str
    values: Values


class Inexact(EncodeError):
    """A distance that lies between two steps."""


class RawValues:
    """Gives the raw values for one packet. What is not exact is refused, unless `safe`.

    `distances` collects those that were asked for, to choose Q_SCALE by.
    """

    def __init__(self, version: str, country: int, scale: DistanceScale, safe: bool) -> None:
        self.version, self.country, self.scale, self.safe = version, country, scale, safe
        self.is_version_1 = is_version_1(version)
        self.distances: list[float] = []

    def down(self, metres: float) -> int:
        """A distance in steps, where the shorter is the safer."""
        return self._steps(metres, self.scale.down(metres))

    def up(self, metres: float) -> int:
        """A distance in steps, where the longer is the safer."""
        return self._steps(metres, self.scale.up(metres))

    def exact(self, metres: float) -> int:
        """A distance in steps, where neither side is the safe one."""
        if self.scale.down(metres) != self.scale.up(metres):
            raise Inexact(f"{metres} m is not a multiple of {self.scale.metres(1):g} m")
        return self.down(metres)

    def nearest(self, metres: float, after: float = 0) -> int:
        """A place in steps, of which the packet holds only the part beyond `after`."""
        steps = self._steps(metres, self.scale.nearest(metres))
        self.distances[-1] -= after
        return steps

    def _steps(self, metres: float, steps: int) -> int:
        self.distances.append(metres)
        if not self.safe and steps * self.scale.step_um != millionths(metres):
            step = self.scale.metres(1)
            raise Inexact(f"{metres} m is not a multiple of {step:g} m{ROUNDING_HINT}")
        return steps

    def area(self, stretch: Extent, *, widened: bool = True) -> tuple[int, int]:
        """The start and the length of a stretch, in steps."""
        if millionths(stretch.end_m) < millionths(stretch.start_m):
            raise EncodeError(f"{stretch.start_m} m to {stretch.end_m} m ends before it starts")
        first, last = (self.down, self.up) if widened else (self.up, self.down)
        start = first(stretch.start_m)
        return start, max(last(stretch.end_m) - start, 0)

    def lower(self, name: str, value: float | str) -> int:
        """A measure that is no distance, where the lower is the safer."""
        return _raw_measure(self.version, name, value, self.safe, ROUNDING_HINT)

    def measure(self, name: str, value: float | str) -> int:
        """A measure that is no distance, where neither side is the safe one."""
        return _raw_measure(self.version, name, value, False, "")

    def named(self, name: str, words: str) -> int:
        """The raw value that has this name."""
        return _raw_named(self.version, name, words)

    def endless(self, name: str) -> str:
        """The name of the special value that stands for no end, `now` or `unknown`."""
        variable = variable_in(self.version, name)
        if variable.highest not in variable.values:
            raise EncodeError(f"must be a finite number in version {self.version}", name)
        return variable.values[variable.highest]

    def groups(self, groups: Iterable[GroupId]) -> Iterator[Values]:
        """Each group's variables, with its country wherever that changes."""
        last = self.country
        for country, nid_bg in groups:
            new: Values = {"NID_C": country} if country != last else {}
            yield {"Q_NEWCOUNTRY": int(country != last), **new, "NID_BG": nid_bg}
            last = country

    def needs(self, first_version: str, what: str) -> None:
        """Refuse what the version does not have yet."""
        if self.version < first_version:
            raise EncodeError(f"{what} needs version {first_version} or later")


def increments(places: Iterable[int]) -> list[int]:
    """Each place's steps from the one before (3.6.3.2)."""
    steps: list[int] = []
    reached = 0
    for place in places:
        if place < reached:
            where = "the entry before it; give them in order" if steps else "the reference"
            raise EncodeError(f"entry {len(steps)} lies behind {where}")
        steps.append(place - reached)
        reached = place
    return steps


@lru_cache(maxsize=4096)
def _raw_named(version: str, name: str, words: str) -> int:
    variable = variable_in(version, name)
    raw = named_raw(variable, words) if isinstance(words, str) else None
    if raw is None:
        names = list(variable.values.values())
        hint = did_you_mean(str(words), names) or f"; it has {', '.join(map(repr, names))}"
        raise EncodeError(f"version {version} has no {words!r}{hint * bool(names)}", name)
    return raw


@lru_cache(maxsize=4096)
def _raw_measure(version: str, name: str, value: float | str, floor: bool, hint: str) -> int:
    variable = variable_in(version, name)
    if isinstance(value, str):
        return _raw_named(version, name, value)
    if value == math.inf and variable.values.get(variable.highest) in ("infinite", "unlimited"):
        return variable.highest
    shown = f"{value} {variable.unit or ''}".strip()
    if variable.table:
        for raw, entry in enumerate(variable.table):
            if float(entry) == value:
                return raw
        raise EncodeError(f"{shown} is not one of {', '.join(map(str, variable.table))}", name)
    assert variable.step is not None
    raw, rest = divmod(millionths(value), millionths(variable.step))
    if rest and not floor:
        step = f"{variable.step} {variable.unit or ''}".strip()
        raise EncodeError(f"{shown} is not a multiple of {step}{hint}", name)
    if not 0 <= raw <= variable.highest or variable.measure(raw) is None:
        raise EncodeError(f"{shown} is out of range", name)
    return raw
