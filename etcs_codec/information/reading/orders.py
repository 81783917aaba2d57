"""Reading the orders on levels, radio and loops, and the texts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.information.records import (
    Handover,
    Level,
    LevelName,
    LevelOrder,
    LoopMarker,
    RadioNetwork,
    Rbc,
    ReversingLimits,
    SessionOrder,
    Text,
)
from etcs_codec.information.records.orders import SHORT_NUMBER
from etcs_codec.information.units import Units
from etcs_codec.language.versions import version_name

if TYPE_CHECKING:
    from etcs_codec.codec import Packet
    from etcs_codec.codec.storage import Record

_NAMES: tuple[LevelName, ...] = ("0", "NTC", "1", "2", "3")
_LEVELS = {f"level {name}": name for name in _NAMES}


def level(holder: Record, units: Units, name: str) -> Level:
    is_announced = hasattr(holder, "L_ACKLEVELTR")
    length = units.distance(holder, "L_ACKLEVELTR") if is_announced else 0
    return Level(_LEVELS[units.words(holder, name)], holder.NID_NTC, length)


def levels(packet: Packet, units: Units) -> tuple[Level, ...]:
    return tuple(level(entry, units, "M_LEVELTR") for entry in packet.levels)


def level_order(packet: Packet, units: Units) -> LevelOrder:
    return LevelOrder(units.known_distance(packet, "D_LEVELTR"), levels(packet, units))


def _rbc(packet: Packet, number: str | None) -> Rbc:
    return Rbc(packet.NID_C, None if packet.NID_RBC == UNKNOWN_GROUP else packet.NID_RBC, number)


def _number(packet: Packet, units: Units) -> str | None:
    if not hasattr(packet, "NID_RADIO"):
        return None
    return str(units.value(packet, "NID_RADIO") or SHORT_NUMBER)


def session(packet: Packet, units: Units) -> SessionOrder:
    rbc = _rbc(packet, _number(packet, units))
    return SessionOrder(rbc, bool(packet.Q_RBC), bool(packet.Q_SLEEPSESSION))


def handover(packet: Packet, units: Units) -> Handover:
    rbc = _rbc(packet, _number(packet, units))
    return Handover(units.distance(packet, "D_RBCTR"), rbc, bool(packet.Q_SLEEPSESSION))


def network(packet: Packet, units: Units) -> RadioNetwork:
    """Packet 45, or the kind alone of packet 245."""
    has_identity = getattr(packet, "NID_MN", None) is not None
    nid_mn = units.value(packet, "NID_MN") if has_identity else None
    if hasattr(packet, "Q_NETWORKTYPE"):
        kind = units.words(packet, "Q_NETWORKTYPE")
    else:
        kind = "FRMCS" if nid_mn is None else "GSM-R"
    return RadioNetwork(None if nid_mn is None else str(nid_mn), kind)


def text(packet: Packet, units: Units) -> Text:
    def mode(suffix: str) -> str | None:
        words = units.words(packet, f"M_MODETEXTDISPLAY{suffix}")
        return None if words == "any mode" else words

    def shown_in(suffix: str) -> Level | None:
        name = _LEVELS.get(units.words(packet, f"M_LEVELTEXTDISPLAY{suffix}"))
        return Level(name, getattr(packet, f"NID_NTC{suffix}")) if name else None

    is_fixed, is_reported = hasattr(packet, "Q_TEXT"), getattr(packet, "Q_TEXTREPORT", 0)
    if is_fixed:
        units.words(packet, "Q_TEXT")  # Raises if it is spare.
    return Text(
        text=packet.Q_TEXT if is_fixed else packet.X_TEXT,
        start_m=units.known_distance(packet, "D_TEXTDISPLAY"),
        length=units.distance(packet, "L_TEXTDISPLAY"),
        seconds=units.number(packet, "T_TEXTDISPLAY"),
        important=units.words(packet, "Q_TEXTCLASS") == "important",
        all_conditions=bool(packet.Q_TEXTDISPLAY),
        start_mode=mode(""),
        start_level=shown_in(""),
        end_mode=mode("_end"),
        end_level=shown_in("_end"),
        acknowledgement=units.words(packet, "Q_TEXTCONFIRM"),
        stays_when_acknowledged=bool(getattr(packet, "Q_CONFTEXTDISPLAY", 0)),
        report_to=_rbc(packet, SHORT_NUMBER) if is_reported else None,
        nid_textmessage=packet.NID_TEXTMESSAGE if is_reported else None,
    )


def reversing_limits(packet: Packet, units: Units) -> ReversingLimits:
    return ReversingLimits(units.distance(packet, "D_REVERSE"), units.number(packet, "V_REVERSE"))


def loop(packet: Packet, units: Units) -> LoopMarker:
    start, length = (units.known_distance(packet, name) for name in ("D_LOOP", "L_LOOP"))
    return LoopMarker(packet.NID_LOOP, start, length, bool(packet.Q_LOOPDIR), packet.Q_SSCODE)


def system_version(holder: Record, units: Units) -> str:
    units.words(holder, "M_VERSION")  # Raises if it is spare.
    return version_name(holder.M_VERSION)
