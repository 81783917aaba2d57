"""A run as the laboratory would log it, a sweep as a table, and both as data for JSON."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from etcs_codec.onboard.events import Event, metres
from etcs_codec.replay.events import Run
from etcs_codec.replay.legs import RunEnding

FORMAT = 1
_OUTCOMES = ("arrival", "service_brake", "trip")


def log_lines(run: Run, *, with_time: bool = False) -> Iterator[str]:
    """A run's log, with tabs between columns. Only receptions hold hex, for `etcs decode`."""
    yield "Type\tComment" + "\ttime_s" * with_time
    for event in run.events:
        at = metres(event.location_m).replace(" ", "")
        time = f"\t{event.time_s:.1f}" if with_time else ""
        if event.kind == "balise":
            content = f"Reception of balise content ({event.hex})"
            yield f"Balise reception\tLocation: {at}, {content}{time}"
            yield f"Balise summary\tRX: Balise {at}, {event.detail}{time}"
        elif event.kind != "passed_over":
            clause = f" [{event.clause}]" if event.clause else ""
            yield f"{_words(event.kind).capitalize()}\tLocation: {at}, {event.detail}{clause}{time}"


def event_dict(event: Event) -> dict[str, Any]:
    """An event for JSON, with `nid_bg`, `clause` and `hex` only where it has them."""
    extras = {"nid_bg": event.nid_bg, "clause": event.clause, "hex": event.hex}
    return {
        "location_m": round(event.location_m, 1),
        "time_s": None if event.time_s is None else round(event.time_s, 1),
        "event": event.kind,
        "detail": event.detail,
        **{key: value for key, value in extras.items() if value is not None},
        "format": FORMAT,
    }


def loss_dict(lost: str, run: RunEnding) -> dict[str, Any]:
    """A row of a sweep: what was lost, and the event that ended the run."""
    return {
        "lost": lost,
        **event_dict(run.outcome),
        "linking_errors": run.errors["linking_error"],
        "errors": run.errors.total(),
    }


def sweep_lines(losses: Sequence[dict[str, Any]]) -> Iterator[str]:
    """A table of `loss_dict` rows, then how often each outcome came."""
    rows = [("Lost", "Outcome", "Location", "Errors", "Detail")]
    rows += [
        (r["lost"], _words(r["event"]), metres(r["location_m"]), str(r["errors"]), r["detail"])
        for r in losses
    ]
    a, b, c, d = (max(len(row[column]) for row in rows) for column in range(4))
    for lost, outcome, location, errors, detail in rows:
        yield f"{lost:<{a}}  {outcome:<{b}}  {location:>{c}}  {errors:>{d}}  {detail}"
    counts = Counter(row["event"] for row in losses)
    totals = ", ".join(f"{_words(kind)} {counts[kind]}" for kind in _OUTCOMES)
    yield f"Single losses: {len(losses)}; {totals}"


def _words(kind: str) -> str:
    return kind.replace("_", " ")
