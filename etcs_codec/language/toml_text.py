"""TOML from users' files, within limits that keep its parsing quick."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import Any

MOST_KEY_PARTS = 16
LONGEST_KEY = 1000

_PART = r"""[A-Za-z0-9_-]++|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?"""
# A comment; a long string; or words joined by dots, with what shows them to be a key
_TOKEN = (
    r"""#.*|"{3}(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}|'{3}(?:[^']|'(?!''))*+'{0,5}"""
    rf"|(?P<table>^[ \t]*+\[\[?[ \t]*+)?"
    rf"(?P<words>(?:{_PART})(?:[ \t]*+\.[ \t]*+(?:{_PART}))*+)(?P<assigned>[ \t]*+=)?"
)


def parse_toml(text: str) -> dict[str, Any]:
    """The document, with exact numbers. Raises `ValueError` with the cause and the line."""
    import tomllib

    # tomllib takes time by the square of a key's length. Few files have a line to be checked.
    lines = text.split("\n")
    if any(len(line) > LONGEST_KEY or line.count(".") >= MOST_KEY_PARTS for line in lines):
        _refuse_long_keys(text)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise ValueError("its lists or tables are nested too deeply") from None
    except ArithmeticError:
        raise ValueError("a number is too large") from None


def _refuse_long_keys(text: str) -> None:
    for token in re.finditer(_TOKEN, text, re.MULTILINE):
        words = token["words"] or ""
        is_long = len(words) > LONGEST_KEY and (token["table"] or token["assigned"])
        if is_long or len(re.findall(_PART, words)) > MOST_KEY_PARTS:
            line = text.count("\n", 0, token.start()) + 1
            limits = f"{LONGEST_KEY:,} characters in {MOST_KEY_PARTS} parts"
            raise ValueError(f"a key is longer than the limit of {limits} (at line {line})")
