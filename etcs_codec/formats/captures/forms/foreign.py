"""Files that are known by their first bytes and are not read, with the way to convert each."""

from __future__ import annotations

from typing import NoReturn

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm

_MARKS = {
    "a PDF; save it as text, or use pdftotext -layout": (b"%PDF-",),
    "an RTF document; save it as text": (b"{\\rtf",),
    "a 7z or RAR archive; unpack it, or pack it as zip": (b"7z\xbc\xaf", b"Rar!\x1a"),
    "a bzip2, xz or zstd file; unpack it first": (b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"),
    "a database; export the table as CSV": (b"SQLite format 3", b"\x00\x01\x00\x00Standard "),
    "a Parquet table; give the log that it was made from": (b"PAR1\x15",),
    "a picture; copy its hex as text": (b"\x89PNG\r\n", b"\xff\xd8\xff\xe0", b"\xff\xd8\xff\xe1"),
}
_TAR_MARK_AT = 257


def _kind(capture: Capture) -> str | None:
    head = capture.head
    if b"\0" in head and head.startswith(b"ustar", _TAR_MARK_AT):
        return "a tar archive; unpack it, or pack it as zip"
    return next((kind for kind, marks in _MARKS.items() if head.startswith(marks)), None)


def _refuse(capture: Capture) -> NoReturn:
    raise InputError(f"{capture.name}: cannot be read: it is {_kind(capture)}")


FORM = FileForm(
    name="foreign",
    rank=10,
    is_read=False,
    read=_refuse,
    fits_bytes=lambda capture: _kind(capture) is not None,
)
