"""What packets say, in metres, km/h, seconds and the standard's terms.

A member whose name ends in `_m` is a place: metres from the location reference, in the direction
of travel. Other distances are lengths. What has no end or no limit is `math.inf`.
"""

from etcs_codec.information.records.authority import Authority, ReleaseSpeed, SectionTimer, Timer
from etcs_codec.information.records.description import (
    AdhesionStretch,
    AxleLoadStretch,
    ConditionStretch,
    Extent,
    GeographicalPosition,
    GradientStretch,
    LevelCrossing,
    Link,
    ModeStretch,
    Restriction,
    SpeedStretch,
    TractionChange,
)
from etcs_codec.information.records.national_values import (
    KvSet,
    NationalBrakingValues,
    NationalValues,
)
from etcs_codec.information.records.orders import (
    Handover,
    Level,
    LevelName,
    LevelOrder,
    LoopMarker,
    RadioNetwork,
    Rbc,
    ReversingLimits,
    SessionOrder,
    Text,
)
from etcs_codec.information.records.radio import (
    EmergencyStop,
    PositionReport,
    RadioInformation,
    TrainData,
)

__all__ = [
    "AdhesionStretch",
    "Authority",
    "AxleLoadStretch",
    "ConditionStretch",
    "EmergencyStop",
    "Extent",
    "GeographicalPosition",
    "GradientStretch",
    "Handover",
    "KvSet",
    "Level",
    "LevelCrossing",
    "LevelName",
    "LevelOrder",
    "Link",
    "LoopMarker",
    "ModeStretch",
    "NationalBrakingValues",
    "NationalValues",
    "PositionReport",
    "RadioInformation",
    "RadioNetwork",
    "Rbc",
    "ReleaseSpeed",
    "Restriction",
    "ReversingLimits",
    "SectionTimer",
    "SessionOrder",
    "SpeedStretch",
    "Text",
    "Timer",
    "TractionChange",
    "TrainData",
]
