"""The radio messages in a live stream of bytes, for a simulator of an RBC or a train."""

from __future__ import annotations

from etcs_codec.codec import RadioMessage
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.formats.captures.euroradio.frames import MAC_WARNING, Framing
from etcs_codec.formats.captures.euroradio.splitting import Result, Splitter
from etcs_codec.formats.captures.logs import LineResult
from etcs_codec.formats.captures.radio_session import RadioSession
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import known_version


class RadioStream:
    """Takes a connection's bytes in any chunks, and gives its radio messages.

    The messages may be bare, in Euroradio's frames, or also behind the adaptation layer's header.
    They are read in `version` until a message 32 tells the session's. A result's `line_number`
    counts the results, from 1.
    """

    def __init__(
        self, version: str | None = None, *, definitions: Definitions | None = None
    ) -> None:
        if version is not None:
            known_version(version)
        self._session = RadioSession(version, definitions)
        self._splitter = Splitter(self._session)
        self._count = 0
        self._warnings: tuple[str, ...] = (MAC_WARNING,)

    @property
    def version(self) -> str | None:
        """The system version that the next message is read in; None while nothing has told it."""
        return self._session.version

    def feed(self, chunk: bytes | bytearray | memoryview) -> list[LineResult[RadioMessage]]:
        """A result for each message that is now complete.

        An incomplete message gives nothing yet. A corrupt one gives an error as soon as no further
        bytes could mend it, and reading goes on at the next sound message.
        """
        if not isinstance(chunk, bytes | bytearray | memoryview):
            raise UsageError(f"feed takes bytes, not {type(chunk).__name__}")
        return [self._result(each) for each in self._splitter.feed(bytes(chunk))]

    def close(self) -> list[LineResult[RadioMessage]]:
        """End the connection, and give an error if its last message is incomplete."""
        return [self._result(each) for each in self._splitter.close()]

    def _result(self, result: Result) -> LineResult[RadioMessage]:
        self._count += 1
        if isinstance(result, DecodeError):
            return LineResult(self._count, None, result)
        warnings: tuple[str, ...] = ()
        if self._splitter.framing is not Framing.BARE:
            warnings, self._warnings = self._warnings, ()
        return LineResult(self._count, result, None, warnings=warnings)
