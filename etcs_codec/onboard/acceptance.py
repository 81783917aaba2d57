"""What a train accepts in each level and mode: the tables of Subset-026 4.8.3 and 4.8.4."""

from __future__ import annotations

from collections.abc import Container
from enum import Enum, IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from etcs_codec.onboard.modes import LEVELS, MODE_NAMES, SUPERVISED


class PacketId(IntEnum):
    """The packets that the unit acts on."""

    NATIONAL_VALUES = 3
    LINKING = 5
    LEVEL_1_AUTHORITY = 12
    RADIO_AUTHORITY = 15
    REPOSITIONING = 16
    GRADIENTS = 21
    SPEEDS = 27
    LEVEL_ORDER = 41
    CONDITIONAL_LEVEL_ORDER = 46
    SHUNTING_GROUPS = 49
    AXLE_LOADS = 51
    STAFF_RESPONSIBLE_GROUPS = 63
    RESTRICTIONS_INHIBITED = 64
    RESTRICTION = 65
    REVOCATION = 66
    CONDITIONS = 68
    ADHESION = 71
    MODE_PROFILE = 80
    STOP_IF_SHUNTING = 132
    STOP_IF_STAFF_RESPONSIBLE = 137
    BRAKING_VALUES = 203
    NEWER_CONDITIONS = 206
    DEFAULT_INFORMATION = 254


class MessageId(IntEnum):
    """The radio messages that are themselves orders, and are judged whole."""

    STAFF_RESPONSIBLE = 2
    SHORTENING = 9
    CONDITIONAL_STOP = 15
    UNCONDITIONAL_STOP = 16
    STOP_REVOCATION = 18
    SHUNTING = 28


class Acceptance(Enum):
    """The outcome of the filters of 4.8.1.2."""

    ACCEPTED = "accepted"
    BUFFERED = "kept for the announced level"
    WRONG_LEVEL = "rejected in this level"
    WRONG_MODE = "rejected in this mode"


Source = Literal["balise", "infill", "radio"]


class _AcceptanceRow(NamedTuple):
    """A row of the tables: a cell for levels 0, NTC, 1, and 2 or 3; and the modes that accept.

    A cell is `A`, or `R` with the levels whose announcement makes the train buffer it instead.
    """

    levels: tuple[str, str, str, str]
    modes: Container[str]


_ANY_LEVEL, _LEVEL_1 = ("A", "A", "A", "A"), ("R1", "R1", "A", "R1")
_BY_RADIO, _ONLY_BY_RADIO = ("R23", "R23", "R23", "A"), ("R", "R", "R", "A")
_ANY_MODE = frozenset(MODE_NAMES)
_ON_A_MISSION = _ANY_MODE - {"SH", "TR"}
_DESCRIPTION = (
    *(PacketId.LINKING, PacketId.GRADIENTS, PacketId.SPEEDS, PacketId.AXLE_LOADS),
    *(PacketId.CONDITIONS, PacketId.NEWER_CONDITIONS, PacketId.ADHESION),
    *(PacketId.MODE_PROFILE, PacketId.SHUNTING_GROUPS),
)

DESCRIPTION = frozenset({*_DESCRIPTION, PacketId.LEVEL_1_AUTHORITY, PacketId.RADIO_AUTHORITY})
"""The authority, linking and the track description, which are accepted or rejected together."""
RESTRICTIONS = frozenset({PacketId.RESTRICTION, PacketId.REVOCATION})
LEVEL_ORDERS = frozenset({PacketId.LEVEL_ORDER, PacketId.CONDITIONAL_LEVEL_ORDER})
NATIONAL_VALUES = frozenset({PacketId.NATIONAL_VALUES, PacketId.BRAKING_VALUES})
NEVER_INFILL = NATIONAL_VALUES | {
    PacketId.REPOSITIONING,
    PacketId.CONDITIONAL_LEVEL_ORDER,
    PacketId.STOP_IF_SHUNTING,
    PacketId.STOP_IF_STAFF_RESPONSIBLE,
    PacketId.DEFAULT_INFORMATION,
}
"""The packets that the tables do not allow as infill (see also Subset-040 4.2.4.5.1)."""

_FROM_BALISES = {
    **dict.fromkeys(
        (*_DESCRIPTION, PacketId.LEVEL_1_AUTHORITY),
        _AcceptanceRow(_LEVEL_1, _ON_A_MISSION - {"PT"}),
    ),
    **dict.fromkeys(
        RESTRICTIONS, _AcceptanceRow(("A", "R123", "A", "A"), _ANY_MODE - {"SH", "PT"})
    ),
    # In Shunting an order is at most kept until shunting ends (4.4.8.1.5).
    **dict.fromkeys(LEVEL_ORDERS, _AcceptanceRow(_ANY_LEVEL, _ANY_MODE - {"SH"})),
    **dict.fromkeys(NATIONAL_VALUES, _AcceptanceRow(_ANY_LEVEL, _ANY_MODE)),
    PacketId.REPOSITIONING: _AcceptanceRow(("R", "R", "A", "R"), SUPERVISED),
    PacketId.STOP_IF_SHUNTING: _AcceptanceRow(("R", "R", "A", "A"), {"SH"}),
    PacketId.STOP_IF_STAFF_RESPONSIBLE: _AcceptanceRow(("R", "R", "A", "A"), {"SR"}),
    PacketId.DEFAULT_INFORMATION: _AcceptanceRow(_ANY_LEVEL, _ANY_MODE),
}
_FROM_THE_RBC = {
    **dict.fromkeys(
        (*_DESCRIPTION, PacketId.RADIO_AUTHORITY, *RESTRICTIONS, PacketId.RESTRICTIONS_INHIBITED),
        _AcceptanceRow(_BY_RADIO, _ON_A_MISSION),
    ),
    **dict.fromkeys(NATIONAL_VALUES, _AcceptanceRow(_BY_RADIO, _ANY_MODE)),
    PacketId.LEVEL_ORDER: _AcceptanceRow(_ANY_LEVEL, _ANY_MODE - {"SH"}),
    PacketId.STAFF_RESPONSIBLE_GROUPS: _AcceptanceRow(_ONLY_BY_RADIO, {"SB", "SR", "PT"}),
}
_ORDERS = {
    MessageId.STAFF_RESPONSIBLE: _AcceptanceRow(_ONLY_BY_RADIO, {"SB", "SR", "PT"}),
    MessageId.SHORTENING: _AcceptanceRow(_ONLY_BY_RADIO, SUPERVISED),
    MessageId.CONDITIONAL_STOP: _AcceptanceRow(_BY_RADIO, SUPERVISED | {"UN", "SN"}),
    MessageId.UNCONDITIONAL_STOP: _AcceptanceRow(_BY_RADIO, _ANY_MODE - {"TR", "PT"}),
    MessageId.STOP_REVOCATION: _AcceptanceRow(_ONLY_BY_RADIO, SUPERVISED | {"PT"}),
    MessageId.SHUNTING: _AcceptanceRow(_ONLY_BY_RADIO, SUPERVISED | {"SB", "SR", "PT"}),
}
_INFILL = _AcceptanceRow(("R", "R", "A", "R1"), {"FS", "LS"})


def acts_on(number: int, source: Source) -> bool:
    """Whether the unit has a rule for this packet."""
    return number in (_FROM_THE_RBC if source == "radio" else _FROM_BALISES)


@lru_cache(1024)
def sorted_packets(
    packets: frozenset[PacketId], source: Source, level: str, announced: str | None, mode: str
) -> dict[Acceptance, frozenset[PacketId]]:
    """The packets by their outcome. Outcomes that none has are left out."""
    rows = _FROM_THE_RBC if source == "radio" else _FROM_BALISES
    found: dict[Acceptance, frozenset[PacketId]] = {}
    for packet in packets:
        outcome = _filtered(_INFILL if source == "infill" else rows[packet], level, announced, mode)
        found[outcome] = found.get(outcome, frozenset()) | {packet}
    return found


def order_outcome(order: MessageId, level: str, announced: str | None, mode: str) -> Acceptance:
    """The outcome for a radio message that is judged whole."""
    return _filtered(_ORDERS[order], level, announced, mode)


def _filtered(row: _AcceptanceRow, level: str, announced: str | None, mode: str) -> Acceptance:
    """The outcome of the filters: the level is the first, and the mode the last (4.8.1.2)."""
    cell = row.levels[min(LEVELS.index(level), 3)]
    if cell != "A":
        return Acceptance.BUFFERED if announced and announced in cell else Acceptance.WRONG_LEVEL
    return Acceptance.ACCEPTED if mode in row.modes else Acceptance.WRONG_MODE
