"""Spain: where balises go."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.phrases import joined, phrase, term
from etcs_codec.rules.context.subjects import Context, DesignGroup
from etcs_codec.rules.geometry.groups import gaps_to_other_groups, long_gaps
from etcs_codec.rules.geometry.line import (
    area_beyond,
    borders,
    levels_at,
    line_starts,
    parameters,
    signal_place,
    track_place,
)
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.geometry.transitions import is_marked
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.sources import SPAIN_PLANNING
from etcs_codec.rules.wording import NONE, at_least, at_most, length, packet_named
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import behind, straight_on

_WITHIN_GROUP_M = (5, 12)
_BETWEEN_GROUPS_M = 15
_RELOCATION_M = 1500
_APPROACH_M = 250
_OFFSET_M, _SIGNAL_BALISES = 10, 3
_MOVED_M = 50  # How far a group may give way to points or to its neighbours without a warning.
_NEAR_M = 1000  # How far a group may lie from the buffer stop that it serves.


def _has_level(context: Context, level: str) -> bool:
    """Whether a line may have this level. Only a plan can rule it out."""
    plan = context.plan
    if plan is None:
        return True
    return str(plan.level) == level or any(level in area.levels for area in plan.line.levels)


@rule(
    "ES-SPACING",
    "Balises of a group are 5 to 12 m apart, and those of different groups at least 15 m.",
    source=SPAIN_PLANNING,
    on="site",
)
def spacing(group: DesignGroup) -> Iterator[Problem]:
    least, most = _WITHIN_GROUP_M
    for position, gap in group.gaps():
        if not least <= abs(gap) <= most:
            text = (
                phrase("N_PIG {n_pig} is too near its neighbour", n_pig=position)
                if abs(gap) < least
                else phrase("N_PIG {n_pig} is too far from its neighbour", n_pig=position)
            )
            yield Problem(
                text,
                length(abs(gap)),
                phrase("{least} to {length}", least=least, length=length(most)),
            )
    for seen, _, gap in gaps_to_other_groups(group):
        if gap < _BETWEEN_GROUPS_M:
            expected = at_least(length(_BETWEEN_GROUPS_M))
            yield Problem(
                phrase("group {name} is too near", name=seen.group.name), length(gap), expected
            )


@rule(
    "ES-FIXED-NEAREST",
    "In a signal's group, a fixed balise is nearest the signal.",
    source=SPAIN_PLANNING,
    on="site",
    when=lambda group: group.planned is None or group.planned.role in ("signal", "distant"),
)
def fixed_nearest(group: DesignGroup) -> Iterator[Problem]:
    if group.planned is None:
        raise NotChecked(phrase("needs a plan, which tells the kinds of balise"))
    pairs = zip(group.installed.balises, group.planned.balises, strict=True)
    _, last = max(pairs, key=lambda pair: pair[0].offset or 0)
    if last.kind != "fixed":
        yield Problem(
            phrase("the balise nearest the signal is not fixed"), term(last.kind), phrase("fixed")
        )


def _signals(
    context: Context, role: str
) -> Iterator[tuple[LocatedSignal, set[str], DesignGroup | None]]:
    """Each signal that may have a group of this role, with the levels there, and that group."""
    groups = {g.located: g for g in context.design_groups if g.planned and g.planned.role == role}
    for located in context.need_line().signalling.located_signals:
        if located.signal.kind == "distant" if role == "distant" else located.signal.is_main:
            group = groups.get(located)
            if (
                group
                or role != "signal"
                or not _is_near_the_edge(located, _group_room(context, located))
            ):
                yield located, levels_at(context, located.place), group


def _too_few(
    context: Context, located: LocatedSignal, group: DesignGroup | None, what: str, switchable: int
) -> Iterator[Problem]:
    kinds = [balise.kind for balise in group.planned.balises] if group and group.planned else []
    if kinds.count("switchable") < switchable or "fixed" not in kinds:
        found = phrase(
            "{switchable} switchable and {fixed} fixed",
            switchable=kinds.count("switchable"),
            fixed=kinds.count("fixed"),
        )
        text = (
            phrase("its {what} has too few balises", what=what)
            if group
            else phrase("it has no {what}", what=what)
        )
        expected = phrase("{switchable} switchable and 1 fixed", switchable=switchable)
        yield Problem(text, found, expected, place=signal_place(context, located))


def _is_near_the_edge(located: LocatedSignal, metres: float) -> bool:
    """Whether a group so far before it may lie beyond an open end, in another line's data."""
    parts = behind(located.place, -exact(metres))
    return any(part.place(part.start).turned.ending == "open" for part in parts)


@rule(
    "ES-L1-SIGNAL",
    "Level 1: each main signal has 2 switchable balises and 1 fixed.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "1"),
)
def level_1_signal(context: Context) -> Iterator[Problem]:
    for located, levels, group in _signals(context, "signal"):
        if "1" in levels:
            yield from _too_few(context, located, group, phrase("group"), 2)


@rule(
    "ES-L1-INFILL",
    "Level 1: before each main signal is an infill group of 1 switchable balise and 1 fixed.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "1"),
)
def level_1_infill(context: Context) -> Iterator[Problem]:
    for located, levels, group in _signals(context, "infill"):
        own = located.signal.infill_m
        metres = parameters(context).get("infill_distance_m", 0) if own is None else float(own)
        if "1" in levels and (
            group or not (own == 0 or _is_near_the_edge(located, metres + _MOVED_M))
        ):
            yield from _too_few(context, located, group, phrase("infill group"), 1)


@rule(
    "ES-L1-DISTANT",
    "Level 1: each distant signal of a level 1 main signal has 1 switchable balise and 1 fixed.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "1"),
)
def level_1_distant(context: Context) -> Iterator[Problem]:
    for located, levels, group in _signals(context, "distant"):
        blocks = (
            context.need_line().signalling.blocks(located.place)
            if located.place.leg.open
            else iter(())
        )
        main = next((block.end for block in blocks), None)
        if group or ("1" in levels and main and "1" in levels_at(context, main.place)):
            yield from _too_few(context, located, group, phrase("group"), 1)


def _sends_transition(group: DesignGroup) -> bool:
    return any(41 in message.numbers for way in DIRECTIONS for message in group.messages(way))


@rule(
    "ES-RELOCATION",
    "Successive groups of the equipped line are at most 1,500 m apart, on every way.",
    source=SPAIN_PLANNING,
    on="site",
)
def relocation(group: DesignGroup) -> Iterator[Problem]:
    group.context.need_points()
    for seen, gap in long_gaps(group, _RELOCATION_M):
        if not group.context.plan and (_sends_transition(group) or _sends_transition(seen.group)):
            raise NotChecked(phrase("the track beyond a level transition may not be equipped"))
        text = phrase("the next group, {name}, is too far away", name=seen.group.name)
        yield Problem(text, length(gap), at_most(length(_RELOCATION_M)))


@rule(
    "ES-L2-SIGNAL",
    "Level 2: each main signal has 2 switchable balises and 1 fixed. There is no infill group, and"
    " none at a distant signal.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "2"),
)
def level_2_signal(context: Context) -> Iterator[Problem]:
    for role in ("signal", "infill", "distant"):
        for located, levels, group in _signals(context, role):
            if "2" not in levels or "1" in levels:
                continue
            if role == "signal":
                yield from _too_few(context, located, group, phrase("group"), 2)
            elif group and not _borders_level_1(context, located):
                text, place = (
                    phrase("level 2 has no {role} groups", role=term(role)),
                    signal_place(context, located),
                )
                yield Problem(
                    text, phrase("group {name}", name=group.name), phrase("no group"), place=place
                )


def _borders_level_1(context: Context, located: LocatedSignal) -> bool:
    return any(
        "1" in area_beyond(context, side).levels for side in (located.place, located.place.turned)
    )


@rule(
    "ES-L2-APPROACH",
    "Level 2: a group lies 250 m before each main signal. If it is over 50 m off, only a warning.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "2"),
)
def level_2_approach(context: Context) -> Iterator[Problem]:
    expected = phrase("{length} before it", length=length(_APPROACH_M))
    for located, levels, group in _signals(context, "approach"):
        if "2" not in levels:
            continue
        place = signal_place(context, located)
        if group is None:
            if not _is_near_the_edge(located, _APPROACH_M + _MOVED_M):
                yield Problem(phrase("it has no approach group"), NONE, expected, place=place)
        elif abs((before := float(group.installed.signal_m or 0)) - _APPROACH_M) > _MOVED_M:
            text = phrase("its approach group, {name}, is out of place", name=group.name)
            yield Problem(text, length(before), expected, severity="warning", place=place)


@rule(
    "ES-L2-HANDOVER",
    "Level 2: a group with packet 131 marks each border between RBCs.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "2"),
)
def level_2_handover(context: Context) -> Iterator[Problem]:
    for border in borders(context):
        if "2" in border.before.levels and "2" in border.after.levels:
            is_handover = border.before.rbc != border.after.rbc
            if is_handover and not is_marked(context, border, lambda m: m.packets(31, 131)):
                place = track_place(context, border.place)
                yield Problem(
                    phrase("no group orders the handover"), NONE, packet_named(131), place=place
                )


@rule(
    "ES-L2-START",
    "Level 2: a group of at least 2 balises lies where missions start, at each end of the line.",
    source=SPAIN_PLANNING,
    on="input",
    when=lambda context: _has_level(context, "2"),
)
def level_2_start(context: Context) -> Iterator[Problem]:
    plan = context.need_plan()
    for group in plan.groups:
        if group.role == "start" and len(group.balises) < 2:
            place: str = joined([context.name, phrase("group {name}", name=group.nid_bg)])
            yield Problem(phrase("missions start at a single balise"), 1, at_least(2), place=place)
    for start in line_starts(context):
        if start.turned.ending == "buffer" and "2" in area_beyond(context, start).levels:
            near = context.placed.along(straight_on(start, Decimal(_NEAR_M)))
            if all(len(met.item.installed.balises) < 2 for met in near):
                place = track_place(context, start)
                yield Problem(
                    phrase("no group lies where missions start"),
                    NONE,
                    phrase("2 balises"),
                    place=place,
                )


def _group_room(context: Context, located: LocatedSignal) -> float:
    """What a main signal's group takes up before it: its offset, and a spacing for each balise."""
    values, own = parameters(context), located.signal.offset_m
    offset = values.get("signal_offset_m", _OFFSET_M) if own is None else float(own)
    return offset + _SIGNAL_BALISES * values.get("balise_spacing_m", _WITHIN_GROUP_M[0])
