"""An open input, as its form sees it: bytes, or lines that can be looked at ahead."""

from __future__ import annotations

import io
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import BinaryIO

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.files import bounded_lines, text_stream

MOST_UNPACKED_BYTES = 200_000_000
_DEEPEST = 3
_HEAD_BYTES = 1024
_CHUNK_BYTES = 1 << 20


class Lines:
    """Lines with their numbers. None is read before it is asked for, since a pipe may be live."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._unread = enumerate(lines, 1)
        self._ahead: deque[tuple[int, str]] = deque()

    def __iter__(self) -> Iterator[tuple[int, str]]:
        ahead = self._ahead
        while True:
            while ahead:
                yield ahead.popleft()
            for numbered in self._unread:
                yield numbered
                if ahead:
                    break
            else:
                return

    def peek(self, distance: int) -> str | None:
        """The line that lies so far ahead, 1 being the next; None past the end."""
        while len(self._ahead) < distance:
            if (numbered := next(self._unread, None)) is None:
                return None
            self._ahead.append(numbered)
        return self._ahead[distance - 1][1]

    def skip(self, count: int) -> None:
        """Take lines that were looked at."""
        for _ in range(count):
            self._ahead.popleft()


@dataclass
class Capture:
    name: str
    options: Options
    content: BinaryIO | Iterable[str]
    cell_at: Callable[[int, int], str] | None = None
    """In a sheet, gives the cell at a line number and a character's index."""
    is_live: bool = False
    """Whether more may be long in coming, as on a pipe, so that results must not wait for it."""
    depth: int = 0
    unpacked: list[int] = field(default_factory=list)
    """The sizes unpacked so far, shared by all that lies in one input."""
    _data: bytearray = field(default_factory=bytearray, init=False)

    @cached_property
    def stream(self) -> io.BufferedReader:
        if isinstance(self.content, io.BufferedReader):
            return self.content
        if not self._is_bytes:
            form = self.options.form
            raise InputError(f"{self.name}: --input {form} needs a file or standard input")
        return io.BufferedReader(self.content)  # type: ignore[arg-type]

    @cached_property
    def head(self) -> bytes:
        """The first bytes, as far as they have come; none if the input was given as text."""
        return self.stream.peek(_HEAD_BYTES)[:_HEAD_BYTES] if self._is_bytes else b""

    @property
    def _is_bytes(self) -> bool:
        return isinstance(self.content, io.BufferedIOBase)

    @cached_property
    def lines(self) -> Lines:
        if not self._is_bytes:
            return Lines(self.content)  # type: ignore[arg-type]
        return Lines(bounded_lines(text_stream(self.stream, self.options.encoding), self.name))

    def data(self, limit: int = MOST_UNPACKED_BYTES) -> bytes:
        """All the bytes."""
        while len(self._data) <= limit and (chunk := self.stream.read(_CHUNK_BYTES)):
            self._data += chunk
        if len(self._data) > limit:
            raise InputError(f"{self.name}: larger than the limit of {limit:,} bytes")
        return bytes(self._data)

    def inner(self, name: str, content: BinaryIO | Iterable[str]) -> Capture:
        """A member of this archive, or a sheet of this workbook."""
        if self.depth >= _DEEPEST:
            raise InputError(f"{name}: is packed more than {_DEEPEST} deep; unpack it")
        return replace(self, name=name, content=content, is_live=False, depth=self.depth + 1)

    def count_unpacked(self, size: int) -> None:
        self.unpacked[:] = [sum(self.unpacked) + size]
        if self.unpacked[0] > MOST_UNPACKED_BYTES:
            limit = f"the limit of {MOST_UNPACKED_BYTES:,} bytes"
            raise InputError(f"{self.name}: unpacks to over {limit}; unpack it first")

    def explain(self, number: int | None, account: str) -> None:
        """Tell how a line, or the whole input, was read, if that is asked for."""
        if self.options.explain:
            place = "" if number is None else f", {'row' if self.cell_at else 'line'} {number}"
            self.options.explain(f"{self.name}{place}: {account}")

    def lines_read_as(self, kind: str) -> Iterator[str]:
        """All lines, for a reader that warns of what it passes over."""
        for number, line in self.lines:
            self.explain(number, f"read as {kind}" if line.strip() else "passed over: blank")
            yield line
