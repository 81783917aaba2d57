"""The supervision limits before a target (3.13.9.3)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from etcs_codec.braking.arguments import number
from etcs_codec.braking.curve import BrakeTooWeak, place_at_speed
from etcs_codec.braking.model import (
    DEFAULT_EDITION,
    KMH,
    T_DRIVER_S,
    T_WARNING_S,
    Model,
    ceiling_margin_kmh,
    model_of,
)
from etcs_codec.braking.national_values import GivenValues
from etcs_codec.braking.position import PositionModel
from etcs_codec.braking.rails import Gradients, Pairs, Rails
from etcs_codec.braking.train import FASTEST_KMH, Train, top_speed_kmh
from etcs_codec.errors import UsageError

_T_BS2_LOCKED_S = 2
_HIGHEST_ACCELERATION_WITHOUT_TRACTION = 0.4


@dataclass(frozen=True)
class Limits:
    """The supervision limits, in metres before the target and negative beyond it.

    Only a stop has an SBD and an SBI1.
    """

    EBD: float
    SBD: float | None
    EBI: float
    SBI1: float | None
    SBI2: float
    W: float
    P: float
    I: float  # noqa: E741


def limits(
    train: Train,
    speed_kmh: float,
    target_m: float = 0,
    *,
    gradients: Gradients | Pairs = (),
    national_values: GivenValues = None,
    edition: str = DEFAULT_EDITION,
    target_speed_kmh: float = 0,
    supervised_m: float | None = None,
    reduced_adhesion: bool | Pairs = False,
    groups: Pairs = (),
    acceleration_ms2: float = 0,
) -> Limits:
    """The limits for a train that runs at `speed_kmh` towards the target at `target_m`.

    Places are metres in the direction of travel. `gradients` are (from, per mille) pairs, positive
    uphill. `supervised_m` is a stop's supervised location, if that lies beyond it.
    `reduced_adhesion` is True, or (from, to) areas. `groups` are the (place, accuracy) of the
    balise groups passed; with none, the position has no error. Raises `UsageError` for bad input,
    and where a descent outweighs the brake.
    """
    model = model_of(train, national_values, edition)
    speed = checked_speed(train, "speed_kmh", speed_kmh)
    target, target_speed = (
        number("target_m", target_m),
        number("target_speed_kmh", target_speed_kmh, 0, speed),
    )
    foot = target if supervised_m is None else checked_supervised(supervised_m, target)
    if target_speed and foot != target:
        raise UsageError("supervised_m: only a stop has a supervised location (3.8.4.5.2)")
    acceleration = max(number("acceleration_ms2", acceleration_ms2, -10, 10), 0)
    rails = Rails(train.length_m, gradients, reduced_adhesion)
    supervision = Supervision(model, rails, PositionModel(model, groups))
    return supervision.limits(speed, target, target_speed, foot, acceleration)


@dataclass(frozen=True)
class Supervision:
    """One train on one line, for many targets and speeds. It takes its arguments on trust."""

    model: Model
    rails: Rails
    odometry: PositionModel

    def limits(
        self, speed: float, target: float, target_speed: float, foot: float, acceleration: float = 0
    ) -> Limits:
        """The limits at a speed.

        `foot` is the supervised location of a stop, and else the target.
        """
        model, rails, estimated = self.model, self.rails, self.odometry.estimated_front
        factor = model.slowing_factor if target_speed else 1
        t_be, t_bs = factor * model.emergency.build_up_s, factor * model.service.build_up_s
        t_bs1, t_bs2, t_indication = service_times(model, t_bs)
        per_second = speed / KMH

        # The EBD of a speed reduction crosses the ceiling EBI at the target (3.13.8.3.1).
        crossing = target_speed + ceiling_margin_kmh("EBI", target_speed) if target_speed else 0
        ebd = place_at_speed(model, model.emergency, rails, foot, crossing, speed)
        v_bec, d_bec = _build_up(model, speed, acceleration, t_be, traction_s(model.train, t_bs2))
        ebi = place_at_speed(model, model.emergency, rails, foot, crossing, v_bec) - d_bec
        sbi2 = ebi - per_second * t_bs2
        sbd = None
        if not target_speed:
            sbd = place_at_speed(model, model.service, rails, target, 0, speed)
        sbi1 = math.inf if sbd is None else sbd - per_second * t_bs1

        def before_intervention(seconds: float) -> float:
            # The estimated front meets the limits of the SBD, the max safe front those of the EBD.
            lead = per_second * seconds
            return target - min(sbi1 - lead, estimated(sbi2 - lead))

        return Limits(
            EBD=target - ebd,
            SBD=None if sbd is None else target - sbd,
            EBI=target - estimated(ebi),
            SBI1=None if sbd is None else target - sbi1,
            SBI2=target - estimated(sbi2),
            W=before_intervention(T_WARNING_S),
            P=before_intervention(T_DRIVER_S),
            I=before_intervention(T_DRIVER_S + t_indication),
        )


def indication_m(
    train: Train,
    speed_kmh: float,
    target_m: float,
    *,
    gradients: Gradients | Pairs = (),
    national_values: GivenValues = None,
    target_speed_kmh: float = 0,
    supervised_m: float | None = None,
    groups: Pairs = (),
) -> float:
    """How far before a target the driver is told to brake, where the line allows `speed_kmh`.

    The train keeps to its own maximum. 0 if it need not slow down; infinite if it cannot.
    """
    speed = min(speed_kmh, top_speed_kmh(train))
    if speed <= target_speed_kmh:
        return 0
    try:
        return limits(
            train,
            speed,
            target_m,
            gradients=gradients,
            national_values=national_values,
            target_speed_kmh=target_speed_kmh,
            supervised_m=supervised_m,
            groups=groups,
        ).I
    except BrakeTooWeak:
        return math.inf


def checked_speed(train: Train, name: str, speed_kmh: float) -> float:
    speed, top = number(name, speed_kmh, 0, FASTEST_KMH), top_speed_kmh(train)
    if speed > top:
        whose = "the train's maximum" if train.speed_kmh else "the conversion model's limit"
        raise UsageError(f"{name}: {speed:g} is above {whose}, {top:g} km/h")
    return speed


def checked_supervised(supervised_m: float, target_m: float) -> float:
    place = number("supervised_m", supervised_m)
    if place < target_m:
        raise UsageError(f"supervised_m: {place:.10g} lies before target_m, {target_m:.10g}")
    return place


def service_times(model: Model, t_bs: float) -> tuple[float, float, float]:
    """T_bs1, T_bs2 (3.13.9.3.3) and T_indication (3.13.9.3.6), before the driver brakes."""
    train, values = model.train, model.values
    feedback = train.service_brake_feedback and values.Q_NVSBFBPERM
    t_indication = 5 if feedback else max(0.8 * t_bs, 5)
    if model.edition != "3.3.0":
        t_indication += T_DRIVER_S
    if not (train.service_brake_interface and values.Q_NVSBTSMPERM):
        return 0, 0, t_indication
    return t_bs, max(t_bs, _T_BS2_LOCKED_S) if feedback else t_bs, t_indication


def traction_s(train: Train, t_bs2: float) -> float:
    """T_traction (3.13.9.3.2.3). With an interface, traction is cut from the warning on."""
    head_start = T_WARNING_S + t_bs2 if train.traction_cut_off_interface else 0
    return max(train.t_traction_cut_off_s - head_start, 0)


def _build_up(
    model: Model, speed_kmh: float, acceleration: float, t_be: float, t_traction: float
) -> tuple[float, float]:
    """V_bec in km/h and D_bec: the speed and the run when the brake is full on (3.13.9.3.2.10)."""
    t_berem = max(t_be - t_traction, 0)
    start = speed_kmh + model.speed_error_kmh(speed_kmh)
    cut = start + KMH * acceleration * t_traction
    full = cut + KMH * min(acceleration, _HIGHEST_ACCELERATION_WITHOUT_TRACTION) * t_berem
    return full, ((start + cut) * t_traction + (cut + full) * t_berem) / 2 / KMH
