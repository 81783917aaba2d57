"""A definition file: its TOML, and errors that name the place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

from etcs_codec.errors import DefinitionError
from etcs_codec.language.toml_text import parse_toml

FORMAT = 1
_TYPE_NAMES = {
    str: "text",
    int: "a whole number",
    Decimal: "a number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to end a message with, or nothing."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1, cutoff=0.7)
    return f"; did you mean {by_lower[close[0]]}?" if close else ""


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def data(self) -> dict[str, Any]:
        try:
            data = parse_toml(self.text)
        except ValueError as error:
            raise DefinitionError(f"not TOML: {error}", self.name) from None
        found = data.pop("format", None)
        if found is None:
            raise DefinitionError(f"the file must start with `format = {FORMAT}`", self.name)
        if found != FORMAT:
            cause = f"format {found} is not known; this release reads format {FORMAT}"
            raise self.error(cause, "format")
        return data

    def line_of(self, *words: str) -> int:
        """The line where the last word is a key or table, each word coming after the one before."""
        at = 0
        for word in words:
            pattern = re.compile(rf'^[ \t]*+\[?(?:[^#=\n]*\.)?"?{re.escape(word)}(?!\w)', re.M)
            if found := pattern.search(self.text, at):
                at = found.start()
        return self.text.count("\n", 0, at) + 1

    def error(self, cause: str, *words: str) -> DefinitionError:
        return self.error_at(cause, self.line_of(*words))

    def error_at(self, cause: str, line: int) -> DefinitionError:
        return DefinitionError(cause, f"{self.name}, line {line}")

    def check_keys(
        self, table: object, allowed: Mapping[str, tuple[type, ...]], *place: str
    ) -> None:
        if not isinstance(table, dict):
            raise self.error(f"{place[-1]} must be a table", *place)
        for key, value in table.items():
            if key not in allowed:
                raise self.error(f"unknown key {key}{did_you_mean(key, allowed)}", *place, key)
            if type(value) not in allowed[key]:
                wanted = " or ".join(_TYPE_NAMES[kind] for kind in allowed[key])
                raise self.error(f"{key} must be {wanted}", *place, key)
            if isinstance(value, list) and key != "table" and {*map(type, value)} - {str}:
                raise self.error(f"{key} must be a list of names in quotes", *place, key)


def shipped(*path: str) -> Source:
    """A file of the standard's definitions."""
    return Source("/".join(path), _folder(*path).read_text(encoding="utf-8"))


def shipped_names(folder: str) -> list[str]:
    return sorted(file.name for file in _folder(folder).iterdir() if file.name.endswith(".toml"))


def _folder(*path: str) -> Any:
    from importlib.resources import files
    from pathlib import Path

    installed = files("etcs_codec").joinpath("packets")
    # In a checkout, the definitions lie beside the package; the wheel has them inside it.
    root = installed if installed.is_dir() else Path(__file__).parents[2] / "packets"
    return root.joinpath(*path)
