"""The variables that chapter 6 of Subset-026 adds, drops or replaces between versions.

Each translation gives raw values by keyword, with None for a variable that falls away. It raises
`EncodeError` where the meaning would change. The numbers in brackets are the notes of 6.6.3.2.3.
"""

from __future__ import annotations

from collections.abc import Callable

from etcs_codec.codec import layout_of
from etcs_codec.codec.storage import Record
from etcs_codec.errors import EncodeError
from etcs_codec.information import version_1
from etcs_codec.information.groups import BOTH_DIRECTIONS
from etcs_codec.information.reading import description
from etcs_codec.information.records import NationalValues
from etcs_codec.information.units import units_of, variable_in
from etcs_codec.information.version_1 import is_version_1
from etcs_codec.information.writing.description import loads
from etcs_codec.information.writing.profiles import categories
from etcs_codec.information.writing.raw import RawValues, Values
from etcs_codec.information.writing.scales import METRES
from etcs_codec.language.versions import version_code

_NTC, _NATIONAL_SYSTEM, _LIMITED_SUPERVISION = 1, 13, 12  # M_LEVEL, M_MODE
_GSM_R = 2  # Q_NETWORKTYPE
_FOR_NATIONAL_SYSTEM = 102  # NID_XUSER
_TRACK_DESCRIPTION_DELETED = 0b01000  # Q_MARQSTREASON


def translated(record: Record, version: str) -> Values:
    """What changes in a header, packet or entry on its way into `version`."""
    name = type(record).__qualname__.removeprefix("Extended")
    return _TRANSLATIONS[name](record, version) if name in _TRANSLATIONS else {}


def _version(record: Record) -> str:
    return layout_of(record).version


def _raw(version: str) -> RawValues:
    return RawValues(version, 0, METRES, safe=False)


def _since_2(record: Record, version: str, **implied: int) -> Values:
    """Variables that version 1.x lacks, with the values that a train takes for them there."""
    if is_version_1(_version(record)) == is_version_1(version):
        return {}
    if not is_version_1(version):
        return dict(implied)
    units = units_of(_version(record), 1)
    if changed := [name for name, raw in implied.items() if getattr(record, name) != raw]:
        said = (variable_in(units.version, n).meaning(getattr(record, n)) for n in changed)
        listed = ", ".join(f"{n} {w or 'other than 0'}" for n, w in zip(changed, said, strict=True))
        raise EncodeError(f"version {version} cannot say {listed}")
    return dict.fromkeys(implied)


def _header(record: Record, version: str) -> Values:
    return {"M_VERSION": version_code(version)}


def _cover_marker(record: Record, version: str) -> Values:  # [15]
    return {"Q_DIR": BOTH_DIRECTIONS if version == "1.1" else None}


def _national_values(record: Record, version: str) -> Values:  # [1a]
    defaults, names = NationalValues(()), ("V_NVLIMSUPERV", "Q_NVLOCACC")
    implied = {name: _raw("2.0").measure(name, getattr(defaults, name)) for name in names}
    return _since_2(record, version, **implied)


def _speed(entry: Record, version: str) -> Values:  # [3]
    if not entry.categories or is_version_1(_version(entry)) == is_version_1(version):
        return {}
    stretch = description.speed(0, 0, entry, units_of(_version(entry), 1))
    return {"categories": categories(stretch, _raw(version))}


def _axle_load_profile(packet: Record, version: str) -> Values:  # [4]
    return _since_2(packet, version, D_TRACKINIT=0) if packet.Q_TRACKINIT else {}


def _axle_loads(entry: Record, version: str) -> Values:  # [5], 6.5.2.3.12.1
    if _version(entry)[0] == version[0]:
        return {}
    stretch = description.axle_load(0, 0, entry, units_of(_version(entry), 1))
    return {"loads": loads(stretch, _raw(version))}


def _text(packet: Record, version: str) -> Values:  # [6]
    implied = {"Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0} if packet.Q_TEXTCONFIRM else {}
    return _since_2(packet, version, **implied)


def _running_number(packet: Record, version: str) -> Values:  # [10]
    digits = f"{packet.NID_OPERATIONAL:08X}".replace("F", "")
    if is_version_1(_version(packet)) and not is_version_1(version) and digits.isdecimal():
        return {"NID_OPERATIONAL": digits}
    return {}


def old_traction(holder: Record) -> int | None:
    """The M_TRACTION that says the same as its M_VOLTAGE and NID_CTRACTION, if any."""
    return version_1.M_TRACTION.get((holder.M_VOLTAGE, holder.NID_CTRACTION))


def _traction(holder: Record, *, as_m_traction: bool) -> Values:  # [13]
    if getattr(holder, "M_TRACTION", None) is not None and not as_m_traction:
        if holder.M_TRACTION not in version_1.TRACTION_SYSTEMS:
            raise EncodeError(f"M_TRACTION {holder.M_TRACTION} has no translation")
        voltage, system = version_1.TRACTION_SYSTEMS[holder.M_TRACTION]
        return {"M_TRACTION": None, "M_VOLTAGE": voltage, "NID_CTRACTION": system}
    if getattr(holder, "M_VOLTAGE", None) is not None and as_m_traction:
        if old_traction(holder) is None:
            voltage_words = units_of(_version(holder), 1).words(holder, "M_VOLTAGE")
            system_words = f"{voltage_words} with NID_CTRACTION {holder.NID_CTRACTION}"
            raise EncodeError(f"no M_TRACTION says {system_words}")
        return {"M_TRACTION": old_traction(holder), "M_VOLTAGE": None, "NID_CTRACTION": None}
    return {}


def _traction_change(packet: Record, version: str) -> Values:
    has_old_form = hasattr(packet, "M_TRACTION") or old_traction(packet) is not None
    return _traction(packet, as_m_traction=version == "1.0" or (version == "1.1" and has_old_form))


def _suitability(entry: Record, version: str) -> Values:  # [12], [18]
    category, allowed = (getattr(entry, n, None) for n in ("M_AXLELOADCAT", "M_LINEAXLELOADCAT"))
    if category is not None and version >= "3":
        units_of(_version(entry), 1).words(entry, "M_AXLELOADCAT")  # Raises if it is spare.
        return {"M_AXLELOADCAT": None, "M_LINEAXLELOADCAT": (2 << category) - 1}
    if allowed and not allowed & allowed + 1 and "1.0" < version < "3":
        return {"M_LINEAXLELOADCAT": None, "M_AXLELOADCAT": allowed.bit_length() - 1}
    stays_old = version == "1.1" and hasattr(entry, "M_TRACTION")
    return _traction(entry, as_m_traction=version == "1.0" or stays_old)


def _external_data(packet: Record, version: str) -> Values:  # [20]
    was_old, user, systems = is_version_1(_version(packet)), packet.NID_XUSER, version_1.NTC_USERS
    if was_old == is_version_1(version):
        return {}
    if was_old:
        system = systems.get(user)
        return {} if system is None else {"NID_XUSER": _FOR_NATIONAL_SYSTEM, "NID_NTC": system}
    if user in systems:
        raise EncodeError(f"in version {version}, NID_XUSER {user} is NID_NTC {systems[user]}")
    users = [old for old, system in systems.items() if system == packet.NID_NTC]
    return {"NID_XUSER": users[0], "NID_NTC": None} if users else {}


def _network(packet: Record, version: str) -> Values:  # [23], 6.6.5.2.5 to 6.6.5.2.7
    kind = getattr(packet, "Q_NETWORKTYPE", _GSM_R)
    if version >= "3":
        return {"Q_NETWORKTYPE": kind}
    if kind != _GSM_R and version != "2.3":
        words = units_of(_version(packet), 1).words(packet, "Q_NETWORKTYPE")
        raise EncodeError(f"version {version} cannot say {words}")
    return {"Q_NETWORKTYPE": None} if kind == _GSM_R else {}


def _position_report(packet: Record, version: str) -> Values:  # 6.5.1.5.28.1
    if packet.M_MODE != _LIMITED_SUPERVISION or is_version_1(_version(packet)) == is_version_1(
        version
    ):
        return {}
    if packet.M_LEVEL == _NTC and is_version_1(version):
        raise EncodeError(f"version {version} cannot say limited supervision in level NTC")
    return {"M_MODE": _NATIONAL_SYSTEM if packet.M_LEVEL == _NTC else _LIMITED_SUPERVISION}


def _admission(header: Record, version: str) -> Values:  # 6.6.3.3.2 [2]
    is_translated = is_version_1(_version(header)) and not is_version_1(version)
    return {"NID_LRBG": variable_in(version, "NID_LRBG").highest} if is_translated else {}


def _authority_request(header: Record, version: str) -> Values:  # 6.6.3.4.5 [4]
    if is_version_1(_version(header)) or not is_version_1(version):
        return {}
    is_deleted = bool(header.Q_MARQSTREASON & _TRACK_DESCRIPTION_DELETED)
    return {"Q_MARQSTREASON": None, "Q_TRACKDEL": int(is_deleted)}


_TRANSLATIONS: dict[str, Callable[[Record, str], Values]] = {
    "BaliseHeader": _header,
    "LoopHeader": _header,
    "VirtualBaliseCoverMarker": _cover_marker,
    "NationalValues": _national_values,
    "StaticSpeedProfile.Speed": _speed,
    "TractionChange": _traction_change,
    "ExternalData": _external_data,
    "RadioNetworkRegistration": _network,
    "RadioNetworkType": _network,
    "AxleLoadSpeedProfile": _axle_load_profile,
    "AxleLoadSpeedProfile.Restriction": _axle_loads,
    "RouteSuitability.Requirement": _suitability,
    "PlainText": _text,
    "ModeProfile.Profile": lambda entry, version: _since_2(entry, version, Q_MAMODE=1),  # [7]
    "TrainRunningNumberFromRbc": _running_number,
    "PositionReport": _position_report,
    "TwoGroupPositionReport": _position_report,
    # 6.6.3.3.2 [1]
    "ConditionalEmergencyStopMessage": lambda header, version: _since_2(header, version, D_REF=0),
    "TrackAheadFreeRequestMessage": lambda header, version: _since_2(header, version, D_REF=0),
    "TrainRejectedMessage": _admission,
    "TrainAcceptedMessage": _admission,
    "MaRequestMessage": _authority_request,
    # 6.6.3.4.5 [8]
    "EndOfMissionMessage": lambda _, version: {"Q_DESK": None} if version < "2.3" else {},
}
