"""The language of one system version. Each file is read when it is first needed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import DOWN, UP, Direction, Layout
from etcs_codec.language.read_layout import read_layout
from etcs_codec.language.read_variable import read_variable
from etcs_codec.language.source import Source, shipped, shipped_names
from etcs_codec.language.variable import Variable

_PACKET_FOLDERS = {DOWN: "track_to_train", UP: "train_to_track"}
_file = cache(shipped)
_names = cache(shipped_names)


@cache
def _numbered_files(folder: str) -> dict[int, list[str]]:
    files: dict[int, list[str]] = {}
    for name in _names(folder):
        if name[:3].isdigit():
            files.setdefault(int(name[:3]), []).append(name)
    return files


def shipped_declaration(name: str) -> tuple[Source, Any] | None:
    file = name.partition("_")[0] + ".toml"
    if file not in _names("variables"):
        return None
    source = _file("variables", file)
    return (source, source.data[name]) if name in source.data else None


class Language:
    """The standard's variables, headers, packets and messages in one system version."""

    def __init__(self, definitions: Definitions, version: str) -> None:
        self.definitions = definitions
        self.version = version
        self._variables: dict[str, Variable | None] = {}
        self._layouts: dict[tuple[str, str], Layout | None] = {}

    def variable(self, name: str) -> Variable | None:
        """A variable by the name that definitions use."""
        if name not in self._variables:
            found = self._declaration(name)
            self._variables[name] = found and read_variable(
                found[0], name, found[1], self.version, self._width
            )
        return self._variables[name]

    def variable_names(self) -> list[str]:
        return [name for file in _names("variables") for name in _file("variables", file).data]

    def headers(self) -> tuple[Layout, ...]:
        found = (self._shipped("headers", name) for name in _names("headers"))
        return tuple(layout for layout in found if layout)

    def packets(self, direction: Direction, number: int) -> tuple[Layout, ...]:
        """The layouts of this number; the first whose `marks` match applies. Empty if unknown."""
        return self._numbered(_PACKET_FOLDERS[direction], number)

    def unknown_packet(self, direction: Direction) -> Layout:
        layout = self._shipped(_PACKET_FOLDERS[direction], "unknown.toml")
        assert layout is not None
        return layout

    def messages(self, number: int) -> tuple[Layout, ...]:
        return self._numbered("messages", number)

    def all_packets(self, direction: Direction) -> Iterator[Layout]:
        """Every known packet of one direction, by number."""
        for number in range(256):
            yield from self.packets(direction, number)

    def all_messages(self) -> Iterator[Layout]:
        for number in range(256):
            yield from self.messages(number)

    @cached_property
    def by_name(self) -> dict[str, Layout]:
        """Every layout, by name. Asking for them reads, and so checks, every file."""
        layouts = list(self.headers())
        for direction in (DOWN, UP):
            layouts += [*self.all_packets(direction), self.unknown_packet(direction)]
        return {layout.name: layout for layout in (*layouts, *self.all_messages())}

    def _declaration(self, name: str) -> tuple[Source, Any] | None:
        return shipped_declaration(name)

    def _width(self, name: str) -> int | None:
        found = self._declaration(name)
        bits = found[1].get("bits") if found and isinstance(found[1], dict) else None
        return bits if isinstance(bits, int) else None

    def _numbered(self, folder: str, number: int) -> tuple[Layout, ...]:
        found: list[Layout] = []
        for name in _numbered_files(folder).get(number, ()):
            if layout := self._shipped(folder, name):
                if layout.number != number:
                    cause = f"the file's name says {number}, its layout {layout.number}"
                    raise _file(folder, name).error(cause, "layout")
                if found:
                    cause = f"{found[0].name} already has this number in version {self.version}"
                    raise _file(folder, name).error(cause, "versions")
                found.append(layout)
        return tuple(found)

    def _shipped(self, folder: str, name: str) -> Layout | None:
        if (folder, name) not in self._layouts:
            # setdefault: threads that load at once must end with the same object.
            self._layouts.setdefault((folder, name), read_layout(_file(folder, name), self))
        return self._layouts[folder, name]
