"""A binary file of Euroradio frames, with or without the adaptation layer's headers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from etcs_codec.codec import RadioMessage
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.euroradio import frames
from etcs_codec.formats.captures.euroradio.binary import chunks, is_text
from etcs_codec.formats.captures.euroradio.splitting import Result, Splitter, opens_sound_frame
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.radio_session import RadioSession


def _fits(capture: Capture) -> bool:
    head = capture.head
    if capture.options.fields_only or capture.options.packet or is_text(head):
        return False
    definitions = capture.options.definitions
    # A stream that was saved from some moment on may start within a frame.
    for at in range(len(head)):
        end = at + frames.ale_bytes(head, at)
        if end > at and (at == 0 or frames.ale_bytes(head, end)):
            return True
        if opens_sound_frame(head[at:], definitions):
            end = at + 1 + frames.message_bytes(head, at + 1) + frames.MAC_BYTES
            if opens_sound_frame(head[end:], definitions):
                return True
    while head and (size := frames.control_bytes(head)):
        head = head[size:]
    return opens_sound_frame(head, definitions)


def _read(capture: Capture) -> Iterator[Found | Capture]:
    if is_text(capture.head):
        yield capture.inner(capture.name, capture.stream)
        return
    capture.explain(None, "read as a stream of Euroradio frames")
    splitter = Splitter(RadioSession(capture.options.version, capture.options.definitions))
    warnings: tuple[str, ...] = (f"{capture.name}: {frames.MAC_WARNING}",)
    for number, result in zip(count(1), _results(capture, splitter)):
        if isinstance(result, RadioMessage):
            yield Found(capture.name, None, result, warnings=warnings, digits=result.hex())
            warnings = ()
        else:
            yield Found(capture.name, number, error=result, unit="message")


def _results(capture: Capture, splitter: Splitter) -> Iterator[Result]:
    for chunk in chunks(capture):
        yield from splitter.feed(chunk)
    yield from splitter.close()


FORM = FileForm(name="euroradio", rank=25, read=_read, fits_bytes=_fits)
