"""The RBC's orders that are messages of their own (Subset-026 3.8.6, 3.10, 4.4.8, 4.4.11)."""

from __future__ import annotations

from dataclasses import replace

from etcs_codec.braking.national_values import braking_values
from etcs_codec.braking.supervision import indication_m
from etcs_codec.braking.train import DEFAULT_TRAIN
from etcs_codec.onboard.acceptance import MessageId
from etcs_codec.onboard.authority import ending_at
from etcs_codec.onboard.memory import Memory, Received
from etcs_codec.onboard.state import gradients_under
from etcs_codec.onboard.storing import placed, store
from etcs_codec.onboard.timers import shorten


def obey(memory: Memory, received: Received) -> None:
    """Carry out an order that the level and the mode allow."""
    information = received.information
    header, profiles, order = information.radio, information.profiles, information.order
    assert header is not None
    if stop := header.emergency_stop:
        place = None if stop.stop_m is None else round(received.location + stop.stop_m, 6)
        _emergency_stop(memory, stop.nid_em, place)
    elif order is MessageId.STOP_REVOCATION:
        stops = memory.session.stops
        memory.session = memory.session._replace(stops=stops - {header.revoked_stop})
        what = "is revoked" if header.revoked_stop in stops else "is revoked, but was not in force"
        memory.log("emergency_stop", f"{header.revoked_stop} {what}", clause="3.10.3.1")
    elif order is MessageId.STAFF_RESPONSIBLE:
        if memory.mode != "SR":
            memory.enter("SR")
        memory.staff_responsible = memory.at, header.staff_responsible_length
        memory.stored = memory.stored._replace(passable=profiles.staff_responsible_groups)
    elif order is MessageId.SHUNTING:
        memory.enter("SH")
        memory.stored = memory.stored._replace(passable=profiles.shunting_groups)
    elif order is MessageId.SHORTENING:
        _shorten_on_request(memory, received)


def _emergency_stop(memory: Memory, nid_em: int, place: float | None) -> None:
    if place is not None and memory.reference.surely_past(place) < memory.at:
        text = f"{nid_em} is rejected: the train has passed {memory.place(place)}"
        memory.log("emergency_stop", text, clause="3.10.2.2")
        return
    memory.session = memory.session._replace(stops=memory.session.stops | {nid_em})
    if place is None:
        raise memory.trip(f"unconditional emergency stop {nid_em}", None, "3.10.2.3")
    text, authority = f"{nid_em} at {memory.place(place)} is accepted", memory.stored.authority
    if authority and (authority.end_kmh or place <= authority.supervised_m):
        end = min(place, authority.end_m)
        left = ending_at(authority, end, end if authority.end_kmh else place)
        if end == authority.end_m:
            left = replace(left, end_timer=authority.end_timer)
        shorten(memory, left)
        text += f": the authority ends at {memory.place(end)}"
    else:
        memory.cut(place)
    memory.log("emergency_stop", text, clause="3.10.2.2")


def _shorten_on_request(memory: Memory, received: Received) -> None:
    """Grant a shorter authority only before its indication, at the speed last run (3.8.6.1)."""
    authority = placed(received.information, received.location).authority
    if authority is None:
        return
    reference = memory.reference
    needed = indication_m(
        memory.data.train or DEFAULT_TRAIN,
        memory.kmh,
        authority.end_m,
        gradients=gradients_under(memory.stored.gradients),
        national_values=braking_values(memory.values),
        target_speed_kmh=authority.end_kmh,
        supervised_m=authority.supervised_m,
        groups=[(reference.location, reference.accuracy)],
    )
    if memory.at < authority.end_m - needed:
        store(memory, received)
    else:
        text = f"the request to shorten the authority to {memory.place(authority.end_m)}"
        memory.log("ignored", f"{text}: the train is past its indication", clause="3.8.6.1")
