"""Plain text for terminals, pages and spreadsheets, where users' text must stay text."""

import re

# Control characters, and the marks that reorder or break a line.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """`text` with everything that a terminal would act on spelled out, newlines and tabs apart."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def csv_text(text: str) -> str:
    """`text` as a CSV cell that a spreadsheet will not take for a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
