"""The headers, packets and messages of system version 2.0."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from bitstring import Bits

from etcs_codec import Entry, Header, Packet, Quantity, v1_0, v1_1

# With the same keywords and attributes as in an earlier version.
BaliseHeader = v1_0.BaliseHeader
LoopHeader = v1_0.LoopHeader
SystemVersionOrder = v1_1.SystemVersionOrder
Linking = v1_0.Linking
VirtualBaliseCoverOrder = v1_1.VirtualBaliseCoverOrder
Level1MovementAuthority = v1_0.Level1MovementAuthority
Level2MovementAuthority = v1_0.Level2MovementAuthority
Repositioning = v1_0.Repositioning
GradientProfile = v1_0.GradientProfile
LevelTransitionOrder = v1_1.LevelTransitionOrder
SessionManagement = v1_0.SessionManagement
ConditionalLevelTransitionOrder = v1_1.ConditionalLevelTransitionOrder
ShuntingAreaGroups = v1_0.ShuntingAreaGroups
MaRequestParameters = v1_0.MaRequestParameters
PositionReportParameters = v1_0.PositionReportParameters
StaffResponsibleGroups = v1_0.StaffResponsibleGroups
TemporarySpeedRestriction = v1_0.TemporarySpeedRestriction
TsrRevocation = v1_0.TsrRevocation
BigMetalMasses = v1_0.BigMetalMasses
AdhesionFactor = v1_0.AdhesionFactor
GeographicalPosition = v1_0.GeographicalPosition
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
DefaultGradient = v1_0.DefaultGradient
ConsistencyReactionInhibition = v1_1.ConsistencyReactionInhibition
DefaultInformation = v1_0.DefaultInformation
EndOfInformation = v1_0.EndOfInformation
UnknownPacket = v1_0.UnknownPacket
TelephoneNumbers = v1_0.TelephoneNumbers
Level2Transition = v1_0.Level2Transition
TrainExternalData = v1_0.TrainExternalData
UnknownTrainPacket = v1_0.UnknownTrainPacket
SrAuthorisationMessage = v1_0.SrAuthorisationMessage
MovementAuthorityMessage = v1_0.MovementAuthorityMessage
TripExitRecognitionMessage = v1_0.TripExitRecognitionMessage
TrainDataAcknowledgementMessage = v1_0.TrainDataAcknowledgementMessage
ShortenMaRequestMessage = v1_0.ShortenMaRequestMessage
UnconditionalEmergencyStopMessage = v1_0.UnconditionalEmergencyStopMessage
EmergencyStopRevocationMessage = v1_0.EmergencyStopRevocationMessage
GeneralMessage = v1_0.GeneralMessage
ShRefusedMessage = v1_0.ShRefusedMessage
ShAuthorisedMessage = v1_0.ShAuthorisedMessage
SystemVersionMessage = v1_0.SystemVersionMessage
ShiftedMovementAuthorityMessage = v1_0.ShiftedMovementAuthorityMessage
InfillMovementAuthorityMessage = v1_0.InfillMovementAuthorityMessage
RbcSessionInitiationMessage = v1_0.RbcSessionInitiationMessage
TerminationAcknowledgementMessage = v1_0.TerminationAcknowledgementMessage
TrainRejectedMessage = v1_0.TrainRejectedMessage
TrainAcceptedMessage = v1_0.TrainAcceptedMessage
SomPositionConfirmedMessage = v1_0.SomPositionConfirmedMessage
CoordinateSystemAssignmentMessage = v1_0.CoordinateSystemAssignmentMessage
ValidatedTrainDataMessage = v1_0.ValidatedTrainDataMessage
ShuntingRequestMessage = v1_0.ShuntingRequestMessage
PositionReportMessage = v1_0.PositionReportMessage
ShortenMaGrantedMessage = v1_0.ShortenMaGrantedMessage
ShortenMaRejectedMessage = v1_0.ShortenMaRejectedMessage
AcknowledgementMessage = v1_0.AcknowledgementMessage
TrackAheadFreeGrantedMessage = v1_0.TrackAheadFreeGrantedMessage
EndOfMissionMessage = v1_0.EndOfMissionMessage
RadioInfillRequestMessage = v1_0.RadioInfillRequestMessage
NoCompatibleVersionMessage = v1_0.NoCompatibleVersionMessage
SessionInitiationMessage = v1_0.SessionInitiationMessage
SessionTerminationMessage = v1_0.SessionTerminationMessage
SomPositionReportMessage = v1_0.SomPositionReportMessage
SessionEstablishedMessage = v1_0.SessionEstablishedMessage

# What keywords accept.
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_NVROLL: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_NVSTFF: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_SR: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_D_VALIDNV: TypeAlias = int | Quantity | str | Literal["now"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_MAMODE: TypeAlias = int | Quantity | str | Literal["infinite"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_ACK: TypeAlias = int | Literal["not required", "required"]
_M_AIRTIGHT: TypeAlias = int | Literal["not fitted", "fitted"]
_M_AXLELOADCAT: TypeAlias = int | Literal[
    "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5",
]
_M_CURRENT: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_ERROR: TypeAlias = int | Literal[
    "linking inconsistent", "linked group message inconsistent",
    "unlinked group message inconsistent", "radio message inconsistent", "radio sequence error",
    "radio connection error", "safety critical fault", "double linking error",
    "double repositioning error",
]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_LINEGAUGE: TypeAlias = int | str | Collection[Literal["G1", "GA", "GB", "GC"]]
_M_LOADINGGAUGE: TypeAlias = int | Literal["none", "G1", "GA", "GB", "GC"]
_M_MAMODE: TypeAlias = int | Literal["on sight", "shunting", "limited supervision"]
_M_MODE: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "shunting", "unfitted", "sleeping",
    "stand by", "trip", "post trip", "system failure", "isolation", "non leading",
    "limited supervision", "national system", "reversing", "passive shunting",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "unfitted", "stand by", "trip",
    "post trip", "non leading", "limited supervision", "reversing", "any mode",
]
_M_NVCONTACT: TypeAlias = int | Literal["train trip", "service brake", "no reaction"]
_M_NVDERUN: TypeAlias = int | Literal["no", "yes"]
_M_PLATFORM: TypeAlias = int | Literal[
    "200 mm", "300-380 mm", "550 mm", "580 mm", "680 mm", "685 mm", "730 mm", "760 mm", "840 mm",
    "900 mm", "915 mm", "920 mm", "960 mm", "1100 mm",
]
_M_TRACKCOND: TypeAlias = int | Literal[
    "non-stopping area", "tunnel stopping area", "sound horn", "lower pantograph", "radio hole",
    "air tightness", "no regenerative brake", "no eddy current service brake",
    "no magnetic shoe brake", "main switch off", "no eddy current emergency brake",
]
_M_VOLTAGE: TypeAlias = int | Literal[
    "not electrified", "AC 25 kV 50 Hz", "AC 15 kV 16.7 Hz", "DC 3 kV", "DC 1.5 kV", "DC 600/750 V",
]
_NC_DIFF: TypeAlias = int | Literal["freight P", "freight G", "passenger"]
_NC_TRAIN: TypeAlias = int | str | Collection[Literal["freight P", "freight G", "passenger"]]
_NID_BG: TypeAlias = int | Literal["unknown"]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_RADIO: TypeAlias = int | str | Literal["short number"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_N_AXLE: TypeAlias = int | Literal["unknown"]
_Q_CONFTEXTDISPLAY: TypeAlias = int | Literal["ends display", "also required"]
_Q_DIFF: TypeAlias = int | Literal[
    "cant deficiency", "replaces cant deficiency", "keeps cant deficiency",
]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_EMERGENCYSTOP: TypeAlias = int | Literal[
    "accepted with new end", "accepted with same end", "unconditional", "rejected",
]
_Q_FRONT: TypeAlias = int | Literal["rear", "front"]
_Q_GDIR: TypeAlias = int | Literal["downhill", "uphill"]
_Q_LENGTH: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_LSSMA: TypeAlias = int | Literal["off", "on"]
_Q_LXSTATUS: TypeAlias = int | Literal["protected", "not protected"]
_Q_MAMODE: TypeAlias = int | Literal["no", "yes"]
_Q_MARQSTREASON: TypeAlias = int | str | Collection[Literal[
    "start selected", "perturbation location near", "timer expiring", "track description deleted",
    "track ahead free",
]]
_Q_NEWCOUNTRY: TypeAlias = int | Literal["no", "yes"]
_Q_NVDRIVER_ADHES: TypeAlias = int | Literal["no", "yes"]
_Q_NVEMRRLS: TypeAlias = int | Literal["at standstill", "at permitted speed"]
_Q_NVGUIPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVINHSMICPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVKINT: TypeAlias = int | Literal["no", "yes"]
_Q_NVKVINTSET: TypeAlias = int | Literal["freight", "conventional passenger"]
_Q_NVSBFBPERM: TypeAlias = int | Literal["no", "yes"]
_Q_NVSBTSMPERM: TypeAlias = int | Literal["no", "yes"]
_Q_PBDSR: TypeAlias = int | Literal["emergency brake", "service brake"]
_Q_PLATFORM: TypeAlias = int | Literal["left", "right", "both"]
_Q_RIU: TypeAlias = int | Literal["terminate", "establish"]
_Q_STOPLX: TypeAlias = int | Literal["no", "yes"]
_Q_SUITABILITY: TypeAlias = int | Literal["loading gauge", "axle load", "traction system"]
_Q_TEXT: TypeAlias = int | Literal["level crossing not protected", "acknowledgement"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal[
    "not required", "required", "service brake", "emergency brake",
]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TEXTREPORT: TypeAlias = int | Literal["no", "yes"]
_Q_TRACKINIT: TypeAlias = int | Literal["no", "yes"]
_T_NVCONTACT: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_T_TRAIN: TypeAlias = int | Quantity | str | Literal["unknown"]
_V_MAMODE: TypeAlias = int | Quantity | str | Literal["national value"]
_V_STATIC: TypeAlias = int | Quantity | str | Literal["end of profile"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Header(Header):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class VirtualBaliseCoverMarker(_Packet):
    """Packet 0, track to train: Virtual balise cover marker."""
    NID_PACKET: Final[int]
    NID_VBCMK: Final[int]
    def __new__(cls, *, NID_VBCMK: int) -> Self: ...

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
        A_NVMAXREDADH1: int | Quantity | str, A_NVMAXREDADH2: int | Quantity | str,
        A_NVMAXREDADH3: int | Quantity | str, Q_NVLOCACC: int | Quantity | str,
        M_NVAVADH: int | Quantity | str, M_NVEBCL: int | Quantity | str,
        Q_NVKINT: _Q_NVKINT | None = ...,
        kv_sets: Iterable[NationalValues.KvSet | _Keywords] | None = ...,
        kr_steps: Iterable[NationalValues.KrStep | _Keywords] | None = ...,
        M_NVKTINT: int | Quantity | str | None = ...,
    ) -> Self: ...

class StaffResponsibleDistance(_Packet):
    """Packet 13, track to train: Staff Responsible distance information from loop."""
    class Reference(_Entry):
        Q_NEWCOUNTRY: Final[int]
        NID_C: Final[int | None]
        NID_BG: Final[int]
        D_SR: Final[int]
        def __new__(
            cls, *, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ...,
            NID_BG: _NID_BG, D_SR: _D_SR,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_NEWCOUNTRY: Final[int]
    NID_C: Final[int | None]
    NID_BG: Final[int]
    references: Final[tuple[StaffResponsibleDistance.Reference, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ..., NID_BG: _NID_BG,
        references: Iterable[StaffResponsibleDistance.Reference | _Keywords],
    ) -> Self: ...

class StaticSpeedProfile(_Packet):
    """Packet 27, track to train: International static speed profile."""
    class Speed(_Entry):
        class Category(_Entry):
            Q_DIFF: Final[int]
            NC_CDDIFF: Final[int | None]
            NC_DIFF: Final[int | None]
            V_DIFF: Final[int]
            def __new__(
                cls, *, Q_DIFF: _Q_DIFF, NC_CDDIFF: int | Quantity | str | None = ...,
                NC_DIFF: _NC_DIFF | None = ..., V_DIFF: int | Quantity | str,
            ) -> Self: ...
        D_STATIC: Final[int]
        V_STATIC: Final[int]
        Q_FRONT: Final[int]
        categories: Final[tuple[StaticSpeedProfile.Speed.Category, ...]]
        def __new__(
            cls, *, D_STATIC: int | Quantity | str, V_STATIC: _V_STATIC, Q_FRONT: _Q_FRONT,
            categories: Iterable[StaticSpeedProfile.Speed.Category | _Keywords] | None = ...,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    speeds: Final[tuple[StaticSpeedProfile.Speed, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        speeds: Iterable[StaticSpeedProfile.Speed | _Keywords],
    ) -> Self: ...

class TractionChange(_Packet):
    """Packet 39, track to train: Track condition: change of traction system."""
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

class AllowedCurrentChange(_Packet):
    """Packet 40, track to train: Track condition: change of allowed current consumption."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_CURRENT: Final[int]
    M_CURRENT: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_CURRENT: int | Quantity | str, M_CURRENT: _M_CURRENT,
    ) -> Self: ...

class ExternalData(_Packet):
    """Packet 44, track to train: Data for applications outside ETCS."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_XUSER: Final[int]
    NID_NTC: Final[int | None]
    OTHER_DATA: Final[Bits]
    NID_STM: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, NID_XUSER: int, NID_NTC: int | None = ...,
        OTHER_DATA: Bits | bytes | str | None = ...,
    ) -> Self: ...

class RadioNetworkRegistration(_Packet):
    """Packet 45, track to train: Radio network registration."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_MN: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_MN: int | str) -> Self: ...

class AxleLoadSpeedProfile(_Packet):
    """Packet 51, track to train: Axle load speed profile."""
    class Restriction(_Entry):
        class Load(_Entry):
            M_AXLELOADCAT: Final[int]
            V_AXLELOAD: Final[int]
            def __new__(
                cls, *, M_AXLELOADCAT: _M_AXLELOADCAT, V_AXLELOAD: int | Quantity | str,
            ) -> Self: ...
        D_AXLELOAD: Final[int]
        L_AXLELOAD: Final[int]
        Q_FRONT: Final[int]
        loads: Final[tuple[AxleLoadSpeedProfile.Restriction.Load, ...]]
        def __new__(
            cls, *, D_AXLELOAD: int | Quantity | str, L_AXLELOAD: int | Quantity | str,
            Q_FRONT: _Q_FRONT,
            loads: Iterable[AxleLoadSpeedProfile.Restriction.Load | _Keywords] | None = ...,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    restrictions: Final[tuple[AxleLoadSpeedProfile.Restriction, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        restrictions: Iterable[AxleLoadSpeedProfile.Restriction | _Keywords] | None = ...,
    ) -> Self: ...

class PermittedBrakingDistance(_Packet):
    """Packet 52, track to train: Permitted braking distance information."""
    class Restriction(_Entry):
        D_PBD: Final[int]
        Q_GDIR: Final[int]
        G_PBDSR: Final[int]
        Q_PBDSR: Final[int]
        D_PBDSR: Final[int]
        L_PBDSR: Final[int]
        def __new__(
            cls, *, D_PBD: int | Quantity | str, Q_GDIR: _Q_GDIR, G_PBDSR: int | Quantity | str,
            Q_PBDSR: _Q_PBDSR, D_PBDSR: int | Quantity | str, L_PBDSR: int | Quantity | str,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    restrictions: Final[tuple[PermittedBrakingDistance.Restriction, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        restrictions: Iterable[PermittedBrakingDistance.Restriction | _Keywords] | None = ...,
    ) -> Self: ...

class RevocableTsrInhibition(_Packet):
    """Packet 64, track to train: Inhibition of revocable TSRs from balises in level 2/3."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

class TrackCondition(_Packet):
    """Packet 68, track to train: Track condition."""
    class Condition(_Entry):
        D_TRACKCOND: Final[int]
        L_TRACKCOND: Final[int]
        M_TRACKCOND: Final[int]
        def __new__(
            cls, *, D_TRACKCOND: int | Quantity | str, L_TRACKCOND: int | Quantity | str,
            M_TRACKCOND: _M_TRACKCOND,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    conditions: Final[tuple[TrackCondition.Condition, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        conditions: Iterable[TrackCondition.Condition | _Keywords] | None = ...,
    ) -> Self: ...

class StationPlatforms(_Packet):
    """Packet 69, track to train: Track condition: station platforms."""
    class Platform(_Entry):
        D_TRACKCOND: Final[int]
        L_TRACKCOND: Final[int]
        M_PLATFORM: Final[int]
        Q_PLATFORM: Final[int]
        def __new__(
            cls, *, D_TRACKCOND: int | Quantity | str, L_TRACKCOND: int | Quantity | str,
            M_PLATFORM: _M_PLATFORM, Q_PLATFORM: _Q_PLATFORM,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_TRACKINIT: Final[int]
    D_TRACKINIT: Final[int | None]
    platforms: Final[tuple[StationPlatforms.Platform, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        platforms: Iterable[StationPlatforms.Platform | _Keywords] | None = ...,
    ) -> Self: ...

class RouteSuitability(_Packet):
    """Packet 70, track to train: Route suitability data."""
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
    requirements: Final[tuple[RouteSuitability.Requirement, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ..., D_TRACKINIT: int | Quantity | str | None = ...,
        requirements: Iterable[RouteSuitability.Requirement | _Keywords] | None = ...,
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

class ModeProfile(_Packet):
    """Packet 80, track to train: Mode profile."""
    class Profile(_Entry):
        D_MAMODE: Final[int]
        M_MAMODE: Final[int]
        V_MAMODE: Final[int]
        L_MAMODE: Final[int]
        L_ACKMAMODE: Final[int]
        Q_MAMODE: Final[int]
        def __new__(
            cls, *, D_MAMODE: int | Quantity | str, M_MAMODE: _M_MAMODE, V_MAMODE: _V_MAMODE,
            L_MAMODE: _L_MAMODE, L_ACKMAMODE: int | Quantity | str, Q_MAMODE: _Q_MAMODE,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    profiles: Final[tuple[ModeProfile.Profile, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        profiles: Iterable[ModeProfile.Profile | _Keywords],
    ) -> Self: ...

class LevelCrossing(_Packet):
    """Packet 88, track to train: Level crossing information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    NID_LX: Final[int]
    D_LX: Final[int]
    L_LX: Final[int]
    Q_LXSTATUS: Final[int]
    V_LX: Final[int | None]
    Q_STOPLX: Final[int | None]
    L_STOPLX: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., NID_LX: int,
        D_LX: int | Quantity | str, L_LX: int | Quantity | str, Q_LXSTATUS: _Q_LXSTATUS,
        V_LX: int | Quantity | str | None = ..., Q_STOPLX: _Q_STOPLX | None = ...,
        L_STOPLX: int | Quantity | str | None = ...,
    ) -> Self: ...

class TrainRunningNumberFromRbc(_Packet):
    """Packet 140, track to train: Train running number from RBC."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_OPERATIONAL: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_OPERATIONAL: int | str) -> Self: ...

class RiuSessionManagement(_Packet):
    """Packet 143, track to train: Session management with neighbouring radio infill unit."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_RIU: Final[int]
    NID_C: Final[int]
    NID_RIU: Final[int]
    NID_RADIO: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_RIU: _Q_RIU, NID_C: int, NID_RIU: int, NID_RADIO: _NID_RADIO,
    ) -> Self: ...

class LssmaDisplayOrder(_Packet):
    """Packet 180, track to train: LSSMA display toggle order."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_LSSMA: Final[int]
    T_LSSMA: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_LSSMA: _Q_LSSMA, T_LSSMA: int | Quantity | str | None = ...,
    ) -> Self: ...

class LimitedSupervisionMarker(_Packet):
    """Packet 181, track to train: Generic LS function marker."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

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

class ErrorReport(_Packet):
    """Packet 4, train to track: Error reporting."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    M_ERROR: Final[int]
    def __new__(cls, *, M_ERROR: _M_ERROR) -> Self: ...

class TrainRunningNumber(_Packet):
    """Packet 5, train to track: Train running number."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NID_OPERATIONAL: Final[int]
    def __new__(cls, *, NID_OPERATIONAL: int | str) -> Self: ...

class ValidatedTrainData(_Packet):
    """Packet 11, train to track: Validated train data."""
    class Traction(_Entry):
        M_VOLTAGE: Final[int]
        NID_CTRACTION: Final[int | None]
        def __new__(cls, *, M_VOLTAGE: _M_VOLTAGE, NID_CTRACTION: int | None = ...) -> Self: ...
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NC_CDTRAIN: Final[int]
    NC_TRAIN: Final[int]
    L_TRAIN: Final[int]
    V_MAXTRAIN: Final[int]
    M_LOADINGGAUGE: Final[int]
    M_AXLELOADCAT: Final[int]
    M_AIRTIGHT: Final[int]
    N_AXLE: Final[int]
    tractions: Final[tuple[ValidatedTrainData.Traction, ...]]
    national_systems: Final[tuple[int, ...]]
    def __new__(
        cls, *, NC_CDTRAIN: int | Quantity | str, NC_TRAIN: _NC_TRAIN,
        L_TRAIN: int | Quantity | str, V_MAXTRAIN: int | Quantity | str,
        M_LOADINGGAUGE: _M_LOADINGGAUGE, M_AXLELOADCAT: _M_AXLELOADCAT, M_AIRTIGHT: _M_AIRTIGHT,
        N_AXLE: _N_AXLE, tractions: Iterable[ValidatedTrainData.Traction | _Keywords] | None = ...,
        national_systems: Iterable[int] | None = ...,
    ) -> Self: ...

class ConditionalEmergencyStopMessage(_Header):
    """Message 15, track to train: Conditional emergency stop."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    NID_EM: Final[int]
    Q_SCALE: Final[int]
    D_REF: Final[int]
    Q_DIR: Final[int]
    D_EMERGENCYSTOP: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, NID_EM: int,
        Q_SCALE: int | Quantity | str | None = ..., D_REF: int | Quantity | str, Q_DIR: _Q_DIR,
        D_EMERGENCYSTOP: int | Quantity | str,
    ) -> Self: ...

class TrackAheadFreeRequestMessage(_Header):
    """Message 34, track to train: Track ahead free request."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    Q_SCALE: Final[int]
    D_REF: Final[int]
    Q_DIR: Final[int]
    D_TAFDISPLAY: Final[int]
    L_TAFDISPLAY: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        Q_SCALE: int | Quantity | str | None = ..., D_REF: int | Quantity | str, Q_DIR: _Q_DIR,
        D_TAFDISPLAY: int | Quantity | str, L_TAFDISPLAY: int | Quantity | str,
    ) -> Self: ...

class MaRequestMessage(_Header):
    """Message 132, train to track: MA request."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    Q_MARQSTREASON: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, Q_MARQSTREASON: _Q_MARQSTREASON,
    ) -> Self: ...

class EmergencyStopAcknowledgementMessage(_Header):
    """Message 147, train to track: Acknowledgement of emergency stop."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    NID_EM: Final[int]
    Q_EMERGENCYSTOP: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, NID_EM: int, Q_EMERGENCYSTOP: _Q_EMERGENCYSTOP,
    ) -> Self: ...

class TextAcknowledgementMessage(_Header):
    """Message 158, train to track: Text message acknowledged by driver."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    NID_TEXTMESSAGE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, NID_TEXTMESSAGE: int) -> Self: ...
