"""Dumps with offsets, and perhaps a text column: xxd, hexdump, od, Wireshark, Format-Hex."""

from __future__ import annotations

import re
from typing import NamedTuple

from etcs_codec.formats.captures.capture import Lines
from etcs_codec.formats.captures.form import MOST_BYTES, BlockForm, HexBlock
from etcs_codec.formats.captures.text.cleaning import cleaned

_OFFSET = re.compile(
    r"(?:^\s*\|?|(?<=[\s\]]))(?:0x)?([0-9A-Fa-f]{4,16}|[0-9A-Fa-f]{1,3}(?=:))h?(:|\s?\|| -)?\s+"
)
_GROUP = re.compile(r"(?:^| {1,2}|-| [-|] )([0-9A-Fa-f]{2,8})(?![^\s-])")
_LONGEST_LINE = 300
_RADIXES = (16, 8, 10)


class _DumpRow(NamedTuple):
    offset: str
    groups: list[str]
    is_marked: bool
    """Whether a colon or a text column shows that it is a dump's."""
    has_text: bool


def _block(line: str, following: Lines) -> HexBlock | None:
    first = _row(line)
    if not first or len(first.groups) < 2:
        return None
    if not first.offset:
        return _rows_without_offsets(first, following)
    # A line's number or a time is like an offset, and must not hold up a live log.
    is_address = first.is_marked and len(first.offset) >= 8 and first.offset[-1] in "08"
    if int(first.offset, 16) and not (first.has_text or is_address):
        return None
    # The offsets do not tell their radix, so the one is taken that explains the most rows.
    blocks = [_rows_from(first, following, radix) for radix in _RADIXES]
    block = max(blocks, key=lambda each: (each.further_lines, -len(each.digits)))
    return block if block.further_lines or first.is_marked else None


def _rows_without_offsets(first: _DumpRow, following: Lines) -> HexBlock:
    groups, last, used = list(first.groups), first, 0
    while len(last.groups) == len(first.groups) and len(groups) < MOST_BYTES:
        row = _row(cleaned(following.peek(used + 1) or ""))
        if not row or row.offset:
            break
        groups, last, used = groups + row.groups, row, used + 1
    return HexBlock("".join(groups), used)


def _rows_from(first: _DumpRow, following: Lines, radix: int) -> HexBlock:
    groups, last = list(first.groups), first
    distance = used = 0
    is_repeated = False
    while last.groups and len(groups) < MOST_BYTES and distance - used < 4:
        distance += 1
        if (raw := following.peek(distance)) is None:
            break
        line = cleaned(raw)
        if line.strip() in ("", "*"):
            is_repeated |= "*" in line
            continue
        row = _row(f"{line} ")
        if row is None or not row.offset or len(row.offset) < len(first.offset):
            break
        try:
            missing = int(row.offset, radix) - int(first.offset, radix) - len(groups)
        except ValueError:
            break
        if is_repeated and 0 < missing < MOST_BYTES and not missing % len(last.groups):
            groups += last.groups * (missing // len(last.groups))
        elif missing == -1 and not row.groups:
            groups.pop()  # The last 16-bit word was half empty.
        elif missing:
            break
        groups += row.groups
        used, last, is_repeated = distance, row, False
    return HexBlock("".join(groups), used)


def _row(line: str) -> _DumpRow | None:
    if len(line) > _LONGEST_LINE:
        return None
    for offset in _OFFSET.finditer(line):
        is_labelled = bool(line[: offset.start(1)].removesuffix("0x").strip())
        if (not is_labelled or offset[2]) and (
            row := _row_after(offset[1], bool(offset[2]), line, offset.end())
        ):
            return row
    # With no offset, only a text column of a character a byte tells a dump.
    if "  " in line.strip() and (row := _row_after("", False, line.strip(), 0)):
        text = line.strip().partition("  ")[2].strip()
        return row if row.has_text and len(text) >= len(row.groups) - 2 else None
    return None


def _row_after(offset: str, has_colon: bool, line: str, start: int) -> _DumpRow | None:
    rest = line[start:]
    words: list[re.Match[str]] = []
    while (word := _GROUP.match(rest, words[-1].end() if words else 0)) and not len(word[1]) % 2:
        if words and (len(word[1]) > len(words[-1][1]) or len(words[-1][1]) < len(words[0][1])):
            break
        words.append(word)
    # Plain hexdump and od -x print 16-bit words, low byte last.
    is_swapped = len(offset) == 7 and not has_colon and all(len(word[1]) == 4 for word in words)
    count, has_text = len(words), False
    # The text column may start as hex does.
    for fewer in range(max(count - 6, 1), count + 1):
        if _shows(rest[words[fewer - 1].end() :], _bytes(words[:fewer], is_swapped)):
            count, has_text = fewer, True
            break
    data = _bytes(words[:count], is_swapped)
    if not has_text and len(rest[words[-1].end() if words else 0 :].strip()) > len(data) + 2 * bool(
        data
    ):
        return None
    groups = data.hex(" ").split()
    return _DumpRow(offset, groups, has_text or has_colon, has_text)


def _bytes(words: list[re.Match[str]], is_swapped: bool) -> bytes:
    if words and all(re.fullmatch("[01]{8}", word[1]) for word in words) and len(words) != 4:
        return bytes(int(word[1], 2) for word in words)  # xxd -b
    return b"".join(bytes.fromhex(word[1])[:: -1 if is_swapped else 1] for word in words)


def _shows(text: str, data: bytes) -> bool:
    """Whether it is the text column of these bytes, whatever stands for those not printable."""
    shown, held = (re.sub(r"[^!-~]|[.|<>?]", "", each) for each in (text, data.decode("latin-1")))
    return bool(text.strip()) and shown == held


FORM = BlockForm(name="dump", block=_block)
