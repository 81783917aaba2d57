"""What the columns of a listing without headings hold, where the variables bear it out."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.listings.assignments import BRACKET, Assignment, Fragment
from etcs_codec.language.language import Language

_WIDTH = r'"?(?P<width>\d{1,4})(?: ?bits?)?"?'
_WIDTH_FIRST = re.compile(
    rf"(?P<before>(?:\s*(?:{BRACKET}))*+[\s,;|=:]++){_WIDTH}(?P<after>[\s,;|=:].*|)"
)
_WIDTH_LAST = re.compile(rf"(?P<before>.*[^\s,;|=:])[\s,;|]++{_WIDTH}(?P<after>[\s,;|]*+)")
_BINARY = re.compile(r"[\s,;|=:]*+([01]+)[\s,;|]*+")
_FEWEST_BITS_AS_PROOF = 7
_NUMBER = "-?[0-9A-Fa-f]{1,20}"
_TWO_NUMBERS = re.compile(
    rf"(?P<before>(?:\s*(?:{BRACKET}))*+[\s,;|=:]++)(?P<first>{_NUMBER})"
    rf"(?P<between>\s*+[(\[]\s*+|[\s,;|/=]++)(?P<second>{_NUMBER})(?P<after>[\s,;|)\]].*|)"
)


def take_width_column(assignments: list[Assignment], known: Language) -> None:
    """Mark a first or last column of numbers that are mostly the variables' widths."""
    free = [assignment for assignment in assignments if not assignment.is_row]
    widths = [(assignment, v.bits) for assignment in free if (v := known.variable(assignment.name))]
    for pattern in (_WIDTH_FIRST, _WIDTH_LAST):
        agreeing = sum(
            bool((found := pattern.fullmatch(assignment.text)) and int(found["width"]) == bits)
            for assignment, bits in widths
        )
        if len(widths) > 1 and agreeing > len(widths) / 2:
            for assignment in free:
                if found := pattern.fullmatch(assignment.text):
                    assignment.text = found["before"] + found["after"]
                    assignment.columns = [Fragment("width", found["width"])]
            return


def take_hex_column(assignments: list[Assignment]) -> None:
    """Mark the hex where most values are given in decimal and in unmarked hex: `312 (138)`."""
    free = [each for each in assignments if not each.is_row]
    rows = [(each, found) for each in free if (found := _TWO_NUMBERS.fullmatch(each.text))]
    # Below 10, the two are the same, and prove nothing.
    unlike = [found for _, found in rows if len({found[n].lstrip("0") for n in (2, 4)}) > 1]
    for decimal, hexadecimal in (("first", "second"), ("second", "first")):
        agreeing = sum(f[decimal].lstrip("0") == str(int(f[hexadecimal], 16)) for f in unlike)
        if agreeing > max(1, len(unlike) / 2):
            for assignment, found in rows:
                parts = found.groupdict() | {hexadecimal: f"0x{found[hexadecimal]}"}
                is_after_a_space = not parts["between"].strip(" /")
                parts["between"] = "  " if is_after_a_space else parts["between"]
                assignment.text = "".join(parts.values())
            return


def take_binary_column(assignments: list[Assignment], known: Language) -> None:
    """Mark the values as binary if all are rows of 0 and 1, as wide as their variables."""
    rows = [row[1] for assignment in assignments if (row := _BINARY.fullmatch(assignment.text))]
    if len(rows) < len(assignments):
        return
    # A few variables have other names or widths in older versions.
    variables = (known.variable(assignment.name) for assignment in assignments)
    wide = [(row, each.bits) for row, each in zip(rows, variables, strict=True) if each]
    agreeing = [len(row) == bits for row, bits in wide if bits >= _FEWEST_BITS_AS_PROOF]
    if sum(agreeing) > max(1, len(agreeing) * 3 / 4):
        for assignment, bits in zip(assignments, rows, strict=True):
            assignment.text, assignment.columns = (
                f" {bits}b",
                [*assignment.columns, Fragment("width", f"{len(bits)}")],
            )
