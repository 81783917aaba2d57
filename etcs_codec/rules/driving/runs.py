"""A train's run over a journey, as the steps from one group or signal to the next."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from etcs_codec import onboard
from etcs_codec.onboard.events import Event
from etcs_codec.onboard.state import State
from etcs_codec.rules.contents import immediate_order, own
from etcs_codec.rules.context.subjects import Context, Message, remembered
from etcs_codec.rules.driving.encoders import Sent, messages_on
from etcs_codec.rules.driving.journeys import Journey, SetRoute, signal_groups
from etcs_codec.rules.geometry.line import area_beyond
from etcs_codec.rules.geometry.national import sent_values
from etcs_codec.rules.geometry.speeds import Limit

WAIT_S = 1800
"""How long the train stands at a closed signal: longer than any timer can run."""
_SHORT_OF_M = 1
_CRAWL_KMH = 5
_TRUE_ODOMETER = onboard.Odometry(0, 0)


class Step(NamedTuple):
    """The train runs from `start` to `end` on one `route`, or waits there, with no group between.

    It holds `before` and then `after`, and may run at `speeds`. `sender` gave the authority that
    it runs on, and `latest` is that group or one that has since given infill. `heard` is the group
    at `start`, if there is one, and `events` has all from there on.
    """

    journey: Journey
    route: SetRoute
    start: float
    end: float
    before: State
    after: State
    speeds: list[Limit]
    events: list[Event]
    sender: Sent
    latest: Sent
    heard: Sent | None
    waits: bool = False


def steps(context: Context, journey: Journey, driven: set[Hashable]) -> Iterator[Step]:
    """The run of a level 1 train, from the first group that gives it an authority.

    It ends where the train is tripped. Outside level 1 an RBC or a national system leads the train,
    so there the run is taken up again at the next such group. It also ends at a signal from which
    it would only repeat a run in `driven`, to which it adds its own.
    """
    messages = messages_on(context, journey) or []
    marks = _marks(journey, messages)
    run: _TrainRun | None = None
    for (at, heard), (until, _) in zip(marks, [*marks[1:], (math.inf, None)], strict=True):
        if run is None:
            if heard is None or not _gives_authority(heard.message):
                continue
            run = _TrainRun(context, journey, heard)
        elif heard is None:
            if (rest := (_ahead(journey, messages, at), run.holding())) in driven:
                return
            driven.add(rest)
        for step in run.on(at, heard, until):
            yield step
            if step.after.mode == "TR" or step.waits:
                return
        if run.has_ended:
            return
        if step.after.level != "1":
            run = None


def _ahead(journey: Journey, messages: list[Sent], at: float) -> Hashable:
    """The routes that are set beyond a signal, how many of them are driven, and the messages."""
    blocks = tuple(route.block for route in journey.routes if route.start >= at)
    to_come = tuple(each.message for each in messages if each.at > at)
    return blocks, len(journey.routes) - journey.driven, to_come


def _marks(journey: Journey, messages: list[Sent]) -> list[tuple[float, Sent | None]]:
    """Where a step begins: at each group, and where each route does."""
    marks: list[tuple[float, Sent | None]] = [(each.at, each) for each in messages]
    marks += [(route.start, None) for route in journey.routes[: journey.driven]]
    return sorted(marks, key=lambda mark: mark[0])


def _gives_authority(message: Message) -> bool:
    given = own(message).authority if 12 in message.numbers else None
    return bool(message.route and given and given.main_kmh)


@remembered
def _as_heard(message: Message) -> onboard.ReceivedMessage:
    return onboard.ReceivedMessage(
        message.passage.group, message.passage.by_numbering(message.direction)
    )


class _TrainRun:
    def __init__(self, context: Context, journey: Journey, first: Sent) -> None:
        self._journey, self._seconds = journey, 0.0
        self._senders = first, first
        self._last_m = _last_place(context, journey)
        plan = context.need_plan()
        self._top_kmh = min((float(row.speed_kmh) for row in plan.line.trains), default=math.inf)
        crosses_border = immediate_order(first.message) and (
            "1" not in area_beyond(context, first.group.place("reverse")).levels
        )
        self.has_ended = False
        self.unit = onboard.Unit(
            odometry=_TRUE_ODOMETER,
            version=max(plan.system_version, "2.1"),
            level="0" if crosses_border else "1",
            mode="UN" if crosses_border else "SR",
            levels=("0", "1"),
            location_m=first.at,
            national_values=sent_values(context),
        )

    def holding(self) -> Hashable:
        """All that the train holds that bears on the rest of its run, counted from where it is."""
        state = self.unit.state

        def ahead(metres: float | None) -> float | None:
            return None if metres is None else round(metres - state.location_m, 2)

        timers = (
            (
                each.kind,
                each.timeout_s,
                ahead(each.start_m),
                ahead(each.stop_m),
                each.expires_s and round(each.expires_s - self._seconds, 0),  # Maybe infinite.
            )
            for each in state.timers
        )
        return (
            (state.mode, state.level, state.national_values, *(s.message for s in self._senders)),
            (ahead(state.eoa_m), ahead(state.svl_m), state.release, *timers),
            tuple((ahead(each.end_m), each.kmh) for each in state.speed_profile),
            tuple((ahead(link.distance_m), link.group, link.reaction) for link in state.links),
            tuple(ahead(each.end_m) for each in state.gradients[-1:]),
        )

    def on(self, at: float, heard: Sent | None, until: float) -> Iterator[Step]:
        """Hear a group and run on. At the end of the journey, wait."""
        unit, journey = self.unit, self._journey
        events = unit.receive_group(_as_heard(heard.message)) if heard else []
        if heard and any(part.authority for part in heard.message.readable_parts):
            is_infill = own(heard.message).authority is None
            self._senders = self._senders[0] if is_infill else heard, heard
        before = unit.state
        if until >= self._last_m:
            self.has_ended, end_m = True, before.authority_end_m
            # An authority is rounded down, so it may end a little before its signal.
            until = max(min(self._last_m, math.inf if end_m is None else end_m - _SHORT_OF_M), at)
        speeds = [
            Limit(max(each.start_m, at), min(each.end_m, until), each.kmh)
            for each in before.speed_profile
            if each.start_m < until
        ]
        for start, end, kmh, _ in speeds:
            self._seconds += (end - start) * 3.6 / max(min(kmh, self._top_kmh), _CRAWL_KMH)
        if until > at:
            events += unit.move(until, self._seconds)
        route = next((each for each in journey.routes if at < each.end), journey.routes[-1])
        after = unit.state
        yield Step(journey, route, at, until, before, after, speeds, events, *self._senders, heard)
        if self.has_ended and journey.stops and after.level == "1":
            events = unit.move(until, self._seconds + WAIT_S)
            place = journey, route, until, until
            yield Step(*place, after, unit.state, [], events, *self._senders, None, waits=True)


def _last_place(context: Context, journey: Journey) -> float:
    """Where the run ends. A closed signal's group would trip the train, so it stops before it."""
    last = journey.routes[journey.driven - 1]
    group = signal_groups(context).get(last.block.end) if last.block.end else None
    if journey.stops and group and (signal_m := group.installed.signal_m) is not None:
        return last.end - max(float(signal_m), 0) - group.reach("reverse") - _SHORT_OF_M
    return last.end - _SHORT_OF_M
