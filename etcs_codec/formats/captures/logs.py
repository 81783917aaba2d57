"""The library's way to a log's telegrams."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar, overload

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.formats.captures.decoding import decoded
from etcs_codec.formats.captures.found import Found, Options, Time
from etcs_codec.formats.captures.reader import find
from etcs_codec.formats.files import StrPath, open_bytes
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import known_version

Whole = TypeVar("Whole", covariant=True)
Log = Iterable[str] | Iterable[bytes] | bytes | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class LineResult(Generic[Whole]):
    """A telegram found in a log: either `telegram` or `error` is None."""

    line_number: int
    """From 1: its first line, or its row in a sheet."""
    telegram: Whole | None
    error: DecodeError | None
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    """What was passed over or not checked, each with its place."""
    time: Time | None = field(default=None, compare=False, repr=False, kw_only=True)
    """A `datetime`, or a `time` where the log has no date."""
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
) -> Iterator[LineResult[Telegram]]: ...
@overload
def decode_lines(
    lines: Log,
    *,
    radio: bool,
    version: str | None = None,
    definitions: Definitions | None = None,
    form: str | None = None,
) -> Iterator[LineResult[Telegram | RadioMessage]]: ...
def decode_lines(
    lines: Log,
    *,
    radio: bool = False,
    version: str | None = None,
    definitions: Definitions | None = None,
    form: str | None = None,
) -> Iterator[LineResult[Any]]:
    """Lazily, a result for each telegram in a capture: lines, an open file, a text or a Path.

    Its encoding and its form are detected, unless `form` names one as `--input` does. Shaped
    telegrams are unshaped first. With `radio`, radio messages are read too, in the version that
    the session's message 32 tells; without, each is an error.
    """
    if version is not None:
        known_version(version)
    options = Options(radio, version, definitions, form=form, telegrams_only=not radio)
    if isinstance(lines, str) and os.path.isfile(lines) and not any(find(lines, options)):
        raise UsageError(f"text is read as the log itself; for the file, give Path({lines!r})")
    return (
        _result(found, radio) for found in decoded(find(lines, options, name="the log"), options)
    )


def read_log_hex(path: StrPath, *, encoding: str | None = None) -> Iterator[tuple[str, int, str]]:
    """Lazily, the file's name, the line number and the hex of each telegram in a log, undecoded."""
    with open_bytes(Path(path)) as stream:
        yield from map(hex_row, find(stream, Options(encoding=encoding), name=os.fspath(path)))


def hex_row(found: Found) -> tuple[str, int, str]:
    """A row for `write_parquet`. What has no digits to give is one that fails to decode."""
    return (
        found.file_name,
        found.line_number or 1,
        found.telegram.hex() if found.telegram else found.digits,
    )


def _result(found: Found, radio: bool) -> LineResult[Any]:
    whole, error = found.telegram, found.error
    if isinstance(whole, RadioMessage) and not radio:
        whole, error = None, DecodeError("not a balise telegram; for messages, use radio=True")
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
