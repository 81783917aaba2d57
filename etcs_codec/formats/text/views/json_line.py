"""A telegram as JSON: the text of `to_dict`, with no dicts made on the way."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from etcs_codec.codec import RadioMessage, Telegram, layout_of
from etcs_codec.codec.compiled.source import Memo, SourceWriter, joined
from etcs_codec.codec.storage import Record
from etcs_codec.codec.telegram import JSON_FORMAT
from etcs_codec.language.layout import Node, Repeat, Rest, Slot, When

_COMMA = ", "


def json_of(whole: Telegram | RadioMessage) -> str:
    """A telegram's JSON as one line of ASCII, which no shell's code page can spoil."""
    version = "" if whole._tells_version() else f'"version": "{whole.version}", '
    header = _OBJECTS[type(whole._header)](whole._header._values)
    packets = _COMMA.join([_OBJECTS[type(packet)](packet._values) for packet in whole._packets])
    return f'{{"format": {JSON_FORMAT}, {version}"header": {header}, "packets": [{packets}]}}'


class _Object(SourceWriter[str]):
    """The source of a record's JSON, with a comma before each member, the first too."""

    def __init__(self, cls: type[Record]) -> None:
        super().__init__("values")
        self._text = ""
        self._emit(f"return {self._record(cls, 'values')}")

    def _record(self, cls: type[Record], values: str) -> str:
        self._emit(f"{self._tuple(cls._members)} = {values}")
        outer, self._text = self._text, self._name(cls)
        self._emit(f"{self._text} = ''")
        self._body(cls, cls._body)
        self._emit()
        members, self._text = f"{self._text}[{len(_COMMA)}:]", outer
        return joined([self._constant("{"), members, self._constant("}")])

    def _body(self, cls: type[Record], body: tuple[Node, ...]) -> None:
        for node in body:
            if isinstance(node, When):
                with self._block(self._condition(node)):
                    self._body(cls, node.body)
            elif not (isinstance(node, Slot) and node.variable.length):
                value = self._value(cls, node)
                self._run += [self._constant(f"{_COMMA}{json.dumps(node.key)}: "), *value]

    def _value(self, cls: type[Record], member: Slot | Rest | Repeat) -> list[str]:
        name = self._name(member)
        if isinstance(member, Slot):
            return [self._number(member)]
        if isinstance(member, Rest):
            return [self._constant('"0b'), f"{name}.bin", self._constant('"')]
        if member.is_text:
            return [f"{self._constant(json.dumps)}({name})"]
        items = self._name((member, "items"))
        self._emit(f"{items} = []")
        if member.entry is None:
            with self._block(f"for {self._name(member.item)} in {name}:"):
                self._emit(f"{items}.append({joined([self._number(member.item)])})")
        else:
            with self._block(f"for entry in {name}:"):
                entry = self._record(cls._entry_classes[member], "entry._values")
                self._emit(f"{items}.append({entry})")
        return [self._constant("["), f"{self._constant(_COMMA.join)}({items})", self._constant("]")]

    def _number(self, slot: Slot) -> str:
        name, variable = self._name(slot), slot.variable
        if variable.form == "digits":
            quoted = self._constant(lambda raw: f'"{variable.digits(raw)}"')
            return f"{quoted}({name})"
        if variable.bits <= 8 and not variable.signed:
            return f"{self._constant(_NUMBERS)}[{name}]"
        return name

    def _move(self, run: list[str]) -> None:
        self._emit(f"{self._text} = {joined([self._text, *run])}")


def _object_writer(cls: type[Record]) -> Callable[[tuple[Any, ...]], str]:
    if layout_of(cls).plain_lengths:  # Whether these are shown depends on their values.
        return lambda values: json.dumps(cls._of(values)._as_dict())
    compiled: Callable[[tuple[Any, ...]], str] = _Object(cls).compile()
    return compiled


_NUMBERS = [str(number) for number in range(256)]
_OBJECTS = Memo(_object_writer)
