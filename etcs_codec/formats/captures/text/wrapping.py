"""Joining the rows that one telegram is wrapped over. Rows of different labels are never joined."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from etcs_codec.formats.captures.completeness import (
    HEX,
    STRONG,
    TELEGRAM,
    TELEGRAM_OPENINGS,
    WEAK,
    completeness,
    first_of_series,
    has_known_packets,
    may_continue,
    opens_soundly,
)
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.values import Reading, Spellings, Value

_RAGGED = 1.25
"""In a font of uneven widths, rows differ by this much."""
_MOST_PADDED_DIGITS = 256
_MOST_ROWS = 1024
MOST_LINES_BETWEEN_ROWS = 64


@dataclass(eq=False, slots=True)
class Chain:
    """The rows of one label that are not yet part of a complete telegram."""

    rows: list[Value] = field(default_factory=list)
    starts: list[tuple[int, Reading]] = field(default_factory=list)
    """Each row at which a telegram may have started, with all that follows it."""
    last: Value | None = None
    unpadded: Value | None = None
    """The last complete telegram, whose padding may follow."""


class Joiner:
    def __init__(
        self, options: Options, spellings: Spellings, take: Callable[[Value], None]
    ) -> None:
        """`take` is given each value once its rows are known, complete or not."""
        self._options, self._spellings, self._take = options, spellings, take
        self.chains: dict[object, Chain] = {}
        self.latest: Chain | None = None
        """That of the line before, which a row without a label continues."""

    def add(self, value: Value) -> None:
        place = value.place
        if place.starts_line and self.latest:
            chain = self.latest
        elif place.ends_line and place.chain != "":
            chain = self.chains.get(place.chain) or self.chains.setdefault(place.chain, Chain())
        else:
            chain = Chain()
            if place.ends_line:
                self.flush(self.chains.get(""))
                self.chains[""] = chain
        self.latest = chain if place.ends_line else None
        self._add(chain, value)
        chain.last = value
        if not place.ends_line or (place.slot.family.has_envelopes and not chain.starts):
            self.flush(chain)

    def accepts(self, text: str, *, has_long_token: bool) -> bool:
        """Whether a whole line is written as a further row of the line before."""
        chain = self.latest
        readings = [reading for _, reading in chain.starts] if chain else []
        if chain and chain.unpadded and chain.unpadded.reading:
            readings.append(chain.unpadded.reading)
        return any(
            (each.spelling.bits > 4 and len(each.groups[0]) >= 16 and len(each.groups[0]) % 4 == 0)
            if each.spelling.bits > 4
            else not has_long_token
            for each in readings
            if each.spelling.groups(text)
            and (each.spelling.bits > 4 or not text.isalpha() or HEX.fullmatch(text))
        )

    def flush(self, chain: Chain | None, count: int | None = None) -> None:
        """Give up the first rows, or all."""
        if chain and chain.rows:
            rows, chain.rows, chain.starts = chain.rows[:count], [], []
            for row in rows:
                self._take(row)

    def flush_before(self, number: float) -> None:
        for key, chain in list(self.chains.items()):
            if not chain.last or chain.last.number < number:
                self.flush(self.chains.pop(key))

    def _add(self, chain: Chain, value: Value) -> None:
        readings = self._spellings.readings(value.text)
        alone = self._spellings.complete(readings, is_expected=value.place.slot.is_proven)
        value.reading = alone or (readings[0] if readings else None)
        if not (chain.last and _may_follow(value, chain.last)) or len(chain.rows) > _MOST_ROWS:
            self.flush(chain)
            chain.unpadded = None
        is_wrapped = bool(chain.rows) and _is_wrapped(chain.rows, value)
        if not (alone and _is_convincing(alone)):
            if self._pads(chain, value):
                return
            if (is_wrapped or not alone) and self._completes(chain, value, is_wrapped):
                return
        is_amid = chain.starts and is_wrapped and len(value.text) == len(chain.rows[-1].text)
        if not (alone or is_amid):
            alone = self._spellings.among_others(readings)
        if alone and not self._starts_series(chain, value, alone):
            self.flush(chain)
            self._give(chain, value, alone)
        elif not alone:
            value.follows = chain.rows[-1] if chain.rows else None
            chain.unpadded = None
            chain.rows.append(value)
            chain.starts += [(len(chain.rows) - 1, each) for each in self._starts(value, readings)]

    def _starts(self, value: Value, readings: list[Reading]) -> list[Reading]:
        """With and without a counter in front that is written as the groups are."""
        if not value.place.ends_line:
            return []
        counted = [
            each._replace(trim=(1, 0))
            for each in readings
            if each.groups[2:] and each.groups[1][:2] in TELEGRAM_OPENINGS
        ]
        return [each for each in counted + readings if self._may_continue(each)]

    def _may_continue(self, reading: Reading) -> bool:
        digits = reading.digits[: reading.spelling.bits * len(reading.text) // 4]
        return not digits or (bool(HEX.fullmatch(digits)) and may_continue(digits, self._options))

    def _completes(self, chain: Chain, value: Value, is_wrapped: bool) -> bool:
        """Whether the row ends a telegram. A later start wins only if it is convincing."""
        going, ended = [], []
        for at, start in chain.starts:
            if not (groups := start.spelling.groups(value.text)):
                continue
            longer = start._replace(groups=start.groups + groups)
            if self._may_continue(longer):
                going.append((at, longer))
            elif complete := self._spellings.complete([longer]) or self._spellings.among_others(
                [longer]
            ):
                if is_wrapped or (complete.complete and complete.complete.kind == TELEGRAM):
                    ended.append((at, complete))
            elif first_of_series(longer.digits, self._options, 2):
                ended.append((at, longer))
        chain.starts = going
        if not ended:
            return False
        at, reading = next((each for each in ended[::-1] if _is_convincing(each[1])), ended[0])
        first, rows = chain.rows[at], [*chain.rows[at + 1 :], value]
        self.flush(chain, at)
        first.rows, first.follows = rows, None
        first.place.slot.family.widths.update(len(row.text) for row in (first, *rows[:-1]))
        if (
            reading.complete
            and reading.complete.kind == TELEGRAM
            and reading.complete.weight > WEAK
        ):
            # Joined identifiers have many chances to add up.
            is_known = first.place.slot.is_proven or has_known_packets(
                reading.digits, self._options
            )
            weight = STRONG if is_known else WEAK
            reading = reading._replace(complete=reading.complete._replace(weight=weight))
        if not self._starts_series(chain, first, reading):
            self._give(chain, first, reading)
        return True

    def _starts_series(self, chain: Chain, value: Value, reading: Reading) -> bool:
        """Whether the next telegram starts in the same row, and may go on in the next."""
        if reading.complete and (reading.complete.is_plain or len(reading.text) > 5000):
            return False
        digits, last = reading.digits, (value.rows or [value])[-1]
        if reading.spelling.name != "hex" or not (
            first := first_of_series(digits, self._options, 2)
        ):
            return False
        self.flush(chain)
        self._give(chain, value, Reading(reading.spelling, [digits[: first[0]]], first[1]))
        rest = Value(last.place, last.number, last.line, digits[first[0] :], last.start + 1)
        chain.last = None
        self._add(chain, rest)
        return True

    def _give(self, chain: Chain, value: Value, reading: Reading) -> None:
        value.reading = reading
        chain.unpadded = value if reading.complete and reading.complete.is_plain else None
        self._take(value)

    def _pads(self, chain: Chain, value: Value) -> bool:
        """Whether the row is nothing but further padding of the telegram before it."""
        first = chain.unpadded
        if (
            not (first and first.reading and chain.last)
            or value.number - chain.last.number > MOST_LINES_BETWEEN_ROWS
        ):
            return False
        groups = first.reading.spelling.groups(value.text)
        if (
            not groups
            or first.reading.trim[1]
            or (value.is_short and not first.rows and len(groups) == 1 and value.text.isdigit())
        ):
            return False
        longer = first.reading._replace(groups=first.reading.groups + groups)
        digits = longer.digits
        if len(digits) > _MOST_PADDED_DIGITS or not HEX.fullmatch(digits):
            return False
        if not ((complete := completeness(digits, self._options)) and complete.is_plain):
            return False
        first.reading, first.rows = longer, [*(first.rows or ()), value]
        if first.found and self._options.await_padding:
            first.found.digits = digits
            first.found.filler = max(4 * len(digits) - longer.spelling.bits * len(longer.text), 0)
        return True


def _may_follow(value: Value, last: Value) -> bool:
    """No row is wider than the one before, unless a label took some of that one's room."""
    if value.number - last.number > MOST_LINES_BETWEEN_ROWS:
        return False
    has_label = value.place.starts_line and not last.place.starts_line
    return has_label or len(value.text) <= _RAGGED * len(last.text) + 3


def _is_wrapped(rows: list[Value], value: Value) -> bool:
    """Whether the rows are laid out as those of a wrapped value, and not as cut ones."""
    last = rows[-1]
    if value.place.starts_line and not last.place.starts_line:
        return True
    width = len(last.reading.text) if last.reading else 0
    is_even = len(rows) > 1 and abs(len(rows[-2].text) - len(last.text)) <= len(last.text) // 8
    return is_even or not width % 16 or width >= 48 or width == 40 or width <= 8


def _is_convincing(reading: Reading) -> bool:
    """The last row of a telegram, with its padding, now and then reads as an unsound header."""
    complete = reading.complete
    if not complete or complete.kind != TELEGRAM:
        return bool(complete)
    digits = reading.digits
    return opens_soundly(digits) or (complete.weight > WEAK and digits[:2] in TELEGRAM_OPENINGS)
