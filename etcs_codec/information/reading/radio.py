"""Reading a radio message's own variables, and a train's reports."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from etcs_codec.information.direction import Direction
from etcs_codec.information.identity import UNKNOWN_LRBG, GroupId, lrbg_named
from etcs_codec.information.reading.description import axle_load_category
from etcs_codec.information.reading.orders import level, system_version
from etcs_codec.information.records import (
    EmergencyStop,
    Extent,
    PositionReport,
    RadioInformation,
    TrainData,
)
from etcs_codec.information.records.description import CANT_DEFICIENCY, cant_deficiency_mm
from etcs_codec.information.units import Spare, Units, units_for
from etcs_codec.language.layout import DOWN

if TYPE_CHECKING:
    from etcs_codec.codec import Header, Packet, RadioMessage
    from etcs_codec.codec.storage import Record

_UNKNOWN_TIME = (1 << 32) - 1
_DIRECTIONS: dict[str, Direction] = {"nominal": "nominal", "reverse": "reverse"}


def lrbg_of(message: RadioMessage) -> GroupId:
    """The group that a trackside message refers to, or `UNKNOWN_LRBG`."""
    return _group(message.header, "NID_LRBG") or UNKNOWN_LRBG


def shift_of(message: RadioMessage) -> float:
    """D_REF, in metres along the LRBG's nominal direction (7.5.1.22). Raises `Spare`."""
    header = message.header
    return units_for(header).distance(header, "D_REF") if hasattr(header, "D_REF") else 0


def radio_information(message: RadioMessage) -> RadioInformation:
    """What a radio message of either direction says beside its profiles."""
    header = message.header
    answered = "T_TRAIN_request" if hasattr(header, "T_TRAIN_request") else "T_TRAIN_acknowledged"
    found = RadioInformation(
        number=header.NID_MESSAGE,
        to_train=header.direction == DOWN,
        time_s=_seconds(header, "T_TRAIN"),
        answers_s=_seconds(header, answered),
        needs_acknowledgement=bool(getattr(header, "M_ACK", 0)),
        lrbg=_group(header, "NID_LRBG"),
        nid_engine=getattr(header, "NID_ENGINE", None),
    )
    try:
        found = _with_variables(replace(found, shift=shift_of(message)), header)
    except Spare as cause:
        found = replace(found, unread=(f"message {found.number}: {cause}",))
    for packet in () if found.to_train else message.packets:
        try:
            if packet.NID_PACKET in (0, 1):
                found = replace(found, position_report=position_report(packet))
            elif packet.NID_PACKET == 11:
                found = replace(found, train_data=_train_data(packet))
        except Spare as cause:
            found = replace(found, unread=(*found.unread, f"packet {packet.NID_PACKET}: {cause}"))
    return found


def _with_variables(found: RadioInformation, header: Header) -> RadioInformation:
    units = units_for(header)
    direction = _direction(header, units, "Q_DIR") if hasattr(header, "Q_DIR") else None

    def place(*distances: str) -> float:
        shift = -found.shift if direction == "reverse" else found.shift
        return round(shift + sum(units.distance(header, name) for name in distances), 6)

    match found.number:
        case 2:
            return replace(found, staff_responsible_length=units.distance(header, "D_SR"))
        case 15:
            stop = EmergencyStop(header.NID_EM, place("D_EMERGENCYSTOP"))
            return replace(found, direction=direction, emergency_stop=stop)
        case 16:
            return replace(found, emergency_stop=EmergencyStop(header.NID_EM))
        case 18:
            return replace(found, revoked_stop=header.NID_EM)
        case 32:
            return replace(found, system_version=system_version(header, units))
        case 34:
            asked = Extent(place("D_TAFDISPLAY"), place("D_TAFDISPLAY", "L_TAFDISPLAY"))
            return replace(found, direction=direction, track_ahead_free=asked)
        case 45:
            return replace(found, direction=_direction(header, units, "Q_ORIENTATION"))
        case 147:
            answer = units.words(header, "Q_EMERGENCYSTOP")
            return replace(found, answered_stop=(header.NID_EM, answer))
    return found


def position_report(packet: Packet) -> PositionReport:
    """A train's packet 0 or 1. Raises `Spare`."""
    units = units_for(packet)
    kmh, reported = units.number(packet, "V_TRAIN"), level(packet, units, "M_LEVEL")
    mode = units.words(packet, "M_MODE")
    if mode == "national system or limited supervision":  # 6.5.1.5.28.1
        mode = "national system" if reported.name == "NTC" else "limited supervision"
    return PositionReport(
        lrbg=_group(packet, "NID_LRBG"),
        distance=units.known_distance(packet, "D_LRBG"),
        side=_direction(packet, units, "Q_DLRBG"),
        facing=_direction(packet, units, "Q_DIRLRBG"),
        moving=_direction(packet, units, "Q_DIRTRAIN"),
        over_reading=units.known_distance(packet, "L_DOUBTOVER"),
        under_reading=units.known_distance(packet, "L_DOUBTUNDER"),
        kmh=0 if kmh == math.inf else kmh,  # The one special value is standstill.
        mode=mode,
        level=reported,
        integrity=units.words(packet, "Q_INTEGRITY"),
        safe_length=packet.L_TRAININT,
        previous_lrbg=_group(packet, "NID_PRVLRBG"),
    )


def _train_data(packet: Packet) -> TrainData:
    units = units_for(packet)
    flags = units.value(packet, "NC_TRAIN")
    names = [str(name) for name in flags] if isinstance(flags, tuple) else []
    cants = [cant_deficiency_mm(name) for name in names if name.startswith(CANT_DEFICIENCY)]
    if hasattr(packet, "NC_CDTRAIN"):
        cants.append(units.number(packet, "NC_CDTRAIN"))
    return TrainData(
        length=packet.L_TRAIN,
        max_kmh=units.number(packet, "V_MAXTRAIN"),
        cant_deficiency_mm=max(cants, default=None),
        categories=tuple(name for name in names if not name.startswith(CANT_DEFICIENCY)),
        axle_load_category=axle_load_category(packet, units),
    )


def _direction(holder: Record, units: Units, name: str) -> Direction | None:
    return _DIRECTIONS.get(units.words(holder, name))


def _group(holder: Record, name: str) -> GroupId | None:
    group = lrbg_named(getattr(holder, name)) if hasattr(holder, name) else None
    return None if group == UNKNOWN_LRBG else group


def _seconds(header: Header, name: str) -> float | None:
    hundredths: int = getattr(header, name, _UNKNOWN_TIME)
    return None if hundredths == _UNKNOWN_TIME else hundredths / 100
