"""Bytes as decimal numbers, as programs print an array: `144 2 0 44` or `[-112, 2, 0, 44]`."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.form import Encoding

_BYTES = {str(value): f"{value % 256:02x}" for value in range(-128, 256)}
_BYTES |= {f"{value:03}": f"{value:02x}" for value in range(100)}
_GAP = re.compile(r"[\s,;]+")


def _groups(text: str) -> list[str] | None:
    try:
        return [_BYTES[number] for number in _GAP.split(text)]
    except KeyError:
        return None


FORM = Encoding(name="decimal", rank=55, groups=_groups, is_data=lambda digits: False)
