"""Writing the orders on levels, radio and loops, and the texts."""

from __future__ import annotations

import math
from collections.abc import Sequence

from etcs_codec.errors import EncodeError
from etcs_codec.information.records import (
    Extent,
    Handover,
    Level,
    LevelOrder,
    LoopMarker,
    RadioNetwork,
    Rbc,
    ReversingLimits,
    SessionOrder,
    Text,
)
from etcs_codec.information.writing.raw import PacketValues, RawValues, Values


def _level(level: Level, raw: RawValues, name: str, suffix: str = "") -> Values:
    # Version 3.0 has made level 3 a part of level 2 (6.6.5.2.1).
    own = "2" if level.name == "3" and raw.version >= "3" else level.name
    system: Values = {} if level.nid_ntc is None else {f"NID_NTC{suffix}": level.nid_ntc}
    return {name + suffix: raw.named(name, f"level {own}"), **system}


def _unannounced(level: Level, raw: RawValues, name: str, suffix: str = "") -> Values:
    if level.acknowledgement_length:
        raise EncodeError("only a level order has an acknowledgement_length")
    return _level(level, raw, name, suffix)


def level_order(given: LevelOrder, raw: RawValues) -> list[PacketValues]:
    levels = [
        _level(level, raw, "M_LEVELTR") | {"L_ACKLEVELTR": raw.up(level.acknowledgement_length)}
        for level in given.levels
    ]
    border = raw.endless("D_LEVELTR") if given.border_m is None else raw.up(given.border_m)
    return [PacketValues("LevelTransitionOrder", {"D_LEVELTR": border, "levels": levels})]


def conditional_levels(given: Sequence[Level], raw: RawValues) -> list[PacketValues]:
    levels = [_unannounced(level, raw, "M_LEVELTR") for level in given]
    return [PacketValues("ConditionalLevelTransitionOrder", {"levels": levels})]


def _identity(rbc: Rbc) -> Values:
    nid_rbc = "last known RBC" if rbc.nid_rbc is None else rbc.nid_rbc
    return {"NID_C": rbc.country, "NID_RBC": nid_rbc}


def _digits(digits: str, name: str) -> str:
    # The codec would take a number for the raw value, which is not its digits.
    if not isinstance(digits, str):
        raise EncodeError(f"give the digits as text, not as {digits!r}", name)
    return digits


def _to_rbc(name: str, rbc: Rbc, sleeping: bool, values: Values) -> list[PacketValues]:
    values |= {**_identity(rbc), "Q_SLEEPSESSION": int(sleeping)}
    if rbc.number is None:
        return [PacketValues(f"Frmcs{name}", values)]
    return [PacketValues(name, values | {"NID_RADIO": _digits(rbc.number, "NID_RADIO")})]


def session(given: SessionOrder, raw: RawValues) -> list[PacketValues]:
    return _to_rbc("SessionManagement", given.rbc, given.sleeping, {"Q_RBC": int(given.establish)})


def handover(given: Handover, raw: RawValues) -> list[PacketValues]:
    border: Values = {"D_RBCTR": raw.down(given.border_m)}
    return _to_rbc("RbcTransitionOrder", given.rbc, given.sleeping, border)


def network(given: RadioNetwork, raw: RawValues) -> list[PacketValues]:
    name, kind = "RadioNetworkRegistration", raw.named("Q_NETWORKTYPE", given.kind)
    if (given.nid_mn is None) != (given.kind == "FRMCS"):
        raise EncodeError("is needed for GSM-R, and only for that", "nid_mn")
    values: Values = {} if given.nid_mn is None else {"NID_MN": _digits(given.nid_mn, "NID_MN")}
    if raw.version >= "3":
        return [PacketValues(name, {"Q_NETWORKTYPE": kind, **values})]
    if raw.is_version_1 and given.nid_mn == "901999":
        raise EncodeError("901999 stands for FRMCS in version 1.x", "NID_MN")
    if raw.is_version_1 and given.kind == "FRMCS":
        return [PacketValues(name, {"NID_MN": "FRMCS"})]
    packets = [PacketValues(name, values)] if values else []
    if given.kind != "GSM-R":
        raw.needs("2.3", given.kind)
        packets.append(PacketValues("RadioNetworkType", {"Q_NETWORKTYPE": kind}))
    return packets


def plain_text(given: Text, raw: RawValues) -> list[PacketValues]:
    if not isinstance(given.text, str):
        raise EncodeError("is plain text; the number of a fixed one goes in fixed_text")
    return [PacketValues("PlainText", _display(given, raw) | {"X_TEXT": given.text})]


def fixed_text(given: Text, raw: RawValues) -> list[PacketValues]:
    if not isinstance(given.text, int):
        raise EncodeError("is the number of a fixed text, its Q_TEXT")
    return [PacketValues("FixedText", _display(given, raw) | {"Q_TEXT": given.text})]


def _display(given: Text, raw: RawValues) -> Values:
    start, length = given.start_m, given.length
    values: Values = {
        "Q_TEXTCLASS": int(given.important),
        "Q_TEXTDISPLAY": int(given.all_conditions),
        "D_TEXTDISPLAY": raw.endless("D_TEXTDISPLAY") if start is None else raw.down(start),
        "L_TEXTDISPLAY": raw.endless("L_TEXTDISPLAY"),
        "T_TEXTDISPLAY": raw.measure("T_TEXTDISPLAY", given.seconds),
        "Q_TEXTCONFIRM": raw.named("Q_TEXTCONFIRM", given.acknowledgement),
    }
    if length != math.inf:
        values["L_TEXTDISPLAY"] = raw.area(Extent(start or 0, (start or 0) + length))[1]
    for suffix, mode, level in (
        ("", given.start_mode, given.start_level),
        ("_end", given.end_mode, given.end_level),
    ):
        values[f"M_MODETEXTDISPLAY{suffix}"] = raw.named("M_MODETEXTDISPLAY", mode or "any mode")
        values[f"M_LEVELTEXTDISPLAY{suffix}"] = "any level"
        values |= _unannounced(level, raw, "M_LEVELTEXTDISPLAY", suffix) if level else {}
    if given.stays_when_acknowledged or given.report_to or given.nid_textmessage is not None:
        raw.needs("2.0", "a text that outlasts its acknowledgement or reports it")
        if not values["Q_TEXTCONFIRM"]:
            raise EncodeError("must be asked for, to be outlasted or reported", "acknowledgement")
    if values["Q_TEXTCONFIRM"] and not raw.is_version_1:
        values["Q_CONFTEXTDISPLAY"] = int(given.stays_when_acknowledged)
        values["NID_TEXTMESSAGE"] = given.nid_textmessage
        values |= _identity(given.report_to) if given.report_to else {}
    return values


def reversing_limits(given: ReversingLimits, raw: RawValues) -> list[PacketValues]:
    length = raw.endless("D_REVERSE") if given.length == math.inf else raw.down(given.length)
    values: Values = {"D_REVERSE": length, "V_REVERSE": raw.lower("V_REVERSE", given.kmh)}
    return [PacketValues("ReversingSupervision", values)]


def loop(given: LoopMarker, raw: RawValues) -> list[PacketValues]:
    values: Values = {
        "NID_LOOP": given.nid_loop,
        "D_LOOP": raw.endless("D_LOOP") if given.start_m is None else raw.down(given.start_m),
        "L_LOOP": raw.endless("L_LOOP") if given.length is None else raw.up(given.length),
        "Q_LOOPDIR": int(given.same_direction),
        "Q_SSCODE": given.spreading_code,
    }
    return [PacketValues("EndOfLoopMarker", values)]
