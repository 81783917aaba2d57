"""When a switchable balise sends a telegram, as words in that telegram's description.

A plan's cases go into laboratory XML this way, so that the XML alone says what to send:

    E1 to S1 [route of 1250 m via X_A1 X_A3]    proceed, over these diagonals and no others
    E1 to S1 [route of 4100 m via T1 X_A1]      round a loop: over T1 first, then the diagonal
    E1 to S1 [on sight route of 1250 m]         a route in another mode, or `shunting`
    proceed [any route]                         proceed, in level 2
    shunt [any shunting route]                  a shunting move may pass
    stop [signal at 20 m]                       the signal that far ahead is closed

Distances count from the group's balise 0. What stands before the bracket is the case's name.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, cast

from etcs_codec.track.line import Mode
from etcs_codec.track.trackside import number_text

_LABEL = re.compile(
    r" \[(?:(?P<any>any )?(?:(?P<mode>on sight|shunting) )?route"
    r"(?(any)| of (?P<length>\d+(?:\.\d+)?) m(?: via (?P<via>[^\[\]]+))?)"
    r"|(?P<stop>signal)(?: at (?P<signal>-?\d+(?:\.\d+)?) m)?)\]$"
)


@dataclass(frozen=True)
class CaseLabel:
    """A case as a description tells it. `distance` leads to the route's end or closed signal."""

    name: str
    aspect: Literal["proceed", "stop"] | None = None
    distance: Decimal | None = None
    via: tuple[str, ...] = ()
    mode: Mode = "full"

    def __str__(self) -> str:
        if self.aspect is None:
            return self.name
        metres = None if self.distance is None else f"{number_text(float(self.distance))} m"
        if self.aspect == "stop":
            words = f"signal at {metres}" if metres else "signal"
        else:
            route = f"{self.mode} route".removeprefix("full ")
            words = f"{route} of {metres}" if metres else f"any {route}"
        return f"{self.name} [{words}{' via ' * bool(self.via)}{' '.join(self.via)}]"


def case_label(description: str) -> CaseLabel:
    """Read a description. Any other text is a name with no aspect."""
    found = _LABEL.search(description)
    if not found:
        return CaseLabel(description)
    distance = found["signal"] or found["length"]
    return CaseLabel(
        description[: found.start()],
        "stop" if found["stop"] else "proceed",
        None if distance is None else Decimal(distance),
        tuple((found["via"] or "").split()),
        cast(Mode, found["mode"] or "full"),
    )
