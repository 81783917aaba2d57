"""The time, the location and the source that a line gives beside its telegram."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache

from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.text.headings import cells_of, plain_name
from etcs_codec.formats.captures.text.kinds import DELIMITERS
from etcs_codec.formats.captures.text.values import LogValue
from etcs_codec.formats.captures.times import TimeReader, elapsed

_NAMES = {
    "elapsed": "(?:time|t|elapsed|tiempo)_m?s",
    "time": r"(?:\w+_)?(?:time|timestamp|time_stamp|datetime|date|hora|fecha)(?:_\w+)?"
    r"|ts|t|utc|epoch\w*",
    "location": r"(?:location|loc|odo|odometer|odometry|odometro)(?:_?(?:[kcm]?m))?"
    r"|(?:position|pos|distance|dist|posicion|distancia)_?[kcm]?m",
    "position": "position|pos|distance|dist|posicion|distancia",
    "source": "source|reader|antenna|channel|device|connection|lector|antena|origen",
}
_PAIR = re.compile(
    r"""<(\w+)>([^<]{0,60})(?=</)|([^\W\d]\w*)["']? ?[:=] *(?:"([^"]{0,60})"|'([^']{0,60})'"""
    r"""|(?=([^\s,;|"'{}\[\]()<>]{1,60}(?:,[\d,.]+ ?[kcm]?m\b| [kcm]?m\b| \d\d?:[\d:.]+)?)))"""
)
_DISTANCE = re.compile(r"([-+]?\d{1,12}(?:[.,]\d{1,9})?(?:[Ee][-+]?\d\d?)?) ?([kcm]?m)?")
# Thousands, where a space, a second group or a fraction leaves no doubt
_GROUPED = re.compile(r"-?\d{1,3}([,. '])(?:(?<=[ '])\d{3}\b|\d{3}[.,]\d)")
_METRES = re.compile(r"(?<![\w.,:/+])(-?\d{1,9}(?:\.\d+)? ?m)(?![\w/])")
_UNITS = {"km": "1000", "m": "1", "cm": "0.01", "mm": "0.001"}
_READER = re.compile(
    r"(?i)((?:[blr]tm|jru|reader|antenna|lector)(?:_?(?![rt]x)[a-z0-9]+)?)(?:_?[rt]x)?"
)
_NUMBERED = re.compile(r"[A-Z]{2,}_?\d{1,3}")
_NUMBERED_READER = re.compile(
    r"(?i)\b(?:reader|antenna|lector|[br]tm)"
    r"(?:[- ](?:\d|[A-Z])(?=[:\]])|-\d\b| \d(?= [rt]x\b)|\[\d\])"
)
_ENDS = re.compile(r"(\w[\w.:]*\w) ?(?:-+>|<-+|=>|→) ?(\w[\w.:]*\w)")
# These tell a message's direction, and both directions are one session.
_DIRECTION = re.compile(
    r"(?i)(?:[rt]x|au|sha|md|crc)_?\d*|rbc|riu|obu|evc|train|track|in|out|up|down"
)
_RADIO_END = re.compile(r"\b(?:rbc|riu|obu|evc)_?\d+\b")
# As in `EOA location: 3000`, which is not the train's.
_LOCATION_OF = re.compile(
    r"(?i)\b(?!odo|train\b|[ap]m\b|utc\b|info\b)[a-z]{2,} loc(?:ation)?\w* ?[:=]"
)
_NEXT_RECORD = re.compile(r"\} *, *\{|</(\w+)> *(?=<\1\b)|/> *(?=<)")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_AROUND = 1000


class Stamps:
    """Reads the time, location and source for the values of one file."""

    def __init__(self, options: Options, warn: Callable[[str], None]) -> None:
        self.times = TimeReader(options.time_format, warn)
        self._warn = warn
        self.heading = ""
        self._is_timed = options.with_time
        self._ends_are_sources: bool | None = None

    def offer_heading(self, line: str) -> None:
        """Take a line as the headings, if it is. Titles may stand above, and units below."""
        if line.lstrip().startswith("{"):
            return
        has_names = len(re.findall(r"[^\W\d]{2}\w*(?![\w\])])", line)) > 1
        if _columns(line)[1] or (has_names and not _columns(self.heading)[1]):
            self.heading = line

    def add(
        self, found: Found, value: LogValue, above: Sequence[str] = (), below: Sequence[str] = ()
    ) -> None:
        """Stamp a result. `above` and `below` are the other lines of its record."""
        end = value.start + len(value.text)
        # A line may hold several records.
        before = _NEXT_RECORD.split(value.line[max(value.start - _AROUND, 0) : value.start])[-1]
        after = _NEXT_RECORD.split(value.line[end : end + _AROUND])[0]
        text = f"{before}\0{after}"
        stated = value.stated or {}
        named = (
            _named("\n".join([*above, *below])) | _named(text) | self._in_columns(value) | stated
        )

        if "elapsed" in named:
            name, written = named["elapsed"]
            unit = name.rpartition("_")[2]
            found.time = self.times.find(written, is_named=True) or elapsed(written, unit)
        if "time" in named:
            name, written = named["time"]
            # A workbook's cell at midnight has only its date.
            is_midnight = _ISO_DATE.fullmatch(written) and name not in ("date", "fecha")
            found.time = self.times.find(written + " 00:00" * bool(is_midnight), is_named=True)
        if found.time is None and "time" not in stated:
            is_introduced = above and above[-1].rstrip().endswith(":") and not before.strip()
            found.time = self.times.find(above[-1] if is_introduced else text)

        if found.time is None and re.search(r"\d", named.get("time", ("", ""))[1]):
            self._warn("a time is not understood, and is left out; --time-format states it")

        if "location" in named:
            found.location_m = _metres(*named["location"])
            if found.location_m is None and re.search(r"\d", named["location"][1]):
                self._warn("a location is no number of metres, and is left out")
        elif "position" in named and named["position"][1].endswith("m"):
            found.location_m = _metres(*named["position"])
        elif (
            "m" in before
            and (metres := _METRES.search(before))
            and ":" not in before[metres.start() - 2 : metres.start()]
        ):
            found.location_m = _metres("", metres[1])

        if "source" in stated:
            found.source = named["source"][1] or None
        elif ends := _ENDS.search(before):
            found.source = " - ".join(sorted(ends.groups()))
        elif "source" in named:
            found.source = self._unless_direction(named["source"][1])
        elif numbered := _NUMBERED_READER.search(before):
            found.source = numbered[0]
        else:
            found.source = self._unless_direction(_reader_among(value.place.words))

    def learn(self, lines: list[str]) -> None:
        """Learn what a file's lines tell only together."""
        if self._is_timed and self.times.is_day_first is None:
            self.times.learn_order(lines)
        if self._ends_are_sources is None:
            # OBU1 and OBU2 name two sessions, but OBU1 and RBC1 the two directions of one.
            ends = set(_RADIO_END.findall("\n".join(lines).lower()))
            self._ends_are_sources = len(ends) > 1 and len({end[0] == "r" for end in ends}) == 1

    def _unless_direction(self, label: str | None) -> str | None:
        if not label or _DIRECTION.fullmatch(label):
            return None
        return label if self._ends_are_sources or not _RADIO_END.fullmatch(label.lower()) else None

    def position(self, found: Found, value: LogValue) -> Found | None:
        """The result of a line with no telegram, if a column or key names the train's location."""
        named = _named(value.line[:_AROUND]) | self._in_columns(value)
        if "location" not in named or _metres(*named["location"]) is None:
            return None
        self.add(found, value)
        return None if _LOCATION_OF.search(value.line[:_AROUND]) else found

    def _in_columns(self, value: LogValue) -> dict[str, tuple[str, str]]:
        delimiter, columns = _columns(self.heading)
        named: dict[str, tuple[str, str]] = {}
        cells = cells_of(value.line, delimiter) if columns else []
        for role, name, column in columns:
            if column < len(cells) > 1 and (cell := cells[column][1]) != value.text:
                if role == "location" and delimiter == "," and re.fullmatch(r"\d+,\d{3}", cell):
                    cell = cell.replace(",", "")
                # A date and a time may have a column each.
                if role == "time" and role in named:
                    both = sorted([named[role][1], cell], key=lambda each: ":" in each)
                    named[role] = name, " ".join(both)
                named.setdefault(role, (name, cell))
        return named


@lru_cache(16)
def _columns(heading: str) -> tuple[str, list[tuple[str, str, int]]]:
    delimiter = next((each for each in DELIMITERS if each in heading), "")
    names = [plain_name(text) for _, text in cells_of(heading, delimiter)] if delimiter else []
    return delimiter, [(role, name, at) for at, name in enumerate(names) if (role := _role(name))]


@lru_cache(1024)
def _role(name: str) -> str | None:
    plain = plain_name(re.sub("(?<=[a-z])(?=[A-Z])", "_", name))
    is_variable = re.match("[A-Z]_[A-Z]", name)
    roles = (role for role, names in _NAMES.items() if re.fullmatch(names, plain))
    return None if is_variable else next(roles, None)


def _named(text: str) -> dict[str, tuple[str, str]]:
    """The name and the text of each key, attribute or element that has one of the roles."""
    named: dict[str, tuple[str, str]] = {}
    for pair in _PAIR.finditer(text):
        name, written = pair[1] or pair[3], pair[pair.lastindex or 0].strip()
        if (role := _role(name)) and "\0" not in written:
            if role == "time" and role in named and ":" not in named[role][1] and ":" in written:
                named[role] = name, f"{named[role][1]} {written}"
            named.setdefault(role, (plain_name(name), written))
    return named


def _metres(name: str, text: str) -> float | None:
    if grouped := _GROUPED.match(text):
        text = text.replace(grouped[1], "")
    if not (written := _DISTANCE.fullmatch(text.strip())):
        return None
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", written[1]) and written[2] == "m":
        return None  # The comma may group thousands.
    in_name = re.search("_?([kcm]m)$", name)
    unit = written[2] or (in_name[1] if in_name else "m")
    return float(Decimal(written[1].replace(",", ".")) * Decimal(_UNITS[unit]))


@lru_cache(1024)
def _reader_among(words: tuple[str, ...]) -> str | None:
    if reader := next(filter(None, map(_READER.fullmatch, words)), None):
        return reader[1]
    numbered = (each for each in words if _NUMBERED.fullmatch(each))
    return next((each for each in numbered if not _DIRECTION.fullmatch(each)), None)
