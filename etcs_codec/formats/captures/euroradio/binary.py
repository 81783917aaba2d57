"""What the binary streams of frames and of recorder messages share."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from etcs_codec.formats.captures.capture import Capture

_CHUNK_BYTES = 1 << 16
_CONTROL_CHARACTER = re.compile(rb"[\0-\x08\x0e-\x19]")


def is_text(head: bytes) -> bool:
    """Whether a file that starts with these bytes is text, in which they stand as hex."""
    has_mark = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return has_mark or not _CONTROL_CHARACTER.search(head)


def chunks(capture: Capture) -> Iterator[bytes]:
    """The input's bytes, as they come."""
    while chunk := capture.stream.read1(_CHUNK_BYTES):
        yield chunk
