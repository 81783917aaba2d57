"""The tables that translate values of system version 1.x (Subset-026 6.6.3.2.3 and 6.6.3.4.5)."""

from __future__ import annotations

TRACTION_SYSTEMS: dict[int, tuple[int, int | None]] = {
    0: (0, None),
    **{old: (1, new) for old, new in {2: 12, 3: 13, 7: 2, 8: 3, 26: 11, 31: 18, 34: 17}.items()},
    **{old: (2, new) for old, new in {11: 19, 12: 20, 13: 21, 15: 22}.items()},
    **{old: (2, new) for old, new in {41: 4, 42: 5, 43: 6, 44: 7, 45: 8, 46: 9}.items()},
    **{old: (3, new) for old, new in {1: 10, 32: 15, 33: 16}.items()},
    **{old: (4, new) for old, new in {5: 14, 6: 1}.items()},
}
"""The M_VOLTAGE and NID_CTRACTION of each M_TRACTION."""
M_TRACTION = {new: old for old, new in TRACTION_SYSTEMS.items()}

AXLE_LOAD_TONNES = {"A": 16, "HS17": 17, "B1": 18, "C2": 20, "D2": 22.5, "E4": 25}
"""The axle load categories that version 1.x can tell apart, with the load that stands for each."""

NTC_USERS = {13: 28, 39: 11}
"""For each NID_XUSER of version 1.x, the NID_NTC that follows NID_XUSER 102 later on."""


def is_version_1(version: str) -> bool:
    """Whether the system version is 1.0 or 1.1."""
    return version.startswith("1.")


def axle_load_category(tonnes: float) -> str:
    """The category that a train takes an M_AXLELOAD for."""
    return next((name for name, most in AXLE_LOAD_TONNES.items() if tonnes <= most), "E4")
