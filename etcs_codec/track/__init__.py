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
    "Join",
    "Jump",
    "Landmark",
    "LevelArea",
    "Line",
    "Note",
    "PinnedGroup",
    "Plan",
    "PlannedTelegram",
    "Points",
    "Profiles",
    "Signal",
    "SignalRoute",
    "SpeedLimit",
    "Track",
    "Trackside",
    "TrainType",
    "assemble_group",
    "assemble_groups",
    "faults_of",
    "infill_of",
    "line_faults",
    "profiles_of",
]

if TYPE_CHECKING:
    from etcs_codec.information.assembly import assemble_group, assemble_groups
    from etcs_codec.information.groups import GroupMessage
    from etcs_codec.information.identity import GroupId
    from etcs_codec.information.profiles import Profiles
    from etcs_codec.information.reading import infill_of, profiles_of
    from etcs_codec.track.faults import Fault, line_faults
    from etcs_codec.track.laboratory.faults import faults_of
    from etcs_codec.track.line import (
        Condition,
        Gradient,
        Join,
        Jump,
        Landmark,
        LevelArea,
        Line,
        PinnedGroup,
        Points,
        Signal,
        SignalRoute,
        SpeedLimit,
        Track,
        TrainType,
    )
    from etcs_codec.track.plan import Balise, Case, Counts, Group, Note, Plan, PlannedTelegram
    from etcs_codec.track.trackside import Trackside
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
        GroupId="..information.identity",
        GroupMessage="..information.groups",
        Join="line",
        Jump="line",
        Landmark="line",
        PinnedGroup="line",
        SignalRoute="line",
        TrainType="line",
        LevelArea="line",
        Line="line",
        Note="plan",
        Plan="plan",
        PlannedTelegram="plan",
        Points="line",
        Profiles="..information.profiles",
        Signal="line",
        SpeedLimit="line",
        Track="line",
        Trackside="trackside",
        assemble_group="..information.assembly",
        assemble_groups="..information.assembly",
        faults_of="laboratory.faults",
        infill_of="..information.reading",
        line_faults="faults",
        profiles_of="..information.reading",
    )
