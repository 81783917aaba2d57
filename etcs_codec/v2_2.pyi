"""The headers, packets and messages of system version 2.2."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from etcs_codec import Entry, Header, Packet, Quantity, v1_0, v1_1, v2_0, v2_1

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
Repositioning = v1_0.Repositioning
GradientProfile = v1_0.GradientProfile
StaticSpeedProfile = v2_0.StaticSpeedProfile
TractionChange = v2_0.TractionChange
AllowedCurrentChange = v2_0.AllowedCurrentChange
LevelTransitionOrder = v1_1.LevelTransitionOrder
SessionManagement = v1_0.SessionManagement
ExternalData = v2_0.ExternalData
RadioNetworkRegistration = v2_0.RadioNetworkRegistration
ConditionalLevelTransitionOrder = v1_1.ConditionalLevelTransitionOrder
ShuntingAreaGroups = v1_0.ShuntingAreaGroups
AxleLoadSpeedProfile = v2_0.AxleLoadSpeedProfile
PermittedBrakingDistance = v2_0.PermittedBrakingDistance
MaRequestParameters = v1_0.MaRequestParameters
PositionReportParameters = v1_0.PositionReportParameters
StaffResponsibleGroups = v1_0.StaffResponsibleGroups
TemporarySpeedRestriction = v1_0.TemporarySpeedRestriction
TsrRevocation = v1_0.TsrRevocation
BigMetalMasses = v1_0.BigMetalMasses
TrackCondition = v2_0.TrackCondition
StationPlatforms = v2_0.StationPlatforms
RouteSuitability = v2_0.RouteSuitability
AdhesionFactor = v1_0.AdhesionFactor
GeographicalPosition = v1_0.GeographicalPosition
ModeProfile = v2_0.ModeProfile
LevelCrossing = v2_0.LevelCrossing
RbcTransitionOrder = v1_0.RbcTransitionOrder
DangerForShunting = v1_0.DangerForShunting
RadioInfillArea = v1_0.RadioInfillArea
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
TrainRunningNumber = v2_0.TrainRunningNumber
ValidatedTrainData = v2_0.ValidatedTrainData
TrainExternalData = v1_0.TrainExternalData
UnknownTrainPacket = v1_0.UnknownTrainPacket
SrAuthorisationMessage = v1_0.SrAuthorisationMessage
MovementAuthorityMessage = v1_0.MovementAuthorityMessage
TripExitRecognitionMessage = v1_0.TripExitRecognitionMessage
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
TerminationAcknowledgementMessage = v1_0.TerminationAcknowledgementMessage
TrainRejectedMessage = v1_0.TrainRejectedMessage
TrainAcceptedMessage = v1_0.TrainAcceptedMessage
SomPositionConfirmedMessage = v1_0.SomPositionConfirmedMessage
CoordinateSystemAssignmentMessage = v1_0.CoordinateSystemAssignmentMessage
ValidatedTrainDataMessage = v1_0.ValidatedTrainDataMessage
ShuntingRequestMessage = v1_0.ShuntingRequestMessage
MaRequestMessage = v2_0.MaRequestMessage
PositionReportMessage = v1_0.PositionReportMessage
ShortenMaGrantedMessage = v1_0.ShortenMaGrantedMessage
ShortenMaRejectedMessage = v1_0.ShortenMaRejectedMessage
AcknowledgementMessage = v1_0.AcknowledgementMessage
EmergencyStopAcknowledgementMessage = v2_0.EmergencyStopAcknowledgementMessage
TrackAheadFreeGrantedMessage = v1_0.TrackAheadFreeGrantedMessage
EndOfMissionMessage = v1_0.EndOfMissionMessage
RadioInfillRequestMessage = v1_0.RadioInfillRequestMessage
NoCompatibleVersionMessage = v1_0.NoCompatibleVersionMessage
SessionInitiationMessage = v1_0.SessionInitiationMessage
SessionTerminationMessage = v1_0.SessionTerminationMessage
TextAcknowledgementMessage = v2_0.TextAcknowledgementMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_ERROR: TypeAlias = int | Literal[
    "linking inconsistent", "linked group message inconsistent",
    "unlinked group message inconsistent", "radio message inconsistent", "radio sequence error",
    "radio connection error", "safety critical fault", "double linking error",
    "double repositioning error", "odometer impaired", "odometer safety threshold reached",
]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_MODE: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "shunting", "unfitted", "sleeping",
    "stand by", "trip", "post trip", "system failure", "isolation", "non leading",
    "limited supervision", "national system", "reversing", "passive shunting", "automatic driving",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "automatic driving", "unfitted",
    "stand by", "trip", "post trip", "limited supervision", "reversing", "any mode",
]
_NID_BG: TypeAlias = int | Literal["unknown"]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_Q_CONFTEXTDISPLAY: TypeAlias = int | Literal["ends display", "also required"]
_Q_DANGERPOINT: TypeAlias = int | Literal["no", "yes"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_ENDTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_INTEGRITY: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_LOOPDIR: TypeAlias = int | Literal["opposite", "same"]
_Q_NEWCOUNTRY: TypeAlias = int | Literal["no", "yes"]
_Q_OVERLAP: TypeAlias = int | Literal["no", "yes"]
_Q_SECTIONTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_SSCODE: TypeAlias = int | Literal["test"]
_Q_STATUSLRBG: TypeAlias = int | Literal["invalid", "valid", "unknown"]
_Q_TEXT: TypeAlias = int | Literal["level crossing not protected", "acknowledgement"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal[
    "not required", "required", "service brake", "emergency brake",
]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TEXTREPORT: TypeAlias = int | Literal["no", "yes"]
_T_EMA: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_ENDTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_OL: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_SECTIONTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_T_TRAIN: TypeAlias = int | Quantity | str | Literal["unknown"]
_V_RELEASEDP: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_V_RELEASEOL: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Header(Header):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class Level2MovementAuthority(_Packet):
    """Packet 15, track to train: Level 2 movement authority."""
    class Section(_Entry):
        L_SECTION: Final[int]
        Q_SECTIONTIMER: Final[int]
        T_SECTIONTIMER: Final[int | None]
        D_SECTIONTIMERSTOPLOC: Final[int | None]
        def __new__(
            cls, *, L_SECTION: int | Quantity | str, Q_SECTIONTIMER: _Q_SECTIONTIMER | None = ...,
            T_SECTIONTIMER: _T_SECTIONTIMER | None = ...,
            D_SECTIONTIMERSTOPLOC: int | Quantity | str | None = ...,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    V_EMA: Final[int]
    T_EMA: Final[int]
    sections: Final[tuple[Level2MovementAuthority.Section, ...]]
    L_ENDSECTION: Final[int]
    Q_SECTIONTIMER: Final[int]
    T_SECTIONTIMER: Final[int | None]
    D_SECTIONTIMERSTOPLOC: Final[int | None]
    Q_ENDTIMER: Final[int]
    T_ENDTIMER: Final[int | None]
    D_ENDTIMERSTARTLOC: Final[int | None]
    Q_DANGERPOINT: Final[int]
    D_DP: Final[int | None]
    V_RELEASEDP: Final[int | None]
    Q_OVERLAP: Final[int]
    D_STARTOL: Final[int | None]
    T_OL: Final[int | None]
    D_OL: Final[int | None]
    V_RELEASEOL: Final[int | None]
    V_LOA: Final[int]
    T_LOA: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        V_EMA: int | Quantity | str, T_EMA: _T_EMA,
        sections: Iterable[Level2MovementAuthority.Section | _Keywords] | None = ...,
        L_ENDSECTION: int | Quantity | str, Q_SECTIONTIMER: _Q_SECTIONTIMER | None = ...,
        T_SECTIONTIMER: _T_SECTIONTIMER | None = ...,
        D_SECTIONTIMERSTOPLOC: int | Quantity | str | None = ...,
        Q_ENDTIMER: _Q_ENDTIMER | None = ..., T_ENDTIMER: _T_ENDTIMER | None = ...,
        D_ENDTIMERSTARTLOC: int | Quantity | str | None = ...,
        Q_DANGERPOINT: _Q_DANGERPOINT | None = ..., D_DP: int | Quantity | str | None = ...,
        V_RELEASEDP: _V_RELEASEDP | None = ..., Q_OVERLAP: _Q_OVERLAP | None = ...,
        D_STARTOL: int | Quantity | str | None = ..., T_OL: _T_OL | None = ...,
        D_OL: int | Quantity | str | None = ..., V_RELEASEOL: _V_RELEASEOL | None = ...,
    ) -> Self: ...

class RevocableTsrInhibition(_Packet):
    """Packet 64, track to train: Inhibition of revocable TSRs from balises in level 2."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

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

class TrackAheadFree(_Packet):
    """Packet 90, track to train: Track ahead free up to level 2 transition location."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_NEWCOUNTRY: Final[int]
    NID_C: Final[int | None]
    NID_BG: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ...,
        NID_BG: _NID_BG,
    ) -> Self: ...

class EndOfLoopMarker(_Packet):
    """Packet 134, track to train: End of loop marker (EOLM)."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    NID_LOOP: Final[int]
    D_LOOP: Final[int]
    L_LOOP: Final[int]
    Q_LOOPDIR: Final[int]
    Q_SSCODE: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., NID_LOOP: int,
        D_LOOP: int | Quantity | str, L_LOOP: int | Quantity | str, Q_LOOPDIR: _Q_LOOPDIR,
        Q_SSCODE: _Q_SSCODE,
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
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: int | Quantity | str,
        Q_DIRTRAIN: _Q_DIRTRAIN, M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_NTC: int | None = ...,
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
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: int | Quantity | str,
        Q_DIRTRAIN: _Q_DIRTRAIN, M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_NTC: int | None = ...,
    ) -> Self: ...

class ErrorReport(_Packet):
    """Packet 4, train to track: Error reporting."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    M_ERROR: Final[int]
    def __new__(cls, *, M_ERROR: _M_ERROR) -> Self: ...

class Level2Transition(_Packet):
    """Packet 9, train to track: Level 2 transition information."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NID_LTRBG: Final[int]
    def __new__(cls, *, NID_LTRBG: int | tuple[int, int]) -> Self: ...

class SomPositionReportMessage(_Header):
    """Message 157, train to track: SoM position report."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    Q_STATUSLRBG: Final[int]
    Q_STATUS: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, Q_STATUSLRBG: _Q_STATUSLRBG,
    ) -> Self: ...
