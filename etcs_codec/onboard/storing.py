"""How accepted information changes what is stored (Subset-026 3.7.3, 3.8.5, 3.11.5, 3.18.2)."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache

from etcs_codec.information.profiles import Profiles, shifted
from etcs_codec.information.records import NationalValues
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.onboard.acceptance import DESCRIPTION, NATIONAL_VALUES, RESTRICTIONS, PacketId
from etcs_codec.onboard.authority import timers_of
from etcs_codec.onboard.events import metres
from etcs_codec.onboard.memory import DEFAULT_VALUES, Memory, Received
from etcs_codec.onboard.messages import Information
from etcs_codec.onboard.modes import RADIO_LEVELS
from etcs_codec.onboard.timers import taken_over


@lru_cache(1024)
def placed(information: Information, location: float) -> Profiles:
    """The profiles in the unit's metres. Cached: a sweep places the same ones run after run."""
    return shifted(information.profiles, location) if location else information.profiles


def store(memory: Memory, received: Received) -> None:
    """Keep what the accepted packets say."""
    information, packets, location, _ = received
    new = placed(information, location)
    if new.national_values and packets & NATIONAL_VALUES:
        _receive_values(memory, new.national_values, information.version_x)
    if PacketId.RESTRICTIONS_INHIBITED in packets:
        memory.session = memory.session._replace(inhibits_restrictions=True)
    if packets & RESTRICTIONS:
        _restrict(memory, information, new)
    if not packets & DESCRIPTION:
        return
    for cause in new.unread:
        memory.log("ignored", f"{information.name}, {cause}", information.nid_bg, "8.4.1.4")
    if new.authority and packets & {PacketId.LEVEL_1_AUTHORITY, PacketId.RADIO_AUTHORITY}:
        _authorise(memory, received, new)
    else:
        memory.stored = memory.stored.described(new)
    start = location if information.source == "infill" else -math.inf
    memory.linking = memory.linking.renewed(new.links, start)
    if new.links and information.source == "radio":
        # The RBC may refer to a group before the last one.
        memory.linking = memory.linking.still_to_come(memory.reference, memory.at)


def suppose(memory: Memory, profiles: Profiles) -> None:
    """Hold these profiles in Full Supervision, whether or not a train would accept them alone."""
    stored = memory.stored.described(profiles).restricted((), profiles.restrictions)
    if authority := profiles.authority:
        stored = stored.signalled(authority.main_kmh, 0, infill=False)
        stored = stored.authorised(profiles, -math.inf, ())
    memory.stored, memory.mode = stored, "FS"


def _receive_values(memory: Memory, values: NationalValues, version_x: int) -> None:
    """Store national values, to apply now or further on (3.18.2.3 and 3.18.2.9)."""
    if version_x == 1:
        # It leaves alone the two values that it lacks (6.6.3.2.3 [1b]).
        held = memory.values
        values = replace(values, V_NVLIMSUPERV=held.V_NVLIMSUPERV, Q_NVLOCACC=held.Q_NVLOCACC)
    memory.next_values = values
    if values.start_m is None or values.start_m <= memory.at:
        apply_values(memory)


def apply_values(memory: Memory) -> None:
    """Put the announced national values in force."""
    values, memory.next_values = memory.next_values, None
    assert values is not None
    values = replace(values, start_m=0, braking=values.braking or memory.values.braking)
    if values != memory.values:
        memory.values = values
        countries = ", ".join(map(str, values.countries)) or "no country"
        memory.log("national_values", f"those sent for {countries}", clause="3.18.2.3")
        memory.review()


def check_country(memory: Memory, country: int, nid_bg: int) -> None:
    """A group of another country puts the default values in force (3.18.2.5)."""
    if memory.values.countries and country not in memory.values.countries:
        memory.values = DEFAULT_VALUES
        text = f"the defaults, for group {nid_bg} is of country {country}"
        memory.log("national_values", text, nid_bg, "3.18.2.5")


def _restrict(memory: Memory, information: Information, new: Profiles) -> None:
    group, given = information.nid_bg, new.restrictions
    from_balise = information.source != "radio" and memory.level in RADIO_LEVELS
    if from_balise and memory.session.inhibits_restrictions:
        given = tuple(each for each in given if each.nid_tsr == NON_REVOCABLE)
        if len(given) < len(new.restrictions):
            text = f"the revocable restrictions of {information.name}: the RBC inhibits them"
            memory.log("ignored", text, group, "3.11.5.13")
    old = memory.stored.restrictions
    memory.stored = memory.stored.restricted(new.revocations, given)
    kept = memory.stored.restrictions
    for each in old:
        if each not in kept and each.nid_tsr in new.revocations:
            memory.log("restriction", f"{each.nid_tsr} is revoked", group, "3.11.5.5")
    for each in given:
        if each not in old:
            where = f"from {memory.place(each.start_m)} to {memory.place(each.end_m)}"
            memory.log("restriction", f"{each.nid_tsr}: {each.kmh:g} km/h {where}", group)


def _authorise(memory: Memory, received: Received, new: Profiles) -> None:
    information, _, location, time = received
    authority, group, infill = new.authority, information.nid_bg, information.source == "infill"
    assert authority is not None
    if not authority.main_kmh and not infill:  # 3.11.6.5
        raise memory.trip(f"{information.name} orders a stop: V_MAIN is 0", group, "3.11.6.4")
    old = memory.stored
    memory.stored = old.described(new)
    refusal = _refusal(memory, new, location if infill else -math.inf)
    if not refusal and old.is_shortened_by(authority):
        # What came with the authority is not cut (3.8.5.1.5).
        memory.stored = old
        memory.cut(authority.supervised_m)
        memory.stored = memory.stored.described(new)
    # A level 2 authority ends the signalled speed, once it is accepted (3.11.6.3.1).
    if authority.main_kmh and not (refusal and information.source == "radio"):
        memory.stored = memory.stored.signalled(authority.main_kmh, location, infill=infill)
    if refusal:
        text = f"the authority of {information.name}: {refusal[0]}"
        memory.log("rejected", text, group, refusal[1])
        return
    start = location + shift_of(memory, information)
    timers = taken_over(memory, timers_of(authority, start, time))
    memory.stored = memory.stored.authorised(new, location if infill else -math.inf, timers)
    text = f"{metres(authority.end_m - location)} from group {new.reference.group}"
    text = f"to {metres(authority.end_m)}, which is {text}" if memory.located else f"to {text}"
    memory.log("infill" if infill else "authority", text, group)


def shift_of(memory: Memory, information: Information) -> float:
    """D_REF in the direction of travel."""
    if information.radio is None or not information.radio.shift:
        return 0
    known = (memory.reference, *reversed(memory.earlier))
    passed = next((r.direction for r in known if r.group == information.radio.lrbg), None)
    return -information.radio.shift if passed == "reverse" else information.radio.shift


def _refusal(memory: Memory, new: Profiles, start: float) -> tuple[str, str] | None:
    """Why an authority cannot be taken, and the clause."""
    assert new.authority is not None
    old = memory.stored.authority
    if memory.session.stops and memory.level in RADIO_LEVELS:
        return f"emergency stop {min(memory.session.stops)} is not revoked", "3.10.2.4"
    # Infill replaces only what lies beyond its reference, so nothing would authorise the gap.
    if old and old.end_m < start:
        beyond = f"beyond the end of authority at {memory.place(old.end_m)}"
        return f"it begins at {memory.place(start)}, {beyond}", "3.8.5.1 b"
    if short := memory.stored.shortfall(new.authority, memory.at):
        needed = memory.place(new.authority.supervised_m)
        cause = f"the {short[0]} profile reaches {memory.place(short[1])}, not {needed}"
        return cause + "; none is known where the train is" * (short[1] <= memory.at), "3.7.2.3"
    return None
