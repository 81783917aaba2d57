"""The standard's language with a user's definitions added."""

from __future__ import annotations

from typing import Any

from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language, shipped_declaration
from etcs_codec.language.layout import Direction, Layout, Slot
from etcs_codec.language.read_layout import read_layout
from etcs_codec.language.source import Source

_LAYOUT_KEYS = {"layout", "name", "title"}


class ExtendedLanguage(Language):
    """A language with a user's files, all read and checked at once. The standard's stay lazy."""

    def __init__(self, definitions: Definitions, standard: Language) -> None:
        super().__init__(definitions, standard.version)
        self._standard = standard
        self._declared: dict[str, tuple[Source, Any]] = {}
        self._own: list[Layout] = []
        sources = [Source(name, text) for name, text in definitions.files]
        for source in sources:
            self._declare(source)
        for name in self._declared:
            self.variable(name)
        for source in sources:
            if _LAYOUT_KEYS & source.data.keys() and (layout := read_layout(source, self)):
                self._check(source, layout)
                self._own.append(layout)
        # A fallback is tried after the layouts that fix more.
        fallbacks = {own: sum(_falls_back(own, other) for other in self._own) for own in self._own}
        self._own.sort(key=fallbacks.__getitem__)

    def variable_names(self) -> list[str]:
        return [*super().variable_names(), *self._declared]

    def packets(self, direction: Direction, number: int) -> tuple[Layout, ...]:
        own = [
            layout
            for layout in self._own
            if (layout.kind, layout.direction, layout.number) == ("packet", direction, number)
        ]
        return (*own, *self._standard.packets(direction, number))

    def messages(self, number: int) -> tuple[Layout, ...]:
        own = [m for m in self._own if (m.kind, m.number) == ("message", number)]
        return (*own, *self._standard.messages(number))

    def _shipped(self, folder: str, name: str) -> Layout | None:
        return self._standard._shipped(folder, name)

    def _declaration(self, name: str) -> tuple[Source, Any] | None:
        return self._declared.get(name) or shipped_declaration(name)

    def _declare(self, source: Source) -> None:
        has_layout = _LAYOUT_KEYS & source.data.keys() or "variables" in source.data
        tables = source.data.get("variables", {}) if has_layout else source.data
        if not isinstance(tables, dict):
            raise source.error("variables must be tables, as in [variables.M_COLOUR]", "variables")
        for name, table in tables.items():
            # A later release may add this name to the standard, so the user's one shadows it.
            if name in self._declared:
                raise source.error(f"{name} is declared in {self._declared[name][0].name}", name)
            self._declared[name] = source, table

    def _check(self, source: Source, layout: Layout) -> None:
        if layout.number is None:
            raise source.error("the layout must start `NID_PACKET = n`", "layout")
        if any(other.name == layout.name for other in self._own):
            raise source.error(f"the name {layout.name} is taken", "name")
        if layout.kind == "packet":
            opening = self.unknown_packet(layout.direction).offsets
            wanted = [slot.variable for slot in opening]
            if [slot.variable for slot in layout.offsets][: len(wanted)] != wanted:
                names = ", ".join(variable.name for variable in wanted)
                raise source.error(f"a {layout.direction} packet starts with {names}", "layout")
            rivals = self.packets(layout.direction, layout.number)
        else:
            rivals = self.messages(layout.number)
        for rival in rivals:
            is_told = _exclusive(layout, rival) or _falls_back(layout, rival)
            if rival in self._own and not (is_told or _falls_back(rival, layout)):
                cause = f"nothing tells it from {rival.name}: give each a different fixed value"
                raise source.error(cause, "layout")
            if rival not in self._own and not _refines(layout, rival):
                cause = (
                    f"the standard has {rival.label} ({rival.title}) in version {self.version}; "
                    "start as it does and fix a value, as in `NID_XUSER = 300`"
                )
                raise source.error(cause, "layout")


def _marks(layout: Layout) -> dict[tuple[int, int], int | None]:
    return {(at, slot.variable.bits): slot.fixed for slot, at in layout.marks}


def _exclusive(one: Layout, other: Layout) -> bool:
    theirs = _marks(other)
    return any(theirs.get(place, fixed) != fixed for place, fixed in _marks(one).items())


def _falls_back(layout: Layout, other: Layout) -> bool:
    """Whether `other` fixes all that `layout` fixes, and more."""
    return _marks(layout).items() < _marks(other).items()


def _refines(layout: Layout, standard: Layout) -> bool:
    """Whether `layout` opens as `standard` does, and fixes more of that opening."""
    opening: list[Slot] = list(layout.offsets)[: len(standard.offsets)]
    same = [slot.variable for slot in opening] == [slot.variable for slot in standard.offsets]
    return same and sum(slot.fixed is not None for slot in opening) > len(standard.marks)
