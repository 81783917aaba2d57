"""Records whose numbers are exact, however they were given."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import fields
from decimal import Decimal
from functools import cache
from types import NoneType
from typing import Annotated, Any, get_args, get_origin, get_type_hints

Values = tuple[tuple[str, Decimal], ...]
Steps = tuple[tuple[Decimal, Decimal], ...]
"""A function of speed, as (from km/h, value) pairs."""


def without_none(annotation: Any) -> Any:
    """The type of an optional field's value, when it has one."""
    if get_origin(annotation) is Annotated:
        return without_none(get_args(annotation)[0])
    options = get_args(annotation)
    return without_none(options[0]) if NoneType in options else annotation


def _exact(number: object) -> Decimal:
    return number if isinstance(number, Decimal) else Decimal(str(number))


def _values(given: Any) -> Values:
    pairs = given.items() if isinstance(given, Mapping) else given
    return tuple(sorted((name, _exact(number)) for name, number in pairs))


_CONVERTERS: dict[object, Callable[[Any], object]] = {
    Decimal: _exact,
    Values: _values,
    Steps: lambda steps: tuple((_exact(start), _exact(number)) for start, number in steps),
    tuple: lambda items: (items,) if isinstance(items, str) else tuple(items),
}


@cache
def _converters(record: type) -> list[tuple[str, Callable[[Any], object]]]:
    hints = get_type_hints(record)
    kinds = ((field.name, without_none(hints[field.name])) for field in fields(record))
    return [
        (name, convert)
        for name, kind in kinds
        if (convert := _CONVERTERS.get(kind) or _CONVERTERS.get(get_origin(kind)))
    ]


class ExactRecord:
    """Makes the numbers of a frozen dataclass exact and its lists immutable."""

    def __post_init__(self) -> None:
        record: type = type(self)
        for name, convert in _converters(record):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, convert(value))
