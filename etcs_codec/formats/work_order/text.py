"""A work order as text, with the fields that differ under each balise."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from etcs_codec.codec import Telegram
from etcs_codec.formats.text.differences import differences
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.formats.work_order.words import (
    action_of,
    formerly,
    identity_of,
    kind_of,
    place_of,
    rbc_lines,
    tally,
)
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.items import Exchange, Work
from etcs_codec.track.revision.lineage import group_name

Decode = Callable[[str], Telegram]


def text_lines(
    works: Sequence[Work], old: Plan, decode: Decode, lang: str, rbc: Sequence[str] = ()
) -> Iterator[str]:
    say = wording(lang)
    for work in works:
        laid = work.laid
        yield f"{action_of(work, say)} {identity_of(laid)}: {place_of(laid, say)}"
        yield f"  {kind_of(laid, say)}; {say.sentence(group_name(laid.group))}"
        if was := formerly(work, say):
            yield "  " + say("was: {text}", text="; ".join(was))
        for reason in work.reasons:
            yield "  " + say("why: {text}", text=say.sentence(reason))
        for exchange in work.exchanges if work.programmed else ():
            yield from _case_lines(exchange, decode, say)
    yield from rbc_lines(rbc, say)
    yield tally(works, old, say)


def _case_lines(exchange: Exchange, decode: Decode, say: Wording) -> Iterator[str]:
    if exchange.change != "same":
        name = say.sentence(exchange.telegram.case.name)
        yield "  " + say("case {name}: {change}", name=name, change=say(exchange.change))
        if exchange.old and exchange.new:
            old, new = decode(exchange.old.hex), decode(exchange.new.hex)
            yield from (f"    {say.sentence(line)}" for line in differences(old, new))
