"""The line (tracks, signals, profiles) and the balise groups planned on it."""

from etcs_codec.track.faults import Fault, line_faults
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

__all__ = [
    "Balise",
    "Case",
    "Condition",
    "Counts",
    "Fault",
    "Gradient",
    "Group",
    "LevelArea",
    "Line",
    "Note",
    "Plan",
    "PlannedTelegram",
    "Points",
    "Signal",
    "SpeedLimit",
    "Track",
    "line_faults",
]
