"""Any text: a log, a table, XML or source code, with telegrams anywhere in its lines."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain, takewhile

from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.mixed import Mixture
from etcs_codec.formats.captures.text.log_reader import LogReader, complete_in, holds_bits

_LONGEST_LISTING = 1000


def _fits(line: str, capture: Capture) -> bool:
    return not capture.options.fields_only and holds_bits(line, capture)


def _read(capture: Capture) -> Iterator[Found]:
    options = capture.options
    if options.form or options.packet or options.columns or options.patterns:
        return LogReader(capture).read()
    mixture = Mixture(capture.options)
    return mixture.merged(LogReader(capture, partial(_reads_fields, capture, mixture)).read())


def _reads_fields(capture: Capture, mixture: Mixture, number: int, line: str) -> bool:
    """Whether a telegram's JSON or listing starts in this line, and could be read."""
    if mixture.only_repeats:
        return False
    from etcs_codec.formats.captures.listing import read_listing
    from etcs_codec.formats.captures.telegram_json import opens_json, read_json

    name, options = capture.name, capture.options
    if opens_json(line):
        found = next(read_json([line], name, options), None)
    else:
        ahead = takewhile(bool, map(capture.lines.peek, range(1, _LONGEST_LISTING)))
        lines = takewhile(lambda each: not complete_in(each, 0, capture), map(str, ahead))
        found = next(read_listing(chain([line], lines), name, options), None)
    # It needs no warnings, since the lines that it passes over are the log's.
    listed = Found(name, number, found.telegram) if found and found.telegram else None
    mixture.add(listed)
    return listed is not None


FORM = FileForm(name="log", rank=90, read=_read, fits_line=_fits)
