"""Joining the rows that one telegram is wrapped over. Rows of different labels are never joined."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from etcs_codec.formats.captures.completeness import (
    ENVELOPE,
    HEX,
    MESSAGE,
    SHAPED,
    STRONG,
    TELEGRAM,
    TELEGRAM_OPENINGS,
    WEAK,
    Complete,
    completeness,
    first_of_series,
    has_known_packets,
    may_continue,
    opens_soundly,
)
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.kinds import Place
from etcs_codec.formats.captures.text.values import SERIES, Encodings, Reading, Value

_RAGGED = 1.25
"""In a font of uneven widths, rows differ by this much."""
_MOST_PADDED_DIGITS = 256
_SHORT_ROW = re.compile(r"(?:-?(?:0[xX])?[0-9A-Fa-f]+[hH]?\b[ ,]*)+")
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
        self, options: Options, encodings: Encodings, take: Callable[[Value], None]
    ) -> None:
        """`take` is given each value once its rows are known, complete or not."""
        self._options, self._encodings, self._take = options, encodings, take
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

    def is_idle(self, place: Place) -> bool:
        """Whether no row waits for what stands at this place. It is then forgotten."""
        own = self.chains.get(place.chain)
        if (own and own.rows) or (place.starts_line and self.latest and self.latest.rows):
            return False
        self.latest = None
        self.chains.pop(place.chain, None)
        return True

    def accepts(self, text: str, *, has_long_token: bool) -> bool:
        """Whether a whole line is written as a further row of the line before."""
        if not (chain := self.latest):
            return False
        readings = [reading for _, reading in chain.starts]
        if chain.unpadded and chain.unpadded.reading:
            readings.append(chain.unpadded.reading)
        for reading in readings:
            if reading.encoding.bits > 4:
                # Any word is base64, but only a full row has a further one.
                is_alike = len(reading.groups[-1]) >= 16 and not len(reading.groups[-1]) % 4
            else:
                is_alike = not has_long_token and bool(_SHORT_ROW.fullmatch(text))
            if is_alike and reading.encoding.groups(text):
                return True
        return False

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
        readings = self._encodings.readings(value.text)
        alone = self._encodings.complete(readings, is_expected=value.place.slot.is_proven)
        if not (chain.last and _may_follow(value, chain.last)) or len(chain.rows) > _MOST_ROWS:
            self.flush(chain)
            chain.unpadded = None
        is_wrapped = bool(chain.rows) and _is_wrapped(chain.rows, value)
        # Where telegrams start with a label, a row without one is no new telegram.
        is_unlabelled = is_wrapped and value.place.starts_line > chain.rows[0].place.starts_line
        is_plain = is_unlabelled and alone and alone.complete and alone.complete.is_plain
        is_row = is_plain and alone and not has_known_packets(alone.digits, self._options)
        if is_row or not (alone and self._is_convincing(alone)):
            if self._pads(chain, value):
                return None
            if not is_unlabelled and _is_new_record(chain.rows, value, readings):
                chain.starts = []
            elif (is_wrapped or not alone) and self._completes(chain, value, is_wrapped):
                return None
        is_amid = is_wrapped and chain.starts and _is_as_wide(value, chain.rows[-1])
        is_frames = value.place.slot.family.has_envelopes and " " not in value.text
        if not (alone or is_amid or is_frames):
            alone = self._encodings.among_others(readings)
        if is_row and is_amid:
            alone = None
        elif alone and value.place.ends_line and not self._is_convincing(alone):
            if is_wrapped and len(chain.rows) > 1:
                alone = None  # It is part of a wrapped telegram, perhaps of a damaged one.
            elif is_amid or self._may_continue(alone):
                return self._keep(chain, value, alone, [alone])
        if not alone:
            chain.unpadded = None
            starts = self._starts(value, readings)
            return self._keep(chain, value, readings[0] if readings else None, starts)
        if not self._starts_series(chain, value, alone):
            self.flush(chain)
            self._give(chain, value, alone)
        return None

    def _keep(
        self, chain: Chain, value: Value, reading: Reading | None, starts: list[Reading]
    ) -> None:
        """Keep a row until the next ones tell what it is."""
        value.reading, value.follows = reading, chain.rows[-1] if chain.rows else None
        chain.unpadded = value if reading and reading.complete else None
        chain.starts += [(len(chain.rows), each) for each in starts]
        chain.rows.append(value)

    def _is_convincing(self, reading: Reading) -> bool:
        """A row amid a telegram now and then reads as a header, but seldom as a sound one."""
        complete = reading.complete
        if not complete or complete.kind not in (TELEGRAM, SERIES):
            return bool(complete)
        return opens_soundly(reading.digits) or has_known_packets(reading.digits, self._options)

    def _starts(self, value: Value, readings: list[Reading]) -> list[Reading]:
        """With and without a counter in front that is written as the groups are."""
        family = value.place.slot.family
        if not value.place.ends_line:
            return []
        is_numbers = value.place.column and readings and readings[0].encoding.name == "decimal"
        is_unlikely = is_numbers or family.count > _MOST_ROWS
        if is_unlikely and not (family.hits or value.place.is_alone):
            return [each for each in readings if opens_soundly(each.digits)]
        counted = [
            each._replace(trim=(1, 0))
            for each in readings
            if each.groups[2:] and each.groups[1][:2] in TELEGRAM_OPENINGS
        ]
        return [each for each in counted + readings if self._may_continue(each)]

    def _may_continue(self, reading: Reading) -> bool:
        digits = reading.digits[: reading.encoding.bits * len(reading.text) // 4]
        return not digits or (bool(HEX.fullmatch(digits)) and may_continue(digits, self._options))

    def _completes(self, chain: Chain, value: Value, is_wrapped: bool) -> bool:
        """Whether the row ends a telegram."""
        going, ended = [], []
        for at, start in chain.starts:
            if not (groups := start.encoding.groups(value.text)):
                continue
            longer = start._replace(groups=start.groups + groups, complete=None)
            reading, goes_on = self._encodings.complete([longer]), self._may_continue(longer)
            # Only rows that are plainly wrapped may end in something else than padding.
            is_sure = is_wrapped and (len(groups) > 1 or len(chain.rows) - at > 1)
            if is_sure and not (reading or goes_on or opens_soundly("".join(groups))):
                reading = self._encodings.among_others([longer])
            is_full = is_wrapped and len(value.text) == len(chain.rows[-1].text)
            if (
                is_full
                and not (reading or goes_on)
                and first_of_series(longer.digits, self._options, 2)
            ):
                reading = longer._replace(complete=Complete(SERIES, STRONG))
            # A message's first bytes may read as a header, and its length alone proves no join.
            complete = reading.complete if reading else None
            is_chance = goes_on and complete and (_is_header(reading) or complete.kind == ENVELOPE)
            if reading and complete and not is_chance:
                if is_wrapped or complete.kind != MESSAGE:
                    ended.append((at, reading))
            elif goes_on:
                going.append((at, longer))
        chain.starts = going
        if not (chosen := self._chosen(chain, ended) if ended else None):
            return False
        at, reading = chosen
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

    def _chosen(self, chain: Chain, ended: list[tuple[int, Reading]]) -> tuple[int, Reading] | None:
        """A telegram's last packets, with the 50 bits before them, read as a telegram too."""
        for at, reading in reversed(ended):
            is_only = at == ended[0][0] and reading.digits[:2] in TELEGRAM_OPENINGS
            is_start = _may_start(chain.rows, at) or (
                not reading.trim[0] and (is_only or opens_soundly(reading.digits))
            )
            if is_start and has_known_packets(reading.digits, self._options):
                return at, reading
        has_rival = any(_may_start(chain.rows, at) for at, _ in chain.starts if at > ended[0][0])
        for at, reading in ended:
            kind = reading.complete.kind if reading.complete else None
            if _may_start(chain.rows, at) and not reading.trim[0]:
                is_chosen = not has_rival or kind != TELEGRAM
            elif kind in (TELEGRAM, SERIES):
                is_chosen = kind == TELEGRAM and not chain.starts and opens_soundly(reading.digits)
            else:
                is_chosen = kind == SHAPED or not chain.starts
            if is_chosen:
                return at, reading
        return None

    def _starts_series(self, chain: Chain, value: Value, reading: Reading) -> bool:
        """Whether the next telegram starts in the same row, and may go on in the next."""
        if not reading.complete or reading.complete.kind != SERIES or len(reading.text) > 2000:
            return False
        digits, last = reading.digits, (value.rows or [value])[-1]
        if reading.encoding.name != "hex" or not (
            first := first_of_series(digits, self._options, 2)
        ):
            return False
        self.flush(chain)
        self._give(chain, value, Reading(reading.encoding, [digits[: first[0]]], first[1]))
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
        groups = first.reading.encoding.groups(value.text)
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
            first.found.filler = max(4 * len(digits) - longer.encoding.bits * len(longer.text), 0)
        return True


def _may_follow(value: Value, last: Value) -> bool:
    """No row is wider than the one before, unless a label took some of that one's room."""
    if value.number - last.number > MOST_LINES_BETWEEN_ROWS:
        return False
    has_label = value.place.starts_line and not last.place.starts_line
    has_no_more_groups = 0 < value.text.count(",") <= last.text.count(",")
    return has_label or has_no_more_groups or len(value.text) <= _RAGGED * len(last.text) + 3


def _is_as_wide(value: Value, last: Value) -> bool:
    """Decimal bytes take more or less room by their values."""
    if commas := last.text.count(","):
        return value.text.count(",") >= commas
    return len(value.text) >= len(last.text)


def _is_new_record(rows: list[Value], value: Value, readings: list[Reading]) -> bool:
    """Whether a row starts as a telegram does, after one that is no full row of a wrapped one."""
    if not (rows and readings and len(value.text) > 3 and opens_soundly(readings[0].digits)):
        return False
    widths = [len(each.text) for each in (*rows[-2:], value)]
    is_even = abs(widths[0] - widths[1]) <= widths[0] // 8 and not opens_soundly(rows[-1].text)
    is_dump_row = rows[-1].reading and len(rows[-1].reading.digits) in (16, 32, 64)
    return not (is_even or is_dump_row or widths[-1] == widths[-2])


def _may_start(rows: list[Value], at: int) -> bool:
    """Whether a row is not evidently the next of those before it."""
    if not at or rows[at].place.starts_line != rows[at - 1].place.starts_line:
        return True
    return abs(len(rows[at].text) - len(rows[at - 1].text)) > len(rows[at].text) // 8


def _is_wrapped(rows: list[Value], value: Value) -> bool:
    """Whether the rows are laid out as those of a wrapped value, and not as cut ones."""
    last = rows[-1]
    if value.place.starts_line and not last.place.starts_line:
        return True
    width = len(last.reading.text) if last.reading else 0
    is_even = len(rows) > 1 and abs(len(rows[-2].text) - len(last.text)) <= len(last.text) // 8
    return is_even or not width % 8 or width >= 48 or width <= 8


def _is_header(reading: Reading | None) -> bool:
    """Whether it is a telegram without packets, which is little proof."""
    complete = reading.complete if reading else None
    return complete is not None and complete.kind == TELEGRAM and complete.weight < STRONG
