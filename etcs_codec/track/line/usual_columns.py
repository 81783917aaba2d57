"""The kinds of column, and the columns that several sheets share."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from etcs_codec.track.line.columns import Column
from etcs_codec.track.parameters import NumberSpec

FURTHEST_M = 9_999_999


def metres(headings: str, most: float | None = None, least: float = 0, **more: Any) -> Column:
    within = None if most is None else NumberSpec("", "m", least, most)
    return Column(headings, "m,metres,metros", within=within, **more)


def speed(headings: str, least: float = 5, step: int | None = None, **more: Any) -> Column:
    return Column(headings, "km/h", within=NumberSpec("", "km/h", least, 600, step), **more)


def whole(headings: str, most: int, least: int = 0, **more: Any) -> Column:
    return Column(headings, within=NumberSpec("", "", least, most, 1), **more)


def digits(headings: str, most: int, **more: Any) -> Column:
    def fault(number: str) -> str | None:
        is_right = re.fullmatch(f"[0-9]{{1,{most}}}", number)
        return None if is_right else f"{number!r} is not a number of 1 to {most} digits"

    return Column(headings, holds="digits", fault=fault, **more)


def needs(condition: Callable[[Any], object], cause: str) -> Callable[[Any], str | None]:
    """A column's `fault`, for values that fail a condition."""
    return lambda value: None if condition(value) else cause


def _position(headings: str, hint: str = "") -> Column:
    return Column(headings, "km,m", "km", NumberSpec("", "m", 0, FURTHEST_M), hint=hint)


MOST_NID_BG = 16_382
LABEL = Column("nombre,id,denominación", required=False)
NAME = LABEL.also(required=True, fault=needs(str.strip, "a name is needed"))
KIND = Column("type,tipo")
KM = _position("pk,kp,position,chainage,punto kilométrico,posición")
FROM = _position(
    "from,start,km from,start pk,desde,inicio,desde pk,pk desde,pk inicio,pk de inicio,"
    "pk inicial,pk ini,pk origen,km inicio,km inicial"
)
TO = _position(
    "to,end,km to,end pk,hasta,fin,final,hasta pk,pk hasta,pk fin,pk de fin,pk final,"
    "pk destino,km fin,km final"
)
END = TO.also(by_length=True, hint="Where it ends. A column length_m may stand for this one.")
SPEED = speed("speed,max speed,velocidad,velocidad máxima,vmax")
TRACK = Column("vía", holds="track")
TRACKS = Column(
    "track,vías,vía",
    holds="tracks",
    hint="Track names, separated by ; or a comma. Empty means all tracks.",
)
AXIS = Column(
    "eje,eje kilométrico",
    hint="The name of the run of km that the positions are on, if the line has several.",
)
DIRECTION = Column("dirección,sentido")
