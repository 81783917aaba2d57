"""Whether telegrams make one message, and which packets a message may hold together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import pairwise

from etcs_codec.information.groups import FITS_NONE, GroupPacket
from etcs_codec.information.identity import UNKNOWN_GROUP, position_of
from etcs_codec.information.reading import number_of
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import stops_shunting, stops_staff_responsible
from etcs_codec.rules.context.subjects import Message, Passage
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule
from etcs_codec.rules.wording import at_least, at_most, listed, no_packet, packet_named

_REPEATABLE_IN_A_GROUP = {0, 145, 200, 254}
_IDENTITIES = {6: ("NID_VBCMK", "NID_C"), 65: ("NID_TSR",), 66: ("NID_TSR",), 88: ("NID_LX",)}
_MOST_OF_A_KIND = 10
_FRMCS_ONLY = 0


def _is_group(passage: Passage) -> bool:
    return passage.medium == "balise"


def _header_values(passage: Passage, name: str) -> str:
    return listed(getattr(t.header, name) for t in sorted(passage.group.telegrams, key=position_of))


def _lacks_a_balise(passage: Passage) -> bool:
    """Whether a balise of the passage is missing; `faults` lists those first."""
    return bool(passage.faults) and passage.faults[0].kind == "missing"


def _need_all_balises(passage: Passage) -> None:
    if _lacks_a_balise(passage):
        raise NotChecked(phrase("needs every balise of the group"))


@rule(
    "GROUP-COMPLETE",
    "Every balise of a group is there. In a log or a list, only a warning.",
    source="Subset-026 3.16.2.4.1",
    on="passage",
    when=_is_group,
)
def group_complete(passage: Passage) -> Iterator[Problem]:
    context, group = passage.context, passage.group
    if not _lacks_a_balise(passage):
        return
    if passage.why_incomplete:
        raise NotChecked(passage.why_incomplete)
    if not context.is_design and len(context.groups) == 1:
        raise NotChecked(phrase("the input is only a part of one group"))
    for fault in passage.faults:
        if fault.kind == "missing":
            found, expected = (
                f"N_PIG {listed(sorted(group.positions))}",
                phrase("{size} balises", size=group.size),
            )
            severity: Severity = "error" if context.is_design else "warning"
            yield Problem(fault.message, found, expected, severity=severity)


@rule(
    "GROUP-HEADER",
    "The balises of a group agree on N_TOTAL and Q_LINK, and N_PIG is within N_TOTAL.",
    source="Subset-026 3.4.1.2, 8.4.2.1",
    on="passage",
    when=_is_group,
)
def group_header(passage: Passage) -> Iterator[Problem]:
    for fault in passage.faults:
        if fault.kind == "header":
            names = ("N_PIG", "N_TOTAL", "Q_LINK")
            found = "; ".join(f"{name} {_header_values(passage, name)}" for name in names)
            yield Problem(
                fault.message, found, phrase("one N_TOTAL, no N_PIG above it, and one Q_LINK")
            )
    _need_all_balises(passage)


@rule(
    "GROUP-COUNTER",
    "M_MCOUNT is the same in all balises, or 255. A default telegram may have 254.",
    source="Subset-026 3.16.2.4.7",
    on="passage",
    when=_is_group,
)
def group_counter(passage: Passage) -> Iterator[Problem]:
    for fault in passage.faults:
        if fault.kind != "counter":
            continue
        signals_failure = 254 in map(number_of, passage.packets)
        refuses = any(telegram.header.M_MCOUNT == FITS_NONE for telegram in passage.group.used)
        on_purpose = refuses and (passage.is_default or signals_failure)
        # In a design that is how a failure is meant to show; in a log, one has happened.
        if not (on_purpose and passage.context.is_design):
            found = _header_values(passage, "M_MCOUNT")
            severity: Severity = "warning" if on_purpose else "error"
            yield Problem(fault.message, found, phrase("one value, or 255"), severity=severity)
    _need_all_balises(passage)


@rule(
    "GROUP-DUPLICATE",
    "A balise that is marked as a duplicate has a twin, marked so too, with the same packets."
    " In a plan, it has the same M_MCOUNT.",
    source="Subset-026 7.5.1.63, 3.16.2.4.8.2",
    on="passage",
    when=lambda passage: (
        _is_group(passage) and any(t.header.M_DUP for t in passage.group.telegrams)
    ),
)
def group_duplicate(passage: Passage) -> Iterator[Problem]:
    for fault in passage.faults:
        if fault.kind == "duplicate":
            found = f"M_DUP {_header_values(passage, 'M_DUP')}"
            yield Problem(fault.message, found, phrase("M_DUP 1, then 2, on equal neighbours"))
    headers = (telegram.header for telegram in passage.group.telegrams)
    for one, twin in pairwise(headers) if passage.context.plan else ():
        if (one.M_DUP, twin.M_DUP) == (1, 2) and one.M_MCOUNT != twin.M_MCOUNT:
            text = phrase("N_PIG {n_pig} and its duplicate fit different messages", n_pig=one.N_PIG)
            yield Problem(text, f"M_MCOUNT {one.M_MCOUNT}, {twin.M_MCOUNT}", phrase("one value"))
    _need_all_balises(passage)


@rule(
    "UNLINKED-SIZE",
    "A group that is marked as unlinked has at least two balises.",
    source="Subset-026 3.4.4.3.2",
    on="passage",
    when=lambda passage: _is_group(passage) and not passage.group.linked,
)
def unlinked_size(passage: Passage) -> Iterator[Problem]:
    if passage.group.size < 2:
        yield Problem(
            phrase(
                "an unlinked group needs at least two balises: raise N_TOTAL, or mark it as linked"
                " with Q_LINK"
            ),
            phrase("1 balise"),
            at_least(2),
        )


def _instance(sent: GroupPacket, *, in_group: bool) -> Hashable | None:
    """What may stand only once for a direction; None for a packet that may repeat freely."""
    packet, number = sent.packet, sent.number
    if number == 44 or (number == 65 and packet.NID_TSR == NON_REVOCABLE):
        return None
    if in_group and number in _REPEATABLE_IN_A_GROUP:
        return None
    if in_group and number == 136:
        return phrase("packet 136 in the telegram of N_PIG {n_pig}", n_pig=sent.position)
    identity = [f"{name} {getattr(packet, name)}" for name in _IDENTITIES.get(number, ())]
    if identity:
        return phrase("packet {number} with {listed}", number=number, listed=listed(identity))
    return packet_named(number)


@rule(
    "PACKET-REPEAT",
    "A message has one packet of a type for each direction, but for the listed exceptions.",
    source="Subset-026 8.4.1.4",
)
def packet_repeat(message: Message) -> Iterator[Problem]:
    if len(message.sent) > len(message.numbers):
        yield from _repeats(message)
    message.need_whole()


def _repeats(message: Message) -> Iterator[Problem]:
    in_group = _is_group(message.passage)
    instances = Counter(_instance(sent, in_group=in_group) for sent in message.sent)
    for instance, times in instances.items():
        if instance and times > 1:
            yield Problem(
                phrase(
                    "{instance} is sent {times} times for one direction",
                    instance=instance,
                    times=times,
                ),
                times,
                1,
            )
    references = {sent.infill for sent in message.sent if sent.number == 136}
    if len(references) > 1:
        found = listed(sorted(map(str, references)))
        yield Problem(phrase("its packets 136 name different groups"), found, phrase("one group"))


@rule(
    "PACKET-COUNT",
    "A message has at most 10 speed restrictions, 10 level crossings and 10 cover orders.",
    source="Subset-040 4.3.2.1 e, v, w",
    on="passage",
    packets=(6, 65, 88),
)
def packet_count(passage: Passage) -> Iterator[Problem]:
    for number, times in Counter(map(number_of, passage.packets)).items():
        if number in (6, 65, 88) and times > _MOST_OF_A_KIND:
            yield Problem(
                phrase("too many packets {number}", number=number),
                times,
                at_most(_MOST_OF_A_KIND),
            )
    passage.messages["nominal"].need_whole()


@rule(
    "REPOSITIONING-AUTHORITY",
    "Repositioning, packet 16, does not come with an authority for the same direction, unless that"
    " is infill.",
    source="Subset-026 3.8.5.2.3, 3.8.5.2.3.1",
    packets=(16,),
)
def repositioning_authority(message: Message) -> Iterator[Problem]:
    if message.packets(12, infill=False):
        yield Problem(
            phrase("repositioning comes with an authority"),
            phrase("packets 12 and 16"),
            phrase("one of them"),
        )
    message.need_whole()


@rule(
    "REPOSITIONING-ANNOUNCED",
    "Packet 16 is announced by a link to an unknown group.",
    source="Subset-026 3.8.5.2.2",
    severity="warning",
    packets=(16,),
)
def repositioning_announced(message: Message) -> Iterator[Problem]:
    if not any(group.group == UNKNOWN_GROUP for group in message.context.announced):
        if not message.context.is_whole_line:
            raise NotChecked(phrase("the linking to the group is not in the input"))
        text = phrase("no linking announces repositioning, so trains ignore packet 16")
        yield Problem(
            text,
            phrase("no such link"),
            phrase("a link to NID_BG {group}", group=UNKNOWN_GROUP),
        )


@rule(
    "BRAKING-VALUES",
    "Packet 203 comes with packet 3.",
    source="Subset-026 6.5.1.7.5",
    packets=(203,),
)
def braking_values(message: Message) -> Iterator[Problem]:
    if 3 not in message.numbers:
        message.need_whole()
        yield Problem(
            phrase("packet 203 comes without the national values"), no_packet(3), packet_named(3)
        )


@rule(
    "NETWORK-TYPE",
    "Packet 245 comes with packet 45, unless the network is FRMCS alone: then without it.",
    source="Subset-026 4.0.0, 6.5.2.4.4, 6.5.2.4.5",
    packets=(245,),
)
def network_type(message: Message) -> Iterator[Problem]:
    frmcs_only = message.packets(245)[0].Q_NETWORKTYPE == _FRMCS_ONLY
    if 45 not in message.numbers:
        message.need_whole()
        if not frmcs_only:
            yield Problem(
                phrase("packet 245 has GSM-R, but no network"), no_packet(45), packet_named(45)
            )
    elif frmcs_only:
        yield Problem(
            phrase("packet 245 has no GSM-R, yet a network"), packet_named(45), no_packet(45)
        )


@rule(
    "SHUNTING-LIST",
    "Packet 49 comes with a shunting profile, or in message 28.",
    source="Subset-040 4.2.4.3",
    packets=(49,),
)
def shunting_list(message: Message) -> Iterator[Problem]:
    radio = message.passage.radio
    modes = {area.mode for part in message.parts for area in part.modes}
    if "shunting" not in modes and not (radio and radio.header.NID_MESSAGE == 28):
        if not modes:
            message.need_whole()
        found = phrase("other modes") if modes else no_packet(80)
        yield Problem(
            phrase("packet 49 comes without a shunting area"),
            found,
            phrase("M_MAMODE 1 in packet 80"),
        )


@rule(
    "CONSISTENCY-INHIBITION",
    "Packet 145 does not come with data whose loss is unsafe: 12, 65, 88, or an order to stop.",
    source="Subset-040 4.2.4.1",
    severity="warning",
    packets=(145,),
)
def consistency_inhibition(message: Message) -> Iterator[Problem]:
    stops = {132: stops_shunting(message), 137: stops_staff_responsible(message)}
    if vital := sorted(n for n in message.numbers if n in (12, 65, 88) or stops.get(n)):
        text = phrase(
            "with packet 145, a train that misses a balise loses this message without braking"
        )
        yield Problem(
            text, phrase("packets {listed}", listed=listed(vital)), phrase("no safety-related data")
        )
    message.need_whole()
