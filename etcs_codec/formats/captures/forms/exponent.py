"""Hex without letters that a spreadsheet has turned into a number, as `1,0028E+19`."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.form import Encoding
from etcs_codec.formats.captures.text.tokens import EXPONENT


def _fault(number: str) -> str:
    return (
        f"{number} is not a hex digit string: a spreadsheet has made it a number, and digits are "
        "lost; format the column as text before the hex goes in"
    )


FORM = Encoding(
    name="exponent",
    rank=30,
    is_read=False,
    groups=lambda text: [text] if "+" in text and re.fullmatch(EXPONENT, text) else None,
    is_data=lambda number: True,
    fault=_fault,
)
