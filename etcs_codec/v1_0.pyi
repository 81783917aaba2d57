"""The headers, packets and messages of system version 1.0."""

# Made from packets/ by `python tools/generate.py`; do not edit.
# fmt: off

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Final, Literal, Self, TypeAlias

from bitstring import Bits

from etcs_codec import Entry, Header, Packet, Quantity

# What keywords accept.
_D_CYCLOC: TypeAlias = int | Quantity | str | Literal["no cyclic reports"]
_D_LEVELTR: TypeAlias = int | Quantity | str | Literal["now"]
_D_LOOP: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_LRBG: TypeAlias = int | Quantity | str | Literal["unknown"]
_D_NVROLL: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_NVSTFF: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_REVERSE: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_SR: TypeAlias = int | Quantity | str | Literal["infinite"]
_D_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["any location"]
_G_A: TypeAlias = int | Quantity | str | Literal["end of profile"]
_L_DOUBTOVER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_DOUBTUNDER: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_LOOP: TypeAlias = int | Quantity | str | Literal["unknown"]
_L_MAMODE: TypeAlias = int | Quantity | str | Literal["infinite"]
_L_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_M_ACK: TypeAlias = int | Literal["not required", "required"]
_M_ADHESION: TypeAlias = int | Literal["slippery", "not slippery"]
_M_AIRTIGHT: TypeAlias = int | Literal["not fitted", "fitted"]
_M_AXLELOAD: TypeAlias = int | Quantity | str | Literal["above 40 t"]
_M_DUP: TypeAlias = int | Literal["no duplicate", "duplicate of next", "duplicate of previous"]
_M_ERROR: TypeAlias = int | Literal[
    "linking inconsistent", "linked group message inconsistent",
    "unlinked group message inconsistent", "radio message inconsistent", "radio sequence error",
    "radio connection error", "non-critical fault", "safety critical fault",
]
_M_LEVEL: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LEVELTEXTDISPLAY: TypeAlias = int | Literal[
    "level 0", "level NTC", "level 1", "level 2", "level 3", "any level",
]
_M_LEVELTR: TypeAlias = int | Literal["level 0", "level NTC", "level 1", "level 2", "level 3"]
_M_LOADINGGAUGE: TypeAlias = int | Literal["none"]
_M_LOC: TypeAlias = int | Literal["now", "at every group", "not at groups"]
_M_MAMODE: TypeAlias = int | Literal["on sight", "shunting"]
_M_MCOUNT: TypeAlias = int | Literal["fits none", "fits all"]
_M_MODE: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "shunting", "unfitted", "sleeping",
    "stand by", "trip", "post trip", "system failure", "isolation", "non leading",
    "national system or limited supervision", "national system", "reversing",
]
_M_MODETEXTDISPLAY: TypeAlias = int | Literal[
    "full supervision", "on sight", "staff responsible", "unfitted", "stand by", "trip",
    "post trip", "non leading", "reversing", "any mode",
]
_M_NVCONTACT: TypeAlias = int | Literal["train trip", "service brake", "no reaction"]
_M_NVDERUN: TypeAlias = int | Literal["no", "yes"]
_M_POSITION: TypeAlias = int | Quantity | str | Literal["end of positions"]
_M_TRACKCOND: TypeAlias = int | Literal[
    "non-stopping tunnel", "non-stopping bridge", "non-stopping area", "lower pantograph",
    "radio hole", "air tightness", "no regenerative brake", "no eddy current service brake",
    "no magnetic shoe brake", "main switch off",
]
_M_TRACTION: TypeAlias = int | Literal[
    "not electrified", "Italy DC 3 kV", "France AC 25 kV conventional",
    "France AC 25 kV high speed", "France DC 1.5 kV", "Netherlands DC 1.5 kV",
    "Netherlands AC 25 kV conventional", "Netherlands AC 25 kV high speed",
    "Germany AC 15 kV 600 A", "Germany AC 15 kV 780 A", "Germany AC 15 kV 900 A",
    "Germany AC 15 kV 1500 A", "Italy AC 25 kV", "Spain AC 25 kV 1600 mm", "Spain DC 3 kV 220 km/h",
    "Spain DC 3 kV 160 km/h", "Spain AC 25 kV 1600/1950 mm", "Switzerland AC 15 kV 1320/1450 mm",
    "Switzerland AC 15 kV 1450/1600 mm", "Switzerland AC 15 kV 1950 mm",
    "Switzerland AC 15 kV 1320/1450/1600 mm", "Switzerland AC 15 kV 1450/1600/1950 mm",
    "Switzerland AC 15 kV 1320/1450/1600/1950 mm",
]
_M_VERSION: TypeAlias = int | Literal["1.0", "1.1", "2.0", "2.1", "2.2", "2.3", "3.0"]
_NC_DIFF: TypeAlias = int | Literal[
    "cant deficiency 275 mm", "cant deficiency 80 mm", "cant deficiency 100 mm",
    "cant deficiency 130 mm", "cant deficiency 150 mm", "cant deficiency 165 mm",
    "cant deficiency 180 mm", "cant deficiency 225 mm", "cant deficiency 300 mm", "freight P",
    "freight G", "passenger", "cant deficiency 245 mm", "cant deficiency 210 mm",
]
_NC_TRAIN: TypeAlias = int | str | Collection[Literal[
    "cant deficiency 275 mm", "cant deficiency 80 mm", "cant deficiency 100 mm",
    "cant deficiency 130 mm", "cant deficiency 150 mm", "cant deficiency 165 mm",
    "cant deficiency 180 mm", "cant deficiency 225 mm", "cant deficiency 300 mm", "freight P",
    "freight G", "passenger", "cant deficiency 245 mm", "cant deficiency 210 mm",
]]
_NID_BG: TypeAlias = int | Literal["unknown"]
_NID_LRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_MN: TypeAlias = int | str | Literal["FRMCS"]
_NID_OPERATIONAL: TypeAlias = int | str | Literal["unknown"]
_NID_PRVLRBG: TypeAlias = int | tuple[int, int] | Literal["unknown"]
_NID_RADIO: TypeAlias = int | str | Literal["short number"]
_NID_RBC: TypeAlias = int | Literal["last known RBC"]
_NID_TSR: TypeAlias = int | Literal["non-revocable"]
_N_PIG: TypeAlias = int | Literal["1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th"]
_N_TOTAL: TypeAlias = int | Literal[
    "1 balise", "2 balises", "3 balises", "4 balises", "5 balises", "6 balises", "7 balises",
    "8 balises",
]
_Q_ASPECT: TypeAlias = int | Literal["stop", "go"]
_Q_DANGERPOINT: TypeAlias = int | Literal["no", "yes"]
_Q_DIR: TypeAlias = int | Literal["reverse", "nominal", "both"]
_Q_DIRLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DIRTRAIN: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_DLRBG: TypeAlias = int | Literal["reverse", "nominal", "unknown"]
_Q_EMERGENCYSTOP: TypeAlias = int | Literal["accepted", "rejected", "unconditional"]
_Q_ENDTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_FRONT: TypeAlias = int | Literal["rear", "front"]
_Q_GDIR: TypeAlias = int | Literal["downhill", "uphill"]
_Q_INFILL: TypeAlias = int | Literal["enter", "exit"]
_Q_LENGTH: TypeAlias = int | Literal[
    "no information", "confirmed by device", "confirmed by driver", "lost",
]
_Q_LGTLOC: TypeAlias = int | Literal["min safe rear end", "max safe front end"]
_Q_LINK: TypeAlias = int | Literal["unlinked", "linked"]
_Q_LINKORIENTATION: TypeAlias = int | Literal["reverse", "nominal"]
_Q_LINKREACTION: TypeAlias = int | Literal["train trip", "service brake", "no reaction"]
_Q_LOOPDIR: TypeAlias = int | Literal["opposite", "same"]
_Q_MPOSITION: TypeAlias = int | Literal["opposite", "same"]
_Q_NEWCOUNTRY: TypeAlias = int | Literal["no", "yes"]
_Q_NVDRIVER_ADHES: TypeAlias = int | Literal["no", "yes"]
_Q_NVEMRRLS: TypeAlias = int | Literal["at standstill", "at permitted speed"]
_Q_NVSRBKTRG: TypeAlias = int | Literal["no", "yes"]
_Q_ORIENTATION: TypeAlias = int | Literal["reverse", "nominal"]
_Q_OVERLAP: TypeAlias = int | Literal["no", "yes"]
_Q_RBC: TypeAlias = int | Literal["terminate", "establish"]
_Q_RIU: TypeAlias = int | Literal["terminate", "establish"]
_Q_SECTIONTIMER: TypeAlias = int | Literal["no", "yes"]
_Q_SLEEPSESSION: TypeAlias = int | Literal["ignore", "execute"]
_Q_SRSTOP: TypeAlias = int | Literal["stop", "go"]
_Q_SSCODE: TypeAlias = int | Literal["test"]
_Q_STATUS: TypeAlias = int | Literal["invalid", "valid", "unknown"]
_Q_SUITABILITY: TypeAlias = int | Literal["loading gauge", "axle load", "traction system"]
_Q_TEXTCLASS: TypeAlias = int | Literal["auxiliary", "important"]
_Q_TEXTCONFIRM: TypeAlias = int | Literal["not required", "required", "service brake"]
_Q_TEXTDISPLAY: TypeAlias = int | Literal["any", "all"]
_Q_TRACKDEL: TypeAlias = int | Literal["no", "yes"]
_Q_TRACKINIT: TypeAlias = int | Literal["no", "yes"]
_Q_UPDOWN: TypeAlias = int | Literal["train to track", "track to train"]
_T_CYCLOC: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_CYCRQST: TypeAlias = int | Quantity | str | Literal["no repetition"]
_T_ENDTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_LOA: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_MAR: TypeAlias = int | Quantity | str | Literal["no request"]
_T_NVCONTACT: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_OL: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_SECTIONTIMER: TypeAlias = int | Quantity | str | Literal["infinite"]
_T_TEXTDISPLAY: TypeAlias = int | Quantity | str | Literal["unlimited"]
_T_TIMEOUTRQST: TypeAlias = int | Quantity | str | Literal["no request"]
_T_TRAIN: TypeAlias = int | Quantity | str | Literal["unknown"]
_V_MAIN: TypeAlias = int | Quantity | str | Literal["trip order"]
_V_MAMODE: TypeAlias = int | Quantity | str | Literal["national value"]
_V_RELEASEDP: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_V_RELEASEOL: TypeAlias = int | Quantity | str | Literal["calculated on board", "national value"]
_V_STATIC: TypeAlias = int | Quantity | str | Literal["end of profile"]
_Keywords: TypeAlias = Mapping[str, Any]

# Once a record's class is known, a misspelt attribute is an error.
class _Entry(Entry):
    __getattr__: None  # type: ignore[assignment, misc]
class _Header(Header):
    __getattr__: None  # type: ignore[assignment, misc]
class _Packet(Packet):
    __getattr__: None  # type: ignore[assignment, misc]

class BaliseHeader(_Header):
    """Balise telegram."""
    Q_UPDOWN: Final[int]
    M_VERSION: Final[int]
    Q_MEDIA: Final[int]
    N_PIG: Final[int]
    N_TOTAL: Final[int]
    M_DUP: Final[int]
    M_MCOUNT: Final[int]
    NID_C: Final[int]
    NID_BG: Final[int]
    Q_LINK: Final[int]
    def __new__(
        cls, *, Q_UPDOWN: _Q_UPDOWN | None = ..., M_VERSION: _M_VERSION | None = ...,
        N_PIG: _N_PIG | None = ..., N_TOTAL: _N_TOTAL | None = ..., M_DUP: _M_DUP | None = ...,
        M_MCOUNT: _M_MCOUNT | None = ..., NID_C: int, NID_BG: _NID_BG, Q_LINK: _Q_LINK,
    ) -> Self: ...

class LoopHeader(_Header):
    """Loop message."""
    Q_UPDOWN: Final[int]
    M_VERSION: Final[int]
    Q_MEDIA: Final[int]
    NID_C: Final[int]
    NID_LOOP: Final[int]
    def __new__(
        cls, *, Q_UPDOWN: _Q_UPDOWN | None = ..., M_VERSION: _M_VERSION | None = ..., NID_C: int,
        NID_LOOP: int,
    ) -> Self: ...

class NationalValues(_Packet):
    """Packet 3, track to train: National values."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_VALIDNV: Final[int]
    countries: Final[tuple[int, ...]]
    V_NVSHUNT: Final[int]
    V_NVSTFF: Final[int]
    V_NVONSIGHT: Final[int]
    V_NVUNFIT: Final[int]
    V_NVREL: Final[int]
    D_NVROLL: Final[int]
    Q_NVSRBKTRG: Final[int]
    Q_NVEMRRLS: Final[int]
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
    Q_NVSBTSMPERM: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_VALIDNV: int | Quantity | str, countries: Iterable[int] | None = ...,
        V_NVSHUNT: int | Quantity | str, V_NVSTFF: int | Quantity | str,
        V_NVONSIGHT: int | Quantity | str, V_NVUNFIT: int | Quantity | str,
        V_NVREL: int | Quantity | str, D_NVROLL: _D_NVROLL, Q_NVSRBKTRG: _Q_NVSRBKTRG,
        Q_NVEMRRLS: _Q_NVEMRRLS, V_NVALLOWOVTRP: int | Quantity | str,
        V_NVSUPOVTRP: int | Quantity | str, D_NVOVTRP: int | Quantity | str,
        T_NVOVTRP: int | Quantity | str, D_NVPOTRP: int | Quantity | str, M_NVCONTACT: _M_NVCONTACT,
        T_NVCONTACT: _T_NVCONTACT, M_NVDERUN: _M_NVDERUN, D_NVSTFF: _D_NVSTFF,
        Q_NVDRIVER_ADHES: _Q_NVDRIVER_ADHES,
    ) -> Self: ...

class Linking(_Packet):
    """Packet 5, track to train: Linking."""
    class Link(_Entry):
        D_LINK: Final[int]
        Q_NEWCOUNTRY: Final[int]
        NID_C: Final[int | None]
        NID_BG: Final[int]
        Q_LINKORIENTATION: Final[int]
        Q_LINKREACTION: Final[int]
        Q_LOCACC: Final[int]
        def __new__(
            cls, *, D_LINK: int | Quantity | str, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ...,
            NID_C: int | None = ..., NID_BG: _NID_BG, Q_LINKORIENTATION: _Q_LINKORIENTATION,
            Q_LINKREACTION: _Q_LINKREACTION, Q_LOCACC: int | Quantity | str,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    links: Final[tuple[Linking.Link, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        links: Iterable[Linking.Link | _Keywords],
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
    V_LOA: Final[int]
    T_LOA: Final[int]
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
    V_EMA: Final[int]
    T_EMA: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., V_MAIN: _V_MAIN,
        V_LOA: int | Quantity | str, T_LOA: _T_LOA,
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
    V_LOA: Final[int]
    T_LOA: Final[int]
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
    V_EMA: Final[int]
    T_EMA: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        V_LOA: int | Quantity | str, T_LOA: _T_LOA,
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

class Repositioning(_Packet):
    """Packet 16, track to train: Repositioning information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    L_SECTION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        L_SECTION: int | Quantity | str,
    ) -> Self: ...

class GradientProfile(_Packet):
    """Packet 21, track to train: Gradient profile."""
    class Gradient(_Entry):
        D_GRADIENT: Final[int]
        Q_GDIR: Final[int]
        G_A: Final[int]
        def __new__(
            cls, *, D_GRADIENT: int | Quantity | str, Q_GDIR: _Q_GDIR, G_A: _G_A,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    gradients: Final[tuple[GradientProfile.Gradient, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        gradients: Iterable[GradientProfile.Gradient | _Keywords],
    ) -> Self: ...

class StaticSpeedProfile(_Packet):
    """Packet 27, track to train: International static speed profile."""
    class Speed(_Entry):
        class Category(_Entry):
            NC_DIFF: Final[int]
            V_DIFF: Final[int]
            def __new__(cls, *, NC_DIFF: _NC_DIFF, V_DIFF: int | Quantity | str) -> Self: ...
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
    M_TRACTION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_TRACTION: int | Quantity | str, M_TRACTION: _M_TRACTION,
    ) -> Self: ...

class LevelTransitionOrder(_Packet):
    """Packet 41, track to train: Level transition order."""
    class Level(_Entry):
        M_LEVELTR: Final[int]
        NID_STM: Final[int | None]
        L_ACKLEVELTR: Final[int]
        NID_NTC: Final[int | None]
        def __new__(
            cls, *, M_LEVELTR: _M_LEVELTR, NID_STM: int | None = ...,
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

class SessionManagement(_Packet):
    """Packet 42, track to train: Session management."""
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

class ExternalData(_Packet):
    """Packet 44, track to train: Data for applications outside ETCS."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_XUSER: Final[int]
    OTHER_DATA: Final[Bits]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, NID_XUSER: int, OTHER_DATA: Bits | bytes | str | None = ...,
    ) -> Self: ...

class RadioNetworkRegistration(_Packet):
    """Packet 45, track to train: Radio network registration."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_MN: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_MN: _NID_MN) -> Self: ...

class ConditionalLevelTransitionOrder(_Packet):
    """Packet 46, track to train: Conditional level transition order."""
    class Level(_Entry):
        M_LEVELTR: Final[int]
        NID_STM: Final[int | None]
        NID_NTC: Final[int | None]
        def __new__(cls, *, M_LEVELTR: _M_LEVELTR, NID_STM: int | None = ...) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    levels: Final[tuple[ConditionalLevelTransitionOrder.Level, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, levels: Iterable[ConditionalLevelTransitionOrder.Level | _Keywords],
    ) -> Self: ...

class ShuntingAreaGroups(_Packet):
    """Packet 49, track to train: List of balise groups for SH area."""
    class Group(_Entry):
        Q_NEWCOUNTRY: Final[int]
        NID_C: Final[int | None]
        NID_BG: Final[int]
        def __new__(
            cls, *, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ...,
            NID_BG: _NID_BG,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    groups: Final[tuple[ShuntingAreaGroups.Group, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, groups: Iterable[ShuntingAreaGroups.Group | _Keywords] | None = ...,
    ) -> Self: ...

class AxleLoadSpeedProfile(_Packet):
    """Packet 51, track to train: Axle load speed profile."""
    class Restriction(_Entry):
        class Load(_Entry):
            M_AXLELOAD: Final[int]
            V_AXLELOAD: Final[int]
            def __new__(
                cls, *, M_AXLELOAD: _M_AXLELOAD, V_AXLELOAD: int | Quantity | str,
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
    restrictions: Final[tuple[AxleLoadSpeedProfile.Restriction, ...] | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TRACKINIT: _Q_TRACKINIT | None = ...,
        restrictions: Iterable[AxleLoadSpeedProfile.Restriction | _Keywords] | None = ...,
    ) -> Self: ...

class MaRequestParameters(_Packet):
    """Packet 57, track to train: Movement authority request parameters."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    T_MAR: Final[int]
    T_TIMEOUTRQST: Final[int]
    T_CYCRQST: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, T_MAR: _T_MAR, T_TIMEOUTRQST: _T_TIMEOUTRQST, T_CYCRQST: _T_CYCRQST,
    ) -> Self: ...

class PositionReportParameters(_Packet):
    """Packet 58, track to train: Position report parameters."""
    class Location(_Entry):
        D_LOC: Final[int]
        Q_LGTLOC: Final[int]
        def __new__(cls, *, D_LOC: int | Quantity | str, Q_LGTLOC: _Q_LGTLOC) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    T_CYCLOC: Final[int]
    D_CYCLOC: Final[int]
    M_LOC: Final[int]
    locations: Final[tuple[PositionReportParameters.Location, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., T_CYCLOC: _T_CYCLOC,
        D_CYCLOC: _D_CYCLOC, M_LOC: _M_LOC,
        locations: Iterable[PositionReportParameters.Location | _Keywords] | None = ...,
    ) -> Self: ...

class StaffResponsibleGroups(_Packet):
    """Packet 63, track to train: List of balise groups in SR authority."""
    class Group(_Entry):
        Q_NEWCOUNTRY: Final[int]
        NID_C: Final[int | None]
        NID_BG: Final[int]
        def __new__(
            cls, *, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ...,
            NID_BG: _NID_BG,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    groups: Final[tuple[StaffResponsibleGroups.Group, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR,
        groups: Iterable[StaffResponsibleGroups.Group | _Keywords] | None = ...,
    ) -> Self: ...

class TemporarySpeedRestriction(_Packet):
    """Packet 65, track to train: Temporary speed restriction."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    NID_TSR: Final[int]
    D_TSR: Final[int]
    L_TSR: Final[int]
    Q_FRONT: Final[int]
    V_TSR: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., NID_TSR: _NID_TSR,
        D_TSR: int | Quantity | str, L_TSR: int | Quantity | str, Q_FRONT: _Q_FRONT,
        V_TSR: int | Quantity | str,
    ) -> Self: ...

class TsrRevocation(_Packet):
    """Packet 66, track to train: Temporary speed restriction revocation."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_TSR: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_TSR: _NID_TSR) -> Self: ...

class BigMetalMasses(_Packet):
    """Packet 67, track to train: Track condition: big metal masses."""
    class Mass(_Entry):
        D_TRACKCOND: Final[int]
        L_TRACKCOND: Final[int]
        def __new__(
            cls, *, D_TRACKCOND: int | Quantity | str, L_TRACKCOND: int | Quantity | str,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    masses: Final[tuple[BigMetalMasses.Mass, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        masses: Iterable[BigMetalMasses.Mass | _Keywords],
    ) -> Self: ...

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

class RouteSuitability(_Packet):
    """Packet 70, track to train: Route suitability data."""
    class Requirement(_Entry):
        D_SUITABILITY: Final[int]
        Q_SUITABILITY: Final[int]
        M_LOADINGGAUGE: Final[int | None]
        M_AXLELOAD: Final[int | None]
        M_TRACTION: Final[int | None]
        def __new__(
            cls, *, D_SUITABILITY: int | Quantity | str, Q_SUITABILITY: _Q_SUITABILITY,
            M_LOADINGGAUGE: _M_LOADINGGAUGE | None = ..., M_AXLELOAD: _M_AXLELOAD | None = ...,
            M_TRACTION: _M_TRACTION | None = ...,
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

class AdhesionFactor(_Packet):
    """Packet 71, track to train: Adhesion factor."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_ADHESION: Final[int]
    L_ADHESION: Final[int]
    M_ADHESION: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_ADHESION: int | Quantity | str, L_ADHESION: int | Quantity | str, M_ADHESION: _M_ADHESION,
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
    NID_STM: Final[int | None]
    L_TEXTDISPLAY: Final[int]
    T_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY_end: Final[int]
    M_LEVELTEXTDISPLAY_end: Final[int]
    NID_STM_end: Final[int | None]
    Q_TEXTCONFIRM: Final[int]
    X_TEXT: Final[str]
    NID_NTC: Final[int | None]
    NID_NTC_end: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TEXTCLASS: _Q_TEXTCLASS, Q_TEXTDISPLAY: _Q_TEXTDISPLAY, D_TEXTDISPLAY: _D_TEXTDISPLAY,
        M_MODETEXTDISPLAY: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY: _M_LEVELTEXTDISPLAY,
        NID_STM: int | None = ..., L_TEXTDISPLAY: _L_TEXTDISPLAY, T_TEXTDISPLAY: _T_TEXTDISPLAY,
        M_MODETEXTDISPLAY_end: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY_end: _M_LEVELTEXTDISPLAY,
        NID_STM_end: int | None = ..., Q_TEXTCONFIRM: _Q_TEXTCONFIRM, X_TEXT: str | None = ...,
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
    NID_STM: Final[int | None]
    L_TEXTDISPLAY: Final[int]
    T_TEXTDISPLAY: Final[int]
    M_MODETEXTDISPLAY_end: Final[int]
    M_LEVELTEXTDISPLAY_end: Final[int]
    NID_STM_end: Final[int | None]
    Q_TEXTCONFIRM: Final[int]
    Q_TEXT: Final[int]
    NID_NTC: Final[int | None]
    NID_NTC_end: Final[int | None]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        Q_TEXTCLASS: _Q_TEXTCLASS, Q_TEXTDISPLAY: _Q_TEXTDISPLAY, D_TEXTDISPLAY: _D_TEXTDISPLAY,
        M_MODETEXTDISPLAY: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY: _M_LEVELTEXTDISPLAY,
        NID_STM: int | None = ..., L_TEXTDISPLAY: _L_TEXTDISPLAY, T_TEXTDISPLAY: _T_TEXTDISPLAY,
        M_MODETEXTDISPLAY_end: _M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY_end: _M_LEVELTEXTDISPLAY,
        NID_STM_end: int | None = ..., Q_TEXTCONFIRM: _Q_TEXTCONFIRM, Q_TEXT: int,
    ) -> Self: ...

class GeographicalPosition(_Packet):
    """Packet 79, track to train: Geographical position information."""
    class Position(_Entry):
        Q_NEWCOUNTRY: Final[int]
        NID_C: Final[int | None]
        NID_BG: Final[int]
        D_POSOFF: Final[int]
        Q_MPOSITION: Final[int]
        M_POSITION: Final[int]
        def __new__(
            cls, *, Q_NEWCOUNTRY: _Q_NEWCOUNTRY | None = ..., NID_C: int | None = ...,
            NID_BG: _NID_BG, D_POSOFF: int | Quantity | str, Q_MPOSITION: _Q_MPOSITION,
            M_POSITION: _M_POSITION,
        ) -> Self: ...
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    positions: Final[tuple[GeographicalPosition.Position, ...]]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        positions: Iterable[GeographicalPosition.Position | _Keywords],
    ) -> Self: ...

class ModeProfile(_Packet):
    """Packet 80, track to train: Mode profile."""
    class Profile(_Entry):
        D_MAMODE: Final[int]
        M_MAMODE: Final[int]
        V_MAMODE: Final[int]
        L_MAMODE: Final[int]
        L_ACKMAMODE: Final[int]
        def __new__(
            cls, *, D_MAMODE: int | Quantity | str, M_MAMODE: _M_MAMODE, V_MAMODE: _V_MAMODE,
            L_MAMODE: _L_MAMODE, L_ACKMAMODE: int | Quantity | str,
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

class TrackAheadFree(_Packet):
    """Packet 90, track to train: Track ahead free up to level 2/3 transition location."""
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

class RbcTransitionOrder(_Packet):
    """Packet 131, track to train: RBC transition order."""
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

class DangerForShunting(_Packet):
    """Packet 132, track to train: Danger for shunting information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_ASPECT: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, Q_ASPECT: _Q_ASPECT) -> Self: ...

class RadioInfillArea(_Packet):
    """Packet 133, track to train: Radio infill area information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    Q_RIU: Final[int]
    NID_C: Final[int]
    NID_RIU: Final[int]
    NID_RADIO: Final[int]
    D_INFILL: Final[int]
    NID_C_signal: Final[int]
    NID_BG: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., Q_RIU: _Q_RIU,
        NID_C: int, NID_RIU: int, NID_RADIO: _NID_RADIO, D_INFILL: int | Quantity | str,
        NID_C_signal: int, NID_BG: _NID_BG,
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
        D_LOOP: _D_LOOP, L_LOOP: _L_LOOP, Q_LOOPDIR: _Q_LOOPDIR, Q_SSCODE: _Q_SSCODE,
    ) -> Self: ...

class InfillLocationReference(_Packet):
    """Packet 136, track to train: Infill location reference."""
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

class StopIfInStaffResponsible(_Packet):
    """Packet 137, track to train: Stop if in Staff Responsible."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SRSTOP: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, Q_SRSTOP: _Q_SRSTOP) -> Self: ...

class ReversingArea(_Packet):
    """Packet 138, track to train: Reversing area information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_STARTREVERSE: Final[int]
    L_REVERSEAREA: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ...,
        D_STARTREVERSE: int | Quantity | str, L_REVERSEAREA: int | Quantity | str,
    ) -> Self: ...

class ReversingSupervision(_Packet):
    """Packet 139, track to train: Reversing supervision information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_SCALE: Final[int]
    D_REVERSE: Final[int]
    V_REVERSE: Final[int]
    def __new__(
        cls, *, Q_DIR: _Q_DIR, Q_SCALE: int | Quantity | str | None = ..., D_REVERSE: _D_REVERSE,
        V_REVERSE: int | Quantity | str,
    ) -> Self: ...

class TrainRunningNumberFromRbc(_Packet):
    """Packet 140, track to train: Train running number from RBC."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    NID_OPERATIONAL: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, NID_OPERATIONAL: _NID_OPERATIONAL) -> Self: ...

class DefaultGradient(_Packet):
    """Packet 141, track to train: Default gradient for temporary speed restriction."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    Q_GDIR: Final[int]
    G_TSR: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR, Q_GDIR: _Q_GDIR, G_TSR: int | Quantity | str) -> Self: ...

class DefaultInformation(_Packet):
    """Packet 254, track to train: Default balise, loop or RIU information."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    def __new__(cls, *, Q_DIR: _Q_DIR) -> Self: ...

class EndOfInformation(_Packet):
    """Packet 255, track to train: End of information."""
    NID_PACKET: Final[int]
    def __new__(cls) -> Self: ...

class UnknownPacket(_Packet):
    """Unknown packet."""
    NID_PACKET: Final[int]
    Q_DIR: Final[int]
    L_PACKET: Final[int]
    OTHER_DATA: Final[Bits]
    def __new__(
        cls, *, NID_PACKET: int, Q_DIR: _Q_DIR, OTHER_DATA: Bits | bytes | str | None = ...,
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
    NID_STM: Final[int | None]
    Q_INTEGRITY: Final[int]
    NID_NTC: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG, D_LRBG: _D_LRBG,
        Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG, L_DOUBTOVER: _L_DOUBTOVER,
        L_DOUBTUNDER: _L_DOUBTUNDER, Q_LENGTH: _Q_LENGTH,
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: int | Quantity | str,
        Q_DIRTRAIN: _Q_DIRTRAIN, M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_STM: int | None = ...,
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
    NID_STM: Final[int | None]
    Q_INTEGRITY: Final[int]
    NID_NTC: Final[int | None]
    def __new__(
        cls, *, Q_SCALE: int | Quantity | str | None = ..., NID_LRBG: _NID_LRBG,
        NID_PRVLRBG: _NID_PRVLRBG, D_LRBG: _D_LRBG, Q_DIRLRBG: _Q_DIRLRBG, Q_DLRBG: _Q_DLRBG,
        L_DOUBTOVER: _L_DOUBTOVER, L_DOUBTUNDER: _L_DOUBTUNDER, Q_LENGTH: _Q_LENGTH,
        L_TRAININT: int | Quantity | str | None = ..., V_TRAIN: int | Quantity | str,
        Q_DIRTRAIN: _Q_DIRTRAIN, M_MODE: _M_MODE, M_LEVEL: _M_LEVEL, NID_STM: int | None = ...,
    ) -> Self: ...

class TelephoneNumbers(_Packet):
    """Packet 3, train to track: On-board telephone numbers."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    numbers: Final[tuple[int, ...]]
    def __new__(cls, *, numbers: Iterable[_NID_RADIO] | None = ...) -> Self: ...

class ErrorReport(_Packet):
    """Packet 4, train to track: Error reporting."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    M_ERROR: Final[int]
    def __new__(cls, *, M_ERROR: _M_ERROR) -> Self: ...

class Level2Transition(_Packet):
    """Packet 9, train to track: Level 2/3 transition information."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NID_LTRBG: Final[int]
    def __new__(cls, *, NID_LTRBG: int | tuple[int, int]) -> Self: ...

class ValidatedTrainData(_Packet):
    """Packet 11, train to track: Validated train data."""
    class Traction(_Entry):
        M_TRACTION: Final[int]
        def __new__(cls, *, M_TRACTION: _M_TRACTION) -> Self: ...
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NID_OPERATIONAL: Final[int]
    NC_TRAIN: Final[int]
    L_TRAIN: Final[int]
    V_MAXTRAIN: Final[int]
    M_LOADINGGAUGE: Final[int]
    M_AXLELOAD: Final[int]
    M_AIRTIGHT: Final[int]
    tractions: Final[tuple[ValidatedTrainData.Traction, ...]]
    national_systems: Final[tuple[int, ...]]
    def __new__(
        cls, *, NID_OPERATIONAL: _NID_OPERATIONAL, NC_TRAIN: _NC_TRAIN,
        L_TRAIN: int | Quantity | str, V_MAXTRAIN: int | Quantity | str,
        M_LOADINGGAUGE: _M_LOADINGGAUGE, M_AXLELOAD: _M_AXLELOAD, M_AIRTIGHT: _M_AIRTIGHT,
        tractions: Iterable[ValidatedTrainData.Traction | _Keywords] | None = ...,
        national_systems: Iterable[int] | None = ...,
    ) -> Self: ...

class TrainExternalData(_Packet):
    """Packet 44, train to track: Data for applications outside ETCS."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    NID_XUSER: Final[int]
    OTHER_DATA: Final[Bits]
    def __new__(cls, *, NID_XUSER: int, OTHER_DATA: Bits | bytes | str | None = ...) -> Self: ...

class UnknownTrainPacket(_Packet):
    """Unknown packet."""
    NID_PACKET: Final[int]
    L_PACKET: Final[int]
    OTHER_DATA: Final[Bits]
    def __new__(cls, *, NID_PACKET: int, OTHER_DATA: Bits | bytes | str | None = ...) -> Self: ...

class SrAuthorisationMessage(_Header):
    """Message 2, track to train: SR authorisation."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    Q_SCALE: Final[int]
    D_SR: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        Q_SCALE: int | Quantity | str | None = ..., D_SR: _D_SR,
    ) -> Self: ...

class MovementAuthorityMessage(_Header):
    """Message 3, track to train: Movement authority."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class TripExitRecognitionMessage(_Header):
    """Message 6, track to train: Recognition of exit from Trip mode."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class TrainDataAcknowledgementMessage(_Header):
    """Message 8, track to train: Acknowledgement of train data."""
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

class ShortenMaRequestMessage(_Header):
    """Message 9, track to train: Request to shorten MA."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class ConditionalEmergencyStopMessage(_Header):
    """Message 15, track to train: Conditional emergency stop."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    NID_EM: Final[int]
    Q_SCALE: Final[int]
    Q_DIR: Final[int]
    D_EMERGENCYSTOP: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, NID_EM: int,
        Q_SCALE: int | Quantity | str | None = ..., Q_DIR: _Q_DIR,
        D_EMERGENCYSTOP: int | Quantity | str,
    ) -> Self: ...

class UnconditionalEmergencyStopMessage(_Header):
    """Message 16, track to train: Unconditional emergency stop."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    NID_EM: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, NID_EM: int,
    ) -> Self: ...

class EmergencyStopRevocationMessage(_Header):
    """Message 18, track to train: Revocation of emergency stop."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    NID_EM: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, NID_EM: int,
    ) -> Self: ...

class GeneralMessage(_Header):
    """Message 24, track to train: General message."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class ShRefusedMessage(_Header):
    """Message 27, track to train: SH refused."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    T_TRAIN_request: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, T_TRAIN_request: _T_TRAIN,
    ) -> Self: ...

class ShAuthorisedMessage(_Header):
    """Message 28, track to train: SH authorised."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    T_TRAIN_request: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, T_TRAIN_request: _T_TRAIN,
    ) -> Self: ...

class SystemVersionMessage(_Header):
    """Message 32, track to train: RBC/RIU system version."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    M_VERSION: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG, M_VERSION: _M_VERSION,
    ) -> Self: ...

class ShiftedMovementAuthorityMessage(_Header):
    """Message 33, track to train: MA with shifted location reference."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    Q_SCALE: Final[int]
    D_REF: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        Q_SCALE: int | Quantity | str | None = ..., D_REF: int | Quantity | str,
    ) -> Self: ...

class TrackAheadFreeRequestMessage(_Header):
    """Message 34, track to train: Track ahead free request."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    Q_SCALE: Final[int]
    Q_DIR: Final[int]
    D_TAFDISPLAY: Final[int]
    L_TAFDISPLAY: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        Q_SCALE: int | Quantity | str | None = ..., Q_DIR: _Q_DIR,
        D_TAFDISPLAY: int | Quantity | str, L_TAFDISPLAY: int | Quantity | str,
    ) -> Self: ...

class InfillMovementAuthorityMessage(_Header):
    """Message 37, track to train: Infill MA."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class RbcSessionInitiationMessage(_Header):
    """Message 38, track to train: Initiation of a communication session."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class TerminationAcknowledgementMessage(_Header):
    """Message 39, track to train: Acknowledgement of termination of a communication session."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK | None = ..., NID_LRBG: _NID_LRBG,
    ) -> Self: ...

class TrainRejectedMessage(_Header):
    """Message 40, track to train: Train rejected."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class TrainAcceptedMessage(_Header):
    """Message 41, track to train: Train accepted."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class SomPositionConfirmedMessage(_Header):
    """Message 43, track to train: SoM position report confirmed by RBC."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG) -> Self: ...

class CoordinateSystemAssignmentMessage(_Header):
    """Message 45, track to train: Assignment of coordinate system."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    M_ACK: Final[int]
    NID_LRBG: Final[int]
    Q_ORIENTATION: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, M_ACK: _M_ACK, NID_LRBG: _NID_LRBG,
        Q_ORIENTATION: _Q_ORIENTATION,
    ) -> Self: ...

class ValidatedTrainDataMessage(_Header):
    """Message 129, train to track: Validated train data."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class ShuntingRequestMessage(_Header):
    """Message 130, train to track: Request for shunting."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class MaRequestMessage(_Header):
    """Message 132, train to track: MA request."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    Q_TRACKDEL: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, Q_TRACKDEL: _Q_TRACKDEL) -> Self: ...

class PositionReportMessage(_Header):
    """Message 136, train to track: Train position report."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class ShortenMaGrantedMessage(_Header):
    """Message 137, train to track: Request to shorten MA is granted."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    T_TRAIN_request: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, T_TRAIN_request: _T_TRAIN) -> Self: ...

class ShortenMaRejectedMessage(_Header):
    """Message 138, train to track: Request to shorten MA is rejected."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    T_TRAIN_request: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, T_TRAIN_request: _T_TRAIN) -> Self: ...

class AcknowledgementMessage(_Header):
    """Message 146, train to track: Acknowledgement."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    T_TRAIN_acknowledged: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, T_TRAIN_acknowledged: _T_TRAIN,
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

class TrackAheadFreeGrantedMessage(_Header):
    """Message 149, train to track: Track ahead free granted."""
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
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class RadioInfillRequestMessage(_Header):
    """Message 153, train to track: Radio infill request."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    NID_C: Final[int]
    NID_BG: Final[int]
    Q_INFILL: Final[int]
    def __new__(
        cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, NID_C: int, NID_BG: _NID_BG,
        Q_INFILL: _Q_INFILL,
    ) -> Self: ...

class NoCompatibleVersionMessage(_Header):
    """Message 154, train to track: No compatible version supported."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class SessionInitiationMessage(_Header):
    """Message 155, train to track: Initiation of a communication session."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class SessionTerminationMessage(_Header):
    """Message 156, train to track: Termination of a communication session."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...

class SomPositionReportMessage(_Header):
    """Message 157, train to track: SoM position report."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    Q_STATUS: Final[int]
    Q_STATUSLRBG: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int, Q_STATUS: _Q_STATUS) -> Self: ...

class SessionEstablishedMessage(_Header):
    """Message 159, train to track: Session established."""
    NID_MESSAGE: Final[int]
    L_MESSAGE: Final[int | None]
    T_TRAIN: Final[int]
    NID_ENGINE: Final[int]
    def __new__(cls, *, T_TRAIN: _T_TRAIN, NID_ENGINE: int) -> Self: ...
