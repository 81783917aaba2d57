"""The headers, packets and messages of system version 2.3."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from etcs_codec import Entry, Header, Packet, Quantity, v1_0, v1_1, v2_0, v2_1, v2_2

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
TractionChange = v2_0.TractionChange
AllowedCurrentChange = v2_0.AllowedCurrentChange
LevelTransitionOrder = v1_1.LevelTransitionOrder
ExternalData = v2_0.ExternalData
RadioNetworkRegistration = v2_0.RadioNetworkRegistration
ConditionalLevelTransitionOrder = v1_1.ConditionalLevelTransitionOrder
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
RouteSuitability = v2_0.RouteSuitability
AdhesionFactor = v1_0.AdhesionFactor
GeographicalPosition = v1_0.GeographicalPosition
ModeProfile = v2_0.ModeProfile
LevelCrossing = v2_0.LevelCrossing
TrackAheadFree = v2_2.TrackAheadFree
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
RadioInfillRequestMessage = v1_0.RadioInfillRequestMessage
NoCompatibleVersionMessage = v1_0.NoCompatibleVersionMessage
SessionInitiationMessage = v1_0.SessionInitiationMessage
SessionTerminationMessage = v1_0.SessionTerminationMessage
SomPositionReportMessage = v2_2.SomPositionReportMessage
TextAcknowledgementMessage = v2_0.TextAcknowledgementMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_ACK: TypeAlias = int | Literal["not required", "required"]
_M_AIRTIGHT: TypeAlias = int | Literal["not fitted", "fitted"]
_M_AXLELOADCAT: TypeAlias = int | Literal[
    "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5",
]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_LOADINGGAUGE: TypeAlias = int | Literal["none", "G1", "GA", "GB", "GC"]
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
_NC_TRAIN: TypeAlias = int | str | Collection[Literal["freight P", "freight G", "passenger"]]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_RADIO: TypeAlias = int | str | Literal["short number"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_N_AXLE: TypeAlias = int | Literal["unknown"]
_Q_CONFTEXTDISPLAY: TypeAlias = int | Literal["ends display", "also required"]
_Q_DESK: TypeAlias = int | Literal["closed", "open"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_INTEGRITY: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_NETWORKTYPE: TypeAlias = int | Literal["FRMCS", "FRMCS and GSM-R", "GSM-R"]
_Q_RBC: TypeAlias = int | Literal["terminate", "establish"]
_Q_SAFECONSISTLENGTH: TypeAlias = int | Literal["no", "yes"]
_Q_SLEEPSESSION: TypeAlias = int | Literal["ignore", "execute"]
_Q_TEXT: TypeAlias = int | Literal["level crossing not protected", "acknowledgement"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal[
    "not required", "required", "service brake", "emergency brake",
]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TEXTREPORT: TypeAlias = int | Literal["no", "yes"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_T_TRAIN: TypeAlias = int | Quantity | str | Literal["unknown"]
_V_TRAIN: TypeAlias = int | Quantity | str | Literal["standstill"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Header(Header):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class FrmcsRbcTransitionOrder(_Packet):
    """Packet 31, track to train: RBC transition order for an RBC on FRMCS only."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_RBCTR: Final[int]
    NID_C: Final[int]
    NID_RBC: Final[int]
    Q_SLEEPSESSION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_RBCTR: int | Quantity | str, NID_C: int, NID_RBC: _NID_RBC,
        Q_SLEEPSESSION: _Q_SLEEPSESSION,
    ) -> Self: ...

class FrmcsSessionManagement(_Packet):
    """Packet 32, track to train: Session management for an RBC on FRMCS only."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_RBC: Final[int]
    NID_C: Final[int]
    NID_RBC: Final[int]
    Q_SLEEPSESSION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_RBC: _Q_RBC, NID_C: int, NID_RBC: _NID_RBC,
        Q_SLEEPSESSION: _Q_SLEEPSESSION,
    ) -> Self: ...

class SessionManagement(_Packet):
    """Packet 42, track to train: Session management for an RBC on GSM-R."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_RBC: Final[int]
    NID_C: Final[int]
    NID_RBC: Final[int]
    NID_RADIO: Final[int]
    Q_SLEEPSESSION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_RBC: _Q_RBC, NID_C: int, NID_RBC: _NID_RBC, NID_RADIO: _NID_RADIO,
        Q_SLEEPSESSION: _Q_SLEEPSESSION,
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

class RbcTransitionOrder(_Packet):
    """Packet 131, track to train: RBC transition order for an RBC on GSM-R."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_RBCTR: Final[int]
    NID_C: Final[int]
    NID_RBC: Final[int]
    NID_RADIO: Final[int]
    Q_SLEEPSESSION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_RBCTR: int | Quantity | str, NID_C: int, NID_RBC: _NID_RBC, NID_RADIO: _NID_RADIO,
        Q_SLEEPSESSION: _Q_SLEEPSESSION,
    ) -> Self: ...

class RadioNetworkType(_Packet):
    """Packet 245, track to train: Radio network type."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_NETWORKTYPE: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, Q_NETWORKTYPE: _Q_NETWORKTYPE) -> Self: ...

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

class SafeConsistLength(_Packet):
    """Packet 10, train to track: Safe consist length information for Supervised Manoeuvre."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    Q_SAFECONSISTLENGTH: Final[int]
    L_CONSISTFRONTENGINENOM: Final[int | None]
    L_CONSISTFRONTENGINEMIN: Final[int | None]
    L_CONSISTFRONTENGINEMAX: Final[int | None]
    L_CONSISTREARENGINENOM: Final[int | None]
    L_CONSISTREARENGINEMIN: Final[int | None]
    L_CONSISTREARENGINEMAX: Final[int | None]
    def __new__(
        cls, *, Q_SAFECONSISTLENGTH: _Q_SAFECONSISTLENGTH | None = ...,
        L_CONSISTFRONTENGINENOM: int | Quantity | str | None = ...,
        L_CONSISTFRONTENGINEMIN: int | Quantity | str | None = ...,
        L_CONSISTFRONTENGINEMAX: int | Quantity | str | None = ...,
        L_CONSISTREARENGINENOM: int | Quantity | str | None = ...,
        L_CONSISTREARENGINEMIN: int | Quantity | str | None = ...,
        L_CONSISTREARENGINEMAX: int | Quantity | str | None = ...,
    ) -> Self: ...

class DefaultTrainData(_Packet):
    """Packet 12, train to track: Default train data for Supervised Manoeuvre."""
    class Traction(_Entry):
        M_VOLTAGE: Final[int]
        NID_CTRACTION: Final[int | None]
        def __new__(cls, *, M_VOLTAGE: _M_VOLTAGE, NID_CTRACTION: int | None = ...) -> Self: ...
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NC_CDTRAIN: Final[int]
    NC_TRAIN: Final[int]
    V_MAXTRAIN: Final[int]
    M_LOADINGGAUGE: Final[int]
    M_AXLELOADCAT: Final[int]
    M_AIRTIGHT: Final[int]
    N_AXLE: Final[int]
    tractions: Final[tuple[DefaultTrainData.Traction, ...]]
    def __new__(
        cls, *, NC_CDTRAIN: int | Quantity | str, NC_TRAIN: _NC_TRAIN,
        V_MAXTRAIN: int | Quantity | str, M_LOADINGGAUGE: _M_LOADINGGAUGE,
        M_AXLELOADCAT: _M_AXLELOADCAT, M_AIRTIGHT: _M_AIRTIGHT, N_AXLE: _N_AXLE,
        tractions: Iterable[DefaultTrainData.Traction | _Keywords] | None = ...,
    ) -> Self: ...

class SmAuthorisationMessage(_Header):
    """Message 4, track to train: SM authorisation."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    T_TRAIN_request: Final[int]
    Q_SCALE: Final[int]
    D_REF: Final[int]
    V_SM: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, T_TRAIN_request: _T_TRAIN,
        Q_SCALE: int | Quantity | str | None = ..., D_REF: int | Quantity | str,
        V_SM: int | Quantity | str,
    ) -> Self: ...

class SmRefusedMessage(_Header):
    """Message 5, track to train: SM refused."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    T_TRAIN_request: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, T_TRAIN_request: _T_TRAIN,
    ) -> Self: ...

class ConsistLengthAcknowledgementMessage(_Header):
    """Message 7, track to train: Acknowledgement of safe consist length information for SM."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    T_TRAIN_acknowledged: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        T_TRAIN_acknowledged: _T_TRAIN,
    ) -> Self: ...

class SessionAcknowledgementMessage(_Header):
    """Message 38, track to train: Acknowledgement of session establishment."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK) -> Self: ...

class SmRequestMessage(_Header):
    """Message 131, train to track: Request for Supervised Manoeuvre."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class SafeConsistLengthMessage(_Header):
    """Message 133, train to track: Safe consist length information for SM."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class EndOfMissionMessage(_Header):
    """Message 150, train to track: End of mission."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    Q_DESK: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, Q_DESK: _Q_DESK) -> Self: ...
