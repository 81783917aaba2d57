"""A packet's raw values in metres, km/h and words, by the definitions of its version."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, TypeVar

from etcs_codec.language.loading import language
from etcs_codec.language.variable import Variable, plain_number

_Read = TypeVar("_Read")


class Spare(Exception):
    """A value has no meaning, so neither has its packet."""


class _Remembered(dict[tuple[str, int], _Read]):
    """What each raw value of each variable reads as. Only for variables of few bits."""

    def __init__(self, version: str, read: Callable[[Variable, int], _Read]) -> None:
        self._version, self._read = version, read

    def __missing__(self, key: tuple[str, int]) -> _Read:
        name, raw = key
        variable = _variable(self._version, name)
        if variable.is_spare(raw):
            raise Spare(f"{variable.name} {raw} is spare")
        return self.setdefault(key, self._read(variable, raw))


class Units:
    """For one system version and one Q_SCALE. Distances add up exactly, as counts of steps."""

    def __init__(self, version: str, scale: int) -> None:
        self._version = version
        self._numbers = _Remembered(version, _number)
        self._words = _Remembered(version, lambda variable, raw: variable.meaning(raw) or str(raw))
        step = _Remembered(version, Variable.measure)["Q_SCALE", scale]
        assert step is not None
        self._times, self._over = step.as_integer_ratio()

    def number(self, holder: Any, name: str) -> float:
        """A measure that is no distance, or infinity for a special value."""
        return self._numbers[name, getattr(holder, name)]

    def words(self, holder: Any, name: str) -> str:
        return self._words[name, getattr(holder, name)]

    def count(self, holder: Any, name: str) -> float:
        """A distance in steps, or infinity for a special value."""
        raw: int = getattr(holder, name)
        if raw in _unusual(self._version, name):
            self.words(holder, name)  # Raises if it is spare.
            return math.inf
        return raw

    def metres(self, steps: float) -> float:
        scaled = steps * self._times
        if scaled == math.inf:
            return math.inf
        return scaled / self._over if scaled % self._over else scaled // self._over

    def distance(self, holder: Any, name: str) -> float:
        return self.metres(self.count(holder, name))

    def places(self, entries: Iterable[Any], name: str) -> list[float]:
        """The steps from the reference to each entry (3.6.3.2)."""
        place: float = 0
        return [place := place + self.count(entry, name) for entry in entries]

    def stretches(self, entries: Iterable[Any], name: str) -> Iterator[tuple[float, float, Any]]:
        """The start and end of each entry of a continuous profile; the last has no end."""
        starts = list(map(self.metres, self.places(entries, name)))
        return zip(starts, [*starts[1:], math.inf], entries, strict=True)

    def areas(
        self, entries: Iterable[Any], distance: str, length: str
    ) -> Iterator[tuple[float, float, Any]]:
        """The start and end of each entry that has a length of its own."""
        for start, entry in zip(self.places(entries, distance), entries, strict=True):
            yield self.metres(start), self.metres(start + self.count(entry, length)), entry


@cache
def units_of(version: str, scale: int) -> Units:
    """Raises `Spare` for a spare Q_SCALE."""
    return Units(version, scale)


def _variable(version: str, name: str) -> Variable:
    variable = language(version).variable(name)
    assert variable is not None
    return variable


def _number(variable: Variable, raw: int) -> float:
    measure = variable.measure(raw)
    return math.inf if measure is None else plain_number(measure)


@cache
def _unusual(version: str, name: str) -> frozenset[int]:
    """The special and spare values of a distance. A named zero is still zero."""
    variable = _variable(version, name)
    return frozenset(variable.values.keys() - {0}).union(*variable.spare)
