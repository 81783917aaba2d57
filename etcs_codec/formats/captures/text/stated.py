"""The layout that the user states, by --column or --pattern."""

from __future__ import annotations

import re
from collections.abc import Iterator

from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.headings import cells_of, plain_name
from etcs_codec.formats.captures.text.kinds import DELIMITERS, SlotPlace, words_in
from etcs_codec.formats.captures.text.slots import Family, LogSlot
from etcs_codec.formats.captures.text.values import LogValue
from etcs_codec.formats.captures.times import format_pattern

_GROUPS = ("time", "location", "source")
_BITS = re.compile(
    r"(?=.*[A-Fa-f])(?:(?:0x)?[0-9A-Fa-f][ ,:-]*+){12,}+"
    r"|(?=.*[0-9/])[\w+/-]{11,}={1,2}|[\w+/-]{20,}"
)
_MOST_PLACES = 4096


def check_stated(options: Options) -> None:
    """Raise `UsageError` for a column, a pattern or a time format that no log could have."""
    for column in options.columns:
        if not column.strip() or (re.fullmatch(r"-?\d+", column) and int(column) < 1):
            raise UsageError(f"column {column!r}: give a heading, a key, or a number from 1")
    for pattern in options.patterns:
        try:
            names = set(re.compile(pattern).groupindex)
        except (re.error, OverflowError, RecursionError) as error:
            raise UsageError(f"the pattern is no regular expression: {error}") from None
        if "data" not in names:
            raise UsageError("the pattern needs a group (?P<data>...) for the telegram")
        if others := sorted(names - {"data", *_GROUPS}):
            known = "data, time, location and source"
            raise UsageError(f"the pattern has a group {others[0]!r}; the groups are {known}")
    try:
        options.time_format and format_pattern(options.time_format)
    except ValueError as error:
        raise UsageError(f"time format {options.time_format!r}: {error}") from None


class StatedLayout:
    def __init__(self, options: Options) -> None:
        self._patterns = [re.compile(each) for each in options.patterns]
        self._columns = [_Column(each) for each in options.columns]
        self._slots: dict[object, LogSlot] = {}
        self._places: dict[object, SlotPlace] = {}

    def missing(self) -> list[str]:
        """The columns that no line had."""
        return [column.name for column in self._columns if not column.was_seen]

    def values(self, number: int, line: str) -> list[LogValue]:
        """What stands in the stated slots of a line, from left to right."""
        values = []
        for pattern in self._patterns:
            for found in pattern.finditer(line.rstrip("\r\n")):
                if value := self._value(pattern, number, line, found.start("data"), found["data"]):
                    named = found.groupdict()
                    value.stated = {n: ("", named[n]) for n in _GROUPS if named.get(n) is not None}
                    values.append(value)
        for column in self._columns:
            for start, text in column.texts(line):
                if value := self._value(column, number, line, start, text):
                    values.append(value)
        return sorted({each.start: each for each in values}.values(), key=lambda each: each.start)

    def _value(
        self, by: object, number: int, line: str, start: int, text: str | None
    ) -> LogValue | None:
        if not (text := (text or "").strip()) or not re.search(r"[\w/?]", text):
            return None
        start = line.find(text, start)
        before, after = line[max(start - 200, 0) : start], line[start + len(text) :][:200]
        key = by, words_in(before), not re.search(r"\w", before), not re.search(r"\w", after)
        if len(self._places) > _MOST_PLACES:
            self._places.clear()
        if key not in self._places:
            slot = self._slots.setdefault(by, LogSlot(Family(""), is_named=True, is_proven=True))
            chain = "" if key[2] else key[:2]
            self._places[key] = SlotPlace(0, slot, chain, *key[2:], is_enclosed=True, words=key[1])
        return LogValue(self._places[key], number, line, text, start)


class _Column:
    """A column by its number or its heading, or else a key, an attribute or an element."""

    def __init__(self, name: str) -> None:
        self.name, self.was_seen = name, False
        self._index = int(name) - 1 if name.isdecimal() else None
        self._delimiter: str | None = None
        key = re.escape(name)
        self._key = re.compile(
            rf"""(?i)(?:(?<![\w-]){key}["']? *[:=] *|<{key}(?:\s[^>]*)?>)"""
            r"""(?:(?<=>)([^<]*)|(\[[^\]]*\]?)|"([^"]*)|'([^']*)|null|([^\s,;}]*))"""
        )

    def texts(self, line: str) -> Iterator[tuple[int, str]]:
        if self.name.isdecimal():
            yield from self._by_number(line)
        elif self._is_heading(line):
            self.was_seen = True
        elif self._index is not None:
            yield from cells_of(line, self._delimiter or "")[self._index : self._index + 1]
        else:
            for found in self._key.finditer(line):
                self.was_seen = True
                if found[2] and (items := list(re.finditer(r'"([^"]{3,})"', found[2]))):
                    yield from ((found.start(2) + item.start(1), item[1]) for item in items)
                elif group := found.lastindex:
                    yield found.start(group), found[group].strip("[]")

    def _by_number(self, line: str) -> Iterator[tuple[int, str]]:
        assert self._index is not None
        is_settled = self._delimiter is not None
        choices = [self._delimiter or ""] if is_settled else [e for e in DELIMITERS if e in line]
        for delimiter in choices or [""]:
            cells = cells_of(line, delimiter)
            if len(cells) <= self._index:
                continue
            if _BITS.fullmatch(cells[self._index][1]):
                self._delimiter = delimiter
            # Titles and headings stand above the first row that has a number or hex.
            is_row = delimiter and any(re.fullmatch(r"\d[\w :.,/+-]*", text) for _, text in cells)
            if self._delimiter is not None or is_row:
                self.was_seen = True
                yield cells[self._index]
            return

    def _is_heading(self, line: str) -> bool:
        if self.was_seen and (self._index is None or self.name.casefold() not in line.casefold()):
            return False
        if re.search(r'"\s*:|</', line):
            return False
        for delimiter in [each for each in DELIMITERS if each in line] or ["\t", ""]:
            cells = [text for _, text in cells_of(line, delimiter)]
            is_row = not delimiter and any(re.match(r"\d", cell) or "=" in cell for cell in cells)
            names = list(map(plain_name, cells))
            if plain_name(self.name) in names and not is_row:
                self._index, self._delimiter = names.index(plain_name(self.name)), delimiter
                return True
        return False
