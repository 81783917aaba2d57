"""The line (tracks, signals, profiles), the balise groups on it, and what their messages say."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from etcs_codec.track.faults import Fault, line_faults
    from etcs_codec.track.groups import GroupId, GroupMessage, assemble_group, assemble_groups
    from etcs_codec.track.line import (
        Condition,
        Gradient,
        LevelArea,
        Line,
        Points,
        Signal,
        SpeedLimit,
        Track,
    )
    from etcs_codec.track.plan import Balise, Case, Counts, Group, Note, Plan, PlannedTelegram
    from etcs_codec.track.profiles import Profiles, infill_of, profiles_of
    from etcs_codec.track.trackside import Trackside
    from etcs_codec.track.trackside_faults import faults_of

__all__ = [
    "Balise",
    "Case",
    "Condition",
    "Counts",
    "Fault",
    "Gradient",
    "Group",
    "GroupId",
    "GroupMessage",
    "LevelArea",
    "Line",
    "Note",
    "Plan",
    "PlannedTelegram",
    "Points",
    "Profiles",
    "Signal",
    "SpeedLimit",
    "Track",
    "Trackside",
    "assemble_group",
    "assemble_groups",
    "faults_of",
    "infill_of",
    "line_faults",
    "profiles_of",
]

_MODULES = {
    "faults": ("Fault", "line_faults"),
    "groups": ("GroupId", "GroupMessage", "assemble_group", "assemble_groups"),
    "line": (
        "Condition",
        "Gradient",
        "LevelArea",
        "Line",
        "Points",
        "Signal",
        "SpeedLimit",
        "Track",
    ),
    "plan": ("Balise", "Case", "Counts", "Group", "Note", "Plan", "PlannedTelegram"),
    "profiles": ("Profiles", "infill_of", "profiles_of"),
    "trackside": ("Trackside",),
    "trackside_faults": ("faults_of",),
}


def __getattr__(name: str) -> Any:
    """Load a module when it is first needed, so that decoding does not pay for planning."""
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
