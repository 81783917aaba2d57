"""The line (tracks, signals, profiles), the balise groups on it, and what their messages say."""

from typing import TYPE_CHECKING

from etcs_codec.lazy import lazy_names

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
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        Balise="plan",
        Case="plan",
        Condition="line",
        Counts="plan",
        Fault="faults",
        Gradient="line",
        Group="plan",
        GroupId="groups",
        GroupMessage="groups",
        LevelArea="line",
        Line="line",
        Note="plan",
        Plan="plan",
        PlannedTelegram="plan",
        Points="line",
        Profiles="profiles",
        Signal="line",
        SpeedLimit="line",
        Track="line",
        Trackside="trackside",
        assemble_group="groups",
        assemble_groups="groups",
        faults_of="trackside_faults",
        infill_of="profiles",
        line_faults="faults",
        profiles_of="profiles",
    )
