"""The sheets that describe the track: gradients, speeds, restrictions, conditions and objects."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Annotated, Literal

from etcs_codec.track.line.columns import Column
from etcs_codec.track.line.exact import ExactRecord
from etcs_codec.track.line.usual_columns import (
    AXIS,
    DIRECTION,
    END,
    FROM,
    KIND,
    KM,
    LABEL,
    NAME,
    SPEED,
    TO,
    TRACK,
    TRACKS,
    whole,
)
from etcs_codec.track.parameters import NumberSpec

ObjectKind = Literal[
    "station",
    "platform",
    "building",
    "mast",
    "substation",
    "level crossing",
    "ASFA beacon",
    "detection limit",
]
ConditionKind = Literal["tunnel", "viaduct", "neutral"]

CATEGORIES = (
    *("freight P", "freight G", "passenger"),
    *(f"cant deficiency {mm} mm" for mm in (80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300)),
)
"""The train categories that a speed can be for (Subset-026 7.5.1.82.1, 7.5.1.83)."""


@dataclass(frozen=True)
class Gradient(ExactRecord):
    """A gradient: positive `permille` climbs as km rises.

    No `tracks` means all; a row that names them wins.
    """

    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    permille: Annotated[
        Decimal,
        Column(
            "‰,gradient,slope,gradiente,pendiente,rampa,milésimas,por mil",
            "‰,permille,mm/m,milésimas,por mil",
            within=NumberSpec("", "per mille", -254, 254),
        ),
    ]
    tracks: Annotated[tuple[str, ...], TRACKS] = ()
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class SpeedLimit(ExactRecord):
    """A limit on top of the track's own speed: the lowest holds. No `tracks` means all.

    `category` is one of `CATEGORIES`; with none, it holds for every train.
    """

    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    speed_kmh: Annotated[Decimal, SPEED]
    tracks: Annotated[tuple[str, ...], TRACKS] = ()
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    direction: Annotated[Literal["nominal", "reverse", "both"], DIRECTION] = "both"
    category: Annotated[
        str,
        Column(
            "train category,categoría,categoría de tren",
            choices=(*CATEGORIES, ""),
            hint="The train category that the limit is for. Empty means every train.",
        ),
    ] = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class TemporaryRestriction(ExactRecord):
    """A temporary speed restriction, sent as packet 65. No `tracks` means all.

    Without `nid_tsr`, the planner gives it an identity, which revisions keep.
    """

    name: Annotated[str, NAME.also("restriction,limitación,LTV")]
    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    speed_kmh: Annotated[Decimal, SPEED]
    tracks: Annotated[tuple[str, ...], TRACKS] = ()
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    direction: Annotated[Literal["nominal", "reverse", "both"], DIRECTION] = "both"
    # Subset-026 7.5.1.99: the identities from 127 on belong to RBCs.
    nid_tsr: Annotated[
        int | None, whole("identidad", 126, hint="Its identity. Empty to have one chosen.")
    ] = None
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Condition(ExactRecord):
    """A tunnel, viaduct or neutral section. No `tracks` means all."""

    name: Annotated[str, LABEL]
    kind: Annotated[ConditionKind, KIND]
    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    tracks: Annotated[tuple[str, ...], TRACKS] = ()
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    from_occurrence: int = 0
    to_occurrence: int = 0


@dataclass(frozen=True)
class Landmark(ExactRecord):
    """A row of the `objects` sheet. A level crossing is a danger point; others are only drawn."""

    name: Annotated[str, LABEL.also(required=True)]
    kind: Annotated[ObjectKind, KIND]
    position_m: Annotated[Decimal, KM.also(FROM.headings)]
    to_m: Annotated[Decimal | None, TO.also(hint="Where it ends, if it has a length.")] = None
    track: Annotated[str, TRACK] = ""
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    occurrence: int = 0
    to_occurrence: int = 0
