"""Rows that together read as a telegram, and the choice among those that overlap.

A telegram's last packets, with the 50 bits before them, read as a telegram too, and a cut one may
be completed by the next. So each span gets points, and the spans with the most in all are taken.
"""

from __future__ import annotations

from typing import NamedTuple

from etcs_codec.formats.captures.completeness import (
    ENVELOPE,
    FULL_DIGITS,
    MESSAGE,
    PACKET,
    SHAPED,
    TELEGRAM,
    first_of_series,
    is_data_frame,
    is_known,
    opens_soundly,
    telegram_in,
)
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.values import SERIES, WRONG_VERSION, ValueReading

# The less often chance gives it, the more points it has.
_KNOWN_PACKETS, SURE, _OTHER_PACKETS, REAL_HEADER, _LITTLE = 20, 13, 8, 7, 3
_POINTS = {SHAPED: 100, MESSAGE: SURE, PACKET: _OTHER_PACKETS, ENVELOPE: _LITTLE}
_POINTS[WRONG_VERSION] = _KNOWN_PACKETS
# What counts against it
_AMONG_OTHER_BITS, _AMID_DAMAGE = 6, 5
OVER_A_HEADER, UNEVEN_ROWS = 7, 14


class RowSpan(NamedTuple):
    first: int
    last: int
    reading: ValueReading
    points: int
    points_after_damage: int
    """Its points after a damaged telegram: fewer if it starts in a row that continues that."""


def span_of(
    first: int, last: int, reading: ValueReading, options: Options, *, penalty: int, is_amid: bool
) -> RowSpan:
    """The span of some rows. `penalty` is what their layout counts against joining them."""
    assert reading.complete
    digits, complete, is_bare = reading.digits, reading.complete, reading.trim == (0, 0)
    if complete.kind == SERIES and (one := first_of_series(digits, options, 2)):
        digits, complete, is_bare = digits[: one[0]], one[1], False
    if complete.kind in _POINTS:
        points = SURE if is_data_frame(digits) else _POINTS[complete.kind]
    elif not (telegram := telegram_in(digits, options)):
        points = 1
    elif is_known(telegram):
        points = _KNOWN_PACKETS
    elif any(not packet.is_known for packet in telegram.packets):
        points = _OTHER_PACKETS if opens_soundly(digits) else _LITTLE
    elif len(digits) in FULL_DIGITS:
        points = SURE
    else:
        points = REAL_HEADER if opens_soundly(digits) else _LITTLE
    if not is_bare or (complete.kind == TELEGRAM and not complete.is_plain):
        points = max(points - _AMONG_OTHER_BITS, 1)
    is_real = points == _KNOWN_PACKETS and opens_soundly(digits)
    points -= penalty
    return RowSpan(first, last, reading, points, points - _AMID_DAMAGE * (is_amid and not is_real))


def best_of(spans: list[RowSpan]) -> list[RowSpan]:
    """The best spans, of those given by their last rows. Ties go to a later end, then more rows."""
    choices: list[tuple[tuple[int, int, int], list[RowSpan]]] = [((0, -1, 0), [])]
    for span in spans:
        longer = []
        for (points, last, rows), taken in choices:
            gain = span.points if last == span.first - 1 else span.points_after_damage
            if last < span.first and gain > 0:
                merit = points + gain, span.last, rows + span.last - span.first + 1
                longer.append((merit, [*taken, span]))
        if longer:
            choices.append(max(longer, key=lambda choice: choice[0]))
    return max(choices, key=lambda choice: choice[0])[1]
