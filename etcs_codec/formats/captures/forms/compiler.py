"""A balise compiler's .tgm or .udf file: keywords such as `.TGML`, each with its bytes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.series import found_in_bytes
from etcs_codec.formats.captures.text.cleaning import cleaned
from etcs_codec.formats.captures.text.log_reader import found_in_line

_KEYWORD = re.compile(r"\s*\.([A-Za-z]\w*)(.*)")
# Shaped or user bits, long or short
_DATA_KEYWORDS = ("TGML", "TGMS", "DATAL", "DATAS")
_REMARK = re.compile(r"(?:;|#|//).*")
_BYTES = re.compile(r"(?:0[xX])?(?:[0-9A-Fa-f]{2})+|\w*[0-9A-Fa-f]{8}\w*")
_MOST_ROWS = 4096


def _fits(line: str, capture: Capture) -> bool:
    keyword = _KEYWORD.match(line)
    is_known = keyword and keyword[1].upper() in ("FILETYPE", "NROFTGMS", *_DATA_KEYWORDS)
    return bool(is_known) and not capture.options.fields_only


def _read(capture: Capture) -> Iterator[Found]:
    count, stated = 0, []
    for number, raw in capture.lines:
        keyword = _KEYWORD.match(cleaned(raw))
        name, value = (keyword[1].upper(), _REMARK.sub("", keyword[2])) if keyword else ("", "")
        if name == "NROFTGMS" and re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
            stated.append((number, int(value)))
            capture.explain(number, "the number of telegrams")
            continue
        if name in _DATA_KEYWORDS:
            findings = _data(name, value, number, capture)
        else:
            findings = iter(found_in_line(raw, number, capture))
            capture.explain(number, "no keyword's bytes")
        for found in findings:
            count += 1
            yield found
    if stated and (total := sum(each for _, each in stated)) > count:
        cause = f".NROFTGMS announces {total} telegrams, but the file holds {count}"
        yield Found(capture.name, stated[0][0], error=DecodeError(cause))


def _data(name: str, value: str, number: int, capture: Capture) -> Iterator[Found]:
    """A keyword's bytes, up to the next keyword or a line that is mostly words."""
    rows = [value]
    while len(rows) < _MOST_ROWS and (line := capture.lines.peek(len(rows))) is not None:
        row = _REMARK.sub("", cleaned(line))
        words = re.findall(r"\w+", row)
        if _KEYWORD.match(row) or 2 * sum(map(bool, map(_BYTES.fullmatch, words))) < len(words):
            break
        rows.append(row)
    capture.lines.skip(len(rows) - 1)
    if digits := re.sub(r"[\s,]|\b0[xX]", "", " ".join(rows)):
        yield from found_in_bytes(digits, capture, number, f"the bytes of .{name}")
    else:
        yield Found(capture.name, number, error=DecodeError(f".{name} has no bytes"))
    for further, row in enumerate(rows[1:], number + 1):
        capture.explain(
            further, f"continues line {number}" if row.strip() else "passed over: blank"
        )


FORM = FileForm(name="compiler", read=_read, fits_line=_fits)
