"""Against the line: speeds, gradients, track conditions and kilometres."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records import Extent
from etcs_codec.phrases import conjoined, joined, phrase, term
from etcs_codec.rules.common.conditions import NOTICE_SECONDS
from etcs_codec.rules.contents import step_m
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.geometry.conditions import (
    Requirement,
    erases,
    extent_on,
    tells_of,
    unannounced,
)
from etcs_codec.rules.geometry.groups import LONGEST_INFILL_M, MetGroup
from etcs_codec.rules.geometry.line import km_on, levels_at, most_tolerance, parameters
from etcs_codec.rules.geometry.routes import (
    HAIR_M,
    certain_way,
    exact,
    known_way,
    reference_of,
    ways_of,
)
from etcs_codec.rules.geometry.speeds import (
    Limit,
    TrainKind,
    allowed_speeds,
    limit_name,
    limits_on,
    train_kinds,
)
from etcs_codec.rules.geometry.trains import longest_train_m
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import at_most, length, speed
from etcs_codec.track.line import km
from etcs_codec.track.rails.model import Path


class _Judged(NamedTuple):
    """A profile that counts from `origin` on a way, and the stretch of that way to judge it on."""

    way: Path
    origin: float
    start: float
    end: float


def _judged(
    message: Message, part: Profiles, number: int, told: tuple[Extent, ...]
) -> Iterator[_Judged]:
    origin = reference_of(message, part).distance
    # A profile's end is rounded up and taken at its furthest, so it may reach into what follows.
    step = step_m(message, number)
    start = message.need_group().place(message.direction)
    tolerance = most_tolerance(message.context, start, exact(origin + told[-1].end_m))
    end = told[-1].end_m - step - tolerance
    if part.authority:
        end = min(max(end, part.authority.supervised_m), told[-1].end_m)
    for way in ways_of(message, origin + end):
        yield _Judged(way, origin, origin + told[0].start_m, min(origin + end, float(way.length)))


def _by_balise(message: Message) -> bool:
    return message.medium != "radio"


@rule(
    "SPEED-VALUE",
    "Packet 27 keeps every category of train within the limits of its route, until its rear has"
    " left them. They are those of the tracks, the points and the route table, and V_NVUNFIT where"
    " the line is not fitted.",
    source="Subset-026 3.7.2.2, 3.11.3",
    packets=(27,),
    when=_by_balise,
    needs=Context.need_plan,
)
def speed_value(message: Message) -> Iterator[Problem]:
    return iter(too_fast(message))


@remembered
def too_fast(message: Message) -> list[Problem]:
    found: dict[tuple[float, float], Problem] = {}
    for part in (part for part in message.parts if part.speeds):
        for judged in _judged(message, part, 27, part.speeds):
            for kind in train_kinds(message.context, part):
                limits = limits_on(message, part, judged.way, kind)
                for train_m in (0, longest_train_m(message.context)):
                    allowed = allowed_speeds(part, kind, train_m, judged.origin)
                    top = max(each.kmh for each in allowed)
                    for limit in (each for each in limits if each.kmh < top):
                        if told := _excess(allowed, limit, train_m, judged):
                            problem = _speeding(judged.way, limit, told, kind, train_m)
                            found.setdefault((limit.start, limit.kmh), problem)
    return list(found.values())


def _excess(allowed: list[Limit], limit: Limit, train_m: float, judged: _Judged) -> float | None:
    """The speed that is allowed at the first place where the limit holds and is passed."""
    reached = min(limit.start + HAIR_M, (limit.start + limit.end) / 2)
    reached, end = (
        max(reached, judged.start),
        min(limit.end + train_m - HAIR_M, judged.end - HAIR_M),
    )
    # A limit that lies behind the profile is stored already, with its own length of train.
    if limit.end < judged.start + HAIR_M or reached > judged.end - HAIR_M:
        return None
    for start, until, kmh, _ in allowed:
        if kmh <= limit.kmh and start <= reached <= until:
            if until >= end:
                return None
            reached = until
    return min((each.kmh for each in allowed if each.start <= reached < each.end), default=None)


def _speeding(way: Path, limit: Limit, kmh: float, kind: TrainKind, train_m: float) -> Problem:
    what = limit_name(way, limit)
    if train_m:
        text = phrase("packet 27 rises before a train's rear has left {what}", what=what)
    else:
        text = phrase("packet 27 is too fast for {what}", what=what)
    if kind:
        text = phrase("{fault}, for trains of {kind}", fault=text, kind=conjoined(map(term, kind)))
    return Problem(text, speed(kmh), at_most(speed(limit.kmh)))


@remembered
def _slopes(context: Context, way: Path) -> list[tuple[float, float, float]]:
    description = context.need_line().description
    spans = (span for part in way.parts() for span in description.gradients(part))
    return [(float(start), float(end), float(permille)) for start, end, permille in spans]


@rule(
    "GRADIENT-VALUE",
    "Packet 21 never tells of more climb or less descent than the line has on the route.",
    source="Subset-026 3.11.12",
    packets=(21,),
    needs=Context.need_plan,
)
def gradient_value(message: Message) -> Iterator[Problem]:
    for part in (part for part in message.parts if part.gradients):
        for way, origin, _, last in _judged(message, part, 21, part.gradients):
            for start, end, permille in _slopes(message.context, way):
                low, high = start - origin + HAIR_M, min(end, last) - origin - HAIR_M
                told = [g.permille for g in part.gradients if g.start_m < high and low < g.end_m]
                if told and low < high and max(told) > permille:
                    text = phrase("packet 21 is on the unsafe side from {km}", km=km_on(way, start))
                    yield Problem(
                        text,
                        phrase("{gradient} per mille", gradient=f"{max(told):g}"),
                        at_most(f"{permille:g}"),
                    )
    if not message.context.need_plan().line.gradients:
        raise NotChecked(phrase("the line has no gradients"))


def _requirements(context: Context) -> Iterator[Requirement]:
    """What each kind of condition requires. The plan's parameters give the least lengths."""
    values = parameters(context)
    name = "lower pantograph" if values.get("neutral_lowers_pantograph") else "main switch off"
    yield Requirement(
        "neutral", notice_m=lambda kmh: kmh / 3.6 * NOTICE_SECONDS[name], names=(name,)
    )
    yield Requirement("tunnel", values.get("tunnel_min_m", math.inf))
    yield Requirement("viaduct", values.get("viaduct_min_m", math.inf) + HAIR_M)


@rule(
    "TRACK-CONDITION",
    "In level 1, a train knows of each neutral section, tunnel and viaduct, on every way and in"
    " every case. A neutral section is announced in time. Tunnels and viaducts count from the"
    " lengths in the plan's parameters.",
    source="Subset-026 3.7.3.1 g, 3.12.1; Subset-040 4.2.4.7.1",
    on="input",
    when=lambda context: context.plan is None or context.plan.line.conditions,
    needs=Context.need_plan,
)
def track_condition(context: Context) -> Iterator[Problem]:
    unchecked = None
    for requirement in _requirements(context):
        yield from _untold_within(context, requirement)
        try:
            yield from unannounced(context, requirement)
        except NotChecked as lack:
            unchecked = lack
    if unchecked:
        raise unchecked


def _untold_within(context: Context, requirement: Requirement) -> Iterator[Problem]:
    """A group inside a tunnel, say, tells the rest of it with any condition or authority."""
    for group, direction in product(context.design_groups, DIRECTIONS):
        seen = MetGroup(group, 0, direction)
        if not extent_on(context, Path.at(seen.place), requirement):
            continue
        for message in seen.messages if "1" in levels_at(context, seen.place) else ():
            way = certain_way(known_way(message), LONGEST_INFILL_M)
            rest = min(extent_on(context, way, requirement), float(way.length))
            if rest < max(requirement.shortest_m, requirement.slack_m) or tells_of(
                message, requirement, 0, rest
            ):
                continue
            if erases(message, requirement, 0, rest):
                text = phrase(
                    "packet 68 erases the rest of the {kind} that the train is in",
                    kind=term(requirement.kind),
                )
            elif seen.gives_authority and message.route:
                text = phrase(
                    "a train that starts here is not told of the {kind} that it is in",
                    kind=term(requirement.kind),
                )
            else:
                continue
            yield Problem(
                text,
                phrase("left out"),
                phrase("0 to {length}", length=length(rest)),
                place=group.where,
            )


@rule(
    "POSITION-VALUE",
    "Packet 79 gives the km of its place, and the way in which the km count there.",
    source="Subset-026 3.6.6",
    packets=(79,),
    when=_by_balise,
    needs=Context.need_plan,
)
def position_value(message: Message) -> Iterator[Problem]:
    own, step = message.passage.group.identity, step_m(message, 79)
    is_nominal = message.passage.by_numbering(message.direction) == "nominal"
    for told in (position for part in message.parts for position in part.positions):
        if told.group not in message.context.groups:
            text = phrase("packet 79 counts from a group that does not exist")
            yield Problem(text, told.group, own)
            continue
        if told.group != own:
            raise NotChecked(phrase("packet 79 counts from another group"))
        if told.chainage is None:
            continue
        way = certain_way(known_way(message), told.offset + step)
        if way.length < exact(told.offset):
            raise NotChecked(phrase("packet 79 tells of a place beyond facing points"))
        # The offset of a jump is rounded, so either side of it may be meant.
        sides = (max(told.offset + step * side, 0) for side in (0, 1, -1))
        labels = [(at, way.place(min(exact(at), way.length)).label_beyond) for at in sides]
        rises = told.rises == is_nominal
        if not any(
            abs(float(label.position_m) - told.chainage) <= abs(at - told.offset) + step + 1
            and rises == (label.direction == "nominal")
            for at, label in labels
        ):
            label, ways = labels[0][1], (phrase("falling"), phrase("rising"))
            found = joined([km(Decimal(str(told.chainage))), ways[rises]])
            expected = joined([label, ways[label.direction == "nominal"]])
            yield Problem(phrase("packet 79 does not give the line's km"), found, expected)
