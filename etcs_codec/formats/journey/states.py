"""What a train held at one moment, as data for JSON and as text."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from etcs_codec.formats.journey.rows import FORMAT
from etcs_codec.onboard import PendingTimer, State
from etcs_codec.onboard.events import metres
from etcs_codec.onboard.modes import MODE_NAMES
from etcs_codec.onboard.stored import before


def state_dict(state: State, *, is_located: bool) -> dict[str, Any]:
    """A state under its own names. With no locations, places are null, and in `from_lrbg`."""
    origin = 0 if is_located else state.lrbg_m or 0

    def place(at: float | None) -> float | None:
        return None if at is None or math.isinf(at) else round(at - origin, 1)

    end = state.svl_m or state.authority_end_m or math.inf
    profile = before(state.speed_profile, end)
    places = {
        "eoa_m": place(state.eoa_m),
        "svl_m": place(state.svl_m),
        "loa": state.loa and [place(state.loa[0]), state.loa[1]],
        "authority_end_m": place(state.authority_end_m),
        "speed_profile": [[place(s.start_m), place(s.end_m), s.kmh] for s in profile],
        "restrictions": [
            [r.nid_tsr, place(r.start_m), place(r.end_m), r.kmh] for r in state.restrictions
        ],
        "links": [[link.group.group, place(link.distance_m)] for link in state.links],
    }
    is_ceiling_known = is_located or len(profile) == 1
    return {
        "location_m": place(state.location_m) if is_located else None,
        "mode": state.mode,
        "level": state.level,
        "ceiling_kmh": state.ceiling_kmh if is_ceiling_known else None,
        "brake": state.brake,
        "lrbg": state.lrbg and str(state.lrbg),
        **(places if is_located else {**dict.fromkeys(places), "from_lrbg": places}),
        "release": state.release,
        "release_kmh": state.release_kmh,
        "timers": [_timer(each, state.time_s if is_located else None) for each in state.timers],
        "emergency_stops": list(state.emergency_stops),
        "format": FORMAT,
    }


def _timer(timer: PendingTimer, now: float | None) -> dict[str, Any]:
    expires, is_finite = timer.expires_s, timer.timeout_s < math.inf
    left = round(expires - now, 1) if expires and now is not None and is_finite else None
    return {"kind": timer.kind, "timeout_s": timer.timeout_s if is_finite else None, "left_s": left}


def state_lines(held: dict[str, Any]) -> Iterator[str]:
    """A `state_dict`, with its `train` and `time`, as a line for each thing that is held."""
    places = held.get("from_lrbg", held)
    beyond = " past the last group" * ("from_lrbg" in held)

    def at(location: float | None) -> str | None:
        return None if location is None else metres(location) + beyond

    def kmh(speed: float | None) -> str | None:
        return None if speed is None else f"{speed:g} km/h"

    def timer(each: dict[str, Any]) -> str:
        total = "no time-out" if each["timeout_s"] is None else f"{each['timeout_s']:g} s"
        left = "" if each["left_s"] is None else f", {each['left_s']:g} s left"
        return f"{each['kind']} ({total}{left})"

    loa = places["loa"]
    rows = {
        "Train": held.get("train"),
        "Time": held["time"],
        "Location": at(held["location_m"]),
        "Mode": MODE_NAMES[held["mode"]],
        "Level": held["level"],
        "Last group": held["lrbg"],
        "Ceiling speed": kmh(held["ceiling_kmh"]),
        "Brake": held["brake"],
        "End of authority": at(places["eoa_m"]) or (None if loa else "none"),
        "Limit of authority": loa and f"{kmh(loa[1])} at {at(loa[0])}",
        "Supervised location": at(places["svl_m"]),
        "Release speed": kmh(held["release_kmh"]) or held["release"],
        "Speeds ahead": ", ".join(f"{kmh(v)} from {at(a)}" for a, _, v in places["speed_profile"]),
        "Restrictions": ", ".join(
            f"{nid}: {kmh(v)} from {at(a)} to {at(b)}" for nid, a, b, v in places["restrictions"]
        ),
        "Expected groups": ", ".join(f"{nid} at {at(a)}" for nid, a in places["links"]),
        "Timers": ", ".join(map(timer, held["timers"])),
        "Emergency stops": ", ".join(map(str, held["emergency_stops"])),
    }
    return (f"{label:<21}{value}" for label, value in rows.items() if value)
