"""From a variable's table in a definition file to a checked `Variable`."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from etcs_codec.language.source import Source
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import versions_in

VARIABLE_NAME = r"[A-Z][A-Z0-9_]*"
_NUMBER = re.compile("0x[0-9A-Fa-f]{1,32}|[0-9]{1,32}")
_WIDEST = 64
_KEYS: dict[str, tuple[type, ...]] = {
    "title": (str,),
    "clause": (str,),
    "bits": (int,),
    "unit": (str,),
    "step": (int, Decimal, str),
    "table": (list,),
    "signed": (bool,),
    "values": (dict,),
    "spare": (str, int),
    "form": (str,),
    "flags": (dict,),
    "parts": (list,),
    "length": (str,),
    "implied": (bool,),
    "aliases": (list,),
}


class _MistakeError(Exception):
    def __init__(self, key: str, cause: str) -> None:
        self.key, self.cause = key, cause


def whole_number(text: str) -> int:
    """Read a decimal or 0x hexadecimal number, as definitions write them."""
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{text!r} is not a whole number")
    return int(text, 16 if text.startswith("0x") else 10)


def read_variable(
    source: Source, name: str, table: Any, version: str, width_of: Callable[[str], int | None]
) -> Variable:
    if not re.fullmatch(VARIABLE_NAME, name):
        raise source.error(f"{name} is not a variable's name: use capitals, digits and _", name)
    source.check_keys(table, {**_KEYS, "in": (dict,)}, name)
    merged = dict(table)
    names = [name, *table.get("aliases", ())]
    for versions, changes in table.get("in", {}).items():
        source.check_keys(changes, {**_KEYS, "name": (str,)}, name, versions)
        names += [changes.get("name", name), *changes.get("aliases", ())]
        try:
            applies = version in versions_in(versions)
        except ValueError as error:
            raise source.error(str(error), name, versions) from None
        if applies:
            inherited = _fitting(merged.get("values", {}), changes.get("bits", _WIDEST))
            merged |= {**changes, "values": inherited | changes.get("values", {})}
    try:
        return _variable(name, merged, names, width_of)
    except _MistakeError as mistake:
        raise source.error(f"{name}: {mistake.cause}", name, mistake.key) from None


def _fitting(values: dict[str, Any], bits: int) -> dict[str, Any]:
    """The named values that a version keeps when it narrows the variable to `bits`."""
    numbers = filter(_NUMBER.fullmatch, values)
    too_wide = {key for key in numbers if whole_number(key).bit_length() > bits}
    return {key: name for key, name in values.items() if key not in too_wide}


def _require(sound: object, key: str, cause: str) -> None:
    if not sound:
        raise _MistakeError(key, cause)


def _variable(
    canonical: str, table: dict[str, Any], names: list[str], width_of: Callable[[str], int | None]
) -> Variable:
    form, bits, length = table.get("form", "number"), table.get("bits", 0), table.get("length")
    _require("title" in table, canonical, "title is missing")
    for name in names:
        _require(re.fullmatch(VARIABLE_NAME, name), "name", f"{name!r} is not a variable's name")
    forms = ("number", "digits", "text", "opaque")
    _require(form in forms, "form", "form must be digits, text or opaque")
    if form == "opaque":
        _require(not bits, "bits", "opaque data has no fixed width")
    else:
        _require(1 <= bits <= _WIDEST, "bits", f"bits must be from 1 to {_WIDEST}")
    _require(form != "digits" or bits % 4 == 0, "bits", "each digit takes 4 bits")
    _require(form != "text" or bits == 8, "bits", "a character takes 8 bits")
    _require(length in (None, "bits", "bytes"), "length", "length must be bits or bytes")
    _require(bits == 1 or not table.get("implied"), "implied", "only one bit can be implied")

    spare = tuple(_span(p, bits, "spare") for p in str(table.get("spare", "")).split(",") if p)
    values, ranges = _named_values(table.get("values", {}), bits, spare)
    name = table.get("name", canonical)
    return Variable(
        name=name,
        canonical=canonical,
        title=table["title"],
        clause=table.get("clause", ""),
        aliases=tuple(dict.fromkeys(other for other in names if other != name)),
        bits=bits,
        signed=table.get("signed", False),
        values=values,
        ranges=ranges,
        spare=spare,
        form=form,
        flags=_flags(table.get("flags", {}), bits),
        parts=_parts(table.get("parts", []), bits, width_of),
        length=length,
        implied=table.get("implied", False),
        **_measure(table),
    )


def _span(text: str, bits: int, key: str) -> range:
    try:
        first, dash, last = text.partition("-")
        span = range(
            whole_number(first.strip()), whole_number((last if dash else first).strip()) + 1
        )
    except ValueError:
        raise _MistakeError(key, f"{text!r} is not a number or a range such as 5-7") from None
    _require(span.start < span.stop, key, f"{text.strip()} runs backwards")
    _require(span.stop <= 1 << bits, key, f"{text.strip()} does not fit {bits} bits")
    return span


def _named_values(
    table: dict[str, Any], bits: int, spare: tuple[range, ...]
) -> tuple[dict[int, str], tuple[tuple[range, str], ...]]:
    values, ranges = {}, []
    for key, text in table.items():
        _require(isinstance(text, str) and text, "values", f"value {key} needs a name in quotes")
        span = _span(key, bits, "values")
        if "-" in key:
            ranges.append((span, text))
        elif not any(span.start in unused for unused in spare):
            values[span.start] = text
    distinct = {text.lower() for text in values.values()}
    _require(len(distinct) == len(values), "values", "two values have the same name")
    # A later table's range wins, and the first match is the one shown.
    return dict(sorted(values.items())), tuple(reversed(ranges))


def _flags(table: dict[str, Any], bits: int) -> dict[int, str]:
    for key, text in table.items():
        _require(key.isdecimal() and int(key) < bits, "flags", f"there is no bit {key}")
        _require(isinstance(text, str) and text, "flags", f"bit {key} needs a name in quotes")
    return dict(sorted((int(key), text) for key, text in table.items()))


def _parts(
    names: list[str], bits: int, width_of: Callable[[str], int | None]
) -> tuple[tuple[str, int], ...]:
    parts = tuple((name, width_of(name) or 0) for name in names)
    for name, width in parts:
        _require(width, "parts", f"unknown variable {name}")
    total = sum(width for _, width in parts)
    _require(not parts or total == bits, "parts", f"the parts take {total} bits, not {bits}")
    return parts


def _measure(table: dict[str, Any]) -> dict[str, Any]:
    unit, step, measures = table.get("unit") or None, table.get("step"), table.get("table", [])
    if measures:
        _require(step is None, "table", "give a step or a table, not both")
        numbers = all(type(m) in (int, Decimal) and Decimal(m).is_finite() for m in measures)
        _require(numbers, "table", "table must list numbers")
        return {"unit": unit, "table": tuple(map(Decimal, measures))}
    if isinstance(step, str):
        return {"unit": unit, "scaled_by": step}
    if step is None:
        return {"unit": unit, "step": Decimal(1) if unit else None}
    _require(Decimal(step).is_finite() and step > 0, "step", "step must be above 0")
    return {"unit": unit, "step": Decimal(step)}
