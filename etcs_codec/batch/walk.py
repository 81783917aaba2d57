"""Finding where every field of a layout lies, in many packets at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import DTypeLike

from etcs_codec.batch.stream import Array, Cursor, Index, Stream, first_rows, rows_where, spread
from etcs_codec.language.layout import Member, Node, Repeat, Slot, When, walk
from etcs_codec.language.variable import Variable

Body = tuple[Node, ...]


@dataclass(frozen=True)
class Entries:
    """Some entries of a list: the row that holds each, its index in the list, and its start."""

    rows: Index
    index: Array | int
    starts: Array


class Walk:
    """One pass over `body`, with a row for each of `starts`.

    It reads only what decides the structure: conditions, counters and fixed values.
    """

    def __init__(
        self,
        stream: Stream,
        body: Body,
        starts: Array,
        limits: Array,
        outer: tuple[Walk, Index] | None = None,
    ) -> None:
        """Start a walk in which no row passes its limit. For entries, `outer` gives their rows."""
        self.stream, self.body, self.limits = stream, body, limits
        self.broken = np.zeros(len(starts), bool)
        self.sent: dict[Member, Array | None] = {}
        """The rows that have each member: None for all. A member that none has is left out."""
        self.counts: dict[Repeat, Array] = {}
        self._outer = outer
        self._places: dict[Member, tuple[Cursor, int]] = {}
        self._entries: dict[Repeat, list[Entries]] = {}
        self._cursor, self._offset = Cursor(stream, starts), 0
        self._pass_body(body, None)
        self.ends = self._positions()
        self.broken |= self.ends > limits

    def raw(self, slot: Slot, dtype: DTypeLike | None = None) -> Array:
        """A variable's value in each row; arbitrary where it was not sent."""
        if slot in self._places:
            return _read(*self._places[slot], slot.variable, dtype)
        assert self._outer is not None
        holder, rows = self._outer
        values: Array = holder.raw(slot, dtype)[rows]
        return values

    def starts_of(self, member: Member) -> Array:
        cursor, offset = self._places[member]
        return cursor.after(offset)

    def entry_starts(self, repeat: Repeat) -> Array:
        """Where each entry of a list starts, row after row."""
        counts, found = self.counts[repeat], self._entries[repeat]
        if len(found) == 1:
            return found[0].starts
        firsts, starts = first_rows(counts), np.empty(counts.sum(), np.int64)
        for entries in found:
            places: Array = firsts[entries.rows] + entries.index
            starts[places] = entries.starts
        return starts

    def into(self, repeat: Repeat, rows: Index, starts: Array) -> Walk:
        """A walk over entries of a list, which start at `starts` and belong to `rows`."""
        return Walk(self.stream, repeat.body, starts, self.limits[rows], (self, rows))

    def _positions(self) -> Array:
        return self._cursor.after(self._offset)

    def _move_to(self, positions: Array) -> None:
        self._cursor, self._offset = Cursor(self.stream, positions), 0

    def _pass_body(self, body: Body, sent: Array | None) -> None:
        for node in body:
            if isinstance(node, When):
                self._pass_condition(node, sent)
                continue
            self.sent[node] = sent
            self._places[node] = self._cursor, self._offset
            if isinstance(node, Slot):
                self._offset += node.variable.bits
                if node.fixed is not None:
                    self.broken |= _among(sent, self.raw(node) != node.fixed)
            elif isinstance(node, Repeat):
                self._pass_list(node, sent)
            else:
                self._move_to(np.maximum(self._positions(), self.limits))

    def _pass_condition(self, when: When, sent: Array | None) -> None:
        subject = self.raw(when.subject)
        matches = np.zeros(len(subject), bool)
        for value in when.values:
            matches |= subject == value
        chosen = _among(sent, ~matches if when.negated else matches)
        if chosen.all():
            self._pass_body(when.body, None)
        elif chosen.any():
            # All rows go through the block, and those that lack it are put back after.
            before = self._positions()
            self._pass_body(when.body, chosen)
            self._move_to(before + chosen * (self._positions() - before))

    def _pass_list(self, repeat: Repeat, sent: Array | None) -> None:
        self._entries[repeat] = []
        leading = _among(sent, np.full(len(self.limits), repeat.leading)).astype(np.int16)
        if repeat.leading:
            self._pass_entries(repeat, leading, 0)
        if repeat.counter:
            counts = _read(self._cursor, self._offset, repeat.counter, np.int16)
            self._offset += repeat.counter.bits
        else:
            counts = np.full(len(self.limits), repeat.count, np.int16)
        if sent is not None:
            counts *= sent
        self._pass_entries(repeat, counts, int(repeat.leading))
        self.counts[repeat] = leading + counts

    def _pass_entries(self, repeat: Repeat, counts: Array, first_index: int) -> None:
        if not counts.any():
            return
        positions, size = self._positions(), _least_bits(repeat.body)
        # A damaged counter must not make work beyond the bits that are there.
        ends = positions + counts * np.int64(size)
        overrun = (counts > 0) & (ends > self.limits)
        if np.count_nonzero(overrun):
            self.broken |= overrun
            counts[overrun], ends[overrun] = 0, positions[overrun]
        found = self._entries[repeat]
        if _is_plain(repeat.body):
            rows, index = spread(counts)
            found.append(Entries(rows, first_index + index, positions[rows] + index * size))
        else:
            # Each entry starts where the last one ends: take every first one, then every second…
            ends, rows = positions.copy(), slice(None)
            for turn in range(counts.max()):
                going = counts[rows] > turn
                rows = rows_where(going) if isinstance(rows, slice) else rows[going]
                found.append(Entries(rows, first_index + turn, ends[rows].copy()))
                entry = self.into(repeat, rows, found[-1].starts)
                ends[rows] = entry.ends
                self.broken[rows] |= entry.broken
        self._move_to(ends)


def _read(cursor: Cursor, offset: int, variable: Variable, dtype: DTypeLike | None) -> Array:
    if variable.signed:
        unused = 64 - variable.bits
        at_top = cursor.read(offset, variable.bits, np.uint64) << unused
        return (at_top.view(np.int64) >> unused).astype(dtype or np.int64)
    return cursor.read(offset, variable.bits, dtype or np.min_scalar_type(variable.highest))


def _among(sent: Array | None, rows: Array) -> Array:
    return rows if sent is None else rows & sent


@cache
def _least_bits(body: Body) -> int:
    slots = sum(node.variable.bits for node in body if isinstance(node, Slot))
    return slots + sum(node.counter_bits for node in body if isinstance(node, Repeat))


@cache
def _is_plain(body: Body) -> bool:
    """Whether a body has one size, and no value to check."""
    return all(isinstance(node, Slot) and node.fixed is None for node in walk(body))
