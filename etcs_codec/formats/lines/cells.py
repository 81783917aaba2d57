"""What one cell says: a text, a number or a km, however it was typed."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from typing import Self

from etcs_codec.codec.numbers import (
    MOST_DIGITS,
    Amount,
    amount_in,
    conversion_hint,
    converted,
    unit_named,
)
from etcs_codec.formats.lines.columns import LineColumn, folded

Cell = str | int | float | datetime.date | datetime.time | datetime.timedelta
"""A cell's value: text from a CSV file, and the other types too from a workbook."""

MOST_CHARACTERS = 200
UNCALCULATED = "#UNCALCULATED!"
SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[A-Z/0]+[!?]|#N/[AD]|#{3,}")
_EXCEL_DIGITS = 15
_DECIMALS = 9
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_OCCURRENCE = re.compile(r"(?i)(.*[0-9].*?) ?(?:[(\[] ?([1-9][0-9]?|bis|ter) ?[)\]]|(bis|ter))")
_LATIN = {"bis": 2, "ter": 3}
_KM_PLUS_METRES = re.compile(r"([0-9]+) ?\+ ?([0-9]{3}(?:[.,][0-9]+)?)")


class Formatted(float):
    """A number as its cell's format shows it: in per cent, or in metres as 17+228."""

    unit: str

    def __new__(cls, number: float, unit: str) -> Self:
        cell = super().__new__(cls, number)
        cell.unit = unit
        return cell


class CellError(Exception):
    """Why a cell cannot be read. Whoever catches it knows which cell it is."""


def shown(cell: Cell) -> str:
    """A cell as its author sees it, trimmed, with single plain spaces."""
    if isinstance(cell, float):
        # A formula leaves noise, as in 17.228000000000002, which a spreadsheet does not show.
        rounded = round(cell, _DECIMALS) or 0
        return format(Decimal(f"{rounded:.{_EXCEL_DIGITS}g}"), "f")
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", str(cell))).split())


def text_in(cell: Cell) -> str:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise CellError("the spreadsheet made this a date or time; format it as text and retype it")
    text = shown(cell)
    if text == UNCALCULATED:
        raise CellError("the formula has no stored result; open the workbook and save it again")
    if SPREADSHEET_ERROR.fullmatch(text):
        raise CellError(f"the cell holds the error {text[:20]}")
    if len(text) > MOST_CHARACTERS:
        raise CellError(f"longer than the limit of {MOST_CHARACTERS} characters")
    if "\ufffd" in text or any(unicodedata.category(letter) == "Cc" for letter in text):
        raise CellError(f"{text!r} holds a character that cannot be read")
    return text


def digits_in(cell: Cell) -> str:
    """A telephone number, without what groups it or the F digits that pad NID_RADIO."""
    text = re.sub(r" |(?<=[0-9])(-(?=[0-9])|[Ff]+$)", "", text_in(cell))
    if text.startswith("+"):
        raise CellError("NID_RADIO has no +; write the digits that a train dials, such as 0034…")
    if not isinstance(cell, str) and len(text) > _EXCEL_DIGITS:
        raise CellError("a spreadsheet keeps only 15 digits; format it as text and retype it")
    return text


def code_in(cell: Cell, column: LineColumn) -> object:
    text = text_in(cell)
    if folded(text) in column.codes:
        return column.codes[folded(text)]
    raise CellError(f"{text!r} is not one of {', '.join(choices(column))}")


def choices(column: LineColumn) -> list[str]:
    """The plain English codes of a column."""
    words: dict[object, str] = {True: "yes", False: "no"}
    return [
        words.get(code, str(code)) for code in dict.fromkeys(column.codes.values()) if code != ""
    ]


def readings(cell: Cell, unit: str = "") -> list[Decimal]:
    """The numbers in `unit` that a cell may mean: `1,500` is 1.5 or 1500."""
    text = _short_of_digits(text_in(cell))
    amount = amount_in(text)
    if isinstance(cell, int | float) and amount:
        amount = Amount((Decimal(text),), cell.unit if isinstance(cell, Formatted) else "")
        text = f"{text} {amount.unit}"
    if amount:
        numbers = [converted(number, amount.unit or unit, unit) for number in amount.readings]
        if None not in numbers:
            return [number for number in numbers if number is not None]
        if unit_named(amount.unit):
            hint = conversion_hint(amount.readings[0], amount.unit, unit)
            raise CellError(f"{text!r} is not a number {f'in {unit}' if unit else 'alone'}{hint}")
    if re.fullmatch(r"-?[0-9]+([.,][0-9]+)?[eE][+-]?[0-9]{1,2}", text):
        number = Decimal(text.replace(",", "."))
        last_digit = number.adjusted() - len(number.as_tuple().digits) + 1
        if last_digit <= (-3 if unit == "km" else 0) and abs(number.adjusted()) < _DECIMALS:
            return [number]
        raise CellError(f"{text!r} may have lost digits to its exponent; write it out in full")
    raise CellError(f"{text!r} is not a number")


def unit_in(cell: Cell) -> str:
    """The unit that a cell's text or its format states, if any."""
    if isinstance(cell, Formatted):
        return cell.unit
    amount = amount_in(shown(cell))
    return amount.unit if amount else ""


def _short_of_digits(text: str) -> str:
    if sum(map(str.isdigit, text)) > MOST_DIGITS:
        raise CellError(f"a number may have at most {MOST_DIGITS} digits")
    return text


def number_in(cell: Cell, unit: str, possible: Callable[[Decimal], bool]) -> Decimal:
    """A cell's number: the one `possible` reading, else the plainest, to be refused later."""
    numbers = [tidy(number) for number in readings(cell, unit)]
    fitting = [number for number in numbers if possible(number)]
    if len(fitting) > 1:
        raise CellError(
            f"{shown(cell)!r} could be {fitting[0]} or {fitting[1]}; write one of those"
        )
    return (fitting or numbers)[0]


def whole_in(cell: Cell) -> int:
    number = number_in(cell, "", is_whole)
    if not is_whole(number):
        raise CellError(f"{number} is not a whole number")
    return int(number)


def is_whole(number: Decimal) -> bool:
    return number == number.to_integral_value()


def km_plus_metres(cell: Cell) -> Decimal | None:
    """The metres of a position written as `17+228`; None if it is not written so."""
    if isinstance(cell, Formatted) and cell.unit == "m":
        return tidy(Decimal(_short_of_digits(shown(cell))))
    text = _short_of_digits(shown(without_km_label(cell)))
    if found := _KM_PLUS_METRES.fullmatch(text):
        return tidy(Decimal(found[1]) * 1000 + Decimal(found[2].replace(",", ".")))
    if re.fullmatch(r"[0-9]+ ?\+ ?[0-9.,]+", text):
        raise CellError(f"{text!r} needs three digits of metres, as in 17+028")
    return None


def without_occurrence(cell: Cell) -> tuple[Cell, int]:
    """`2.830 (2)` or `2.830 bis` as the km, and which of its kind it is; 0 if that is not said."""
    found = _OCCURRENCE.fullmatch(text_in(cell)) if isinstance(cell, str) else None
    if not found:
        return cell, 0
    mark = (found[2] or found[3]).lower()
    return found[1], _LATIN.get(mark) or int(mark)


def steps_in(cell: Cell, unit: str, step_unit: str) -> tuple[tuple[Decimal, Decimal], ...]:
    """One number for all speeds, or steps from a speed on, as in `0: 0.9; 160: 0.7`."""
    if ":" not in text_in(cell):
        return ((Decimal(0), number_in(cell, unit, is_small)),)
    steps = (step.partition(":") for step in re.split("[;|]", text_in(cell)) if step.strip())
    return tuple(
        (
            number_in(start, step_unit, lambda number: number == 0 or 5 <= number < 5000),
            number_in(value, unit, is_small),
        )
        for start, _, value in steps
    )


def is_small(number: Decimal) -> bool:
    """Whether a number is under a thousand, as speeds, gradients and times are: `2,500` is 2.5."""
    return abs(number) < 1000


def without_km_label(cell: Cell) -> Cell:
    """`PK 17,228` without its `PK`."""
    text = text_in(cell)
    return re.sub(r"(?i)^(p\.? ?k|km|kp)\.? ?(?=.)", "", text) if isinstance(cell, str) else cell


def tidy(number: Decimal) -> Decimal:
    """The number without needless zeros, so that no output depends on how it was typed."""
    return Decimal(int(number)) if is_whole(number) else number.normalize()
