"""The track and km that a table of readings gives beside each telegram."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from etcs_codec.codec import Telegram
from etcs_codec.formats.captures.inputs import Options
from etcs_codec.formats.deliveries.reader import known_of, user_bits_of
from etcs_codec.formats.deliveries.sheets import DELIVERY, columns_in, grids_of, with_plain_via
from etcs_codec.formats.lines.cells import CellError
from etcs_codec.formats.lines.headings import found_sheet
from etcs_codec.formats.lines.items import read_items
from etcs_codec.formats.lines.tables import Findings
from etcs_codec.readback.records import NotedPlace
from etcs_codec.track.line import Line

_COLUMNS = frozenset({"track", "km"})
_READINGS = replace(
    DELIVERY, columns=tuple(c for c in DELIVERY.columns if c.name in {*_COLUMNS, "hex", "shaped"})
)


def noted_places(
    path: str, line: Line, options: Options, refuse: Callable[[str], object]
) -> dict[Telegram, deque[NotedPlace]]:
    """For each telegram, in the order of the rows. `refuse` is told of each unreadable place."""
    places: dict[Telegram, deque[NotedPlace]] = {}
    for grid in map(with_plain_via, grids_of(Path(path), options.encoding)):
        # A reader's other columns are its own, and its telegrams are judged as a capture's.
        findings = Findings()
        sheet = found_sheet(_READINGS, grid, findings) if columns_in(grid) >= _COLUMNS else None
        if sheet is None:
            continue
        items = read_items(sheet, known_of(line), findings)
        for row in sorted({*items.rows, *items.lost_rows}):
            for at in (sheet.place(row, column) for column in sorted(_COLUMNS)):
                if at in findings.faults:
                    refuse(f"{at}: {findings.faults[at][0]}")
        for values in items.records:
            try:
                digits = values.get("hex") or values["shaped"]
                read = user_bits_of(digits, options.definitions)[1]
            except (KeyError, CellError):
                continue
            if isinstance(read, Telegram):
                place = NotedPlace(values["track"], values["position_m"], values["occurrence"])
                places.setdefault(read, deque()).append(place)
    return places
