"""What a train does with a consistent message: it filters it, then acts (Subset-026 4.8)."""

from __future__ import annotations

from collections.abc import Collection

from etcs_codec.onboard.acceptance import (
    LEVEL_ORDERS,
    NEVER_INFILL,
    Acceptance,
    PacketId,
    order_outcome,
    sorted_packets,
)
from etcs_codec.onboard.memory import Memory, Received, Transition
from etcs_codec.onboard.messages import Information
from etcs_codec.onboard.modes import LEVEL_MODES, MODE_NAMES, RADIO_LEVELS
from etcs_codec.onboard.orders import obey
from etcs_codec.onboard.storing import store

_BUFFER_SIZE = 3
"""The sets of information that every train can hold for an announced level (4.8.5.1)."""
_STOP_ORDERS = frozenset({PacketId.STOP_IF_STAFF_RESPONSIBLE, PacketId.STOP_IF_SHUNTING})


def take(memory: Memory, parts: tuple[Information, ...], location: float, time: float) -> None:
    """Act on a message whose location reference is at `location`, and which began at `time`.

    Its level order bears on all else in it, and all else on its infill (4.8.1.3, 4.8.1.5).
    """
    own, *infill = parts
    if own.order:
        _evaluate(memory, Received(own, own.packets, location, time))
    else:
        for packets in (own.packets & LEVEL_ORDERS, own.packets - LEVEL_ORDERS):
            if packets:
                _evaluate(memory, Received(own, packets, location, time))
    if memory.transition and memory.transition.border <= memory.at:
        change_level(memory)
    memory.review()
    for each in infill:
        _ignore(memory, each, each.packets & NEVER_INFILL, "cannot be infill", "4.8.3")
        _evaluate(memory, Received(each, each.packets - NEVER_INFILL, location, time))
        memory.review()
    for each in parts:
        if each.passed_over:
            text = f"{_named(each, each.passed_over)}: not modelled"
            memory.log("passed_over", text, each.nid_bg)


def change_level(memory: Memory) -> None:
    """Carry out the stored order. The buffer is judged in the new level and old mode (4.8.1.4)."""
    order, level = memory.transition, memory.announced
    assert order is not None and level is not None
    memory.transition = None
    if level == memory.level:
        return
    memory.level = level
    unheard = level in RADIO_LEVELS and level not in memory.fitted
    memory.log("level", f"level {level}" + "; the radio is not simulated" * unheard)
    if level in RADIO_LEVELS and not unheard and memory.session.contact is None:
        memory.session = memory.session._replace(contact=memory.time)  # 3.16.3.4.1.1
    for received in order.buffer:
        _evaluate(memory, received)
    if memory.mode in ("TR", "PT", "SB"):
        return
    if unheard or level in LEVEL_MODES:
        memory.enter(LEVEL_MODES.get(level, "SR"))
        memory.staff_responsible = None
    elif memory.stored.authority is None and memory.mode in LEVEL_MODES.values():
        text = f"level {level} is entered with no authority"
        raise memory.trip(text, None, "4.6.3, condition 39")
    memory.review()


def _evaluate(memory: Memory, received: Received) -> None:
    information, packets = received.information, received.packets
    level, mode, announced = memory.level, memory.mode, memory.announced
    if information.order:
        judged = {order_outcome(information.order, level, announced, mode): packets}
    else:
        judged = sorted_packets(packets, information.source, level, announced, mode)
    # A stop order is meant for one mode, so it is no news that it does not apply.
    if (refused := judged.get(Acceptance.WRONG_LEVEL)) is not None:
        _ignore(memory, information, refused - _STOP_ORDERS, f"not used in level {level}", "4.8.3")
    if (refused := judged.get(Acceptance.WRONG_MODE)) is not None:
        clause = "3.8.4.6.2" if information.source == "infill" else "4.8.4"
        why = f"not used in {MODE_NAMES[mode]}"
        _ignore(memory, information, refused - _STOP_ORDERS, why, clause)
    if (waiting := judged.get(Acceptance.BUFFERED)) is not None:
        _buffer(memory, received._replace(packets=waiting))
    if (accepted := judged.get(Acceptance.ACCEPTED)) is not None:
        (obey if information.order else _use)(memory, received._replace(packets=accepted))


def _named(information: Information, packets: Collection[int]) -> str:
    numbers = ", ".join(map(str, sorted(packets)))
    return f"packet{'s' * (len(packets) > 1)} {numbers} of {information.name}"


def _ignore(
    memory: Memory, information: Information, packets: Collection[PacketId], why: str, clause: str
) -> None:
    if not (packets or information.order):
        return
    what = information.name if information.order else _named(information, packets)
    if information.source == "infill":
        whole = f"the infill of {information.name}" if packets == information.packets else what
        what = f"{whole} for group {information.profiles.reference.group}"
    memory.log("ignored", f"{what}: {why}", information.nid_bg, clause)


def _buffer(memory: Memory, received: Received) -> None:
    """Keep information for an announced level. The oldest set gives way to a fourth (4.8.5.3)."""
    assert memory.transition is not None
    buffer = (*memory.transition.buffer, received)
    for old in buffer[:-_BUFFER_SIZE]:
        why = f"dropped from the transition buffer, which holds {_BUFFER_SIZE} messages"
        _ignore(memory, old.information, old.packets, why, "4.8.5.3")
    memory.transition = memory.transition._replace(buffer=buffer[-_BUFFER_SIZE:])


def _use(memory: Memory, received: Received) -> None:
    information, packets = received.information, received.packets
    name, group, profiles = information.name, information.nid_bg, information.profiles
    if information.source == "infill":
        link = next((k for k in memory.linking.links if k.group == profiles.reference), None)
        if link is None:
            _ignore(memory, information, packets, "no link announces that group", "3.8.4.6.4")
            return
        received = received._replace(location=link.distance_m)
    if PacketId.DEFAULT_INFORMATION in packets:
        memory.log(
            "default_information", f"{name} reports a trackside failure", group, "3.16.2.4.9"
        )
    # A trip has priority over the authority of the same message (4.6.2).
    if PacketId.STOP_IF_SHUNTING in packets and profiles.stop_if_shunting:
        raise memory.trip(f"{name} says stop if in Shunting", group, "4.6.3, condition 49")
    stops = PacketId.STOP_IF_STAFF_RESPONSIBLE in packets and profiles.stop_if_staff_responsible
    if stops and profiles.reference not in (memory.stored.passable or ()):
        raise memory.trip(f"{name} says stop if in Staff Responsible", group, "4.6.3, condition 54")
    if packets & LEVEL_ORDERS:
        _order_level(memory, received)
    if packets - LEVEL_ORDERS - _STOP_ORDERS:
        store(memory, received)


def _order_level(memory: Memory, received: Received) -> None:
    information, packets, location, _ = received
    order, conditional = information.profiles.level_order, information.profiles.conditional_levels
    if order and PacketId.LEVEL_ORDER in packets:
        border = memory.at if order.border_m is None else round(location + order.border_m, 6)
        _announce(memory, tuple(level.name for level in order.levels), border)
    if PacketId.CONDITIONAL_LEVEL_ORDER not in packets or not conditional:
        return
    levels = tuple(level.name for level in conditional)
    if memory.transition:
        why = f"the order to level {memory.announced} goes first"
        refused = {PacketId.CONDITIONAL_LEVEL_ORDER}
        _ignore(memory, information, refused, why, "4.8.3, exception 11")
    elif memory.level not in levels:
        _announce(memory, levels, memory.at)


def _announce(memory: Memory, levels: tuple[str, ...], border: float) -> None:
    """Store a level order.

    It replaces any other, whose buffer is lost unless the level is the same (4.8.5.4).
    """
    old = memory.transition
    same = memory.announced == memory.level_among(levels)
    memory.transition = Transition(levels, border, old.buffer if old and same else ())
