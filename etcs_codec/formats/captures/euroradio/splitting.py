"""Splitting a stream of bytes into radio messages, the same however the stream is cut."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from etcs_codec.codec import RadioMessage, decode_radio
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.euroradio import frames
from etcs_codec.formats.captures.euroradio.frames import ALE_HEADER_BYTES, DATA_HEADERS, Framing
from etcs_codec.formats.captures.radio_session import RadioSession
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

Result = RadioMessage | DecodeError
_OPENING_BYTES = 3
"""The bytes that hold NID_MESSAGE and L_MESSAGE."""
_STEP_BYTES = 2048
_HIGHEST_ALE_OPENING = 4
_ENGINE_AU1, _RBC_AU2 = 0x42, 0x25


class Splitter:
    """One direction of a connection. It finds the framing, and the next message after damage.

    A stream that is not `expected` to hold messages gives no error until it shows one.
    """

    def __init__(self, session: RadioSession, *, expected: bool = True) -> None:
        self.framing: Framing | None = None
        """The stream's framing; None until a message or an ALE header has shown it."""
        self.expected = expected
        self._session = session
        self._data = b""
        self._after_set_up = False
        self._withheld: list[DecodeError] = []
        # After damage, `_data` starts with bytes that are being passed over.
        self._is_lost = False
        self._dropped = 0
        self._searched = 0
        self._stated: int | None = None
        """The size that the damaged message states."""

    @property
    def is_between_frames(self) -> bool:
        """Whether every byte so far has been accounted for."""
        return not self._data

    def is_continued_by(self, chunk: bytes) -> bool:
        """Whether a frame is incomplete, and would end with this chunk's end or next frame."""
        if self._is_lost or not self._data:
            return False
        data = self._data + chunk
        if self.framing is Framing.ALE:
            rest = data[frames.ale_bytes(data) :]
            return len(rest) < ALE_HEADER_BYTES or bool(frames.ale_bytes(rest))
        size = frames.control_bytes(data) or 1 + frames.message_bytes(data, 1) + frames.MAC_BYTES
        rest = data[size:]
        return not rest or rest[0] in DATA_HEADERS or bool(frames.control_bytes(rest))

    def feed(self, chunk: bytes) -> list[Result]:
        """Each message that these bytes complete, or its error."""
        results: list[Result] = []
        for start in range(0, len(chunk), _STEP_BYTES):
            self._data += chunk[start : start + _STEP_BYTES]
            results += self._split()
        return self._released(results)

    def skip_gap(self) -> None:
        """Forget what has come of the present message, since the next bytes do not follow it."""
        self._data = b""
        self._lose(None)

    def close(self) -> list[Result]:
        """The error of a stream that ends within a message, if it does."""
        results: list[Result] = []
        if self._is_lost:
            results += self._unaccounted(self._dropped + len(self._data))
        elif self._data:
            results.append(DecodeError(f"the data ends {_bytes(len(self._data))} into {self._a}"))
        self._data, self._is_lost = b"", False
        return self._released(results)

    @property
    def _a(self) -> str:
        return "a message" if self.framing in (None, Framing.BARE) else "a frame"

    def _released(self, results: list[Result]) -> list[Result]:
        if self.framing is None and not self.expected:
            self._withheld += [each for each in results if isinstance(each, DecodeError)]
            del self._withheld[1:]
            return []
        withheld, self._withheld = self._withheld, []
        return [*withheld, *results]

    def _split(self) -> Iterator[Result]:
        while self._data:
            before = len(self._data), self._is_lost
            yield from self._search() if self._is_lost else self._next()
            if before == (len(self._data), self._is_lost):
                return

    def _next(self) -> Iterator[Result]:
        """Take what the data opens with, if enough of it has come."""
        data, framing = self._data, self.framing
        if framing is Framing.ALE or data[0] <= _HIGHEST_ALE_OPENING:
            # No message that opens like a header is shorter than one.
            if len(data) < ALE_HEADER_BYTES:
                return
            if size := frames.ale_bytes(data):
                self.framing = Framing.ALE
                yield from self._ale_packet(size)
                return
            # No message has the number 0, with which most headers start.
            if framing is Framing.ALE or (framing is not Framing.BARE and not data[0] and data[1]):
                self._lose(None)
                yield DecodeError("the adaptation layer's header is damaged: its CRC is wrong")
                return
        is_framed = framing is Framing.EURORADIO or (framing is None and self._after_set_up)
        if data[0] in DATA_HEADERS and framing is not Framing.BARE:
            yield from self._message(Framing.EURORADIO)
        elif is_framed or (framing is None and data[0] in (_ENGINE_AU1, _RBC_AU2)):
            if size := frames.control_bytes(data):
                if len(data) >= size:
                    self._data, self._after_set_up = data[size:], True
            elif is_framed:
                self._lose(None)
                yield DecodeError(f"no Euroradio frame starts with {data[0]:#04x}")
            else:
                yield from self._message(Framing.BARE)
        else:
            yield from self._message(Framing.BARE)

    def _ale_packet(self, size: int) -> Iterator[Result]:
        if len(self._data) < size:
            return
        packet = self._data[:size]
        if inner := _next_ale_header(packet):
            self._data = self._data[inner:]
            yield DecodeError(f"a frame of {size} bytes is cut off after {inner}")
            return
        self._data = self._data[size:]
        try:
            if (message := frames.message_in_ale(packet)) is not None:
                yield self._session.decode(message.hex())
        except DecodeError as error:
            yield error.with_traceback(None)

    def _message(self, framing: Framing) -> Iterator[Result]:
        before, behind = _around(framing)
        data, definitions = self._data, self._session.definitions
        if len(data) < before + _OPENING_BYTES:
            return
        number, stated = data[before], frames.message_bytes(data, before)
        size, message = before + stated + behind, data[before : before + stated]
        if not is_message_number(number, definitions):
            self._lose(size)
            yield DecodeError(f"no system version has a message {number}", "NID_MESSAGE")
        elif stated < frames.FEWEST_MESSAGE_BYTES:
            self._lose(None)
            yield DecodeError(f"says {stated} bytes: too few", f"message {number}, L_MESSAGE", 8)
        elif len(data) >= size or not _may_become_message(message, stated, definitions):
            result: Result
            try:
                result = self._session.decode(message.ljust(stated, b"\0").hex())
            except DecodeError as error:
                result = error.with_traceback(None)
            if isinstance(result, RadioMessage) or (
                len(data) >= size and _reading(message, definitions)
            ):
                self._data, self.framing = data[size:], framing
            else:
                self._lose(size)
            yield result

    def _lose(self, stated: int | None) -> None:
        self._is_lost, self._stated = True, stated
        self._dropped = self._searched = 0

    def _search(self) -> Iterator[Result]:
        """Go on at the frame or message that is first complete: later bytes cannot change that."""
        data = self._data
        best: tuple[int, int] | None = None
        for start, end, framing in self._candidates():
            if best and start >= best[0]:
                break
            is_new = self._searched < end <= (best[0] - 1 if best else len(data))
            if is_new and self._is_sound(start, end, framing):
                best = end, start
        if best is None:
            old = max(len(data) - frames.MOST_FRAME_BYTES, 0)
            self._data, self._dropped = data[old:], self._dropped + old
            self._searched = len(self._data)
            return
        start = best[1]
        yield from self._unaccounted(self._dropped + start)
        self._data, self._is_lost = data[start:], False
        self._after_set_up = False

    def _candidates(self) -> Iterator[tuple[int, int, Framing]]:
        """Where an ALE header, a data frame or a message may start and end, by their starts."""
        data, framing = self._data, self.framing
        definitions = self._session.definitions
        for start, byte in enumerate(data):
            if byte <= _HIGHEST_ALE_OPENING:
                yield start, start + ALE_HEADER_BYTES, Framing.ALE
            # In other traffic, a few bytes would now and then pass for a message.
            may_open = framing or self.expected or self._dropped + start == self._stated
            if framing is Framing.ALE or not may_open:
                continue
            if byte in DATA_HEADERS and framing is not Framing.BARE:
                size = 1 + frames.message_bytes(data, start + 1) + frames.MAC_BYTES
                yield start, start + size, Framing.EURORADIO
            elif framing is not Framing.EURORADIO and is_message_number(byte, definitions):
                is_in_frame = framing is None and start and data[start - 1] in DATA_HEADERS
                if not is_in_frame:
                    yield start, start + frames.message_bytes(data, start), Framing.BARE

    def _is_sound(self, start: int, end: int, framing: Framing) -> bool:
        if framing is Framing.ALE:
            # In other traffic, a right CRC alone comes by chance in every few megabytes.
            is_likely = self.framing or self.expected or frames.has_ale_type(self._data, start)
            return bool(is_likely and frames.ale_bytes(self._data, start))
        before, behind = _around(framing)
        message = self._data[start + before : end - behind]
        if len(message) < frames.FEWEST_MESSAGE_BYTES:
            return False
        if self._dropped + start == self._stated and (self.framing or self.expected):
            return True  # It follows the damaged one, so that its own damage is reported too.
        return is_message(message, self._session.definitions)

    def _unaccounted(self, passed: int) -> Iterator[DecodeError]:
        """An error for the bytes passed over beyond the damaged message, which has had its own."""
        if self._stated and passed > self._stated:
            further = _bytes(passed - self._stated)
            yield DecodeError(f"passed over {further} more, in which no sound message starts")


def _bytes(count: int) -> str:
    return f"{count:,} byte{'s' * (count != 1)}"


def _around(framing: Framing) -> tuple[int, int]:
    """How many bytes stand before and behind a message that has no ALE header."""
    return (1, frames.MAC_BYTES) if framing is Framing.EURORADIO else (0, 0)


def _next_ale_header(packet: bytes) -> int:
    """Where another header of the same version and application starts within a packet, or 0."""
    at = 2
    while (at := packet.find(packet[2:4], at + 1)) >= 0:
        if frames.ale_bytes(packet, at - 2):
            return at - 2
    return 0


@cache
def is_message_number(number: int, definitions: Definitions | None) -> bool:
    """Whether any system version has a message with this NID_MESSAGE."""
    return any(language(each, definitions).messages(number) for each in system_versions()[::-1])


def _reading(message: bytes, definitions: Definitions | None) -> RadioMessage | None:
    """The message in the first system version that can read it."""
    for version in system_versions():
        try:
            return decode_radio(message, version=version, definitions=definitions)
        except DecodeError:
            continue
    return None


def is_message(data: bytes, definitions: Definitions | None) -> bool:
    """Whether some system version reads the data as a message with plain padding."""
    if frames.message_bytes(data) != len(data) or not data:
        return False
    if not is_message_number(data[0], definitions) or not (read := _reading(data, definitions)):
        return False
    last = read.fields()[-1]
    ones = (1 << 8 * len(data) - last.offset - last.width) - 1
    return data[-1] & ones in (0, ones)


def opens_sound_frame(data: bytes, definitions: Definitions | None) -> bool:
    """Whether the data opens with a data frame whose message some system version reads."""
    message = data[1 : 1 + frames.message_bytes(data, 1)]
    return bool(data) and data[0] in DATA_HEADERS and is_message(message, definitions)


def _may_become_message(opening: bytes, stated: int, definitions: Definitions | None) -> bool:
    """False if the bytes so far are wrong in every system version, whatever follows them."""
    for version in system_versions()[::-1]:
        try:
            decode_radio(opening.ljust(stated, b"\0"), version=version, definitions=definitions)
        except DecodeError as error:
            last = error.partial[-1] if error.partial else None
            # The fault may lie in the next packet's number.
            if last is None or last.offset + last.width + 8 <= 8 * len(opening):
                continue
        return True
    return False
