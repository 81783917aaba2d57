"""A telegram in one line."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter
from typing import Any

from etcs_codec.codec import Header, RadioMessage, Telegram, layout_of
from etcs_codec.codec.compiled.source import Memo

_Wording = Callable[[tuple[Any, ...]], str]


def sender(whole: Telegram | RadioMessage) -> str:
    """Which balise, loop or message this is."""
    header = whole._header
    return _WORDINGS[type(header)][0](header._values)


def summary(whole: Telegram | RadioMessage) -> str:
    """One line, after the manner of a laboratory's log."""
    header = whole._header
    values = header._values
    sender_in, counter_at, version = _WORDINGS[type(header)]
    packets = _packet_list(*whole._packet_numbers())
    counted = (
        "" if counter_at is None or values[counter_at] is None else _COUNTS[values[counter_at]]
    )
    return f"{sender_in(values)}{packets}{counted}{version}{whole.bit_length} bits"


@lru_cache(1024)
def _packet_list(*numbers: int) -> str:
    return f", p({' '.join(map(str, numbers))})"


def _sender_wording(cls: type[Header]) -> _Wording:
    layout, index = layout_of(cls), cls._index
    if layout.kind == "message":
        return lambda values: f"message {values[0]} ({layout.title})"
    if "NID_LOOP" in index:
        return lambda values: f"loop Id({values[index['NID_C']]},{values[index['NID_LOOP']]})"
    identity = itemgetter(*(index[name] for name in ("NID_C", "NID_BG", "N_PIG", "N_TOTAL")))

    def balise(values: tuple[Any, ...]) -> str:
        country, group, position, last = identity(values)
        return f"balise Id({country},{group}), {_NUMBERS[position + 1]} of {_NUMBERS[last + 1]}"

    return balise


_NUMBERS = [str(number) for number in range(256)]
_COUNTS: Memo[int, str] = Memo(lambda count: f", counter={count}")
_WORDINGS: Memo[type[Header], tuple[_Wording, int | None, str]] = Memo(
    lambda cls: (
        _sender_wording(cls),
        cls._index.get("M_MCOUNT"),
        f", version {layout_of(cls).version}, ",
    )
)
