"""Judging each radio message (Subset-026 3.6.2.2 and 3.16.3)."""

from __future__ import annotations

import math

from etcs_codec.codec import RadioMessage
from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.reading import packets_of, radio_information
from etcs_codec.information.records import RadioInformation
from etcs_codec.onboard.acceptance import MessageId
from etcs_codec.onboard.evaluation import take
from etcs_codec.onboard.memory import Memory, Session
from etcs_codec.onboard.messages import radio_part
from etcs_codec.onboard.modes import RADIO_LEVELS, SUPERVISED
from etcs_codec.onboard.odometry import Reference

_STAMP_PERIOD_S = 2**32 / 100
"""The period after which T_TRAIN wraps round (3.16.3.2.3)."""
_SYSTEM_VERSION, _SESSION_ENDED = 32, 39
_CARRIERS = (3, 24, 33)
"""The messages that say nothing beside their packets."""
_HOUSEKEEPING = (8, _SYSTEM_VERSION, _SESSION_ENDED)
_HIGH_PRIORITY = (MessageId.CONDITIONAL_STOP, MessageId.UNCONDITIONAL_STOP)


def receive(memory: Memory, message: RadioMessage) -> None:
    """Act on an RBC's message. Of the train's own, note only the time stamp."""
    header = radio_information(message)
    if "2" not in memory.fitted and memory.awaits_radio:
        memory.fitted += RADIO_LEVELS
    if not header.to_train:
        if header.time_s is not None and memory.timed:
            memory.session = memory.session._replace(offset=memory.time - header.time_s)
        return
    if header.number == _SYSTEM_VERSION:
        memory.session = memory.session._replace(stamp=None)
    if fault := _inconsistency(memory, message, header):
        memory.log("message_error", f"message {header.number}: {fault[0]}", clause=fault[1])
        return
    sent = _note_contact(memory, header)
    if header.number == _SESSION_ENDED:
        _end_session(memory)
    if header.number in _HOUSEKEEPING:
        return
    reference = _reference(memory, message, header)
    if reference is None:
        return
    is_stop = header.number == MessageId.CONDITIONAL_STOP
    if is_stop and header.direction not in (None, reference.direction):
        memory.log("ignored", "message 15 is for the other direction", clause="3.6.3.1.3")
        return
    part = radio_part(message, header, reference.direction)
    if not part.order and header.number not in _CARRIERS:
        memory.log("passed_over", f"message {header.number}: not modelled")
    others = (way for way in DIRECTIONS if way != reference.direction)
    if any(len(packets_of(message, way)) > len(packets_of(message, None)) for way in others):
        text = f"message {header.number} has packets for another direction than the train's"
        memory.log("ignored", text, clause="3.6.3.1.3")
    take(memory, (part,), reference.location, sent)


def _inconsistency(
    memory: Memory, message: RadioMessage, header: RadioInformation
) -> tuple[str, str] | None:
    if spare := next((field for field in message.fields() if field.spare), None):
        return f"{spare.path} is {spare.raw}, which is spare", "3.16.3.1.1 c"
    last = memory.session.stamp
    if last is None or header.time_s is None or header.number in _HIGH_PRIORITY:
        return None
    if not 0 < (header.time_s - last) % _STAMP_PERIOD_S < _STAMP_PERIOD_S / 2:
        return "its time stamp is not later than that of the message before", "3.16.3.3.3"
    return None


def _note_contact(memory: Memory, header: RadioInformation) -> float:
    """When the message was sent, on the unit's clock: now, if the train's clock is not known."""
    session, sent = memory.session, memory.time
    if session.offset is not None and header.time_s is not None:
        age = (memory.time - session.offset - header.time_s) % _STAMP_PERIOD_S
        sent -= age if age < _STAMP_PERIOD_S / 2 else 0
    stamp = session.stamp if header.number in _HIGH_PRIORITY else header.time_s
    memory.session = session._replace(stamp=stamp, contact=round(sent, 6))
    if memory.brake == "radio":
        memory.brake = None  # 3.14.1.7
    return round(sent, 6)


def _end_session(memory: Memory) -> None:
    """Drop what does not outlast the session (3.11.5.14 and 4.8.5.4 c)."""
    old = memory.session
    memory.session = Session(offset=old.offset, stops=old.stops)
    if order := memory.transition:
        buffer = tuple(each for each in order.buffer if each.information.source != "radio")
        memory.transition = order._replace(buffer=buffer)


def _reference(memory: Memory, message: RadioMessage, header: RadioInformation) -> Reference | None:
    """The group that the message's places count from; None if the message cannot be used."""
    known = (memory.reference, *reversed(memory.earlier))
    found = next((each for each in known if header.lrbg and each.group == header.lrbg), None)
    if found:
        return found
    described = any(radio_part(message, header, way).profiles for way in DIRECTIONS)
    has_places = described or header.number == MessageId.CONDITIONAL_STOP
    if header.number == MessageId.UNCONDITIONAL_STOP or not (header.lrbg or has_places):
        return memory.reference._replace(location=memory.at, direction=None)
    which = f"group {header.lrbg.group}" if header.lrbg else "an unknown group"
    if not (memory.hears_balises or memory.reference.group):
        text = f"message {header.number} refers to {which}, and the log has shown no group yet"
        memory.log("passed_over", text)
        return None
    text = f"message {header.number} refers to {which}, not to one of the last eight passed"
    memory.log("rejected", text, header.lrbg.group if header.lrbg else None, "3.6.2.2.2 c")
    return None


def contact_lost_s(memory: Memory) -> float:
    """When T_NVCONTACT runs out; infinite where it is not supervised (3.16.3.4)."""
    contact, values = memory.session.contact, memory.values
    if contact is None or memory.level not in RADIO_LEVELS or memory.mode not in SUPERVISED:
        return math.inf
    return round(contact + values.T_NVCONTACT, 6)


def lose_contact(memory: Memory) -> None:
    """React as M_NVCONTACT says (3.16.3.4.2). In a radio hole the time starts anew."""
    values, at = memory.values, memory.at
    if any(c.name == "radio hole" and c.start_m <= at < c.end_m for c in memory.stored.conditions):
        restart = memory.time + (values.T_NVCONTACT < 1)
        memory.session = memory.session._replace(contact=restart)
        return
    memory.session = memory.session._replace(contact=None)
    cause = f"no radio message has come for {values.T_NVCONTACT:g} s"
    if values.M_NVCONTACT == "train trip":
        raise memory.trip(cause, None, "3.16.3.4.2")
    if values.M_NVCONTACT == "service brake":
        memory.apply_brake(cause, None, "3.16.3.4.2", why="radio")
    else:
        memory.log("timer", f"{cause}; no reaction", clause="3.16.3.4.2")
