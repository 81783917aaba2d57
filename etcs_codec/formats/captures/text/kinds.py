"""A kind of line: lines with the same fixed text, and so with the same slots."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from operator import not_

from etcs_codec.formats.captures.text.slots import Family, LogSlot
from etcs_codec.formats.captures.text.tokens import GROUPS, NO_VALUE, SHORT, STRIDE

Parts = list[str]
"""A line as `tokens.split` gives it, with None where no token is."""

DELIMITERS = "\t;|,"
_WORD = re.compile(r"[^\W\d]\w*")
# These change from line to line, and say nothing of what a line holds.
_CHANGING = re.compile(
    "(?i)trace|debug|info|notice|warn(?:ing)?|err(?:or)?|fatal|critical|[ap]m|utc|gmt|ces?t"
    "|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun|bytes"
)
_ROW_NUMBER = re.compile(r"(?i)\b(data|line|row|part|word|block)_?\d+\b")
_FIRST_FIELD = re.compile("Q_UPDOWN|NID_MESSAGE")
_ENCLOSED_TEXT = re.compile(r'"(\w+)"\s*:\s*"([^"\0]*\w[^"\0]*)"|<(\w+)>([^<\0]*\w[^<\0]*)</')
_MARKUP = re.compile(r'\s*(?:<\w|\{|\[?"\w+"\s*:)')
_MARKUP_WITHIN = re.compile(r'"\s*:|</|[\[{(]\s*"?\0"?,')
_TOKEN = "\0"
_MOST_WORDS = 8
_MOST_KINDS = 1024


@dataclass(eq=False, slots=True)
class SlotPlace:
    """Where a value stands in a kind of line."""

    index: int
    """Its index in the line's parts."""
    slot: LogSlot
    chain: object = None
    """The name of its chain of rows: only rows of the same chain are joined."""
    starts_line: bool = False
    ends_line: bool = True
    is_alone: bool = False
    """Whether the line holds nothing else, but for times and numbers."""
    is_enclosed: bool = False
    """Whether it is a cell, a JSON string or an XML element."""
    column: int = 0
    """Its column, from 1, if it is a cell."""
    delimiter: str = ""
    follower: str = ""
    text: str = ""
    """What stands there, if that is fixed text and no token."""
    words: tuple[str, ...] = ()
    form: str = ""
    """The form of its block of lines, if it is in one."""


@dataclass(eq=False, slots=True)
class LineKind:
    long: list[SlotPlace] = field(default_factory=list)
    short: list[SlotPlace] = field(default_factory=list)
    """The places of short tokens and fixed text, which count only where telegrams stand."""
    last: SlotPlace | None = None
    """The place of a short token that ends the line, and may be a wrapped telegram's row."""
    count: int = 0
    is_blank: bool = False
    has_groups: bool = False
    names_field: bool = False
    may_be_row: bool = False
    """Whether it has no label, so that it may continue the line before."""


class LogLayout:
    """The kinds of line and the slots that a log has shown so far."""

    def __init__(self) -> None:
        self.kinds: dict[object, LineKind] = {}
        self.slots: dict[object, LogSlot] = {}
        self._families: dict[object, Family] = {}
        self.alone = SlotPlace(0, self._slot(("", 0, False), "", (), 0), "", True, is_alone=True)
        self.continuation = SlotPlace(0, LogSlot(Family("")), "", True)
        """The place for a line that a stated layout reads only as a further row."""

    def kind_of(self, parts: Parts) -> LineKind:
        key = (*parts[::STRIDE], *map(not_, parts))
        if not (kind := self.kinds.get(key)):
            if len(self.kinds) >= _MOST_KINDS:
                self.kinds.clear()
            kind = self.kinds[key] = self._kind(parts)
        kind.count += 1
        return kind

    def forget(self) -> list[LogSlot]:
        """Drop the slots that were seen least, if there are too many. Gives them."""
        if len(self.slots) < 2 * _MOST_KINDS:
            return []
        order = sorted(self.slots, key=lambda key: self.slots[key].weight + self.slots[key].count)
        dropped = [self.slots.pop(key) for key in order[:-_MOST_KINDS]]
        kept = {slot.family for slot in self.slots.values()}
        self._families = {key: each for key, each in self._families.items() if each in kept}
        self.kinds.clear()
        return dropped

    def _slot(self, family: object, label: str, words: tuple[str, ...], distance: int) -> LogSlot:
        names = tuple(re.sub(r"\d+", "0", each) for each in words if not _is_short_hex(each))
        key = (family[:2] if isinstance(family, tuple) else family), names, distance
        if key not in self.slots:
            self.slots[key] = LogSlot(self._families.setdefault(family, Family(label)))
        return self.slots[key]

    def _kind(self, parts: Parts) -> LineKind:
        texts = parts[::STRIDE]
        indexes = [at for at, part in enumerate(parts) if at % STRIDE and part]
        skeleton = _TOKEN.join(texts)
        kind = LineKind(
            is_blank=not skeleton.strip(f"{_TOKEN} \t\r\n"),
            names_field=bool(_FIRST_FIELD.search(skeleton)),
        )
        long = [at for at in indexes if at % STRIDE not in (NO_VALUE, SHORT)]
        has_words = any(not _CHANGING.fullmatch(each) for each in _WORD.findall(skeleton))
        # A token that runs over several cells keeps its delimiters.
        marked = [
            _TOKEN + re.sub(r"[^\t;|,]|, ", "", parts[at]) * (at % STRIDE == GROUPS)
            for at in indexes
        ]
        cells = _Cells("".join(a + b for a, b in zip(texts, [*marked, ""], strict=True)))
        words: tuple[str, ...] = ()
        distance, ordinals, position = 0, [0, 0], 0
        for number, at in enumerate(indexes):
            before, after = texts[number], texts[number + 1]
            if new := _words(before):
                words = (*(() if "{" in before else words), *new)[-_MOST_WORDS:]
                distance, ordinals = 0, [0, 0]
            position += len(before)
            is_last, is_grouped = number == len(indexes) - 1, at % STRIDE == GROUPS
            following = _WORD.search(after)
            place = SlotPlace(at, self.alone.slot, words, words=words)
            place.starts_line = not number and not words
            place.ends_line = is_last and not following
            place.follower = following[0] if following else "" if is_last else _TOKEN
            place.is_enclosed = before.endswith(('"', ">")) and after.startswith(('"', "<"))
            place.delimiter, place.column = cells.column_at(position, len(marked[number]))
            position += len(marked[number])
            is_sole = long == [at] or (not long and is_last)
            is_table = place.column and len(indexes) > 2
            place.is_alone = not has_words and is_sole and not is_table
            if place.is_alone and len(indexes) == 1:
                place.chain = ""
            elif place.column:
                place.is_enclosed = True
                place.slot = self._slot((place.delimiter, place.column), "", words, 0)
            else:
                label = next((each for each in reversed(words) if not _is_short_hex(each)), "")
                # The items of a list are one slot.
                is_listed = re.fullmatch(r'"\s*,\s*"', before) is not None
                distance -= is_listed
                ordinals[is_grouped] -= is_listed and ordinals[is_grouped] > 0
                family = label, ordinals[is_grouped], is_grouped and bool(label)
                place.slot = self._slot(family, label, words, distance)
            distance += at % STRIDE != NO_VALUE
            ordinals[is_grouped] += (
                at in long if len(long) < 9 else at % STRIDE not in (NO_VALUE, SHORT)
            )
            if at % STRIDE == SHORT:
                kind.short.append(place)
                kind.last = place if place.ends_line and not long else None
            elif at % STRIDE != NO_VALUE:
                kind.long.append(place)
                kind.has_groups |= is_grouped
        if indexes:
            kind.short += self._fixed_texts(cells, has_long=bool(long))
        kind.may_be_row = not has_words or len(re.findall(r"[\w\0+/-]+", skeleton)) == 1
        return kind

    def _fixed_texts(self, cells: _Cells, *, has_long: bool) -> list[SlotPlace]:
        """The cells, JSON strings and XML elements that hold words."""
        places = []
        for column, start, text in cells.texts():
            if has_long and _TOKEN in text:
                continue
            slot = self._slot((cells.delimiter, column), "", words_in(cells.line[:start]), 0)
            places.append(
                SlotPlace(
                    0, slot, is_enclosed=True, column=column, text=text.replace(_TOKEN, "...")
                )
            )
        for found in _ENCLOSED_TEXT.finditer(cells.line[:2000]):
            label, words = (
                found[1] or found[3],
                words_in(cells.line[: found.start(found.lastindex or 0)]),
            )
            slot = self._slot((label, 0, False), label, words, 0)
            places.append(SlotPlace(0, slot, is_enclosed=True, text=found[2] or found[4]))
        return places


class _Cells:
    """A line as a row of a table, with a mark in place of each token."""

    def __init__(self, line: str) -> None:
        self.line = line.rstrip("\r\n")
        plain = re.sub('"[^"]*"', lambda found: re.sub("[\t;|,]", " ", found[0]), self.line)
        is_list = not re.search("[\t;|]", plain) and _MARKUP_WITHIN.search(plain)
        is_markup = is_list or _MARKUP.match(plain)
        self.delimiter = (
            "" if is_markup else next((each for each in DELIMITERS if each in plain), "")
        )
        self._starts = [0, *(at + 1 for at, each in enumerate(plain) if each == self.delimiter)]
        self._columns = {
            start + len(re.match("[ \"']*", self.line[start : start + 80])[0]): column  # type: ignore[index]
            for column, start in enumerate(self._starts, 1)
        }

    def column_at(self, position: int, width: int) -> tuple[str, int]:
        """The delimiter and the column, if a cell starts with the token at this position."""
        column = self._columns.get(position, 0)
        is_row = self.delimiter and re.search(
            r"[\w\0]", self.line[:position][-80:] + self.line[position + width :][:80]
        )
        return (self.delimiter, column) if column and is_row else ("", 0)

    def texts(self) -> list[tuple[int, int, str]]:
        """The column, the start and the text of each cell that starts with a word."""
        ends = [*self._starts[1:], len(self.line) + 1]
        cells = [
            (column, start, self.line[start : end - 1].strip(" \"'"))
            for column, (start, end) in enumerate(zip(self._starts[:100], ends, strict=False), 1)
        ]
        return [
            each for each in cells if self.delimiter and re.fullmatch(r"[^\0]*[\w?].*", each[2])
        ]


def words_in(text: str) -> tuple[str, ...]:
    """The last words of the last record in a text."""
    return _words(text.rpartition("{")[2])[-_MOST_WORDS:]


def _words(text: str) -> tuple[str, ...]:
    found = _WORD.findall(_ROW_NUMBER.sub(r"\1", text))
    return tuple(each for each in found if not _CHANGING.fullmatch(each))


def _is_short_hex(word: str) -> bool:
    return len(word) < 3 and not word.strip("0123456789ABCDEFabcdef")
