"""A journey as a workbook: its events, what each train held along the way, and the notes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from etcs_codec.formats.journey.reading import LogClock
from etcs_codec.formats.journey.rows import COLUMNS, Cell, row_of
from etcs_codec.formats.spreadsheet import HEADING, Book, put_row
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import JourneyEvent

_HELD = ("train", "location_m", "mode", "speed_limit_kmh", "authority_end_m", "svl_m")


def as_workbook(
    title: str,
    entries: Sequence[JourneyEvent],
    followers: Sequence[Follower],
    notes: Sequence[str],
    clock: LogClock,
) -> bytes:
    """The .xlsx file."""
    book = Book(title)

    def add(name: str, widths: dict[str, int], rows: Iterable[Sequence[Cell]]) -> None:
        sheet, count = book.add_sheet(name), 0
        put_row(sheet, 0, list(widths), book.format(HEADING))
        for count, row in enumerate(rows, 1):
            put_row(sheet, count, row)
        for column, width in enumerate(widths.values()):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(widths) - 1)

    widths = dict(zip(COLUMNS, (16, 30, 10, 13, 18, 90, 10, 20), strict=True))
    add("events", widths, (row_of(entry, clock) for entry in entries))
    held = (
        (each.name, round(sample.location_m, 1), *sample[1:])
        for each in followers
        for sample in each.samples
    )
    add("held", dict.fromkeys(_HELD, 18), held)
    speeds = [(each.name, round(at, 1), kmh) for each in followers for at, kmh in each.speeds]
    if speeds:
        add("recorded speed", dict.fromkeys(("train", "location_m", "speed_kmh"), 18), speeds)
    add("notes", {"note": 200}, ([note] for note in notes))
    return book.finish()
