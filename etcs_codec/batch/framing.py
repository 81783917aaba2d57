"""Splitting telegrams into headers and packets, and telling the sound ones from the bad."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from etcs_codec.batch.dispatch import UNKNOWN_VERSION, Choices, Dispatch
from etcs_codec.batch.inputs import Chunk
from etcs_codec.batch.stream import Array, Cursor, Index, rows_where
from etcs_codec.batch.walk import Walk
from etcs_codec.codec.framing import NUMBER_BITS, first_header, version_slot
from etcs_codec.language.layout import Layout
from etcs_codec.language.versions import system_versions


@dataclass(frozen=True)
class BitSpans:
    """Headers or packets: the telegram of each, its place among the packets, and its bits."""

    telegrams: Array
    places: Array
    starts: Array
    ends: Array

    def __getitem__(self, rows: Index) -> BitSpans:
        return BitSpans(self.telegrams[rows], self.places[rows], self.starts[rows], self.ends[rows])


def _by_kind(spans: BitSpans, kinds: Array) -> Iterator[tuple[int, BitSpans]]:
    if len(kinds) and (kinds == kinds[0]).all():
        yield int(kinds[0]), spans
        return
    ordered = spans[kinds.argsort(kind="stable")]
    sizes = np.bincount(kinds)
    stops = sizes.cumsum()
    for kind in np.flatnonzero(sizes).tolist():
        yield kind, ordered[stops[kind] - sizes[kind] : stops[kind]]


def _merged(parts: list[BitSpans]) -> BitSpans:
    if len(parts) == 1:
        return parts[0]
    columns = zip(*((p.telegrams, p.places, p.starts, p.ends) for p in parts), strict=True)
    spans = BitSpans(*map(np.concatenate, columns))
    return spans[spans.telegrams.argsort(kind="stable")]


@dataclass(frozen=True)
class Located:
    """All of a chunk's headers or packets of one layout, in the order of the input."""

    layout: Layout
    spans: BitSpans
    walk: Walk


class ChunkStructure:
    """The structure of a chunk. `located` holds only what is in `sound` telegrams."""

    def __init__(self, chunk: Chunk, dispatch: Dispatch, version: str | None) -> None:
        self._chunk, self._dispatch = chunk, dispatch
        self.versions = self._versions(version)
        self._known = rows_where(self.versions != UNKNOWN_VERSION)
        self._telegrams = np.arange(len(chunk.starts))[self._known]
        self.sound = np.zeros(len(chunk.starts), bool)
        self.ends = chunk.starts.copy()
        """For a sound telegram, where its closing packet ends."""

        headers = self._locate_headers()
        packets = self._locate_packets()
        for found in packets:
            wrong = found.walk.broken | (found.walk.ends != found.spans.ends)
            for slot in found.layout.checked_lengths:
                bits: Any = found.spans.ends - found.spans.starts
                wrong |= found.walk.raw(slot) != found.layout.inner_length(slot, bits)
            self.sound[found.spans.telegrams[wrong]] = False
        located = [*headers, *packets]
        self.located = located if self.sound.all() else list(self._without_bad(located))

    def _versions(self, version: str | None) -> Array:
        """Each telegram's system version, as an index."""
        if version is not None:
            return np.full(len(self._chunk.starts), system_versions().index(version))
        slot = version_slot(first_header())
        cursor = Cursor(self._chunk.stream, self._chunk.starts)
        codes = cursor.read(first_header().offsets[slot], slot.variable.bits)
        versions: Array = self._dispatch.version_of_code.take(codes)
        return versions

    def _locate_headers(self) -> list[Located]:
        telegrams = self._telegrams
        starts, ends = self._chunk.starts[self._known], self._chunk.ends[self._known]
        spans = BitSpans(telegrams, np.zeros_like(telegrams), starts, ends)
        kinds = self._dispatch.header_kinds.take(self.versions[self._known])
        headers = self._locate(_by_kind(spans, kinds))
        for found in headers:
            self.ends[found.spans.telegrams] = found.walk.ends
        return headers

    def _locate_packets(self) -> list[Located]:
        """Hop from packet to packet by their stated lengths, up to the closing packet."""
        dispatch, closing = self._dispatch, first_header().ends_with
        telegrams, versions = self._telegrams, self.versions[self._known]
        starts, limits = self.ends[telegrams], self._chunk.ends[self._known]
        found: dict[int, list[BitSpans]] = defaultdict(list)
        place = 0
        while len(telegrams):
            cursor = Cursor(self._chunk.stream, starts)
            numbers = cursor.read(0, NUMBER_BITS, np.int16)
            kinds = dispatch.packet_kinds.take(versions << NUMBER_BITS | numbers)
            fixed = dispatch.fixed_bits.take(kinds)
            stated = cursor.read(dispatch.length_offset, dispatch.length_bits, np.int16)
            sizes = fixed + stated * (fixed == 0)
            ends = starts + sizes
            fits = (sizes >= NUMBER_BITS) & (ends <= limits)

            closed = np.flatnonzero(fits & (numbers == closing))
            self.sound[telegrams[closed]] = True
            self.ends[telegrams[closed]] = ends[closed]

            going = rows_where(fits & (numbers != closing))
            spans = BitSpans(telegrams, np.full(len(ends), place, np.int16), starts, ends)[going]
            for kind, part in _by_kind(spans, kinds[going]):
                found[kind].append(part)
            telegrams, starts = spans.telegrams, spans.ends
            limits, versions = limits[going], versions[going]
            place += 1
        merged = ((kind, self._in_sound(_merged(parts))) for kind, parts in found.items())
        return self._locate((kind, spans) for kind, spans in merged if len(spans.starts))

    def _in_sound(self, spans: BitSpans) -> BitSpans:
        return spans if self.sound.all() else spans[rows_where(self.sound[spans.telegrams])]

    def _locate(self, kinds: Iterable[tuple[int, BitSpans]]) -> list[Located]:
        return [
            self._walked(layout, chosen)
            for kind, spans in kinds
            for layout, chosen in self._choose(self._dispatch.choices[kind], spans)
        ]

    def _choose(self, choices: Choices, spans: BitSpans) -> Iterator[tuple[Layout, BitSpans]]:
        for layout in choices[:-1]:
            cursor = Cursor(self._chunk.stream, spans.starts)
            room = self._chunk.ends[spans.telegrams] - spans.starts
            matches = np.ones(len(room), bool)
            for slot, offset in layout.marks:
                bits = slot.variable.bits
                matches &= cursor.read(offset, bits, np.uint64) == slot.fixed
                matches &= offset + bits <= room
            if matches.all():
                yield layout, spans
                return
            if matches.any():
                yield layout, spans[matches]
                spans = spans[~matches]
        yield choices[-1], spans

    def _walked(self, layout: Layout, spans: BitSpans) -> Located:
        walk = Walk(self._chunk.stream, layout.body, spans.starts, spans.ends)
        return Located(layout, spans, walk)

    def _without_bad(self, located: list[Located]) -> Iterator[Located]:
        for found in located:
            kept = self.sound[found.spans.telegrams]
            if kept.all():
                yield found
            elif kept.any():
                yield self._walked(found.layout, found.spans[kept])
