"""Track conditions: how early they are announced, and what system version 1 asks of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain

from etcs_codec.information.profiles import shifted
from etcs_codec.information.reading import radio_information
from etcs_codec.information.records import ConditionStretch, SpeedStretch
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import in_version_1, step_m
from etcs_codec.rules.context.subjects import Message, remembered
from etcs_codec.rules.coverage import distance_to
from etcs_codec.rules.geometry.ahead import groups_ahead, knows_what_follows
from etcs_codec.rules.geometry.line import most_tolerance
from etcs_codec.rules.geometry.routes import exact
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import at_least, length, speed

_TRACTION_CHANGE, _METAL_MASS = "change of traction", "big metal mass"
_POWERLESS = ("lower pantograph", "main switch off")
NOTICE_SECONDS = {
    "lower pantograph": 17,
    "main switch off": 11,
    _TRACTION_CHANGE: 17,
    "air tightness": 10,
    "no regenerative brake": 10,
    "no eddy current service brake": 10,
    "no eddy current emergency brake": 10,
    "no magnetic shoe brake": 10,
}
_TRACTION_PACKETS = (39, 239)
_PACKETS = (*_TRACTION_PACKETS, 67, 68, 206)
_DROPPED = phrase("left out, so a train may drop it")
_LINK_SLACK_M = 10
"""How far two groups may differ on one place, beyond the rounding of their distances."""
_NEAR = 64
"""Among how many passages of a log an earlier announcement is looked for."""


@remembered
def _conditions(message: Message) -> list[ConditionStretch]:
    """Every track condition, from the sending group, infill included."""
    found: list[ConditionStretch] = []
    for part in message.parts:
        own = list(part.conditions)
        if change := part.traction_change:
            own.append(ConditionStretch(change.start_m, change.start_m, _TRACTION_CHANGE))
        own += [ConditionStretch(m.start_m, m.end_m, _METAL_MASS) for m in part.metal_masses]
        origin = distance_to(message, part) if own else 0
        found += [shifted(each, origin) for each in own] if origin else own
    return found


def _step(*messages: Message) -> float:
    return max(step_m(each, 5, *_PACKETS) for each in messages)


def _slack(*messages: Message) -> float:
    """The slack between groups: each puts a place on the safe side of its distance tolerance."""
    return 2 * _step(*messages) + max(_LINK_SLACK_M, *map(_tolerance, messages))


@remembered
def _tolerance(message: Message) -> float:
    if message.context.plan is None:
        return max((k.accuracy for part in message.readable_parts for k in part.links), default=0)
    start = message.need_group().place(message.direction)
    reach = max((each.end_m for each in _conditions(message)), default=0)
    return most_tolerance(message.context, start, exact(reach))


def _covers(one: ConditionStretch, other: ConditionStretch, slack: float) -> bool:
    """Whether `one` holds wherever `other` does, from the group on."""
    starts_in_time = one.start_m <= max(other.start_m, 0) + slack
    return one.name == other.name and starts_in_time and one.end_m >= other.end_m - slack


def _speeds(message: Message) -> list[SpeedStretch]:
    """The static speeds, from the sending group, infill included."""
    parts = (part for part in message.parts if part.speeds)
    return [shifted(each, distance_to(message, part)) for part in parts for each in part.speeds]


def _approach(speeds: list[SpeedStretch], place: float, seconds: float) -> tuple[float, float]:
    """How far the fastest train runs in the last `seconds` before a place, and its top speed.

    Where the message gives no speed, the nearest that it gives is taken.
    """
    behind = [each for each in speeds if each.start_m < place] or speeds[:1]
    if not behind or behind[0].start_m > place:
        raise NotChecked(phrase("needs the line speed over the approach to the condition"))
    run = top = 0.0
    for stretch in reversed(behind):
        kmh = max([stretch.kmh, *(kmh for _, kmh in stretch.categories)])
        room, top = place - run - stretch.start_m, max(top, kmh)
        if stretch is behind[0] or kmh / 3.6 * seconds <= room:
            break
        run, seconds = run + room, seconds - room / kmh * 3.6
    return round(run + kmh / 3.6 * seconds, 6), top


def _possibly_earlier(message: Message) -> Iterator[Message]:
    """Other groups' track conditions that a train may have had, the likeliest first."""
    context, passage = message.context, message.passage
    index = context.order[passage]
    # A log is in running order. A list of each balise's telegrams need not be.
    near = context.passages[max(index - _NEAR, 0) : index + _NEAR * bool(passage.why_incomplete)]
    others = chain(
        (other for other, _ in context.announced.get(passage.group.identity, ())),
        (other for each in reversed(near) for other in each.messages.values()),
        context.messages() if context.is_design else (),
    )
    for other in others:
        is_own = other.passage.group.identity == passage.group.identity
        if not (is_own or other.numbers.isdisjoint(_PACKETS)):
            yield other


def _was_announced(message: Message, condition: ConditionStretch) -> bool:
    """Whether an earlier group tells of it too. Raises `NotChecked` if one may."""
    may_be = False
    for other in _possibly_earlier(message):
        try:
            told = [each for each in _conditions(other) if each.name == condition.name]
        except NotChecked:
            may_be = True
            continue
        for earlier in (each for each in told if each.end_m > condition.end_m):
            slack, apart = _slack(message, other), earlier.end_m - condition.end_m
            met = [each for each in groups_ahead(other, apart + slack) if message in each.messages]
            if any(_covers(shifted(earlier, -each.distance), condition, slack) for each in met):
                return True
            if not met and _covers(shifted(earlier, -apart), condition, slack):
                may_be |= not knows_what_follows(other, apart)
    if may_be:
        raise NotChecked(phrase("another group may have announced the same condition in time"))
    return False


@rule(
    "CONDITION-NOTICE",
    "A powerless section is announced 17 s ahead (main switch only: 11 s), and air tightness or a"
    " brake to switch off 10 s ahead. From system version 2, a change of traction is too, by 17 s.",
    source="Subset-040 4.2.4.7, 6.2.1.4.1",
    severity="warning",
    packets=(39, 68, 206, 239),
)
def condition_notice(message: Message) -> Iterator[Problem]:
    unchecked = None
    untimed = _TRACTION_CHANGE if in_version_1(message, 39, 239) else ""
    for condition in _conditions(message):
        if condition.name == untimed or not (seconds := NOTICE_SECONDS.get(condition.name)):
            continue
        if message.medium == "radio":
            raise NotChecked(phrase("needs the train's place when the condition is announced"))
        if message.context.plan and condition.name in _POWERLESS and 27 not in message.numbers:
            continue  # TRACK-CONDITION times it by the line's own speeds.
        try:
            needed, top = _approach(_speeds(message), condition.start_m, seconds)
            if condition.start_m < needed and not _was_announced(message, condition):
                text = phrase(
                    "{name} is announced under {seconds} s ahead, at up to {speed}",
                    name=term(condition.name),
                    seconds=seconds,
                    speed=speed(top),
                )
                yield Problem(text, length(condition.start_m), at_least(length(needed)))
        except NotChecked as lack:
            unchecked = lack
    if unchecked:
        raise unchecked


def _powerless(conditions: Iterable[ConditionStretch]) -> list[ConditionStretch]:
    return [each for each in conditions if each.name in _POWERLESS]


@rule(
    "TRACTION-PLACE",
    "In system version 1, a change of traction lies in the middle of a powerless section. If the"
    " section may have come in another message, only a warning.",
    source="Subset-040 6.2.1.4.1",
    packets=_TRACTION_PACKETS,
    when=lambda message: in_version_1(message, *_TRACTION_PACKETS),
)
def traction_place(message: Message) -> Iterator[Problem]:
    conditions, context = _conditions(message), message.context
    middles = [(each.start_m + each.end_m) / 2 for each in _powerless(conditions)]
    # A section that starts at the group may have begun before it, and its middle too.
    begun = [each.end_m / 2 for each in _powerless(conditions) if each.start_m == 0]
    for place in (each.start_m for each in conditions if each.name == _TRACTION_CHANGE):
        if not middles:
            message.need_whole()
            is_sure = context.is_whole_line and not (context.carrying(68) or context.carrying(206))
            text = phrase("the change of traction comes without a powerless section")
            found, expected = (
                phrase("at {length}, alone", length=length(place)),
                phrase("a powerless section around it"),
            )
            yield Problem(text, found, expected, severity="error" if is_sure else "warning")
            continue
        middle = min(middles, key=lambda middle: abs(middle - place))
        if abs(middle - place) > _step(message) and not any(place <= each for each in begun):
            text = phrase("the change of traction is not in the middle of a powerless section")
            yield Problem(text, length(place), length(middle))


@rule(
    "CONDITION-UPDATE",
    "In system version 1, a message with track conditions repeats all that were announced"
    " before and that the train has not left.",
    source="Subset-040 6.2.1.4.2",
    severity="warning",
    packets=_PACKETS,
    when=lambda message: in_version_1(message, *_PACKETS),
)
def condition_update(message: Message) -> Iterator[Problem]:
    pending, installation = _conditions(message), message.context.installation
    if pending and message.medium == "radio":
        yield from _dropped_by_radio(message, pending)
    reach = max((each.end_m for each in pending), default=0)
    # With no linking to tell the way, a group announces the conditions of every way ahead.
    has_points = not installation or any(leg.following[1:] for leg in installation.network.legs)
    is_one_way = 5 in message.numbers or not has_points
    for group, distance, cases in groups_ahead(message, reach):
        if updates := [each for each in cases if not each.numbers.isdisjoint(_PACKETS)]:
            for rest in _dropped([shifted(each, -distance) for each in pending], updates, message):
                if not is_one_way:
                    raise NotChecked(
                        phrase("a condition that is not repeated may lie on another track")
                    )
                text = phrase(
                    "group {group} sends track conditions without this one's {name}",
                    group=group,
                    name=term(rest.name),
                )
                expected = phrase(
                    "{name} up to {length} from that group",
                    name=rest.name,
                    length=length(rest.end_m),
                )
                yield Problem(text, _DROPPED, expected)
            if is_one_way:
                return  # From here on, that group's own conditions are the ones to keep.
    if pending and message.medium != "radio" and not knows_what_follows(message, reach):
        raise NotChecked(phrase("needs the groups that follow, by linking or on the track"))


def _dropped_by_radio(message: Message, pending: list[ConditionStretch]) -> Iterator[Problem]:
    """A problem for each condition that the next radio message drops, unless it may be passed."""
    context, passage = message.context, message.passage
    index = context.order[passage] + 1
    later = (
        each
        for each in context.passages[index : index + _NEAR]
        if each.medium == "radio" and each.session == passage.session
    )
    following = (each.messages[message.direction] for each in later)
    update = next((each for each in following if not each.numbers.isdisjoint(_PACKETS)), None)
    if update is None:
        return
    if context.sessions.mixes_trains or _radio_origin(update) != _radio_origin(message):
        raise NotChecked(phrase("needs one train's messages, which count from the same LRBG"))
    first = min((each.start_m for each in _conditions(update)), default=math.inf)
    for rest in _dropped([each for each in pending if each.end_m > first], [update], message):
        text = phrase(
            "the next message with track conditions comes without this one's {name}",
            name=term(rest.name),
        )
        yield Problem(
            text,
            _DROPPED,
            phrase("{name} up to {length}", name=rest.name, length=length(rest.end_m)),
        )


def _radio_origin(message: Message) -> tuple[object, ...]:
    told = radio_information(radio) if (radio := message.passage.radio) else None
    return (told.lrbg, told.shift) if told else ()


def _dropped(
    pending: list[ConditionStretch], updates: list[Message], sender: Message
) -> Iterator[ConditionStretch]:
    """The conditions still ahead that no case of a group repeats, or ends by Q_TRACKINIT."""
    slack = _slack(sender, *updates)
    repeated = [condition for each in updates for condition in _conditions(each)]
    cleared = [part.conditions_cleared_m for each in updates for part in each.parts]
    end = min((place for place in cleared if place is not None), default=math.inf)
    for rest in pending:
        if slack < rest.end_m <= end and not any(_covers(c, rest, slack) for c in repeated):
            updates[0].need_whole()
            yield rest
