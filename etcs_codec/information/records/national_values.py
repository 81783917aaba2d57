"""National values, under the standard's names, in km/h, metres, seconds and m/s².

The defaults are those of Subset-026 A.3.2.
"""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class KvSet:
    """The speed-dependent correction factors of `freight` or `conventional passenger` trains.

    Each step is (from km/h, factor). A passenger set's are (from km/h, factor up to `A_NVP12`,
    factor from `A_NVP23`).
    """

    trains: str
    steps: tuple[tuple[float, ...], ...]
    A_NVP12: float | None = None
    A_NVP23: float | None = None


@dataclass(frozen=True, slots=True)
class NationalBrakingValues:
    """The national values for braking curves: packet 203 in version 1.1, later in packet 3.

    An A_NVMAXREDADH is m/s², or from 2.1 words that start with `no limit`. M_NVEBCL is per cent.
    The correction factors come together or not at all: `kv_sets`, `kr_steps`, each (from train
    length, factor), and M_NVKTINT.
    """

    Q_NVGUIPERM: bool = False
    Q_NVSBFBPERM: bool = False
    Q_NVINHSMICPERM: bool = False
    A_NVMAXREDADH1: float | str = 1.0
    A_NVMAXREDADH2: float | str = 0.7
    A_NVMAXREDADH3: float | str = 0.7
    M_NVAVADH: float = 0
    M_NVEBCL: float = 99.9999999
    kv_sets: tuple[KvSet, ...] = ()
    kr_steps: tuple[tuple[float, float], ...] = ()
    M_NVKTINT: float | None = None


@dataclass(frozen=True, slots=True)
class NationalValues:
    """National values (packet 3), valid in `countries` from `start_m`, or now if that is None.

    `braking` is None where version 1.x sends none: the train then keeps those that it has. That
    version has no V_NVLIMSUPERV or Q_NVLOCACC, which take their defaults (6.6.3.2.3).
    M_NVCONTACT is `train trip`, `service brake` or `no reaction`. Q_NVEMRRLS allows the emergency
    brake's release before standstill.
    """

    countries: tuple[int, ...]
    start_m: float | None = 0
    V_NVSHUNT: float = 30
    V_NVSTFF: float = 40
    V_NVONSIGHT: float = 30
    V_NVLIMSUPERV: float = 100
    V_NVUNFIT: float = 100
    V_NVREL: float = 40
    D_NVROLL: float = 2
    Q_NVSBTSMPERM: bool = True
    Q_NVEMRRLS: bool = False
    V_NVALLOWOVTRP: float = 0
    V_NVSUPOVTRP: float = 30
    D_NVOVTRP: float = 200
    T_NVOVTRP: float = 60
    D_NVPOTRP: float = 200
    M_NVCONTACT: str = "no reaction"
    T_NVCONTACT: float = math.inf
    M_NVDERUN: bool = True
    D_NVSTFF: float = math.inf
    Q_NVDRIVER_ADHES: bool = False
    Q_NVLOCACC: float = 12
    braking: NationalBrakingValues | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "countries", tuple(self.countries))
