"""A journey's events as lines of text, as rows of a table, and as data for JSON."""

from __future__ import annotations

from etcs_codec.formats.journey.reading import LogClock
from etcs_codec.onboard.events import metres
from etcs_codec.onboard.journey.records import JourneyEvent

FORMAT = 1
COLUMNS = ("train", "time", "time_s", "location_m", "event", "detail", "nid_bg", "clause")
Cell = str | float | None


def row_of(entry: JourneyEvent, clock: LogClock) -> tuple[Cell, ...]:
    """The cells under `COLUMNS`."""
    seconds = None if entry.time_s is None else round(entry.time_s, 3)
    place = None if entry.location_m is None else round(entry.location_m, 1)
    time = clock.text(entry.time_s, with_date=True)
    return entry.train or None, time, seconds, place, *entry[3:]


def entry_dict(entry: JourneyEvent, clock: LogClock) -> dict[str, Cell]:
    """An event for JSON. An unknown time or location is null; other empty cells are left out."""
    cells = zip(COLUMNS, row_of(entry, clock), strict=True)
    kept = {name: cell for name, cell in cells if cell is not None or name in COLUMNS[1:4]}
    return kept | {"format": FORMAT}


def entry_line(entry: JourneyEvent, clock: LogClock, *, with_train: bool) -> str:
    """An event in columns of a fixed width, for the text is written as the log is read."""
    time = f"{clock.text(entry.time_s) or '':<12}  " if clock.first is not None else ""
    place = "" if entry.location_m is None else metres(entry.location_m)
    train = f"{entry.train}: " if with_train and entry.kind != "start" else ""
    clause = f" [{entry.clause}]" if entry.clause else ""
    return f"{time}{place:>10}  {kind_words(entry.kind):<15}  {train}{entry.detail}{clause}"


def kind_words(kind: str) -> str:
    """An event's kind, for people."""
    return kind.replace("_", " ")
