"""What stands in a field of the editor, and the raw value that it means.

A field has two boxes, so that a bare number is never in doubt: `raw` takes the integer sent, and
`value` takes an amount in the variable's unit, or a name.
"""

from __future__ import annotations

import re
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from etcs_codec.codec.numbers import amount_in, converted, radix_digits, unit_named, written_number
from etcs_codec.codec.quantity import Quantity
from etcs_codec.codec.values import named_raw, raw_of, text_of
from etcs_codec.language.variable import Variable

Typed = dict[str, str]
"""`raw` or `value`; and `was`, the field in the original, if that has it."""

_BARE_NUMBER = re.compile(r"[-+]?[0-9][0-9.,\s]*")
_PARTS = re.compile(r"[0-9]{1,20}(?:\s*[/,]\s*[0-9]{1,20})+")
_ESCAPE = re.compile(r"\\x([0-9A-Fa-f]{2})")
_UNTYPABLE = re.compile(r"[\x00-\x1f\x7f-\xa0\xad]|\\(?=x[0-9A-Fa-f]{2})")
_MOST_CHOICES = 256
_SMALLEST_SCALE_M, _LARGEST_SCALE_M = Decimal("0.1"), 10
_REMEMBERED = 4096


def raw_from(typed: Typed, variable: Variable, scale: Decimal | None) -> int:
    """The raw value that a field's boxes mean. Raises `ValueError`, with the cause."""
    text = typed.get("raw", typed.get("value", "")).strip().replace("−", "-")
    if not text:
        raise ValueError("needs a value")
    if "raw" in typed:
        if (raw := written_number(text)) is None:
            raise ValueError("a raw value is a whole number, such as 20, 0x14 or 0b10100")
        return raw_of(variable, raw)
    return _raw_of_value(text, variable, scale)


@lru_cache(_REMEMBERED)
def _raw_of_value(text: str, variable: Variable, scale: Decimal | None) -> int:
    if variable.parts and _PARTS.fullmatch(text):
        return raw_of(variable, [int(part) for part in re.split("[/,]", text)])
    if variable.is_measure and _BARE_NUMBER.fullmatch(text):
        text += f" {variable.unit}" if variable.unit else ".0" * text.lstrip("+-").isdigit()
    if radix_digits(text) and named_raw(variable, text) is None:
        return _raw_of_radix_look_alike(text, variable, scale)
    try:
        return raw_of(variable, text, scale)
    except ValueError as error:
        cause = _too_large(text, variable, scale) or f"{error}{_finer_scale(text, variable, scale)}"
        raise ValueError(cause) from None


def _raw_of_radix_look_alike(text: str, variable: Variable, scale: Decimal | None) -> int:
    """A listing's `20 ch` and `1 h` are hex. In the value box, they are chains and an hour."""
    amount = amount_in(text)
    if variable.is_measure and amount and unit_named(amount.unit):
        return raw_of(variable, Quantity(amount.readings[0], amount.unit), scale)
    if not variable.is_measure and text.lower().startswith(("0x", "0b")):
        return raw_of(variable, text)
    wanted = f"an amount in {variable.unit}" if variable.unit else "a plain number or a name"
    raise ValueError(f"write {wanted}; hex and binary go in the raw box")


def _too_large(text: str, variable: Variable, scale: Decimal | None) -> str | None:
    """For an amount beyond the variable's range: the most that it takes, and the way out."""
    amount, unit = amount_in(text), variable.unit or ""
    number = converted(amount.readings[0], amount.unit, unit) if amount else None
    downwards = range(variable.highest, max(variable.highest - _MOST_CHOICES, -1), -1)
    most = next(filter(None, (variable.measure(raw, scale) for raw in downwards)), None)
    if number is None or most is None or variable.table or number <= most:
        return None
    cause = f"{text} is too large: {Quantity(most, unit)} is the most"
    if not (variable.scaled_by and scale):
        return cause
    cause += f" while {variable.scaled_by} is {Quantity(scale, unit)}"
    return cause + f"; choose a larger {variable.scaled_by}" * (scale < _LARGEST_SCALE_M)


def _finer_scale(text: str, variable: Variable, scale: Decimal | None) -> str:
    """A hint for a distance that a smaller step would hold."""
    amount = amount_in(text)
    if not (variable.scaled_by and scale and amount and len(amount.readings) == 1):
        return ""
    metres = converted(amount.readings[0], amount.unit, "m")
    if metres is None or metres < 0 or not metres % scale or metres % _SMALLEST_SCALE_M:
        return ""
    return f"; choose a smaller {variable.scaled_by}"


def value_text(variable: Variable, raw: int, scale: Decimal | None) -> str:
    """What the value box shows for `raw`."""
    if variable.parts and isinstance(parts := variable.value(raw), tuple):
        return "/".join(map(str, parts))
    is_count = not (variable.is_measure or variable.flags or variable.form != "number")
    if is_count and raw not in variable.values:
        return str(raw)
    return variable.meaning(raw, scale)


def typed_for(variable: Variable, raw: int, scale: Decimal | None = None) -> Typed:
    """A field's boxes for `raw`: in words where they can be, to outlast a new scale or version."""
    words = words_for(variable, raw, scale)
    return {"raw": str(raw)} if words is None else {"value": words}


@lru_cache(_REMEMBERED)
def words_for(variable: Variable, raw: int, scale: Decimal | None) -> str | None:
    """The value box's text, if that means `raw` and nothing else."""
    words = value_text(variable, raw, scale)
    with suppress(ValueError):
        if not variable.flags and raw_from({"value": words}, variable, scale) == raw:
            return words
    return None


def text_from(typed: Typed) -> str:
    return text_of(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), typed.get("value", "")))


def typable(text: str) -> str:
    """With `\\x0a` and the like for the characters that a box cannot show."""
    return _UNTYPABLE.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


@cache
def control_for(variable: Variable) -> dict[str, Any]:
    """How the page takes this variable's value: by a `box`, a `list` or `flags`."""
    listed = sorted({*variable.values, *range(len(variable.table))})
    listed = [raw for raw in listed if not variable.is_spare(raw)]
    every = range(variable.lowest, variable.highest + 1)
    if variable.flags:
        kind, listed = "flags", []
    elif (
        listed
        and variable.highest < _MOST_CHOICES
        and all(raw in listed or variable.is_spare(raw) for raw in every)
    ):
        kind = "list"
    else:
        kind = "box"
    return {
        "kind": kind,
        "title": variable.title,
        "clause": variable.clause,
        "unit": variable.unit or "/".join(name for name, _ in variable.parts),
        "choices": [(str(raw), variable.meaning(raw), typed_for(variable, raw)) for raw in listed],
        "flags": [(str(1 << bit), name) for bit, name in variable.flags.items()],
    }
