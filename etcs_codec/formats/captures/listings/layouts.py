"""Listings whose names do not stand before their values: XML, and a telegram in each row."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from html import unescape

from etcs_codec.formats.captures.listings.assignments import NAME, unquoted
from etcs_codec.formats.captures.listings.tables import cells_of

_ELEMENT = re.compile(rf"<({NAME.pattern})>([^<]*)</\1>")
_TAG = re.compile(r"</?\w+>")
_FIRST_NAMES = {"Q_UPDOWN", "NID_MESSAGE", "NID_PACKET"}
_FEWEST_NAMES = 3


def names_across(line: str) -> tuple[str, list[str]] | None:
    """The separator and the headings, if the line is a row of variables' names."""
    if line.count("_") < _FEWEST_NAMES:
        return None
    for separator in ("\t", ";", ",", r"\|"):
        headings = list(map(unquoted, cells_of(line, separator)))
        names = [each for each in headings if NAME.fullmatch(each)]
        has_values = any(re.match(r"-?\d", each) for each in headings)
        if len(names) >= _FEWEST_NAMES and _FIRST_NAMES & set(names) and not has_values:
            is_names_only = len(names) > sum(map(bool, headings)) / 2
            return (separator, headings) if is_names_only else None
    return None


def name_by_name(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """The lines as `NAME value` lines, each under the number of the line that it comes from."""
    across = None
    for number, line in lines:
        if headed := names_across(line):
            across = headed
        elif across and len(cells := cells_of(line, across[0])) > 1:
            yield from ((number, each) for each in _row(across[1], cells))
        elif _ELEMENT.search(line):
            parts = _TAG.sub("", _ELEMENT.sub("\n\\1\t\\2\n", line)).split("\n")
            yield from ((number, unescape(each)) for each in parts)
        else:
            yield number, "" if _TAG.fullmatch(line.strip()) else line


def _row(headings: list[str], cells: list[str]) -> Iterator[str]:
    """A row as `NAME value` lines. An empty cell is a variable that is not sent."""
    for at, cell in enumerate(cells):
        if unquoted(cell).strip("-–: "):
            yield f"{headings[at] if at < len(headings) else ''}\t{cell}"
