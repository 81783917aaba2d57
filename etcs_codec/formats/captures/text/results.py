"""What becomes of a log's values once their slots are weighed: a result, or one warning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, chain

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.completeness import (
    HEX,
    TELEGRAM_OPENINGS,
    completeness,
    in_series,
    opens_as_message,
    opens_soundly,
    telegram_in,
)
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.text import explaining
from etcs_codec.formats.captures.text.kinds import DELIMITERS, LineKind, LogLayout, Parts
from etcs_codec.formats.captures.text.slots import LogSlot
from etcs_codec.formats.captures.text.stamps import Stamps
from etcs_codec.formats.captures.text.values import SERIES, Encodings, LogValue, ValueReading

_MOST_HELD, _MOST_HELD_IN_A_SLOT, _MOST_SHORT_IN_A_SLOT = 5000, 2000, 8
_LONG_DIGITS = 14
_MOST_LINES_AROUND = 12
_NAMES_ONLY_TELEGRAMS = re.compile(r"(?i)tele?gr?a?m\w*|tgm|tlg|[br]tm_?\d*")
_NAMES_TELEGRAMS = re.compile(
    rf"{_NAMES_ONLY_TELEGRAMS.pattern}|bali[sz][ea]|payload|content|received|rx|hex|data"
)
_NAMES_A_NUMBER = re.compile(r"(?i:\w*mask|serial|s/?n|crc\d*|mac|flags)|[A-Z]{1,3}_[A-Z_0-9]+")
_DATE = re.compile(r"(?:19|20)\d\d(?:0\d|1[012])[0-3]\d[012]\d[0-5]\d[0-5]\d(?:\d{3})?")
_BETWEEN_RECORDS = re.compile(r"\s*(?:[{}\],\s]+|</\w+>)\s*")
_MEMBER = re.compile(r'\s*("[^"]+"(?=\s*:)|<\w+>)[^{}<]*(?:</\w+>)?\s*')


class Results:
    def __init__(self, capture: Capture, layout: LogLayout, encodings: Encodings) -> None:
        self._capture, self._options = capture, capture.options
        self._layout, self._encodings = layout, encodings
        self._stamps = Stamps(capture.options, self._warn_once)
        self.lines: list[tuple[int, str]] = []
        """The lines that were last scanned."""
        self.account: dict[int, list[str]] = {}
        self.count = 0
        self._holding: set[LogSlot] = set()
        self._held = 0
        self._unread = 0
        self._first_unread: LogValue | None = None
        self._with_lost: list[tuple[LogSlot, int]] = []
        self._said: set[str] = set()
        self._to_say: list[str] = []
        self._above: dict[int, list[str]] = {}
        self._undecided: list[tuple[int, str]] = []
        self._is_explained = self._has_rows = False

    def note_line(self, kind: LineKind, number: int, line: str) -> None:
        """Keep a line without a value, which may name the columns or give the next one's time."""
        # Headings stand above the first row with a number in it.
        if not self._has_rows and any(each in line for each in DELIMITERS):
            self._has_rows = bool(self._stamps.heading and re.match(r"[\W]*\d", line))
            if not (self._has_rows or kind.long or re.search(r"(?:^|[\t;|,])[\s\"]*\d", line)):
                self._stamps.offer_heading(line)
        above = self._above.pop(number, [])
        if self._options.with_time and not _BETWEEN_RECORDS.fullmatch(line):
            self._above[number + 1] = [*above[-_MOST_LINES_AROUND:], line[:200]]

    def short_values(self, kind: LineKind, number: int, line: str, parts: Parts) -> list[LogValue]:
        """The short tokens and the words of a line that stand, or may stand, where telegrams do."""
        values: list[LogValue] = []
        starts: list[int] = []
        for place in kind.short:
            slot = place.slot
            is_wanted = slot.family.hits or slot.is_proven
            is_unlikely = kind.long and (parts[place.index] or "")[:2] not in TELEGRAM_OPENINGS
            if not is_wanted and (is_unlikely or len(slot.held) >= _MOST_SHORT_IN_A_SLOT):
                continue
            if place.text:
                values.append(
                    LogValue(place, number, line, place.text, line.find(place.text), is_short=True)
                )
            elif text := parts[place.index]:
                starts = starts or list(accumulate((len(part or "") for part in parts), initial=0))
                values.append(
                    LogValue(place, number, line, text, starts[place.index], is_short=True)
                )
        return values

    def of(self, values: list[LogValue], *, is_last: bool) -> Iterator[Found]:
        """The results of these values, after those of earlier ones whose slot is now known."""
        earlier = self._released() if values or is_last else []
        chosen = [value for value in (*earlier, *values) if self._is_read(value)]
        if is_last and not (chosen or self.count):
            chosen = self._named_as_telegrams()
        if self._options.explain:
            self._explain(chosen, values, is_last=is_last)
        for value in chosen:
            self.count += 1
            yield from self._found(value)
        yield from self._lost()
        if self.lines:
            self._above = {n: each for n, each in self._above.items() if n > self.lines[-1][0] - 64}
        for slot in self._layout.forget():
            self._give_up(slot)

    def positions(self, findings: list[Found], until: float) -> list[Found]:
        """What the lines before `until` that gave no finding say of the train's location."""
        lines, taken = self._undecided + self.lines, {found.line_number for found in findings}
        self._undecided = [each for each in lines if each[0] >= until]
        bare = (LogValue(self._layout.alone, n, line, "") for n, line in lines if n < until)
        name, read = self._capture.name, self._stamps.position
        found = (read(Found(name, each.number), each) for each in bare if each.number not in taken)
        return list(filter(None, found))

    def note_row(self) -> None:
        """A row of a table has been read, so its headings are settled."""
        self._has_rows = True

    def learn_stamps(self) -> None:
        self._stamps.learn([line for _, line in self.lines])

    def stamp(self, found: Found, value: LogValue) -> None:
        """Give a result its time, its location and its source."""
        self._stamps.add(found, value, self._above.get(value.number, ()), self._below(value))
        if self._to_say and self._options.with_time:
            found.warnings += tuple(f"{found.place}: {each}" for each in self._to_say)
        self._to_say.clear()

    def _below(self, value: LogValue) -> list[str]:
        """The rest of a JSON object or an XML element that has a line for each member."""
        if not (self._options.with_time and (member := _MEMBER.fullmatch(value.line))):
            return []
        at = value.number + 1 - self.lines[0][0] if self.lines else 0
        lines = [line for _, line in self.lines[at : at + _MOST_LINES_AROUND]]
        if not self._capture.is_live:
            lines += filter(None, map(self._capture.lines.peek, range(1, _MOST_LINES_AROUND)))
        for count, line in enumerate(lines if at > 0 else ()):
            if not (other := _MEMBER.fullmatch(line)) or other[1] == member[1]:
                return lines[:count] if _BETWEEN_RECORDS.fullmatch(line) else []
        return []

    def closing_warnings(self) -> tuple[str, ...]:
        for slot in list(self._holding):
            self._give_up(slot)
        if not (first := self._first_unread):
            return ()
        values = (
            "1 long value stands" if self._unread == 1 else f"{self._unread:,} long values stand"
        )
        option = explaining.option_for(first, self._stamps.heading)
        said = (
            f"{values} where no telegrams do, and {'is' if self._unread == 1 else 'are'} not read"
        )
        unit = "row" if self._capture.cell_at else "line"
        return (f"{self._capture.name}: {said}, from {unit} {first.number}; {option} reads that",)

    def _is_read(self, value: LogValue) -> bool:
        """Whether a value gives a result of its own, and is not held or joined to the last."""
        slot, reading = value.place.slot, value.reading
        if reading and reading.complete:
            value.is_read = slot.is_proven or slot.holds_telegrams() or value.place.is_alone
        elif (before := value.follows) and before.is_read and self._continues(value, before):
            first = before.follows or before
            first.rows = [*(first.rows or ()), value]
            if first.reading and (groups := first.reading.encoding.groups(value.text)):
                first.reading = first.reading._replace(groups=first.reading.groups + groups)
            value.is_read, value.follows = True, first
            return False
        else:
            value.is_read, value.follows = self._is_damaged(value), None
        if not value.is_read:
            self._hold(value)
        return value.is_read

    def _is_damaged(self, value: LogValue) -> bool:
        """Whether an incomplete value stands where telegrams do."""
        place, slot, text = value.place, value.place.slot, value.text
        family = slot.family
        if place is self._layout.continuation:
            return False
        if slot.is_named:
            return True
        is_called_so = _NAMES_ONLY_TELEGRAMS.fullmatch(family.label) and not place.column
        if is_called_so and 2 * slot.openings > slot.count and self._is_long(value):
            return True
        if value.reading and value.reading.encoding.fault and _is_large(text):
            return True
        is_placeholder = len(text) < _LONG_DIGITS and not text.strip("0") and not value.follows
        if is_placeholder or not (family.hits or place.is_alone):
            return False
        if not (place.text or (value.reading and value.reading.encoding.name in family.encodings)):
            readings = self._encodings.readings(text)
            usual = (each for each in readings if each.encoding.name in family.encodings)
            value.reading = next(chain(usual, readings), None)
        reading = value.reading
        is_data = bool(reading and reading.encoding.is_data(reading.text))
        if reading and self._options.radio and not (value.is_short or _DATE.fullmatch(text)):
            is_data |= opens_as_message(reading.digits)
        is_frames = family.has_envelopes and slot.is_proven and HEX.fullmatch(text)
        if (place.is_alone and is_data) or is_frames:
            return True
        if value.is_short:
            has_names = family.members > 1 and 3 * family.members > 2 * family.hits
            is_cut = len(text) > 3 and text[:2] in TELEGRAM_OPENINGS
            if not (slot.is_proven or ((has_names or is_cut) and family.holds_telegrams)):
                return False
        elif not slot.holds_telegrams():
            return False
        if place.is_enclosed:
            return not (
                place.text
                and (value.line == self._stamps.heading or not re.search(r"\d", value.line))
            )
        if not reading or (value.is_short and re.search(r"\d[:./-]\d", text)):
            return False
        digits = reading.digits
        if not place.words and digits.isdigit() and reading.encoding.name == "hex":
            # Page numbers, counters and dates
            digits = reading._replace(trim=slot.usual_trim).digits
            is_opening = digits[:2] in TELEGRAM_OPENINGS or opens_as_message(digits)
            return is_data or (is_opening and not _DATE.fullmatch(digits))
        if value.is_short:
            is_word = text.isalpha() and "ff" not in text.lower()
            is_sure = len(text) > 5 and not text.isdigit()
            return not is_word and (is_sure or place.follower in slot.followers)
        return is_data or reading.encoding.name in family.encodings

    def _continues(self, value: LogValue, before: LogValue) -> bool:
        """Whether a damaged row is part of the one before, so that damage is reported once."""
        first = before.follows or before
        family = first.place.slot.family
        if family.has_envelopes or (
            value.reading and opens_soundly(value.reading.digits) and len(value.text) > 3
        ):
            return False
        if value.place.starts_line and not first.place.starts_line:
            return True
        is_full_row = len(before.text) in family.widths or len(before.text) < 4
        return is_full_row or (
            not family.hits and len(before.text) >= 32 and len(before.text) == len(first.text) < 200
        )

    def _hold(self, value: LogValue) -> None:
        slot = value.place.slot
        most = _MOST_SHORT_IN_A_SLOT if value.is_short else _MOST_HELD_IN_A_SLOT
        if slot.is_proven or value.place is self._layout.continuation:
            self._count_unread(value)
        elif len(slot.held) < most and (self._held < _MOST_HELD or not slot.held):
            slot.held.append(value)
            self._holding.add(slot)
            self._held += 1
        elif not value.is_short:
            slot.dropped += 1
            self._count_unread(value)

    def _released(self) -> list[LogValue]:
        """The held values of the slots that have turned out to hold telegrams."""
        known = [slot for slot in self._holding if slot.family.hits and slot.holds_telegrams()]
        values = []
        for slot in known:
            values += slot.held
            self._held -= len(slot.held)
            self._holding.remove(slot)
            slot.held = []
        self._with_lost = [(slot, values[0].number) for slot in known if slot.dropped]
        return sorted(values, key=lambda value: (value.number, value.start))

    def _lost(self) -> Iterator[Found]:
        for slot, number in self._with_lost:
            cause = f"{slot.dropped:,} more values stood here before a telegram did, unread"
            slot.dropped = 0
            yield Found(self._capture.name, number, error=DecodeError(f"{cause}; state the layout"))
        self._with_lost = []

    def _named_as_telegrams(self) -> list[LogValue]:
        """The values that a file calls telegrams, to report as damaged if it gives no other."""
        values = []
        for slot in self._holding:
            is_named = _NAMES_TELEGRAMS.fullmatch(slot.family.label)
            for value in list(slot.held):
                reading = value.reading
                if reading and (reading.encoding.fault or (is_named and self._is_long(value))):
                    slot.held.remove(value)
                    values.append(value)
        values.sort(key=lambda value: (value.number, value.start))
        return values

    def _give_up(self, slot: LogSlot) -> None:
        for value in slot.held:
            self._count_unread(value)
        self._held -= len(slot.held)
        slot.held = []
        self._holding.discard(slot)

    def _count_unread(self, value: LogValue) -> None:
        if self._is_long(value):
            self._unread += 1
            first = self._first_unread
            if not first or (value.number, value.start) < (first.number, first.start):
                self._first_unread = value

    def _is_long(self, value: LogValue) -> bool:
        """Whether a value is worth a warning. A short number that its label explains is not."""
        if not (reading := value.reading) or reading.encoding.fault:
            return False
        digits = reading.digits
        if len(digits) <= 16 and _NAMES_A_NUMBER.fullmatch(value.place.slot.family.label):
            return False
        if reading.complete or (
            len(digits) >= 8 and opens_soundly(digits) and not value.text.isdigit()
        ):
            return True
        return len(digits) >= _LONG_DIGITS and reading.encoding.is_data(reading.text)

    def _found(self, value: LogValue) -> Iterator[Found]:
        name, reading = self._capture.name, value.reading
        found = value.found = Found(name, value.number, start=value.start)
        if not reading or _is_word(value):
            found.error = DecodeError(
                f"{value.text[:40]!r} is no telegram, but stands where they do"
            )
        elif reading.encoding.fault:
            found.error = DecodeError(reading.encoding.fault(value.text))
        else:
            if len(reading.groups) > 1:
                reading = self._in_usual_columns(value)
            found.digits = reading.digits
            found.filler = reading.filler
            found.plain = bool(reading.complete and reading.complete.is_plain)
            if (front := len("".join(reading.groups[: reading.trim[0]]))) >= _LONG_DIGITS:
                found.warnings = (f"{found.place}: passed over {front // 2} bytes in front of it",)
            if not found.digits:
                found.error = DecodeError(f"{value.text[:40]!r} is no telegram")
            elif value.is_amid and not reading.complete and self._decodes(found.digits):
                found.error = DecodeError("this row continues a damaged telegram")
        if self._options.with_time or not found.plain:
            self.stamp(found, value)
        if not (reading and reading.complete and reading.complete.kind == SERIES):
            yield found
            return
        for digits, complete in in_series(found.digits, self._options):
            yield replace(found, digits=digits, plain=bool(complete and complete.is_plain))
            found.warnings = ()

    def _decodes(self, digits: str) -> bool:
        return bool(HEX.fullmatch(digits) and telegram_in(digits, self._options))

    def _in_usual_columns(self, value: LogValue) -> ValueReading:
        """A value's reading, with a counter in front not taken for a lost byte, nor the reverse."""
        reading, trims = value.reading, value.place.slot.trims
        assert reading is not None
        usual = value.place.slot.usual_trim if trims else reading.trim
        if reading.complete:
            front, behind = reading.trim
            is_start = front == usual[0] or (front < 3 and opens_soundly(reading.digits))
            is_as_usual = trims[usual] <= trims[reading.trim] and front < usual[0] + 3
            if is_as_usual or (is_start and behind <= usual[1]):
                return reading
        if sum(usual) >= len(reading.groups):
            return reading
        reading = reading._replace(trim=usual)
        is_hex = HEX.fullmatch(digits := reading.digits)
        return reading._replace(complete=completeness(digits, self._options) if is_hex else None)

    def _warn_once(self, warning: str) -> None:
        if warning not in self._said:
            self._said.add(warning)
            self._to_say.append(warning)

    def _explain(self, chosen: list[LogValue], values: list[LogValue], *, is_last: bool) -> None:
        if not self._is_explained and (chosen or is_last):
            self._is_explained = True
            layout = explaining.layout_options(
                chosen, self._stamps.heading, self.lines, self._capture
            )
            self._capture.explain(None, f"layout: {layout}")
        passed = [value for value in values if not value.is_read and self._is_long(value)]
        explaining.tell_lines(self._capture, self.lines, chosen, passed, self.account)


def _is_word(value: LogValue) -> bool:
    """Whether a value is a word. Any word is base64, but is read so only where telegrams are."""
    reading, usual = value.reading, value.place.slot.family.encodings
    if not reading or reading.complete or reading.encoding.name != "base64":
        return False
    return "base64" not in usual and not reading.encoding.is_data(reading.text)


def _is_large(exponent: str) -> bool:
    """Whether a spreadsheet's number is too long to have been a date or a counter."""
    return int(exponent.rpartition("+")[2]) >= 2 * _LONG_DIGITS + 4
