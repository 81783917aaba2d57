"""Numbers and units as people write them: the one reader for listings, JSON and sheets.

It guesses nothing. `1.500` has two readings, and the caller settles which by other evidence or
refuses it.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

MOST_DIGITS = 20
"""The longest number: it keeps every later sum within the 28 digits that `Decimal` holds."""

# Each unit: the one that it is measured in, its size, and its other spellings without spaces.
_UNITS = {
    "m": ("m", "1", "metre metres meter meters metro metros mts"),
    "km": ("m", "1000", "kms kilometre kilometres kilometer kilometers kilómetro kilómetros"),
    "cm": ("m", "0.01", "centimetre centimetres centimeter centimeters centímetros"),
    "dm": ("m", "0.1", "decimetres decimeters decímetros"),
    "mm": ("m", "0.001", "millimetre millimetres millimeter millimeters milímetros"),
    "ft": ("m", "0.3048", "foot feet pies"),
    "yd": ("m", "0.9144", "yds yard yards yardas"),
    "chains": ("m", "20.1168", "ch chain"),
    "miles": ("m", "1609.344", "mi mile millas"),
    "s": ("s", "1", "sec secs second seconds seg segundo segundos"),
    "ms": ("s", "0.001", "msec millisecond milliseconds milisegundos"),
    "min": ("s", "60", "mins minute minutes minuto minutos"),
    "days": ("days", "1", "day día días"),
    "km/h": ("km/h", "1", "kmh kph kmph km/hr km/hour km/hora kmh-1"),
    "m/s": ("km/h", "3.6", "mps m/sec"),
    "mph": ("km/h", "1.609344", "mi/h miles/h milesperhour"),
    "m/s²": ("m/s²", "1", "ms2 ms-2 m/s/s"),
    "‰": ("‰", "1", "permille permil promille o/oo mm/m m/km milésimas pormil"),
    "%": ("‰", "10", "percent porciento"),
    "A": ("A", "1", "amp amps ampere amperes amperios"),
    "t": ("t", "1", "tonne tonnes toneladas"),
    "kg": ("t", "0.001", ""),
    "bits": ("bits", "1", "bit"),
    "bytes": ("bytes", "1", "byte octet octets"),
}
# The others are left to the author to convert: the result must be rounded, or the unit is a
# common slip for another, as % is for ‰.
_CONVERTED = {"m", "km", "cm", "dm", "mm", "s", "ms", "min", "t", "kg"}

_AMOUNT = re.compile(r"([+-]?) ?([0-9.,](?:[0-9.,' ]*[0-9.,])?) ?([^0-9.,' ].*)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_RADIXES = (
    # A word such as `each` is no hex number.
    (16, re.compile(r"(?i)0x([0-9a-f]+)|(?!.?.ach$)((?:[0-9a-f]+ )*[0-9a-f]+) ?(?:h|hex)")),
    (2, re.compile(r"0b([01]*)|((?:[01]+ )*[01]+)(?: ?b| B| ?(?i:bin))")),
    (10, re.compile(r"(-?[0-9]{1,30})(?: ?d| D| ?(?i:dec))")),
)
_DECIMAL = re.compile(r"-?[0-9]{1,30}")
_SIGNS = str.maketrans("−–’", "--'")


def _folded(unit: str) -> str:
    plain = unicodedata.normalize("NFKD", unit).casefold().translate(_SIGNS)
    return re.sub(r"\(s\)$|[\s.^\u0300-\u036f]", "", plain)


_SPELLINGS = {_folded(w): unit for unit, row in _UNITS.items() for w in (unit, *row[2].split())}


def unit_named(text: str) -> str | None:
    """The unit that `text` spells, in its usual form."""
    return _SPELLINGS.get(_folded(text))


@dataclass(frozen=True)
class Amount:
    """Every number that a text may mean, the plainest first, and the words after it, if any."""

    readings: tuple[Decimal, ...]
    unit: str = ""


def amount_in(text: str) -> Amount | None:
    """Read an amount such as `3.000,5 m`, `1 250` or `−2,5 ‰`; None unless a number comes first."""
    found = _AMOUNT.fullmatch(" ".join(text.translate(_SIGNS).split()))
    if not found or sum(map(str.isdigit, found[2])) > MOST_DIGITS:
        return None
    sign, digits, unit = found.groups("")
    numbers = []
    if parts := re.fullmatch(r"(.*)([.,])([0-9]+)", digits):
        whole, mark, fraction = parts.groups()
        if mark not in whole and (plain := _ungrouped(whole or "0")):
            numbers.append(Decimal(f"{plain}.{fraction}"))
    if plain := _ungrouped(digits):
        numbers.append(Decimal(plain))
    readings = tuple(-number if sign == "-" else number for number in numbers)
    return Amount(readings, unit_named(unit) or unit) if readings else None


def _ungrouped(digits: str) -> str | None:
    return re.sub("[.,' ]", "", digits) if digits.isdigit() or _GROUPED.fullmatch(digits) else None


def converted(number: Decimal, unit: str, wanted: str) -> Decimal | None:
    """`number` in the `wanted` unit, if that is its own or a multiple such as km for m."""
    unit, wanted = unit_named(unit) or unit, unit_named(wanted) or wanted
    if unit == wanted:
        return number
    return _exactly(number, unit, wanted) if {unit, wanted} <= _CONVERTED else None


def conversion_hint(number: Decimal, unit: str, wanted: str) -> str:
    """An end for a message that refuses a unit: what the number would be in the `wanted` one."""
    result = _exactly(number, unit_named(unit) or unit, unit_named(wanted) or wanted)
    if result is None:
        return ""
    return f"; convert it: {number:f} {unit} is {float(result):.6g} {wanted}"


def _exactly(number: Decimal, unit: str, wanted: str) -> Decimal | None:
    if unit not in _UNITS or wanted not in _UNITS or _UNITS[unit][0] != _UNITS[wanted][0]:
        return None
    return number * Decimal(_UNITS[unit][1]) / Decimal(_UNITS[wanted][1])


def radix_digits(text: str) -> tuple[int, str] | None:
    """The base and digits of `0x0C`, `0C h`, `0b1100`, `000 1100 b` or `12 d`."""
    for base, pattern in _RADIXES:
        if found := pattern.fullmatch(text):
            return base, found[found.lastindex or 1].replace(" ", "")
    return None


def written_number(text: str) -> int | None:
    """A raw value: a plain whole number, or one with its radix."""
    if _DECIMAL.fullmatch(text):
        return int(text)
    found = radix_digits(text)
    return int(found[1] or "0", found[0]) if found else None
