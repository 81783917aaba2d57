"""One message of a juridical recorder, and what its header says of the train."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from functools import cached_property

from etcs_codec.codec import Field
from etcs_codec.language.versions import version_name

# By M_MODE and M_LEVEL (Subset-026 7.5.1.72 and 7.5.1.65)
_MODES = (
    *("FS", "OS", "SR", "SH", "UN", "SL", "SB", "TR", "PT"),
    *("SF", "IS", "NL", "LS", "SN", "RV", "PS", "AD", "SM"),
)
_LEVELS = ("0", "NTC", "1", "2", "3")
_BRAKES = {3: "emergency", 4: "service"}
_STANDSTILL = 1023
_CENTURY = 2000


@dataclass(frozen=True)
class RecorderMessage:
    """A message of Subset-027. What is unknown or spare in it is None."""

    title: str
    baseline: int
    fields: tuple[Field, ...]
    """The header's and the message's own, without the telegram or radio message that it carries."""

    @cached_property
    def _by_name(self) -> dict[str, Field]:
        return {field.name: field for field in reversed(self.fields)}

    def _number(self, name: str) -> int | None:
        field = self._by_name[name]
        return None if field.spare or field.meaning == "unknown" else field.raw

    def _position(self, lrbg: str, solr: str) -> Field:
        return self._by_name[lrbg if self.baseline == 3 else solr]

    @property
    def number(self) -> int:
        """NID_MESSAGE."""
        return self.fields[0].raw

    @property
    def time(self) -> datetime.datetime | datetime.time | None:
        """When it was recorded, in UTC; the time of day alone where the date is unknown."""
        names = ("YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS")
        year, month, day, hour, minute, second, twentieths = map(self._number, names)
        if hour is None or minute is None or second is None:
            return None
        time = datetime.time(hour, minute, second, 50_000 * (twentieths or 0))
        if year is None or month is None or day is None:
            return time
        try:
            date = datetime.date(_CENTURY + year, month, day)
        except ValueError:
            return time
        return datetime.datetime.combine(date, time, datetime.UTC)

    @property
    def speed_kmh(self) -> int | None:
        """The train's speed; 0 at a standstill."""
        speed = self._number("V_TRAIN")
        return 0 if speed == _STANDSTILL else speed

    @property
    def mode(self) -> str | None:
        """The mode's two letters, such as FS."""
        code = self._number("M_MODE")
        return None if code is None else _MODES[code]

    @property
    def level(self) -> str | None:
        """The level: 0, NTC, 1, 2 or 3."""
        code = self._number("M_LEVEL")
        return None if code is None else _LEVELS[code]

    @property
    def version(self) -> str:
        """The system version that the train operates."""
        return version_name(self._by_name["M_VERSION"].raw)

    @property
    def nid_engine(self) -> int:
        """The on-board unit's identity."""
        return self._by_name["NID_ENGINE"].raw

    @property
    def driver(self) -> str:
        """DRIVER_ID as text."""
        halves = (field.raw.to_bytes(8) for field in self.fields if field.name == "DRIVER_ID")
        return b"".join(halves).rstrip(b"\0").decode("latin-1")

    @property
    def reference_group(self) -> tuple[int, int] | None:
        """NID_C and NID_BG of the LRBG, or in Baseline 4 of the SOLR."""
        parts = self._position("NID_LRBG", "NID_SOLR").value
        return (int(parts[0]), int(parts[1])) if isinstance(parts, tuple) else None

    @property
    def distance_m(self) -> float | None:
        """The distance from the reference group to the train's front."""
        distance = self._position("D_LRBG", "D_SOLR").value
        return distance if isinstance(distance, int | float) else None

    @property
    def nominal_side(self) -> bool | None:
        """Whether the front is on the reference group's nominal side."""
        return {0: False, 1: True}.get(self._position("Q_DLRBG", "Q_DSOLR").raw)

    @property
    def facing_nominal(self) -> bool | None:
        """Whether the train faces the reference group's nominal direction."""
        return {0: False, 1: True}.get(self._position("Q_DIRLRBG", "Q_DIRSOLR").raw)

    @property
    def brake(self) -> tuple[str, bool] | None:
        """A brake command: `emergency` or `service`, and whether it is commanded."""
        if self.number not in _BRAKES:
            return None
        return _BRAKES[self.number], bool(self._by_name["M_BRAKE_COMMAND_STATE"].raw)

    @property
    def error(self) -> str | None:
        """The M_ERROR of a balise group error or a radio error, in words."""
        return self._by_name["M_ERROR"].meaning if "M_ERROR" in self._by_name else None

    @property
    def faulty_group(self) -> str | None:
        """The group that a balise group error concerns, such as `group 71/313`."""
        if "NID_ERRORBG" not in self._by_name:
            return None
        group = self._number("NID_ERRORBG")
        country = self._by_name["NID_C"].raw
        return "an unknown group" if group is None else f"group {country}/{group}"

    @property
    def peer(self) -> str | None:
        """The RBC or radio infill unit that it concerns, such as `RBC 71/3`."""
        for unit in ("RBC", "RIU"):
            if field := self._by_name.get(f"NID_{unit}"):
                return f"{unit} {self._by_name['NID_C'].raw}/{field.raw}"
        return None
