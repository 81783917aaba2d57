"""Where balises may lie, and whether they say who they are."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import Packet
from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.identity import GroupId
from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import meaning_of
from etcs_codec.rules.context.subjects import Context, DesignGroup, Passage
from etcs_codec.rules.geometry.groups import gaps_to_other_groups, long_gaps, neighbours
from etcs_codec.rules.geometry.line import line_speed, parameter
from etcs_codec.rules.geometry.routes import HAIR_M, exact
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import at_least, at_most, length, listed, speed
from etcs_codec.track.line import Line
from etcs_codec.track.rails.model import Part
from etcs_codec.track.rails.walking import paths

_MOST_APART_M = 12
_LEAST_APART_M = {180: 2.3, 300: 3.0, 500: 5.0}
"""The least distance between balises of reduced size, by the highest line speed in km/h."""
_HIGHEST_KMH = 500
_MOST_IN_WINDOW, _WINDOW_S = 8, 0.8
_SIDE_LOBE_M = 1.3
_TELEGRAM_S = 0.1
_READ_WITHOUT_LINKING = (3, 41, 42, 45, 46, 131, 132, 137)
"""What a sleeping engine takes, or a train in Shunting or Staff Responsible (Subset-026 4.8)."""
_NO_SPEED = phrase("needs the line speed, which only a plan with its line gives")


def _speed_at(group: DesignGroup) -> float | None:
    """The line speed at a group: the higher of the two directions."""
    if group.context.plan is None:
        return None
    return max(line_speed(group.context, group.place(direction)) for direction in DIRECTIONS)


@rule(
    "GROUP-SPACING",
    "The balises of a group lie on one track in the order of N_PIG, at most 12 m apart.",
    source="Subset-040 4.1.1.2; Subset-026 3.4.1.3",
    on="site",
)
def group_spacing(group: DesignGroup) -> Iterator[Problem]:
    group.place()
    expected = phrase("at most {length} after the one before", length=length(_MOST_APART_M))
    for n_pig in (balise.n_pig for balise in group.installed.balises if balise.offset is None):
        yield Problem(
            phrase("N_PIG {n_pig} is not in line with N_PIG 0", n_pig=n_pig),
            phrase("elsewhere"),
            expected,
        )
    for n_pig, gap in group.gaps():
        if gap < 0:
            yield Problem(
                phrase("N_PIG {n_pig} is out of order", n_pig=n_pig),
                phrase("{length} before", length=length(-gap)),
                expected,
            )
        elif gap > _MOST_APART_M:
            yield Problem(
                phrase("N_PIG {n_pig} is too far from its neighbour", n_pig=n_pig),
                length(gap),
                expected,
            )


@rule(
    "BALISE-SPACING",
    "Balises are at least 2.3 m apart; 3 m above 180 km/h, and 5 m above 300 km/h.",
    source="Subset-040 4.1.1.1; Subset-036 5.6.3",
    on="site",
)
def balise_spacing(group: DesignGroup) -> Iterator[Problem]:
    gaps = [
        (phrase("N_PIG {n_pig} and the one before", n_pig=position), abs(gap))
        for position, gap in group.gaps()
    ]
    gaps += [
        (phrase("it and group {name}", name=s.group.name), gap)
        for s, _, gap in gaps_to_other_groups(group)
    ]
    kmh = _speed_at(group)
    least = next(m for top, m in _LEAST_APART_M.items() if min(kmh or 0, _HIGHEST_KMH) <= top)
    for pair, gap in gaps:
        if gap < least:
            found = length(gap) if gap >= 0 else phrase("they overlap")
            yield Problem(phrase("{pair} are too close", pair=pair), found, at_least(length(least)))
    if kmh is None and any(least <= gap < _LEAST_APART_M[_HIGHEST_KMH] for _, gap in gaps):
        raise NotChecked(_NO_SPEED)


def _most_balises_within(group: DesignGroup, distance: float) -> int:
    """The most balises that a train meets in this distance from one of the group's."""
    balises, placed = group.installed.balises, group.context.need_geometry().placed_balises
    near = (seen for direction in DIRECTIONS for seen in neighbours(group, direction))
    is_alone = all(seen.distance > distance + group.length + seen.group.length for seen in near)
    if is_alone and len(balises) <= _MOST_IN_WINDOW:
        return len(balises)
    starts = (way for balise in balises for at in balise.places for way in (at, at.turned))
    ways = (way for start in starts for way in paths(start, exact(distance)))
    return max(len({met.item for met in placed.along(way)}) for way in ways)


@rule(
    "BALISE-RATE",
    "A train at line speed meets at most 8 balises in 0.8 s.",
    source="Subset-040 4.1.1.6",
    on="site",
)
def balise_rate(group: DesignGroup) -> Iterator[Problem]:
    group.place()
    kmh = _speed_at(group)
    window = (_HIGHEST_KMH if kmh is None else kmh) / 3.6 * _WINDOW_S
    most = _most_balises_within(group, window)
    if most > _MOST_IN_WINDOW:
        if kmh is None:
            raise NotChecked(_NO_SPEED)
        text = phrase(
            "too many balises lie within {length}, the run of 0.8 s at {speed}",
            length=length(window),
            speed=speed(kmh),
        )
        yield Problem(text, most, at_most(_MOST_IN_WINDOW))


def _reading_distance(group: DesignGroup, kmh: float) -> float:
    """How far a train runs beyond the last balise until it has the message (Subset-036 4.2.9)."""
    per_second, queued = kmh / 3.6, 0.0
    for _, gap in group.gaps() if kmh else ():
        queued = max(queued + _TELEGRAM_S - abs(gap) / per_second, 0)
    return _SIDE_LOBE_M + per_second * (_TELEGRAM_S + queued)


@rule(
    "SIGNAL-DISTANCE",
    "A main signal's group faces its trains, and ends before it by 1.3 m and the run, at line"
    " speed, while the message is read. That takes 0.1 s, and longer where balises queue.",
    source="Subset-040 4.1.1.4; Subset-036 4.2.9",
    on="site",
    when=lambda group: group.planned is None or group.planned.role == "signal",
    needs=Context.need_plan,
)
def signal_distance(group: DesignGroup) -> Iterator[Problem]:
    if group.located is None:
        raise NotChecked(phrase("the plan does not tell the group's signal"))
    name, ahead = group.located.signal.name, group.installed.signal_m
    if ahead is None:
        own, signal = group.place().label, group.located.place.label
        found, expected = (f"track {at.track}, {at.direction}, {at}" for at in (own, signal))
        yield Problem(
            phrase("the group does not face the trains of {name}", name=name),
            found,
            phrase("before {expected}", expected=expected),
        )
        return
    kmh = line_speed(group.context, group.place())
    room, needed = float(ahead) - group.reach("nominal"), _reading_distance(group, kmh)
    if room < round(needed, 2):
        text = phrase(
            "a train at {speed} can pass signal {name} before it has read the whole group",
            speed=speed(kmh),
            name=name,
        )
        yield Problem(
            text, length(room), phrase("at least {length} before it", length=length(needed))
        )


@rule(
    "SINGLE-BALISE",
    "A group of one balise sends no packet 132 or 137 for just one direction. In a design, the same"
    " holds for level and radio orders and national values, but is only a warning if linking"
    " orients the group. So is a stop or a restriction that one failed balise would lose.",
    source="Subset-026 3.4.3.3; Subset-040 4.1.1.11; Subset-036 6.4.5.2",
    on="passage",
    packets=(12, 65, *_READ_WITHOUT_LINKING),
    when=lambda passage: passage.medium == "balise" and passage.group.size == 1,
)
def single_balise(passage: Passage) -> Iterator[Problem]:
    context = passage.context
    for packet in passage.packets:
        number, is_directional = packet.NID_PACKET, getattr(packet, "Q_DIR", None) in (0, 1)
        is_order = number in (132, 137)
        if is_directional and (is_order or (context.is_design and number in _READ_WITHOUT_LINKING)):
            is_oriented = not is_order and passage.group.identity in context.announced
            text = phrase(
                "a train with no linking cannot tell the direction of packet {number}",
                number=number,
            )
            yield Problem(
                text, phrase("1 balise"), at_least(2), severity="warning" if is_oriented else None
            )
        elif context.is_design and (number == 65 or _is_stop(packet)):
            text = phrase(
                "a train does not notice if the one balise with packet {number} fails",
                number=number,
            )
            yield Problem(text, phrase("1 balise"), at_least(2), severity="warning")


def _is_stop(packet: Packet) -> bool:
    said = meaning_of(packet)
    trips = said.authority is not None and not said.authority.main_kmh
    return bool(trips or said.stop_if_shunting or said.stop_if_staff_responsible)


@rule(
    "GROUP-DISTANCE",
    "On the fitted line, successive groups lie within the plan's `relocation_gap_m`.",
    source="Subset-040 4.1.1.13",
    severity="warning",
    on="site",
    needs=Context.need_plan,
)
def group_distance(group: DesignGroup) -> Iterator[Problem]:
    most = parameter(group.context, "relocation_gap_m")
    for seen, gap in long_gaps(group, most):
        text = phrase("the next group, {name}, is too far away", name=seen.group.name)
        yield Problem(text, length(gap), at_most(length(most)))


@rule(
    "GROUP-IDENTITY",
    "Each balise sends its own group's identity and its own N_PIG, and no two linked groups share"
    " an identity.",
    source="Subset-026 3.4.1.2, 3.18.4.4.2",
    on="input",
    when=lambda context: context.is_design,
)
def group_identity(context: Context) -> Iterator[Problem]:
    first_with: dict[GroupId, DesignGroup] = {}
    for group in context.design_groups:
        if group.identity is None:
            continue
        identity = group.identity
        if group.planned:
            country = context.plan.line.nid_c if context.plan else identity.country
            identity = GroupId(country, group.planned.nid_bg)
        positions = [balise.n_pig for balise in group.installed.balises]
        for position, found in zip(positions, group.headers, strict=True):
            for sender, told in sorted(found - {(identity, position)}):
                text = phrase(
                    "the balise at N_PIG {position} sends another balise's header",
                    position=position,
                )
                expected = phrase(
                    "group {identity}, N_PIG {position}", identity=identity, position=position
                )
                yield Problem(
                    text,
                    phrase("group {sender}, N_PIG {told}", sender=sender, told=told),
                    expected,
                    place=group.where,
                )
        if len(set(positions)) < len(positions):
            found_text = listed(positions)
            yield Problem(
                phrase("two balises have one N_PIG"),
                found_text,
                phrase("each once"),
                place=group.where,
            )
        if group.linked and (first := first_with.setdefault(group.identity, group)) is not group:
            text = phrase("another linked group, {name}, has the same identity", name=first.name)
            yield Problem(text, group.identity, phrase("an identity of its own"), place=group.where)
    context.need_every_telegram()


@rule(
    "BALISE-CROSSING",
    "No balise lies on a level crossing. One with no `to_km` is taken as 10 m wide.",
    source="The line's objects sheet",
    on="site",
    when=lambda group: group.context.plan is None or _has_crossings(group.context.plan.line),
    needs=Context.need_plan,
)
def balise_crossing(group: DesignGroup) -> Iterator[Problem]:
    description, hair = group.context.need_line().description, exact(HAIR_M)
    for balise in group.installed.balises:
        around = (Part(at.leg, -at.offset, -hair, hair) for at in balise.places)
        for start, end, row, _ in (each for part in around for each in description.crossings(part)):
            if start < 0 < end:
                text = phrase(
                    "N_PIG {n_pig} lies on level crossing {name}", n_pig=balise.n_pig, name=row.name
                )
                yield Problem(text, balise.places[0].label, phrase("clear of the road"))


def _has_crossings(line: Line) -> bool:
    return any(row.kind == "level crossing" for row in line.objects)
