"""What a form is. Each module in forms/ holds one as its `FORM`, and is found by being there."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import NamedTuple, TypeVar

from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.capture import Capture, Lines
from etcs_codec.formats.captures.found import Found

TELLING_LINES = 200
"""How many lines may tell a file's form."""
MOST_BYTES = 65_536
"""The largest binary file, or block of a dump or of records."""


@dataclass(frozen=True, kw_only=True)
class Form:
    name: str
    """The form's name, as `--input` takes it."""
    rank: int = 50
    """Of two forms that fit, the one of lower rank is taken."""
    is_read: bool = True
    """False if it is known only so that it can be named in a refusal."""


@dataclass(frozen=True, kw_only=True)
class FileForm(Form):
    """A kind of file, told by its first bytes or by one of its first lines."""

    read: Callable[[Capture], Iterable[Found | Capture]]
    """Gives what it finds, or the captures that it holds."""
    fits_bytes: Callable[[Capture], bool] = lambda capture: False
    fits_line: Callable[[str, Capture], bool] = lambda line, capture: False
    holds_others: bool = False


@dataclass(frozen=True, kw_only=True)
class Encoding(Form):
    """A way to write bits in a line of text."""

    groups: Callable[[str], list[str] | None]
    """A value's groups of characters, such as its bytes; None if it is not written so."""
    is_data: Callable[[str], bool]
    """Whether these characters, the groups joined, can be neither words nor plain numbers."""
    bits: int = 4
    """The bits of one character in a group's text."""
    to_hex: Callable[[str], str] = str
    """Fills the last digit with 0 bits, and keeps a trace of wrong characters."""
    fault: Callable[[str], str] | None = None
    """For an encoding that is not read: what is wrong with this text."""


class HexBlock(NamedTuple):
    digits: str
    further_lines: int


@dataclass(frozen=True, kw_only=True)
class BlockForm(Form):
    """Lines of hex among other text, which show that they belong together."""

    block: Callable[[str, Lines], HexBlock | None]
    """The block that starts with this line. It may look at the next lines, but takes none."""


Kind = TypeVar("Kind", bound=Form)


@cache
def _all_forms() -> list[Form]:
    package = import_module(f"{__package__}.forms")
    names = [f"{package.__name__}.{each.name}" for each in pkgutil.iter_modules(package.__path__)]
    return sorted((import_module(name).FORM for name in names), key=lambda form: form.rank)


def forms(kind: type[Kind]) -> list[Kind]:
    return [form for form in _all_forms() if isinstance(form, kind)]


def form_names() -> list[str]:
    """The names of the forms that can be read."""
    return sorted(form.name for form in _all_forms() if form.is_read)


def form_named(name: str) -> Form:
    if name not in form_names():
        raise UsageError(f"{name!r} is not a form of input; they are {', '.join(form_names())}")
    return next(form for form in _all_forms() if form.name == name)
