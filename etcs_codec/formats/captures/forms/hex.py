"""Hex, in one word or in groups of any width: `9002002c`, `90 02 00 2c`, `{0x90, 0x2}`."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.completeness import FULL_DIGITS
from etcs_codec.formats.captures.form import Encoding

_PLAIN_BYTES = re.compile(r"[0-9A-Fa-f]{2}(?: [0-9A-Fa-f]{2})++")
_WORD = re.compile(r"[0-9A-Za-z?\ufffd]+")
_SOUND = re.compile(
    r"(0?[xX])?([0-9A-Fa-f]+)(?:[hH]|(?<=\w{3})(?i:u(?:8|16|32|64|ll?)?|(?<=\w{10})l))?"
)
_NOT_HEX = re.compile("[^0-9A-Fa-f]")


def strays(text: str) -> int:
    """How many characters are no hex digits."""
    return len(_NOT_HEX.findall(text))


def _groups(text: str) -> list[str] | None:
    """A value's groups of hex. Up to a quarter may be wrong characters, for the error to name."""
    if _PLAIN_BYTES.fullmatch(text):
        return text.split()
    words = _WORD.findall(text)
    sound = [_SOUND.fullmatch(word) for word in words]
    groups = [
        each[2] if each else re.sub("^0[xX]", "", word)
        for word, each in zip(words, sound, strict=True)
    ]
    joined = "".join(groups)
    if not joined or 4 * strays(joined) > len(joined) or re.search("[+/]", text):
        return None
    if len(groups) > 1 and all(each and each[1] for each in sound):
        return _as_numbers(groups)
    if len(groups) == 1:
        return [joined.zfill(2) if text[1:2] in ("x", "X") else joined]
    return _with_lost_zeros(groups)


def _as_numbers(groups: list[str]) -> list[str]:
    """The groups at one width: `0xa100, 0x2c, 0x7f89` are numbers whose zeros were left out."""
    wide = [len(group) for group in groups if len(group) > 2]
    if len(wide) < 2 or 3 * len(wide) <= len(groups) or max(wide) > 8:
        return [group.zfill(2) for group in groups]
    width = 4 if max(wide) <= 4 else 8
    # The last of an array may be the bytes that were left over.
    last = groups[-1].zfill(width) if len(groups[-1]) % 2 else groups[-1]
    return [*(group.zfill(width) for group in groups[:-1]), last]


def _with_lost_zeros(groups: list[str]) -> list[str]:
    """The groups with a `?` for each lost digit: among bytes, a bare `2` may have lost either.

    Not so where zeros are left out throughout, as by `%x` or by a spreadsheet.
    """
    if len(groups) < 3 or sum(len(group) > 2 for group in groups) > 2:
        return groups
    # A lone digit with only decimal columns behind it is the odd one at the end.
    last = len(groups) - 1
    while last and groups[last].isdigit():
        last -= 1
    has_zeros = any(re.fullmatch("0[0-9]", group) for group in groups[: last + 1])
    is_usual = not has_zeros and sum(len(group) == 1 for group in groups[1 : last + 1]) > 1
    lost = "0" if is_usual else "?"
    return [
        lost + group if len(group) == 1 and at not in (last, len(groups) - 1) else group
        for at, group in enumerate(groups)
    ]


def _is_data(word: str) -> bool:
    """Whether a word is hex data. Packet 255 puts an f in every telegram, which no date has."""
    if word.replace("?", "").isdigit():
        return len(word) in FULL_DIGITS
    return len(word) >= 8 and not (word.isalpha() and strays(word))


FORM = Encoding(name="hex", rank=60, groups=_groups, is_data=_is_data)
