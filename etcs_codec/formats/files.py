"""Reading text as people save it, and writing a file whole or not at all."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from etcs_codec.errors import InputError

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SNIFFED_BYTES = 512
LONGEST_LINE = 4_000_000


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("etcs-windows-1252", _as_windows_1252)


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text leaves a zero in every other byte.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if odd > len(start) // 4 > even:
        return "utf-16-le"
    if even > len(start) // 4 > odd:
        return "utf-16-be"
    return None


def text_stream(stream: BinaryIO, encoding: str | None = None) -> TextIO:
    """Read bytes as text, with every kind of line end turned into a newline.

    A byte-order mark decides; then `encoding`; then UTF-8, where bytes that are not UTF-8 are
    read as Windows-1252. What cannot be read at all becomes U+FFFD.
    """
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    start = buffered.peek(_SNIFFED_BYTES)[:_SNIFFED_BYTES]
    chosen = _marked_encoding(start) or encoding
    try:
        if chosen in (None, "utf-8-sig"):
            return io.TextIOWrapper(buffered, "utf-8-sig", "etcs-windows-1252")
        text = io.TextIOWrapper(buffered, chosen, "replace")
        codecs.getincrementaldecoder(text.encoding)("replace").decode(start)
        return text
    except UnicodeError as error:
        raise InputError(f"{encoding}: the input is not in this encoding ({error})") from None
    except LookupError:
        raise InputError(f"{encoding}: no such text encoding; try cp1252 or cp850") from None


def open_bytes(path: StrPath) -> BinaryIO:
    """Open a file to read, or raise `InputError` saying why not."""
    try:
        return open(path, "rb")
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror
        raise InputError(f"{path}: cannot be read: {cause}") from None


class _Borrowed(io.RawIOBase):
    def __init__(self, stream: Any) -> None:
        self._read = getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def borrowed(stream: BinaryIO | io.BufferedIOBase) -> BinaryIO:
    """A view of somebody else's stream, which stays open when the view is closed."""
    return io.BufferedReader(_Borrowed(stream))


def bounded_lines(text: TextIO, name: str) -> Iterator[str]:
    """The lines of a file of any size, none of which may be longer than `LONGEST_LINE`."""
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), 1):
        if len(line) > LONGEST_LINE:
            cause = f"longer than the limit of {LONGEST_LINE:,} characters"
            raise InputError(f"{name}, line {number}: {cause}")
        # Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        yield line.lstrip("\ufeff\x1a")


def read_bytes(path: StrPath, *, limit: int) -> bytes:
    """A whole file of at most `limit` bytes."""
    with open_bytes(path) as stream:
        data = stream.read(limit + 1)
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit:,} bytes")
    return data


def read_text(path: StrPath, *, limit: int, encoding: str | None = None) -> str:
    """A whole file of at most `limit` bytes, read as `text_stream` reads."""
    return text_stream(io.BytesIO(read_bytes(path, limit=limit)), encoding).read()


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Give a scratch path to write, which takes the place of `path` if the block succeeds."""
    target = Path(path)
    # Renaming would put a plain file in the place of a link, a device or a pipe.
    real = Path(os.path.realpath(target))
    if os.path.exists(real) and not os.path.isfile(real):
        kind = "a folder" if os.path.isdir(real) else "not a plain file"
        raise InputError(f"{target}: cannot be written: it is {kind}")
    scratch = real.with_name(f".{real.name}.{os.getpid()}.part")
    try:
        real.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            scratch.replace(real)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"{target}: cannot be written: {error.strerror}{hint}") from None


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 with bare newlines on every system, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())
