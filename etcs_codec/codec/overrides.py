"""Faults on purpose: raw values written over the fields of sound bits."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

from etcs_codec.codec.field import Field
from etcs_codec.errors import EncodeError
from etcs_codec.language.source import did_you_mean


def overridden(
    value: int, length: int, fields: Sequence[Field], override: Mapping[Any, int]
) -> tuple[int, int]:
    """The bits, and how many there are, with each raw value in the place of its field."""
    for key, given in override.items():
        field = _field_at(key, fields)
        if not hasattr(given, "__index__"):
            cause = f"an override is a raw value, which {reprlib.repr(given)} is not"
            raise EncodeError(cause, field.path)
        raw, mask = operator.index(given), (1 << field.width) - 1
        if not field._variable.lowest <= raw <= mask:
            raise EncodeError(f"{reprlib.repr(raw)} does not fit {field.width} bits", field.path)
        below = length - field.offset - field.width
        value = value & ~(mask << below) | (raw & mask) << below
    return value, length


def _field_at(key: object, fields: Sequence[Field]) -> Field:
    found = [field for field in fields if key in (field, field.path)]
    if len(found) > 1:
        cause = f"{len(found)} fields have this path: give the one of `fields()` as the key"
        raise EncodeError(cause, str(key))
    if not found and isinstance(key, Field):
        cause = "this Field is of another whole, or of a packet alone: give its path as the key"
        raise EncodeError(cause, key.path)
    if not found:
        paths = [field.path for field in fields]
        named = [field.path for field in fields if field.name == key]
        hint = f"; did you mean {named[0]}?" if named else did_you_mean(str(key), paths)
        raise EncodeError(f"no such field is sent{hint}", str(key))
    return found[0]
