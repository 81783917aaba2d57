"""Reading a delivery, with every fault at once."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from bitstring import Bits

from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.recognition import is_padding, user_bits_if_shaped
from etcs_codec.codec import Telegram, decode
from etcs_codec.deliveries.labels import CaseColumns, RowAspect
from etcs_codec.deliveries.laying import Delivery, RowError, lay
from etcs_codec.deliveries.rows import DeliveryRow
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.formats.deliveries.sheets import (
    ASPECT_NAMES,
    ASPECTS,
    DELIVERY,
    PLAN_TELEGRAMS,
    columns_in,
    grids_of,
    is_named,
    sheet_of,
    with_plain_via,
)
from etcs_codec.formats.files import StrPath
from etcs_codec.formats.lines.cells import CellError, shown
from etcs_codec.formats.lines.columns import folded
from etcs_codec.formats.lines.grids import Grid
from etcs_codec.formats.lines.headings import found_sheet
from etcs_codec.formats.lines.items import Known, read_items
from etcs_codec.formats.lines.tables import Findings, FoundSheet
from etcs_codec.language.definitions import Definitions
from etcs_codec.planning import RuleSet
from etcs_codec.track.line import Line

_MOST_FAULTS_SHOWN = 50
_MOST_IN_HEADER = {"nid_bg": 16383, "n_pig": 7}
_IDENTITY = ("nid_c", *_MOST_IN_HEADER)
_BLANKS = ("-", "–", "—")
# proceed to S2 (km 3.750, track 2) via P1, P2 #2
_CASE_NAME = re.compile(
    r"(?P<aspect>.+?)(?: (?:to|hasta) (?P<end>.+) \((?:km|PK) (?P<km>.+?), (?:track|vía)"
    r" (?P<track>.+?)\)(?: (?:via|por) (?P<via>.+?))?)?(?: (?:#|n\.º )[0-9]+)?"
)
_ON_THE_WAY_BACK = re.compile(" (?:on the way back|a la vuelta)$")


@dataclass(frozen=True)
class DeliveryTable:
    """The rows of a delivery, and the sheet that they stand in."""

    rows: list[DeliveryRow]
    sheet: FoundSheet

    def laid_on(self, line: Line, rules: RuleSet, level: int | None = None) -> Delivery:
        """The delivery on a line.

        Raises `InputError`, naming each cell that has no meaning there.
        """
        try:
            return lay(self.rows, line, rules, level)
        except RowError as error:
            places = {"via": "points"}
            raise _refusal(
                [
                    f"{self.sheet.place(row.number - 1, places.get(column, column))}: {cause}"
                    for row, column, cause in error.args
                ]
            ) from None


def read_table(
    path: StrPath,
    line: Line | None,
    *,
    warn: Callable[[str], object],
    encoding: str | None = None,
    definitions: Definitions | None = None,
) -> DeliveryTable:
    """The delivery in a workbook or a CSV file. Raises `InputError` with every fault.

    The `line` settles the spelling of names, and km that could be read two ways. Without it, the
    table can only be compared, and an aspect needs no translation.
    """
    findings, grids = Findings(), grids_of(path, encoding)
    grid = with_plain_via(_delivery_grid(grids, path, findings))
    aspects = _aspect_names([each for each in grids if is_named(each, ASPECT_NAMES)], findings)
    rows = []
    if sheet := found_sheet(sheet_of(grid), grid, findings):
        reader = _RowReader(sheet, line, aspects, definitions, findings)
        if not columns_in(grid):
            findings.refuse(grid.label, "there is no heading hex")
        else:
            items = read_items(sheet, known_of(line), findings)
            found = map(reader.row, items.rows, items.records)
            rows = [row for row in found if row]
            _warn_of_repeats(rows, sheet, findings)
    for message in findings.warnings:
        warn(message)
    if findings.faults:
        raise _refusal([f"{at}: {causes[0]}" for at, causes in findings.faults.items()])
    if not sheet or not rows:
        raise InputError(f"{path}: the delivery has no telegrams")
    return DeliveryTable(rows, sheet)


def _warn_of_repeats(rows: list[DeliveryRow], sheet: FoundSheet, findings: Findings) -> None:
    firsts: dict[object, DeliveryRow] = {}
    repeats = []
    for row in rows:
        key = row.track, row.position_m, row.occurrence, row.order
        if (first := firsts.setdefault(key, row)) is not row:
            repeats.append((row, first))
    if repeats and sheet.sheet is not PLAN_TELEGRAMS:
        row, first = repeats[0]
        more = f" ({len(repeats):,} like this in all)" * (len(repeats) > 1)
        cause = f"this row repeats row {first.number}, and counts once{more}"
        findings.warn(sheet.place(row.number - 1, "km"), cause)


def _refusal(faults: list[str]) -> InputError:
    if (more := len(faults) - _MOST_FAULTS_SHOWN) > 0:
        faults[_MOST_FAULTS_SHOWN:] = [f"and {more:,} more faults"]
    return InputError(*faults)


def _delivery_grid(grids: list[Grid], path: StrPath, findings: Findings) -> Grid:
    """The one sheet that holds telegrams. A plan's workbook repeats some on another."""
    others = [grid for grid in grids if not is_named(grid, ASPECT_NAMES)] or grids
    tables = [grid for grid in others if grid.fault or columns_in(grid)]
    named = [grid for grid in tables if is_named(grid, DELIVERY)]
    if named and sheet_of(named[0]) is PLAN_TELEGRAMS:
        return named[0]
    if len(tables) > 1:
        names = ", ".join(grid.name for grid in tables)
        advice = "join them, or put # before the names of those to leave out"
        raise InputError(f"{path}: a delivery is one sheet, and {names} hold telegrams; {advice}")
    if not tables and len(others) != 1:
        raise InputError(f"{path}: no sheet has the headings track, km and hex")
    chosen = (tables or others)[0]
    for grid in others:
        if grid is not chosen and any(shown(cell) for row in grid.rows for cell in row):
            findings.warn(grid.label, "has no heading hex, so it is not read")
    return chosen


def _aspect_names(grids: list[Grid], findings: Findings) -> dict[str, RowAspect]:
    """The aspects by the supplier's names, without case. Signs count: R+ may differ from R."""
    names: dict[str, RowAspect] = {}
    for grid in grids:
        if sheet := found_sheet(ASPECT_NAMES, grid, findings):
            items = read_items(sheet, Known(), findings)
            for row, values in zip(items.rows, items.records, strict=True):
                name, aspect = values["name"], values["aspect"]
                if names.setdefault(name.casefold(), aspect) != aspect:
                    findings.refuse(sheet.place(row, "name"), f"{name} has another aspect above")
    return names


def known_of(line: Line | None) -> Known:
    """The names and the extent by which the cells of a table are read."""
    known = Known()
    if line:
        known.extent = line.extent_m
        for sheet in ("tracks", "points", "signals"):
            known.names[sheet] = {each.name for each in getattr(line, sheet)}
    return known


class _RowReader:
    """Makes a `DeliveryRow` of the values in its cells."""

    def __init__(
        self,
        sheet: FoundSheet,
        line: Line | None,
        aspects: dict[str, RowAspect],
        definitions: Definitions | None,
        findings: Findings,
    ) -> None:
        self._sheet, self._line, self._aspects = sheet, line, aspects
        self._definitions, self._findings = definitions, findings
        self._signals = {signal.name for signal in line.signals} if line else set()
        self._read = cache(partial(user_bits_of, definitions=definitions))

    def row(self, index: int, values: dict[str, Any]) -> DeliveryRow | None:
        """The row with these values; None if it has a fault."""
        sheet, findings = self._sheet, self._findings
        if any(sheet.place(index, column) in findings.faults for column in sheet.columns):
            return None
        values = {name: value for name, value in values.items() if value not in _BLANKS}
        label = content = None
        with findings.at(sheet.place(index, "aspect" if "aspect" in sheet.columns else "case")):
            label = self._label(values)
        with findings.at(sheet.place(index, "hex" if "hex" in sheet.columns else "shaped")):
            content = self._content(index, values)
        for name, most in _MOST_IN_HEADER.items():
            if not 0 <= values.get(name, 0) <= most:
                findings.refuse(sheet.place(index, name), f"{name} is from 0 to {most}")
        if not label or not content or "position_m" not in values or "track" not in values:
            return None
        return DeliveryRow(
            number=index + 1,
            track=values["track"],
            position_m=values["position_m"],
            occurrence=values["occurrence"],
            label=label[0],
            word=label[1],
            signal=values.get("signal", ""),
            **content,
        )

    def _label(self, values: dict[str, Any]) -> tuple[CaseColumns, str]:
        """A row's case label, and the supplier's own word for the aspect, if it is one."""
        if "aspect" not in self._sheet.columns and "case" in values:
            values = values | self._from_case_name(values["case"])
        word = values.get("aspect", "fixed")
        aspect = self._aspects.get(word.casefold())
        if aspect is None and re.fullmatch(r"[\w ]+", word) and folded(word) in ASPECTS:
            aspect = word = ASPECTS[folded(word)]
        if aspect is None and self._line:
            known = ", ".join(dict.fromkeys(ASPECTS.values()))
            raise CellError(f"{word!r} is not one of {known}; an aspects sheet can translate it")
        if aspect in ("fixed", "default", "stop") and self._line:
            return CaseColumns(aspect), word
        via = tuple(name for name in values.get("points", ()) if name not in _BLANKS)
        return CaseColumns(aspect or "proceed", values.get("to_signal", ""), via), word

    def _from_case_name(self, name: str) -> dict[str, Any]:
        """The columns that a case's name implies, since a plan.xlsx may have only that."""
        if not (found := _CASE_NAME.fullmatch(name)):
            return {"aspect": name}
        to_signal = found["track"] or ""
        if found["end"] in self._signals or (found["end"] and not self._line):
            to_signal = f"{found['end']}@{found['km']}@{found['track']}"
        via = [_ON_THE_WAY_BACK.sub("", each) for each in (found["via"] or "").split(", ")]
        return {"aspect": found["aspect"], "to_signal": to_signal, "points": filter(None, via)}

    def _content(self, index: int, values: dict[str, Any]) -> dict[str, Any]:
        """The telegram, and the identity of its balise."""
        given = [values[name] for name in ("hex", "shaped") if name in values]
        if self._sheet.sheet is PLAN_TELEGRAMS:  # It says so where a telegram is too long to shape.
            given = [digits for digits in given if " " not in digits]
        if not given:
            raise CellError("hex is empty")
        (digits, read, is_plain), *others = map(self._read, given)
        if any(other[1] != read for other in others):
            raise CellError("the shaped bits of this row carry another telegram")
        if not is_plain:
            cause = "the bits after packet 255 are not plain padding, and were not read"
            self._findings.warn(self._sheet.place(index, "hex"), cause)
        telegram = read if isinstance(read, Telegram) and not read.header.Q_MEDIA else None
        header: dict[str, Any] = {}
        if telegram:
            header = {name: getattr(telegram.header, name.upper()) for name in _IDENTITY}
        elif isinstance(read, DecodeError):
            header = {field.name.lower(): field.raw for field in reversed(read.partial)}
        header |= values
        if not header.keys() >= _MOST_IN_HEADER.keys():
            cause = "it is a loop's" if isinstance(read, Telegram) else str(read)
            raise CellError(f"not the telegram of a balise: {cause}")
        identity = {name: header.get(name) for name in _IDENTITY}
        return {"hex": digits, "telegram": telegram, **identity}


def user_bits_of(
    digits: str, definitions: Definitions | None
) -> tuple[str, Telegram | DecodeError, bool]:
    """The user bits in plain or shaped hex, their telegram, and whether only padding follows."""
    value, length = int(digits, 16), 4 * len(digits)
    try:
        user_bits = user_bits_if_shaped(value, length, None, definitions)
    except AirGapError as error:
        raise CellError(f"these shaped bits are damaged: {error}") from None
    value, length = user_bits or (value, length)
    bits = Bits(u=value, length=length)
    try:
        telegram = decode(bits, definitions=definitions)
    except DecodeError as error:
        return bits.to_bytes().hex(), error.with_traceback(None), True
    return telegram.hex(), telegram, is_padding(bits[telegram.bit_length :].bin)
