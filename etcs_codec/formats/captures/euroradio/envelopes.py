"""Hex that holds telegrams or messages inside something else: frames, or a recorder's messages."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat

from etcs_codec.codec import RadioMessage
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.euroradio import frames
from etcs_codec.formats.captures.euroradio.frames import DATA_HEADERS, Framing
from etcs_codec.formats.captures.euroradio.splitting import (
    Result,
    Splitter,
    is_message_number,
    opens_sound_frame,
)
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.radio_session import RadioSession
from etcs_codec.formats.captures.recorder import reading as recorder

_SYSTEM_VERSION, _END_OF_SESSION = 32, (39, 156)
_MOST_LOWER_HEADER_BYTES = 32
_FEWEST_TELLING_BYTES = 13
"""The shortest frame that is recognised. AU3, AR and DI are shorter, and too plain."""
_SHORT_MESSAGE_BYTES = 10
"""The sizes of messages 6 and 16, which start as AU3 and DI do."""


def is_envelope(digits: str) -> bool:
    """Whether the hex opens with a whole frame or recorder message, beyond chance."""
    if not (data := _bytes(digits)) or len(data) < frames.ALE_HEADER_BYTES:
        return False
    if size := frames.ale_bytes(data):
        return size <= len(data)
    if _is_control_frame(data):
        return len(data) >= _FEWEST_TELLING_BYTES
    if _has_message_length(data):
        return False
    if frames.control_bytes(data) >= _FEWEST_TELLING_BYTES and _opens_control_frames(data):
        return True
    if (stated := recorder.stated_bytes(data)) and stated <= len(data):
        is_chained = stated == len(data) or recorder.stated_bytes(data, stated)
        if is_chained and recorder.opens_message(data):
            return True
    if size := _data_frame_bytes(data):
        return size == len(data) or (size < len(data) and bool(_data_frame_bytes(data[size:])))
    passed = _lower_header_bytes(data)
    return passed > 0 and opens_sound_frame(data[passed:], None)


class _Source:
    """The frames of one label of a log, which may be cut anywhere between its lines."""

    def __init__(self, options: Options) -> None:
        self.session = RadioSession(options.version, options.definitions)
        self.splitter = Splitter(self.session)
        self.opened_in: Found | None = None
        """Where the frame starts that the splitter has a part of."""
        self.told: str | None = None
        """The version in the message 32 of the session that has not been seen to end."""


class Envelopes:
    """Unwraps the values of one input, in order. Each source in it is a radio session."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._sources: dict[tuple[str, str | None], _Source] = {}
        self._recorder: recorder.Recorder | None = None
        self._files_with_macs: set[str] = set()

    def session(self, found: Found) -> RadioSession:
        """The radio session that this value belongs to."""
        return self._source(found).session

    def mind_version(self, found: Found) -> None:
        """Warn where a message 32 suggests that two sessions have been taken for one."""
        assert isinstance(found.telegram, RadioMessage)
        source, number = self._source(found), found.telegram.header.NID_MESSAGE
        if number in _END_OF_SESSION:
            source.told = None
        elif number == _SYSTEM_VERSION:
            before, source.told = source.told, found.telegram.version
            if before not in (None, source.told):
                change = f"the version changes from {before} to {source.told} within one source"
                hint = "if sessions overlap, tell them apart with --pattern's group `source`"
                found.warnings += (f"{found.place}: {change}; {hint}",)

    def takes(self, found: Found) -> bool:
        """Whether the value is an envelope, whole or not, or continues one."""
        if found.error or found.is_message or not (data := _bytes(found.digits)):
            return False
        source = self._sources.get((found.file_name, found.source))
        if frames.ale_bytes(data) or (source and source.splitter.is_continued_by(data)):
            return True
        if _has_message_length(data):
            return False
        if source and source.splitter.framing is Framing.ALE:
            is_header_part = len(data) < frames.ALE_HEADER_BYTES and not data[0]
            if is_header_part or any(frames.ale_bytes(data, at) for at in range(len(data))):
                return True
        is_framed = _data_frame_bytes(data) or _lower_header_bytes(data)
        is_framed = is_framed or _opens_control_frames(data)
        return bool(is_framed) or _is_control_frame(data) or self._is_recorded(data)

    def unwrap(self, found: Found) -> Iterator[Found]:
        """What a value that it `takes` completes."""
        data, source = bytes.fromhex(found.digits), self._source(found)
        if self._is_recorded(data):
            yield from self.interrupt(found)
            yield from self._records(data, found)
            return
        is_continuation = source.splitter.is_continued_by(data)
        # A sender may write the adaptation layer's header and the frame behind it separately.
        is_behind_header = is_continuation and source.splitter.framing is Framing.ALE
        opens_frame = frames.ale_bytes(data) or (_data_frame_bytes(data) and not is_behind_header)
        if opens_frame or not is_continuation:
            yield from self.interrupt(found)
            if not opens_frame and _is_control_frame(data):
                return
            if not opens_frame and (passed := _lower_header_bytes(data)):
                warning = f"{found.place}: passed over {passed} bytes before the Euroradio frame"
                found, data = replace(found, warnings=(*found.warnings, warning)), data[passed:]
            if _data_frame_bytes(data) or _opens_control_frames(data):
                source.splitter.framing = Framing.EURORADIO
        first = source.opened_in or found
        results = source.splitter.feed(data)
        for at, result in enumerate(results):
            yield self._found(found if at else first, result)
        source.opened_in = found if results else first
        if source.splitter.is_between_frames:
            source.opened_in = None

    def interrupt(self, found: Found) -> Iterator[Found]:
        """The error of a frame that this value should have continued."""
        if source := self._sources.get((found.file_name, found.source)):
            yield from self._close(source)

    def close(self) -> Iterator[Found]:
        """The errors of frames that the input ends in."""
        for source in self._sources.values():
            yield from self._close(source)

    def _source(self, found: Found) -> _Source:
        key = found.file_name, found.source
        if key not in self._sources:
            self._sources[key] = _Source(self._options)
        return self._sources[key]

    def _close(self, source: _Source) -> Iterator[Found]:
        if place := source.opened_in:
            source.opened_in = None
            yield from (self._found(place, result) for result in source.splitter.close())

    def _found(self, place: Found, result: Result) -> Found:
        found = replace(place)
        place.warnings = ()
        if isinstance(result, DecodeError):
            found.error, found.digits = result, ""
            return found
        found.telegram, found.digits = result, result.hex()
        self.mind_version(found)
        if found.file_name not in self._files_with_macs:
            self._files_with_macs.add(found.file_name)
            found.warnings += (f"{found.place}: {frames.MAC_WARNING}",)
        return found

    def _is_recorded(self, data: bytes) -> bool:
        """Whether the data is a recorder's, whose messages 10 and 11 start as data frames do."""
        if not (stated := recorder.stated_bytes(data)):
            return False
        if stated == len(data) and recorder.opens_message(data):
            return True
        if frames.is_data_frame(data) or opens_sound_frame(data, self._options.definitions):
            return False
        return bool(self._recorder and stated == len(data)) or recorder.opens_message(data)

    def _records(self, data: bytes, place: Found) -> Iterator[Found]:
        self._recorder = self._recorder or recorder.Recorder(self._options)
        return self._recorder.read([data], repeat(place))


def _bytes(digits: str) -> bytes:
    try:
        return bytes.fromhex(digits)
    except ValueError:
        return b""


def _has_message_length(data: bytes) -> bool:
    return frames.message_bytes(data) == len(data) and is_message_number(data[0], None)


def _is_control_frame(data: bytes) -> bool:
    is_cut_message = len(data) < frames.message_bytes(data) == _SHORT_MESSAGE_BYTES
    is_message = is_cut_message or _has_message_length(data)
    return frames.control_bytes(data) == len(data) and not is_message


def _opens_control_frames(data: bytes) -> bool:
    """Whether a set-up or disconnect frame opens the data, and a further frame follows it."""
    if not (size := frames.control_bytes(data)) or not (rest := data[size:]):
        return False
    if size < _FEWEST_TELLING_BYTES:
        return frames.is_data_frame(rest[: _data_frame_bytes(rest)]) or _opens_control_frames(rest)
    return rest[0] in DATA_HEADERS or bool(frames.control_bytes(rest))


def _data_frame_bytes(data: bytes) -> int:
    """The size of the data frame that the data opens with; 0 if it opens with none."""
    stated = frames.message_bytes(data, 1)
    if stated < frames.FEWEST_MESSAGE_BYTES or data[0] not in DATA_HEADERS:
        return 0
    return 1 + stated + frames.MAC_BYTES if is_message_number(data[1], None) else 0


def _lower_header_bytes(data: bytes) -> int:
    """How many bytes of an unknown layer stand before the data frame that the data ends with."""
    for at, byte in enumerate(data[: _MOST_LOWER_HEADER_BYTES + 1]):
        if byte in DATA_HEADERS and _data_frame_bytes(data[at:]) == len(data) - at:
            return at
    return 0
