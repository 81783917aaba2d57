"""The other telegrams of a group, with which one telegram of an input is judged and drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from etcs_codec.codec import Telegram
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.information.groups import FITS_ALL
from etcs_codec.information.identity import position_of


def companions(run: Sequence[Telegram], index: int) -> list[Telegram]:
    """`run` has neighbouring telegrams of one group, and `index` is that of the one on show."""
    positions = [position_of(each) for each in run]
    stocks: dict[int, list[Telegram]] = defaultdict(list)
    if positions == sorted(positions):
        for position, telegram in zip(positions, run, strict=True):
            if telegram not in stocks[position]:
                stocks[position].append(telegram)
    if len(stocks) > 1 and any(len(stock) > 1 for stock in stocks.values()):
        del stocks[positions[index]]
        return [each for stock in stocks.values() for each in _sent_with(run[index], stock)]
    return [each for each in _passage(run, index) if position_of(each) != positions[index]]


def _sent_with(telegram: Telegram, stock: list[Telegram]) -> list[Telegram]:
    """A plan lists all the telegrams of each balise in turn. Their counters tell which go together.

    Where they do not tell, the balise is left out.
    """
    for counter in (telegram.header.M_MCOUNT, FITS_ALL):
        if fitting := [each for each in stock if counter == each.header.M_MCOUNT]:
            return fitting if len(fitting) == 1 else []
    return stock if len(stock) == 1 else []


def _passage(run: Sequence[Telegram], index: int) -> Sequence[Telegram]:
    # A passage keeps the first reading of a balise that was read twice.
    first = list(takewhile(lambda each: each == run[index], run[index::-1]))[-1]
    passages = (message.telegrams for message in assemble_groups(run))
    return next((own for own in passages if any(each is first for each in own)), ())
