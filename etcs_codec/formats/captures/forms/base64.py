"""Base64, in its usual alphabet or in that of web addresses."""

from __future__ import annotations

import binascii
import re

from etcs_codec.formats.captures.completeness import FULL_DIGITS
from etcs_codec.formats.captures.form import Encoding
from etcs_codec.formats.captures.forms.hex import strays

_WORD = re.compile(r"([A-Za-z0-9+/_-]*)={0,2}")
_USUAL_ALPHABET = str.maketrans("-_", "+/")


def _groups(text: str) -> list[str] | None:
    word = _WORD.fullmatch(text)
    is_hex = len(text) >= 14 and not strays(text) and "AAAA" not in text
    return [word[1]] if word and not is_hex else None


def _to_hex(text: str) -> str:
    whole = text[: len(text) - (len(text) % 4 == 1)].translate(_USUAL_ALPHABET)
    return binascii.a2b_base64(whole + "==").hex()


def _is_data(text: str) -> bool:
    """Whether a text is base64 data: names and paths have few capitals, test telegrams patterns."""
    if "-" not in text and len(_to_hex(text)) in FULL_DIGITS and re.search(r"(.{1,4})\1\1", text):
        return bool(text.strip("_"))
    letters = re.sub("[^A-Za-z]", "", text)
    capitals = sum(map(str.isupper, letters))
    is_mixed = len(letters) > capitals >= len(letters) / 3 and not re.search("[a-z]{9}", text)
    return is_mixed and len(text) >= 20 and len(text) > len(letters)


FORM = Encoding(name="base64", rank=70, groups=_groups, is_data=_is_data, bits=6, to_hex=_to_hex)
