"""From bits to a record, by shifts on one integer.

Readers raise a bare ValueError; `trace` then finds the place and the cause.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.compiled.source import SourceWriter
from etcs_codec.codec.storage import Record
from etcs_codec.language.layout import Node, Repeat, Slot, When, members
from etcs_codec.language.variable import Variable

Reader = Callable[[int, int], tuple[Any, int]]
"""(all the bits, how many are unread) -> (the record, how many are unread after it)."""
_Named = tuple[str, Variable]
_TABLE_BITS = 10
"""Neighbouring fields of up to this many bits in all are split by looking them up."""
_SHORT_LIST = 32


class _ReaderSource(SourceWriter[_Named]):
    def __init__(self, cls: type[Record]) -> None:
        super().__init__("v, p")
        self._layout = layout = cls._layout
        self._new = self._constant(object.__new__)
        # The marks are known to match, or this layout would not have been chosen.
        self._marks = {self._name(slot): slot.fixed for slot, _ in layout.marks}
        self._emit(*["start = p"] * (layout.kind == "packet" or bool(layout.inner_lengths)))
        self._body(cls, cls._body)
        self._check_lengths(layout)
        self._emit(f"return {self._record(cls)}, p")

    def _record(self, cls: type[Record]) -> str:
        """Make a record of the values that were read, and give its name."""
        self._emit(f"record = {self._new}({self._constant(cls)})")
        self._emit(f"record._values = {self._tuple(cls._members)}")
        return "record"

    def _body(self, cls: type[Record], body: tuple[Node, ...]) -> None:
        for node in body:
            name = self._name(node)
            if isinstance(node, Slot):
                self._run.append((name, node.variable))
                if node.fixed is not None and name not in self._marks:
                    self._emit(f"if {name} != {node.fixed:d}: raise ValueError")
            elif isinstance(node, When):
                with self._block(self._condition(node)):
                    self._body(cls, node.body)
                with self._block("else:"):
                    self._emit(" = ".join(map(self._name, members(node.body))) + " = None")
            elif isinstance(node, Repeat):
                self._repeat(cls, node)
            else:
                self._emit(f"n = {self._name(self._layout.length)} - (start - p)", "p -= n")
                self._emit(f"{name} = {self._constant(to_bits)}(v >> p & (1 << n) - 1, n)")

    def _repeat(self, cls: type[Record], repeat: Repeat) -> None:
        name, count = self._name(repeat), self._name((repeat, "count"))
        entry_class = cls._entry_classes.get(repeat, cls)

        def entry() -> str:
            return self._record(entry_class) if repeat.entry else self._name(repeat.item)

        self._body(entry_class, repeat.body if repeat.leading else ())
        if repeat.counter:
            self._run.append((count, repeat.counter))
        else:
            self._emit(f"{count} = {repeat.count:d}")
        self._emit(f"{name} = ({entry()},)" if repeat.leading else f"{name} = ()")
        # A short tuple grows quicker than a list is made and copied.
        is_long = repeat.most > _SHORT_LIST
        self._emit(*[f"{name} = [*{name}]"] * is_long)
        with self._block(f"while {count}:"):
            self._emit(f"{count} -= 1")
            self._body(entry_class, repeat.body)
            self._emit(f"{name} += ({entry()},)")
        self._emit(*[f"{name} = (*{name},)"] * is_long)
        if repeat.is_text:
            self._emit(f"{name} = bytes({name}).decode('latin-1')")

    def _move(self, run: list[_Named]) -> None:
        # Running out of bits makes p negative, and a negative shift raises ValueError.
        self._emit(f"p -= {_bits(run):d}")
        while len(run) > 1 and run[0][0] in self._marks:
            name, _ = run.pop(0)
            self._emit(f"{name} = {self._marks[name]:d}")
        groups, below = _grouped(run), _bits(run)
        whole = f"v >> p & {(1 << below) - 1:#x}"
        if len(groups) > 1:
            self._emit(f"c = {whole}")
            whole = "c"
        for place, group in enumerate(groups):
            below -= _bits(group)
            shift = f" >> {below:d}" if below else ""
            mask = f" & {(1 << _bits(group)) - 1:d}" if place else ""
            bits = f"{whole}{shift}{mask}"
            if len(group) > 1:
                table = _splits(*(variable.bits for _, variable in group))
                bits = f"{self._constant(table)}[{bits}]"
            self._emit(f"{', '.join(name for name, _ in group)} = {bits}")
        for name, variable in run:
            if variable.signed:
                self._emit(f"if {name} > {variable.highest:d}: {name} -= {1 << variable.bits:d}")


def _bits(fields: list[_Named]) -> int:
    return sum(variable.bits for _, variable in fields)


def _grouped(run: list[_Named]) -> list[list[_Named]]:
    groups: list[list[_Named]] = []
    for field in run:
        if groups and _bits([*groups[-1], field]) <= _TABLE_BITS:
            groups[-1].append(field)
        else:
            groups.append([field])
    return groups


@cache
def _splits(*widths: int) -> list[tuple[int, ...]]:
    """For each number of all these bits, its parts."""
    return list(product(*(range(1 << width) for width in widths)))


reader_for: Callable[..., Reader] = cache(lambda cls: _ReaderSource(cls).compile())
