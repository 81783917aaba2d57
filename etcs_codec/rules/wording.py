"""How findings word a length, a speed, a limit or a list."""

from __future__ import annotations

import math
from collections.abc import Iterable

from etcs_codec.information.direction import Direction
from etcs_codec.phrases import phrase, term
from etcs_codec.track.trackside import number_text

NONE = phrase("none")


def length(distance: float) -> str:
    """A distance to the decimetre: `250 m`."""
    return phrase("no end") if distance == math.inf else f"{number_text(round(distance, 1))} m"


def speed(kmh: float) -> str:
    """A speed in words: `80 km/h`."""
    return f"{number_text(kmh)} km/h"


def listed(items: Iterable[object]) -> str:
    """Names or numbers with commas between them."""
    return ", ".join(map(str, items)) or NONE


def trains_in(direction: Direction) -> str:
    """The trains of a direction in words: `nominal trains`."""
    return phrase("{direction} trains", direction=term(direction))


def at_most(limit: object) -> str:
    """An upper limit in words: `at most 80 km/h`."""
    return phrase("at most {limit}", limit=limit)


def at_least(limit: object) -> str:
    """A lower limit in words: `at least 15 m`."""
    return phrase("at least {limit}", limit=limit)


def packet_named(number: object) -> str:
    """A packet in words: `packet 12`."""
    return phrase("packet {number}", number=number)


def no_packet(number: object) -> str:
    """A missing packet in words: `no packet 12`."""
    return phrase("no packet {number}", number=number)
