"""The library's way to a log's telegrams."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar, overload

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.errors import DecodeError, EtcsError, UsageError
from etcs_codec.formats.captures.decoding import NOT_A_TELEGRAM, decoded, unwrapped
from etcs_codec.formats.captures.found import Found, Options, Time
from etcs_codec.formats.captures.reader import find, is_live
from etcs_codec.formats.captures.text.stated import check_stated
from etcs_codec.formats.files import StrPath, open_bytes
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import known_version

Whole = TypeVar("Whole", covariant=True)
Log = Iterable[str] | Iterable[bytes] | bytes | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class LineResult(Generic[Whole]):
    """A telegram found in a log: either `telegram` or `error` is None."""

    line_number: int
    """The number of its first line, or of its row in a sheet, from 1."""
    telegram: Whole | None
    error: DecodeError | None
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    """What was passed over or not checked, each with its place."""
    time: Time | None = field(default=None, compare=False, repr=False, kw_only=True)
    """When it was logged: a `datetime`, or a `time` where the log has no date."""
    location_m: float | None = field(default=None, compare=False, repr=False, kw_only=True)
    """The odometer's reading."""
    source: str | None = field(default=None, compare=False, repr=False, kw_only=True)
    """The reader's label, or the connection of a network capture, alike in both directions."""


@overload
def decode_lines(
    lines: Log,
    *,
    radio: Literal[False] = False,
    version: str | None = None,
    definitions: Definitions | None = None,
    form: str | None = None,
    column: str | int | None = None,
    pattern: str | re.Pattern[str] | None = None,
    time_format: str | None = None,
) -> Iterator[LineResult[Telegram]]: ...
@overload
def decode_lines(
    lines: Log,
    *,
    radio: bool,
    version: str | None = None,
    definitions: Definitions | None = None,
    form: str | None = None,
    column: str | int | None = None,
    pattern: str | re.Pattern[str] | None = None,
    time_format: str | None = None,
) -> Iterator[LineResult[Telegram | RadioMessage]]: ...
def decode_lines(
    lines: Log,
    *,
    radio: bool = False,
    version: str | None = None,
    definitions: Definitions | None = None,
    form: str | None = None,
    column: str | int | None = None,
    pattern: str | re.Pattern[str] | None = None,
    time_format: str | None = None,
) -> Iterator[LineResult[Any]]:
    """Lazily, a result for each telegram in a capture: lines, an open file, a text or a Path.

    Its encoding, form and layout are found, unless `form`, `column`, `pattern` or `time_format`
    state them as the command's options do. Shaped telegrams are unshaped first. With `radio`,
    radio messages are read too, in the version that the session's message 32 tells; without,
    each is an error. An iterator is read as a live pipe is.
    """
    if version is not None:
        known_version(version)
    if isinstance(pattern, re.Pattern):
        flags = "".join(each for each in "AISX" if pattern.flags & re.RegexFlag[each]).lower()
        pattern = f"(?{flags}){pattern.pattern}" if flags else pattern.pattern
    options = Options(
        radio,
        version,
        definitions,
        form=form,
        telegrams_only=not radio,
        columns=() if column is None else (str(column),),
        patterns=() if pattern is None else (pattern,),
        time_format=time_format,
    )
    check_stated(options)
    if isinstance(lines, str) and os.path.isfile(lines) and not any(_bits_in(lines, options)):
        raise UsageError(f"text is read as the log itself; for the file, give Path({lines!r})")
    findings = decoded(find(lines, options, name="the log"), options)
    return _results(findings if is_live(lines) else _with_closing_warnings(findings), radio)


def _bits_in(text: str, options: Options) -> Iterator[str]:
    return (found.digits for found in find(text, replace(options, columns=())))


def read_log_hex(path: StrPath, *, encoding: str | None = None) -> Iterator[tuple[str, int, str]]:
    """Lazily, the file's name, the line number and the hex of each telegram in a log, undecoded.

    A radio message comes without its frame. What has no digits gives none, which fails to decode.
    """
    options = Options(encoding=encoding, with_time=False)
    with open_bytes(Path(path)) as stream:
        for found in unwrapped(find(stream, options, name=os.fspath(path)), options):
            if found.digits or found.telegram or found.error:
                digits = found.digits or (found.telegram.hex() if found.telegram else "")
                yield found.file_name, found.line_number or 1, digits


def _with_closing_warnings(findings: Iterator[Found]) -> Iterator[Found]:
    """The last result gets the warnings that follow it, such as those of what was passed over."""
    held: list[Found] = []
    try:
        for found in findings:
            if found.telegram or found.error:
                yield from held
                held = [found]
            elif found.warnings:
                held.append(found)
    except (EtcsError, OSError):
        yield from held
        raise
    if held:
        held[0].warnings = tuple(warning for found in held for warning in found.warnings)
        yield held[0]


def _results(findings: Iterator[Found], radio: bool) -> Iterator[LineResult[Any]]:
    """A result for each telegram or error. Warnings that stand alone go with the next result."""
    waiting: tuple[str, ...] = ()
    for found in findings:
        if found.telegram or found.error:
            found.warnings, waiting = waiting + found.warnings, ()
            yield _result(found, radio)
        else:
            waiting += found.warnings


def _result(found: Found, radio: bool) -> LineResult[Any]:
    whole, error = found.telegram, found.error
    if isinstance(whole, RadioMessage) and not radio:
        whole, error = None, DecodeError(NOT_A_TELEGRAM)
    fault = error if error is None or isinstance(error, DecodeError) else DecodeError(str(error))
    return LineResult(
        found.line_number or 1,
        whole,
        fault,
        warnings=found.warnings,
        time=found.time,
        location_m=found.location_m,
        source=found.source,
    )
