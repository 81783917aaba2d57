"""The headers, packets and messages of system version 3.0."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from etcs_codec import Entry, Packet, Quantity, v1_0, v1_1, v2_0, v2_1, v2_2, v2_3

# With the same keywords and attributes as in an earlier version.
BaliseHeader = v1_0.BaliseHeader
LoopHeader = v1_0.LoopHeader
VirtualBaliseCoverMarker = v2_0.VirtualBaliseCoverMarker
SystemVersionOrder = v1_1.SystemVersionOrder
NationalValues = v2_1.NationalValues
Linking = v1_0.Linking
VirtualBaliseCoverOrder = v1_1.VirtualBaliseCoverOrder
Level1MovementAuthority = v2_1.Level1MovementAuthority
StaffResponsibleDistance = v2_0.StaffResponsibleDistance
Level2MovementAuthority = v2_2.Level2MovementAuthority
Repositioning = v1_0.Repositioning
GradientProfile = v1_0.GradientProfile
StaticSpeedProfile = v2_0.StaticSpeedProfile
FrmcsRbcTransitionOrder = v2_3.FrmcsRbcTransitionOrder
FrmcsSessionManagement = v2_3.FrmcsSessionManagement
TractionChange = v2_0.TractionChange
AllowedCurrentChange = v2_0.AllowedCurrentChange
SessionManagement = v2_3.SessionManagement
ExternalData = v2_0.ExternalData
ShuntingAreaGroups = v1_0.ShuntingAreaGroups
AxleLoadSpeedProfile = v2_0.AxleLoadSpeedProfile
PermittedBrakingDistance = v2_0.PermittedBrakingDistance
MaRequestParameters = v1_0.MaRequestParameters
PositionReportParameters = v1_0.PositionReportParameters
StaffResponsibleGroups = v1_0.StaffResponsibleGroups
RevocableTsrInhibition = v2_2.RevocableTsrInhibition
TemporarySpeedRestriction = v1_0.TemporarySpeedRestriction
TsrRevocation = v1_0.TsrRevocation
BigMetalMasses = v1_0.BigMetalMasses
TrackCondition = v2_0.TrackCondition
StationPlatforms = v2_0.StationPlatforms
AdhesionFactor = v1_0.AdhesionFactor
GeographicalPosition = v1_0.GeographicalPosition
ModeProfile = v2_0.ModeProfile
LevelCrossing = v2_0.LevelCrossing
TrackAheadFree = v2_2.TrackAheadFree
RbcTransitionOrder = v2_3.RbcTransitionOrder
DangerForShunting = v1_0.DangerForShunting
RadioInfillArea = v1_0.RadioInfillArea
EndOfLoopMarker = v2_2.EndOfLoopMarker
StopShuntingOnDeskOpening = v1_1.StopShuntingOnDeskOpening
InfillLocationReference = v1_0.InfillLocationReference
StopIfInStaffResponsible = v1_0.StopIfInStaffResponsible
ReversingArea = v1_0.ReversingArea
ReversingSupervision = v1_0.ReversingSupervision
TrainRunningNumberFromRbc = v2_0.TrainRunningNumberFromRbc
DefaultGradient = v1_0.DefaultGradient
RiuSessionManagement = v2_0.RiuSessionManagement
ConsistencyReactionInhibition = v1_1.ConsistencyReactionInhibition
LssmaDisplayOrder = v2_0.LssmaDisplayOrder
LimitedSupervisionMarker = v2_0.LimitedSupervisionMarker
DefaultInformation = v1_0.DefaultInformation
EndOfInformation = v1_0.EndOfInformation
UnknownPacket = v1_0.UnknownPacket
SupportedVersions = v2_1.SupportedVersions
ErrorReport = v2_2.ErrorReport
TrainRunningNumber = v2_0.TrainRunningNumber
Level2Transition = v2_2.Level2Transition
SafeConsistLength = v2_3.SafeConsistLength
ValidatedTrainData = v2_0.ValidatedTrainData
DefaultTrainData = v2_3.DefaultTrainData
TrainExternalData = v1_0.TrainExternalData
UnknownTrainPacket = v1_0.UnknownTrainPacket
SrAuthorisationMessage = v1_0.SrAuthorisationMessage
MovementAuthorityMessage = v1_0.MovementAuthorityMessage
SmAuthorisationMessage = v2_3.SmAuthorisationMessage
SmRefusedMessage = v2_3.SmRefusedMessage
TripExitRecognitionMessage = v1_0.TripExitRecognitionMessage
ConsistLengthAcknowledgementMessage = v2_3.ConsistLengthAcknowledgementMessage
TrainDataAcknowledgementMessage = v1_0.TrainDataAcknowledgementMessage
ShortenMaRequestMessage = v1_0.ShortenMaRequestMessage
ConditionalEmergencyStopMessage = v2_0.ConditionalEmergencyStopMessage
UnconditionalEmergencyStopMessage = v1_0.UnconditionalEmergencyStopMessage
EmergencyStopRevocationMessage = v1_0.EmergencyStopRevocationMessage
GeneralMessage = v1_0.GeneralMessage
ShRefusedMessage = v1_0.ShRefusedMessage
ShAuthorisedMessage = v1_0.ShAuthorisedMessage
SystemVersionMessage = v1_0.SystemVersionMessage
ShiftedMovementAuthorityMessage = v1_0.ShiftedMovementAuthorityMessage
TrackAheadFreeRequestMessage = v2_0.TrackAheadFreeRequestMessage
InfillMovementAuthorityMessage = v1_0.InfillMovementAuthorityMessage
SessionAcknowledgementMessage = v2_3.SessionAcknowledgementMessage
TerminationAcknowledgementMessage = v1_0.TerminationAcknowledgementMessage
TrainRejectedMessage = v1_0.TrainRejectedMessage
TrainAcceptedMessage = v1_0.TrainAcceptedMessage
SomPositionConfirmedMessage = v1_0.SomPositionConfirmedMessage
CoordinateSystemAssignmentMessage = v1_0.CoordinateSystemAssignmentMessage
ValidatedTrainDataMessage = v1_0.ValidatedTrainDataMessage
ShuntingRequestMessage = v1_0.ShuntingRequestMessage
SmRequestMessage = v2_3.SmRequestMessage
MaRequestMessage = v2_0.MaRequestMessage
SafeConsistLengthMessage = v2_3.SafeConsistLengthMessage
PositionReportMessage = v1_0.PositionReportMessage
ShortenMaGrantedMessage = v1_0.ShortenMaGrantedMessage
ShortenMaRejectedMessage = v1_0.ShortenMaRejectedMessage
AcknowledgementMessage = v1_0.AcknowledgementMessage
EmergencyStopAcknowledgementMessage = v2_0.EmergencyStopAcknowledgementMessage
TrackAheadFreeGrantedMessage = v1_0.TrackAheadFreeGrantedMessage
EndOfMissionMessage = v2_3.EndOfMissionMessage
RadioInfillRequestMessage = v1_0.RadioInfillRequestMessage
NoCompatibleVersionMessage = v1_0.NoCompatibleVersionMessage
SessionInitiationMessage = v1_0.SessionInitiationMessage
SessionTerminationMessage = v1_0.SessionTerminationMessage
SomPositionReportMessage = v2_2.SomPositionReportMessage
TextAcknowledgementMessage = v2_0.TextAcknowledgementMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_D_LEVELTR: TypeAlias = int | Quantity | str | Literal["now"]
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "any level",
]
_M_LEVELTR: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2"]
_M_LINEAXLELOADCAT: TypeAlias = int | str | Collection[Literal[
    "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5",
]]
_M_LINEGAUGE: TypeAlias = int | str | Collection[Literal["G1", "GA", "GB", "GC"]]
_M_MODE: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "shunting", "unfitted", "sleeping",
    "stand by", "trip", "post trip", "system failure", "isolation", "non leading",
    "limited supervision", "national system", "reversing", "passive shunting", "automatic driving",
    "supervised manoeuvre",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "automatic driving", "unfitted",
    "supervised manoeuvre", "stand by", "trip", "post trip", "limited supervision", "reversing",
    "any mode",
]
_M_VOLTAGE: TypeAlias = int | Literal[
    "not electrified", "AC 25 kV 50 Hz", "AC 15 kV 16.7 Hz", "DC 3 kV", "DC 1.5 kV", "DC 600/750 V",
]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_Q_CONFTEXTDISPLAY: TypeAlias = int | Literal["ends display", "also required"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_INTEGRITY: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_NETWORKTYPE: TypeAlias = int | Literal["FRMCS", "FRMCS and GSM-R", "GSM-R"]
_Q_SUITABILITY: TypeAlias = int | Literal["loading gauge", "axle load", "traction system"]
_Q_TEXT: TypeAlias = int | Literal["level crossing not protected", "acknowledgement"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal[
    "not required", "required", "service brake", "emergency brake",
]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TEXTREPORT: TypeAlias = int | Literal["no", "yes"]
_Q_TRACKINIT: TypeAlias = int | Literal["no", "yes"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_V_TRAIN: TypeAlias = int | Quantity | str | Literal["standstill"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class LevelTransitionOrder(_Packet):
    """Packet 41, track to train: Level transition order."""
    class Level(_Entry):
        M_LEVELTR: Final[int]
        NID_NTC: Final[int | None]
        L_ACKLEVELTR: Final[int]
        NID_STM: Final[int | None]
        def __new__(
            cls, *, M_LEVELTR: _M_LEVELTR, NID_NTC: int | None = ...,
            L_ACKLEVELTR: int | Quantity | str,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_LEVELTR: Final[int]
    levels: Final[tuple[LevelTransitionOrder.Level, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., D_LEVELTR: _D_LEVELTR,
        levels: Iterable[LevelTransitionOrder.Level | _Keywords],
    ) -> Self: ...

class RadioNetworkRegistration(_Packet):
    """Packet 45, track to train: Radio network transition order."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_NETWORKTYPE: Final[int]
    NID_MN: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_NETWORKTYPE: _Q_NETWORKTYPE, NID_MN: int | str | None = ...,
    ) -> Self: ...

class ConditionalLevelTransitionOrder(_Packet):
    """Packet 46, track to train: Conditional level transition order."""
    class Level(_Entry):
        M_LEVELTR: Final[int]
        NID_NTC: Final[int | None]
        NID_STM: Final[int | None]
        def __new__(cls, *, M_LEVELTR: _M_LEVELTR, NID_NTC: int | None = ...) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    levels: Final[tuple[ConditionalLevelTransitionOrder.Level, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, levels: Iterable[ConditionalLevelTransitionOrder.Level | _Keywords],
    ) -> Self: ...

class RouteSuitability(_Packet):
    """Packet 70, track to train: Route suitability data."""
    class Requirement(_Entry):
        D_SUITABILITY: Final[int]
        Q_SUITABILITY: Final[int]
        M_LINEGAUGE: Final[int | None]
        M_LINEAXLELOADCAT: Final[int | None]
        M_VOLTAGE: Final[int | None]
        NID_CTRACTION: Final[int | None]
        def __new__(
            cls, *, D_SUITABILITY: int | Quantity | str, Q_SUITABILITY: _Q_SUITABILITY,
            M_LINEGAUGE: _M_LINEGAUGE | None = ...,
            M_LINEAXLELOADCAT: _M_LINEAXLELOADCAT | None = ..., M_VOLTAGE: _M_VOLTAGE | None = ...,
            NID_CTRACTION: int | None = ...,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    requirements: Final[tuple[RouteSuitability.Requirement, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        requirements: Iterable[RouteSuitability.Requirement | _Keywords] | None = ...,
    ) -> Self: ...

class PlainText(_Packet):
    """Packet 73, track to train: Plain text message."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TEXTCLASS: Final[int]
    Q_TEXTDISPLAY: Final[int]
    D_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY: Final[int]
    M_LEVELTEXTDISPLAY: Final[int]
    NID_NTC: Final[int | None]
    L_TEXTDISPLAY: Final[int]
    T_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY_end: Final[int]
    M_LEVELTEXTDISPLAY_end: Final[int]
    NID_NTC_end: Final[int | None]
    Q_TEXTCONFIRM: Final[int]
    Q_CONFTEXTDISPLAY: Final[int | None]
    Q_TEXTREPORT: Final[int | None]
    NID_TEXTMESSAGE: Final[int | None]
    NID_C: Final[int | None]
    NID_RBC: Final[int | None]
    X_TEXT: Final[str]
    NID_STM: Final[int | None]
    NID_STM_end: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TEXTCLASS: _Q_TEXTCLASS, Q_TEXTDISPLAY: _Q_TEXTDISPLAY, D_TEXTDISPLAY: _D_TEXTDISPLAY,
        M_MODETEXTDISPLAY: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY: _M_LEVELTEXTDISPLAY,
        NID_NTC: int | None = ..., L_TEXTDISPLAY: _L_TEXTDISPLAY, T_TEXTDISPLAY: _T_TEXTDISPLAY,
        M_MODETEXTDISPLAY_end: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY_end: _M_LEVELTEXTDISPLAY,
        NID_NTC_end: int | None = ..., Q_TEXTCONFIRM: _Q_TEXTCONFIRM,
        Q_CONFTEXTDISPLAY: _Q_CONFTEXTDISPLAY | None = ...,
        Q_TEXTREPORT: _Q_TEXTREPORT | None = ..., NID_TEXTMESSAGE: int | None = ...,
        NID_C: int | None = ..., NID_RBC: _NID_RBC | None = ..., X_TEXT: str | None = ...,
    ) -> Self: ...

class FixedText(_Packet):
    """Packet 74, track to train: Fixed text message."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TEXTCLASS: Final[int]
    Q_TEXTDISPLAY: Final[int]
    D_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY: Final[int]
    M_LEVELTEXTDISPLAY: Final[int]
    NID_NTC: Final[int | None]
    L_TEXTDISPLAY: Final[int]
    T_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY_end: Final[int]
    M_LEVELTEXTDISPLAY_end: Final[int]
    NID_NTC_end: Final[int | None]
    Q_TEXTCONFIRM: Final[int]
    Q_CONFTEXTDISPLAY: Final[int | None]
    Q_TEXTREPORT: Final[int | None]
    NID_TEXTMESSAGE: Final[int | None]
    NID_C: Final[int | None]
    NID_RBC: Final[int | None]
    Q_TEXT: Final[int]
    NID_STM: Final[int | None]
    NID_STM_end: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TEXTCLASS: _Q_TEXTCLASS, Q_TEXTDISPLAY: _Q_TEXTDISPLAY, D_TEXTDISPLAY: _D_TEXTDISPLAY,
        M_MODETEXTDISPLAY: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY: _M_LEVELTEXTDISPLAY,
        NID_NTC: int | None = ..., L_TEXTDISPLAY: _L_TEXTDISPLAY, T_TEXTDISPLAY: _T_TEXTDISPLAY,
        M_MODETEXTDISPLAY_end: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY_end: _M_LEVELTEXTDISPLAY,
        NID_NTC_end: int | None = ..., Q_TEXTCONFIRM: _Q_TEXTCONFIRM,
        Q_CONFTEXTDISPLAY: _Q_CONFTEXTDISPLAY | None = ...,
        Q_TEXTREPORT: _Q_TEXTREPORT | None = ..., NID_TEXTMESSAGE: int | None = ...,
        NID_C: int | None = ..., NID_RBC: _NID_RBC | None = ..., Q_TEXT: _Q_TEXT,
    ) -> Self: ...

class PositionReport(_Packet):
    """Packet 0, train to track: Position report."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    NID_LRBG: Final[int]
    D_LRBG: Final[int]
    Q_DIRLRBG: Final[int]
    Q_DLRBG: Final[int]
    L_DOUBTOVER: Final[int]
    L_DOUBTUNDER: Final[int]
    Q_INTEGRITY: Final[int]
    L_TRAININT: Final[int | None]
    V_TRAIN: Final[int]
    Q_DIRTRAIN: Final[int]
    M_MODE: Final[int]
    M_LEVEL: Final[int]
    NID_NTC: Final[int | None]
    Q_LENGTH: Final[int]
    NID_STM: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG, D_LRBG: _D_LRBG,
        Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG, L_DOUBTOVER: _L_DOUBTOVER,
        L_DOUBTUNDER: _L_DOUBTUNDER, Q_INTEGRITY: _Q_INTEGRITY,
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: _V_TRAIN, Q_DIRTRAIN: _Q_DIRTRAIN,
        M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_NTC: int | None = ...,
    ) -> Self: ...

class TwoGroupPositionReport(_Packet):
    """Packet 1, train to track: Position report based on two balise groups."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    NID_LRBG: Final[int]
    NID_PRVLRBG: Final[int]
    D_LRBG: Final[int]
    Q_DIRLRBG: Final[int]
    Q_DLRBG: Final[int]
    L_DOUBTOVER: Final[int]
    L_DOUBTUNDER: Final[int]
    Q_INTEGRITY: Final[int]
    L_TRAININT: Final[int | None]
    V_TRAIN: Final[int]
    Q_DIRTRAIN: Final[int]
    M_MODE: Final[int]
    M_LEVEL: Final[int]
    NID_NTC: Final[int | None]
    Q_LENGTH: Final[int]
    NID_STM: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG,
        NID_PRVLRBG: _NID_PRVLRBG, D_LRBG: _D_LRBG, Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG,
        L_DOUBTOVER: _L_DOUBTOVER, L_DOUBTUNDER: _L_DOUBTUNDER, Q_INTEGRITY: _Q_INTEGRITY,
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: _V_TRAIN, Q_DIRTRAIN: _Q_DIRTRAIN,
        M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_NTC: int | None = ...,
    ) -> Self: ...
