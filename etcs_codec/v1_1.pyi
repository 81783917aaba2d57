"""The headers, packets and messages of system version 1.1."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from etcs_codec import Entry, Packet, Quantity, v1_0

# With the same keywords and attributes as in an earlier version.
BaliseHeader = v1_0.BaliseHeader
LoopHeader = v1_0.LoopHeader
NationalValues = v1_0.NationalValues
Linking = v1_0.Linking
Level1MovementAuthority = v1_0.Level1MovementAuthority
Level2MovementAuthority = v1_0.Level2MovementAuthority
Repositioning = v1_0.Repositioning
GradientProfile = v1_0.GradientProfile
StaticSpeedProfile = v1_0.StaticSpeedProfile
TractionChange = v1_0.TractionChange
SessionManagement = v1_0.SessionManagement
ExternalData = v1_0.ExternalData
RadioNetworkRegistration = v1_0.RadioNetworkRegistration
ShuntingAreaGroups = v1_0.ShuntingAreaGroups
AxleLoadSpeedProfile = v1_0.AxleLoadSpeedProfile
MaRequestParameters = v1_0.MaRequestParameters
PositionReportParameters = v1_0.PositionReportParameters
StaffResponsibleGroups = v1_0.StaffResponsibleGroups
TemporarySpeedRestriction = v1_0.TemporarySpeedRestriction
TsrRevocation = v1_0.TsrRevocation
BigMetalMasses = v1_0.BigMetalMasses
TrackCondition = v1_0.TrackCondition
RouteSuitability = v1_0.RouteSuitability
AdhesionFactor = v1_0.AdhesionFactor
GeographicalPosition = v1_0.GeographicalPosition
ModeProfile = v1_0.ModeProfile
TrackAheadFree = v1_0.TrackAheadFree
RbcTransitionOrder = v1_0.RbcTransitionOrder
DangerForShunting = v1_0.DangerForShunting
RadioInfillArea = v1_0.RadioInfillArea
EndOfLoopMarker = v1_0.EndOfLoopMarker
InfillLocationReference = v1_0.InfillLocationReference
StopIfInStaffResponsible = v1_0.StopIfInStaffResponsible
ReversingArea = v1_0.ReversingArea
ReversingSupervision = v1_0.ReversingSupervision
TrainRunningNumberFromRbc = v1_0.TrainRunningNumberFromRbc
DefaultGradient = v1_0.DefaultGradient
DefaultInformation = v1_0.DefaultInformation
EndOfInformation = v1_0.EndOfInformation
UnknownPacket = v1_0.UnknownPacket
TelephoneNumbers = v1_0.TelephoneNumbers
ErrorReport = v1_0.ErrorReport
Level2Transition = v1_0.Level2Transition
ValidatedTrainData = v1_0.ValidatedTrainData
TrainExternalData = v1_0.TrainExternalData
UnknownTrainPacket = v1_0.UnknownTrainPacket
SrAuthorisationMessage = v1_0.SrAuthorisationMessage
MovementAuthorityMessage = v1_0.MovementAuthorityMessage
TripExitRecognitionMessage = v1_0.TripExitRecognitionMessage
TrainDataAcknowledgementMessage = v1_0.TrainDataAcknowledgementMessage
ShortenMaRequestMessage = v1_0.ShortenMaRequestMessage
ConditionalEmergencyStopMessage = v1_0.ConditionalEmergencyStopMessage
UnconditionalEmergencyStopMessage = v1_0.UnconditionalEmergencyStopMessage
EmergencyStopRevocationMessage = v1_0.EmergencyStopRevocationMessage
GeneralMessage = v1_0.GeneralMessage
ShRefusedMessage = v1_0.ShRefusedMessage
ShAuthorisedMessage = v1_0.ShAuthorisedMessage
SystemVersionMessage = v1_0.SystemVersionMessage
ShiftedMovementAuthorityMessage = v1_0.ShiftedMovementAuthorityMessage
TrackAheadFreeRequestMessage = v1_0.TrackAheadFreeRequestMessage
InfillMovementAuthorityMessage = v1_0.InfillMovementAuthorityMessage
RbcSessionInitiationMessage = v1_0.RbcSessionInitiationMessage
TerminationAcknowledgementMessage = v1_0.TerminationAcknowledgementMessage
TrainRejectedMessage = v1_0.TrainRejectedMessage
TrainAcceptedMessage = v1_0.TrainAcceptedMessage
SomPositionConfirmedMessage = v1_0.SomPositionConfirmedMessage
CoordinateSystemAssignmentMessage = v1_0.CoordinateSystemAssignmentMessage
ValidatedTrainDataMessage = v1_0.ValidatedTrainDataMessage
ShuntingRequestMessage = v1_0.ShuntingRequestMessage
MaRequestMessage = v1_0.MaRequestMessage
PositionReportMessage = v1_0.PositionReportMessage
ShortenMaGrantedMessage = v1_0.ShortenMaGrantedMessage
ShortenMaRejectedMessage = v1_0.ShortenMaRejectedMessage
AcknowledgementMessage = v1_0.AcknowledgementMessage
EmergencyStopAcknowledgementMessage = v1_0.EmergencyStopAcknowledgementMessage
TrackAheadFreeGrantedMessage = v1_0.TrackAheadFreeGrantedMessage
EndOfMissionMessage = v1_0.EndOfMissionMessage
RadioInfillRequestMessage = v1_0.RadioInfillRequestMessage
NoCompatibleVersionMessage = v1_0.NoCompatibleVersionMessage
SessionInitiationMessage = v1_0.SessionInitiationMessage
SessionTerminationMessage = v1_0.SessionTerminationMessage
SomPositionReportMessage = v1_0.SomPositionReportMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_D_LEVELTR: TypeAlias = int | Quantity | str | Literal["now"]
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_AXLELOADCAT: TypeAlias = int | Literal[
    "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5",
]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_LEVELTR: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LINEGAUGE: TypeAlias = int | str | Collection[Literal["G1", "GA", "GB", "GC"]]
_M_MODE: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "shunting", "unfitted", "sleeping",
    "stand by", "trip", "post trip", "system failure", "isolation", "non leading",
    "national system or limited supervision", "national system", "reversing",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "unfitted", "stand by", "trip",
    "post trip", "non leading", "reversing", "any mode",
]
_M_TRACKCONDBC: TypeAlias = int | Literal[
    "non-stopping area", "tunnel stopping area", "sound horn", "lower pantograph", "radio hole",
    "air tightness", "no regenerative brake", "no eddy current service brake",
    "no magnetic shoe brake", "main switch off", "no eddy current emergency brake",
]
_M_VERSION: TypeAlias = int | Literal["1.0", "1.1", "2.0", "2.1", "2.2", "2.3", "3.0"]
_M_VOLTAGE: TypeAlias = int | Literal[
    "not electrified", "AC 25 kV 50 Hz", "AC 15 kV 16.7 Hz", "DC 3 kV", "DC 1.5 kV", "DC 600/750 V",
]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_LENGTH: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_NVGUIPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVINHSMICPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVKINT: TypeAlias = int | Literal["no", "yes"]
_Q_NVKVINTSET: TypeAlias = int | Literal["freight", "conventional passenger"]
_Q_NVSBFBPERM: TypeAlias = int | Literal["no", "yes"]
_Q_SUITABILITY: TypeAlias = int | Literal["loading gauge", "axle load", "traction system"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal["not required", "required", "service brake"]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TRACKINIT: TypeAlias = int | Literal["no", "yes"]
_Q_VBCO: TypeAlias = int | Literal["remove", "set"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class SystemVersionOrder(_Packet):
    """Packet 2, track to train: System version order."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    M_VERSION: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, M_VERSION: _M_VERSION) -> Self: ...

class VirtualBaliseCoverOrder(_Packet):
    """Packet 6, track to train: Virtual balise cover order."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_VBCO: Final[int]
    NID_VBCMK: Final[int]
    NID_C: Final[int]
    T_VBC: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_VBCO: _Q_VBCO, NID_VBCMK: int, NID_C: int,
        T_VBC: int | Quantity | str | None = ...,
    ) -> Self: ...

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

class PlainText(_Packet):
    """Packet 72, track to train: Plain text message."""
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
    X_TEXT: Final[str]
    NID_STM: Final[int | None]
    NID_STM_end: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TEXTCLASS: _Q_TEXTCLASS, Q_TEXTDISPLAY: _Q_TEXTDISPLAY, D_TEXTDISPLAY: _D_TEXTDISPLAY,
        M_MODETEXTDISPLAY: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY: _M_LEVELTEXTDISPLAY,
        NID_NTC: int | None = ..., L_TEXTDISPLAY: _L_TEXTDISPLAY, T_TEXTDISPLAY: _T_TEXTDISPLAY,
        M_MODETEXTDISPLAY_end: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY_end: _M_LEVELTEXTDISPLAY,
        NID_NTC_end: int | None = ..., Q_TEXTCONFIRM: _Q_TEXTCONFIRM, X_TEXT: str | None = ...,
    ) -> Self: ...

class StopShuntingOnDeskOpening(_Packet):
    """Packet 135, track to train: Stop shunting on desk opening."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

class ConsistencyReactionInhibition(_Packet):
    """Packet 145, track to train: Inhibition of balise group message consistency reaction."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

class VirtualBaliseCoverMarker(_Packet):
    """Packet 200, track to train: Virtual balise cover marker."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_VBCMK: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_VBCMK: int) -> Self: ...

class BrakingNationalValues(_Packet):
    """Packet 203, track to train: National values for braking curves."""
    class KvSet(_Entry):
        class KvStep(_Entry):
            V_NVKVINT: Final[int]
            M_NVKVINT: Final[int]
            M_NVKVINT_high: Final[int | None]
            def __new__(
                cls, *, V_NVKVINT: int | Quantity | str, M_NVKVINT: int | Quantity | str,
                M_NVKVINT_high: int | Quantity | str | None = ...,
            ) -> Self: ...
        Q_NVKVINTSET: Final[int]
        A_NVP12: Final[int | None]
        A_NVP23: Final[int | None]
        kv_steps: Final[tuple[BrakingNationalValues.KvSet.KvStep, ...]]
        def __new__(
            cls, *, Q_NVKVINTSET: _Q_NVKVINTSET, A_NVP12: int | Quantity | str | None = ...,
            A_NVP23: int | Quantity | str | None = ...,
            kv_steps: Iterable[BrakingNationalValues.KvSet.KvStep | _Keywords],
        ) -> Self: ...
    class KrStep(_Entry):
        L_NVKRINT: Final[int]
        M_NVKRINT: Final[int]
        def __new__(
            cls, *, L_NVKRINT: int | Quantity | str, M_NVKRINT: int | Quantity | str,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_NVGUIPERM: Final[int]
    Q_NVSBFBPERM: Final[int]
    Q_NVINHSMICPERM: Final[int]
    A_NVMAXREDADH1: Final[int]
    A_NVMAXREDADH2: Final[int]
    A_NVMAXREDADH3: Final[int]
    M_NVAVADH: Final[int]
    M_NVEBCL: Final[int]
    Q_NVKINT: Final[int]
    kv_sets: Final[tuple[BrakingNationalValues.KvSet, ...] | None]
    kr_steps: Final[tuple[BrakingNationalValues.KrStep, ...] | None]
    M_NVKTINT: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_NVGUIPERM: _Q_NVGUIPERM, Q_NVSBFBPERM: _Q_NVSBFBPERM,
        Q_NVINHSMICPERM: _Q_NVINHSMICPERM, A_NVMAXREDADH1: int | Quantity | str,
        A_NVMAXREDADH2: int | Quantity | str, A_NVMAXREDADH3: int | Quantity | str,
        M_NVAVADH: int | Quantity | str, M_NVEBCL: int | Quantity | str,
        Q_NVKINT: _Q_NVKINT | None = ...,
        kv_sets: Iterable[BrakingNationalValues.KvSet | _Keywords] | None = ...,
        kr_steps: Iterable[BrakingNationalValues.KrStep | _Keywords] | None = ...,
        M_NVKTINT: int | Quantity | str | None = ...,
    ) -> Self: ...

class ExtendedTrackCondition(_Packet):
    """Packet 206, track to train: Track condition."""
    class Condition(_Entry):
        D_TRACKCOND: Final[int]
        L_TRACKCOND: Final[int]
        M_TRACKCONDBC: Final[int]
        def __new__(
            cls, *, D_TRACKCOND: int | Quantity | str, L_TRACKCOND: int | Quantity | str,
            M_TRACKCONDBC: _M_TRACKCONDBC,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    conditions: Final[tuple[ExtendedTrackCondition.Condition, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        conditions: Iterable[ExtendedTrackCondition.Condition | _Keywords] | None = ...,
    ) -> Self: ...

class ExtendedRouteSuitability(_Packet):
    """Packet 207, track to train: Route suitability data."""
    class Requirement(_Entry):
        D_SUITABILITY: Final[int]
        Q_SUITABILITY: Final[int]
        M_LINEGAUGE: Final[int | None]
        M_AXLELOADCAT: Final[int | None]
        M_VOLTAGE: Final[int | None]
        NID_CTRACTION: Final[int | None]
        def __new__(
            cls, *, D_SUITABILITY: int | Quantity | str, Q_SUITABILITY: _Q_SUITABILITY,
            M_LINEGAUGE: _M_LINEGAUGE | None = ..., M_AXLELOADCAT: _M_AXLELOADCAT | None = ...,
            M_VOLTAGE: _M_VOLTAGE | None = ..., NID_CTRACTION: int | None = ...,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    requirements: Final[tuple[ExtendedRouteSuitability.Requirement, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        requirements: Iterable[ExtendedRouteSuitability.Requirement | _Keywords] | None = ...,
    ) -> Self: ...

class ExtendedTractionChange(_Packet):
    """Packet 239, track to train: Track condition: change of traction system."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_TRACTION: Final[int]
    M_VOLTAGE: Final[int]
    NID_CTRACTION: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_TRACTION: int | Quantity | str, M_VOLTAGE: _M_VOLTAGE, NID_CTRACTION: int | None = ...,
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
    Q_LENGTH: Final[int]
    L_TRAININT: Final[int | None]
    V_TRAIN: Final[int]
    Q_DIRTRAIN: Final[int]
    M_MODE: Final[int]
    M_LEVEL: Final[int]
    NID_NTC: Final[int | None]
    Q_INTEGRITY: Final[int]
    NID_STM: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG, D_LRBG: _D_LRBG,
        Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG, L_DOUBTOVER: _L_DOUBTOVER,
        L_DOUBTUNDER: _L_DOUBTUNDER, Q_LENGTH: _Q_LENGTH,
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
    Q_LENGTH: Final[int]
    L_TRAININT: Final[int | None]
    V_TRAIN: Final[int]
    Q_DIRTRAIN: Final[int]
    M_MODE: Final[int]
    M_LEVEL: Final[int]
    NID_NTC: Final[int | None]
    Q_INTEGRITY: Final[int]
    NID_STM: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG,
        NID_PRVLRBG: _NID_PRVLRBG, D_LRBG: _D_LRBG, Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG,
        L_DOUBTOVER: _L_DOUBTOVER, L_DOUBTUNDER: _L_DOUBTUNDER, Q_LENGTH: _Q_LENGTH,
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: int | Quantity | str,
        Q_DIRTRAIN: _Q_DIRTRAIN, M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_NTC: int | None = ...,
    ) -> Self: ...
