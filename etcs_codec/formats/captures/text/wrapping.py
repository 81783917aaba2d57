"""Joining the rows that one telegram is wrapped over. Rows of different labels are never joined."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_codec.formats.captures.completeness import (
    FULL_DIGITS,
    HEX,
    STRONG,
    TELEGRAM,
    TELEGRAM_OPENINGS,
    WEAK,
    Complete,
    completeness,
    first_of_series,
    has_known_packets,
    in_any_version,
    legible,
    may_continue,
    opens_soundly,
    telegram_in,
)
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.kinds import SlotPlace
from etcs_codec.formats.captures.text.spans import (
    OVER_A_HEADER,
    REAL_HEADER,
    SURE,
    UNEVEN_ROWS,
    RowSpan,
    best_of,
    span_of,
)
from etcs_codec.formats.captures.text.values import SERIES, Encodings, LogValue, ValueReading

_RAGGED = 1.25
"""In a font of uneven widths, rows differ by this much."""
_MOST_PADDED_DIGITS = 256
_SHORT_ROW = re.compile(r"(?:-?(?:0[xX])?[0-9A-Fa-f]+[hH]?\b[ ,]*)+")
_READER_NUMBER = re.compile(
    r"(?i)\b(?:[blr]tm|reader|ant(?:enn?a)?|ch(?:annel)?|source|device|port|conn|lector)\W{1,3}\d\d?\b"
    r"|(?<![^,;|])\d(?=[,;|])"
)
_USUAL_WIDTHS = (8, 16, 24, 32, 40, 64)
_MOST_ROWS = 1024
_HEADER_DIGITS = 14
_LONGEST_WRAPPED_SERIES = 2000
MOST_LINES_BETWEEN_ROWS = 64


class _Start(NamedTuple):
    """A row at which a telegram may have started, with all that follows it."""

    at: int
    reading: ValueReading
    penalty: int = 0
    has_version: bool = True


@dataclass(eq=False, slots=True)
class Chain:
    """The rows of one label that are not yet settled."""

    rows: list[LogValue] = field(default_factory=list)
    starts: list[_Start] = field(default_factory=list)
    spans: list[RowSpan] = field(default_factory=list)
    last: LogValue | None = None
    unpadded: LogValue | None = None
    """The last complete telegram, whose padding may follow."""

    @property
    def may_be_continued(self) -> bool:
        """Whether a row without a label may continue it.

        An identifier that ends its line is not.
        """
        places = [row.place for row in self.rows[:1]]
        return any(each.starts_line or each.slot.family.hits for each in places) or bool(
            self.open_readings
        )

    @property
    def open_readings(self) -> list[ValueReading]:
        """The readings that a further row may continue, or pad."""
        readings = [start.reading for start in self.starts]
        readings += [span.reading for span in self.spans if span.last == len(self.rows) - 1]
        return readings + (
            [self.unpadded.reading] if self.unpadded and self.unpadded.reading else []
        )


class Joiner:
    def __init__(
        self,
        options: Options,
        encodings: Encodings,
        take: Callable[[LogValue], None],
        is_live: bool,
    ) -> None:
        """`take` is given each value once its rows are known, complete or not."""
        self._options, self._encodings, self._take = options, encodings, take
        self._is_live = is_live
        self.chains: dict[object, Chain] = {}
        self.latest: Chain | None = None
        """The chain of the line before, which a row without a label continues."""

    def add(self, value: LogValue) -> None:
        place = value.place
        if place.starts_line and self.latest and self.latest.may_be_continued:
            chain = self.latest
        elif place.ends_line and place.chain != "":
            key = _key(place, value.line[: value.start], (value.stated or {}).get("source"))
            chain = self.chains.get(key) or self.chains.setdefault(key, Chain())
        else:
            chain = Chain()
            if place.ends_line:
                self.flush(self.chains.get(""))
                self.chains[""] = chain
        self.latest = chain if place.ends_line else None
        self._add(chain, value)
        chain.last = value
        if not place.ends_line or (place.slot.family.has_envelopes and not chain.starts):
            self.flush(chain)

    def is_open(self, place: SlotPlace, before: str) -> bool:
        """Whether a row at this place, behind this text, may continue or pad a telegram."""
        chain = self.chains.get(_key(place, before))
        return bool(chain and chain.open_readings)

    def is_idle(self, place: SlotPlace, before: str) -> bool:
        """Whether no row waits for what stands at this place. It is then forgotten."""
        own = self.chains.get(key := _key(place, before))
        if (own and own.rows) or (place.starts_line and self.latest and self.latest.rows):
            return False
        self.latest = None
        self.chains.pop(key, None)
        return True

    def accepts(self, text: str, *, has_long_token: bool) -> bool:
        """Whether a whole line is written as a further row of the line before."""
        if not (chain := self.latest) or (chain.last and _is_cell(chain.last)):
            return False
        for reading in chain.open_readings:
            if reading.encoding.bits > 4:
                # Any word is base64, but only a full row has a further one.
                is_alike = len(reading.groups[-1]) >= 16 and not len(reading.groups[-1]) % 4
            else:
                is_alike = not has_long_token and bool(_SHORT_ROW.fullmatch(text))
            if is_alike and reading.encoding.groups(text):
                return not reading.complete or bool(chain.starts or self._padded(reading, text))
        return False

    def flush(self, chain: Chain | None) -> None:
        """Settle a chain that no further row follows."""
        if chain and chain.rows:
            self._settle(chain, best_of(chain.spans), len(chain.rows))

    def flush_before(self, number: float) -> None:
        for key, chain in list(self.chains.items()):
            if not chain.last or chain.last.number < number:
                self.flush(self.chains.pop(key))

    def _add(self, chain: Chain, value: LogValue) -> None:
        if not (chain.last and _may_follow(value, chain.last)) or len(chain.rows) > _MOST_ROWS:
            self.flush(chain)
            chain.unpadded = None
        if chain.unpadded and self._pads(chain.unpadded, value):
            return
        slot, at, chain.unpadded = value.place.slot, len(chain.rows), None
        readings = self._encodings.readings(value.text)
        value.reading = readings[0] if readings else None
        alone = self._encodings.complete(readings, is_expected=slot.is_proven)
        if not (alone or (slot.family.has_envelopes and " " not in value.text)):
            alone = self._encodings.among_others(readings)
        starts = self._starts(value, [alone] if alone and alone.trim == (0, 0) else readings)
        if at and value.is_short and not (value.reading and opens_soundly(value.reading.digits)):
            starts = []
        chain.rows.append(value)
        if alone and not (at or starts):
            self._settle(chain, [RowSpan(0, 0, alone, 0, 0)], 1)
            return
        if at:
            self._continue(chain, alone)
        chain.starts += [_Start(at, each) for each in starts]
        is_first = not at or value.place.starts_line > chain.rows[-2].place.starts_line
        is_first |= any(span.last == at - 1 for span in chain.spans)
        if is_first and not (alone or starts) and self._may_lack_version(value):
            chain.starts += [_Start(at, each, has_version=False) for each in readings[:1]]
        if alone:
            self._add_span(chain, _Start(at, alone))
        if chain.spans and (spans := best_of(chain.spans)) and self._is_final(chain, spans[-1]):
            self._settle(chain, spans, spans[-1].last + 1)

    def _continue(self, chain: Chain, alone: ValueReading | None) -> None:
        """Put the last row behind each start, and behind each telegram that it pads."""
        *rows, value = chain.rows
        for span in [each for each in chain.spans if each.last == len(rows) - 1]:
            if padded := self._padded(span.reading, value.text):
                chain.spans.append(span._replace(last=len(rows), reading=padded))
            elif span.first > 2 and span.points_after_damage < span.points <= REAL_HEADER:
                # A bare header with rows of its width before and behind it is one of them.
                is_opening = value.reading and opens_soundly(value.reading.digits)
                if _are_even(rows[-1], value) and not (alone or is_opening):
                    chain.spans.remove(span)
        if not chain.starts:
            return
        is_wrapped = _is_wrapped(rows, value)
        is_new = _is_new_record(rows[chain.starts[0].at :], value)
        penalty = UNEVEN_ROWS * (not is_wrapped) + OVER_A_HEADER * is_new
        if alone and opens_soundly(alone.digits) and not _is_amid(chain.rows, len(rows)):
            is_new |= has_known_packets(alone.digits, self._options)
        is_record = is_new and (alone or not value.place.starts_line)
        starts, chain.starts = [] if is_record else chain.starts, []
        for start in starts:
            if not (groups := start.reading.encoding.groups(value.text)):
                continue
            longer = start.reading._replace(groups=start.reading.groups + groups, complete=None)
            start = start._replace(reading=longer, penalty=max(start.penalty, penalty))
            goes_on = self._may_continue(longer, any_version=not start.has_version)
            if not start.has_version:
                whole = self._encodings.but_for_version(longer)
                goes_on |= bool(whole)
            elif not (whole := self._encodings.complete([longer])) and is_wrapped and not goes_on:
                is_full = len(value.text) == len(rows[-1].text)
                if is_full and first_of_series(longer.digits, self._options, 2):
                    whole = longer._replace(complete=Complete(SERIES, STRONG))
                elif not start.penalty and (len(groups) > 1 or len(rows) - start.at > 1):
                    whole = self._encodings.among_others([longer])
            chain.starts += [start] * goes_on
            if whole:
                self._add_span(chain, start._replace(reading=whole))

    def _may_lack_version(self, row: LogValue) -> bool:
        """Whether a wrapped telegram of no known version may start here, and be one error."""
        family = row.place.slot.family
        if not (row.reading and row.place.ends_line) or row.is_short or family.has_envelopes:
            return False
        is_likely = family.hits or family.count < _MOST_ROWS
        return bool(is_likely) and self._may_continue(row.reading, any_version=True)

    def _add_span(self, chain: Chain, start: _Start) -> None:
        first, last = start.at, len(chain.rows) - 1
        rows = chain.rows
        is_even = first > 0 and _are_even(rows[first - 1], rows[first])
        if _has_others(start.reading):
            is_amid = is_even or _is_amid(rows, first)
        else:
            # A narrower row ends a telegram or is one, and a loop's bare header proves too little.
            is_slight = len(start.reading.digits) < _HEADER_DIGITS
            is_amid = (is_even or is_slight) and _is_amid(rows, first)
        span = span_of(
            first, last, start.reading, self._options, penalty=start.penalty, is_amid=is_amid
        )
        if span.points > 0:
            chain.spans.append(span)

    def _is_final(self, chain: Chain, span: RowSpan) -> bool:
        """Whether no telegram that has started may yet prove a better reading of its rows."""
        if self._is_live and span.points_after_damage >= REAL_HEADER:
            return span.last == len(chain.rows) - 1 or not chain.starts
        is_sure = span.points >= SURE and span.last == len(chain.rows) - 1
        if is_sure and _is_series(span.reading):
            return True
        return not any(
            not is_sure or start.at < span.first or opens_soundly(start.reading.digits)
            for start in chain.starts
        )

    def _settle(self, chain: Chain, spans: list[RowSpan], count: int) -> None:
        """Give the first rows: those of the spans as telegrams, the others as they are."""
        rows, chain.rows, chain.starts, chain.spans = chain.rows[:count], chain.rows[count:], [], []
        by_first, at, before = {span.first: span for span in spans}, 0, None
        while at < count:
            value = rows[at]
            if span := by_first.get(at):
                value.reading, at, before = span.reading, span.last + 1, None
                if span.last > span.first:
                    self._join(value, rows[span.first + 1 : at], span)
            else:
                value.follows = before
                value.is_amid = before is not None and _is_amid(rows, at) and self._is_cut(rows[0])
                at, before = at + 1, value
            is_last = span and at == count and not chain.rows
            rest = self._rest_of_series(value) if is_last else None
            chain.unpadded = value if is_last else None
            self._take(value)
            if rest:
                chain.last = None
                self._add(chain, rest)

    def _is_cut(self, row: LogValue) -> bool:
        """Whether a row is cut, and is no telegram that merely has other bits behind it."""
        digits = legible(row.reading.digits) if row.reading else ""
        return not (digits and telegram_in(digits, self._options))

    def _join(self, first: LogValue, rows: list[LogValue], span: RowSpan) -> None:
        first.rows, slot, complete = rows, first.place.slot, span.reading.complete
        slot.family.widths.update(len(row.text) for row in (first, *rows[:-1]))
        is_doubtful = span.points <= REAL_HEADER + 1 and not slot.is_proven
        if complete and complete.kind == TELEGRAM and complete.weight > WEAK and is_doubtful:
            # Joined identifiers have many chances to add up.
            first.reading = span.reading._replace(complete=complete._replace(weight=WEAK))

    def _rest_of_series(self, value: LogValue) -> LogValue | None:
        """Cut off the next telegram, if it starts in the same row: it may go on in the next."""
        reading, last = value.reading, (value.rows or [value])[-1]
        if not (reading and _is_series(reading)):
            return None
        digits = reading.digits
        if reading.encoding.name != "hex" or len(digits) > _LONGEST_WRAPPED_SERIES:
            return None
        if not (first := first_of_series(digits, self._options, 2)):
            return None
        value.reading = ValueReading(reading.encoding, [digits[: first[0]]], first[1])
        return LogValue(last.place, last.number, last.line, digits[first[0] :], last.start + 1)

    def _starts(self, value: LogValue, readings: list[ValueReading]) -> list[ValueReading]:
        """A row's readings with and without a counter in front that is written as groups are."""
        family = value.place.slot.family
        if not value.place.ends_line:
            return []
        is_numbers = value.place.column and readings and readings[0].encoding.name == "decimal"
        is_unlikely = is_numbers or family.count > _MOST_ROWS
        if is_unlikely and not (family.hits or value.place.is_alone):
            return [each for each in readings if opens_soundly(each.digits)]
        counted = [
            each._replace(trim=(1, 0))
            for each in readings
            if each.groups[2:] and each.groups[1][:2] in TELEGRAM_OPENINGS
        ]
        return [each for each in counted + readings if self._may_continue(each)]

    def _may_continue(self, reading: ValueReading, *, any_version: bool = False) -> bool:
        digits = reading.digits[: reading.encoding.bits * len(reading.text) // 4]
        if digits and not HEX.fullmatch(digits):
            return False
        # Lengths add up alike in all versions from 2.0, and in all before.
        mended = in_any_version(digits) if any_version else []
        return any(
            may_continue(each, self._options) for each in (digits, *mended[:1], *mended[-1:])
        )

    def _pads(self, first: LogValue, value: LogValue) -> bool:
        """Add a row to the telegram that was last given, if it is nothing but further padding."""
        if not (first.reading and (longer := self._padded(first.reading, value.text))):
            return False
        is_number = value.is_short and value.text.isdigit()
        is_cell = _is_cell(value) and not _is_dump_row(first)
        if not first.rows and (is_number or is_cell or len(first.reading.digits) in FULL_DIGITS):
            return False
        first.reading, first.rows = longer, [*(first.rows or ()), value]
        if first.found and self._options.await_padding:
            first.found.digits, first.found.filler = longer.digits, longer.filler
        return True

    def _padded(self, reading: ValueReading, text: str) -> ValueReading | None:
        if not (reading.complete and reading.complete.is_plain) or reading.trim[1]:
            return None
        if not (groups := reading.encoding.groups(text)):
            return None
        longer = reading._replace(groups=reading.groups + groups)
        if len(digits := longer.digits) > _MOST_PADDED_DIGITS or not HEX.fullmatch(digits):
            return None
        complete = completeness(digits, self._options)
        return longer if complete and complete.is_plain else None


def _key(place: SlotPlace, before: str, source: object = None) -> object:
    """A reader's number is part of the label, though it is no word."""
    numbers = _READER_NUMBER.findall(before[-200:]) if place.chain != "" else ()
    return (place.chain, source, *numbers) if numbers or source else place.chain


def _is_series(reading: ValueReading) -> bool:
    return reading.complete is not None and reading.complete.kind == SERIES


def _has_others(reading: ValueReading) -> bool:
    """Whether it is complete only without some of its row."""
    return reading.trim != (0, 0) or _is_series(reading)


def _width(row: LogValue) -> int:
    """Decimal bytes take more or less room by their values."""
    return 4 * (commas + 1) if (commas := row.text.count(", ")) else len(row.text)


def _is_cell(row: LogValue) -> bool:
    return row.place.is_enclosed and not row.place.starts_line


def _is_dump_row(row: LogValue) -> bool:
    return row.reading is not None and len(row.reading.digits) in (32, 64)


def _are_even(one: LogValue, other: LogValue) -> bool:
    return abs(_width(one) - _width(other)) <= _width(one) // 8


def _may_follow(row: LogValue, last: LogValue) -> bool:
    """Whether a row may follow another: it is no wider, unless a label took that one's room."""
    if row.number - last.number > MOST_LINES_BETWEEN_ROWS or last.text.endswith("="):
        return False
    if row.place.starts_line != last.place.starts_line:
        return row.place.starts_line
    has_no_more_groups = 0 < row.text.count(",") <= last.text.count(",")
    return has_no_more_groups or len(row.text) <= _RAGGED * len(last.text) + 3


def _is_new_record(rows: list[LogValue], row: LogValue) -> bool:
    """Whether a row starts as a telegram does, after one that is no full row of a wrapped one."""
    last = rows[-1]
    if not (row.reading and len(row.text) > 3 and opens_soundly(row.reading.digits)):
        return False
    digits = last.reading.digits if last.reading else ""
    if row.place.starts_line > rows[0].place.starts_line or len(digits) in _USUAL_WIDTHS:
        return False
    is_even = len(row.text) == len(last.text) or (len(rows) > 1 and _are_even(rows[-2], last))
    return not is_even or opens_soundly(digits)


def _is_wrapped(rows: list[LogValue], row: LogValue) -> bool:
    """Whether the rows are laid out as those of a wrapped value, and not as cut ones."""
    last = rows[-1]
    if len(rows) > 1 and _width(last) < _width(rows[-2]) == _width(row):
        return False
    if row.place.starts_line > last.place.starts_line or _width(row) == _width(last):
        return True
    width = len(last.reading.text) if last.reading else 0
    is_even = len(rows) > 1 and _are_even(last, rows[-2])
    return is_even or not width % 8 or width >= 48 or width <= 8


def _is_amid(rows: list[LogValue], at: int) -> bool:
    """Whether a row stands below full rows of a wrapped value."""
    if at and rows[at].place.starts_line > (above := rows[at - 1]).place.starts_line:
        is_opening = above.reading and opens_soundly(above.reading.digits)
        return bool(is_opening or above.place.slot.family.hits)
    if at < 2:
        opens = [bool(each.reading and opens_soundly(each.reading.digits)) for each in rows[:2]]
        is_next = at == 1 and rows[1].number == rows[0].number + 1
        return is_next and opens == [True, False] and _width(rows[0]) == _width(rows[1])
    earlier, last, row = rows[at - 2 : at + 1]
    if row.place.starts_line and row.number - last.number > last.number - earlier.number:
        return False
    is_full = _are_even(earlier, last) or last.place.starts_line > earlier.place.starts_line
    return is_full and (_width(row) < _width(last) or _are_even(last, row))
