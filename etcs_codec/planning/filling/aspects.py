"""Each group's cases, with their orders to stop or pass: packets 132 and 137."""

from __future__ import annotations

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Load
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.track.plan import DEFAULT, FIXED, STOP, Case

_ANY_ROUTE = Case(phrase("proceed"), "proceed")
_ANY_SHUNT = Case(phrase("shunt"), "proceed", mode="shunting")


def open_cases(messages: Messages) -> None:
    for location in messages.layout.locations:
        if location.role == "marker":
            messages.send(location, FIXED, packets.shunting_order(messages.project, go=False))
            if messages.project.parameters["marker_stops_sr"]:
                messages.send(
                    location, FIXED, packets.staff_responsible_order(messages.project, go=False)
                )
        elif location.size.switchable:
            cases = _cases(messages, location)
            default = Load(in_each=[packets.default_information(messages.project)])
            messages.contents[location].cases = {DEFAULT: default} | {
                case: Load() for case in cases
            }
            if location.role in ("signal", "shunting"):
                _orders(messages, location, cases)


def _cases(messages: Messages, location: GroupLocation) -> list[Case]:
    cases = [authority.case for authority in messages.authorities.get(location, ())]
    if location.role == "shunting":
        # A train route over it must not be given a shunting route's authority.
        return [STOP, _ANY_SHUNT, *cases[1:]]
    located = location.purpose.located
    blocks = messages.project.signalling.table.get(located, ()) if located else ()
    shunts = any(block.row and block.row.mode == "shunting" for block in blocks)
    return cases or [STOP, _ANY_ROUTE, *[_ANY_SHUNT] * shunts]


def _orders(messages: Messages, location: GroupLocation, cases: list[Case]) -> None:
    """Add packets 132 and 137.

    A message holds 132 once (Subset-026 8.4.1.4), so it is fixed in all cases or none.
    """
    located = location.purpose.located
    assert located is not None
    stop, go = (packets.shunting_order(messages.project, go=go) for go in (False, True))
    shunts = any(case.mode == "shunting" for case in cases)
    for case in [FIXED] if located.signal.kind == "block" and not shunts else cases:
        messages.send(location, case, go if case.mode == "shunting" else stop)
    for case in (case for case in cases if case.mode != "full"):
        messages.send(location, case, packets.staff_responsible_order(messages.project, go=True))
    if location.role != "signal":
        return
    messages.send(location, STOP, packets.staff_responsible_order(messages.project, go=False))
    if (
        shunts
        and location.purpose.level == 1
        and not messages.project.parameters["main_signals_shunt"]
    ):
        cause = phrase(
            "{signal} orders Shunting, which the rules allow only at shunting signals",
            signal=located,
        )
        messages.notes.add("collision", "warning", "ES-SHUNTING-PLACE", cause, location)
