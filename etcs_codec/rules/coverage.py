"""How far a message's speed and gradient profiles reach, against its authority."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from etcs_codec.information.profiles import Profiles, covered_to, shifted
from etcs_codec.information.records import Authority, Extent
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.geometry.routes import reference_of
from etcs_codec.rules.rule import NotChecked, Problem, Severity
from etcs_codec.rules.wording import length

ProfileKind = Literal["speeds", "gradients"]
_PACKETS = {"speeds": 27, "gradients": 21}
_NAMES = {"speeds": phrase("speed profile"), "gradients": phrase("gradient profile")}


def authorities(message: Message) -> Iterator[tuple[Profiles, Authority]]:
    """Each authority that lets a train move, after the profiles that count from the same group."""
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
    return reference_of(message, part).distance


def stretches(message: Message, part: Profiles, kind: ProfileKind) -> tuple[Extent, ...]:
    """A profile as distances from `part`'s group. Infill may rely on one that is not infill."""
    return _profile(message, part, kind)[0]


def _profile(
    message: Message, part: Profiles, kind: ProfileKind
) -> tuple[tuple[Extent, ...], float | None]:
    """The stretches, and from where they replace what is stored; None if nothing does."""
    for source in (part, message.parts[0]):
        found: tuple[Extent, ...] = getattr(source, kind)
        cleared: float | None = getattr(source, f"{kind}_cleared_m")
        if found or cleared is not None:
            start = found[0].start_m if cleared is None else cleared
            if source is part:
                return found, start
            back = -distance_to(message, part)
            return tuple(shifted(stretch, back) for stretch in found), start + back
    return (), None


def _evaluated(message: Message) -> Iterator[tuple[Profiles, Authority]]:
    """The authorities that a train evaluates. As infill, V_MAIN 0 is ignored (3.11.6.5)."""
    yield from authorities(message)
    for part in message.parts[1:]:
        if part.authority and not part.authority.main_kmh:
            yield part, part.authority


def uncovered(message: Message, kind: ProfileKind, *, if_left_out: Severity) -> Iterator[Problem]:
    """Where a profile does not cover an authority up to its supervised location.

    A profile that ends too soon replaces what the train had stored, so that is always an error,
    also if it is nothing but an end marker. One that is absent or starts late may have come
    earlier: that is `if_left_out`. It is an error on a whole line where no group sends it, and in
    a plan, where a train may start before any signal.
    """
    name, number = _NAMES[kind], _PACKETS[kind]
    if message.context.plan or (
        message.context.is_whole_line and not message.context.carrying(number)
    ):
        if_left_out = "error"
    for part, authority in _evaluated(message):
        (profile, start), needed = _profile(message, part, kind), authority.supervised_m
        # An infill stop ends where the stored authority does, which the stored profiles cover.
        if start is None and not authority.main_kmh:
            continue
        if start is None:
            message.need_whole()
            if message.medium == "radio":
                raise NotChecked(phrase("an RBC may have sent the profiles in an earlier message"))
            text = phrase("the authority comes without a {name} of its own", name=name)
            nothing = phrase("nothing in packet {number}", number=number)
            yield Problem(
                text, nothing, phrase("0 to {length}", length=length(needed)), severity=if_left_out
            )
            continue
        start = max(start, 0)
        end, severity = covered_to(profile, start), if_left_out
        if end < needed:
            text = phrase(
                "the {name} ends {length} before the supervised location",
                name=name,
                length=length(needed - end),
            )
            severity = "error"
        # An RBC counts from a group that the train has left behind.
        elif start > 0 and message.medium != "radio" and authority.main_kmh:
            text = phrase(
                "the {name} leaves out the first {length} of the authority",
                name=name,
                length=length(start),
            )
        else:
            continue
        found = phrase(
            "{start} to {length}",
            start=length(start).removesuffix(" m"),
            length=length(end),
        )
        found = (
            found if profile else phrase("only an end marker, at {length}", length=length(start))
        )
        yield Problem(
            text, found, phrase("0 to {length}", length=length(needed)), severity=severity
        )
