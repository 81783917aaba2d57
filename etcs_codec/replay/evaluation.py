"""What a train does with a consistent message: it filters it, then acts (Subset-026 4.8)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

from etcs_codec.information.profiles import Profiles, shifted
from etcs_codec.replay.acceptance import (
    LEVEL_1_PACKETS,
    NEVER_INFILL,
    Acceptance,
    PacketId,
    verdict,
)
from etcs_codec.replay.events import metres
from etcs_codec.replay.information import Information
from etcs_codec.replay.onboard import Onboard, Received, Transition
from etcs_codec.replay.states import RADIO_LEVELS, Level, OnboardMode

_BUFFER_SIZE = 3
"""The sets of information that every train can hold for an announced level (4.8.5.1)."""
_FITTED = ("0", "1")
_LEVEL_MODES = {"0": OnboardMode.UN, "NTC": OnboardMode.SN}
_LEVEL_ORDERS = frozenset({PacketId.LEVEL_ORDER, PacketId.CONDITIONAL_LEVEL_ORDER})
_STOP_ORDERS = {
    PacketId.STOP_IF_STAFF_RESPONSIBLE: ("Staff Responsible", "4.6.3, condition 54"),
    PacketId.STOP_IF_SHUNTING: ("Shunting", "4.6.3, condition 49"),
}

# A sweep places the same profiles at the same locations run after run.
_placed = lru_cache(4096)(shifted)


def take(train: Onboard, message: tuple[Information, ...], location: float) -> None:
    """Act on the message of a group whose location reference is at `location`.

    Its level order bears on all else in it, and all else on its infill (4.8.1.3, 4.8.1.5).
    """
    own, *infill = message
    allowed = train.stored.shunting_groups
    if train.mode is OnboardMode.SH and allowed is not None and own.sender not in allowed:
        text = f"group {own.sender.group} is not listed for the shunting area"
        raise train.trip(text, own.sender.group, "4.6.3, condition 52")
    _evaluate(train, Received(own, own.packets & _LEVEL_ORDERS, location))
    _evaluate(train, Received(own, own.packets - _LEVEL_ORDERS, location))
    if train.transition and train.transition.border <= train.at:
        change_level(train)
    train.review()
    for each in infill:
        _ignore(train, each, each.packets & NEVER_INFILL, "cannot be infill", "4.8.3")
        _evaluate(train, Received(each, each.packets - NEVER_INFILL, location))
    train.review()


def change_level(train: Onboard) -> None:
    """Carry out the stored order. The buffer is judged in the new level and old mode (4.8.1.4)."""
    assert train.transition is not None
    order, train.transition = train.transition, None
    if order.level == train.level:
        return
    train.level = order.level
    radio = order.level in RADIO_LEVELS
    train.log("level", f"level {order.level}" + "; the radio is not simulated" * radio)
    for received in order.buffer:
        _evaluate(train, received)
    if order.level != "1":
        train.enter(_LEVEL_MODES.get(order.level, OnboardMode.SR))
    elif train.stored.authority is None and train.mode in _LEVEL_MODES.values():
        raise train.trip("level 1 is entered with no authority", None, "4.6.3, condition 39")
    train.review()


def _evaluate(train: Onboard, received: Received) -> None:
    information = received.information
    announced = train.transition.level if train.transition else None
    judged: defaultdict[Acceptance, set[PacketId]] = defaultdict(set)
    for packet in received.packets:
        found = verdict(
            packet,
            infill=information.infill,
            level=train.level,
            announced=announced,
            mode=train.mode,
        )
        # A stop order is meant for one mode, so it is no news that it does not apply.
        if found is Acceptance.ACCEPTED or packet not in _STOP_ORDERS:
            judged[found].add(packet)
    by_level, by_mode = judged[Acceptance.WRONG_LEVEL], judged[Acceptance.WRONG_MODE]
    _ignore(train, information, by_level, f"not used in level {train.level}", "4.8.3")
    clause = "3.8.4.6.2" if information.infill else "4.8.4"
    _ignore(train, information, by_mode, f"not used in {train.mode}", clause)
    if waiting := judged[Acceptance.BUFFERED]:
        _buffer(train, received._replace(packets=frozenset(waiting)))
    if accepted := judged[Acceptance.ACCEPTED]:
        _use(train, information, accepted, received.location)


def _ignore(
    train: Onboard, information: Information, packets: Collection[PacketId], why: str, clause: str
) -> None:
    if not packets:
        return
    group, numbers = information.sender.group, ", ".join(map(str, sorted(packets)))
    what = f"packet{'s' * (len(packets) > 1)} {numbers} of group {group}"
    if information.infill:
        whole = f"the infill of group {group}" if packets == information.packets else what
        what = f"{whole} for group {information.reference.group}"
    train.log("ignored", f"{what}: {why}", group, clause)


def _buffer(train: Onboard, received: Received) -> None:
    """The oldest set gives way to a fourth (4.8.5.3)."""
    assert train.transition is not None
    buffer = (*train.transition.buffer, received)
    for old in buffer[:-_BUFFER_SIZE]:
        why = f"dropped from the transition buffer, which holds {_BUFFER_SIZE} messages"
        _ignore(train, old.information, old.packets, why, "4.8.5.3")
    train.transition = replace(train.transition, buffer=buffer[-_BUFFER_SIZE:])


def _use(train: Onboard, information: Information, packets: set[PacketId], location: float) -> None:
    group = information.sender.group
    if information.infill:
        link = next((k for k in train.linking.links if k.group == information.reference), None)
        if link is None:
            _ignore(train, information, packets, "no link announces that group", "3.8.4.6.4")
            return
        location = link.distance_m
    if PacketId.DEFAULT_INFORMATION in packets:
        text = f"group {group} reports a trackside failure"
        train.log("default_information", text, group, "3.16.2.4.9")
    # A trip has priority over the authority of the same message (4.6.2).
    for stop in packets & information.stops:
        mode, clause = _STOP_ORDERS[stop]
        raise train.trip(f"group {group} says stop if in {mode}", group, clause)
    if packets & _LEVEL_ORDERS:
        _order_level(train, information, packets, location)
    if packets - _LEVEL_ORDERS:
        _store(train, information, packets, location)


def _order_level(
    train: Onboard, information: Information, packets: set[PacketId], location: float
) -> None:
    conditional = packets & {PacketId.CONDITIONAL_LEVEL_ORDER}
    if PacketId.LEVEL_ORDER in packets:
        _announce(train, information.levels, round(location + information.border, 6))
    if train.transition:
        why = f"the order to level {train.transition.level} goes first"
        _ignore(train, information, conditional, why, "4.8.3, exception 11")
    elif train.level not in information.conditional_levels:
        _announce(train, information.conditional_levels, location)


def _announce(train: Onboard, levels: tuple[Level, ...], border: float) -> None:
    """The first level that the train is fitted for, else the last (5.10.2.4, 5.10.2.7).

    The order replaces any other, whose buffer is lost unless the level is the same (4.8.5.4).
    """
    level = next((level for level in levels if level in _FITTED), levels[-1])
    old = train.transition
    train.transition = Transition(level, border, old.buffer if old and old.level == level else ())


def _store(
    train: Onboard, information: Information, packets: set[PacketId], location: float
) -> None:
    group, new = information.sender.group, _placed(information.profiles, location)
    if packets & {PacketId.RESTRICTION, PacketId.REVOCATION}:
        train.stored = train.stored.restricted(information.revoked, new.restrictions)
    if not packets & LEVEL_1_PACKETS:
        return
    for cause in new.unread:
        train.log("ignored", f"group {group}, {cause}", group, "8.4.1.4")
    if new.authority:
        if new.authority.main_kmh:
            train.stored = train.stored.signalled(new.authority.main_kmh, location)
        elif not information.infill:  # 3.11.6.5
            raise train.trip(f"group {group} orders a stop: V_MAIN is 0", group, "3.11.6.4")
        _authorise(train, information, new, location)
    train.stored = train.stored.described(new)
    train.linking = train.linking.renewed(new.links, location if information.infill else -math.inf)


def _authorise(train: Onboard, information: Information, new: Profiles, location: float) -> None:
    authority, group = new.authority, information.sender.group
    assert authority is not None
    if refusal := _refusal(train, information, new, location):
        train.log("rejected", f"the authority of group {group}: {refusal[0]}", group, refusal[1])
        return
    if train.stored.is_shortened_by(authority):
        train.stored = train.stored.up_to(authority.supervised_m)
        train.linking = train.linking.up_to(authority.supervised_m)
    start = location if information.infill else -math.inf
    train.stored = train.stored.authorised(new, start, information.shunting_groups)
    length = metres(authority.end_m - location)
    text = f"to {metres(authority.end_m)}, which is {length} from group {new.reference.group}"
    train.log("infill" if information.infill else "authority", text, group)


def _refusal(
    train: Onboard, information: Information, new: Profiles, location: float
) -> tuple[str, str] | None:
    """Why an authority cannot be taken, and the clause."""
    assert new.authority is not None
    old = train.stored.authority
    # Infill replaces only what lies beyond its reference, so nothing would authorise the gap.
    if information.infill and old and old.end_m < location:
        gap = f"it begins at {metres(location)}, beyond the end of authority at {metres(old.end_m)}"
        return gap, "3.8.5.1 b"
    if short := train.stored.described(new).shortfall(new.authority, train.at):
        needed = metres(new.authority.supervised_m)
        return f"the {short[0]} profile reaches {metres(short[1])}, not {needed}", "3.7.2.3"
    return None


def reposition(train: Onboard, information: Information, location: float) -> None:
    """Only a group that linking announced as unknown may do this (3.8.5.2.2)."""
    train.stored = train.stored.repositioned(location, information.section)
    assert train.stored.authority is not None
    text = f"repositioned, to {metres(train.stored.authority.end_m)}"
    train.log("authority", text, information.sender.group, "3.8.5.2")
