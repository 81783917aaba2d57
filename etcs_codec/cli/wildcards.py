"""Wildcards in a command's inputs, which the shells of Windows leave to the program."""

from __future__ import annotations

import glob
import os
import re
from pathlib import Path

import click

from etcs_codec.cli.terminal import complain
from etcs_codec.errors import InputError, UsageError

# An input may also be hex or JSON, in which a ? or [ is no wildcard.
_NAMES_FILES = re.compile(r"[^\n{\"]*(\*[^\n\"]*|[?\[][^\n\"]*(\.\w+|[/\\]\w*))")


def expanded(_: click.Context, __: click.Parameter, value: object) -> object:
    """The callback of an argument that names inputs. For a single input, one file must match."""
    if isinstance(value, tuple):
        return tuple(name for each in value for name in _matches(each))
    if not isinstance(value, str | Path):
        return value
    first, *others = _matches(str(value))
    if others:
        raise UsageError(f"{value}: matches {len(others) + 1} files, and one is needed")
    return type(value)(first)


def _matches(text: str) -> list[str]:
    """The files that an input stands for. One that names a file is never a pattern."""
    if os.path.lexists(text) or not _NAMES_FILES.fullmatch(text):
        return [text]
    # Brackets are common in the names of downloads, so they are first taken as they stand.
    if found := sorted(glob.glob(text.replace("[", "[[]"), recursive=True)):
        return found
    if found := sorted(glob.glob(text, recursive=True)):
        complain(f"warning: {text}: no such file, so it is read as a pattern: {', '.join(found)}")
        return found
    raise InputError(f"{text}: no such file, and none matches it")
