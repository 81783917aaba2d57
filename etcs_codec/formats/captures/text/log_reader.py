"""Reading a log by its layout: each line's tokens go to their slots, and the slots decide."""

from __future__ import annotations

import re
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from heapq import merge
from itertools import chain, islice
from math import inf
from operator import attrgetter

from etcs_codec.errors import DecodeError, InputError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.completeness import (
    ENVELOPE,
    FULL_DIGITS,
    TELEGRAM_OPENINGS,
    completeness,
    opens_as_message,
    opens_soundly,
)
from etcs_codec.formats.captures.form import BlockForm, Encoding, form_named, forms
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.text import tokens
from etcs_codec.formats.captures.text.cleaning import cleaned, hidden_lines
from etcs_codec.formats.captures.text.kinds import LineKind, LogLayout, Parts, SlotPlace
from etcs_codec.formats.captures.text.results import Results
from etcs_codec.formats.captures.text.stated import StatedLayout
from etcs_codec.formats.captures.text.templates import Template, parser, template_of
from etcs_codec.formats.captures.text.tokens import HEX_WORD, STRIDE
from etcs_codec.formats.captures.text.values import Encodings, LogValue, ValueReading
from etcs_codec.formats.captures.text.wrapping import MOST_LINES_BETWEEN_ROWS, Joiner

LINES_AT_A_TIME = 1000
"""Over how many lines a file's slots are weighed before any of their results is given."""
_EXPLAINED_AT_A_TIME = 50_000
_RESULTS_AT_A_TIME, _MOST_TEMPLATES = 256, 12
_LINE = attrgetter("line_number")
_CHARACTERS_AT_A_TIME = 8_000_000
_LISTED_TELEGRAM = re.compile(r"[\W\d]{0,40}(?:Q_UPDOWN|NID_MESSAGE)\b\W+\d")
_MAY_BE_DUMP = re.compile(r"(?:^|[\s\]|])(?:0x)?(?:[0-9A-Fa-f]{4,16}h?|\w{1,3}(?=:))[:|\s]|\S  ")
# The headings of a dump's columns
_RULER = re.compile(
    r"\D*0?0 +0?1 +0?2 +0?3 +0?4 +0?5 +0?6 +0?7 +0?8 +0?9(?: +0?[A-Fa-f]){6}\b.{0,30}\s*"
)
_ROW_MARKS = " \t\r\n,;\"'{}[]()<>\\|&$#"


def found_in_line(line: str, number: int, capture: Capture) -> list[Found]:
    """What a line holds, taken by itself."""
    alone = Capture(capture.name, replace(capture.options, explain=None), [line])
    findings = [each for each in LogReader(alone, is_whole_file=False).read() if each.digits]
    return [replace(each, line_number=number, warnings=()) for each in findings]


def complete_in(line: str, number: int, capture: Capture) -> list[Found]:
    """The complete telegrams and messages that a line holds, taken by itself."""
    options = capture.options
    findings = (
        [] if options.packet or not _has_long_token(line) else found_in_line(line, number, capture)
    )
    return [each for each in findings if "?" not in each.digits and _is_complete(each, capture)]


def _is_complete(found: Found, capture: Capture) -> bool:
    try:
        return found.plain or bool(completeness(found.digits, capture.options))
    except ValueError:
        return False


def holds_bits(line: str, capture: Capture) -> bool:
    """Whether a line, taken by itself, holds a telegram or the start of one."""
    if not _has_long_token(line):
        return False
    parts = tokens.split(tokens.prepared(line))
    if any(
        each and opens_soundly(each.replace(" ", "")) for each in parts[tokens.GROUPS :: STRIDE]
    ):
        return True
    return bool(found_in_line(line, 0, capture))


def _has_long_token(line: str) -> bool:
    parts = tokens.split(tokens.prepared(line[:10_000]))
    return any(any(parts[at::STRIDE]) for at in (HEX_WORD, tokens.GROUPS, tokens.OTHER_WORD))


class LogReader:
    def __init__(
        self,
        capture: Capture,
        reads_fields: Callable[[int, str], bool] = lambda number, line: False,
        *,
        is_whole_file: bool = True,
    ) -> None:
        """`reads_fields` is offered each line that names a telegram's first field."""
        options = self._options = capture.options
        self._capture, self._reads_fields, self._is_whole_file = (
            capture,
            reads_fields,
            is_whole_file,
        )
        self._layout, self._encodings = LogLayout(), Encodings(options)
        self._results = Results(capture, self._layout, self._encodings)
        self._joiner = Joiner(options, self._encodings, self._take, capture.is_live)
        self._stated = StatedLayout(options) if options.columns or options.patterns else None
        given = form_named(options.form) if options.form else None
        is_free = not isinstance(given, Encoding | BlockForm)
        self._blocks = [each for each in forms(BlockForm) if is_free or each is given]
        self._only_blocks = isinstance(given, BlockForm)
        self._values: list[LogValue] = []
        self._short: list[tuple[LineKind, int, str, Parts]] = []
        self._listings: list[int] = []
        self._templates: list[Template] = []
        self._parse = parser(capture.name, options)
        self._samples: dict[LineKind, Parts] = {}
        self._parsed: list[Found] = []
        self._unstamped: list[tuple[Found, LogValue]] = []
        self._latest: tuple[int, str] | None = None

    def read(self) -> Iterator[Found]:
        return chain.from_iterable(self._batches())

    def _batches(self) -> Iterator[Iterable[Found]]:
        capture, results = self._capture, self._results
        size = _EXPLAINED_AT_A_TIME if self._options.explain else LINES_AT_A_TIME
        lines, is_over = iter(capture.lines), False
        is_prompt = capture.is_live and not self._options.await_padding
        last: list[Found] = []
        fault: InputError | None = None
        while not is_over:
            results.lines = []
            try:
                self._scan(islice(lines, 1 if capture.is_live else size))
                is_over = not results.lines or not (
                    capture.is_live or capture.lines.peek(1) is not None
                )
            except InputError as error:
                fault, is_over = error, True
            findings = self._decided(is_over)
            while some := list(islice(findings, _RESULTS_AT_A_TIME)):
                # The last one carries the file's warning, and may yet get its padding.
                yield last
                last = [] if is_prompt else [some.pop()]
                yield some
        warnings = results.closing_warnings() if self._is_whole_file else ()
        if last:
            last[0].warnings += warnings
        yield last or [Found(capture.name, None, warnings=warnings)] * bool(warnings)
        if fault:
            raise fault
        yield self._closing_errors()

    def _closing_errors(self) -> Iterator[Found]:
        name = self._capture.name
        if self._stated and (missing := self._stated.missing()):
            said = f"{name}: has no column or key {missing[0]!r}"
            if not self._capture.depth:
                raise InputError(said)
            yield Found(name, None, warnings=(said,))
        if len(self._listings) > self._results.count:
            cause = "a listing starts here, which is not read in a log of hex; use --input listing"
            yield Found(name, self._listings[0], error=DecodeError(cause))

    def _decided(self, is_over: bool) -> Iterator[Found]:
        """The results up to the first row that may still be continued."""
        results, joiner = self._results, self._joiner
        now = results.lines[-1][0] if results.lines else 0
        joiner.flush_before(inf if is_over else now - MOST_LINES_BETWEEN_ROWS)
        values, self._values = self._values, []
        for slot in {value.place.slot for value in values}:
            slot.holds_telegrams()
        for kind, number, line, parts in self._short:
            values += results.short_values(kind, number, line, parts)
        self._short.clear()
        waiting = [chain.rows[0].number for chain in joiner.chains.values() if chain.rows]
        until = inf if self._capture.is_live else min(waiting, default=inf)
        values.sort(key=attrgetter("number", "start"))
        while values and values[-1].number >= until:
            self._values.append(values.pop())
        parsed = self._parsed[: bisect_left(self._parsed, until, key=_LINE)]
        del self._parsed[: len(parsed)]
        results.count += len(parsed)
        results.learn_stamps()
        others = results.of(values, is_last=is_over and self._is_whole_file)
        for found, value in self._unstamped:
            results.stamp(found, value)
        self._unstamped.clear()
        if not self._options.explain:
            compiled = (template_of(kind, parts) for kind, parts in self._samples.items())
            new = {each.kind: each for each in compiled if each}
            kept = {each.kind: each for each in self._templates if each.is_valid()}
            common = sorted((new | kept).values(), key=lambda each: -each.kind.count)
            self._templates = common[:_MOST_TEMPLATES]
        self._samples.clear()
        if self._options.positions:
            findings = list(merge(others, parsed, key=_LINE))
            return merge(findings, results.positions(findings, until), key=_LINE)
        if not parsed:
            return others
        first = next(others, None)
        if not first:
            return iter(parsed)
        at = bisect_left(parsed, first.line_number or 0, key=_LINE)
        return chain(parsed[:at], merge(chain([first], others), parsed[at:], key=_LINE))

    def _scan(self, lines: Iterator[tuple[int, str]]) -> None:
        """Parse each line by its kind's template, or else split it into tokens."""
        options, parse, joiner = self._options, self._parse, self._joiner
        seen, parsed, templates = self._results.lines, self._parsed, self._templates
        room, chains, with_time = _CHARACTERS_AT_A_TIME, joiner.chains, options.with_time
        for numbered in lines:
            seen.append(numbered)
            number, line = numbered
            for match, place, kind in templates:
                if not (matched := match(line)):
                    continue
                if place is None:
                    joiner.latest = None
                    if with_time:
                        self._results.note_line(kind, number, line)
                    break
                waiting = chains and not joiner.is_idle(place, line[: matched.start(1)])
                if waiting or not (found := parse(number, matched)):
                    continue
                parsed.append(found)
                self._latest = numbered
                if with_time or not found.plain:
                    value = LogValue(place, number, line, matched[1], found.start)
                    self._unstamped.append((found, value))
                break
            else:
                if self._latest:
                    self._take_back()
                self._split(number, line)
                if (room := room - len(line)) < 0:
                    break
        if self._latest:
            self._take_back()

    def _take_back(self) -> None:
        """What follows the last parsed line may be its padding, so the joiner must have it."""
        assert self._latest
        found = self._parsed.pop()
        if self._unstamped and self._unstamped[-1][0] is found:
            self._unstamped.pop()
        latest, self._latest, self._joiner.latest = self._latest, None, None
        self._split(*latest)

    def _split(self, number: int, raw: str) -> None:
        for line in self._plain_lines(raw) if tokens.is_unusual(raw) else (raw,):
            if self._stated:
                self._scan_stated(self._stated, number, line)
                continue
            parts = tokens.split(line)
            kind = self._layout.kind_of(parts)
            if line.rstrip("\r\n") == raw.rstrip("\r\n") and not self._capture.is_live:
                self._samples[kind] = [
                    *parts[:-1],
                    parts[-1].rstrip("\r\n") + raw[len(raw.rstrip("\r\n")) :],
                ]
            if not kind.is_blank or len(parts) > 1 or line.strip(_ROW_MARKS):
                self._scan_line(kind, number, line, parts)

    def _plain_lines(self, raw: str) -> list[str]:
        if raw.startswith("//") and self._joiner.accepts(raw.strip(), has_long_token=True):
            return [raw]  # A row of base64, and no comment
        return [tokens.prepared(line) for line in hidden_lines(raw) or [raw]]

    def _scan_line(self, kind: LineKind, number: int, line: str, parts: Parts) -> None:
        joiner = self._joiner
        is_row = (
            kind.is_blank and len(parts) <= STRIDE + 1 and joiner.latest and joiner.latest.starts
        )
        is_newest = number == self._results.lines[-1][0]
        if kind.has_groups and is_newest and not is_row and self._scan_block(kind, number, line):
            return
        if kind.may_be_row and joiner.latest and self._scan_row(number, line, bool(kind.long)):
            return
        if (
            kind.names_field
            and self._is_whole_file
            and not complete_in(line, number, self._capture)
        ):
            self._scan_listing(number, line)
        if self._only_blocks or (kind.has_groups and _RULER.fullmatch(line)):
            return
        start = 0
        values = []
        for place in kind.long:
            text = parts[place.index]
            start = line.find(text, start)
            values.append(LogValue(place, number, line, text, start))
            start += len(text)
        for value in self._joined_words(values) if len(parts) > STRIDE + 1 else values:
            joiner.add(value)
        if values and values[0].place.column:
            self._results.note_row()
        if not values:
            self._results.note_line(kind, number, line)
            if (last := kind.last) and self._may_be_row(last, text := parts[last.index], line):
                joiner.add(LogValue(last, number, line, text, line.rfind(text), is_short=True))
                parts[last.index] = ""
            else:
                joiner.latest = None
        if kind.short:
            self._short.append((kind, number, line, parts))

    def _may_be_row(self, place: SlotPlace, text: str, line: str) -> bool:
        """Whether a short token at the end of its line may be a row of a wrapped telegram."""
        if self._options.packet or place.starts_line:
            return True
        if self._joiner.is_open(place, line[: line.rfind(text)]):
            return True
        # A lone number after a label is no first row.
        return text[:2] in TELEGRAM_OPENINGS and not text.isdigit()

    def _scan_row(self, number: int, line: str, has_long_token: bool) -> bool:
        """A row that continues the line before need not look like a value."""
        text = (
            line.strip(_ROW_MARKS).rstrip(_ROW_MARKS + "+")
            if '"' in line
            else line.strip(_ROW_MARKS)
        )
        if not self._joiner.accepts(text, has_long_token=has_long_token):
            return False
        place, is_short = self._layout.alone, not has_long_token
        self._joiner.add(LogValue(place, number, line, text, line.find(text), is_short=is_short))
        return True

    def _scan_block(self, kind: LineKind, number: int, line: str) -> bool:
        lines = self._capture.lines
        for form in self._blocks if _MAY_BE_DUMP.search(line) else ():
            if block := form.block(cleaned(self._results.lines[-1][1]), lines):
                place = next(each for each in kind.long if each.index % STRIDE == tokens.GROUPS)
                is_alone = place.is_alone or not place.words
                place = replace(self._layout.alone if is_alone else place, ends_line=False)
                place.starts_line, place.form = False, form.name
                value = LogValue(place, number, line, block.digits)
                further = range(number + 1, number + 1 + block.further_lines)
                value.rows = [LogValue(place, each, "", "") for each in further]
                self._results.lines += [(each, "") for each in further]
                lines.skip(block.further_lines)
                kind.count = -sys.maxsize  # No template may take a dump's first row for all of it.
                self._joiner.add(value)
                return True
        return False

    def _scan_listing(self, number: int, line: str) -> None:
        if self._reads_fields(number, line):
            self._results.account[number] = ["read as a listing"]
        elif _LISTED_TELEGRAM.match(line):
            self._listings.append(self._listings[0] if self._listings else number)

    def _scan_stated(self, stated: StatedLayout, number: int, line: str) -> None:
        values = stated.values(number, line)
        for value in values:
            self._results.note_row()
            self._joiner.add(value)
        if values or not line.strip():
            return
        parts = tokens.split(line)
        kind = self._layout.kind_of(parts)
        latest = self._joiner.latest
        is_open = latest and latest.open_readings and self._options.patterns
        if is_open and kind.may_be_row and len(kind.long) + len(kind.short) < 2:
            text = line.strip(_ROW_MARKS)
            row = LogValue(self._layout.continuation, number, line, text, line.find(text))
            self._joiner.add(row)
        else:
            self._joiner.latest = None
            self._results.note_line(kind, number, line)

    def _joined_words(self, values: list[LogValue]) -> Iterator[LogValue]:
        """Long words of one width, with only spaces between, may be the groups of one telegram."""
        end = 0
        for value in values:
            if value.start < end:
                continue
            width = len(value.text)
            more = rf"(?: +[0-9A-Fa-f]{{{width}}}\b){{0,127}}( +[0-9A-Fa-f]{{1,{width}}}\b)?"
            words = re.compile(more).match(value.line, value.start + width) if width < 200 else None
            if words and words[0]:
                # The last word may be another column.
                texts = [value.line[value.start : at] for at in (words.end(), words.start(1))]
                value.text = next(
                    filter(self._is_complete, texts[: 1 + bool(words[1])]), value.text
                )
            end = value.start + len(value.text)
            yield value

    def _is_complete(self, text: str) -> bool:
        encodings = self._encodings
        readings = encodings.readings(text)
        return bool(encodings.complete(readings) or any(map(encodings.but_for_version, readings)))

    def _take(self, value: LogValue) -> None:
        """Weigh a value whose rows are known."""
        slot, reading = value.place.slot, value.reading
        self._values.append(value)
        if reading and (complete := reading.complete):
            slot.weigh(complete.weight, opens=True)
            slot.followers.add(value.place.follower)
            slot.family.encodings.add(reading.encoding.name)
            slot.family.has_envelopes |= complete.kind == ENVELOPE
            if len(reading.groups) > 1:
                slot.trims[reading.trim] += 1
        elif not (value.is_short or (value.follows and value.place.starts_line)):
            # Test patterns have no lengths that add up, but a slot of them all has the full one.
            is_full = reading and len(reading.digits) in FULL_DIGITS
            slot.weigh(1 if is_full else None, opens=_opens(reading))
            if reading and is_full:
                slot.family.encodings.add(reading.encoding.name)


def _opens(reading: ValueReading | None) -> bool:
    digits = reading.encoding.to_hex(reading.text[:24]) if reading else ""
    return digits[:2] in TELEGRAM_OPENINGS or opens_as_message(digits)
