"""The sheet of the trains that a line is planned and checked for."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Annotated, Literal

from etcs_codec.track.line.columns import Column
from etcs_codec.track.line.exact import ExactRecord, Steps
from etcs_codec.track.line.usual_columns import (
    NAME,
    SPEED,
    metres,
)
from etcs_codec.track.parameters import NumberSpec

_DECELERATION = Column(
    units="m/s²", hint="In m/s². One number, or steps from a speed on: 0: 0.9; 160: 0.7"
)


@dataclass(frozen=True)
class TrainType(ExactRecord):
    """A train that the line is planned and checked for. The fields are `braking.Train`'s."""

    name: Annotated[str, NAME.also("train,tren")]
    length_m: Annotated[Decimal, metres("longitud", 4095, 1)]
    speed_kmh: Annotated[Decimal, SPEED]
    brake_position: Annotated[
        Literal["passenger P", "freight P", "freight G"],
        Column("régimen de freno,posición de freno"),
    ]
    brake_percentage: Annotated[
        Decimal | None,
        Column(
            "lambda,porcentaje de freno,porcentaje de frenado",
            "%",
            within=NumberSpec("", "%", 10, 250),
            hint="Empty for a train with its own brake model, from a_brake_emergency on.",
        ),
    ] = None
    _: KW_ONLY
    rotating_mass_percent: Annotated[
        Decimal | None,
        Column(
            "rotating mass,masa rotativa,masas rotativas", "%", within=NumberSpec("", "%", 0, 100)
        ),
    ] = None
    service_brake_interface: Annotated[
        bool | None, Column("interfaz de freno de servicio,freno de servicio")
    ] = None
    service_brake_feedback: Annotated[
        bool | None, Column("realimentación de freno de servicio")
    ] = None
    traction_cut_off_interface: Annotated[bool | None, Column("interfaz de corte de tracción")] = (
        None
    )
    t_traction_cut_off_s: Annotated[Decimal | None, Column("tiempo de corte de tracción", "s")] = (
        None
    )
    adhesion_independent_brake: Annotated[
        bool | None, Column("freno independiente de la adherencia")
    ] = None
    a_brake_emergency: Annotated[Steps | None, _DECELERATION.also("deceleración de emergencia")] = (
        None
    )
    a_brake_service: Annotated[Steps | None, _DECELERATION.also("deceleración de servicio")] = None
    t_brake_emergency_s: Annotated[Decimal | None, Column("tiempo de freno de emergencia", "s")] = (
        None
    )
    t_brake_service_s: Annotated[Decimal | None, Column("tiempo de freno de servicio", "s")] = None
    kdry_rst: Annotated[Steps | None, Column("kdry,factor en seco")] = None
    kwet_rst: Annotated[Steps | None, Column("kwet,factor en mojado")] = None
    antenna_to_front_m: Annotated[Decimal | None, metres("distancia de la antena,antena")] = None
    speed_error_kmh: Annotated[Decimal | None, Column("error de velocidad", "km/h")] = None
    odometer_error_m: Annotated[Decimal | None, metres("error de odometría")] = None
    odometer_error_percent: Annotated[
        Decimal | None, Column("error relativo de odometría", "%")
    ] = None
