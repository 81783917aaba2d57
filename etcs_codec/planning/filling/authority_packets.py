"""Packets 12 and 80, rounded to the safe side: a shorter authority, and a longer mode."""

from __future__ import annotations

from decimal import Decimal
from typing import Any, NamedTuple

from etcs_codec.phrases import phrase
from etcs_codec.planning.drafts import Draft
from etcs_codec.planning.filling.packets import NOMINAL
from etcs_codec.planning.filling.scales import scale_for
from etcs_codec.track.line import Mode

SPEED_STEP = 5
_NO_TIME_LIMIT = 1023


class EndOfAuthority(NamedTuple):
    """A release speed needs a danger point; unless one is stated, it is at the authority's end."""

    release_kmh: Decimal
    danger_m: Decimal = Decimal(0)
    overlap_m: Decimal = Decimal(0)
    overlap_release_kmh: Decimal = Decimal(0)

    @property
    def supervised_m(self) -> Decimal:
        """How far the profiles must reach beyond the end (Subset-026 3.7.2.3)."""
        return max(self.danger_m, self.overlap_m)


def movement_authority(
    length_m: Decimal, speed_kmh: Decimal, eoa: EndOfAuthority, timer_s: Decimal
) -> Draft:
    """An authority with one section. Its timer, if it has one, runs until the section's end."""
    scale = scale_for([length_m, eoa.danger_m, eoa.overlap_m])
    length = scale.down(length_m)
    values = {
        "Q_DIR": NOMINAL,
        "Q_SCALE": scale.code,
        "V_MAIN": int(speed_kmh // SPEED_STEP),
        "V_EMA": 0,
        "T_EMA": _NO_TIME_LIMIT,
        "L_ENDSECTION": length,
        "Q_SECTIONTIMER": int(timer_s > 0),
        "Q_ENDTIMER": 0,
        "Q_DANGERPOINT": 1,
        "D_DP": scale.down(eoa.danger_m),
        "V_RELEASEDP": int(eoa.release_kmh // SPEED_STEP),
        "Q_OVERLAP": int(eoa.overlap_m > 0),
    }
    if timer_s:
        values |= {"T_SECTIONTIMER": int(timer_s), "D_SECTIONTIMERSTOPLOC": length}
    if eoa.overlap_m:
        values |= {"D_STARTOL": 0, "T_OL": _NO_TIME_LIMIT, "D_OL": scale.down(eoa.overlap_m)}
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
