"""The inputs of `etcs shape` and `etcs unshape`: values and pairs as bits, or recorded streams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from bitstring import Bits

from etcs_codec.airgap.layout import layout_of_padded
from etcs_codec.cli.options import Outcome
from etcs_codec.cli.terminal import complain
from etcs_codec.codec import Telegram, encode
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.captures.bit_stream import STREAM_NOTATIONS, read_stream, stream_from_text
from etcs_codec.formats.captures.completeness import (
    ENVELOPE,
    FULL_DIGITS,
    HEX,
    MESSAGE,
    TELEGRAM_OPENINGS,
    completeness,
    has_message_length,
)
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.inputs import find_input, is_literal, joined_bytes, opened
from etcs_codec.formats.captures.shaped import NotationError, read_bits

_MOST_DIGITS = 10_000


@dataclass(frozen=True)
class GivenTelegram:
    """A telegram in either form, or the two of a `deshaped;shaped` pair."""

    place: str
    found: Sequence[Found]

    def values(self) -> list[Bits]:
        return [_bits(each) for each in self.found]


def each_entry(
    arguments: Sequence[str], options: Options, outcome: Outcome
) -> Iterator[GivenTelegram]:
    for argument, name in _named(arguments):
        try:
            entries = entries_of(argument, name, options)
            if first := next(entries, None):
                yield first
                yield from entries
            else:
                outcome.fail(f"{name}: holds no telegram; --explain tells how each line was read")
        except InputError as error:
            outcome.fail(str(error), status=2)


def entries_of(argument: str, name: str, options: Options) -> Iterator[GivenTelegram]:
    findings = find_input(argument, replace(options, await_padding=True, with_time=False), name)
    for _, on_a_line in groupby(findings, lambda found: (found.file_name, found.line_number)):
        found = list(on_a_line)
        for each in found:
            if len(each.digits) > _MOST_DIGITS:
                raise InputError(
                    f"{_place(each)}: longer than the limit of {_MOST_DIGITS:,} digits"
                )
            for warning in each.warnings:
                complain(f"warning: {warning}")
        found = [each for each in found if each.digits or each.error or each.telegram]
        if len(found) == 2 and sum(map(_has_shaped_length, found)) == 1:
            yield GivenTelegram(_place(found[0]), found)
        else:
            yield from (GivenTelegram(_place(each), [each]) for each in found)


def each_stream(
    arguments: Sequence[str], notation: str | None, outcome: Outcome
) -> Iterator[tuple[str, Bits]]:
    if notation not in (None, *STREAM_NOTATIONS):
        raise UsageError(f"for a stream, --input is one of {', '.join(STREAM_NOTATIONS)}")
    for argument, name in _named(arguments):
        try:
            if is_literal(argument):
                yield name, stream_from_text(argument, name, notation)
            else:
                with opened(argument) as source:
                    yield name, read_stream(source, name, notation)
        except InputError as error:
            outcome.fail(str(error), status=2)


def _bits(found: Found) -> Bits:
    if found.error:
        raise found.error
    if not found.plain and found.digits[:2] not in TELEGRAM_OPENINGS and _is_radio(found.digits):
        raise NotationError("a radio message is not sent over the air gap")
    if isinstance(found.telegram, Telegram):
        return encode(found.telegram)
    if found.telegram:
        raise NotationError("a radio message is not sent over the air gap")
    bits = read_bits(found.digits, "hex")
    return bits[: len(bits) - found.filler]


def _is_radio(digits: str) -> bool:
    complete = completeness(digits, Options()) if HEX.fullmatch(digits) else None
    if complete:
        return complete.kind in (MESSAGE, ENVELOPE)
    return has_message_length(digits) and len(digits) not in FULL_DIGITS


def _has_shaped_length(found: Found) -> bool:
    return not found.plain and layout_of_padded(4 * len(found.digits)) is not None


def _place(found: Found) -> str:
    return (
        f"{found.file_name}:{found.line_number}"
        if found.line_number and found.unit == "line" and not found.cell
        else found.place
    )


def _named(arguments: Sequence[str]) -> Iterator[tuple[str, str]]:
    for number, argument in enumerate(joined_bytes(arguments), start=1):
        if is_literal(argument):
            yield argument, f"argument {number}"
        else:
            yield argument, "standard input" if argument == "-" else argument
