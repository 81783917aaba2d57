"""From the file of a header, packet or message to a checked `Layout`."""

from __future__ import annotations

import keyword
import re
from typing import Any, Protocol

from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import DOWN, UP, WHAT_FOLLOWS, Direction, Kind, Layout, Rest, Slot
from etcs_codec.language.read_lines import LayoutReader
from etcs_codec.language.source import Source, did_you_mean
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import versions_in

MEDIA = ("balise", "loop", "rbc", "riu")
_CHANGEABLE: dict[str, tuple[type, ...]] = {"title": (str,), "clause": (str,), "media": (list,)}
_KEYS = {
    **_CHANGEABLE,
    "name": (str,),
    "versions": (str,),
    "direction": (str,),
    "layout": (str,),
    "ends_with": (int,),
    "variables": (dict,),
    "in": (dict,),
}
_KINDS: dict[str, Kind] = {"NID_PACKET": "packet", "NID_MESSAGE": "message"}


class Variables(Protocol):
    """What a layout needs of the language that it is read into."""

    definitions: Definitions
    version: str

    def variable(self, name: str) -> Variable | None: ...

    def variable_names(self) -> list[str]: ...


def read_layout(source: Source, language: Variables) -> Layout | None:
    """The file's layout in this language's version, or None if it does not exist there."""
    table = _for_version(source, language.version)
    if table is None:
        return None
    reader = LayoutReader(source, language.version, language.variable, language.variable_names)
    body = reader.read(table["layout"])
    first = body[0] if body else None
    kind = _KINDS.get(first.variable.canonical) if isinstance(first, Slot) else None
    if not isinstance(first, Slot) or (kind is None) != ("ends_with" in table):
        raise source.error("the layout must start `NID_PACKET = n` or `NID_MESSAGE = n`", "layout")
    layout = Layout(
        kind=kind or "header",
        name=table["name"],
        title=table["title"],
        clause=table.get("clause", ""),
        version=language.version,
        direction=_direction(source, table),
        media=tuple(table.get("media", MEDIA)),
        number=first.fixed if kind else None,
        body=body,
        required=tuple(reader.required),
        optional=tuple(sorted(set(reader.optional))),
        ends_with=table.get("ends_with"),
        definitions=language.definitions,
    )
    _check_shape(source, layout)
    return layout


def _for_version(source: Source, version: str) -> dict[str, Any] | None:
    table = dict(source.data)
    source.check_keys(table, _KEYS)
    for key in ("name", "title", "layout"):
        if key not in table:
            raise source.error_at(f"{key} is missing", 1)
    if not re.fullmatch("[A-Z][A-Za-z0-9]*", table["name"]) or keyword.iskeyword(table["name"]):
        raise source.error("name must be a class name, such as Linking", "name")

    def applies(versions: str, key: str) -> bool:
        try:
            return version in versions_in(versions)
        except ValueError as error:
            raise source.error(str(error), key) from None

    for versions, changes in table.get("in", {}).items():
        source.check_keys(changes, _CHANGEABLE, versions)
        if applies(versions, versions):
            table |= changes
    for medium in table.get("media", ()):
        if medium not in MEDIA:
            raise source.error(f"unknown medium {medium}{did_you_mean(medium, MEDIA)}", "media")
    return table if "versions" not in table or applies(table["versions"], "versions") else None


def _direction(source: Source, table: dict[str, Any]) -> Direction:
    in_up_folder = "train_to_track" in re.split(r"[/\\]", source.name)[-2:-1]
    direction = table.get("direction", UP if in_up_folder else DOWN)
    if direction not in (DOWN, UP):
        raise source.error(f"direction must be {DOWN!r} or {UP!r}", "direction")
    return DOWN if direction == DOWN else UP


def _check_shape(source: Source, layout: Layout) -> None:
    length = layout.length.variable.length if layout.length else None
    if layout.kind == "message":
        if length != "bytes" or any(isinstance(node, Rest) for node in layout.body):
            raise source.error("a message needs L_MESSAGE, and no opaque data", "layout")
    elif layout.required or layout.optional:
        raise source.error("only a message lists packets", "layout")
    elif length == "bytes":
        raise source.error("only a message has a length in bytes", "layout")
    if layout.length and layout.length not in layout.offsets:
        raise source.error("the length must come before any condition or list", "layout")
    placed = [slot.key for slot in layout.offsets]
    for slot in layout.body:
        if isinstance(slot, Slot) and slot.counts_from:
            start = slot.key if slot.counts_from == WHAT_FOLLOWS else slot.counts_from
            if start not in placed:
                cause = f"{slot.key} counts from {start}, which must be above any condition or list"
                raise source.error(cause + did_you_mean(start, placed), "layout")
