"""How far a message's speed and gradient profiles reach, against its authority."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from etcs_codec.rules.geometry import LONGEST_INFILL_M
from etcs_codec.rules.packets import authority_of, length, metres
from etcs_codec.rules.rule import NotChecked, Problem, Severity
from etcs_codec.rules.subjects import Message
from etcs_codec.track.profiles import Authority, Profiles, Stretch, covered_to, shifted

Kind = Literal["speeds", "gradients"]
_PACKETS = {"speeds": 27, "gradients": 21}
_NAMES = {"speeds": "speed profile", "gradients": "gradient profile"}


def authorities(message: Message) -> Iterator[tuple[Profiles, Authority]]:
    """Each authority that lets a train move, after the profiles that count from the same group."""
    for packet in message.packets(15):
        yield message.parts[0], authority_of(packet)
    for part in message.parts:
        if part.authority and part.authority.main_kmh:
            yield part, part.authority


def distance_to(message: Message, part: Profiles) -> float:
    """From the sending group to the one that `part` counts from, by linking or on the track."""
    own = message.parts[0]
    if part is own:
        return 0
    if link := own.link_to(part.reference):
        return link.distance_m
    geometry, site = message.need_site()
    ways = geometry.ways_to(site, message.direction, part.reference, limit=LONGEST_INFILL_M)
    if not ways:
        raise NotChecked("the group that packet 136 names does not lie ahead")
    return ways[0][-1].distance


def infill_rounding(message: Message, part: Profiles) -> float:
    """How far off a place of `part` may be, as infill's group is placed only to a link's step."""
    steps = (metres(packet, 1) for packet in message.packets(5, 12))
    return 0 if part is message.parts[0] else max(steps, default=0)


def stretches(message: Message, part: Profiles, kind: Kind) -> tuple[Stretch, ...]:
    """A profile as distances from `part`'s group. Infill may rely on one that is not infill."""
    found: tuple[Stretch, ...] = getattr(part, kind)
    own: tuple[Stretch, ...] = getattr(message.parts[0], kind)
    if found or not own:
        return found
    back = -distance_to(message, part)
    return tuple(shifted(stretch, back) for stretch in own)


def uncovered(message: Message, kind: Kind, *, if_left_out: Severity) -> Iterator[Problem]:
    """Where a profile does not cover an authority up to its supervised location.

    A profile that ends too soon replaces what the train had stored, so that is always an error.
    One that is absent or starts late may have come earlier: that is `if_left_out`, unless the
    input is a whole line on which no group sends it.
    """
    name, number = _NAMES[kind], _PACKETS[kind]
    survey = message.survey
    is_known = survey.is_design and not (survey.unprogrammed or survey.undecoded)
    if is_known and not survey.carrying(number):
        if_left_out = "error"
    for part, authority in authorities(message):
        profile, needed = stretches(message, part, kind), authority.supervised_m
        wanted = f"0 to {length(needed)}"
        if not profile:
            message.need_whole()
            if message.medium == "radio":
                raise NotChecked("an RBC may have sent the profiles in an earlier message")
            text = f"the authority comes without a {name} of its own"
            yield Problem(text, f"nothing in packet {number}", wanted, severity=if_left_out)
            continue
        start = max(profile[0].start_m, 0)
        end = covered_to(profile, start)
        found = f"{length(start).removesuffix(' m')} to {length(end)}"
        if end < needed:
            text = f"the {name} ends {length(needed - end)} before the supervised location"
            yield Problem(text, found, wanted, severity="error")
        # An RBC counts from a group that the train has left behind.
        elif start > 0 and message.medium != "radio":
            text = f"the {name} leaves out the first {length(start)} of the authority"
            yield Problem(text, found, wanted, severity=if_left_out)
