"""Moving the train on, and doing what falls due at each place and time."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import itemgetter

from etcs_codec.braking.model import KMH
from etcs_codec.onboard import balises, radio, timers
from etcs_codec.onboard.evaluation import change_level
from etcs_codec.onboard.memory import Memory, Tripped
from etcs_codec.onboard.odometry import just_after
from etcs_codec.onboard.storing import apply_values

STANDSTILL_S = 0.5
"""A train stands once it has not moved for longer. Two lines of a log may share a location."""

Due = tuple[float, Callable[[Memory], None]]
_NEVER: Due = (math.inf, Memory.review)
_WHEN = itemgetter(0)


def advance(memory: Memory, to_m: float, to_s: float, *, stands: bool = False) -> None:
    """Run steadily to a place and a time. With `stands`, the train is known not to move.

    What is due at `to_m` is done. A timer that runs until exactly `to_s` has not yet run out.
    """
    from_m, from_s = memory.at, memory.time
    run, lapse = to_m - from_m, to_s - from_s
    if lapse and (run or (stands and to_s > memory.moved + STANDSTILL_S)):
        memory.kmh = run / lapse * KMH
    while stands or memory.due[0] <= to_m or memory.due[1] < to_s:
        place, at_place = min(_due_by_place(memory), key=_WHEN, default=_NEVER)
        time, at_time = min(_due_by_time(memory, stands), key=_WHEN, default=_NEVER)
        memory.due = place, time
        if place > to_m and time >= to_s:
            break
        reached = from_s + lapse * (place - from_m) / run if run else memory.time
        if place <= to_m and reached <= max(time, memory.time):
            action, time = at_place, reached
        else:
            action, place = at_time, from_m + run * (time - from_s) / lapse if lapse else memory.at
        memory.at = min(max(memory.at, place), to_m)
        memory.time = min(max(memory.time, time), to_s)
        memory.due = -math.inf, -math.inf
        with suppress(Tripped):
            action(memory)
    memory.at, memory.time = to_m, to_s
    if not stands and (run or lapse):
        memory.moved = to_s


def settle(memory: Memory) -> None:
    """Do what new information has made due at once."""
    memory.due = -math.inf, -math.inf
    advance(memory, memory.at, memory.time)


def _due_by_place(memory: Memory) -> list[Due]:
    """What falls due at a place. Of several at one place, the first listed goes first."""
    stored, reference = memory.stored, memory.reference
    due: list[Due] = [(_next_review(memory), Memory.review)]
    if balises.uses_linking(memory) and not _is_being_passed(memory):
        due.append((just_after(balises.expected_window(memory)[1]), balises.window_closes))
    if memory.next_values:
        due.append((memory.next_values.start_m or 0, apply_values))
    if memory.transition:
        due.append((memory.transition.border, change_level))
    for timer in stored.timers:
        if timer.stop_m is not None:
            due.append((reference.surely_past(timer.stop_m), partial(timers.stop, timer)))
        elif timer.start_m is not None and timer.started_s is None:
            due.append((reference.may_have_reached(timer.start_m), partial(timers.start, timer)))
    if stored.authority:
        due.append((just_after(reference.surely_past(stored.authority.end_m)), _overrun))
    elif memory.staff_responsible and memory.located:
        due.append((just_after(_staff_responsible_end(memory)), _too_far))
    for passage in memory.passages:
        due.append((just_after(passage.end_m), partial(balises.close, passage)))
    return due


def _due_by_time(memory: Memory, stands: bool) -> list[Due]:
    due: list[Due] = [(radio.contact_lost_s(memory), radio.lose_contact)]
    stopped = memory.moved + STANDSTILL_S
    for timer in memory.stored.timers:
        if (expires := timer.expires_s) is not None:
            due.append((expires, partial(timers.run_out, timer)))
            if stands and timer.kind == "overlap":
                cause = "the train stops while the overlap timer runs"
                due.append((stopped, partial(timers.run_out, timer, cause=cause)))
    if stands and memory.brake:
        due.append((stopped, _release_brake))
    return due


def _next_review(memory: Memory) -> float:
    """The next location where a speed, a mode or a condition begins or ends."""
    stored, at, nearest = memory.stored, memory.at, math.inf
    for start, end, _ in memory.limits():
        if at < (edge := start if at < start else end) < nearest:
            nearest = edge
    edges = [edge for each in stored.conditions for edge in (each.start_m, each.end_m)]
    for area in stored.modes:
        edges.append(memory.reference.may_have_reached(area.start_m))
        edges.append(memory.reference.surely_past(memory.end_of(area)))
    return min([nearest, *(edge for edge in edges if edge > at)]) if edges else nearest


def _is_being_passed(memory: Memory) -> bool:
    """Whether the expected group has come in time, though its last balise is still to come."""
    for passage in memory.passages:
        passed = passage.passed()
        expected = passage.group == memory.linking.links[0].group
        may_reposition = passed.message._linked and memory.linking.awaits_repositioning
        if (expected or may_reposition) and passed.location <= balises.expected_window(memory)[1]:
            return True
    return False


def _overrun(memory: Memory) -> None:
    assert memory.stored.authority is not None
    end = memory.place(memory.stored.authority.end_m)
    clause = "3.13.10.2.7" if memory.level == "1" else "3.13.10.2.6"
    raise memory.trip(f"the end of authority, at {end}, is passed", None, clause)


def _staff_responsible_end(memory: Memory) -> float:
    assert memory.staff_responsible is not None
    start, length = memory.staff_responsible
    return start + (memory.values.D_NVSTFF if length is None else length)


def _too_far(memory: Memory) -> None:
    end = memory.place(_staff_responsible_end(memory))
    raise memory.trip(f"the distance in Staff Responsible ends at {end}", None, "4.4.11.1.3 b")


def _release_brake(memory: Memory) -> None:
    """Release the service brake (3.14.1.6 and A.3.4)."""
    memory.brake = None
    if memory.stored.authority:
        timers.withdraw_to_the_train(memory)
        memory.log("authority", "at standstill it is cut back to the train", clause="A.3.4")
