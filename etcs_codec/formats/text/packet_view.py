"""Lone packets, in each of the views that telegrams have."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from etcs_codec.codec import Packet, layout_of
from etcs_codec.codec.telegram import JSON_FORMAT
from etcs_codec.codec.tree import raw_text, tree
from etcs_codec.formats.text.views import (
    CSV_HEADINGS,
    STAMP_HEADINGS,
    Origin,
    rows_of,
    stamp_cells,
    stamp_comment,
    stamp_json,
    stamp_text,
)


def packet_texts(
    packets: Iterable[tuple[Origin, Packet]], view: str, with_time: bool = False
) -> Iterator[str]:
    for count, (origin, packet) in enumerate(packets, 1):
        layout, gap = layout_of(packet), "\n" * (count > 1)
        if view == "json":
            text = json.dumps(
                {"format": JSON_FORMAT, "version": layout.version, **packet._as_dict()}
            )
            yield stamp_json(origin, text) if with_time else text
        elif view == "csv":
            first = stamp_cells(origin) if with_time else ""
            rows = rows_of(
                [packet], origin.file_name, origin.line_number, count, first
            ).removesuffix("\n")
            yield f"{STAMP_HEADINGS * with_time}{CSV_HEADINGS}\n{rows}" if count == 1 else rows
        elif view == "fields":
            lines = [f"{field.name} {raw_text(field)}" for field in packet.fields()]
            yield (
                gap
                + stamp_comment(origin) * with_time
                + "\n".join([f"SYSTEM_VERSION {layout.version}", *lines])
            )
        else:
            heading = f"{origin.place}: " * bool(origin.line_number) + (
                f"packet {packet.NID_PACKET} ({packet.title}), {layout.direction}, "
                f"version {layout.version}, {packet.bit_length} bits"
            )
            heading += stamp_text(origin) * with_time
            yield heading if view == "summary" else f"{gap}{heading}\n{tree(packet.fields())}"
