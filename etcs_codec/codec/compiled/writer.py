"""From a record's values to bits."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.compiled.source import SourceWriter
from etcs_codec.codec.storage import Record
from etcs_codec.language.layout import Node, Repeat, Slot, When
from etcs_codec.language.variable import Variable

Writer = Callable[[tuple[Any, ...], int], int]
"""(a record's values, the bits so far behind a leading 1) -> those bits and the record's."""


class _WriterSource(SourceWriter[tuple[str, Variable]]):
    def __init__(self, cls: type[Record]) -> None:
        super().__init__("values, v")
        self._emit(f"{self._tuple(cls._members)} = values")
        self._body(cls, cls._body)
        self._emit("return v")

    def _body(self, cls: type[Record], body: tuple[Node, ...]) -> None:
        for node in body:
            if isinstance(node, Slot):
                self._run.append((self._name(node), node.variable))
            elif isinstance(node, When):
                with self._block(self._condition(node)):
                    self._body(cls, node.body)
            elif isinstance(node, Repeat):
                self._repeat(cls, node)
            else:
                self._emit(f"c, n = {self._constant(to_integer)}({self._name(node)})")
                self._emit("v = v << n | c")

    def _repeat(self, cls: type[Record], repeat: Repeat) -> None:
        name, first = self._name(repeat), self._name((repeat, "first"))
        if repeat.leading:
            self._emit(f"{first} = True")
        elif repeat.counter:
            self._run.append((f"len({name})", repeat.counter))
        entries = f"{name}.encode('latin-1')" if repeat.is_text else name
        with self._block(f"for entry in {entries}:"):
            if repeat.entry is None:
                self._emit(f"{self._name(repeat.item)} = entry")
                self._body(cls, repeat.body)
            else:
                entry_class = cls._entry_classes[repeat]
                self._emit(f"{self._tuple(entry_class._members)} = entry._values")
                self._body(entry_class, repeat.body)
            if repeat.leading and repeat.counter:
                with self._block(f"if {first}:"):
                    self._emit(f"{first} = False")
                    self._run.append((f"(len({name}) - 1)", repeat.counter))

    def _move(self, run: list[tuple[str, Variable]]) -> None:
        total = below = sum(variable.bits for _, variable in run)
        terms = []
        for name, variable in run:
            below -= variable.bits
            term = f"({name} & {(1 << variable.bits) - 1:d})" if variable.signed else name
            terms.append(f"{term} << {below:d}" if below else term)
        # In short rows, since the compiler recurses on each term of an expression.
        for at in range(0, len(terms), 50):
            self._emit(f"c {'|=' if at else '='} {' | '.join(terms[at : at + 50])}")
        self._emit(f"v = v << {total:d} | c")


writer_for: Callable[..., Writer] = cache(lambda cls: _WriterSource(cls).compile())
