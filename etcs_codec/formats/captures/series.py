"""Bytes that can be nothing but telegrams, one after another."""

from __future__ import annotations

import re
from collections.abc import Iterator

from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.completeness import (
    HEX,
    SHAPED,
    SHAPED_DIGITS,
    completeness,
    in_series,
)
from etcs_codec.formats.captures.found import Found

# Unused memory, or a line end, after a shaped telegram
_FILL = re.compile("(?i)f*+|0*+|(?:0d)?0a")


def found_in_bytes(digits: str, capture: Capture, number: int | None, kind: str) -> Iterator[Found]:
    """The telegrams in a row of bytes. `kind` says for --explain what held them."""
    for part, complete in in_series(digits, capture.options):
        for end in SHAPED_DIGITS if not complete and HEX.fullmatch(part) else ():
            first = completeness(part[:end], capture.options)
            if first and first.kind == SHAPED and _FILL.fullmatch(part, end):
                part, complete = part[:end], first
        capture.explain(number, f"read as {kind}: {complete.kind if complete else 'not complete'}")
        yield Found(capture.name, number, digits=part, plain=bool(complete and complete.is_plain))
