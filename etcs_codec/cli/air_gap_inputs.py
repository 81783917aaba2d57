"""What `etcs shape` and `etcs unshape` share: their inputs, and the count of failures."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO

import click

from etcs_codec.cli.terminal import complain
from etcs_codec.formats.files import open_bytes, text_stream
from etcs_codec.formats.shaped import Entry, entries, entry

# Hex; or base64 or a pair, where it is too long or ends too oddly to be a mistyped file name.
_BITS = re.compile(r"(0[xX]|[0-9a-fA-F\s])+|[A-Za-z0-9+/=;,\s]{32,}|[A-Za-z0-9+/]+=+")

inputs_argument = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)


class Failures:
    """Reports each failure as it comes, so that the other telegrams are still processed."""

    def __init__(self) -> None:
        self._count = 0

    def report(self, place: str, cause: object) -> None:
        self._count += 1
        complain(f"{place}: {cause}")

    def exit(self) -> None:
        click.get_current_context().exit(1 if self._count else 0)


def is_literal(argument: str) -> bool:
    return not os.path.exists(argument) and _BITS.fullmatch(argument) is not None


def name_of(argument: str, number: int) -> str:
    if is_literal(argument):
        return f"argument {number}"
    return "standard input" if argument == "-" else argument


def opened(argument: str) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdin.buffer) if argument == "-" else open_bytes(argument)


def each_entry(arguments: Iterable[str], failures: Failures) -> Iterator[Entry]:
    for number, argument in enumerate(arguments, start=1):
        name = name_of(argument, number)
        empty = True
        for found in _entries(argument, name):
            empty = False
            yield found
        if empty:
            failures.report(name, "holds no telegram")


def _entries(argument: str, name: str) -> Iterator[Entry]:
    if not is_literal(argument):
        with opened(argument) as source:
            yield from entries(text_stream(source), name)
    elif (found := entry(argument, name)).cells:
        yield found
