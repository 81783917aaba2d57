"""A binary file of a juridical recorder's messages (Subset-027), one after another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.euroradio.binary import chunks, is_text
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.recorder.reading import Recorder, opens_message, stated_bytes


def _fits(capture: Capture) -> bool:
    head = capture.head
    if capture.options.fields_only or capture.options.packet or is_text(head):
        return False
    # The first header may be the damaged one.
    if opens_message(head) or opens_message(head, stated_bytes(head)):
        return True
    # A ring buffer's oldest message has lost its start.
    pairs = ((at, at + stated_bytes(head, at)) for at in range(len(head)))
    return any(
        at < end
        and stated_bytes(head, end)
        and opens_message(head, at)
        and opens_message(head, end)
        for at, end in pairs
    )


def _read(capture: Capture) -> Iterator[Found | Capture]:
    if is_text(capture.head):
        yield capture.inner(capture.name, capture.stream)
        return
    capture.explain(None, "read as a juridical recorder's messages")
    places = (Found(capture.name, number, unit="record") for number in count(1))
    yield from Recorder(capture.options).read(chunks(capture), places)


FORM = FileForm(name="recorder", rank=26, read=_read, fits_bytes=_fits)
