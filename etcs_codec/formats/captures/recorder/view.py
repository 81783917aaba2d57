"""A juridical recorder's message, as `etcs decode` shows it."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec.tree import raw_text
from etcs_codec.formats.captures.recorder.message import RecorderMessage
from etcs_codec.formats.plain import printable

_NAME_WIDTH = 22


def record_text(record: RecorderMessage, form: str, place: str = "") -> str:
    """Whole lines for the `summary` and `text` views. The others show only what it carries."""
    if form not in ("summary", "text"):
        return ""
    lines = [f"{place}: " * bool(place) + record_summary(record)]
    if form == "text":
        lines += _field_lines(record)
    return "".join(f"{printable(line)}\n" for line in lines)


def record_summary(record: RecorderMessage) -> str:
    """One line: what was recorded, when, and the train's state then."""
    parts: list[str | None] = [f"recorder message {record.number} ({record.title})"]
    parts += [record.peer, record.faulty_group, record.error]
    if record.brake:
        parts.append("commanded" if record.brake[1] else "not commanded")
    if record.time is not None:
        parts.append(record.time.isoformat(timespec="milliseconds"))
    if record.speed_kmh is not None:
        parts.append(f"{record.speed_kmh} km/h")
    parts += [record.mode, record.level and f"level {record.level}"]
    if (group := record.reference_group) and record.distance_m is not None:
        side = " on its reverse side" * (record.nominal_side is False)
        parts.append(f"{record.distance_m:g} m from group {group[0]}/{group[1]}{side}")
    return ", ".join(filter(None, parts))


def _field_lines(record: RecorderMessage) -> Iterator[str]:
    has_shown_driver = False
    for field in record.fields:
        value, width = f"{raw_text(field)}  {field.meaning}".rstrip(), field.width
        if field.name == "DRIVER_ID":
            if has_shown_driver:
                continue
            has_shown_driver, value, width = True, repr(record.driver), 2 * width
        yield f"{field.offset:5} {width:4}  {field.name:{_NAME_WIDTH}}{value}"
