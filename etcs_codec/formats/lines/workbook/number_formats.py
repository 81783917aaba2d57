"""What a number format makes a cell show, where that is not the number that it holds."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from etcs_codec.codec.numbers import unit_named
from etcs_codec.formats.lines.cells import Formatted

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|\\.|[^;])*)')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]+(?:\.[0-9]+)?)\]")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}


class _Display(NamedTuple):
    """A number is shown multiplied by `factor`, in `unit`. Words in its place refuse the cell."""

    unit: str = ""
    factor: float = 1


def as_shown(number: float, own: str, conditional: Iterable[str] = ()) -> float:
    """A cell's number under formats in Excel's notation, such as `0.0%` or `0" mph"`.

    Whether a `conditional` format applies is not worked out, so none may change the number.
    """
    display = _display(_section(own, number))
    for other in (_display(_section(code, number)) for code in conditional):
        if other.factor != display.factor or (other.unit == "m") != (display.unit == "m"):
            return Formatted(number, "under a conditional format that rescales it")
        if other.unit and display.unit and other.unit != display.unit:
            return Formatted(number, f"shown as {display.unit} or as {other.unit}")
        display = other if other.unit else display
    return number if display == _Display() else Formatted(number * display.factor, display.unit)


def _section(code: str, number: float) -> str:
    """The part of a format that is for this number: by its conditions, or else by the sign."""
    *first, last = _SECTION.findall(code)[:3]
    if not first:
        return last or "0"
    usual = ((">" if first[1:] else ">=", "0"), ("<", "0"))
    for section, by_sign in zip(first, usual, strict=False):
        test, bound = found.groups() if (found := _CONDITION.search(section)) else by_sign
        if _TESTS[test](number, float(bound)):
            return str(section)
    return str(last if number or re.search("[0#?]", _LITERAL.sub("", last)) else first[0])


@lru_cache(maxsize=1024)
def _display(code: str) -> _Display:
    bare = _LITERAL.sub("", code)
    shown = _LITERAL.sub(lambda literal: literal[1] or literal[2] or "", code)
    if not re.search(r"(?i)[0#?@]|general|standard", bare):
        return _Display("hidden by its format")
    if "%" in bare:
        return _Display("%", 100)
    if re.search(r"[0#] ?\+ ?000", shown) or re.search(r'[0#](?:"[.,]"|\\[.,])000', code):
        return _Display("m")
    if re.search(r"[?#0]/[?#\d]|^1 ?(?:in|en|:) ?[0#]", shown):
        return _Display("shown as a ratio")
    thousands = re.search(r"[0#](,+)(?![,0#])", bare)
    unit = unit_named(re.sub(r"(?i)general|[0#?,.()+-]", "", shown)) or ""
    return _Display(unit, 1000.0 ** -len(thousands[1]) if thousands else 1)
