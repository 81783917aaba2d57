"""From records straight to the text that `tree` makes of their fields."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache, lru_cache, partial
from typing import Any

from etcs_codec.codec.compiled.fields import FIELDS
from etcs_codec.codec.compiled.source import Memo, joined
from etcs_codec.codec.compiled.visitor import (
    LISTED_BITS,
    RawWording,
    Visit,
    VisitedField,
    Visitor,
    texts,
    written,
)
from etcs_codec.codec.field import Field
from etcs_codec.codec.meanings import measure_text, ordinary_of
from etcs_codec.codec.storage import Record
from etcs_codec.codec.tree import RAW_WIDTH, FieldLine, Heading, before_value, from_value, tree
from etcs_codec.language.layout import Layout, Repeat, Slot, When, walk
from etcs_codec.language.variable import Variable

Escape = Callable[[str], str]


def tree_of(records: Iterable[Record], escape: Escape = str) -> list[str]:
    """For each record, its lines with their newlines. All text passes `escape`."""
    return written(records, _trees(escape))


class _Tree(Visitor):
    def __init__(self, cls: type[Record], escape: Escape) -> None:
        self._escape = escape
        super().__init__(cls)

    def _open(self) -> None:
        layout = self._layout
        title = "" if layout.kind == "header" else f": {layout.title}".rstrip()
        ending = self._constant(f"{self._escape(title)}\n")
        self._emit(f"add({joined([*self._label, ending])})")

    def _open_entry(self, repeat: Repeat, index: str, depth: int) -> None:
        lines = texts(lambda at: f"{Heading(f'{repeat.key}[{at}]', depth)}\n")
        self._emit(f"add({self._constant(lines)}[{index}])")

    def _add(self, places: list[VisitedField]) -> None:
        parts: list[str] = []
        for place, offset in zip(places, self._offset_texts(places, _offset_text), strict=True):
            name = "  " * place.depth + place.variable.name
            if place.opens:
                table = partial(_number_lines, place.variable, self._is_unknown)
            else:
                table = partial(_lines, place.variable, name, self._escape)
            line = self._looked_up(place, table)
            if place.variable.bits > LISTED_BITS and not place.variable.signed:
                line = self._spelled_out(place, name, line, f"t{len(parts)}")
            parts += [offset, line]
        self._emit(f"add({joined(parts)})")

    def _spelled_out(self, place: VisitedField, name: str, looked_up: str, local: str) -> str:
        """The source of a wide field's line. Most such values are new, and read as they stand."""
        variable, raw, tests = place.variable, place.raw, []
        if place.scale:
            steps = place.scale.variable
            metre = next((n for n in range(1 << steps.bits) if steps.measure(n) == 1), -1)
            tests.append(f"{self._name(place.scale)} == {metre:d}")
        stop, times, by, unit = ordinary_of(variable, Decimal(1) if place.scale else None)
        if place.opens or times != by or len(str(stop)) > RAW_WIDTH:
            return looked_up
        before = before_value(variable.bits, name)
        padded = self._constant([before + " " * (RAW_WIDTH - n) for n in range(RAW_WIDTH + 1)])
        meaning = [self._constant("  "), "d"] if unit else []
        ending = self._constant(self._escape(f" {unit}".rstrip()) + "\n")
        with self._block(f"if {' and '.join([*tests, f'0 <= {raw} < {stop:d}'])}:"):
            self._emit(f"d = str({raw})")
            self._emit(f"{local} = {joined([f'{padded}[len(d)]', 'd', *meaning, ending])}")
        with self._block("else:"):
            self._emit(f"{local} = {looked_up}")
        return local

    def _add_opaque(self, field: str) -> None:
        self._emit(f"add({self._constant(_opaque_line)}({field}))")

    def _entries(self, cls: type[Record], repeat: Repeat, holder: str, depth: int) -> None:
        if not repeat.is_text:
            super()._entries(cls, repeat, holder, depth)
            return
        text, name = self._name(repeat), "  " * depth + repeat.item.variable.name
        line = self._constant(partial(_text_line, name))
        self._emit(f"add({line}({text}, p))", f"p += 8 * len({text})")


@lru_cache(4096)
def _offset_text(offset: int, width: int) -> str:
    return f"{offset:6}"


@cache
def _lines(variable: Variable, name: str, escape: Escape, scale: Decimal | None) -> RawWording:
    before = before_value(variable.bits, name)
    stop, times, by, unit = ordinary_of(variable, scale)
    ending = escape(f" {unit}".rstrip()) + "\n"

    def line(raw: int) -> str:
        if not 0 <= raw < stop:
            meaning = "SPARE" if variable.is_spare(raw) else variable.meaning(raw, scale)
            return f"{before}{escape(from_value(raw, meaning))}\n"
        digits = f"{raw}"
        if not unit:
            return f"{before}{digits.rjust(RAW_WIDTH)}\n"
        value = digits if times == by else measure_text(raw * times, by)
        return f"{before}{digits.rjust(RAW_WIDTH)}  {value}{ending}"

    return line


@cache
def _number_lines(variable: Variable, unknown: bool, scale: Decimal | None) -> RawWording:
    def line(raw: int) -> str:
        remark = "SPARE" if unknown or variable.is_spare(raw) else ""
        return f"{before_value(variable.bits, variable.name)}{from_value(raw, remark)}\n"

    return line


def _text_line(name: str, text: str, offset: int) -> str:
    return f"{FieldLine(offset, 8 * len(text), name, '', repr(text))}\n"


def _opaque_line(field: Field) -> str:
    return f"{tree([field])}\n"


def _is_usual(layout: Layout) -> bool:
    """Whether a layout has a title, and no line that depends on the fields around it.

    Such are a character outside a counted text, and the heading of an entry that may be empty.
    """
    nodes = list(walk(layout.body))
    lists = [node for node in nodes if isinstance(node, Repeat)]
    characters = {node for node in nodes if isinstance(node, Slot | Repeat) and _is_character(node)}
    return (
        bool(layout.title)
        and characters <= {each.item for each in lists if each.is_text and not each.fewest}
        and not any(isinstance(each.body[0], When) for each in lists)
    )


def _is_character(node: Slot | Repeat) -> bool:
    variable = node.variable if isinstance(node, Slot) else node.counter
    return variable is not None and variable.form == "text"


@cache
def _trees(escape: Escape) -> Memo[type[Record], Visit]:
    def visit_for(cls: type[Record]) -> Any:
        def by_fields(values: Any, start: int, add: Callable[[str], None], given: None) -> int:
            fields: list[Field] = []
            end = FIELDS[cls](values, start, fields.append, None)
            add(f"{escape(tree(fields))}\n")
            return end

        return _Tree(cls, escape).compile() if _is_usual(cls._layout) else by_fields

    return Memo(visit_for)
