"""Reading a pcap or pcapng file."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.network.connections import Connections
from etcs_codec.formats.captures.network.containers import CapturedFrame, frames_in
from etcs_codec.formats.captures.network.datagrams import Datagrams
from etcs_codec.formats.captures.network.fragments import Fragments
from etcs_codec.formats.captures.network.layers import (
    LINK_TYPES,
    Endpoint,
    TransportSegment,
    segment_in,
)
from etcs_codec.formats.captures.network.reporter import Reporter

LOOK_AHEAD = 1024
"""How many segments of a file are searched for bytes that were captured out of order."""


def read_network(capture: Capture) -> Iterator[Found]:
    """Each message and datagram, then a warning for each kind of other traffic."""
    reporter = Reporter(capture)
    segments = _Segments(capture, reporter)
    connections, datagrams = Connections(reporter, segments.ahead), Datagrams(reporter)
    for segment in segments:
        yield from (datagrams if segment.sequence is None else connections).add(segment)
    yield from connections.close()
    datagrams.close()
    yield from segments.faults.values()
    yield from reporter.warnings()


class _Segments:
    """A file's segments and datagrams. None is read before it is needed: a pipe may be live."""

    def __init__(self, capture: Capture, reporter: Reporter) -> None:
        self.faults: dict[str, Found] = {}
        """Why the file, or frames in it, could not be read: each cause at its first frame."""
        self._reporter = reporter
        self._unread = self._read(capture)
        self._ahead: deque[TransportSegment] = deque()
        self._reach = 0 if capture.is_live else LOOK_AHEAD

    def __iter__(self) -> Iterator[TransportSegment]:
        while segment := self._ahead.popleft() if self._ahead else next(self._unread, None):
            yield segment

    def ahead(self, sender: Endpoint, receiver: Endpoint) -> Iterator[TransportSegment]:
        """The next TCP segments from one end to the other, short of a new connection."""
        self._ahead.extend(islice(self._unread, self._reach - len(self._ahead)))
        for each in self._ahead:
            if each.sender == sender and each.receiver == receiver and each.sequence is not None:
                if each.opens:
                    return
                yield each

    def _read(self, capture: Capture) -> Iterator[TransportSegment]:
        number, fragments = 0, Fragments()
        try:
            for number, frame in enumerate(frames_in(capture.stream), 1):
                if frame and (segment := self._segment(number, frame, fragments)):
                    yield segment
        except DecodeError as error:
            self._fail(number + 1, str(error))
        lost, first = fragments.close()
        if lost:
            packets = f"{lost:,} IP packet{'s' * (lost > 1)}"
            self._fail(first, f"the capture lacks fragments of {packets}, from here on")

    def _segment(
        self, number: int, frame: CapturedFrame, fragments: Fragments
    ) -> TransportSegment | None:
        if frame.link_type not in LINK_TYPES:
            self._fail(number, f"frames of link type {frame.link_type} are not read")
            return None
        try:
            content = segment_in(number, frame, fragments)
        except DecodeError as error:
            self._fail(number, str(error))
            return None
        if content is None:
            self._reporter.pass_over("frame", "with no TCP or UDP header", number)
        return content if isinstance(content, TransportSegment) else None

    def _fail(self, number: int, cause: str) -> None:
        if cause not in self.faults:
            self.faults[cause] = self._reporter.at(number)
            self.faults[cause].error = DecodeError(cause)
