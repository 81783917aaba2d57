"""Writing the source of a function, and keeping what was made."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from types import CodeType, FunctionType
from typing import Any, Generic, TypeVar

from etcs_codec.language.layout import Layout, Member, When, unit_bits

Item = TypeVar("Item")
Key = TypeVar("Key")
Made = TypeVar("Made")


class Memo(dict[Key, Made]):
    """A function to be called by subscript, which is quicker. It keeps `most` results at most."""

    __slots__ = ("_function", "_most")

    def __init__(self, function: Callable[[Key], Made], most: int = 1 << 30) -> None:
        self._function, self._most = function, most

    def __missing__(self, key: Key) -> Made:
        made = self._function(key)
        if len(self) < self._most:
            self[key] = made
        return made


class SourceWriter(Generic[Item]):
    """Source being written. Neighbouring fields gather in `_run`, for `_move` to take as one."""

    def __init__(self, parameters: str) -> None:
        self._lines = [f"def function({parameters}):"]
        self._depth = 1
        self._names: dict[object, str] = {}
        self._run: list[Item] = []
        self._globals: dict[str, Any] = {}

    def compile(self) -> Any:
        # A copy, since Python tunes code to the globals that it runs with.
        return FunctionType(_code("\n".join(self._lines)).replace(), self._globals)

    def _name(self, thing: object) -> str:
        """The local variable that stands for a node of the layout."""
        return self._names.setdefault(thing, f"x{len(self._names)}")

    def _constant(self, value: object) -> str:
        """A name under which the function finds this value."""
        name = f"k{len(self._globals)}"
        self._globals[name] = value
        return name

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
        opened = len(self._lines)
        yield
        self._emit()
        if len(self._lines) == opened:
            self._emit("pass")
        self._depth -= 1

    def _condition(self, when: When) -> str:
        subject, (first, *others) = self._name(when.subject), sorted(when.values)
        if not others:
            return f"if {subject} {'!=' if when.negated else '=='} {first:d}:"
        listed = ", ".join(f"{value:d}" for value in (first, *others))
        return f"if {subject} {'not in' if when.negated else 'in'} ({listed}):"

    def _check_lengths(self, layout: Layout) -> None:
        """Write the check of the lengths, in a function that began at `start` and is now at `p`."""
        if layout.kind == "packet" and layout.length:
            self._emit(f"if start - p != {self._name(layout.length)}: raise ValueError")
        for slot, first in layout.checked_lengths.items():
            counted = f"-((p - start + {first:d}) // {unit_bits(slot):d})"
            self._emit(f"if {counted} != {self._name(slot)}: raise ValueError")

    def _move(self, run: list[Item]) -> None:
        raise NotImplementedError


@cache
def _code(source: str) -> CodeType:
    """Most layouts give the same source in several system versions."""
    made: dict[str, FunctionType] = {}
    exec(source, {}, made)
    return made["function"].__code__


def joined(expressions: list[str]) -> str:
    """The source of the text that these expressions give, one after another."""
    return 'f"' + "".join(f"{{{expression}}}" for expression in expressions) + '"'
