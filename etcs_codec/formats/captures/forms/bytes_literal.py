r"""Bytes as Python prints them, where some are characters: `b'\x90\x02\x00,\xa04'`."""

from __future__ import annotations

import codecs
import re

from etcs_codec.formats.captures.form import Encoding
from etcs_codec.formats.captures.text.tokens import BYTES_LITERAL


def _groups(text: str) -> list[str] | None:
    if text[1:2] not in ("'", '"') or not re.fullmatch(BYTES_LITERAL, text):
        return None
    return [codecs.decode(text[2:-1], "unicode_escape").encode("latin-1").hex()]


FORM = Encoding(name="python", rank=40, groups=_groups, is_data=lambda digits: len(digits) >= 14)
