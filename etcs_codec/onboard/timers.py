"""What the unit does when a timer starts, stops or runs out (Subset-026 3.8.4)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from etcs_codec.information.records import Authority
from etcs_codec.onboard.authority import PendingTimer, ending_at, without_overlap
from etcs_codec.onboard.memory import Memory


def taken_over(memory: Memory, timers: Iterable[PendingTimer]) -> Iterator[PendingTimer]:
    """A new authority's timers, given where the train is and which timers already run."""
    reference, at = memory.reference, memory.at
    for timer in timers:
        if timer.stop_m is not None and reference.surely_past(timer.stop_m) < at:
            continue  # 3.8.4.2.5
        if timer.start_m is not None and reference.may_have_reached(timer.start_m) < at:
            # A running timer goes on; any other counts as run out (3.8.4.1.3, 3.8.4.4.4).
            running = (t.started_s for t in memory.stored.timers if t.kind == timer.kind)
            started = next(running, None)
            if started is None:
                timer, started = replace(timer, timeout_s=0), memory.time - 1
            timer = replace(timer, started_s=started)
        yield timer


def start(timer: PendingTimer, memory: Memory) -> None:
    """Start a timer (3.8.4.1.1 and 3.8.4.4.1)."""
    started = replace(timer, started_s=round(memory.time, 6))
    timers = tuple(started if each is timer else each for each in memory.stored.timers)
    memory.stored = memory.stored._replace(timers=timers)


def stop(timer: PendingTimer, memory: Memory) -> None:
    """Stop a section's timer (3.8.4.2.3)."""
    timers = tuple(each for each in memory.stored.timers if each is not timer)
    memory.stored = memory.stored._replace(timers=timers)


def run_out(timer: PendingTimer, memory: Memory, cause: str | None = None) -> None:
    """Shorten the authority as this kind of timer demands."""
    authority = memory.stored.authority
    assert authority is not None
    stop(timer, memory)
    passed = f"the train is already past the start of the {timer.kind} timer"
    expired = f"the {timer.kind} timer runs out after {timer.timeout_s:g} s"
    is_late = timer.start_m is not None and not timer.timeout_s
    cause = cause or (passed if is_late else expired)
    if timer.kind == "end section":
        withdraw_to_the_train(memory)
        memory.log("timer", f"{cause}: the authority ends at the train", clause="3.8.4.1.2")
        return
    if timer.entry_m is not None:
        left, clause = ending_at(authority, timer.entry_m, timer.entry_m, "national value"), "2.2"
    elif timer.kind == "overlap":
        left, clause = without_overlap(authority), "4.2"
    else:
        left, clause = replace(authority, end_kmh=0), "3.2"
    shorten(memory, left)
    ends = f"the authority ends at {memory.place(left.end_m)}"
    supervised = f"supervised to {memory.place(left.supervised_m)}"
    memory.log("timer", f"{cause}: {ends}, {supervised}", clause=f"3.8.4.{clause}")


def shorten(memory: Memory, left: Authority) -> None:
    """Keep what is `left` of the authority, with the timers that still bear on it."""

    def bears(timer: PendingTimer) -> bool:
        if timer.entry_m is not None:
            return timer.entry_m < left.end_m
        if timer.kind == "limit of authority":
            return bool(left.end_kmh)
        return bool(left.overlap_timer if timer.kind == "overlap" else left.end_timer)

    timers = tuple(filter(bears, memory.stored.timers))
    memory.stored = memory.stored._replace(authority=left, timers=timers)
    memory.cut(left.supervised_m)


def withdraw_to_the_train(memory: Memory) -> None:
    """End the authority at the front, supervised to the max safe front end (A.3.4.1.3 [11])."""
    authority, at = memory.stored.authority, memory.at
    assert authority is not None
    supervised = min(round(at + memory.reference.confidence_m(at), 6), authority.supervised_m)
    memory.stored = memory.stored._replace(timers=())
    shorten(memory, ending_at(authority, min(at, authority.end_m), supervised))
