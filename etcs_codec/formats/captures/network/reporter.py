"""Where in a network capture something was found, and what was passed over."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import RadioMessage
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.euroradio.frames import MAC_WARNING
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.network.layers import TransportSegment


def connection_name(segment: TransportSegment) -> str:
    """Both ends, alike in both directions: the higher port, which is the caller's, comes first."""
    ends = sorted((segment.sender, segment.receiver), key=lambda end: (-end.port, end.address))
    return f"{ends[0]} - {ends[1]}"


class Reporter:
    """Makes the results of one capture."""

    def __init__(self, capture: Capture) -> None:
        self.options = capture.options
        self._capture = capture
        self._has_told_of_mac = False
        self._passed: dict[tuple[str, str], tuple[int, int]] = {}

    def at(self, frame: int) -> Found:
        """An empty result at the frame with this number."""
        return Found(self._capture.name, frame, unit="frame")

    def found(
        self,
        segment: TransportSegment,
        source: str,
        result: RadioMessage | DecodeError | None = None,
        *,
        has_mac: bool = False,
    ) -> Found:
        """A result with the segment's place and time."""
        found = self.at(segment.frame)
        found.time, found.source = segment.time, source
        if isinstance(result, DecodeError):
            found.error = result
        elif result is not None:
            found.telegram, found.digits = result, result.hex()
            if has_mac and not self._has_told_of_mac:
                self._has_told_of_mac = True
                found.warnings = (f"{found.place}: {MAC_WARNING}",)
        return found

    def explain(self, segment: TransportSegment, stream: str, content: str) -> None:
        """Tell what a stream was found to hold, if that is asked for."""
        self._capture.explain(None, f"frame {segment.frame}: {stream} holds {content}")

    def pass_over(self, thing: str, reason: str, frame: int, count: int = 1) -> None:
        """Count a frame, datagram or connection for the warnings."""
        so_far, first = self._passed.get((thing, reason), (0, frame))
        self._passed[thing, reason] = so_far + count, min(first, frame)

    def warnings(self) -> Iterator[Found]:
        """One warning for each kind of traffic that was passed over."""
        for (thing, reason), (count, first) in self._passed.items():
            found = self.at(first)
            things = f"{count:,} {thing}{'s' * (count > 1)}"
            found.warnings = (f"{found.place}: passed over {things} {reason}, from here on",)
            yield found
