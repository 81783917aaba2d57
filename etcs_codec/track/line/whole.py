"""A whole line: its sheets, and the keys of its `line` sheet."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from etcs_codec.track.line.columns import Column, SheetOf
from etcs_codec.track.line.description import (
    Condition,
    Gradient,
    Landmark,
    SpeedLimit,
    TemporaryRestriction,
)
from etcs_codec.track.line.exact import ExactRecord, Steps, Values
from etcs_codec.track.line.layout import Join, Jump, Points, Track
from etcs_codec.track.line.signalling import LevelArea, PinnedGroup, Signal, SignalRoute
from etcs_codec.track.line.trains import TrainType
from etcs_codec.track.line.usual_columns import (
    MOST_NID_BG,
    digits,
    whole,
)
from etcs_codec.track.parameters import NumberSpec

_KV = Column(within=NumberSpec("", "", 0, 2.54))


@dataclass(frozen=True, kw_only=True)
class Line(ExactRecord):
    """A whole line: a tuple for each sheet, then the keys of the `line` sheet.

    With no gradients at all the line is taken as level. Where `levels` is silent, the level is
    the one that the plan is asked for.
    """

    tracks: Annotated[
        tuple[Track, ...],
        SheetOf(
            "track,vías,vía",
            "Each stretch of track. An end that joins nothing is a buffer stop, unless open.",
        ),
    ]
    points: Annotated[
        tuple[Points, ...],
        SheetOf(
            "switches,turnouts,desvíos,agujas,aparatos de vía",
            "Each connection between two tracks: a crossover, or the way into a loop or branch.",
        ),
    ] = ()
    signals: Annotated[
        tuple[Signal, ...],
        SheetOf(
            "signal,señales,señal",
            "Each signal, and the direction of the trains that see it. Names may repeat.",
        ),
    ]
    gradients: Annotated[
        tuple[Gradient, ...],
        SheetOf(
            "gradient,gradientes,gradiente,pendientes,rampas,rasantes",
            "Positive climbs as km rises. Cover the whole line, or leave empty for level.",
        ),
    ] = ()
    speeds: Annotated[
        tuple[SpeedLimit, ...],
        SheetOf(
            "speed,speed limits,velocidades,velocidad",
            "Limits below the track's own speed. The lowest one holds.",
        ),
    ] = ()
    restrictions: Annotated[
        tuple[TemporaryRestriction, ...],
        SheetOf(
            "restriction,TSR,TSRs,speed restrictions,temporary speed restrictions,limitaciones,"
            "limitaciones temporales,LTV,restricciones",
            "Temporary speed restrictions. Delete a row and revise the plan to lift one.",
            since=3,
        ),
    ] = ()
    conditions: Annotated[
        tuple[Condition, ...],
        SheetOf(
            "track conditions,condiciones,condiciones de vía",
            "Tunnels, viaducts and neutral sections.",
        ),
    ] = ()
    levels: Annotated[
        tuple[LevelArea, ...],
        SheetOf(
            "level,niveles,nivel",
            "Where the ETCS level changes. Leave empty for one level throughout.",
        ),
    ] = ()
    jumps: Annotated[
        tuple[Jump, ...],
        SheetOf(
            "jump,km jumps,saltos,salto,saltos de PK,saltos kilométricos",
            "Where the km jump: running nominal, they read from_km and, at the same spot, to_km.",
            since=2,
        ),
    ] = ()
    joins: Annotated[
        tuple[Join, ...],
        SheetOf(
            "join,uniones,empalmes",
            "Two track ends that are one spot, on any axes and either way round.",
            since=2,
        ),
    ] = ()
    routes: Annotated[
        tuple[SignalRoute, ...],
        SheetOf(
            "route table,itinerarios,rutas",
            "The route table. A signal with rows here has only these routes; others have all.",
            since=2,
        ),
    ] = ()
    groups: Annotated[
        tuple[PinnedGroup, ...],
        SheetOf(
            "balise groups,grupos,grupos de balizas",
            "Balise groups that exist, or that you have placed. They are filled, and not moved.",
            since=2,
        ),
    ] = ()
    trains: Annotated[
        tuple[TrainType, ...],
        SheetOf("trenes", "The trains that the line is planned and checked for.", since=2),
    ] = ()
    objects: Annotated[
        tuple[Landmark, ...],
        SheetOf(
            "objetos,elementos",
            "Stations, platforms and the like. All but level crossings are only drawn.",
            since=2,
        ),
    ] = ()

    name: Annotated[
        str,
        Column(
            "line,line name,nombre,línea,nombre de la línea",
            hint="The name of the line, for the report",
        ),
    ] = ""
    nid_c: Annotated[
        int,
        whole(
            "country,country code,país,código de país", 1023, hint="NID_C: the country or region"
        ),
    ] = 0
    first_nid_bg: Annotated[
        int,
        whole(
            "primer nid_bg,nid_bg inicial",
            MOST_NID_BG,
            hint="The identity of the first balise group",
        ),
    ] = 1
    rbc_id: Annotated[
        int | None,
        whole(
            "rbc,nid_rbc,rbc identity,id rbc,identidad rbc,identidad del rbc,identificador rbc",
            MOST_NID_BG,
            hint="NID_RBC, for level 2",
        ),
    ] = None
    """NID_RBC."""
    rbc_number: Annotated[
        str | None,
        digits(
            "nid_radio,rbc phone,rbc phone number,rbc telephone,rbc radio,número rbc,"
            "número del rbc,teléfono rbc,teléfono del rbc",
            16,
            hint="NID_RADIO, up to 16 digits; if empty, the short number is used",
        ),
    ] = None
    """NID_RADIO, up to 16 digits. Without it, trains are told to use their short number."""
    radio_network: Annotated[
        str | None,
        digits(
            "nid_mn,network,red,red de radio,red gsm-r",
            6,
            hint="NID_MN, up to 6 digits: the network to register with",
        ),
    ] = None
    """NID_MN, up to 6 digits: the network that trains register with before level 2."""
    M_NVKVINT: Annotated[
        Steps | None,
        _KV.also("kv_int", hint="Kv_int. One number, or steps from a speed on: 0: 0.7; 160: 0.6"),
    ] = None
    """Kv_int by speed, for the trains that the next three do not name."""
    M_NVKVINT_freight: Annotated[
        Steps | None, _KV.also(hint="Kv_int of freight trains, if it differs")
    ] = None
    M_NVKVINT_passenger: Annotated[
        Steps | None,
        _KV.also("M_NVKVINT_passenger_a", hint="Kv_int of passenger trains, if it differs"),
    ] = None
    M_NVKVINT_passenger_b: Annotated[
        Steps | None, _KV.also(hint="Kv_int of passenger trains from A_NVP23 on, if it differs")
    ] = None
    M_NVKRINT: Annotated[
        Steps | None,
        Column(
            "kr_int",
            within=NumberSpec("", "", 0, 1.55),
            step_unit="m",
            hint="Kr_int. One number, or steps from a train length on: 0: 0.9; 400: 0.8",
        ),
    ] = None
    """Kr_int, as (from a train length in metres, factor) pairs."""
    national_values: Values = ()
    """Pairs (or a dict) of a name in `NATIONAL_VALUES` and a value in its unit."""
    parameters: Values = ()
    """Pairs (or a dict) that override the rule set; `PARAMETERS` names them, decelerations too."""

    @property
    def extent_m(self) -> tuple[Decimal, Decimal]:
        """The lowest and the highest position of any track, on whichever axis."""
        return min(t.from_m for t in self.tracks), max(t.to_m for t in self.tracks)
