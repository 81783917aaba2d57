"""Against the plan: its system version, and what its switchable balises say in every case."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import Packet, Telegram
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.groups import FITS_ALL, FITS_NONE
from etcs_codec.information.identity import position_of
from etcs_codec.information.reading import number_of
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import meaning_of
from etcs_codec.rules.context.subjects import Context, DesignGroup, Passage
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import packet_named

_DEFAULT_INFORMATION = 254
_DUPLICATE_OF_PREVIOUS = 2


@rule(
    "SYSTEM-VERSION",
    "Every telegram has the X of the plan's system version. In packet 2, only a warning.",
    source="Subset-026 3.17.2.3, 3.17.2.5, 3.17.3.5",
    on="input",
    when=lambda context: context.plan,
)
def system_version(context: Context) -> Iterator[Problem]:
    planned = context.need_plan().system_version
    for place, telegram in context.telegrams:
        if telegram.version.partition(".")[0] != planned.partition(".")[0]:
            text = phrase("the telegram is of another system version than the plan")
            yield Problem(text, telegram.version, planned, place=place.name)
    for message, packet in context.carrying(2):
        ordered = meaning_of(packet).system_version
        if ordered and ordered.partition(".")[0] != planned.partition(".")[0]:
            # It may be meant for the line beyond (3.17.2.5.1).
            text = phrase("packet 2 orders another system version than the plan's")
            yield Problem(
                text, ordered, planned, severity="warning", place=message.passage.place.name
            )


def _switchable(passage: Passage) -> dict[int, Telegram]:
    """The telegrams of a passage's switchable balises, by N_PIG."""
    group = passage.design_group and passage.design_group.planned
    kinds = {n: balise.kind for n, balise in enumerate(group.balises if group else ())}
    told = ((position_of(telegram), telegram) for telegram in passage.group.telegrams)
    return {n_pig: telegram for n_pig, telegram in told if kinds.get(n_pig) == "switchable"}


@rule(
    "DEFAULT-TELEGRAM",
    "A switchable balise that has lost its encoder says so, by packet 254 or by M_MCOUNT 254.",
    source="Subset-026 3.16.2.4.8, 3.16.2.4.9",
    on="passage",
    when=lambda passage: passage.context.plan and passage.is_default,
)
def default_telegram(passage: Passage) -> Iterator[Problem]:
    for n_pig, telegram in _switchable(passage).items():
        sent = assemble_group([telegram]).packets(passage.by_numbering("nominal"))
        is_marked = any(each.number == _DEFAULT_INFORMATION for each in sent)
        if not (is_marked or telegram.header.M_MCOUNT == FITS_NONE):
            text = phrase(
                "the group's trains are not told if N_PIG {n_pig} loses its encoder", n_pig=n_pig
            )
            yield Problem(text, phrase("no packet 254 for them"), packet_named(254))


def _content(telegram: Telegram) -> tuple[Packet, ...]:
    return tuple(each for each in telegram.packets if number_of(each) != _DEFAULT_INFORMATION)


def _has_several_switchable(group: DesignGroup) -> bool:
    balises = group.planned.balises if group.planned else ()
    return sum(balise.kind == "switchable" and not balise.tsr for balise in balises) > 1


@rule(
    "GROUP-SWITCHING",
    "Where two balises of a group change with the aspect, each case has an M_MCOUNT of its own. So"
    " no train mixes two messages.",
    source="Subset-026 3.16.2.4.5, 3.16.2.4.7",
    on="site",
    when=_has_several_switchable,
)
def group_switching(group: DesignGroup) -> Iterator[Problem]:
    cases = {passage.place.case: _switchable(passage) for passage in group.passages}
    contents: dict[int, set[tuple[Packet, ...]]] = {}
    assert group.planned is not None
    # Restrictions hold whichever aspect comes with them, so their balise may fit any message.
    reserved = {n_pig for n_pig, balise in enumerate(group.planned.balises) if balise.tsr}
    for telegrams in cases.values():
        for n_pig, telegram in telegrams.items():
            if telegram.header.M_DUP != _DUPLICATE_OF_PREVIOUS and n_pig not in reserved:
                contents.setdefault(n_pig, set()).add(_content(telegram))
    changing = [n_pig for n_pig, own in contents.items() if len(own) > 1]
    first_with: dict[int, tuple[str, list[tuple[Packet, ...]]]] = {}
    for case, telegrams in cases.items() if len(changing) > 1 else ():
        sent = [telegrams[n_pig] for n_pig in changing if n_pig in telegrams]
        said = list(map(_content, sent))
        for counter in sorted({each.header.M_MCOUNT for each in sent} - {FITS_NONE}):
            other, its = first_with.setdefault(counter, (case, said))
            if counter == FITS_ALL or its != said:
                mixed = (
                    phrase("any other")
                    if counter == FITS_ALL
                    else phrase("case {case}", case=other)
                )
                text = phrase(
                    "a train can mix the telegrams of case {case} with those of {mixed}",
                    case=case,
                    mixed=mixed,
                )
                yield Problem(text, f"M_MCOUNT {counter}", phrase("a counter of its own"))
