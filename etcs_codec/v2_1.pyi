"""The headers, packets and messages of system version 2.1."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from etcs_codec import Entry, Packet, Quantity, v1_0, v1_1, v2_0

# With the same keywords and attributes as in an earlier version.
BaliseHeader = v1_0.BaliseHeader
LoopHeader = v1_0.LoopHeader
VirtualBaliseCoverMarker = v2_0.VirtualBaliseCoverMarker
SystemVersionOrder = v1_1.SystemVersionOrder
Linking = v1_0.Linking
VirtualBaliseCoverOrder = v1_1.VirtualBaliseCoverOrder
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
RevocableTsrInhibition = v2_0.RevocableTsrInhibition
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
TrackAheadFree = v1_0.TrackAheadFree
RbcTransitionOrder = v1_0.RbcTransitionOrder
DangerForShunting = v1_0.DangerForShunting
RadioInfillArea = v1_0.RadioInfillArea
EndOfLoopMarker = v1_0.EndOfLoopMarker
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
PositionReport = v2_0.PositionReport
TwoGroupPositionReport = v2_0.TwoGroupPositionReport
TelephoneNumbers = v1_0.TelephoneNumbers
ErrorReport = v2_0.ErrorReport
TrainRunningNumber = v2_0.TrainRunningNumber
Level2Transition = v1_0.Level2Transition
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
SomPositionReportMessage = v1_0.SomPositionReportMessage
TextAcknowledgementMessage = v2_0.TextAcknowledgementMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_A_NVMAXREDADH1: TypeAlias = int | Quantity | str | Literal[
    "no limit with target information", "no limit with time to indication", "no limit",
]
_A_NVMAXREDADH2: TypeAlias = int | Quantity | str | Literal[
    "no limit with target information", "no limit with time to indication", "no limit",
]
_A_NVMAXREDADH3: TypeAlias = int | Quantity | str | Literal[
    "no limit with target information", "no limit with time to indication", "no limit",
]
_D_NVROLL: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_NVSTFF: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_D_VALIDNV: TypeAlias = int | Quantity | str | Literal["now"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "unfitted", "stand by", "trip",
    "post trip", "limited supervision", "reversing", "any mode",
]
_M_NVCONTACT: TypeAlias = int | Literal["train trip", "service brake", "no reaction"]
_M_NVDERUN: TypeAlias = int | Literal["no", "yes"]
_M_VERSION: TypeAlias = int | Literal["1.0", "1.1", "2.0", "2.1", "2.2", "2.3", "3.0"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_Q_CONFTEXTDISPLAY: TypeAlias = int | Literal["ends display", "also required"]
_Q_DANGERPOINT: TypeAlias = int | Literal["no", "yes"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_ENDTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_NVDRIVER_ADHES: TypeAlias = int | Literal["no", "yes"]
_Q_NVEMRRLS: TypeAlias = int | Literal["at standstill", "at permitted speed"]
_Q_NVGUIPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVINHSMICPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVKINT: TypeAlias = int | Literal["no", "yes"]
_Q_NVKVINTSET: TypeAlias = int | Literal["freight", "conventional passenger"]
_Q_NVSBFBPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVSBTSMPERM: TypeAlias = int | Literal["no", "yes"]
_Q_OVERLAP: TypeAlias = int | Literal["no", "yes"]
_Q_SECTIONTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_TEXT: TypeAlias = int | Literal["level crossing not protected", "acknowledgement"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal[
    "not required", "required", "service brake", "emergency brake",
]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TEXTREPORT: TypeAlias = int | Literal["no", "yes"]
_T_EMA: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_ENDTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_NVCONTACT: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_OL: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_SECTIONTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_V_MAIN: TypeAlias = int | Quantity | str | Literal["trip order"]
_V_RELEASEDP: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_V_RELEASEOL: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class NationalValues(_Packet):
    """Packet 3, track to train: National values."""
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
        kv_steps: Final[tuple[NationalValues.KvSet.KvStep, ...]]
        def __new__(
            cls, *, Q_NVKVINTSET: _Q_NVKVINTSET, A_NVP12: int | Quantity | str | None = ...,
            A_NVP23: int | Quantity | str | None = ...,
            kv_steps: Iterable[NationalValues.KvSet.KvStep | _Keywords],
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
    Q_SCALE: Final[int]
    D_VALIDNV: Final[int]
    countries: Final[tuple[int, ...]]
    V_NVSHUNT: Final[int]
    V_NVSTFF: Final[int]
    V_NVONSIGHT: Final[int]
    V_NVLIMSUPERV: Final[int]
    V_NVUNFIT: Final[int]
    V_NVREL: Final[int]
    D_NVROLL: Final[int]
    Q_NVSBTSMPERM: Final[int]
    Q_NVEMRRLS: Final[int]
    Q_NVGUIPERM: Final[int]
    Q_NVSBFBPERM: Final[int]
    Q_NVINHSMICPERM: Final[int]
    V_NVALLOWOVTRP: Final[int]
    V_NVSUPOVTRP: Final[int]
    D_NVOVTRP: Final[int]
    T_NVOVTRP: Final[int]
    D_NVPOTRP: Final[int]
    M_NVCONTACT: Final[int]
    T_NVCONTACT: Final[int]
    M_NVDERUN: Final[int]
    D_NVSTFF: Final[int]
    Q_NVDRIVER_ADHES: Final[int]
    A_NVMAXREDADH1: Final[int]
    A_NVMAXREDADH2: Final[int]
    A_NVMAXREDADH3: Final[int]
    Q_NVLOCACC: Final[int]
    M_NVAVADH: Final[int]
    M_NVEBCL: Final[int]
    Q_NVKINT: Final[int]
    kv_sets: Final[tuple[NationalValues.KvSet, ...] | None]
    kr_steps: Final[tuple[NationalValues.KrStep, ...] | None]
    M_NVKTINT: Final[int | None]
    Q_NVSRBKTRG: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., D_VALIDNV: _D_VALIDNV,
        countries: Iterable[int], V_NVSHUNT: int | Quantity | str, V_NVSTFF: int | Quantity | str,
        V_NVONSIGHT: int | Quantity | str, V_NVLIMSUPERV: int | Quantity | str,
        V_NVUNFIT: int | Quantity | str, V_NVREL: int | Quantity | str, D_NVROLL: _D_NVROLL,
        Q_NVSBTSMPERM: _Q_NVSBTSMPERM, Q_NVEMRRLS: _Q_NVEMRRLS, Q_NVGUIPERM: _Q_NVGUIPERM,
        Q_NVSBFBPERM: _Q_NVSBFBPERM, Q_NVINHSMICPERM: _Q_NVINHSMICPERM,
        V_NVALLOWOVTRP: int | Quantity | str, V_NVSUPOVTRP: int | Quantity | str,
        D_NVOVTRP: int | Quantity | str, T_NVOVTRP: int | Quantity | str,
        D_NVPOTRP: int | Quantity | str, M_NVCONTACT: _M_NVCONTACT, T_NVCONTACT: _T_NVCONTACT,
        M_NVDERUN: _M_NVDERUN, D_NVSTFF: _D_NVSTFF, Q_NVDRIVER_ADHES: _Q_NVDRIVER_ADHES,
        A_NVMAXREDADH1: _A_NVMAXREDADH1, A_NVMAXREDADH2: _A_NVMAXREDADH2,
        A_NVMAXREDADH3: _A_NVMAXREDADH3, Q_NVLOCACC: int | Quantity | str,
        M_NVAVADH: int | Quantity | str, M_NVEBCL: int | Quantity | str,
        Q_NVKINT: _Q_NVKINT | None = ...,
        kv_sets: Iterable[NationalValues.KvSet | _Keywords] | None = ...,
        kr_steps: Iterable[NationalValues.KrStep | _Keywords] | None = ...,
        M_NVKTINT: int | Quantity | str | None = ...,
    ) -> Self: ...

class Level1MovementAuthority(_Packet):
    """Packet 12, track to train: Level 1 movement authority."""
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
    V_MAIN: Final[int]
    V_EMA: Final[int]
    T_EMA: Final[int]
    sections: Final[tuple[Level1MovementAuthority.Section, ...]]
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
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., V_MAIN: _V_MAIN,
        V_EMA: int | Quantity | str, T_EMA: _T_EMA,
        sections: Iterable[Level1MovementAuthority.Section | _Keywords] | None = ...,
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

class Level2MovementAuthority(_Packet):
    """Packet 15, track to train: Level 2/3 movement authority."""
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
    """Packet 76, track to train: Fixed text message."""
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

class SupportedVersions(_Packet):
    """Packet 2, train to track: On-board supported system versions."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    versions: Final[tuple[int, ...]]
    def __new__(cls, *, versions: Iterable[_M_VERSION]) -> Self: ...
