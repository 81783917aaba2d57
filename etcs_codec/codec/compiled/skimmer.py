"""Passing over a packet with all of a reader's checks, but reading only what they need."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from etcs_codec.codec.compiled.source import SourceWriter
from etcs_codec.language.layout import Layout, Node, Repeat, Slot, When, walk
from etcs_codec.language.sizes import conditions
from etcs_codec.language.variable import Variable

Skimmer = Callable[[int, int], int]
"""(all the bits, how many are unread) -> how many are unread after the packet.

It raises ValueError for a wrong packet. If the bits run out, it does so or gives less than 0.
"""
_Run = list[tuple[str | None, Variable]]


class _SkimmerSource(SourceWriter[tuple[str | None, Variable]]):
    """The source of a skimmer, which passes over every field that has no name in `_run`."""

    def __init__(self, layout: Layout) -> None:
        super().__init__("v, p")
        self._layout = layout
        slots = (node for node in walk(layout.body) if isinstance(node, Slot))
        self._checked = {s for s in slots if s.fixed is not None and s not in layout.offsets}
        self._needed = {*conditions(layout.body), *self._checked, layout.length}
        self._needed.update(layout.inner_lengths)
        self._emit("start = p")
        self._body(layout.body)
        self._check_lengths(layout)
        self._emit("return p")

    def _body(self, body: tuple[Node, ...]) -> None:
        for node in body:
            if isinstance(node, Slot):
                self._run.append(
                    (self._name(node) if node in self._needed else None, node.variable)
                )
                if node in self._checked:
                    self._emit(f"if {self._name(node)} != {node.fixed:d}: raise ValueError")
            elif isinstance(node, When):
                with self._block(self._condition(node)):
                    self._body(node.body)
            elif isinstance(node, Repeat):
                self._repeat(node)
            else:
                self._emit(f"p = min(p, start - {self._name(self._layout.length)})")

    def _repeat(self, repeat: Repeat) -> None:
        count = self._name(repeat)
        self._body(repeat.body if repeat.leading else ())
        if repeat.counter:
            self._run.append((count, repeat.counter))
        else:
            self._emit(f"{count} = {repeat.count:d}")
        passed = [n for n in repeat.body if isinstance(n, Slot) and n not in self._needed]
        if len(passed) == len(repeat.body):
            self._emit(f"p -= {count} * {sum(slot.variable.bits for slot in passed):d}")
            return
        with self._block(f"while {count}:"):
            self._emit(f"{count} -= 1")
            self._body(repeat.body)

    def _move(self, run: _Run) -> None:
        passed = 0
        for name, variable in run:
            passed += variable.bits
            if name:
                self._emit(f"p -= {passed:d}", f"{name} = v >> p & {(1 << variable.bits) - 1:d}")
                passed = 0
        if passed:
            self._emit(f"p -= {passed:d}")


skimmer_for: Callable[[Layout], Skimmer] = cache(lambda layout: _SkimmerSource(layout).compile())
