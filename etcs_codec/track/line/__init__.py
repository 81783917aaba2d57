"""A line as an engineer describes it: a class for the rows of each sheet.

Positions are exact metres of chainage: km 17.228 is `Decimal(17228)`. Any number may be given as
an int, float or Decimal, and any list as any iterable. Nominal is the direction of rising km on a
track's own axis. A km that a jump makes exist twice needs its `occurrence`: 1 or 2, counted
running nominal. Elsewhere that is 0. A row needs an `axis` if it names no track and the line has
several.

Signal names repeat between stations, so an item is identified by its index in the line's tuple.
`line_faults` says whether a line makes sense. Each field declares its column, as `columns` tells.
"""

from etcs_codec.information.direction import Direction
from etcs_codec.track.line.description import (
    CATEGORIES,
    Condition,
    ConditionKind,
    Gradient,
    Landmark,
    ObjectKind,
    SpeedLimit,
    TemporaryRestriction,
)
from etcs_codec.track.line.exact import ExactRecord, Steps, Values
from etcs_codec.track.line.kilometres import km, opposite, sign
from etcs_codec.track.line.layout import Ending, Join, Jump, Points, Track
from etcs_codec.track.line.signalling import (
    LevelArea,
    Mode,
    PinnedGroup,
    Role,
    Signal,
    SignalKind,
    SignalRoute,
    level_name,
)
from etcs_codec.track.line.trains import TrainType
from etcs_codec.track.line.whole import Line

__all__ = [
    "CATEGORIES",
    "Condition",
    "ConditionKind",
    "Direction",
    "Ending",
    "ExactRecord",
    "Gradient",
    "Join",
    "Jump",
    "Landmark",
    "LevelArea",
    "Line",
    "Mode",
    "ObjectKind",
    "PinnedGroup",
    "Points",
    "Role",
    "Signal",
    "SignalKind",
    "SignalRoute",
    "SpeedLimit",
    "Steps",
    "TemporaryRestriction",
    "Track",
    "TrainType",
    "Values",
    "km",
    "level_name",
    "opposite",
    "sign",
]
