"""A value of a slot, and its bits in the encoding that makes it complete."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import NamedTuple

from etcs_codec.formats.captures.completeness import (
    HEX,
    MESSAGE,
    STRONG,
    TELEGRAM,
    TELEGRAM_OPENINGS,
    Complete,
    completeness,
    first_of_series,
    has_known_packets,
    has_wrong_version,
    in_series,
    opens_soundly,
)
from etcs_codec.formats.captures.form import Encoding, form_named, forms
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.text.kinds import SlotPlace

SERIES, WRONG_VERSION = "telegrams with no gap", "telegram of no known version"
_MOST_COLUMNS = 2
"""How many numbers before or behind a telegram may be written as its own groups are."""
_MOST_HEADER_GROUPS = 32


class ValueReading(NamedTuple):
    encoding: Encoding
    groups: list[str]
    complete: Complete | None = None
    trim: tuple[int, int] = (0, 0)
    """How many of the groups, before and behind, are other columns."""

    @property
    def text(self) -> str:
        front, behind = self.trim
        return "".join(self.groups[front : len(self.groups) - behind])

    @property
    def digits(self) -> str:
        return self.encoding.to_hex(self.text)

    @property
    def filler(self) -> int:
        """How many 0 bits fill the last digit."""
        return max(4 * len(self.digits) - self.encoding.bits * len(self.text), 0)


@dataclass(eq=False, slots=True)
class LogValue:
    place: SlotPlace
    number: int
    line: str
    text: str
    start: int = 0
    reading: ValueReading | None = None
    found: Found | None = None
    rows: list[LogValue] | None = None
    """The further rows that belong to it."""
    follows: LogValue | None = None
    """The incomplete row that it may continue."""
    is_amid: bool = False
    """Whether it is laid out as a further row of that one."""
    is_short: bool = False
    is_read: bool = False
    stated: dict[str, tuple[str, str]] | None = None
    """The time, location and source that a pattern found."""


class Encodings:
    """Reads values in each encoding that the options allow."""

    def __init__(self, options: Options) -> None:
        self._options = options
        given = form_named(options.form) if options.form else None
        self._all = [given] if isinstance(given, Encoding) else forms(Encoding)

    def readings(self, text: str) -> list[ValueReading]:
        """The ways to read a text, the likeliest first."""
        found = [ValueReading(each, groups) for each in self._all if (groups := each.groups(text))]
        if len(found) > 1 and found[0].encoding.name in ("python", "exponent"):
            return found[:1]
        if len(found) > 1 and found[0].encoding.name == "decimal":
            is_bytes = all(len(each) == 2 for each in re.split("[ ,;\t]+", text))
            is_numbers = len(re.findall(r"\b(?:[0-9]{3}|[0-9])\b", text)) > 2
            return [*found[1:], found[0]] if is_bytes else found[: 1 if is_numbers else None]
        if len(found) > 1 and found[0].encoding.name == "binary" and "1" not in text:
            return found[::-1] if len(found) == 2 else found[1:]
        return found

    def complete(
        self, readings: list[ValueReading], *, is_expected: bool = False
    ) -> ValueReading | None:
        """The first reading that is complete as it stands."""
        for reading in readings:
            if HEX.fullmatch(digits := reading.digits):
                is_sure = is_expected and len(readings) == 1
                if complete := completeness(digits, self._options, is_expected=is_sure):
                    return reading._replace(complete=complete)
        return None

    def among_others(self, readings: list[ValueReading]) -> ValueReading | None:
        """A complete reading that has other groups around it, or that other telegrams follow."""
        for reading in readings:
            if reading.encoding.bits == 4 and self._is_series(reading.digits[:5000]):
                return reading._replace(complete=Complete(SERIES, STRONG))
            if len(reading.groups) > 2 and (trimmed := self._trimmed(reading)):
                return trimmed
        for reading in readings:
            if HEX.fullmatch(digits := reading.digits) and has_known_packets(digits, self._options):
                return reading._replace(complete=Complete(TELEGRAM, STRONG))
        return next(filter(None, map(self.but_for_version, readings)), None)

    def but_for_version(self, reading: ValueReading) -> ValueReading | None:
        """The reading, if only its M_VERSION keeps it from being complete."""
        is_so = HEX.fullmatch(digits := reading.digits) and has_wrong_version(digits, self._options)
        return reading._replace(complete=Complete(WRONG_VERSION, STRONG)) if is_so else None

    def _is_series(self, digits: str) -> bool:
        """Whether the digits are telegrams in a row. A header and packet 255 may come by chance."""
        if not (first := first_of_series(digits, self._options)):
            return False
        is_expected = self._options.radio if first[1].kind == MESSAGE else first[1].kind != TELEGRAM
        if is_expected or first[1].weight == STRONG or opens_soundly(digits):
            return True
        return any(complete for _, complete in in_series(digits[first[0] :], self._options))

    def _trimmed(self, reading: ValueReading) -> ValueReading | None:
        groups, is_decimal = reading.groups, reading.encoding.name == "decimal"
        for front in range(min(len(groups) - 2, _MOST_HEADER_GROUPS)):
            is_telegram = groups[front][:2] in TELEGRAM_OPENINGS
            if not is_telegram and (is_decimal or front > _MOST_COLUMNS):
                continue
            for behind in range(not front, _MOST_COLUMNS + 1):
                trimmed = reading._replace(trim=(front, behind))
                if not HEX.fullmatch(digits := trimmed.digits):
                    continue
                if not (complete := completeness(digits, self._options)):
                    continue
                # The end of a damaged telegram often reads as a header without packets.
                is_columns = "".join(groups[:front] or "0").lstrip("?").isdigit()
                if complete.kind == MESSAGE:
                    is_likely = is_columns and not opens_soundly(reading.digits)
                elif complete.weight < STRONG:
                    is_sound = opens_soundly(digits) and front <= 2 * _MOST_COLUMNS
                    is_likely = is_sound or (is_columns and len(groups) < 12)
                else:
                    is_likely = complete.kind != TELEGRAM or is_telegram or is_columns
                    if front > _MOST_COLUMNS and complete.kind == TELEGRAM:
                        is_likely = opens_soundly(digits) and has_known_packets(
                            digits, self._options
                        )
                if is_likely:
                    return trimmed._replace(complete=complete)
        return None
