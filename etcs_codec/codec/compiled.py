"""The fast path: for each layout, straight-line shifts on one integer.

The source that is compiled here holds only numbers and names made here, never text from a
definition. Readers raise a bare ValueError; `trace` then finds the place and the cause.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from etcs_codec.codec.bits import to_bits, to_integer
from etcs_codec.codec.storage import Record
from etcs_codec.language.layout import Member, Node, Repeat, Slot, When, members
from etcs_codec.language.variable import Variable

Reader = Callable[[int, int], tuple[Any, int]]
"""(all the bits, how many are unread) -> (the record, how many are unread after it)."""
Writer = Callable[[tuple[Any, ...], int], int]
"""(a record's values, the bits so far behind a leading 1) -> those bits and the record's."""


class _Function:
    """Source being written. Neighbouring fields gather in `_run`, to move as one number."""

    def __init__(self, parameters: str) -> None:
        self._lines = [f"def function({parameters}):"]
        self._depth = 1
        self._names: dict[object, str] = {}
        self._run: list[tuple[str, Variable]] = []
        self._globals: dict[str, Any] = {
            "new": object.__new__,
            "to_bits": to_bits,
            "to_integer": to_integer,
        }

    def compile(self) -> Any:
        exec("\n".join(self._lines), self._globals)
        return self._globals["function"]

    def _name(self, thing: object) -> str:
        return self._names.setdefault(thing, f"x{len(self._names)}")

    def _tuple(self, held: tuple[Member, ...]) -> str:
        return "(" + "".join(f"{self._name(member)}, " for member in held) + ")"

    def _emit(self, *lines: str) -> None:
        if self._run:
            run, self._run = self._run, []
            self._move(run)
        self._lines += ["    " * self._depth + line for line in lines]

    @contextmanager
    def _block(self, opening: str) -> Iterator[None]:
        self._emit(opening)
        self._depth += 1
        yield
        self._emit()
        self._depth -= 1

    def _condition(self, when: When) -> str:
        listed = "".join(f"{value:d}, " for value in sorted(when.values))
        return f"if {self._name(when.subject)} {'not in' if when.negated else 'in'} ({listed}):"

    def _move(self, run: list[tuple[str, Variable]]) -> None:
        raise NotImplementedError


class _ReaderSource(_Function):
    def __init__(self, cls: type[Record]) -> None:
        super().__init__("v, p")
        self._layout = layout = cls._layout
        self._emit("start = p")
        self._record(cls)
        if layout.kind == "packet" and layout.length:
            self._emit(f"if start - p != {self._name(layout.length)}: raise ValueError")
        self._emit("return record, p")

    def _record(self, cls: type[Record]) -> None:
        self._body(cls, cls._body)
        self._globals[self._name(cls)] = cls
        self._emit(f"record = new({self._name(cls)})")
        self._emit(f"record._values = {self._tuple(cls._members)}")

    def _body(self, cls: type[Record], body: tuple[Node, ...]) -> None:
        for node in body:
            name = self._name(node)
            if isinstance(node, Slot):
                self._run.append((name, node.variable))
                # The marks are known to match, or this layout would not have been chosen.
                if node.fixed is not None and node not in self._layout.offsets:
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
                self._emit(f"{name} = to_bits(v >> p & (1 << n) - 1, n)")

    def _repeat(self, cls: type[Record], repeat: Repeat) -> None:
        name, count = self._name(repeat), self._name((repeat, "count"))

        def entry() -> None:
            if repeat.entry is None:
                self._body(cls, repeat.body)
                self._emit(f"{name}.append({self._name(repeat.item)})")
            else:
                self._record(cls._entry_classes[repeat])
                self._emit(f"{name}.append(record)")

        if repeat.leading:
            self._emit(f"{name} = []", f"{count} = -1")
            with self._block(f"while {count}:"):
                entry()
                with self._block(f"if {count} < 0:"):
                    self._run.append((count, repeat.counter))
                self._emit(f"else: {count} -= 1")
        else:
            self._run.append((count, repeat.counter))
            self._emit(f"{name} = []")
            with self._block(f"for _ in range({count}):"):
                entry()
        packed = f"bytes({name}).decode('latin-1')" if repeat.is_text else f"tuple({name})"
        self._emit(f"{name} = {packed}")

    def _move(self, run: list[tuple[str, Variable]]) -> None:
        below = sum(variable.bits for _, variable in run)
        # Running out of bits makes p negative, and a negative shift raises ValueError.
        self._emit(f"p -= {below:d}", f"c = v >> p & {(1 << below) - 1:#x}")
        for place, (name, variable) in enumerate(run):
            below -= variable.bits
            shift = f" >> {below:d}" if below else ""
            mask = f" & {(1 << variable.bits) - 1:d}" if place else ""
            self._emit(f"{name} = c{shift}{mask}")
            if variable.signed:
                self._emit(f"if {name} > {variable.highest:d}: {name} -= {1 << variable.bits:d}")


class _WriterSource(_Function):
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
                self._emit(f"c, n = to_integer({self._name(node)})", "v = v << n | c")

    def _repeat(self, cls: type[Record], repeat: Repeat) -> None:
        name, first = self._name(repeat), self._name((repeat, "first"))
        if repeat.leading:
            self._emit(f"{first} = True")
        else:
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
            if repeat.leading:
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


reader_for: Callable[..., Reader] = cache(lambda cls: _ReaderSource(cls).compile())
writer_for: Callable[..., Writer] = cache(lambda cls: _WriterSource(cls).compile())
