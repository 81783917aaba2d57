"""Listings: a telegram as `NAME value` lines, ours or a laboratory's."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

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
    take_width_column(assignments, known)
    take_hex_column(assignments)
    take_binary_column(assignments, known)
    # One more than there are: an entry may have been deleted.
    most_index = max(Counter(assignment.name for assignment in assignments).values()) + 1
    values = []
    for assignment in assignments:
        try:
            values.append(
                (assignment.name, value_of(assignment, known.variable(assignment.name), most_index))
            )
        except ValueError as error:
            return Found(
                source, assignment.line_number, error=EncodeError(str(error), assignment.name)
            )
    reader = PairReader(values, version, options.definitions)
    try:
        transmission: Any = (reader.read_packet if packet else reader.read)(recompute=True)
    except EncodeError as error:
        return Found(
            source, assignments[min(reader.at, len(assignments) - 1)].line_number, error=error
        )
    warnings = [f"{source}, line {number}: {text}" for number, text in listing.remarks]
    if listing.further_remarks:
        warnings[-1] += f"; and so for {listing.further_remarks:,} more lines"
    for assignment, (_, value) in zip(assignments, values, strict=True):
        if isinstance(value, AnnotatedValue) and value.warning:
            warnings.append(
                f"{source}, line {assignment.line_number}: {assignment.name} {value.warning}"
            )
    return Found(source, first.line_number, transmission, warnings=tuple(warnings))
