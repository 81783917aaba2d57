"""The sheets of the signalling: signals, routes, existing groups and levels."""

from __future__ import annotations

import re
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Annotated, Literal, get_args

from etcs_codec.information.direction import Direction
from etcs_codec.track.line.columns import Column
from etcs_codec.track.line.exact import ExactRecord
from etcs_codec.track.line.usual_columns import (
    AXIS,
    DIRECTION,
    END,
    FROM,
    KIND,
    KM,
    MOST_NID_BG,
    NAME,
    SPEED,
    TRACK,
    digits,
    metres,
    speed,
    whole,
)

SignalKind = Literal["distant", "entry", "exit", "block", "shunting", "marker"]
Mode = Literal["full", "on sight", "shunting"]
Role = Literal[
    "signal",  # at a main signal
    "infill",  # level 1, before a main signal
    "distant",  # level 1, at a distant signal
    "shunting",  # at a shunting signal
    "marker",  # level 2, at a marker board
    "relocation",  # where groups would be too far apart
    "approach",  # level 2, before the end of a block section
    "handover",  # level 2, at the border between two RBCs
    "start",  # level 2, where missions start
    "connection",  # before level 2: network registration, or the order to call the RBC
    "announcement",  # before a level transition
    "transition",  # at a level transition
    "temporary",  # unlinked, for a temporary speed restriction
]

_IDENTITY = whole(
    "identidad,identidad del grupo", MOST_NID_BG, hint="The identity of the balise group."
)
_OVERLAP = metres(
    "deslizamiento,solape", 3000, hint="How far beyond the end of the authority the overlap ends."
)


def level_name(text: str) -> str | None:
    """A level as `LevelArea.levels` spells it (`0`, `1`, `2`, `STM 28`), or None if it is none."""
    if found := re.fullmatch(r"(?:level|nivel|l|n)?\s*([012])", text.strip(), re.IGNORECASE):
        return found[1]
    found = re.fullmatch(r"(?:stm|ntc)[\s_-]*([0-9]{1,3})", text.strip(), re.IGNORECASE)
    return f"STM {int(found[1])}" if found and int(found[1]) < 256 else None


def _levels_fault(levels: tuple[str, ...]) -> str | None:
    for level in levels:
        if level_name(level) != level:
            return f"{level!r} is not a level that can be planned: 0, 1, 2 or STM and a number"
    is_right = levels and len(set(levels)) == len(levels)
    return None if is_right else "list at least one level, and each only once"


@dataclass(frozen=True)
class Signal(ExactRecord):
    """A signal, seen by trains that run in `direction`. A `marker` is a level 2 marker board.

    Its own values replace the rule set's. `infill_m` 0 means no infill group. The danger point,
    overlap and release speed are those of the authorities that end at it.
    """

    name: Annotated[str, NAME.also("signal,señal")]
    kind: Annotated[SignalKind, KIND.also("tipo de señal")]
    position_m: Annotated[Decimal, KM]
    track: Annotated[str, TRACK]
    direction: Annotated[Direction, DIRECTION]
    _: KW_ONLY
    occurrence: int = 0
    nid_bg: Annotated[int | None, _IDENTITY] = None
    offset_m: Annotated[
        Decimal | None,
        metres(
            "distancia a la señal,retranqueo",
            1000,
            hint="How far before the signal its group lies. Empty for the rule set's value.",
        ),
    ] = None
    infill_m: Annotated[
        Decimal | None,
        metres(
            "infill distance,previa,distancia previa,distancia infill",
            30_000,
            hint="How far before the signal its infill group lies; 0 for none.",
        ),
    ] = None
    danger_point_m: Annotated[
        Decimal | None,
        metres(
            "punto de peligro,punto peligro",
            3000,
            hint="How far beyond the signal the danger point lies.",
        ),
    ] = None
    overlap_m: Annotated[Decimal | None, _OVERLAP] = None
    release_speed_kmh: Annotated[
        Decimal | None,
        speed(
            "velocidad de liberación,velocidad liberación",
            0,
            5,
            hint="The release speed towards this signal.",
        ),
    ] = None

    @property
    def is_main(self) -> bool:
        """Whether every train route that meets it ends here."""
        return self.kind in ("entry", "exit", "block")


@dataclass(frozen=True)
class SignalRoute(ExactRecord):
    """A row of the route table. A signal that has rows has only these routes.

    A signal's name that repeats is written `S1@17.228`, or `S1@17.228@2` with its track too.
    `to_signal` may be a track's name instead, for a route to that track's end. `via` names the
    points whose connection it takes; it takes as few others as it can.
    """

    from_signal: Annotated[
        str,
        Column(
            "from,desde,origen,señal inicio,señal origen,señal de origen",
            holds="signal",
            hint="A name that repeats is written with its km: S1@17.228",
        ),
    ]
    to_signal: Annotated[
        str,
        Column(
            "to,hasta,destino,señal fin,señal destino,señal de destino",
            holds="signal",
            hint="A signal, written as from_signal is; or a track, for a route to its end.",
        ),
    ]
    via: Annotated[
        tuple[str, ...],
        Column(
            "points,por,desvíos,agujas",
            holds="points",
            hint="The points whose connection the route takes, separated by ;",
        ),
    ] = ()
    mode: Annotated[Mode, Column("modo", hint="Empty means full supervision.")] = "full"
    speed_kmh: Annotated[Decimal | None, SPEED] = None
    overlap_m: Annotated[Decimal | None, _OVERLAP] = None


@dataclass(frozen=True)
class PinnedGroup(ExactRecord):
    """A group that exists, or that the engineer has placed. `position_m` is its balise 0's.

    With no `role`, it is the group at its `signal`, or with no signal a relocation group.
    `balises` is how many it has, where that cannot change.
    """

    nid_bg: Annotated[int, _IDENTITY]
    track: Annotated[str, TRACK]
    position_m: Annotated[Decimal, KM.also(hint="The position of balise 0.")]
    direction: Annotated[Direction, DIRECTION]
    role: Annotated[
        Role | None,
        Column(
            "función,papel",
            choices=tuple(role for role in get_args(Role) if role != "temporary"),
            hint="Empty for the group at its signal or, with no signal, a relocation group.",
        ),
    ] = None
    signal: Annotated[
        str,
        Column(
            "señal",
            holds="signal",
            hint="The signal that it serves. A name that repeats is written S1@17.228",
        ),
    ] = ""
    _: KW_ONLY
    balises: Annotated[
        int | None,
        whole("balizas,número de balizas", 8, 1, hint="How many balises an existing group has."),
    ] = None
    occurrence: int = 0


@dataclass(frozen=True)
class LevelArea(ExactRecord):
    """The levels of a stretch of line, highest priority first, as `level_name` spells them.

    It is equipped for each of levels 1 and 2 that it lists. `rbc` (NID_RBC) and `rbc_number`
    are the line's own unless given.
    """

    from_m: Annotated[Decimal, FROM]
    to_m: Annotated[Decimal, END]
    levels: Annotated[
        tuple[str, ...],
        Column(
            "level,niveles,nivel",
            holds="levels",
            fault=_levels_fault,
            hint="Highest priority first, such as 2; 1; STM 28; 0",
        ),
    ]
    rbc: Annotated[
        int | None,
        whole(
            "rbc_id,nid_rbc", MOST_NID_BG, hint="NID_RBC, if it is not the one on the line sheet."
        ),
    ] = None
    rbc_number: Annotated[
        str | None,
        digits(
            "nid_radio,número rbc,teléfono rbc",
            16,
            hint="NID_RADIO, if it is not the one on the line sheet.",
        ),
    ] = None
    _: KW_ONLY
    axis: Annotated[str, AXIS] = ""
    from_occurrence: int = 0
    to_occurrence: int = 0
