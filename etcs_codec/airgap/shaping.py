"""Shaping, unshaping and testing of bit strings (Subset-036, 4.3.2)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress, islice
from typing import TYPE_CHECKING

from bitstring import Bits

from etcs_codec.airgap.bit_strings import Shaped, shaped_bits, to_integer
from etcs_codec.airgap.conditions import broken_conditions
from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import (
    ESB_AT,
    ESB_COUNT,
    LAYOUTS,
    SB_AT,
    SB_COUNT,
    AirGapLayout,
    layout_of_shaped,
)
from etcs_codec.airgap.screening import meet_all
from etcs_codec.airgap.search import USABLE_SB, data_blocks, valid_candidates
from etcs_codec.airgap.unshaping import check_bits_fault, control_bits_fault, user_bits
from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.capacity import Format
from etcs_codec.errors import EncodeError, UsageError

if TYPE_CHECKING:
    from etcs_codec.codec import Telegram

# Enough rows to repay NumPy's cost for each call, and few enough to stay in the processor's cache.
_SCREENED_AT_ONCE = 128
_TELEGRAMS_AT_ONCE = 256
_ROWS_AT_ONCE = 512
_MOST_SB_AT_ONCE = 16


@dataclass(frozen=True)
class Candidate:
    """A valid shaping, with its scrambling bits and extra shaping bits."""

    sb: int
    """The 12 scrambling bits."""
    esb: int
    """The 10 extra shaping bits."""
    bits: Bits
    """The 1023 or 341 bits that a balise sends."""


def shape(user: Telegram | Bits, *, format: Format | None = None) -> Bits:
    """The valid shaping with the lowest scrambling bits, then the lowest extra shaping bits.

    A `Telegram` is padded with 1 bits to the long format, unless `format` is "short". `Bits` must
    number 830 or 210, which settles their format. Raises `EncodeError` for what does not fit.
    """
    layout, value = _padded(user, format)
    return to_bits(_lowest([value], layout)[0], layout.length)


def shape_many(users: Iterable[Telegram | Bits], *, format: Format | None = None) -> list[Bits]:
    """The shaped telegram of each of `users`, as by `shape` but faster. Formats may be mixed."""
    by_layout: dict[AirGapLayout, dict[int, int]] = {layout: {} for layout in LAYOUTS}
    for index, user in enumerate(users):
        try:
            layout, value = _padded(user, format)
        except EncodeError as error:
            raise EncodeError(error.cause, f"users[{index}]") from None
        by_layout[layout][index] = value
    shaped = {}
    for layout, by_index in by_layout.items():
        values = list(by_index.values())
        chunks = range(0, len(values), _TELEGRAMS_AT_ONCE)
        found = (b for at in chunks for b in _lowest(values[at : at + _TELEGRAMS_AT_ONCE], layout))
        for index, bits in zip(by_index, found, strict=True):
            shaped[index] = to_bits(bits, layout.length)
    return [shaped[index] for index in range(len(shaped))]


def candidates(user: Telegram | Bits, *, format: Format | None = None) -> list[Candidate]:
    """Every valid shaping of `user`, by scrambling bits and then extra shaping bits."""
    layout, value = _padded(user, format)
    return [
        Candidate(
            sb=(bits >> SB_AT) % SB_COUNT,
            esb=(bits >> ESB_AT) % ESB_COUNT,
            bits=to_bits(bits, layout.length),
        )
        for _, bits in valid_candidates(data_blocks([value], layout), USABLE_SB, layout)
    ]


def unshape(shaped: Shaped, *, strict: bool = False) -> Bits:
    """The 830 or 210 user bits of a telegram of 1023 or 341 bits: hex, bytes or Bits.

    Raises `AirGapError` unless a receiver's checks pass: check bits, alphabet and control bits.
    With `strict`, the telegram must also meet the conditions that bind whoever shapes it.
    """
    shaped = shaped_bits(shaped)
    layout = layout_of_shaped(len(shaped))
    value = to_integer(shaped)
    user = user_bits(value, layout)
    if strict and (broken := broken_conditions(value, layout)):
        raise broken[0]
    return to_bits(user, layout.user_length)


def unshape_many(shaped: Iterable[Shaped], *, strict: bool = False) -> list[Bits]:
    """The user bits of each telegram, as by `unshape`. An error names the first bad one."""
    users: list[Bits] = []
    remaining = iter(shaped)
    while chunk := list(islice(remaining, _SCREENED_AT_ONCE)):
        cleared = _meeting_the_conditions(chunk) if strict else set()
        for index, bits in enumerate(chunk):
            try:
                users.append(unshape(bits, strict=strict and index not in cleared))
            except AirGapError as error:
                raise AirGapError(f"shaped[{len(users)}]: {error}", error.check) from None
    return users


def _meeting_the_conditions(given: list[Shaped]) -> set[int]:
    """The indices of the Bits that meet the shaping conditions, but for the alphabet."""
    shaped = [bits if isinstance(bits, Bits) else Bits() for bits in given]
    lengths = [len(bits) for bits in shaped]
    cleared: set[int] = set()
    for layout in LAYOUTS:
        if indices := [index for index, length in enumerate(lengths) if length == layout.length]:
            met = meet_all([to_integer(shaped[index]) for index in indices], layout)
            cleared.update(compress(indices, met))
    return cleared


def violations(shaped: Shaped) -> list[str]:
    """What a telegram of 1023 or 341 bits breaks, each as "name of the check: detail"."""
    shaped = shaped_bits(shaped)
    layout = layout_of_shaped(len(shaped))
    value = to_integer(shaped)
    faults = (
        check_bits_fault(value, layout),
        control_bits_fault(value),
        *broken_conditions(value, layout),
    )
    return [str(fault) for fault in faults if fault]


def _padded(user: Telegram | Bits, format: Format | None) -> tuple[AirGapLayout, int]:
    """The format to shape in, and its user bits."""
    allowed = [layout for layout in LAYOUTS if format in (None, layout.name)]
    if not allowed:
        raise UsageError(f'format is "long" or "short", not {format!r}')
    if not isinstance(user, Bits):
        return allowed[0], _padded_telegram(user, allowed[0])
    for layout in allowed:
        if len(user) == layout.user_length:
            return layout, to_integer(user)
    lengths = " or ".join(str(layout.user_length) for layout in allowed)
    raise EncodeError(f"shaping takes {lengths} user bits, not {len(user)}")


def _padded_telegram(telegram: Telegram, layout: AirGapLayout) -> int:
    from etcs_codec.codec import Telegram, encode

    if not isinstance(telegram, Telegram):
        raise TypeError(f"expected a Telegram or bitstring.Bits, not {type(telegram).__name__}")
    bits = encode(telegram)
    free = layout.user_length - len(bits)
    if free < 0:
        raise EncodeError(
            f"{len(bits)} bits do not fit the {layout.user_length} of a {layout.name} telegram"
        )
    return to_integer(bits) << free | (1 << free) - 1


def _lowest(users: list[int], layout: AirGapLayout) -> list[int]:
    """The first valid candidate of each telegram. All that lack one go on to higher sb together."""
    blocks = data_blocks(users, layout)
    found: dict[int, int] = {}
    tried = 0
    while waiting := [index for index in range(len(users)) if index not in found]:
        sbs = USABLE_SB[tried : tried + min(_ROWS_AT_ONCE // len(waiting), _MOST_SB_AT_ONCE)]
        if not sbs:
            raise EncodeError("these user bits have no valid shaping; change any one of them")
        tried += len(sbs)
        for row, bits in valid_candidates(blocks[waiting], sbs, layout):
            found.setdefault(waiting[row], bits)
    return [found[index] for index in range(len(users))]
