"""How findings word a length, a speed or a list."""

from __future__ import annotations

import math
from collections.abc import Iterable

from etcs_codec.information.direction import Direction
from etcs_codec.phrases import phrase, term
from etcs_codec.track.trackside import number_text


def length(distance: float) -> str:
    """`250 m`, to the decimetre."""
    return phrase("no end") if distance == math.inf else f"{number_text(round(distance, 1))} m"


def speed(kmh: float) -> str:
    """`80 km/h`."""
    return f"{number_text(kmh)} km/h"


def listed(items: Iterable[object]) -> str:
    """Names or numbers with commas between them."""
    return ", ".join(map(str, items)) or "none"


def trains_in(direction: Direction) -> str:
    """`nominal trains`."""
    return phrase("{direction} trains", direction=term(direction))
