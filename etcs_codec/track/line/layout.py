"""The sheets that lay the rails: tracks, points, jumps and joins."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Annotated, Literal

from etcs_codec.information.direction import Direction
from etcs_codec.track.line.columns import Column
from etcs_codec.track.line.exact import ExactRecord
from etcs_codec.track.line.usual_columns import (
    AXIS,
    DIRECTION,
    END,
    FROM,
    FURTHEST_M,
    LABEL,
    NAME,
    SPEED,
    TO,
    TRACKS,
    metres,
    needs,
    speed,
)

Ending = Literal["buffer", "open"]

_FROM_TRACK = Column(
    "desde vía,vía desde,vía inicio,vía de inicio,vía inicial,vía origen,vía de origen",
    holds="track",
)
_TO_TRACK = Column(
    "hasta vía,vía hasta,vía fin,vía de fin,vía final,vía destino,vía de destino", holds="track"
)
_ENDING = Column(hint="Empty for a buffer stop; open if the line goes on, beyond the data.")
_TRUE_LENGTH = metres(
    "real length,actual length,longitud real,longitud verdadera",
    FURTHEST_M,
    hint="The length along the rails, where the km do not give it.",
)
_FOULING = metres(
    "", 1000, hint="From this toe to its fouling point. Empty for the connection's far end."
)


@dataclass(frozen=True)
class Track(ExactRecord):
    """A stretch of track, with `from_m` below `to_m`.

    A name may repeat over ranges that do not overlap; where two of one name touch, they are
    joined. An end that joins nothing is a buffer stop, or `open` if the line goes on beyond the
    data. `direction` is the way that routes may take it; without `routes`, none leads into it.
    `main` and `row` are for drawings.
    """

    name: Annotated[str, NAME.also("track,vía")]
    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    speed_kmh: Annotated[Decimal, SPEED]
    direction: Annotated[Literal["nominal", "reverse", "both"], DIRECTION] = "both"
    main: Annotated[
        bool,
        Column(
            "principal,general", hint="Whether it is a main track, for the drawing. May be empty."
        ),
    ] = False
    row: Annotated[
        int | None, Column("fila", hint="Its row in the drawing, from the top. May be empty.")
    ] = None
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    from_end: Annotated[
        Ending, _ENDING.also("extremo inicio,extremo inicial,extremo de inicio")
    ] = "buffer"
    to_end: Annotated[Ending, _ENDING.also("extremo fin,extremo final,extremo de fin")] = "buffer"
    true_length_m: Annotated[
        Decimal | None, _TRUE_LENGTH.also(fault=needs(bool, "a track must have some length"))
    ] = None
    routes: Annotated[
        bool, Column("itinerarios,rutas", hint="No for a siding that takes no train route.")
    ] = True
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Points(ExactRecord):
    """A connection between two tracks: a crossover, or the way into a loop or branch.

    Its ends may come in either order. On one axis it is as long as their km differ, and a nominal
    train takes it from its lower end to its higher one. Where the km do not tell, it needs its
    `true_length_m`, and the `facing` of each end that is not the end of its track: the way that a
    train on that track runs when it can turn onto the connection. Each `fouling_m` is the
    distance from that end's toe to its fouling point; without it, the connection's far end counts.
    """

    name: Annotated[str, LABEL]
    from_m: Annotated[Decimal, FROM]
    from_track: Annotated[str, _FROM_TRACK]
    to_m: Annotated[Decimal, END]
    to_track: Annotated[str, _TO_TRACK]
    diverging_speed_kmh: Annotated[Decimal, SPEED.also("velocidad desviada,velocidad por desviada")]
    _: KW_ONLY
    straight_speed_kmh: Annotated[
        Decimal | None,
        speed(
            "velocidad directa,velocidad por directa",
            hint="The limit over the straight leg, if it has one.",
        ),
    ] = None
    true_length_m: Annotated[Decimal | None, _TRUE_LENGTH] = None
    from_facing: Annotated[
        Direction | None,
        Column(
            "sentido inicio,sentido inicial,punta inicio",
            hint="The way that a train on from_track runs when it can turn onto the connection.",
        ),
    ] = None
    to_facing: Annotated[
        Direction | None,
        Column(
            "sentido fin,sentido final,punta fin",
            hint="The way that a train on to_track runs when it can turn onto the connection.",
        ),
    ] = None
    from_fouling_m: Annotated[Decimal | None, _FOULING.also("piquete inicio,piquete inicial")] = (
        None
    )
    to_fouling_m: Annotated[Decimal | None, _FOULING.also("piquete fin,piquete final")] = None
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Jump(ExactRecord):
    """A jump of the km: running nominal, they read `from_m` and, at the same spot, `to_m`.

    No `tracks` means all of the axis. `from_occurrence` is needed only within another jump's km.
    """

    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, TO.also(hint="What the km read just after the jump.")]
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    tracks: Annotated[tuple[str, ...], TRACKS] = ()
    from_occurrence: int = 0


@dataclass(frozen=True)
class Join(ExactRecord):
    """Two track ends that are one spot, on any axes and either way round."""

    from_track: Annotated[str, _FROM_TRACK]
    from_m: Annotated[Decimal, FROM]
    to_track: Annotated[str, _TO_TRACK]
    to_m: Annotated[Decimal, TO.also(hint="The km of the end of to_track.")]
    _: KW_ONLY
    from_occurrence: int = 0
    to_occurrence: int = 0
