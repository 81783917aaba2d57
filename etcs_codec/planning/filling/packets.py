"""Drafts of every packet but those of an authority. Distances are metres from the reference."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

from etcs_codec.planning.areas import Area
from etcs_codec.planning.drafts import Characters, Draft
from etcs_codec.planning.filling.scales import METRES, scale_for
from etcs_codec.track.parameters import NATIONAL_VALUES

REVERSE, NOMINAL, BOTH = 0, 1, 2
_LEVEL_CODES = {"0": 0, "STM": 1, "1": 2, "2": 3}
MOST_ACCURACY_M = 63

# What version 2 adds to packet 3, at the defaults of Subset-026 A.3.2.
_NATIONAL_VALUES_FROM_2 = {
    "V_NVLIMSUPERV": 20,  # 100 km/h
    "Q_NVGUIPERM": 0,
    "Q_NVSBFBPERM": 0,
    "Q_NVINHSMICPERM": 0,
    "A_NVMAXREDADH1": 20,  # 1.0 m/s²
    "A_NVMAXREDADH2": 14,  # 0.7 m/s²
    "A_NVMAXREDADH3": 14,
    "Q_NVLOCACC": 12,
    "M_NVAVADH": 0,
    "M_NVEBCL": 9,  # 99.9999999 %
    "Q_NVKINT": 0,
}


class PlannedLink(NamedTuple):
    distance_m: Decimal
    nid_bg: int
    passed_nominally: bool
    reaction: int
    tolerance_m: Decimal


class Position(NamedTuple):
    """The km from `offset_m` beyond the group on. It `rises` along the group's own direction."""

    offset_m: Decimal
    chainage_m: Decimal
    rises: bool


class TrackCondition(NamedTuple):
    """`kind` is the name of its M_TRACKCOND."""

    start_m: Decimal
    end_m: Decimal
    kind: str


def national_values(q_dir: int, nid_c: int, given: Mapping[str, Decimal], major: int) -> Draft:
    values: dict[str, Any] = {"Q_DIR": q_dir, "Q_SCALE": METRES.code, "countries": [nid_c]}
    for name, quantity in NATIONAL_VALUES.items():
        value = given[name]
        values[name] = "infinite" if value.is_infinite() else int(value) // (quantity.step or 1)
    values |= {"D_VALIDNV": 0} if major == 1 else {"D_VALIDNV": "now", **_NATIONAL_VALUES_FROM_2}
    return Draft("NationalValues", values)


def linking(q_dir: int, links: Sequence[PlannedLink], accuracy_m: Decimal) -> Draft:
    """Whole distances are rounded, so that errors do not add up. Q_LOCACC takes in the rest."""
    distances = [Decimal(0), *(link.distance_m for link in links)]
    scale = scale_for([later - earlier for earlier, later in pairwise(distances)])
    entries, reached = [], 0
    for link in links:
        steps = scale.nearest(link.distance_m)
        error = abs(link.distance_m - steps * scale.step_m)
        entries.append(
            {
                "D_LINK": steps - reached,
                "Q_NEWCOUNTRY": 0,
                "NID_BG": link.nid_bg,
                "Q_LINKORIENTATION": int(link.passed_nominally),
                "Q_LINKREACTION": link.reaction,
                "Q_LOCACC": min(ceil(accuracy_m + link.tolerance_m + error), MOST_ACCURACY_M),
            }
        )
        reached = steps
    return Draft("Linking", {"Q_DIR": q_dir, "Q_SCALE": scale.code, "links": entries})


def level_order(
    q_dir: int,
    levels: Sequence[str],
    distance_m: Decimal | None = None,
    acknowledged_m: Decimal = Decimal(0),
) -> Draft:
    """With no distance, the order is for now. A change to level 2 is not acknowledged."""
    scale = scale_for([distance_m or Decimal(0), acknowledged_m])
    entries = []
    for level in levels:
        kind, _, system = level.partition(" ")
        entry = {"M_LEVELTR": _LEVEL_CODES[kind]}
        entry |= {"NID_NTC": int(system)} if system else {}
        entries.append(entry | {"L_ACKLEVELTR": 0 if kind == "2" else scale.up(acknowledged_m)})
    distance = "now" if distance_m is None else scale.up(distance_m)
    values = {"Q_DIR": q_dir, "Q_SCALE": scale.code, "D_LEVELTR": distance, "levels": entries}
    return Draft("LevelTransitionOrder", values)


def _rbc(nid_c: int, area: Area) -> dict[str, Any]:
    return {
        "NID_C": nid_c,
        "NID_RBC": "last known RBC" if area.rbc is None else area.rbc,
        "NID_RADIO": int((area.rbc_number or "").ljust(16, "F"), 16),
        "Q_SLEEPSESSION": 0,
    }


def session(q_dir: int, nid_c: int, area: Area) -> Draft:
    return Draft("SessionManagement", {"Q_DIR": q_dir, "Q_RBC": "establish", **_rbc(nid_c, area)})


def registration(q_dir: int, network: str) -> Draft:
    return Draft(
        "RadioNetworkRegistration", {"Q_DIR": q_dir, "NID_MN": int(network.ljust(6, "F"), 16)}
    )


def handover(q_dir: int, nid_c: int, area: Area) -> Draft:
    values = {"Q_DIR": q_dir, "Q_SCALE": METRES.code, "D_RBCTR": 0, **_rbc(nid_c, area)}
    return Draft("RbcTransitionOrder", values)


def track_conditions(q_dir: int, zones: Sequence[TrackCondition]) -> Draft:
    """`zones` come in order of their starts. Each is widened to whole steps."""
    scale = scale_for([edge for zone in zones for edge in (zone.start_m, zone.end_m)])
    entries, reached = [], 0
    for zone in zones:
        start = scale.down(zone.start_m)
        length = scale.up(zone.end_m) - start
        entries.append(
            {"D_TRACKCOND": start - reached, "L_TRACKCOND": length, "M_TRACKCOND": zone.kind}
        )
        reached = start
    values = {"Q_DIR": q_dir, "Q_SCALE": scale.code, "Q_TRACKINIT": 0, "conditions": entries}
    return Draft("TrackCondition", values)


def plain_text(q_dir: int, start_m: Decimal, end_m: Decimal, text: str) -> Draft:
    """Shown over a stretch, in any mode and level, with no acknowledgement."""
    scale = scale_for([start_m, end_m])
    values = {
        "Q_DIR": q_dir,
        "Q_SCALE": scale.code,
        "Q_TEXTCLASS": "auxiliary",
        "Q_TEXTDISPLAY": "any",
        "D_TEXTDISPLAY": scale.down(start_m),
        "M_MODETEXTDISPLAY": "any mode",
        "M_LEVELTEXTDISPLAY": "any level",
        "L_TEXTDISPLAY": scale.up(end_m) - scale.down(start_m),
        "T_TEXTDISPLAY": "unlimited",
        "M_MODETEXTDISPLAY_end": "any mode",
        "M_LEVELTEXTDISPLAY_end": "any level",
        "Q_TEXTCONFIRM": "not required",
        "X_TEXT": Characters(text),
    }
    return Draft("PlainText", values)


def positions(q_dir: int, nid_bg: int, given: Sequence[Position]) -> Draft:
    scale = scale_for([Decimal(round(position.offset_m)) for position in given])
    entries = [
        {
            "Q_NEWCOUNTRY": 0,
            "NID_BG": nid_bg,
            "D_POSOFF": scale.nearest(offset_m),
            "Q_MPOSITION": int(rises),
            "M_POSITION": round(chainage_m),
        }
        for offset_m, chainage_m, rises in given
    ]
    return Draft(
        "GeographicalPosition", {"Q_DIR": q_dir, "Q_SCALE": scale.code, "positions": entries}
    )


def infill_reference(nid_bg: int) -> Draft:
    return Draft("InfillLocationReference", {"Q_DIR": NOMINAL, "Q_NEWCOUNTRY": 0, "NID_BG": nid_bg})


def shunting_order(*, go: bool) -> Draft:
    return Draft("DangerForShunting", {"Q_DIR": NOMINAL, "Q_ASPECT": "go" if go else "stop"})


def staff_responsible_order(*, go: bool) -> Draft:
    return Draft("StopIfInStaffResponsible", {"Q_DIR": NOMINAL, "Q_SRSTOP": "go" if go else "stop"})


def default_information() -> Draft:
    return Draft("DefaultInformation", {"Q_DIR": BOTH})
