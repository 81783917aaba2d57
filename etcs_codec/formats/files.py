"""Reading text as people save it, and writing files whole or not at all, never over an input."""

from __future__ import annotations

import codecs
import io
import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from etcs_codec.errors import InputError, UsageError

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


@dataclass(frozen=True)
class HeldFile:
    """A file's contents in memory, which the readers here take in place of a path."""

    name: str
    data: bytes = field(repr=False)

    def __fspath__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.name


def open_bytes(path: StrPath) -> BinaryIO:
    """Open a file to read, or raise `InputError` saying why not."""
    if isinstance(path, HeldFile):
        return io.BytesIO(path.data)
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


def record_of(plan: Path) -> Path:
    """The plan.json of a plan that may be named by its folder."""
    return plan / "plan.json" if os.path.isdir(plan) else plan


def protect_inputs(outputs: Iterable[StrPath | None], inputs: Iterable[StrPath | None]) -> None:
    """Raise `UsageError` if an output is one of the inputs, by whatever name or link.

    Among the inputs, `-` is the file behind standard input, and a folder stands for itself and the
    plan.json in it. What names no file, such as hex or None, is passed over.
    """
    read: dict[tuple[int, int] | str, StrPath] = {}
    for given in filter(None, inputs):
        if str(given) == "-":
            with suppress(AttributeError, OSError, ValueError):
                read[_identity(os.fstat(sys.stdin.fileno()), "-")] = "standard input"
            continue
        for path in (given, os.path.join(given, "plan.json")):
            with suppress(OSError, ValueError):
                read[_identity(os.stat(path), path)] = path
    for output in filter(None, outputs):
        try:
            # The real path is the one that `replacing` writes, even by way of a missing folder.
            identity = _identity(os.stat(os.path.realpath(output)), output)
        except (OSError, ValueError):
            continue
        if identity in read and str(output) != "-":
            other_name = "" if Path(read[identity]) == Path(output) else f" ({read[identity]})"
            raise UsageError(f"{output} is also an input{other_name}; write to another file")


def _identity(status: os.stat_result, path: StrPath) -> tuple[int, int] | str:
    # Some network drives give every file the number 0.
    if status.st_ino:
        return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


@contextmanager
def replacing(path: StrPath) -> Iterator[Path]:
    """Give a scratch path to write, which takes the place of `path` if the block succeeds."""
    with replacing_together([path]) as (scratch,), _writing(path):
        yield scratch


@contextmanager
def replacing_together(paths: Sequence[StrPath]) -> Iterator[list[Path]]:
    """Give a scratch path for each path. All of them take their places, or none does."""
    files = [_Replacement(path) for path in paths]
    begun: list[_Replacement] = []
    try:
        yield [file.scratch for file in files]
        # One rename is whole by itself, and has nothing to take back.
        undoable = files if len(files) > 1 else []
        for file in undoable:
            file.keep_old()
        with _uninterrupted():
            for file in files:
                begun += [file] if undoable else []
                file.place()
            begun.clear()
    except BaseException as error:
        with _uninterrupted():
            stuck = [
                fault for file in begun if not file.scratch.exists() and (fault := file.undo())
            ]
        if isinstance(error, InputError):
            faults = error.faults
            for file in files:
                faults = tuple(f.replace(str(file.scratch), str(file.path)) for f in faults)
            raise InputError(*faults, *stuck) from None
        raise
    finally:
        for file in files:
            file.tidy()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C until the block is done. Only the main thread can receive it."""
    usual, heard = signal.getsignal(signal.SIGINT), []
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield
        return
    signal.signal(signal.SIGINT, lambda *arguments: heard.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if heard:
        usual(*heard[0])


class _Replacement:
    """One file on its way into place, and back if another cannot follow."""

    def __init__(self, path: StrPath) -> None:
        self.path = path
        # Renaming would put a plain file in the place of a link, a device or a pipe.
        self._real = real = Path(os.path.realpath(path))
        if os.path.exists(real) and not os.path.isfile(real):
            kind = "a folder" if os.path.isdir(real) else "not a plain file"
            raise InputError(f"{path}: cannot be written: it is {kind}")
        self.scratch = real.with_name(f".{real.name}.{os.getpid()}.part")
        self._old: Path | None = None
        with _writing(path):
            real.parent.mkdir(parents=True, exist_ok=True)

    def keep_old(self) -> None:
        # A copy leaves the file in place; and Windows could not remove a link to an open file.
        if self._real.exists():
            self._old = self.scratch.with_suffix(".old")
            with _writing(self.path):
                shutil.copyfile(self._real, self._old)

    def place(self) -> None:
        with _writing(self.path):
            self.scratch.replace(self._real)

    def undo(self) -> str | None:
        """Put back what was there, or say why the new file stays."""
        try:
            if self._old is None:
                self._real.unlink()
                return None
            try:
                self._old.replace(self._real)
            except OSError:
                # Windows may let a file be written that it does not let be renamed over.
                shutil.copyfile(self._old, self._real)
        except OSError as error:
            kept, self._old = f"; the old one is kept as {self._old}" if self._old else "", None
            return f"{self.path}: is new, and could not be taken back: {error.strerror}{kept}"
        return None

    def tidy(self) -> None:
        for file in filter(None, (self.scratch, self._old)):
            with suppress(OSError):
                file.unlink()


@contextmanager
def _writing(path: StrPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"{path}: cannot be written: {error.strerror or error}{hint}") from None


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 with bare newlines on every system, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())
