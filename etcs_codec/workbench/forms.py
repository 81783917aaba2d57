"""The form of one header or packet: its layout, walked with the values of a draft."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from etcs_codec.codec.building import check_count
from etcs_codec.codec.values import payload_of
from etcs_codec.errors import UsageError
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Layout, Node, Repeat, Rest, Slot, When, walk
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import version_code
from etcs_codec.workbench.drafts import described, expect, key_of, scale_of
from etcs_codec.workbench.typed import (
    Typed,
    control_for,
    raw_from,
    text_from,
    typed_for,
    value_text,
    words_for,
)

DraftPath = tuple[str | int, ...]
"""The keys and indices that lead from a part's `values` to a field or a list."""

_NOMINAL = 1


@dataclass
class FieldRow:
    """A field in the form. With no `path` it is computed. `was` is its original value, if other."""

    name: str
    at: int
    width: int
    path: DraftPath | None = None
    raw: str = ""
    value: str = ""
    has_raw: bool = True
    spare: bool = False
    note: str = ""
    error: str = ""
    was: str | None = None
    control: str = ""


@dataclass
class ListRow:
    name: str
    path: DraftPath
    entry: str
    least: int
    most: int
    entries: list[list[FieldRow | ListRow]] = field(default_factory=list)
    counter: FieldRow | None = None


Row = FieldRow | ListRow


class EditForm:
    """Gives each value that `values` lack its starting value, in place.

    A value that a condition leaves out stays in the draft, for when the condition holds again.
    `raws` are the part as telegram JSON has it, and `keywords` as a person would write it.
    """

    def __init__(self, known: Language, layout: Layout, values: dict[str, Any], at: int) -> None:
        self.layout, self.start, self.end = layout, at, at
        self.fields: list[FieldRow] = []
        self.errors: list[str] = []
        """The errors that belong to no one field."""
        self.controls: dict[str, dict[str, Any]] = {}
        self.raws: dict[str, Any] = {}
        self.keywords: dict[str, Any] = {}
        self._known = known
        self._read: dict[Slot, int] = {}
        self._scales = {node.scale for node in walk(layout.body) if isinstance(node, Slot)}
        self.rows = self._body(layout.body, values, (), self.raws, self.keywords)

    def _body(
        self,
        body: tuple[Node, ...],
        values: dict[str, Any],
        path: DraftPath,
        raws: dict[str, Any],
        keywords: dict[str, Any],
    ) -> list[Row]:
        rows: list[Row] = []
        for node in body:
            if isinstance(node, When):
                if node.subject in self._read and node.holds(self._read[node.subject]):
                    rows += self._body(node.body, values, path, raws, keywords)
                continue
            place = (*path, key_of(node))
            if isinstance(node, Slot):
                found, raw, keyword = self._slot(node, values, place)
            elif isinstance(node, Rest):
                found, raw, keyword = self._rest(node, values, place)
            elif node.is_text:
                found, raw, keyword = self._text(node, values, place)
            else:
                found, raw, keyword = self._list(node, values, place)
            rows += found
            if raw is not None:
                raws[node.key] = raw
            if keyword is not None:
                keywords[node.key] = keyword
        return rows

    def _row(self, name: str, variable: Variable, width: int, **facts: Any) -> FieldRow:
        self.controls[variable.name] = control_for(variable)
        row = FieldRow(name, self.end, width, control=variable.name, **facts)
        self.fields.append(row)
        self.end += width
        return row

    def _slot(
        self, slot: Slot, values: dict[str, Any], path: DraftPath
    ) -> tuple[list[Row], Any, Any]:
        variable = slot.variable
        row = self._row(slot.key, variable, variable.bits)
        if variable.length:
            return [row], None, None
        if slot.fixed is not None:
            self._read[slot] = slot.fixed
            row.raw, row.value = str(slot.fixed), variable.meaning(slot.fixed)
            return [row], slot.fixed, None
        scale = scale_of(slot, self._read)
        if key_of(slot) not in values:
            values[key_of(slot)] = typed_for(variable, self._starting_raw(slot), scale)
        typed = _typed(values[key_of(slot)])
        row.path, row.raw, row.value = path, typed.get("raw", ""), typed.get("value", "")
        self._read.pop(slot, None)
        if slot.scale and slot.scale not in self._read:
            return [row], None, None  # The scale has its own error, which says it all.
        try:
            raw = raw_from(typed, variable, scale)
            self._require_unknown(slot, raw)
        except ValueError as error:
            row.error = str(error)
            return [row], None, None
        self._read[slot] = raw
        row.raw, row.value = str(raw), value_text(variable, raw, scale)
        row.spare = variable.is_spare(raw)
        if not row.spare and (meaning := variable.meaning(raw, scale)) != row.value:
            row.note = "" if variable.parts else meaning
        if "was" in typed and typed["was"] != described(slot, raw, scale):
            row.was = typed["was"]
        return [row], raw, _keyword(variable, raw, scale)

    def _starting_raw(self, slot: Slot) -> int:
        variable = slot.variable
        if slot.default is not None:
            return slot.default
        if variable.canonical == "M_VERSION":
            return version_code(self.layout.version)
        if variable.canonical == "Q_DIR":
            return _NOMINAL
        if slot in self._scales and 1 in variable.table:
            return variable.table.index(Decimal(1))
        sound = (raw for raw in range(min(variable.highest + 1, 256)) if not variable.is_spare(raw))
        return next((raw for raw in sound if not self._is_known_number(slot, raw)), 0)

    def _is_known_number(self, slot: Slot, raw: int) -> bool:
        is_number = self.layout.kind == "packet" and slot is self.layout.body[0]
        return is_number and bool(self._known.packets(self.layout.direction, raw))

    def _require_unknown(self, slot: Slot, raw: int) -> None:
        if self._is_known_number(slot, raw):
            raise ValueError(f"version {self.layout.version} knows packet {raw}: add it by name")

    def _boxed(self, name: str, variable: Variable, typed: Typed, path: DraftPath) -> FieldRow:
        text = typed.get("value", "")
        was = typed["was"] if typed.get("was", text) != text else None
        return self._row(name, variable, 0, path=path, value=text, has_raw=False, was=was)

    def _rest(
        self, rest: Rest, values: dict[str, Any], path: DraftPath
    ) -> tuple[list[Row], Any, Any]:
        typed = _typed(values.setdefault(rest.key, {"value": "0b"}))
        row = self._boxed(rest.key, rest.variable, typed, path)
        try:
            payload = payload_of("".join(row.value.split()))
        except ValueError:
            row.error = "write it in binary, as 0b0110, or in hex, as 0x1f"
            return [row], None, None
        row.width = len(payload)
        self.end += row.width
        return [row], f"0b{payload.bin}", f"0b{payload.bin}"

    def _text(
        self, text: Repeat, values: dict[str, Any], path: DraftPath
    ) -> tuple[list[Row], Any, Any]:
        typed = _typed(values.setdefault(text.key, {"value": ""}))
        counted = text.counter
        counters = [self._row(counted.name, counted, counted.bits)] if counted else []
        row = self._boxed(text.key, text.item.variable, typed, path)
        try:
            letters = text_from(typed)
            check_count(text, len(letters), "")
        except ValueError as error:
            row.error = str(error)
            return [*counters, row], None, None
        for counter in counters:
            counter.raw = str(len(letters))
        row.width = len(letters) * text.item.variable.bits
        self.end += row.width
        return [*counters, row], letters, letters

    def _list(
        self, repeat: Repeat, values: dict[str, Any], path: DraftPath
    ) -> tuple[list[Row], Any, Any]:
        entries = expect(values.setdefault(repeat.key, []), list)
        entries += [{} for _ in range(repeat.fewest - len(entries))]
        if len(entries) > repeat.most:
            raise UsageError(f"{repeat.key} has {len(entries)} entries; {repeat.most} is the most")
        entry = repeat.entry or repeat.item.key
        row = ListRow(repeat.key, path, entry, repeat.fewest, repeat.most)
        raws: list[Any] = [{} for _ in entries]
        keywords: list[Any] = [{} for _ in entries]

        def add(index: int) -> None:
            given, place = expect(entries[index], dict), (*path, index)
            row.entries.append(self._body(repeat.body, given, place, raws[index], keywords[index]))

        if repeat.leading:
            add(0)
        count = str(len(entries) - repeat.leading)
        if counter := repeat.counter:
            row.counter = self._row(counter.name, counter, counter.bits, raw=count)
        for index in range(repeat.leading, len(entries)):
            add(index)
        if repeat.entry is None:
            raws, keywords = ([each.get(entry) for each in kind] for kind in (raws, keywords))
        return [row], raws, keywords


def _typed(given: object) -> Typed:
    return {key: expect(text, str) for key, text in expect(given, dict).items()}


def _keyword(variable: Variable, raw: int, scale: Decimal | None) -> Any:
    if variable.parts:
        return variable.value(raw) or raw
    words = words_for(variable, raw, scale)
    return raw if words in (None, str(raw)) else words
