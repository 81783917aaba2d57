"""A telegram as CSV, a row a field."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from functools import cache, lru_cache, partial

from etcs_codec.codec import Field
from etcs_codec.codec.compiled.source import joined
from etcs_codec.codec.compiled.visitor import RawWording, VisitedField, Visitor, visits, written
from etcs_codec.codec.meanings import measure_text, ordinary_of
from etcs_codec.codec.storage import Record
from etcs_codec.codec.tree import raw_text
from etcs_codec.formats.plain import csv_text
from etcs_codec.language.variable import Value, Variable

CSV_HEADINGS = "source,line,telegram,offset,width,path,name,raw,value,unit,meaning"
STAMP_HEADINGS = "time,location_m,log_source,"
"""The headings of the time, location and source, which come first. `source` is the file."""


def rows_of(
    records: Iterable[Record], source: str, line: int | None, count: int, first: str = ""
) -> str:
    return "".join(rows_by_record(records, source, line, count, first))


def rows_by_record(
    records: Iterable[Record], source: str, line: int | None, count: int, first: str = ""
) -> list[str]:
    """The rows of the `count`th telegram, under `CSV_HEADINGS`, each with its newline."""
    start = f"{first}{_repeated_cell(source)},{'' if line is None else line},{count},"
    return written(records, _ROWS, start)


class _Rows(Visitor):
    """The source of CSV rows. A path has a comma and no quotes, so it is simply quoted."""

    needs_paths = True

    def _add(self, places: list[VisitedField]) -> None:
        parts = []
        for place, extent in zip(places, self._offset_texts(places, _extent), strict=True):
            title = self._layout.title if place.opens else ""
            ends = self._looked_up(place, partial(_row_ends, place.variable, place.key, title))
            parts += ["given", extent, place.holder, ends]
        self._emit(f"add({joined(parts)})")

    def _add_opaque(self, field: str) -> None:
        self._emit(f"add(given + {self._constant(_opaque_row)}({field}))")


@lru_cache(4096)
def _extent(offset: int, width: int) -> str:
    return f'{offset},{width},"'


@cache
def _row_ends(variable: Variable, key: str, title: str, scale: Decimal | None) -> RawWording:
    """A row from the last step of its path on."""
    start, unit_cell = f'{key}",{variable.name},', cell(variable.unit)
    stop, times, by, unit = ordinary_of(variable, scale)
    if title or unit != unit_cell:
        stop = 0

    def end(raw: int) -> str:
        if not 0 <= raw < stop:
            value, meaning = variable.value(raw, scale), title or variable.meaning(raw, scale)
            return f"{start}{raw},{cell(value)},{unit_cell},{cell(meaning)}\n"
        digits = f"{raw}"
        if not unit:
            return f"{start}{digits},{digits},,\n"
        measure = digits if times == by else measure_text(raw * times, by)
        return f"{start}{digits},{measure},{unit},{measure} {unit}\n"

    return end


def _opaque_row(field: Field) -> str:
    cells = f"{raw_text(field)},{field.value},{cell(field.unit)},{field.meaning}"
    return f'{field.offset},{field.width},"{field.path}",{field.name},{cells}\n'


def cell(value: Value) -> str:
    """A value as a cell that no spreadsheet takes for a formula."""
    if isinstance(value, tuple):
        value = ", ".join(map(str, value))
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if not (value.isprintable() and (not value or value[0].isalnum())):
        value = csv_text(value)
    if "," in value or '"' in value or "\n" in value:
        return '"' + value.replace('"', '""') + '"'
    return value


_repeated_cell = lru_cache(8)(cell)
_ROWS = visits(_Rows)
