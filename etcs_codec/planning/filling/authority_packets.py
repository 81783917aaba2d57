"""Packets 12 and 80, rounded to the safe side: a shorter authority, and a longer mode."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling.packets import NOMINAL
from etcs_codec.planning.filling.scales import scale_for
from etcs_codec.track.line import Mode

SPEED_STEP = 5
_NO_TIME_LIMIT = 1023
_MOST_SECTIONS = 5  # Before the end section: Subset-040 4.3.2.1 a.


class EndOfAuthority(NamedTuple):
    """The danger point and overlap beyond an end of authority, with their release speeds.

    A release speed needs a danger point; unless one is stated, it is at the authority's end. The
    overlap's timer starts `overlap_timer_m` before that end; with no time-out, its value is 0.
    """

    release_kmh: Decimal
    danger_m: Decimal = Decimal(0)
    overlap_m: Decimal = Decimal(0)
    overlap_release_kmh: Decimal = Decimal(0)
    overlap_timer_m: Decimal = Decimal(0)
    overlap_timer_s: Decimal = Decimal(0)

    @property
    def supervised_m(self) -> Decimal:
        """How far the profiles must reach beyond the end (Subset-026 3.7.2.3)."""
        return max(self.danger_m, self.overlap_m)


def movement_authority(
    length_m: Decimal,
    speed_kmh: Decimal,
    eoa: EndOfAuthority,
    timer_s: Decimal,
    signals_m: Sequence[Decimal],
) -> Draft:
    """With a time-out, a section starts at each of the signals that the authority passes.

    Its timer stops as the train enters it, for a time-out withdraws the authority to that entry
    (Subset-026 3.8.4.2.2). The way to the first signal has none, unless it is the only section.
    """
    scale = scale_for([length_m, eoa.danger_m, eoa.overlap_m, eoa.overlap_timer_m])
    length = scale.down(length_m)
    entries = sorted({at for at in map(scale.down, signals_m) if timer_s and 0 < at < length})
    edges = [0, *entries[:_MOST_SECTIONS], length]
    timed = {"Q_SECTIONTIMER": 1, "T_SECTIONTIMER": int(timer_s), "D_SECTIONTIMERSTOPLOC": 0}
    untimed = {"Q_SECTIONTIMER": 0}
    values = {
        "Q_DIR": NOMINAL,
        "Q_SCALE": scale.code,
        "V_MAIN": int(speed_kmh // SPEED_STEP),
        "V_EMA": 0,
        "T_EMA": _NO_TIME_LIMIT,
        "sections": [
            {"L_SECTION": end - start, **(timed if start else untimed)}
            for start, end in pairwise(edges[:-1])
        ],
        "L_ENDSECTION": length - edges[-2],
        **(timed if timer_s else untimed),
        "Q_ENDTIMER": 0,
        "Q_DANGERPOINT": 1,
        "D_DP": scale.down(eoa.danger_m),
        "V_RELEASEDP": int(eoa.release_kmh // SPEED_STEP),
        "Q_OVERLAP": int(eoa.overlap_m > 0),
    }
    if eoa.overlap_m:
        values["D_STARTOL"] = scale.up(eoa.overlap_timer_m)
        values["T_OL"] = int(eoa.overlap_timer_s) or _NO_TIME_LIMIT
        values["D_OL"] = scale.down(eoa.overlap_m)
        values["V_RELEASEOL"] = int(eoa.overlap_release_kmh // SPEED_STEP)
    is_cut = length_m - length * scale.step_m >= 1
    compromise = phrase("an authority is cut to whole steps of 10 m") if is_cut else ""
    return Draft("Level1MovementAuthority", values, compromise)


def mode_profile(
    mode: Mode, length_m: Decimal, kmh: Decimal | None, acknowledged_m: Decimal, major: int
) -> Draft:
    """From the signal's group on, by default at the national speed. Shunting has no end."""
    is_on_sight = mode == "on sight"
    scale = scale_for([length_m, acknowledged_m] if is_on_sight else [Decimal(0)])
    entry: dict[str, Any] = {
        "D_MAMODE": 0,
        "M_MAMODE": mode,
        "V_MAMODE": "national value" if kmh is None else int(kmh // SPEED_STEP),
        "L_MAMODE": scale.up(length_m) if is_on_sight else "infinite",
        "L_ACKMAMODE": scale.down(acknowledged_m) if is_on_sight else 0,
    }
    entry |= {"Q_MAMODE": 1} if major > 1 else {}
    return Draft("ModeProfile", {"Q_DIR": NOMINAL, "Q_SCALE": scale.code, "profiles": [entry]})
