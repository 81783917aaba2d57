"""Against the line: temporary speed restrictions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from etcs_codec.codec import Telegram
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.identity import position_of
from etcs_codec.information.profiles import covered_to
from etcs_codec.information.reading import all_profiles
from etcs_codec.information.records import Restriction
from etcs_codec.phrases import joined, phrase
from etcs_codec.rules.contents import meaning_of, own
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.blocks import signals_passed
from etcs_codec.rules.geometry.restrictions import (
    covering,
    restrictions_on,
    sent_restrictions,
    unannounced,
)
from etcs_codec.rules.geometry.routes import certain_way, exact, known_way
from etcs_codec.rules.rule import Problem, Severity, rule
from etcs_codec.rules.wording import length, speed
from etcs_codec.track.line import TemporaryRestriction
from etcs_codec.track.rails.walking import ahead

_SPEED_STEP_KMH = 5


@rule(
    "RESTRICTION-NOTICE",
    "On every way into a restriction of the sheet, packet 65 comes in time to brake, and holds"
    " until the rear has left. Where the line's data begin"
    " too near, only a warning.",
    source="Subset-026 3.11.5, 3.13.9.3.5",
    on="input",
    when=lambda context: context.plan and context.plan.line.restrictions,
)
def restriction_notice(context: Context) -> Iterator[Problem]:
    return unannounced(context)


def _opens_a_signal(message: Message) -> bool:
    plan, group = message.context.plan, message.planned
    return bool(
        plan and plan.line.restrictions and message.route and group and group.role == "signal"
    )


@rule(
    "RESTRICTION-REPEAT",
    "A main signal repeats the restrictions up to the next one, for a train that starts there.",
    source="Subset-026 3.11.5, 4.10",
    severity="warning",
    on="case",
    when=_opens_a_signal,
)
def restriction_repeat(message: Message) -> Iterator[Problem]:
    assert message.route is not None
    for first in signals_passed(message)[:1]:
        for part in message.route.between(exact(0), exact(first.end)).parts():
            for start, end, row in restrictions_on(message.context, part):
                if not covering(message, row, float(start), float(end)):
                    text = phrase("a train that starts here is not told of {name}", name=row.name)
                    yield Problem(text, phrase("no packet 65 for it"), speed(float(row.speed_kmh)))


@rule(
    "RESTRICTION-UNKNOWN",
    "Each packet 65 is for a restriction of the sheet, at its speed. If the line has none, or if"
    " the packet is too fast or too short for its restriction, only a warning.",
    source="Subset-026 3.11.5",
    packets=(65,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def restriction_unknown(message: Message) -> Iterator[Problem]:
    railway, start = message.context.need_line(), message.need_group().place(message.direction)
    for sent in sent_restrictions(message):
        if not any(
            each.end + part.spread > sent.start_m
            and float(each.row.speed_kmh) < sent.kmh + _SPEED_STEP_KMH
            for part in ahead(start, exact(sent.end_m))
            for each in railway.description.restrictions(part)
        ):
            text = phrase("the sheet has no restriction like NID_TSR {number}", number=sent.nid_tsr)
            found = _shown(sent.kmh, sent.start_m, sent.end_m)
            severity: Severity = "error" if railway.line.restrictions else "warning"
            yield Problem(text, found, phrase("one of the restrictions sheet"), severity=severity)
        else:
            yield from _too_lenient(message, sent)


def _too_lenient(message: Message, sent: Restriction) -> Iterator[Problem]:
    """A packet that is meant for a row on its train's way, and does not keep the train to it."""
    extents: dict[TemporaryRestriction, tuple[float, float]] = {}
    for part in certain_way(known_way(message), 2 * sent.end_m).parts():
        for start, end, row in restrictions_on(message.context, part):
            first, last = extents.setdefault(row, (float(start), float(end)))
            extents[row] = first, max(last, float(end)) if start <= last else last
    meant = {
        row: (first, last)
        for row, (first, last) in extents.items()
        if 2 * (min(last, sent.end_m) - max(first, sent.start_m))
        > max(last - first, sent.end_m - sent.start_m)
    }
    # Where rows overlap, the packet is for the one that it keeps a train to.
    if any(sent.nid_tsr in covering(message, row, *extent) for row, extent in meant.items()):
        return
    for row, (first, last) in meant.items():
        if not covering(message, row, first, last):
            text = phrase(
                "NID_TSR {number} does not keep a train to {name}",
                number=sent.nid_tsr,
                name=row.name,
            )
            found = _shown(sent.kmh, sent.start_m, sent.end_m)
            expected = _shown(float(row.speed_kmh), first, last)
            if not sent.until_rear:
                found, expected = joined([found, "Q_FRONT 1"]), joined([expected, "Q_FRONT 0"])
            yield Problem(text, found, expected, severity="warning")


def _shown(kmh: float, start: float, end: float) -> str:
    return phrase(
        "{speed} from {length} to {end}", speed=speed(kmh), length=length(start), end=length(end)
    )


@rule(
    "RESTRICTION-DEFAULT",
    "A balise that sends restrictions fails safe: its default repeats them, trips the train, or"
    " makes it reject the message. Another NID_TSR there is a warning. So, in a log, is an"
    " authority beside a default with no restriction.",
    source="Subset-026 3.16.2.4.7, 3.16.2.4.9",
    packets=(65, 254),
    when=lambda message: message.medium == "balise" and not message.passage.is_default,
)
def restriction_default(message: Message) -> Iterator[Problem]:
    if message.passage.design_group is None:
        yield from _default_in_a_log(message)
        return
    defaults = (each for each in message.passage.design_group.passages if each.is_default)
    for failed in (telegram for each in defaults for telegram in each.group.telegrams):
        if _is_lost(message, failed):
            text = phrase(
                "if N_PIG {n_pig} loses its encoder, a train runs on without its restrictions",
                n_pig=position_of(failed),
            )
            yield Problem(
                text,
                phrase("a default that fits the message"),
                phrase("packet 65, or M_MCOUNT 254"),
            )
        yield from _renumbered(message, failed)


def _restrictions_of(message: Message, n_pig: int) -> list[Restriction]:
    packets = (s.packet for s in message.sent if (s.number, s.position) == (65, n_pig))
    return [each for packet in packets for each in meaning_of(packet).restrictions]


def _renumbered(message: Message, failed: Telegram) -> Iterator[Problem]:
    """A default's restriction under another identity outlives its packet 66, or replaces one."""
    n_pig = position_of(failed)
    if not (meant := _restrictions_of(message, n_pig)):
        return
    sent = assemble_group([failed]).packets(message.passage.by_numbering(message.direction))
    for kept in (r for s in sent if s.number == 65 for r in meaning_of(s.packet).restrictions):
        same = [each for each in meant if replace(each, nid_tsr=kept.nid_tsr) == kept]
        if same and kept not in same:
            text = phrase("the default of N_PIG {n_pig} renumbers a restriction", n_pig=n_pig)
            found, expected = (f"NID_TSR {each.nid_tsr}" for each in (kept, same[0]))
            yield Problem(text, found, expected, severity="warning")


def _is_lost(message: Message, failed: Telegram) -> bool:
    """Whether a train runs on without some restriction, if one balise sends this default."""
    n_pig = position_of(failed)
    if not (meant := _restrictions_of(message, n_pig)):
        return False
    telegrams = message.passage.group.telegrams
    heard = assemble_group(failed if position_of(each) == n_pig else each for each in telegrams)
    if any(fault.rejects for fault in heard.faults):
        return False
    parts = all_profiles(
        heard.identity, heard.packets(message.passage.by_numbering(message.direction))
    )
    if parts[0].authority and not parts[0].authority.main_kmh:
        return False
    kept = [each for part in parts for each in part.restrictions]
    return any(
        covered_to([k for k in kept if k.kmh <= each.kmh], each.start_m) < each.end_m
        for each in meant
    )


def _default_in_a_log(message: Message) -> Iterator[Problem]:
    given = own(message).authority
    if given is None or not given.main_kmh or any(each.rejects for each in message.passage.faults):
        return
    senders = {sent.position for sent in message.sent if sent.number in (12, 65)}
    for n_pig in sorted({sent.position for sent in message.sent if sent.number == 254} - senders):
        text = phrase(
            "N_PIG {n_pig} sends its default, yet a train takes the authority: any restriction of"
            " that balise is lost",
            n_pig=n_pig,
        )
        expected = phrase("M_MCOUNT 254, or packet 65, while a restriction is laid")
        yield Problem(text, phrase("a default that fits the message"), expected, severity="warning")
