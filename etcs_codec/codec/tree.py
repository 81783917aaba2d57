"""Fields as an indented tree, for people."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from etcs_codec.codec.field import Field

RAW_WIDTH = 8
_ENTRY = re.compile(r"\w+\[\d+\](?=\.)")


class Heading(NamedTuple):
    text: str
    depth: int | None = None
    """How many entries a list's entry is in; None for a header or packet."""

    def __str__(self) -> str:
        margin = "" if self.depth is None else " " * (12 + 2 * self.depth)
        return f"{margin}{self.text}".rstrip()


class FieldLine(NamedTuple):
    """A field, or all the characters of a text. The name is indented."""

    offset: int
    width: int
    name: str
    raw: int | str
    meaning: str

    def __str__(self) -> str:
        before = before_value(self.width, self.name)
        return f"{self.offset:6}{before}{from_value(self.raw, self.meaning)}"


def tree(fields: Iterable[Field]) -> str:
    """The fields as text, a line each: offset, width, name, raw value and meaning."""
    return "\n".join(map(str, outline(fields)))


def before_value(width: int, name: str) -> str:
    return f" {width:3}  {name:<24} "


def from_value(raw: int | str, meaning: str) -> str:
    return f"{str(raw).rjust(RAW_WIDTH)}  {meaning}".rstrip()


def raw_text(field: Field) -> str:
    """The raw value as a listing writes it; opaque data in binary, which keeps its length."""
    return f"{field.value}b" if field._variable.form == "opaque" else str(field.raw)


def outline(fields: Iterable[Field]) -> Iterator[Heading | FieldLine]:
    open_entries: list[str] = []
    for is_text, run in groupby(fields, lambda field: field._variable.form == "text"):
        for field, *others in [list(run)] if is_text else ([field] for field in run):
            part, _, inner = field.path.partition(", ")
            if field.offset == 0 or field._title:
                yield Heading(f"{part}: {field._title}" if field._title else part)
            entries = _ENTRY.findall(inner)
            for depth, entry in enumerate(entries):
                if open_entries[: depth + 1] != entries[: depth + 1]:
                    yield Heading(entry, depth)
            open_entries = entries
            name = "  " * len(entries) + field.name
            width = field.width * (1 + len(others))
            raw: int | str
            if is_text:
                raw, meaning = "", repr("".join(chr(each.raw) for each in (field, *others)))
            else:
                raw = raw_text(field) if field._variable.form == "opaque" else field.raw
                meaning = "SPARE" if field.spare else "" if field._title else field.meaning
            yield FieldLine(field.offset, width, name, raw, meaning)
