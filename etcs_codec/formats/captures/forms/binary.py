"""Binary digits, in one word or in groups of any width."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.form import Encoding

_WORD = re.compile(r"(?:0[bB](?=[01]))?([0-9A-Za-z?]+?)[bB]?(?![0-9A-Za-z?])")
_FEWEST_BITS = 41
_BITS_FOR_EACH_SLIP = 30


def _groups(text: str) -> list[str] | None:
    """A value's groups of binary digits. A wrong character must not hide a long value."""
    if 2 * (text.count("0") + text.count("1")) < len(text.replace(" ", "")) - 1:
        return None
    groups = _WORD.findall(text)
    bits = "".join(groups)
    wrong = len(bits) - bits.count("0") - bits.count("1")
    is_bytes = len(groups) > 3 and all(len(group) == 2 for group in groups)
    # Hex that is padded with 0 bits has its other digits close together.
    is_hex = is_bytes or re.search("[^01].?[^01]", bits)
    return groups if bits and wrong * _BITS_FOR_EACH_SLIP <= len(bits) and not is_hex else None


def _to_hex(bits: str) -> str:
    bits += "0" * (-len(bits) % 4)
    if not bits.strip("01"):
        return f"{int(bits, 2):0{len(bits) // 4}x}" if bits else ""
    fours = (bits[at : at + 4] for at in range(0, len(bits), 4))
    return "".join("?" if four.strip("01") else f"{int(four, 2):x}" for four in fours)


FORM = Encoding(
    name="binary",
    groups=_groups,
    is_data=lambda bits: len(bits) >= _FEWEST_BITS and "1" in bits,
    bits=1,
    to_hex=_to_hex,
)
