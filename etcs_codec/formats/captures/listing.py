"""Listings: a telegram as `NAME value` lines, ours or a laboratory's."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from etcs_codec.codec.as_written import LiteralWriter, hex_with_counts
from etcs_codec.codec.bits import MOST_BITS
from etcs_codec.codec.pairs import PairReader
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.listings.assignments import (
    LONGEST_ASSIGNMENT,
    Assignment,
    assignments_in,
    continues_a_value,
    unquoted,
)
from etcs_codec.formats.captures.listings.columns import (
    take_binary_column,
    take_hex_column,
    take_width_column,
)
from etcs_codec.formats.captures.listings.layouts import name_by_name
from etcs_codec.formats.captures.listings.tables import ListingTable, table_headed
from etcs_codec.formats.captures.listings.values import AnnotatedValue, value_of
from etcs_codec.formats.captures.text.cleaning import cleaned
from etcs_codec.formats.text.views.listing import VERSION_NAME
from etcs_codec.language.language import Language
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, system_versions

NO_HEADER = "starts with a packet and has no header; for a lone packet, give --packet"
_OPENERS = ("Q_UPDOWN", "NID_MESSAGE", VERSION_NAME)
_MOST_WARNINGS = 5
_MOVED_COUNTER = "a counter stands at the wrong place"
# A first field's name after no more than row numbers; its labels; and a number or a direction
_OPENING = re.compile(
    r'[\s"|*]*(?:\d{1,5}[\s",;|.)]+(?!.*[0-9a-f]{14})){0,3}'
    r"(?:SYSTEM_VERSION\W+[\d.]+\W+)?(?:Q_UPDOWN|NID_MESSAGE|NID_PACKET)\b"
    r"(?:\([^()]*\)|[\W_])*?(?:\d|tra|[a-f][\da-f] ?h\b|[^_\d]{1,100}[(\[]\d+[)\]])",
    re.IGNORECASE,
)


def opens_listing(line: str) -> bool:
    """Whether a line gives a value to the first field of a telegram, a message or a packet."""
    return bool(_OPENING.match(line[:500]))


@dataclass
class _Listing:
    """The assignments of one telegram, and what was passed over among them, by line."""

    assignments: list[Assignment] = field(default_factory=list)
    remarks: list[tuple[int, str]] = field(default_factory=list)
    further_remarks: int = 0

    def remark(self, line_number: int, text: str) -> None:
        if len(self.remarks) < _MOST_WARNINGS:
            self.remarks.append((line_number, text))
        else:
            self.further_remarks += 1


def read_listing(
    lines: Iterable[str], source: str, options: Options, *, packet: bool = False
) -> Iterator[Found]:
    """Each telegram of a listing, or each packet, with its lengths and counters computed afresh."""
    known = language(system_versions()[-1], options.definitions)
    for listing in _listings(lines, known, (*_OPENERS, "NID_PACKET") if packet else _OPENERS):
        yield _found(listing, source, options, known, packet)


def _listings(
    lines: Iterable[str], known: Language, openers: tuple[str, ...]
) -> Iterator[_Listing]:
    listing, table = _Listing(), None
    # Text in quotes is sent as it stands.
    plain = (each.rstrip("\r\n") if '"' in each else cleaned(each) for each in lines)
    for number, line in name_by_name(enumerate(plain, 1)):
        if headed := table_headed(line):
            table = headed
            for heading in table.unread:
                listing.remark(number, f"the column {heading!r} is not read")
            continue
        assignments, words, table = _assignments(line, number, table, known)
        if not assignments and listing.assignments and continues_a_value(line):
            last = listing.assignments[-1]
            last.text = f"{last.text} {line.strip()}"[: LONGEST_ASSIGNMENT + 1]
            continue
        for assignment in assignments:
            if (
                not listing.assignments
                and assignment.name not in openers
                and not known.variable(assignment.name)
            ):
                words = line.strip()
                continue
            if (
                assignment.name in openers
                and listing.assignments
                and listing.assignments[-1].name != VERSION_NAME
            ):
                yield listing
                listing = _Listing()
            if len(listing.assignments) <= MOST_BITS:
                listing.assignments.append(assignment)
        if words:
            listing.remark(number, f"passed over {words[:60]!r}, which names no field")
    if listing.assignments:
        yield listing


def _assignments(
    line: str, number: int, table: ListingTable | None, known: Language
) -> tuple[list[Assignment], str, ListingTable | None]:
    """A line's assignments, its other words, and the table that goes on after it."""
    if table and len(line) <= LONGEST_ASSIGNMENT and (row := table.assignment(line, number)):
        return [row], "", table
    assignments, words = assignments_in(line, number, known)
    for assignment in assignments:
        if table and assignment.name in _OPENERS[:2] and table.is_plain:
            table = None
        if table and not table.is_plain and assignment.name != VERSION_NAME:
            assignment.fault = "its row does not fit the headings above it"
        assignment.text = assignment.text[: LONGEST_ASSIGNMENT + 1]
    return assignments, words, table


def _found(
    listing: _Listing, source: str, options: Options, known: Language, packet: bool
) -> Found:
    assignments = listing.assignments
    first, version = assignments[0], options.version
    if first.name == VERSION_NAME:
        stated = " ".join(unquoted(text) for role, text in first.fragments() if role == "value")
        try:
            version, assignments = known_version(stated), assignments[1:] or assignments
        except UsageError as error:
            return Found(source, first.line_number, error=EncodeError(str(error), VERSION_NAME))
    if not packet and assignments[0].name == "NID_PACKET":
        return Found(source, first.line_number, error=EncodeError(NO_HEADER))
    lines = [assignment.line_number for assignment in assignments]
    found = Found(source, first.line_number)
    try:
        pairs = _pairs(assignments, known)
        remarks = _encode(pairs, found, replace(options, version=version, packet=packet))
    except _PairError as fault:
        return Found(source, lines[min(fault.at, len(lines) - 1)], error=fault.error)
    for at, (name, value) in enumerate(pairs):
        if isinstance(value, AnnotatedValue) and value.warning:
            remarks.append((at, f"{name} {value.warning}"))
    warnings = [f"{source}, line {number}: {text}" for number, text in listing.remarks]
    if listing.further_remarks:
        warnings[-1] += f"; and so for {listing.further_remarks:,} more lines"
    found.warnings = (*warnings, *(f"{source}, line {lines[at]}: {text}" for at, text in remarks))
    return found


class _PairError(Exception):
    """An error, and the index of the pair to blame for it."""

    def __init__(self, at: int, error: EncodeError) -> None:
        self.at, self.error = at, error


def _pairs(assignments: list[Assignment], known: Language) -> list[tuple[str, Any]]:
    take_width_column(assignments, known)
    take_hex_column(assignments)
    take_binary_column(assignments, known)
    # One more than there are: a list's entry may have been deleted.
    most_index = max(Counter(each.name for each in assignments).values()) + 1
    pairs: list[tuple[str, Any]] = []
    for each in assignments:
        try:
            pairs.append((each.name, value_of(each, known.variable(each.name), most_index)))
        except ValueError as error:
            raise _PairError(len(pairs), EncodeError(str(error), each.name)) from None
    return pairs


def _encode(pairs: list[tuple[str, Any]], found: Found, options: Options) -> list[tuple[int, str]]:
    """Put the result in `found`, and give the warnings, each with the index of its pair."""
    reader = PairReader(pairs, options.version, options.definitions)
    try:
        sound: Any = (reader.read_packet if options.packet else reader.read)(recompute=True)
    except EncodeError as error:
        if not options.as_written:
            raise _PairError(reader.at, error) from None
        return _encode_literally(pairs, found, options, min(reader.at, len(pairs) - 1), str(error))
    if options.as_written and reader.moved_counters:
        return _encode_literally(pairs, found, options, 0, _MOVED_COUNTER)
    found.telegram = sound
    if reader.moved_counters:
        return [(0, f"{_MOVED_COUNTER}; lengths and counters are computed afresh")]
    if options.as_written:
        found.as_written = hex_with_counts(sound, (count for count, _ in reader.contradictions))
        return []
    advice = "it is put right, unless `etcs encode --as-written` is used"
    return sorted((count.at, f"{error}; {advice}") for count, error in reader.contradictions)


def _encode_literally(
    pairs: list[tuple[str, Any]], found: Found, options: Options, at: int, fault: str
) -> list[tuple[int, str]]:
    writer = LiteralWriter(pairs, options.version, options.definitions)
    try:
        found.as_written = writer.hex()
    except EncodeError as error:
        raise _PairError(writer.at, error) from None
    return [(at, f"{fault}; the fields are sent as they stand, and nothing is computed")]
