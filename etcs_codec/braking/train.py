"""A train's data, as far as braking needs them (3.13.2.2)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import lru_cache
from typing import Any

from etcs_codec.braking import conversion
from etcs_codec.braking.arguments import flag, number
from etcs_codec.braking.national_values import confidence_level
from etcs_codec.braking.steps import Stepped, steps_of
from etcs_codec.errors import UsageError

FASTEST_KMH = 600

_RANGES = {
    "length_m": (1, 4095),
    "brake_percentage": (0, 1000),
    "rotating_mass_percent": (0, 100),
    "speed_kmh": (1, FASTEST_KMH),
    "t_traction_cut_off_s": (0, 100),
    "t_brake_emergency_s": (0, 100),
    "t_brake_service_s": (0, 100),
    "antenna_to_front_m": (0, 100),
    "speed_error_kmh": (0, 100),
    "odometer_error_m": (0, 1000),
    "odometer_error_percent": (0, 100),
}
_STEP_RANGES = {
    "a_brake_emergency": (0.01, 5),
    "a_brake_service": (0.01, 5),
    "kdry_rst": (0.01, 2),
    "kwet_rst": (0.01, 1),
}
_GAMMA = (*_STEP_RANGES, "t_brake_emergency_s", "t_brake_service_s")


@dataclass(frozen=True)
class Train:
    """A lambda train, by its `brake_percentage`, or a gamma train, by its own brake model.

    `brake_position` is `passenger P`, `freight P` or `freight G`. A gamma train needs both
    decelerations, both build-up times, `kdry_rst` and `kwet_rst`. Each function of speed is one
    number or (from km/h, value) steps, and `kdry_rst` may map each M_NVEBCL, in %, to its own.
    Raises `UsageError` for a value out of range, or a lambda train outside the conversion model.
    """

    length_m: float
    brake_position: str
    brake_percentage: float | None = None
    rotating_mass_percent: float | None = None
    service_brake_interface: bool = False
    _: KW_ONLY
    name: str = ""
    speed_kmh: float | None = None
    service_brake_feedback: bool = False
    traction_cut_off_interface: bool = False
    t_traction_cut_off_s: float = 0
    adhesion_independent_brake: bool = False
    a_brake_emergency: Stepped | None = None
    a_brake_service: Stepped | None = None
    t_brake_emergency_s: float | None = None
    t_brake_service_s: float | None = None
    kdry_rst: Stepped | Mapping[float, Stepped] | None = field(default=None, hash=False)
    kwet_rst: Stepped | None = None
    antenna_to_front_m: float = 12.5
    speed_error_kmh: float | None = None
    odometer_error_m: float = 5
    odometer_error_percent: float = 5

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                object.__setattr__(self, each.name, _checked(each.name, value))
        missing = [name for name in _GAMMA if getattr(self, name) is None]
        if self.brake_percentage is None:
            if missing:
                lacks = ", ".join(missing)
                raise UsageError(f"a train needs brake_percentage or, as a gamma train, {lacks}")
        elif given := [name for name in _GAMMA if name not in missing]:
            raise UsageError(f"{given[0]}: a train with a brake_percentage has no brake model")
        else:
            self._require_convertible(self.brake_percentage)

    def _require_convertible(self, percentage: float) -> None:
        longest = conversion.LONGEST_M[self.brake_position]
        for name, value, (low, high), unit in (
            ("brake_percentage", percentage, conversion.PERCENTAGES, "%"),
            ("length_m", self.length_m, (0, longest), f"m in {self.brake_position}"),
            ("speed_kmh", self.speed_kmh or 0, (0, conversion.FASTEST_KMH), "km/h"),
        ):
            if not low <= value <= high:
                raise UsageError(
                    f"{name}: {value:g} is outside the conversion model, which holds from {low} to "
                    f"{high} {unit} (Subset-026 3.13.3.2.1); describe it as a gamma train"
                )


def _checked(name: str, value: Any) -> Any:
    if name in _RANGES:
        return number(name, value, *_RANGES[name])
    if name == "kdry_rst" and isinstance(value, Mapping):
        return {confidence_level(name, level): _steps(name, value[level]) for level in value}
    if name in _STEP_RANGES:
        return _steps(name, value)
    if name == "brake_position":
        return _brake_position(value)
    return str(value) if name == "name" else flag(name, value)


def _steps(name: str, value: Any) -> Any:
    return steps_of(name, value, *_STEP_RANGES[name])


def _brake_position(given: Any) -> str:
    """The brake position that a text names, also in words such as `Freight train in G`."""
    words = [word for word in str(given).lower().split() if word not in ("train", "in")]
    for position in conversion.BRAKE_POSITIONS:
        if words == position.lower().split():
            return position
    known = ", ".join(conversion.BRAKE_POSITIONS)
    raise UsageError(f"brake_position: {given!r} is not one of {known}")


def top_speed_kmh(train: Train) -> float:
    """The train's own maximum or, if it states none, the highest that its model holds for."""
    is_gamma = train.brake_percentage is None
    return train.speed_kmh or (FASTEST_KMH if is_gamma else conversion.FASTEST_KMH)


@lru_cache(maxsize=256)
def train_of(record: Any) -> Train:
    """The train of a line's `TrainType`. A field that is None keeps its default."""
    stated = {each.name: getattr(record, each.name, None) for each in fields(Train)}
    given: dict[str, Any] = {name: value for name, value in stated.items() if value is not None}
    try:
        return Train(**given)
    except UsageError as error:
        raise UsageError(f"train {record.name}: {error}") from None


DEFAULT_TRAIN = Train(400, conversion.FREIGHT_P, 100, name="default train", speed_kmh=120)
"""The train for a line that names none. A longer freight train, or one in G, brakes worse."""
