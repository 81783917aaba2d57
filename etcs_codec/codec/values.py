"""From a value as people give it to the raw integer. Refusals are ValueErrors with the cause."""

from __future__ import annotations

import operator
import re
import reprlib
import unicodedata
from abc import ABC, abstractmethod
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from etcs_codec.codec.bits import MOST_BITS, to_bits, to_integer
from etcs_codec.codec.numbers import (
    Amount,
    amount_in,
    conversion_hint,
    converted,
    radix_digits,
    written_number,
)
from etcs_codec.codec.quantity import Quantity
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.variable import Variable

if TYPE_CHECKING:
    from bitstring import Bits

_DECIMAL = re.compile(r"-?[0-9]{1,30}")
# So far beyond its variable's range, a reading with thousands cannot have been meant.
_ABSURD = 10
_LARGEST_SCALE = 10


class Deferred(ABC):
    """A value that can be read only once its variable and that variable's step are known."""

    @abstractmethod
    def raw_for(self, variable: Variable, scale: Decimal | None) -> int: ...


def raw_of(variable: Variable, given: Any, scale: Decimal | None = None) -> int:
    """The raw value for `given`, which fits the variable's width but may be spare."""
    raw = given if type(given) is int else _convert(variable, given, scale)
    if not variable.lowest <= raw <= variable.highest:
        shown = raw if raw.bit_length() < 200 else "the number"
        span = f"{variable.lowest} to {variable.highest}"
        raise ValueError(f"{shown} does not fit {variable.bits} bits ({span})")
    return raw


def is_physical(variable: Variable, given: Any) -> bool:
    """Whether `given` is an amount, which cannot be made raw without the variable's step."""
    if isinstance(given, str):
        return named_raw(variable, given) is None and written_number(given) is None
    return isinstance(given, Quantity)


def from_bit_pattern(variable: Variable, number: int) -> int:
    """The signed raw value of a number that may be a negative one's bit pattern."""
    is_pattern = variable.signed and variable.highest < number < 1 << variable.bits
    return number - (1 << variable.bits) if is_pattern else number


def named_raw(variable: Variable, text: str) -> int | None:
    wanted = text.strip().lower()
    return next((raw for raw, name in variable.values.items() if name.lower() == wanted), None)


def text_of(given: Any) -> str:
    if not isinstance(given, str):
        raise ValueError(f"expected text, not {reprlib.repr(given)}")
    # macOS writes an accent as a character of its own.
    text = unicodedata.normalize("NFC", given)
    for character in text:
        if ord(character) > 255:
            raise ValueError(f"{character!r} is not in ISO 8859-1 (Latin-1)")
    return text


def payload_of(given: Any) -> Bits:
    """Opaque bits from Bits, bytes, or binary or 0x text, all of which tell their length."""
    from bitstring import Bits

    if isinstance(given, str) and len(given) <= MOST_BITS:
        base, digits = radix_digits(given or "0b") or (10, "")
        if base != 10:
            return to_bits(int(digits or "0", base), len(digits) * (base.bit_length() - 1))
    elif isinstance(given, Bits | bytes | bytearray):
        return to_bits(*to_integer(given))
    raise ValueError("opaque data must tell its length: give Bits, bytes, '0b0110' or '0x1f'")


def _convert(variable: Variable, given: Any, scale: Decimal | None) -> int:
    if isinstance(given, str):
        return _from_text(variable, given, scale)
    if isinstance(given, Deferred):
        return given.raw_for(variable, scale)
    if isinstance(given, Quantity):
        return _from_quantity(variable, given, scale)
    if isinstance(given, list | tuple | set | frozenset):
        if variable.flags:
            return _from_flags(variable, given)
        if variable.parts and isinstance(given, list | tuple):
            return _from_parts(variable, given)
    elif isinstance(given, float) and variable.is_measure and not variable.unit:
        raise ValueError(f"write a factor as text, as in '{given}', or a raw value with no point")
    elif isinstance(given, float) and given.is_integer() and abs(given) < 2**53:
        return int(given)
    elif hasattr(given, "__index__") and (variable.bits == 1 or not isinstance(given, bool)):
        return int(operator.index(given))
    hint = f"; a physical value needs its unit ({variable.unit})" if variable.unit else ""
    raise ValueError(f"{reprlib.repr(given)} is not a raw value, which is a whole number{hint}")


def _from_text(variable: Variable, text: str, scale: Decimal | None) -> int:
    if variable.form == "text" and len(character := text_of(text)) == 1:
        return ord(character)
    text = text.strip()
    if (raw := named_raw(variable, text)) is not None:
        return raw
    if variable.form == "digits" and not radix_digits(text):
        return _from_digits(variable, text)
    if variable.flags and re.fullmatch("[01 ]{2,}", text):
        return _from_bit_row(variable, text.replace(" ", ""))
    if variable.is_measure and not variable.unit and _DECIMAL.fullmatch(text):
        raise ValueError(f"write the factor as '{text}.0', or the raw value with no quotes")
    if (raw := written_number(text)) is not None:
        return raw
    if variable.flags:
        named = text.lower() in map(str.lower, variable.flags.values())
        return _from_flags(variable, [text] if named else [] if text == "none" else text.split(","))
    if variable.is_measure and (amount := amount_in(text)):
        return _from_quantity(variable, _one_reading(variable, text, amount), scale)
    names = list(variable.values.values())
    listed = f"; its names are {', '.join(map(repr, names))}" if 0 < len(names) < 9 else ""
    hint = did_you_mean(text[:80], names) or listed
    raise ValueError(f"cannot read {reprlib.repr(text)} as a value{hint}")


def _one_reading(variable: Variable, text: str, amount: Amount) -> Quantity:
    plainest, *others = (Quantity(number, amount.unit) for number in amount.readings)
    largest = max(variable.table or [variable.highest * (variable.step or _LARGEST_SCALE)])
    for other in others:
        number = converted(other.amount, other.unit, variable.unit or "")
        if number is not None and abs(number) <= _ABSURD * largest:
            small = Quantity(plainest.amount.normalize(), amount.unit)
            cause = "leave out the mark of thousands, or write other than three decimals"
            raise ValueError(f"{text} could be {small} or {other}: {cause}")
    return plainest


def _from_digits(variable: Variable, text: str) -> int:
    room = variable.bits // 4
    digits = re.sub(r"[ \-]", "", text).upper()
    if re.fullmatch(f"[0-9A-F]{{{room}}}|[0-9]+F*", digits):
        if len(digits) > room:
            raise ValueError(f"{reprlib.repr(text)} has more than {room} digits")
        return int(digits.ljust(room, "F"), 16)
    hint = "; write the international prefix as digits, such as 00" if text[:1] == "+" else ""
    raise ValueError(f"{reprlib.repr(text)} is not a number of up to {room} digits{hint}")


def _from_bit_row(variable: Variable, row: str) -> int:
    if len(row) != variable.bits:
        raise ValueError(f"{row} could be binary or decimal: give all {variable.bits} bits")
    return int(row, 2)


def _from_flags(variable: Variable, names: Any) -> int:
    bits = {name.lower(): bit for bit, name in variable.flags.items()}
    raw = 0
    for name in names:
        if not isinstance(name, str) or name.strip().lower() not in bits:
            known = ", ".join(map(repr, variable.flags.values()))
            raise ValueError(f"{reprlib.repr(name)} is not one of its flags: {known}")
        raw |= 1 << bits[name.strip().lower()]
    return raw


def _from_parts(variable: Variable, given: list[Any] | tuple[Any, ...]) -> int:
    if len(given) != len(variable.parts):
        raise ValueError(f"expected ({', '.join(name for name, _ in variable.parts)})")
    raw = 0
    for (name, bits), part in zip(variable.parts, given, strict=True):
        if not hasattr(part, "__index__") or not 0 <= part < 1 << bits:
            raise ValueError(f"{name} must be from 0 to {(1 << bits) - 1}")
        raw = raw << bits | operator.index(part)
    return raw


def _from_quantity(variable: Variable, given: Quantity, scale: Decimal | None) -> int:
    if not variable.is_measure:
        raise ValueError(f"{given} was given, but this variable measures nothing")
    if variable.unit and not given.unit:
        raise ValueError(f"{given} needs its unit, {variable.unit}; a raw value has no point")
    unit = variable.unit or ""
    amount = converted(given.amount, given.unit, unit)
    if amount is None:
        hint = conversion_hint(given.amount, given.unit, unit)
        raise ValueError(f"{given} was given, but its unit is {unit or 'none'}{hint}")
    if variable.table:
        if amount not in variable.table:
            raise ValueError(f"{given} is not one of {', '.join(map(str, variable.table))}")
        return variable.table.index(amount)
    step = scale if variable.scaled_by else variable.step
    if step is None:
        raise ValueError(f"{given} has no raw value while {variable.scaled_by} is spare")
    (a, b), (c, d) = amount.as_integer_ratio(), step.as_integer_ratio()
    raw, remainder = divmod(a * d, b * c)
    one_step = Quantity(step, unit)
    if remainder:
        raise ValueError(f"{given} is not a multiple of {one_step}")
    if not variable.lowest <= raw <= variable.highest:
        raise ValueError(f"{given} is out of range for {variable.bits} bits in steps of {one_step}")
    if variable.measure(raw, scale) is None:
        raise ValueError(f"{given} would be raw value {raw}, which is {variable.meaning(raw)!r}")
    return raw
