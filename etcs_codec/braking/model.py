"""What a train and the national values make together: decelerations and times (3.13.6)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from etcs_codec.braking import conversion
from etcs_codec.braking.national_values import BrakingValues, GivenValues, braking_values
from etcs_codec.braking.steps import Steps, combined, value_at
from etcs_codec.braking.train import Train, top_speed_kmh
from etcs_codec.errors import UsageError
from etcs_codec.phrases import phrase

EDITIONS = ("3.3.0", "3.6.0")
DEFAULT_EDITION = "3.6.0"
KMH = 3.6
"""One metre a second, in km/h."""

# The fixed values of A.3.1.
T_WARNING_S, T_DRIVER_S = 2, 4
_ROTATING_MASS_MIN, _ROTATING_MASS_MAX = 2, 15
_CEILING_MARGINS = {"EBI": (7.5, 15, 210), "SBI": (5.5, 10, 210), "W": (4, 5, 140)}
_GRAVITY = 9.81


@dataclass(frozen=True)
class Brake:
    """A deceleration on the level, by speed, on a dry and on a slippery rail."""

    name: str
    dry: Steps
    slippery: Steps
    build_up_s: float

    @cached_property
    def starts_kmh(self) -> list[float]:
        return [start for start, _ in self.dry]


@dataclass(frozen=True)
class Model:
    """A train's braking model. `slowing_factor` lengthens build-up for a target that is no stop."""

    train: Train
    values: BrakingValues
    edition: str
    emergency: Brake
    service: Brake
    slowing_factor: float

    def gradient_deceleration(self, permille: float) -> float:
        """The deceleration that a gradient gives (3.13.4.3.2)."""
        mass = self.train.rotating_mass_percent
        if mass is None:
            mass = _ROTATING_MASS_MAX if permille > 0 else _ROTATING_MASS_MIN
        return _GRAVITY * permille / (1000 + 10 * mass)

    def speed_error_kmh(self, speed_kmh: float) -> float:
        """V_delta0 (3.13.9.3.2.1): the train's own figure, or that of Subset-041 5.3.1.2."""
        if self.values.Q_NVINHSMICPERM:
            return 0
        own = self.train.speed_error_kmh
        return allowed_speed_error_kmh(speed_kmh) if own is None else own


def allowed_speed_error_kmh(speed_kmh: float) -> float:
    """The greatest error that a measured speed may have (Subset-041 5.3.1.2)."""
    return 2 + 10 * max(speed_kmh - 30, 0) / 470


def ceiling_margin_kmh(limit: str, speed_kmh: float) -> float:
    """dV_ebi, dV_sbi or dV_warning (3.13.9.2), for the limit `EBI`, `SBI` or `W`; else 0."""
    least, most, reached_kmh = _CEILING_MARGINS.get(limit, (0, 0, 210))
    return min(least + (most - least) * max(speed_kmh - 110, 0) / (reached_kmh - 110), most)


def model_of(train: Train, national_values: GivenValues, edition: str) -> Model:
    if not isinstance(train, Train):
        raise UsageError(f"train: {train!r} is not a braking.Train")
    if edition not in EDITIONS:
        raise UsageError(f"edition: {edition!r} is not one of {', '.join(EDITIONS)}")
    return _model(train, braking_values(national_values), edition)


@lru_cache(maxsize=256)
def _model(train: Train, values: BrakingValues, edition: str) -> Model:
    position, percentage = train.brake_position, train.brake_percentage
    if percentage is None:
        gamma: Any = train
        safe, t_be = _gamma_safe(gamma, values), gamma.t_brake_emergency_s
        expected, t_bs, factor = gamma.a_brake_service, gamma.t_brake_service_s, 1.0
    else:
        safe = _lambda_safe(train, conversion.emergency_deceleration(percentage), values)
        t_be = values.M_NVKTINT * conversion.emergency_build_up_s(position, train.length_m)
        expected = conversion.service_deceleration(percentage)
        t_bs = conversion.service_build_up_s(position, train.length_m)
        factor = conversion.slowing_factor(position)
    cap = _slippery_cap(train, values)
    capped = tuple((start, min(value, cap)) for start, value in safe)
    # The expected deceleration takes no account of adhesion (3.13.6.3.1.1).
    service = Brake(phrase("service"), expected, expected, t_bs)
    emergency = Brake(phrase("emergency"), safe, capped, t_be)
    return Model(train, values, edition, emergency, service, factor)


def _gamma_safe(train: Any, values: BrakingValues) -> Steps:
    """The safe emergency deceleration of a gamma train (3.13.6.2.1.4)."""
    kdry = train.kdry_rst
    if isinstance(kdry, Mapping):
        if values.M_NVEBCL not in kdry:
            raise UsageError(f"kdry_rst: there is none for M_NVEBCL, {values.M_NVEBCL:.9g} %")
        kdry = kdry[values.M_NVEBCL]
    return combined(
        lambda nominal, dry, wet: dry * (wet + values.M_NVAVADH * (1 - wet)) * nominal,
        *(train.a_brake_emergency, kdry, train.kwet_rst),
    )


def _lambda_safe(train: Train, nominal: Steps, values: BrakingValues) -> Steps:
    """The safe emergency deceleration of a lambda train (3.13.6.2.1.4 and 3.13.6.2.1.8)."""
    kv = values.kv_freight
    if train.brake_position == conversion.PASSENGER_P:
        strongest = max(value for start, value in nominal if start < top_speed_kmh(train))
        low, high = values.A_NVP12, values.A_NVP23
        share = (strongest - low) / (high - low) if low < strongest < high else strongest > low
        kv = combined(
            lambda a, b: a + share * (b - a), values.kv_passenger_a, values.kv_passenger_b
        )
    kr = value_at(values.M_NVKRINT, train.length_m)
    return combined(lambda factor, value: factor * kr * value, kv, nominal)


def _slippery_cap(train: Train, values: BrakingValues) -> float:
    """The greatest deceleration under reduced adhesion, A_MAXREDADH (3.13.2.3.7.7)."""
    if train.brake_position != conversion.PASSENGER_P:
        return values.A_NVMAXREDADH3
    return values.A_NVMAXREDADH1 if train.adhesion_independent_brake else values.A_NVMAXREDADH2
