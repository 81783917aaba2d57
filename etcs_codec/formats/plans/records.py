"""The frozen records of a line and a plan as JSON values, and back, by their annotations."""

from __future__ import annotations

import dataclasses
import json
import re
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from etcs_codec.formats.lines.cells import tidy
from etcs_codec.track.line import Values

_WORDS: dict[object, str] = {
    str: "a text",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}
_LARGEST = 10**15


class RecordError(Exception):
    """A JSON value is not what its place calls for."""

    def __init__(self, path: str, cause: str) -> None:
        super().__init__(f"{path}: {cause}" if path else cause)


@cache
def _annotations(record: type) -> dict[str, Any]:
    return get_type_hints(record)


def to_json(value: Any, kind: Any = None) -> Any:
    """A record or value as JSON. A number that JSON would not hold exactly is written as text."""
    if kind == Values:
        return {name: to_json(number) for name, number in value}
    if isinstance(value, Decimal):
        is_exact = value.is_finite() and Decimal(repr(float(value))) == value
        return float(value) if is_exact else f"{value.normalize():f}"
    if isinstance(value, tuple):
        return [to_json(item) for item in value]
    if dataclasses.is_dataclass(value):
        return fields_of(value)
    return value


def fields_of(record: Any, *, without: tuple[str, ...] = ()) -> dict[str, Any]:
    kinds = _annotations(record.__class__)
    names = (field.name for field in dataclasses.fields(record) if field.name not in without)
    return {name: to_json(getattr(record, name), kinds[name]) for name in names}


def from_json(value: Any, kind: Any, path: str) -> Any:
    """`value` as a `kind`. It must have been parsed with `parse_float=Decimal`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind == Values:
        pairs = expect(value, dict, path).items()
        return {name: _number(number, f"{path}.{name}", endless=True) for name, number in pairs}
    if origin in (UnionType, Union):
        (present,) = set(arguments) - {NoneType}
        return None if value is None else from_json(value, present, path)
    if origin is tuple:
        items = enumerate(expect(value, list, path))
        if arguments[-1] is not Ellipsis and len(value) != len(arguments):
            raise RecordError(path, f"a list of {len(arguments)} is needed")
        return tuple(from_json(item, arguments[0], f"{path}[{index}]") for index, item in items)
    if origin is Literal:
        if value not in arguments:
            raise RecordError(path, f"{_shown(value)} is not one of {', '.join(arguments)}")
        return value
    if kind is Decimal:
        return _number(value, path)
    if dataclasses.is_dataclass(kind):
        return record_from(value, kind, path)
    return expect(value, kind, path)


def record_from(value: Any, kind: Any, path: str, **ready: Any) -> Any:
    """A record from an object. The fields in `ready` are taken from there instead."""
    kinds = _annotations(kind)
    for key, item in expect(value, dict, path).items():
        if key not in kinds:
            raise RecordError(path, f"no such key as {_shown(key)}")
        if key not in ready:
            ready[key] = from_json(item, kinds[key], f"{path}.{key}".lstrip("."))
    for field in dataclasses.fields(kind):
        if field.name not in ready and field.default is dataclasses.MISSING:
            raise RecordError(path, f'"{field.name}" is missing')
    return kind(**ready)


def take(value: Any, key: str, kind: Any, path: str) -> Any:
    """Remove a key from an object, and give its value."""
    if key not in expect(value, dict, path):
        raise RecordError(path, f'"{key}" is missing')
    return from_json(value.pop(key), kind, f"{path}.{key}".lstrip("."))


def expect(value: Any, kind: type, path: str) -> Any:
    if type(value) is not kind:
        raise RecordError(path, f"{_shown(value)} is not {_WORDS[kind]}")
    if isinstance(value, int) and abs(value) > _LARGEST:
        raise RecordError(path, "the number is too large")
    if isinstance(value, str) and value.encode(errors="replace").decode() != value:
        raise RecordError(path, "the text holds half a character")
    return value


def _number(value: Any, path: str, *, endless: bool = False) -> Decimal:
    if endless and value == "Infinity":
        return Decimal(value)
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", value):
        value = Decimal(value)
    if type(value) not in (int, Decimal) or not -_LARGEST < value < _LARGEST:
        raise RecordError(path, f"{_shown(value)} is not a number of a usable size")
    return tidy(Decimal(value))


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return _WORDS[type(value)]
    text = str(value) if isinstance(value, Decimal) else json.dumps(value)
    return text if len(text) <= 40 else f"{text[:40]}…"
