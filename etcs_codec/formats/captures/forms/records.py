"""Intel HEX and Motorola S-records, as programmers of memory take them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import MOST_BYTES, FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.series import found_in_bytes
from etcs_codec.formats.captures.text.cleaning import COMMENT, cleaned

_RECORD = re.compile(r"(:|S[0-9])((?:[0-9A-Fa-f]{2}){4,260})")
_ADDRESS_BYTES = {"S1": 2, "S2": 3, "S3": 4}
_MOST_RECORDS = 100_000
_SHIFTS_OF_BASE = {2: 4, 4: 16}
"""Intel HEX's records 02 and 04 give the address that the following ones count from."""


class _Record(NamedTuple):
    address: int = 0
    data: bytes = b""
    base: int | None = None
    ends_file: bool = False


def _record(line: str) -> _Record | None:
    """The record in a line; None unless its length and its checksum are right."""
    if not (found := _RECORD.fullmatch(line)):
        return None
    kind, record = found[1], bytes.fromhex(found[2])
    if kind == ":":
        if len(record) != record[0] + 5 or sum(record) % 256:
            return None
        if record[3] in _SHIFTS_OF_BASE:
            return _Record(base=int.from_bytes(record[4:-1]) << _SHIFTS_OF_BASE[record[3]])
        data = b"" if record[3] else record[4:-1]
        return _Record(int.from_bytes(record[1:3]), data, ends_file=record[3] == 1)
    if len(record) != record[0] + 1 or sum(record) % 256 != 255:
        return None
    start = 1 + _ADDRESS_BYTES.get(kind, len(record))
    return _Record(int.from_bytes(record[1:start]), record[start:-1], ends_file=kind >= "S7")


def _read(capture: Capture) -> Iterator[Found]:
    """The telegrams in the records. Files may be joined, and each then has its own memory."""
    memory: dict[int, tuple[int, bytes]] = {}
    base = 0
    for number, raw in capture.lines:
        line = cleaned(raw).strip()
        record = _record(line) if line and not COMMENT.match(line) else _Record()
        if record is None:
            cause = "not an Intel HEX or S-record with the right length and checksum"
            raise InputError(f"{capture.name}, line {number}: {cause}")
        base = base if record.base is None else record.base
        if record.ends_file or (record.data and base + record.address in memory):
            yield from _blocks(memory, capture)
            memory, base = {}, 0 if record.ends_file else base
        if record.data:
            memory[base + record.address] = number, record.data
        else:
            capture.explain(number, "passed over: no data")
        if len(memory) > _MOST_RECORDS:
            raise InputError(f"{capture.name}: more than the limit of {_MOST_RECORDS:,} records")
    yield from _blocks(memory, capture)


def _blocks(memory: dict[int, tuple[int, bytes]], capture: Capture) -> Iterator[Found]:
    """The telegrams in each block of bytes: records whose addresses follow on, in any order."""
    block, first, end = bytearray(), 0, 0
    for address, (number, data) in sorted(memory.items()):
        if block and address < end:
            cause = "its bytes overlap those of another record"
            raise InputError(f"{capture.name}, line {number}: {cause}")
        if block and address > end:
            yield from found_in_bytes(block.hex(), capture, first, "records")
            block.clear()
        if block:
            capture.explain(number, f"continues line {first}")
        first, end = first if block else number, address + len(data)
        block += data
        if len(block) > MOST_BYTES:
            raise InputError(f"{capture.name}: larger than the limit of {MOST_BYTES:,} bytes")
    if block:
        yield from found_in_bytes(block.hex(), capture, first, "records")


def _fits(line: str, capture: Capture) -> bool:
    return not capture.options.fields_only and _record(line.strip()) is not None


FORM = FileForm(name="records", read=_read, fits_line=_fits)
