"""A packet's raw values in metres, km/h and words, by the definitions of its version."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from string import ascii_lowercase
from typing import TYPE_CHECKING, TypeVar

from etcs_codec.codec import layout_of
from etcs_codec.language.loading import language
from etcs_codec.language.variable import Value, Variable, plain_number

if TYPE_CHECKING:
    from etcs_codec.codec.storage import Record

_Read = TypeVar("_Read")


class Spare(Exception):
    """A value has no meaning, so neither has its packet."""


class _Remembered(dict[tuple[str, int], _Read]):
    """What each raw value of each variable reads as. Only for variables of few bits."""

    def __init__(self, version: str, read: Callable[[Variable, int], _Read]) -> None:
        self._version, self._read = version, read

    def __missing__(self, key: tuple[str, int]) -> _Read:
        name, raw = key
        variable = variable_in(self._version, name)
        if variable.is_spare(raw):
            raise Spare(f"{variable.name} {raw} is spare")
        return self.setdefault(key, self._read(variable, raw))


class Units:
    """Reads values in one system version and Q_SCALE. Distances add up exactly, as steps."""

    def __init__(self, version: str, scale: int) -> None:
        self.version = version
        self._numbers = _Remembered(version, _number)
        self._words = _Remembered(version, lambda variable, raw: variable.meaning(raw) or str(raw))
        step = _Remembered(version, Variable.measure)["Q_SCALE", scale]
        assert step is not None
        self._times, self._over = step.as_integer_ratio()

    def number(self, holder: Record, name: str) -> float:
        """A measure that is no distance, or infinity for a special value."""
        return self._numbers[name, getattr(holder, name)]

    def words(self, holder: Record, name: str) -> str:
        return self._words[name, getattr(holder, name)]

    def number_or_words(self, holder: Record, name: str) -> float | str:
        """A measure, or the name of a special value."""
        number = self.number(holder, name)
        return self.words(holder, name) if number == math.inf else number

    def value(self, holder: Record, name: str) -> Value:
        """What a variable of many bits holds, as `Field.value` gives it."""
        variable, raw = variable_in(self.version, name), getattr(holder, name)
        if variable.is_spare(raw):
            raise Spare(f"{variable.name} {raw} is spare")
        return variable.value(raw)

    def count(self, holder: Record, name: str) -> float:
        """A distance in steps, or infinity for a special value."""
        raw: int = getattr(holder, name)
        if raw in _unusual(self.version, name):
            self.words(holder, name)  # Raises if it is spare.
            return math.inf
        return raw

    def metres(self, steps: float) -> float:
        scaled = steps * self._times
        if scaled == math.inf:
            return math.inf
        return scaled / self._over if scaled % self._over else scaled // self._over

    def distance(self, holder: Record, name: str) -> float:
        return self.metres(self.count(holder, name))

    def known_distance(self, holder: Record, name: str) -> float | None:
        """A distance, or None for its special value, such as `now` or `unknown`."""
        metres = self.distance(holder, name)
        return None if metres == math.inf else metres

    def places(self, entries: Sequence[Record], name: str) -> list[float]:
        """The steps from the reference to each entry (3.6.3.2)."""
        place: float = 0
        return [place := place + self.count(entry, name) for entry in entries]

    def stretches(
        self, entries: Sequence[Record], name: str
    ) -> Iterator[tuple[float, float, Record]]:
        """The start and end of each entry of a continuous profile; the last has no end."""
        starts = list(map(self.metres, self.places(entries, name)))
        return zip(starts, [*starts[1:], math.inf], entries, strict=True)

    def areas(
        self, entries: Sequence[Record], distance: str, length: str
    ) -> Iterator[tuple[float, float, Record]]:
        """The start and end of each entry that has a length of its own."""
        for start, entry in zip(self.places(entries, distance), entries, strict=True):
            yield self.metres(start), self.metres(start + self.count(entry, length)), entry


@cache
def units_of(version: str, scale: int) -> Units:
    """The units of a system version and a Q_SCALE. Raises `Spare` for a spare Q_SCALE."""
    return Units(version, scale)


def units_for(part: Record) -> Units:
    """The units of a packet, or of a radio message's variables."""
    return units_of(layout_of(part).version, getattr(part, "Q_SCALE", 1))


@cache
def variable_in(version: str, key: str) -> Variable:
    """The variable behind a keyword, which may have a suffix, as `NID_NTC_end` has."""
    variable = language(version).variable(key.rstrip(ascii_lowercase).removesuffix("_"))
    assert variable is not None
    return variable


def _number(variable: Variable, raw: int) -> float:
    measure = variable.measure(raw)
    return math.inf if measure is None else plain_number(measure)


@cache
def _unusual(version: str, name: str) -> frozenset[int]:
    """The special and spare values of a distance. A named zero is still zero."""
    variable = variable_in(version, name)
    return frozenset(variable.values.keys() - {0}).union(*variable.spare)
