"""The sheets of a line as they are read and written, from the declarations in `track.line`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from etcs_codec.formats.lines.codes import codes_for
from etcs_codec.formats.lines.columns import LineColumn, Sheet, folded, in_every_language, spellings
from etcs_codec.track.line import Line
from etcs_codec.track.line.columns import columns_of, sheets_of

FORMAT = 3
"""The version of these sheets. The key `format` of the `line` sheet may state it."""

_LENGTH = LineColumn("length_m", "length", "length,longitud", False, "m,metres,metros")


def line_columns(record: type) -> Iterator[LineColumn]:
    """The columns that a record declares. A number may be headed without its name's unit."""
    for name, _, column in columns_of(record):
        assert column.holds
        own = f"{name},{re.sub('_(m|kmh|s)$', '', name)}," if column.units else ""
        yield LineColumn(
            name,
            column.holds,
            ("" if column.holds == "km" else own) + column.headings,
            bool(column.required),
            column.units,
            codes_for(column.choices),
            column.hint,
            column.step_unit,
        )
        if column.by_length:
            yield _LENGTH


SETTINGS = Sheet(
    "line",
    "línea,settings,parameters,parámetros,datos generales",
    (
        LineColumn("key", "text", "parameter,setting,clave,parámetro,campo"),
        LineColumn("value", "text", "valor"),
    ),
    purpose="Identities, national values and rule parameters. An empty value keeps its default.",
)
KEYS = {column.name: column for column in line_columns(Line)}
"""The keys of the `line` sheet that are fields of `Line`."""
ITEM_SHEETS = tuple(
    Sheet(name, sheet.other_names, tuple(line_columns(record)), record, sheet.since, sheet.purpose)
    for name, record, sheet in sheets_of(Line)
)
SHEETS = (SETTINGS, *ITEM_SHEETS)
REQUIRED_SHEETS = ("tracks", "signals")
SHEET_NAMES = {
    word: sheet
    for sheet in SHEETS
    for word in (*in_every_language(sheet.name), *spellings(sheet.other_names))
}


def sheets_named_in(name: str) -> list[Sheet]:
    """The sheets that a name such as `03 Señales` may mean, the likeliest first."""
    words = (name, *reversed(re.split(r"[\s_.()\d-]+", name)))
    return [SHEET_NAMES[folded(word)] for word in words if folded(word) in SHEET_NAMES]
