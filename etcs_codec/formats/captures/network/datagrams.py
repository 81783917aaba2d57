"""Which of a capture's UDP datagrams hold telegrams or radio messages."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.completeness import (
    TELEGRAM,
    TELEGRAM_OPENINGS,
    Complete,
    completeness,
    in_series,
)
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.network.layers import Endpoint, TransportSegment
from etcs_codec.formats.captures.network.reporter import Reporter, connection_name

MOST_WITHHELD = 4096
"""How many datagrams may wait to see whether their port turns out to get telegrams."""


class Datagrams:
    """A capture's datagrams. At a port that gets one complete telegram, all else is damage."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self._ports: set[Endpoint] = set()
        self._withheld: dict[int, TransportSegment] = {}

    def add(self, datagram: TransportSegment) -> Iterator[Found]:
        """The datagram's digits, after those of any earlier ones that it shows to be damaged."""
        if not datagram.data:
            return
        port = datagram.receiver
        if port not in self._ports:
            if not self._is_complete(datagram):
                self._withheld[datagram.frame] = datagram
                if len(self._withheld) > MOST_WITHHELD:
                    self._pass_over(self._withheld.pop(next(iter(self._withheld))))
                return
            self._ports.add(port)
            self._reporter.explain(datagram, f"UDP to {port}", "telegrams or radio messages")
            for earlier in [each for each in self._withheld.values() if each.receiver == port]:
                yield from self._found(self._withheld.pop(earlier.frame))
        yield from self._found(datagram)

    def close(self) -> None:
        """Count those that still wait at the end of the capture."""
        for datagram in self._withheld.values():
            self._pass_over(datagram)

    def _pass_over(self, datagram: TransportSegment) -> None:
        self._reporter.pass_over("UDP datagram", "with no telegram or message", datagram.frame)

    def _parts(self, datagram: TransportSegment) -> list[tuple[str, Complete | None]]:
        """The datagram's digits, or those of each telegram or message if it holds several."""
        digits, options = datagram.data.hex(), self._reporter.options
        if complete := completeness(digits, options):
            return [(digits, complete)]
        return list(in_series(digits, options))

    def _is_complete(self, datagram: TransportSegment) -> bool:
        # Other traffic is plentiful, so a telegram must also open as real ones do.
        return not datagram.uncaptured and all(
            complete
            and complete.weight
            and (complete.kind != TELEGRAM or digits[:2] in TELEGRAM_OPENINGS)
            for digits, complete in self._parts(datagram)
        )

    def _found(self, datagram: TransportSegment) -> Iterator[Found]:
        found = self._reporter.found(datagram, connection_name(datagram))
        if datagram.uncaptured:
            error = DecodeError(f"the capture lacks the last {datagram.uncaptured} bytes")
            yield replace(found, digits=datagram.data.hex(), error=error)
        else:
            yield from (replace(found, digits=digits) for digits, _ in self._parts(datagram))
