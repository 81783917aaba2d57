"""A binary file: the bytes of a telegram or a message, or of several in a row."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from etcs_codec.formats.captures import completeness
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import MOST_BYTES, FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.series import found_in_bytes

# Half of all words are valid, so chance gives this many in a row once in 65,536 times.
_TELLING_WORDS = 16


def _fits(capture: Capture) -> bool:
    head = capture.head
    if capture.options.fields_only:
        return False
    digits = head.hex()
    if _is_text(head):
        return _opens_with_proof(digits, capture)
    return (
        len(digits) in completeness.FULL_DIGITS
        or completeness.opens_soundly(digits)
        or 0 < completeness.message_digits(digits) <= len(digits) + 2
        or completeness.valid_words(int(digits, 16), 4 * len(digits)) >= _TELLING_WORDS
        or any(found for _, found in islice(completeness.in_series(digits, capture.options), 1))
        or completeness.has_known_packets(digits[:512], capture.options)
    )


def _opens_with_proof(digits: str, capture: Capture) -> bool:
    """A telegram's own text or repeated values may look like a text file's."""
    if capture.head.isascii():
        return False
    first = completeness.first_of_series(digits[:1024], capture.options)
    is_shaped = first is not None and first[1].kind == completeness.SHAPED
    return is_shaped or completeness.has_known_packets(digits[:512], capture.options)


def _is_text(head: bytes) -> bool:
    """Whether the bytes are text in any encoding. A telegram has few printable bytes in a row."""
    if re.search(rb"[\t\n\r -~]{20}|(?:[\t\n\r -~]\0{1,3}){7}", head):
        return True
    try:
        return not re.search("[\0-\b\x0e-\x19\x7f]", head.decode())
    except UnicodeDecodeError:
        return head.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" in head[:8]


def _read(capture: Capture) -> Iterator[Found]:
    return found_in_bytes(capture.data(MOST_BYTES).hex(), capture, None, "raw bytes")


FORM = FileForm(name="raw", rank=30, read=_read, fits_bytes=_fits)
