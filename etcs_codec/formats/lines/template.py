"""A workbook to fill in, which holds a small invented line that can be planned as it is."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import StrPath, replacing
from etcs_codec.formats.lines.cells import choices
from etcs_codec.formats.lines.columns import LineColumn, Sheet
from etcs_codec.formats.lines.sheets import FORMAT, ITEM_SHEETS, REQUIRED_SHEETS, SETTINGS, SHEETS
from etcs_codec.formats.lines.template_texts import INSTRUCTIONS, example, example_keys
from etcs_codec.formats.spreadsheet import (
    CENTRED,
    HEADING,
    INK,
    KM,
    LEFT,
    QUIET,
    TITLE,
    Book,
    Value,
    put,
    put_row,
)
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.planning import rule_set
from etcs_codec.track.line import Line, Values
from etcs_codec.track.line.columns import columns_of
from etcs_codec.track.parameters import NATIONAL_VALUES, PARAMETERS, NumberSpec

_FIRST_ROW = 3
_LAST_ROW = 5000
_OPTIONAL = {"bg_color": "#DCE4EF", "font_color": INK}
_TEXT = {"num_format": "@"}


def write_template(path: StrPath, *, lang: str = "en") -> None:
    """Write an .xlsx workbook to fill in. A different file of that name is never replaced."""
    target = Path(path)
    if target.suffix.lower() != ".xlsx":
        raise UsageError(f"{path}: the template is a workbook, so its name must end in .xlsx")
    say = wording(lang)
    book = Book(say("A line to plan"))
    _read_me(book, say)
    _settings(book, say)
    for sheet in ITEM_SHEETS:
        _items(book, sheet, say)
    data = book.finish()
    with replacing(target) as scratch:
        if target.is_file() and target.stat().st_size and target.read_bytes() != data:
            raise InputError(f"{path}: exists already, and may hold your work; choose another name")
        scratch.write_bytes(data)


def _read_me(book: Book, say: Wording) -> None:
    sheet = book.add_sheet(say.name("Read me"))
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 14)
    sheet.set_column(1, 1, 100)
    put(sheet, 0, 0, say("A line to plan"), book.format(TITLE))
    for row, text in enumerate(INSTRUCTIONS, start=2):
        put(sheet, row, 0, say(text))
    top = len(INSTRUCTIONS) + 3
    put_row(sheet, top, [say("Sheet"), say("What it holds")], book.format(HEADING))
    link = book.format({"font_color": "#0563C1", "underline": 1})
    for row, kind in enumerate(SHEETS, start=top + 1):
        name = say.name(kind.name)
        sheet.write_url(row, 0, f"internal:'{name}'!A1", link, name)
        put(sheet, row, 1, say(kind.purpose))


def _start(
    book: Book, kind: Sheet, headings: list[str], alignment: dict[str, Any], say: Wording
) -> Any:
    name = kind.name
    sheet = book.add_sheet(say.name(name))
    put(sheet, 0, 0, say.name(name).capitalize(), book.format(TITLE))
    put(sheet, 1, 0, say(kind.purpose), book.format(QUIET))
    sheet.set_row(0, 24)
    sheet.set_row(_FIRST_ROW - 1, 22)
    put_row(sheet, _FIRST_ROW - 1, list(map(say.name, headings)), book.format(HEADING, alignment))
    sheet.freeze_panes(_FIRST_ROW, 0)
    if name in REQUIRED_SHEETS:
        sheet.set_tab_color(INK)
    return sheet


def _items(book: Book, kind: Sheet, say: Wording) -> None:
    columns = [column for column in kind.columns if column.holds != "length"]
    sheet = _start(book, kind, [*(column.name for column in columns), "notes"], CENTRED, say)
    styles = [book.format(_style(column), CENTRED) for column in columns]
    for index, column in enumerate(columns):
        heading = say.name(column.name)
        # Excel allows a list 255 characters.
        listed = [say(code.replace("cant deficiency", "CD")) for code in choices(column)]
        width = max(len(text) + 4 for text in (heading, *listed))
        sheet.set_column(
            index, index, max(width, 18 if column.name == "name" else 14), styles[index]
        )
        if not column.required:
            put(sheet, _FIRST_ROW - 1, index, heading, book.format(HEADING, _OPTIONAL, CENTRED))
        hint = column.hint
        guidance: dict[str, Any] = {"validate": "any", "input_message": hint and say(hint)}
        if column.codes:
            # Only a warning: the reader knows more codes than the list shows.
            guidance |= {"validate": "list", "source": listed, "error_type": "warning"}
        if column.codes or hint:
            sheet.data_validation(_FIRST_ROW, index, _LAST_ROW, index, guidance)
    sheet.set_column(len(columns), len(columns), 24, book.format(QUIET, CENTRED))
    for row, values in enumerate(example(say).get(kind.name, ()), start=_FIRST_ROW):
        for index, value in enumerate(values):
            put(
                sheet, row, index, say(str(value)) if columns[index].codes else value, styles[index]
            )
        put(sheet, row, len(columns), say("example"), book.format(QUIET, CENTRED))


def _style(column: LineColumn) -> dict[str, Any]:
    """A column's cell format. Text keeps signal 1/3 from becoming a date, or `1,2` a number."""
    if column.holds == "km":
        return KM
    return {} if column.holds in ("number", "whole") else _TEXT


def _settings(book: Book, say: Wording) -> None:
    sheet = _start(
        book, SETTINGS, ["key", "value", "unit", "default", "allowed", "meaning"], LEFT, say
    )
    for index, width in enumerate((30, 22, 10, 14, 30, 76)):
        sheet.set_column(index, index, width)
    entry = {"bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9", **LEFT}
    defaults = rule_set("es")
    version = say("The version of these sheets; leave it as it is")
    texts = {name for name, _, column in columns_of(Line) if column.holds != "whole"}
    sections = {
        say("Identities"): [
            ("format", FORMAT, "", "", "", version),
            *_key_rows(say, of_packet_3=False),
        ],
        say("National values (packet 3)"): [
            *_quantity_rows(NATIONAL_VALUES, defaults.national_values, say),
            *_key_rows(say, of_packet_3=True),
        ],
        say("Rule parameters (the defaults are those of --rules es)"): _quantity_rows(
            PARAMETERS, defaults.parameters, say
        ),
    }
    row = _FIRST_ROW
    for title, rows in sections.items():
        put(sheet, row, 0, f"# {title}", book.format({"bold": True, "font_color": INK}))
        for values in rows:
            row += 1
            put_row(sheet, row, values, book.format(QUIET, LEFT))
            put(sheet, row, 0, values[0], book.format(LEFT))
            as_text = _TEXT if values[0] in texts else {}
            put(sheet, row, 1, values[1], book.format(entry, as_text))
        row += 2


def _key_rows(say: Wording, *, of_packet_3: bool) -> Iterator[tuple[Value, ...]]:
    """Each key of `Line`, with its value, unit, default, what is allowed, and its meaning."""
    for key, _, column in columns_of(Line):
        if (column.holds == "steps") == of_packet_3:
            allowed = _allowed(column.within, say) if column.within else ""
            yield key, example_keys(say).get(key), "", getattr(Line, key), allowed, say(column.hint)


def _allowed(quantity: NumberSpec, say: Wording) -> str:
    allowed = say("{least} to {most}", least=f"{quantity.least:.10g}", most=f"{quantity.most:.10g}")
    if quantity.step and quantity.step > 1:
        allowed += ", " + say("in steps of {step}", step=quantity.step)
    return allowed + (", " + say("or infinite") if quantity.endless else "")


def _quantity_rows(
    quantities: dict[str, NumberSpec], defaults: Values, say: Wording
) -> Iterator[tuple[Value, ...]]:
    for key, quantity in quantities.items():
        default = dict(defaults)[key]
        shown = default if default.is_finite() else say("infinite")
        yield key, None, say(quantity.unit), shown, _allowed(quantity, say), say(quantity.meaning)
