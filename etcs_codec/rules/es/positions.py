"""Spain: where trains are told the km."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import own, step_m
from etcs_codec.rules.context.subjects import Context, DesignGroup
from etcs_codec.rules.geometry.groups import (
    MetGroup,
    groups_before,
    groups_until,
    is_always_met,
    seen_as,
)
from etcs_codec.rules.geometry.line import levels_at
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.sources import SPAIN_PLANNING
from etcs_codec.rules.wording import length, no_packet
from etcs_codec.track.rails.km_changes import km_changes
from etcs_codec.track.rails.model import Part, Place
from etcs_codec.track.rails.walking import behind

_POSITION_EVERY_M, _POSITION_FALLBACK_M = 10_000, 2000


def _gives_position(seen: MetGroup) -> bool:
    return any(79 in message.numbers for message in seen.messages)


def _in_level_1(group: DesignGroup) -> bool:
    return "1" in levels_at(group.context, group.place())


def _may_be_level_1(group: DesignGroup) -> bool:
    if group.context.plan is None or group.planned is None:
        return True
    return group.planned.level == 1 and _in_level_1(group)


@rule(
    "ES-POSITION",
    "Level 1: packet 79 comes at each exit signal and each jump of the km, or within 2 km after"
    " them, and every 10 km.",
    source=SPAIN_PLANNING,
    on="site",
    when=_may_be_level_1,
)
def position(group: DesignGroup) -> Iterator[Problem]:
    group.context.need_plan()
    own = MetGroup(group, 0, "nominal")
    if not own.is_main_signal or _gives_position(own):
        return
    if group.located and group.located.signal.kind == "exit":
        ahead = groups_until(group, "nominal", lambda s: s.distance > _POSITION_FALLBACK_M)
        if not any(_gives_position(s) for s in ahead if s.distance <= _POSITION_FALLBACK_M):
            text = phrase("an exit signal gives no position, nor does a group soon after it")
            yield Problem(
                text,
                no_packet(79),
                phrase("one within {length}", length=length(_POSITION_FALLBACK_M)),
            )

    def ends_search(seen: MetGroup) -> bool:
        return _gives_position(seen) or not _in_level_1(seen.group)

    yield from _untold_jump(own)
    for seen in groups_before(group.context, own.place, ends_search):
        if seen.distance > _POSITION_EVERY_M and not ends_search(seen):
            text = phrase(
                "a train can come here from {label} without a position", label=seen.place.label
            )
            yield Problem(
                text, no_packet(79), phrase("one every {length}", length=length(_POSITION_EVERY_M))
            )
            return


def _untold_jump(own: MetGroup) -> Iterator[Problem]:
    """A change of the km over 2 km behind a signal, with no packet 79 since or just before it."""
    context, told = own.group.context, set[Part]()
    for part in behind(own.place, -exact(_POSITION_EVERY_M), lambda p: p not in told, routed=True):
        sent = [met.at for met in context.placed.on(part) if _gives_position(seen_as(met))]
        told.update([part] if sent else ())
        for place, _ in km_changes(part.leg):
            at = part.origin + place.offset
            is_due = max(sent, default=part.start - 1) < at < part.end
            is_due &= at < -_POSITION_FALLBACK_M
            if is_due and "1" in levels_at(context, place) and not _is_told_ahead(context, place):
                text = phrase(
                    "a train can come here from the jump at {label} without a position",
                    label=place.label,
                )
                yield Problem(
                    text,
                    no_packet(79),
                    phrase("one within {length}", length=length(_POSITION_FALLBACK_M)),
                )


def _is_told_ahead(context: Context, place: Place) -> bool:
    """Whether a group before a place gives the km there, by D_POSOFF."""

    def tells(seen: MetGroup) -> bool:
        return any(
            abs(position.offset - seen.distance) <= step_m(message, 79)
            for message in seen.messages
            for position in own(message).positions
        )

    return is_always_met(context, place, tells)
