"""Spain: what the groups at signals say, apart from the authority."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import Packet
from etcs_codec.information.identity import position_of
from etcs_codec.information.reading import number_of
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.common.line.stops import may_shunt
from etcs_codec.rules.contents import (
    level_names,
    level_order,
    stops_shunting,
    stops_staff_responsible,
)
from etcs_codec.rules.context.subjects import Context, DesignGroup, Message, Passage
from etcs_codec.rules.geometry.groups import first_signals
from etcs_codec.rules.geometry.line import levels_at
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.sources import SPAIN_PLANNING
from etcs_codec.rules.wording import NONE, listed, no_packet, packet_named
from etcs_codec.track.plan import Balise

# Besides restrictions: what revokes or qualifies them, and what any telegram may be marked with.
_WITH_RESTRICTIONS = {65, 66, 141, 136, 0, 200, 254}
_LEVEL_2 = {"fixed": {42, 131, 132, 31, 32}, "switchable": {65, 66, 132, 137, 254}}
_AT_TRANSITIONS = {3, 203, 41, 45, 46, 245}


def _at_main_signal(message: Message) -> bool:
    """Whether a message may be a main signal's for a set aspect. Only a plan can rule it out."""
    if message.context.plan is None:
        return message.medium == "balise"
    group, case = message.planned, message.setting
    return bool(group and group.role == "signal" and case and case.aspect != "default")


def _balise(passage: Passage, position: int) -> Balise | None:
    group = passage.design_group.planned if passage.design_group else None
    return group.balises[position] if group and position < len(group.balises) else None


def _set_aspects(group: DesignGroup) -> list[Message]:
    return [message for message in group.messages("nominal") if not message.passage.is_default]


@rule(
    "ES-NATIONAL-VALUES",
    "The first main signals at each end of the line send packet 3.",
    source=SPAIN_PLANNING,
    on="input",
)
def national_values(context: Context) -> Iterator[Problem]:
    for group in first_signals(context):
        if not all(3 in message.numbers for message in _set_aspects(group)):
            text = phrase("an entry to the line sends no national values")
            yield Problem(text, no_packet(3), packet_named(3), place=group.where)


@rule(
    "ES-ENTRY-LEVEL",
    "The same signals send packet 41, with packet 42 where the level is 2.",
    source=SPAIN_PLANNING,
    on="input",
)
def entry_level(context: Context) -> Iterator[Problem]:
    for group in first_signals(context):
        for message in _set_aspects(group):
            order = level_order(message)
            if order is None:
                text = phrase("an entry to the line orders no level")
                yield Problem(text, no_packet(41), packet_named(41), place=group.where)
            elif "2" in level_names(order.levels) and not message.packets(42, 32):
                text = phrase("an entry to level 2 orders no session")
                yield Problem(text, no_packet(42), packet_named(42), place=group.where)


@rule(
    "ES-SHUNT-STOP",
    "Packet 132 stops shunting at each main signal: from the fixed balise at a block signal, and"
    " from a switchable one at the others.",
    source=SPAIN_PLANNING,
    when=_at_main_signal,
)
def shunt_stop(message: Message) -> Iterator[Problem]:
    message.context.need_plan()
    located = message.need_group().located
    stops = [sent for sent in message.sent if sent.number == 132 and stops_shunting(message)]
    if not (stops or may_shunt(message)):
        message.need_whole()
        yield Problem(
            phrase("a main signal does not stop shunting"), NONE, phrase("packet 132, Q_ASPECT 0")
        )
    wanted = phrase("fixed") if located and located.signal.kind == "block" else phrase("switchable")
    for sent in stops:
        balise = _balise(message.passage, sent.position)
        if balise and balise.kind != wanted:
            yield Problem(
                phrase("packet 132 is in the wrong kind of balise"), term(balise.kind), term(wanted)
            )


@rule(
    "ES-SR-STOP",
    "Packet 137 stops trains in Staff Responsible at each main signal that is closed.",
    source=SPAIN_PLANNING,
    when=_at_main_signal,
)
def staff_responsible_stop(message: Message) -> Iterator[Problem]:
    message.context.need_plan()
    is_closed = message.setting is not None and message.setting.aspect == "stop"
    if is_closed and not stops_staff_responsible(message):
        message.need_whole()
        text = phrase("a closed signal does not stop a train in Staff Responsible")
        yield Problem(text, NONE, phrase("packet 137, Q_SRSTOP 0"))


def _numbers(packets: tuple[Packet, ...]) -> set[int]:
    return {number for number in map(number_of, packets) if number is not None}


@rule(
    "ES-TSR",
    "Temporary speed restrictions have a switchable balise of their own, at every main signal."
    " An existing group that has too few balises gives only a warning.",
    source=SPAIN_PLANNING,
    on="passage",
    when=lambda passage: passage.medium == "balise",
)
def temporary_restrictions(passage: Passage) -> Iterator[Problem]:
    for telegram in passage.group.telegrams:
        numbers, n_pig = _numbers(telegram.packets), position_of(telegram)
        balise = _balise(passage, n_pig)
        others = numbers - _WITH_RESTRICTIONS
        if others and (65 in numbers or (balise and balise.tsr)):
            text = phrase(
                "N_PIG {n_pig} is for temporary speed restrictions, but has other packets",
                n_pig=n_pig,
            )
            yield Problem(
                text,
                phrase("packets {listed}", listed=listed(sorted(others))),
                phrase("packets 65 and 66 alone"),
            )
        elif 65 in numbers and balise and balise.kind == "fixed" and passage.group.linked:
            yield Problem(
                phrase("N_PIG {n_pig} has packet 65", n_pig=n_pig),
                phrase("a fixed balise"),
                phrase("a switchable one"),
            )
    passage.context.need_plan()
    group = passage.design_group.planned if passage.design_group else None
    if group and group.role == "signal" and not any(balise.tsr for balise in group.balises):
        text = phrase("no balise is kept for temporary speed restrictions")
        existing = passage.context.need_plan().line.groups
        is_kept = any(row.nid_bg == group.nid_bg and row.balises for row in existing)
        yield Problem(text, NONE, phrase("one"), severity="warning" if is_kept else None)


@rule(
    "ES-L2-CONTENT",
    "Level 2: fixed balises have only packets 42, 131 and 132, and switchable ones 65, 132 and 137."
    " Entries, transitions and marker boards have their own packets too.",
    source=SPAIN_PLANNING,
    on="passage",
    when=lambda passage: passage.medium == "balise" and _may_be_level_2(passage),
)
def level_2_content(passage: Passage) -> Iterator[Problem]:
    passage.context.need_plan()
    at_transition = _AT_TRANSITIONS if _numbers(passage.packets) & {41, 46} else set()
    planned = passage.design_group.planned if passage.design_group else None
    # A marker board has no switchable balise to stop Staff Responsible with.
    at_marker = {137} if planned and planned.role == "marker" else set()
    for telegram in passage.group.telegrams:
        if balise := _balise(passage, position_of(telegram)):
            allowed = _LEVEL_2[balise.kind] | at_marker | ({65, 66} if balise.tsr else set())
            if others := _numbers(telegram.packets) - allowed - at_transition:
                text = phrase(
                    "N_PIG {n_pig}, {kind}, has more than level 2 needs",
                    n_pig=position_of(telegram),
                    kind=term(balise.kind),
                )
                expected = "42, 131, 132" if balise.kind == "fixed" else "65, 132, 137"
                yield Problem(
                    text, phrase("packets {listed}", listed=listed(sorted(others))), expected
                )


def _may_be_level_2(passage: Passage) -> bool:
    group = passage.design_group.planned if passage.design_group else None
    if passage.context.plan is None or passage.design_group is None or group is None:
        return True
    # Where the line has level 1 as well, any group may have to serve that.
    return group.level == 2 and "1" not in levels_at(passage.context, passage.design_group.place())
