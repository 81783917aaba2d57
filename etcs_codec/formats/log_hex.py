"""Finding the telegrams' digits in a line of a log, among dates, counters and words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from etcs_codec.codec import decode
from etcs_codec.errors import DecodeError
from etcs_codec.language.versions import system_versions, version_code

# "#12 ..." numbers a line; any other leading # or // comments it out.
_COMMENT = re.compile(r"[\s\ufeff]*(?:#(?!\d{1,9}[\s:;,])|//)")
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)")
# 9002002ca0347fff or 0x9002002CA0347FFF, and such a word with a wrong character in it
_WORD = re.compile(r"(?:0[xX])?([0-9A-Za-z?\ufffd]{8,})")
# 90 02 00 2c, 90-02-00-2C, 0x90, 0x02, 0x00 or 9002 002c; the last group may be shorter
_GROUPS = [
    re.compile(
        rf"(?<![0-9A-Za-z])(?:0[xX])?[0-9A-Fa-f]{{{width}}}"
        rf"(?:{gap}(?:0[xX])?[0-9A-Fa-f]{{{width}}}(?![0-9A-Za-z])){{{max(6 // width, 1)},}}"
        rf"(?:{gap}(?:0[xX])?[0-9A-Fa-f]{{1,{width - 1}}}(?![0-9A-Za-z]))?"
    )
    for width in (2, 4, 8)
    for gap in (r"[ \xa0]{1,2}", r"\t", ", ?", ";", ":", "-")
]
_GROUP = re.compile(r"(?:0[xX])?([0-9A-Fa-f]+)")
_UUID = re.compile(r"\b[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}\b")
# NID_RADIO 0034912345ffffff or NC_TRAIN 000000000000101b, where a log prints the fields too
_PRINTED_VALUE = re.compile(r"\b(?:NID_RADIO|OTHER_DATA)[ \t=:]+\w+|\b[01]{13,}b\b")
_NOT_HEX = re.compile("[^0-9A-Fa-f]")

_FEWEST_DIGITS = 14
"""Those of the shortest radio message; a balise telegram has 15 or more."""
_SHAPED_DIGITS = (86, 256)
_MOST_LEADING_COLUMNS = 8


def hex_in(line: str, *, radio: bool = False) -> list[str]:
    """The digits of each telegram in a line, sound or damaged; with `radio`, of each message."""
    if _COMMENT.match(line):
        return []
    if "_" in line:
        line = _PRINTED_VALUE.sub(" ", line)
    if comment := _TRAILING_COMMENT.search(line):
        return _hex_in(line[: comment.start()], radio) or _hex_in(line, radio)
    return _hex_in(line, radio)


def _hex_in(line: str, radio: bool) -> list[str]:
    is_evident = _is_evident_message if radio else _is_evident_telegram

    def evident_among(words: list[str]) -> list[str]:
        return [word for word in words if len(word) >= _FEWEST_DIGITS and is_evident(word)]

    if evident := evident_among(_WORD.findall(line)):
        return evident
    line = _UUID.sub(" ", line)
    candidates = [*_joined_groups(line, radio), *_WORD.findall(line)]
    if evident := evident_among(candidates):
        return evident
    # A telegram that is cut very short, or damaged at its start, must still be reported.
    doubtful = [word for word in candidates if is_evident(word) or _is_mostly_hex(word)]
    return [max(doubtful, key=len)] if doubtful else []


def _joined_groups(line: str, radio: bool) -> Iterator[str]:
    for pattern in _GROUPS:
        for run in pattern.finditer(line):
            groups = _GROUP.findall(run[0])
            # A time or a counter in front looks like further groups.
            columns = len(list(takewhile(str.isdigit, groups[:-1][:_MOST_LEADING_COLUMNS])))
            readings = ["".join(groups[start:]) for start in range(columns + 1)]
            if radio:
                yield next(filter(_is_evident_message, readings), readings[0])
                continue
            opening = [each for each in readings if each[:2].lower() in _first_bytes()]
            shaped = [each for each in readings if len(each) in _SHAPED_DIGITS]
            yield next(filter(_decodes, opening), (*shaped, *opening, *readings)[0])


def _decodes(digits: str) -> bool:
    try:
        decode(digits)
    except DecodeError:
        return False
    return True


@cache
def _first_bytes() -> frozenset[str]:
    """Q_UPDOWN 1, then a known M_VERSION."""
    return frozenset(f"{0x80 | version_code(version):02x}" for version in system_versions())


def _is_evident_telegram(word: str) -> bool:
    # Packet 255 puts an f into every whole telegram, so no decimal number is one.
    if word.isdigit():
        return False
    if word[:2].lower() in _first_bytes():
        return _strays(word) <= len(word) // 10
    return (len(word) in _SHAPED_DIGITS or word[-2:] in ("ff", "FF")) and _is_mostly_hex(word)


def _is_evident_message(word: str) -> bool:
    """Whether L_MESSAGE, the 10 bits after the first byte, is this word's length."""
    if len(word) < _FEWEST_DIGITS or _NOT_HEX.search(word, 0, 5):
        return False
    return int(word[2:5], 16) >> 2 == (len(word) + 1) // 2


def _is_mostly_hex(word: str) -> bool:
    if len(word) < _FEWEST_DIGITS or word.isalpha() or not re.search("[A-Fa-f]", word):
        return False
    return _strays(word) <= len(word) // _FEWEST_DIGITS


def _strays(word: str) -> int:
    return len(_NOT_HEX.findall(word))
