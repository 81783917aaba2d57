"""Against the line, by a driven train: what it believes after a run of messages.

A fault is told at the group that gave the train its last authority. One that shows in that message
alone is left to the rule on the message.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from etcs_codec.onboard.events import BRAKES, Event
from etcs_codec.phrases import joined, phrase
from etcs_codec.rules.common import profiles as coverage
from etcs_codec.rules.common.line import authority, braking, profiles, stops
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.driving.journeys import SetRoute, journeys, signal_groups
from etcs_codec.rules.driving.runs import Step, steps
from etcs_codec.rules.geometry.blocks import Room, RouteEnd, free_track, room_beyond
from etcs_codec.rules.geometry.speeds import Limit, limit_name, line_limits
from etcs_codec.rules.geometry.trains import longest_overrun
from etcs_codec.rules.rule import NotChecked, Problem, Rule, Severity, rule
from etcs_codec.rules.wording import at_most, length, speed
from etcs_codec.track.rails.signalling import Block

_Judge = Callable[[Context, Step], Iterator[Problem]]
_SLACK_M = 1
"""Linking is rounded to the metre, and with it every place that counts from a linked group."""
_AT_THE_SIGNAL_M = 50
"""A group so near its signal may lift the speed of the route before, as V_MAIN does (3.11.6.3)."""
_SUPERVISED = ("FS", "OS", "LS", "SH")
_MODES = {"on sight": "OS", "shunting": "SH"}
_MODE_NAMES = {
    "FS": phrase("Full Supervision"),
    "OS": phrase("On Sight"),
    "LS": phrase("Limited Supervision"),
    "SH": phrase("Shunting"),
    "SR": phrase("Staff Responsible"),
}
_CAUSES = {
    "3.11.6.4": phrase("an order to stop"),
    "3.13.10.2.7": phrase("the end of authority is passed"),
    "3.16.2.4.4": phrase("an inconsistent message"),
    "3.16.2.5.1": phrase("an inconsistent message"),
    "3.16.2.6": phrase("a linking reaction"),
    "3.16.2.7.1.1": phrase("two linked groups are missed"),
    "4.6.3, condition 39": phrase("no authority at the border"),
    "4.6.3, condition 49": phrase("an order to stop"),
    "4.6.3, condition 54": phrase("an order to stop"),
    "4.6.3, condition 66": phrase("a group is passed against its link"),
}
"""Why the on-board unit stops a train, by the clause of its event."""
_JUDGES: dict[_Judge, bool] = {}
"""The rules, each with whether infill may be to blame: it changes nothing before its signal."""


@dataclass
class _Answer:
    """What one rule has found after one message, and why it could not judge all of it."""

    problems: dict[Problem, None] = field(default_factory=dict)
    lack: NotChecked | None = None


@remembered
def _answers(context: Context) -> dict[tuple[_Judge, Message], _Answer]:
    """The answers of all the rules, for which every journey is driven once."""
    found: dict[tuple[_Judge, Message], _Answer] = defaultdict(_Answer)
    driven: set[Hashable] = set()
    for step in (step for journey in journeys(context) for step in steps(context, journey, driven)):
        for judge, blames_infill in _JUDGES.items() if step.before.level == "1" else ():
            key = judge, (step.latest if blames_infill else step.sender).message
            try:
                for problem in judge(context, step):
                    found[key].problems[problem] = None
            except NotChecked as lack:
                found[key].lack = lack
    return found


def _driven(
    id: str, summary: str, source: str, *alone: Rule, blames_infill: bool = False
) -> Callable[[_Judge], Rule]:
    """A rule that judges each step of every run. `alone` find the same faults in one message."""

    def make(judge_step: _Judge) -> Rule:
        def judge(message: Message) -> Iterator[Problem]:
            answer = _answers(message.context).get((judge_step, message))
            if answer and not any(_breaks(message, each) for each in alone):
                yield from answer.problems
                if answer.lack:
                    raise answer.lack

        _JUDGES[judge_step] = blames_infill
        return rule(
            id,
            summary,
            source=source,
            packets=(12,),
            when=lambda message: message.medium != "radio",
            needs=Context.need_plan,
        )(judge)

    return make


def _breaks(message: Message, other: Rule) -> bool:
    with suppress(NotChecked):
        if other.when is None or other.when(message):
            return any(problem.severity != "warning" for problem in other.judge(message))
    return False


@_driven(
    "RUN-SPEED",
    "A driven train keeps to the speeds of the line and its route. A"
    " route's speed holds up to the next signal, or to that signal's group if it is within 50 m."
    " In Shunting, which takes no new speed, only a warning.",
    "Subset-026 3.7.3.1, 3.11.6.3, 4.8.4",
    profiles.speed_value,
)
def run_speed(context: Context, step: Step) -> Iterator[Problem]:
    route, mode = step.route, step.before.mode
    if mode not in _SUPERVISED or step.start < route.start:
        return
    for limit in _limits(context, route):
        start, end = route.start + limit.start + _SLACK_M, route.start + limit.end - _SLACK_M
        for allowed in step.speeds:
            if allowed.kmh > limit.kmh and max(start, allowed.start) < min(end, allowed.end):
                what = limit_name(route.block.path, limit)
                severity: Severity = "warning" if mode == "SH" else "error"
                if mode == "SH":
                    text = phrase("a train in Shunting is too fast for {what}", what=what)
                else:
                    text = phrase("after this group, a train is too fast for {what}", what=what)
                expected = at_most(speed(limit.kmh))
                yield Problem(text, speed(allowed.kmh), expected, severity=severity)


def _limits(context: Context, route: SetRoute) -> list[Limit]:
    """The line's speed limits, from the route's start."""
    limits, row = line_limits(context, route.block.path, ()), route.block.row
    if row is None or row.speed_kmh is None:
        return limits
    lead = _lead_m(context, route)
    metres = route.end - route.start - (lead if lead <= _AT_THE_SIGNAL_M else 0)
    return [*limits, Limit(0, metres, float(row.speed_kmh), str(route))]


def _lead_m(context: Context, route: SetRoute) -> float:
    """How far before a route's end the group of its signal lies."""
    group = signal_groups(context).get(route.block.end) if route.block.end else None
    return max(float(group.installed.signal_m or 0), 0) if group else 0


@_driven(
    "RUN-AUTHORITY",
    "A driven train's authority ends by the closed signal, also once repositioned. Its supervised"
    " location and its run from the release speed lie within its route's room.",
    "Subset-026 3.8.1.1, 3.8.4.5, 3.8.5.1, 3.8.5.2",
    *(authority.authority_end, authority.danger_point, braking.release_speed, stops.closed_signal),
    blames_infill=True,
)
def run_authority(context: Context, step: Step) -> Iterator[Problem]:
    state, end_m = step.before, step.before.authority_end_m
    repositions = step.heard is not None and 16 in step.heard.message.numbers
    if end_m is None or not (step.heard is step.latest or repositions):
        return
    slack = _slack_m(step)
    route = next((each for each in step.journey.routes if end_m <= each.end + slack), None)
    if route is None:
        last = step.journey.routes[-1]
        where = last.block.end or phrase("the end of the track")
        text = phrase("a train's authority leads past {where}, where it must stop", where=where)
        found = phrase("{length} beyond", length=length(end_m - last.end))
        if repositions and step.heard:
            found = joined([found, phrase("packet 16 of group {name}", name=step.heard.group.name)])
        yield Problem(text, found, "0 m")
        return
    room = _room(context, route.block)
    yield from _beyond(context, route, state.svl_m, state.release_kmh, end_m, room, slack)


def _slack_m(step: Step) -> float:
    """The slack of a step's places. Infill counts from where linking puts its signal's group."""
    if 136 not in step.latest.message.numbers:
        return _SLACK_M
    return max([_SLACK_M, *(link.accuracy for link in step.before.links)])


@remembered
def _room(context: Context, block: Block) -> Room:
    route_end = RouteEnd(block.path, float(block.path.length), block.end, block.row)
    return room_beyond(context, route_end, with_overlap=True)


def _beyond(
    context: Context,
    route: SetRoute,
    svl_m: float | None,
    release_kmh: float | None,
    end_m: float,
    room: Room,
    slack: float,
) -> Iterator[Problem]:
    free = route.end + room.metres
    if svl_m is not None and svl_m > free + slack:
        text = phrase(
            "on {route}, a train's supervised location lies beyond {limit}",
            route=route,
            limit=room.limit,
        )
        yield Problem(text, length(svl_m - route.end), at_most(length(room.metres)))
        return
    overrun = longest_overrun(context, route.block.path, release_kmh, room) if release_kmh else None
    if release_kmh and overrun and end_m + overrun.metres > free + slack:
        text = phrase(
            "on {route}, {train} does not stop before {limit} from its release speed",
            route=route,
            train=overrun.train,
            limit=room.limit,
        )
        expected = phrase("a speed that needs at most {length}", length=length(room.metres))
        yield Problem(text, speed(release_kmh), expected)


@_driven(
    "RUN-MODE",
    "A driven train is On Sight on an On Sight route, up to the next signal's group, and in"
    " Shunting on a shunting route. On any route it has taken an authority.",
    "Subset-026 3.8.5.1, 3.12.4.3, 4.6.3",
    authority.route_mode,
    coverage.speed_coverage,
    coverage.gradient_coverage,
)
def run_mode(context: Context, step: Step) -> Iterator[Problem]:
    route = step.route
    if not route.start <= step.start < route.end - _lead_m(context, route) - _SLACK_M:
        return
    wanted = _MODES.get(route.mode, "FS")
    for state in (step.before, step.after):
        is_right = state.mode in (wanted, "TR") or (state.mode in ("OS", "LS") and wanted == "FS")
        if state.level == "1" and not is_right:
            text = phrase("after this group, a train is in the wrong mode on {route}", route=route)
            yield Problem(text, _MODE_NAMES.get(state.mode, state.mode), _MODE_NAMES[wanted])


@_driven(
    "RUN-STOP",
    "Nothing trips or brakes a driven train on a route that is set.",
    "Subset-026 3.4.4.4, 3.13.10.2.6, 4.6.3",
)
def run_stop(context: Context, step: Step) -> Iterator[Problem]:
    if (event := _brake(step)) and not (_is_timed_out(step) or step.journey.fails):
        text = phrase("a train is stopped on {route}, though that is set", route=step.route)
        yield Problem(text, _reaction(event), phrase("a clear run"))


def _reaction(event: Event) -> str:
    """What stopped a train, at which group, and by which clause."""
    words = [phrase("a trip") if event.kind == "trip" else phrase("the service brake")]
    if cause := _CAUSES.get(event.clause or ""):
        words.append(cause)
    if event.nid_bg is not None:
        words.append(phrase("group {name}", name=event.nid_bg))
    return joined([*words, f"Subset-026 {event.clause}"])


@_driven(
    "RUN-TIMER",
    "No time-out trips a train that runs at line speed, or one that waits at a closed signal. The"
    " slowest train of the `trains` sheet keeps to its own speed.",
    "Subset-026 3.8.4.1, 3.8.4.2",
)
def run_timer(context: Context, step: Step) -> Iterator[Problem]:
    if not (_brake(step) and _is_timed_out(step)):
        return
    if step.waits:
        where = step.route.block.end or phrase("the end of the track")
        text = phrase("a time-out trips a train that waits before {where}", where=where)
    else:
        text = phrase("a time-out trips a train at line speed on {route}", route=step.route)
    seconds = min((timer.timeout_s for timer in step.before.timers), default=0)
    yield Problem(
        text, f"{seconds:g} s", phrase("a timer that stops as the train enters its section")
    )


def _brake(step: Step) -> Event | None:
    return next((event for event in step.events if event.kind in BRAKES), None)


def _is_timed_out(step: Step) -> bool:
    """Whether a time-out has taken back some of the authority."""
    return any(event.kind == "timer" for event in step.events)


@_driven(
    "OVERLAP-TIMER",
    "A train that waits at a closed signal has lost its overlap. If that track is free, only a"
    " warning.",
    "Subset-026 3.8.1.5 c, 3.8.4.4",
    blames_infill=True,
)
def overlap_timer(context: Context, step: Step) -> Iterator[Problem]:
    state, route = step.after, step.route
    if not step.waits or route.block.end is None:
        return
    if state.svl_m is None or state.authority_end_m is None or state.svl_m <= route.end + _SLACK_M:
        return
    given = next(p.authority for p in step.latest.message.readable_parts[::-1] if p.authority)
    to_danger_point = (given.danger_point_m or given.end_m) - given.end_m
    if state.svl_m <= state.authority_end_m + to_danger_point + _SLACK_M:
        return
    danger_m = route.block.end.signal.danger_point_m
    room = free_track(context, route.block.path.end).metres if danger_m is None else float(danger_m)
    text = phrase(
        "a train that has stopped before {signal} keeps the overlap", signal=route.block.end
    )
    severity: Severity = "error" if state.svl_m > route.end + room + _SLACK_M else "warning"
    expected = phrase("a timer that starts before the signal's group")
    yield Problem(
        text,
        phrase("{length} beyond it", length=length(state.svl_m - route.end)),
        expected,
        severity=severity,
    )
