"""The radio messages of a capture's TCP connections, each of which is a session of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.euroradio.frames import MOST_FRAME_BYTES, Framing
from etcs_codec.formats.captures.euroradio.splitting import Result, Splitter
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.network.layers import Endpoint, TransportSegment
from etcs_codec.formats.captures.network.reporter import Reporter, connection_name
from etcs_codec.formats.captures.network.tcp import Data, Gap, Part, Reassembly
from etcs_codec.formats.captures.radio_session import RadioSession

EURORADIO_PORT = 7911
MOST_CONNECTIONS = 4096
"""How many connections are followed at once. Beyond that, the longest silent is closed."""
_TELLING_BYTES = 4 * MOST_FRAME_BYTES
"""A connection that shows no message in so many bytes holds other traffic."""

Ahead = Callable[[Endpoint, Endpoint], Iterable[TransportSegment]]


class Connections:
    """A capture's TCP connections. `ahead` gives the segments that are soon to come."""

    def __init__(self, reporter: Reporter, ahead: Ahead) -> None:
        self._reporter, self._ahead = reporter, ahead
        self._open: dict[frozenset[Endpoint], _Connection] = {}

    def add(self, segment: TransportSegment) -> Iterator[Found]:
        """What this segment completes."""
        ends = frozenset((segment.sender, segment.receiver))
        connection = self._open.pop(ends, None)
        if connection is None:
            connection = _Connection(segment, 1, self._reporter, self._ahead)
        elif connection.is_replaced_by(segment):
            yield from connection.close()
            connection = _Connection(segment, connection.count + 1, self._reporter, self._ahead)
            if not segment.opens:
                yield from connection.fail(segment, "the capture lacks its opening")
        self._open[ends] = connection
        yield from connection.add(segment)
        if len(self._open) > MOST_CONNECTIONS:
            yield from self._open.pop(next(iter(self._open))).close()

    def close(self) -> Iterator[Found]:
        """What still waits at the end of the capture."""
        for connection in self._open.values():
            yield from connection.close()


class _Direction:
    def __init__(self, reassembly: Reassembly, splitter: Splitter) -> None:
        self.reassembly, self.splitter = reassembly, splitter
        self.last: TransportSegment | None = None
        """The segment that gave the latest bytes."""


class _Connection:
    def __init__(
        self, first: TransportSegment, count: int, reporter: Reporter, ahead: Ahead
    ) -> None:
        self.count = count
        """How many connections have had these ports so far."""
        self._reporter, self._latest = reporter, first
        self._name = connection_name(first) + f" ({count})" * (count > 1)
        ends = first.sender, first.receiver
        self._is_etcs = any(end.port == EURORADIO_PORT for end in ends)
        session = RadioSession(reporter.options.version, reporter.options.definitions)
        self._directions = {
            sender: _Direction(
                Reassembly(partial(ahead, sender, receiver)),
                Splitter(session, expected=self._is_etcs),
            )
            for sender, receiver in (ends, ends[::-1])
        }
        self._untold_bytes = 0
        self._first_with_data: int | None = None
        self._withheld: Found | None = None
        self._is_cut_short = False

    def is_replaced_by(self, segment: TransportSegment) -> bool:
        """Whether the segment is of another connection between the same ports."""
        return self._directions[segment.sender].reassembly.excludes(segment)

    def fail(self, segment: TransportSegment, cause: str, fault: str = "a gap") -> Iterator[Found]:
        """An error of the stream, which waits until the connection has shown a message."""
        error = DecodeError(f"{fault} in the TCP stream {self._name}: {cause}")
        found = self._reporter.found(segment, self._name, error)
        if self._is_etcs:
            yield found
        else:
            self._withheld = self._withheld or found

    def add(self, segment: TransportSegment) -> Iterator[Found]:
        if self._untold_bytes > _TELLING_BYTES and not self._is_etcs:
            return
        self._latest = segment
        self._is_cut_short |= bool(segment.uncaptured)
        back, forth = self._directions[segment.receiver], self._directions[segment.sender]
        yield from self._read(back, back.reassembly.acknowledge(segment))
        yield from self._read(forth, forth.reassembly.add(segment))

    def close(self) -> Iterator[Found]:
        for direction in self._directions.values():
            yield from self._read(direction, direction.reassembly.close(self._latest))
        for direction in self._directions.values():
            yield from self._found(direction, direction.splitter.close())
        if self._first_with_data and not self._is_etcs:
            reason = "with no radio message" + " in the captured part" * self._is_cut_short
            self._reporter.pass_over("TCP connection", reason, self._first_with_data)

    def _read(self, direction: _Direction, parts: Iterable[Part]) -> Iterator[Found]:
        for part in parts:
            direction.last = part.segment
            self._first_with_data = self._first_with_data or part.segment.frame
            if isinstance(part, Gap):
                direction.splitter.skip_gap()
                yield from self.fail(part.segment, _lack(part))
                continue
            if not isinstance(part, Data):
                cause = "this frame repeats earlier bytes with other values, which are not read"
                yield from self.fail(part.segment, cause, "a conflict")
                continue
            framing = direction.splitter.framing
            results = direction.splitter.feed(part.data)
            self._untold_bytes += len(part.data)
            if direction.splitter.framing is not framing:
                yield from self._recognise(direction, part.segment)
            yield from self._found(direction, results)

    def _recognise(self, direction: _Direction, segment: TransportSegment) -> Iterator[Found]:
        assert direction.splitter.framing
        self._reporter.explain(
            segment, f"TCP from {segment.sender}", direction.splitter.framing.value
        )
        self._is_etcs = True
        for each in self._directions.values():
            each.splitter.expected = True
        if self._withheld:
            yield self._withheld
            self._withheld = None

    def _found(self, direction: _Direction, results: list[Result]) -> Iterator[Found]:
        has_mac = direction.splitter.framing is not Framing.BARE
        for result in results:
            assert direction.last
            yield self._reporter.found(direction.last, self._name, result, has_mac=has_mac)


def _lack(gap: Gap) -> str:
    hint = "; it keeps only the start of each frame" * bool(gap.segment.uncaptured)
    return f"the capture lacks {gap.size:,} byte{'s' * (gap.size > 1)}{hint}"
