"""The one way in: tell the form of a file, of bytes or of text, and find its telegrams."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from typing import IO, Any

from etcs_codec.codec import Packet
from etcs_codec.errors import DecodeError, InputError, UsageError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.completeness import completeness
from etcs_codec.formats.captures.decoding import decoded
from etcs_codec.formats.captures.form import MOST_BYTES, TELLING_LINES, FileForm, form_named, forms
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.text.stated import check_stated
from etcs_codec.formats.files import borrowed, open_bytes

Source = os.PathLike[str] | bytes | str | IO[Any] | Iterable[str] | Iterable[bytes]


def read_capture(
    source: Source, options: Options | None = None, *, name: str = "text"
) -> Iterator[Found]:
    """Each telegram, lazily, or one error that says there is none. Text is never a file's name.

    Raises `InputError` for what cannot be read at all.
    """
    options = options or Options()
    name = os.fspath(source) if isinstance(source, os.PathLike) else name
    return decoded_or_none(find(source, options, name=name), name, options)


def find(source: Source, options: Options, *, name: str = "text") -> Iterator[Found]:
    """As `read_capture`, but bits are left as digits, and an input without any gives nothing."""
    with ExitStack() as opened:
        content: Any
        check_stated(options)
        if isinstance(source, os.PathLike):
            name, content = os.fspath(source), opened.enter_context(open_bytes(source))
        elif isinstance(source, bytes):
            content = io.BytesIO(source)
        elif isinstance(source, str):
            content = io.StringIO(source, newline=None)
        elif isinstance(source, io.BufferedIOBase | io.RawIOBase):
            content = borrowed(source)  # type: ignore[arg-type]
        else:
            content = map(_line, source)
        yield from _found_in(Capture(name, options, content, is_live=is_live(source)))


def is_live(source: Source) -> bool:
    """Whether reading ahead in an input may have to wait."""
    if isinstance(source, io.IOBase):
        return not source.seekable()
    if isinstance(source, os.PathLike):
        return not os.path.isfile(source)
    return not isinstance(source, Collection)


def _line(item: object) -> str:
    """Bytes are a line of text, or else a telegram's own."""
    if isinstance(item, str):
        return item
    if not isinstance(item, bytes | bytearray | memoryview):
        raise UsageError(f"a log's lines are text or bytes, not {type(item).__name__}")
    data = bytes(item)
    is_text = re.search(rb"[\t -~]{12}|(?:[ -~]\0){7}", data) or re.fullmatch(
        rb"[\0\t\n\r -~]{0,6}|[\t\n\r -~\xa0-\xff]*\n|[\t\n\r -~]*", data
    )
    is_bits = len(data) < MOST_BYTES and len(data) > 5 and completeness(data.hex(), Options())
    return data.decode("latin-1") if is_text and not is_bits else data.hex()


def decoded_or_none(findings: Iterator[Found], name: str, options: Options) -> Iterator[Found]:
    """What was found, decoded, or else one error that says there was nothing."""
    return decoded(chain.from_iterable(_or_none(findings, name, options)), options)


def _or_none(findings: Iterator[Found], name: str, options: Options) -> Iterator[Iterable[Found]]:
    for found in findings:
        yield [found]
        if not found.is_only_warnings:
            yield findings
            return
    yield [_nothing_found(name, options)]


def _nothing_found(name: str, options: Options) -> Found:
    sought = "packet" if options.packet else "radio message" if options.radio else "telegram"
    if options.fields_only:
        hint = " (telegram JSON or `NAME value` lines)"
    else:
        hint = "" if options.explain else "; --explain tells how each line was read"
    return Found(name, None, error=DecodeError(f"no {sought} found in it{hint}"))


def _found_in(capture: Capture) -> Iterator[Found]:
    form = _form_of(capture)
    for each in form.read(capture):
        if isinstance(each, Found):
            if each.plain and not capture.cell_at:
                yield each
                continue
            if isinstance(each.telegram, Packet):
                each.telegram, each.packet = None, each.telegram
            if capture.cell_at and each.line_number:
                line = each.place
                each.cell = capture.cell_at(each.line_number, each.start)
                each.warnings = tuple(text.replace(line, each.place, 1) for text in each.warnings)
            yield each
            continue
        if capture.options.form == form.name:
            each.options = replace(each.options, form=None)
        try:
            yield from _found_in(each)
        except InputError as error:
            if each.name == capture.name:
                raise
            # One member that cannot be read costs the others nothing.
            cause = str(error).removeprefix(each.name).lstrip(":, ")
            yield Found(each.name, None, error=DecodeError(cause))


def _form_of(capture: Capture) -> FileForm:
    known = forms(FileForm)
    given = form_named(capture.options.form) if capture.options.form else None
    fallback = "listing" if capture.options.fields_only and not given else "log"
    by_bytes = next((form for form in known if capture.head and form.fits_bytes(capture)), None)
    if isinstance(given, FileForm) and given.holds_others:
        return given
    # Any other given form is sought inside an archive or a workbook.
    if by_bytes and (not given or by_bytes.holds_others):
        return by_bytes
    if isinstance(given, FileForm):
        return given
    is_stated = capture.options.columns or capture.options.patterns
    for distance in range(1, 0 if given or is_stated else TELLING_LINES + 1):
        if (line := capture.lines.peek(distance)) is None:
            break
        for form in known:
            if form.fits_line(line, capture):
                return form
    return next(form for form in known if form.name == fallback)
