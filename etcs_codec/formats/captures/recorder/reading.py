"""From a recorder's bytes to its messages, and to the telegrams and radio messages in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from etcs_codec.codec import Field, RadioMessage, Telegram
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.codec.trace import Tracer
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.radio_session import RadioSession
from etcs_codec.formats.captures.recorder import layouts
from etcs_codec.formats.captures.recorder.message import RecorderMessage
from etcs_codec.language.versions import system_versions, version_code, version_for

FEWEST_BYTES = 39
_MOST_HEADER_BYTES = 49
_HIGHEST_NUMBER, _PROPRIETARY = 54, 255
_MONTH_AT = 3
"""The byte of a header that holds its MONTH."""
_RADIO_LENGTH_END = 18
"""The bit of a radio message at which its L_MESSAGE ends."""


def stated_bytes(data: bytes, at: int = 0) -> int:
    """The L_MESSAGE of what starts there; 0 if its number or length is no recorder message's."""
    if at + 3 > len(data) or not (0 < data[at] <= _HIGHEST_NUMBER or data[at] == _PROPRIETARY):
        return 0
    stated = int.from_bytes(data[at + 1 : at + 3]) >> 5
    return stated if stated >= FEWEST_BYTES else 0


def opens_message(data: bytes, at: int = 0) -> bool:
    """Whether a header starts there with a known version, a legible driver and nothing spare."""
    stated = stated_bytes(data, at)
    if not (header := stated and _header(data[at : at + min(stated, _MOST_HEADER_BYTES)])):
        return False
    return _is_sound(header)


def _is_sound(header: RecorderMessage) -> bool:
    return header.driver.isprintable() and not any(field.spare for field in header.fields)


@lru_cache(4)
def _header(data: bytes) -> RecorderMessage | None:
    """The header that these bytes open with, as a message without a title.

    Nothing in a message names its baseline. But the headers differ in length, so that the right one
    finds a system version in M_VERSION. Where the other does too, by chance, it is seldom sound.
    """
    codes = [version_code(version) for version in system_versions()]
    doubtful = None
    for baseline in layouts.BASELINES:
        tracer = Tracer(int.from_bytes(data), 8 * len(data))
        try:
            tracer.read(layouts.header_layout(baseline))
        except DecodeError:
            continue
        if any(field.name == "M_VERSION" and field.raw in codes for field in tracer.fields):
            header = RecorderMessage("", baseline, tuple(tracer.fields))
            if _is_sound(header):
                return header
            doubtful = doubtful or header
    return doubtful


class Recorder:
    """Reads one file's messages in order, with a radio session for each train and RBC."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._sessions: dict[str, RadioSession] = {}

    def read(self, chunks: Iterable[bytes], places: Iterable[Found]) -> Iterator[Found]:
        """Each message in these bytes, and each stretch of damage, at the next of `places`."""
        for part, place in zip(_split(chunks), places, strict=False):
            found = replace(place, digits="", warnings=())
            try:
                if isinstance(part, DecodeError):
                    raise part
                self._decode(part, found)
            except DecodeError as error:
                found.error = error.with_traceback(None)
            yield found

    def _decode(self, data: bytes, found: Found) -> None:
        if (header := _header(data[:_MOST_HEADER_BYTES])) is None:
            raise DecodeError("the recorder's header has no known version, in Baseline 3 or 4")
        baseline, tracer = header.baseline, Tracer(int.from_bytes(data), 8 * len(data))
        tracer.fields += header.fields
        tracer.position = sum(field.width for field in header.fields)
        kind = layouts.message_kind(data[0], baseline)
        assert kind is not None
        if kind.layout:
            tracer.read(kind.layout)
        fields, length = tracer.fields, 8 * len(data) - tracer.position
        value = int.from_bytes(data) & (1 << length) - 1
        if not kind.carries and (length >= 8 or (length and not kind.layout)):
            other = layouts.variable("OTHER_DATA", baseline)
            assert other is not None
            fields.append(Field(other, value, tracer.position, length, other.name))
            if kind.layout:
                raise tracer.error_at(fields[1], f"says {len(data)} bytes: {length // 8} too many")
        record = found.record = RecorderMessage(kind.title, baseline, tuple(fields))
        source = ", ".join(filter(None, (f"engine {record.nid_engine}", record.peer)))
        found.source = found.source or source
        # A log's own time stamps go first, so that all its lines keep one clock.
        found.time = record.time if found.time is None else found.time
        found.warnings += tuple(
            f"{found.place}: the recorder's {field.name} is {field.raw}, which is spare"
            for field in fields
            if field.spare
        )
        whole: Telegram | RadioMessage
        if kind.carries == "telegram":
            options = self._options
            whole = decode_integer(value, length, options.telegram_version, options.definitions)
        elif kind.carries:
            whole = self._radio_message(value, length, record, source)
        else:
            return
        found.telegram, found.digits = whole, whole.hex()
        rest = length - whole.bit_length
        # The last bits fill the recorder's own byte.
        ones = (1 << max(rest - 7, 0)) - 1
        if value >> 7 & ones not in (0, ones):
            cause = f"the last {rest} bits are not plain padding, and were not read"
            found.warnings += (f"{found.place}: {cause}",)

    def _radio_message(
        self, value: int, length: int, record: RecorderMessage, source: str
    ) -> RadioMessage:
        if source not in self._sessions:
            self._sessions[source] = RadioSession(self._options.version, self._options.definitions)
        stated = value >> max(length - _RADIO_LENGTH_END, 0) & 1023
        size = min(stated, length // 8) or length // 8
        message = (value >> length - 8 * size).to_bytes(size)
        operated = version_for(version_code(record.version))
        return self._sessions[source].decode(message.hex(), operated)


def _split(chunks: Iterable[bytes]) -> Iterator[bytes | DecodeError]:
    """Each message's bytes, or an error for what lies between two messages."""
    unread, data, at, passed = iter(chunks), b"", 0, 0

    def has(count: int) -> bool:
        nonlocal data, at
        while len(data) - at < count and (chunk := next(unread, None)) is not None:
            data, at = data[at:] + chunk, 0
        return len(data) - at >= count

    while has(3) or at < len(data):
        stated = stated_bytes(data, at)
        is_whole = bool(stated) and has(stated)
        if not stated or ((passed or not is_whole) and not opens_message(data, at)):
            at, passed = at + 1, passed + 1
            continue
        if passed:
            yield _no_message(passed)
            passed = 0
        # A wrong length shows in what follows. Then a message that starts within it tells the end.
        has(stated + _MOST_HEADER_BYTES)
        if at + stated != len(data) and not opens_message(data, at + stated):
            end = min(at + stated, len(data))
            starts = (each for each in range(at + 1, end) if opens_message(data, each))
            if (stop := next(starts, end)) < at + stated:
                cause = f"a recorder message of {stated} bytes is cut off after {stop - at}"
                yield DecodeError(cause)
                at = stop
                continue
        elif inner := _swallowed(data[at : at + stated]):
            yield DecodeError(f"a recorder message says {stated} bytes, but ends after {inner}")
            at += inner
            continue
        yield data[at : at + stated]
        at += stated
    if passed:
        yield _no_message(passed)


def _swallowed(message: bytes) -> int:
    """Where a message of the same month starts within one whose length is wrong, or 0."""
    at = FEWEST_BYTES + _MONTH_AT - 1
    while (at := message.find(message[_MONTH_AT], at + 1)) >= 0:
        if opens_message(message, at - _MONTH_AT):
            return at - _MONTH_AT
    return 0


def _no_message(count: int) -> DecodeError:
    return DecodeError(f"no recorder message starts in {count:,} byte{'s' * (count > 1)}")
