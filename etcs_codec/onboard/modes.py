"""The levels and the modes that the unit can be in (Subset-026 4.4)."""

from __future__ import annotations

from etcs_codec.information.records import ModeStretch, NationalValues

LEVELS = ("0", "NTC", "1", "2", "3")
RADIO_LEVELS = ("2", "3")
MODE_NAMES = {
    "FS": "Full Supervision (FS)",
    "LS": "Limited Supervision (LS)",
    "OS": "On Sight (OS)",
    "SR": "Staff Responsible (SR)",
    "SH": "Shunting (SH)",
    "UN": "Unfitted (UN)",
    "SN": "National System (SN)",
    "SB": "Stand By (SB)",
    "TR": "Trip (TR)",
    "PT": "Post Trip (PT)",
}
SUPERVISED = frozenset({"FS", "LS", "OS"})
"""The modes with an authority, in which linking is checked (4.5.2)."""
LEVEL_MODES = {"0": "UN", "NTC": "SN"}
"""The modes of the levels that have no authorities."""
AREA_MODES = {"on sight": "OS", "limited supervision": "LS", "shunting": "SH"}
NATIONAL_SPEEDS = {
    "SH": "V_NVSHUNT",
    "SR": "V_NVSTFF",
    "OS": "V_NVONSIGHT",
    "LS": "V_NVLIMSUPERV",
    "UN": "V_NVUNFIT",
}


def area_kmh(area: ModeStretch, values: NationalValues) -> float:
    """The speed of a mode profile's area: its own, or else the national value (3.11.7.1)."""
    if area.kmh is not None:
        return area.kmh
    kmh: float = getattr(values, NATIONAL_SPEEDS[AREA_MODES[area.mode]])
    return kmh
