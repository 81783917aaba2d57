"""The layouts in packets/recorder/, in each baseline."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from etcs_codec.language.definitions import STANDARD
from etcs_codec.language.layout import UP, Layout
from etcs_codec.language.loading import language
from etcs_codec.language.read_lines import LayoutReader
from etcs_codec.language.read_variable import read_variable
from etcs_codec.language.source import Source, shipped
from etcs_codec.language.variable import Variable

BASELINES = {4: "3.0", 3: "2.1"}
"""The baselines, each with the system version that gives its variables their widths."""


class MessageKind(NamedTuple):
    """What one NID_MESSAGE stands for."""

    title: str
    layout: Layout | None
    """What follows the header; None if it is not read."""
    carries: str | None
    """What follows that: a `telegram` or a `radio message`."""


@cache
def _file(name: str) -> Source:
    return shipped("recorder", f"{name}.toml")


@cache
def variable(name: str, baseline: int) -> Variable | None:
    """A variable of Subset-027, or else of Subset-026."""
    source, known = _file("variables"), language(BASELINES[baseline])
    if name not in source.data:
        return known.variable(name)

    def width_of(part: str) -> int | None:
        found = known.variable(part)
        return found.bits if found else None

    return read_variable(source, name, source.data[name], known.version, width_of)


@cache
def header_layout(baseline: int) -> Layout:
    """The header that all messages share."""
    source = _file("header")
    return _layout(source, source.data, baseline)


@cache
def message_kind(number: int, baseline: int) -> MessageKind | None:
    """The kind of message with this NID_MESSAGE; None for a spare number."""
    source = _file("messages")
    if (table := source.data.get(str(number))) is None:
        return None
    layout = _layout(source, table, baseline) if "layout" in table else None
    title = table.get(f"baseline_{baseline}_title", table["title"])
    return MessageKind(title, layout, table.get("carries"))


def _layout(source: Source, table: dict[str, str], baseline: int) -> Layout:
    version = BASELINES[baseline]
    reader = LayoutReader(
        source, version, lambda name: variable(name, baseline), _file("variables").data.keys
    )
    return Layout(
        kind="header",
        name="RecorderMessage",
        title=table["title"],
        clause=table["clause"],
        version=version,
        direction=UP,
        media=(),
        number=None,
        body=reader.read(table["layout"]),
        required=(),
        optional=(),
        ends_with=None,
        definitions=STANDARD,
    )
