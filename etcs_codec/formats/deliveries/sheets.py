"""The sheets of a delivery and their columns, and finding them in a file."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import get_args

from etcs_codec.deliveries.labels import RowAspect
from etcs_codec.errors import InputError
from etcs_codec.formats.files import HeldFile, StrPath, read_bytes
from etcs_codec.formats.lines.cells import SPREADSHEET_ERROR, Cell, CellError, shown, text_in
from etcs_codec.formats.lines.columns import LineColumn, Sheet, folded, spellings
from etcs_codec.formats.lines.csv_files import TEXT_ENDINGS, csv_grid
from etcs_codec.formats.lines.grids import MOST_BYTES, WORKBOOK_MARKS, Grid
from etcs_codec.formats.lines.headings import heading_row
from etcs_codec.formats.lines.sheets import SHEET_NAMES
from etcs_codec.formats.wording.catalogue import wordings

_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods")
_MOST_DIGITS = 256
_OTHER_WORDS = {
    "fixed": "fijo,fija",
    "default": "por defecto,defecto",
    "stop": "parada",
    "proceed": "vía libre",
    "on sight": "marcha a la vista,OS",
    "shunting": "shunt,maniobra,maniobras,SH",
}
ASPECTS: dict[str, RowAspect] = {
    word: aspect
    for aspect in get_args(RowAspect)
    for word in (*spellings(_OTHER_WORDS[aspect]), *(folded(say(aspect)) for say in wordings()))
}
"""The aspects by their folded names, in every language."""


def _digits_in(cell: Cell) -> str:
    if not isinstance(cell, str):
        raise CellError("the spreadsheet made this hex a number; format it as text and retype it")
    if SPREADSHEET_ERROR.fullmatch(shown(cell)):
        text_in(cell)
    digits = re.sub(r"\b0[xX]|_x000D_|[\s:'-]", "", shown(cell))
    if stray := re.search("[^0-9A-Fa-f]", digits):
        raise CellError(f"{stray[0]!r}, digit {stray.start() + 1}, is not a hex digit")
    if not 0 < len(digits) <= _MOST_DIGITS:
        raise CellError(f"{len(digits):,} digits are no telegram: a balise sends {_MOST_DIGITS}")
    return digits.lower()


def _of_the_line(sheet: str, name: str, *, required: bool = True) -> LineColumn:
    column = next(each for each in SHEET_NAMES[sheet].columns if each.name == name)
    return replace(column, required=required)


DELIVERY = Sheet(
    "delivery",
    "entrega,telegrams,telegramas",
    (
        _of_the_line("groups", "track"),
        _of_the_line("groups", "km"),
        LineColumn(
            "hex",
            "text",
            "hexadecimal,telegram,telegrama,telegram hex,telegrama hex,user bits,bits de usuario",
            required=False,
            read=_digits_in,
        ),
        LineColumn("shaped", "text", "shaped bits,codificado", required=False, read=_digits_in),
        _of_the_line("groups", "nid_bg", required=False),
        LineColumn("n_pig", "whole", "posición en el grupo", required=False),
        LineColumn("aspect", "text", "aspecto,indicación", required=False),
        LineColumn(
            "to_signal",
            "signal",
            "to,hasta,destino,hasta señal,hasta la señal,señal fin,señal destino,señal de destino",
            required=False,
        ),
        # Folded, `via` is also the Spanish for a track: `with_plain_via` tells them apart.
        LineColumn(
            "points",
            "points",
            "over points,por,desvíos,agujas,por desvíos,por agujas",
            required=False,
        ),
        _of_the_line("groups", "signal", required=False),
    ),
)
ASPECT_NAMES = Sheet(
    "aspects",
    "aspectos,indicaciones",
    (
        LineColumn("name", "text", "nombre,denominación"),
        LineColumn("aspect", "code", "aspecto,indicación", codes=ASPECTS),
    ),
)
_VIEWS_OF_A_PLAN = ("Role", "Axis", "Kind", "Extra", "Duplicate of", "Packets", "Bits", "Occupancy")
PLAN_TELEGRAMS = replace(
    DELIVERY,
    columns=(
        *(column for column in DELIVERY.columns if column.name != "shaped"),
        *(
            LineColumn(
                name.lower(), "text", ",".join(say(name) for say in wordings()), False, read=shown
            )
            for name in (*_VIEWS_OF_A_PLAN, "Mode", "Case", "Shaped")
        ),
    ),
)
"""The Telegrams sheet of plan.xlsx. Of its further columns, only `case` and `shaped` are read."""


def sheet_of(grid: Grid) -> Sheet:
    """How a grid of telegrams is read."""
    is_a_plans = {"case", "occupancy"} <= heading_row(PLAN_TELEGRAMS, grid)[1]
    return PLAN_TELEGRAMS if is_a_plans else DELIVERY


def with_plain_via(grid: Grid) -> Grid:
    """The grid with the heading `via` as `points`, where another column is the track's."""
    top = heading_row(DELIVERY, grid)[0]
    titles = list(grid.rows[top]) if grid.rows else []
    tracks = [
        index
        for index, title in enumerate(titles)
        if (heading := DELIVERY.heading(shown(title))) and heading.column.name == "track"
    ]
    vias = [index for index in tracks if shown(titles[index]).lower() == "via"]
    if len(tracks) < 2 or not vias:
        return grid
    plain = [*titles[: vias[-1]], "points", *titles[vias[-1] + 1 :]]
    return replace(grid, rows=[plain if list(row) == titles else row for row in grid.rows])


def is_named(grid: Grid, sheet: Sheet) -> bool:
    """Whether a grid has one of a sheet's names."""
    return folded(grid.name) in (sheet.name, *spellings(sheet.other_names))


def columns_in(grid: Grid) -> set[str]:
    """The columns of a delivery that a grid has; none unless it has one of telegrams."""
    columns = heading_row(DELIVERY, grid)[1]
    return columns if columns & {"hex", "shaped"} else set()


def grids_of(source: StrPath, encoding: str | None) -> list[Grid]:
    """A workbook's sheets, or a CSV file and the aspects that lie beside it."""
    path, is_held = Path(source), isinstance(source, HeldFile)
    if not is_held and path.is_dir():
        raise InputError(f"{path}: a delivery is one workbook or CSV file, and this is a folder")
    data = read_bytes(source, limit=MOST_BYTES)
    if data.startswith(WORKBOOK_MARKS):
        from etcs_codec.formats.lines.workbook import workbook_grids

        return workbook_grids(path, data)
    files = [source] if is_held else [source, *aspect_files(path)]
    return [csv_grid(file, encoding, (DELIVERY, ASPECT_NAMES)) for file in files]


def aspect_files(path: Path) -> list[Path]:
    """The files beside a delivery that are named as the `aspects` sheet."""
    try:
        files = sorted(path.parent.iterdir())
    except OSError:
        return []
    named = (file for file in files if is_named(Grid(file.stem, ""), ASPECT_NAMES))
    return [file for file in named if file.suffix.lower() in TEXT_ENDINGS and file != path]


def delivery_columns(argument: str, encoding: str | None) -> set[str]:
    """The delivery's columns that a command's input has, if it is a table of telegrams at all."""
    path = Path(argument)
    if path.suffix.lower() not in (*TEXT_ENDINGS, *_WORKBOOK_ENDINGS) or not os.path.isfile(path):
        return set()
    try:
        return max(map(columns_in, grids_of(path, encoding)), key=len, default=set())
    except (InputError, UnicodeError):
        return set()
