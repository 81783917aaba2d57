"""What happens to a train."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "start",
    "balise",
    "radio",
    "unprogrammed",
    "read_error",
    "message_error",
    "linking_error",
    "rejected",
    "ignored",
    "passed_over",
    "default_information",
    "authority",
    "infill",
    "restriction",
    "national_values",
    "emergency_stop",
    "timer",
    "mode",
    "level",
    "speed",
    "condition",
    "service_brake",
    "trip",
    "wait",
    "departure",
    "arrival",
    "recorded",
    "difference",
    "assumed",
]
ERRORS = ("read_error", "message_error", "linking_error", "rejected")
BRAKES = ("service_brake", "trip")


@dataclass(frozen=True)
class Event:
    """Something that happens `location_m` metres from the start, and `time_s` seconds after it.

    `nid_bg` is the group concerned, `clause` the rule of Subset-026 and `hex` what a balise sent.
    `time_s` is None where the unit has been given no time.
    """

    location_m: float
    kind: Kind
    detail: str
    nid_bg: int | None = None
    clause: str | None = None
    hex: str | None = None
    time_s: float | None = None


def metres(distance: float) -> str:
    """A distance to the nearest decimetre: `25 m`, `250.3 m`."""
    return f"{round(distance, 1) + 0.0:.1f}".removesuffix(".0") + " m"
