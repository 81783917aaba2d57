"""A command's input: bits given as an argument, a file, or `-`."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.reader import decoded_or_none, find
from etcs_codec.formats.files import borrowed, open_bytes

__all__ = ["Found", "Options", "find_input", "is_literal", "joined_bytes", "opened", "read_input"]

_GROUP = re.compile("(?:0[xX])?[0-9A-Fa-f]{1,8},?")
_HEX = re.compile(r"\s*(?:0[xX])?[0-9A-Fa-f][0-9A-Fa-fxX\s]*")
# Base64 or a pair, where it is too long or ends too oddly to be a mistyped file name
_BASE64 = re.compile(r"[A-Za-z0-9+/=;,\s]{32,}|[A-Za-z0-9+/]+=+")
_FILE_NAME = re.compile(r"[/\\](?!x[0-9A-Fa-f]{2})|\.[A-Za-z]\w*$")


def joined_bytes(arguments: Sequence[str]) -> Sequence[str]:
    """The arguments, or one for them all if they are the spaced groups of a telegram, unquoted."""
    if len(arguments) > 1 and all(_GROUP.fullmatch(a) and not os.path.exists(a) for a in arguments):
        return [" ".join(arguments).replace(",", "")]
    return arguments


def read_input(argument: str, options: Options | None = None) -> Iterator[Found]:
    """Each telegram of an input, lazily. An input that holds none gives one error that says so.

    Raises `InputError` if it is unreadable.
    """
    options = options or Options()
    name = "standard input" if argument == "-" else argument
    findings = find_input(argument, options)
    return decoded_or_none(findings, name, options)


def find_input(argument: str, options: Options, name: str | None = None) -> Iterator[Found]:
    """As `read_input`, but bits are left as digits, and an input without any gives nothing."""
    if given := _given(argument, options, name):
        yield from given
        return
    with opened(argument) as stream:
        yield from find(stream, options, name="standard input" if argument == "-" else argument)


def is_literal(argument: str) -> bool:
    """Whether an argument is itself bits, by its characters alone."""
    is_bits = _HEX.fullmatch(argument) or _BASE64.fullmatch(argument)
    return bool(is_bits) and not os.path.exists(argument)


def opened(argument: str) -> BinaryIO:
    stream = borrowed(sys.stdin.buffer) if argument == "-" else open_bytes(argument)
    is_file = sys.stdin.buffer.seekable() if argument == "-" else os.path.isfile(argument)
    return io.BufferedReader(_Prompt(stream, is_file=is_file))


class _Prompt(io.RawIOBase):
    """Shows the results so far before each read, which on a live pipe may wait for long."""

    def __init__(self, stream: Any, *, is_file: bool) -> None:
        self._stream, self._is_file = stream, is_file

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        """Whether the input is a file, not a pipe."""
        return self._is_file

    def tell(self) -> int:
        return 0

    def readinto(self, buffer: Any) -> int:
        sys.stdout.flush()
        count: int = self._stream.readinto1(buffer)
        return count

    def close(self) -> None:
        self._stream.close()
        super().close()


def _given(argument: str, options: Options, name: str | None) -> list[Found]:
    """What an argument holds that names no file."""
    if argument == "-" or options.fields_only or os.path.exists(argument):
        return []
    if _FILE_NAME.search(argument) and not is_literal(argument):
        return []
    name = name or (f"{argument[:16]}..." if len(argument) > 20 else argument)
    given = [each for each in find(argument, options, name=name) if not each.is_only_warnings]
    for found in given:
        found.warnings = tuple(each.replace(found.place, name, 1) for each in found.warnings)
        found.line_number = None
    if not given and _HEX.fullmatch(argument):
        return [Found(name, None, digits=re.sub(r"\s|\b0[xX]", "", argument))]
    return given
