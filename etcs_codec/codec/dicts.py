"""From the plain data of `to_dict` to a telegram or a radio message."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

from etcs_codec.codec.assembly import Lookup, lone_packet, opening_layout, packet_layout
from etcs_codec.codec.building import build
from etcs_codec.codec.records import Packet, record_class
from etcs_codec.codec.telegram import JSON_FORMAT, RadioMessage, Telegram
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.versions import known_version

_KEYS = ("format", "version", "header", "packets")


def from_dict(
    data: Mapping[str, Any], *, definitions: Definitions | None = None
) -> Telegram | RadioMessage:
    """The inverse of `to_dict`. Values may be given as when building by keyword; spare ones pass.

    Raises `EncodeError`.
    """
    _require(data, Mapping, "an object", "")
    version = stated_version(data)
    for key in data:
        if key not in _KEYS:
            raise EncodeError(f"no such key{did_you_mean(str(key), _KEYS)}", str(key))
    _require(data.get("header"), Mapping, "an object", "header")
    _require(data.get("packets"), list | tuple, "a list", "packets")

    known, layout = opening_layout(_lookup(data["header"]), version, definitions)
    header = _record(layout, data["header"])
    packets = []
    for at, given in enumerate(data["packets"]):
        _require(given, Mapping, "an object", f"packets[{at}]")
        packets.append(_record(packet_layout(known, layout.direction, _lookup(given)), given))
    transmission = Telegram if layout.kind == "header" else RadioMessage
    return transmission._assemble(header, tuple(packets))


def packet_from_dict(
    data: Mapping[str, Any], version: str | None, definitions: Definitions | None
) -> Packet:
    """One of the `packets` of `to_dict`, alone. It may state its `format` and `version`."""
    _require(data, Mapping, "an object", "")
    version = stated_version(data) or version
    given = {key: value for key, value in data.items() if key not in ("format", "version")}
    return lone_packet(_lookup(given), lambda layout: _record(layout, given), version, definitions)


def stated_version(data: Mapping[str, Any]) -> str | None:
    """The system version, if the object names one. Its format must be known."""
    if data.get("format", JSON_FORMAT) != JSON_FORMAT:
        found = reprlib.repr(data["format"])
        raise EncodeError(f"{found} is not known; this release reads {JSON_FORMAT}", "format")
    try:
        return known_version(data["version"]) if "version" in data else None
    except UsageError as error:
        raise EncodeError(str(error), "version") from None


def _record(layout: Layout, given: Mapping[str, Any]) -> Any:
    cls = record_class(layout)
    return cls._of(build(cls, given, spare_in=cls._index))


def _lookup(given: Mapping[str, Any]) -> Lookup:
    return lambda variable: next(
        (given[name] for name in (variable.name, *variable.aliases) if name in given), None
    )


def _require(value: object, kind: Any, wanted: str, path: str) -> None:
    if not isinstance(value, kind):
        found = "nothing" if value is None else reprlib.repr(value)
        raise EncodeError(f"expected {wanted}, not {found}", path)
