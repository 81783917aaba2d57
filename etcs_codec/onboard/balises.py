"""Judging each group that the train passes (Subset-026 3.4.4 and 3.16.2)."""

from __future__ import annotations

from etcs_codec.codec import Telegram
from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import UNKNOWN_GROUP, identity_of
from etcs_codec.information.records import Link
from etcs_codec.onboard.evaluation import take
from etcs_codec.onboard.linking import Linking, window
from etcs_codec.onboard.memory import Memory, Unlinked
from etcs_codec.onboard.messages import ReceivedMessage
from etcs_codec.onboard.modes import LEVEL_MODES, SUPERVISED
from etcs_codec.onboard.odometry import Reference
from etcs_codec.onboard.passages import OpenPassage, Passed
from etcs_codec.onboard.storing import check_country

_NOT_LISTED = {
    "SH": ("the shunting area", "4.6.3, condition 52"),
    "SR": ("Staff Responsible", "4.6.3, condition 36"),
}


def hear(memory: Memory, telegram: Telegram) -> None:
    """Add a telegram to its group's passage, and judge the group once it is complete."""
    identity = identity_of(telegram)
    if telegram.header.Q_MEDIA or not telegram.header.Q_UPDOWN:
        sender = f"loop {identity.group}" if telegram.header.Q_MEDIA else "a train"
        memory.log("passed_over", f"a telegram of {sender}: not modelled")
        return
    passage = next((each for each in memory.passages if each.group == identity), None)
    if passage and not passage.takes(telegram, memory.at):
        close(passage, memory)
        passage = None
    others = tuple([each for each in memory.passages if each is not passage])
    passage = (passage or OpenPassage(identity, memory.time)).extended(telegram, memory.at)
    memory.passages = (*others, passage)
    if not passage.still_to_come:
        close(passage, memory)


def close(passage: OpenPassage, memory: Memory) -> None:
    """Judge a group of which no more balises can come."""
    memory.passages = tuple([each for each in memory.passages if each is not passage])
    pass_group(memory, passage.passed())


def pass_group(memory: Memory, passed: Passed) -> None:
    """Judge a group's message, and act on it if it is sound."""
    message = passed.message
    if message._version_x > memory.version_x:
        unreadable(memory, is_too_new=True)
    elif memory.linking.is_cross_talk(message, passed.location, memory.reference):
        group = message._identity.group
        text = f"group {group} is a second repositioning group, where one was announced"
        memory.log("linking_error", text, group, "3.16.2.7.2")
        memory.apply_brake(text, group, "3.16.2.7.2.2")
    elif message._linked and uses_linking(memory):
        _with_linking(memory, passed)
    else:
        _without_linking(memory, passed)
    memory.forget_what_is_behind()


def unreadable(memory: Memory, is_too_new: bool) -> None:
    """React to a group of which nothing can be read, which counts as unlinked (3.16.2.2.1)."""
    cause = "a balise has a system version that is too new"
    if not is_too_new:
        memory.apply_brake("no balise of a group could be read", None, "3.16.2.5.1")
    elif memory.level in LEVEL_MODES:
        memory.log("ignored", cause, clause="3.17.3.5")
    else:
        raise memory.trip(cause, None, "3.17.3.5")


def summary(telegram: Telegram) -> str:
    """A balise's telegram in the words of the laboratory's log."""
    header = telegram.header
    numbers = " ".join(str(packet.NID_PACKET) for packet in telegram.packets)
    which = f"{header.N_PIG + 1} of {header.N_TOTAL + 1}"
    return f"Id({header.NID_C},{header.NID_BG}), {which}, p({numbers}), counter={header.M_MCOUNT}"


def uses_linking(memory: Memory) -> bool:
    """Whether the train checks groups against linking (3.4.4.2.1.1)."""
    return memory.mode in SUPERVISED and bool(memory.linking.links) and memory.hears_balises


def expected_window(memory: Memory) -> tuple[float, float]:
    """The window of the group that is expected now."""
    return window(memory.linking.links[0], memory.reference)


def window_closes(memory: Memory) -> None:
    """Give up the expected group, which has not come."""
    link = _linking_error(memory, "was not found", "3.16.2.3.1 b", missed=True)
    if memory.linking.missed == 2 and link.reaction != "service brake":
        cause = "two linked groups in a row were missed"
        memory.apply_brake(cause, link.group.group, "3.16.2.7.1.1")


def _linking_error(memory: Memory, what: str, clause: str, *, missed: bool = False) -> Link:
    """Give up the expected group, and react as its link says."""
    link = memory.linking.links[0]
    memory.linking = memory.linking.giving_up(missed=missed)
    expected = f"expected at {memory.place(link.distance_m)} within {link.accuracy:g} m"
    text = f"{_name(link)}, {expected}, {what}; {link.reaction}"
    memory.log("linking_error", text, link.group.group, clause)
    _react(memory, link)
    return link


def _react(memory: Memory, link: Link) -> None:
    cause, group = f"the linking reaction of {_name(link)}", link.group.group
    if link.reaction == "train trip":
        raise memory.trip(cause, group, "3.16.2.6")
    if link.reaction == "service brake":
        memory.apply_brake(cause, group, "3.16.2.6")


def _with_linking(memory: Memory, passed: Passed) -> None:
    message, location, group = passed.message, passed.location, passed.message._identity.group
    while not memory.linking.expects(message):
        if not memory.linking.expects_later(message):
            late = message._identity in memory.linking.given_up
            text = f"group {group} is {'no longer expected' if late else 'not announced'}"
            memory.log("ignored", text, group, "3.16.2.3.1.1" if late else "3.16.2.4.3")
            return
        if location < expected_window(memory)[0]:
            memory.log("ignored", f"group {group} comes before its turn", group, "3.16.2.3.1.1")
            return
        _linking_error(memory, f"gave way to group {group}", "3.16.2.3.1 c")
    opens, closes = expected_window(memory)
    if passed.found and not opens <= location <= closes:
        memory.linking = memory.linking._replace(missed=0)
        clause = "3.16.2.3.1 a" if location < opens else "3.16.2.3.1 b"
        _linking_error(memory, f"was found at {memory.place(location)}", clause)
    else:
        _expected(memory, passed)


def _expected(memory: Memory, passed: Passed) -> None:
    message, location = passed.message, passed.location
    link, group = memory.linking.links[0], message._identity.group
    memory.linking = Linking(memory.linking.links[1:])
    if message._passed not in (None, link.direction):
        text = f"group {group} is passed in {message._passed} direction, not {link.direction}"
        memory.log("linking_error", text, group, "3.16.2.3.2")
        raise memory.trip(text, group, "4.6.3, condition 66")
    if cause := message._inconsistency:
        memory.log("message_error", f"group {group}: {cause}; {link.reaction}", group, "3.16.2.4.1")
        _react(memory, link)
        return
    repositioning = link.group.group == UNKNOWN_GROUP
    found = Reference(
        memory.reference.odometry, message._identity, location, link.accuracy, link.direction
    )
    memory.refer_to(found, location if repositioning else link.distance_m)
    if repositioning:
        memory.linking = memory.linking._replace(repositioning=link)
        _reposition(memory, passed, link.direction)
    _take(memory, passed, link.direction)


def _reposition(memory: Memory, passed: Passed, direction: Direction) -> None:
    """Apply packet 16, which only a group that linking announced as unknown may (3.8.5.2.2)."""
    own = passed.message._information(direction)[0]
    end = passed.location + (own.profiles.section_end_m or 0)
    memory.stored = memory.stored.repositioned(passed.location, end)
    assert memory.stored.authority is not None
    text = f"repositioned, to {memory.place(memory.stored.authority.end_m)}"
    memory.log("authority", text, own.nid_bg, "3.8.5.2")


def _without_linking(memory: Memory, passed: Passed) -> None:
    message, location, group = passed.message, passed.location, passed.message._identity.group
    if cause := message._inconsistency or _lacks_direction(message):
        clause = "3.16.2.4.4" if message._linked else "3.16.2.5.1"
        memory.log("message_error", f"group {group}: {cause}", group, clause)
        if memory.mode != "TR" and not _brake_is_inhibited(message):
            memory.apply_brake(f"the message of group {group} is inconsistent", group, clause)
        return
    odometry, accuracy = memory.reference.odometry, memory.values.Q_NVLOCACC
    found = Reference(odometry, message._identity, location, accuracy, message._passed)
    if message._linked:
        memory.linking = Linking(memory.linking.links, repositioning=memory.linking.repositioning)
        memory.refer_to(found, location)
    if message._passed is None and message._directional:
        text = f"group {group}: no link tells its direction, so its packets for one are unused"
        memory.log("ignored", text, group, "3.6.3.1.4")
    before = memory.stored.restrictions
    _take(memory, passed, message._passed)
    if not message._linked:
        earlier = memory.unlinked.restrictions if memory.unlinked else ()
        own = frozenset(r for r in memory.stored.restrictions if r in earlier or r not in before)
        memory.unlinked = Unlinked(found, own) if own else None


def _take(memory: Memory, passed: Passed, direction: Direction | None) -> None:
    identity, passable = passed.message._identity, memory.stored.passable
    if memory.mode in _NOT_LISTED and passable is not None and identity not in passable:
        what, clause = _NOT_LISTED[memory.mode]
        text = f"group {identity.group} is not listed for {what}"
        raise memory.trip(text, identity.group, clause)
    check_country(memory, identity.country, identity.group)
    take(memory, passed.message._information(direction), passed.location, passed.time)


def _name(link: Link) -> str:
    unknown = link.group.group == UNKNOWN_GROUP
    return "the repositioning group" if unknown else f"group {link.group.group}"


def _lacks_direction(message: ReceivedMessage) -> str | None:
    """With no linking, a duplicate cannot stand in if that leaves its direction unknown."""
    if message._passed or not message._group.missing or not message._directional:
        return None
    return "one balise of a pair does not tell the direction for which its packets hold"


def _brake_is_inhibited(message: ReceivedMessage) -> bool:
    """Whether packet 145 excuses the fault: a missed balise, and nothing else (3.16.2.4.4.1 b)."""
    only_missed = all(fault.kind == "missing" for fault in message._faults) and not message._invalid
    own = message._information(message._passed)[0]
    return only_missed and own.profiles.inhibits_consistency_reaction
