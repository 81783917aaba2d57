"""Putting one direction of a TCP connection together, despite cuts, repeats and wrong order."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from typing import NamedTuple

from etcs_codec.formats.captures.network.layers import TransportSegment

MOST_WAITING_SEGMENTS = 4096
LONGEST_WAIT = timedelta(seconds=60)
_HALF = 1 << 31
_WINDOW = 1 << 16
_COMPARED_BYTES = 2048
"""With how many of the latest bytes a repeat is compared."""


class Data(NamedTuple):
    """The stream's next bytes, and the segment with which the receiver had them."""

    segment: TransportSegment
    data: bytes


class Gap(NamedTuple):
    """Bytes that the capture lacks, and the segment that shows it."""

    segment: TransportSegment
    size: int


class Conflict(NamedTuple):
    """A segment with other bytes than the stream had at their place."""

    segment: TransportSegment


Part = Data | Gap | Conflict


class Reassembly:
    """One direction's bytes, in order. Places count from its first byte, so never wrap round.

    `ahead` gives the segments of this direction that are soon to come in the file.
    """

    def __init__(self, ahead: Callable[[], Iterable[TransportSegment]]) -> None:
        self.first_sequence: int | None = None
        self._ahead = ahead
        self._is_from_start = False
        self._earliest = self._next = self._acknowledged = self._sent = 0
        self._sent_by: TransportSegment | None = None
        self._waiting: list[tuple[int, int, TransportSegment]] = []
        self._latest_bytes = b""

    def excludes(self, segment: TransportSegment) -> bool:
        """Whether the segment must be of another connection between the same ports."""
        if self.first_sequence is None:
            return False
        if segment.opens:
            # Small devices and simulators start every connection at the same number.
            has_sent = self._next > len(segment.data)
            return segment.sequence != self.first_sequence or has_sent
        return bool(segment.data) and self._place(segment.sequence) < self._earliest - _WINDOW

    def add(self, segment: TransportSegment) -> Iterator[Part]:
        """What this segment lets the reader have."""
        if self.first_sequence is None:
            if not (segment.opens or segment.data or segment.uncaptured):
                return
            self._start(segment)
        place = self._place(segment.sequence)
        end = place + len(segment.data) + segment.uncaptured
        if segment.data and place < self._earliest:
            yield Gap(segment, min(end, self._earliest) - place)
            self._earliest = place
        # An empty segment after the closing one counts that as a byte.
        sent = end - (end == place and not segment.closes)
        if sent > self._sent and (end > place or sent - self._next < _WINDOW):
            self._sent, self._sent_by = sent, segment
        if segment.data:
            heapq.heappush(self._waiting, (place, segment.frame, segment))
            yield from self._in_order(segment)
        yield from self._overdue(segment)

    def acknowledge(self, answer: TransportSegment) -> Iterator[Part]:
        """What is known to be lost, and what follows it, now that the other end has answered."""
        if self.first_sequence is None:
            return
        if answer.acknowledged is not None:
            place = self._place(answer.acknowledged)
            if self._acknowledged < place < self._next + _WINDOW:
                self._acknowledged = place
        yield from self._overdue(answer)

    def close(self, last: TransportSegment) -> Iterator[Part]:
        """All that still waits behind a gap, and a gap at the end."""
        while self._waiting:
            yield from self._past_gap()
        if self._sent_by and self._sent > self._next:
            yield Gap(self._sent_by, self._sent - self._next)
        elif self._is_from_start and self._acknowledged - 1 > self._next:
            yield Gap(last, self._acknowledged - 1 - self._next)

    def _start(self, segment: TransportSegment) -> None:
        self.first_sequence, self._is_from_start = segment.sequence, segment.opens
        if not segment.opens and segment.sequence is not None:
            # The capture began within the connection, and earlier bytes may yet come.
            places = [self._place(each.sequence) for each in self._ahead() if each.data]
            earliest = min((place for place in places if -_WINDOW < place < 0), default=0)
            self.first_sequence = (segment.sequence + earliest) % (2 * _HALF)

    def _place(self, sequence: int | None) -> int:
        """Of the places with this sequence number, the one nearest to the next byte."""
        assert sequence is not None and self.first_sequence is not None
        distance = sequence - self.first_sequence - self._next
        return self._next + (distance + _HALF) % (2 * _HALF) - _HALF

    def _in_order(self, latest: TransportSegment) -> Iterator[Data | Conflict]:
        while self._waiting and self._waiting[0][0] <= self._next:
            place, _, segment = heapq.heappop(self._waiting)
            if place < self._next and self._contradicts(segment.data, place):
                yield Conflict(segment)
            if data := segment.data[self._next - place :]:
                self._next += len(data)
                self._latest_bytes = (self._latest_bytes + data)[-_COMPARED_BYTES:]
                latest = segment if segment.frame > latest.frame else latest
                yield Data(latest, data)

    def _contradicts(self, data: bytes, place: int) -> bool:
        if len(data) == 1 and place == self._next - 1:
            return False  # A keep-alive probe may hold any byte.
        start = place - self._next + len(self._latest_bytes)
        known, repeated = self._latest_bytes[max(start, 0) :], data[max(-start, 0) :]
        return known[: len(repeated)] != repeated[: len(known)]

    def _overdue(self, now: TransportSegment) -> Iterator[Part]:
        while self._waiting:
            since = self._waiting[0][2].time
            is_late = now.time and since and now.time - since > LONGEST_WAIT
            is_due = is_late or self._acknowledged > self._next
            if len(self._waiting) <= MOST_WAITING_SEGMENTS and (not is_due or self._is_coming()):
                return
            yield from self._past_gap()

    def _is_coming(self) -> bool:
        """Whether some of the missing bytes stand a little further on in the file."""
        places = ((self._place(each.sequence), len(each.data)) for each in self._ahead())
        return any(
            size and place < self._waiting[0][0] and place + size > self._next
            for place, size in places
        )

    def _past_gap(self) -> Iterator[Part]:
        place, _, segment = self._waiting[0]
        yield Gap(segment, place - self._next)
        self._next, self._latest_bytes = place, b""
        yield from self._in_order(segment)
