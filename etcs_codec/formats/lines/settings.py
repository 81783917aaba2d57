"""The keys of the `line` sheet: identities, national values and rule parameters."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from etcs_codec.codec.numbers import converted, unit_named
from etcs_codec.errors import InputError
from etcs_codec.formats.lines import cells
from etcs_codec.formats.lines.cells import Cell, CellError
from etcs_codec.formats.lines.codes import words_for
from etcs_codec.formats.lines.columns import folded, lookalike, spellings
from etcs_codec.formats.lines.items import Known, value_in
from etcs_codec.formats.lines.sheets import FORMAT, KEYS
from etcs_codec.formats.lines.tables import Findings, FoundSheet
from etcs_codec.track.parameters import INFINITE, NATIONAL_VALUES, PARAMETERS, NumberSpec

_OTHER_NAMES = {
    "format": "formato",
    **{key: column.headings for key, column in KEYS.items()},
    "service_deceleration": "service decel,service brake deceleration,"
    "deceleración de servicio,deceleración servicio",
    "emergency_deceleration": "emergency decel,emergency brake deceleration,"
    "deceleración de emergencia,deceleración emergencia",
    "Q_NVSBTSMPERM": "Q_NVSRBKTRG",
}
_UNITS = {key: folded(quantity.unit) for key, quantity in (NATIONAL_VALUES | PARAMETERS).items()}
_KEYS = {
    word + unit: key
    for key in (*_OTHER_NAMES, *NATIONAL_VALUES, *PARAMETERS)
    for word in spellings(f"{key},{_OTHER_NAMES.get(key, '')}")
    for unit in (_UNITS.get(key, ""), "")
}
_ENDLESS = words_for("infinite", "infinity,inf,infinita")


def read_settings(table: FoundSheet, findings: Findings) -> tuple[dict[str, Any], dict[str, str]]:
    """The keywords that the sheet gives a `Line`, and the cell of each key's value."""
    keywords: dict[str, Any] = {"national_values": {}, "parameters": {}}
    places: dict[str, str] = {}
    for row in table.rows:
        key, cell = None, table.cell(row, "value")
        if table.cell(row, "key") != "" or cell != "":
            with findings.at(table.place(row, "key")):
                key = _key(table.cell(row, "key"))
        if key is None or cell == "":
            continue
        place = table.place(row, "value")
        if places.setdefault(key, place) != place:
            findings.refuse(place, f"{key} is given already, in {places[key]}")
            continue
        with findings.at(place):
            if key in NATIONAL_VALUES:
                _require_own_unit(table, row, NATIONAL_VALUES[key].unit)
                keywords["national_values"][key] = _quantity(cell, NATIONAL_VALUES[key])
            elif key in PARAMETERS:
                _require_own_unit(table, row, PARAMETERS[key].unit)
                keywords["parameters"][key] = _quantity(cell, PARAMETERS[key])
            elif key != "format":
                keywords[key] = value_in(cell, KEYS[key], Known())
    return keywords, places


def stated_format(table: FoundSheet) -> int | None:
    """The format that the sheet states. A later one is refused at once: nothing can be judged."""
    for row in table.rows:
        version = cells.shown(table.cell(row, "value")).replace(",", ".").removesuffix(".0")
        if version and _KEYS.get(folded(cells.shown(table.cell(row, "key")))) == "format":
            if version in map(str, range(1, FORMAT + 1)):
                return int(version)
            raise InputError(
                f"{table.place(row, 'value')}: the line is in format {version}, and this release "
                f"reads formats up to {FORMAT}; a later format needs a newer etcs-codec"
            )
    return None


def _key(cell: Cell) -> str:
    text = cells.text_in(cell)
    if folded(text) in _KEYS:
        return _KEYS[folded(text)]
    if not text:
        raise CellError("a key is needed")
    name, _, unit = text.replace("[", "(").partition("(")
    if unit and (key := _KEYS.get(folded(name))) and _UNITS.get(key):
        own = (NATIONAL_VALUES | PARAMETERS)[key].unit
        raise CellError(f"no such key as {text!r}; {key} is in {own}, so convert its value")
    close = lookalike(text, _KEYS)
    hint = f"did you mean {_KEYS[close]}?" if close else "put # before it to leave the row out"
    raise CellError(f"no such key as {text!r}; {hint}")


def _require_own_unit(table: FoundSheet, row: int, own: str) -> None:
    cells_of_row = table.grid.rows[row]
    for index in table.unit_columns:
        unit = cells.shown(cells_of_row[index]) if index < len(cells_of_row) else ""
        if unit_named(unit) and converted(Decimal(1), unit, own) != 1:
            read_in = f"is read in {own}: convert it" if own else "has no unit"
            raise CellError(f"this value is in {unit}, but {read_in}")


def _quantity(cell: Cell, quantity: NumberSpec) -> Decimal:
    text = cells.text_in(cell)
    if text == "∞" or folded(text) in _ENDLESS:
        return INFINITE
    return cells.number_in(cell, quantity.unit, lambda number: quantity.fault(number) is None)
