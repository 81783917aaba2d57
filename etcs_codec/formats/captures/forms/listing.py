"""Listings of `NAME value` lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, takewhile

from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import TELLING_LINES, FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.mixed import Mixture
from etcs_codec.formats.captures.text.cleaning import COMMENT
from etcs_codec.formats.captures.text.log_reader import complete_in

_PLAIN_START = r'(?i)[\s"]*(?:SYSTEM_VERSION|Q_UPDOWN|NID_MESSAGE)'
_FIRST_TWO_NAMES = r"(?is)\bQ_UPDOWN\b.*\bM_VERSION\b|\bNID_MESSAGE\b.*\b(?:L_MESSAGE|T_TRAIN)\b"
_LONG_VALUE = r"[^\s_]{14}|(?:\b\w\w ){7}"


def _fits(line: str, capture: Capture) -> bool:
    if not re.search("(?i)Q_UPDOWN|NID_MESSAGE|NID_PACKET", line) or COMMENT.match(line):
        return False
    from etcs_codec.formats.captures.listing import opens_listing

    if opens_listing(line):
        if capture.options.fields_only:
            return True
        if re.match(_PLAIN_START, line):
            return not complete_in(line, 0, capture)
    elif capture.options.fields_only:
        return False
    # A log may name some fields beside its hex, or start among them.
    lines = []
    for each in chain([line], takewhile(bool, map(capture.lines.peek, range(1, TELLING_LINES)))):
        if complete_in(each or "", 0, capture):
            return False
        lines.append(each or "")
    return opens_listing(line) or bool(re.search(_FIRST_TWO_NAMES, "".join(lines[1:])[:20_000]))


def _read(capture: Capture) -> Iterator[Found]:
    from etcs_codec.formats.captures.listing import read_listing

    options, mixture = capture.options, Mixture(capture.options)
    lines = capture.lines_read_as("part of a listing")
    if not (options.fields_only or options.form or options.packet):
        lines = _without_bits(lines, capture, mixture)
    return mixture.merged(read_listing(lines, capture.name, options, packet=options.packet))


def _without_bits(lines: Iterator[str], capture: Capture, mixture: Mixture) -> Iterator[str]:
    """The listing's lines. Complete telegrams in lines that name no variable go to the mixture."""
    for number, line in enumerate(lines, 1):
        may_hold = "_" not in line and re.search(_LONG_VALUE, line)
        findings = complete_in(line, number, capture) if may_hold else []
        for found in findings:
            mixture.add(found)
        yield "\n" if findings else line


FORM = FileForm(name="listing", rank=60, read=_read, fits_line=_fits)
